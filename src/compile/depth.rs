//! Refuses source that nests deep enough to overflow the stack, since neither swc's parser nor any
//! walk over its tree could stop in time. It estimates from a rough reading of the tokens.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::diagnostic::{Code, Diagnostic, Problem};

/// Shorter text cannot nest deep enough, whatever it holds. Unoptimised frames are much larger.
const ALWAYS_SAFE: usize = if cfg!(debug_assertions) { 16 << 10 } else { 96 << 10 };

/// In units of one link in a chain such as `a + b + c`, which only the walks recurse on.
const LIMIT: u32 = 250_000;
const BRACKET: u32 = 25;
/// Operators and keywords that the parser recurses on too.
const PREFIX: u32 = 8;

pub fn check(source: &str) -> Result<(), Problem> {
    let Some(at) = Some(source.as_bytes()).filter(|text| could_be_too_deep(text)).and_then(first_too_deep) else {
        return Ok(());
    };
    let error = Diagnostic::new(Code::LimitExceeded, "This code is nested too deeply to compile");
    Err(error
        .hint("The limit is about 10,000 brackets inside one another, or 250,000 operators in one expression.")
        .at(at as u32))
}

/// One character is enough for a level only if it is one of a few. Any other way takes several.
fn could_be_too_deep(text: &[u8]) -> bool {
    let opens_level = |byte: &u8| {
        u8::from(matches!(byte, b'(' | b'[' | b'{' | b'<' | b'=' | b'!' | b'~' | b'?' | b':' | b'+' | b'-'))
    };
    // Sums that fit a byte can be vectorised.
    let count = || text.chunks(128).map(|chunk| usize::from(chunk.iter().map(opens_level).sum::<u8>())).sum::<usize>();
    text.len() > ALWAYS_SAFE && (text.len() > 6 * ALWAYS_SAFE || count() > ALWAYS_SAFE / 2)
}

fn first_too_deep(text: &[u8]) -> Option<usize> {
    static COMMENT_END: LazyLock<Finder> = LazyLock::new(|| Finder::new("*/"));
    // For each open bracket: the depth outside it, and whether it is the `${` of a template.
    let mut open: Vec<(u32, bool)> = Vec::new();
    let (mut depth, mut at, mut follows_operand) = (0, 0, false);
    while let Some(&byte) = text.get(at) {
        let floor = open.last().map_or(0, |(outside, _)| outside + BRACKET);
        let (start, rest) = (at, &text[at + 1..]);
        at += 1;
        let mut is_operand = false;
        match byte {
            b' ' | b'\t' | b'\r' | b'\n' => continue,
            b'/' if let [kind @ (b'/' | b'*'), comment @ ..] = rest => {
                let end = if *kind == b'/' {
                    memchr::memchr(b'\n', comment)
                } else {
                    COMMENT_END.find(comment).map(|end| end + 2)
                };
                at += 1 + end.unwrap_or(comment.len());
                continue;
            }
            b'"' | b'\'' => (at, is_operand) = (at + quoted_length(rest, byte), true),
            b'/' if !follows_operand && start > 0 && text[start - 1] != b'<' => {
                (at, is_operand) = (at + quoted_length(rest, byte), true)
            }
            b'(' | b'[' | b'{' => {
                open.push((depth, false));
                depth += BRACKET;
            }
            b')' | b']' | b'}' | b'`' => {
                let closed = if byte == b'`' { Some((depth, true)) } else { open.pop() };
                let (outside, is_template) = closed.unwrap_or_default();
                (depth, is_operand) = (outside + u32::from(!is_template), true);
                let (length, is_substitution) = if is_template { template_length(rest) } else { (0, false) };
                at += length;
                if is_substitution {
                    open.push((depth, true));
                    (depth, is_operand) = (depth + BRACKET, false);
                }
            }
            b',' => depth = floor,
            // An `else` after it goes on with the same chain.
            b';' if rest.trim_ascii_start().starts_with(b"else") => {}
            b';' => depth = floor,
            b'<' if rest.first() == Some(&b'/') => depth = depth.saturating_sub(PREFIX + 4).max(floor),
            b'=' | b'!' if rest.first() == Some(&b'=') => {
                (at, depth) = (at + rest.iter().take_while(|&&next| next == b'=').count(), depth + 1)
            }
            b'=' | b'!' | b'~' | b'?' | b':' | b'<' => depth += PREFIX,
            _ if is_word(byte) => {
                at += rest.iter().take_while(|&&next| is_word(next)).count();
                match &text[start..at] {
                    b"else" => depth += PREFIX,
                    b"in" | b"instanceof" | b"as" | b"satisfies" => depth += 1,
                    word => {
                        // Two operands in a row belong to two statements, unless the first is the head of an `if` or a loop.
                        if follows_operand && text[..start].trim_ascii_end().last() != Some(&b')') {
                            depth = floor;
                        }
                        is_operand = !is_prefix_keyword(word);
                        depth += if is_operand { 0 } else { PREFIX };
                    }
                }
            }
            _ => depth += if follows_operand { 1 } else { 2 },
        }
        if depth > LIMIT {
            return Some(start);
        }
        follows_operand = is_operand;
    }
    None
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

fn is_prefix_keyword(word: &[u8]) -> bool {
    #[rustfmt::skip]
    let is_keyword = matches!(
        word,
        b"if" | b"for" | b"while" | b"do" | b"with" | b"new" | b"typeof" | b"void" | b"delete" | b"await" | b"yield"
            | b"return" | b"case" | b"extends" | b"keyof"
    );
    is_keyword
}

/// Stops at the end of the line, so that an apostrophe in JSX text misleads no further than that.
fn quoted_length(text: &[u8], quote: u8) -> usize {
    let mut at = 0;
    while let Some(found) = text.get(at..).and_then(|rest| memchr::memchr3(quote, b'\\', b'\n', rest)) {
        at += found + 1;
        if text[at - 1] != b'\\' {
            return at;
        }
        at += 1;
    }
    text.len()
}

/// Up to the closing backtick, or with `true`, up to the next `${`.
fn template_length(text: &[u8]) -> (usize, bool) {
    let mut at = 0;
    while let Some(found) = text.get(at..).and_then(|rest| memchr::memchr3(b'`', b'\\', b'$', rest)) {
        at += found + 1;
        match text[at - 1..] {
            [b'`', ..] => return (at, false),
            [b'$', b'{', ..] => return (at + 1, true),
            [b'\\', ..] => at += 1,
            _ => {}
        }
    }
    (text.len(), false)
}
