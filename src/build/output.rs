//! The outcome of a build, and the parts of it that cross to JavaScript as JSON.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};

use super::Timings;
use crate::compile::RequestKind;
use crate::diagnostic::Diagnostics;
use crate::emit::{AssetContent, OutputAsset, OutputChunk, OutputFiles};
use crate::graph::{Graph, Module};
use crate::link::Linked;
use crate::options::Options;
use crate::text::rope::Rope;
use crate::text::{FxIndexSet, Name};

/// It may be kept for long, so it holds nothing of the graph that it can do without.
pub struct Output {
    pub files: OutputFiles,
    pub warnings: Diagnostics,
    modules: Vec<ModuleRecord>,
    /// Files that were read, and are no modules.
    pub(super) other_inputs: Vec<String>,
    noted_inputs: Vec<String>,
    pub(super) time: Timings,
    pub(super) reasons: Option<Value>,
}

struct ModuleRecord {
    id: Arc<str>,
    name: Arc<str>,
    path_length: usize,
    size: usize,
    is_external: bool,
    /// Only where a plugin could ask.
    used_exports: Vec<Name>,
}

/// One of the files, by its index in the summary.
pub enum File<'o> {
    Chunk(&'o OutputChunk),
    Asset(&'o OutputAsset),
}

impl Output {
    pub(super) fn new(
        files: OutputFiles,
        warnings: Diagnostics,
        graph: &Graph,
        linked: &Linked,
        options: &Options,
    ) -> Self {
        let record = |(id, module): (u32, &Module)| ModuleRecord {
            id: module.id.clone(),
            name: module.name.clone(),
            path_length: module.path_length,
            size: module.size,
            is_external: module.external.is_some(),
            used_exports: if options.extras.has_plugins { linked.used_exports(graph, id) } else { Vec::new() },
        };
        let notes = graph.modules.iter().filter_map(|module| module.notes.as_ref());
        Self {
            files,
            warnings,
            modules: (0..).zip(graph.modules.iter()).map(record).collect(),
            other_inputs: Vec::new(),
            noted_inputs: notes.flat_map(|notes| notes.watch_files.iter().cloned()).collect(),
            time: Timings::default(),
            reasons: None,
        }
    }

    pub fn file(&self, index: usize) -> Option<File<'_>> {
        let OutputFiles { chunks, assets } = &self.files;
        chunks.get(index).map(File::Chunk).or_else(|| assets.get(index - chunks.len()).map(File::Asset))
    }

    /// Every file that the build read, some more than once.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        let sources =
            self.modules.iter().map(|module| &module.id[..module.path_length]).filter(|path| !path.is_empty());
        sources.chain(self.other_inputs.iter().chain(&self.noted_inputs).map(String::as_str))
    }

    /// About how many bytes it holds.
    pub fn weight(&self) -> i64 {
        let chunks = self.files.chunks.iter().map(|chunk| chunk.code.len() + chunk.map.as_ref().map_or(0, Rope::len));
        let assets = self.files.assets.iter().map(|asset| asset.content.len());
        (chunks.chain(assets).sum::<usize>() + self.modules.len() * 256) as i64
    }

    pub fn summary(&self) -> String {
        let assets = self.files.assets.iter().map(|asset| {
            let is_text = matches!(asset.content, AssetContent::Text(_));
            let source = asset.modules.first().filter(|_| !is_text).map(|&(id, _)| self.modules[id as usize].name.trim_start_matches("./"));
            json!({ "type": "asset", "fileName": asset.file_name, "query": asset.query, "isText": is_text, "originalFileName": source })
        });
        let files: Vec<_> = self.files.chunks.iter().map(|chunk| json!(chunk)).chain(assets).collect();
        json!({ "files": files, "warnings": self.warnings, "weight": self.weight() }).to_string()
    }

    pub fn rendered_modules(&self, chunk: &OutputChunk) -> Value {
        let mut ranges: crate::text::FxIndexMap<_, _> = chunk.modules.iter().map(|&id| (id, 0..0)).collect();
        ranges.extend(chunk.rendered.iter().cloned());
        let describe = |(id, range): (u32, std::ops::Range<usize>)| json!({ "module": id, "start": range.start, "end": range.end, "usedExports": self.modules[id as usize].used_exports });
        ranges.into_iter().map(describe).collect()
    }

    pub fn stats(&self) -> String {
        let modules = self.modules.iter().filter(|module| !module.is_external);
        let chunks = self.files.chunks.iter().map(|chunk| ChunkStats {
            file_name: &chunk.file_name,
            name: chunk.is_named.then_some(&chunk.name),
            size: chunk.code.len(),
            modules: chunk.modules.iter().map(|&id| &*self.modules[id as usize].name).collect(),
        });
        let modules = modules.map(|module| ModuleStats { id: &module.name, size: module.size }).collect();
        serde_json::to_string(&Stats {
            modules,
            chunks: chunks.collect(),
            time: self.time,
            reasons: self.reasons.as_ref(),
        })
        .unwrap_or_default()
    }

    pub fn watch_files(&self) -> String {
        let mut files: Vec<_> = self.inputs().collect();
        files.sort_unstable();
        files.dedup();
        serde_json::to_string(&files).unwrap_or_default()
    }
}

#[derive(Serialize)]
struct Stats<'a> {
    modules: Vec<ModuleStats<'a>>,
    chunks: Vec<ChunkStats<'a>>,
    time: Timings,
    #[serde(skip_serializing_if = "Option::is_none")]
    reasons: Option<&'a Value>,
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

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ModuleFacts<'g> {
    id: &'g str,
    is_external: bool,
    is_entry: bool,
    has_side_effects: bool,
    size: usize,
    imports: FxIndexSet<u32>,
    dynamic_imports: FxIndexSet<u32>,
    exports: Vec<&'g str>,
}

/// What plugins may ask about each module.
pub fn module_facts(graph: &Graph) -> Vec<ModuleFacts<'_>> {
    let entries: FxIndexSet<_> = graph.entries.iter().flatten().collect();
    let facts = graph.ids().map(|id| {
        let module = graph.module(id);
        let targets = |is_dynamic: bool| {
            let is_wanted = |kind| matches!(kind, RequestKind::DynamicImport | RequestKind::Worker) == is_dynamic;
            module.edges().filter(|(request, _)| is_wanted(request.kind)).map(|(_, target)| target).collect()
        };
        let star = (!module.code.stars.is_empty()).then_some("*");
        ModuleFacts {
            id: module.external.as_ref().map_or(&module.id, |external| &external.path[0]),
            is_external: module.external.is_some(),
            is_entry: entries.contains(&id),
            has_side_effects: module.has_side_effects,
            size: module.size,
            imports: targets(false),
            dynamic_imports: targets(true),
            exports: module.code.exports.keys().map(Name::as_str).chain(star).collect(),
        }
    });
    facts.collect()
}
