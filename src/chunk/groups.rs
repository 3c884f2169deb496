//! Scope hoisting. A module joins a group when the only way to reach it is through that group's root.
//! Whoever starts the root, and whenever, the order inside is then the same, so it can be written out flat.

use rustc_hash::FxHashSet;

use super::live_requests;
use crate::compile::ModuleFlags;
use crate::graph::{Graph, ModuleId};
use crate::link::Linked;
use crate::options::Options;

pub type GroupId = usize;

pub struct Group {
    pub root: ModuleId,
    /// Ends with the root.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// Run the code of one of the group's modules.
    Run(ModuleId),
    /// Have an external, or the root of another group, evaluated.
    Depend(ModuleId),
}

impl Group {
    pub fn modules(&self) -> impl DoubleEndedIterator<Item = ModuleId> {
        self.steps.iter().filter_map(|step| if let Step::Run(module) = step { Some(*module) } else { None })
    }

    pub fn dependencies(&self) -> impl Iterator<Item = ModuleId> {
        self.steps.iter().filter_map(|step| if let Step::Depend(module) = step { Some(*module) } else { None })
    }
}

pub fn form(
    graph: &Graph,
    linked: &Linked,
    options: &Options,
    cache_groups: &[Option<usize>],
) -> (Vec<Group>, Vec<Option<GroupId>>) {
    let mut is_root = forced_roots(graph, linked, options, cache_groups);
    let order = reverse_postorder(linked, graph.ids().filter(|&id| is_root[id as usize]));
    while find_more_roots(linked, &order, &mut is_root) {}

    let mut group_of = vec![None; graph.modules.len()];
    let roots = graph.ids().filter(|&id| is_root[id as usize] && graph.module(id).external.is_none());
    let groups = roots.enumerate().map(|(group, root)| {
        let mut steps = Vec::new();
        let mut depended_on = FxHashSet::default();
        let mut path = vec![(root, linked.dependencies[root as usize].iter())];
        group_of[root as usize] = Some(group);
        while let Some((module, remaining)) = path.last_mut() {
            match remaining.next() {
                // A CommonJS module that imports itself has to ask for its exports like any other.
                Some(&next) if group_of[next as usize] == Some(group) && graph.module(next).is_es() => {}
                Some(&next) if is_root[next as usize] => {
                    steps.extend(depended_on.insert(next).then_some(Step::Depend(next)))
                }
                Some(&next) => {
                    group_of[next as usize] = Some(group);
                    path.push((next, linked.dependencies[next as usize].iter()));
                }
                None => {
                    steps.push(Step::Run(*module));
                    path.pop();
                }
            }
        }
        Group { root, steps }
    });
    (groups.collect(), group_of)
}

fn forced_roots(graph: &Graph, linked: &Linked, options: &Options, cache_groups: &[Option<usize>]) -> Vec<bool> {
    let mut is_root = vec![false; graph.modules.len()];
    graph.entries.iter().flatten().for_each(|&entry| is_root[entry as usize] = true);
    for id in graph.ids().filter(|&id| linked.live[id as usize].is_present) {
        let module = graph.module(id);
        let is_alone = !options.optimization.concatenate
            || !module.is_es()
            || module.code.flags.contains(ModuleFlags::PINNED_NAMES);
        is_root[id as usize] |= is_alone || linked.is_async[id as usize];
        for &dependency in &linked.dependencies[id as usize] {
            is_root[dependency as usize] |= is_alone || cache_groups[dependency as usize] != cache_groups[id as usize];
        }
        live_requests(graph, linked, id).for_each(|(_, target)| is_root[target as usize] = true);
    }
    is_root
}

fn reverse_postorder(linked: &Linked, starts: impl Iterator<Item = ModuleId>) -> Vec<ModuleId> {
    let mut is_seen = vec![false; linked.dependencies.len()];
    let mut order = Vec::new();
    let mut path = Vec::new();
    for start in starts {
        let mut next = Some(start);
        loop {
            if let Some(entered) = next.filter(|&id| !std::mem::replace(&mut is_seen[id as usize], true)) {
                path.push((entered, linked.dependencies[entered as usize].iter()));
            }
            let Some((module, remaining)) = path.last_mut() else { break };
            next = remaining.next().copied();
            if next.is_none() {
                order.push(*module);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

/// Hands each root's mark down to what it imports. A module that gets two marks is a root itself.
/// Returns whether that happened too late for the modules below it, which only a cycle can cause.
fn find_more_roots(linked: &Linked, order: &[ModuleId], is_root: &mut [bool]) -> bool {
    let mut marks: Vec<Option<ModuleId>> = vec![None; is_root.len()];
    let mut is_passed = vec![false; is_root.len()];
    let mut was_late = false;
    for &module in order {
        is_passed[module as usize] = true;
        let mark = marks[module as usize].filter(|_| !is_root[module as usize]).unwrap_or(module);
        for &dependency in &linked.dependencies[module as usize] {
            let dependency = dependency as usize;
            if !is_root[dependency] && *marks[dependency].get_or_insert(mark) != mark {
                is_root[dependency] = true;
                was_late |= is_passed[dependency];
            }
        }
    }
    was_late
}
