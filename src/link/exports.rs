//! The specification's ResolveExport: follows a name through re-exports to where it is declared.

use std::sync::OnceLock;

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::bindings::{Binding, Target, View};
use super::cycles::Cycles;
use crate::compile::{ModuleFlags, SymbolId, SymbolKind, Value};
use crate::graph::{Graph, ModuleId, VALUE_EXPORT};
use crate::options::{ExternalKind, Format, Options};
use crate::text::Name;

/// Longer chains of re-exports are remembered, which keeps the whole linear.
const SHORT_CHAIN: usize = 6;

/// What a module gets through `export *`, however indirectly.
#[derive(Default)]
pub struct Stars {
    /// The first module that exports each name, and whether there are others.
    declarers: FxHashMap<Name, (ModuleId, bool)>,
    /// CommonJS and external sources, whose names are known only at run time, each after the module that names it.
    pub dynamic: Vec<(ModuleId, ModuleId)>,
}

pub struct Exports<'g> {
    graph: &'g Graph,
    format: Format,
    is_cyclic: Vec<bool>,
    stars: Vec<OnceLock<Box<Stars>>>,
    long_chains: DashMap<(ModuleId, SymbolId), Binding, FxBuildHasher>,
}

enum Step {
    Found(Binding),
    Follow(ModuleId, SymbolId),
}

impl<'g> Exports<'g> {
    pub fn new(graph: &'g Graph, options: &Options, cycles: &Cycles) -> Self {
        Self {
            graph,
            format: options.output.format,
            is_cyclic: cycles.iter().map(Option::is_some).collect(),
            stars: graph.ids().map(|_| OnceLock::new()).collect(),
            long_chains: DashMap::default(),
        }
    }

