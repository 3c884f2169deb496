//! The walk itself: which nodes open a scope, and which identifiers are variables.

use swc_core::common::{DUMMY_SP, Span, Spanned, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use super::{Access, Binder, Context};
use crate::allocator::read_ahead;
use crate::compile::clauses::{DEFAULT_VARIABLE, runs_static_code};
use crate::compile::module::{Declaration, ModuleFlags};
use crate::compile::scopes::TOP_LEVEL;
use crate::compile::{ast, erase};
use crate::diagnostic::{Code, Diagnostic};
use crate::options::Format;

impl Binder<'_, '_> {
    fn read(&mut self, ident: &mut Ident) {
        self.unit.scopes.resolve(ident).uses += 1;
        self.note_use(ident);
    }

    fn write(&mut self, ident: &mut Ident) {
        self.read(ident);
        self.unit.scopes.variable_mut(ident).writes += 1;
        if self.unit.scopes.variable(ident).declaration == Declaration::Import {
            let message = format!("\"{}\" is imported, so assigning to it throws a TypeError", ident.sym);
            let hint = "Export a function that changes it from the module that declares it.";
            self.unit.warn(ident.span, Diagnostic::new(Code::ImportAssignment, message).hint(hint));
        }
    }

    fn with_access(&mut self, access: Access, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.access, access);
        visit(self);
        self.access = outer;
    }

    fn in_scope(&mut self, visit: impl FnOnce(&mut Self)) {
        self.unit.scopes.open();
        visit(self);
        self.unit.scopes.close();
    }

    /// Returns the function's marks.
    fn in_function(&mut self, has_own_this: bool, visit: impl FnOnce(&mut Self)) -> SyntaxContext {
        let (outer, notable_things) = (self.context, self.notable_things);
        self.in_scope(|binder| {
            let hoists_to = binder.unit.scopes.current;
            let has_own_this = has_own_this || outer.has_own_this;
            binder.context = Context { has_own_this, uses_this: false, is_in_function: true, hoists_to, ..outer };
            binder.with_access(Access::Declare, visit);
        });
        let uses_this = std::mem::replace(&mut self.context, outer).uses_this;
        self.context.uses_this |= uses_this && !has_own_this;
        let mut marks = ast::mark(uses_this);
        ast::set_ordinary(&mut marks, self.notable_things == notable_things);
        marks
    }

    /// The body's names are declared afterwards, since default values cannot see them.
    fn parameters<T>(&mut self, parameters: &mut [T], pattern: impl Fn(&mut T) -> Option<&mut Pat>) {
        for parameter in parameters.iter_mut().filter_map(&pattern) {
            self.declare_pattern(parameter, Declaration::Parameter);
        }
        for parameter in parameters.iter_mut().filter_map(&pattern) {
            parameter.visit_mut_with(self);
        }
    }

    fn function_body(&mut self, statements: &mut [Stmt]) {
        let length = ast::prologue(statements).len();
        let (prologue, rest) = statements.split_at_mut(length);
        self.context.is_strict |= prologue.iter().any(ast::is_use_strict);
        // Printed without its escape, this would count.
        let is_look_alike = |directive: &&mut Stmt| {
            !ast::is_use_strict(directive)
                && ast::as_directive(directive).is_some_and(|text| text.value == "use strict")
        };
        prologue
            .iter_mut()
            .filter(is_look_alike)
            .for_each(|directive| *directive = ast::statement(ast::string("", DUMMY_SP)));
        self.declare_function_body(rest);
        rest.iter_mut().for_each(|statement| statement.visit_mut_with(self));
    }

    fn is_pure_call(&mut self, span: Span) -> bool {
        // Taking it out leaves nothing for a call further in that starts at the same place.
        span.is_pure()
            || (!self.annotations.pure.is_empty() && self.annotations.pure.remove(&span.lo.0.wrapping_sub(1)))
    }

    fn is_free_of_effects(&self, span: Span) -> bool {
        ast::source_offset(span).is_some_and(|at| self.annotations.no_side_effects.contains(&at))
    }

    /// Notes that `value`, if it is an anonymous function, is named after `ident`.
    fn name_value(&mut self, ident: &Ident, value: &mut Expr, is_declaration: bool) {
        if !ast::is_anonymous_function(value) {
            return;
        }
        let variable = self.unit.scopes.variable_mut(ident);
        let can_restore_later = is_declaration && value.as_class().is_none_or(|class| !runs_static_code(&class.class));
        let is_default = ident.sym == DEFAULT_VARIABLE;
        if variable.scope != TOP_LEVEL || can_restore_later {
            variable.names_its_value = true;
        } else if self.unit.keeps_names() || is_default {
            // later = () => {}  →  later = { later: () => {} }.later
            let name = if is_default { "default" } else { &ident.sym };
            let property =
                Prop::KeyValue(KeyValueProp { key: IdentName::from(name).into(), value: Box::new(ast::take(value)) });
            *value = ast::member(ObjectLit { span: DUMMY_SP, props: vec![property.into()] }.into(), name);
        }
    }

    fn note_await(&mut self, span: Span) {
        if !self.context.is_in_function {
            self.unit.scopes.seen.awaits.push(ast::offset(span));
        }
    }

    fn refuse_in_esm(&mut self, span: Span, what: &str) {
        if self.unit.options.format == Format::Esm {
            let error = Diagnostic::new(
                Code::UnsupportedSyntax,
                format!("{what} is not allowed in ES module output, which is strict"),
            );
            self.unit.error(span, error.hint("Choose another output.format, or make this module external."));
        }
    }

    fn loop_head(&mut self, head: &mut ForHead, source: &mut Expr, body: &mut Stmt) {
        self.in_scope(|binder| {
            match head {
                ForHead::VarDecl(list) => {
                    binder.declare_variables(list);
                    list.visit_mut_with(binder);
                    for declarator in &list.decls {
                        ast::each_binding(&declarator.name, &mut |ident| {
                            binder.unit.scopes.variable_mut(ident).is_redeclared = true
                        });
                    }
                }
                head => binder.with_access(Access::Write, |binder| head.visit_mut_with(binder)),
            }
            source.visit_mut_with(binder);
            body.visit_mut_with(binder);
        });
    }

    /// The name of a function or class expression is visible only inside it.
    fn with_own_name(&mut self, name: Option<&mut Ident>, visit: impl FnOnce(&mut Self)) {
        let Some(name) = name else { return visit(self) };
        self.in_scope(|binder| {
            binder.declare_named(name, Declaration::OwnName);
            binder.unit.scopes.resolve(name);
            visit(binder);
        });
    }
}

