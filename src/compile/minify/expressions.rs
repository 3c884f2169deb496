//! Shorter ways to write one expression.

use swc_core::common::{DUMMY_SP, Spanned};
use swc_core::ecma::ast::*;
use swc_ecma_preset_env::Feature;

use super::Minifier;
use crate::compile::ast;
use crate::compile::constant::{Constant, evaluate};
use crate::compile::module::Declaration;
use crate::text::js;

impl Minifier<'_> {
    pub(super) fn shorten(&self, expr: &mut Expr) {
        let shorter = match expr {
            Expr::Ident(ident) if ident.sym == "undefined" => self.fold(expr),
            Expr::Ident(ident)
                if ident.sym == "Infinity" && self.scopes.variable(ident).declaration == Declaration::Global =>
            {
                Some(ast::binary(ast::number(1.0, ident.span), BinaryOp::Div, ast::number(0.0, DUMMY_SP)))
            }
            Expr::Tpl(_) => self.fold(expr),
            Expr::Unary(_) => self.fold(expr).or_else(|| self.shorten_not(expr.as_mut_unary()?)),
            Expr::Bin(_) => self
                .fold(expr)
                .or_else(|| self.logical_assignment(expr.as_mut_bin()?))
                .or_else(|| self.shorten_binary(expr.as_mut_bin()?)),
            Expr::Cond(choice) => self.shorten_conditional(choice),
            Expr::Assign(assign) => return self.shorten_assignment(assign),
            Expr::Arrow(arrow) => return shorten_arrow(arrow),
            Expr::Fn(FnExpr { ident, .. }) | Expr::Class(ClassExpr { ident, .. }) => {
                ident.take_if(|name| self.is_unused(name));
                None
            }
            _ => None,
        };
        if let Some(shorter) = shorter {
            *expr = shorter;
        }
    }

    fn fold(&self, expr: &Expr) -> Option<Expr> {
        let value = evaluate(expr, self.scopes)?;
        // `1 / 3` and `1 << 20` are shorter than their values.
        if let (Constant::Number(result), Expr::Bin(binary)) = (&value, expr) {
            let length = |operand| match evaluate(operand, self.scopes) {
                Some(Constant::Number(number)) if number.is_finite() => js::number_literal(number.abs()).len(),
                _ => 3,
            };
            if !result.is_finite()
                || js::number_literal(result.abs()).len() > length(&binary.left) + length(&binary.right) + 2
            {
                return None;
            }
        }
        // A string made here would have all that is not ASCII escaped, and a long one is copied for each term added.
        let is_unfit = matches!(&value, Constant::String(text) if !text.is_ascii() || text.len() > 4096);
        if is_unfit { None } else { value.to_expr(expr.span()) }
    }

    /// a || (a = b)  →  a ||= b
    pub(super) fn logical_assignment(&self, binary: &mut BinExpr) -> Option<Expr> {
        let op = match binary.op {
            BinaryOp::LogicalOr => AssignOp::OrAssign,
            BinaryOp::LogicalAnd => AssignOp::AndAssign,
            BinaryOp::NullishCoalescing => AssignOp::NullishAssign,
            _ => return None,
        };
        let is_same = binary.right.is_assign() && self.declared(&binary.left)? == self.subject(&binary.right)?;
        let right =
            (is_same && self.syntax.has(Feature::LogicalAssignmentOperators)).then(|| ast::take(&mut binary.right))?;
        Some(AssignExpr { op, ..right.assign()? }.into())
    }

    /// `first, second`, or with `a = b, a > 0`, just `(a = b) > 0`.
    pub(super) fn sequence(&self, mut first: Expr, mut second: Expr) -> Expr {
        fn leftmost(expr: &mut Expr, depth: u32) -> &mut Expr {
            if depth == 0 || !(expr.is_bin() || expr.is_cond() || is_not(expr)) {
                return expr;
            }
            match expr {
                Expr::Bin(BinExpr { left: inner, .. })
                | Expr::Cond(CondExpr { test: inner, .. })
                | Expr::Unary(UnaryExpr { arg: inner, .. }) => leftmost(inner, depth - 1),
                _ => unreachable!("checked above"),
            }
        }
        let last = match &mut first {
            Expr::Seq(sequence) => sequence.exprs.last_mut().map(|last| &mut **last),
            only => Some(only),
        };
        let read = leftmost(&mut second, 8);
        let Some(last) = last.filter(|last| {
            last.is_assign() && self.declared(read).is_some() && self.subject(last) == self.declared(read)
        }) else {
            return ast::sequence(first, second);
        };
        *read = ast::take(last);
        *last = second;
        first
    }

    fn shorten_not(&self, unary: &mut UnaryExpr) -> Option<Expr> {
        if unary.op != UnaryOp::Bang {
            return None;
        }
        shorten_test(&mut unary.arg);
        let flips = unary.arg.as_bin().is_some_and(|binary| opposite(binary.op).is_some());
        let is_double = unary
            .arg
            .as_unary()
            .is_some_and(|inner| inner.op == UnaryOp::Bang && type_of(&inner.arg) == Some(Type::Boolean));
        (flips || is_double).then(|| negate(ast::take(&mut unary.arg)))
    }

    fn shorten_binary(&self, binary: &mut BinExpr) -> Option<Expr> {
        use BinaryOp::*;
        match binary.op {
            EqEq | NotEq | EqEqEq | NotEqEq => {
                if is_literal(&binary.left) && !is_literal(&binary.right) {
                    std::mem::swap(&mut binary.left, &mut binary.right);
                }
                let is_equal = matches!(binary.op, EqEq | EqEqEq);
                if type_of(&binary.left).is_some() && type_of(&binary.left) == type_of(&binary.right) {
                    binary.op = if is_equal { EqEq } else { NotEq };
                }
                if matches!(binary.op, EqEq | NotEq)
                    && evaluate(&binary.right, self.scopes) == Some(Constant::Undefined)
                {
                    *binary.right = Null { span: DUMMY_SP }.into();
                }
                // Of all type names, only "undefined" sorts after "u".
                let is_typeof = binary.left.as_unary().is_some_and(|unary| unary.op == UnaryOp::TypeOf);
                if is_typeof
                    && ast::string_value(&binary.right).is_some_and(|name| name == "undefined")
                    && self.syntax.has_arrows()
                {
                    (binary.op, *binary.right) = (if is_equal { Gt } else { Lt }, ast::string("u", DUMMY_SP));
                }
                None
            }
            // a === null || a === void 0  →  a == null
            LogicalOr | LogicalAnd => {
                let (strict, loose) = if binary.op == LogicalOr { (EqEqEq, EqEq) } else { (NotEqEq, NotEq) };
                let test = |side: &Expr| {
                    let side = side.as_bin().filter(|side| side.op == strict)?;
                    Some((self.subject(&side.left)?, evaluate(&side.right, self.scopes).filter(Constant::is_nullish)?))
                };
                let (left, right) = (test(&binary.left)?, test(&binary.right)?);
                self.declared(&binary.right.as_bin()?.left)?;
                let subject = &mut binary.left.as_mut_bin()?.left;
                (left.0 == right.0 && left.1 != right.1)
                    .then(|| ast::binary(ast::take(subject), loose, Null { span: DUMMY_SP }.into()))
            }
            // a + "b" + "c"  →  a + "bc"
            Add => {
                let inner = binary.left.as_mut_bin().filter(|inner| inner.op == Add)?;
                let texts = [ast::string_value(&inner.right)?.as_str(), ast::string_value(&binary.right)?];
                let joined = texts.iter().all(|text| text.is_ascii() && text.len() < 1000).then(|| texts.concat())?;
                *inner.right = ast::string(&joined, inner.right.span());
                Some(ast::take(&mut binary.left))
            }
            _ => None,
        }
    }

    /// The variable that `expr` is, if reading it twice is the same as reading it once.
    pub(super) fn declared(&self, expr: &Expr) -> Option<u32> {
        let ident = expr.as_ident()?;
        let is_request = ident.sym == "require" || ident.sym == "import";
        (self.scopes.variable(ident).declaration != Declaration::Global && !is_request).then(|| ast::variable_of(ident))
    }

    /// The variable that holds the value of `a` or `a = b` afterwards.
    pub(super) fn subject(&self, expr: &Expr) -> Option<u32> {
        match expr.as_assign().filter(|assign| assign.op == AssignOp::Assign) {
            // Sloppy code ignores an assignment to the name of a function expression.
            Some(assign) => {
                let target = assign
                    .left
                    .as_ident()
                    .filter(|target| self.scopes.variable(target).declaration != Declaration::OwnName)?;
                self.declared(&target.id.clone().into())
            }
            None => self.declared(expr),
        }
    }

    /// a = a + b  →  a += b
    fn shorten_assignment(&self, assign: &mut AssignExpr) {
        let (Some(target), Expr::Bin(value)) = (assign.left.as_ident(), &mut *assign.right) else { return };
        let op = match value.op {
            BinaryOp::Add => AssignOp::AddAssign,
            BinaryOp::Sub => AssignOp::SubAssign,
            BinaryOp::Mul => AssignOp::MulAssign,
            BinaryOp::Div => AssignOp::DivAssign,
            BinaryOp::BitOr => AssignOp::BitOrAssign,
            BinaryOp::BitAnd => AssignOp::BitAndAssign,
            _ => return,
        };
        if assign.op == AssignOp::Assign && self.declared(&value.left) == Some(ast::variable_of(target)) {
            (assign.op, *assign.right) = (op, ast::take(&mut value.right));
        }
    }
}

