//! Joins neighbouring statements, and drops those that cannot be reached.

use swc_core::common::EqIgnoreSpan;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::Minifier;
use crate::compile::ast;

/// What running off the end of a list of statements amounts to.
#[derive(Clone, Copy)]
pub enum End {
    Function,
    Loop,
    Other,
}

impl End {
    fn is_same_as(self, statement: &Stmt) -> bool {
        matches!(
            (self, statement),
            (Self::Function, Stmt::Return(ReturnStmt { arg: None, .. }))
                | (Self::Loop, Stmt::Continue(ContinueStmt { label: None, .. }))
        )
    }
}

impl Minifier<'_> {
    pub(super) fn statements(&mut self, statements: &mut Vec<Stmt>, end: End) {
        let mut list = List { kept: Vec::with_capacity(statements.len()), has_left: false };
        for mut statement in statements.drain(..) {
            statement.visit_mut_with(self);
            self.push(&mut list, statement);
        }
        list.kept.pop_if(|last| end.is_same_as(last));
        self.nest_after_early_exits(&mut list, end);
        *statements = list.kept;
    }

    /// if (a) { b(); return } c();  →  a ? b() : c();
    fn nest_after_early_exits(&self, list: &mut List, end: End) {
        let is_exit = |statement: &Stmt| {
            statement.as_if_stmt().is_some_and(|branch| {
                let last = branch.cons.as_block().and_then(|block| block.stmts.last()).unwrap_or(&branch.cons);
                branch.alt.is_none() && end.is_same_as(last)
            })
        };
        // A declaration cannot move into a block, out of sight of the functions before it.
        while let Some(index) =
            list.kept.iter().rposition(|statement| is_exit(statement) || ast::is_block_scoped(statement))
            && is_exit(&list.kept[index])
        {
            let rest = list.kept.split_off(index + 1);
            let Some(Stmt::If(exit)) = list.kept.pop() else { return };
            list.has_left = false;
            let mut test = *exit.test;
            if let Expr::Seq(sequence) = &mut test
                && let Some(last) = sequence.exprs.pop()
            {
                sequence.exprs.drain(..).for_each(|before| self.push(list, ast::statement(*before)));
                test = *last;
            }
            let mut before_exit = exit.cons.block().map(|block| block.stmts).unwrap_or_default();
            before_exit.pop();
            self.push(list, self.branch(test, as_one(before_exit), Some(as_one(rest))));
        }
    }

    fn push(&self, list: &mut List, mut statement: Stmt) {
        if list.has_left && !ast::is_block_scoped(&statement) {
            statement = ast::hoisted_remains(&statement, |function| self.scopes.variable(function).makes_var);
        }
        match statement {
            Stmt::Empty(_) => {}
            Stmt::Block(block) if !block.stmts.iter().any(ast::is_block_scoped) => {
                block.stmts.into_iter().for_each(|inner| self.push(list, inner))
            }
            // if (a) return; else b  →  if (a) return; b
            Stmt::If(mut branch @ IfStmt { alt: Some(_), .. }) if leaves(&branch.cons) => {
                let otherwise = branch.alt.take();
                self.push(list, branch.into());
                otherwise.into_iter().for_each(|otherwise| self.push(list, *otherwise));
            }
            mut statement => {
                while let Some(previous) = list.kept.last_mut()
                    && (self.inline_last_variable(previous, &mut statement) || self.absorb(previous, &mut statement))
                {
                    list.kept.pop();
                }
                list.has_left |= leaves(&statement);
                list.kept.push(statement);
            }
        }
    }

    /// Returns whether all of `previous` was moved into `next`.
    fn absorb(&self, previous: &mut Stmt, next: &mut Stmt) -> bool {
        match (previous, next) {
            (Stmt::Decl(Decl::Var(previous)), Stmt::Decl(Decl::Var(next))) if previous.kind == next.kind => {
                join_declarations(previous, next)
            }
            (Stmt::Decl(Decl::Var(previous)), Stmt::For(next)) if previous.kind == VarDeclKind::Var => match &mut next
                .init
            {
                Some(VarDeclOrExpr::VarDecl(own)) if own.kind == VarDeclKind::Var => join_declarations(previous, own),
                None => next.init = Some(VarDeclOrExpr::VarDecl(std::mem::take(previous))),
                Some(_) => return false,
            },
            (Stmt::Expr(previous), Stmt::For(ForStmt { init: init @ None, .. })) => {
                *init = Some(VarDeclOrExpr::Expr(std::mem::take(&mut previous.expr)))
            }
            (Stmt::Expr(previous), next) => {
                let Some(first) = first_expression(next) else { return false };
                *first = self.sequence(ast::take(&mut previous.expr), ast::take(first));
            }
            // if (a) return b; return c  →  return a ? b : c
            (Stmt::If(IfStmt { test, cons, alt: None, .. }), next) if returns_alike(cons, next) => {
                *next = self.branch(ast::take(test), std::mem::take(cons), Some(std::mem::take(next)));
            }
            // if (a) break; if (b) break  →  if (a || b) break
            (Stmt::If(IfStmt { test, cons, alt: None, .. }), Stmt::If(next))
                if leaves(cons) && cons.eq_ignore_span(&next.cons) =>
            {
                *next.test = ast::binary(ast::take(test), BinaryOp::LogicalOr, ast::take(&mut next.test));
            }
            _ => return false,
        }
        true
    }
}

