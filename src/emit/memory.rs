//! What a watcher's build keeps of its files, so that the next need only write the factories of edited modules.

use std::sync::{Mutex, MutexGuard};

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Slot;
use super::sheet::{Needs, Segment};
use crate::chunk::{ChunkId, GroupId, Layout};
use crate::compile::CompiledModule;
use crate::pool;
use crate::text::{FxIndexSet, Name};

pub struct Memory {
    /// By group: the variables that other groups read.
    pub(super) shared: Mutex<Vec<FxIndexSet<Slot>>>,
    /// By chunk.
    files: Vec<Mutex<FileMemory>>,
    /// The only groups that have to be written again. Without this, nothing is remembered yet.
    pub edited: Option<FxHashSet<GroupId>>,
}

#[derive(Default)]
pub(super) struct FileMemory {
    /// The names of the whole file's variables, and those of its top level.
    pub names: Vec<(Slot, String)>,
    pub top_level_names: Vec<String>,
    pub needs: Needs,
    /// The factories, and for `None` the top level.
    pub scopes: FxHashMap<Option<GroupId>, Vec<Segment>>,
}

impl Memory {
    pub fn new(layout: &Layout) -> Self {
        Self { shared: Mutex::default(), files: layout.chunks.iter().map(|_| Mutex::default()).collect(), edited: None }
    }

    /// Not to be held while the pool is used, since a thread that waits there runs other work.
    pub(super) fn file(&self, chunk: ChunkId) -> MutexGuard<'_, FileMemory> {
        pool::lock(&self.files[chunk])
    }

    /// Whether the variables of the files would be named as they are, now that a module has other names to keep clear.
    pub fn keeps_names(&self, old: &CompiledModule, new: &CompiledModule) -> bool {
        fn names(code: &CompiledModule) -> FxHashSet<(bool, &Name)> {
            code.reserved
                .iter()
                .map(|name| (true, name))
                .chain(code.inner_names.iter().map(|name| (false, name)))
                .collect()
        }
        fn stem(name: &str) -> &str {
            name.trim_end_matches(|character: char| character.is_ascii_digit()).trim_end_matches('$')
        }
        let (old, new) = (names(old), names(new));
        let changed: FxHashSet<_> = old.symmetric_difference(&new).map(|(_, name)| stem(name)).collect();
        (0..self.files.len()).all(|chunk| {
            let file = self.file(chunk);
            !file
                .names
                .iter()
                .map(|(_, name)| name)
                .chain(&file.top_level_names)
                .any(|name| changed.contains(stem(name)))
        })
    }
}
