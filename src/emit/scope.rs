//! The code of one group: as a factory, or as the top level of an entry.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Emitter;
use super::code::{Code, Slot, helper};
use super::fills::Fills;
use crate::chunk::{GroupId, Step};
use crate::compile::{AwaitStyle, ModuleFlags, Request, RequestKind, SourceFile, SymbolFlags, SymbolId};
use crate::graph::ModuleId;
use crate::link::{Target, View};
use crate::options::{ExternalKind, Format};
use crate::pool;
use crate::text::{FxIndexSet, js};

pub struct Scopes<'a> {
    /// By group. One that runs in place has none.
    pub factories: Vec<Option<Scope<'a>>>,
    /// By entry.
    pub mains: Vec<Scope<'a>>,
}

pub struct Scope<'a> {
    pub group: Option<GroupId>,
    pub items: Vec<Item<'a>>,
}

pub enum Item<'a> {
    Code(Code),
    Module(Box<Fills<'a>>),
    /// Gives a function declaration its `.name` back, if it is renamed.
    KeepName(ModuleId, SymbolId),
    /// These two become code once it is known what the scope, and other groups, use of it.
    Links,
    Depend(ModuleId),
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    InPlace,
    EsFactory,
    CommonJsFactory,
}

impl<'a> Scope<'a> {
    pub fn modules(&self) -> impl DoubleEndedIterator<Item = &Fills<'a>> {
        self.items.iter().filter_map(|item| if let Item::Module(fills) = item { Some(&**fills) } else { None })
    }

    pub fn glue(&self) -> impl Iterator<Item = &Code> {
        self.items.iter().filter_map(|item| if let Item::Code(code) = item { Some(code) } else { None })
    }

    fn codes(&self) -> impl Iterator<Item = &Code> {
        self.glue().chain(self.modules().flat_map(Fills::codes))
    }

    /// Leaves out most top-level variables, which nothing has to declare.
    pub fn each_slot<'s>(&'s self, mut visit: impl FnMut(&'s Slot)) {
        self.modules().for_each(|fills| fills.each_special_slot(|slot, _, _| visit(slot)));
        self.glue().flat_map(|code| &code.slots).for_each(|(_, slot)| visit(slot));
    }

    pub fn restores_names(&self) -> bool {
        self.items.iter().any(|item| matches!(item, Item::KeepName(..)))
            || self.modules().any(|fills| !fills.kept_names.is_empty())
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn plan_scopes(&self) -> Scopes<'a> {
        let is_in_place = |group| self.layout.entries.iter().any(|entry| entry.in_place == Some(group));
        let edited = self.memory.and_then(|memory| memory.edited.as_ref());
        let is_wanted = |group| !is_in_place(group) && edited.is_none_or(|edited| edited.contains(&group));
        let groups = (0..self.layout.groups.len()).into_par_iter();
        let mut factories: Vec<_> = groups.map(|group| is_wanted(group).then(|| self.factory(group))).collect();
        let mut mains: Vec<_> = (0..self.layout.entries.len()).into_par_iter().map(|entry| self.main(entry)).collect();

        let remembered =
            self.memory.filter(|_| edited.is_some()).map(|memory| std::mem::take(&mut *pool::lock(&memory.shared)));
        let shared = remembered.unwrap_or_else(|| self.find_shared(&factories, &mains));
        let factories_with_shared =
            factories.par_iter_mut().zip(&shared).filter_map(|(scope, shared)| Some((scope.as_mut()?, shared)));
        factories_with_shared.for_each(|(scope, shared)| {
            self.complete(scope, scope.group.map_or(Form::InPlace, |group| self.form(group)), shared)
        });
        mains.par_iter_mut().for_each(|scope| self.complete(scope, Form::InPlace, &FxIndexSet::default()));
        self.memory.into_iter().zip([shared]).for_each(|(memory, shared)| *pool::lock(&memory.shared) = shared);
        Scopes { factories, mains }
    }

    /// By group: the variables that other groups read, or that an update could.
    fn find_shared(&self, factories: &[Option<Scope>], mains: &[Scope]) -> Vec<FxIndexSet<Slot>> {
        let mut shared = vec![FxIndexSet::default(); factories.len()];
        let codes = factories.iter().flatten().chain(mains).flat_map(Scope::codes);
        codes.flat_map(|code| &code.borrowed).for_each(|(group, slot)| _ = shared[*group].insert(slot.clone()));
        for (shared, group) in shared.iter_mut().zip(&self.layout.groups).filter(|_| self.options.is_hot()) {
            let live = &self.linked.live[group.root as usize];
            let own = live.exports.values().filter_map(|binding| match binding.target {
                Target::Local(module, symbol) if module == group.root => Some(Slot::Local(module, symbol)),
                _ => None,
            });
            shared.extend(own.chain(live.has_namespace.then_some(Slot::Namespace(group.root))));
        }
        shared
    }

    fn form(&self, group: GroupId) -> Form {
        if self.graph.module(self.layout.groups[group].root).is_es() { Form::EsFactory } else { Form::CommonJsFactory }
    }

    fn factory(&self, group: GroupId) -> Scope<'a> {
        let root = self.layout.groups[group].root;
        let code = &self.graph.module(root).code;
        let mut body = self.group_items(group, AwaitStyle::Yield);
        let head = match &code.commonjs {
            Some(commonjs) => {
                let is_used = |symbol: SymbolId| self.linked.live[root as usize].symbols[symbol as usize];
                let count = if is_used(commonjs.exports) || code.has_es_exports() || !self.style.minify {
                    2
                } else {
                    usize::from(is_used(commonjs.module))
                };
                let parameters = [commonjs.module, commonjs.exports]
                    .into_iter()
                    .take(count)
                    .map(|symbol| code!(self.style, Slot::Local(root, symbol)));
                code!(self.style, "function (", Code::joined(self.style, ", ", parameters), ") {\n")
            }
            None if self.options.target.syntax.has_generators() => code!(self.style, "function* () {\n"),
            None => code!(self.style, "function () {\n"),
        };
        let is_strict = code.flags.contains(ModuleFlags::STRICT) && self.options.output.format != Format::Esm;
        body.insert(0, Item::Code(code!(self.style, head, is_strict.then_some("\"use strict\";\n"))));
        body.push(Item::Code(code!(self.style, "}")));
        Scope { group: Some(group), items: body }
    }

    pub(super) fn group_items(&self, id: GroupId, await_style: AwaitStyle) -> Vec<Item<'a>> {
        let group = &self.layout.groups[id];
        let mut items = Vec::with_capacity(group.steps.len() + 4);
        let hoisted = |module| {
            let names = self.kept_names(module, true).map(move |symbol| Item::KeepName(module, symbol));
            self.exports_object(id, module).map(Item::Code).into_iter().chain(names)
        };
        items.par_extend(group.modules().collect::<Vec<_>>().into_par_iter().flat_map_iter(hoisted));
        items.extend(self.watches(id).map(Item::Code));
        items.push(Item::Links);
        let steps: Vec<_> = group
            .steps
            .par_iter()
            .map(|&step| match step {
                Step::Depend(module) => (None, Item::Depend(module)),
                Step::Run(module) => (
                    self.before_module(id, module, await_style),
                    Item::Module(Box::new(self.fill_module(id, module, await_style))),
                ),
            })
            .collect();
        items.extend(steps.into_iter().flat_map(|(before, item)| before.map(Item::Code).into_iter().chain([item])));
        items
    }

    /// The namespace of an ES module, or the ES exports of a CommonJS one. It exists before anything runs.
    fn exports_object(&self, group: GroupId, id: ModuleId) -> Option<Code> {
        let live = &self.linked.live[id as usize];
        let getters = || {
            Code::getters(
                self.style,
                live.exports
                    .iter()
                    .map(|(name, binding)| (js::property_key(name), self.read_code(Some(group), binding))),
            )
        };
        if let Some(commonjs) = &self.graph.module(id).code.commonjs {
            let exports = code!(self.style, helper("__markEs"), "(", Slot::Local(id, commonjs.exports), ")");
            return self
                .graph
                .module(id)
                .code
                .has_es_exports()
                .then(|| code!(self.style, helper("__export"), "(", exports, ", ", getters(), ");\n"));
        }
        live.has_namespace.then(|| {
            let pure = (!self.style.minify).then_some("/* @__PURE__ */ ");
            let stays_open = (!self.linked.bindings.exports.stars(id).dynamic.is_empty()).then_some(", 1");
            code!(
                self.style,
                "var ",
                Slot::Namespace(id),
                " = ",
                pure,
                helper("__namespace"),
                "(",
                getters(),
                stays_open,
                ");\n"
            )
        })
    }

    fn watches(&self, group: GroupId) -> impl Iterator<Item = Code> {
        let mut watched: Vec<_> = self
            .watched
            .iter()
            .copied()
            .filter(|(module, _)| self.layout.group_of[*module as usize] == Some(group))
            .collect();
        watched.sort_unstable();
        watched.into_iter().map(|(module, symbol)| {
            let variable = code!(self.style, Slot::Local(module, symbol));
            let write = code!(self.style, "function () { ", variable.clone(), " = arguments[0]; }");
            code!(
                self.style,
                "var ",
                Slot::Watch(module, symbol),
                " = ",
                helper("__watch"),
                "(",
                variable.thunk(),
                ", ",
                write,
                ");\n"
            )
        })
    }

    /// What happens between a module's imports and its own code.
    fn before_module(&self, group: GroupId, id: ModuleId, await_style: AwaitStyle) -> Option<Code> {
        let (code, live) = (&self.graph.module(id).code, &self.linked.live[id as usize]);
        let mut before = Code::new(self.style);
        if self.linked.is_async[id as usize] && await_style == AwaitStyle::Yield {
            write_code!(
                before,
                if live.runs && code.flags.contains(ModuleFlags::TOP_LEVEL_AWAIT) {
                    "yield 1;\n"
                } else {
                    "yield 0;\n"
                }
            );
        }
        let object = code
            .commonjs
            .as_ref()
            .map(|commonjs| Slot::Local(id, commonjs.exports))
            .or(live.has_namespace.then_some(Slot::Namespace(id)));
        if let Some(object) = object.filter(|_| !code.stars.is_empty()) {
            let sources = &self.linked.bindings.exports.stars(id).dynamic;
            for &(via, module) in sources {
                let source = self.read_code(Some(group), &self.linked.bindings.exports.star_object(via, module));
                write_code!(before, helper("__forward"), "(", object.clone(), ", ", source, ");\n");
            }
            if !sources.is_empty() && code.commonjs.is_none() {
                write_code!(before, "Object.preventExtensions(", object, ");\n");
            }
        }
        // `eval` finds imports by name, so each gets a variable. In a cycle one may have no value yet.
        let (mut names, mut update) = (Vec::new(), Code::new(self.style));
        for symbol in self.imports_for_eval(id).filter(|_| live.runs) {
            let (name, value) = (
                code.symbol(symbol).name.to_string(),
                self.read_code(Some(group), self.linked.bindings.of(id, symbol)),
            );
            names.push(code!(self.style, name.clone()));
            write_code!(update, "try { ", name, " = ", value, "; } catch (__unready) {}\n");
        }
        if !names.is_empty() {
            write_code!(
                before,
                "var ",
                Code::joined(self.style, ", ", names),
                ";\n",
                self.keep_current(update, None, "")
            );
        }
        (!before.is_empty()).then_some(before)
    }

    pub(super) fn imports_for_eval(&self, id: ModuleId) -> impl Iterator<Item = SymbolId> {
        let code = &self.graph.module(id).code;
        let count = if code.flags.contains(ModuleFlags::DYNAMIC_SCOPE) { code.symbols.len() as SymbolId } else { 0 };
        (0..count).filter(|&symbol| {
            code.symbol(symbol).flags.contains(SymbolFlags::PINNED) && code.request_of(symbol).is_some()
        })
    }

    /// `shared` has the variables that other groups read.
    fn complete(&self, scope: &mut Scope<'a>, form: Form, shared: &FxIndexSet<Slot>) {
        let mut linked_groups = FxIndexSet::default();
        let mut views: FxHashMap<ModuleId, FxIndexSet<View>> = FxHashMap::default();
        let mut note = |slot: &Slot| match slot {
            Slot::Group(group) => _ = linked_groups.insert(*group),
            Slot::Foreign(module, view) => _ = views.entry(*module).or_default().insert(view.clone()),
            _ => {}
        };
        scope.each_slot(&mut note);
        shared.iter().for_each(note);

        let mut links = Code::new(self.style);
        if let Some(group) = scope.group.filter(|_| form == Form::EsFactory) {
            write_code!(links, self.provide(group, shared));
        }
        for group in linked_groups {
            write_code!(
                links,
                "var ",
                Slot::Group(group),
                " = ",
                helper("__link"),
                "(",
                self.key(self.layout.groups[group].root),
                ");\n"
            );
        }
        if form == Form::EsFactory && self.options.target.syntax.has_generators() {
            write_code!(links, "yield;\n");
        }
        let hot_root = scope.group.filter(|_| self.options.is_hot()).map(|group| self.layout.groups[group].root);
        write_code!(links, hot_root.map(|root| self.enter(root)));
        let acceptor = hot_root.filter(|&root| {
            self.graph
                .module(root)
                .code
                .symbols
                .iter()
                .any(|symbol| matches!(&*symbol.name, "__webpackHot" | "__viteHot"))
        });
        for item in &mut scope.items {
            match *item {
                Item::Links => *item = Item::Code(std::mem::take(&mut links)),
                Item::Depend(module) => {
                    *item = Item::Code(self.depend(module, form, views.remove(&module).unwrap_or_default(), acceptor))
                }
                _ => {}
            }
        }
    }

    /// Tells the hot runtime that a module starts, and what it imports.
    fn enter(&self, id: ModuleId) -> Code {
        let module = self.graph.module(id);
        let is_bundled = |(_, target): &(_, ModuleId)| !self.layout.keys[*target as usize].is_empty();
        // The specifier for a set of files is only its folder, and that of inline loaders may be absolute.
        let name = |request: &Request, target| match request.files.is_some() || request.specifier.contains('!') {
            true => self.key(target),
            false => js::quote(&request.specifier),
        };
        let edges = module.edges().filter(is_bundled).filter(|(request, _)| request.kind != RequestKind::Worker);
        let imports: FxIndexSet<_> =
            edges.map(|(request, target)| format!("{}: {}", name(request, target), self.key(target))).collect();
        let imports = imports.into_iter().collect::<Vec<_>>().join(", ");
        let refreshes = self.options.extras.refreshes_react && SourceFile::may_have_components(&module.name);
        code!(self.style, helper("__enter"), "(", self.key(id), ", {", imports, "}", refreshes.then_some(", 1"), ");\n")
    }

    fn provide(&self, group: GroupId, shared: &FxIndexSet<Slot>) -> Option<Code> {
        let root = self.layout.groups[group].root;
        let (live, namespace) = (&self.linked.live[root as usize], self.linked.bindings.exports.namespace(root));
        let is_asked_for = live.is_referenced && (live.has_namespace || namespace != Target::Namespace(root));
        let mut getters: Vec<_> = shared
            .iter()
            .map(|slot| (js::property_key(&self.shared_key(group, slot)), code!(self.style, slot.clone())))
            .collect();
        getters.sort_by(|a, b| a.0.cmp(&b.0));
        (is_asked_for || !getters.is_empty()).then(|| {
            let namespace =
                is_asked_for.then(|| code!(self.style, ", ", self.read_code(Some(group), &namespace.into()).thunk()));
            code!(self.style, helper("__provide"), "(", Code::getters(self.style, getters), namespace, ");\n")
        })
    }

    /// Evaluates a module outside the group, and declares the views of it that the group uses.
    /// `acceptor` is the group's module, if that could accept a hot update of this one.
    fn depend(&self, module: ModuleId, form: Form, views: FxIndexSet<View>, acceptor: Option<ModuleId>) -> Code {
        let call = |name| code!(self.style, helper(name), "(", self.key(module), ")");
        let external = self.external(module);
        let value = match external {
            Some(external) => self.external_value(module, external),
            None if self.graph.module(module).is_es() => {
                call(if form == Form::EsFactory { "__run" } else { "__evaluate" })
            }
            // If it throws here, nothing else gets to import it.
            None if form == Form::InPlace => call("__require"),
            None => call("__requireOnce"),
        };
        if views.is_empty() {
            let has_effects =
                external.is_none_or(|external| matches!(external.kind, ExternalKind::Require | ExternalKind::Node));
            return code!(self.style, has_effects.then(|| code!(self.style, value, ";\n")));
        }
        let declarations = views.into_iter().map(|view| {
            let style = if view == (View::Namespace { is_node_style: true }) { ", 1)" } else { ", 0)" };
            let value = match view {
                View::Interop => code!(self.style, helper("__interop"), "(", value.clone(), ")"),
                View::Namespace { .. } if external.is_none() => {
                    code!(self.style, helper("__commonJsNamespace"), "(", self.key(module), style)
                }
                View::Namespace { .. } => code!(self.style, helper("__toNamespace"), "(", value.clone(), style),
                View::Exports | View::Named(_) => value.clone(),
            };
            code!(self.style, Slot::Foreign(module, view), " = ", value)
        });
        let assignments = Code::joined(self.style, ", ", declarations);
        let reread = acceptor.filter(|_| external.is_none()).map(|acceptor| {
            let ids = code!(self.style, self.key(acceptor), ", ", self.key(module));
            code!(self.style, helper("__onReplace"), "(", ids, ", function () { ", assignments.clone(), "; });\n")
        });
        code!(self.style, "var ", assignments, ";\n", reread)
    }
}
