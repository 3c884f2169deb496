//! Works out the values of expressions made of literals, exactly as an engine would.

use swc_core::common::Span;
use swc_core::ecma::ast::*;

use super::ast;
use super::scopes::Scopes;
use crate::text::Name;

/// Keeps the work for a long chain of operators linear.
const DEPTH: u32 = 8;

#[derive(Clone, PartialEq)]
pub enum Constant {
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    String(Name),
}

impl Constant {
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Undefined | Self::Null => false,
            Self::Bool(value) => *value,
            Self::Number(value) => *value != 0.0 && !value.is_nan(),
            Self::String(text) => !text.is_empty(),
        }
    }

    pub fn is_nullish(&self) -> bool {
        matches!(self, Self::Undefined | Self::Null)
    }

    /// Strings are left out: their grammar is not worth repeating here.
    fn to_number(&self) -> Option<f64> {
        match self {
            Self::Undefined => Some(f64::NAN),
            Self::Null => Some(0.0),
            Self::Bool(value) => Some(f64::from(u8::from(*value))),
            Self::Number(value) => Some(*value),
            Self::String(_) => None,
        }
    }

    fn to_text(&self) -> String {
        match self {
            Self::Undefined => "undefined".to_owned(),
            Self::Null => "null".to_owned(),
            Self::Bool(value) => value.to_string(),
            Self::Number(value) => ryu_js::Buffer::new().format(*value).to_owned(),
            Self::String(text) => text.to_string(),
        }
    }

    fn type_name(&self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Null => "object",
            Self::Bool(_) => "boolean",
            Self::Number(_) => "number",
            Self::String(_) => "string",
        }
    }

    /// `None` for numbers that have no literal.
    pub fn to_expr(&self, span: Span) -> Option<Expr> {
        Some(match self {
            Self::Undefined => ast::undefined(span),
            Self::Null => Null { span }.into(),
            Self::Bool(value) => ast::boolean(*value, span),
            Self::Number(value) => ast::number(Some(*value).filter(|value| value.is_finite())?, span),
            Self::String(text) => ast::string(text, span),
        })
    }
}

/// The value of an expression that has no effects.
pub fn evaluate(expr: &Expr, scopes: &Scopes) -> Option<Constant> {
    evaluate_within(expr, scopes, DEPTH)
}

fn evaluate_within(expr: &Expr, scopes: &Scopes, depth: u32) -> Option<Constant> {
    let operand = |expr| evaluate_within(expr, scopes, depth.checked_sub(1)?);
    match expr {
        Expr::Lit(Lit::Null(_)) => Some(Constant::Null),
        Expr::Lit(Lit::Bool(literal)) => Some(Constant::Bool(literal.value)),
        Expr::Lit(Lit::Num(literal)) => Some(Constant::Number(literal.value)),
        Expr::Lit(Lit::Str(_)) | Expr::Tpl(_) => ast::string_value(expr).cloned().map(Constant::String),
        Expr::Ident(_) => (scopes.global_name(expr)? == "undefined").then_some(Constant::Undefined),
        Expr::Unary(unary) => apply_unary(unary.op, &operand(&unary.arg)?),
        Expr::Bin(binary) => {
            let right = operand(&binary.right)?;
            apply_binary(operand(&binary.left)?, binary.op, right)
        }
        _ => None,
    }
}

fn apply_unary(op: UnaryOp, operand: &Constant) -> Option<Constant> {
    Some(match op {
        UnaryOp::Bang => Constant::Bool(!operand.is_truthy()),
        UnaryOp::Void => Constant::Undefined,
        UnaryOp::TypeOf => Constant::String(operand.type_name().into()),
        UnaryOp::Minus => Constant::Number(-operand.to_number()?),
        UnaryOp::Plus => Constant::Number(operand.to_number()?),
        UnaryOp::Tilde => Constant::Number(f64::from(!to_int32(operand.to_number()?))),
        UnaryOp::Delete => return None,
    })
}

fn apply_binary(left: Constant, op: BinaryOp, right: Constant) -> Option<Constant> {
    use BinaryOp::*;
    let has_string = matches!(left, Constant::String(_)) || matches!(right, Constant::String(_));
    let is_loosely_equal = || match (&left, &right) {
        _ if left.is_nullish() || right.is_nullish() => Some(left.is_nullish() && right.is_nullish()),
        (Constant::String(left), Constant::String(right)) => Some(left == right),
        _ => Some(left.to_number()? == right.to_number()?),
    };
    let truth = match op {
        EqEqEq => left == right,
        NotEqEq => left != right,
        EqEq => is_loosely_equal()?,
        NotEq => !is_loosely_equal()?,
        Lt => left.to_number()? < right.to_number()?,
        LtEq => left.to_number()? <= right.to_number()?,
        Gt => left.to_number()? > right.to_number()?,
        GtEq => left.to_number()? >= right.to_number()?,
        LogicalAnd => return Some(if left.is_truthy() { right } else { left }),
        LogicalOr => return Some(if left.is_truthy() { left } else { right }),
        NullishCoalescing => return Some(if left.is_nullish() { right } else { left }),
        Add if has_string => return Some(Constant::String((left.to_text() + &right.to_text()).into())),
        _ => return arithmetic(left.to_number()?, op, right.to_number()?).map(Constant::Number),
    };
    Some(Constant::Bool(truth))
}

fn arithmetic(left: f64, op: BinaryOp, right: f64) -> Option<f64> {
    let (bits, other) = (to_int32(left), to_int32(right));
    Some(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        BinaryOp::Mul => left * right,
        BinaryOp::Div => left / right,
        BinaryOp::Mod => left % right,
        BinaryOp::BitAnd => f64::from(bits & other),
        BinaryOp::BitOr => f64::from(bits | other),
        BinaryOp::BitXor => f64::from(bits ^ other),
        BinaryOp::LShift => f64::from(bits.wrapping_shl(other as u32)),
        BinaryOp::RShift => f64::from(bits.wrapping_shr(other as u32)),
        BinaryOp::ZeroFillRShift => f64::from((bits as u32).wrapping_shr(other as u32)),
        // Engines round `**` differently.
        _ => return None,
    })
}

fn to_int32(value: f64) -> i32 {
    if value.is_finite() { (value % 4_294_967_296.0) as i64 as i32 } else { 0 }
}

/// Whether an expression is truthy, even if it must still run for its effects.
pub fn truthiness(expr: &Expr, scopes: &Scopes) -> Option<bool> {
    match expr {
        Expr::Bin(BinExpr { op: op @ (BinaryOp::LogicalAnd | BinaryOp::LogicalOr), right, .. })
            if evaluate(expr, scopes).is_none() =>
        {
            truthiness(right, scopes).filter(|&is_truthy| is_truthy == (*op == BinaryOp::LogicalOr))
        }
        Expr::Object(_) | Expr::Array(_) | Expr::Fn(_) | Expr::Arrow(_) => Some(true),
        expr => evaluate(expr, scopes).map(|constant| constant.is_truthy()),
    }
}

/// Whether an expression that `truthiness` knows about can simply go.
pub fn is_inert(expr: &Expr, scopes: &Scopes) -> bool {
    matches!(expr, Expr::Fn(_) | Expr::Arrow(_))
        || expr.as_object().is_some_and(|object| object.props.is_empty())
        || evaluate(expr, scopes).is_some()
}
