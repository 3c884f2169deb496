//! Small helpers for the kinds of text that every stage handles.

pub mod decode;
pub mod js;
pub mod lines;
pub mod paths;
pub mod rope;
pub mod runs;
pub mod template;

/// An interned string: cheap to clone, hash and compare.
pub type Name = swc_core::atoms::Atom;

pub type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub type FxIndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// The candidate that `wrong` is most likely a misspelling of.
pub fn nearest<T: AsRef<str>>(wrong: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let lowercase = wrong.to_lowercase();
    let tolerance = (wrong.len() / 3).clamp(1, 3);
    candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&lowercase, &candidate.as_ref().to_lowercase()), candidate))
        .filter(|(distance, candidate)| *distance <= tolerance && candidate.as_ref() != wrong)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, candidate)| candidate)
}

/// 32 hexadecimal digits.
pub fn hash(content: impl AsRef<[u8]>) -> String {
    format!("{:032x}", xxhash_rust::xxh3::xxh3_128(content.as_ref()))
}

/// The same as the hash of the pieces joined.
pub fn hash_pieces<'p>(pieces: impl Iterator<Item = &'p str>) -> String {
    let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
    pieces.for_each(|piece| hasher.update(piece.as_bytes()));
    format!("{:032x}", hasher.digest128())
}

/// `a → b → c`, with the middle of a long chain left out.
pub fn chain(mut names: Vec<&str>) -> String {
    const ENDS: usize = 4;
    if names.len() > 2 * ENDS + 1 {
        names.splice(ENDS..names.len() - ENDS, ["…"]);
    }
    names.join(" → ")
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
