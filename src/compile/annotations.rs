//! Comments that mean something. The text is searched for their signs, which is quicker than reading every comment.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;
use rustc_hash::FxHashSet;

static PURE: LazyLock<Finder> = LazyLock::new(|| Finder::new("__PURE__"));
static NO_SIDE_EFFECTS: LazyLock<Finder> = LazyLock::new(|| Finder::new("__NO_SIDE_EFFECTS__"));

#[derive(Default)]
pub struct Annotations {
    /// The offsets of the tokens that follow each kind of marker.
    pub pure: FxHashSet<u32>,
    pub no_side_effects: FxHashSet<u32>,
    /// Comments that must stay in the output.
    pub legal: Vec<String>,
    pub has_jsx_pragma: bool,
}

impl Annotations {
    /// Whether the comments are worth collecting.
    pub fn may_be_in(source: &str) -> bool {
        signs(source).next().is_some()
            || [&PURE, &NO_SIDE_EFFECTS].iter().any(|marker| marker.find(source.as_bytes()).is_some())
    }

    /// `comments` are in order, and take in their delimiters.
    pub fn read(source: &str, comments: &[Range<usize>]) -> Self {
        let mut annotations = Self::default();
        if comments.is_empty() {
            return annotations;
        }
        let tokens_after = |marker: &Finder| {
            let marked = marker.find_iter(source.as_bytes()).filter_map(|at| {
                comment_at(comments, at).filter(|&index| starts_line_of_comment(&source[comments[index].start..at]))
            });
            // Many markers in a row must not each pass over all the rest.
            let mut token = 0;
            let next_token = |index: usize| {
                if comments[index].start >= token {
                    token = token_after(source, &comments[index..]);
                }
                token as u32
            };
            marked.map(next_token).collect()
        };
        (annotations.pure, annotations.no_side_effects) = (tokens_after(&PURE), tokens_after(&NO_SIDE_EFFECTS));

        let mut last_legal = None;
        for at in signs(source) {
            let Some(index) = comment_at(comments, at) else { continue };
            let comment = comments[index].clone();
            if source[at..].starts_with("@jsx") {
                annotations.has_jsx_pragma = true;
            } else if (source[at..].starts_with('@') || at == comment.start + 2)
                && last_legal.replace(index) != Some(index)
            {
                annotations.legal.push(source[comment].replace("\r\n", "\n"));
            }
        }
        annotations
    }
}

/// The index of the comment that holds an offset.
pub fn comment_at(comments: &[Range<usize>], at: usize) -> Option<usize> {
    let index = comments.partition_point(|comment| comment.end <= at);
    comments.get(index)?.contains(&at).then_some(index)
}

/// Where a licence or a JSX pragma may be.
fn signs(source: &str) -> impl Iterator<Item = usize> {
    let bytes = source.as_bytes();
    memchr::memchr2_iter(b'@', b'!', bytes).filter(|&at| match bytes[at] {
        b'!' => matches!(bytes[..at], [.., b'/', b'*' | b'/']),
        _ => ["@license", "@preserve", "@jsx"].iter().any(|word| bytes[at..].starts_with(word.as_bytes())),
    })
}

/// Given the comment up to a marker. One that is only being talked about does not count.
fn starts_line_of_comment(before: &str) -> bool {
    let before = before[2..].strip_suffix(['@', '#']).map(|before| before.trim_end_matches([' ', '\t', '*']));
    before.is_some_and(|before| before.is_empty() || before.ends_with('\n'))
}

/// The offset of the token after the first of `comments`.
fn token_after(source: &str, comments: &[Range<usize>]) -> usize {
    let mut at = comments[0].start;
    for comment in comments {
        if comment.start != at {
            break;
        }
        at = source.len() - source[comment.end..].trim_start().len();
    }
    at
}
