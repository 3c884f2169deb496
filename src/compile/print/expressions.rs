//! Operators, calls and property accesses.

use swc_core::common::SyntaxContext;
use swc_core::ecma::ast::*;

use super::{Level, Printer};
use crate::allocator::read_ahead;
use crate::compile::ast;
use crate::compile::module::{AwaitStyle, HoleFlags};

impl Printer<'_, '_> {
    #[inline]
    pub(super) fn expr(&mut self, expr: &Expr, level: Level) {
        self.expr_as(expr, level, HoleFlags::empty());
    }

    /// `role` is for the hole that `expr` may be.
    fn expr_as(&mut self, expr: &Expr, level: Level, mut role: HoleFlags) {
        read_ahead(expr);
        role.set(HoleFlags::TIGHT, level >= Level::Prefix);
        role.set(HoleFlags::IN_NEW, level == Level::New);
        match expr {
            Expr::Ident(ident) => self.identifier(ident, role),
            Expr::Member(member) => {
                if !self.imported_member(member, role) {
                    self.property_access(member, level.max(Level::Postfix));
                }
            }
            Expr::This(this) => self.word_at("this", this.span),
            Expr::Lit(literal) => self.literal(literal, level),
            Expr::Call(call) => self.parenthesised_if(level == Level::New, |printer| printer.call(call)),
            Expr::New(new) => self.construct(new, level),
            Expr::Bin(binary) => self.binary(binary, level),
            Expr::Assign(assign) => self.assignment(assign, level),
            Expr::Unary(unary) => self.parenthesised_if(level >= Level::Prefix, |printer| printer.unary(unary)),
            Expr::Update(update) => self.update(update, level),
            Expr::Cond(choice) => {
                self.parenthesised_if(level >= Level::Conditional, |printer| printer.conditional(choice))
            }
            Expr::Seq(sequence) => self.parenthesised_if(level >= Level::Comma, |printer| {
                printer.list(&sequence.exprs, |printer, expr| printer.expr(expr, Level::Comma));
            }),
            Expr::Array(array) => self.array(array),
            Expr::Object(object) => self.object(object),
            Expr::Tpl(template) => self.template(template),
            Expr::TaggedTpl(tagged) => {
                self.head(&tagged.tag, level.max(Level::Postfix), HoleFlags::CALLEE);
                self.template(&tagged.tpl);
            }
            Expr::Arrow(arrow) => self.parenthesised_if(level >= Level::Assign, |printer| printer.arrow(arrow)),
            Expr::Fn(FnExpr { ident, function }) => {
                self.parenthesised_if(self.is_at_statement_start(), |printer| {
                    printer.function(ident.as_ref(), function)
                });
            }
            Expr::Class(ClassExpr { ident, class }) => {
                self.parenthesised_if(self.is_at_statement_start(), |printer| printer.class(ident.as_ref(), class));
            }
            Expr::OptChain(chain) => {
                self.parenthesised_if(level == Level::New, |printer| printer.optional_chain(chain))
            }
            Expr::SuperProp(access) => {
                self.word_at("super", access.span);
                match &access.prop {
                    SuperProp::Ident(name) => self.dot_name(".", name),
                    SuperProp::Computed(computed) => self.computed(computed),
                }
            }
            Expr::Await(wait) => self.wait(wait, level),
            Expr::Yield(pause) => self.parenthesised_if(level >= Level::Assign, |printer| {
                printer.word_at(if pause.delegate { "yield*" } else { "yield" }, pause.span);
                if let Some(value) = &pause.arg {
                    printer.space();
                    printer.expr(value, Level::Comma);
                }
            }),
            Expr::MetaProp(meta) => {
                self.word_at(if meta.kind == MetaPropKind::NewTarget { "new.target" } else { "import.meta" }, meta.span)
            }
            Expr::PrivateName(name) => self.private_name(name),
            Expr::Paren(parenthesised) => self.expr_as(&parenthesised.expr, level, role),
            other => self.unit.syntax_error(swc_core::common::Spanned::span(other), "This syntax is not valid here"),
        }
    }

