//! Refuses source that nests deep enough to overflow the stack, since neither swc's parser nor any walk over its tree
//! could stop in time. It watches the tokens on their way to the parser, and cuts them off.

mod tokens;

use std::cell::RefCell;

use swc_core::ecma::parser::unstable::{Token, TokenAndSpan};
pub use tokens::Gauged;

use crate::diagnostic::{Code, Diagnostic, Problem};

/// Shorter text cannot nest deep enough, whatever it holds. Unoptimised frames are much larger.
const ALWAYS_SAFE: usize = if cfg!(debug_assertions) { 16 << 10 } else { 96 << 10 };

/// In units of one link in a chain such as `a + b + c`, which only the walks recurse on.
const LIMIT: u32 = 250_000;
const BRACKET: u32 = 25;
/// Operators and keywords that the parser recurses on too.
const PREFIX: u32 = 8;

/// The parser loops over `else if`, and then takes time by the square to put the arms together.
const MAX_ARMS: u32 = 12_000;

/// Catches the nesting that tokens alone do not show, as of JSX and type arguments. The walks get the rest of the stack.
const PARSER_STACK: usize = if cfg!(debug_assertions) { 128 << 20 } else { 48 << 20 };

/// How often the parser may read the text over, as it does when it has to try what `<` means.
const READINGS: usize = 64;

/// One character is enough for a level only if it is one of a few. Any other way takes several.
pub fn could_be_too_deep(text: &str) -> bool {
    let opens_level = |byte: &u8| {
        u8::from(matches!(byte, b'(' | b'[' | b'{' | b'<' | b'=' | b'!' | b'~' | b'?' | b':' | b'+' | b'-'))
    };
    // Sums that fit a byte can be vectorised.
    let count = || {
        text.as_bytes().chunks(128).map(|chunk| usize::from(chunk.iter().map(opens_level).sum::<u8>())).sum::<usize>()
    };
    text.len() > ALWAYS_SAFE && (text.len() > 6 * ALWAYS_SAFE || count() > ALWAYS_SAFE / 2)
}

/// Estimates how deep the tree is that the parser is making.
pub struct Gauge {
    level: Level,
    /// For each open bracket, the level outside it.
    outside: Vec<Level>,
    last: Token,
    /// Tokens that start before this are being read again.
    position: u32,
    tokens_left: usize,
    stack_start: usize,
    too_deep_at: Option<u32>,
}

/// What has been seen since the innermost bracket was opened.
#[derive(Clone, Copy, Default)]
struct Level {
    depth: u32,
    deepest: u32,
    /// Of the last `if`.
    arms: u32,
}

fn stack_position() -> usize {
    let local = 0u8;
    std::hint::black_box(&raw const local).addr()
}

impl Gauge {
    pub fn new(text: &str) -> Self {
        let (level, outside, position, too_deep_at) = Default::default();
        let tokens_left = text.len() * READINGS;
        Self { level, outside, last: Token::Semi, position, tokens_left, stack_start: stack_position(), too_deep_at }
    }

    pub fn check(&self) -> Result<(), Problem> {
        let error = || {
            Diagnostic::new(Code::LimitExceeded, "This code is nested too deeply to compile")
                .hint("The limit is about 10,000 brackets inside one another, or 250,000 operators in one expression.")
        };
        self.too_deep_at.map_or(Ok(()), |at| Err(error().at(at)))
    }

    /// Out of line, so that the parser's many calls for a token stay small.
    #[inline(never)]
    fn pass_through(gauge: &RefCell<Self>, token: TokenAndSpan) -> TokenAndSpan {
        gauge.borrow_mut().pass(token)
    }

    /// Returns the token, or from the first one too many, the end of the text.
    fn pass(&mut self, mut next: TokenAndSpan) -> TokenAndSpan {
        let is_rescanned_template =
            matches!(next.token, Token::TemplateHead | Token::TemplateMiddle | Token::NoSubstitutionTemplateLiteral);
        if next.span.lo.0 > self.position || (is_rescanned_template && next.span.lo.0 == self.position) {
            self.position = next.span.lo.0;
            self.count(next.token);
        }
        self.tokens_left = self.tokens_left.saturating_sub(1);
        if self.level.depth > LIMIT
            || self.level.arms > MAX_ARMS
            || self.tokens_left == 0
            || self.stack_start.abs_diff(stack_position()) > PARSER_STACK
        {
            self.too_deep_at.get_or_insert(next.span.lo.0.saturating_sub(1));
        }
        if self.too_deep_at.is_some() {
            next.token = Token::Eof;
        }
        next
    }

    fn count(&mut self, token: Token) {
        use Token::*;
        let floor = self.outside.last().map_or(0, |outside| outside.depth + BRACKET);
        let follows_operand =
            matches!(self.last, Ident | Num | Str | RBrace | RBracket | RParen | PlusPlus | MinusMinus);
        let level = &mut self.level;
        match token {
            LParen | LBracket | LBrace | DollarLBrace | TemplateHead | TemplateMiddle => {
                self.outside.push(*level);
                *level = Level { depth: level.depth + BRACKET, ..Level::default() };
            }
            // What follows is put on top of all that was inside, and of all that came before.
            RParen | RBracket | RBrace => {
                let outside = self.outside.pop().unwrap_or_default();
                *level = Level { depth: outside.depth.max(level.deepest.saturating_sub(BRACKET)) + 1, ..outside };
            }
            If => (level.depth, level.arms) = (floor, if self.last == Else { level.arms + 1 } else { 0 }),
            Comma | Semi | LessSlash => level.depth = floor,
            Bang | Tilde | QuestionMark | Arrow | Exp | New | TypeOf | Void | Delete | Await | Yield | Keyof => {
                level.depth += PREFIX
            }
            _ if token.is_assign_op() => level.depth += PREFIX,
            Plus | Minus | PlusPlus | MinusMinus if !follows_operand && !self.last.is_known_ident() => {
                level.depth += PREFIX
            }
            Dot | OptionalChain | As | Satisfies | In | InstanceOf | NoSubstitutionTemplateLiteral => level.depth += 1,
            _ if token.is_bin_op() => level.depth += 1,
            // Two operands in a row belong to two statements.
            _ if token.is_word() && follows_operand => level.depth = floor,
            _ => {}
        }
        (level.deepest, self.last) = (level.deepest.max(level.depth), token);
    }
}
