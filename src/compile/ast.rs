//! Shorthands for reading and building swc's syntax trees.
//!
//! After binding, swc's hygiene field `ctxt` is free, and holds this compiler's own facts instead:
//! the variable of an identifier, and marks on calls and functions.

use swc_core::common::util::take::Take;
use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned, SyntaxContext};
use swc_core::ecma::ast::*;

use super::scopes::VariableId;
use crate::text::Name;

/// swc's positions start at 1, and made-up nodes have none.
pub fn source_offset(span: Span) -> Option<u32> {
    (!span.is_dummy() && span.lo.0 > 0).then(|| span.lo.0 - 1)
}

pub fn offset(span: Span) -> u32 {
    source_offset(span).unwrap_or(0)
}

pub fn variable_of(ident: &Ident) -> VariableId {
    ident.ctxt.as_u32()
}

/// On a call it means pure; on a function, that it reads `this`.
pub fn mark(is_set: bool) -> SyntaxContext {
    SyntaxContext::from_u32(is_set.into())
}

pub fn is_marked(ctxt: SyntaxContext) -> bool {
    ctxt.as_u32() & 1 != 0
}

const ORDINARY: u32 = 2;

/// Of a function: it has nothing to do with modules or `define`d values, so the passes that look for those can skip it.
pub fn is_ordinary(ctxt: SyntaxContext) -> bool {
    ctxt.as_u32() & ORDINARY != 0
}

pub fn set_ordinary(ctxt: &mut SyntaxContext, is_ordinary: bool) {
    *ctxt = SyntaxContext::from_u32(ctxt.as_u32() & !ORDINARY | if is_ordinary { ORDINARY } else { 0 });
}

/// The value of a string literal, or of a template without substitutions.
pub fn string_value(expr: &Expr) -> Option<&Name> {
    match expr {
        Expr::Lit(Lit::Str(string)) => string.value.as_atom(),
        Expr::Tpl(template) if template.exprs.is_empty() => template.quasis[0].cooked.as_ref()?.as_atom(),
        _ => None,
    }
}

/// The value of a statement that is only a string literal.
pub fn as_directive(statement: &Stmt) -> Option<&Str> {
    statement.as_expr()?.expr.as_lit()?.as_str()
}

/// The directives at the start of a function's body.
pub fn prologue(body: &[Stmt]) -> &[Stmt] {
    &body[..body.iter().map_while(as_directive).count()]
}

/// It does not count if it is spelled with an escape.
pub fn is_use_strict(directive: &Stmt) -> bool {
    let is_verbatim = |text: &Str| text.raw.as_ref().is_none_or(|raw| !raw.contains('\\'));
    as_directive(directive).is_some_and(|text| text.value == "use strict" && is_verbatim(text))
}

/// The `b` of `a.b` or `a["b"]`.
pub fn property_name(property: &MemberProp) -> Option<&Name> {
    match property {
        MemberProp::Ident(name) => Some(&name.sym),
        MemberProp::Computed(computed) => string_value(&computed.expr),
        MemberProp::PrivateName(_) => None,
    }
}

pub fn property_span(property: &MemberProp) -> Span {
    match property {
        MemberProp::Ident(name) => name.span,
        MemberProp::Computed(computed) => computed.span,
        MemberProp::PrivateName(name) => name.span,
    }
}

pub fn key_name(key: &PropName) -> Option<&Name> {
    match key {
        PropName::Ident(name) => Some(&name.sym),
        PropName::Str(string) => string.value.as_atom(),
        _ => None,
    }
}

/// The object and the property name of `a.b`.
pub fn as_member(expr: &Expr) -> Option<(&Expr, &Name)> {
    let member = expr.as_member()?;
    Some((&member.obj, property_name(&member.prop)?))
}

/// `require?.(…)`, `require.resolve?.(…)` or `new require(…)`, as the plain call that it amounts to.
pub fn as_require_call(expr: &Expr, is_require: impl Fn(&Expr) -> bool) -> Option<CallExpr> {
    let (callee, args) = match expr {
        Expr::New(new) if new.callee.is_ident() => (&*new.callee, new.args.as_ref()?),
        _ => expr.as_opt_chain()?.base.as_call().map(|call| (&*call.callee, &call.args))?,
    };
    let callee: Expr = match callee.as_member().or_else(|| callee.as_opt_chain()?.base.as_member()) {
        Some(member) if is_require(&member.obj) => {
            let method = &**property_name(&member.prop)?;
            matches!((method, args.len()), ("resolve", 1) | ("context" | "ensure", _)).then(|| member.clone().into())?
        }
        _ => is_require(callee).then(|| callee.clone())?,
    };
    Some(CallExpr { span: expr.span(), callee: Callee::Expr(callee.into()), args: args.clone(), ..Default::default() })
}

