//! Prints a bound syntax tree, leaving holes. Parentheses follow from precedence alone, so passes may
//! rearrange the tree freely.

mod classes;
mod expressions;
mod holes;
mod literals;
mod patterns;
mod statements;

use swc_core::common::Span;
use swc_ecma_preset_env::Feature;

use super::ast::source_offset;
use super::module::{AwaitStyle, HoleFlags, Part, PartId};
use super::unit::Unit;
use crate::sourcemap::{Mapping, NO_NAME};
use crate::text::lines::Position;

/// How tightly the surroundings bind. An expression that binds no tighter gets parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Lowest,
    Comma,
    Assign,
    Conditional,
    Nullish,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Compare,
    Shift,
    Add,
    Multiply,
    Exponent,
    Prefix,
    Postfix,
    /// The callee of `new`, where a call would take its arguments.
    New,
}

pub struct Printer<'u, 'a> {
    pub unit: &'u mut Unit<'a>,
    pub await_style: AwaitStyle,
    out: String,
    minify: bool,
    source_map: bool,
    has_shorthand: bool,
    indent: u32,
    /// Minified code leaves it out before a closing brace.
    owes_semicolon: bool,
    /// Offsets in `out` at which some tokens would be misread.
    starts: Starts,
    /// Where a hole or a regular expression ends: a word there needs a space before it.
    word_end: usize,
    /// Inside the head of a `for` loop.
    forbids_in: bool,
    function_depth: u32,
    reach: Reach,
    /// For each variable, its index among the names of the source map.
    name_indices: Vec<u32>,
}

struct Starts {
    statement: usize,
    arrow_body: usize,
}

/// When the code being printed is certain to run.
#[derive(Clone, Copy)]
struct Reach {
    /// `EAGER`, `ON_CALL` or neither.
    when: HoleFlags,
    is_conditional: bool,
    is_deferred: bool,
    /// What `when` is inside the very next function.
    next_function: HoleFlags,
}

impl<'u, 'a> Printer<'u, 'a> {
    pub fn new(unit: &'u mut Unit<'a>) -> Self {
        let options = unit.options;
        Self {
            out: String::with_capacity(unit.file.text.len() / if options.minify { 2 } else { 1 }),
            await_style: AwaitStyle::Native,
            minify: options.minify,
            source_map: options.source_map,
            has_shorthand: options.syntax.has(Feature::ShorthandProperties),
            indent: 0,
            owes_semicolon: false,
            starts: Starts { statement: usize::MAX, arrow_body: usize::MAX },
            word_end: usize::MAX,
            forbids_in: false,
            function_depth: 0,
            reach: Reach {
                when: HoleFlags::EAGER,
                is_conditional: false,
                is_deferred: false,
                next_function: HoleFlags::empty(),
            },
            name_indices: if options.source_map { vec![NO_NAME; unit.scopes.variables.len()] } else { Vec::new() },
            unit,
        }
    }

    /// Makes a part, which has effects, of what `print` writes.
    pub fn part(&mut self, print: impl FnOnce(&mut Self)) -> PartId {
        let lengths = |printer: &Self| {
            [printer.out.len(), printer.unit.module.holes.len(), printer.unit.module.map.mappings.len()]
        };
        let start = lengths(self);
        self.reach.when = HoleFlags::EAGER;
        print(self);
        self.pay_semicolon();
        let end = lengths(self);
        let [text, holes, mappings] = [0, 1, 2].map(|index| start[index] as u32..end[index] as u32);
        let parts = &mut self.unit.module.parts;
        parts.push(Part { text, holes, mappings, at: 0, has_effects: true, keyword: None, only_for: None });
        parts.len() as PartId - 1
    }

    pub fn finish(self) {
        self.unit.module.text = self.out;
    }

    #[inline]
    fn text(&mut self, text: &str) {
        self.out.push_str(text);
    }

    #[inline]
    fn last_byte(&self) -> u8 {
        if self.word_end == self.out.len() { b'a' } else { self.out.as_bytes().last().copied().unwrap_or(b'\n') }
    }

