//! Runs one task for each module, and gathers what they find.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};

use rustc_hash::FxHashSet;
use tokio::sync::{Notify, OnceCell};

use super::cache::{Earlier, Ready, Slot, Slots};
use super::demand::{Consequences, Demand, THE_TARGET};
use super::locate::{Importer, Location, locate};
use super::source::{Failure, compile_module};
use super::{Context, Graph, assemble};
use crate::compile::{Request, RequestKind};
use crate::diagnostic::Diagnostics;
use crate::options::Entry;
use crate::{hooks, pool};

struct Loader {
    context: Arc<Context>,
    slots: Arc<Slots>,
    earlier: Option<Earlier>,
    entry_ids: FxHashSet<Arc<str>>,
    running: AtomicUsize,
    done: Notify,
    crashed: AtomicU32,
}

/// Also returns what a later load can start from.
pub async fn load(
    context: &Arc<Context>,
    entries: &[Entry],
    earlier: Option<Earlier>,
) -> Result<(Graph, Arc<Slots>), Diagnostics> {
    let mut located = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let origin = context.origin_of(entry.importer.as_deref())?;
        let importer = Importer { id: entry.importer.as_deref(), origin: &origin, treatment: None };
        for specifier in &entry.specifiers {
            let request = Request::new(specifier.as_str().into(), RequestKind::Import, 0);
            located.push((index, locate(context, &importer, &request).await));
        }
    }
    let loader = Arc::new(Loader {
        context: context.clone(),
        slots: Arc::default(),
        earlier,
        entry_ids: located.iter().filter_map(|(_, location)| Some(location.as_ref().ok()?.id.clone())).collect(),
        running: AtomicUsize::new(1),
        done: Notify::new(),
        crashed: AtomicU32::new(0),
    });
    let mut outcomes = vec![Vec::new(); entries.len()];
    for (index, location) in located {
        let outcome = location.map(|location| loader.slot_for(&location));
        outcome.iter().for_each(|&slot| loader.demand(slot, Demand::Everything));
        outcomes[index].push(outcome);
    }
    if loader.running.fetch_sub(1, Ordering::AcqRel) > 1 {
        loader.done.notified().await;
    }

    if context.hooks.is_closed() {
        return Err(hooks::aborted().into());
    }
    if loader.crashed.load(Ordering::Acquire) > 0 {
        return Err(pool::internal_error("a task stopped while loading modules").into());
    }
    let mut graph = assemble::assemble(&loader.slots, outcomes);
    graph.errors.extend(context.resolver.files.failures());
    let loaded = (graph, loader.slots.clone());
    pool::drop_later(loader);
    Ok(loaded)
}

/// Counts a task as running for as long as it lives, however it ends.
struct Task {
    loader: Arc<Loader>,
    has_finished: bool,
}

impl Drop for Task {
    fn drop(&mut self) {
        self.loader.crashed.fetch_add(u32::from(!self.has_finished), Ordering::AcqRel);
        if self.loader.running.fetch_sub(1, Ordering::AcqRel) == 1 {
            self.loader.done.notify_one();
        }
    }
}

enum Job {
    Compile(u32),
    /// Pass on to a module's requests what has been asked of it.
    Follow(u32, Consequences),
}

impl Loader {
    fn spawn(self: &Arc<Self>, job: Job) {
        self.running.fetch_add(1, Ordering::AcqRel);
        let task = Task { loader: self.clone(), has_finished: false };
        pool::spawn(async move {
            let mut task = task;
            match job {
                _ if task.loader.context.hooks.is_closed() => {}
                Job::Compile(slot) => task.loader.compile(slot).await,
                Job::Follow(slot, consequences) => task.loader.follow(slot, consequences).await,
            }
            task.has_finished = true;
        });
    }

