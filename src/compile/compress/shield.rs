//! Hides from swc's minifier what it gets wrong and has no switch for. Each such expression is
//! swapped for an unknown global or passed to an unknown function, which is undone afterwards.

use swc_core::common::{DUMMY_SP, Spanned, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::compile::ast;

const PREFIX: &str = "__rsbundleShielded";

pub struct Shield {
    global: SyntaxContext,
    hidden: Vec<Expr>,
    /// Inside a function that swc may merge into its caller.
    may_be_merged: bool,
}

impl Shield {
    pub fn raise(program: &mut Program, global: SyntaxContext) -> Self {
        let mut shield = Self { global, hidden: Vec::new(), may_be_merged: false };
        program.visit_mut_with(&mut shield);
        shield
    }

    pub fn lower(self, program: &mut Program) {
        program.visit_mut_with(&mut Restore(self.hidden));
    }

    fn hide(&mut self, expr: &mut Expr) {
        let stand_in = Ident::new(format!("{PREFIX}{}", self.hidden.len()).into(), expr.span(), self.global);
        self.hidden.push(std::mem::replace(expr, stand_in.into()));
    }

    fn visit_mergeable(&mut self, function: &mut impl VisitMutWith<Self>) {
        let outer = std::mem::replace(&mut self.may_be_merged, true);
        function.visit_mut_children_with(self);
        self.may_be_merged = outer;
    }

    fn wrap(&self, expr: &mut Expr) {
        let span = expr.span();
        *expr = ast::call(Ident::new(PREFIX.into(), span, self.global).into(), [ast::take(expr)], span);
    }

    /// Looks only a few levels down, which keeps a long chain linear.
    fn is_constant(&self, expr: &Expr, depth: u32) -> bool {
        let operand = |expr| depth > 0 && self.is_constant(expr, depth - 1);
        match expr {
            Expr::Lit(_) => true,
            Expr::Tpl(template) => template.exprs.is_empty(),
            Expr::Ident(ident) => ident.ctxt == self.global && matches!(&*ident.sym, "NaN" | "Infinity" | "undefined"),
            Expr::Unary(unary) => operand(&unary.arg),
            Expr::Bin(binary) => operand(&binary.right) && operand(&binary.left),
            _ => false,
        }
    }
}

impl VisitMut for Shield {
    noop_visit_mut_type!();

    /// What was worth folding has been folded, exactly. swc would make `1 ** Infinity` and `+"inf"` infinite.
    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        let is_operation =
            expr.is_bin() || expr.as_unary().is_some_and(|unary| !matches!(*unary.arg, Expr::Lit(Lit::Num(_))));
        if is_operation && self.is_constant(expr, 8) {
            return self.hide(expr);
        }
        expr.visit_mut_children_with(self);
        if may_run_code(expr) {
            self.wrap(expr);
        }
    }

    /// swc would drop a default of `undefined`, and so change the function's length.
    fn visit_mut_assign_pat(&mut self, pattern: &mut AssignPat) {
        pattern.visit_mut_children_with(self);
        if self.is_constant(&pattern.right, 1) && pattern.right.is_unary() {
            self.hide(&mut pattern.right);
        }
    }

    /// swc would give the value to reads that come before it, which must throw or see `undefined`.
    fn visit_mut_var_declarator(&mut self, declarator: &mut VarDeclarator) {
        declarator.visit_mut_children_with(self);
        declarator.init.iter_mut().filter(|value| !value.is_call()).for_each(|value| self.wrap(value));
    }

    /// swc would drop `A.b = 1` for an unused class, though that may run an inherited setter.
    fn visit_mut_simple_assign_target(&mut self, target: &mut SimpleAssignTarget) {
        target.visit_mut_children_with(self);
        target
            .as_mut_member()
            .into_iter()
            .filter(|member| member.obj.is_ident())
            .for_each(|member| self.wrap(&mut member.obj));
    }

    /// swc would move a nested function to its only call, and lose track of the parameters that it closes
    /// over. A second use prevents that. Nothing joins a `try`, so it can be taken out again.
    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        statements.visit_mut_children_with(self);
        let is_function = |statement: &Stmt| matches!(statement, Stmt::Decl(Decl::Fn(_)));
        if !self.may_be_merged || !statements.iter().any(is_function) {
            return;
        }
        let index = statements
            .iter()
            .take_while(|statement| statement.as_expr().is_some_and(|directive| directive.expr.is_lit()))
            .count();
        let functions =
            statements.iter().filter_map(|statement| Some(statement.as_decl()?.as_fn_decl()?.ident.clone().into()));
        let uses =
            ast::statement(ast::call(Ident::new(PREFIX.into(), DUMMY_SP, self.global).into(), functions, DUMMY_SP));
        let block = BlockStmt { stmts: vec![uses], ..BlockStmt::default() };
        let handler = CatchClause { span: DUMMY_SP, param: None, body: BlockStmt::default() };
        statements.insert(index, TryStmt { span: DUMMY_SP, block, handler: Some(handler), finalizer: None }.into());
    }

    fn visit_mut_fn_decl(&mut self, declaration: &mut FnDecl) {
        self.visit_mergeable(declaration);
    }

    fn visit_mut_callee(&mut self, callee: &mut Callee) {
        match callee {
            Callee::Expr(function) if matches!(**function, Expr::Fn(_) | Expr::Arrow(_)) => {
                self.visit_mergeable(callee)
            }
            // `identity(a.b)()` must not become `a.b()`.
            Callee::Expr(inner) if inner.is_call() => {
                inner.visit_mut_with(self);
                self.wrap(inner);
            }
            _ => callee.visit_mut_children_with(self),
        }
    }

    fn visit_mut_tpl(&mut self, template: &mut Tpl) {
        template.visit_mut_children_with(self);
        // It would fold `${void f()}` without the call.
        template.exprs.iter_mut().for_each(|value| self.wrap(value));
    }

    fn visit_mut_unary_expr(&mut self, unary: &mut UnaryExpr) {
        unary.visit_mut_children_with(self);
        // It would also take `typeof (0, missing)` for `typeof missing`, which does not throw.
        if let (UnaryOp::TypeOf | UnaryOp::Delete, Expr::Seq(sequence)) = (unary.op, &mut *unary.arg)
            && sequence.exprs[0].is_lit()
        {
            self.hide(&mut sequence.exprs[0]);
        }
    }
}

