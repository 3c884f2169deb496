//! Local rewrites that make code shorter and never change what it does. Children are done first,
//! and each rule looks at one node or at two neighbours.

mod branches;
mod conditionals;
mod expressions;
mod inline;
mod names;
mod statements;

pub use names::name_inner_variables;
use statements::End;
use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use super::ast;
use super::module::ModuleFlags;
use super::scopes::{Scopes, TOP_LEVEL, Variable};
use super::unit::Unit;
use crate::allocator::read_ahead;
use crate::options::Syntax;

pub fn minify(unit: &mut Unit, body: &mut [Stmt]) {
    let flags = unit.module.flags;
    // Any variable may be read or written behind the back of the rules.
    if flags.contains(ModuleFlags::DYNAMIC_SCOPE) {
        return;
    }
    let is_strict = flags.contains(ModuleFlags::STRICT);
    let mut minifier = Minifier {
        scopes: &unit.scopes,
        syntax: &unit.options.syntax,
        keep_names: unit.keeps_names(),
        is_strict,
        has_aliased_parameters: !is_strict && unit.scopes.find(&"arguments".into()).is_some(),
        is_in_async_generator: false,
        own_variables_from: 0,
    };
    body.iter_mut().for_each(|statement| statement.visit_mut_with(&mut minifier));
}

struct Minifier<'u> {
    scopes: &'u Scopes,
    syntax: &'u Syntax,
    keep_names: bool,
    is_strict: bool,
    /// In sloppy code, `arguments[0] = x` assigns a parameter.
    has_aliased_parameters: bool,
    /// There `return void 0` waits a tick, and `return` does not.
    is_in_async_generator: bool,
    /// The offset of the current function, if it can pause. Any declaration outside it may run meanwhile.
    own_variables_from: u32,
}

impl Minifier<'_> {
    /// The variable, if it is in a nested scope and nothing depends on its name.
    fn private_variable(&self, ident: &Ident) -> Option<&Variable> {
        let variable = self.scopes.variable(ident);
        (variable.scope != TOP_LEVEL && !variable.is_redeclared && !names::must_keep(variable, self.keep_names))
            .then_some(variable)
    }

    fn is_unused(&self, ident: &Ident) -> bool {
        self.private_variable(ident).is_some_and(|variable| variable.uses == 0)
    }

    /// Shortening a conditional here could leave a member expression, which would pass `this`.
    fn callee(&mut self, callee: &mut Expr) {
        if callee.is_cond() { callee.visit_mut_children_with(self) } else { callee.visit_mut_with(self) }
    }

    fn in_function(&mut self, span: Span, is_async: bool, is_generator: bool, node: &mut impl VisitMutWith<Self>) {
        let outer = (self.is_in_async_generator, self.own_variables_from);
        self.is_in_async_generator = is_async && is_generator;
        self.own_variables_from =
            if is_async || is_generator { ast::source_offset(span).unwrap_or(u32::MAX) } else { 0 };
        node.visit_mut_children_with(self);
        (self.is_in_async_generator, self.own_variables_from) = outer;
    }

    fn loop_body(&mut self, body: &mut Stmt) {
        let mut statements = match std::mem::take(body) {
            Stmt::Block(block) => block.stmts,
            statement => vec![statement],
        };
        self.statements(&mut statements, End::Loop);
        *body = statements::as_one(statements);
    }
}

impl VisitMut for Minifier<'_> {
    noop_visit_mut_type!();

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        read_ahead(expr);
        expr.visit_mut_children_with(self);
        self.shorten(expr);
    }

    fn visit_mut_update_expr(&mut self, update: &mut UpdateExpr) {
        update.arg.as_mut().visit_mut_children_with(self);
    }

    fn visit_mut_unary_expr(&mut self, unary: &mut UnaryExpr) {
        match unary.op {
            UnaryOp::Delete => unary.arg.as_mut().visit_mut_children_with(self),
            _ => unary.arg.visit_mut_with(self),
        }
    }

    fn visit_mut_callee(&mut self, callee: &mut Callee) {
        callee.as_mut_expr().into_iter().for_each(|callee| self.callee(callee));
    }

    fn visit_mut_opt_call(&mut self, call: &mut OptCall) {
        self.callee(&mut call.callee);
        call.args.visit_mut_with(self);
    }

    fn visit_mut_tagged_tpl(&mut self, tagged: &mut TaggedTpl) {
        self.callee(&mut tagged.tag);
        tagged.tpl.visit_mut_with(self);
    }

    fn visit_mut_member_prop(&mut self, property: &mut MemberProp) {
        property.visit_mut_children_with(self);
        expressions::use_dot(property);
    }

    fn visit_mut_key_value_prop(&mut self, property: &mut KeyValueProp) {
        property.visit_mut_children_with(self);
        expressions::use_plain_key(&mut property.key);
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        self.in_function(function.span, function.is_async, function.is_generator, function);
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        self.in_function(arrow.span, arrow.is_async, false, arrow);
    }

    fn visit_mut_function_body(&mut self, body: &mut FunctionBody) {
        let mut rest = body.stmts.split_off(ast::prologue(&body.stmts).len());
        body.stmts.retain(|directive| !(self.is_strict && ast::is_use_strict(directive)));
        self.statements(&mut rest, End::Function);
        match body.stmts.is_empty() {
            true => body.stmts = rest,
            false => body.stmts.append(&mut rest),
        }
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        self.statements(statements, End::Other);
    }

    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::For(ForStmt { init, test, update, body, .. }) => {
                init.visit_mut_with(self);
                test.visit_mut_with(self);
                update.visit_mut_with(self);
                self.loop_body(body);
            }
            Stmt::ForIn(ForInStmt { left, right, body, .. }) | Stmt::ForOf(ForOfStmt { left, right, body, .. }) => {
                left.visit_mut_with(self);
                right.visit_mut_with(self);
                self.loop_body(body);
            }
            Stmt::While(WhileStmt { test, body, .. }) | Stmt::DoWhile(DoWhileStmt { test, body, .. }) => {
                test.visit_mut_with(self);
                self.loop_body(body);
            }
            _ => statement.visit_mut_children_with(self),
        }
        self.shorten_statement(statement);
    }

    fn visit_mut_var_decl(&mut self, list: &mut VarDecl) {
        list.decls.visit_mut_with(self);
        let mut is_assigned = false;
        for declarator in &list.decls {
            ast::each_binding(&declarator.name, &mut |ident| is_assigned |= self.scopes.variable(ident).writes > 0);
        }
        if list.kind == VarDeclKind::Const && !is_assigned {
            list.kind = VarDeclKind::Let;
        }
    }

    fn visit_mut_catch_clause(&mut self, clause: &mut CatchClause) {
        clause.visit_mut_children_with(self);
        let is_unused = clause.param.as_ref().and_then(Pat::as_ident).is_some_and(|binding| self.is_unused(binding));
        if is_unused && self.syntax.has(swc_ecma_preset_env::Feature::OptionalCatchBinding) {
            clause.param = None;
        }
    }
}