struct List {
    kept: Vec<Stmt>,
    /// Nothing after the last statement can run.
    has_left: bool,
}

fn join_declarations(first: &mut VarDecl, second: &mut VarDecl) {
    first.decls.append(&mut second.decls);
    std::mem::swap(first, second);
}

/// The expression that a statement evaluates once, before anything else.
pub fn first_expression(statement: &mut Stmt) -> Option<&mut Expr> {
    match statement {
        Stmt::Expr(ExprStmt { expr, .. })
        | Stmt::Return(ReturnStmt { arg: Some(expr), .. })
        | Stmt::Throw(ThrowStmt { arg: expr, .. })
        | Stmt::If(IfStmt { test: expr, .. })
        | Stmt::Switch(SwitchStmt { discriminant: expr, .. })
        | Stmt::For(ForStmt { init: Some(VarDeclOrExpr::Expr(expr)), .. }) => Some(expr),
        _ => None,
    }
}

pub fn leaves(statement: &Stmt) -> bool {
    match statement {
        Stmt::Block(block) => block.stmts.last().is_some_and(leaves),
        statement => matches!(statement, Stmt::Return(_) | Stmt::Throw(_) | Stmt::Break(_) | Stmt::Continue(_)),
    }
}

/// Stops at a depth that engines, which parse `a ? b : c ? d : …` recursively, are sure to manage.
fn returns_alike(first: &Stmt, second: &Stmt) -> bool {
    let (Stmt::Return(ReturnStmt { arg: Some(_), .. }), Stmt::Return(ReturnStmt { arg: Some(value), .. })) =
        (first, second)
    else {
        return first.is_throw() && second.as_throw().is_some_and(|throw| !throw.arg.is_cond());
    };
    !is_deep_choice(value)
}

pub fn is_deep_choice(mut expr: &Expr) -> bool {
    for _ in 0..50 {
        expr = match expr {
            Expr::Cond(choice) if choice.alt.is_cond() || choice.alt.is_seq() => &choice.alt,
            Expr::Cond(choice) => &choice.cons,
            Expr::Seq(sequence) => &sequence.exprs[sequence.exprs.len() - 1],
            _ => return false,
        };
    }
    true
}

/// The statements as one, without braces if possible.
pub fn as_one(mut statements: Vec<Stmt>) -> Stmt {
    if statements.len() > 1 || statements.iter().any(ast::is_block_scoped) {
        return ast::block(statements);
    }
    statements.pop().unwrap_or_else(ast::empty)
}
