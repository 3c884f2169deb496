//! Writes the files: copies the live parts of each module, fills their holes, and adds what holds them together.

#[macro_use]
mod code;

mod entry;
mod externals;
mod file;
mod fills;
mod finish;
mod names;
mod output;
mod references;
mod render;
mod runtime;
mod scope;
mod sheet;
mod styles;
mod wrapper;

use code::Style;
pub use output::{AssetContent, OutputAsset, OutputChunk, OutputFiles};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use crate::chunk::Layout;
use crate::compile::{CompileOptions, ModuleFlags, SymbolId};
use crate::diagnostic::Diagnostics;
use crate::graph::{Graph, Module, ModuleId};
use crate::link::Linked;
use crate::options::{Minimize, Options};
use crate::text::Name;

/// What a bundle knows of the files around it.
#[derive(Default)]
pub struct Surroundings {
    /// By the module that each starts from.
    pub worker_urls: FxHashMap<ModuleId, String>,
    pub file_urls: FxHashMap<String, FileUrl>,
    /// Put placeholders where hashes would be, since plugins have yet to change the code.
    pub defers_hashes: bool,
    pub first_placeholder: usize,
}

/// What a plugin has emitted.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum FileUrl {
    Name(String),
    Entry(usize),
}

/// What all of emitting reads.
struct Emitter<'a> {
    graph: &'a Graph,
    linked: &'a Linked<'a>,
    layout: &'a Layout,
    options: &'a Options,
    compile_options: &'a CompileOptions,
    surroundings: &'a Surroundings,
    style: Style,
    /// Whether each file goes through swc's minifier.
    compresses: bool,
    /// Variables that change, and of which an entry exports a copy.
    watched: FxHashSet<(ModuleId, SymbolId)>,
    first_locals: Vec<usize>,
    /// The globals that the values of externals mention.
    external_names: Vec<Name>,
}

/// Hands the files to `receive`, the entries first, before taking the time to free its plans.
pub fn emit(
    graph: &Graph,
    linked: &Linked,
    layout: &Layout,
    options: &Options,
    compile_options: &CompileOptions,
    surroundings: &Surroundings,
    receive: impl FnOnce(OutputFiles),
) -> Result<(), Diagnostics> {
    let style =
        Style { minify: options.optimization.minimize != Minimize::No, has_arrows: options.target.syntax.has_arrows() };
    // That minifier does not keep every name that `eval` and `keepNames` rely on.
    let needs_names =
        |module: &Module| module.code.flags.intersects(ModuleFlags::DYNAMIC_SCOPE | ModuleFlags::KEEPS_NAMES);
    let compresses = options.optimization.minimize == Minimize::Max
        && options.devtool.is_none_or(|devtool| !devtool.eval)
        && !graph.modules.iter().any(needs_names);
    let (watched, first_locals, external_names) = Default::default();
    let mut emitter = Emitter {
        graph,
        linked,
        layout,
        options,
        compile_options,
        surroundings,
        style,
        compresses,
        watched,
        first_locals,
        external_names,
    };
    (emitter.watched, emitter.first_locals, emitter.external_names) =
        (emitter.find_watched(), emitter.find_first_locals(), emitter.names_in_externals());
    let scopes = emitter.plan_scopes();
    emitter.write_files(&scopes).map(receive)
}
