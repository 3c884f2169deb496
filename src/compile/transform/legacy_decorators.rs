//! Reshapes decorated classes so that swc's transform gives what TypeScript's does.

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith};

use crate::compile::ast;

#[derive(Default)]
pub struct Prepare {
    /// To be declared in the enclosing list of statements.
    aliases: Vec<VarDeclarator>,
}

impl Prepare {
    /// Inside a class its name means the original, even once a decorator has replaced it. So:
    ///   @d class A { m() { A } }  →  var _A; @(c => _A = c) @d class A { static { _A = this } m() { _A } }
    fn follow_replacement(&mut self, name: &Ident, class: &mut Class) {
        if class.decorators.is_empty() {
            return;
        }
        let mut rename = Rename {
            from: name.to_id(),
            to: Ident::new_private(format!("_{}", name.sym).into(), DUMMY_SP),
            is_used: false,
        };
        class.body.visit_mut_with(&mut rename);
        if !rename.is_used {
            return;
        }
        let set = |value| {
            Expr::from(AssignExpr { left: rename.to.clone().into(), right: Box::new(value), ..AssignExpr::default() })
        };
        let body =
            BlockStmt { stmts: vec![ast::statement(set(ThisExpr { span: DUMMY_SP }.into()))], ..BlockStmt::default() };
        class.body.insert(0, StaticBlock { span: DUMMY_SP, body }.into());
        let last = Ident::new_private("decorated".into(), DUMMY_SP);
        let body = Box::new(ArrowFunctionBody::Expr(Box::new(set(last.clone().into()))));
        let record = ArrowExpr { params: vec![last.into()], body, ..ArrowExpr::default() };
        class.decorators.insert(0, Decorator { span: DUMMY_SP, expr: Box::new(record.into()) });
        self.aliases.push(ast::declarator(rename.to, None));
    }

    fn in_statements<T: From<Stmt> + VisitMutWith<Self>>(&mut self, statements: &mut Vec<T>) {
        let outer = std::mem::take(&mut self.aliases);
        statements.iter_mut().for_each(|statement| statement.visit_mut_with(self));
        let aliases = std::mem::replace(&mut self.aliases, outer);
        // `var` is hoisted, and at the end it leaves any directive in its place.
        statements.extend((!aliases.is_empty()).then(|| ast::declare(VarDeclKind::Var, aliases).into()));
    }
}

impl VisitMut for Prepare {
    fn visit_mut_module_items(&mut self, items: &mut Vec<ModuleItem>) {
        self.in_statements(items);
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        self.in_statements(statements);
    }

    fn visit_mut_class_decl(&mut self, declaration: &mut ClassDecl) {
        declaration.class.visit_mut_with(self);
        self.follow_replacement(&declaration.ident, &mut declaration.class);
    }

    fn visit_mut_class_expr(&mut self, expr: &mut ClassExpr) {
        expr.class.visit_mut_with(self);
        expr.ident.iter().for_each(|name| self.follow_replacement(name, &mut expr.class));
    }

    /// Instance members are decorated before static ones. Only computed keys could tell that they moved.
    fn visit_mut_class(&mut self, class: &mut Class) {
        class.visit_mut_children_with(self);
        let traits = |member: &ClassMember| match member {
            ClassMember::Method(method) => (method.is_static, method.key.is_computed()),
            ClassMember::ClassProp(field) => (field.is_static, field.key.is_computed()),
            ClassMember::PrivateProp(field) => (field.is_static, false),
            ClassMember::AutoAccessor(accessor) => (accessor.is_static, false),
            member => (member.is_static_block(), false),
        };
        if !class.body.iter().any(|member| traits(member) == (true, true)) {
            class.body.sort_by_key(|member| traits(member).0);
        }
    }
}

struct Rename {
    from: Id,
    to: Ident,
    is_used: bool,
}

impl VisitMut for Rename {
    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Ident(ident) if ident.to_id() == self.from => {
                (*ident, self.is_used) = (Ident { span: ident.span, ..self.to.clone() }, true);
            }
            _ => expr.visit_mut_children_with(self),
        }
    }
}
