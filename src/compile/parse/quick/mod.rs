//! A parser for the code that most files are: faultless, and valid in strict mode. It skips types without building
//! them. It reports nothing: at any doubt it gives `None`, and swc's parser reads the file instead.
//!
//! Its trees must compile to the same code and maps as swc's, which `__test__/parsers.test.js` checks.

mod classes;
mod expressions;
mod functions;
mod jsx;
mod keywords;
mod lexer;
mod literals;
mod modules;
mod objects;
mod patterns;
mod statements;
mod token;
mod types;
mod typescript;

use std::borrow::Cow;
use std::ops::Range;

use bitflags::bitflags;
use lexer::Lexeme;
use swc_core::atoms::AtomStore;
use swc_core::common::{BytePos, Span};
use token::Token;

use super::Parsed;
use crate::allocator::{self, Arena};
use crate::compile::annotations::Annotations;
use crate::compile::settings::{Language, SourceFile};
use crate::options::Jsx;
use crate::text::Name;

/// Together these keep a tree within the depth that `depth` allows.
const MAX_NESTING: u32 = 200;
const MAX_CHAIN: usize = 500;

pub fn parse(file: &SourceFile, jsx: &Jsx) -> Option<Parsed> {
    require(file.invalid.is_empty())?;
    let (hashbang, mut body, comments, elements, is_extended) = allocator::with_arena(|arena| {
        let mut parser = Parser::new(file, arena);
        let hashbang = parser.hashbang().map(|line| parser.intern(line));
        parser.advance();
        let body = parser.module_items(Token::End).filter(|_| !parser.has_given_up)?;
        Some((hashbang, body, parser.comments, parser.elements, parser.is_extended))
    })?;
    let mut annotations = Annotations::read(file.text, &comments);
    require(!annotations.has_jsx_pragma)?;
    let had_jsx = !elements.starts.is_empty();
    if had_jsx {
        let jsx = Some(file.jsx(jsx)).filter(|jsx| jsx.is_classic == Some(false))?;
        elements.import_runtime(&mut body, file.text, jsx.import_source.as_deref().unwrap_or("react"))?;
        annotations.pure.extend(elements.starts);
    }
    Some(Parsed { body, hashbang, annotations, is_extended, had_jsx, ..Parsed::default() })
}

struct Parser<'a> {
    text: &'a str,
    current: Lexeme,
    context: Context,
    is_typescript: bool,
    has_jsx: bool,
    assigns_fields: bool,
    is_extended: bool,
    elements: jsx::Elements,
    /// Those in force, each with whether it is on a loop.
    labels: Vec<(Name, bool)>,
    comments: Vec<Range<usize>>,
    nesting: u32,
    /// How much text may still be read a second time. Nested guesses could otherwise take exponential time.
    patience: usize,
    /// Makes a failure final, where `attempt` would take it for a wrong guess.
    has_given_up: bool,
    names: AtomStore,
    arena: &'a Arena,
}

bitflags! {
    /// What the code at this place may contain.
    #[derive(Clone, Copy)]
    struct Context: u16 {
        const AWAIT = 1;
        const YIELD = 1 << 1;
        const RETURN = 1 << 2;
        const BREAK = 1 << 3;
        const CONTINUE = 1 << 4;
        const NEW_TARGET = 1 << 5;
        const SUPER_PROPERTY = 1 << 6;
        const SUPER_CALL = 1 << 7;
        const NO_ARGUMENTS = 1 << 8;
        /// In the head of a `for` loop.
        const NO_IN = 1 << 9;
        /// After `?` or `case`, where a colon may not be that of a return type.
        const BEFORE_COLON = 1 << 10;
        /// After the `extends` of a conditional type.
        const NO_CONDITIONAL_TYPE = 1 << 11;
        /// After `declare`.
        const AMBIENT = 1 << 12;

        const UNTIL_BRACKET = Self::NO_IN.bits() | Self::BEFORE_COLON.bits() | Self::NO_CONDITIONAL_TYPE.bits();
    }
}

/// `require(condition)?` fails unless the condition holds.
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn span(start: u32, end: u32) -> Span {
    Span { lo: BytePos(start + 1), hi: BytePos(end + 1) }
}

impl<'a> Parser<'a> {
    fn new(file: &SourceFile<'a>, arena: &'a Arena) -> Self {
        Self {
            text: file.text,
            current: Lexeme::BEFORE_TEXT,
            context: Context::empty(),
            is_typescript: file.language.is_typescript(),
            has_jsx: file.language != Language::TypeScript,
            assigns_fields: !file.defines_class_fields(),
            is_extended: false,
            elements: jsx::Elements::default(),
            labels: Vec::new(),
            comments: Vec::new(),
            nesting: 0,
            patience: 2 * file.text.len() + 1024,
            has_given_up: false,
            names: AtomStore::default(),
            arena,
        }
    }

