//! Picks the text of the helpers that a bundle may need, since compiling them all would be most of a small build.

use std::sync::LazyLock;

use memchr::memmem;

use crate::text::FxIndexMap;

/// Each may use those before it at its top level.
const SOURCES: [&str; 9] = [
    include_str!("../runtime/objects.js"),
    include_str!("../runtime/commonjs.js"),
    include_str!("../runtime/host.js"),
    include_str!("../runtime/amd.js"),
    include_str!("../runtime/modules.js"),
    include_str!("../runtime/await.js"),
    include_str!("../runtime/chunks.js"),
    include_str!("../runtime/styles.js"),
    include_str!("../runtime/hot.js"),
];

/// The text of each declaration, by its name. Only those of the top level start a line.
static DECLARATIONS: LazyLock<FxIndexMap<&str, &str>> = LazyLock::new(|| {
    let mut declarations = FxIndexMap::default();
    for source in SOURCES {
        let starts = |keyword| memmem::find_iter(source.as_bytes(), keyword);
        let mut starts: Vec<_> = starts("\nfunction ").chain(starts("\nvar ")).collect();
        starts.sort_unstable();
        let ends = starts.iter().copied().skip(1).chain([source.len()]);
        let texts = starts.iter().zip(ends).map(|(&start, end)| &source[start..end]);
        declarations.extend(texts.filter_map(|text| Some((helpers_in(text).next()?, text))));
    }
    declarations
});

/// The declarations of these helpers, and of all that their text mentions, in their order.
pub fn source_for<'n>(helpers: impl IntoIterator<Item = &'n str>) -> String {
    let mut is_needed = vec![false; DECLARATIONS.len()];
    let mut pending: Vec<_> = helpers.into_iter().collect();
    while let Some(helper) = pending.pop() {
        if let Some((index, _, text)) = DECLARATIONS.get_full(helper)
            && !std::mem::replace(&mut is_needed[index], true)
        {
            pending.extend(helpers_in(text));
        }
    }
    DECLARATIONS.values().zip(is_needed).filter_map(|(text, is_needed)| is_needed.then_some(*text)).collect()
}

/// Each word that starts with two underscores, as the names of helpers do.
fn helpers_in(text: &str) -> impl Iterator<Item = &str> {
    let word_at = |start: usize| text[start..].split(|next: char| !next.is_ascii_alphanumeric() && next != '_').next();
    memmem::find_iter(text.as_bytes(), "__").filter_map(word_at)
}
