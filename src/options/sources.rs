//! Options that change what source text means.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::field::{Field, Keys};
use super::{Mode, Platform};
use crate::text::{js, paths};

/// Each setting that is `None` comes from `tsconfig.json`.
#[derive(Clone, Default)]
pub struct Jsx {
    pub is_classic: Option<bool>,
    pub import_source: Option<String>,
    pub pragma: Option<String>,
    pub pragma_frag: Option<String>,
}

impl Jsx {
    pub(super) fn read(jsx: Field) -> Self {
        let jsx = jsx.object(Keys::only("runtime importSource pragma pragmaFrag"));
        let text = |key| jsx.get(key).non_empty_string().map(str::to_owned);
        let factory = |key| {
            let is_path = |path: &String| path.split('.').all(js::is_identifier_name);
            text(key).and_then(|path| {
                if is_path(&path) { Some(path) } else { jsx.get(key).reject("a name such as h or React.createElement") }
            })
        };
        let (import_source, pragma) = (text("importSource"), factory("pragma"));
        let implied = if import_source.is_some() { Some(false) } else { pragma.as_ref().map(|_| true) };
        let is_classic = jsx.get("runtime").choice(&[("automatic", false), ("classic", true)]).or(implied);
        Self { is_classic, import_source, pragma, pragma_frag: text("pragmaFrag") }
    }
}

/// Where each named import of one package really lives. Both are templates such as `kit/lib/[kebab]`.
#[derive(Clone)]
pub struct OnDemand {
    pub path: String,
    pub style: Option<String>,
}

impl OnDemand {
    pub(super) fn read_all(packages: &Field) -> FxHashMap<String, Self> {
        let read = |(package, rule): (&str, Field)| {
            let rule = rule.object(Keys::only("path style"));
            let Some(path) = rule.get("path").value.as_str() else {
                return rule.reject("{ path: string, style?: string }");
            };
            let style = rule.get("style").non_empty_string().map(str::to_owned);
            Some((package.to_owned(), Self { path: path.to_owned(), style }))
        };
        packages.entries().into_iter().filter_map(read).collect()
    }
}

/// webpack's `node` option.
#[derive(Clone, Copy)]
pub struct NodeGlobals {
    pub dirname: FileGlobal,
    pub filename: FileGlobal,
    /// Whether `global` is made to work where the host lacks it.
    pub provides_global: bool,
}

/// What `__dirname` or `__filename` stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum FileGlobal {
    /// Whatever the host makes of it, which on Node describes the output file.
    Host,
    Mock,
    /// The source file, relative to `context`.
    Source,
}

impl NodeGlobals {
    pub(super) fn read(node: Field, platform: Platform) -> Self {
        let is_mocked = platform != Platform::Node && node.value != false;
        let node =
            if node.value == false { node.get("") } else { node.object(Keys::only("__dirname __filename global")) };
        let file_global = |key| {
            let (mock, host) = (FileGlobal::Mock, FileGlobal::Host);
            let words = [("mock", mock), ("warn-mock", mock), ("node-module", host), ("eval-only", host)];
            match node.get(key) {
                field if field.value == true => FileGlobal::Source,
                field if field.value == false => host,
                field => field.choice(&words).unwrap_or(if is_mocked { mock } else { host }),
            }
        };
        let global = node.get("global");
        Self {
            dirname: file_global("__dirname"),
            filename: file_global("__filename"),
            provides_global: global.value == "warn" || global.boolean().unwrap_or(is_mocked),
        }
    }
}

/// Later pairs win, so the user's own `process.env.NODE_ENV` overrides the mode's.
pub(super) fn read_define(config: &Field, mode: Mode) -> Vec<(String, String)> {
    let node_env = config.get("optimization").get("nodeEnv");
    let node_env = match (node_env.value, mode) {
        (Value::Null, Mode::Production) => Some("production"),
        (Value::Null, Mode::Development) => Some("development"),
        (Value::Null | Value::Bool(false), _) => None,
        _ => node_env.string(),
    };
    let mut pairs = Vec::from_iter(node_env.map(|value| ("process.env.NODE_ENV".to_owned(), js::quote(value))));
    for (key, value) in config.get("define").entries() {
        let text = match value.value {
            Value::String(text) => Some(text.clone()),
            Value::Bool(_) | Value::Number(_) => Some(value.value.to_string()),
            _ => value.reject("source text, such as JSON.stringify(value)"),
        };
        pairs.extend(text.map(|text| (key.to_owned(), text)));
    }
    pairs
}

pub(super) fn read_virtual(files: &Field, context: &Path) -> FxHashMap<PathBuf, String> {
    let read = |(path, source): (&str, Field)| Some((paths::join(context, path), source.string()?.to_owned()));
    files.entries().into_iter().filter_map(read).collect()
}
