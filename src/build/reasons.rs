//! Works out why each module is in the output: `Reasons` in `types/stats.d.ts`.

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use crate::compile::{ModuleFlags, PartId, Request, RequestId, RequestKind, Role, SymbolId, SymbolKind};
use crate::emit::OutputFiles;
use crate::graph::{Context, FILE_SET_PREFIX, Graph, Module, ModuleId};
use crate::link::{self, Linked, Target};
use crate::options::Options;
use crate::resolve::SideEffects;
use crate::text::lines::LineIndex;
use crate::text::{Name, paths};

const STATEMENTS_LISTED: usize = 10;
const EXCERPT_LENGTH: usize = 100;

/// What the bundles of a build, of which each worker is one, need of each module.
pub struct Reasons {
    modules: Vec<Needs>,
}

#[derive(Default)]
struct Needs {
    is_included: bool,
    /// Something asks for it by id, so it would run whatever its package said.
    is_referenced: bool,
    exposes_exports: bool,
    live_requests: FxHashSet<RequestId>,
    used_by: FxHashMap<Name, BTreeSet<ModuleId>>,
    /// The offsets of the statements that are there for their effects.
    effects: BTreeSet<(u32, &'static str)>,
    /// Where other modules use it whole.
    escapes: BTreeSet<(ModuleId, u32)>,
}

impl Reasons {
    pub fn new(graph: &Graph) -> Self {
        Self { modules: graph.ids().map(|_| Needs::default()).collect() }
    }

    fn of(&mut self, id: ModuleId) -> &mut Needs {
        &mut self.modules[id as usize]
    }

    pub fn add_bundle(&mut self, graph: &Graph, linked: &Linked, options: &Options) {
        for &root in graph.entries.iter().filter_map(|entry| entry.last()).filter(|_| options.output.exposes_exports())
        {
            self.of(root).exposes_exports = true;
        }
        for id in graph.ids() {
            let (module, live) = (graph.module(id), &linked.live[id as usize]);
            self.of(id).is_included |= live.runs;
            self.of(id).is_referenced |= live.is_referenced;
            for name in linked.used_exports(graph, id) {
                self.of(id).used_by.entry(name).or_default();
            }
            live.exports.keys().for_each(|name| self.follow_export(graph, linked, None, id, name));
            if !live.runs {
                continue;
            }
            for (index, request) in
                (0..).zip(&module.code.requests).filter(|(_, request)| request.kind == RequestKind::Import)
            {
                let target = module.target(index).map(|target| graph.module(target));
                let is_needed = request.role != Role::Script && module.is_stylesheet();
                self.of(id)
                    .live_requests
                    .extend(target.filter(|target| target.has_side_effects || is_needed).map(|_| index));
            }
            let mut seen = FxHashSet::default();
            for (index, part) in (0..).zip(&module.code.parts).filter(|(index, _)| live.parts[*index as usize]) {
                let holes = module.code.holes_of(part);
                self.of(id).effects.extend(reason_for(module, index).map(|reason| (part.at, reason)));
                for hole in holes {
                    let symbol = linked.bindings.symbol_at(id, hole);
                    if seen.insert(symbol) {
                        self.note_use(graph, linked, id, symbol, hole.at);
                    }
                }
            }
        }
    }

    fn note_use(&mut self, graph: &Graph, linked: &Linked, user: ModuleId, symbol: SymbolId, at: u32) {
        let module = graph.module(user);
        let code = &module.code;
        if let SymbolKind::Request(index) = code.symbol(symbol).kind {
            self.of(user).live_requests.insert(index);
            let (request, Some(target)) = (&code.requests[index as usize], module.target(index)) else { return };
            let is_forwarded = code.commonjs.as_ref().is_some_and(|commonjs| commonjs.forwards == Some(index));
            let is_read = matches!(request.kind, RequestKind::Require | RequestKind::DynamicImport) && !is_forwarded;
            self.of(target).escapes.extend((is_read && request.members.is_none()).then_some((user, at)));
            let members = request.members.iter().flatten();
            return members.for_each(|member| self.follow_export(graph, linked, Some(user), target, &member.name));
        }
        let Some((index, target)) = code.request_of(symbol).and_then(|index| Some((index, module.target(index)?)))
        else {
            return;
        };
        self.of(user).live_requests.insert(index);
        // Of `imported.a.b`, this is `imported` and then `a`.
        let object_of = |symbol: &SymbolId| {
            if let SymbolKind::Member { object } = code.symbol(*symbol).kind { Some(object) } else { None }
        };
        let path: Vec<_> = std::iter::successors(Some(symbol), object_of).collect();
        let mut names = path.iter().rev().filter_map(|&step| match &code.symbol(step).kind {
            SymbolKind::Import { name, .. } => Some(name),
            SymbolKind::Member { .. } => Some(&code.symbol(step).name),
            _ => None,
        });
        names.next().into_iter().for_each(|name| self.follow_export(graph, linked, Some(user), target, name));
        let binding = linked.bindings.of(user, symbol);
        match (&binding.target, &binding.reads) {
            // `imported.a` is by name, even where the bundler cannot tell which object `imported` is.
            (&Target::Foreign { module, .. }, None) if binding.members_left > 0 => {
                names.next().into_iter().for_each(|name| self.follow_export(graph, linked, Some(user), module, name))
            }
            (&Target::Namespace(whole), _) | (&Target::Foreign { module: whole, .. }, None) => {
                self.of(whole).escapes.insert((user, at));
            }
            (&Target::Foreign { module, .. }, Some(name)) => {
                self.follow_export(graph, linked, Some(user), module, name)
            }
            _ => {}
        }
    }

