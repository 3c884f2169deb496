//! The update that brings a page from one build to the next: `HotUpdate` in `lib/protocol.d.ts`.

use rustc_hash::FxHashMap;
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use super::Files;
use crate::chunk::GroupId;
use crate::emit::code::Code;
use crate::emit::runtime::shared_name;
use crate::emit::sheet::{Block, Segment};
use crate::options::ExternalKind;
use crate::text::hash_pieces;

#[derive(Serialize)]
pub struct HotUpdate {
    name: String,
    code: String,
    changed: Vec<String>,
    removed: Vec<String>,
    helpers: Vec<String>,
}

/// What pages that run the last build have.
#[derive(Default)]
pub struct Published {
    factories: FxHashMap<String, Fingerprint>,
    manifest: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
struct Fingerprint {
    text: u64,
    /// Of the chunks that hold it.
    place: u64,
}

/// What to tell pages.
pub enum News {
    Update(HotUpdate),
    Reload,
}

fn hash(segments: &[Segment]) -> u64 {
    xxh3_64(hash_pieces(segments.iter().map(|segment| segment.text.as_str())).as_bytes())
}

impl Files<'_> {
    /// After a whole build. `None` if there is nothing to tell.
    pub(super) fn news_of_build(&self, published: &mut Published) -> Option<News> {
        let (layout, memory) = (self.emitter.layout, self.emitter.memory?);
        let mut prints: Vec<Option<Fingerprint>> = vec![None; layout.groups.len()];
        for (id, chunk) in layout.chunks.iter().enumerate() {
            let (file, place) = (memory.file(id), xxh3_64(chunk.file.id.as_bytes()));
            for &group in &chunk.groups {
                let print = prints[group]
                    .get_or_insert_with(|| Fingerprint { text: hash(&file.scopes[&Some(group)]), place: 0 });
                print.place ^= place;
            }
        }
        let manifest = self.manifest(&(0..layout.entries.len()).collect::<Vec<_>>(), "");
        let mut before = std::mem::take(published);
        published.manifest = Some(manifest.text.clone());

        // A page may have a chunk already that a module has now moved to.
        let (mut sent, mut changed) = (Vec::new(), Vec::new());
        for (group, print) in prints.into_iter().enumerate().filter_map(|(group, print)| Some((group, print?))) {
            let old = before.factories.remove(self.key_of(group));
            sent.extend((old != Some(print)).then_some(group));
            changed.extend(old.filter(|old| old.text != print.text).map(|_| group));
            published.factories.insert(self.key_of(group).to_owned(), print);
        }
        let mut removed: Vec<_> = before.factories.into_keys().collect();
        removed.sort();
        let manifest = Some(manifest).filter(|manifest| Some(&manifest.text) != before.manifest.as_ref());
        let has_news = !sent.is_empty() || !removed.is_empty() || manifest.is_some();
        (has_news && before.manifest.is_some())
            .then(|| self.update(&sent, &changed, removed, manifest.unwrap_or_default()))
    }

    /// Before the files are put together, when only these groups have been edited.
    pub(super) fn news_of_edits(
        &self,
        edited: impl Iterator<Item = GroupId>,
        published: &mut Published,
    ) -> Option<News> {
        let layout = self.emitter.layout;
        let mut changed = Vec::new();
        for group in edited {
            let chunk = layout.chunks.iter().position(|chunk| chunk.groups.contains(&group))?;
            let folder = self.emitter.destination(chunk).folder(&self.emitter.options.output.folder);
            let text = hash(&self.emitter.render(
                &[Block::Factory(self.scopes.factories[group].as_ref()?)],
                &folder,
                Some(chunk),
            ));
            let print = published.factories.get_mut(self.key_of(group))?;
            changed.extend((std::mem::replace(&mut print.text, text) != text).then_some(group));
        }
        changed.sort_unstable();
        (!changed.is_empty()).then(|| self.update(&changed, &changed, Vec::new(), Code::default()))
    }

    fn key_of(&self, group: GroupId) -> &str {
        &self.emitter.layout.keys[self.emitter.layout.groups[group].root as usize]
    }

    fn update(&self, sent: &[GroupId], changed: &[GroupId], removed: Vec<String>, manifest: Code) -> News {
        let mut blocks = self.install(sent);
        blocks.push(Block::Code(manifest));
        let mut needs = self.emitter.needs_of(&blocks, None);
        // Only a file's own imports or wrapper can provide these.
        let is_bound = |&module: &u32| {
            self.emitter
                .external(module)
                .is_some_and(|external| matches!(external.kind, ExternalKind::Module | ExternalKind::Wrapper))
        };
        if needs.externals.keys().any(is_bound) {
            return News::Reload;
        }
        self.enclose(&mut blocks, &mut needs);
        let segments = self.emitter.render(&blocks, &self.emitter.options.context, None);
        News::Update(HotUpdate {
            name: self.emitter.hot_name(),
            code: self.emitter.join_with_inline_map(segments),
            changed: changed.iter().map(|&group| self.key_of(group).to_owned()).collect(),
            removed,
            helpers: needs.helpers.iter().map(|name| shared_name(name)[1..].to_owned()).collect(),
        })
    }
}
