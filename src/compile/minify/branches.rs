//! Shorter ways to write one statement, mostly `if`.

use swc_core::common::{DUMMY_SP, EqIgnoreSpan};
use swc_core::ecma::ast::*;

use super::Minifier;
use super::expressions::{is_not, negate, shorten_test};
use super::statements::{as_one, is_deep_choice, leaves};
use crate::compile::ast;
use crate::compile::constant::{Constant, evaluate, is_inert};

impl Minifier<'_> {
    pub(super) fn shorten_statement(&self, statement: &mut Stmt) {
        match statement {
            Stmt::Block(block) => *statement = as_one(std::mem::take(&mut block.stmts)),
            Stmt::If(branch) => {
                *statement = self.branch(
                    ast::take(&mut branch.test),
                    std::mem::take(&mut branch.cons),
                    branch.alt.take().map(|alt| *alt),
                )
            }
            Stmt::Expr(ExprStmt { expr, .. }) if is_inert(expr, self.scopes) => *statement = ast::empty(),
            Stmt::Decl(Decl::Fn(function)) if self.is_unused(&function.ident) => *statement = ast::empty(),
            Stmt::Decl(Decl::Var(list)) => {
                list.decls.retain_mut(|declarator| self.shorten_declarator(declarator, list.kind));
                if list.decls.is_empty() {
                    *statement = ast::empty();
                }
            }
            Stmt::Return(result) if !self.is_in_async_generator => {
                _ = result.arg.take_if(|value| self.is_undefined(value))
            }
            Stmt::Switch(switch) => shorten_cases(&mut switch.cases),
            // while (a) b  →  for (; a; ) b, which can take in the statement before it
            Stmt::While(WhileStmt { span, test, body }) => {
                shorten_test(test);
                let is_endless = evaluate(test, self.scopes).is_some_and(|value| value.is_truthy());
                let test = (!is_endless).then(|| std::mem::take(test));
                *statement = ForStmt { span: *span, init: None, test, update: None, body: std::mem::take(body) }.into();
            }
            _ => {}
        }
    }

    fn is_undefined(&self, expr: &Expr) -> bool {
        evaluate(expr, self.scopes) == Some(Constant::Undefined)
    }

    /// Returns whether the declarator is needed at all.
    fn shorten_declarator(&self, declarator: &mut VarDeclarator, kind: VarDeclKind) -> bool {
        let Pat::Ident(binding) = &declarator.name else { return true };
        if kind == VarDeclKind::Let {
            declarator.init.take_if(|value| self.is_undefined(value));
        }
        !self.is_unused(binding) || declarator.init.as_ref().is_some_and(|value| !is_inert(value, self.scopes))
    }

    pub(super) fn branch(&self, mut test: Expr, mut then: Stmt, otherwise: Option<Stmt>) -> Stmt {
        shorten_test(&mut test);
        let mut otherwise = otherwise.filter(|otherwise| !otherwise.is_empty());
        if let Some(otherwise) = otherwise.as_mut().filter(|_| then.is_empty() || is_not(&test)) {
            std::mem::swap(&mut then, otherwise);
            test = negate(test);
        }
        match (then, otherwise.filter(|otherwise| !otherwise.is_empty())) {
            (Stmt::Empty(_), None) => ast::statement(test),
            (Stmt::Expr(then), None) => {
                let (left, op) =
                    if is_not(&test) { (negate(test), BinaryOp::LogicalOr) } else { (test, BinaryOp::LogicalAnd) };
                let mut binary = BinExpr { span: DUMMY_SP, op, left: Box::new(left), right: then.expr };
                ast::statement(self.logical_assignment(&mut binary).unwrap_or(Expr::Bin(binary)))
            }
            (Stmt::Expr(then), Some(Stmt::Expr(otherwise)))
                if !is_deep_choice(&otherwise.expr) && !is_deep_choice(&then.expr) =>
            {
                ast::statement(self.conditional(test, *then.expr, *otherwise.expr))
            }
            (Stmt::If(inner @ IfStmt { alt: None, .. }), None) => {
                IfStmt { test: Box::new(ast::binary(test, BinaryOp::LogicalAnd, *inner.test)), ..inner }.into()
            }
            (
                Stmt::Return(ReturnStmt { arg: Some(then), span }),
                Some(Stmt::Return(ReturnStmt { arg: Some(otherwise), .. })),
            ) if !is_deep_choice(&otherwise) => {
                ReturnStmt { span, arg: Some(Box::new(self.conditional(test, *then, *otherwise))) }.into()
            }
            (Stmt::Throw(then), Some(Stmt::Throw(otherwise))) => {
                ThrowStmt { span: then.span, arg: Box::new(self.conditional(test, *then.arg, *otherwise.arg)) }.into()
            }
            (then, otherwise) => {
                IfStmt { span: DUMMY_SP, test: Box::new(test), cons: Box::new(then), alt: otherwise.map(Box::new) }
                    .into()
            }
        }
    }
}

/// Lets a case fall into the next if they do the same. Drops the last `break`, and literal cases that only fall into a final `default`.
fn shorten_cases(cases: &mut Vec<SwitchCase>) {
    for index in 1..cases.len() {
        let ends = cases[index].cons.last().is_some_and(leaves);
        if ends && cases[index - 1].cons.eq_ignore_span(&cases[index].cons) {
            cases[index - 1].cons.clear();
        }
    }
    let Some(mut last) = cases.pop() else { return };
    last.cons.pop_if(|statement| matches!(statement, Stmt::Break(BreakStmt { label: None, .. })));
    let is_redundant =
        |case: &mut SwitchCase| case.cons.is_empty() && case.test.as_ref().is_some_and(|test| test.is_lit());
    while last.test.is_none() && cases.pop_if(is_redundant).is_some() {}
    cases.push(last);
}
