//! Finds where each token starts and ends. Values are worked out only for the tokens that reach the tree.

use std::sync::LazyLock;

use memchr::memmem::Finder;
use swc_core::ecma::ast::Ident;

use super::keywords::token_of_word;
use super::{Parser, Token};
use crate::text::runs::run_length;

#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: Token,
    pub start: u32,
    pub end: u32,
    pub previous_end: u32,
    pub starts_line: bool,
    /// A name or a keyword, either of which may name a property.
    pub is_any_word: bool,
}

impl Lexeme {
    pub const BEFORE_TEXT: Self =
        Self { token: Token::Unknown, start: 0, end: 0, previous_end: 0, starts_line: false, is_any_word: false };
}

impl<'a> Parser<'a> {
    pub(super) fn advance(&mut self) {
        let bytes = self.text.as_bytes();
        let (mut start, mut starts_line, mut is_any_word) = (self.current.end as usize, false, false);
        // Half of all tokens follow one space, which this passes without a branch.
        start += usize::from(bytes.get(start) == Some(&b' '));
        let (token, length) = loop {
            let rest = &bytes[start..];
            start += match rest {
                [b' ' | b'\t', ..] => 1,
                [b'\n' | b'\r', indentation @ ..] => {
                    starts_line = true;
                    1 + run_length(indentation, |bytes| bytes.are(b' ') | bytes.are(b'\t') | bytes.are(b'\n'))
                }
                [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$', ..] => {
                    is_any_word = true;
                    let length = word_length(rest);
                    break (token_of_word(rest, length), length);
                }
                [b'/', b'/' | b'*', ..] => match self.comment_length(start, &mut starts_line) {
                    Some(length) => length,
                    None => break (Token::Unknown, 0),
                },
                [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => break (Token::Number, number_length(rest)),
                [b'"' | b'\'', ..] => break string_length(rest).map_or((Token::Unknown, 0), |n| (Token::String, n)),
                [b'#', b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$', ..] => {
                    break (Token::PrivateName, 1 + word_length(&rest[1..]));
                }
                [0x80..=0xFF, ..] if first_character(rest).is_some_and(Ident::is_valid_start) => {
                    is_any_word = true;
                    break (Token::Name, word_length(rest));
                }
                _ => break Token::of_punctuation(rest),
            };
        };
        let (start, end) = (start as u32, (start + length) as u32);
        self.current = Lexeme { token, start, end, previous_end: self.current.end, starts_line, is_any_word };
    }

    /// Goes on after text that the parser has read by itself.
    pub(super) fn resume_at(&mut self, offset: usize) {
        self.current.end = offset as u32;
        self.advance();
    }

    /// Makes `>=`, `>>` and the like of the current `>`.
    pub(super) fn widen_greater(&mut self) {
        let (token, length) = Token::of_greater(&self.text.as_bytes()[self.start() as usize..]);
        (self.current.token, self.current.end) = (token, self.start() + length as u32);
    }

    pub(super) fn hashbang(&mut self) -> Option<&'a str> {
        let rest = self.text.strip_prefix("#!")?;
        let line = &rest[..line_length(rest.as_bytes())];
        self.current.end = line.len() as u32 + 2;
        Some(line)
    }

    #[inline(never)]
    fn comment_length(&mut self, start: usize, starts_line: &mut bool) -> Option<usize> {
        static CLOSER: LazyLock<Finder> = LazyLock::new(|| Finder::new("*/"));
        let rest = &self.text.as_bytes()[start..];
        let length = if rest[1] == b'/' { line_length(rest) } else { CLOSER.find(&rest[2..])? + 4 };
        *starts_line = *starts_line || line_length(&rest[..length]) < length;
        // Looking ahead meets a comment twice.
        if self.comments.last().is_none_or(|last| last.end <= start) {
            self.comments.push(start..start + length);
        }
        Some(length)
    }
}

#[inline]
pub fn word_length(text: &[u8]) -> usize {
    let length = run_length(text, |bytes| {
        let letters = bytes.are_between(b'a', b'z') | bytes.are_between(b'A', b'Z');
        letters | bytes.are_between(b'0', b'9') | bytes.are(b'_') | bytes.are(b'$')
    });
    if text.get(length).is_none_or(u8::is_ascii) { length } else { unicode_word_length(text, length) }
}

#[cold]
fn unicode_word_length(text: &[u8], mut length: usize) -> usize {
    while let Some(character) = first_character(&text[length..]).filter(|&next| Ident::is_valid_continue(next)) {
        length += character.len_utf8();
    }
    length
}

#[cold]
fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// Up to the first line ending of any kind.
pub fn line_length(text: &[u8]) -> usize {
    let ends_line = |&at: &usize| matches!(text[at..], [b'\n' | b'\r', ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..]);
    memchr::memchr3_iter(b'\n', b'\r', 0xE2, text).find(ends_line).unwrap_or(text.len())
}

/// Takes in any letters that follow, so that `3in` is one faulty number.
fn number_length(text: &[u8]) -> usize {
    let mut end = word_length(text);
    if text.get(end) == Some(&b'.') && text[..end].iter().all(|byte| matches!(byte, b'0'..=b'9' | b'_')) {
        end += 1 + word_length(&text[end + 1..]);
    }
    let is_hexadecimal = matches!(text, [_, b'x' | b'X', ..]);
    match text[end - 1..] {
        [b'e' | b'E', b'+' | b'-', ..] if !is_hexadecimal => end + 1 + word_length(&text[end + 1..]),
        _ => end,
    }
}

fn string_length(text: &[u8]) -> Option<usize> {
    let (quote, mut at) = (text[0], 1);
    loop {
        at += run_length(text.get(at..)?, |bytes| {
            !(bytes.are(quote) | bytes.are(b'\\') | bytes.are_between(b'\n', b'\r'))
        });
        at += match *text.get(at)? {
            byte if byte == quote => return Some(at + 1),
            b'\n' | b'\r' => return None,
            b'\\' if text[at + 1..].starts_with(b"\r\n") => 3,
            b'\\' => 2,
            _ => 1,
        };
    }
}
