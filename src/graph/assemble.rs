//! Turns what the loading tasks found, in whatever order, into a graph.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::{Outcome, Ready, Slots};
use super::{Graph, Module, ModuleId};
use crate::compile::{RequestKind, Role};
use crate::diagnostic::Code;
use crate::text;

const UNSEEN: ModuleId = ModuleId::MAX;

#[derive(Default)]
struct Numbering {
    id_of_slot: Vec<ModuleId>,
    /// By id: the slot, and the module that first asked for it.
    queue: Vec<(u32, Option<ModuleId>)>,
}

impl Numbering {
    fn id_for(&mut self, slot: u32, importer: Option<ModuleId>) -> ModuleId {
        let id = &mut self.id_of_slot[slot as usize];
        if *id == UNSEEN {
            *id = self.queue.len() as ModuleId;
            self.queue.push((slot, importer));
        }
        *id
    }

    fn import_chain(&self, modules: &[Module], last: &Module) -> Option<String> {
        let importers = std::iter::successors(self.queue[modules.len()].1, |&id| self.queue[id as usize].1);
        let mut names: Vec<_> = importers.map(|id| &*modules[id as usize].name).collect();
        names.reverse();
        names.push(&last.name);
        (names.len() > 1).then(|| format!("Import chain: {}", text::chain(names)))
    }
}

pub fn assemble(slots: &Slots, entry_outcomes: Vec<Vec<Outcome>>) -> Graph {
    // Stands for whatever could not be resolved, so that importing from it is not a second error.
    let unknown = slots.list.count() as u32;
    let mut numbering = Numbering { id_of_slot: vec![UNSEEN; unknown as usize + 1], queue: Vec::new() };
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    let mut entries = Vec::new();
    for outcomes in entry_outcomes {
        let mut entry = Vec::new();
        for outcome in outcomes {
            match outcome {
                Ok(slot) => entry.push(numbering.id_for(slot, None)),
                Err(error) if error.code() == Code::UnresolvedImport => {
                    errors.push(error.with_code(Code::UnresolvedEntry))
                }
                Err(error) => errors.push(error),
            }
        }
        entries.push(entry);
    }

    let mut modules = Vec::with_capacity(slots.list.count() + 1);
    let mut plans_seen = FxHashSet::default();
    let mut variants: FxHashMap<&str, u32> = FxHashMap::default();
    while let Some(&(number, _)) = numbering.queue.get(modules.len()) {
        let slot = slots.list.get(number as usize);
        let Some(Ok(Ready { compiled, outcomes, .. })) = slot.and_then(|slot| slot.result.get()) else {
            let failure = slot.and_then(|slot| slot.result.get()?.as_ref().err());
            errors.extend(failure.iter().flat_map(|failure| failure.errors.iter().cloned()));
            modules.push(Module { has_failed: true, ..Module::default() });
            continue;
        };
        let treatment = slot.and_then(|slot| slot.location.treatment.as_deref());
        let plan = treatment.map(|treatment| &treatment.plan).filter(|plan| plans_seen.insert(&raw const **plan));
        warnings.extend(plan.iter().flat_map(|plan| plan.warnings.iter().cloned()));
        let mut module = Module { targets: vec![None; outcomes.len()], ..compiled.module.clone() };
        if treatment.is_some_and(|treatment| !treatment.identity.is_empty()) {
            module.variant = *variants.entry(&compiled.module.id).and_modify(|count| *count += 1).or_insert(1);
        }
        warnings.extend(module.notes.iter().flat_map(|notes| notes.warnings.iter().cloned()));
        let (mut own_errors, mut own_warnings) = (Vec::new(), module.code.warnings.clone());
        for (index, outcome) in
            outcomes.iter().enumerate().filter_map(|(index, cell)| Some((index, cell.get()?.clone())))
        {
            let request = &module.code.requests[index];
            match outcome {
                Ok(slot) => {
                    let target = numbering.id_for(slot, Some(modules.len() as ModuleId));
                    module.targets[index] = Some(target);
                    match request.kind {
                        RequestKind::Import => module.imports.push(target),
                        RequestKind::Require if !request.is_lazy => module.requires.push(target),
                        _ => {}
                    }
                }
                Err(error)
                    if request.is_optional && request.role == Role::Url && error.code() == Code::UnresolvedImport => {}
                Err(error)
                    if request.is_optional && matches!(error.code(), Code::UnresolvedImport | Code::NodeBuiltin) =>
                {
                    own_warnings.push(
                        error
                            .with_code(Code::UnresolvedOptional)
                            .hint("It is inside try, so it will throw at run time.")
                            .at(request.at),
                    );
                }
                Err(error) => {
                    own_errors.push(error.maybe_hint(numbering.import_chain(&modules, &module)).at(request.at));
                    module.targets[index] = Some(numbering.id_for(unknown, None));
                }
            }
        }
        errors.extend(module.locate(own_errors));
        warnings.extend(module.locate(own_warnings));
        modules.push(module);
    }
    Graph { modules: Arc::new(modules), entries, errors, warnings }
}
