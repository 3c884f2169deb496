//! Shorter ways to write `a ? b : c`.

use swc_core::common::{DUMMY_SP, EqIgnoreSpan};
use swc_core::ecma::ast::*;
use swc_ecma_preset_env::Feature;

use super::Minifier;
use super::expressions::{Type, is_inequality, is_not, negate, shorten_test, type_of};
use crate::compile::ast;
use crate::compile::constant::{Constant, evaluate};

impl Minifier<'_> {
    /// What compilers lower `a?.b.c` to, back again: `a == null ? void 0 : a.b.c`.
    fn optional_chain(&self, subject: &mut Expr, access: &mut Expr) -> Option<Expr> {
        fn start(access: &Expr) -> Option<&Expr> {
            let inner =
                access.as_member().map(|member| &*member.obj).or_else(|| Some(access.as_call()?.callee.as_expr()?))?;
            if inner.is_ident() { Some(inner) } else { start(inner) }
        }
        fn chain(access: Expr, subject: &mut Expr) -> Expr {
            let (optional, base) = match access {
                Expr::Member(member) => (
                    member.obj.is_ident(),
                    OptChainBase::Member(MemberExpr { obj: Box::new(chain(*member.obj, subject)), ..member }),
                ),
                Expr::Call(CallExpr { callee: Callee::Expr(callee), args, span, .. }) => (
                    callee.is_ident(),
                    OptChainBase::Call(OptCall {
                        span,
                        callee: Box::new(chain(*callee, subject)),
                        args,
                        ..OptCall::default()
                    }),
                ),
                _ => return ast::take(subject),
            };
            OptChainExpr { span: DUMMY_SP, optional, base: Box::new(base) }.into()
        }
        (self.subject(subject)? == self.declared(start(access)?)?).then(|| chain(ast::take(access), subject))
    }

    pub(super) fn conditional(&self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        let mut choice =
            CondExpr { span: DUMMY_SP, test: Box::new(test), cons: Box::new(then), alt: Box::new(otherwise) };
        self.shorten_conditional(&mut choice).unwrap_or(Expr::Cond(choice))
    }

    pub(super) fn shorten_conditional(&self, choice: &mut CondExpr) -> Option<Expr> {
        let CondExpr { test, cons, alt, .. } = choice;
        shorten_test(test);
        if is_not(test) || is_inequality(test) {
            **test = negate(ast::take(test));
            std::mem::swap(cons, alt);
        }
        let is_same = |a: &Expr, b: &Expr| self.declared(a).is_some() && self.declared(a) == self.declared(b);
        let joined = |left: &mut Expr, op, right: &mut Expr| Some(ast::binary(ast::take(left), op, ast::take(right)));
        match (&**test, &**cons, &**alt) {
            // (a, b) ? c : d  →  a, b ? c : d
            (Expr::Seq(_), ..) => {
                let mut sequence = ast::take(test).seq()?;
                let last = sequence.exprs.pop()?;
                sequence.exprs.push(Box::new(self.conditional(*last, ast::take(cons), ast::take(alt))));
                Some(sequence.into())
            }
            (_, Expr::Lit(Lit::Bool(then)), Expr::Lit(Lit::Bool(otherwise))) if then.value != otherwise.value => {
                let (keeps, test) = (then.value, ast::take(test));
                let not = |expr| ast::unary(UnaryOp::Bang, expr, DUMMY_SP);
                Some(match (keeps, type_of(&test) == Some(Type::Boolean)) {
                    (true, true) => test,
                    (true, false) => not(not(test)),
                    (false, _) => negate(test),
                })
            }
            // a ? x : b ? x : y  →  a || b ? x : y
            (_, then, Expr::Cond(inner)) if then.eq_ignore_span(&inner.cons) => {
                let inner = ast::take(alt).cond()?;
                Some(self.conditional(
                    ast::binary(ast::take(test), BinaryOp::LogicalOr, *inner.test),
                    ast::take(cons),
                    *inner.alt,
                ))
            }
            // a ? x = b : x = c  →  x = a ? b : c
            (_, Expr::Assign(then), Expr::Assign(otherwise))
                if self.subject(cons).is_some()
                    && self.subject(cons) == self.subject(alt)
                    && !(ast::is_anonymous_function(&then.right) || ast::is_anonymous_function(&otherwise.right)) =>
            {
                let (mut then, otherwise) = (ast::take(cons).assign()?, ast::take(alt).assign()?);
                *then.right = self.conditional(ast::take(test), ast::take(&mut then.right), *otherwise.right);
                Some(then.into())
            }
            _ if is_same(test, cons) => joined(test, BinaryOp::LogicalOr, alt),
            _ if is_same(test, alt) => joined(test, BinaryOp::LogicalAnd, cons),
            (Expr::Bin(BinExpr { op: BinaryOp::EqEq, left, right, .. }), ..)
                if matches!(**right, Expr::Lit(Lit::Null(_))) =>
            {
                // a == null ? b : a  →  a ?? b
                if self.declared(alt).is_some()
                    && self.subject(left) == self.declared(alt)
                    && self.syntax.has(Feature::NullishCoalescing)
                {
                    return joined(&mut test.as_mut_bin()?.left, BinaryOp::NullishCoalescing, cons);
                }
                let can_chain = evaluate(cons, self.scopes) == Some(Constant::Undefined)
                    && self.syntax.has(Feature::OptionalChaining);
                self.optional_chain(&mut test.as_mut_bin().filter(|_| can_chain)?.left, alt)
            }
            _ => None,
        }
    }
}
