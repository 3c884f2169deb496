//! Code splitting. Groups that the same starting points need go into the same chunk.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::cache_groups::Buckets;
use super::{Chunk, ChunkId, EntryLayout, FileName, GroupId, Layout, Loading, ids, live_requests, safe_name};
use crate::compile::{ChunkName, ModuleFlags};
use crate::graph::{Graph, ModuleId};
use crate::link::Linked;
use crate::options::Options;
use crate::text::{FxIndexMap, FxIndexSet, Name};

/// Where execution can begin: an entry, or what is loaded on demand under one name.
pub struct Start {
    pub name: Option<String>,
    pub roots: Vec<ModuleId>,
    /// The groups that it needs, and of those, the ones that may not be loaded yet.
    pub reach: FixedBitSet,
    pub missing: FixedBitSet,
    /// The starts that those groups can ask for.
    children: Vec<usize>,
}

#[derive(PartialEq, Eq, Hash)]
enum StartKey {
    Named(Name),
    Block(ModuleId, u32),
    Module(ModuleId),
}

#[derive(PartialEq, Eq, Hash)]
enum ChunkKey {
    Entry(usize),
    Named(String),
    /// By bucket, and the starts that need it.
    Shared(Option<usize>, Vec<usize>),
}

/// What one group asks for.
#[derive(Default)]
struct Edges {
    immediate: Vec<GroupId>,
    lazy: Vec<usize>,
}

pub fn split(layout: &mut Layout, graph: &Graph, linked: &Linked, options: &Options, buckets: &Buckets) -> Vec<Start> {
    let (mut starts, edges) = find_starts(layout, graph, linked, options);
    starts.iter_mut().for_each(|start| explore(start, layout, &edges));
    let entry_count = graph.entries.len();
    subtract_loaded(&mut starts, layout, options);

    let mut needed_by = vec![Vec::new(); layout.groups.len()];
    for (index, start) in starts.iter().enumerate() {
        start.missing.ones().for_each(|group| needed_by[group].push(index));
    }
    let mut members: FxIndexMap<ChunkKey, Vec<GroupId>> =
        (0..entry_count).map(|entry| (ChunkKey::Entry(entry), Vec::new())).collect();
    for (group, mut needers) in needed_by.into_iter().enumerate().filter(|(_, needers)| !needers.is_empty()) {
        let cache_group = buckets.by_module[layout.groups[group].root as usize];
        if cache_group.is_none() && (!layout.shares_between_entries || needers.len() == 1) {
            needers.extract_if(.., |start| *start < entry_count).for_each(|entry| members[entry].push(group));
        }
        let key = match (cache_group.and_then(|index| buckets.list[index].name.clone()), needers.as_slice()) {
            (Some(name), _) => ChunkKey::Named(name),
            (None, []) => continue,
            (None, &[only])
                if cache_group.is_none()
                    && let Some(name) = &starts[only].name =>
            {
                ChunkKey::Named(name.clone())
            }
            (None, _) => ChunkKey::Shared(cache_group, needers),
        };
        members.entry(key).or_default().push(group);
    }

    options
        .extras
        .max_chunks
        .into_iter()
        .for_each(|limit| merge_smallest(&mut members, layout, graph, limit.max(entry_count + 1)));
    make_chunks(layout, graph, options, members, &edges, buckets);
    let mut home = vec![None; layout.groups.len()];
    for (id, chunk) in layout.chunks.iter().enumerate().skip(entry_count) {
        chunk.groups.iter().for_each(|&group| home[group] = Some(id));
    }
    let chunks_for = |start: &Start, own: &[GroupId]| {
        let own: FixedBitSet = own.iter().copied().collect();
        let chunks: FxIndexSet<ChunkId> = start.missing.difference(&own).filter_map(|group| home[group]).collect();
        chunks.into_iter().collect::<Vec<_>>()
    };
    for start in &starts[entry_count..] {
        let chunks = chunks_for(start, &[]);
        start.roots.iter().for_each(|&root| layout.lazy_chunks.entry(root).or_default().extend(&chunks));
    }
    let asked_for = groups_asked_for(layout, graph, linked);
    for entry in 0..entry_count {
        // An entry that it depends on may itself still be waiting for a shared chunk.
        let awaited = layout.loaded_before(entry, options).chain([entry]);
        let awaited: FxIndexSet<_> =
            awaited.flat_map(|entry| chunks_for(&starts[entry], &layout.chunks[entry].groups)).collect();
        let initial_chunks = Vec::from_iter(awaited);
        initial_chunks.iter().for_each(|&chunk| layout.chunks[chunk].is_initial = true);
        let in_place = in_place_group(layout, graph, linked, options, entry).filter(|&group| asked_for[group] == 1);
        layout.entries.push(EntryLayout {
            in_place,
            initial_chunks,
            styles: Vec::new(),
            lazy_modules: lazy_modules(&starts, entry),
        });
    }
    starts
}

