//! Puts each file together. Chunks come first, then any runtime files, then the entries, since each
//! kind names only those before it: a file's hash can therefore be that of its final text.

mod entry_file;
mod manifest;

use rayon::prelude::*;

use super::code::{Code, Slot, helper};
use super::finish::{Destination, Finished, Margins};
use super::runtime::{Runtime, SHARED, shared_name};
use super::scope::Scopes;
use super::sheet::{Block, Needs};
use super::wrapper::GLOBAL;
use super::{Emitter, OutputChunk};
use crate::chunk::{ChunkId, Loading};
use crate::diagnostic::Diagnostics;
use crate::options::{ExternalKind, RuntimeChunk};
use crate::text::{self, FxIndexSet, Name, js, paths};

/// A finished chunk that is not an entry.
struct ChunkFile {
    finished: Finished,
    helpers: FxIndexSet<Name>,
    /// What it is known by, as a script.
    key: String,
}

/// Where an entry's runtime lives.
#[derive(Clone, PartialEq)]
enum Home {
    Own,
    /// Each entry carries a copy, and the first to run puts it in this global for the others.
    Global(String),
    /// In the runtime file at this index.
    File(usize),
}

struct RuntimeFile {
    name: String,
    entries: Vec<usize>,
}

struct Files<'f> {
    emitter: &'f Emitter<'f>,
    scopes: &'f Scopes<'f>,
    /// Indexed by chunk id, less the number of entries.
    chunks: Vec<ChunkFile>,
}

impl<'f> Emitter<'f> {
    pub(super) fn write_files(&'f self, scopes: &'f Scopes<'f>) -> Result<Vec<OutputChunk>, Diagnostics> {
        let entries = 0..self.layout.entries.len();
        let mut files = Files { emitter: self, scopes, chunks: Vec::new() };
        files.chunks =
            all((entries.end..self.layout.chunks.len()).into_par_iter().map(|chunk| files.chunk_file(chunk)))?;

        let (homes, runtime_files) = files.choose_homes();
        let plans: Vec<_> = entries.into_par_iter().map(|entry| files.plan_entry(entry, &homes[entry])).collect();
        let helpers_of = |entries: &mut dyn Iterator<Item = usize>| {
            entries.flat_map(|entry| plans[entry].all_helpers()).collect::<FxIndexSet<_>>()
        };
        let shared_helpers = helpers_of(&mut (0..plans.len()));
        let runtimes = all(runtime_files
            .par_iter()
            .map(|file| files.runtime_file(file, helpers_of(&mut file.entries.iter().copied()))))?;
        let entry_file = |(plan, home): (_, &Home)| files.entry_file(plan, home, &runtimes, &shared_helpers);
        let mut outputs = all(plans.into_par_iter().zip(&homes).map(entry_file))?;

        outputs.extend(
            runtimes
                .into_iter()
                .chain(files.chunks.into_iter().map(|file| file.finished))
                .map(|finished| finished.chunk),
        );
        Ok(outputs)
    }
}

/// Fails with the first error in order, whichever thread met one first.
fn all<T: Send>(results: impl IndexedParallelIterator<Item = Result<T, Diagnostics>>) -> Result<Vec<T>, Diagnostics> {
    results.collect::<Vec<_>>().into_iter().collect()
}

impl<'f> Files<'f> {
    fn chunk(&self, id: ChunkId) -> &ChunkFile {
        &self.chunks[id - self.emitter.layout.entries.len()]
    }

    /// The chunks that an entry may load, at first or later.
    fn chunks_of(&self, entry: usize) -> FxIndexSet<ChunkId> {
        let layout = self.emitter.layout;
        let lazy = layout.entries[entry].lazy_modules.iter().flat_map(|module| &layout.lazy_chunks[module]);
        layout.entries[entry].initial_chunks.iter().chain(lazy).copied().collect()
    }

