//! Moves a value into its only use, when that is the very next thing to be evaluated:
//!   let sum = a + b; return sum * 2  →  return (a + b) * 2

use swc_core::common::Spanned;
use swc_core::ecma::ast::*;

use super::Minifier;
use super::statements::first_expression;
use crate::compile::ast;
use crate::compile::module::Declaration;
use crate::compile::scopes::VariableId;

/// Bounds the search in a long chain of operators.
const DEPTH: u32 = 12;

enum Search {
    Done,
    /// Nothing was evaluated that the value could affect, or be affected by.
    Continue,
    Blocked,
}

struct Move<'v> {
    variable: VariableId,
    value: &'v mut Expr,
}

impl Minifier<'_> {
    /// Returns whether that has left `previous` empty.
    pub(super) fn inline_last_variable(&self, previous: &mut Stmt, next: &mut Stmt) -> bool {
        let Stmt::Decl(Decl::Var(list)) = previous else { return false };
        let target = match next {
            Stmt::Decl(Decl::Var(own)) => own.decls[0].init.as_deref_mut(),
            next => first_expression(next),
        };
        let Some(target) = target else { return false };
        while let Some(VarDeclarator { name: Pat::Ident(binding), init: Some(value), .. }) = list.decls.last_mut()
            && self.private_variable(binding).is_some_and(|variable| {
                variable.uses == 1 && variable.writes == 0 && !(variable.names_its_value && value.is_class())
            })
            && matches!(
                self.search(target, &mut Move { variable: ast::variable_of(binding), value }, DEPTH),
                Search::Done
            )
        {
            list.decls.pop();
        }
        list.decls.is_empty()
    }

    fn search(&self, expr: &mut Expr, moved: &mut Move, depth: u32) -> Search {
        let Some(depth) = depth.checked_sub(1) else { return Search::Blocked };
        fn plain(argument: &mut ExprOrSpread) -> Option<&mut Expr> {
            argument.spread.is_none().then_some(&mut *argument.expr)
        }
        match expr {
            Expr::Ident(ident) if ast::variable_of(ident) == moved.variable => {
                *expr = ast::take(moved.value);
                Search::Done
            }
            Expr::Ident(ident) if self.is_settled(ident, moved.value) => Search::Continue,
            Expr::Lit(_) => Search::Continue,
            Expr::Unary(UnaryExpr { op: UnaryOp::Delete, .. }) => Search::Blocked,
            // `typeof missing` does not throw.
            Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, .. }) if moved.value.is_ident() => Search::Blocked,
            Expr::Unary(UnaryExpr { arg, .. }) | Expr::Await(AwaitExpr { arg, .. }) => {
                self.search_each([Some(&mut **arg)], moved, depth)
            }
            Expr::Cond(choice) => self.search_each([Some(&mut *choice.test)], moved, depth),
            Expr::Bin(binary) if binary.op.may_short_circuit() => {
                self.search_each([Some(&mut *binary.left)], moved, depth)
            }
            Expr::Bin(BinExpr { left, right, .. }) => self.search_each([Some(&mut **left), Some(right)], moved, depth),
            Expr::Seq(sequence) => self.search_each([Some(&mut *sequence.exprs[0])], moved, depth),
            Expr::Member(MemberExpr { obj, prop: MemberProp::Computed(key), .. }) => {
                self.search_each([Some(&mut **obj), Some(&mut key.expr)], moved, depth)
            }
            Expr::Member(member) => self.search_each([Some(&mut *member.obj)], moved, depth),
            Expr::Array(array) => {
                self.search_each(array.elems.iter_mut().map(|element| plain(element.as_mut()?)), moved, depth)
            }
            Expr::Assign(AssignExpr { op: AssignOp::Assign, left, right, .. })
                if left.as_ident().is_some() && !ast::is_anonymous_function(moved.value) =>
            {
                self.search_each([Some(&mut **right)], moved, depth)
            }
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => {
                // `let f = a.b; f()` passes no `this`, and `let f = eval; f()` is indirect.
                let is_moved = callee.as_ident().is_some_and(|callee| ast::variable_of(callee) == moved.variable);
                if is_moved
                    && matches!(moved.value, Expr::Member(_) | Expr::SuperProp(_) | Expr::OptChain(_) | Expr::Ident(_))
                {
                    return Search::Blocked;
                }
                self.search_each([Some(&mut **callee)].into_iter().chain(args.iter_mut().map(plain)), moved, depth)
            }
            _ => Search::Blocked,
        }
    }

    /// Searches the operands of an operation, which itself may call anything. `None` stands for a spread or a gap.
    fn search_each<'e>(
        &self,
        operands: impl IntoIterator<Item = Option<&'e mut Expr>>,
        moved: &mut Move,
        depth: u32,
    ) -> Search {
        let mut results = operands
            .into_iter()
            .map(|operand| operand.map_or(Search::Blocked, |operand| self.search(operand, moved, depth)));
        results.find(|result| !matches!(result, Search::Continue)).unwrap_or(Search::Blocked)
    }

    /// Whether a variable has the same value before and after `value` is evaluated.
    fn is_settled(&self, ident: &Ident, value: &Expr) -> bool {
        let variable = self.scopes.variable(ident);
        let is_initialised = match variable.declaration {
            Declaration::Function => true,
            Declaration::Parameter => !self.has_aliased_parameters,
            Declaration::Let | Declaration::Const | Declaration::Class | Declaration::Var => {
                variable.at > self.own_variables_from && variable.at < ast::offset(value.span())
            }
            _ => false,
        };
        is_initialised && variable.writes == 0 && !variable.is_redeclared
    }
}