    fn is_at_statement_start(&self) -> bool {
        self.starts.statement == self.out.len()
    }

    /// What a call, a tag or a property access applies to. Parentheses end an optional chain.
    fn head(&mut self, expr: &Expr, level: Level, role: HoleFlags) {
        let needs_parentheses = matches!(expr, Expr::OptChain(_) | Expr::Lit(Lit::Num(_)));
        self.parenthesised_if(needs_parentheses, |printer| printer.expr_as(expr, level, role));
    }

    pub(super) fn property_access(&mut self, member: &MemberExpr, level: Level) {
        self.head(&member.obj, level, HoleFlags::empty());
        self.accessor(&member.prop, false);
    }

    fn accessor(&mut self, property: &MemberProp, is_optional: bool) {
        let dot = if is_optional { "?." } else { "." };
        match property {
            MemberProp::Ident(name) => self.dot_name(dot, name),
            MemberProp::PrivateName(name) => {
                self.text(dot);
                self.private_name(name);
            }
            MemberProp::Computed(computed) => {
                self.text(if is_optional { "?." } else { "" });
                self.computed(computed);
            }
        }
    }

    fn dot_name(&mut self, dot: &str, name: &IdentName) {
        self.text(dot);
        self.mark(name.span);
        self.text(&name.sym);
    }

    fn optional_chain(&mut self, chain: &OptChainExpr) {
        match &*chain.base {
            OptChainBase::Member(member) => {
                self.parenthesised_if(member.obj.is_lit(), |printer| printer.expr(&member.obj, Level::Postfix));
                self.conditionally(|printer| printer.accessor(&member.prop, chain.optional));
            }
            OptChainBase::Call(call) => {
                self.expr_as(&call.callee, Level::Postfix, HoleFlags::CALLEE);
                self.text(if chain.optional { "?." } else { "" });
                self.conditionally(|printer| printer.arguments(&call.args));
            }
        }
    }

    fn call(&mut self, call: &CallExpr) {
        self.pure_comment(call.ctxt);
        match &call.callee {
            Callee::Super(callee) => self.word_at("super", callee.span),
            Callee::Import(callee) => self.word_at("import", callee.span),
            Callee::Expr(callee) => {
                if matches!(**callee, Expr::Fn(_) | Expr::Arrow(_)) {
                    self.reach.next_function = self.reach.when;
                }
                self.head(callee, Level::Postfix, HoleFlags::CALLEE);
            }
        }
        self.arguments(&call.args);
    }

    fn construct(&mut self, new: &NewExpr, level: Level) {
        self.pure_comment(new.ctxt);
        self.word_at("new", new.span);
        self.space();
        self.expr_as(&new.callee, Level::New, HoleFlags::CONSTRUCTED);
        let arguments = new.args.as_deref().unwrap_or_default();
        if !self.minify || !arguments.is_empty() || level >= Level::Postfix {
            self.arguments(arguments);
        }
    }

    /// Kept so that another bundler can shake the output.
    fn pure_comment(&mut self, mark: SyntaxContext) {
        if ast::is_marked(mark) && !self.minify {
            let before = self.out.len();
            self.text("/* @__PURE__ */ ");
            for start in
                [&mut self.starts.statement, &mut self.starts.arrow_body].into_iter().filter(|start| **start == before)
            {
                *start = self.out.len();
            }
        }
    }

    fn arguments(&mut self, arguments: &[ExprOrSpread]) {
        self.parenthesised_if(true, |printer| printer.list(arguments, Self::argument));
    }

    pub(super) fn argument(&mut self, argument: &ExprOrSpread) {
        if argument.spread.is_some() {
            self.text("...");
        }
        self.expr(&argument.expr, Level::Comma);
    }

    fn unary(&mut self, unary: &UnaryExpr) {
        let operator = unary.op.as_str();
        if operator.len() > 1 {
            self.word_at(operator, unary.span);
            self.space();
        } else {
            self.mark(unary.span);
            self.operator(operator);
        }
        match (unary.op, &*unary.arg) {
            (UnaryOp::Delete, Expr::Member(member)) => self.property_access(member, Level::Postfix),
            (_, operand) => self.expr(operand, Level::Exponent),
        }
    }