/// () => { return a }  →  () => a
fn shorten_arrow(arrow: &mut ArrowExpr) {
    if let ArrowFunctionBody::FunctionBody(body) = &mut *arrow.body
        && let [Stmt::Return(ReturnStmt { arg, .. })] = body.stmts.as_mut_slice()
        && let Some(value) = arg.take()
    {
        *arrow.body = ArrowFunctionBody::Expr(value);
    }
}

/// a["b"]  →  a.b
pub fn use_dot(property: &mut MemberProp) {
    if let MemberProp::Computed(computed) = property
        && let Some(name) =
            ast::string_value(&computed.expr).filter(|name| name.is_ascii() && js::is_identifier_name(name))
    {
        // The name starts after the quote.
        let span = computed.expr.span();
        let span = if span.is_dummy() { span } else { span.with_lo(span.lo + swc_core::common::BytePos(1)) };
        *property = IdentName::new(name.clone(), span).into();
    }
}

/// For an expression of which only the truthiness counts: `!!a`  →  `a`.
pub fn shorten_test(test: &mut Expr) {
    match test {
        Expr::Unary(UnaryExpr { op: UnaryOp::Bang, arg, .. }) if is_not(arg) => *test = negate(ast::take(arg)),
        Expr::Bin(BinExpr { op: BinaryOp::LogicalAnd | BinaryOp::LogicalOr, left, right, .. }) => {
            if !left.is_bin() {
                shorten_test(left);
            }
            shorten_test(right);
        }
        _ => {}
    }
}

