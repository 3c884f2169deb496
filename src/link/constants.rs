//! Does away with the variable of a constant that is short, or that is read only once.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::bindings::{Binding, Bindings, Target};
use super::live::Live;
use crate::compile::{CompiledModule, HoleFlags, SymbolId, Value};
use crate::graph::{Graph, ModuleId};
use crate::text::Name;

/// Text up to this long is worth repeating.
pub const SHORT: usize = 4;

type Constant = (ModuleId, SymbolId);

#[derive(Default)]
struct Reads {
    count: u32,
    is_read_at_home: bool,
    /// By an `export` statement of the output, which needs a variable.
    is_exported: bool,
}

pub fn inline(graph: &Graph, bindings: &mut Bindings, live: &mut [Live]) {
    let found: Vec<_> =
        graph.ids().into_par_iter().flat_map_iter(|id| reads_in(graph, bindings, id, &live[id as usize])).collect();
    let mut totals: FxHashMap<Constant, Reads> = FxHashMap::default();
    for (constant, reads) in found {
        let total = totals.entry(constant).or_default();
        total.count += reads.count;
        total.is_read_at_home |= reads.is_read_at_home;
        total.is_exported |= reads.is_exported;
    }
    let mut inlined = FxHashMap::default();
    let mut first_calls = FxHashMap::default();
    for ((module, symbol), reads) in totals {
        let code = &graph.module(module).code;
        let (Some(text), Some(part)) = (text_of(graph, (module, symbol)), code.parts_declaring(symbol).next()) else {
            continue;
        };
        // A read that comes before the declaration must not see the value.
        let is_set_in_time = !bindings.exports.is_cyclic(module)
            && (!reads.is_read_at_home
                || (part as usize) < *first_calls.entry(module).or_insert_with(|| first_part_to_run_code(code)));
        if is_set_in_time && !reads.is_exported && (reads.count == 1 || text.len() <= SHORT) {
            live[module as usize].parts[part as usize] = false;
            inlined.insert((module, symbol), text.clone());
        }
    }
    let exports = live.par_iter_mut().flat_map_iter(|live| live.exports.values_mut());
    bindings.all_mut().chain(exports).for_each(|binding| {
        if let Target::Local(module, symbol) = binding.target
            && let Some(text) = inlined.get(&(module, symbol))
        {
            binding.target = Target::Constant(module, text.clone());
        }
    });
}

fn text_of(graph: &Graph, (module, symbol): Constant) -> Option<&Name> {
    if let Value::Primitive(text) = &graph.module(module).code.symbol(symbol).value { text.as_ref() } else { None }
}

fn reads_in(graph: &Graph, bindings: &Bindings, id: ModuleId, live: &Live) -> Vec<(Constant, Reads)> {
    let constant_of = |binding: &Binding| match binding.target {
        Target::Local(module, symbol) => text_of(graph, (module, symbol)).map(|_| (module, symbol)),
        _ => None,
    };
    let used = (0..).zip(&live.symbols).filter(|(_, is_used)| **is_used);
    let mut by_symbol: FxHashMap<SymbolId, (Constant, Reads)> = used
        .filter_map(|(symbol, _)| Some((symbol, (constant_of(bindings.of(id, symbol))?, Reads::default()))))
        .collect();
    let code = &graph.module(id).code;
    let parts = code.parts.iter().zip(&live.parts).filter(|(_, is_live)| **is_live).take(if by_symbol.is_empty() {
        0
    } else {
        usize::MAX
    });
    for hole in
        parts.flat_map(|(part, _)| code.holes_of(part)).filter(|hole| !hole.flags.contains(HoleFlags::DECLARATION))
    {
        if let Some(((owner, _), reads)) = by_symbol.get_mut(&hole.symbol) {
            reads.count += 1;
            reads.is_read_at_home |= *owner == id;
        }
    }
    let exported = live
        .exports
        .values()
        .filter_map(constant_of)
        .map(|constant| (constant, Reads { count: 1, is_exported: !live.has_namespace, is_read_at_home: false }));
    by_symbol.into_values().chain(exported).collect()
}

/// Before this part, the module has only declared things, and has read none of its own constants too early.
fn first_part_to_run_code(code: &CompiledModule) -> usize {
    let runs_code = |(index, part): (u32, &crate::compile::Part)| {
        let mut eager = code
            .holes_of(part)
            .iter()
            .filter(|hole| !hole.flags.intersects(HoleFlags::DECLARATION | HoleFlags::DEFERRED));
        part.has_effects
            || eager.any(|hole| {
                hole.flags.intersects(HoleFlags::CALLEE | HoleFlags::CONSTRUCTED)
                    || (matches!(code.symbol(hole.symbol).value, Value::Primitive(_))
                        && code.parts_declaring(hole.symbol).any(|declared| declared >= index))
            })
    };
    let first_conditional = code.conditions.first().map_or(usize::MAX, |&(part, _)| part as usize);
    (0..).zip(&code.parts).position(runs_code).unwrap_or(usize::MAX).min(first_conditional)
}
