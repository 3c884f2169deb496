//! The config, checked and with its defaults filled in.

mod externals;
mod extras;
mod field;
mod filter;
mod optimization;
mod output;
mod pattern;
mod plan;
mod resolve;
mod rules;
mod sources;
mod target;

use std::path::{Path, PathBuf};

pub use externals::{External, ExternalKind, ExternalRule, Externals};
pub use extras::{Extras, Ignore};
use field::{Field, Findings, Keys};
pub use filter::{Filter, HookFilters};
pub use optimization::{CacheGroup, Chunks, Minimize, Optimization, RuntimeChunk};
pub use output::{Devtool, Format, Library, LibraryKind, MapPlacement, Output, Template};
pub use pattern::Pattern;
pub use plan::*;
pub use rules::{Condition, Rule, Subject};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};
pub use sources::{FileGlobal, Jsx, NodeGlobals, OnDemand};
pub use target::{Platform, Syntax, Target};

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::text::{FxIndexSet, paths};

#[derive(Clone)]
pub struct Options {
    pub mode: Mode,
    /// Absolute, with symbolic links resolved as they are in module paths.
    pub context: PathBuf,
    pub entries: Vec<Entry>,
    pub target: Target,
    pub devtool: Option<Devtool>,
    pub output: Output,
    pub resolve: oxc_resolver::ResolveOptions,
    pub externals: Externals,
    pub optimization: Optimization,
    /// Pairs of an expression and the source text that replaces it.
    pub define: Vec<(String, String)>,
    pub virtual_files: FxHashMap<PathBuf, String>,
    pub jsx: Jsx,
    pub import_on_demand: FxHashMap<String, OnDemand>,
    pub amd: bool,
    pub node_globals: NodeGlobals,
    pub resolve_id: Option<Filter>,
    pub load: Option<Filter>,
    pub extras: Extras,
    /// Whether to work out why each module is in the bundle.
    pub explains: bool,
    /// This is the bundle of a worker, which is its one entry.
    pub is_worker: bool,
}

#[derive(Clone, Default, Serialize)]
pub struct Entry {
    pub name: String,
    /// Run in order; the last gives the exports.
    pub specifiers: Vec<String>,
    #[serde(skip)]
    pub filename: Option<Template>,
    /// The entries, by index, that a page loads before this one.
    #[serde(skip)]
    pub depend_on: Vec<usize>,
    /// Where the specifiers are resolved from, if not `context`.
    #[serde(skip)]
    pub importer: Option<String>,
}

impl Entry {
    /// Equal for entries that make the same file.
    pub fn identity(&self) -> impl PartialEq {
        (&self.name, &self.specifiers, &self.importer, self.filename.as_ref().and_then(Template::value))
    }
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    None,
    Development,
    Production,
}

/// Those that JavaScript takes out first are listed too, for the sake of misspellings.
const KEYS: Keys = Keys {
    supported: "context entry mode target devtool output resolve externals externalsType externalPackages optimization \
        define virtual jsx importOnDemand amd resolveId load signal write name experiments module plugins \
        loader resolveLoader onProgress ignoreWarnings dependencies devServer watch watchOptions stats node externalsPresets",
    ignored: "bail cache infrastructureLogging parallelism performance profile recordsInputPath recordsOutputPath \
        recordsPath snapshot validate",
    refused: "dotenv extends",
};

/// Features that webpack keeps behind a flag are always on here.
const EXPERIMENTS: Keys = Keys {
    supported: "css html outputModule topLevelAwait typescript",
    // A `.wasm` file is an error where it is imported.
    ignored: "asyncWebAssembly backCompat cacheUnaffected futureDefaults layers lazyCompilation syncWebAssembly",
    refused: "buildHttp deferImport sourceImport",
};

impl Options {
    /// Returns the options with any warnings, or every error.
    pub fn read(config: &Value, extras: &Value, cwd: &Path) -> Result<(Self, Diagnostics), Diagnostics> {
        let findings = Findings::default();
        let extras = Extras::read(&Field::root(extras, &findings), cwd);
        let options = Self::from_field(&Field::root(config, &findings).object(KEYS), extras, cwd);
        let errors = findings.errors.take();
        if errors.is_empty() { Ok((options, findings.warnings.take())) } else { Err(errors) }
    }

    fn from_field(config: &Field, extras: Extras, cwd: &Path) -> Self {
        config.get("experiments").object(EXPERIMENTS);
        let given_context = paths::join(cwd, dunce::simplified(config.get("context").string().unwrap_or(".").as_ref()));
        let modes = [("production", Mode::Production), ("development", Mode::Development), ("none", Mode::None)];
        let mode = config.get("mode").choice(&modes).unwrap_or(Mode::Production);
        let target = Target::read(config, &given_context);
        let mut resolve = resolve::read(config.get("resolve"), &given_context, mode, target.platform);
        resolve.builtin_modules = externals::read_presets(config.get("externalsPresets"))
            .unwrap_or(resolve.builtin_modules || target.is_electron);
        let real_context = paths::real(&given_context).ok().filter(|_| resolve.symlinks);
        let context = real_context.unwrap_or_else(|| given_context.clone());
        let entries = read_entries(&config.get("entry"));
        let mut output = Output::read(config, &given_context, &context, target.platform);
        let devtool = Devtool::read(&config.get("devtool"));
        let mut optimization = Optimization::read(config.get("optimization"), mode);
        // `eval` wraps one module at a time.
        optimization.concatenate &= devtool.is_none_or(|devtool| !devtool.eval);
        optimization.share_between_entries |= entries.iter().any(|entry| !entry.depend_on.is_empty());
        // With no room for any other chunk, each entry holds all that it needs.
        if extras.max_chunks.is_some_and(|limit| limit <= entries.len()) {
            (output.async_chunks, optimization.share_between_entries) = (false, false);
            (optimization.cache_groups, optimization.runtime_chunk) = Default::default();
        }
        let amd = config.get("amd");
        config.get("name").string();
        entries.iter().for_each(|entry| output.check_library_name(config, &entry.name));
        Self {
            entries,
            externals: Externals::read(config, &output, &target),
            define: sources::read_define(config, mode),
            virtual_files: sources::read_virtual(&config.get("virtual"), &context),
            jsx: Jsx::read(config.get("jsx")),
            import_on_demand: OnDemand::read_all(&config.get("importOnDemand")),
            amd: amd.is_object() || amd.boolean().unwrap_or(true),
            resolve_id: Filter::read_callback(config.get("resolveId"), None),
            load: Filter::read_callback(config.get("load"), Some(&context)),
            explains: config.value["stats"]["reasons"] == true,
            is_worker: false,
            node_globals: NodeGlobals::read(config.get("node"), target.platform),
            extras,
            mode,
            context,
            target,
            devtool,
            output,
            resolve,
            optimization,
        }
    }