/// The value of `key` in an object literal.
pub fn option<'a>(object: &'a Expr, key: &str) -> Option<&'a Expr> {
    let pairs = object.as_object()?.props.iter().filter_map(|property| property.as_prop()?.as_key_value());
    pairs.into_iter().find(|pair| key_name(&pair.key).is_some_and(|name| name == key)).map(|pair| &*pair.value)
}

/// The argument at `index`, unless a spread could have shifted it.
pub fn argument(arguments: &[ExprOrSpread], index: usize) -> Option<&Expr> {
    let is_plain = arguments.iter().take(index + 1).all(|argument| argument.spread.is_none());
    arguments.get(index).filter(|_| is_plain).map(|argument| &*argument.expr)
}

/// A function or class that takes its `.name` from where it is stored.
pub fn is_anonymous_function(expr: &Expr) -> bool {
    matches!(expr, Expr::Arrow(_) | Expr::Fn(FnExpr { ident: None, .. }) | Expr::Class(ClassExpr { ident: None, .. }))
}

/// Calls `visit` with each name that a pattern declares.
pub fn each_binding(pattern: &Pat, visit: &mut impl FnMut(&Ident)) {
    match pattern {
        Pat::Ident(binding) => visit(&binding.id),
        Pat::Array(array) => array.elems.iter().flatten().for_each(|element| each_binding(element, visit)),
        Pat::Rest(rest) => each_binding(&rest.arg, visit),
        Pat::Assign(assign) => each_binding(&assign.left, visit),
        Pat::Object(object) => {
            for property in &object.props {
                match property {
                    ObjectPatProp::KeyValue(pair) => each_binding(&pair.value, visit),
                    ObjectPatProp::Assign(shorthand) => visit(&shorthand.key.id),
                    ObjectPatProp::Rest(rest) => each_binding(&rest.arg, visit),
                }
            }
        }
        Pat::Expr(_) | Pat::Invalid(_) => {}
    }
}

/// Calls `visit` with each name that `statement` hoists to its function: every `var`, and with
/// `true` every function declared in a block.
pub fn each_hoisted(statement: &Stmt, visit: &mut impl FnMut(&Ident, bool)) {
    fn in_declaration(declaration: &VarDecl, visit: &mut impl FnMut(&Ident, bool)) {
        for declarator in
            declaration.decls.iter().filter(|_| declaration.kind == VarDeclKind::Var && !declaration.declare)
        {
            each_binding(&declarator.name, &mut |ident| visit(ident, false));
        }
    }
    fn in_block<'a>(statements: impl IntoIterator<Item = &'a Stmt>, visit: &mut impl FnMut(&Ident, bool)) {
        for statement in statements {
            match statement {
                Stmt::Decl(Decl::Fn(function)) => visit(&function.ident, true),
                _ => each_hoisted(statement, visit),
            }
        }
    }
    match statement {
        Stmt::Decl(Decl::Var(declaration)) => in_declaration(declaration, visit),
        Stmt::Block(block) => in_block(&block.stmts, visit),
        Stmt::If(branch) => in_block([&*branch.cons].into_iter().chain(branch.alt.as_deref()), visit),
        Stmt::For(ForStmt { init, body, .. }) => {
            if let Some(VarDeclOrExpr::VarDecl(declaration)) = init {
                in_declaration(declaration, visit);
            }
            each_hoisted(body, visit);
        }
        Stmt::ForIn(ForInStmt { left, body, .. }) | Stmt::ForOf(ForOfStmt { left, body, .. }) => {
            if let ForHead::VarDecl(declaration) = left {
                in_declaration(declaration, visit);
            }
            each_hoisted(body, visit);
        }
        Stmt::While(WhileStmt { body, .. })
        | Stmt::DoWhile(DoWhileStmt { body, .. })
        | Stmt::With(WithStmt { body, .. })
        | Stmt::Labeled(LabeledStmt { body, .. }) => in_block([&**body], visit),
        Stmt::Switch(switch) => in_block(switch.cases.iter().flat_map(|case| &case.cons), visit),
        Stmt::Try(attempt) => {
            let blocks = [
                Some(&attempt.block),
                attempt.handler.as_ref().map(|handler| &handler.body),
                attempt.finalizer.as_ref(),
            ];
            in_block(blocks.into_iter().flatten().flat_map(|block| &block.stmts), visit);
        }
        _ => {}
    }
}

