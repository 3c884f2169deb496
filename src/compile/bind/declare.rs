//! Puts names into a scope as it opens, so that uses before the declaration find them.

use swc_core::common::Span;
use swc_core::ecma::ast::*;

use super::Binder;
use super::block_functions::without_shadowed;
use crate::compile::module::Declaration;
use crate::compile::scopes::{TOP_LEVEL, VariableId};
use crate::compile::{ast, erase};
use crate::text::Name;

impl Binder<'_, '_> {
    pub(super) fn declare_name(&mut self, name: &Name, declaration: Declaration, span: Span) -> VariableId {
        let earlier = match self.unit.scopes.declare(name, declaration, span) {
            Ok(new) => return new,
            Err(earlier) => earlier,
        };
        let current = self.unit.scopes.current;
        let functions_merge = match current == self.context.hoists_to {
            true => current != TOP_LEVEL || !self.context.is_strict,
            false => !self.context.is_strict,
        };
        let can_merge = |declaration| match declaration {
            Declaration::Var | Declaration::Parameter => true,
            Declaration::Function => functions_merge,
            _ => false,
        };
        let variable = &mut self.unit.scopes.variables[earlier as usize];
        variable.is_redeclared = true;
        let is_merged = can_merge(declaration) && can_merge(variable.declaration);
        if !is_merged && !self.unit.file.language.is_typescript() {
            let later = ast::offset(span).max(variable.at);
            self.report_redeclaration(name, ast::span_at(later));
        }
        earlier
    }

    pub(super) fn report_redeclaration(&mut self, name: &str, span: Span) {
        self.unit.syntax_error(span, format!("\"{name}\" has already been declared"));
    }

    pub(super) fn declare_pattern(&mut self, pattern: &Pat, declaration: Declaration) {
        ast::each_binding(pattern, &mut |ident| _ = self.declare_name(&ident.sym, declaration, ident.span));
    }

    pub(super) fn declare_variables(&mut self, list: &VarDecl) {
        let declaration = match list.kind {
            VarDeclKind::Var => return,
            VarDeclKind::Let => Declaration::Let,
            VarDeclKind::Const => Declaration::Const,
        };
        for declarator in &list.decls {
            self.declare_pattern(&declarator.name, declaration);
        }
    }

    pub(super) fn declare_function_body(&mut self, statements: &[Stmt]) {
        self.declare_block(statements);
        let mut block_functions = Vec::new();
        for statement in statements {
            ast::each_hoisted(statement, &mut |ident, is_function| match is_function {
                false => _ = self.declare_name(&ident.sym, Declaration::Var, ident.span),
                true if !self.context.is_strict => block_functions.push(ident.clone()),
                true => {}
            });
        }
        // In sloppy code such a function also makes a `var`. The two are one only while they share a name.
        for function in without_shadowed(block_functions, statements) {
            let (Ok(id) | Err(id)) = self.unit.scopes.declare(&function.sym, Declaration::Var, function.span);
            let variable = &mut self.unit.scopes.variables[id as usize];
            (variable.is_pinned, variable.is_redeclared) = (true, true);
        }
    }

    pub(super) fn declare_block(&mut self, statements: &[Stmt]) {
        for statement in statements {
            match statement {
                Stmt::Decl(declaration) if erase::is_type_only(declaration) => {}
                Stmt::Decl(Decl::Var(list)) => self.declare_variables(list),
                Stmt::Decl(Decl::Class(class)) => self.declare_named(&class.ident, Declaration::Class),
                Stmt::Decl(Decl::Fn(function)) => self.declare_named(&function.ident, Declaration::Function),
                _ => {}
            }
        }
    }

    pub(super) fn declare_named(&mut self, ident: &Ident, declaration: Declaration) {
        let id = self.declare_name(&ident.sym, declaration, ident.span);
        let (scopes, context) = (&mut self.unit.scopes, self.context);
        scopes.variables[id as usize].names_its_value = true;
        if declaration == Declaration::Function && !context.is_strict && scopes.current != context.hoists_to {
            let outer = scopes.hidden_by(id).map(|outer| &mut scopes.variables[outer as usize]);
            let makes_var = outer.is_some_and(|outer| {
                // A variable of an enclosing block keeps the function from making a `var` only by its name.
                outer.is_pinned |= outer.scope > context.hoists_to;
                outer.scope == context.hoists_to && outer.declaration == Declaration::Var
            });
            let variable = &mut scopes.variables[id as usize];
            (variable.is_pinned, variable.makes_var) = (true, makes_var);
        }
    }

    /// Checks a `var` against the blocks that it is hoisted through.
    pub(super) fn check_hoisting(&mut self, ident: &Ident) {
        let variable = self.unit.scopes.variable(ident);
        if variable.scope == self.context.hoists_to {
            return;
        }
        if variable.declaration != Declaration::CatchParameter {
            return self.report_redeclaration(&ident.sym, ident.span);
        }
        // `catch (e) { var e = 1 }` declares one variable and assigns another, so both keep the name.
        let (scopes, mut next) = (&mut self.unit.scopes, Some(ast::variable_of(ident)));
        while let Some(id) = next {
            let variable = &mut scopes.variables[id as usize];
            variable.is_pinned = true;
            next = (variable.scope != self.context.hoists_to).then(|| scopes.hidden_by(id)).flatten();
        }
    }
}