/// A chunk only installs factories, so any two can be one.
fn merge_smallest(members: &mut FxIndexMap<ChunkKey, Vec<GroupId>>, layout: &Layout, graph: &Graph, limit: usize) {
    let size = |groups: &[GroupId]| {
        groups.iter().flat_map(|&group| layout.groups[group].modules()).map(|id| graph.module(id).size).sum()
    };
    let others = members.values().enumerate().skip(graph.entries.len());
    let mut smallest: BinaryHeap<Reverse<(usize, usize)>> =
        others.map(|(index, groups)| Reverse((size(groups), index))).collect();
    while graph.entries.len() + smallest.len() > limit
        && let (Some(Reverse(first)), Some(Reverse(second))) = (smallest.pop(), smallest.pop())
    {
        let moved = std::mem::take(&mut members[first.1]);
        members[second.1].extend(moved);
        smallest.push(Reverse((first.0 + second.0, second.1)));
    }
    members.retain(|key, groups| matches!(key, ChunkKey::Entry(_)) || !groups.is_empty());
}

fn find_starts(layout: &Layout, graph: &Graph, linked: &Linked, options: &Options) -> (Vec<Start>, Vec<Edges>) {
    let start = |name, roots| Start {
        name,
        roots,
        reach: FixedBitSet::new(),
        missing: FixedBitSet::new(),
        children: Vec::new(),
    };
    let mut lazy: FxIndexMap<StartKey, Start> = FxIndexMap::default();
    let requests = |group: GroupId| {
        layout.groups[group].modules().flat_map(|id| live_requests(graph, linked, id).map(move |request| (id, request)))
    };
    let is_lazy = |request: &crate::compile::Request| request.is_lazy && options.output.async_chunks;

    // An `import()` without a name shares the chunk of one that has it.
    let mut given_names = FxIndexMap::default();
    for (_, (request, target)) in (0..layout.groups.len()).flat_map(requests) {
        if let Some(ChunkName::Given(name)) = &request.chunk_name {
            given_names.entry(target).or_insert(name);
        }
    }
    let edges = (0..layout.groups.len()).map(|group| {
        let immediate = layout.groups[group].dependencies().filter_map(|id| layout.group_of[id as usize]).collect();
        let mut edges = Edges { immediate, ..Edges::default() };
        for (importer, (request, target)) in requests(group) {
            let Some(target_group) = layout.group_of[target as usize] else { continue };
            if !is_lazy(request) {
                edges.immediate.push(target_group);
                continue;
            }
            let (key, name) = match (&request.chunk_name, given_names.get(&target)) {
                (Some(ChunkName::Block(at)), _) => (StartKey::Block(importer, *at), None),
                (Some(ChunkName::Given(name)), _) | (None, Some(&name)) => {
                    (StartKey::Named(name.clone()), Some(safe_name(name)))
                }
                (None, None) => (StartKey::Module(target), None),
            };
            let slot = lazy.entry(key);
            edges.lazy.push(graph.entries.len() + slot.index());
            let roots = &mut slot.or_insert_with(|| start(name, Vec::new())).roots;
            roots.extend((!roots.contains(&target)).then_some(target));
        }
        edges
    });
    let edges = edges.collect();
    (graph.entries.iter().map(|modules| start(None, modules.clone())).chain(lazy.into_values()).collect(), edges)
}

fn explore(start: &mut Start, layout: &Layout, edges: &[Edges]) {
    start.reach.grow(edges.len());
    let mut pending: Vec<_> = start.roots.iter().filter_map(|&root| layout.group_of[root as usize]).collect();
    while let Some(group) = pending.pop() {
        if !start.reach.put(group) {
            pending.extend(&edges[group].immediate);
            start.children.extend(&edges[group].lazy);
        }
    }
    start.children.sort_unstable();
    start.children.dedup();
}

/// A start need not bring what every one of its possible parents has loaded.
pub fn subtract_loaded(starts: &mut [Start], layout: &Layout, options: &Options) {
    let entry_count = options.entries.len();
    let mut loaded: Vec<Option<FixedBitSet>> = starts.iter().map(|_| None).collect();
    for (entry, loaded) in loaded[..entry_count].iter_mut().enumerate() {
        let loaded = loaded.insert(FixedBitSet::new());
        layout.loaded_before(entry, options).for_each(|other| loaded.union_with(&starts[other].reach));
    }
    let mut pending: std::collections::VecDeque<_> = (0..entry_count).collect();
    while let Some(parent) = pending.pop_front() {
        let mut offered = starts[parent].reach.clone();
        loaded[parent].iter().for_each(|before| offered.union_with(before));
        for &child in &starts[parent].children {
            match &mut loaded[child] {
                Some(known) if known.is_subset(&offered) => continue,
                Some(known) => known.intersect_with(&offered),
                unknown => *unknown = Some(offered.clone()),
            }
            pending.push_back(child);
        }
    }
    for (start, loaded) in starts.iter_mut().zip(loaded) {
        start.missing = loaded.map(|loaded| start.reach.difference(&loaded).collect()).unwrap_or_default();
    }
}

