//! Works out, from the modules' summaries alone, what each import means, what is needed, and what
//! runs before what. Nothing here recurses over the graph.

mod bindings;
mod check;
mod constants;
mod cycles;
mod early_reads;
mod exports;
mod live;
mod order;

use std::sync::LazyLock;

pub use bindings::{Binding, Bindings, Target, View};
pub use live::Live;

use crate::diagnostic::{self, Code, Diagnostic, Diagnostics};
use crate::graph::{Graph, Module, ModuleId};
use crate::options::Options;
use crate::text::{FxIndexMap, FxIndexSet, Name};

pub struct Linked<'g> {
    pub bindings: Bindings<'g>,
    /// By module.
    pub live: Vec<Live>,
    /// By module: those to evaluate before it, in order. Skipped modules are left out.
    pub dependencies: Vec<Vec<ModuleId>>,
    /// The same with the stylesheets left in, which have no code to keep them. Only if any are extracted.
    with_stylesheets: Option<Vec<Vec<ModuleId>>>,
    /// By module: whether it has top-level `await`, or waits for one that does.
    pub is_async: Vec<bool>,
    /// By module: whether it can come to import or require itself.
    is_cyclic: Vec<bool>,
    pub warnings: Diagnostics,
}

pub fn link<'g>(graph: &'g Graph, options: &'g Options) -> Result<Linked<'g>, Diagnostics> {
    let count = graph.modules.len();
    let (cycles, cycles_with_requires) =
        rayon::join(|| cycles::find(count, |id| graph.module(id).imported()), || cycles_with_requires(graph));
    let is_cyclic = cycles_with_requires.iter().map(Option::is_some).collect();
    let mut bindings = Bindings::new(graph, options, &cycles);
    if !graph.errors.is_empty() {
        let more = check::check_imports(graph, &bindings, options).err().unwrap_or_default();
        return Err(diagnostic::sorted([&graph.errors[..], &more].concat()));
    }
    let (mut live, warnings) = rayon::join(
        || live::mark(graph, options, &bindings),
        || {
            Ok::<_, Diagnostics>(
                [
                    check::check_imports(graph, &bindings, options)?,
                    early_reads::find(graph, &bindings, cycles_with_requires),
                ]
                .concat(),
            )
        },
    );
    let warnings = warnings?;
    if bindings.inlines_constants {
        constants::inline(graph, &mut bindings, &mut live);
    }
    let mut dependencies = order::dependencies(graph, &cycles, &bindings, &mut live);
    let with_stylesheets =
        graph.modules.iter().any(|module| module.extracted_css().is_some()).then(|| dependencies.clone());
    order::drop_empty_modules(graph, &mut dependencies, &mut live);
    let is_async = order::async_modules(graph, &live, &dependencies)?;
    Ok(Linked { bindings, live, dependencies, with_stylesheets, is_async, is_cyclic, warnings })
}

fn cycles_with_requires(graph: &Graph) -> cycles::Cycles {
    cycles::find(graph.modules.len(), |id| graph.module(id).imported().chain(graph.module(id).requires.iter().copied()))
}

/// The members of each.
pub fn list_cycles(graph: &Graph) -> Vec<Vec<ModuleId>> {
    let mut members: FxIndexMap<u32, Vec<ModuleId>> = FxIndexMap::default();
    for (id, cycle) in (0..).zip(cycles_with_requires(graph)) {
        cycle.into_iter().for_each(|cycle| members.entry(cycle).or_default().push(id));
    }
    members.into_values().collect()
}

impl Linked<'_> {
    /// To be kept while the graph is edited.
    pub fn detached(self) -> Linked<'static> {
        static NO_GRAPH: LazyLock<Graph> = LazyLock::new(Graph::default);
        self.attached(&NO_GRAPH)
    }

    /// Each module of `graph` must have the outline that it had when this was linked.
    pub fn attached(self, graph: &Graph) -> Linked<'_> {
        let Self { bindings, live, dependencies, with_stylesheets, is_async, is_cyclic, warnings } = self;
        Linked {
            bindings: bindings.attached(graph),
            live,
            dependencies,
            with_stylesheets,
            is_async,
            is_cyclic,
            warnings,
        }
    }

    /// Takes in an edit that has left a module's outline as it was. Returns false if the warnings may have changed.
    pub fn absorb_edit(&mut self, graph: &Graph, id: ModuleId, old: &Module) -> bool {
        let (new, live) = (graph.module(id), &mut self.live[id as usize]);
        live.parts = vec![live.runs; new.code.parts.len()];
        // In a cycle, it matters when each name is read.
        let reads =
            |module: &Module| module.code.holes.iter().map(|hole| (hole.symbol, hole.flags.bits())).collect::<Vec<_>>();
        let is_mentioned = |warning: &Diagnostic| {
            warning.is_in(&new.id) || warning.code() == Code::CycleEarlyRead && self.is_cyclic[id as usize]
        };
        (!self.is_cyclic[id as usize] || reads(old) == reads(new)) && !self.warnings.iter().any(is_mentioned)
    }

    pub fn has_stylesheets(&self) -> bool {
        self.with_stylesheets.is_some()
    }

    /// Its dependencies, stylesheets included.
    pub fn evaluated_before(&self, id: ModuleId) -> &[ModuleId] {
        &self.with_stylesheets.as_ref().unwrap_or(&self.dependencies)[id as usize]
    }

    /// Those of a module's own exports that are in the output.
    pub fn used_exports(&self, graph: &Graph, id: ModuleId) -> Vec<Name> {
        let (code, live) = (&graph.module(id).code, &self.live[id as usize]);
        let is_used = |name: &Name, symbol: u32| live.symbols[symbol as usize] || live.exports.contains_key(name);
        let own = code.exports.iter().filter(|(name, symbol)| is_used(name, **symbol)).map(|(name, _)| name);
        let members = code.commonjs.iter().flat_map(|commonjs| &commonjs.members);
        let used = own.chain(members.filter(|member| live.parts[member.part as usize]).map(|member| &member.name));
        used.cloned().collect::<FxIndexSet<_>>().into_iter().collect()
    }
}
