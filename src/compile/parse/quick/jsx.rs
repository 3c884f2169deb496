//! JSX, read straight into calls of the automatic runtime, since swc's transform costs more than all the parsing:
//!   <a b="c" key={d}>e</a>  →  _jsx("a", { b: "c", children: "e" }, d)

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;

use super::lexer::word_length;
use super::{Context, Parser, Token, push, require, span};
use crate::compile::ast;
use crate::text::js;

/// What the runtime exports, and the variables for those.
const RUNTIME: [(&str, &str); 3] = [("jsx", "_jsx"), ("jsxs", "_jsxs"), ("Fragment", "_Fragment")];

#[derive(Clone, Copy)]
enum Export {
    Jsx,
    Jsxs,
    Fragment,
}

/// What the elements of a file add up to.
#[derive(Default)]
pub struct Elements {
    /// The offset of each.
    pub starts: Vec<u32>,
    uses: [bool; RUNTIME.len()],
}

impl Elements {
    /// Fails unless the source is an ES module that leaves the runtime's names free.
    pub fn import_runtime(&self, body: &mut Vec<ModuleItem>, source: &str, package: &str) -> Option<()> {
        require(
            body.iter().any(ModuleItem::is_module_decl) && !source.contains("_jsx") && !source.contains("_Fragment"),
        )?;
        let specifier = |((export, variable), _): ((&str, &str), bool)| {
            let imported = Some(ModuleExportName::Ident(export.into()));
            ImportNamedSpecifier { span: DUMMY_SP, local: variable.into(), imported, is_type_only: false }.into()
        };
        let specifiers = RUNTIME.into_iter().zip(self.uses).filter(|(_, is_used)| *is_used).map(specifier).collect();
        let (src, phase) = (Box::new(format!("{package}/jsx-runtime").into()), ImportPhase::Evaluation);
        let directives = body.iter().map_while(|item| ast::as_directive(item.as_stmt()?)).count();
        body.insert(
            directives,
            ImportDecl { span: DUMMY_SP, specifiers, src, type_only: false, with: None, phase }.into(),
        );
        Some(())
    }

    fn variable(&mut self, export: Export) -> Box<Expr> {
        self.uses[export as usize] = true;
        Box::new(ast::global(RUNTIME[export as usize].1, DUMMY_SP))
    }
}

#[derive(Default)]
struct Attributes {
    props: Vec<PropOrSpread>,
    key: Option<Box<Expr>>,
}

impl<'a> Parser<'a> {
    pub(super) fn jsx(&mut self) -> Option<Box<Expr>> {
        let element = self.with_context(self.context - Context::UNTIL_BRACKET, Self::element)?;
        self.advance();
        // Two elements in a row are a fault, not a comparison.
        (!self.is(Token::LESS)).then_some(element)
    }

    /// From its `<`. Stops on its last `>`, since text may follow.
    fn element(&mut self) -> Option<Box<Expr>> {
        let start = self.start();
        self.advance();
        let (tag, spelling) = self.tag()?;
        let is_fragment = spelling.is_empty();
        if self.is_typescript {
            self.skip_type_arguments()?;
        }
        let mut attributes = Attributes::default();
        while !is_fragment && !matches!(self.token(), Token::GREATER | Token::SLASH) {
            self.attribute(&mut attributes)?;
        }
        let is_empty = self.eat(Token::SLASH);
        require(self.is(Token::GREATER))?;
        let mut children = Vec::new();
        if !is_empty {
            children = self.nested(Self::children)?;
            self.resume_at(self.start() as usize + "</".len());
            require(self.tag()?.1 == spelling && self.is(Token::GREATER))?;
        }

        let Attributes { mut props, key } = attributes;
        let function = self.elements.variable(if children.len() > 1 { Export::Jsxs } else { Export::Jsx });
        let value = match children.len() {
            0 | 1 => children.pop().flatten().map(|only| only.expr),
            _ => Some(ArrayLit { span: DUMMY_SP, elems: children }.into()),
        };
        props.extend(value.map(|value| property(IdentName::from("children").into(), value)));
        let arguments = [tag, ObjectLit { span: DUMMY_SP, props }.into()].into_iter().chain(key);
        self.elements.starts.push(start);
        let (span, args) = (span(start, self.current.end), arguments.map(ExprOrSpread::from).collect());
        Some(CallExpr { span, callee: Callee::Expr(function), args, ..CallExpr::default() }.into())
    }

