//! The config, checked and with its defaults filled in.

mod externals;
mod field;
mod optimization;
mod output;
mod pattern;
mod resolve;
mod sources;
mod target;

use std::path::{Path, PathBuf};

pub use externals::{External, ExternalKind, ExternalRule, Externals};
use field::{Field, Findings, Keys};
pub use optimization::{Minimize, Optimization, RuntimeChunk};
pub use output::{Devtool, Format, Library, LibraryKind, MapPlacement, Output};
pub use pattern::{Filter, Pattern};
use rustc_hash::FxHashMap;
use serde_json::Value;
pub use sources::{Jsx, OnDemand};
pub use target::{Platform, Syntax, Target};

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::text::paths;

pub struct Options {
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
    pub resolve_id: Option<Filter>,
    pub load: Option<Filter>,
}

pub struct Entry {
    pub name: String,
    /// Run in order; the last gives the exports.
    pub specifiers: Vec<String>,
    pub filename: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    None,
    Development,
    Production,
}

const KEYS: Keys = Keys {
    supported: "context entry mode target devtool output resolve externals externalsType externalPackages optimization \
        define virtual jsx importOnDemand amd resolveId load signal write name experiments",
    ignored: "bail cache dependencies devServer ignoreWarnings infrastructureLogging onProgress parallelism performance \
        profile recordsInputPath recordsOutputPath recordsPath resolveLoader snapshot stats watch watchOptions",
    refused: "dotenv extends externalsPresets loader module node plugins",
};

/// Features that webpack keeps behind a flag are always on here.
const EXPERIMENTS: Keys = Keys {
    supported: "outputModule topLevelAwait",
    ignored: "backCompat cacheUnaffected futureDefaults layers lazyCompilation",
    refused: "asyncWebAssembly buildHttp css deferImport syncWebAssembly",
};

impl Options {
    /// Returns the options with any warnings, or every error.
    pub fn read(config: &Value, cwd: &Path) -> Result<(Self, Diagnostics), Diagnostics> {
        let findings = Findings::default();
        let options = Self::from_field(&Field::root(config, &findings).object(KEYS), cwd);
        let errors = findings.errors.take();
        if errors.is_empty() { Ok((options, findings.warnings.take())) } else { Err(errors) }
    }

    fn from_field(config: &Field, cwd: &Path) -> Self {
        config.get("experiments").object(EXPERIMENTS);
        let given_context = paths::join(cwd, config.get("context").string().unwrap_or("."));
        let modes = [("production", Mode::Production), ("development", Mode::Development), ("none", Mode::None)];
        let mode = config.get("mode").choice(&modes).unwrap_or(Mode::Production);
        let target = Target::read(&config.get("target"), &given_context);
        let resolve = resolve::read(config.get("resolve"), &given_context, mode, target.platform);
        let real_context = oxc_resolver::FileSystemOs::canonicalize(&given_context).ok().filter(|_| resolve.symlinks);
        let context = real_context.unwrap_or_else(|| given_context.clone());
        let output = Output::read(config, &given_context, &context);
        let devtool = Devtool::read(&config.get("devtool"));
        let mut optimization = Optimization::read(config.get("optimization"), mode);
        // `eval` wraps one module at a time.
        optimization.concatenate &= devtool.is_none_or(|devtool| !devtool.eval);
        let amd = config.get("amd");
        config.get("name").string();
        let entries = read_entries(&config.get("entry"));
        entries.iter().for_each(|entry| output.check_library_name(config, &entry.name));
        Self {
            entries,
            externals: Externals::read(config, &output, target.platform),
            define: sources::read_define(config, mode),
            virtual_files: sources::read_virtual(&config.get("virtual"), &context),
            jsx: Jsx::read(config.get("jsx")),
            import_on_demand: OnDemand::read_all(&config.get("importOnDemand")),
            amd: amd.is_object() || amd.boolean().unwrap_or(true),
            resolve_id: Filter::read_hook(config.get("resolveId"), None),
            load: Filter::read_hook(config.get("load"), Some(&context)),
            context,
            target,
            devtool,
            output,
            resolve,
            optimization,
        }
    }
}

fn read_entries(entry: &Field) -> Vec<Entry> {
    if !entry.is_present() {
        return vec![Entry { name: "main".to_owned(), specifiers: vec!["./src/index".to_owned()], filename: None }];
    }
    if !entry.is_object() {
        return vec![read_entry("main", entry.clone())];
    }
    let entries: Vec<_> = entry.entries().into_iter().map(|(name, entry)| read_entry(name, entry)).collect();
    if entries.is_empty() {
        entry.reject::<()>("an object with at least one entry");
    }
    entries
}

fn read_entry(name: &str, mut entry: Field) -> Entry {
    let mut filename = None;
    if entry.is_object() {
        let refused = "asyncChunks baseUri chunkLoading dependOn layer library publicPath runtime wasmLoading";
        entry = entry.object(Keys { supported: "import filename", refused, ..Keys::default() });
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
    Entry { name: name.to_owned(), specifiers: specifiers.collect(), filename }
}