    /// Keeps what comes next from joining the word before it.
    #[inline]
    fn separate_word(&mut self) {
        if matches!(self.last_byte(), b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'$' | 0x80..) {
            self.out.push(' ');
        }
    }

    #[inline]
    fn word(&mut self, word: &str) {
        self.separate_word();
        self.text(word);
    }

    /// A word, with its place in the source.
    #[inline]
    fn word_at(&mut self, word: &str, span: Span) {
        self.separate_word();
        self.mark(span);
        self.text(word);
    }

    /// Keeps `a + +b`, `a < !--b` and `a-- > b` from turning into other tokens.
    fn operator(&mut self, operator: &str) {
        let first = operator.as_bytes()[0];
        if first.is_ascii_alphabetic() {
            return self.word(operator);
        }
        let last = self.last_byte();
        let joins = (matches!(first, b'+' | b'-') && last == first)
            || (operator == "--" && last == b'!')
            || (first == b'>' && last == b'-');
        if joins {
            self.out.push(' ');
        }
        self.text(operator);
    }

    #[inline]
    fn space(&mut self) {
        if !self.minify {
            self.out.push(' ');
        }
    }

    /// Punctuation with a space after it.
    #[inline]
    fn then_space(&mut self, punctuation: &str) {
        self.text(punctuation);
        self.space();
    }

    /// Punctuation with a space on each side.
    #[inline]
    fn spaced(&mut self, punctuation: &str) {
        self.space();
        self.then_space(punctuation);
    }

    #[inline]
    fn newline(&mut self) {
        if !self.minify {
            self.out.push('\n');
        }
    }

    #[inline]
    fn start_line(&mut self) {
        if self.minify {
            return self.pay_semicolon();
        }
        // Deeper nesting would make the size of the output quadratic.
        const SPACES: &str = "                                                                                ";
        self.text(&SPACES[..(self.indent as usize * 2).min(SPACES.len())]);
    }

    #[inline]
    fn end_statement(&mut self) {
        if self.minify { self.owes_semicolon = true } else { self.text(";\n") }
    }

    #[inline]
    fn pay_semicolon(&mut self) {
        if std::mem::take(&mut self.owes_semicolon) {
            self.out.push(';');
        }
    }

    /// `{`, indented lines, and `}`.
    fn braces(&mut self, is_empty: bool, print: impl FnOnce(&mut Self)) {
        self.text("{");
        if !is_empty {
            self.newline();
            self.indent += 1;
            self.allowing_in(print);
            self.indent -= 1;
            self.owes_semicolon = false;
            self.start_line();
        }
        self.text("}");
    }

    #[inline]
    fn parenthesised_if(&mut self, is_needed: bool, print: impl FnOnce(&mut Self)) {
        if is_needed {
            self.text("(");
        }
        let forbade_in = self.forbids_in;
        self.forbids_in &= !is_needed;
        print(self);
        self.forbids_in = forbade_in;
        if is_needed {
            self.text(")");
        }
    }

    #[inline]
    fn allowing_in(&mut self, print: impl FnOnce(&mut Self)) {
        let forbade_in = std::mem::take(&mut self.forbids_in);
        print(self);
        self.forbids_in = forbade_in;
    }

    #[inline]
    fn conditionally(&mut self, print: impl FnOnce(&mut Self)) {
        let was_conditional = std::mem::replace(&mut self.reach.is_conditional, true);
        print(self);
        self.reach.is_conditional = was_conditional;
    }

    fn list<T>(&mut self, items: &[T], mut print: impl FnMut(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.then_space(",");
            }
            print(self, item);
        }
    }

    #[inline]
    fn mark(&mut self, span: Span) {
        if self.source_map {
            self.add_mapping(span, NO_NAME);
        }
    }

    fn add_mapping(&mut self, span: Span, name: u32) {
        if let Some(at) = source_offset(span) {
            // The offset becomes a line and a column once all are known.
            let original = Position { line: 0, column: at };
            self.unit.module.map.mappings.push(Mapping { offset: self.out.len() as u32, source: 0, original, name });
        }
    }
}
