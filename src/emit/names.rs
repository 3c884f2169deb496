//! Names the variables of a file and of each of its scopes, so that none hides another or a global.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use super::code::{Code, Slot};
use super::fills::Fills;
use crate::compile::{SymbolFlags, SymbolKind};
use crate::graph::ModuleId;
use crate::text::{FxIndexMap, Name, js};

/// Globals that the code around the modules uses, in factories too.
const GLUE_NAMES: [&str; 4] = ["require", "Object", "undefined", "eval"];
/// And those that it uses, or the host declares, at the top level of a file.
const FILE_NAMES: [&str; 10] =
    ["module", "exports", "define", "__dirname", "__filename", "globalThis", "Promise", "System", "Error", "__publish"];

pub type Names<'s> = FxHashMap<&'s Slot, Name>;

/// The variables to be named together, and what they have to avoid.
#[derive(Default)]
pub struct Census<'s> {
    uses: FxIndexMap<&'s Slot, Use>,
    reserved: FxHashSet<&'s str>,
    /// Nested scopes use up to this many of the shortest names.
    short_names_used: u32,
}

#[derive(Default)]
struct Use {
    count: u32,
    /// Under the name that it would like, a nested scope would capture it.
    is_captured: bool,
}

impl<'s> Census<'s> {
    pub fn reserve(&mut self, names: impl IntoIterator<Item = &'s str>) {
        self.reserved.extend(names);
    }

    pub fn reserve_glue(&mut self, is_top_level: bool) {
        self.reserve(GLUE_NAMES.into_iter().chain(FILE_NAMES.into_iter().filter(|_| is_top_level)));
    }

    pub fn add_code(&mut self, code: &'s Code, file_wide: bool) {
        code.slots.iter().filter(|(_, slot)| slot.is_file_wide() == file_wide).for_each(|(_, slot)| self.add(slot));
    }

    pub fn add(&mut self, slot: &'s Slot) {
        self.uses.entry(slot).or_default().count += 1;
    }

    pub fn avoid_globals(&mut self, fills: &'s Fills) {
        self.reserve(fills.code.reserved.iter().map(Name::as_str));
    }

    /// Notes all the names that a module needs left alone.
    fn avoid(&mut self, fills: &'s Fills) {
        self.avoid_globals(fills);
        if fills.code.flags.contains(crate::compile::ModuleFlags::PINNED_NAMES) {
            self.reserve(
                fills
                    .code
                    .symbols
                    .iter()
                    .filter(|symbol| symbol.flags.contains(SymbolFlags::PINNED))
                    .map(|symbol| symbol.name.as_str()),
            );
        }
        self.short_names_used = self.short_names_used.max(fills.code.short_names_used);
    }
}

