//! Names, and the values of numbers, strings, templates and regular expressions.

use swc_core::atoms::Wtf8Atom;
use swc_core::atoms::wtf8::{CodePoint, Wtf8Buf};
use swc_core::ecma::ast::*;

use super::lexer::{line_length, word_length};
use super::{Context, Parser, Token, push, require, span};
use crate::text::runs::run_length;

impl Parser<'_> {
    /// Any word, as after a dot.
    #[inline]
    pub(super) fn property_name(&mut self) -> Option<IdentName> {
        require(self.current.is_any_word)?;
        Some(IdentName { sym: self.intern(self.source()), span: self.take_span() })
    }

    #[inline]
    pub(super) fn identifier(&mut self) -> Option<Ident> {
        require(self.is(Token::Name))?;
        self.property_name().map(Ident::from)
    }

    pub(super) fn private_name(&mut self) -> Option<PrivateName> {
        require(self.is(Token::PrivateName) && !self.is_word("#constructor"))?;
        Some(PrivateName { name: self.intern(&self.source()[1..]), span: self.take_span() })
    }

    pub(super) fn number(&mut self) -> Option<Lit> {
        let source = self.source();
        let (raw, span) = (Some(self.intern(source)), self.take_span());
        if let [digit] = source.as_bytes() {
            return Some(Number { span, raw, value: f64::from(digit - b'0') }.into());
        }
        let (radix, digits) = match source.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, &source[2..]),
            [b'0', b'o' | b'O', ..] => (8, &source[2..]),
            [b'0', b'b' | b'B', ..] => (2, &source[2..]),
            [b'0', b'0'..=b'9' | b'_', ..] => return None,
            _ => (10, source),
        };
        let joined;
        let digits = if digits.contains('_') {
            joined = without_separators(digits, radix)?;
            &joined
        } else {
            digits
        };
        Some(match digits.strip_suffix('n') {
            Some(digits) => {
                BigInt { span, raw, value: Box::new(u128::from_str_radix(digits, radix).ok()?.into()) }.into()
            }
            None if radix == 10 => Number { span, raw, value: digits.parse().ok()? }.into(),
            None => Number { span, raw, value: u64::from_str_radix(digits, radix).ok()? as f64 }.into(),
        })
    }

    pub(super) fn string(&mut self) -> Option<Str> {
        require(self.is(Token::String))?;
        let source = self.source();
        let content = &source[1..source.len() - 1];
        let value = self.string_value(content)?;
        // Later passes need the spelling only to tell a directive, or a source that is not all ASCII.
        let raw = (!source.is_ascii() || value.as_bytes().starts_with(b"use ")).then(|| self.intern(source));
        Some(Str { value, raw, span: self.take_span() })
    }

    fn string_value(&mut self, source: &str) -> Option<Wtf8Atom> {
        if memchr::memchr2(b'\\', b'\r', source.as_bytes()).is_none() {
            return Some(self.intern(source).into());
        }
        let value = unescape(source)?;
        Some(self.arena.outside(|| self.names.wtf8_atom(&*value)))
    }

    pub(super) fn template(&mut self) -> Option<Tpl> {
        let start = self.start();
        let (mut quasis, mut exprs) = (Vec::new(), Vec::new());
        loop {
            let text_start = self.current.end;
            let (source, tail) = self.template_text()?;
            let span = span(text_start, text_start + source.len() as u32);
            let cooked = Some(self.string_value(source)?);
            push(&mut quasis, TplElement { span, tail, cooked, raw: self.intern(source) });
            if tail {
                return Some(Tpl { span: self.span_from(start), exprs, quasis });
            }
            push(&mut exprs, self.with_context(self.context - Context::UNTIL_BRACKET, Self::expression)?);
            require(self.is(Token::CloseBrace))?;
        }
    }

    pub(super) fn regular_expression(&mut self) -> Option<Regex> {
        let start = self.start();
        let rest = &self.text[start as usize + 1..];
        let (mut length, mut is_in_class) = (0, false);
        loop {
            match *rest.as_bytes().get(length)? {
                b'/' if !is_in_class => break,
                b'\\' => length += 1,
                bracket @ (b'[' | b']') => is_in_class = bracket == b'[',
                _ => {}
            }
            length += 1;
        }
        let (pattern, after) = (&rest[..length], &rest[length + 1..]);
        let flags = &after[..word_length(after.as_bytes())];
        let known_flags = "dgimsuvy".chars().filter(|&flag| flags.contains(flag)).count();
        require(known_flags == flags.len() && !(flags.contains('u') && flags.contains('v')))?;
        require(line_length(pattern.as_bytes()) == length)?;
        self.resume_at(start as usize + length + 2 + flags.len());
        Some(Regex { span: self.span_from(start), exp: self.intern(pattern), flags: self.intern(flags) })
    }
}

