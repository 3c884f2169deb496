//! Reads from top-level declarations what other modules may rely on.

use swc_core::ecma::ast::*;

use super::constant::{Constant, evaluate};
use super::module::*;
use super::unit::Unit;
use super::{ast, commonjs, effects};
use crate::text::{FxIndexMap, Name, js};

pub fn note(unit: &mut Unit, statement: &Stmt) {
    match statement {
        Stmt::Decl(Decl::Fn(function)) => {
            let flag =
                if ast::is_marked(function.function.ctxt) { SymbolFlags::USES_THIS } else { SymbolFlags::IGNORES_THIS };
            update(unit, &function.ident, flag, Value::Unknown);
        }
        Stmt::Decl(Decl::Class(class)) => {
            update(unit, &class.ident, SymbolFlags::IGNORES_THIS | SymbolFlags::INITIALISED, Value::Unknown)
        }
        Stmt::Decl(Decl::Var(list)) => {
            for VarDeclarator { name, init, .. } in &list.decls {
                let Some(value) = init else { continue };
                ast::each_binding(name, &mut |ident| update(unit, ident, SymbolFlags::INITIALISED, Value::Unknown));
                if let Pat::Ident(binding) = name {
                    let mut flags = SymbolFlags::empty();
                    flags.set(SymbolFlags::IGNORES_THIS, commonjs::ignores_this(unit, value));
                    flags.set(SymbolFlags::USES_THIS, visibly_uses_this(unit, value));
                    let value = value_of(unit, binding, value);
                    update(unit, binding, flags, value);
                }
            }
        }
        _ => {}
    }
}

fn update(unit: &mut Unit, ident: &Ident, flags: SymbolFlags, value: Value) {
    let Some(symbol) = unit.symbol_of(ident) else { return };
    let symbol = &mut unit.module.symbols[symbol as usize];
    if symbol.flags.contains(SymbolFlags::REASSIGNED) {
        symbol.flags |= flags - SymbolFlags::IGNORES_THIS;
    } else {
        symbol.flags |= flags;
        symbol.value = value;
    }
}

/// Also looks at what is passed to a wrapper, as in `debounce(function () { this })`.
fn visibly_uses_this(unit: &Unit, value: &Expr) -> bool {
    match value {
        Expr::Fn(value) => ast::is_marked(value.function.ctxt),
        Expr::Ident(ident) => unit
            .symbol_of(ident)
            .is_some_and(|symbol| unit.module.symbol(symbol).flags.contains(SymbolFlags::USES_THIS)),
        Expr::Call(call) => call.args.iter().any(|argument| visibly_uses_this(unit, &argument.expr)),
        Expr::Cond(choice) => visibly_uses_this(unit, &choice.cons) || visibly_uses_this(unit, &choice.alt),
        _ => false,
    }
}

fn value_of(unit: &mut Unit, name: &Ident, value: &Expr) -> Value {
    if unit.enums.iter().filter(|enumeration| **enumeration == name.sym).count() == 1 {
        return enum_members(unit, value).map_or(Value::Unknown, |members| Value::Enum(Box::new(members)));
    }
    if let Expr::Ident(other) = value
        && name.sym == super::clauses::DEFAULT_VARIABLE
        && let Some(id) = unit.symbol_of(other)
        && let Symbol { kind: SymbolKind::Local(declaration), flags, .. } = unit.module.symbol(id)
        && !flags.contains(SymbolFlags::REASSIGNED)
        && (flags.contains(SymbolFlags::INITIALISED) || *declaration == Declaration::Function)
    {
        return Value::Alias(id);
    }
    match evaluate(value, &unit.scopes) {
        Some(constant) => Value::Primitive(unit.options.minify.then(|| literal(unit, &constant)).flatten()),
        None if effects::is_surely_primitive(unit, value) => Value::Primitive(None),
        None if makes_symbol(unit, value) => Value::Symbol,
        None => Value::Unknown,
    }
}

fn makes_symbol(unit: &Unit, value: &Expr) -> bool {
    let Some(callee) = value.as_call().and_then(|call| call.callee.as_expr()) else { return false };
    let owner = ast::as_member(callee).filter(|(_, method)| *method == "for").map_or(&**callee, |(owner, _)| owner);
    unit.scopes.global_name(owner) == Some("Symbol")
}

fn literal(unit: &Unit, constant: &Constant) -> Option<Name> {
    Some(match constant {
        Constant::Null => "null".into(),
        Constant::Bool(value) => if *value { "!0" } else { "!1" }.into(),
        Constant::Number(value) if value.is_finite() => {
            format!("{}{}", if value.is_sign_negative() { "-" } else { "" }, js::number_literal(value.abs())).into()
        }
        Constant::String(text) => {
            let is_compact = unit.options.syntax.has(swc_ecma_preset_env::Feature::TemplateLiterals);
            let style = js::StringStyle { ascii_only: text.is_ascii() || unit.file.text.is_ascii(), is_compact };
            let mut literal = String::with_capacity(text.len() + 2);
            js::write_string(&mut literal, text.as_ref().into(), style);
            literal.into()
        }
        _ => return None,
    })
}

/// Reads back what the TypeScript transform wrote:
///   function (E) { E[E["A"] = 0] = "A"; E["B"] = "b"; return E }({})
fn enum_members(unit: &Unit, value: &Expr) -> Option<FxIndexMap<Name, Name>> {
    fn flatten(expr: &Expr) -> Vec<&Expr> {
        expr.as_seq().map_or_else(|| vec![expr], |sequence| sequence.exprs.iter().map(|expr| &**expr).collect())
    }
    let body = &value.as_call()?.callee.as_expr()?.as_fn_expr()?.function.body.as_ref()?.stmts;
    let expressions = body.iter().filter_map(|statement| match statement {
        Stmt::Return(result) => result.arg.as_deref(),
        statement => Some(&*statement.as_expr()?.expr),
    });
    let member = |expr: &Expr| {
        let outer = expr.as_assign()?;
        let reverse_key = outer.left.as_simple()?.as_member()?.prop.as_computed().and_then(|key| key.expr.as_assign());
        let assign = reverse_key.unwrap_or(outer);
        let name = ast::property_name(&assign.left.as_simple()?.as_member()?.prop)?;
        Some((name.clone(), literal(unit, &evaluate(&assign.right, &unit.scopes)?)?))
    };
    Some(expressions.flat_map(flatten).filter_map(member).collect())
}