    fn update(&mut self, update: &UpdateExpr, level: Level) {
        self.parenthesised_if(level >= Level::Postfix, |printer| {
            if update.prefix {
                printer.operator(update.op.as_str());
            }
            printer.changed(&update.arg);
            if !update.prefix {
                printer.text(update.op.as_str());
            }
        });
    }

    fn wait(&mut self, wait: &AwaitExpr, level: Level) {
        let as_yield = self.await_style == AwaitStyle::Yield && self.function_depth == 0;
        self.parenthesised_if(level >= if as_yield { Level::Assign } else { Level::Prefix }, |printer| {
            printer.word_at(if as_yield { "yield" } else { "await" }, wait.span);
            printer.space();
            printer.expr(&wait.arg, Level::Exponent);
        });
        // Other modules may run in the meantime.
        self.reach.when = HoleFlags::empty();
    }

    fn conditional(&mut self, choice: &CondExpr) {
        self.expr(&choice.test, Level::Conditional);
        self.conditionally(|printer| {
            printer.spaced("?");
            printer.allowing_in(|printer| printer.expr(&choice.cons, Level::Comma));
            printer.spaced(":");
            printer.expr(&choice.alt, Level::Comma);
        });
    }

    fn assignment(&mut self, assign: &AssignExpr, level: Level) {
        let starts_with_brace = matches!(assign.left, AssignTarget::Pat(AssignTargetPat::Object(_)));
        let would_be_block =
            starts_with_brace && [self.starts.statement, self.starts.arrow_body].contains(&self.out.len());
        self.parenthesised_if(level >= Level::Assign || would_be_block, |printer| {
            printer.assignment_target(&assign.left);
            printer.space();
            printer.text(assign.op.as_str());
            printer.space();
            printer.expr(&assign.right, Level::Comma);
        });
    }

    fn binary(&mut self, binary: &BinExpr, level: Level) {
        let (own, looser) = levels(binary.op);
        self.parenthesised_if(level >= own || (binary.op == BinaryOp::In && self.forbids_in), |printer| {
            let (left, right) = match binary.op {
                BinaryOp::Exp => (Level::Prefix, looser),
                // `??` does not mix with `||` and `&&`.
                BinaryOp::NullishCoalescing if binary.left.as_bin().is_some_and(|left| left.op == binary.op) => {
                    (looser, Level::And)
                }
                BinaryOp::NullishCoalescing => (Level::And, Level::And),
                // Regrouping these changes nothing.
                BinaryOp::LogicalAnd | BinaryOp::LogicalOr => (looser, looser),
                _ => (looser, own),
            };
            printer.expr(&binary.left, left);
            printer.space();
            printer.operator(binary.op.as_str());
            printer.space();
            match binary.op.may_short_circuit() {
                true => printer.conditionally(|printer| printer.expr(&binary.right, right)),
                false => printer.expr(&binary.right, right),
            }
        });
    }
}

/// The level of an operator, and the one just below it.
fn levels(op: BinaryOp) -> (Level, Level) {
    use BinaryOp::*;
    match op {
        NullishCoalescing => (Level::Nullish, Level::Conditional),
        LogicalOr => (Level::Or, Level::Nullish),
        LogicalAnd => (Level::And, Level::Or),
        BitOr => (Level::BitOr, Level::And),
        BitXor => (Level::BitXor, Level::BitOr),
        BitAnd => (Level::BitAnd, Level::BitXor),
        EqEq | NotEq | EqEqEq | NotEqEq => (Level::Equality, Level::BitAnd),
        Lt | LtEq | Gt | GtEq | In | InstanceOf => (Level::Compare, Level::Equality),
        LShift | RShift | ZeroFillRShift => (Level::Shift, Level::Compare),
        Add | Sub => (Level::Add, Level::Shift),
        Mul | Div | Mod => (Level::Multiply, Level::Add),
        Exp => (Level::Exponent, Level::Multiply),
    }
}
