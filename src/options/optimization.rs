//! `optimization`, with each mode's defaults.

use serde_json::Value;

use super::Mode;
use super::field::{Field, Keys};
use super::output::{Template, read_template};
use super::pattern::Pattern;
use super::plan::OrFunction;

#[derive(Clone, Copy, PartialEq)]
pub enum Minimize {
    No,
    Fast,
    Max,
}

#[derive(Clone)]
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

#[derive(Clone)]
pub struct CacheGroup {
    pub key: String,
    pub name: Option<OrFunction<String>>,
    pub filename: Option<Template>,
    pub tests: Vec<Pattern>,
    pub test_function: Option<usize>,
    pub chunks: Chunks,
    /// How many of those chunks must need a module.
    pub min_chunks: usize,
    /// How much source it must have found to be worth a file.
    pub min_size: usize,
    /// It leaves scripts alone.
    pub is_for_css: bool,
}

/// The chunks that a cache group may take modules from.
#[derive(Clone)]
pub enum Chunks {
    Initial,
    Async,
    All,
    Named(Pattern),
    /// The index of a JavaScript function.
    Ask(usize),
}

#[derive(Clone)]
pub enum RuntimeChunk {
    Single(String),
    /// With the function that names each, if there is one.
    PerEntry(Option<usize>),
}

const KEYS: Keys = Keys {
    supported: "concatenateModules keepNames minimize minimizer moduleIds nodeEnv runtimeChunk sideEffects splitChunks usedExports",
    ignored: "avoidEntryIife checkWasmTypes chunkIds emitOnErrors flagIncludedChunks inlineExports innerGraph mangleExports minimizeOptions \
        mangleWasmImports mergeDuplicateChunks noEmitOnErrors portableRecords providedExports realContentHash \
        removeAvailableModules removeEmptyChunks",
    refused: "",
};

const SIZE_KEYS: &str = "automaticNameDelimiter defaultSizeTypes enforceSizeThreshold fallbackCacheGroup hidePathInfo \
    idHint maxAsyncRequests maxAsyncSize maxInitialRequests maxInitialSize maxSize dedupDepth minRemainingSize \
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
            share_between_entries: split_chunks.value != false && split_chunks.value["chunks"] != "async",
            cache_groups: if split_chunks.value == false { Vec::new() } else { read_cache_groups(split_chunks) },
            runtime_chunk: read_runtime_chunk(optimization.get("runtimeChunk")),
        }
    }
}

fn read_cache_groups(split_chunks: Field) -> Vec<CacheGroup> {
    let supported = "cacheGroups chunks filename minChunks minSize name";
    let split_chunks = split_chunks.object(Keys { supported, ignored: SIZE_KEYS, refused: "" });
    let listed = split_chunks.get("cacheGroups");
    let entries = listed.entries().into_iter().filter(|(_, group)| group.value != false);
    let mut groups: Vec<_> = entries.map(|(key, group)| read_cache_group(key, group, &split_chunks)).collect();

    // webpack's own group for packages matters only where it may take from an entry.
    let (_, vendors) = read_cache_group("vendors", listed.get("defaultVendors"), &split_chunks);
    if !listed.get("defaultVendors").is_present() && !matches!(vendors.chunks, Chunks::Async) {
        let tests = ["/node_modules/", "\\node_modules\\"].map(|part| Pattern::Substring(part.to_owned())).to_vec();
        let min_size = split_chunks.get("minSize").value.as_f64().unwrap_or(20_000.0) as usize;
        groups.push((-10.0, CacheGroup { tests, min_size, ..vendors }));
    }
    groups.sort_by(|a, b| b.0.total_cmp(&a.0));
    groups.into_iter().map(|(_, group)| group).collect()
}

/// With its priority.
fn read_cache_group(key: &str, group: Field, defaults: &Field) -> (f64, CacheGroup) {
    let supported = "chunks enforce filename minChunks minSize name priority test type";
    let (test, group) = match group.is_object() {
        true => (group.get("test"), group.object(Keys { supported, ignored: SIZE_KEYS, refused: "layer" })),
        false => (group.clone(), group),
    };
    let is_enforced = group.get("enforce").boolean() == Some(true);
    let inherited = |key| group.get(key).or(defaults.get(key));
    let number = |field: Field| field.value.as_f64().or_else(|| field.reject("a number"));
    let threshold = |key| {
        let field = if is_enforced { group.get(key) } else { inherited(key) };
        number(if field.is_object() { field.get("javascript") } else { field })
    };
    let read_test = |test: &Field| match test.value {
        Value::String(prefix) => Some(Pattern::Prefix(prefix.clone())),
        _ => test.as_regexp().or_else(|| test.reject("a RegExp, the start of a path or a function")),
    };
    let (name, chunks) = (inherited("name"), inherited("chunks"));
    let words = [("async", Chunks::Async), ("initial", Chunks::Initial), ("all", Chunks::All)];
    let chunks = chunks
        .as_function()
        .map(Chunks::Ask)
        .or_else(|| chunks.as_regexp().map(Chunks::Named))
        .or_else(|| chunks.choice(&words));
    let cache_group = CacheGroup {
        key: key.to_owned(),
        name: if name.value == false {
            None
        } else {
            OrFunction::read(&name, || name.non_empty_string().map(str::to_owned))
        },
        filename: read_template(&inherited("filename")),
        tests: test.one_or_many().iter().filter(|test| test.as_function().is_none()).filter_map(read_test).collect(),
        test_function: test.as_function(),
        chunks: chunks.unwrap_or(Chunks::Async),
        min_chunks: threshold("minChunks").unwrap_or(1.0).max(1.0) as usize,
        min_size: threshold("minSize").unwrap_or(0.0) as usize,
        is_for_css: group.get("type").choice(&[("css/mini-extract", ()), ("css", ())]).is_some(),
    };
    (number(group.get("priority")).unwrap_or(0.0), cache_group)
}

fn read_runtime_chunk(field: Field) -> Option<RuntimeChunk> {
    match field.value {
        Value::Bool(false) => None,
        value if value == true || value == "multiple" => Some(RuntimeChunk::PerEntry(None)),
        value if value == "single" => Some(RuntimeChunk::Single("runtime".to_owned())),
        _ if let Some(function) = field.get("name").as_function() => Some(RuntimeChunk::PerEntry(Some(function))),
        _ if field.is_object() => {
            let name = field.object(Keys::only("name")).get("name").non_empty_string();
            Some(RuntimeChunk::Single(name.unwrap_or("runtime").to_owned()))
        }
        _ => field.reject("true, false, \"single\", \"multiple\" or { name }"),
    }
}