    /// Credits `user` at each module on the way to where an export is declared.
    fn follow_export(&mut self, graph: &Graph, linked: &Linked, user: Option<ModuleId>, start: ModuleId, name: &Name) {
        let (mut step, mut seen) = (Some((start, name)), FxHashSet::default());
        while let Some((id, name)) = step.filter(|step| seen.insert(*step)) {
            let (module, needs) = (graph.module(id), &mut self.modules[id as usize]);
            needs.used_by.entry(name.clone()).or_default().extend(user);
            let provides = |star: &RequestId| {
                module.target(*star).is_some_and(|source| {
                    !graph.module(source).is_es() || linked.bindings.exports.named(source, name).exists()
                })
            };
            let next = match module.code.exports.get(name).map(|&symbol| &module.code.symbol(symbol).kind) {
                Some(SymbolKind::Import { request, name }) => Some((*request, Some(name))),
                Some(SymbolKind::Namespace { request }) => Some((*request, None)),
                Some(_) => None,
                None => {
                    let forwarded = module.code.commonjs.as_ref().and_then(|commonjs| commonjs.forwards);
                    forwarded
                        .or_else(|| module.code.stars.iter().copied().find(provides))
                        .map(|request| (request, Some(name)))
                }
            };
            needs.live_requests.extend(next.map(|(request, _)| request));
            step = next.and_then(|(request, name)| module.target(request).zip(name));
        }
    }

    pub fn into_json(mut self, context: &Context, graph: &Graph, files: &OutputFiles) -> Value {
        files.assets.iter().flat_map(|asset| &asset.modules).for_each(|&(id, _)| self.of(id).is_included = true);
        let texts: Vec<_> = graph
            .modules
            .par_iter()
            .map(|module| if is_asset(module) { String::new() } else { module.text() })
            .collect();
        let modules: Vec<_> = graph.ids().into_par_iter().map(|id| self.describe(context, graph, &texts, id)).collect();

        let chunks = files.chunks.iter().map(|chunk| {
            let parts = chunk.rendered.iter().map(|(id, range)| (*id, range.len())).collect();
            describe_file(&chunk.file_name, chunk.code.len(), chunk.is_entry, parts)
        });
        let assets = files.assets.iter().filter(|asset| !asset.modules.is_empty());
        let assets =
            assets.map(|asset| describe_file(&asset.file_name, asset.content.len(), false, asset.modules.clone()));
        json!({
            "isTreeShaken": context.options.optimization.tree_shaking,
            "modules": modules,
            "files": chunks.chain(assets).collect::<Vec<_>>(),
            "cycles": link::list_cycles(graph),
        })
    }

