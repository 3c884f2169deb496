//! Which requests of a module are worth following. For one without side effects, such as the
//! barrel of a large package, that depends on what its importers ask it for.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{CompiledModule, Request, RequestId, RequestKind, Role, SymbolFlags, SymbolId, SymbolKind};
use crate::text::{Name, paths};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Demand {
    /// A bare import: that it be run, unless it has no effects.
    Effects,
    /// That it be run in any case.
    Run,
    Export(Name),
    /// `ns.name()`. If that turns out to read `this`, the namespace of this module is needed whole.
    Method(Name, u32),
    Everything,
}

/// What has been asked of one module so far.
#[derive(Default)]
pub struct Asked {
    seen: FxHashSet<Demand>,
    has_run: bool,
    star_searches: usize,
    /// The namespaces whose methods have been looked for in the stars.
    star_callers: Vec<u32>,
}

const MAX_STAR_SEARCHES: usize = 1 << 16;

#[derive(Default)]
pub struct Consequences {
    pub follow: Vec<(RequestId, Demand)>,
    pub whole_namespaces: Vec<u32>,
}

/// Stands for the target of the request in a `Demand::Method`, until that is resolved.
pub const THE_TARGET: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub enum Laziness {
    /// It runs whenever it is imported, and so do all that it imports.
    None,
    /// Once it runs, so does all that it imports: some of its package's files have effects.
    UntilRun,
    /// Even when it runs, it can do without the files of its package that it only re-exports.
    Always,
}

impl Asked {
    pub fn ask(&mut self, code: &CompiledModule, laziness: Laziness, demand: Demand, out: &mut Consequences) {
        // A method call can lead back to its namespace, whatever else has been asked.
        let is_covered = !matches!(demand, Demand::Method(..))
            && (code.requests.is_empty() || self.seen.contains(&Demand::Everything));
        if is_covered || !self.seen.insert(demand.clone()) {
            return;
        }
        let mut runs = laziness == Laziness::None;
        match &demand {
            Demand::Effects => {}
            Demand::Run => runs = true,
            Demand::Export(name) | Demand::Method(name, _) if code.commonjs.is_none() => match code.exports.get(name) {
                Some(&symbol) => runs |= !pass_on(code, symbol, &demand, out),
                None if name == "default" => {}
                None => self.search_stars(code, &demand, out),
            },
            _ => {
                runs = true;
                code.exports.values().for_each(|&symbol| _ = pass_on(code, symbol, &Demand::Everything, out));
                out.follow.extend(code.stars.iter().map(|&star| (star, Demand::Everything)));
            }
        }
        if runs && !std::mem::replace(&mut self.has_run, true) {
            run(code, laziness, out);
        }
    }

    /// Asking every star for every name takes time by the square. Past a limit, the stars are loaded whole instead,
    /// along with the namespace of each method call, so that the outcome does not depend on the order of the demands.
    fn search_stars(&mut self, code: &CompiledModule, demand: &Demand, out: &mut Consequences) {
        let was_within_limit = self.star_searches <= MAX_STAR_SEARCHES;
        self.star_searches += code.stars.len();
        if let Demand::Method(_, owner) = demand {
            self.star_callers.push(*owner);
        }
        if self.star_searches <= MAX_STAR_SEARCHES {
            return out.follow.extend(code.stars.iter().map(|&star| (star, demand.clone())));
        }
        out.whole_namespaces.append(&mut self.star_callers);
        if was_within_limit {
            out.follow.extend(code.stars.iter().map(|&star| (star, Demand::Everything)));
        }
    }
}

/// Passes the demand for an export on to where it comes from. Returns false if that is this module.
fn pass_on(code: &CompiledModule, symbol: SymbolId, demand: &Demand, out: &mut Consequences) -> bool {
    let symbol = code.symbol(symbol);
    match (&symbol.kind, demand) {
        (SymbolKind::Import { request, name }, Demand::Method(_, owner)) => {
            out.follow.push((*request, Demand::Method(name.clone(), *owner)))
        }
        (SymbolKind::Import { request, name }, _) => out.follow.push((*request, Demand::Export(name.clone()))),
        (SymbolKind::Namespace { request }, _) => out.follow.push((*request, Demand::Everything)),
        (_, Demand::Method(_, owner)) if symbol.flags.contains(SymbolFlags::USES_THIS) => {
            out.whole_namespaces.push(*owner);
            return false;
        }
        _ => return false,
    }
    true
}