impl Emitter<'_> {
    pub(super) fn count_module<'s>(&self, census: &mut Census<'s>, fills: &'s Fills, file_wide: bool) {
        census.avoid(fills);
        fills.each_slot(|slot, count, symbol| {
            if slot.is_file_wide() != file_wide {
                return;
            }
            let entry = census.uses.entry(slot).or_default();
            entry.count += count;
            if let Some(wanted) = self.natural_name(slot).filter(|_| !self.style.minify) {
                // Where the source says that very name, it evidently means the top-level one.
                let own = fills.code.symbol(symbol);
                let is_as_written = own.name == *wanted
                    && !own.flags.contains(SymbolFlags::DEFAULT)
                    && (matches!(own.kind, SymbolKind::Local(_) | SymbolKind::Import { .. }) || fills.id.is_none());
                entry.is_captured |= !is_as_written && fills.code.inner_names.contains(wanted);
            }
        });
    }

    /// The name that a variable has in the source, or in the runtime.
    fn natural_name<'s>(&'s self, slot: &'s Slot) -> Option<&'s Name> {
        match slot {
            &Slot::Local(module, symbol) => Some(&self.graph.module(module).code.symbol(symbol).name),
            Slot::Helper(name) | Slot::External(_, Some(name)) => Some(name),
            _ => None,
        }
    }

    /// What a numbered name for the variable starts with.
    fn stem(&self, slot: &Slot) -> String {
        let module_stem = |id: ModuleId| {
            let module = self.graph.module(id);
            let path = self.external(id).map_or(module.name.as_str(), |external| &external.path[0]);
            let mut stems = path.rsplit(['/', ':']).map(|segment| segment.split('.').next().unwrap_or_default());
            js::to_identifier(stems.find(|stem| !matches!(*stem, "index" | "")).unwrap_or("index"))
        };
        match slot {
            Slot::Namespace(module) | Slot::Foreign(module, _) | Slot::External(module, None) => module_stem(*module),
            Slot::External(module, Some(name)) if name == "default" => module_stem(*module),
            Slot::Group(group) => module_stem(self.layout.groups[*group].root),
            Slot::Wrapper(name, _) => (*name).to_owned(),
            Slot::Helper(name) | Slot::External(_, Some(name)) | Slot::Copy(name) => js::to_identifier(name),
            &Slot::Local(module, symbol) | &Slot::Watch(module, symbol) => {
                self.graph.module(module).code.symbol(symbol).name.to_string()
            }
        }
    }

    /// `outer` has the names of the whole file, for a scope inside it.
    pub(super) fn assign_names<'s>(&self, mut census: Census<'s>, outer: &FxHashSet<Name>) -> Names<'s> {
        let mut names = Names::with_capacity_and_hasher(census.uses.len(), Default::default());
        census.uses.retain(|&slot, _| match *slot {
            Slot::Local(module, symbol)
                if self.graph.module(module).code.symbol(symbol).flags.contains(SymbolFlags::PINNED) =>
            {
                names.extend(self.natural_name(slot).map(|name| (slot, name.clone())));
                false
            }
            _ => true,
        });
        let is_free =
            |name: &Name| !census.reserved.contains(name.as_str()) && !outer.contains(name) && !js::is_reserved(name);
        if self.style.minify {
            let short_names =
                (census.short_names_used as usize..).map(|index| Name::from(js::short_name(index))).filter(is_free);
            assign_short_names(&census.uses, short_names.take(census.uses.len()).collect(), &mut names);
            return names;
        }

        let mut taken = FxHashSet::default();
        let mut numbered = Vec::new();
        for (&slot, usage) in &census.uses {
            let is_valid = |name: &&Name| !matches!(slot, Slot::External(..)) || js::is_identifier_name(name);
            match self
                .natural_name(slot)
                .filter(is_valid)
                .filter(|name| !usage.is_captured && is_free(name) && taken.insert((*name).clone()))
            {
                Some(name) => _ = names.insert(slot, name.clone()),
                None => numbered.push(slot),
            }
        }
        let mut last_numbers: FxHashMap<String, u32> = FxHashMap::default();
        for slot in numbered {
            let stem = self.stem(slot);
            let number = last_numbers.entry(stem.clone()).or_default();
            let mut candidates = std::iter::repeat_with(|| {
                *number += 1;
                Name::from(format!("{stem}${number}"))
            });
            names.extend(candidates.find(|name| is_free(name) && !taken.contains(name)).map(|name| (slot, name)));
        }
        names
    }
}

/// The most used variables get the shortest names. Names of one length go out in order of appearance,
/// since neighbours that look alike compress better.
fn assign_short_names<'s>(uses: &FxIndexMap<&'s Slot, Use>, short_names: Vec<Name>, names: &mut Names<'s>) {
    let mut by_count: Vec<usize> = (0..uses.len()).collect();
    by_count.sort_by_key(|&index| std::cmp::Reverse(uses[index].count));
    let mut rest = by_count.as_mut_slice();
    for alike in short_names.chunk_by(|a, b| a.len() == b.len()) {
        let takers = rest.split_off_mut(..alike.len()).unwrap_or_default();
        takers.sort_unstable();
        names.extend(
            takers.iter().zip(alike).filter_map(|(&index, name)| Some((*uses.get_index(index)?.0, name.clone()))),
        );
    }
}
