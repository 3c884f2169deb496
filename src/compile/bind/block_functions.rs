//! In sloppy code a function in a block also makes a `var`, unless a block around it has that name already:
//!
//!   { let f; { function f() {} } }

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};

use crate::compile::ast;
use crate::text::Name;

/// `functions` are those in the blocks of one function's `body`.
pub fn without_shadowed(functions: Vec<Ident>, body: &[Stmt]) -> Vec<Ident> {
    if functions.is_empty() {
        return functions;
    }
    let mut search = Search { scope: Span::default(), names: Vec::new() };
    body.visit_with(&mut search);
    search.names.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let is_shadowed = |function: &Ident| {
        let first = search.names.partition_point(|(name, _)| *name < function.sym);
        let mut namesakes = search.names[first..].iter().take_while(|(name, _)| *name == function.sym);
        namesakes.any(|(_, scope)| !scope.is_dummy() && scope.contains(function.span))
    };
    functions.into_iter().filter(|function| !is_shadowed(function)).collect()
}

/// Finds the names that no `var` may be hoisted through, each with its scope.
struct Search {
    scope: Span,
    names: Vec<(Name, Span)>,
}

impl Search {
    fn within(&mut self, scope: Span, node: &impl VisitWith<Self>) {
        let outer = std::mem::replace(&mut self.scope, scope);
        node.visit_children_with(self);
        self.scope = outer;
    }

    fn add(&mut self, pattern: &Pat, scope: Span) {
        ast::each_binding(pattern, &mut |ident| self.names.push((ident.sym.clone(), scope)));
    }
}

impl Visit for Search {
    fn visit_expr(&mut self, _: &Expr) {}

    fn visit_stmt(&mut self, statement: &Stmt) {
        let is_loop = matches!(statement, Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_));
        self.within(if is_loop || statement.is_switch() { statement.span() } else { self.scope }, statement);
    }

    fn visit_block_stmt(&mut self, block: &BlockStmt) {
        self.within(block.span, block);
    }

    fn visit_catch_clause(&mut self, clause: &CatchClause) {
        clause.param.iter().filter(|pattern| !pattern.is_ident()).for_each(|pattern| self.add(pattern, clause.span));
        clause.body.visit_with(self);
    }

    fn visit_var_decl(&mut self, list: &VarDecl) {
        let lexical = list.decls.iter().filter(|_| list.kind != VarDeclKind::Var);
        lexical.for_each(|declarator| self.add(&declarator.name, self.scope));
    }

    fn visit_class_decl(&mut self, class: &ClassDecl) {
        self.names.push((class.ident.sym.clone(), self.scope));
    }

    fn visit_fn_decl(&mut self, _: &FnDecl) {}
}