/// swc takes these for pure, and drops or reorders them, though they can call `valueOf` or change an object.
fn may_run_code(expr: &Expr) -> bool {
    let is_primitive = |operand: &Expr| operand.is_lit() || operand.is_unary();
    match expr {
        Expr::Unary(UnaryExpr {
            op: UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Tilde | UnaryOp::Delete, arg, ..
        }) => !arg.is_lit(),
        Expr::Bin(BinExpr { op: BinaryOp::EqEq | BinaryOp::NotEq, left, right, .. }) => {
            !(matches!(**right, Expr::Lit(Lit::Null(_))) || (is_primitive(left) && is_primitive(right)))
        }
        Expr::Bin(BinExpr { op, .. }) => !op.may_short_circuit() && !matches!(op, BinaryOp::EqEqEq | BinaryOp::NotEqEq),
        Expr::Tpl(template) => !template.exprs.is_empty(),
        // It loses what is inside a literal that is only tested, read from or spread.
        Expr::Object(_) | Expr::Array(_) => true,
        _ => false,
    }
}

struct Restore(Vec<Expr>);

impl VisitMut for Restore {
    noop_visit_mut_type!();

    fn visit_mut_callee(&mut self, callee: &mut Callee) {
        let was_call = callee.as_expr().is_some_and(|callee| callee.is_call());
        callee.visit_mut_children_with(self);
        if let Some(member) =
            callee.as_mut_expr().filter(|callee| was_call && (callee.is_member() || callee.is_opt_chain()))
        {
            **member = ast::sequence(ast::number(0.0, DUMMY_SP), ast::take(member));
        }
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        statements.retain(|statement| !matches!(statement, Stmt::Try(marker) if marker.span.is_dummy()));
        statements.visit_mut_children_with(self);
    }

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        while let Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) = expr
            && callee.as_ident().is_some_and(|callee| callee.sym == PREFIX)
            && let Some(argument) = args.pop()
        {
            *expr = *argument.expr;
        }
        match expr.as_ident().and_then(|ident| self.0.get(ident.sym.strip_prefix(PREFIX)?.parse::<usize>().ok()?)) {
            Some(hidden) => *expr = hidden.clone(),
            None => expr.visit_mut_children_with(self),
        }
    }
}
