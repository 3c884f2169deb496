//! Conditions whose outcome is known. The dead side is never visited.

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitMutWith, VisitWith, noop_visit_type};

use super::Rewriter;
use crate::compile::ast;
use crate::compile::constant::{evaluate, is_inert, truthiness};
use crate::compile::module::Declaration;
use crate::compile::scopes::Scopes;

impl Rewriter<'_, '_> {
    pub(super) fn fold_if(&mut self, statement: &mut Stmt) {
        let Stmt::If(branch) = statement else { return };
        branch.test.visit_mut_with(self);
        let Some(is_truthy) = truthiness(&branch.test, &self.unit.scopes) else {
            branch.cons.visit_mut_with(self);
            return branch.alt.visit_mut_with(self);
        };
        let (then, otherwise) =
            (Some(std::mem::take(&mut *branch.cons)), branch.alt.take().map(|otherwise| *otherwise));
        let (mut live, dead) = if is_truthy { (then, otherwise) } else { (otherwise, then) };
        live.iter_mut().for_each(|live| live.visit_mut_with(self));

        let test = (!is_inert(&branch.test, &self.unit.scopes)).then(|| ast::statement(ast::take(&mut branch.test)));
        dead.iter().for_each(|dead| dead.visit_with(&mut Forget(&mut self.unit.scopes)));

        let remains =
            dead.map(|dead| ast::hoisted_remains(&dead, |function| self.unit.scopes.variable(function).makes_var));
        let mut rest: Vec<_> = [remains, test, live].into_iter().flatten().filter(|rest| !rest.is_empty()).collect();
        *statement = if rest.len() > 1 { ast::block(rest) } else { rest.pop().unwrap_or_else(ast::empty) };
    }

    pub(super) fn fold_conditional(&mut self, expr: &mut Expr) {
        let Expr::Cond(conditional) = expr else { return };
        conditional.test.visit_mut_with(self);
        let Some(is_truthy) = truthiness(&conditional.test, &self.unit.scopes) else {
            conditional.cons.visit_mut_with(self);
            return conditional.alt.visit_mut_with(self);
        };
        let mut live = ast::take(if is_truthy { &mut conditional.cons } else { &mut conditional.alt });
        conditional.cons.visit_with(&mut Forget(&mut self.unit.scopes));
        conditional.alt.visit_with(&mut Forget(&mut self.unit.scopes));
        live.visit_mut_with(self);
        *expr = self.after_test(ast::take(&mut conditional.test), live);
    }

    pub(super) fn fold_logical(&mut self, expr: &mut Expr) {
        let Expr::Bin(binary) = expr else { return };
        binary.left.visit_mut_with(self);
        let takes_right = match binary.op {
            BinaryOp::NullishCoalescing => evaluate(&binary.left, &self.unit.scopes).map(|left| left.is_nullish()),
            op => {
                truthiness(&binary.left, &self.unit.scopes).map(|is_truthy| is_truthy == (op == BinaryOp::LogicalAnd))
            }
        };
        match takes_right {
            None => binary.right.visit_mut_with(self),
            Some(false) => {
                binary.right.visit_with(&mut Forget(&mut self.unit.scopes));
                *expr = ast::take(&mut binary.left);
            }
            Some(true) => {
                binary.right.visit_mut_with(self);
                *expr = self.after_test(ast::take(&mut binary.left), ast::take(&mut binary.right));
            }
        }
    }

    fn after_test(&self, test: Expr, value: Expr) -> Expr {
        if is_inert(&test, &self.unit.scopes) { value } else { ast::sequence(test, value) }
    }
}

/// Takes the reads in dead code off the counts of their variables.
struct Forget<'s>(&'s mut Scopes);

impl Visit for Forget<'_> {
    noop_visit_type!();

    /// Probes and updates have counts of their own, and a use that stays counted does no harm.
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            // TypeScript keeps an import that the source reads, even here.
            Expr::Ident(ident) if self.0.variable(ident).declaration != Declaration::Import => {
                self.0.variable_mut(ident).uses -= 1
            }
            Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, .. }) | Expr::Update(_) => {}
            _ if ast::as_member(expr).is_some_and(|(_, name)| name == "hot") => {}
            _ => expr.visit_children_with(self),
        }
    }
}

pub fn is_reference(expr: &Expr) -> bool {
    matches!(expr, Expr::Ident(_) | Expr::Member(_) | Expr::SuperProp(_) | Expr::OptChain(_))
}

/// For an expression that was just lifted out of another, in a place where references are special:
///   (true && a.b)()  →  (0, a.b)()
pub fn keep_value(expr: &mut Expr, scopes: &Scopes) {
    if is_reference(expr) && (!expr.is_ident() || scopes.global_name(expr).is_some()) {
        *expr = ast::sequence(ast::number(0.0, DUMMY_SP), ast::take(expr));
    }
}
