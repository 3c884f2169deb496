//! Puts each file together. Chunks come first, then any runtime files, then the entries, since each
//! kind names only those before it: a file's hash can therefore be that of its final text.

mod entry_file;
mod hot;
mod manifest;

pub use hot::{News, Published};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::code::{Code, Slot, helper};
use super::finish::{Finished, Margins};
use super::runtime::{Runtime, SHARED, shared_name};
use super::scope::Scopes;
use super::sheet::{Block, Needs};
use super::styles::FinishedStyle;
use super::wrapper::GLOBAL;
use super::{Audience, Emitter, OutputChunk, OutputFiles};
use crate::chunk::{ChunkId, GroupId, Loading};
use crate::diagnostic::Diagnostics;
use crate::graph::ModuleId;
use crate::options::{ExternalKind, RuntimeChunk};
use crate::text::{self, FxIndexSet, Name, js};

/// Enough of the first modules' keys to tell two programs on one page apart.
const DISTINGUISHING_KEYS: usize = 8;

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
    /// Of `Layout::runtimes`.
    index: usize,
    entries: Vec<usize>,
}

struct Files<'f> {
    emitter: &'f Emitter<'f>,
    scopes: &'f Scopes<'f>,
    /// Indexed by chunk id, less the number of entries.
    chunks: Vec<ChunkFile>,
    styles: Vec<FinishedStyle>,
}

impl<'f> Emitter<'f> {
    pub(super) fn write_files(
        &'f self,
        scopes: &'f Scopes<'f>,
        mut audience: Option<Audience>,
    ) -> Result<OutputFiles, Diagnostics> {
        let entries = 0..self.layout.entries.len();
        let mut files = Files { emitter: self, scopes, chunks: Vec::new(), styles: Vec::new() };
        if let Some(edited) = self.memory.and_then(|memory| memory.edited.as_ref())
            && let Some(Audience { published, tell }) = audience.take()
        {
            files.news_of_edits(edited.iter().copied(), published).map(tell);
        }
        files.styles = self.layout.styles.par_iter().map(|style| self.style_file(style)).collect();
        files.chunks =
            in_order((entries.end..self.layout.chunks.len()).into_par_iter().map(|chunk| files.chunk_file(chunk)))?;

        let (homes, runtime_files) = files.choose_homes();
        let plans: Vec<_> = entries.into_par_iter().map(|entry| files.plan_entry(entry, &homes[entry])).collect();
        let helpers_of = |entries: &mut dyn Iterator<Item = usize>| {
            entries.flat_map(|entry| plans[entry].all_helpers()).collect::<FxIndexSet<_>>()
        };
        let shared_helpers = helpers_of(&mut (0..plans.len()));
        let runtimes = in_order(
            runtime_files
                .par_iter()
                .map(|file| files.runtime_file(file, helpers_of(&mut file.entries.iter().copied()))),
        )?;
        let entry_file = |(plan, home): (_, &Home)| files.entry_file(plan, home, &runtimes, &shared_helpers);
        let mut outputs = in_order(plans.into_par_iter().zip(&homes).map(entry_file))?;

        audience.and_then(|Audience { published, tell }| files.news_of_build(published).map(tell));
        for entry in 0..outputs.len() {
            let before =
                self.layout.loaded_before(entry, self.options).rev().map(|other| outputs[other].file_name.clone());
            let (before, after_runtime) = (before.collect::<Vec<_>>(), usize::from(!runtimes.is_empty()));
            outputs[entry].imports.splice(after_runtime..after_runtime, before);
        }
        outputs.extend(
            runtimes
                .into_iter()
                .chain(files.chunks.into_iter().map(|file| file.finished))
                .map(|finished| finished.chunk),
        );
        self.name_dynamic_imports(&mut outputs);
        let mut all = OutputFiles::default();
        all.append(OutputFiles { chunks: outputs, assets: self.assets(files.styles) });
        Ok(all)
    }

