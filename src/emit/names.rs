//! Names the variables of a file and of each of its scopes, so that none hides another or a global.
//!
//! One scope may hold a whole application, so the work for each variable is kept to a table look-up,
//! and its name becomes text only where it is written.

use std::borrow::Cow;
use std::fmt::Write;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use super::code::{Code, Slot};
use super::fills::Fills;
use crate::chunk::GroupId;
use crate::compile::{ModuleFlags, Symbol, SymbolFlags, SymbolId, SymbolKind};
use crate::graph::ModuleId;
use crate::text::{FxIndexMap, Name, js};

/// Globals that the code around the modules uses, in factories too.
const GLUE_NAMES: [&str; 4] = ["require", "Object", "undefined", "eval"];
/// And those that it uses, or the host declares, at the top level of a file.
const FILE_NAMES: [&str; 10] =
    ["module", "exports", "define", "__dirname", "__filename", "globalThis", "Promise", "System", "Error", "__publish"];

#[derive(Clone)]
pub enum Label<'s> {
    /// `stem`, or `stem$1` and so on.
    Readable(Cow<'s, str>, u32),
    /// An index into the list of shortest names.
    Short(u32),
}

impl Label<'_> {
    pub fn write_to(&self, out: &mut String) {
        match self {
            Self::Readable(stem, 0) => out.push_str(stem),
            Self::Readable(stem, number) => _ = write!(out, "{stem}${number}"),
            Self::Short(index) => js::write_short_name(out, *index as usize),
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        self.write_to(&mut text);
        text
    }
}

#[derive(Default)]
pub struct Names<'s> {
    /// For the symbols of a group's modules, laid end to end.
    pub locals: Vec<Label<'s>>,
    pub others: FxHashMap<&'s Slot, Label<'s>>,
}

impl<'s> Names<'s> {
    /// For a file whose variables have been named before.
    pub fn known(names: &'s [(Slot, String)]) -> Self {
        let others = names.iter().map(|(slot, name)| (slot, Label::Readable(name.into(), 0))).collect();
        Self { locals: Vec::new(), others }
    }

    /// Of all but the modules' own variables.
    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.others.values().map(Label::text)
    }
}

/// How often a variable is used. The top bit says that under the name it would like, a nested scope would capture it.
#[derive(Default)]
struct Use(AtomicU32);

const CAPTURED: u32 = 1 << 31;

/// The variables to be named together, and what they have to avoid.
#[derive(Default)]
pub struct Census<'s> {
    /// `None` for the variables of a whole file.
    group: Option<GroupId>,
    is_file_wide: bool,
    locals: Vec<Use>,
    others: FxIndexMap<&'s Slot, Use>,
    reserved: FxHashSet<&'s str>,
    /// Nested scopes use up to this many of the shortest names.
    short_names_used: u32,
}

/// A variable that is waiting for its name.
struct Candidate<'s, 'l> {
    /// What it is called in the source or the runtime, or else a stem that must be numbered.
    name: Cow<'s, str>,
    must_be_numbered: bool,
    count: u32,
    label: &'l mut Label<'s>,
}

impl<'s> Census<'s> {
    pub fn reserve(&mut self, names: impl IntoIterator<Item = &'s str>) {
        self.reserved.extend(names);
    }

    pub fn add_code(&mut self, code: &'s Code, emitter: &Emitter) {
        code.slots
            .iter()
            .for_each(|(_, slot)| _ = self.entry(slot, emitter).map(|usage| usage.0.fetch_add(1, Relaxed)));
    }

    fn entry(&mut self, slot: &'s Slot, emitter: &Emitter) -> Option<&Use> {
        match *slot {
            _ if slot.is_file_wide() != self.is_file_wide => None,
            Slot::Local(module, symbol) => Some(&self.locals[emitter.local_index(module, symbol)]),
            _ => Some(self.others.entry(slot).or_default()),
        }
    }

    pub fn avoid_globals(&mut self, fills: &'s Fills) {
        self.reserve(fills.code.reserved.iter().map(Name::as_str));
    }

    /// Notes all the names that a module needs left alone.
    fn avoid(&mut self, fills: &'s Fills) {
        self.avoid_globals(fills);
        if fills.code.flags.contains(ModuleFlags::PINNED_NAMES) {
            let pinned = fills.code.symbols.iter().filter(|symbol| symbol.flags.contains(SymbolFlags::PINNED));
            self.reserve(pinned.map(|symbol| symbol.name.as_str()));
        }
        self.short_names_used = self.short_names_used.max(fills.code.short_names_used);
    }
}

