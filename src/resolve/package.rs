//! What the nearest `package.json` says about how a file is treated.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value;

use crate::text::paths;

#[derive(Clone, Default)]
pub struct Package {
    /// `"type": "module"`.
    pub is_module: bool,
    pub side_effects: SideEffects,
    /// From the nearest one that has a name.
    pub identity: Option<Identity>,
}

#[derive(Clone)]
pub struct Identity {
    pub name: String,
    pub version: Option<String>,
    pub folder: PathBuf,
}

#[derive(Clone, Default)]
pub enum SideEffects {
    #[default]
    Undeclared,
    Anywhere,
    Nowhere,
    In {
        folder: PathBuf,
        globs: Vec<String>,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Fields {
    name: Option<Value>,
    version: Option<Value>,
    r#type: Option<Value>,
    side_effects: Option<Value>,
}

impl Package {
    /// Invalid JSON is left for the resolver to report.
    pub(super) fn parse(json: &str, folder: &Path, outer: &Self) -> Self {
        // Of a key that is there twice the last counts, which only the slower way allows.
        let leniently = |_| serde_json::from_str::<Value>(json).and_then(serde_json::from_value);
        let Ok(fields) = serde_json::from_str::<Fields>(json).or_else(leniently) else { return Self::default() };
        let side_effects = match fields.side_effects {
            Some(Value::Bool(false)) => SideEffects::Nowhere,
            Some(Value::String(pattern)) => SideEffects::In { folder: folder.to_owned(), globs: vec![glob(&pattern)] },
            Some(Value::Array(patterns)) if patterns.is_empty() => SideEffects::Nowhere,
            Some(Value::Array(patterns)) => SideEffects::In {
                folder: folder.to_owned(),
                globs: patterns.iter().filter_map(Value::as_str).map(glob).collect(),
            },
            // A nameless `esm/package.json` only sets the type of one folder of its package.
            None if fields.name.is_none() && fields.r#type.is_some() => outer.side_effects.clone(),
            None => SideEffects::Undeclared,
            _ => SideEffects::Anywhere,
        };
        let text = |field: Option<Value>| Some(field?.as_str()?.to_owned());
        let identity =
            text(fields.name).map(|name| Identity { name, version: text(fields.version), folder: folder.to_owned() });
        let identity = identity.or_else(|| outer.identity.clone());
        Self { is_module: fields.r#type.is_some_and(|kind| kind == "module"), side_effects, identity }
    }

    pub fn has_side_effects(&self, file: &Path) -> bool {
        match &self.side_effects {
            SideEffects::Undeclared | SideEffects::Anywhere => true,
            SideEffects::Nowhere => false,
            SideEffects::In { folder, globs } => {
                let path = paths::relative(folder, file);
                globs.iter().any(|glob| fast_glob::glob_match(glob, &path))
            }
        }
    }
}

/// A pattern without a slash matches at any depth.
fn glob(pattern: &str) -> String {
    if pattern.contains('/') { pattern.trim_start_matches("./").to_owned() } else { format!("**/{pattern}") }
}
