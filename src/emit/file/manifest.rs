//! Tells the runtime which files hold which modules. Only this names chunk files, so a change to one
//! chunk alters no other.

use super::Files;
use crate::chunk::{ChunkId, Loading};
use crate::emit::code::{Code, helper};
use crate::emit::finish::Finished;
use crate::emit::wrapper::{AMD_REQUIRE, SYSTEM_CONTEXT};
use crate::text::{FxIndexSet, js};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Loadable {
    Chunk(ChunkId),
    Style(usize),
}

impl Files<'_> {
    /// For the given entries, from a file that `to_root` leads out of.
    pub(super) fn manifest(&self, entries: &[usize], to_root: &str) -> Code {
        let (layout, style) = (self.emitter.layout, self.emitter.style);
        let modules: FxIndexSet<_> = entries.iter().flat_map(|&entry| &layout.entries[entry].lazy_modules).collect();
        let mut chunks = FxIndexSet::default();
        let rows = modules.into_iter().filter_map(|module| {
            let styles = layout.lazy_styles.get(module).into_iter().flatten().copied().map(Loadable::Style);
            let files = layout.lazy_chunks[module].iter().copied().map(Loadable::Chunk).chain(styles);
            let indices =
                Code::joined(style, ", ", files.map(|file| code!(style, chunks.insert_full(file).0.to_string())));
            // An update has to take back a row that no longer holds.
            (!indices.is_empty() || self.emitter.options.is_hot())
                .then(|| code!(style, "\n  ", self.emitter.table_key(*module), ": [", indices, "]"))
        });
        let rows = Code::joined(style, ",", rows);
        code!(
            style,
            (!rows.is_empty()).then(|| code!(
                style,
                helper("__register"),
                "(",
                self.file_list(chunks, to_root),
                ", {",
                rows,
                "\n});\n"
            ))
        )
    }

    /// An array of the runtime's `ChunkFile`.
    pub(super) fn file_list(&self, chunks: impl IntoIterator<Item = Loadable>, to_root: &str) -> Code {
        let style = self.emitter.style;
        let item = |loadable| {
            let file = match loadable {
                Loadable::Chunk(chunk) => self.chunk(chunk),
                Loadable::Style(index) => return code!(style, "\n  [", js::quote(&self.styles[index].url), "]"),
            };
            let specifier = self.specifier(&file.finished, to_root);
            let source = match self.emitter.layout.loading {
                Loading::Script => code!(style, js::quote(&file.key)),
                // Literal requests, which another bundler can follow.
                Loading::Import => code!(style, "import(", specifier, ")").thunk(),
                Loading::Require => code!(style, "require(", specifier, ")").thunk(),
                Loading::System => code!(style, SYSTEM_CONTEXT, ".import(", specifier, ")").thunk(),
                Loading::Amd => code!(style, "new Promise(", AMD_REQUIRE, ".bind(null, [", specifier, "]))").thunk(),
            };
            code!(style, "\n  [", js::quote(&file.finished.url), ", ", source, "]")
        };
        code!(style, "[", Code::joined(style, ",", chunks.into_iter().map(item)), "\n]")
    }

    /// A quoted relative specifier for a file.
    pub(super) fn specifier(&self, file: &Finished, to_root: &str) -> String {
        let name = match self.emitter.layout.loading {
            Loading::Require => &file.chunk.file_name,
            Loading::Amd => file.url.strip_suffix(".js").unwrap_or(&file.url),
            _ => &file.url,
        };
        js::quote(&format!("{}{to_root}{name}", if to_root.starts_with("..") { "" } else { "./" }))
    }
}
