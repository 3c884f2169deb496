//! Array and object literals, and what their methods have in common with those of classes.

use swc_core::ecma::ast::*;

use super::{Context, Parser, Token, require};
use crate::compile::ast;

/// What stands before the key of a method.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct MethodPrefix {
    pub kind: MethodKind,
    pub is_async: bool,
    pub is_generator: bool,
}

impl Parser<'_> {
    pub(super) fn array(&mut self) -> Option<ArrayLit> {
        let start = self.start();
        let elems = self.elements(Self::argument)?;
        Some(ArrayLit { span: self.span_from(start), elems })
    }

    pub(super) fn elements<T>(&mut self, element: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<Option<T>>> {
        let element_or_hole =
            |parser: &mut Self| if parser.is(Token::Comma) { Some(None) } else { element(parser).map(Some) };
        self.list(Token::OpenBracket, Token::CloseBracket, element_or_hole)
    }

    pub(super) fn object(&mut self) -> Option<ObjectLit> {
        let start = self.start();
        let mut prototypes = 0;
        let props = self.list(Token::OpenBrace, Token::CloseBrace, |parser| {
            if parser.is(Token::Ellipsis) {
                return Some(SpreadElement { dot3_token: parser.take_span(), expr: parser.assignment()? }.into());
            }
            let property = Box::new(parser.property()?);
            let key = property.as_key_value().and_then(|pair| ast::key_name(&pair.key));
            prototypes += u32::from(key.is_some_and(|key| key == "__proto__"));
            Some(PropOrSpread::Prop(property))
        })?;
        (prototypes < 2).then(|| ObjectLit { span: self.span_from(start), props })
    }

    fn property(&mut self) -> Option<Prop> {
        let start = self.start();
        let prefix = self.method_prefix();
        let is_reference = self.is(Token::Name) && !self.is_word("arguments");
        let key = self.key()?;
        if prefix == MethodPrefix::default() {
            match self.token() {
                Token::Colon => {
                    self.advance();
                    return Some(KeyValueProp { key, value: self.assignment()? }.into());
                }
                Token::Comma | Token::CloseBrace if is_reference => return Some(Prop::Shorthand(key.ident()?.into())),
                _ => {}
            }
        }
        let function = self.method(start, prefix).filter(|function| function.body.is_some())?;
        Some(match prefix.kind {
            MethodKind::Getter => GetterProp { span: function.span, key, function }.into(),
            MethodKind::Setter => SetterProp { span: function.span, key, function }.into(),
            MethodKind::Method => MethodProp { key, function }.into(),
        })
    }

    pub(super) fn key(&mut self) -> Option<PropName> {
        match self.token() {
            Token::String => self.string().map(PropName::Str),
            Token::OpenBracket => self.computed(Self::assignment).map(PropName::Computed),
            Token::Number => match self.number()? {
                Lit::BigInt(big) => Some(PropName::BigInt(big)),
                literal => literal.num().map(PropName::Num),
            },
            _ => self.property_name().map(PropName::Ident),
        }
    }

    #[inline]
    pub(super) fn method_prefix(&mut self) -> MethodPrefix {
        for (word, kind) in [("get", MethodKind::Getter), ("set", MethodKind::Setter)] {
            if self.is_word(word) && self.is_key_next() {
                self.advance();
                return MethodPrefix { kind, ..MethodPrefix::default() };
            }
        }
        let is_async = self.eat_modifier("async");
        MethodPrefix { kind: MethodKind::Method, is_async, is_generator: self.eat(Token::STAR) }
    }

    /// Passes `word`, unless it is itself the key.
    #[inline]
    pub(super) fn eat_modifier(&mut self, word: &str) -> bool {
        let is_modifier =
            self.is_word(word) && self.peek_in_line().is_some_and(|next| next == Token::STAR || self.is_key_next());
        self.advance_if(is_modifier)
    }

    pub(super) fn is_key_next(&mut self) -> bool {
        let next = self.peek();
        next.is_any_word
            || matches!(next.token, Token::String | Token::Number | Token::OpenBracket | Token::PrivateName)
    }

    /// From after the key.
    pub(super) fn method(&mut self, start: u32, prefix: MethodPrefix) -> Option<Box<Function>> {
        let function = self.function(start, prefix.is_async, prefix.is_generator, Context::SUPER_PROPERTY)?;
        require(match prefix.kind {
            MethodKind::Getter => function.params.is_empty(),
            MethodKind::Setter => matches!(&function.params[..], [only] if !only.pat.is_rest()),
            MethodKind::Method => true,
        })?;
        Some(function)
    }
}