impl<'a> Emitter<'a> {
    /// For each module, where its symbols start among those of its group.
    pub(super) fn find_first_locals(&self) -> Vec<usize> {
        let mut starts = vec![0; self.graph.modules.len()];
        for group in &self.layout.groups {
            group.modules().fold(0, |start, module| {
                starts[module as usize] = start;
                start + self.linked.live[module as usize].symbols.len()
            });
        }
        starts
    }

    pub(super) fn local_index(&self, module: ModuleId, symbol: SymbolId) -> usize {
        self.first_locals[module as usize] + symbol as usize
    }

    pub(super) fn file_census(&self) -> Census<'_> {
        Census { is_file_wide: true, ..self.scope_census(None, true) }
    }

    pub(super) fn scope_census(&self, group: Option<GroupId>, is_top_level: bool) -> Census<'_> {
        let root = group.map(|group| self.layout.groups[group].root);
        let size = root.map_or(0, |root| self.local_index(root, 0) + self.graph.module(root).code.symbols.len());
        let mut census =
            Census { group, locals: std::iter::repeat_with(Use::default).take(size).collect(), ..Census::default() };
        census.reserve(GLUE_NAMES.into_iter().chain(FILE_NAMES.into_iter().filter(|_| is_top_level)));
        census.reserve(self.external_names.iter().map(Name::as_str));
        census
    }

    pub(super) fn count_modules<'s>(&self, census: &mut Census<'s>, modules: &[&'s Fills]) {
        for fills in modules {
            census.avoid(fills);
            fills.each_special_slot(|slot, count, symbol| {
                census.entry(slot, self).into_iter().for_each(|usage| self.count(usage, slot, count, fills, symbol));
            });
        }
        modules.par_iter().with_min_len(16).filter(|_| !census.is_file_wide).for_each(|fills| {
            for (slot, count, symbol) in fills.plain_locals() {
                if let Slot::Local(module, local) = *slot {
                    self.count(&census.locals[self.local_index(module, local)], slot, count, fills, symbol);
                }
            }
        });
    }

    /// `symbol` is the one whose holes mention the slot.
    fn count(&self, usage: &Use, slot: &Slot, count: u32, fills: &Fills, symbol: SymbolId) {
        usage.0.fetch_add(count, Relaxed);
        let Some(wanted) = self.natural_name(slot).filter(|_| !self.style.minify) else { return };
        // Where the source says that very name, it evidently means the top-level one.
        let own = fills.code.symbol(symbol);
        let is_as_written = own.name == *wanted
            && !own.flags.contains(SymbolFlags::DEFAULT)
            && matches!(own.kind, SymbolKind::Local(_) | SymbolKind::Import { .. });
        if !is_as_written && fills.code.inner_names.contains(wanted) {
            usage.0.fetch_or(CAPTURED, Relaxed);
        }
    }

    fn natural_name<'s>(&'s self, slot: &'s Slot) -> Option<&'s Name> {
        match slot {
            &Slot::Local(module, symbol) => Some(&self.graph.module(module).code.symbol(symbol).name),
            Slot::Helper(name) => Some(name),
            Slot::External(_, Some(name)) => {
                Some(name).filter(|name| js::is_identifier_name(name) && !js::is_reserved(name))
            }
            _ => None,
        }
    }

    /// What the name of a variable starts with, if it has none of its own.
    fn stem(&self, slot: &Slot) -> String {
        let module_stem = |id: ModuleId| {
            let path = self.external(id).map_or(&*self.graph.module(id).name, |external| &external.path[0]);
            let mut stems = path.rsplit(['/', ':']).map(|segment| segment.split('.').next().unwrap_or_default());
            js::to_identifier(stems.find(|stem| !matches!(*stem, "index" | "")).unwrap_or("index"))
        };
        match slot {
            Slot::Namespace(module) | Slot::Foreign(module, _) | Slot::External(module, _) => module_stem(*module),
            Slot::Group(group) => module_stem(self.layout.groups[*group].root),
            Slot::Wrapper(name, _) => (*name).to_owned(),
            Slot::Helper(name) | Slot::Copy(name) => js::to_identifier(name),
            &Slot::Local(module, symbol) | &Slot::Watch(module, symbol) => {
                self.graph.module(module).code.symbol(symbol).name.to_string()
            }
        }
    }

    /// `outer` has the names of the whole file, for a scope inside it.
    pub(super) fn assign_names<'s>(&'s self, census: Census<'s>, outer: &FxHashSet<String>) -> Names<'s> {
        let mut locals = vec![Label::Short(0); census.locals.len()];
        let mut others = vec![Label::Short(0); census.others.len()];
        let candidate = |name, must_be_numbered: bool, usage: &Use, label| {
            let bits = usage.0.load(Relaxed);
            (bits != 0).then_some(Candidate {
                name,
                must_be_numbered: must_be_numbered || bits & CAPTURED != 0,
                count: bits & !CAPTURED,
                label,
            })
        };
        let mut candidates = Vec::with_capacity(locals.len() + others.len());
        for ((slot, usage), label) in census.others.iter().zip(&mut others) {
            let natural = self.natural_name(slot).map(|name| Cow::Borrowed(name.as_str()));
            candidates.extend(candidate(
                natural.clone().unwrap_or_else(|| self.stem(slot).into()),
                natural.is_none(),
                usage,
                label,
            ));
        }
        let modules = census.group.into_iter().flat_map(|group| self.layout.groups[group].modules());
        let symbols = modules.flat_map(|module| &self.graph.module(module).code.symbols);
        for ((Symbol { name, flags, .. }, usage), label) in
            symbols.zip(&census.locals).zip(&mut locals).filter(|((_, usage), _)| usage.0.load(Relaxed) != 0)
        {
            match flags.contains(SymbolFlags::PINNED) {
                true => *label = Label::Readable(name.as_str().into(), 0),
                false => {
                    candidates.extend(candidate(name.as_str().into(), js::is_reserved_in_modules(name), usage, label))
                }
            }
        }

        let is_taken = |name: &str| census.reserved.contains(name) || outer.contains(name);
        match self.style.minify {
            true => assign_short_names(candidates, census.short_names_used, is_taken),
            false => assign_readable_names(
                candidates,
                is_taken,
                census.reserved.iter().copied().chain(outer.iter().map(String::as_str)),
            ),
        }
        Names { locals, others: census.others.keys().copied().zip(others).collect() }
    }
}

