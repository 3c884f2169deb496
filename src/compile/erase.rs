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
        Decl::TsEnum(enumeration) => enumeration.declare && !enumeration.is_const,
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

/// Spells out parameter properties, which are too common to send a file through swc's transform:
///   constructor(readonly a) { super() }  →  a; constructor(a) { super(); this.a = a }
pub fn expand_parameter_properties(class: &mut Class) {
    let Some(constructor) = class.body.iter_mut().find_map(ClassMember::as_mut_constructor) else { return };
    let mut names = Vec::new();
    for parameter in &mut constructor.params {
        let ParamOrTsParamProp::TsParamProp(property) = parameter else { continue };
        let pattern = match &property.param {
            TsParamPropParam::Ident(binding) => Pat::from(binding.id.clone()),
            TsParamPropParam::Assign(with_default) => with_default.clone().into(),
        };
        ast::each_binding(&pattern, &mut |name| names.push(name.clone()));
        *parameter = Param::from(pattern).into();
    }
    let Some(body) = constructor.body.as_mut().filter(|_| !names.is_empty()) else { return };
    let start = after_super_call(&body.stmts).unwrap_or(0);
    let assignment = |name: &Ident| {
        let target = MemberExpr {
            span: name.span,
            obj: ThisExpr { span: name.span }.into(),
            prop: IdentName::from(name.clone()).into(),
        };
        ast::statement(AssignExpr { left: target.into(), right: name.clone().into(), ..AssignExpr::default() }.into())
    };
    body.stmts.splice(start..start, names.iter().map(assignment));
    let field =
        |name: Ident| ClassProp { span: name.span, key: IdentName::from(name).into(), ..ClassProp::default() }.into();
    class.body.splice(..0, names.into_iter().map(field));
}

pub fn after_super_call(statements: &[Stmt]) -> Option<usize> {
    let is_super_call = |statement: &Stmt| {
        statement.as_expr().and_then(|statement| statement.expr.as_call()).is_some_and(|call| call.callee.is_super_())
    };
    Some(statements.iter().position(is_super_call)? + 1)
}

/// The `T` of `export default T`, if it is imported or declared as a type.
pub fn possible_type_as_default(items: &[ModuleItem]) -> Option<Ident> {
    let name = items.iter().find_map(|item| item.as_module_decl()?.as_export_default_expr()?.expr.as_ident())?;
    let is_type = |declaration: &Decl| match declaration {
        Decl::TsInterface(interface) => interface.id.sym == name.sym,
        Decl::TsTypeAlias(alias) => alias.id.sym == name.sym,
        Decl::TsModule(namespace) => namespace.id.as_ident().is_some_and(|id| id.sym == name.sym),
        _ => false,
    };
    let introduces_it = |item: &ModuleItem| match item {
        ModuleItem::ModuleDecl(ModuleDecl::Import(import)) => {
            import.specifiers.iter().any(|specifier| specifier.local().sym == name.sym)
        }
        ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl, .. }))
        | ModuleItem::Stmt(Stmt::Decl(decl)) => is_type(decl),
        _ => false,
    };
    items.iter().any(introduces_it).then(|| name.clone())
}
