//! Tree shaking: marks what the entries can reach.

use rayon::prelude::*;

use super::bindings::{Binding, Bindings, Target};
use crate::compile::{
    Condition, HoleFlags, MemberUse, ModuleFlags, PartId, Request, RequestId, RequestKind, SymbolFlags, SymbolId,
    SymbolKind, Value,
};
use crate::graph::{Graph, Module, ModuleId};
use crate::options::{Format, Options};
use crate::text::{FxIndexMap, Name, js};

/// What the output needs of one module.
#[derive(Default)]
pub struct Live {
    /// It has a place in the order of evaluation, if only to lead to other modules.
    pub is_present: bool,
    /// Its effects happen.
    pub runs: bool,
    /// Something holds its value, or asks for it by id.
    pub is_referenced: bool,
    pub parts: Vec<bool>,
    pub symbols: Vec<bool>,
    /// The exports that are needed by name, for its namespace object or as those of an entry.
    pub exports: FxIndexMap<Name, Binding>,
    /// The `require()`, `require.resolve()` and `import()` calls that are left, in source order.
    pub requests: Vec<RequestId>,
    pub has_namespace: bool,
    has_all_exports: bool,
    /// Another module reads the `.name` of these.
    pub named_symbols: Vec<SymbolId>,
}

enum Work {
    Run(ModuleId),
    Part(ModuleId, PartId),
    AllExports(ModuleId),
}

struct Marker<'a> {
    graph: &'a Graph,
    bindings: &'a Bindings<'a>,
    shakes: bool,
    shakes_commonjs: bool,
    is_hot: bool,
    live: Vec<Live>,
    pending: Vec<Work>,
}

pub fn mark(graph: &Graph, options: &Options, bindings: &Bindings) -> Vec<Live> {
    let blank = |id| {
        let code = &graph.module(id).code;
        Live { parts: vec![false; code.parts.len()], symbols: vec![false; code.symbols.len()], ..Live::default() }
    };
    let mut marker = Marker {
        graph,
        bindings,
        is_hot: options.is_hot(),
        shakes: options.optimization.tree_shaking,
        shakes_commonjs: !graph.modules.iter().any(|module| module.code.flags.contains(ModuleFlags::READS_CACHE)),
        live: graph.ids().into_par_iter().map(blank).collect(),
        pending: Vec::new(),
    };
    for entry in &graph.entries {
        entry.iter().for_each(|&module| marker.reference(module));
        if let Some(&last) = entry.last().filter(|_| options.output.exposes_exports()) {
            marker.all_exports(last);
            let has_exports =
                !bindings.exports.names(last).is_empty() || !bindings.exports.stars(last).dynamic.is_empty();
            let needs_object = options.output.format != Format::Esm || !options.output.library.export.is_empty();
            marker.live[last as usize].has_namespace |= graph.module(last).is_es() && has_exports && needs_object;
        }
    }
    while let Some(work) = marker.pending.pop() {
        match work {
            Work::Run(module) => marker.mark_effects(module),
            Work::Part(module, part) => marker.mark_holes(module, part),
            Work::AllExports(module) => marker.mark_exports(module),
        }
    }
    marker.live.par_iter_mut().for_each(|live| {
        live.exports.sort_unstable_by(|a, _, b, _| js::compare(a, b));
        live.requests.sort_unstable();
    });
    marker.live
}

