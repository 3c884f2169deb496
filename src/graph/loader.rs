//! Runs one task for each module, and gathers what they find.

use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use tokio::sync::{Notify, OnceCell};

use super::demand::{Asked, Consequences, Demand, THE_TARGET};
use super::locate::{Importer, Location, locate};
use super::source::{Compiled, compile_module};
use super::{Context, Graph, assemble};
use crate::compile::{Request, RequestKind};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::{hooks, pool};

/// Where a request led: the number of a slot, or why nowhere.
pub type Outcome = Result<u32, Diagnostic>;

/// One module, from when it is first asked for. Slots are numbered in no particular order.
#[derive(Default)]
pub struct Slot {
    pub result: OnceLock<Result<Box<Ready>, Diagnostics>>,
    demands: Mutex<Demands>,
}

pub struct Ready {
    pub compiled: Compiled,
    /// One for each request, empty while nothing needs it.
    pub outcomes: Vec<OnceCell<Outcome>>,
}

#[derive(Default)]
struct Demands {
    /// Those that came before the module was compiled.
    early: Vec<Demand>,
    asked: Asked,
}

struct Loader {
    context: Arc<Context>,
    by_id: DashMap<Arc<str>, u32, FxBuildHasher>,
    slots: boxcar::Vec<Slot>,
    running: AtomicUsize,
    done: Notify,
    crashed: AtomicU32,
}

pub async fn load(context: &Arc<Context>) -> Result<Graph, Diagnostics> {
    let loader = Arc::new(Loader {
        context: context.clone(),
        by_id: DashMap::default(),
        slots: boxcar::Vec::new(),
        running: AtomicUsize::new(1),
        done: Notify::new(),
        crashed: AtomicU32::new(0),
    });
    let origin = context.resolver.origin(&context.options.context.join("entry"))?;
    let importer = Importer { id: None, origin: &origin };
    let mut entries = Vec::new();
    for entry in &context.options.entries {
        let mut outcomes = Vec::new();
        for specifier in &entry.specifiers {
            let location =
                locate(context, &importer, &Request::new(specifier.as_str().into(), RequestKind::Import, 0)).await;
            let outcome = location.map(|location| loader.slot_for(location));
            outcome.iter().for_each(|&slot| loader.demand(slot, Demand::Everything));
            outcomes.push(outcome);
        }
        entries.push(outcomes);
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
    let mut shared = loader;
    // The last task has reported, and is about to let go.
    let mut loader = loop {
        match Arc::try_unwrap(shared) {
            Ok(loader) => break loader,
            Err(still_shared) => shared = still_shared,
        }
        std::thread::yield_now();
    };
    let graph = assemble::assemble(&mut loader.slots, entries);
    // Another thread has the time for this, while linking starts.
    pool::spawn(async move { drop(loader) });
    Ok(graph)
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
    Compile(u32, Location),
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
                Job::Compile(slot, location) => task.loader.compile(slot, location).await,
                Job::Follow(slot, consequences) => task.loader.follow(slot, consequences).await,
            }
            task.has_finished = true;
        });
    }

    /// The first caller for an id starts its compilation.
    fn slot_for(self: &Arc<Self>, location: Location) -> u32 {
        if let Some(known) = self.by_id.get(&location.id) {
            return *known;
        }
        *self.by_id.entry(location.id.clone()).or_insert_with(|| {
            let slot = self.slots.push(Slot::default()) as u32;
            self.spawn(Job::Compile(slot, location));
            slot
        })
    }

    async fn compile(self: &Arc<Self>, number: u32, location: Location) {
        let result = compile_module(&self.context, location).await.map(|compiled| {
            let outcomes = compiled.module.targets.iter().map(|_| OnceCell::new()).collect();
            Box::new(Ready { compiled, outcomes })
        });
        let slot = &self.slots[number as usize];
        let mut consequences = Consequences::default();
        {
            let mut demands = slot.demands();
            if let Ok(Ready { compiled, .. }) = slot.result.get_or_init(|| result).as_deref() {
                for demand in std::mem::take(&mut demands.early) {
                    demands.asked.ask(&compiled.module.code, compiled.laziness, demand, &mut consequences);
                }
            }
        }
        self.follow(number, consequences).await;
    }

    fn demand(self: &Arc<Self>, number: u32, demand: Demand) {
        let slot = &self.slots[number as usize];
        let mut demands = slot.demands();
        let mut consequences = Consequences::default();
        match slot.result.get().map(Result::as_deref) {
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
        let Some(Ok(Ready { compiled, outcomes })) = self.slots[number as usize].result.get().map(Result::as_deref)
        else {
            return;
        };
        consequences.whole_namespaces.into_iter().for_each(|owner| self.demand(owner, Demand::Everything));
        let importer = Importer { id: Some(&compiled.module.id), origin: &compiled.origin };
        for (index, demand) in consequences.follow {
            let request = &compiled.module.code.requests[index as usize];
            let find = || async { Ok(self.slot_for(locate(&self.context, &importer, request).await?)) };
            let Ok(target) = *outcomes[index as usize].get_or_init(find).await else { continue };
            match demand {
                Demand::Method(name, THE_TARGET) => self.demand(target, Demand::Method(name, target)),
                demand => self.demand(target, demand),
            }
        }
    }
}

impl Slot {
    fn demands(&self) -> MutexGuard<'_, Demands> {
        self.demands.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
