//! The TypeScript that simply disappears. The printer never looks at annotations, so only whole
//! declarations and wrappers around expressions have to go, which binding does as it walks.

use swc_core::common::util::take::Take;
use swc_core::ecma::ast::*;

use super::ast;

pub fn is_type_only(declaration: &Decl) -> bool {
    match declaration {
        Decl::TsInterface(_) | Decl::TsTypeAlias(_) => true,
        Decl::Fn(function) => function.declare || function.function.body.is_none(),
        Decl::Class(class) => class.declare,
        Decl::Var(variables) => variables.declare,
        Decl::TsEnum(enumeration) => enumeration.declare,
        Decl::TsModule(namespace) => namespace.declare || namespace.body.as_ref().is_none_or(holds_only_types),
        Decl::Using(_) => false,
    }
}

fn holds_only_types(namespace: &TsNamespaceBody) -> bool {
    match namespace {
        TsNamespaceBody::TsNamespaceDecl(inner) => holds_only_types(&inner.body),
        TsNamespaceBody::TsModuleBlock(block) => block.body.iter().all(|item| match item {
            ModuleItem::Stmt(Stmt::Decl(declaration))
            | ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl: declaration, .. })) => {
                matches!(declaration, Decl::TsInterface(_) | Decl::TsTypeAlias(_) | Decl::TsModule(_))
                    && is_type_only(declaration)
            }
            _ => false,
        }),
    }
}

/// Also true of a stray semicolon.
pub fn is_type_only_member(member: &ClassMember) -> bool {
    match member {
        ClassMember::Constructor(constructor) => constructor.body.is_none(),
        ClassMember::Method(ClassMethod { function, .. })
        | ClassMember::PrivateMethod(PrivateMethod { function, .. }) => function.body.is_none(),
        ClassMember::ClassProp(field) => field.declare || field.is_abstract,
        ClassMember::AutoAccessor(accessor) => accessor.is_abstract,
        ClassMember::TsIndexSignature(_) | ClassMember::Empty(_) => true,
        ClassMember::PrivateProp(_) | ClassMember::StaticBlock(_) => false,
    }
}

/// What a cast or a pair of parentheses holds. The printer puts back the parentheses that matter.
pub fn wrapped(expr: &mut Expr) -> Option<&mut Expr> {
    match expr {
        Expr::Paren(ParenExpr { expr, .. })
        | Expr::TsAs(TsAsExpr { expr, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr, .. })
        | Expr::TsTypeAssertion(TsTypeAssertion { expr, .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
        | Expr::TsInstantiation(TsInstantiation { expr, .. }) => Some(expr),
        _ => None,
    }
}

pub fn unwrap(expr: &mut Expr) {
    while let Some(inner) = wrapped(expr) {
        *expr = ast::take(inner);
    }
}

/// `(a as any) = 1` becomes `a = 1`.
pub fn unwrap_target(target: &mut SimpleAssignTarget) {
    if !matches!(
        target,
        SimpleAssignTarget::Ident(_) | SimpleAssignTarget::Member(_) | SimpleAssignTarget::SuperProp(_)
    ) {
        let mut expr: Box<Expr> = target.take().into();
        unwrap(&mut expr);
        *target = expr.try_into().unwrap_or_else(|_| Take::dummy());
    }
}
