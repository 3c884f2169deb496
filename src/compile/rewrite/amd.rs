//! AMD. Dependencies become functions that require them, and the runtime does the rest:
//!   define(["exports", "./a"], factory)  →  __amd(module)(["exports", function () { return require("./a") }], factory)

use swc_core::common::{DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::Rewriter;
use crate::compile::ast;
use crate::compile::module::{ChunkName, RequestKind};

impl Rewriter<'_, '_> {
    /// This module's `define`.
    pub(super) fn amd_define(&mut self, span: Span) -> Expr {
        let module = self.module_object();
        ast::call(self.unit.helper("__amd", span), [module], span)
    }

    fn module_object(&mut self) -> Expr {
        let Some(symbol) = self.unit.module.commonjs.as_ref().map(|commonjs| commonjs.module) else {
            return ast::undefined(DUMMY_SP);
        };
        let scopes = &mut self.unit.scopes;
        let variable = *self.module_variable.get_or_insert_with(|| {
            let declared = scopes.variables.iter().position(|variable| variable.symbol == Some(symbol));
            declared.map_or_else(|| scopes.add_hole("module".into(), symbol), |index| index as u32)
        });
        self.unit.scopes.reference_to(variable, DUMMY_SP).into()
    }

    pub(super) fn amd_definition(&mut self, call: &mut CallExpr) -> Expr {
        let mut arguments: Vec<_> = call.args.drain(..).map(|argument| *argument.expr).collect();
        let name = arguments.first().and_then(ast::string_value).filter(|_| arguments.len() > 1).cloned();
        match &mut arguments[usize::from(name.is_some())..] {
            [Expr::Array(dependencies), factory] => self.amd_dependencies(dependencies, factory),
            [factory] => self.pass("require", factory, 0),
            _ => {}
        }
        arguments.iter_mut().for_each(|argument| argument.visit_mut_with(self));
        self.amd_names.extend(name);
        ast::call(self.amd_define(call.span), arguments, call.span)
    }

    /// `require(["./a"], callback, onError)`, which loads on demand.
    pub(super) fn amd_require(&mut self, call: &mut CallExpr) -> Option<Expr> {
        let mut arguments = call.args.drain(..).map(|argument| *argument.expr);
        let mut dependencies = arguments.next()?.array()?;
        let mut callback = arguments.next().unwrap_or_else(|| ast::undefined(DUMMY_SP));
        let mut on_error = arguments.next().unwrap_or_else(|| ast::undefined(DUMMY_SP));
        let loaded = self.lazy_block(ChunkName::Block(ast::offset(call.span)), &[], |rewriter| {
            rewriter.amd_dependencies(&mut dependencies, &callback);
            dependencies.visit_mut_with(rewriter);
            callback.visit_mut_with(rewriter);
        });
        on_error.visit_mut_with(self);
        let arguments = [loaded, callback, dependencies.into(), on_error, self.module_object()];
        Some(ast::call(self.unit.helper("__whenLoaded", call.span), arguments, call.span))
    }

    fn amd_dependencies(&mut self, dependencies: &mut ArrayLit, factory: &Expr) {
        for (index, dependency) in dependencies.elems.iter_mut().flatten().enumerate() {
            let span = dependency.expr.span();
            let required = match ast::string_value(&dependency.expr).cloned() {
                Some(name) if name == "require" => {
                    self.pass("require", factory, index);
                    continue;
                }
                Some(name) if name == "exports" || name == "module" || self.amd_names.contains(&name) => continue,
                Some(name) => self.request_hole(self.request(name, RequestKind::Require, span), span),
                // An expression: rewritten as `require(expression)` when the array is visited.
                None => ast::call(ast::global("require", span), [ast::take(&mut dependency.expr)], span),
            };
            *dependency.expr = ast::thunk(required);
        }
    }
}