    fn choose_homes(&self) -> (Vec<Home>, Vec<RuntimeFile>) {
        let Emitter { layout, options, .. } = self.emitter;
        let entries = 0..layout.entries.len();
        let mut seen = FxIndexSet::default();
        let shared: FxIndexSet<_> =
            entries.clone().flat_map(|entry| self.chunks_of(entry)).filter(|&chunk| !seen.insert(chunk)).collect();
        let has_sharers = layout.shares_between_entries && !shared.is_empty();
        let one_file = |name: &str| {
            (
                vec![Home::File(0); entries.len()],
                vec![RuntimeFile { name: name.to_owned(), entries: entries.clone().collect() }],
            )
        };
        match &options.optimization.runtime_chunk {
            Some(RuntimeChunk::Single(name)) => one_file(name),
            Some(RuntimeChunk::PerEntry) => {
                let file = |entry: usize| RuntimeFile {
                    name: format!("runtime~{}", options.entries[entry].name),
                    entries: vec![entry],
                };
                entries.map(|entry| (Home::File(entry), file(entry))).unzip()
            }
            None if has_sharers && layout.loading.is_static() => {
                let is_taken = layout.chunks.iter().any(|chunk| chunk.name.as_deref() == Some("runtime"));
                one_file(if is_taken { "rsbundle-runtime" } else { "runtime" })
            }
            None if has_sharers => {
                let identity = options
                    .entries
                    .iter()
                    .map(|entry| &entry.name)
                    .chain(shared.iter().map(|&chunk| &self.chunk(chunk).key));
                (
                    vec![
                        Home::Global(text::hash(&identity.map(|part| format!("{part}\n")).collect::<String>()));
                        entries.len()
                    ],
                    Vec::new(),
                )
            }
            None => (vec![Home::Own; entries.len()], Vec::new()),
        }
    }

