//! JSX, whose text and attribute values are not made of tokens. Text with an entity is left to swc.

use swc_core::common::Spanned;
use swc_core::ecma::ast::*;

use super::lexer::word_length;
use super::{Context, Parser, Token, push, require, span};

impl<'a> Parser<'a> {
    pub(super) fn jsx(&mut self) -> Option<Box<Expr>> {
        self.is_extended = true;
        let element = self.with_context(self.context - Context::UNTIL_BRACKET, Self::jsx_element)?;
        self.advance();
        // Two elements in a row are a fault, not a comparison.
        require(!self.is(Token::LESS))?;
        match element {
            JSXElementChild::JSXElement(element) => Some(Box::new(Expr::JSXElement(element))),
            JSXElementChild::JSXFragment(fragment) => Some(fragment.into()),
            _ => None,
        }
    }

    /// From its `<`. Stops on its last `>`, since text may follow.
    fn jsx_element(&mut self) -> Option<JSXElementChild> {
        let start = self.start();
        self.advance();
        let name = self.jsx_element_name()?;
        if self.is_typescript {
            self.skip_type_arguments()?;
        }
        let mut attrs = Vec::new();
        while name.is_some() && !matches!(self.token(), Token::GREATER | Token::SLASH) {
            push(&mut attrs, self.jsx_attribute()?);
        }
        let self_closing = name.is_some() && self.eat(Token::SLASH);
        require(self.is(Token::GREATER))?;
        let opening = span(start, self.current.end);
        let (mut children, mut closing, mut closing_name) = (Vec::new(), opening, None);
        if !self_closing {
            children = self.nested(Self::jsx_children)?;
            let closing_start = self.start();
            self.resume_at(closing_start as usize + "</".len());
            closing_name = self.jsx_element_name()?;
            require(self.is(Token::GREATER) && self.spelling(&closing_name) == self.spelling(&name))?;
            closing = span(closing_start, self.current.end);
        }
        let span = span(start, self.current.end);
        let Some(name) = name else {
            let (opening, closing) = (JSXOpeningFragment { span: opening }, JSXClosingFragment { span: closing });
            return Some(JSXElementChild::JSXFragment(JSXFragment { span, opening, children, closing }));
        };
        let opening = JSXOpeningElement { name, span: opening, attrs, self_closing, type_args: None };
        let closing = closing_name.map(|name| JSXClosingElement { span: closing, name });
        Some(JSXElementChild::JSXElement(Box::new(JSXElement { span, opening, children, closing })))
    }

    fn spelling(&self, name: &Option<JSXElementName>) -> &'a str {
        name.as_ref().map_or("", |name| &self.text[name.span_lo().0 as usize - 1..name.span_hi().0 as usize - 1])
    }

    /// A fragment has none.
    fn jsx_element_name(&mut self) -> Option<Option<JSXElementName>> {
        if self.is(Token::GREATER) {
            return Some(None);
        }
        let start = self.start();
        let first = Ident::from(self.jsx_name()?);
        if !self.eat(Token::Dot) {
            return Some(Some(JSXElementName::Ident(first)));
        }
        let prop = self.property_name().filter(|_| !first.sym.contains('-'))?;
        Some(Some(JSXElementName::JSXMemberExpr(JSXMemberExpr {
            span: self.span_from(start),
            obj: JSXObject::Ident(first),
            prop,
        })))
    }

    /// A word that may have hyphens.
    fn jsx_name(&mut self) -> Option<IdentName> {
        require(self.current.is_any_word)?;
        while let [b'-', rest @ ..] = &self.text.as_bytes()[self.current.end as usize..] {
            self.current.end += 1 + word_length(rest) as u32;
        }
        self.property_name()
    }

    fn jsx_attribute(&mut self) -> Option<JSXAttrOrSpread> {
        let start = self.start();
        if self.eat(Token::OpenBrace) {
            require(self.is(Token::Ellipsis))?;
            let spread = SpreadElement { dot3_token: self.take_span(), expr: self.assignment()? };
            return self.expect(Token::CloseBrace).map(|()| spread.into());
        }
        let name = JSXAttrName::Ident(self.jsx_name()?);
        let value = if self.is(Token::EQUALS) { Some(self.jsx_value()?) } else { None };
        Some(JSXAttr { span: self.span_from(start), name, value }.into())
    }

    /// From the `=`.
    fn jsx_value(&mut self) -> Option<JSXAttrValue> {
        let start = self.current.end as usize;
        let quote = self.text.as_bytes().get(start).filter(|quote| matches!(quote, b'"' | b'\''));
        let Some(&quote) = quote else {
            self.advance();
            let container = self.jsx_container().filter(|container| matches!(container.expr, JSXExpr::Expr(_)))?;
            self.advance();
            return Some(container.into());
        };
        let end = start + 1 + memchr::memchr(quote, &self.text.as_bytes()[start + 1..])?;
        let value = self.intern(without_entities(&self.text[start + 1..end])?).into();
        let raw = Some(self.intern(&self.text[start..=end]));
        self.resume_at(end + 1);
        Some(Str { span: self.span_from(start as u32), value, raw }.into())
    }

    /// Stops on its `}`.
    fn jsx_container(&mut self) -> Option<JSXExprContainer> {
        let start = self.start();
        self.expect(Token::OpenBrace)?;
        let expr = match self.token() {
            Token::CloseBrace => JSXExpr::JSXEmptyExpr(JSXEmptyExpr { span: span(start + 1, self.start()) }),
            _ => JSXExpr::Expr(self.assignment()?),
        };
        self.is(Token::CloseBrace).then(|| JSXExprContainer { span: span(start, self.current.end), expr })
    }

    /// From the `>` before them, to the `<` of the closing tag.
    fn jsx_children(&mut self) -> Option<Vec<JSXElementChild>> {
        let mut children = Vec::new();
        loop {
            let start = self.current.end as usize;
            let end = start
                + self.text.as_bytes()[start..].iter().position(|byte| matches!(byte, b'<' | b'>' | b'{' | b'}'))?;
            if end > start {
                let raw = self.intern(without_entities(&self.text[start..end])?);
                children.push(JSXText { span: span(start as u32, end as u32), value: raw.clone().into(), raw }.into());
            }
            self.resume_at(end);
            children.push(match self.token() {
                Token::LESS if self.text[end..].starts_with("</") => return Some(children),
                Token::LESS => self.jsx_element()?,
                _ => self.jsx_container()?.into(),
            });
        }
    }
}

fn without_entities(text: &str) -> Option<&str> {
    text.split('&').skip(1).all(|after| !after.contains(';')).then_some(text)
}