    /// Also gives its text, which is empty for a fragment.
    fn tag(&mut self) -> Option<(Box<Expr>, &'a str)> {
        if self.is(Token::GREATER) {
            return Some((self.elements.variable(Export::Fragment), ""));
        }
        let (start, is_name) = (self.start(), self.is(Token::Name));
        require(!self.is(Token::This) && !self.is_word("arguments"))?;
        let first = self.hyphenated_name()?;
        let is_variable = is_name && !first.sym.contains('-');
        let tag = if self.eat(Token::Dot) {
            let (obj, prop) = (Ident::from(first).into(), self.property_name().filter(|_| is_variable)?.into());
            MemberExpr { span: DUMMY_SP, obj, prop }.into()
        } else if first.sym.starts_with(|first: char| first.is_ascii_lowercase()) || first.sym.contains('-') {
            Str { span: first.span, value: first.sym.into(), raw: None }.into()
        } else {
            is_variable.then(|| Ident::from(first).into())?
        };
        Some((tag, &self.text[start as usize..self.current.previous_end as usize]))
    }

    fn hyphenated_name(&mut self) -> Option<IdentName> {
        require(self.current.is_any_word)?;
        while let [b'-', rest @ ..] = &self.text.as_bytes()[self.current.end as usize..] {
            self.current.end += 1 + word_length(rest) as u32;
        }
        self.property_name()
    }

    fn attribute(&mut self, Attributes { props, key }: &mut Attributes) -> Option<()> {
        if self.eat(Token::OpenBrace) {
            require(self.is(Token::Ellipsis))?;
            let dot3_token = self.take_span();
            let expr = self.assignment().filter(|expr| !expr.is_object())?;
            push(props, SpreadElement { dot3_token, expr }.into());
            return self.expect(Token::CloseBrace);
        }
        let name = self.hyphenated_name()?;
        let value = if self.is(Token::EQUALS) { Some(self.attribute_value()?) } else { None };
        if name.sym == "key" {
            // After a spread it takes `createElement`.
            return require(!props.iter().any(PropOrSpread::is_spread) && key.replace(value?).is_none());
        }
        let value = value.unwrap_or_else(|| Box::new(ast::boolean(true, DUMMY_SP)));
        let name = match js::is_identifier_name(&name.sym) {
            true => name.into(),
            false => Str { span: name.span, value: name.sym.into(), raw: None }.into(),
        };
        push(props, property(name, value));
        Some(())
    }

    /// From the `=`.
    fn attribute_value(&mut self) -> Option<Box<Expr>> {
        let start = self.current.end as usize;
        let quote = self.text.as_bytes().get(start).filter(|quote| matches!(quote, b'"' | b'\''));
        let Some(&quote) = quote else {
            self.advance();
            return self.enclosed(Token::OpenBrace, Token::CloseBrace, Self::assignment);
        };
        let end = start + 1 + memchr::memchr(quote, &self.text.as_bytes()[start + 1..])?;
        let value = self.intern(if_plain(&self.text[start + 1..end])?).into();
        self.resume_at(end + 1);
        Some(Str { span: self.span_from(start as u32), value, raw: None }.into())
    }

    /// From the `>` before them, to the `<` of the closing tag.
    fn children(&mut self) -> Option<Vec<Option<ExprOrSpread>>> {
        let mut children = Vec::new();
        loop {
            let start = self.current.end as usize;
            let end = start + self.text[start..].bytes().position(|byte| matches!(byte, b'<' | b'>' | b'{' | b'}'))?;
            let text = join_lines(if_plain(&self.text[start..end])?);
            if !text.is_empty() {
                let text = Str { span: span(start as u32, end as u32), value: self.intern(&text).into(), raw: None };
                push(&mut children, Some(Expr::from(text).into()));
            }
            self.resume_at(end);
            if self.eat(Token::OpenBrace) {
                if !self.is(Token::CloseBrace) {
                    push(&mut children, Some(self.assignment().filter(|_| self.is(Token::CloseBrace))?.into()));
                }
            } else if self.text[end..].starts_with("</") {
                return self.is(Token::LESS).then_some(children);
            } else {
                require(self.is(Token::LESS))?;
                push(&mut children, Some(self.element()?.into()));
            }
        }
    }
}

fn property(key: PropName, value: Box<Expr>) -> PropOrSpread {
    Prop::KeyValue(KeyValueProp { key, value }).into()
}

/// Entities and rare kinds of space are left to swc.
fn if_plain(text: &str) -> Option<&str> {
    let is_rare_space = |character: char| match character {
        ' ' | '\t' | '\n' => false,
        _ => character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}'),
    };
    (!text.contains(is_rare_space) && text.split('&').skip(1).all(|after| !after.contains(';'))).then_some(text)
}

/// Each line break, with the space around it, is one space within the text and nothing at its ends.
fn join_lines(text: &str) -> std::borrow::Cow<'_, str> {
    let Some((first, rest)) = text.split_once('\n') else { return text.into() };
    let (middle, last) = rest.rsplit_once('\n').unwrap_or(("", rest));
    let lines = [first.trim_end()].into_iter().chain(middle.split('\n').map(str::trim)).chain([last.trim_start()]);
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ").into()
}
