//! Replaces `define`d expressions and webpack's module language, and drops the branches that this
//! makes dead before any request in them is seen.

mod amd;
mod branches;
mod files;
mod globals;
mod requests;
mod urls;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::{DUMMY_SP, Span, Spanned, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use branches::{is_reference, keep_value};
pub use globals::is_special;

use super::ast;
use super::define::{Define, Replacement};
use super::module::{ChunkName, RequestKind};
use super::scopes::VariableId;
use super::unit::Unit;
use crate::allocator::read_ahead;
use crate::text::Name;

pub fn rewrite(unit: &mut Unit, body: &mut [Stmt]) {
    let scopes = &unit.scopes;
    let has_work = scopes.globals.iter().any(|&id| scopes.variables[id as usize].is_notable);
    if has_work || unit.options.minify || scopes.seen.import_meta || scopes.seen.dynamic_import {
        let mut rewriter = Rewriter {
            unit,
            is_in_try: false,
            lazy_block: None,
            aliases: FxHashMap::default(),
            module_variable: None,
            amd_names: FxHashSet::default(),
        };
        body.iter_mut().for_each(|statement| statement.visit_mut_with(&mut rewriter));
    }
}

struct Rewriter<'u, 'a> {
    unit: &'u mut Unit<'a>,
    is_in_try: bool,
    /// Inside the callback of `require.ensure` or `require([…])`.
    lazy_block: Option<ChunkName>,
    /// Parameters that are passed `require` or `define`, and so stand for it.
    aliases: FxHashMap<VariableId, &'static str>,
    /// That of CommonJS's `module`, once AMD has needed it.
    module_variable: Option<VariableId>,
    /// Modules that this file defines by name.
    amd_names: FxHashSet<Name>,
}

impl Rewriter<'_, '_> {
    fn defined_value(&mut self, define: &Define, span: Span) -> Expr {
        match &define.replacement {
            Replacement::Value(value, names) => {
                self.unit.module.reserved.extend(names.iter().cloned());
                let mut value = (**value).clone();
                value.set_span(span);
                value
            }
            Replacement::Provided(path) => {
                let request = self.request(path[0].as_str().into(), RequestKind::Require, span);
                let module = self.request_hole(request, span);
                let value = path[1..].iter().fold(module, |object, name| ast::property(object, name));
                // A call must not get the module as `this`.
                if path.len() > 1 { ast::sequence(ast::number(0.0, span), value) } else { value }
            }
        }
    }

    /// Returns whether `expr` was replaced, with all that is in it dealt with.
    fn replace(&mut self, expr: &mut Expr) -> bool {
        let options = self.unit.options;
        let replacement = match options.defines.find(expr, &|ident| self.unit.scopes.is_global(ident)) {
            Some(define) => Some(self.defined_value(define, expr.span())),
            None if !options.module_language => None,
            None => match expr {
                Expr::Call(CallExpr { callee: Callee::Expr(callee), span, .. })
                    if options.defines.drops_calls_of(callee, &|ident| self.unit.scopes.is_global(ident)) =>
                {
                    Some(ast::undefined(*span))
                }
                Expr::Call(call) => self.rewrite_call(call),
                Expr::New(new) if let Some(replacement) = self.rewrite_new(new) => Some(replacement),
                Expr::OptChain(_) | Expr::New(_) => {
                    ast::as_require_call(expr, |callee| self.free_name(callee) == Some("require"))
                        .and_then(|mut call| self.rewrite_call(&mut call))
                }
                _ => self.rewrite_global(expr),
            },
        };
        replacement.map(|replacement| *expr = replacement).is_some()
    }

    /// Visits something that is assigned to or deleted, and so must stay what it is.
    fn visit_target(&mut self, target: &mut Expr) {
        target.visit_mut_children_with(self);
    }

    /// Visits a callee or an operand of `typeof`, which must not turn from a value into a reference.
    fn visit_value(&mut self, expr: &mut Expr) {
        let was_branch = matches!(expr, Expr::Bin(_) | Expr::Cond(_));
        expr.visit_mut_with(self);
        if was_branch {
            keep_value(expr, &self.unit.scopes);
        }
    }

    /// `const { NODE_ENV } = process.env` reads from an object of the defined values, if it has them all.
    fn destructured_defines(&mut self, pattern: &ObjectPat, object: &Expr) -> Option<Expr> {
        let options = self.unit.options;
        let property = |property: &ObjectPatProp| {
            let key = match property {
                ObjectPatProp::Assign(shorthand) => &shorthand.key.sym,
                property => ast::key_name(&property.as_key_value()?.key)?,
            };
            let define = options.defines.find_member(object, key, &|ident| self.unit.scopes.is_global(ident))?;
            let value = Box::new(self.defined_value(define, DUMMY_SP));
            Some(Prop::KeyValue(KeyValueProp { key: Str::from(key.clone()).into(), value }).into())
        };
        let props: Vec<_> = pattern.props.iter().map(property).collect::<Option<_>>()?;
        (!props.is_empty()).then(|| ObjectLit { span: DUMMY_SP, props }.into())
    }

