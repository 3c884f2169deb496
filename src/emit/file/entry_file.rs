//! The file of an entry: wrapper, runtime, factories, and the code that starts it all.

use super::manifest::Loadable;
use super::{Files, Home};
use crate::chunk::Loading;
use crate::compile::ModuleFlags;
use crate::diagnostic::Diagnostics;
use crate::emit::code::{Code, Slot, helper};
use crate::emit::finish::{Finished, Margins};
use crate::emit::runtime::{FOR_UPDATES, SHARED};
use crate::emit::sheet::{Block, Needs};
use crate::emit::wrapper::Wrapper;
use crate::emit::{Emitter, OutputChunk};
use crate::graph::ModuleId;
use crate::options::{External, ExternalKind, Format, Platform};
use crate::text::{FxIndexSet, Name, js};

/// All of an entry's file but its runtime, which depends on what the rest needs.
pub(super) struct EntryPlan<'f> {
    entry: usize,
    imports: Code,
    wrapper: Wrapper,
    blocks: Vec<Block<'f>>,
    needs: Needs,
    /// The helpers that its chunks use.
    chunk_helpers: FxIndexSet<Name>,
}

impl EntryPlan<'_> {
    pub(super) fn all_helpers(&self) -> impl Iterator<Item = Name> {
        self.needs.helpers.iter().chain(&self.chunk_helpers).filter(|name| *name != SHARED).cloned()
    }
}

impl<'f> Files<'f> {
    pub(super) fn plan_entry(&self, entry: usize, home: &Home) -> EntryPlan<'f> {
        let Emitter { layout, style, .. } = *self.emitter;
        let to_root = self.emitter.destination(entry).to_root(&self.emitter.options.output.folder);
        let chunks = self.chunks_of(entry);
        let mut chunk_helpers: FxIndexSet<_> =
            chunks.iter().flat_map(|&chunk| self.chunk(chunk).helpers.iter().cloned()).collect();
        let dependencies = self.wrapper_dependencies([entry].into_iter().chain(chunks.iter().copied()));

        let mut blocks = self.install(&layout.chunks[entry].groups);
        let mut imports = Code::new(style);
        let mut setup = self.emitter.share_dependencies(&dependencies);
        if !(matches!(home, Home::File(_)) && self.holds_manifest()) {
            write_code!(setup, self.manifest(&[entry], &to_root));
        }
        if self.emitter.options.is_hot() {
            chunk_helpers.extend(FOR_UPDATES.split_whitespace().map(Name::from));
            write_code!(setup, helper("__acceptUpdates"), "();\n");
        }
        let initial = &layout.entries[entry].initial_chunks;
        for (index, &chunk) in initial.iter().enumerate().filter(|_| layout.loading.is_static()) {
            let value =
                self.static_import(&self.chunk(chunk).finished, Slot::Wrapper("chunk", index), &to_root, &mut imports);
            write_code!(setup, value, "(", helper(SHARED), ");\n");
        }
        let main = &self.scopes.mains[entry];
        // The directive cannot stand at the top if a sloppy module is among the factories.
        let is_own_function = self.has_sloppy_code(entry) && main.group.is_some();
        let (open, close) = match !initial.is_empty() && !layout.loading.is_static() {
            true => (
                code!(
                    style,
                    "return ",
                    helper("__startWith"),
                    "(",
                    self.file_list(initial.iter().copied().map(Loadable::Chunk), &to_root),
                    ", function () {\n"
                ),
                "});\n",
            ),
            false if is_own_function => (
                code!(
                    style,
                    (self.emitter.options.output.format != Format::Cjs).then_some("return "),
                    "(function () {\n"
                ),
                "})();\n",
            ),
            false => Default::default(),
        };
        let setup_at = blocks.len();
        blocks.extend([
            Block::Code(code!(style, open, is_own_function.then_some("\"use strict\";\n"))),
            Block::Main(main),
            Block::Code(code!(style, close)),
        ]);