    /// `outputs` are the entries, any runtime files, and then the other chunks.
    fn name_dynamic_imports(&self, outputs: &mut [OutputChunk]) {
        let runtime_count = outputs.len() - self.layout.chunks.len();
        for index in (0..outputs.len()).filter(|_| !self.layout.lazy_chunks.is_empty()) {
            let requests =
                outputs[index].modules.iter().flat_map(|&id| crate::chunk::live_requests(self.graph, self.linked, id));
            let targets: FxIndexSet<_> =
                requests.filter(|(request, _)| request.is_lazy).map(|(_, target)| target).collect();
            let mut names = FxIndexSet::default();
            for target in targets {
                for &chunk in self.layout.lazy_chunks.get(&target).into_iter().flatten() {
                    let output = &mut outputs[chunk + runtime_count];
                    output.facade = output.facade.or(Some(target).filter(|target| output.modules.contains(target)));
                    names.insert(output.file_name.clone());
                }
            }
            outputs[index].dynamic_imports = names.into_iter().collect();
        }
    }
}

/// Fails with the first error in order, whichever thread met one first.
fn in_order<T: Send>(
    results: impl IndexedParallelIterator<Item = Result<T, Diagnostics>>,
) -> Result<Vec<T>, Diagnostics> {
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
        let has_dependents = entries.clone().any(|entry| layout.loaded_before(entry, options).next().is_some());
        let has_sharers = layout.shares_between_entries && (has_dependents || !shared.is_empty());
        let one_file =
            || (vec![Home::File(0); entries.len()], vec![RuntimeFile { index: 0, entries: entries.clone().collect() }]);
        match &options.optimization.runtime_chunk {
            Some(RuntimeChunk::Single(_)) => one_file(),
            Some(RuntimeChunk::PerEntry(_)) => {
                entries.map(|index| (Home::File(index), RuntimeFile { index, entries: vec![index] })).unzip()
            }
            None if has_sharers && layout.loading.is_static() => one_file(),
            None if has_sharers => {
                let identity = options
                    .entries
                    .iter()
                    .map(|entry| &entry.name)
                    .chain(shared.iter().map(|&chunk| &self.chunk(chunk).key))
                    .chain(layout.keys.iter().filter(|_| has_dependents).take(DISTINGUISHING_KEYS));
                (
                    vec![
                        Home::Global(text::hash(identity.map(|part| format!("{part}\n")).collect::<String>()));
                        entries.len()
                    ],
                    Vec::new(),
                )
            }
            None => (vec![Home::Own; entries.len()], Vec::new()),
        }
    }

    /// The statement that installs the factories of these groups.
    fn install(&self, groups: &[GroupId]) -> Vec<Block<'f>> {
        let Emitter { style, memory, .. } = *self.emitter;
        let is_edit = memory.is_some_and(|memory| memory.edited.is_some());
        let factory = |&group: &GroupId| {
            self.scopes.factories[group].as_ref().map(Block::Factory).or(is_edit.then_some(Block::Kept(group)))
        };
        let mut blocks = vec![Block::Code(code!(style, helper("__install"), "({\n"))];
        blocks.extend(groups.iter().filter_map(factory));
        blocks.push(Block::Code(code!(style, "\n});\n")));
        if blocks.len() > 2 { blocks } else { Vec::new() }
    }

    /// Declares helpers that another file provides.
    fn borrow_helpers(&self, helpers: &FxIndexSet<Name>) -> Code {
        let style = self.emitter.style;
        let borrow = |name: &Name| code!(style, Slot::Helper(name.clone()), " = ", helper(SHARED), shared_name(name));
        let declarations = Code::joined(style, ",\n  ", helpers.iter().map(borrow));
        code!(style, (!helpers.is_empty()).then(|| code!(style, "var ", declarations, ";\n")))
    }

    /// Puts blocks in a function that is given the runtime. The first block is then the imports that it needs.
    fn enclose(&self, blocks: &mut Vec<Block>, needs: &mut Needs) {
        let style = self.emitter.style;
        let (imports, readers) = self.emitter.declare_externals(&needs.externals);
        needs.add_code(&readers);
        let head = code!(style, "function (", helper(SHARED), ") {\n", self.borrow_helpers(&needs.helpers), readers);
        blocks.splice(..0, [Block::Code(imports), Block::Code(head)]);
        blocks.push(Block::Code(code!(style, "}")));
    }

    fn chunk_file(&self, id: ChunkId) -> Result<ChunkFile, Diagnostics> {
        let Emitter { layout, options, style, .. } = *self.emitter;
        let destination = self.emitter.destination(id);

        let mut blocks = self.install(&layout.chunks[id].groups);
        let mut needs = self.emitter.needs_of(&blocks, Some(id));
        self.enclose(&mut blocks, &mut needs);
        let mut segments = self.emitter.render(&blocks, &destination.folder(&options.output.folder), Some(id));

        let chunk = &layout.chunks[id];
        let key = match layout.loading {
            // The runtime takes this one as soon as it has run, so an edit to it need not change the entry's file.
            Loading::Script if !chunk.is_initial => format!("~{}{}", options.output.unique_name, chunk.file.id),
            // A page has to find the same chunk again after an update.
            Loading::Script if options.is_hot() => self.emitter.hot_name() + &chunk.file.id,
            Loading::Script => text::hash_pieces(segments.iter().map(|segment| segment.text.as_str()))[..16].to_owned(),
            _ => String::new(),
        };
        let table = code!(
            style,
            "(function (global) { return global.rsbundleChunks || (global.rsbundleChunks = {}); })",
            GLOBAL
        );
        let wrapper = self.emitter.value_wrapper(layout.loading, code!(style, table, "[", js::quote(&key), "]"));
        segments.insert(1, wrapper.open.text.into());
        segments.push(wrapper.close.text.into());
        let mut finished = self.emitter.finish(segments, Margins::default(), &destination)?;
        self.describe(&mut finished.chunk, id, &needs, None);
        Ok(ChunkFile { finished, helpers: needs.helpers, key })
    }

    fn describe(&self, output: &mut OutputChunk, id: ChunkId, needs: &Needs, runtime: Option<&Runtime>) {
        let layout = self.emitter.layout;
        output.modules = layout.chunks[id].groups.iter().flat_map(|&group| layout.groups[group].modules()).collect();
        output.globals = self.globals(&output.modules, runtime);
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
        let destination = self.emitter.destination(layout.chunks.len() + file.index);
        let to_root = destination.to_root(&options.output.folder);
        let manifest = if self.holds_manifest() { self.manifest(&file.entries, &to_root) } else { Code::default() };
        let mut needs = Needs::default();
        needs.add_code(&code!(style, manifest.clone(), helper(SHARED)));
        let runtime = self.emitter.compile_runtime(&needs.helpers, &helpers, &to_root)?;

        let loading = if layout.loading.is_static() { layout.loading } else { Loading::Script };
        let wrapper = self.emitter.value_wrapper(loading, self.runtime_global(&layout.runtimes[file.index].id));
        let blocks = [
            Block::Code(code!(style, self.node_imports(&runtime), wrapper.open, "(function () {\n")),
            Block::Runtime(runtime.fills()),
            Block::Code(code!(style, manifest, "return ", helper(SHARED), ";\n})()", wrapper.close)),
        ];
        let segments = self.emitter.render(&blocks, &options.output.folder, None);
        let mut finished = self.emitter.finish(segments, Margins::default(), &destination)?;
        finished.chunk.globals = self.globals(&[], Some(&runtime));
        Ok(finished)
    }

    /// At least the free variables of a file.
    fn globals(&self, modules: &[ModuleId], runtime: Option<&Runtime>) -> Vec<Name> {
        let of_glue =
            ["Object", "Promise", "System", "define", "eval", "exports", "globalThis", "module", "require", "self"]
                .map(Name::from);
        let of_modules = modules.iter().flat_map(|&id| &self.emitter.graph.module(id).code.reserved);
        let all = of_modules.chain(runtime.into_iter().flat_map(Runtime::globals)).chain(&self.emitter.external_names);
        let mut names: Vec<_> = all.chain(&of_glue).collect::<FxHashSet<_>>().into_iter().cloned().collect();
        names.sort_unstable();
        names
    }

    /// Whether the names of chunks are in the runtime file, so that an entry need not change when they do.
    fn holds_manifest(&self) -> bool {
        self.emitter.options.optimization.runtime_chunk.is_some()
            && !matches!(self.emitter.layout.loading, Loading::Amd | Loading::System)
    }
}
