//! Finds, reads and compiles every module that the entries need.

mod assemble;
mod asset;
mod async_external;
mod cache;
mod content;
mod demand;
mod file_sets;
mod json;
mod kind;
mod loader;
mod locate;
mod outline;
mod patch;
mod source;
mod stylesheet;
mod treatment;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;

pub use cache::{Changes, Earlier, Slots, Watched};
pub use file_sets::PREFIX as FILE_SET_PREFIX;
pub use loader::load;
pub use locate::resolve_for_plugin;
pub use patch::patch;
pub use treatment::Planner;

use crate::compile::{CompileOptions, CompiledModule, Request, RequestId};
use crate::css::Stylesheet;
use crate::diagnostic::{self, Diagnostic, Diagnostics, Problem};
use crate::hooks::Hooks;
use crate::options::{External, Options};
use crate::resolve::{Origin, Resolver, read_file};
use crate::text::decode::decode;
use crate::text::paths;

/// Modules are numbered breadth first from the entries, so ids do not depend on timing.
pub type ModuleId = u32;

/// What every task of one build shares. Only the resolver is ever replaced for a later build.
#[derive(Clone)]
pub struct Context {
    pub options: Arc<Options>,
    pub compile_options: Arc<CompileOptions>,
    pub resolver: Arc<Resolver>,
    pub planner: Arc<Planner>,
    pub hooks: Arc<Hooks>,
    pub progress: Arc<Progress>,
}

/// Modules compiled, out of those that are known so far.
#[derive(Default)]
pub struct Progress {
    pub done: AtomicU32,
    pub total: AtomicU32,
}

impl Context {
    /// For an importer that is known only by its id. One that is no path stands in `context`.
    fn origin_of(&self, importer: Option<&str>) -> Result<Origin, Diagnostic> {
        let path = importer.map(|id| Path::new(paths::split_query(id.trim_start_matches('\0')).0));
        self.resolver.origin(path.filter(|path| path.is_absolute()).unwrap_or(&self.options.context.join("entry")))
    }
}

/// Paths inside an id, as in `\0virtual:/project/a.js`, become relative too.
fn portable_name(root: &Path, id: &str) -> String {
    if Path::new(id).is_absolute() {
        return paths::specifier(root, Path::new(id));
    }
    let id = paths::with_slashes(id.trim_start_matches('\0'));
    root.to_str()
        .filter(|root| root.len() > 1)
        .map_or_else(|| id.to_string(), |root| id.replace(&*paths::with_slashes(root), "."))
}

#[derive(Clone, Default)]
pub struct Graph {
    /// Each worker is linked from the same modules, with entries of its own.
    pub modules: Arc<Vec<Module>>,
    /// For each entry, its modules.
    pub entries: Vec<Vec<ModuleId>>,
    /// With any, the graph is only good for finding more.
    pub errors: Diagnostics,
    pub warnings: Diagnostics,
}

#[derive(Clone, Default)]
pub struct Module {
    /// An absolute path with any query, or what a callback or the bundler made up.
    pub id: Arc<str>,
    /// The id without anything particular to this machine: `./src/a.js`.
    pub name: Arc<str>,
    /// Tells apart the modules that rules or loaders make of one file.
    pub variant: u32,
    /// How many bytes of `id` are the path of a file that was read from disk.
    pub path_length: usize,
    /// The text, when it cannot be read from disk again.
    pub source: Option<Arc<str>>,
    pub size: usize,
    /// Empty for an external.
    pub code: Arc<CompiledModule>,
    pub external: Option<Arc<External>>,
    pub notes: Option<Arc<Notes>>,
    /// Where each of `code.requests` leads. `None` if nothing needs it, or if it is optional and missing.
    pub targets: Vec<Option<ModuleId>>,
    /// The targets of its import statements, in order.
    pub imports: Vec<ModuleId>,
    /// The targets of its `require` calls, but for those in a block that is loaded on demand.
    pub requires: Vec<ModuleId>,
    /// False if its package says that it can be left out when nothing uses its exports.
    pub has_side_effects: bool,
    /// It could not be found or compiled, so it may export anything.
    pub has_failed: bool,
}

