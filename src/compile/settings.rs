//! What goes into a compilation.

use oxc_resolver::CompilerOptions as TsOptions;
use rustc_hash::FxHashMap;

use super::define::Defines;
use crate::diagnostic::Diagnostics;
use crate::options::{Format, Jsx, Minimize, NodeGlobals, OnDemand, Options, Platform, Syntax};

/// The same for every module of a build.
pub struct CompileOptions {
    pub(super) defines: Defines,
    pub(super) platform: Platform,
    pub(super) format: Format,
    pub(super) syntax: Syntax,
    pub(super) jsx: Jsx,
    pub(super) import_on_demand: FxHashMap<String, OnDemand>,
    /// Whether module code may say `import.meta` in the output.
    pub(super) has_import_meta: bool,
    pub(super) amd: bool,
    pub(super) node_globals: NodeGlobals,
    pub(super) is_hot: bool,
    pub(super) refreshes_react: bool,
    pub(super) minify: bool,
    pub(super) keep_names: bool,
    pub(super) source_map: bool,
    /// Off for the runtime, whose `require` and `import()` are the host's own.
    pub(super) module_language: bool,
}

impl CompileOptions {
    pub fn new(options: &Options) -> Result<Self, Diagnostics> {
        let shared = Self::for_runtime(options, &[])?;
        Ok(Self {
            defines: Defines::parse(&options.define, &options.extras.provide)?.dropping(&options.extras.drop_calls),
            syntax: options.target.syntax.clone(),
            jsx: options.jsx.clone(),
            import_on_demand: options.import_on_demand.clone(),
            amd: options.amd,
            is_hot: options.is_hot(),
            refreshes_react: options.is_hot() && options.extras.refreshes_react,
            keep_names: options.optimization.keep_names,
            source_map: options.devtool.is_some_and(|devtool| devtool.map.is_some()),
            module_language: true,
            // A hot update is a script.
            has_import_meta: shared.has_import_meta && !options.is_hot(),
            ..shared
        })
    }

    /// The runtime is written in ES5, and learns about its build from `constants`.
    pub fn for_runtime(options: &Options, constants: &[(String, String)]) -> Result<Self, Diagnostics> {
        Ok(Self {
            defines: Defines::parse(constants, &[])?,
            platform: options.target.platform,
            format: options.output.format,
            syntax: options.target.syntax.clone(),
            jsx: Jsx::default(),
            import_on_demand: FxHashMap::default(),
            has_import_meta: options.output.format == Format::Esm
                && options.devtool.is_none_or(|devtool| !devtool.eval),
            amd: false,
            is_hot: false,
            refreshes_react: false,
            node_globals: options.node_globals,
            minify: options.optimization.minimize != Minimize::No,
            keep_names: false,
            source_map: false,
            module_language: false,
        })
    }

    /// All that `for_runtime` takes from the build's options, and that the runtime's text can depend on.
    pub fn identity_for_runtime(&self) -> String {
        let versions = self.syntax.engines.as_ref().map(|engines| engines.versions);
        format!(
            "{:?}",
            (self.platform as u8, self.format as u8, self.syntax.edition, versions, self.has_import_meta, self.minify)
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    JavaScript,
    Jsx,
    TypeScript,
    Tsx,
}

impl Language {
    pub fn of(extension: &str) -> Self {
        match extension {
            "jsx" => Self::Jsx,
            "ts" | "mts" | "cts" => Self::TypeScript,
            "tsx" => Self::Tsx,
            _ => Self::JavaScript,
        }
    }

    pub fn is_typescript(self) -> bool {
        matches!(self, Self::TypeScript | Self::Tsx)
    }
}

pub struct SourceFile<'a> {
    pub text: &'a str,
    pub language: Language,
    /// Node would run it as an ES module: `.mjs`, or under `"type": "module"`.
    pub is_node_module: bool,
    /// webpack's `noParse`: its requests are left to the host.
    pub is_opaque: bool,
    /// Its path from `context`, as `./src/a.js`.
    pub name: &'a str,
    /// Names its anonymous default export.
    pub stem: &'a str,
    pub tsconfig: Option<&'a TsOptions>,
    /// Offsets of bytes that could not be decoded.
    pub invalid: &'a [u32],
}

impl<'a> SourceFile<'a> {
    /// Code that the bundler wrote.
    pub fn generated(text: &'a str) -> Self {
        Self {
            text,
            language: Language::JavaScript,
            is_node_module: false,
            is_opaque: false,
            name: "",
            stem: "generated",
            tsconfig: None,
            invalid: &[],
        }
    }

    /// Whether it is the project's own, and could define React components or hooks.
    pub fn may_have_components(name: &str) -> bool {
        name.starts_with('.') && !name.contains("node_modules")
    }

    /// The config's settings, with tsconfig's where those are silent.
    pub(super) fn jsx(&self, own: &Jsx) -> Jsx {
        let ts = self.tsconfig;
        let setting = |own: &Option<String>, ts: Option<&Option<String>>| {
            own.clone().or_else(|| ts?.clone().filter(|text| !text.is_empty()))
        };
        let classic_by_tsconfig = ts.is_some_and(|ts| match ts.jsx.as_deref() {
            Some(mode @ ("react" | "react-jsx" | "react-jsxdev")) => mode == "react",
            _ => ts.jsx_factory.is_some(),
        });
        Jsx {
            is_classic: own.is_classic.or(Some(classic_by_tsconfig)),
            import_source: setting(&own.import_source, ts.map(|ts| &ts.jsx_import_source)),
            pragma: setting(&own.pragma, ts.map(|ts| &ts.jsx_factory)),
            pragma_frag: setting(&own.pragma_frag, ts.map(|ts| &ts.jsx_fragment_factory)),
        }
    }

    /// Whether imports that nothing reads are taken for types.
    pub(super) fn drops_unused_imports(&self) -> bool {
        let is_verbatim = |ts: &TsOptions| ts.verbatim_module_syntax.or(ts.preserve_value_imports) == Some(true);
        self.language.is_typescript() && !self.tsconfig.is_some_and(is_verbatim)
    }

    /// Whether class fields are defined, as the standard says, rather than assigned.
    pub(super) fn defines_class_fields(&self) -> bool {
        let Some(ts) = self.tsconfig.filter(|_| self.language.is_typescript()) else { return true };
        let edition = ts.target.as_ref().and_then(|target| target.get(2..)?.parse::<u32>().ok());
        ts.use_define_for_class_fields.unwrap_or(edition.is_none_or(|edition| edition >= 2022))
    }
}