/// What the module's own code needs.
fn run(code: &CompiledModule, laziness: Laziness, out: &mut Consequences) {
    let exported: FxHashSet<SymbolId> =
        if laziness == Laziness::Always { code.exports.values().copied().collect() } else { FxHashSet::default() };
    let mut only_reexported: FxHashMap<RequestId, bool> = FxHashMap::default();
    if laziness == Laziness::Always {
        only_reexported.extend(code.stars.iter().map(|&star| (star, true)));
    }
    let mut has_namespace = false;
    for (id, symbol) in (0..).zip(&code.symbols) {
        let (SymbolKind::Import { request, .. } | SymbolKind::Namespace { request }) = symbol.kind else { continue };
        let is_passed_on = symbol.flags.contains(SymbolFlags::UNREAD) && exported.contains(&id);
        if laziness == Laziness::Always {
            *only_reexported.entry(request).or_insert(true) &= is_passed_on;
        }
        match &symbol.kind {
            SymbolKind::Import { name, .. } if !is_passed_on => {
                out.follow.push((request, Demand::Export(name.clone())))
            }
            SymbolKind::Namespace { .. } if symbol.flags.contains(SymbolFlags::PINNED) => {
                out.follow.push((request, Demand::Everything))
            }
            _ => has_namespace |= !is_passed_on,
        }
    }
    if has_namespace {
        read_namespaces(code, out);
    }
    for (id, request) in (0..).zip(&code.requests) {
        if !(only_reexported.get(&id) == Some(&true) && paths::is_relative(&request.specifier)) {
            out.follow.extend(own_demands(request).map(|demand| (id, demand)));
        }
    }
}

fn own_demands(request: &Request) -> impl Iterator<Item = Demand> {
    let members = request.members.iter().flatten();
    let named = members.map(|member| {
        if member.is_called {
            Demand::Method(member.name.clone(), THE_TARGET)
        } else {
            Demand::Export(member.name.clone())
        }
    });
    let is_whole = request.kind != RequestKind::Import && request.members.is_none();
    // A promise looks for `then`, and `require()` for "module.exports".
    let implied = match request.kind {
        RequestKind::DynamicImport => Some(Demand::Method("then".into(), THE_TARGET)),
        RequestKind::Require => Some(Demand::Export("module.exports".into())),
        _ => None,
    };
    let first = match request.kind {
        RequestKind::Import if matches!(request.role, Role::Script | Role::Url) => Demand::Effects,
        _ if is_whole => Demand::Everything,
        _ => Demand::Run,
    };
    [first].into_iter().chain(named).chain(implied.filter(|_| !is_whole))
}

/// For each `import * as ns`: the members that are read, or everything if `ns` is used whole.
fn read_namespaces(code: &CompiledModule, out: &mut Consequences) {
    let mut seen = FxHashSet::default();
    for hole in &code.holes {
        let is_called = hole.flags.contains(crate::compile::HoleFlags::CALLEE);
        let root = code.root_of(hole.symbol);
        let SymbolKind::Namespace { request } = code.symbol(root).kind else { continue };
        if !seen.insert((hole.symbol, is_called)) {
            continue;
        }
        let mut first_member = hole.symbol;
        while let SymbolKind::Member { object } = code.symbol(first_member).kind
            && object != root
        {
            first_member = object;
        }
        let name = code.symbol(first_member).name.clone();
        out.follow.push((
            request,
            match first_member {
                _ if first_member == root => Demand::Everything,
                _ if first_member == hole.symbol && is_called => Demand::Method(name, THE_TARGET),
                _ => Demand::Export(name),
            },
        ));
    }
}
