//! `resolve`, with webpack's defaults plus what TypeScript needs.

use std::path::Path;

use oxc_resolver::{
    Alias, AliasValue, EnforceExtension, ResolveOptions, TsconfigDiscovery, TsconfigOptions, TsconfigReferences,
};
use serde_json::Value;

use super::field::{Field, Keys};
use super::{Mode, Platform};
use crate::text::paths;

const KEYS: Keys = Keys {
    supported: "alias aliasFields conditionNames descriptionFiles enforceExtension extensionAlias extensions fallback mainFields mainFiles modules \
        preferAbsolute preferRelative roots symlinks tsconfig",
    ignored: "cache cachePredicate cacheWithContext fullySpecified unsafeCache useSyncFileSystemCalls",
    refused: "byDependency exportsFields fileSystem importsFields plugins resolver \
        restrictions",
};

/// The `import` or `require` condition is added for each request.
pub(super) fn read(resolve: Field, context: &Path, mode: Mode, platform: Platform) -> ResolveOptions {
    let resolve = resolve.object(KEYS);
    let list = |key, defaults: &[&str]| read_list(&resolve.get(key), defaults);
    let flag = |key| resolve.get(key).boolean();

    if list("descriptionFiles", &["package.json"]) != ["package.json"] {
        resolve.get("descriptionFiles").refuse();
    }

    let mut conditions =
        vec!["webpack", "module", if mode == Mode::Development { "development" } else { "production" }];
    conditions.extend(match platform {
        Platform::Node => ["node"].as_slice(),
        Platform::Web => &["browser"],
        Platform::Worker => &["worker", "browser"],
    });
    let browser: &[&str] = if platform == Platform::Node { &[] } else { &["browser"] };

    let mut extension_alias: Vec<_> =
        resolve.get("extensionAlias").entries().into_iter().map(|(from, to)| (from.to_owned(), to.strings())).collect();
    for aliases in [[".js", ".ts", ".tsx", ".jsx"].as_slice(), &[".jsx", ".tsx"], &[".mjs", ".mts"], &[".cjs", ".cts"]]
    {
        extension_alias.push((aliases[0].to_owned(), aliases.iter().map(|&alias| alias.to_owned()).collect()));
    }

    ResolveOptions {
        cwd: Some(context.to_owned()),
        tsconfig: read_tsconfig(&resolve.get("tsconfig"), context),
        alias: read_alias(&resolve.get("alias")),
        fallback: read_alias(&resolve.get("fallback")),
        alias_fields: list("aliasFields", browser).into_iter().map(|field| vec![field]).collect(),
        condition_names: list("conditionNames", &conditions),
        extension_alias,
        extensions: read_extensions(&resolve.get("extensions")),
        enforce_extension: if flag("enforceExtension") == Some(true) {
            EnforceExtension::Enabled
        } else {
            EnforceExtension::Auto
        },
        main_fields: list("mainFields", &[browser, &["module", "main"]].concat()),
        main_files: list("mainFiles", &["index"]),
        modules: list("modules", &["node_modules"]),
        prefer_absolute: flag("preferAbsolute").unwrap_or(false),
        prefer_relative: flag("preferRelative").unwrap_or(false),
        roots: list("roots", &["."]).iter().map(|root| paths::join(context, root)).collect(),
        symlinks: flag("symlinks").unwrap_or(true),
        builtin_modules: platform == Platform::Node,
        node_path: false,
        ..ResolveOptions::default()
    }
}

/// An array in which `"..."` stands for the defaults.
fn read_list(field: &Field, defaults: &[&str]) -> Vec<String> {
    let defaults = || defaults.iter().map(|&item| item.to_owned()).collect::<Vec<_>>();
    if !field.value.is_array() {
        return field.reject("an array of strings").unwrap_or_else(defaults);
    }
    field.strings().into_iter().flat_map(|item| if item == "..." { defaults() } else { vec![item] }).collect()
}

fn read_extensions(field: &Field) -> Vec<String> {
    let mut extensions = read_list(field, &[".js", ".ts", ".tsx", ".jsx", ".mjs", ".cjs", ".mts", ".cts", ".json"]);
    // Old configs list these to mean "as written", which is always tried first.
    extensions.retain(|extension| !matches!(extension.as_str(), "" | "*" | ".*"));
    if !extensions.iter().all(|extension| extension.starts_with('.')) {
        field.reject::<()>("an array of extensions that each start with a dot");
    }
    extensions
}

fn read_alias(field: &Field) -> Alias {
    let targets = |field: Field| {
        let target = |item: &Field| match item.value {
            Value::Bool(false) => Some(AliasValue::Ignore),
            Value::String(path) => Some(AliasValue::Path(path.clone())),
            _ => item.reject("a string, an array of strings, or false"),
        };
        field.one_or_many().iter().filter_map(target).collect()
    };
    if !field.value.is_array() {
        return field.entries().into_iter().map(|(name, target)| (name.to_owned(), targets(target))).collect();
    }
    let rule = |rule: Field| {
        let rule = rule.object(Keys::only("name alias onlyModule"));
        let suffix = if rule.get("onlyModule").boolean() == Some(true) { "$" } else { "" };
        Some((format!("{}{suffix}", rule.get("name").string()?), targets(rule.get("alias"))))
    };
    field.one_or_many().into_iter().filter_map(rule).collect()
}

fn read_tsconfig(field: &Field, context: &Path) -> Option<TsconfigDiscovery> {
    match field.value {
        Value::Null | Value::Bool(true) => Some(TsconfigDiscovery::Auto),
        Value::Bool(false) => None,
        Value::String(path) => Some(TsconfigDiscovery::Manual(TsconfigOptions {
            config_file: paths::join(context, path),
            references: TsconfigReferences::Auto,
        })),
        _ => field.reject("a path, true or false"),
    }
}
