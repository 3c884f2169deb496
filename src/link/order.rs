//! Which modules each module waits for, once those that the output does without are taken away.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::bindings::{Bindings, Target};
use super::cycles::Cycles;
use super::live::Live;
use crate::compile::{ModuleFlags, RequestKind};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::graph::{Graph, Module, ModuleId};

pub fn dependencies(graph: &Graph, cycles: &Cycles, bindings: &Bindings, live: &mut [Live]) -> Vec<Vec<ModuleId>> {
    // Where a cycle is entered decides its order, so none of its members can be skipped over.
    let live_cycles: FxHashSet<_> =
        live.iter().zip(cycles).filter(|(live, _)| live.is_present).filter_map(|(_, cycle)| *cycle).collect();
    for (live, cycle) in live.iter_mut().zip(cycles) {
        live.is_present |= cycle.is_some_and(|cycle| live_cycles.contains(&cycle));
    }

    let is_lazy = |module: &Module, live: &Live| {
        live.requests.iter().any(|&request| module.code.requests[request as usize].is_lazy)
    };
    let has_lazy_requests = || graph.modules.iter().zip(live.iter()).any(|(module, live)| is_lazy(module, live));
    let finder = Finder { graph, cycles, bindings, live, is_split: graph.entries.len() > 1 || has_lazy_requests() };
    graph.ids().into_par_iter().map(|id| finder.dependencies_of(id)).collect()
}

/// Takes away the modules that have no code, and lead to none that has.
pub fn drop_empty_modules(graph: &Graph, dependencies: &mut [Vec<ModuleId>], live: &mut [Live]) {
    let has_content = |id: ModuleId| {
        let live = &live[id as usize];
        live.is_referenced
            || live.has_namespace
            || live.parts.contains(&true)
            || (live.runs && graph.module(id).external.is_some())
    };
    let is_needed = reaching(dependencies, graph.ids().filter(|&id| has_content(id)).collect());
    live.iter_mut().zip(&is_needed).for_each(|(live, is_needed)| live.is_present &= is_needed);
    dependencies.iter_mut().for_each(|list| list.retain(|&id| is_needed[id as usize]));
}

struct Finder<'a> {
    graph: &'a Graph,
    cycles: &'a Cycles,
    bindings: &'a Bindings<'a>,
    live: &'a [Live],
    /// There is more than one chunk, so a module should not pull in all that lies behind a barrel.
    is_split: bool,
}

impl Finder<'_> {
    fn dependencies_of(&self, id: ModuleId) -> Vec<ModuleId> {
        let module = self.graph.module(id);
        let is_present = |id: ModuleId| self.live[id as usize].is_present;
        if !is_present(id) {
            return Vec::new();
        }
        if module.imported().all(is_present) {
            return module.imported().collect();
        }
        let used = (self.is_split && !passes_imports_on(module)).then(|| self.modules_used_by(id));
        let is_wanted = |other: ModuleId| {
            used.as_ref().is_none_or(|used| used.contains(&other))
                || self.cycles[other as usize].is_some()
                || passes_imports_on(self.graph.module(other))
        };
        let mut found = Vec::new();
        let mut skipped = FxHashSet::default();
        for target in module.imported() {
            let mut pending = vec![target];
            while let Some(next) = pending.pop() {
                if is_present(next) {
                    found.extend((next == target || is_wanted(next)).then_some(next));
                } else if skipped.insert(next) {
                    let first = pending.len();
                    pending.extend(self.graph.module(next).imported());
                    pending[first..].reverse();
                }
            }
        }
        found
    }

    fn modules_used_by(&self, id: ModuleId) -> FxHashSet<ModuleId> {
        let used = (0..).zip(&self.live[id as usize].symbols).filter(|(_, is_used)| **is_used);
        let owners = used.filter_map(|(symbol, _)| match self.bindings.of(id, symbol).target {
            Target::Local(owner, _)
            | Target::Namespace(owner)
            | Target::Constant(owner, _)
            | Target::Foreign { via: owner, .. } => Some(owner),
            _ => None,
        });
        owners.collect()
    }
}

fn passes_imports_on(module: &Module) -> bool {
    !module.code.stars.is_empty()
        || module.code.exports.values().any(|&symbol| module.code.request_of(symbol).is_some())
}

/// Marks `goals` and every module that depends on one.
fn reaching(dependencies: &[Vec<ModuleId>], mut goals: Vec<ModuleId>) -> Vec<bool> {
    let mut is_marked = vec![false; dependencies.len()];
    goals.iter().for_each(|&goal| is_marked[goal as usize] = true);
    if goals.is_empty() {
        return is_marked;
    }
    let unmarked = (0..).zip(dependencies).filter(|(id, _)| !is_marked[*id as usize]);
    let mut reversed: Vec<(ModuleId, ModuleId)> =
        unmarked.flat_map(|(id, list)| list.iter().map(move |&dependency| (dependency, id))).collect();
    reversed.sort_unstable();
    while let Some(goal) = goals.pop() {
        let first = reversed.partition_point(|&(dependency, _)| dependency < goal);
        for &(_, dependent) in reversed[first..].iter().take_while(|(dependency, _)| *dependency == goal) {
            if !std::mem::replace(&mut is_marked[dependent as usize], true) {
                goals.push(dependent);
            }
        }
    }
    is_marked
}

pub fn async_modules(graph: &Graph, live: &[Live], dependencies: &[Vec<ModuleId>]) -> Result<Vec<bool>, Diagnostics> {
    let awaits =
        |&id: &ModuleId| live[id as usize].runs && graph.module(id).code.flags.contains(ModuleFlags::TOP_LEVEL_AWAIT);
    let is_async = reaching(dependencies, graph.ids().filter(awaits).collect());
    let mut errors = Vec::new();
    for module in
        graph.ids().filter(|&id| is_async[id as usize]).map(|id| graph.module(id)).filter(|module| !module.is_es())
    {
        let import =
            module.edges().find(|(request, target)| request.kind == RequestKind::Import && is_async[*target as usize]);
        let error = Diagnostic::new(
            Code::UnsupportedSyntax,
            "This import has top-level await, which a CommonJS module cannot wait for",
        );
        errors.extend(module.locate(vec![
            error.hint("Use export instead of module.exports.").at(import.map_or(0, |(request, _)| request.at)),
        ]));
    }
    if errors.is_empty() { Ok(is_async) } else { Err(errors) }
}
