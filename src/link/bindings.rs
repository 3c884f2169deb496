//! What each symbol of each module stands for.

use rayon::prelude::*;

use super::cycles::Cycles;
use super::exports::Exports;
use crate::compile::{Hole, HoleFlags, Symbol, SymbolFlags, SymbolId, SymbolKind, Value};
use crate::graph::{Graph, ModuleId};
use crate::options::{Minimize, Options};
use crate::text::Name;

#[derive(Clone, PartialEq)]
pub enum Target {
    Local(ModuleId, SymbolId),
    /// The namespace object of an ES module.
    Namespace(ModuleId),
    /// A CommonJS or external module, as the module `via` has imported it.
    Foreign {
        via: ModuleId,
        module: ModuleId,
        view: View,
    },
    /// The source text of a value that the module exports.
    Constant(ModuleId, Name),
    Missing,
    Ambiguous,
    /// Leads through a re-export that nothing needs.
    Unloaded,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum View {
    /// `module.exports`.
    Exports,
    /// An object whose `default` follows `__esModule`.
    Interop,
    Namespace {
        is_node_style: bool,
    },
    /// One name of an `import` statement that stays in the output.
    Named(Name),
}

#[derive(Clone)]
pub struct Binding {
    pub target: Target,
    /// To be read from the target.
    pub property: Option<Name>,
    /// For a member symbol: how much of the `.a.b` after its hole the target stands for.
    pub skip: u32,
    /// How many of those members it does not.
    pub members_left: u8,
    /// The only CommonJS export that this can see.
    pub reads: Option<Name>,
    /// The export would notice if `ns.f()` did not pass it `ns`.
    pub(super) needs_receiver: bool,
}

impl From<Target> for Binding {
    fn from(target: Target) -> Self {
        Self { target, property: None, skip: 0, members_left: 0, reads: None, needs_receiver: false }
    }
}

impl Binding {
    pub fn is_same_as(&self, other: &Self) -> bool {
        let is_same_target = match (&self.target, &other.target) {
            (Target::Foreign { module, view, .. }, Target::Foreign { module: other, view: other_view, .. }) => {
                module == other && view == other_view
            }
            (target, other) => target == other,
        };
        is_same_target && self.property == other.property
    }

    pub fn exists(&self) -> bool {
        !matches!(self.target, Target::Missing | Target::Ambiguous | Target::Unloaded)
    }

    /// Whether the target is the whole value, with nothing more to read from it.
    pub fn is_direct(&self) -> bool {
        self.property.is_none() && self.members_left == 0
    }
}

pub struct Bindings<'g> {
    graph: &'g Graph,
    pub exports: Exports<'g>,
    by_module: Vec<Vec<Binding>>,
    pub(super) inlines_constants: bool,
    /// Passing `ns` makes all of its exports live, which only matters if the others could go.
    has_free_receivers: bool,
}

impl<'g> Bindings<'g> {
    pub(super) fn new(graph: &'g Graph, options: &Options, cycles: &Cycles) -> Self {
        let optimization = &options.optimization;
        let mut bindings = Self {
            graph,
            exports: Exports::new(graph, options, cycles),
            by_module: Vec::new(),
            inlines_constants: optimization.minimize != Minimize::No && optimization.tree_shaking,
            has_free_receivers: !optimization.tree_shaking,
        };
        bindings.by_module = graph.ids().into_par_iter().map(|id| bindings.bind_module(id)).collect();
        bindings
    }

