//! Deals extracted CSS out to files, so that on every path through the program it applies in the order imported.
//!
//! An entry has all that it needs in one file. What is loaded on demand is cut into runs that are the same for
//! whatever needs them. So nothing is loaded twice, which could undo a rule that had overridden it.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cache_groups::Buckets;
use super::split::{Start, subtract_loaded};
use super::{FileName, Layout, ids, live_requests};
use crate::graph::{Graph, ModuleId};
use crate::link::Linked;
use crate::options::Options;
use crate::text::{FxIndexMap, FxIndexSet};

pub struct StyleFile {
    pub file: FileName,
    pub modules: Vec<ModuleId>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'k> {
    Entry(usize),
    Named(&'k str),
    /// The run that starts with this module.
    Run(ModuleId),
}

pub fn lay_out(
    layout: &mut Layout,
    graph: &Graph,
    linked: &Linked,
    options: &Options,
    starts: &mut [Start],
    buckets: &Buckets,
) {
    let entry_count = graph.entries.len();
    let mut sequences: Vec<_> = starts.iter().map(|start| in_order(graph, linked, options, &start.roots)).collect();
    for (start, sequence) in starts.iter_mut().zip(&sequences) {
        start.reach = FixedBitSet::with_capacity(graph.modules.len());
        start.reach.extend(sequence.iter().map(|&id| id as usize));
    }
    subtract_loaded(starts, layout, options);
    starts
        .iter()
        .zip(&mut sequences)
        .for_each(|(start, sequence)| sequence.retain(|&id| start.missing.contains(id as usize)));

    // For each module: the one that always comes right before it, and the one that always comes right after.
    let mut neighbours: FxHashMap<ModuleId, [Option<ModuleId>; 2]> = FxHashMap::default();
    for sequence in &sequences[entry_count..] {
        for (index, &id) in sequence.iter().enumerate() {
            let here = [index.checked_sub(1).map(|before| sequence[before]), sequence.get(index + 1).copied()];
            let known = neighbours.entry(id).or_insert(here);
            *known = [0, 1].map(|side| known[side].filter(|_| known[side] == here[side]));
        }
    }
    let name_of = |id: ModuleId| buckets.list[buckets.by_module[id as usize]?].name.as_deref();
    let joins_previous =
        |id| neighbours[&id][0].is_some_and(|before| neighbours[&before][1] == Some(id) && name_of(before).is_none());

    let mut files: FxIndexMap<Key, (usize, FxIndexSet<ModuleId>)> = FxIndexMap::default();
    for (index, sequence) in sequences.iter().enumerate() {
        let (mut needed, mut run) = (FxIndexSet::default(), 0);
        for &id in sequence {
            let key = match name_of(id) {
                Some(name) => Key::Named(name),
                None if index < entry_count => Key::Entry(index),
                None => Key::Run(if joins_previous(id) { run } else { id }),
            };
            if let Key::Run(first) = key {
                run = first;
            }
            let slot = files.entry(key);
            // An entry's own rules are the ones that are meant to override those of a vendor's file.
            if matches!(slot.key(), Key::Entry(_)) {
                needed.shift_remove(&slot.index());
            }
            needed.insert(slot.index());
            slot.or_insert((index, FxIndexSet::default())).1.insert(id);
        }
        match layout.entries.get_mut(index) {
            Some(entry) => entry.styles = needed.into_iter().collect(),
            None => {
                starts[index].roots.iter().for_each(|&root| layout.lazy_styles.entry(root).or_default().extend(&needed))
            }
        }
    }

    let seeds: Vec<_> = files.values().map(|(_, modules)| &*graph.module(modules[0]).name).collect();
    let mut has_namesake = vec![false; starts.len()];
    for ((key, (start, modules)), id) in files.into_iter().zip(ids::chunk_ids(&seeds, options)) {
        let output = &options.output;
        let template = if start < entry_count { &output.css_filename } else { &output.css_chunk_filename };
        let name = match key {
            Key::Entry(entry) => Some(options.entries[entry].name.clone()),
            Key::Named(name) => Some(name.to_owned()),
            Key::Run(_) => starts[start].name.clone().filter(|name| {
                let is_of_group = buckets.list.iter().any(|bucket| bucket.name.as_ref() == Some(name));
                !is_of_group && !std::mem::replace(&mut has_namesake[start], true)
            }),
        };
        let file = FileName { template: template.clone(), id, name };
        layout.styles.push(StyleFile { file, modules: modules.into_iter().collect() });
    }
}

/// The stylesheets that are reached from `roots` without loading anything, in order of evaluation.
fn in_order(graph: &Graph, linked: &Linked, options: &Options, roots: &[ModuleId]) -> Vec<ModuleId> {
    let children = |id: ModuleId| {
        let requested =
            live_requests(graph, linked, id).filter(|(request, _)| !(request.is_lazy && options.output.async_chunks));
        linked.evaluated_before(id).iter().copied().chain(requested.map(|(_, target)| target))
    };
    let mut seen = FixedBitSet::with_capacity(graph.modules.len());
    let mut order = Vec::new();
    for &root in roots {
        let mut path = Vec::from_iter((!seen.put(root as usize)).then(|| (root, children(root))));
        while let Some((id, remaining)) = path.last_mut() {
            match remaining.find(|&next| !seen.put(next as usize)) {
                Some(next) => path.push((next, children(next))),
                None => {
                    let sheet = graph.module(*id).extracted_css().filter(|_| linked.live[*id as usize].runs);
                    order.extend(sheet.filter(|sheet| !sheet.is_empty()).map(|_| *id));
                    path.pop();
                }
            }
        }
    }
    order
}