    #[inline]
    fn token(&self) -> Token {
        self.current.token
    }

    #[inline]
    fn start(&self) -> u32 {
        self.current.start
    }

    #[inline]
    fn source(&self) -> &'a str {
        &self.text[self.current.start as usize..self.current.end as usize]
    }

    #[inline]
    fn is(&self, token: Token) -> bool {
        self.current.token == token
    }

    /// For keywords that are also ordinary names.
    #[inline]
    fn is_word(&self, word: &str) -> bool {
        self.text.as_bytes().get(self.current.start as usize..self.current.end as usize) == Some(word.as_bytes())
    }

    #[inline]
    fn eat(&mut self, token: Token) -> bool {
        self.advance_if(self.is(token))
    }

    #[inline]
    fn eat_word(&mut self, word: &str) -> bool {
        self.advance_if(self.is_word(word))
    }

    #[inline]
    fn expect(&mut self, token: Token) -> Option<()> {
        require(self.eat(token))
    }

    #[inline]
    fn advance_if(&mut self, condition: bool) -> bool {
        if condition {
            self.advance();
        }
        condition
    }

    /// Passes the current token, and gives its span.
    #[inline]
    fn take_span(&mut self) -> Span {
        let span = span(self.current.start, self.current.end);
        self.advance();
        span
    }

    /// To the end of the last token that was passed.
    #[inline]
    fn span_from(&self, start: u32) -> Span {
        span(start, self.current.previous_end)
    }

    fn peek(&mut self) -> Lexeme {
        let here = self.current;
        self.advance();
        std::mem::replace(&mut self.current, here)
    }

    /// The next token, unless it is on another line.
    fn peek_in_line(&mut self) -> Option<Token> {
        Some(self.peek()).filter(|next| !next.starts_line).map(|next| next.token)
    }

    /// A semicolon, written or implied.
    #[inline]
    fn end_statement(&mut self) -> Option<()> {
        require(self.eat(Token::Semicolon) || self.is_at_implied_semicolon())
    }

    #[inline]
    fn is_at_implied_semicolon(&self) -> bool {
        self.current.starts_line || matches!(self.token(), Token::CloseBrace | Token::End)
    }

    #[inline]
    fn intern(&mut self, text: &str) -> Name {
        self.arena.outside(|| self.names.atom(Cow::Borrowed(text)))
    }

    #[inline]
    fn with_context<T>(&mut self, context: Context, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = parse(self);
        self.context = outer;
        result
    }

    /// What stands between two brackets.
    #[inline]
    fn enclosed<T>(&mut self, open: Token, close: Token, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.expect(open)?;
        let inside = self.with_context(self.context - Context::UNTIL_BRACKET, parse)?;
        self.expect(close).map(|()| inside)
    }

    #[inline]
    fn list<T>(&mut self, open: Token, close: Token, item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.enclosed(open, close, |parser| parser.items_before(close, item))
    }

    /// Commas separate them, and one may follow the last.
    #[inline]
    fn items_before<T>(&mut self, close: Token, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.is(close) {
            push(&mut items, item(self)?);
            if !self.eat(Token::Comma) {
                break;
            }
        }
        Some(items)
    }

    /// Every recursion passes through here.
    #[inline]
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.nesting == MAX_NESTING {
            return self.give_up();
        }
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }

    /// Tries one reading of what comes next, and goes back if that fails.
    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        require(!self.has_given_up)?;
        let before = self.current;
        let result = parse(self);
        if result.is_none() {
            self.rewind(before);
        }
        result
    }

    fn rewind(&mut self, to: Lexeme) {
        self.patience = self.patience.saturating_sub((self.current.start - to.start) as usize);
        self.has_given_up |= self.patience == 0;
        // The other reading may find text where this one found a comment.
        self.comments.truncate(self.comments.partition_point(|comment| comment.start < to.end as usize));
        self.elements.starts.truncate(self.elements.starts.partition_point(|&start| start < to.start));
        self.current = to;
    }

    #[cold]
    fn give_up<T>(&mut self) -> Option<T> {
        self.has_given_up = true;
        None
    }
}

/// Most lists have one item, and `Vec::push` would leave room for four.
#[inline]
fn push<T>(list: &mut Vec<T>, item: T) {
    if list.capacity() == 0 {
        *list = Vec::with_capacity(1);
    }
    list.push(item);
}
