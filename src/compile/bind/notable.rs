//! Finds the functions that later passes need not enter. Most of a large CommonJS file is in those, and a walk over a
//! tree that does not fit the cache is slow however little it does.

use swc_core::ecma::ast::*;

use super::Binder;
use crate::compile::constant::truthiness;
use crate::compile::rewrite::is_special;
use crate::compile::scopes::TOP_LEVEL;

impl Binder<'_, '_> {
    #[inline]
    pub(super) fn note_use(&mut self, ident: &Ident) {
        let variable = self.unit.scopes.variable_mut(ident);
        if variable.uses == 1 && variable.scope == TOP_LEVEL {
            variable.is_notable |= is_special(&ident.sym) || self.unit.options.defines.has_root(&ident.sym);
        }
        self.notable_things += u32::from(variable.is_notable);
    }

    /// For a variable whose first value has something notable in it.
    pub(super) fn note_value(&mut self, ident: &Ident, value: &Expr) {
        let may_be_request = match value {
            Expr::Call(call) => call.callee.as_expr().is_none_or(|callee| !callee.is_member()),
            value => {
                !matches!(value, Expr::Member(_) | Expr::Object(_) | Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_))
            }
        };
        let variable = self.unit.scopes.variable_mut(ident);
        if may_be_request && !std::mem::replace(&mut variable.is_notable, true) {
            self.unit.scopes.seen.early_use |= variable.uses > 0;
        }
    }

    /// Minifying relies on the rewrite to drop the branch that a known condition rules out.
    #[inline]
    pub(super) fn note_condition(&mut self, test: &Expr) {
        self.notable_things += u32::from(self.unit.options.minify && truthiness(test, &self.unit.scopes).is_some());
    }
}
