//! What a load leaves for the next one, and which of it a set of changes spoils.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use tokio::sync::OnceCell;

use super::Notes;
use super::demand::{Asked, Demand};
use super::locate::{Location, Place};
use super::source::{Compiled, Failure};
use crate::diagnostic::Diagnostic;
use crate::resolve::{Files, Origin};

/// Where a request led: the number of a slot, or why nowhere.
pub type Outcome = Result<u32, Diagnostic>;

/// Every module that was asked for. Slots are numbered in no particular order.
#[derive(Default)]
pub struct Slots {
    pub(super) by_key: DashMap<Arc<str>, u32, FxBuildHasher>,
    pub(super) list: boxcar::Vec<Slot>,
}

pub struct Slot {
    pub location: Location,
    pub result: OnceLock<Result<Ready, Box<Failure>>>,
    pub demands: Mutex<Demands>,
}

pub struct Ready {
    pub compiled: Arc<Compiled>,
    pub origin: Origin,
    /// One for each request, empty while nothing needs it.
    pub outcomes: Vec<OnceCell<Outcome>>,
    /// Its slot in the last load, if its requests still lead where they did.
    pub earlier: Option<u32>,
}

#[derive(Default)]
pub struct Demands {
    /// Those that came before the module was compiled.
    pub early: Vec<Demand>,
    pub asked: Asked,
}

/// Absolute paths.
#[derive(Clone, Default, Deserialize)]
pub struct Changes {
    pub changed: FxHashSet<String>,
    /// Files and folders that have come or gone.
    pub moved: FxHashSet<String>,
}

#[derive(Default, Serialize)]
pub struct Watched {
    pub files: Vec<String>,
    pub folders: Vec<String>,
    pub trees: Vec<String>,
    pub links: Vec<String>,
    pub missing: Vec<String>,
}

/// The last load, and what has happened since.
#[derive(Clone)]
pub struct Earlier {
    pub slots: Arc<Slots>,
    pub changes: Option<Changes>,
    /// By key: modules that have been compiled since the changes.
    pub(super) fresh: Arc<Mutex<FxHashMap<Arc<str>, Compilation>>>,
}

pub type Compilation = Result<(Compiled, Origin), Box<Failure>>;

impl Slots {
    pub(super) fn get(&self, number: u32) -> &Slot {
        &self.list[number as usize]
    }

    pub fn add_watched(&self, watched: &mut Watched) {
        for (_, slot) in &self.list {
            let (path, notes) = match slot.result.get() {
                Some(Ok(ready)) => (ready.compiled.module.path(), ready.compiled.module.notes.as_deref()),
                failed => (slot.path(), failed.and_then(|result| result.as_ref().err()).map(|failure| &failure.notes)),
            };
            watched.files.extend(path.map(str::to_owned));
            if let Some(notes) = notes {
                watched.files.extend_from_slice(&notes.watch_files);
                watched.trees.extend_from_slice(&notes.watch_folders);
                watched.missing.extend_from_slice(&notes.watch_missing);
            }
        }
    }
}

impl Slot {
    pub fn ready(&self) -> Option<&Ready> {
        self.result.get()?.as_ref().ok()
    }

    fn path(&self) -> Option<&str> {
        let Place::File { path_length } = self.location.place else { return None };
        Some(&self.location.id[..path_length]).filter(|path| Path::new(path).is_absolute())
    }
}

impl Changes {
    /// Whether a `package.json` or a `tsconfig.json` is among them, which can change how any file compiles.
    pub fn concern_settings(&self, files: &Files) -> bool {
        let is_new =
            |path: &String| ["package.json", "tsconfig.json"].iter().any(|name| Path::new(path).ends_with(name));
        self.moved.iter().any(is_new) || self.changed.iter().chain(&self.moved).any(|path| files.is_settings(path))
    }

    fn concern(&self, file: &str) -> bool {
        let was_moved = |path: &Path| path.to_str().is_some_and(|path| self.moved.contains(path));
        self.changed.contains(file) || (!self.moved.is_empty() && Path::new(file).ancestors().any(was_moved))
    }

    pub(super) fn spoil(&self, slot: &Slot, notes: Option<&Notes>) -> bool {
        let is_inside =
            |folder: &String| self.changed.iter().chain(&self.moved).any(|path| Path::new(path).starts_with(folder));
        let spoil_notes = |notes: &Notes| {
            notes.is_volatile
                || notes.watch_files.iter().chain(&notes.watch_missing).any(|file| self.concern(file))
                || notes.watch_folders.iter().any(is_inside)
        };
        slot.path().is_some_and(|path| self.concern(path)) || notes.is_some_and(spoil_notes)
    }
}

impl Earlier {
    pub fn new(slots: Arc<Slots>) -> Self {
        Self { slots, changes: None, fresh: Arc::default() }
    }

    pub fn add_changes(&mut self, later: Changes) {
        let changes = self.changes.get_or_insert_default();
        changes.changed.extend(later.changed);
        changes.moved.extend(later.moved);
        self.fresh = Arc::default();
    }

    /// The slot of a module that need not be compiled again.
    pub(super) fn unchanged(&self, location: &Location) -> Option<(u32, &Ready)> {
        let number = *self.slots.by_key.get(&location.key())?;
        let slot = self.slots.get(number);
        let ready = slot.ready().filter(|_| slot.location.has_side_effects == location.has_side_effects)?;
        let is_spoilt = |changes: &Changes| changes.spoil(slot, ready.compiled.module.notes.as_deref());
        (!self.changes.as_ref().is_some_and(is_spoilt)).then_some((number, ready))
    }

    pub fn keeps_locations(&self) -> bool {
        self.changes.as_ref().is_none_or(|changes| changes.moved.is_empty())
    }

    /// Where a request of that slot led.
    pub(super) fn location(&self, slot: u32, request: u32) -> Option<&Location> {
        let target = self.slots.get(slot).ready()?.outcomes[request as usize].get()?.as_ref().ok()?;
        Some(&self.slots.get(*target).location)
    }
}