impl<'a> Parser<'a> {
    /// Passes the text after the current `` ` `` or `}`. Also tells whether the template ends there.
    pub(super) fn template_text(&mut self) -> Option<(&'a str, bool)> {
        let start = self.current.end as usize;
        let mut end = start;
        let is_last = loop {
            let rest = self.text.as_bytes().get(end..)?;
            end += run_length(rest, |bytes| !(bytes.are(b'`') | bytes.are(b'$') | bytes.are(b'\\')));
            end += match self.text.as_bytes().get(end..)? {
                [b'`', ..] => break true,
                [b'$', b'{', ..] => break false,
                [b'\\', ..] => 2,
                _ => 1,
            };
        };
        self.resume_at(end + if is_last { 1 } else { 2 });
        Some((&self.text[start..end], is_last))
    }
}

/// Each `_` must stand between two digits.
fn without_separators(digits: &str, radix: u32) -> Option<String> {
    let is_digit = |character: char| character.is_digit(radix);
    let is_well_placed = |(at, _)| digits[..at].ends_with(is_digit) && digits[at + 1..].starts_with(is_digit);
    digits.match_indices('_').all(is_well_placed).then(|| digits.replace('_', ""))
}

/// Fails on an octal escape, as on a faulty one.
fn unescape(mut rest: &str) -> Option<Wtf8Buf> {
    let mut value = Wtf8Buf::with_capacity(rest.len());
    while let Some(at) = memchr::memchr2(b'\\', b'\r', rest.as_bytes()) {
        value.push_str(&rest[..at]);
        let (point, length) = escape(&rest[at..])?;
        value.extend(point);
        rest = &rest[at + length..];
    }
    value.push_str(rest);
    Some(value)
}

/// What the escape or carriage return at the start of `text` stands for, and its length.
fn escape(text: &str) -> Option<(Option<CodePoint>, usize)> {
    let character = |character: char, length| Some((Some(CodePoint::from_char(character)), length));
    let hexadecimal = |digits: Option<&str>, length| {
        let digits = digits.filter(|digits| !digits.starts_with('+'))?;
        Some((Some(CodePoint::from_u32(u32::from_str_radix(digits, 16).ok()?)?), length))
    };
    match text.as_bytes() {
        [b'\r', b'\n', ..] => character('\n', 2),
        [b'\r', ..] => character('\n', 1),
        [_, b'\r', b'\n', ..] => Some((None, 3)),
        [_, b'\r' | b'\n', ..] => Some((None, 2)),
        [_, 0xE2, 0x80, 0xA8 | 0xA9, ..] => Some((None, 4)),
        [_, b'0', b'0'..=b'9', ..] | [_, b'1'..=b'9', ..] => None,
        [_, b'0', ..] => character('\0', 2),
        [_, b'b', ..] => character('\x08', 2),
        [_, b'f', ..] => character('\x0C', 2),
        [_, b'n', ..] => character('\n', 2),
        [_, b'r', ..] => character('\r', 2),
        [_, b't', ..] => character('\t', 2),
        [_, b'v', ..] => character('\x0B', 2),
        [_, b'x', ..] => hexadecimal(text.get(2..4), 4),
        [_, b'u', b'{', ..] => text.find('}').and_then(|end| hexadecimal(text.get(3..end), end + 1)),
        [_, b'u', ..] => hexadecimal(text.get(2..6), 6),
        _ => text[1..].chars().next().and_then(|itself| character(itself, 1 + itself.len_utf8())),
    }
}
