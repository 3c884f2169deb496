//! Merges modules into groups that share a scope, and deals the groups out to files.

mod groups;
mod ids;
mod split;

pub use groups::{Group, GroupId, Step};
pub use ids::short_hash;
use rustc_hash::FxHashMap;

use crate::compile::Request;
use crate::graph::{Graph, ModuleId};
use crate::link::Linked;
use crate::options::{Format, Options, Platform};

pub type ChunkId = usize;

pub struct Layout {
    pub groups: Vec<Group>,
    /// By module. Externals and modules that the output does without have none.
    pub group_of: Vec<Option<GroupId>>,
    /// The first are those of the entries, in order.
    pub chunks: Vec<Chunk>,
    pub entries: Vec<EntryLayout>,
    /// What must be loaded before a module that is asked for on demand can run.
    pub lazy_chunks: FxHashMap<ModuleId, Vec<ChunkId>>,
    /// By module: the key of its factory. Only the roots of groups have one.
    pub keys: Vec<String>,
    pub loading: Loading,
    /// Whether entries that run side by side get the same instance of a module that both use.
    pub shares_between_entries: bool,
}

pub struct Chunk {
    pub id: String,
    pub name: Option<String>,
    pub groups: Vec<GroupId>,
    pub is_initial: bool,
}

pub struct EntryLayout {
    /// The group that runs at the top level of the file. The others are factories.
    pub in_place: Option<GroupId>,
    /// Other chunks that it needs before it can start.
    pub initial_chunks: Vec<ChunkId>,
    /// The modules that it may come to load on demand.
    pub lazy_modules: Vec<ModuleId>,
}

/// How one file gets hold of another.
#[derive(Clone, Copy, PartialEq)]
pub enum Loading {
    Import,
    Require,
    /// A script tag, or `importScripts`.
    Script,
    Amd,
    System,
}

impl Loading {
    fn of(options: &Options) -> Self {
        match options.output.format {
            Format::Esm => Self::Import,
            Format::Amd => Self::Amd,
            Format::System => Self::System,
            Format::Cjs => Self::Require,
            _ if options.target.platform == Platform::Node => Self::Require,
            _ => Self::Script,
        }
    }

    /// Whether a file can have another loaded before its own code starts.
    pub fn is_static(self) -> bool {
        matches!(self, Self::Import | Self::Require)
    }
}

pub fn lay_out(graph: &Graph, linked: &Linked, options: &Options) -> Layout {
    let loading = Loading::of(options);
    // A library must have its exports ready when its one file has run.
    let shares_between_entries =
        options.optimization.share_between_entries && (loading.is_static() || !options.output.exposes_exports());
    let cache_groups = split::cache_group_by_module(graph, linked, options);
    let (groups, group_of) = groups::form(graph, linked, options, &cache_groups);
    let keys = ids::module_keys(graph, &groups, options.optimization.named_ids);
    let mut layout = Layout {
        groups,
        group_of,
        chunks: Vec::new(),
        entries: Vec::new(),
        lazy_chunks: FxHashMap::default(),
        keys,
        loading,
        shares_between_entries,
    };
    split::split(&mut layout, graph, linked, options, &cache_groups);
    layout
}

/// The `require()`, `require.resolve()` and `import()` calls that are left in a module, with their targets.
pub fn live_requests<'g>(
    graph: &'g Graph,
    linked: &'g Linked,
    id: ModuleId,
) -> impl Iterator<Item = (&'g Request, ModuleId)> {
    let module = graph.module(id);
    linked.live[id as usize]
        .requests
        .iter()
        .filter_map(|&request| Some((&module.code.requests[request as usize], module.target(request)?)))
}