/// What must stay of code that never runs: the variables that it hoists. `makes_var` says so of a function in a block.
pub fn hoisted_remains(dead: &Stmt, makes_var: impl Fn(&Ident) -> bool) -> Stmt {
    let mut declarators = Vec::new();
    each_hoisted(dead, &mut |ident, is_function| {
        if !is_function || makes_var(ident) {
            declarators.push(declarator(ident.clone(), None));
        }
    });
    if declarators.is_empty() { empty() } else { declare(VarDeclKind::Var, declarators) }
}

/// Whether a statement declares something that belongs to the block around it.
pub fn is_block_scoped(statement: &Stmt) -> bool {
    match statement {
        Stmt::Decl(Decl::Var(declaration)) => declaration.kind != VarDeclKind::Var,
        Stmt::Labeled(labeled) => is_block_scoped(&labeled.body),
        statement => statement.is_decl(),
    }
}

pub fn take(expr: &mut Expr) -> Expr {
    expr.take()
}

pub fn string(text: &str, span: Span) -> Expr {
    Str { span, value: text.into(), raw: None }.into()
}

pub fn number(value: f64, span: Span) -> Expr {
    let literal = Number { span, value: value.abs(), raw: None }.into();
    if value.is_sign_negative() { unary(UnaryOp::Minus, literal, span) } else { literal }
}

pub fn boolean(value: bool, span: Span) -> Expr {
    Bool { span, value }.into()
}

pub fn undefined(span: Span) -> Expr {
    unary(UnaryOp::Void, number(0.0, DUMMY_SP), span)
}

/// A global that no pass looks up.
pub fn global(name: &str, span: Span) -> Expr {
    Ident::new_no_ctxt(name.into(), span).into()
}

pub fn unary(op: UnaryOp, argument: Expr, span: Span) -> Expr {
    UnaryExpr { span, op, arg: Box::new(argument) }.into()
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    BinExpr { span: DUMMY_SP, op, left: Box::new(left), right: Box::new(right) }.into()
}

pub fn member(object: Expr, name: &str) -> Expr {
    MemberExpr { span: DUMMY_SP, obj: Box::new(object), prop: IdentName::from(name).into() }.into()
}

/// Like [`member`], for any text.
pub fn property(object: Expr, name: &str) -> Expr {
    let key = ComputedPropName { span: DUMMY_SP, expr: Box::new(string(name, DUMMY_SP)) };
    MemberExpr { span: DUMMY_SP, obj: Box::new(object), prop: key.into() }.into()
}

pub fn call(callee: Expr, arguments: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    let args = arguments.into_iter().map(ExprOrSpread::from).collect();
    CallExpr { span, callee: Callee::Expr(Box::new(callee)), args, ..CallExpr::default() }.into()
}

pub fn array(elements: impl IntoIterator<Item = Expr>) -> Expr {
    ArrayLit { span: DUMMY_SP, elems: elements.into_iter().map(|element| Some(element.into())).collect() }.into()
}

/// `function () { return value; }`
pub fn thunk(value: Expr) -> Expr {
    let body =
        FunctionBody { span: DUMMY_SP, stmts: vec![ReturnStmt { span: DUMMY_SP, arg: Some(Box::new(value)) }.into()] };
    FnExpr { ident: None, function: Box::new(Function { body: Some(body), ..Function::default() }) }.into()
}

/// `first, second`, kept flat.
pub fn sequence(first: Expr, second: Expr) -> Expr {
    let flatten = |expr| match expr {
        Expr::Seq(sequence) => sequence.exprs,
        expr => vec![Box::new(expr)],
    };
    let mut exprs = flatten(first);
    exprs.extend(flatten(second));
    SeqExpr { span: DUMMY_SP, exprs }.into()
}

pub fn empty() -> Stmt {
    EmptyStmt { span: DUMMY_SP }.into()
}

pub fn statement(expr: Expr) -> Stmt {
    ExprStmt { span: DUMMY_SP, expr: Box::new(expr) }.into()
}

pub fn block(stmts: Vec<Stmt>) -> Stmt {
    BlockStmt { stmts, ..BlockStmt::default() }.into()
}

pub fn declarator(name: Ident, value: Option<Expr>) -> VarDeclarator {
    VarDeclarator { span: DUMMY_SP, name: name.into(), init: value.map(Box::new), definite: false }
}

pub fn declare(kind: VarDeclKind, decls: Vec<VarDeclarator>) -> Stmt {
    VarDecl { kind, decls, ..VarDecl::default() }.into()
}

pub fn span_at(offset: u32) -> Span {
    Span::new(BytePos(offset + 1), BytePos(offset + 1))
}
