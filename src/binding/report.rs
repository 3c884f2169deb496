//! The parts of a result that cross to JavaScript as JSON.

use serde::Serialize;
use serde_json::{Value, json};

use crate::build::{Output, Timings};
use crate::text::rope::Rope;

/// About how many bytes an output holds.
pub fn weight(output: &Output) -> i64 {
    let text: usize =
        output.chunks.iter().map(|chunk| chunk.code.len() + chunk.map.as_ref().map_or(0, Rope::len)).sum();
    (text + output.modules.len() * 256) as i64
}

pub fn summary(output: &Output) -> Value {
    let chunks = output.chunks.iter().map(|chunk| json!({ "fileName": chunk.file_name, "isEntry": chunk.is_entry, "imports": chunk.imports, "exports": chunk.exports }));
    json!({ "chunks": chunks.collect::<Vec<_>>(), "warnings": output.warnings, "weight": weight(output) })
}

#[derive(Serialize)]
struct Stats<'a> {
    modules: Vec<ModuleStats<'a>>,
    chunks: Vec<ChunkStats<'a>>,
    time: Timings,
}

#[derive(Serialize)]
struct ModuleStats<'a> {
    id: &'a str,
    size: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ChunkStats<'a> {
    file_name: &'a str,
    name: Option<&'a str>,
    size: usize,
    modules: Vec<&'a str>,
}

pub fn stats(output: &Output) -> String {
    let modules = output
        .modules
        .iter()
        .filter(|module| !module.is_external)
        .map(|module| ModuleStats { id: &module.name, size: module.size });
    let chunks = output.chunks.iter().map(|chunk| ChunkStats {
        file_name: &chunk.file_name,
        name: chunk.name.as_deref(),
        size: chunk.code.len(),
        modules: chunk.modules.iter().map(|&id| &*output.modules[id as usize].name).collect(),
    });
    serde_json::to_string(&Stats { modules: modules.collect(), chunks: chunks.collect(), time: output.time })
        .unwrap_or_default()
}

pub fn watch_files(output: &Output) -> String {
    let sources = output.modules.iter().map(|module| &module.id[..module.path_length]).filter(|path| !path.is_empty());
    let mut files: Vec<_> = sources.chain(output.settings_files.iter().map(String::as_str)).collect();
    files.sort_unstable();
    files.dedup();
    serde_json::to_string(&files).unwrap_or_default()
}
