//! The JavaScript that stands for an external which has to be waited for.

use crate::compile::HELPER_PREFIX;
use crate::options::{External, ExternalKind};
use crate::text::js;

/// A module with top-level `await`, or `None` if the external is there at once.
pub fn source(external: &External) -> Option<String> {
    let name = &external.path[0];
    let promise = match external.kind {
        ExternalKind::Import => format!("import(/* webpackIgnore: true */ {})", external.import_arguments()),
        ExternalKind::Promise => name.clone(),
        ExternalKind::Script => {
            let (global, url) = name.split_once('@').unwrap_or(("", name));
            format!("{HELPER_PREFIX}__scriptExternal({}, {})", js::quote(url), js::quote(global))
        }
        _ => return None,
    };
    let path = js::members(&external.path[1..]);
    let is_namespace = external.kind == ExternalKind::Import && path.is_empty();
    let default =
        if is_namespace { "value.default".to_owned() } else { format!("{HELPER_PREFIX}__interop(value).default") };
    Some(format!(
        "var value = (await ({promise}\n)){path};\nexport default {default};\nexport {{ value as {} }};",
        js::quote(super::VALUE_EXPORT)
    ))
}
