//! Which modules `splitChunks.cacheGroups` takes out of their chunks.

use fixedbitset::FixedBitSet;
use serde_json::json;

use super::live_requests;
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, Module, ModuleId};
use crate::hooks::Hooks;
use crate::link::Linked;
use crate::options::{CacheGroup, Chunks, Options, OrFunction};
use crate::text::{FxIndexSet, paths};

/// Modules with the same bucket are kept together, and apart from the rest.
#[derive(PartialEq, Eq, Hash)]
pub struct Bucket {
    /// The index of the cache group.
    pub group: usize,
    pub name: Option<String>,
}

#[derive(Default)]
pub struct Buckets {
    pub list: FxIndexSet<Bucket>,
    pub by_module: Vec<Option<usize>>,
}

/// What each entry, and then each module that is loaded on demand, needs at once.
fn reaches(graph: &Graph, linked: &Linked, with_lazy: bool) -> Vec<FixedBitSet> {
    let lazy =
        graph.ids().flat_map(|id| live_requests(graph, linked, id)).filter(|(request, _)| with_lazy && request.is_lazy);
    let lazy: FxIndexSet<_> = lazy.map(|(_, target)| vec![target]).collect();
    let reach = |roots: &Vec<ModuleId>| {
        let (mut reached, mut pending) = (FixedBitSet::with_capacity(graph.modules.len()), roots.clone());
        while let Some(id) = pending.pop() {
            if !reached.put(id as usize) {
                pending.extend(linked.evaluated_before(id));
                pending.extend(
                    live_requests(graph, linked, id).filter(|(request, _)| !request.is_lazy).map(|(_, target)| target),
                );
            }
        }
        reached
    };
    graph.entries.iter().chain(&lazy).map(reach).collect()
}

pub async fn assign(
    graph: &Graph,
    linked: &Linked<'_>,
    options: &Options,
    hooks: &Hooks,
) -> Result<Buckets, Diagnostic> {
    let groups = &options.optimization.cache_groups;
    let mut buckets = Buckets { by_module: vec![None; graph.modules.len()], ..Buckets::default() };
    if groups.is_empty() {
        return Ok(buckets);
    }
    let reaches = reaches(graph, linked, groups.iter().any(|group| group.min_chunks > 1));
    let (of_entries, of_others) = reaches.split_at(graph.entries.len());
    for (index, group) in groups.iter().enumerate() {
        let mut takes_entry = Vec::new();
        for entry in &options.entries {
            takes_entry.push(takes_chunk(group, Some(&entry.name), hooks).await?);
        }
        let takes_others = takes_chunk(group, None, hooks).await?;
        let mut taken = Vec::new();
        for (id, module) in graph.modules.iter().enumerate().filter(|&(id, _)| buckets.by_module[id].is_none()) {
            let entries = of_entries.iter().zip(&takes_entry).filter(|(reach, _)| reach[id]).map(|(_, takes)| *takes);
            let is_initial = entries.clone().next().is_some();
            let others = if takes_others {
                of_others.iter().filter(|reach| reach[id]).count().max(usize::from(!is_initial))
            } else {
                0
            };
            let count = entries.filter(|takes| *takes).count() + others;
            let is_candidate = module.external.is_none() && (!group.is_for_css || module.is_stylesheet());
            if linked.live[id].runs && is_candidate && count >= group.min_chunks && passes(group, module, hooks).await?
            {
                taken.push(id);
            }
        }
        if taken.iter().map(|&id| graph.modules[id].size).sum::<usize>() < group.min_size {
            continue;
        }
        for id in taken {
            let name = match &group.name {
                Some(OrFunction::Function(name)) => {
                    let name = hooks.call(name.index, json!([describe(&graph.modules[id]), [], group.key])).await?;
                    name.as_str().map(super::safe_name)
                }
                Some(OrFunction::Value(name)) => Some(name.clone()),
                None => None,
            };
            buckets.by_module[id] = Some(buckets.list.insert_full(Bucket { group: index, name }).0);
        }
    }
    Ok(buckets)
}

/// Whether the size of a module's source has any say in how chunks are made.
pub fn depends_on_size(module: &Module, options: &Options) -> bool {
    let could_weigh_it =
        |group: &CacheGroup| group.test_function.is_some() || (group.min_size > 0 && matches(group, module));
    options.extras.max_chunks.is_some() || options.optimization.cache_groups.iter().any(could_weigh_it)
}

fn matches(group: &CacheGroup, module: &Module) -> bool {
    group.tests.is_empty() || group.tests.iter().any(|test| test.matches(paths::split_query(&module.id).0))
}

/// Without a name, it is about the chunks that are loaded on demand.
async fn takes_chunk(group: &CacheGroup, entry: Option<&str>, hooks: &Hooks) -> Result<bool, Diagnostic> {
    Ok(match &group.chunks {
        Chunks::All => true,
        Chunks::Initial => entry.is_some(),
        Chunks::Async => entry.is_none(),
        Chunks::Named(pattern) => entry.is_some_and(|name| pattern.matches(name)),
        Chunks::Ask(index) => {
            hooks.test(*index, json!([{ "$chunk": { "name": entry }, "isInitial": entry.is_some() }])).await?
        }
    })
}

async fn passes(group: &CacheGroup, module: &Module, hooks: &Hooks) -> Result<bool, Diagnostic> {
    match group.test_function {
        Some(index) => hooks.test(index, json!([describe(module)])).await,
        None => Ok(matches(group, module)),
    }
}

/// `lib/callbacks.js` makes this look like one of webpack's modules.
fn describe(module: &Module) -> serde_json::Value {
    json!({ "$module": module.id, "size": module.size, "isStylesheet": module.is_stylesheet() })
}
