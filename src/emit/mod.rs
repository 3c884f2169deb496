//! Writes the files: copies the live parts of each module, fills their holes, and adds what holds them together.

#[macro_use]
mod code;

mod entry;
mod externals;
mod file;
mod fills;
mod finish;
mod memory;
mod names;
mod output;
mod references;
mod render;
mod runtime;
mod runtime_source;
mod scope;
mod sheet;
mod styles;
mod wrapper;

use code::Style;
pub use file::{News, Published};
pub use memory::Memory;
pub use output::{AssetContent, OutputAsset, OutputChunk, OutputFiles};
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scopes;
use serde::Deserialize;

use crate::chunk::Layout;
use crate::compile::{CompileOptions, ModuleFlags, SymbolId};
use crate::diagnostic::Diagnostics;
use crate::graph::{Graph, Module, ModuleId};
use crate::link::Linked;
use crate::options::{Minimize, Options};
use crate::text::Name;

/// What a bundle knows of the files around it.
#[derive(Clone, Default, PartialEq)]
pub struct Surroundings {
    /// By the module that each starts from.
    pub worker_urls: FxHashMap<ModuleId, String>,
    pub file_urls: FxHashMap<String, FileUrl>,
    /// Put placeholders where hashes would be, since plugins have yet to change the code.
    pub defers_hashes: bool,
    pub first_placeholder: usize,
}

/// A bundle, ready to be written.
pub struct Bundle<'b> {
    pub graph: &'b Graph,
    pub linked: &'b Linked<'b>,
    pub layout: &'b Layout,
    pub options: &'b Options,
    pub compile_options: &'b CompileOptions,
    pub surroundings: &'b Surroundings,
    pub memory: Option<&'b Memory>,
}

/// The pages that run the last build, and the way to tell them of this one.
pub struct Audience<'a> {
    pub published: &'a mut Published,
    pub tell: &'a (dyn Fn(News) + Sync),
}

/// What a plugin has emitted.
#[derive(Clone, PartialEq, Deserialize)]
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
    memory: Option<&'a Memory>,
    style: Style,
    /// Whether each file goes through swc's minifier.
    compresses: bool,
    /// Variables that change, and of which an entry exports a copy.
    watched: FxHashSet<(ModuleId, SymbolId)>,
    first_locals: Vec<usize>,
    /// The globals that the values of externals mention.
    external_names: Vec<Name>,
}

/// Also returns its plans, so that the caller can deliver the files before taking the time to free those.
pub fn emit<'b>(bundle: Bundle<'b>, audience: Option<Audience>) -> Result<(OutputFiles, Scopes<'b>), Diagnostics> {
    let Bundle { graph, linked, layout, options, compile_options, surroundings, memory } = bundle;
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
        memory,
        style,
        compresses,
        watched,
        first_locals,
        external_names,
    };
    (emitter.watched, emitter.first_locals, emitter.external_names) =
        (emitter.find_watched(), emitter.find_first_locals(), emitter.names_in_externals());
    let scopes = emitter.plan_scopes();
    Ok((emitter.write_files(&scopes, audience)?, scopes))
}
