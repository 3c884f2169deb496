//! What emitting gives.

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::Emitter;
use super::styles::FinishedStyle;
use crate::compile::{RequestKind, Role};
use crate::graph::ModuleId;
use crate::text::rope::Rope;
use crate::text::{FxIndexMap, FxIndexSet, Name};

#[derive(Clone, Default)]
pub struct OutputFiles {
    /// The entries come first.
    pub chunks: Vec<OutputChunk>,
    pub assets: Vec<OutputAsset>,
}

/// What is serialised is `ChunkSummary` in `lib/protocol.d.ts`.
#[derive(Clone, Default, Serialize)]
#[serde(tag = "type", rename = "chunk", rename_all = "camelCase")]
pub struct OutputChunk {
    pub file_name: String,
    pub query: String,
    pub name: String,
    pub is_entry: bool,
    pub has_map: bool,
    pub facade: Option<ModuleId>,
    pub imports: Vec<String>,
    pub dynamic_imports: Vec<String>,
    pub exports: Vec<String>,
    pub globals: Vec<Name>,
    pub css: Vec<String>,
    pub placeholders: FxIndexMap<String, usize>,
    #[serde(skip)]
    pub is_named: bool,
    #[serde(skip)]
    pub code: Rope,
    #[serde(skip)]
    pub map: Option<Rope>,
    #[serde(skip)]
    pub modules: Vec<ModuleId>,
    /// The modules that have any text, and where it is.
    #[serde(skip)]
    pub rendered: Vec<(ModuleId, std::ops::Range<usize>)>,
}

#[derive(Clone)]
pub struct OutputAsset {
    pub file_name: String,
    pub query: String,
    pub content: AssetContent,
    /// The modules that it comes from, and how much of it each wrote.
    pub modules: Vec<(ModuleId, usize)>,
}

#[derive(Clone, PartialEq)]
pub enum AssetContent {
    Text(Rope),
    Bytes(Arc<[u8]>),
}

impl OutputChunk {
    /// From the output folder.
    pub fn url(&self) -> String {
        super::finish::url_of(&self.file_name, &self.query)
    }
}

impl AssetContent {
    pub fn len(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }
}

impl OutputFiles {
    /// Keeps one of each asset that is there twice.
    pub fn append(&mut self, other: Self) {
        self.chunks.extend(other.chunks);
        self.assets.extend(other.assets);
        let mut seen: FxHashMap<String, usize> = FxHashMap::default();
        let mut distinct: Vec<OutputAsset> = Vec::new();
        for asset in self.assets.drain(..) {
            let first = *seen.entry(asset.file_name.clone()).or_insert(distinct.len());
            if distinct.get(first).is_none_or(|first| first.content != asset.content) {
                distinct.push(asset);
            }
        }
        self.assets = distinct;
    }
}

impl Emitter<'_> {
    /// The stylesheets, and the files of each module that the output uses.
    pub(super) fn assets(&self, styles: Vec<FinishedStyle>) -> Vec<OutputAsset> {
        let graph = self.graph;
        let has_files = |id: &ModuleId| graph.module(*id).notes.as_ref().is_some_and(|notes| !notes.files.is_empty());
        let mut used: FxIndexSet<_> = styles.iter().flat_map(|style| style.targets.iter().copied()).collect();
        let has_any = graph.ids().any(|id| has_files(&id));
        for id in graph.ids().filter(|&id| has_any && self.linked.live[id as usize].runs) {
            used.extend(Some(id).filter(has_files));
            // `import "./favicon.ico"` uses nothing, and is there to have the file emitted.
            let code = &graph.module(id).code;
            let imports = (0..)
                .zip(&code.requests)
                .filter(|(_, request)| request.kind == RequestKind::Import && request.role == Role::Script);
            let with_files =
                imports.filter_map(|(index, _)| Some((index, graph.module(id).target(index).filter(has_files)?)));
            let named = LazyCell::new(|| {
                (0..code.symbols.len() as u32).filter_map(|symbol| code.request_of(symbol)).collect::<FxHashSet<_>>()
            });
            used.extend(with_files.filter(|(index, _)| !named.contains(index)).map(|(_, target)| target));
        }
        let of_modules = used.into_iter().flat_map(|id| {
            graph.module(id).notes.iter().flat_map(|notes| &notes.files).map(move |file| OutputAsset {
                file_name: file.file_name.clone(),
                query: String::new(),
                content: AssetContent::Bytes(file.bytes.clone()),
                modules: vec![(id, file.bytes.len())],
            })
        });
        styles.into_iter().flat_map(|style| [Some(style.asset), style.map]).flatten().chain(of_modules).collect()
    }
}
