//! The top level of an entry: it runs the entry's modules, and hands out the exports of the last.

use rustc_hash::FxHashSet;

use super::Emitter;
use super::code::{Code, Slot, helper};
use super::externals::attributes;
use super::references::Expression;
use super::scope::{Item, Scope};
use crate::chunk::GroupId;
use crate::compile::{AwaitStyle, SymbolFlags, SymbolId};
use crate::graph::ModuleId;
use crate::link::{Target, View};
use crate::options::{Format, LibraryKind};
use crate::text::{FxIndexMap, FxIndexSet, Name, js};

/// The first parameter of a SystemJS declaration.
pub const SYSTEM_EXPORT: Slot = Slot::Wrapper("__systemExport", 0);

impl<'a> Emitter<'a> {
    pub(super) fn entry_root(&self, entry: usize) -> ModuleId {
        *self.graph.entries[entry].last().expect("an entry has a module")
    }

    /// ES and SystemJS exports are variables, so those that live elsewhere are copies, to be kept up to date.
    pub(super) fn find_watched(&self) -> FxHashSet<(ModuleId, SymbolId)> {
        let format = self.options.output.format;
        let entries = self.layout.entries.iter().enumerate().filter(|_| matches!(format, Format::Esm | Format::System));
        let watched = entries.flat_map(|(entry, layout)| {
            let root = self.entry_root(entry);
            let exports =
                self.linked.live[root as usize].exports.values().filter(move |_| self.graph.module(root).is_es());
            exports.filter_map(move |binding| {
                let Target::Local(module, symbol) = binding.target else { return None };
                let is_copied = format == Format::System || self.layout.group_of[module as usize] != layout.in_place;
                is_copied.then_some((module, symbol))
            })
        });
        // So are the imports that `eval` can see.
        let with_eval = self.graph.ids().filter(|&id| self.linked.live[id as usize].runs);
        let for_eval =
            with_eval.flat_map(|id| self.imports_for_eval(id).map(move |symbol| self.linked.bindings.of(id, symbol)));
        let for_eval = for_eval.filter_map(|binding| {
            if let Target::Local(module, symbol) = binding.target { Some((module, symbol)) } else { None }
        });
        let changes = |&(module, symbol): &(ModuleId, SymbolId)| {
            self.graph.module(module).code.symbol(symbol).flags.contains(SymbolFlags::REASSIGNED)
        };
        watched.chain(for_eval).filter(changes).collect()
    }

    pub(super) fn main(&self, entry: usize) -> Scope<'a> {
        let (group, root) = (self.layout.entries[entry].in_place, self.entry_root(entry));
        let is_async = |module: ModuleId| group.is_none() && self.linked.is_async[module as usize];
        let start = |&module: &ModuleId| match is_async(module) {
            true => Item::Code(code!(self.style, helper("__evaluateAsync"), "(", self.key(module), ");\n")),
            false => Item::Depend(module),
        };
        let mut items = group.map_or_else(|| vec![Item::Links], |group| self.group_items(group, AwaitStyle::Native));
        let first_step = items.iter().position(|item| matches!(item, Item::Links)).unwrap_or_default() + 1;
        let modules =
            self.graph.entries[entry].iter().filter(|&&module| module != root || (group.is_none() && !is_async(root)));
        items.splice(first_step..first_step, modules.map(start));