impl Marker<'_> {
    fn run(&mut self, id: ModuleId) {
        let live = &mut self.live[id as usize];
        if !std::mem::replace(&mut live.runs, true) {
            live.is_present = true;
            self.pending.push(Work::Run(id));
        }
    }

    fn reference(&mut self, id: ModuleId) {
        self.live[id as usize].is_referenced = true;
        self.run(id);
    }

    fn part(&mut self, id: ModuleId, part: PartId) {
        if !std::mem::replace(&mut self.live[id as usize].parts[part as usize], true) {
            self.pending.push(Work::Part(id, part));
        }
    }

    fn all_exports(&mut self, id: ModuleId) {
        if !std::mem::replace(&mut self.live[id as usize].has_all_exports, true) {
            self.pending.push(Work::AllExports(id));
        }
    }

    fn namespace(&mut self, id: ModuleId) {
        let live = &mut self.live[id as usize];
        (live.has_namespace, live.is_present) = (true, true);
    }

    fn mark_effects(&mut self, id: ModuleId) {
        let module = self.graph.module(id);
        for (index, part) in (0..).zip(&module.code.parts) {
            if part.has_effects || !self.shakes {
                self.part(id, index);
            }
        }
        for &(part, condition) in &module.code.conditions {
            if !self.holds(id, condition) {
                self.part(id, part);
            }
        }
        // A stylesheet is no use without those that it imports.
        let must_run = |target: &Module| target.has_side_effects || (module.is_stylesheet() && target.is_stylesheet());
        for target in module.imported().filter(|&target| must_run(self.graph.module(target))) {
            self.run(target);
        }
        if module.code.flags.contains(ModuleFlags::DYNAMIC_SCOPE) {
            let visible =
                (0..).zip(&module.code.symbols).filter(|(_, symbol)| symbol.flags.contains(SymbolFlags::PINNED));
            visible.for_each(|(symbol, _)| self.symbol(id, symbol));
        }
        // A later update may want any of its exports, and it should not have to run again for that.
        if self.is_hot && module.is_es() {
            self.reference(id);
            self.namespace(id);
            self.all_exports(id);
        }
        if module.code.commonjs.is_some() && (module.code.has_es_exports() || !self.shakes_commonjs) {
            self.all_exports(id);
        }
    }

    fn holds(&self, id: ModuleId, condition: Condition) -> bool {
        let declaration = |symbol| self.bindings.declaration(self.bindings.of(id, symbol));
        let is_constant = |symbol| {
            matches!(self.bindings.of(id, symbol), Binding { target: Target::Constant(..), members_left: 0, .. })
        };
        let is_enum_member = |symbol| {
            let member = self.graph.module(id).code.symbol(symbol);
            let SymbolKind::Member { object } = member.kind else { return false };
            declaration(object).is_some_and(
                |object| matches!(&object.value, Value::Enum(members) if members.contains_key(&member.name)),
            )
        };
        let has_value = |symbol, test: fn(&Value) -> bool| {
            is_constant(symbol)
                || is_enum_member(symbol)
                || declaration(symbol).is_some_and(|symbol| test(&symbol.value))
        };
        match condition {
            Condition::CallIsPure(symbol) => {
                declaration(symbol).is_some_and(|symbol| symbol.flags.contains(SymbolFlags::NO_SIDE_EFFECTS))
            }
            Condition::MemberIsStatic(symbol) => {
                self.bindings.of(id, symbol).members_left == 0 || is_enum_member(symbol)
            }
            Condition::IsPrimitive(symbol) => has_value(symbol, |value| matches!(value, Value::Primitive(_))),
            Condition::IsKey(symbol) => has_value(symbol, |value| matches!(value, Value::Primitive(_) | Value::Symbol)),
        }
    }

    fn mark_holes(&mut self, id: ModuleId, part: PartId) {
        let code = &self.graph.module(id).code;
        for hole in code.holes_of(&code.parts[part as usize]) {
            let symbol = self.bindings.symbol_at(id, hole);
            if !self.live[id as usize].symbols[symbol as usize] {
                self.symbol(id, symbol);
            }
            // `exports.f()` shows `f` the whole object.
            if hole.flags.contains(HoleFlags::METHOD)
                && let Binding {
                    target: Target::Foreign { module, .. },
                    reads: Some(name),
                    property: None,
                    members_left: 1,
                    ..
                } = self.bindings.of(id, symbol)
            {
                self.member(*module, &MemberUse { name: name.clone(), is_called: true });
            }
        }
    }

    fn symbol(&mut self, id: ModuleId, symbol: SymbolId) {
        if std::mem::replace(&mut self.live[id as usize].symbols[symbol as usize], true) {
            return;
        }
        let module = self.graph.module(id);
        if let SymbolKind::Request(request) = module.code.symbol(symbol).kind {
            // That is another bundle.
            if module.code.requests[request as usize].kind == RequestKind::Worker {
                return;
            }
            self.live[id as usize].requests.push(request);
        }
        match module.code.symbol(symbol).kind {
            SymbolKind::Local(_) => {
                self.run(id);
                module.code.parts_declaring(symbol).for_each(|part| self.part(id, part));
            }
            // What is needed of the target is whatever is needed of this module.
            SymbolKind::Request(request)
                if module.code.commonjs.as_ref().is_some_and(|commonjs| commonjs.forwards == Some(request))
                    && let Some(target) = self.graph.forwarded_by(id) =>
            {
                self.reference(target);
            }
            SymbolKind::Request(request) => {
                module
                    .target(request)
                    .into_iter()
                    .for_each(|target| self.request(id, &module.code.requests[request as usize], target));
            }
            SymbolKind::Helper | SymbolKind::FileUrl | SymbolKind::OwnId => {}
            _ => {
                let binding = self.bindings.of(id, symbol);
                self.binding(binding);
                if let (&Target::Local(owner, named), 1, "name") =
                    (&binding.target, binding.members_left, &*module.code.symbol(symbol).name)
                {
                    self.live[owner as usize].named_symbols.push(named);
                }
            }
        }
    }

    fn binding(&mut self, binding: &Binding) {
        match binding.target {
            Target::Local(module, symbol) => self.symbol(module, symbol),
            Target::Constant(module, _) => self.run(module),
            Target::Namespace(module) => {
                self.namespace(module);
                self.all_exports(module);
            }
            Target::Foreign { via, module, .. } => {
                self.live[via as usize].is_present = true;
                self.reference(module);
                match &binding.reads {
                    Some(name) => self.member(module, &MemberUse { name: name.clone(), is_called: false }),
                    None => self.all_exports(module),
                }
            }
            Target::Missing | Target::Ambiguous | Target::Unloaded => {}
        }
    }

    fn request(&mut self, importer: ModuleId, request: &Request, target: ModuleId) {
        self.reference(target);
        let is_es = self.graph.module(target).is_es();
        match self.bindings.exports.namespace(target) {
            Target::Namespace(_) if is_es => self.namespace(target),
            Target::Namespace(_) => {}
            value => return self.binding(&value.into()),
        }
        let Some(members) = request.members.as_ref().filter(|_| self.shakes) else { return self.all_exports(target) };
        let is_import = request.kind == RequestKind::DynamicImport;
        // A promise looks for `then`, and `require()` for "module.exports".
        let implied =
            MemberUse { name: if is_import { "then" } else { "module.exports" }.into(), is_called: is_import && is_es };
        for member in members.iter().chain([&implied]) {
            let commonjs =
                self.graph.module(target).code.commonjs.as_ref().filter(|_| is_import && member.name == "default");
            match commonjs {
                Some(commonjs)
                    if commonjs.is_marked_es != Some(true) || self.bindings.exports.is_node_style(importer, target) =>
                {
                    self.all_exports(target)
                }
                _ => self.member(target, member),
            }
        }
    }

    fn member(&mut self, id: ModuleId, member: &MemberUse) {
        let module = self.graph.module(id);
        if module.is_es() {
            let export = self.bindings.exports.named(id, &member.name);
            let has_unknown_names = !self.bindings.exports.stars(id).dynamic.is_empty();
            if has_unknown_names || (member.is_called && self.bindings.needs_receiver(&export)) {
                return self.all_exports(id);
            }
            return self.export(id, member.name.clone(), export);
        }
        let owner = self.graph.owner_of_exports(id);
        let commonjs =
            self.graph.module(owner).code.commonjs.as_ref().filter(|_| self.graph.forwarded_by(owner).is_none());
        match commonjs.and_then(|commonjs| commonjs.parts_for(member)) {
            Some(members) => members.iter().for_each(|member| self.part(owner, member.part)),
            None => self.all_exports(id),
        }
    }

    fn export(&mut self, id: ModuleId, name: Name, binding: Binding) {
        if binding.exists() {
            self.binding(&binding);
            self.live[id as usize].exports.insert(name, binding);
        }
    }

    fn mark_exports(&mut self, id: ModuleId) {
        let code = &self.graph.module(id).code;
        code.commonjs.iter().flat_map(|commonjs| &commonjs.members).for_each(|member| self.part(id, member.part));
        self.graph.forwarded_by(id).into_iter().for_each(|target| self.all_exports(target));
        if !code.has_es_exports() {
            return;
        }
        let exports = &self.bindings.exports;
        let found: Vec<_> =
            exports.names(id).into_par_iter().with_min_len(64).map(|name| (exports.named(id, &name), name)).collect();
        self.live[id as usize].exports.reserve(found.len());
        found.into_iter().for_each(|(binding, name)| self.export(id, name, binding));
        for &(via, module) in &exports.stars(id).dynamic {
            self.binding(&exports.star_object(via, module));
        }
    }
}