    /// Binding cannot tell that a parameter stands for `require`.
    fn must_enter(&self, function: &mut SyntaxContext) -> bool {
        let is_ordinary = ast::is_ordinary(*function) && self.aliases.is_empty();
        ast::set_ordinary(function, is_ordinary);
        !is_ordinary
    }

    fn outside_try(&mut self, visit: impl FnOnce(&mut Self)) {
        let was_in_try = std::mem::take(&mut self.is_in_try);
        visit(self);
        self.is_in_try = was_in_try;
    }
}

impl VisitMut for Rewriter<'_, '_> {
    noop_visit_mut_type!();

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        read_ahead(expr);
        match expr {
            Expr::Ident(ident) if self.unit.scopes.variable(ident).scope != 0 => {}
            Expr::Lit(_) | Expr::This(_) => {}
            Expr::Cond(_) => self.fold_conditional(expr),
            Expr::Bin(binary) if binary.op.may_short_circuit() => self.fold_logical(expr),
            _ => {
                if !self.replace(expr) {
                    expr.visit_mut_children_with(self);
                }
            }
        }
    }

    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::If(_) => self.fold_if(statement),
            statement => statement.visit_mut_children_with(self),
        }
    }

    fn visit_mut_try_stmt(&mut self, statement: &mut TryStmt) {
        let was_in_try = self.is_in_try;
        self.is_in_try = true;
        statement.block.visit_mut_with(self);
        self.is_in_try = was_in_try;
        statement.handler.visit_mut_with(self);
        statement.finalizer.visit_mut_with(self);
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        if self.must_enter(&mut function.ctxt) {
            self.outside_try(|rewriter| function.visit_mut_children_with(rewriter));
        }
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        if self.must_enter(&mut arrow.ctxt) {
            self.outside_try(|rewriter| arrow.visit_mut_children_with(rewriter));
        }
    }

    fn visit_mut_var_declarator(&mut self, declarator: &mut VarDeclarator) {
        if let (Pat::Object(pattern), Some(object)) = (&declarator.name, &mut declarator.init)
            && let Some(values) = self.destructured_defines(pattern, object)
        {
            **object = values;
        }
        declarator.visit_mut_children_with(self);
    }

    fn visit_mut_prop(&mut self, property: &mut Prop) {
        let Prop::Shorthand(ident) = property else { return property.visit_mut_children_with(self) };
        let mut value = Expr::from(ident.clone());
        if self.replace(&mut value) {
            *property = KeyValueProp { key: IdentName::from(ident.clone()).into(), value: Box::new(value) }.into();
        }
    }

    fn visit_mut_call_expr(&mut self, call: &mut CallExpr) {
        match &call.callee {
            // The arguments of a wrapper come first, since they tell what its parameters mean.
            Callee::Expr(callee) if matches!(**callee, Expr::Fn(_) | Expr::Arrow(_)) => {
                call.args.visit_mut_with(self);
                self.pass_arguments(callee, &call.args);
                call.callee.visit_mut_with(self);
            }
            _ => call.visit_mut_children_with(self),
        }
    }

    fn visit_mut_callee(&mut self, callee: &mut Callee) {
        if let Callee::Expr(callee) = callee {
            self.visit_value(callee);
        }
    }

    fn visit_mut_opt_call(&mut self, call: &mut OptCall) {
        self.visit_value(&mut call.callee);
        call.args.visit_mut_with(self);
    }

    fn visit_mut_tagged_tpl(&mut self, tagged: &mut TaggedTpl) {
        self.visit_value(&mut tagged.tag);
        tagged.tpl.visit_mut_with(self);
    }

    fn visit_mut_unary_expr(&mut self, unary: &mut UnaryExpr) {
        match unary.op {
            UnaryOp::Delete if is_reference(&unary.arg) => self.visit_target(&mut unary.arg),
            UnaryOp::Delete | UnaryOp::TypeOf => self.visit_value(&mut unary.arg),
            _ => unary.arg.visit_mut_with(self),
        }
    }

    fn visit_mut_update_expr(&mut self, update: &mut UpdateExpr) {
        self.visit_target(&mut update.arg);
    }

    fn visit_mut_pat(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Expr(target) => self.visit_target(target),
            pattern => pattern.visit_mut_children_with(self),
        }
    }

    fn visit_mut_simple_assign_target(&mut self, target: &mut SimpleAssignTarget) {
        match target.as_ident().and_then(|binding| self.rewrite_setting(&binding.id)).and_then(Expr::member) {
            Some(setting) => *target = setting.into(),
            None => target.visit_mut_children_with(self),
        }
    }
}
