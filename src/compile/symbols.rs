//! Decides what kind of module this is, and makes symbols of its top-level names, imports and exports.

use swc_core::common::Span;

use super::ast::{offset, span_at};
use super::clauses::{Binding, Clauses, DEFAULT_VARIABLE, Dependency, DependencyKind};
use super::module::*;
use super::on_demand;
use super::scopes::{TOP_LEVEL, Variable};
use super::unit::Unit;
use crate::diagnostic::{Code, Diagnostic};
use crate::text::{Name, js};

pub fn declare_top_level(unit: &mut Unit, clauses: &Clauses) {
    let has_dynamic_scope = unit.module.flags.contains(ModuleFlags::DYNAMIC_SCOPE);
    for id in 0..unit.scopes.variables.len() {
        let variable = &unit.scopes.variables[id];
        if variable.scope != TOP_LEVEL || matches!(variable.declaration, Declaration::Global | Declaration::Import) {
            continue;
        }
        let mut flags = flags_of(variable, unit.keeps_names(), has_dynamic_scope);
        let mut name = variable.name.clone();
        if name == DEFAULT_VARIABLE {
            name = format!("{}_default", js::to_identifier(unit.file.stem)).into();
            flags = (flags - SymbolFlags::PINNED) | SymbolFlags::DEFAULT;
        }
        let symbol = unit.add_symbol(name, SymbolKind::Local(variable.declaration), variable.at);
        unit.module.symbols[symbol as usize].flags = flags;
        unit.scopes.variables[id].symbol = Some(symbol);
        if has_dynamic_scope || flags.contains(SymbolFlags::PINNED) {
            unit.module.flags |= ModuleFlags::PINNED_NAMES;
        }
    }
    if has_dynamic_scope {
        unit.module.flags |= ModuleFlags::PINNED_NAMES;
    }

    let is_commonjs = unit.options.module_language && is_commonjs(unit, clauses);
    if is_commonjs {
        let [module, exports] =
            ["module", "exports"].map(|name| declare_parameter(unit, name.into(), has_dynamic_scope));
        let (members, names, reexports) = Default::default();
        let commonjs = CommonJs {
            module,
            exports,
            members,
            names,
            reexports,
            forwards: None,
            replaced_by: None,
            is_marked_es: None,
        };
        unit.module.commonjs = Some(Box::new(commonjs));
    } else {
        unit.module.flags |= ModuleFlags::STRICT;
    }
    check_top_level_await(unit, is_commonjs);
}

fn flags_of(variable: &Variable, keep_names: bool, has_dynamic_scope: bool) -> SymbolFlags {
    let mut flags = SymbolFlags::empty();
    flags.set(SymbolFlags::REASSIGNED, variable.writes > 0 || variable.is_redeclared || has_dynamic_scope);
    flags.set(SymbolFlags::PINNED, variable.is_pinned || has_dynamic_scope);
    flags.set(SymbolFlags::NO_SIDE_EFFECTS, variable.has_no_side_effects && variable.writes == 0);
    flags.set(SymbolFlags::NAMES_ITS_VALUE, variable.names_its_value);
    flags.set(SymbolFlags::KEEP_NAME, keep_names || variable.is_name_read);
    flags
}

fn is_commonjs(unit: &Unit, clauses: &Clauses) -> bool {
    let is_used = |name: &str| {
        let variable = unit.scopes.find(&name.into()).map(|id| &unit.scopes.variables[id as usize]);
        variable.is_some_and(|variable| variable.declaration == Declaration::Global && variable.uses > variable.probes)
    };
    let uses_commonjs = is_used("module") || is_used("exports");
    // Code that asks `typeof module` first works without it.
    let needs_commonjs = uses_commonjs && !unit.scopes.seen.commonjs_test;
    match (unit.file.is_node_module, clauses.has_exports()) {
        (true, true) => false,
        (true, false) | (false, true) => needs_commonjs,
        (false, false) => uses_commonjs || (!clauses.has_module_syntax && unit.scopes.seen.awaits.is_empty()),
    }
}

