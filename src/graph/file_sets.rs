//! Writes the module that stands for a `require.context()`, an expression request or an `import.meta.glob()`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::Context as Build;
use super::locate::Importer;
use crate::compile::{Context, ContextMode, FileSet, Glob, HELPER_PREFIX, Request};
use crate::diagnostic::{Code, Diagnostic};
use crate::options::{ExternalRule, Pattern};
use crate::resolve::Files;
use crate::text::{self, js, paths};

/// What the ids of these modules start with.
pub const PREFIX: &str = "\0files:";

/// Returns the module's id, its source, and the folder that it makes its requests from.
pub fn generate(
    build: &Build,
    importer: &Importer,
    request: &Request,
    files: &FileSet,
) -> Result<(String, String, PathBuf), Diagnostic> {
    let (source, folder) = match files {
        FileSet::Glob(glob) => (glob_module(build, importer, glob)?, importer.origin.folder.path.clone()),
        FileSet::Context(context) if is_external(build, &request.specifier) => {
            let load = match context.mode {
                ContextMode::Sync => "__non_webpack_require__",
                _ => "function (request) { return import(/* webpackIgnore: true */ request); }",
            };
            (format!("module.exports = {load};"), build.options.context.clone())
        }
        FileSet::Context(context) => {
            let (loaders, folder) = match find_folder(build, importer, &request.specifier) {
                Err(_) if let Some((loaders, name)) = request.specifier.rsplit_once('!') => {
                    (absolute_loaders(loaders, &importer.origin.folder.path), find_folder(build, importer, name)?)
                }
                found => (String::new(), found?),
            };
            (context_module(build, &folder, context, &loaders)?, folder)
        }
    };
    let name = paths::specifier(&build.options.context, &folder);
    let portable = source.replace(js::quote(&build.options.context.to_string_lossy()).trim_matches('"'), "");
    Ok((format!("{PREFIX}{name}:{}", &text::hash(portable)[..8]), source, folder))
}

/// The `a!./b!` of a request, in a form that means the same from any folder.
fn absolute_loaders(loaders: &str, folder: &Path) -> String {
    let absolute = |loader: &str| match paths::split_query(loader) {
        (path, query) if paths::is_relative(path) => format!("{}{query}!", paths::join(folder, path).display()),
        _ => format!("{loader}!"),
    };
    loaders.split('!').map(absolute).collect()
}

/// Whether the start of an expression request lies in a package that is not bundled.
fn is_external(build: &Build, folder: &str) -> bool {
    let externals = &build.options.externals;
    let package = folder.trim_start_matches("node:").split('/').next().unwrap_or_default();
    let is_builtin = build.options.resolve.builtin_modules && nodejs_built_in_modules::BUILTINS.contains(&package);
    let is_listed =
        externals.rules.iter().any(|rule| matches!(rule, ExternalRule::Keep(pattern) if pattern.matches(folder)));
    let is_aliased = super::locate::is_aliased(build, folder);
    paths::is_bare(folder) && (is_builtin || is_listed || (externals.all_packages && !is_aliased && package != "@"))
}

fn find_folder(build: &Build, importer: &Importer, specifier: &str) -> Result<PathBuf, Diagnostic> {
    let name = if specifier.len() > 1 { specifier.trim_end_matches('/') } else { specifier };
    build.resolver.resolve_folder(importer.origin, name).ok_or_else(|| {
        Diagnostic::new(Code::UnresolvedImport, format!("Cannot resolve the folder \"{specifier}\""))
            .hint("A request made of an expression bundles the files under the folder that it starts with.")
    })
}

/// The files under `folder`, each as `./a/b.js`, without hidden ones and packages.
fn walk(files: &Files, folder: &Path, depth: usize) -> Vec<String> {
    let mut found = Vec::new();
    walk_into(files, folder, depth, ".", &mut Vec::new(), &mut found);
    found
}

/// `open` has the real paths of the folders around this one, since a link may lead back to any.
fn walk_into(files: &Files, folder: &Path, depth: usize, name: &str, open: &mut Vec<PathBuf>, found: &mut Vec<String>) {
    let real = paths::real(folder).unwrap_or_else(|_| folder.to_owned());
    if open.contains(&real) {
        return;
    }
    open.push(real);
    for entry in files.list(folder).into_iter().filter(|entry| !entry.name.starts_with('.')) {
        let inner = format!("{name}/{}", entry.name);
        if !entry.is_folder {
            found.push(inner);
        } else if depth > 0 && entry.name != "node_modules" {
            walk_into(files, &folder.join(&entry.name), depth - 1, &inner, open, found);
        }
    }
    open.pop();
}