/// The last module chooses first, so that it is the entry's own names that survive a clash.
fn assign_readable_names<'t>(
    candidates: Vec<Candidate>,
    is_taken: impl Fn(&str) -> bool,
    taken: impl Iterator<Item = &'t str>,
) {
    fn split_number(name: &str) -> Option<(String, u32)> {
        let (stem, number) = name.as_bytes().last()?.is_ascii_digit().then(|| name.rsplit_once('$'))??;
        Some((stem.to_owned(), number.parse().ok()?))
    }
    // Names that look numbered already, as in code that has been bundled before.
    let mut look_alikes: FxHashMap<String, FxHashSet<u32>> = FxHashMap::default();
    let numbered =
        taken.filter_map(split_number).chain(candidates.iter().filter_map(|candidate| split_number(&candidate.name)));
    numbered.for_each(|(stem, number)| _ = look_alikes.entry(stem).or_default().insert(number));

    // By stem: whether it is in use as it stands, and the last number given out.
    let mut stems: FxHashMap<Cow<str>, (bool, u32)> = FxHashMap::default();
    for Candidate { name, must_be_numbered, label, .. } in candidates.into_iter().rev() {
        let (is_in_use, last) = stems.entry(name.clone()).or_insert_with(|| (is_taken(&name), 0));
        if !must_be_numbered && !std::mem::replace(is_in_use, true) {
            *label = Label::Readable(name, 0);
            continue;
        }
        let used = look_alikes.get(&*name);
        *last = (*last + 1..).find(|number| used.is_none_or(|used| !used.contains(number))).unwrap_or_default();
        *label = Label::Readable(name, *last);
    }
}

/// The most used variables get the shortest names. Names of one length go out in order of appearance,
/// since neighbours that look alike compress better.
fn assign_short_names(mut candidates: Vec<Candidate>, first: u32, is_taken: impl Fn(&str) -> bool) {
    let mut text = String::new();
    let free = (first..).filter_map(|index| {
        text.clear();
        js::write_short_name(&mut text, index as usize);
        (!is_taken(&text) && !js::is_reserved(&text)).then_some((index, text.len()))
    });
    let names: Vec<_> = free.take(candidates.len()).collect();
    let mut by_count: Vec<_> =
        candidates.iter().zip(0u32..).map(|(candidate, index)| (std::cmp::Reverse(candidate.count), index)).collect();
    let mut rest = by_count.as_mut_slice();
    for alike in names.chunk_by(|a, b| a.1 == b.1) {
        rest.select_nth_unstable(alike.len() - 1);
        let takers = rest.split_off_mut(..alike.len()).unwrap_or_default();
        takers.sort_unstable_by_key(|&(_, index)| index);
        takers
            .iter()
            .zip(alike)
            .for_each(|(&(_, index), &(name, _))| *candidates[index as usize].label = Label::Short(name));
    }
}
