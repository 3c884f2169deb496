//! What is declared or assigned to.

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;

use super::{Parser, Token, require};

fn may_be_assigned(name: &Ident) -> bool {
    !matches!(&*name.sym, "eval" | "arguments")
}

pub fn is_simple_target(expr: &Expr) -> bool {
    match expr.unwrap_parens() {
        Expr::Ident(name) => may_be_assigned(name),
        expr => matches!(expr, Expr::Member(_) | Expr::SuperProp(_)),
    }
}

/// `name` must be an identifier as well as a property name.
pub fn as_binding(name: Ident) -> Option<BindingIdent> {
    may_be_assigned(&name).then(|| name.into())
}

impl Parser<'_> {
    #[inline]
    pub(super) fn binding_name(&mut self) -> Option<Ident> {
        self.identifier().filter(may_be_assigned)
    }

    #[inline]
    pub(super) fn pattern(&mut self) -> Option<Pat> {
        match self.token() {
            Token::OpenBracket => self.nested(Self::array_pattern),
            Token::OpenBrace => self.nested(Self::object_pattern),
            _ => self.binding_name().map(Pat::from),
        }
    }

    /// Wraps `pattern`, which began at `start`, if a default value follows.
    pub(super) fn with_default(&mut self, start: u32, pattern: Pat) -> Option<Pat> {
        Some(match self.initialiser()? {
            Some(right) => AssignPat { span: self.span_from(start), left: Box::new(pattern), right }.into(),
            None => pattern,
        })
    }

    fn element_pattern(&mut self) -> Option<Pat> {
        let start = self.start();
        let pattern = self.pattern()?;
        self.with_default(start, pattern)
    }

    /// From its `...`. Not even a comma may follow it.
    pub(super) fn rest_pattern(&mut self, inside: impl FnOnce(&mut Self) -> Option<Pat>) -> Option<RestPat> {
        let (start, dot3_token) = (self.start(), self.take_span());
        let arg = Box::new(inside(self).filter(|_| !self.is(Token::Comma))?);
        Some(RestPat { span: self.span_from(start), dot3_token, arg, type_ann: None })
    }

    fn array_pattern(&mut self) -> Option<Pat> {
        let start = self.start();
        let elems = self.elements(|parser| match parser.token() {
            Token::Ellipsis => parser.rest_pattern(Self::pattern).map(Pat::Rest),
            _ => parser.element_pattern(),
        })?;
        Some(ArrayPat { span: self.span_from(start), elems, optional: false, type_ann: None }.into())
    }

    fn object_pattern(&mut self) -> Option<Pat> {
        let start = self.start();
        let props = self.list(Token::OpenBrace, Token::CloseBrace, Self::property_pattern)?;
        Some(ObjectPat { span: self.span_from(start), props, optional: false, type_ann: None }.into())
    }

    fn property_pattern(&mut self) -> Option<ObjectPatProp> {
        if self.is(Token::Ellipsis) {
            return self.rest_pattern(|parser| parser.binding_name().map(Pat::from)).map(ObjectPatProp::Rest);
        }
        let (start, is_name) = (self.start(), self.is(Token::Name));
        let key = self.key()?;
        if self.eat(Token::Colon) {
            return Some(KeyValuePatProp { key, value: Box::new(self.element_pattern()?) }.into());
        }
        let key = as_binding(key.ident().filter(|_| is_name)?.into())?;
        let value = self.initialiser()?;
        Some(AssignPatProp { span: self.span_from(start), key, value }.into())
    }

    /// Reads an expression anew, now that `op` has turned out to follow it.
    pub(super) fn to_target(&self, expr: Expr, op: AssignOp) -> Option<AssignTarget> {
        match expr {
            Expr::Ident(name) => as_binding(name).map(AssignTarget::from),
            Expr::Member(member) => Some(member.into()),
            Expr::Array(_) | Expr::Object(_) if op == AssignOp::Assign => self.to_pattern(expr)?.try_into().ok(),
            expr => is_simple_target(&expr).then(|| Box::new(expr).try_into().ok())?,
        }
    }

    pub(super) fn to_pattern(&self, expr: Expr) -> Option<Pat> {
        match expr {
            Expr::Ident(name) => as_binding(name).map(Pat::from),
            Expr::Array(ArrayLit { span, elems }) => {
                let convert = |element: Option<ExprOrSpread>| match element {
                    None => Some(None),
                    Some(ExprOrSpread { spread: None, expr }) => self.to_element(*expr).map(Some),
                    Some(ExprOrSpread { spread: Some(dots), expr }) => {
                        Some(Some(self.to_rest(dots, *expr, span)?.into()))
                    }
                };
                let elems = elems.into_iter().map(convert).collect::<Option<_>>()?;
                Some(ArrayPat { span, elems, optional: false, type_ann: None }.into())
            }
            Expr::Object(ObjectLit { span, props }) => {
                let props =
                    props.into_iter().map(|property| self.to_property(property, span)).collect::<Option<_>>()?;
                Some(ObjectPat { span, props, optional: false, type_ann: None }.into())
            }
            expr => is_simple_target(&expr).then(|| Pat::Expr(Box::new(expr))),
        }
    }

    fn to_element(&self, expr: Expr) -> Option<Pat> {
        let Expr::Assign(AssignExpr { span, op: AssignOp::Assign, left, right }) = expr else {
            return self.to_pattern(expr);
        };
        let left = match left {
            AssignTarget::Pat(pattern) => pattern.into(),
            AssignTarget::Simple(target) => self.to_pattern(*Box::<Expr>::from(target))?,
        };
        Some(AssignPat { span, left: Box::new(left), right }.into())
    }

    fn to_property(&self, property: PropOrSpread, object: Span) -> Option<ObjectPatProp> {
        match property {
            PropOrSpread::Spread(SpreadElement { dot3_token, expr }) => {
                require(is_simple_target(&expr))?;
                self.to_rest(dot3_token, *expr, object).map(ObjectPatProp::Rest)
            }
            PropOrSpread::Prop(property) => match *property {
                Prop::Shorthand(name) => {
                    Some(AssignPatProp { span: name.span, key: as_binding(name)?, value: None }.into())
                }
                property => {
                    let KeyValueProp { key, value } = property.key_value()?;
                    Some(KeyValuePatProp { key, value: Box::new(self.to_element(*value)?) }.into())
                }
            },
        }
    }

    fn to_rest(&self, dot3_token: Span, expr: Expr, outer: Span) -> Option<RestPat> {
        let span = dot3_token.with_hi(expr.span_hi());
        require(!self.text[span.hi.0 as usize - 1..outer.hi.0 as usize - 1].contains(','))?;
        Some(RestPat { span, dot3_token, arg: Box::new(self.to_pattern(expr)?), type_ann: None })
    }
}