    /// The first caller for a module starts its compilation.
    fn slot_for(self: &Arc<Self>, location: &Location) -> u32 {
        let key = location.key();
        if let Some(known) = self.slots.by_key.get(&key) {
            return *known;
        }
        *self.slots.by_key.entry(key).or_insert_with(|| {
            let (result, demands) = Default::default();
            let slot = self.slots.list.push(Slot { location: location.clone(), result, demands }) as u32;
            self.context.progress.total.fetch_add(1, Ordering::Relaxed);
            self.spawn(Job::Compile(slot));
            slot
        })
    }

    async fn make_ready(&self, location: &Location) -> Result<Ready, Box<Failure>> {
        let unchanged = self.earlier.as_ref().and_then(|earlier| Some((earlier, earlier.unchanged(location)?)));
        let (compiled, origin, earlier) = match unchanged {
            Some((earlier, (number, ready))) if earlier.keeps_locations() => {
                (ready.compiled.clone(), ready.origin.clone(), Some(number))
            }
            Some((_, (_, ready))) if let Ok(origin) = self.context.resolver.origin(&ready.compiled.path) => {
                (ready.compiled.clone(), origin, None)
            }
            _ => {
                let is_entry = self.entry_ids.contains(&location.id);
                let fresh =
                    self.earlier.as_ref().and_then(|earlier| pool::lock(&earlier.fresh).remove(&location.key()));
                let (compiled, origin) = match fresh {
                    Some(compilation) => compilation?,
                    None => compile_module(&self.context, location, is_entry).await?,
                };
                (Arc::new(compiled), origin, None)
            }
        };
        let outcomes = compiled.module.code.requests.iter().map(|_| OnceCell::new()).collect();
        Ok(Ready { compiled, origin, outcomes, earlier })
    }

    async fn compile(self: &Arc<Self>, number: u32) {
        let slot = self.slots.get(number);
        let result = self.make_ready(&slot.location).await;
        self.context.progress.done.fetch_add(1, Ordering::Relaxed);
        let mut consequences = Consequences::default();
        {
            let mut demands = pool::lock(&slot.demands);
            if let Ok(Ready { compiled, .. }) = slot.result.get_or_init(|| result) {
                for demand in std::mem::take(&mut demands.early) {
                    demands.asked.ask(&compiled.module.code, compiled.laziness, demand, &mut consequences);
                }
            }
        }
        self.follow(number, consequences).await;
    }

    fn demand(self: &Arc<Self>, number: u32, demand: Demand) {
        let slot = self.slots.get(number);
        let mut demands = pool::lock(&slot.demands);
        let mut consequences = Consequences::default();
        match slot.result.get() {
            None => demands.early.push(demand),
            Some(Ok(Ready { compiled, .. })) => {
                demands.asked.ask(&compiled.module.code, compiled.laziness, demand, &mut consequences)
            }
            Some(Err(_)) => {}
        }
        drop(demands);
        if !consequences.follow.is_empty() || !consequences.whole_namespaces.is_empty() {
            self.spawn(Job::Follow(number, consequences));
        }
    }

    async fn follow(self: &Arc<Self>, number: u32, consequences: Consequences) {
        let slot = self.slots.get(number);
        let Some(Ready { compiled, origin, outcomes, earlier }) = slot.ready() else { return };
        consequences.whole_namespaces.into_iter().for_each(|owner| self.demand(owner, Demand::Everything));
        let importer =
            Importer { id: Some(&compiled.module.id), origin, treatment: slot.location.treatment.as_deref() };
        for (index, demand) in consequences.follow {
            let request = &compiled.module.code.requests[index as usize];
            let find = || async {
                match earlier.and_then(|slot| self.earlier.as_ref()?.location(slot, index)) {
                    Some(known) => Ok(self.slot_for(known)),
                    None => Ok(self.slot_for(&locate(&self.context, &importer, request).await?)),
                }
            };
            let Ok(target) = *outcomes[index as usize].get_or_init(find).await else { continue };
            match demand {
                Demand::Method(name, THE_TARGET) => self.demand(target, Demand::Method(name, target)),
                demand => self.demand(target, demand),
            }
        }
    }
}
