//! Comments that mean something. They are found by searching the text, since having the parser
//! collect every comment costs more than all other scanning.

use std::sync::LazyLock;

use memchr::memmem::Finder;
use rustc_hash::FxHashSet;

/// The offsets of tokens that follow each kind of annotation.
#[derive(Default)]
pub struct Annotations {
    pub pure: FxHashSet<u32>,
    pub no_side_effects: FxHashSet<u32>,
}

impl Annotations {
    /// A marker inside a string is harmless: what follows it there is not the start of a node.
    pub fn find(source: &str) -> Self {
        static PURE: LazyLock<Finder> = LazyLock::new(|| Finder::new("__PURE__"));
        static NO_SIDE_EFFECTS: LazyLock<Finder> = LazyLock::new(|| Finder::new("__NO_SIDE_EFFECTS__"));
        let tokens_after = |marker: &Finder| {
            let marks = marker.find_iter(source.as_bytes()).filter(|&at| source[..at].ends_with(['@', '#']));
            marks.filter_map(|at| Some(skip_trivia(source, end_of_comment(source, at)?) as u32)).collect()
        };
        Self { pure: tokens_after(&PURE), no_side_effects: tokens_after(&NO_SIDE_EFFECTS) }
    }
}

/// The end of the comment whose text starts with the marker at `at`, or has it at the start of a line.
fn end_of_comment(source: &str, at: usize) -> Option<usize> {
    let before = source[..at - 1].trim_end_matches([' ', '\t']);
    if before.ends_with("//") {
        return Some(at + source[at..].find('\n')?);
    }
    let end = at + source[at..].find("*/").filter(|_| before.ends_with(['*', '\n']))?;
    (!source[at..end].contains("/*")).then_some(end + 2)
}

/// The offset of the first token at or after `at`.
fn skip_trivia(source: &str, at: usize) -> usize {
    let mut rest = &source[at..];
    loop {
        rest = rest.trim_start();
        let end = if rest.starts_with("/*") { "*/" } else { "\n" };
        match rest.strip_prefix("/*").or_else(|| rest.strip_prefix("//")).and_then(|comment| comment.split_once(end)) {
            Some((_, after)) => rest = after,
            None => return source.len() - rest.len(),
        }
    }
}

/// Whether the parser must collect comments: for a licence, or for a JSX pragma.
pub fn has_notable_comments(source: &str) -> bool {
    let bytes = source.as_bytes();
    memchr::memchr2_iter(b'@', b'!', bytes).any(|at| match bytes[at] {
        b'!' => matches!(bytes[..at], [.., b'/', b'*' | b'/']),
        _ => ["@license", "@preserve", "@jsx"].iter().any(|word| bytes[at..].starts_with(word.as_bytes())),
    })
}

/// Picks those that must stay in the output. Comments come and go with their delimiters.
pub fn legal_comments<'a>(comments: impl Iterator<Item = &'a str>) -> Vec<String> {
    let is_legal = |text: &&str| text[2..].starts_with('!') || text.contains("@license") || text.contains("@preserve");
    comments.filter(is_legal).map(|text| text.replace("\r\n", "\n")).collect()
}

/// The value of `key` in comments such as `/* webpackChunkName: "admin", webpackMode: 'eager' */`.
pub fn magic_comment<'a>(comments: &'a str, key: &str) -> Option<&'a str> {
    let value =
        comments.split_once(key)?.1.trim_start_matches(['"', '\'']).trim_start().strip_prefix(':')?.trim_start();
    match value.chars().next()? {
        quote @ ('"' | '\'' | '`') => value[1..].split(quote).next(),
        // A regular expression, with its slashes and flags.
        '/' => value
            .split("*/")
            .next()?
            .lines()
            .next()
            .map(|text| text.split(", webpack").next().unwrap_or(text).trim_end_matches([' ', ','])),
        _ => value.split(|c: char| !c.is_alphanumeric()).next(),
    }
}
