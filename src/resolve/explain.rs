//! Says why resolution failed, and what would have worked.

use std::path::Path;

use oxc_resolver::ResolveError;

use super::{Files, Purpose};
use crate::diagnostic::{Code, Diagnostic};
use crate::text::{nearest, paths};

pub fn unresolved(files: &Files, folder: &Path, specifier: &str, purpose: Purpose, error: &ResolveError) -> Diagnostic {
    let is_url = matches!(purpose, Purpose::Url | Purpose::Stylesheet);
    let is_missing = matches!(
        error,
        ResolveError::NotFound(_) | ResolveError::ExtensionAlias(..) | ResolveError::MatchedAliasNotFound(..)
    );
    if !is_missing {
        return Diagnostic::new(Code::UnresolvedImport, format!("Cannot resolve \"{specifier}\": {}", describe(error)));
    }
    if !is_url && (specifier.starts_with("node:") || nodejs_built_in_modules::BUILTINS.contains(&specifier)) {
        let message = format!("\"{specifier}\" is built into Node, and this build is for the web");
        return Diagnostic::new(Code::NodeBuiltin, message).hint(format!(
            "Set target: \"node\" if the bundle runs there. Otherwise name a replacement in resolve.fallback, \
             or leave it out with resolve.fallback: {{ \"{specifier}\": false }}."
        ));
    }
    let beside = if is_url { near_path(files, folder, specifier) } else { None };
    let hint = match (error, beside.or_else(|| near_specifier(files, folder, specifier))) {
        (ResolveError::MatchedAliasNotFound(_, key), _) => {
            format!("It matches the alias \"{key}\", whose target does not exist.")
        }
        (_, Some(near))
            if near.to_lowercase().starts_with(&specifier.to_lowercase()) && !near.starts_with(specifier) =>
        {
            format!("Did you mean \"{near}\"? Only the letter case differs.")
        }
        (_, Some(near)) => format!("Did you mean \"{near}\"?"),
        _ if is_url => "Check the path. A webpackIgnore: true comment leaves it as it is written.".to_owned(),
        _ if paths::is_bare(specifier) => "Install the package, or list it in externals.".to_owned(),
        _ => "Check the path, and that its extension is written out or listed in resolve.extensions.".to_owned(),
    };
    Diagnostic::new(Code::UnresolvedImport, format!("Cannot resolve \"{specifier}\"")).hint(hint)
}

pub fn bad_settings(error: &ResolveError) -> Diagnostic {
    Diagnostic::new(Code::InvalidConfig, format!("Cannot use tsconfig.json: {}", describe(error)))
}

fn describe(error: &ResolveError) -> String {
    match error {
        ResolveError::Json(json) => format!("{} is not valid JSON: {}", json.path.display(), json.message),
        ResolveError::TsconfigLoadFailed { source, .. } if matches!(**source, ResolveError::Json(_)) => {
            describe(source)
        }
        error => error.to_string(),
    }
}

/// The specifier with each segment that names nothing replaced by the nearest name that exists.
fn near_specifier(files: &Files, folder: &Path, specifier: &str) -> Option<String> {
    if !paths::is_bare(specifier) {
        return near_path(files, folder, specifier);
    }
    folder.ancestors().find_map(|ancestor| near_path(files, &ancestor.join("node_modules"), specifier))
}

fn near_path(files: &Files, start: &Path, specifier: &str) -> Option<String> {
    let mut segments: Vec<String> = specifier.split('/').map(str::to_owned).collect();
    let mut folder = start.to_owned();
    for (index, segment) in segments.iter_mut().enumerate() {
        let names: Vec<_> = files.list(&folder).into_iter().map(|entry| entry.name).collect();
        if !matches!(segment.as_str(), "" | "." | "..") && !names.contains(segment) {
            let stem = |name: &str| name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned();
            let same_stem = names.iter().find(|name| stem(name) == stem(segment)).cloned();
            let near_stem = || nearest(&stem(segment), names.iter().map(|name| stem(name)));
            let by_stem = || near_stem().and_then(|near| names.iter().find(|name| stem(name) == near).cloned());
            let Some(near) = same_stem.or_else(by_stem) else { break };
            *segment = near;
        }
        folder = paths::join(&folder, if index == 0 && segment.is_empty() { "/" } else { segment });
    }
    Some(segments.join("/")).filter(|near| near != specifier)
}
