//! `externals`: requests that the output leaves to its surroundings.

use serde_json::Value;

use super::field::{Field, Findings, Keys};
use super::output::{Format, LibraryKind, Output};
use super::pattern::Pattern;
use super::target::{Platform, Target};
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExternalKind {
    /// The name is an expression.
    Var,
    /// A property of this expression, or of `globalObject` for `None`.
    Property(Option<&'static str>),
    Require,
    /// `require()`, but `import()` stays as written, since the package may be an ES module.
    Node,
    /// An `import` statement.
    Module,
    /// A dependency of the UMD, AMD or SystemJS wrapper.
    Wrapper,
    /// `await import(name)`.
    Import,
    /// The same, for a request that is an `import()` itself.
    DynamicImport,
    /// The name is an expression that gives a promise.
    Promise,
    /// The name is `global@url`.
    Script,
}

impl ExternalKind {
    pub fn name(self) -> &'static str {
        let unlisted = if self == Self::Node { "node" } else { "dynamic-import" };
        TYPES.iter().find(|(_, kind)| *kind == self).map_or(unlisted, |(name, _)| name)
    }
}

#[derive(Clone)]
pub struct External {
    pub kind: ExternalKind,
    /// A name, then any properties to read from it. Never empty.
    pub path: Vec<String>,
    /// The path in a UMD bundle that finds no module system, and the name in one that finds AMD.
    pub root_path: Vec<String>,
    pub amd_name: String,
    /// The `with { … }` clause of the import, as source text.
    pub attributes: Option<String>,
}

impl External {
    /// What goes between the parentheses of an `import()` of it.
    pub fn import_arguments(&self) -> String {
        let options = self.attributes.as_ref().map(|with| format!(", {{ with: {with} }}"));
        crate::text::js::quote(&self.path[0]) + &options.unwrap_or_default()
    }
}

impl External {
    fn new(kind: ExternalKind, path: Vec<String>) -> Self {
        Self { kind, root_path: path.clone(), amd_name: path[0].clone(), path, attributes: None }
    }
}

#[derive(Clone)]
pub enum ExternalRule {
    /// Matching requests are external under their own name.
    Keep(Pattern),
    /// `None` bundles the request, whatever later rules say.
    Map(String, Option<External>),
    /// The index of a JavaScript function.
    Ask(usize),
}

#[derive(Clone)]
pub struct Externals {
    pub rules: Vec<ExternalRule>,
    pub all_packages: bool,
    format: Format,
    platform: Platform,
    /// From `externalsType` or the library's type.
    chosen_kind: Option<ExternalKind>,
}

const TYPES: [(&str, ExternalKind); 21] = [
    ("var", ExternalKind::Var),
    ("assign", ExternalKind::Var),
    ("this", ExternalKind::Property(None)),
    ("global", ExternalKind::Property(None)),
    ("window", ExternalKind::Property(Some("window"))),
    ("self", ExternalKind::Property(Some("self"))),
    ("commonjs", ExternalKind::Require),
    ("commonjs2", ExternalKind::Require),
    ("commonjs-module", ExternalKind::Require),
    ("commonjs-static", ExternalKind::Require),
    ("node-commonjs", ExternalKind::Require),
    ("module", ExternalKind::Module),
    ("module-import", ExternalKind::Module),
    ("amd", ExternalKind::Wrapper),
    ("amd-require", ExternalKind::Wrapper),
    ("umd", ExternalKind::Wrapper),
    ("umd2", ExternalKind::Wrapper),
    ("system", ExternalKind::Wrapper),
    ("import", ExternalKind::Import),
    ("promise", ExternalKind::Promise),
    ("script", ExternalKind::Script),
];

/// Whether Node's built-in modules are external, if `externalsPresets` says.
pub(super) fn read_presets(presets: Field) -> Option<bool> {
    let refused = "bun deno electron electronMain electronPreload electronRenderer nodeModules nwjs webAsync";
    presets.object(Keys { supported: "node", ignored: "web", refused }).get("node").boolean()
}

impl Externals {
    pub(super) fn read(config: &Field, output: &Output, target: &Target) -> Self {
        let by_library = match (output.format, output.library.kind) {
            (Format::Iife, LibraryKind::Property(Some("this"))) => Some(ExternalKind::Property(None)),
            (Format::Iife, LibraryKind::Property(object)) => Some(ExternalKind::Property(object)),
            _ => None,
        };
        let mut externals = Self {
            rules: Vec::new(),
            all_packages: config.get("externalPackages").boolean().unwrap_or(false),
            format: output.format,
            platform: target.platform,
            chosen_kind: config.get("externalsType").choice(&TYPES).or(by_library),
        };
        for rule in config.get("externals").one_or_many() {
            externals.read_rule(&rule);
        }
        if target.is_electron {
            externals.rules.push(ExternalRule::Map("electron".to_owned(), Some(externals.builtin("electron"))));
        }
        externals
    }

