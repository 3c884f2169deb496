//! Ties every identifier to its variable, in one walk that also erases types and parentheses.

mod block_functions;
mod declare;
mod notable;
mod walk;

use swc_core::ecma::ast::Stmt;
use swc_core::ecma::visit::VisitMutWith;

use super::annotations::Annotations;
use super::clauses::{Clauses, DependencyKind};
use super::module::{Declaration, ModuleFlags};
use super::unit::Unit;
use crate::text::Name;

pub fn bind(unit: &mut Unit, body: &mut [Stmt], clauses: &Clauses, mut annotations: Annotations) {
    for (keyword, declaration) in &clauses.exported_declarations {
        if annotations.no_side_effects.contains(keyword) {
            annotations.no_side_effects.insert(*declaration);
        }
    }
    if clauses.has_module_syntax || unit.file.is_node_module {
        unit.module.flags |= ModuleFlags::STRICT;
    }
    let is_strict = unit.module.flags.contains(ModuleFlags::STRICT);
    let context = Context { is_strict, has_own_this: false, uses_this: false, is_in_function: false, hoists_to: 0 };
    let mut binder =
        Binder { unit, annotations, context, access: Access::Declare, private_names: Vec::new(), notable_things: 0 };

    binder.declare_function_body(body);
    let imports = clauses.dependencies.iter().filter(|dependency| dependency.kind == DependencyKind::Import);
    for binding in imports.flat_map(|dependency| &dependency.names) {
        // In TypeScript, an imported type may share its name with a value.
        if !binder.unit.file.language.is_typescript() || binder.unit.scopes.find(&binding.local).is_none() {
            binder.declare_name(&binding.local, Declaration::Import, binding.span);
        }
    }
    for statement in body {
        statement.visit_mut_with(&mut binder);
    }
}

struct Binder<'u, 'a> {
    unit: &'u mut Unit<'a>,
    annotations: Annotations,
    context: Context,
    /// What the pattern being visited does to its names.
    access: Access,
    /// Those of the enclosing classes.
    private_names: Vec<Name>,
    /// How many have been met. A function that adds none is ordinary.
    notable_things: u32,
}

/// What changes on entering a function.
#[derive(Clone, Copy)]
struct Context {
    is_strict: bool,
    has_own_this: bool,
    uses_this: bool,
    is_in_function: bool,
    /// The scope that a `var` here belongs to.
    hoists_to: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Declare,
    Write,
}
