//! `optimization`, with each mode's defaults.

use serde_json::Value;

use super::Mode;
use super::field::{Field, Keys};
use super::pattern::Pattern;

#[derive(Clone, Copy, PartialEq)]
pub enum Minimize {
    No,
    Fast,
    Max,
}

pub struct Optimization {
    pub minimize: Minimize,
    pub keep_names: bool,
    /// Drop unused statements.
    pub tree_shaking: bool,
    /// Believe the `sideEffects` field of packages.
    pub side_effects: bool,
    /// Hoist modules into groups.
    pub concatenate: bool,
    /// Key factories by path rather than by its hash.
    pub named_ids: bool,
    /// Move what entries have in common to a chunk of its own.
    pub share_between_entries: bool,
    /// Highest priority first.
    pub cache_groups: Vec<CacheGroup>,
    pub runtime_chunk: Option<RuntimeChunk>,
}

pub struct CacheGroup {
    pub key: String,
    pub name: Option<String>,
    tests: Vec<Pattern>,
    chunks: Chunks,
}

#[derive(Clone, Copy, PartialEq)]
enum Chunks {
    Initial,
    Async,
    All,
}

impl CacheGroup {
    /// `is_initial` says whether an entry needs the module before any `import()`.
    pub fn takes(&self, path: &str, is_initial: bool) -> bool {
        self.chunks != if is_initial { Chunks::Async } else { Chunks::Initial }
            && (self.tests.is_empty() || self.tests.iter().any(|test| test.matches(path)))
    }
}

pub enum RuntimeChunk {
    Single(String),
    PerEntry,
}

const KEYS: Keys = Keys {
    supported: "concatenateModules keepNames minimize moduleIds nodeEnv runtimeChunk sideEffects splitChunks usedExports",
    ignored: "avoidEntryIife checkWasmTypes chunkIds emitOnErrors flagIncludedChunks innerGraph mangleExports \
        mangleWasmImports mergeDuplicateChunks noEmitOnErrors portableRecords providedExports realContentHash \
        removeAvailableModules removeEmptyChunks",
    refused: "minimizer",
};

const SIZE_KEYS: &str = "automaticNameDelimiter defaultSizeTypes enforceSizeThreshold fallbackCacheGroup hidePathInfo \
    idHint maxAsyncRequests maxAsyncSize maxInitialRequests maxInitialSize maxSize minChunks minRemainingSize minSize \
    minSizeReduction reuseExistingChunk usedExports";

impl Optimization {
    pub(super) fn read(optimization: Field, mode: Mode) -> Self {
        let optimization = optimization.object(KEYS);
        let is_production = mode == Mode::Production;
        // webpack also takes a word for a variant of "on".
        let switch = |key, word: &str| match optimization.get(key) {
            field if field.value == word => true,
            field => field.boolean().unwrap_or(is_production),
        };
        let minimize = optimization.get("minimize");
        let minimize = match minimize.value {
            Value::Null if is_production => Minimize::Fast,
            Value::Bool(true) => Minimize::Fast,
            value if value == "max" => Minimize::Max,
            Value::Bool(false) => Minimize::No,
            _ => minimize.reject("true, false or \"max\"").unwrap_or(Minimize::No),
        };
        let ids = [("named", true), ("deterministic", false), ("natural", false), ("size", false), ("hashed", false)];
        let split_chunks = optimization.get("splitChunks");
        Self {
            minimize,
            keep_names: optimization.get("keepNames").boolean().unwrap_or(mode == Mode::Development),
            tree_shaking: switch("usedExports", "global"),
            side_effects: switch("sideEffects", "flag"),
            concatenate: optimization.get("concatenateModules").boolean().unwrap_or(is_production),
            named_ids: optimization.get("moduleIds").choice(&ids).unwrap_or(!is_production),
            share_between_entries: split_chunks.value != false,
            cache_groups: if split_chunks.value == false { Vec::new() } else { read_cache_groups(split_chunks) },
            runtime_chunk: read_runtime_chunk(optimization.get("runtimeChunk")),
        }
    }
}

fn read_cache_groups(split_chunks: Field) -> Vec<CacheGroup> {
    let split_chunks =
        split_chunks.object(Keys { supported: "cacheGroups chunks", ignored: SIZE_KEYS, refused: "filename name" });
    let chunks = |owner: &Field| {
        owner.get("chunks").choice(&[("async", Chunks::Async), ("initial", Chunks::Initial), ("all", Chunks::All)])
    };
    let default_chunks = chunks(&split_chunks).unwrap_or(Chunks::Async);
    let read_test = |test: &Field| match test.value {
        Value::String(prefix) => Some(Pattern::Prefix(prefix.clone())),
        _ => test.as_regexp().or_else(|| test.reject("a RegExp or the start of a path")),
    };

    let mut groups = Vec::new();
    for (key, group) in split_chunks.get("cacheGroups").entries().into_iter().filter(|(_, group)| group.value != false)
    {
        let keys =
            Keys { supported: "chunks enforce name priority test", ignored: SIZE_KEYS, refused: "filename layer type" };
        let (test, group) = match group.is_object() {
            true => (group.get("test"), group.object(keys)),
            false => (group.clone(), group),
        };
        let (name, priority) = (group.get("name"), group.get("priority"));
        let priority = priority.value.as_f64().or_else(|| priority.reject("a number")).unwrap_or(0.0);
        let name = if name.value == false { None } else { name.non_empty_string().map(str::to_owned) };
        let tests = test.one_or_many().iter().filter_map(read_test).collect();
        groups.push((
            priority,
            CacheGroup { key: key.to_owned(), name, tests, chunks: chunks(&group).unwrap_or(default_chunks) },
        ));
    }
    groups.sort_by(|a, b| b.0.total_cmp(&a.0));
    groups.into_iter().map(|(_, group)| group).collect()
}

fn read_runtime_chunk(field: Field) -> Option<RuntimeChunk> {
    match field.value {
        Value::Bool(false) => None,
        value if value == true || value == "multiple" => Some(RuntimeChunk::PerEntry),
        value if value == "single" => Some(RuntimeChunk::Single("runtime".to_owned())),
        _ if field.is_object() => {
            let name = field.object(Keys::only("name")).get("name").non_empty_string();
            Some(RuntimeChunk::Single(name.unwrap_or("runtime").to_owned()))
        }
        _ => field.reject("true, false, \"single\", \"multiple\" or { name }"),
    }
}