    pub(super) fn attached(self, graph: &Graph) -> Bindings<'_> {
        let Self { exports, by_module, inlines_constants, has_free_receivers, .. } = self;
        Bindings { graph, exports: exports.attached(graph), by_module, inlines_constants, has_free_receivers }
    }

    pub fn of(&self, module: ModuleId, symbol: SymbolId) -> &Binding {
        &self.by_module[module as usize][symbol as usize]
    }

    pub(super) fn all_mut(&mut self) -> impl ParallelIterator<Item = &mut Binding> {
        self.by_module.par_iter_mut().flat_map_iter(|bindings| bindings)
    }

    /// The symbol to fill a hole with: its own, or for a call that needs `this`, the namespace.
    pub fn symbol_at(&self, module: ModuleId, hole: &Hole) -> SymbolId {
        if hole.flags.contains(HoleFlags::METHOD)
            && self.of(module, hole.symbol).needs_receiver
            && let SymbolKind::Member { object } = self.graph.module(module).code.symbol(hole.symbol).kind
        {
            return object;
        }
        hole.symbol
    }

    /// The top-level declaration that a binding is.
    pub fn declaration(&self, binding: &Binding) -> Option<&'g Symbol> {
        match binding.target {
            Target::Local(module, symbol) if binding.is_direct() => Some(self.graph.module(module).code.symbol(symbol)),
            _ => None,
        }
    }

    pub fn needs_receiver(&self, binding: &Binding) -> bool {
        let flags = self.declaration(binding).map_or(SymbolFlags::empty(), |symbol| symbol.flags);
        flags.contains(SymbolFlags::USES_THIS)
            || (self.has_free_receivers && !flags.contains(SymbolFlags::IGNORES_THIS))
    }

    /// A member comes after its object in the list of symbols.
    fn bind_module(&self, id: ModuleId) -> Vec<Binding> {
        let symbols = &self.graph.module(id).code.symbols;
        let mut bound: Vec<Binding> = Vec::with_capacity(symbols.len());
        for (index, symbol) in (0..).zip(symbols) {
            bound.push(match symbol.kind {
                SymbolKind::Import { .. } | SymbolKind::Namespace { .. } => {
                    self.inlined(self.exports.of_symbol(id, index))
                }
                SymbolKind::Member { object } => self.bind_member(&bound[object as usize], &symbol.name),
                _ => Target::Local(id, index).into(),
            });
        }
        bound
    }

    fn bind_member(&self, object: &Binding, name: &Name) -> Binding {
        let skip = object.skip + 1 + name.len() as u32;
        let as_text =
            |binding: Binding| Binding { members_left: binding.members_left + 1, needs_receiver: false, ..binding };
        match (&object.target, self.declaration(object).map(|symbol| &symbol.value)) {
            _ if !object.is_direct() => as_text(object.clone()),
            (&Target::Namespace(module), _) => {
                let export = self.exports.named(module, name);
                Binding {
                    skip,
                    needs_receiver: export.exists() && self.needs_receiver(&export),
                    ..self.inlined(export)
                }
            }
            (&Target::Foreign { via, module, view: View::Namespace { .. } }, _) => {
                match self.exports.foreign(via, module, name) {
                    // The output has a real namespace object for these.
                    Binding { target: Target::Foreign { view: View::Named(_), .. }, .. } => as_text(object.clone()),
                    default if name == "default" => Binding { skip, ..default },
                    named => as_text(Binding { skip: object.skip, property: None, ..named }),
                }
            }
            (Target::Foreign { view: View::Exports, .. }, _) => {
                as_text(Binding { reads: Some(name.clone()), ..object.clone() })
            }
            (&Target::Local(module, _), Some(Value::Enum(members)))
                if self.inlines_constants
                    && let Some(text) = members.get(name) =>
            {
                Binding { skip, ..Target::Constant(module, text.clone()).into() }
            }
            _ => as_text(object.clone()),
        }
    }

    /// In a cycle a constant could be read too early, which has to throw.
    fn inlined(&self, binding: Binding) -> Binding {
        match (&binding.target, self.declaration(&binding).map(|symbol| &symbol.value)) {
            (&Target::Local(module, _), Some(Value::Primitive(Some(text))))
                if self.inlines_constants
                    && text.len() <= super::constants::SHORT
                    && !self.exports.is_cyclic(module) =>
            {
                Target::Constant(module, text.clone()).into()
            }
            _ => binding,
        }
    }
}
