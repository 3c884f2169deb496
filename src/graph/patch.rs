//! The quickest kind of rebuild: the edited modules are compiled again, and put in place of the old ones.

use std::sync::Arc;

use super::cache::{Earlier, Ready};
use super::source::compile_module;
use super::{Context, Graph, Module, ModuleId, outline};
use crate::pool;

/// They are compiled one after another, so with more than this a whole load is quicker.
const MAX_EDITED: usize = 8;

/// Returns the modules that were replaced, each as it was before. If that cannot be done, nothing is replaced, and
/// what has been compiled is left in `earlier` for the load that has to follow.
pub async fn patch(
    context: &Context,
    earlier: &mut Earlier,
    graph: &mut Arc<Graph>,
) -> Option<Vec<(ModuleId, Module)>> {
    let changes = earlier.changes.as_ref().filter(|changes| changes.moved.is_empty())?;
    let slots = earlier.slots.list.iter().map(|(number, slot)| Some((number, slot, slot.ready()?)));
    let mut edited = slots.collect::<Option<Vec<_>>>()?;
    edited.retain(|(_, slot, ready)| changes.spoil(slot, ready.compiled.module.notes.as_deref()));
    if edited.len() > MAX_EDITED {
        return None;
    }

    let (mut places, mut is_same) = (Vec::new(), true);
    for (number, slot, ready) in edited {
        let id = graph.modules.iter().position(|module| Arc::ptr_eq(&module.code, &ready.compiled.module.code))?;
        let is_entry = graph.entries.iter().flatten().any(|&entry| entry as usize == id);
        let result = compile_module(context, &slot.location, is_entry).await;
        is_same &= result.as_ref().is_ok_and(|(compiled, _)| outline::is_same(&ready.compiled, compiled));
        pool::lock(&earlier.fresh).insert(slot.location.key(), result);
        places.push((number, id));
    }

    let slots = Arc::get_mut(&mut earlier.slots).filter(|_| is_same)?;
    let modules = Arc::make_mut(&mut Arc::make_mut(graph).modules);
    let mut replaced = Vec::new();
    for (number, id) in places {
        let slot = slots.list.get_mut(number)?;
        let (new, _) = pool::lock(&earlier.fresh).remove(&slot.location.key())?.ok()?;
        let Module { variant, targets, imports, requires, .. } = modules[id].clone();
        replaced.push((
            id as ModuleId,
            std::mem::replace(&mut modules[id], Module { variant, targets, imports, requires, ..new.module.clone() }),
        ));
        if let Some(Ok(Ready { compiled, .. })) = slot.result.get_mut() {
            *compiled = Arc::new(new);
        }
    }
    earlier.changes = None;
    Some(replaced)
}