    pub fn attached(self, graph: &Graph) -> Exports<'_> {
        let Self { format, is_cyclic, stars, long_chains, .. } = self;
        Exports { graph, format, is_cyclic, stars, long_chains }
    }

    pub fn is_cyclic(&self, module: ModuleId) -> bool {
        self.is_cyclic[module as usize]
    }

    pub fn of_symbol(&self, module: ModuleId, symbol: SymbolId) -> Binding {
        self.follow(Step::Follow(module, symbol), &mut FxHashSet::default())
    }

    /// The export `name` of an ES module.
    pub fn named(&self, module: ModuleId, name: &Name) -> Binding {
        let mut asked = FxHashSet::default();
        self.follow(self.look_up(module, name, &mut asked), &mut asked)
    }

    /// Every name that the namespace of an ES module may have.
    pub fn names(&self, module: ModuleId) -> Vec<Name> {
        let own = &self.graph.module(module).code.exports;
        let starred = self.stars(module).declarers.keys().filter(|name| *name != "default" && !own.contains_key(*name));
        own.keys().chain(starred).cloned().collect()
    }

    /// `asked` holds the contested star exports that this search has met. A second way to one adds nothing.
    fn follow(&self, mut step: Step, asked: &mut FxHashSet<(ModuleId, Name)>) -> Binding {
        let (mut passed, is_whole_search) = (FxHashSet::default(), asked.is_empty());
        for length in 0.. {
            let Step::Follow(module, symbol) = step else { break };
            let known =
                (length >= SHORT_CHAIN).then(|| self.long_chains.get(&(module, symbol)).map(|known| known.clone()));
            step = match known {
                Some(Some(known)) => Step::Found(known),
                Some(None) if !passed.insert((module, symbol)) => Step::Found(Target::Missing.into()),
                _ => self.step(module, symbol, asked),
            };
        }
        let Step::Found(binding) = step else { unreachable!("the loop ends on a result") };
        for link in passed.into_iter().filter(|_| is_whole_search) {
            self.long_chains.insert(link, binding.clone());
        }
        binding
    }

    fn step(&self, id: ModuleId, symbol: SymbolId, asked: &mut FxHashSet<(ModuleId, Name)>) -> Step {
        let module = self.graph.module(id);
        let (request, name) = match (&module.code.symbol(symbol).kind, &module.code.symbol(symbol).value) {
            (SymbolKind::Import { request, name }, _) => (*request, Some(name)),
            (SymbolKind::Namespace { request }, _) => (*request, None),
            // Only a cycle could tell a default export from the variable that it copies.
            (_, &Value::Alias(original)) if !self.is_cyclic(id) => {
                return Step::Found(Target::Local(id, original).into());
            }
            _ => return Step::Found(Target::Local(id, symbol).into()),
        };
        let Some(target) = module.target(request) else { return Step::Found(Target::Unloaded.into()) };
        match (self.graph.module(target).is_es(), name) {
            (true, Some(name)) => self.look_up(target, name, asked),
            (true, None) => Step::Found(self.namespace(target).into()),
            (false, Some(name)) => Step::Found(self.foreign(id, target, name)),
            (false, None) => {
                let view = View::Namespace { is_node_style: self.is_node_style(id, target) };
                Step::Found(Target::Foreign { via: id, module: target, view }.into())
            }
        }
    }

    pub fn namespace(&self, module: ModuleId) -> Target {
        self.value_export(module).unwrap_or(Target::Namespace(module))
    }

    /// The object whose properties a dynamic `export *` passes on.
    pub fn star_object(&self, via: ModuleId, module: ModuleId) -> Binding {
        self.value_export(module).unwrap_or(Target::Foreign { via, module, view: View::Exports }).into()
    }

    fn value_export(&self, id: ModuleId) -> Option<Target> {
        let module = self.graph.module(id);
        let (name, &symbol) = module.code.exports.last().filter(|_| module.id.starts_with('\0'))?;
        (name == VALUE_EXPORT).then_some(Target::Local(id, symbol))
    }

    fn look_up(&self, id: ModuleId, name: &Name, asked: &mut FxHashSet<(ModuleId, Name)>) -> Step {
        let export_of =
            |module: ModuleId| Some(Step::Follow(module, *self.graph.module(module).code.exports.get(name)?));
        if let Some(own) = export_of(id) {
            return own;
        }
        let as_property = |target: Target| Binding { property: Some(name.clone()), ..target.into() };
        if let Some(value) = self.value_export(id) {
            return Step::Found(as_property(value));
        }
        let stars = self.stars(id);
        Step::Found(match (stars.declarers.get(name), stars.dynamic.as_slice()) {
            _ if name == "default" => Target::Missing.into(),
            (Some(&(only, false)), _) if let Some(step) = export_of(only) => return step,
            (Some(_), _) => self.contested(id, name, asked),
            (None, []) => Target::Missing.into(),
            (None, &[(via, only)]) => {
                self.value_export(only).map_or_else(|| self.foreign(via, only, name), as_property)
            }
            (None, _) => as_property(Target::Namespace(id)),
        })
    }

    /// Several `export *` offer the name. That is fine if they all mean one thing.
    fn contested(&self, id: ModuleId, name: &Name, asked: &mut FxHashSet<(ModuleId, Name)>) -> Binding {
        if !asked.insert((id, name.clone())) {
            return Target::Missing.into();
        }
        let mut offers = Vec::new();
        self.walk_stars(id, |_, source| {
            let module = self.graph.module(source);
            let export = module.code.exports.get(name).filter(|_| module.is_es());
            offers.extend(export.map(|&symbol| Step::Follow(source, symbol)));
            export.is_none()
        });
        let meanings: Vec<_> = offers.into_iter().map(|offer| self.follow(offer, asked)).collect();

        let mut meanings =
            meanings.into_iter().filter(|binding| !matches!(binding.target, Target::Missing | Target::Unloaded));
        let Some(first) = meanings.next() else { return Target::Missing.into() };
        if meanings.all(|other| other.is_same_as(&first)) { first } else { Target::Ambiguous.into() }
    }

    pub fn stars(&self, id: ModuleId) -> &Stars {
        self.stars[id as usize].get_or_init(|| {
            let mut stars = Box::<Stars>::default();
            self.walk_stars(id, |via, source| {
                let module = self.graph.module(source);
                if !module.is_es() || self.value_export(source).is_some() {
                    stars.dynamic.push((via, source));
                    return false;
                }
                for name in module.code.exports.keys() {
                    stars
                        .declarers
                        .entry(name.clone())
                        .and_modify(|(_, has_others)| *has_others = true)
                        .or_insert((source, false));
                }
                true
            });
            stars
        })
    }

    /// Calls `visit(via, source)` once for each module that `export *` leads to, going further where it returns true.
    fn walk_stars(&self, start: ModuleId, mut visit: impl FnMut(ModuleId, ModuleId) -> bool) {
        let sources = |id: ModuleId| {
            let module = self.graph.module(id);
            module.code.stars.iter().rev().filter_map(move |&star| Some((id, module.target(star)?)))
        };
        let mut pending: Vec<_> = sources(start).collect();
        let mut seen = FxHashSet::default();
        while let Some((via, source)) = pending.pop() {
            if source != start && seen.insert(source) && visit(via, source) && self.graph.module(source).is_es() {
                pending.extend(sources(source));
            }
        }
    }

    /// Whether the default export of `target`, as `importer` sees it, is its whole `module.exports`.
    pub fn is_node_style(&self, importer: ModuleId, target: ModuleId) -> bool {
        let is_node_importer = self.graph.module(importer).code.flags.contains(ModuleFlags::NODE_INTEROP);
        is_node_importer && !self.graph.module(target).code.has_es_exports()
    }

    /// An import by name of a CommonJS or external module.
    pub fn foreign(&self, via: ModuleId, module: ModuleId, name: &Name) -> Binding {
        let target = self.graph.module(module);
        let through = |view, property: Option<&Name>| Binding {
            property: property.cloned(),
            reads: property.cloned(),
            ..Target::Foreign { via, module, view }.into()
        };
        let external = target.external.as_deref();
        let is_marked_es = match external.map(|external| external.kind) {
            Some(ExternalKind::Module) if external.is_some_and(|external| external.path.len() == 1) => {
                return through(View::Named(name.clone()), None);
            }
            Some(ExternalKind::Wrapper) if self.format == Format::System => Some(true),
            _ if self.is_node_style(via, module) => Some(false),
            _ => self
                .graph
                .module(self.graph.owner_of_exports(module))
                .code
                .commonjs
                .as_ref()
                .and_then(|commonjs| commonjs.is_marked_es),
        };
        match is_marked_es {
            _ if name != "default" => through(View::Exports, Some(name)),
            Some(true) => through(View::Exports, Some(name)),
            Some(false) => through(View::Exports, None),
            None => Binding { reads: None, ..through(View::Interop, Some(name)) },
        }
    }
}
