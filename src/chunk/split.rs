//! Code splitting. Groups that the same starting points need go into the same chunk.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Chunk, ChunkId, EntryLayout, GroupId, Layout, Loading, ids, live_requests};
use crate::compile::{ChunkName, ModuleFlags};
use crate::graph::{Graph, ModuleId};
use crate::link::Linked;
use crate::options::Options;
use crate::text::{FxIndexMap, FxIndexSet, Name};

/// Where execution can begin: an entry, or what is loaded on demand under one name.
struct Start {
    name: Option<String>,
    roots: Vec<ModuleId>,
    /// The groups that it needs, and of those, the ones that may not be loaded yet.
    reach: FixedBitSet,
    missing: FixedBitSet,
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
    /// By cache group, and the starts that need it.
    Shared(Option<usize>, Vec<usize>),
}

/// What one group asks for.
#[derive(Default)]
struct Edges {
    immediate: Vec<GroupId>,
    lazy: Vec<usize>,
}

/// For each module, the index of the first of `splitChunks.cacheGroups` that takes it.
pub fn cache_group_by_module(graph: &Graph, linked: &Linked, options: &Options) -> Vec<Option<usize>> {
    let cache_groups = &options.optimization.cache_groups;
    let mut is_initial = vec![false; graph.modules.len()];
    let mut pending: Vec<_> = graph.entries.iter().flatten().copied().filter(|_| !cache_groups.is_empty()).collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_initial[id as usize], true) {
            pending.extend(&linked.dependencies[id as usize]);
            pending.extend(
                live_requests(graph, linked, id).filter(|(request, _)| !request.is_lazy).map(|(_, target)| target),
            );
        }
    }
    let first_taker =
        |id| cache_groups.iter().position(|group| group.takes(&graph.module(id).id, is_initial[id as usize]));
    graph.ids().map(first_taker).collect()
}

pub fn split(layout: &mut Layout, graph: &Graph, linked: &Linked, options: &Options, cache_groups: &[Option<usize>]) {
    let (mut starts, edges) = find_starts(layout, graph, linked, options);
    starts.iter_mut().for_each(|start| explore(start, layout, &edges));
    let entry_count = graph.entries.len();
    subtract_loaded(&mut starts, entry_count);

    let mut needed_by = vec![Vec::new(); layout.groups.len()];
    for (index, start) in starts.iter().enumerate() {
        start.missing.ones().for_each(|group| needed_by[group].push(index));
    }
    let mut members: FxIndexMap<ChunkKey, Vec<GroupId>> =
        (0..entry_count).map(|entry| (ChunkKey::Entry(entry), Vec::new())).collect();
    for (group, mut needers) in needed_by.into_iter().enumerate().filter(|(_, needers)| !needers.is_empty()) {
        let cache_group = cache_groups[layout.groups[group].root as usize];
        if cache_group.is_none() && (!layout.shares_between_entries || needers.len() == 1) {
            needers.extract_if(.., |start| *start < entry_count).for_each(|entry| members[entry].push(group));
        }
        let key = match (
            cache_group.and_then(|index| options.optimization.cache_groups[index].name.clone()),
            needers.as_slice(),
        ) {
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

    make_chunks(layout, graph, options, members, &edges);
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
        let initial_chunks = chunks_for(&starts[entry], &layout.chunks[entry].groups);
        initial_chunks.iter().for_each(|&chunk| layout.chunks[chunk].is_initial = true);
        let in_place = in_place_group(layout, graph, linked, options, entry).filter(|&group| asked_for[group] == 1);
        layout.entries.push(EntryLayout { in_place, initial_chunks, lazy_modules: lazy_modules(&starts, entry) });
    }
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

/// A name from a comment in the source must not lead out of the output folder.
fn safe_name(name: &str) -> String {
    let segments = name.split(['/', '\\']).filter(|segment| !segment.is_empty());
    let harmless = segments.map(|segment| if segment.trim_matches('.').is_empty() { "_" } else { segment });
    harmless.collect::<Vec<_>>().join("/").replace(|c: char| c.is_control() || "?:*<>|\"".contains(c), "_")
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
fn subtract_loaded(starts: &mut [Start], entry_count: usize) {
    let mut loaded: Vec<Option<FixedBitSet>> = starts.iter().map(|_| None).collect();
    loaded[..entry_count].fill(Some(FixedBitSet::new()));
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
                (None, Some(format!("{}-{topic}", options.optimization.cache_groups[*index].key)))
            }
            ChunkKey::Shared(None, _) => (None, Some(topic.to_owned())),
        };
        seeds.push(seed.or_else(|| name.clone()).unwrap_or_default());
        groups.sort_by_key(|&group| path_of(group));
        let groups = by_acquaintance(&groups, edges);
        chunks.push(Chunk { id: String::new(), name, groups, is_initial: matches!(key, ChunkKey::Entry(_)) });
    }
    let ids = ids::chunk_ids(&seeds.iter().map(String::as_str).collect::<Vec<_>>(), options.optimization.named_ids);
    chunks.iter_mut().zip(ids).for_each(|(chunk, id)| chunk.id = id);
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
