//! Merges modules into groups that share a scope, and deals the groups out to files.

mod cache_groups;
mod file_names;
mod groups;
mod ids;
mod split;
mod styles;

pub use cache_groups::depends_on_size;
pub use file_names::FileName;
pub use groups::{Group, GroupId, Step};
pub use ids::{safe_name, short_hash, worker_name};
use rustc_hash::FxHashMap;
pub use styles::StyleFile;

use crate::compile::Request;
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, ModuleId};
use crate::hooks::Hooks;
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
    pub styles: Vec<StyleFile>,
    pub lazy_styles: FxHashMap<ModuleId, Vec<usize>>,
    /// The files that the runtime goes in, if it has its own: one, or one for each entry.
    pub runtimes: Vec<FileName>,
    /// By module: the key of its factory. Only the roots of groups have one.
    pub keys: Vec<String>,
    pub loading: Loading,
    /// Whether entries that run side by side get the same instance of a module that both use.
    pub shares_between_entries: bool,
}

pub struct Chunk {
    pub file: FileName,
    pub groups: Vec<GroupId>,
    pub is_initial: bool,
    /// The cache group that it is made for.
    cache_group: Option<usize>,
}

pub struct EntryLayout {
    /// The group that runs at the top level of the file. The others are factories.
    pub in_place: Option<GroupId>,
    /// Other chunks that it needs before it can start.
    pub initial_chunks: Vec<ChunkId>,
    /// Indices of `Layout::styles`.
    pub styles: Vec<usize>,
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

impl Layout {
    /// The other entries whose files an entry counts on. Where files can load each other, none does.
    pub fn loaded_before(&self, entry: usize, options: &Options) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let applies = self.loading == Loading::Script && self.shares_between_entries;
        crate::options::dependencies_of(&options.entries, entry).into_iter().skip(1).filter(move |_| applies)
    }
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

pub async fn lay_out(
    graph: &Graph,
    linked: &Linked<'_>,
    options: &Options,
    hooks: &Hooks,
) -> Result<Layout, Diagnostic> {
    let loading = Loading::of(options);
    // A library must have its exports ready when its one file has run.
    let shares_between_entries =
        options.optimization.share_between_entries && (loading.is_static() || !options.output.exposes_exports());
    let buckets = cache_groups::assign(graph, linked, options, hooks).await?;
    let (groups, group_of) = groups::form(graph, linked, options, &buckets.by_module);
    let keys = ids::module_keys(graph, &groups, options.optimization.named_ids);
    let mut layout = Layout {
        groups,
        group_of,
        chunks: Vec::new(),
        entries: Vec::new(),
        lazy_chunks: FxHashMap::default(),
        styles: Vec::new(),
        lazy_styles: FxHashMap::default(),
        runtimes: Vec::new(),
        keys,
        loading,
        shares_between_entries,
    };
    let mut starts = split::split(&mut layout, graph, linked, options, &buckets);
    if linked.has_stylesheets() {
        styles::lay_out(&mut layout, graph, linked, options, &mut starts, &buckets);
    }
    file_names::choose(&mut layout, options, hooks).await?;
    Ok(layout)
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
