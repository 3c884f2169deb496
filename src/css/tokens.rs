//! A source as a flat list of tokens, in which each opening bracket knows where it is closed.

use std::ops::Range;

use cssparser::{ParseError, Parser, ParserInput, Token as Kind};

use crate::diagnostic::{Code, Diagnostic, Problem};

/// lightningcss recurses on brackets, and tries more than one way to read some.
const MAX_DEPTH: usize = 256;

const MAX_FUNCTION_DEPTH: usize = 14;

pub struct Token<'s> {
    pub kind: Kind<'s>,
    pub span: Range<usize>,
    /// The index after this token, and after all that it encloses.
    pub next: usize,
}

pub struct Tokens<'s> {
    pub source: &'s str,
    list: Vec<Token<'s>>,
}

impl<'s> std::ops::Index<usize> for Tokens<'s> {
    type Output = Token<'s>;

    fn index(&self, index: usize) -> &Token<'s> {
        &self.list[index]
    }
}

impl<'s> Tokens<'s> {
    pub fn read(source: &'s str) -> Result<Self, Problem> {
        let mut tokens = Self { source, list: Vec::new() };
        tokens.read_level(&mut Parser::new(&mut ParserInput::new(source)), 0)?;
        Ok(tokens)
    }

    fn read_level(&mut self, parser: &mut Parser<'s, '_>, depth: usize) -> Result<(), Problem> {
        loop {
            let start = parser.position().byte_index();
            let Ok(kind) = parser.next_including_whitespace_and_comments().cloned() else { return Ok(()) };
            let (index, span) = (self.list.len(), start..parser.position().byte_index());
            let error = |message: &str| Err(Diagnostic::new(Code::SyntaxError, message).at(start as u32));
            let closer = match kind {
                Kind::CurlyBracketBlock => Some(Kind::CloseCurlyBracket),
                Kind::SquareBracketBlock => Some(Kind::CloseSquareBracket),
                Kind::ParenthesisBlock | Kind::Function(_) => Some(Kind::CloseParenthesis),
                Kind::BadString(_) => return error("This string is not closed"),
                Kind::BadUrl(_) => return error("This url() needs quotes"),
                Kind::Comment(_) if !self.source[start + 2..span.end].ends_with("*/") => {
                    return error("This comment is not closed");
                }
                _ if kind.is_parse_error() => return error("This bracket closes nothing"),
                _ => None,
            };
            self.list.push(Token { kind, span, next: index + 1 });
            let Some(closer) = closer else { continue };
            if depth == MAX_DEPTH {
                let error = Diagnostic::new(Code::LimitExceeded, "This CSS is nested too deeply to compile");
                return Err(error
                    .hint(format!("The limit is {MAX_DEPTH} brackets inside one another."))
                    .at(start as u32));
            }
            let mut inside = Ok(0);
            _ = parser.parse_nested_block(|parser| {
                inside = self.read_level(parser, depth + 1).map(|()| parser.position().byte_index());
                Ok::<_, ParseError<()>>(())
            });
            let span = inside?..parser.position().byte_index();
            if span.is_empty() {
                return error("This bracket is not closed");
            }
            let next = self.list.len() + 1;
            self.list.push(Token { kind: closer, span, next });
            self.list[index].next = next;
        }
    }

    /// lightningcss takes twice as long for each `calc()` that another is inside.
    pub fn have_deep_arithmetic(&self) -> bool {
        let mut ends: Vec<usize> = Vec::new();
        let mut functions = self
            .list
            .iter()
            .enumerate()
            .filter(|(_, token)| matches!(token.kind, Kind::Function(_) | Kind::ParenthesisBlock));
        functions.any(|(index, token)| {
            ends.retain(|&end| end > index);
            ends.push(token.next);
            ends.len() > MAX_FUNCTION_DEPTH
        })
    }

    pub fn all(&self) -> Range<usize> {
        0..self.list.len()
    }

    /// The tokens of a range that no bracket in it encloses, without spaces and comments.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let steps = std::iter::successors(Some(range.start), |&index| Some(self.list.get(index)?.next));
        steps.take_while(move |&index| index < range.end).filter(|&index| !self.is_blank(index))
    }

    pub fn is_blank(&self, index: usize) -> bool {
        matches!(self[index].kind, Kind::WhiteSpace(_) | Kind::Comment(_))
    }

    /// What the bracket at `index` encloses.
    pub fn inside(&self, index: usize) -> Range<usize> {
        index + 1..self[index].next - 1
    }

    pub fn trimmed(&self, mut range: Range<usize>) -> Range<usize> {
        while !range.is_empty() && self.is_blank(range.start) {
            range.start += 1;
        }
        while !range.is_empty() && self.is_blank(range.end - 1) {
            range.end -= 1;
        }
        range
    }

    pub fn split_at_commas(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let commas = self.outermost(range.clone()).filter(|&index| self[index].kind == Kind::Comma);
        let mut start = range.start;
        commas.chain([range.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    pub fn span(&self, range: Range<usize>) -> Range<usize> {
        if range.is_empty() { 0..0 } else { self[range.start].span.start..self[range.end - 1].span.end }
    }

    pub fn text(&self, range: Range<usize>) -> &'s str {
        &self.source[self.span(self.trimmed(range))]
    }

    pub fn ident(&self, index: usize) -> Option<&str> {
        if let Kind::Ident(name) = &self.list.get(index)?.kind { Some(name) } else { None }
    }

    pub fn is_function(&self, index: usize, name: &str) -> bool {
        matches!(self.list.get(index), Some(Token { kind: Kind::Function(own), .. }) if own.eq_ignore_ascii_case(name))
    }

    /// The text of a string, or of `url()` in either form.
    pub fn url(&self, index: usize) -> Option<&str> {
        match &self[index].kind {
            Kind::UnquotedUrl(url) | Kind::QuotedString(url) => Some(url),
            _ if self.is_function(index, "url") => self.url(self.outermost(self.inside(index)).next()?),
            _ => None,
        }
    }
}
