//! Names the variables of nested scopes. Top-level ones are holes, and are named with their chunk.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::compile::module::{Declaration, ModuleFlags, RequestKind};
use crate::compile::scopes::{TOP_LEVEL, Variable};
use crate::compile::unit::Unit;
use crate::text::{Name, js};

pub fn must_keep(variable: &Variable, keep_names: bool) -> bool {
    variable.is_pinned
        || variable.name == "arguments"
        || (variable.names_its_value && (keep_names || variable.is_name_read))
}

pub fn name_inner_variables(unit: &mut Unit) {
    let keeps_names = unit.keeps_names();
    let Unit { scopes, module, options, .. } = unit;
    // So far these are the globals that were put in after binding, which an inner variable could hide.
    let mut inserted: FxHashSet<_> = module.reserved.iter().cloned().collect();
    // So is the `require` that a request for an external may become.
    inserted
        .extend(module.requests.iter().any(|request| request.kind != RequestKind::Import).then(|| "require".into()));
    let globals = scopes.globals.iter().map(|&id| &scopes.variables[id as usize]);
    module.reserved.extend(
        globals.filter(|variable| variable.declaration == Declaration::Global).map(|variable| variable.name.clone()),
    );

    let has_dynamic_scope = module.flags.contains(ModuleFlags::DYNAMIC_SCOPE);
    let shortens = options.minify && !has_dynamic_scope;
    for variable in scopes.variables.iter_mut().filter(|variable| variable.scope != TOP_LEVEL) {
        variable.is_pinned = has_dynamic_scope || must_keep(variable, keeps_names);
        if !variable.is_pinned
            && !shortens
            && (js::is_reserved_in_modules(&variable.name) || inserted.contains(&variable.name))
        {
            variable.name = format!("{}$$", variable.name).into();
        }
        if !options.minify {
            module.inner_names.insert(variable.name.clone());
        }
        if if options.minify { variable.is_pinned } else { looks_generated(&variable.name) } {
            module.reserved.push(variable.name.clone());
        }
    }
    if shortens {
        unit.module.short_names_used = shorten(unit);
    }
}

/// Names that the bundler makes up start with `__` or end in a number such as `$1`.
fn looks_generated(name: &str) -> bool {
    name.starts_with("__") || (name.ends_with(|c: char| c.is_ascii_digit()) && name.contains('$'))
}

/// Gives each variable the first name that is free in its scope: not taken there, and not that of an
/// outer variable which the scope uses. Every function thus starts `e, t, n`, which gzip rewards.
fn shorten(unit: &mut Unit) -> u32 {
    static COMMON_NAMES: LazyLock<Vec<Name>> = LazyLock::new(|| (0..512).map(short_name).collect());
    let name_at = |index: usize| COMMON_NAMES.get(index).cloned().unwrap_or_else(|| short_name(index));

    let pinned = unit.scopes.variables.iter().filter(|variable| variable.is_pinned).map(|variable| &variable.name);
    let forbidden: FxHashSet<Name> =
        unit.module.reserved.iter().chain(pinned).filter(|name| name.len() <= 4).cloned().collect();
    let variables = &mut unit.scopes.variables;
    let mut order: Vec<_> =
        (0..variables.len()).filter(|&id| variables[id].scope != TOP_LEVEL && !variables[id].is_pinned).collect();
    order.sort_by_key(|&id| variables[id].scope);
    let scope_sizes: Vec<_> =
        order.chunk_by(|&a, &b| variables[a].scope == variables[b].scope).map(<[_]>::len).collect();

    // A slot is a usable name, with the last scope in which it was found taken.
    let mut slots: Vec<(Name, u32)> = Vec::new();
    let mut slot_of = vec![usize::MAX; variables.len()];
    let mut names_tried = 0;
    let mut rest = order.as_mut_slice();
    for size in scope_sizes {
        let members = rest.split_off_mut(..size).unwrap_or_default();
        let scope = variables[members[0]].scope;
        for &outer in &unit.scopes.scopes[scope as usize].captures {
            slots.get_mut(slot_of[outer as usize]).into_iter().for_each(|slot| slot.1 = scope);
        }
        // There are only 54 one-letter names to go round.
        if size > 54 {
            members.sort_by_key(|&id| std::cmp::Reverse(variables[id].uses));
        }
        let mut next = 0;
        for &mut id in members {
            while slots.get(next).is_some_and(|slot| slot.1 == scope) {
                next += 1;
            }
            while next == slots.len() {
                let name = name_at(names_tried);
                names_tried += 1;
                if !forbidden.contains(&name) && !js::is_reserved(&name) {
                    slots.push((name, TOP_LEVEL));
                }
            }
            (variables[id].name, slot_of[id]) = (slots[next].0.clone(), next);
            next += 1;
        }
    }
    names_tried as u32
}

fn short_name(index: usize) -> Name {
    let mut name = String::new();
    js::write_short_name(&mut name, index);
    name.into()
}