fn make_chunks(
    layout: &mut Layout,
    graph: &Graph,
    options: &Options,
    members: FxIndexMap<ChunkKey, Vec<GroupId>>,
    edges: &[Edges],
    buckets: &Buckets,
) {
    let path_of = |group: GroupId| &*graph.module(layout.groups[group].root).name;
    let mut seeds = Vec::new();
    let mut chunks = Vec::new();
    for (key, mut groups) in members {
        // Groups are numbered from the entries outward, so the first is what the chunk is about.
        let topic = groups.first().map_or("", |&group| path_of(group));
        let (name, seed) = match &key {
            ChunkKey::Entry(entry) => (Some(options.entries[*entry].name.clone()), None),
            ChunkKey::Named(name) => (Some(name.clone()), None),
            ChunkKey::Shared(Some(index), _) => {
                (None, Some(format!("{}-{topic}", options.optimization.cache_groups[buckets.list[*index].group].key)))
            }
            ChunkKey::Shared(None, _) => (None, Some(topic.to_owned())),
        };
        seeds.push(seed.or_else(|| name.clone()).unwrap_or_default());
        let bucket = groups.first().and_then(|&group| buckets.by_module[layout.groups[group].root as usize]);
        groups.sort_by_key(|&group| path_of(group));
        let groups = by_acquaintance(&groups, edges);
        let file = FileName { template: options.output.chunk_filename.clone(), id: String::new(), name };
        let cache_group = bucket.map(|bucket| buckets.list[bucket].group);
        chunks.push(Chunk { file, groups, is_initial: matches!(key, ChunkKey::Entry(_)), cache_group });
    }
    let ids = ids::chunk_ids(&seeds.iter().map(String::as_str).collect::<Vec<_>>(), options);
    chunks.iter_mut().zip(ids).for_each(|(chunk, id)| chunk.file.id = id);
    layout.chunks = chunks;
}

/// Puts each group right after those that it asks for. Related code is alike, and gzip only looks 32 KiB back.
/// The order depends on nothing outside the chunk.
fn by_acquaintance(groups: &[GroupId], edges: &[Edges]) -> Vec<GroupId> {
    let mut left: FxHashSet<_> = groups.iter().copied().collect();
    let asked_for: FxHashSet<_> = groups.iter().flat_map(|&group| &edges[group].immediate).collect();
    let mut order = Vec::with_capacity(groups.len());
    for start in groups.iter().filter(|group| !asked_for.contains(group)).chain(groups) {
        let mut path = Vec::from_iter(left.remove(start).then(|| (*start, edges[*start].immediate.iter())));
        while let Some((group, remaining)) = path.last_mut() {
            match remaining.find(|next| left.remove(next)) {
                Some(&next) => path.push((next, edges[next].immediate.iter())),
                None => {
                    order.push(*group);
                    path.pop();
                }
            }
        }
    }
    order
}

fn lazy_modules(starts: &[Start], entry: usize) -> Vec<ModuleId> {
    let mut found: FxIndexSet<usize> = starts[entry].children.iter().copied().collect();
    let mut next = 0;
    while let Some(&start) = found.get_index(next) {
        found.extend(&starts[start].children);
        next += 1;
    }
    let modules: FxIndexSet<_> = found.iter().flat_map(|&start| starts[start].roots.iter().copied()).collect();
    modules.into_iter().collect()
}

/// For each group, how many entries, other groups and requests ask for it.
fn groups_asked_for(layout: &Layout, graph: &Graph, linked: &Linked) -> Vec<u32> {
    let requested = graph.ids().flat_map(|id| live_requests(graph, linked, id)).map(|(_, target)| target);
    let imported = layout.groups.iter().flat_map(|group| group.dependencies());
    let mut counts = vec![0; layout.groups.len()];
    for module in graph.entries.iter().flatten().copied().chain(requested).chain(imported) {
        layout.group_of[module as usize].into_iter().for_each(|group| counts[group] += 1);
    }
    counts
}

/// The entry's own group, if nothing about it calls for a factory.
fn in_place_group(layout: &Layout, graph: &Graph, linked: &Linked, options: &Options, entry: usize) -> Option<GroupId> {
    let root = *graph.entries[entry].last()?;
    let group = layout.group_of[root as usize].filter(|group| layout.chunks[entry].groups.contains(group))?;
    let module = graph.module(root);
    let awaits_natively = layout.loading == Loading::Import && options.target.syntax.has_top_level_await();
    let mut before =
        layout.groups[group].dependencies().chain(graph.entries[entry].iter().copied().filter(|&other| other != root));
    let can_wait =
        !before.any(|other| linked.is_async[other as usize]) && (awaits_natively || !linked.is_async[root as usize]);
    // Its names could clash with those of the factories beside it, or of the format's wrapper.
    let has_pinned_names = module.code.flags.contains(ModuleFlags::PINNED_NAMES);
    (module.is_es() && options.optimization.concatenate && can_wait && !has_pinned_names).then_some(group)
}