/// What only stylesheets, assets and modules that went through JavaScript have.
#[derive(Default)]
pub struct Notes {
    pub is_stylesheet: bool,
    pub is_asset: bool,
    /// The CSS that goes into a file, and what its URLs start with if not `output.publicPath`.
    pub extracted: Option<Stylesheet>,
    pub public_path: Option<String>,
    pub url: Option<AssetUrl>,
    pub files: Vec<EmittedFile>,
    pub warnings: Diagnostics,
    /// A change to any of these makes the module stale.
    pub watch_files: Vec<String>,
    pub watch_folders: Vec<String>,
    pub watch_missing: Vec<String>,
    pub is_volatile: bool,
}

pub enum AssetUrl {
    Complete(String),
    /// To be put after the public path.
    FromRoot(String),
}

pub struct EmittedFile {
    pub file_name: String,
    pub bytes: Arc<[u8]>,
}

impl Notes {
    fn watched(&self) -> [&[String]; 3] {
        [&self.watch_files, &self.watch_folders, &self.watch_missing]
    }

    fn is_empty(&self) -> bool {
        self.watched().iter().all(|paths| paths.is_empty())
            && !self.is_volatile
            && !self.is_stylesheet
            && !self.is_asset
            && self.files.is_empty()
            && self.warnings.is_empty()
    }
}

/// A module with an export of this name is one of the bundler's own, and stands for that value:
/// its other exports are the value's properties.
pub const VALUE_EXPORT: &str = "\0value";

impl Graph {
    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id as usize]
    }

    /// The CommonJS module whose exports object `id` hands out: its own, or after `module.exports = require(…)`, another's.
    pub fn owner_of_exports(&self, id: ModuleId) -> ModuleId {
        // The limit ends a loop of such modules.
        let chain = std::iter::successors(Some(id), |&id| self.forwarded_by(id)).take(16);
        chain.last().unwrap_or(id)
    }

    pub fn forwarded_by(&self, id: ModuleId) -> Option<ModuleId> {
        let module = self.module(id);
        module
            .target(module.code.commonjs.as_ref()?.forwards?)
            .filter(|&target| self.module(target).code.commonjs.is_some())
    }

    pub fn ids(&self) -> std::ops::Range<ModuleId> {
        0..self.modules.len() as ModuleId
    }
}

impl Module {
    pub fn path(&self) -> Option<&str> {
        (self.path_length > 0).then(|| &self.id[..self.path_length])
    }

    /// The files that it was made from.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        self.path().into_iter().chain(self.notes.iter().flat_map(|notes| &notes.watch_files).map(String::as_str))
    }

    /// Whether its exports are known names rather than the properties of an object.
    pub fn is_es(&self) -> bool {
        self.code.commonjs.is_none() && self.external.is_none() && !self.has_failed
    }

    pub fn is_stylesheet(&self) -> bool {
        self.notes.as_ref().is_some_and(|notes| notes.is_stylesheet)
    }

    pub fn extracted_css(&self) -> Option<&Stylesheet> {
        self.notes.as_ref()?.extracted.as_ref()
    }

    pub fn target(&self, request: RequestId) -> Option<ModuleId> {
        self.targets[request as usize]
    }

    /// Each request that leads somewhere, with its target.
    pub fn edges(&self) -> impl Iterator<Item = (&Request, ModuleId)> {
        self.code.requests.iter().zip(&self.targets).filter_map(|(request, target)| Some((request, (*target)?)))
    }

    pub fn imported(&self) -> impl Iterator<Item = ModuleId> {
        self.imports.iter().copied()
    }

    /// Sources are not kept, since few builds have anything to report. This reads one again.
    pub fn text(&self) -> String {
        let from_disk = || Some(decode(read_file(self.path()?.as_ref()).ok()?).text);
        self.source.as_deref().map(str::to_owned).or_else(from_disk).unwrap_or_default()
    }

    pub fn locate(&self, problems: Vec<Problem>) -> Diagnostics {
        if problems.is_empty() { Vec::new() } else { diagnostic::locate(problems, &self.id, &self.text()) }
    }
}
