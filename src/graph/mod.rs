//! Finds, reads and compiles every module that the entries need.

mod assemble;
mod demand;
mod file_sets;
mod loader;
mod locate;
mod source;
mod synthetic;

use std::sync::Arc;

pub use loader::load;

use crate::compile::{CompileOptions, CompiledModule, Request, RequestId};
use crate::diagnostic::{self, Diagnostics, Problem};
use crate::hooks::Hooks;
use crate::options::{External, Options};
use crate::resolve::{Resolver, read_file};
use crate::text::decode::decode;

/// Modules are numbered breadth first from the entries, so ids do not depend on timing.
pub type ModuleId = u32;

/// What every task of one build shares.
pub struct Context {
    pub options: Options,
    pub compile_options: CompileOptions,
    pub resolver: Resolver,
    pub hooks: Arc<Hooks>,
}

pub struct Graph {
    pub modules: Vec<Module>,
    /// For each entry, its modules.
    pub entries: Vec<Vec<ModuleId>>,
    /// With any, the graph is only good for finding more.
    pub errors: Diagnostics,
    pub warnings: Diagnostics,
}

#[derive(Default)]
pub struct Module {
    /// An absolute path with any query, or what a callback or the bundler made up.
    pub id: Arc<str>,
    /// The id without anything particular to this machine: `./src/a.js`.
    pub name: Arc<str>,
    /// How many bytes of `id` are the path of a file that was read from disk.
    pub path_length: usize,
    /// The text, when it cannot be read from disk again.
    pub source: Option<String>,
    pub size: usize,
    /// Empty for an external.
    pub code: CompiledModule,
    pub external: Option<Box<External>>,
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

    /// Whether its exports are known names rather than the properties of an object.
    pub fn is_es(&self) -> bool {
        self.code.commonjs.is_none() && self.external.is_none() && !self.has_failed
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
        self.source.clone().or_else(from_disk).unwrap_or_default()
    }

    pub fn locate(&self, problems: Vec<Problem>) -> Diagnostics {
        if problems.is_empty() { Vec::new() } else { diagnostic::locate(problems, &self.id, &self.text()) }
    }
}