        let mut needs = self.emitter.needs_of(&blocks, Some(entry));
        if [&needs.helpers, &chunk_helpers].iter().any(|helpers| helpers.contains(&Name::from("__mainModule"))) {
            write_code!(setup, helper("__entry"), ".id = ", self.emitter.key(self.emitter.entry_root(entry)), ";\n");
        }
        // `export * from` has them evaluated already.
        let starred: Vec<_> = self.emitter.star_sources(self.emitter.entry_root(entry)).collect();
        let mut imported = needs.externals.clone();
        imported.retain(|module, names| {
            !names.is_empty()
                || !starred.contains(module)
                || !self.emitter.graph.module(self.emitter.entry_root(entry)).is_es()
        });
        let (external_imports, readers) = self.emitter.declare_externals(&imported);
        write_code!(setup, readers);
        needs.add_code(&setup);
        blocks.insert(setup_at, Block::Code(setup));
        let wrapper = self.emitter.entry_wrapper(entry, &dependencies, !chunks.is_empty());
        EntryPlan { entry, imports: code!(style, imports, external_imports), wrapper, blocks, needs, chunk_helpers }
    }

    /// The value that another file exports, loaded before this one starts.
    fn static_import(&self, file: &Finished, slot: Slot, to_root: &str, imports: &mut Code) -> Code {
        let specifier = self.specifier(file, to_root);
        if self.emitter.layout.loading == Loading::Require {
            return code!(self.emitter.style, "require(", specifier, ")");
        }
        write_code!(*imports, "import ", slot.clone(), " from ", specifier, ";\n");
        code!(self.emitter.style, slot)
    }

    fn wrapper_dependencies(&self, chunks: impl Iterator<Item = usize>) -> Vec<(ModuleId, &'f External)> {
        let Emitter { graph, linked, layout, options, .. } = *self.emitter;
        let has_wrapper = matches!(options.output.format, Format::Umd | Format::Amd | Format::System);
        let groups = chunks
            .filter(|_| has_wrapper)
            .flat_map(|chunk| &layout.chunks[chunk].groups)
            .map(|&group| &layout.groups[group]);
        let targets = groups.flat_map(|group| {
            let requested = group.modules().flat_map(|module| crate::chunk::live_requests(graph, linked, module));
            group.dependencies().chain(requested.map(|(_, target)| target))
        });
        let distinct: FxIndexSet<_> = targets.collect();
        let externals = distinct.into_iter().filter_map(|module| Some((module, self.emitter.external(module)?)));
        externals.filter(|(_, external)| external.kind == ExternalKind::Wrapper).collect()
    }

    fn has_sloppy_code(&self, entry: usize) -> bool {
        let Emitter { graph, layout, options, .. } = *self.emitter;
        let is_sloppy =
            |&group: &usize| !graph.module(layout.groups[group].root).code.flags.contains(ModuleFlags::STRICT);
        options.output.format != Format::Esm && layout.chunks[entry].groups.iter().any(is_sloppy)
    }

    /// `runtimes` are the finished runtime files, and `shared_helpers` those of all entries together.
    pub(super) fn entry_file(
        &self,
        plan: EntryPlan,
        home: &Home,
        runtimes: &[Finished],
        shared_helpers: &FxIndexSet<Name>,
    ) -> Result<OutputChunk, Diagnostics> {
        let Emitter { layout, options, style, .. } = *self.emitter;
        let EntryPlan { entry, mut imports, wrapper, blocks: body, mut needs, chunk_helpers } = plan;
        let destination = self.emitter.destination(entry);
        let to_root = destination.to_root(&options.output.folder);
        let runtime = match home {
            Home::Own if needs.helpers.is_empty() => None,
            Home::Own => Some(self.emitter.compile_runtime(&needs.helpers, &chunk_helpers, &to_root)?),
            Home::Global(_) => {
                Some(self.emitter.compile_runtime(&FxIndexSet::from_iter([SHARED.into()]), shared_helpers, &to_root)?)
            }
            Home::File(_) => None,
        };
        needs.helpers.shift_remove(&Name::from(SHARED));
        let declare = |value: Code| code!(style, "var ", helper(SHARED), " = ", value);
        let mut file_imports = Vec::new();
        let (before_runtime, after_runtime) = match home {
            Home::Own => Default::default(),
            Home::Global(key) => {
                let mut helpers: Vec<_> = shared_helpers.iter().map(Name::as_str).collect();
                helpers.sort_unstable();
                let key = crate::text::hash(format!("{key}{}{}", options.output.unique_name, helpers.concat()));
                let global = code!(
                    style,
                    "(typeof globalThis === \"object\" ? globalThis : self)",
                    js::member(&format!("rsbundleRuntime{}", &key[..16]))
                );
                let after = code!(style, "return ", helper(SHARED), ";\n})());\n", self.borrow_helpers(&needs.helpers));
                (declare(code!(style, global.clone(), " || (", global, " = (function () {\n")), after)
            }
            &Home::File(index) => {
                let file = &runtimes[index];
                file_imports.push(file.chunk.file_name.clone());
                let value = match layout.loading.is_static() {
                    true => self.static_import(file, Slot::Wrapper("runtime", 0), &to_root, &mut imports),
                    false => self.runtime_global(&file.chunk.name),
                };
                let message = js::quote(&format!("Load the chunk \"{}\" before this script.", file.chunk.name));
                let check = (!layout.loading.is_static())
                    .then(|| code!(style, "if (!", helper(SHARED), ") throw new Error(", message, ");\n"));
                (declare(code!(style, value, ";\n", check)), self.borrow_helpers(&needs.helpers))
            }
        };

        let is_strict = options.output.format != Format::Esm && !self.has_sloppy_code(entry);
        let node_imports = runtime.as_ref().map(|runtime| self.node_imports(runtime));
        let head =
            code!(style, node_imports, imports, wrapper.open, is_strict.then_some("\"use strict\";\n"), before_runtime);
        let mut blocks = vec![Block::Code(head)];
        blocks.extend(runtime.as_ref().map(|runtime| Block::Runtime(runtime.fills())));
        blocks.push(Block::Code(after_runtime));
        blocks.extend(body);
        blocks.push(Block::Code(wrapper.close));

        let exports = self.emitter.export_names(entry);
        let segments = self.emitter.render(&blocks, &destination.folder(&options.output.folder), Some(entry));
        let mut chunk = self.emitter.finish(segments, self.margins(entry, &exports), &destination)?.chunk;
        chunk.is_entry = true;
        chunk.exports = exports.iter().map(Name::to_string).collect();
        chunk.imports = file_imports;
        chunk.imports.extend(
            layout.entries[entry].initial_chunks.iter().map(|&id| self.chunk(id).finished.chunk.file_name.clone()),
        );
        chunk.facade = Some(self.emitter.entry_root(entry));
        chunk.css =
            layout.entries[entry].styles.iter().map(|&style| self.styles[style].asset.file_name.clone()).collect();
        self.describe(&mut chunk, entry, &needs, runtime.as_ref());
        Ok(chunk)
    }

    fn margins(&self, entry: usize, exports: &[Name]) -> Margins {
        let Emitter { graph, options, .. } = *self.emitter;
        let root = self.emitter.entry_root(entry);
        let code = &graph.module(root).code;
        let mut margins = Margins::default();
        margins.top.extend(
            code.hashbang
                .iter()
                .filter(|_| options.target.platform == Platform::Node)
                .map(|line| format!("#!{line}\n")),
        );
        if matches!(options.output.format, Format::Esm | Format::Cjs) {
            margins.top.extend(code.directives.iter().map(|directive| format!("{};\n", js::quote(directive))));
        }
        // Node finds the names for `import { a } from` by reading the text, and never runs this.
        let is_whole = options.output.library.name.is_empty() || options.output.format == Format::Umd;
        if matches!(options.output.format, Format::Cjs | Format::Umd)
            && is_whole
            && !self.emitter.linked.is_async[root as usize]
        {
            let assignments: String = exports
                .iter()
                .filter(|name| *name != "default")
                .map(|name| format!("exports{}=", js::member(name)))
                .collect();
            let externals = self.emitter.star_sources(root).filter_map(|source| self.emitter.external(source));
            let spreads: Vec<_> =
                externals.map(|external| format!("...require({})", js::quote(&external.path[0]))).collect();
            margins.bottom.extend((!assignments.is_empty()).then(|| format!("0&&({assignments}0);\n")));
            if !spreads.is_empty() && options.target.syntax.has(swc_ecma_preset_env::Feature::ObjectRestSpread) {
                margins.bottom.push_str(&format!("0&&(module.exports={{{}}});\n", spreads.join(",")));
            }
        }
        margins
    }
}