    fn describe(&self, context: &Context, graph: &Graph, texts: &[String], id: ModuleId) -> Value {
        let (module, needs) = (graph.module(id), &self.modules[id as usize]);
        let mut lines = LineIndex::new(&texts[id as usize]);
        let mut requests: Vec<_> = (0..)
            .zip(&module.code.requests)
            .filter_map(|(index, request)| Some((index, request, module.target(index)?)))
            .collect();
        requests.sort_by_key(|(_, request, _)| request.at);
        let imports = requests.into_iter().map(|(index, request, target)| {
            let (line, is_live) = (lines.position(request.at).line + 1, needs.live_requests.contains(&index));
            json!({ "module": target, "kind": kind_of(request), "specifier": request.specifier, "line": line, "isLive": is_live })
        });
        let imports: Vec<_> = imports.collect();
        let names = module.code.exports.keys().chain(module.code.commonjs.iter().flat_map(|commonjs| &commonjs.names));
        let exports = names.filter(|name| *name != "module.exports" && *name != "__esModule").map(|name| {
            let users = needs.used_by.get(name);
            let is_used = users.is_some() || !needs.escapes.is_empty();
            json!({ "name": name, "isUsed": is_used, "usedBy": users.cloned().unwrap_or_default() })
        });

        let folder =
            Some(Path::new(paths::split_query(&module.id).0)).filter(|path| path.is_absolute()).and_then(Path::parent);
        let package = folder.map(|folder| context.resolver.folder(folder).package.clone());
        let identity = package.as_ref().and_then(|package| package.identity.as_ref()).map(|identity| {
            json!({ "name": identity.name, "version": identity.version, "folder": paths::specifier(&context.options.context, &identity.folder) })
        });
        let is_entry = graph.entries.iter().flatten().any(|&entry| entry == id);
        let is_only_run = needs.is_included
            && !needs.effects.is_empty()
            && needs.used_by.values().all(BTreeSet::is_empty)
            && needs.escapes.is_empty()
            && !needs.is_referenced;
        let lacks_field = identity.is_some()
            && package.is_some_and(|package| matches!(package.side_effects, SideEffects::Undeclared));
        let escape = if module.is_es() { "namespace-escapes" } else { "exports-escape" };
        let escapes = needs
            .escapes
            .iter()
            .take(STATEMENTS_LISTED)
            .filter(|_| matches!(type_of(module), "esm" | "commonjs") && !module.id.starts_with(FILE_SET_PREFIX));
        let mut kept_by: Vec<_> = escapes
            .map(|&(user, at)| place(escape, user, &mut LineIndex::new(&texts[user as usize]), at, true))
            .collect();
        let effects = needs.effects.iter().take(STATEMENTS_LISTED);
        kept_by.extend(effects.map(|&(at, reason)| place(reason, id, &mut lines, at, false)));
        let others = [
            ("no-side-effects-field", is_only_run && lacks_field),
            ("eval", needs.is_included && module.code.flags.contains(ModuleFlags::DYNAMIC_SCOPE)),
            ("entry-exports", needs.exposes_exports),
        ];
        kept_by.extend(others.iter().filter(|(_, applies)| *applies).map(|(reason, _)| json!({ "reason": reason })));
        json!({
            "id": module.external.as_ref().map_or(&*module.name, |external| &external.path[0]),
            "type": type_of(module),
            "size": module.size,
            "isEntry": is_entry,
            "isIncluded": needs.is_included,
            "package": identity,
            "imports": imports,
            "exports": exports.collect::<Vec<_>>(),
            "keptBy": kept_by,
        })
    }
}

/// Why a live part would be there even if nothing used it.
fn reason_for(module: &Module, index: PartId) -> Option<&'static str> {
    let (code, part) = (&module.code, &module.code.parts[index as usize]);
    if !part.has_effects || !matches!(type_of(module), "esm" | "commonjs") || module.id.starts_with(FILE_SET_PREFIX) {
        return None;
    }
    let Some(commonjs) = &code.commonjs else { return Some("side-effect") };
    let is_plain_export = commonjs.members.iter().any(|member| member.part == index)
        || code.holes_of(part).iter().any(|hole| {
            commonjs.forwards.is_some_and(|request| code.symbol(hole.symbol).kind == SymbolKind::Request(request))
        });
    let mentions_exports =
        code.holes_of(part).iter().any(|hole| [commonjs.module, commonjs.exports].contains(&hole.symbol));
    (!is_plain_export).then_some(if mentions_exports { "exports-escape" } else { "side-effect" })
}

/// With `is_in_line`, the excerpt starts a little before the place.
fn place(reason: &str, module: ModuleId, lines: &mut LineIndex, at: u32, is_in_line: bool) -> Value {
    let position = lines.position(at);
    let skipped = (position.column as usize).saturating_sub(if is_in_line { EXCERPT_LENGTH / 2 } else { 0 });
    let text: String =
        lines.line(position.line).unwrap_or_default().chars().skip(skipped).take(EXCERPT_LENGTH).collect();
    json!({ "reason": reason, "module": module, "line": position.line + 1, "column": position.column, "text": text.trim() })
}

/// A minifier that saw the whole file has shrunk each module by an unknown amount, so all are taken to have shrunk alike.
fn describe_file(name: &str, size: usize, is_entry: bool, modules: Vec<(ModuleId, usize)>) -> Value {
    let total = modules.iter().map(|(_, size)| size).sum::<usize>().max(size).max(1);
    let modules = modules.iter().map(|(id, own)| json!({ "module": id, "size": own * size / total }));
    json!({ "fileName": name, "size": size, "isEntry": is_entry, "modules": modules.collect::<Vec<_>>() })
}

fn is_asset(module: &Module) -> bool {
    module.notes.as_ref().is_some_and(|notes| notes.is_asset)
}

fn type_of(module: &Module) -> &'static str {
    match () {
        _ if module.external.is_some() => "external",
        _ if module.is_stylesheet() => "css",
        _ if is_asset(module) => "asset",
        _ if module.is_es() => "esm",
        _ if paths::split_query(&module.id).0.ends_with(".json") => "json",
        _ => "commonjs",
    }
}

fn kind_of(request: &Request) -> &'static str {
    match request.kind {
        _ if request.role == Role::Url => "url",
        RequestKind::Import => "import",
        RequestKind::DynamicImport => "dynamic-import",
        RequestKind::Require | RequestKind::Resolve => "require",
        RequestKind::Worker => "worker",
    }
}