    /// The statement that installs a chunk's factories.
    fn factories(&self, chunk: ChunkId) -> Vec<Block<'f>> {
        let Emitter { layout, style, .. } = *self.emitter;
        let mut blocks = Vec::new();
        for &group in &layout.chunks[chunk].groups {
            let Some(scope) = &self.scopes.factories[group] else { continue };
            let opening =
                if blocks.is_empty() { code!(style, helper("__install"), "({\n") } else { code!(style, ",\n") };
            blocks.extend([
                Block::Code(code!(style, opening, self.emitter.table_key(layout.groups[group].root), ": ")),
                Block::Factory(scope),
            ]);
        }
        blocks.extend((!blocks.is_empty()).then(|| Block::Code(code!(style, "\n});\n"))));
        blocks
    }

    /// Declares helpers that another file provides.
    fn borrow_helpers(&self, helpers: &FxIndexSet<Name>) -> Code {
        let style = self.emitter.style;
        let borrow = |name: &Name| code!(style, Slot::Helper(name.clone()), " = ", helper(SHARED), shared_name(name));
        let declarations = Code::joined(style, ",\n  ", helpers.iter().map(borrow));
        code!(style, (!helpers.is_empty()).then(|| code!(style, "var ", declarations, ";\n")))
    }

    fn chunk_file(&self, id: ChunkId) -> Result<ChunkFile, Diagnostics> {
        let Emitter { layout, options, style, .. } = *self.emitter;
        let chunk = &layout.chunks[id];
        let is_named_like_entry = chunk.is_initial && options.output.filename.contains('[');
        let template = if is_named_like_entry { &options.output.filename } else { &options.output.chunk_filename };
        let destination = Destination { template, id: &chunk.id, name: chunk.name.as_deref() };

        let mut blocks = self.factories(id);
        let mut needs = self.emitter.needs_of(&blocks);
        let (imports, readers) = self.emitter.declare_externals(&needs.externals);
        needs.add_code(&readers);
        let head = code!(style, "function (", helper(SHARED), ") {\n", self.borrow_helpers(&needs.helpers), readers);
        blocks.splice(..0, [Block::Code(imports), Block::Code(head)]);
        blocks.push(Block::Code(code!(style, "}")));
        let mut segments = self.emitter.render(&blocks, &destination.folder(&options.output.folder));

        let is_script = layout.loading == Loading::Script;
        let key = text::hash(
            &segments.iter().filter(|_| is_script).map(|segment| text::hash(&segment.text)).collect::<String>(),
        )[..16]
            .to_owned();
        let table = code!(
            style,
            "(function (global) { return global.rsbundleChunks || (global.rsbundleChunks = {}); })",
            GLOBAL
        );
        let wrapper = self.emitter.value_wrapper(layout.loading, code!(style, table, "[", js::quote(&key), "]"));
        segments.insert(1, wrapper.open.text.into());
        segments.push(wrapper.close.text.into());
        let mut finished = self.emitter.finish(segments, Margins::default(), &destination)?;
        self.describe(&mut finished.chunk, id, &needs);
        Ok(ChunkFile { finished, helpers: needs.helpers, key })
    }

    fn describe(&self, output: &mut OutputChunk, id: ChunkId, needs: &Needs) {
        let layout = self.emitter.layout;
        output.modules = layout.chunks[id].groups.iter().flat_map(|&group| layout.groups[group].modules()).collect();
        let requested = output
            .modules
            .iter()
            .flat_map(|&module| crate::chunk::live_requests(self.emitter.graph, self.emitter.linked, module));
        let required = requested.filter(|(request, _)| !request.is_lazy).map(|(_, target)| target);
        let externals =
            needs.externals.keys().copied().chain(required).filter_map(|module| self.emitter.external(module));
        let modules =
            externals.filter(|external| !matches!(external.kind, ExternalKind::Var | ExternalKind::Property(_)));
        output.imports.extend(modules.map(|external| external.path[0].clone()).collect::<FxIndexSet<_>>());
    }

    /// From the folder of a file to the output folder: empty, or such as `../`.
    fn to_root(&self, destination: &Destination) -> String {
        let root = &self.emitter.options.output.folder;
        let path = paths::relative(&destination.folder(root), root);
        if path.is_empty() { path } else { path + "/" }
    }

    fn node_imports(&self, runtime: &Runtime) -> Code {
        let style = self.emitter.style;
        Code::joined(
            style,
            "",
            runtime
                .node_imports()
                .map(|(name, source)| code!(style, "import * as ", name, " from ", js::quote(source), ";\n")),
        )
    }

    /// The global in which a runtime that is a script of its own leaves itself.
    fn runtime_global(&self, name: &str) -> Code {
        code!(
            self.emitter.style,
            GLOBAL,
            js::member(&format!("rsbundleRuntime:{}:{name}", self.emitter.options.output.unique_name))
        )
    }

    fn runtime_file(&self, file: &RuntimeFile, helpers: FxIndexSet<Name>) -> Result<Finished, Diagnostics> {
        let Emitter { layout, options, style, .. } = *self.emitter;
        let template = if options.output.filename.contains('[') {
            &options.output.filename
        } else {
            &options.output.chunk_filename
        };
        let destination = Destination { template, id: &file.name, name: Some(&file.name) };
        let to_root = self.to_root(&destination);
        let manifest = if self.holds_manifest() { self.manifest(&file.entries, &to_root) } else { Code::default() };
        let mut needs = Needs::default();
        needs.add_code(&code!(style, manifest.clone(), helper(SHARED)));
        let runtime = self.emitter.compile_runtime(&needs.helpers, &helpers, &to_root)?;

        let loading = if layout.loading.is_static() { layout.loading } else { Loading::Script };
        let wrapper = self.emitter.value_wrapper(loading, self.runtime_global(&file.name));
        let blocks = [
            Block::Code(code!(style, self.node_imports(&runtime), wrapper.open, "(function () {\n")),
            Block::Runtime(runtime.fills()),
            Block::Code(code!(style, manifest, "return ", helper(SHARED), ";\n})()", wrapper.close)),
        ];
        self.emitter.finish(self.emitter.render(&blocks, &options.output.folder), Margins::default(), &destination)
    }

    /// Whether the names of chunks are in the runtime file, so that an entry need not change when they do.
    fn holds_manifest(&self) -> bool {
        self.emitter.options.optimization.runtime_chunk.is_some()
            && !matches!(self.emitter.layout.loading, Loading::Amd | Loading::System)
    }
}