/// Tests that all go one way compress better.
pub fn is_inequality(expr: &Expr) -> bool {
    matches!(expr, Expr::Bin(BinExpr { op: BinaryOp::NotEq | BinaryOp::NotEqEq, .. }))
}

pub fn is_not(expr: &Expr) -> bool {
    matches!(expr, Expr::Unary(UnaryExpr { op: UnaryOp::Bang, .. }))
}

/// An expression of the opposite truthiness. It is a boolean unless `test` starts with `!`.
pub fn negate(test: Expr) -> Expr {
    match test {
        Expr::Unary(UnaryExpr { op: UnaryOp::Bang, arg, .. }) => *arg,
        Expr::Bin(binary) if let Some(op) = opposite(binary.op) => BinExpr { op, ..binary }.into(),
        test => ast::unary(UnaryOp::Bang, test, DUMMY_SP),
    }
}

/// Not for `<` and the like, which NaN fails both ways.
fn opposite(op: BinaryOp) -> Option<BinaryOp> {
    match op {
        BinaryOp::EqEq => Some(BinaryOp::NotEq),
        BinaryOp::NotEq => Some(BinaryOp::EqEq),
        BinaryOp::EqEqEq => Some(BinaryOp::NotEqEq),
        BinaryOp::NotEqEq => Some(BinaryOp::EqEqEq),
        _ => None,
    }
}

fn is_literal(expr: &Expr) -> bool {
    expr.as_unary().map_or(expr, |unary| &unary.arg).is_lit()
}

#[derive(PartialEq)]
pub enum Type {
    Boolean,
    String,
}

pub fn type_of(expr: &Expr) -> Option<Type> {
    use BinaryOp::*;
    match expr {
        Expr::Lit(Lit::Bool(_))
        | Expr::Unary(UnaryExpr { op: UnaryOp::Bang, .. })
        | Expr::Bin(BinExpr {
            op: EqEq | NotEq | EqEqEq | NotEqEq | Lt | LtEq | Gt | GtEq | In | InstanceOf, ..
        }) => Some(Type::Boolean),
        Expr::Lit(Lit::Str(_)) | Expr::Tpl(_) | Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, .. }) => {
            Some(Type::String)
        }
        _ => None,
    }
}

/// { [0]: a, ["b"]: c }  →  { 0: a, b: c }
pub fn use_plain_key(key: &mut PropName) {
    match key.as_computed().and_then(|computed| computed.expr.as_lit()) {
        Some(Lit::Num(number)) if number.value.is_finite() => *key = number.clone().into(),
        Some(Lit::Str(text)) if text.value != "__proto__" => *key = text.clone().into(),
        _ => {}
    }
}