    fn read_rule(&mut self, rule: &Field) {
        if let Some(name) = rule.value.as_str() {
            self.rules.push(ExternalRule::Keep(Pattern::Exact(name.to_owned())));
        } else if let Some(index) = rule.as_function() {
            self.rules.push(ExternalRule::Ask(index));
        } else if rule.is_object() {
            for (request, value) in rule.entries() {
                self.rules.push(ExternalRule::Map(request.to_owned(), self.read_value(request, value)));
            }
        } else {
            let pattern = rule
                .as_regexp()
                .or_else(|| rule.reject("a string, a RegExp, an object, a function or an array of those"));
            self.rules.extend(pattern.map(ExternalRule::Keep));
        }
    }

    /// Reads what a function in `externals` gave for `request`.
    pub fn read_answer(&self, request: &str, value: &Value) -> Result<Option<External>, Diagnostic> {
        let findings = Findings::default();
        let wrapped = serde_json::json!({ "externals": { request: value } });
        let external = self.read_value(request, Field::root(&wrapped, &findings).get("externals").get(request));
        findings.errors.take().pop().map_or(Ok(external), Err)
    }

    fn read_value(&self, request: &str, value: Field) -> Option<External> {
        match value.value {
            Value::Bool(is_external) => is_external.then(|| self.under_own_name(request)),
            Value::String(_) | Value::Array(_) => self.read_path(&value),
            _ if value.is_object() => self.read_per_format(request, value),
            _ => value.reject("a string, an array of strings, a boolean, or an object of names by format"),
        }
    }

    /// `"jQuery"`, `"commonjs lodash"` or `["commonjs ./math", "subtract"]`.
    fn read_path(&self, value: &Field) -> Option<External> {
        let mut path = value.strings();
        let Some(name) = path.first_mut() else { return value.reject("a name") };
        let typed =
            name.split_once(' ').and_then(|(word, rest)| Some((TYPES.iter().find(|kind| kind.0 == word)?.1, rest)));
        let kind = typed.map(|(kind, _)| kind).or(self.chosen_kind).unwrap_or_else(|| self.kind_of_format());
        *name = typed.map_or(name.as_str(), |(_, rest)| rest).to_owned();
        if let (ExternalKind::Script, [url, global, ..]) = (kind, path.as_slice()) {
            let name = format!("{global}@{url}");
            path.splice(..2, [name]);
        }
        Some(External::new(self.fit_to_format(kind), path))
    }

    fn read_per_format(&self, request: &str, value: Field) -> Option<External> {
        let value = value
            .object(Keys::only("root amd commonjs commonjs2 module import system umd var window self global this"));
        let preferred = match self.format {
            Format::Iife => "var window self global this root",
            Format::Esm => "module import commonjs2 commonjs",
            Format::Cjs | Format::Umd => "commonjs2 commonjs umd",
            Format::Amd => "amd",
            Format::System => "system amd",
        };
        let name = preferred.split(' ').map(|key| value.get(key)).find(Field::is_present);
        let mut external = name.map_or_else(|| Some(self.under_own_name(request)), |name| self.read_path(&name))?;
        if let root_path @ [_, ..] = value.get("root").strings().as_slice() {
            external.root_path = root_path.to_vec();
        }
        external.amd_name = value.get("amd").strings().into_iter().next().unwrap_or(external.amd_name);
        Some(external)
    }

    pub fn under_own_name(&self, request: &str) -> External {
        let kind = match self.chosen_kind.unwrap_or_else(|| self.kind_of_format()) {
            // webpack would read a global variable, which on Node is never what was meant.
            ExternalKind::Var if self.platform == Platform::Node && self.chosen_kind.is_none() => ExternalKind::Node,
            // `react-dom` is no expression.
            ExternalKind::Var if !crate::text::js::is_identifier_name(request) => ExternalKind::Property(None),
            kind => kind,
        };
        External::new(self.fit_to_format(kind), vec![request.to_owned()])
    }

    pub fn builtin(&self, request: &str) -> External {
        let kind = if self.format == Format::Esm { ExternalKind::Module } else { ExternalKind::Node };
        External::new(kind, vec![request.to_owned()])
    }

    fn kind_of_format(&self) -> ExternalKind {
        match self.format {
            Format::Iife => ExternalKind::Var,
            Format::Esm => ExternalKind::Module,
            Format::Cjs if self.platform == Platform::Node => ExternalKind::Node,
            Format::Cjs => ExternalKind::Require,
            Format::Umd | Format::Amd | Format::System => ExternalKind::Wrapper,
        }
    }

    /// Swaps a kind that the output's format cannot express for the nearest that it can.
    fn fit_to_format(&self, kind: ExternalKind) -> ExternalKind {
        match kind {
            ExternalKind::Module if self.format != Format::Esm => ExternalKind::Import,
            ExternalKind::Wrapper => self.kind_of_format(),
            kind => kind,
        }
    }
}