/// Makes `module` or `exports` a parameter of the factory. A `var` of that name is the same variable.
fn declare_parameter(unit: &mut Unit, name: Name, is_pinned: bool) -> SymbolId {
    let id = unit.scopes.find(&name).unwrap_or_else(|| unit.scopes.add_global(name.clone()));
    let variable = &unit.scopes.variables[id as usize];
    let kind = SymbolKind::Local(Declaration::Parameter);
    match (variable.declaration, variable.symbol) {
        (Declaration::Var, Some(symbol)) => {
            // Counted as a write, since its initialiser may replace the object.
            unit.scopes.variables[id as usize].writes += 1;
            unit.module.symbols[symbol as usize].flags |= SymbolFlags::REASSIGNED;
            symbol
        }
        (Declaration::Global, _) => {
            let symbol = unit.add_symbol(name, kind, 0);
            unit.module.symbols[symbol as usize].flags.set(SymbolFlags::PINNED, is_pinned);
            let variable = &mut unit.scopes.variables[id as usize];
            (variable.declaration, variable.symbol) = (Declaration::Parameter, Some(symbol));
            symbol
        }
        _ => unit.add_symbol(format!("__{name}").into(), kind, 0),
    }
}

fn check_top_level_await(unit: &mut Unit, is_commonjs: bool) {
    let Some(&at) = unit.scopes.seen.awaits.first() else { return };
    unit.module.flags |= ModuleFlags::TOP_LEVEL_AWAIT;
    let (message, hint) = match () {
        _ if is_commonjs => {
            ("Top-level await needs an ES module, and this one is CommonJS", "Use export instead of module.exports.")
        }
        _ if !unit.options.syntax.has_generators() => (
            "Top-level await cannot be lowered to the configured target",
            "Raise target to es2015, or await inside a function.",
        ),
        _ => return,
    };
    unit.error(span_at(at), Diagnostic::new(Code::UnsupportedSyntax, message).hint(hint));
}

pub fn declare_clauses(unit: &mut Unit, clauses: Clauses) {
    let mut exported = rustc_hash::FxHashSet::default();
    for export in &clauses.exports {
        exported.extend(unit.scopes.find(&export.local));
    }
    for mut dependency in clauses.dependencies {
        if dependency.kind == DependencyKind::Import {
            dependency.names.retain(|binding| {
                let id = unit.scopes.find(&binding.local).unwrap_or_default();
                let variable = &unit.scopes.variables[id as usize];
                let is_value = variable.uses > 0 || exported.contains(&id) || !unit.file.drops_unused_imports();
                variable.declaration == Declaration::Import && is_value
            });
            if dependency.names.is_empty() && unit.file.drops_unused_imports() {
                continue;
            }
        }
        match unit.options.import_on_demand.get(dependency.specifier.as_str()).filter(|_| !dependency.names.is_empty())
        {
            Some(rule) => {
                on_demand::expand(rule, dependency).into_iter().for_each(|part| declare_dependency(unit, part))
            }
            None => declare_dependency(unit, dependency),
        }
    }
    for export in clauses.exports {
        let variable = unit.scopes.find(&export.local).map(|id| &mut unit.scopes.variables[id as usize]);
        match variable.and_then(|variable| Some((variable.symbol?, variable))) {
            Some((symbol, variable)) => {
                variable.uses += 1;
                add_export(unit, export.name, symbol, export.span);
            }
            // A type.
            None if unit.file.language.is_typescript() => {}
            None => unit.syntax_error(export.span, format!("\"{}\" is exported but not declared", export.local)),
        }
    }
}

fn declare_dependency(unit: &mut Unit, dependency: Dependency) {
    let request = Request::new(dependency.specifier, RequestKind::Import, offset(dependency.span));
    let request = unit.add_request(Request { attributes: dependency.attributes, ..request });
    if dependency.kind == DependencyKind::Star {
        unit.module.stars.push(request);
    }
    for Binding { imported, local, span } in dependency.names {
        let kind = imported.map_or(SymbolKind::Namespace { request }, |name| SymbolKind::Import { request, name });
        let symbol = unit.add_symbol(local.clone(), kind, offset(span));
        let mut is_read = false;
        if dependency.kind == DependencyKind::Reexport {
            add_export(unit, local, symbol, span);
        } else if let Some(id) = unit.scopes.find(&local) {
            let variable = &mut unit.scopes.variables[id as usize];
            variable.symbol = Some(symbol);
            let is_visible_to_eval = unit.module.flags.contains(ModuleFlags::DYNAMIC_SCOPE);
            unit.module.symbols[symbol as usize].flags.set(SymbolFlags::PINNED, is_visible_to_eval);
            is_read = variable.uses > 0 || is_visible_to_eval;
        }
        unit.module.symbols[symbol as usize].flags.set(SymbolFlags::UNREAD, !is_read);
    }
}

fn add_export(unit: &mut Unit, name: Name, symbol: SymbolId, span: Span) {
    if unit.module.exports.insert(name.clone(), symbol).is_some() && !unit.file.language.is_typescript() {
        unit.syntax_error(span, format!("\"{name}\" is exported twice"));
    }
}