fn context_module(build: &Build, folder: &Path, context: &Context, loaders: &str) -> Result<String, Diagnostic> {
    let compile = |(source, flags): &(String, String)| {
        Pattern::regexp(source, flags)
            .ok_or_else(|| Diagnostic::new(Code::SyntaxError, format!("/{source}/ is not a valid regular expression")))
    };
    let pattern = compile(&context.pattern)?;
    let (include, exclude) =
        (context.include.as_ref().map(compile).transpose()?, context.exclude.as_ref().map(compile).transpose()?);

    let mut keys = Vec::new();
    for file in walk(&build.resolver.files, folder, if context.is_recursive { usize::MAX } else { 0 }) {
        let path = paths::join(folder, &file).to_string_lossy().into_owned();
        if include.as_ref().is_none_or(|include| include.matches(&path))
            && !exclude.as_ref().is_some_and(|exclude| exclude.matches(&path))
        {
            let matching = spellings(build, &file).into_iter().filter(|key| pattern.matches(key));
            // A request such as "./locale/" + name would otherwise choke on a README beside the code.
            let is_asked_for =
                !loaders.is_empty() || is_importable(build, &file) || !context.pattern.0.ends_with(".*$");
            keys.extend(matching.filter(|_| is_asked_for).map(|key| (key, file.clone())));
        }
    }
    keys.sort();
    keys.dedup_by(|later, earlier| later.0 == earlier.0);

    let mut source = format!("module.exports = {HELPER_PREFIX}__context({{\n");
    for (index, (key, _)) in keys.iter().enumerate() {
        let specifier = js::quote(&format!("{loaders}{key}"));
        let load = match context.mode {
            ContextMode::Sync => format!("require({specifier})"),
            ContextMode::Eager => format!("import(/* webpackMode: \"eager\" */ {specifier})"),
            mode => format!(
                "import({}{specifier})",
                chunk_comment(context, mode, key, index, &paths::specifier(&build.options.context, folder))
            ),
        };
        let id =
            if context.mode == ContextMode::Sync { format!(", require.resolve({specifier})") } else { String::new() };
        let key = js::quote(&format!("{}{}", context.key_prefix, key.get(2..).unwrap_or_default()));
        _ = writeln!(source, "  {key}: [function () {{ return {load}; }}{id}],");
    }
    source += if context.mode == ContextMode::Sync { "});" } else { "}, true);" };
    Ok(source + "\nmodule.exports.id = module.id;")
}

fn is_importable(build: &Build, file: &str) -> bool {
    let extension = file.rsplit('.').next().unwrap_or_default().to_lowercase();
    let is_known = matches!(&*extension, "js" | "mjs" | "cjs" | "jsx" | "ts" | "mts" | "cts" | "tsx" | "json" | "css");
    let has_rule = || build.options.extras.rules.iter().any(|rule| rule.names_file(file));
    (is_known || super::kind::is_asset_extension(&extension) || has_rule()) && !file.ends_with(".d.ts")
}

/// The requests that find `file`: as it is, without its extension, and as its folder.
fn spellings(build: &Build, file: &str) -> Vec<String> {
    let options = &build.options.resolve;
    let mut found = vec![file.to_owned()];
    for stem in options.extensions.iter().filter_map(|extension| file.strip_suffix(extension.as_str())) {
        found.push(stem.to_owned());
        for folder in options.main_files.iter().filter_map(|main| stem.strip_suffix(main.as_str())?.strip_suffix('/')) {
            found.extend([folder.to_owned(), format!("{folder}/")]);
        }
    }
    found
}

fn chunk_comment(context: &Context, mode: ContextMode, key: &str, index: usize, folder: &str) -> String {
    let request = key.trim_start_matches("./").replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
    let name = match (&context.chunk_name, mode) {
        (Some(name), ContextMode::LazyOnce) => name.clone(),
        (None, ContextMode::LazyOnce) => js::to_identifier(folder).trim_matches('_').to_owned() + "_files",
        (Some(name), _) if name.contains("[request]") || name.contains("[index]") => {
            name.replace("[request]", &request).replace("[index]", &index.to_string())
        }
        (Some(name), _) => format!("{name}{index}"),
        (None, _) => return String::new(),
    };
    format!("/* webpackChunkName: \"{}\" */ ", name.replace(['"', '*'], "_"))
}

fn glob_module(build: &Build, importer: &Importer, glob: &Glob) -> Result<String, Diagnostic> {
    let own_folder = &importer.origin.folder.path;
    let root = &build.options.context;
    let mut found = std::collections::BTreeMap::new();
    let (excluded, included): (Vec<_>, Vec<_>) = glob.patterns.iter().partition(|pattern| pattern.starts_with('!'));
    for pattern in included {
        let fixed = pattern[..pattern.find(['*', '?', '[', '{']).unwrap_or(pattern.len())]
            .rfind('/')
            .map_or(0, |slash| slash + 1);
        let (base, rest) = pattern.split_at(fixed);
        let folder = match base {
            _ if base.is_empty() || base.starts_with('/') => paths::join(root, base.trim_start_matches('/')),
            _ if paths::is_relative(base) => paths::join(own_folder, base),
            _ => find_folder(build, importer, base)?,
        };
        let depth = if rest.contains("**") { usize::MAX } else { rest.matches('/').count() };
        for file in
            walk(&build.resolver.files, &folder, depth).iter().filter(|file| fast_glob::glob_match(rest, &file[2..]))
        {
            let path = paths::join(&folder, file);
            let (specifier, from_root) =
                (paths::specifier(own_folder, &path), format!("/{}", paths::relative(root, &path)));
            let is_excluded = |pattern: &&String| {
                [&specifier, &from_root].iter().any(|name| fast_glob::glob_match(&pattern[1..], name))
            };
            if !excluded.iter().any(is_excluded) && importer.id != path.to_str() {
                found.insert(if paths::is_relative(base) { specifier.clone() } else { from_root }, specifier);
            }
        }
    }

    let (mut imports, mut table) = (String::new(), String::new());
    for (index, (key, specifier)) in found.iter().enumerate() {
        let specifier = js::quote(&format!("{specifier}{}", glob.query));
        let export = glob.export.as_deref().filter(|name| *name != "*");
        let value = if glob.is_eager {
            let clause = export
                .map_or(format!("* as file{index}"), |name| format!("{{ {} as file{index} }}", js::export_name(name)));
            _ = writeln!(imports, "import {clause} from {specifier};");
            format!("file{index}")
        } else {
            let pick = export.map(|name| format!(".then((file) => file{})", js::member(name)));
            format!("() => import({specifier}){}", pick.unwrap_or_default())
        };
        _ = writeln!(table, "  {}: {value},", js::quote(key));
    }
    Ok(format!("{imports}export default {{\n{table}}};"))
}