impl VisitMut for Binder<'_, '_> {
    noop_visit_mut_type!();

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        read_ahead(expr);
        if erase::wrapped(expr).is_some() {
            let is_pure = expr.is_paren() && self.is_pure_call(expr.span());
            erase::unwrap(expr);
            self.annotations.pure.extend(ast::source_offset(expr.span()).filter(|_| is_pure));
        }
        match expr {
            Expr::Ident(ident) => return self.read(ident),
            Expr::This(_) if self.context.has_own_this => self.context.uses_this = true,
            // What it means up here depends on the kind of module, so it is looked up like a global.
            Expr::This(this) => {
                *expr = ast::global("this", this.span);
                return self.visit_mut_expr(expr);
            }
            Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::ImportMeta, .. }) => {
                self.unit.scopes.seen.import_meta = true;
                self.notable_things += 1;
            }
            Expr::Await(wait) => self.note_await(wait.span),
            _ => {}
        }
        expr.visit_mut_children_with(self);
    }

    fn visit_mut_if_stmt(&mut self, branch: &mut IfStmt) {
        branch.test.visit_mut_with(self);
        self.note_condition(&branch.test);
        branch.cons.visit_mut_with(self);
        branch.alt.visit_mut_with(self);
    }

    fn visit_mut_cond_expr(&mut self, choice: &mut CondExpr) {
        choice.visit_mut_children_with(self);
        self.note_condition(&choice.test);
    }

    fn visit_mut_bin_expr(&mut self, binary: &mut BinExpr) {
        binary.visit_mut_children_with(self);
        if binary.op.may_short_circuit() {
            self.note_condition(&binary.left);
        }
    }

    fn visit_mut_import(&mut self, _: &mut Import) {
        self.unit.scopes.seen.dynamic_import = true;
        self.notable_things += 1;
    }

    fn visit_mut_member_expr(&mut self, member: &mut MemberExpr) {
        member.visit_mut_children_with(self);
        if let (Expr::Ident(object), MemberProp::Ident(property)) = (&*member.obj, &member.prop) {
            let variable = self.unit.scopes.variable_mut(object);
            variable.is_name_read |= property.sym == "name";
            variable.probes += u32::from(property.sym == "hot" && object.sym == "module");
        }
    }

    fn visit_mut_unary_expr(&mut self, unary: &mut UnaryExpr) {
        unary.arg.visit_mut_with(self);
        let Expr::Ident(operand) = &*unary.arg else { return };
        match unary.op {
            UnaryOp::TypeOf => {
                self.unit.scopes.variable_mut(operand).probes += 1;
                self.unit.scopes.seen.commonjs_test |=
                    matches!(self.unit.scopes.global_name(&unary.arg), Some("module" | "exports"));
            }
            UnaryOp::Delete => self.refuse_in_esm(unary.span, "Deleting a variable"),
            _ => {}
        }
    }

    fn visit_mut_update_expr(&mut self, update: &mut UpdateExpr) {
        erase::unwrap(&mut update.arg);
        match &mut *update.arg {
            Expr::Ident(ident) => self.write(ident),
            target => target.visit_mut_with(self),
        }
    }

    fn visit_mut_assign_expr(&mut self, assign: &mut AssignExpr) {
        if let AssignTarget::Simple(target) = &mut assign.left {
            erase::unwrap_target(target);
        }
        self.with_access(Access::Write, |binder| assign.left.visit_mut_with(binder));
        assign.right.visit_mut_with(self);
        if let Some(target) = assign.left.as_ident() {
            self.name_value(target, &mut assign.right, false);
        }
    }

    fn visit_mut_call_expr(&mut self, call: &mut CallExpr) {
        call.ctxt = ast::mark(self.is_pure_call(call.span));
        call.visit_mut_children_with(self);

        if call.callee.as_expr().is_some_and(|callee| self.unit.scopes.global_name(callee) == Some("eval")) {
            self.unit.module.flags |= ModuleFlags::DYNAMIC_SCOPE;
            self.context.uses_this = true;
        }
    }

    fn visit_mut_new_expr(&mut self, new: &mut NewExpr) {
        new.ctxt = ast::mark(self.is_pure_call(new.span));
        new.visit_mut_children_with(self);
    }

    fn visit_mut_super(&mut self, _: &mut Super) {
        self.context.uses_this = true;
    }

    fn visit_mut_prop(&mut self, property: &mut Prop) {
        match property {
            Prop::Shorthand(ident) => self.read(ident),
            property => property.visit_mut_children_with(self),
        }
    }

    fn visit_mut_binding_ident(&mut self, binding: &mut BindingIdent) {
        match self.access {
            Access::Declare => _ = self.unit.scopes.resolve(&mut binding.id),
            Access::Write => self.write(&mut binding.id),
        }
    }

    fn visit_mut_pat(&mut self, pattern: &mut Pat) {
        if let Pat::Expr(target) = pattern {
            erase::unwrap(target);
            if let Expr::Ident(ident) = &**target {
                *pattern = ident.clone().into();
            }
        }
        pattern.visit_mut_children_with(self);
        if let Pat::Assign(AssignPat { left, right, .. }) = pattern
            && let Pat::Ident(binding) = &**left
        {
            self.name_value(binding, right, false);
        }
    }

    fn visit_mut_assign_pat_prop(&mut self, property: &mut AssignPatProp) {
        property.visit_mut_children_with(self);
        if let Some(value) = &mut property.value {
            self.name_value(&property.key, value, false);
        }
    }

    fn visit_mut_var_decl(&mut self, list: &mut VarDecl) {
        for declarator in &mut list.decls {
            self.with_access(Access::Declare, |binder| declarator.name.visit_mut_with(binder));
            let notable_things = self.notable_things;
            declarator.init.visit_mut_with(self);
            if list.kind == VarDeclKind::Var {
                ast::each_binding(&declarator.name, &mut |ident| self.check_hoisting(ident));
            }
            if let (Pat::Ident(binding), Some(value)) = (&declarator.name, &mut declarator.init) {
                if self.notable_things != notable_things {
                    self.note_value(binding, value);
                }
                if !self.annotations.no_side_effects.is_empty() && matches!(**value, Expr::Fn(_) | Expr::Arrow(_)) {
                    let is_marked = self.is_free_of_effects(list.span) || self.is_free_of_effects(value.span());
                    self.unit.scopes.variable_mut(binding).has_no_side_effects = is_marked;
                }
                self.name_value(binding, value, true);
            }
        }
    }

    fn visit_mut_fn_decl(&mut self, declaration: &mut FnDecl) {
        let is_marked = self.is_free_of_effects(declaration.function.span);
        self.unit.scopes.resolve(&mut declaration.ident).has_no_side_effects = is_marked;
        declaration.function.visit_mut_with(self);
    }

    fn visit_mut_class_decl(&mut self, declaration: &mut ClassDecl) {
        self.unit.scopes.resolve(&mut declaration.ident);
        declaration.class.visit_mut_with(self);
    }

    fn visit_mut_fn_expr(&mut self, expr: &mut FnExpr) {
        self.with_own_name(expr.ident.as_mut(), |binder| expr.function.visit_mut_with(binder));
    }

    fn visit_mut_class_expr(&mut self, expr: &mut ClassExpr) {
        self.with_own_name(expr.ident.as_mut(), |binder| expr.class.visit_mut_with(binder));
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        function.ctxt = self.in_function(true, |binder| {
            binder.parameters(&mut function.params, |parameter| Some(&mut parameter.pat));
            if let Some(body) = &mut function.body {
                binder.function_body(&mut body.stmts);
            }
        });
    }

    fn visit_mut_constructor(&mut self, constructor: &mut Constructor) {
        self.in_function(true, |binder| {
            binder.parameters(&mut constructor.params, |parameter| Some(&mut parameter.as_mut_param()?.pat));
            if let Some(body) = &mut constructor.body {
                binder.function_body(&mut body.stmts);
            }
        });
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        arrow.ctxt = self.in_function(false, |binder| {
            binder.parameters(&mut arrow.params, |parameter| Some(parameter));
            match &mut *arrow.body {
                ArrowFunctionBody::FunctionBody(body) => binder.function_body(&mut body.stmts),
                ArrowFunctionBody::Expr(value) => value.visit_mut_with(binder),
            }
        });
    }

    fn visit_mut_class(&mut self, class: &mut Class) {
        class.body.retain(|member| !erase::is_type_only_member(member));
        erase::expand_parameter_properties(class);
        let was_strict = std::mem::replace(&mut self.context.is_strict, true);
        class.super_class.visit_mut_with(self);
        let outer_names = self.private_names.len();
        self.private_names.extend(class.body.iter().filter_map(|member| match member {
            ClassMember::PrivateProp(PrivateProp { key, .. })
            | ClassMember::PrivateMethod(PrivateMethod { key, .. }) => Some(key.name.clone()),
            _ => None,
        }));
        for member in &mut class.body {
            match member {
                ClassMember::ClassProp(field) => {
                    field.key.visit_mut_with(self);
                    self.in_function(true, |binder| field.value.visit_mut_with(binder));
                }
                ClassMember::PrivateProp(field) => {
                    _ = self.in_function(true, |binder| field.value.visit_mut_with(binder))
                }
                ClassMember::StaticBlock(block) => {
                    _ = self.in_function(true, |binder| binder.function_body(&mut block.body.stmts))
                }
                member => member.visit_mut_children_with(self),
            }
        }
        self.private_names.truncate(outer_names);
        self.context.is_strict = was_strict;
    }

    fn visit_mut_private_name(&mut self, name: &mut PrivateName) {
        if !self.private_names.contains(&name.name) {
            self.unit.syntax_error(name.span, format!("\"#{}\" is not declared in an enclosing class", name.name));
        }
    }

    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Decl(declaration) if erase::is_type_only(declaration) => *statement = ast::empty(),
            // It could become a directive, once what is around or before it has gone.
            Stmt::Expr(ExprStmt { expr, .. }) if matches!(expr.unwrap_parens(), Expr::Lit(Lit::Str(_))) => {
                *statement = ast::empty()
            }
            Stmt::With(with) => {
                self.refuse_in_esm(with.span, "A with statement");
                self.unit.module.flags |= ModuleFlags::DYNAMIC_SCOPE;
            }
            // Sloppy code may leave out the block around a function.
            Stmt::If(IfStmt { cons, alt, .. }) => {
                for branch in
                    [cons].into_iter().chain(alt).filter(|branch| branch.is_decl() && ast::is_block_scoped(branch))
                {
                    if self.context.is_strict {
                        self.unit.syntax_error(branch.span(), "In strict code, a function here needs braces around it");
                    }
                    **branch = ast::block(vec![std::mem::take(branch)]);
                }
            }
            _ => {}
        }
        statement.visit_mut_children_with(self);
    }

    fn visit_mut_block_stmt(&mut self, block: &mut BlockStmt) {
        if !block.stmts.iter().any(ast::is_block_scoped) {
            return block.stmts.visit_mut_with(self);
        }
        self.in_scope(|binder| {
            binder.declare_block(&block.stmts);
            block.stmts.visit_mut_with(binder);
        });
    }

    fn visit_mut_switch_stmt(&mut self, switch: &mut SwitchStmt) {
        switch.discriminant.visit_mut_with(self);
        self.in_scope(|binder| {
            switch.cases.iter().for_each(|case| binder.declare_block(&case.cons));
            switch.cases.visit_mut_with(binder);
        });
    }

    fn visit_mut_catch_clause(&mut self, clause: &mut CatchClause) {
        self.in_scope(|binder| {
            if let Some(parameter) = &mut clause.param {
                binder.declare_pattern(parameter, Declaration::CatchParameter);
                binder.with_access(Access::Declare, |binder| parameter.visit_mut_with(binder));
            }
            binder.declare_block(&clause.body.stmts);
            clause.body.stmts.visit_mut_with(binder);
        });
    }

    fn visit_mut_for_stmt(&mut self, statement: &mut ForStmt) {
        self.in_scope(|binder| {
            if let Some(VarDeclOrExpr::VarDecl(list)) = &statement.init {
                binder.declare_variables(list);
            }
            statement.visit_mut_children_with(binder);
        });
    }

    fn visit_mut_for_in_stmt(&mut self, statement: &mut ForInStmt) {
        self.loop_head(&mut statement.left, &mut statement.right, &mut statement.body);
    }

    fn visit_mut_for_of_stmt(&mut self, statement: &mut ForOfStmt) {
        if statement.is_await {
            self.note_await(statement.span);
        }
        self.loop_head(&mut statement.left, &mut statement.right, &mut statement.body);
    }
}
