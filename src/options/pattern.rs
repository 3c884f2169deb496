//! Tests on paths, specifiers and code, run without calling into JavaScript.

use std::sync::Arc;

#[derive(Clone)]
pub enum Pattern {
    RegExp(Arc<RegExp>),
    Exact(String),
    Prefix(String),
    Substring(String),
    Glob(String),
}

pub struct RegExp {
    /// With JavaScript's semantics.
    compiled: regress::Regex,
    source: String,
    flags: String,
}

impl Pattern {
    pub fn regexp(source: &str, flags: &str) -> Option<Self> {
        let compiled = regress::Regex::with_flags(source, flags).ok()?;
        Some(Self::RegExp(Arc::new(RegExp { compiled, source: source.to_owned(), flags: flags.to_owned() })))
    }

    pub fn matches(&self, text: &str) -> bool {
        match self {
            Self::RegExp(regexp) => regexp.compiled.find(text).is_some(),
            Self::Exact(exact) => text == exact,
            Self::Prefix(prefix) => text.starts_with(prefix),
            Self::Substring(part) => text.contains(part),
            Self::Glob(glob) => fast_glob::glob_match(glob, text),
        }
    }

    /// A pattern for the `regex` crate that matches at least each ASCII text that this one does.
    pub(super) fn outline(&self) -> Option<String> {
        let outline = match self {
            Self::RegExp(regexp) => regexp_outline(&regexp.source, &regexp.flags)?,
            Self::Exact(text) | Self::Prefix(text) | Self::Substring(text) => regex::escape(text),
            Self::Glob(glob) => glob_outline(glob)?,
        };
        outline.is_ascii().then_some(outline)
    }
}

/// Gives up on any syntax that the two dialects could read differently.
fn regexp_outline(source: &str, flags: &str) -> Option<String> {
    const DIFFERENT: [&str; 9] = ["(?=", "(?!", "(?<", "[]", "[^]", "&&", "~~", "--", "{,"];
    if flags.contains(['m', 'v']) || DIFFERENT.iter().any(|syntax| source.contains(syntax)) {
        return None;
    }
    let mut outline = format!("(?{}:", flags.replace('u', ""));
    let (mut characters, mut is_in_class) = (source.chars().peekable(), false);
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next()? {
                '0' if !characters.peek().is_some_and(char::is_ascii_digit) => outline.push_str(r"\x00"),
                'b' if !is_in_class => outline.push_str(r"\b"),
                escaped if r"dswDSWnt\/.?*+()[]{}|^$-".contains(escaped) => outline.extend(['\\', escaped]),
                _ => return None,
            },
            '[' if is_in_class => return None,
            '{' if !is_in_class && !characters.peek().is_some_and(char::is_ascii_digit) => return None,
            _ => {
                is_in_class = character == '[' || (is_in_class && character != ']');
                outline.push(character);
            }
        }
    }
    Some(outline + ")")
}

fn glob_outline(glob: &str) -> Option<String> {
    if glob.contains(['!', '[', '\\']) {
        return None;
    }
    let mut outline = String::from("(?s:");
    let mut depth = 0;
    for character in glob.replace("**/", "*").replace("/**", "*").chars() {
        match character {
            '*' | '?' => outline.push_str(".*"),
            '{' => (depth, _) = (depth + 1, outline.push_str("(?:")),
            '}' if depth > 0 => (depth, _) = (depth - 1, outline.push(')')),
            ',' if depth > 0 => outline.push('|'),
            _ => outline.push_str(&regex::escape(character.encode_utf8(&mut [0; 4]))),
        }
    }
    (depth == 0).then(|| outline + "$)")
}
