//! What has to happen while the syntax is still as written. Lowering takes apart the optional chains,
//! branches and `try` blocks that later passes look for.

use std::ops::Range;

use swc_core::common::{DUMMY_SP, Spanned, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::compile::ast;
use crate::compile::constant::evaluate;
use crate::compile::define::Replacement;
use crate::compile::scopes::Scopes;
use crate::compile::settings::CompileOptions;

pub struct Prepare<'o> {
    options: &'o CompileOptions,
    global: SyntaxContext,
    /// Stands in where there are no variables to look up.
    no_scopes: Scopes,
    /// How many times `await` and `yield` have been seen.
    pauses: u32,
    /// The source offsets of `try` blocks.
    pub try_blocks: Vec<Range<u32>>,
}

impl<'o> Prepare<'o> {
    pub fn new(options: &'o CompileOptions, global: SyntaxContext) -> Self {
        Self { options, global, no_scopes: Scopes::new(false, 0), pauses: 0, try_blocks: Vec::new() }
    }

    fn truthiness(&self, test: &Expr) -> Option<bool> {
        fn has_only_literals(expr: &Expr, depth: u32) -> bool {
            match expr {
                _ if depth == 0 => false,
                Expr::Unary(unary) => has_only_literals(&unary.arg, depth - 1),
                Expr::Bin(binary) => {
                    has_only_literals(&binary.right, depth - 1) && has_only_literals(&binary.left, depth - 1)
                }
                expr => expr.is_lit(),
            }
        }
        has_only_literals(test, 8).then(|| evaluate(test, &self.no_scopes)).flatten().map(|value| value.is_truthy())
    }

    /// Returns whether `expr` waits, in a function that is about to become a state machine.
    fn visit_pausing(&mut self, expr: &mut Expr) -> bool {
        let before = self.pauses;
        expr.visit_mut_with(self);
        self.pauses > before && !self.options.syntax.has_generators()
    }
}

/// swc saves an operand across a pause unless it is a variable, which may well change: `a`  →  `(0, a)`.
fn saved(variable: Expr) -> Expr {
    ast::sequence(ast::number(0.0, DUMMY_SP), variable)
}

impl VisitMut for Prepare<'_> {
    noop_visit_mut_type!();

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        if let Some(define) = self.options.defines.find(expr, &|ident| ident.ctxt == self.global)
            && let Replacement::Value(value, _) = &define.replacement
        {
            let span = expr.span();
            *expr = (**value).clone();
            expr.visit_mut_with(&mut MakeGlobal(self.global));
            return expr.set_span(span);
        }
        let is_require =
            |callee: &Expr| callee.as_ident().is_some_and(|it| it.sym == "require" && it.ctxt == self.global);
        if let Some(call) = ast::as_require_call(expr, is_require) {
            *expr = call.into();
        }
        self.pauses += u32::from(matches!(expr, Expr::Await(_) | Expr::Yield(_)));
        expr.visit_mut_children_with(self);
    }

    fn visit_mut_bin_expr(&mut self, binary: &mut BinExpr) {
        binary.left.visit_mut_with(self);
        if self.visit_pausing(&mut binary.right) && binary.left.is_ident() {
            *binary.left = saved(ast::take(&mut binary.left));
        }
    }

    fn visit_mut_assign_expr(&mut self, assign: &mut AssignExpr) {
        assign.left.visit_mut_with(self);
        if self.visit_pausing(&mut assign.right)
            && let (Some(target), Some(op)) =
                (assign.left.as_ident(), assign.op.to_update().filter(|op| !op.may_short_circuit()))
        {
            *assign.right = ast::binary(saved(target.id.clone().into()), op, ast::take(&mut assign.right));
            assign.op = AssignOp::Assign;
        }
    }

    fn visit_mut_update_expr(&mut self, update: &mut UpdateExpr) {
        update.arg.as_mut().visit_mut_children_with(self);
    }

    fn visit_mut_unary_expr(&mut self, unary: &mut UnaryExpr) {
        if unary.op == UnaryOp::Delete {
            unary.arg.as_mut().visit_mut_children_with(self)
        } else {
            unary.arg.visit_mut_with(self)
        }
    }

    fn visit_mut_pat(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Expr(target) => target.as_mut().visit_mut_children_with(self),
            _ => pattern.visit_mut_children_with(self),
        }
    }

    fn visit_mut_if_stmt(&mut self, branch: &mut IfStmt) {
        branch.visit_mut_children_with(self);
        let dead = match self.truthiness(&branch.test) {
            Some(true) => branch.alt.as_mut(),
            Some(false) => Some(&mut branch.cons),
            None => None,
        };
        dead.into_iter().for_each(|dead| **dead = ast::block(vec![ast::hoisted_remains(dead, |_| false)]));
    }

    fn visit_mut_try_stmt(&mut self, attempt: &mut TryStmt) {
        self.try_blocks.push(ast::offset(attempt.block.span)..ast::offset(attempt.block.span.shrink_to_hi()));
        attempt.visit_mut_children_with(self);
    }
}

/// Keeps the source's own variables from capturing the names in a defined value.
struct MakeGlobal(SyntaxContext);

impl VisitMut for MakeGlobal {
    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Ident(ident) => ident.ctxt = self.0,
            Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_) => {}
            _ => expr.visit_mut_children_with(self),
        }
    }
}