        let done = is_async(root).then(|| code!(self.style, helper("__evaluateAsync"), "(", self.key(root), ")"));
        items.push(Item::Code(match self.options.output.format {
            Format::Esm => self.es_exports(group, root, done),
            _ if self.options.output.exposes_exports() => self.library_exports(entry, done),
            _ => code!(self.style, done.map(|done| code!(self.style, done, ";\n"))),
        }));
        Scope { group, items }
    }

    /// The entry as one object, the way `require()` would see it.
    fn library_value(&self, group: Option<GroupId>, root: ModuleId, as_namespace: bool) -> Option<Code> {
        let value = match self.graph.module(root).is_es() {
            false => code!(self.style, Slot::Foreign(root, View::Exports)),
            true if !self.linked.live[root as usize].has_namespace => return None,
            true if as_namespace => self.read_code(group, &Target::Namespace(root).into()),
            true => code!(
                self.style,
                helper("__toCommonJs"),
                "(",
                self.read_code(group, &Target::Namespace(root).into()),
                ")"
            ),
        };
        Some(code!(self.style, value, js::members(&self.options.output.library.export)))
    }

    /// `done` is a promise, for an entry that has to be waited for. As in webpack, its library is a promise too.
    fn library_exports(&self, entry: usize, done: Option<Code>) -> Code {
        let (group, root) = (self.layout.entries[entry].in_place, self.entry_root(entry));
        let (format, library) = (self.options.output.format, self.library(entry));
        let value = self.library_value(group, root, format == Format::System);
        if format == Format::System {
            let exports = value.map(|value| match (library.export.is_empty(), self.graph.module(root).is_es()) {
                (true, true) => value,
                (true, false) => code!(self.style, helper("__toNamespace"), "(", value, ")"),
                (false, _) => code!(self.style, "{ default: ", value, " }"),
            });
            let publish =
                exports.map(|exports| code!(self.style, SYSTEM_EXPORT, "(", exports, ");\n")).unwrap_or_default();
            return self.keep_current(publish, done, "return ");
        }
        if value.is_none() && format == Format::Cjs && done.is_none() {
            return Code::default();
        }
        let value = value.unwrap_or_else(|| code!(self.style, "Object()"));
        let value = match done {
            Some(done) => code!(self.style, done, ".then(", value.thunk(), ")"),
            None => value,
        };
        match format {
            Format::Cjs if let LibraryKind::Property(Some(exports)) = library.kind => {
                let (before, after) = self.publish(exports.to_owned(), &library.name);
                code!(self.style, before, value, after, ";\n")
            }
            Format::Cjs if library.kind == LibraryKind::Replace && !library.name.is_empty() => {
                code!(self.style, self.assign_to("module.exports".to_owned(), &library.name), value, ";\n")
            }
            Format::Cjs => code!(self.style, "module.exports = ", value, ";\n"),
            _ => code!(self.style, "return ", value, ";\n"),
        }
    }

    /// Runs `update` now or once `done` is, and again whenever a watched variable changes.
    pub(super) fn keep_current(&self, update: Code, done: Option<Code>, wait: &'static str) -> Code {
        let watch = |update: Code| code!(self.style, helper("__watchers"), ".push(function () {\n", update, "});\n");
        let update =
            code!(self.style, update.clone(), (!self.watched.is_empty() && !update.is_empty()).then(|| watch(update)));
        match done {
            Some(done) => code!(self.style, wait, done, ".then(function () {\n", update, "});\n"),
            None => update,
        }
    }

    fn es_exports(&self, group: Option<GroupId>, root: ModuleId, done: Option<Code>) -> Code {
        let (mut copies, mut update, mut specifiers) = (Vec::new(), Code::new(self.style), Vec::new());
        for (name, value) in self.es_export_values(group, root) {
            let slot = match value {
                Expression::Variable(slot) => slot,
                Expression::Other(value, _) => {
                    copies.push(code!(self.style, Slot::Copy(name.clone())));
                    write_code!(update, Slot::Copy(name.clone()), " = ", *value, ";\n");
                    Slot::Copy(name.clone())
                }
            };
            specifiers.push(code!(self.style, slot, " as ", js::export_name(&name)));
        }
        let mut code = Code::new(self.style);
        if !copies.is_empty() {
            write_code!(code, "var ", Code::joined(self.style, ", ", copies), ";\n");
        }
        let wait = if self.options.target.syntax.has_top_level_await() { "await " } else { "" };
        write_code!(code, self.keep_current(update, done, wait));
        if !specifiers.is_empty() {
            write_code!(code, "export { ", Code::joined(self.style, ", ", specifiers), " };\n");
        }
        for external in self
            .star_sources(root)
            .filter(|&source| self.is_imported_whole(source))
            .filter_map(|source| self.external(source))
        {
            write_code!(code, "export * from ", js::quote(&external.path[0]), attributes(external), ";\n");
        }
        code
    }

    fn es_export_values(&self, group: Option<GroupId>, root: ModuleId) -> FxIndexMap<Name, Expression> {
        let expression = |code| Expression::Other(Box::new(code), super::references::Shape::Member);
        let is_es = self.graph.module(root).is_es();
        let mut values = FxIndexMap::default();
        if !is_es || !self.options.output.library.export.is_empty() {
            values.extend(self.library_value(group, root, true).map(|value| ("default".into(), expression(value))));
        }
        if !self.options.output.library.export.is_empty() {
            return values;
        }
        let add_commonjs = |values: &mut FxIndexMap<_, _>, module, exports: Code| {
            for name in self.commonjs_names(module).into_iter().filter(|name| name != "default") {
                let value = code!(self.style, exports.clone(), js::member(&name));
                values.entry(name).or_insert_with(|| expression(value));
            }
        };
        if !is_es {
            add_commonjs(&mut values, root, code!(self.style, Slot::Foreign(root, View::Exports)));
            return values;
        }
        values.extend(
            self.linked.live[root as usize]
                .exports
                .iter()
                .map(|(name, binding)| (name.clone(), self.read(group, binding))),
        );
        let sources = self.linked.bindings.exports.stars(root).dynamic.iter();
        for &(via, module) in sources.filter(|(_, source)| !self.graph.module(*source).is_es()) {
            add_commonjs(
                &mut values,
                module,
                self.read_code(group, &Target::Foreign { via, module, view: View::Exports }.into()),
            );
        }
        values
    }

    pub(super) fn star_sources(&self, root: ModuleId) -> impl Iterator<Item = ModuleId> {
        self.linked.bindings.exports.stars(root).dynamic.iter().map(|&(_, source)| source)
    }

    /// The names that a CommonJS module visibly exports, itself or by passing on another's exports.
    fn commonjs_names(&self, start: ModuleId) -> FxIndexSet<Name> {
        let mut modules = FxIndexSet::from_iter([start]);
        let mut names = FxIndexSet::default();
        let mut next = 0;
        while let Some(&id) = modules.get_index(next) {
            let module = self.graph.module(id);
            match &module.code.commonjs {
                Some(commonjs) => {
                    names.extend(commonjs.names.iter().filter(|name| *name != "__esModule").cloned());
                    modules.extend(commonjs.reexports.iter().filter_map(|&request| module.target(request)));
                }
                None => names.extend(self.linked.live[id as usize].exports.keys().cloned()),
            }
            next += 1;
        }
        names
    }

    /// The names that an entry is known to export.
    pub(super) fn export_names(&self, entry: usize) -> Vec<Name> {
        let values = self.options.output.exposes_exports().then(|| self.es_export_values(None, self.entry_root(entry)));
        values.into_iter().flat_map(FxIndexMap::into_keys).collect()
    }
}