    /// Whether each module's code goes into the output whole and alone, so that an edit can be dealt with where it is.
    pub fn is_incremental(&self) -> bool {
        let Optimization { concatenate, tree_shaking, minimize, .. } = self.optimization;
        self.extras.is_watching && !concatenate && !tree_shaking && minimize == Minimize::No && !self.is_worker
    }

    pub fn is_hot(&self) -> bool {
        self.extras.is_hot && self.is_incremental() && self.target.platform == Platform::Web
    }

    /// `Settings` in `lib/protocol.d.ts`.
    pub fn settings(&self) -> Value {
        let (output, maps) = (&self.output, self.devtool.and_then(|devtool| devtool.map));
        json!({
            "context": self.context,
            "mode": self.mode,
            "platform": self.target.platform,
            "entries": self.entries,
            "format": output.format,
            "outputPath": output.folder,
            "write": output.write,
            "filename": output.filename.value().map_or("[name].js", String::as_str),
            "chunkFilename": output.chunk_filename.value().map_or("[id].js", String::as_str),
            "publicPath": output.public_path,
            "minimize": self.optimization.minimize != Minimize::No,
            "maps": if self.devtool.is_some_and(|devtool| devtool.eval) { json!("eval") } else { json!(maps) },
            "sourcesContent": self.devtool.is_some_and(|devtool| devtool.sources_content),
        })
    }

    /// A worker runs alone: it exposes nothing, and shares no chunk with the bundle that starts it.
    pub fn for_worker(&self, name: String) -> Self {
        let filename = Some(self.output.chunk_filename.clone());
        let mut options =
            Self { entries: vec![Entry { name, filename, ..Entry::default() }], is_worker: true, ..self.clone() };
        options.output.library = Library::default();
        // A worker has no module loader, and UMD's wrapper then finds the externals among the globals.
        if matches!(self.output.format, Format::Amd | Format::System) {
            options.output.format = Format::Umd;
        }
        (options.optimization.runtime_chunk, options.optimization.cache_groups) = Default::default();
        options
    }
}

/// An entry itself, and then all that it depends on, however indirectly.
pub fn dependencies_of(entries: &[Entry], entry: usize) -> FxIndexSet<usize> {
    let (mut found, mut next) = (FxIndexSet::from_iter([entry]), 0);
    while let Some(&entry) = found.get_index(next) {
        found.extend(&entries[entry].depend_on);
        next += 1;
    }
    found
}

fn read_entries(entry: &Field) -> Vec<Entry> {
    if !entry.is_present() {
        return vec![Entry { name: "main".to_owned(), specifiers: vec!["./src/index".to_owned()], ..Entry::default() }];
    }
    if !entry.is_object() {
        return vec![read_entry("main", entry.clone())];
    }
    let fields = entry.entries();
    let mut entries: Vec<_> = fields.iter().map(|(name, entry)| read_entry(name, entry.clone())).collect();
    for (index, (_, field)) in fields.iter().enumerate() {
        for name in field.get("dependOn").one_or_many() {
            let other = fields.iter().position(|(other, _)| name.value == other);
            let other = other.filter(|&other| !dependencies_of(&entries, other).contains(&index));
            entries[index]
                .depend_on
                .extend(other.or_else(|| name.reject("the name of an entry that does not depend on this one")));
        }
    }
    if entries.is_empty() {
        entry.reject::<()>("an object with at least one entry");
    }
    entries
}

fn read_entry(name: &str, mut entry: Field) -> Entry {
    let mut filename = None;
    if entry.is_object() {
        let refused = "asyncChunks baseUri chunkLoading html worker layer library publicPath wasmLoading";
        entry = entry.object(Keys { supported: "dependOn import filename", ignored: "runtime", refused });
        filename = output::read_template(&entry.get("filename"));
        entry = entry.get("import");
    }
    let items = entry.one_or_many();
    if items.is_empty() {
        let message = format!("config.entry must name at least one file for \"{name}\", but names none");
        entry.report(Diagnostic::new(Code::InvalidConfig, message));
    }
    let specifiers = items.iter().filter_map(|item| {
        let path = item.value.as_str().filter(|path| !path.is_empty());
        path.or_else(|| item.reject("a non-empty string, an array of them, or an object of those")).map(str::to_owned)
    });
    Entry { name: name.to_owned(), specifiers: specifiers.collect(), filename, ..Entry::default() }
}
