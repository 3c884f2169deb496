//! Whether an edit has left a module the same to every other module, so that nothing has to be linked again.
//! This holds only where nothing is shaken or inlined: then all of a module's code is kept, whatever it is.

use rustc_hash::FxHashSet;

use super::source::Compiled;
use super::{Module, Notes};
use crate::compile::{CompiledModule, HoleFlags, Request, Symbol, SymbolId, Value};
use crate::text::FxIndexSet;

pub fn is_same(old: &Compiled, new: &Compiled) -> bool {
    fn facts(module: &Module) -> impl PartialEq {
        (
            module.path_length,
            module.has_side_effects,
            module.notes.as_deref().map(outline_of_notes),
            outline(&module.code),
        )
    }
    let has_warnings = |module: &Module| {
        !module.code.warnings.is_empty()
            || module.notes.as_ref().is_some_and(|notes| !notes.warnings.is_empty())
            // Such a request may have failed, and been warned about.
            || module.code.requests.iter().any(|request| request.is_optional && !module.is_stylesheet())
    };
    !has_warnings(&old.module)
        && !has_warnings(&new.module)
        && old.path == new.path
        && facts(&old.module) == facts(&new.module)
}

fn outline_of_notes(notes: &Notes) -> impl PartialEq {
    (notes.extracted.as_ref().map(|sheet| sheet.is_empty()), notes.watched())
}

fn outline(code: &CompiledModule) -> impl PartialEq {
    fn symbol(Symbol { name, kind, flags, value, .. }: &Symbol) -> impl PartialEq {
        (name, kind, flags.bits(), if let Value::Alias(other) = value { Some(other) } else { None })
    }
    let symbols: Vec<_> = code.symbols.iter().map(symbol).collect();
    let requests: Vec<_> = code.requests.iter().map(|request| Request { at: 0, ..request.clone() }).collect();
    let commonjs = code
        .commonjs
        .as_ref()
        .map(|own| (own.module, own.exports, &own.names, &own.reexports, own.forwards, own.is_marked_es));
    let declared: FxHashSet<_> = code.declarations.iter().map(|(symbol, _)| symbol).collect();
    let exports: Vec<_> = code.exports.iter().collect();
    (symbols, requests, exports, &code.stars, commonjs, declared, uses(code), code.flags.bits(), code.parts.is_empty())
}

/// Each way in which a symbol is used, in the order of first use, which is the order that names are given out in.
fn uses(code: &CompiledModule) -> Vec<(SymbolId, u16)> {
    let telling = HoleFlags::WRITE | HoleFlags::METHOD;
    let uses: FxIndexSet<_> = code.holes.iter().map(|hole| (hole.symbol, (hole.flags & telling).bits())).collect();
    uses.into_iter().collect()
}
