//! What each format puts around the code of a file.

use super::Emitter;
use super::code::{Code, Slot, helper};
use super::entry::SYSTEM_EXPORT;
use crate::chunk::Loading;
use crate::graph::ModuleId;
use crate::options::{External, Format, Library, LibraryKind};
use crate::text::js;

/// For the top level of a script, where `this` is the global object.
pub const GLOBAL: &str = "(typeof globalThis === \"object\" ? globalThis : this)";
pub const SYSTEM_CONTEXT: Slot = Slot::Wrapper("__systemContext", 0);
pub const AMD_REQUIRE: Slot = Slot::Wrapper("__amdRequire", 0);

pub struct Wrapper {
    pub open: Code,
    pub close: Code,
}

impl Emitter<'_> {
    /// `(object.a = object.a || {}).b = `
    pub(super) fn assign_to(&self, object: String, path: &[String]) -> Code {
        let (mut target, mut plain) = (code!(self.style, object.clone()), object);
        for (index, name) in path.iter().enumerate() {
            plain += &js::member(name);
            target = match index + 1 < path.len() {
                true => code!(self.style, "(", target, js::member(name), " = ", plain.clone(), " || {})"),
                false => code!(self.style, target, js::member(name)),
            };
        }
        code!(self.style, target, " = ")
    }

    /// What goes before and after a value to store it at `path` of `object`, or without a path, to copy its properties there.
    pub(super) fn publish(&self, object: String, path: &[String]) -> (Code, &'static str) {
        if !path.is_empty() {
            return (self.assign_to(object, path), "");
        }
        (
            code!(
                self.style,
                "(function (to, from) { for (var key in from) to[key] = from[key]; ",
                "if (from && from.__esModule) Object.defineProperty(to, \"__esModule\", { value: true }); })(",
                object,
                ", "
            ),
            ")",
        )
    }

    pub(super) fn library(&self, entry: usize) -> Library {
        self.options.output.library.for_entry(&self.options.entries[entry].name)
    }

    fn global_object(&self) -> String {
        self.options
            .output
            .global_object
            .as_ref()
            .map_or_else(|| code!(self.style, GLOBAL).text, |object| format!("({object})"))
    }

    /// `dependencies` are the externals that the wrapper has to ask for.
    pub(super) fn entry_wrapper(
        &self,
        entry: usize,
        dependencies: &[(ModuleId, &External)],
        has_chunks: bool,
    ) -> Wrapper {
        let (style, library) = (self.style, self.library(entry));
        let list = |item: &dyn Fn(ModuleId, &External) -> Code| {
            Code::joined(style, ", ", dependencies.iter().map(|&(module, external)| item(module, external)))
        };
        let parameters = list(&|module, _| code!(style, Slot::External(module, None)));
        let amd_names = list(&|_, external| code!(style, js::quote(&external.amd_name)));
        let own_name = library.amd_name.as_ref().map(|name| code!(style, js::quote(name), ", "));
        let (open, close) = match self.options.output.format {
            Format::Esm | Format::Cjs => Default::default(),
            Format::Iife => {
                let (before, after) = match (library.kind, library.name.split_first()) {
                    (LibraryKind::Var | LibraryKind::Assign, Some((first, rest))) => {
                        let declaration =
                            (library.kind == LibraryKind::Var).then(|| code!(style, "var ", first.clone(), ";\n"));
                        let holder = (!rest.is_empty()).then(|| {
                            code!(
                                style,
                                "if (typeof ",
                                first.clone(),
                                " === \"undefined\") ",
                                first.clone(),
                                " = {};\n"
                            )
                        });
                        (code!(style, declaration, holder, self.assign_to(first.clone(), rest)), "")
                    }
                    (LibraryKind::Property(object), _) => {
                        self.publish(object.map_or_else(|| self.global_object(), str::to_owned), &library.name)
                    }
                    _ => Default::default(),
                };
                (code!(style, before, "(function () {\n"), code!(style, "})()", after, ";\n"))
            }
            Format::Amd => {
                let first =
                    |item: Code| has_chunks.then(|| code!(style, item, (!dependencies.is_empty()).then_some(", ")));
                let (name, parameter) = (first(code!(style, "\"require\"")), first(code!(style, AMD_REQUIRE)));
                (
                    code!(
                        style,
                        "define(",
                        own_name,
                        "[",
                        name,
                        amd_names,
                        "], function (",
                        parameter,
                        parameters,
                        ") {\n"
                    ),
                    code!(style, "});\n"),
                )
            }
            Format::System => {
                let names = list(&|_, external| code!(style, js::quote(&external.path[0])));
                let setters = list(&|module, _| {
                    code!(style, "function () { ", Slot::External(module, None), " = arguments[0]; }")
                });
                let variables = (!dependencies.is_empty()).then(|| code!(style, "var ", parameters, ";\n"));
                let head = code!(
                    style,
                    "System.register(",
                    own_name,
                    "[",
                    names,
                    "], function (",
                    SYSTEM_EXPORT,
                    ", ",
                    SYSTEM_CONTEXT,
                    ") {\n"
                );
                (
                    code!(style, head, variables, "return { setters: [", setters, "], execute: function () {\n"),
                    code!(style, "} };\n});\n"),
                )
            }
            Format::Umd => {
                let required = code!(
                    style,
                    "factory(",
                    list(&|_, external| code!(style, "require(", js::quote(&external.path[0]), ")")),
                    ")"
                );
                let from_root = list(&|_, external| {
                    // Properties that every system reads are read inside.
                    let shared_tail =
                        external.path[1..].len() * usize::from(external.root_path.ends_with(&external.path[1..]));
                    code!(style, "root", js::members(&external.root_path[..external.root_path.len() - shared_tail]))
                });
                let (to_exports, after_exports) = self.publish("exports".to_owned(), library.commonjs_name.as_slice());
                let (to_root, after_root) = self.publish("root".to_owned(), &library.name);
                let open = code!(
                    style,
                    "(function (root, factory) {\n",
                    code!(
                        style,
                        "  if (typeof exports === \"object\" && typeof module === \"object\") module.exports = ",
                        required.clone(),
                        ";\n"
                    ),
                    code!(
                        style,
                        "  else if (typeof define === \"function\" && define.amd) define(",
                        own_name,
                        "[",
                        amd_names,
                        "], factory);\n"
                    ),
                    code!(
                        style,
                        "  else if (typeof exports === \"object\") ",
                        to_exports,
                        required,
                        after_exports,
                        ";\n"
                    ),
                    code!(style, "  else ", to_root, "factory(", from_root, ")", after_root, ";\n"),
                    code!(style, "})(", self.global_object(), ", function (", parameters, ") {\n"),
                );
                (open, code!(style, "});\n"))
            }
        };
        Wrapper { open, close }
    }

    /// Passes the wrapper's dependencies on to chunks that lie outside it.
    pub(super) fn share_dependencies(&self, dependencies: &[(ModuleId, &External)]) -> Code {
        let shared = dependencies.iter().filter(|_| self.layout.chunks.len() > self.layout.entries.len());
        let assign = |&(module, external): &(ModuleId, &External)| {
            code!(
                self.style,
                helper("__externals"),
                js::member(&external.path[0]),
                " = ",
                Slot::External(module, None),
                ";\n"
            )
        };
        Code::joined(self.style, "", shared.map(assign))
    }

    /// Makes a file export the one expression between `open` and `close`. A script stores it in the global `property`.
    pub(super) fn value_wrapper(&self, loading: Loading, property: Code) -> Wrapper {
        let (open, close) = match loading {
            Loading::Import => (code!(self.style, "export default "), ";\n"),
            Loading::Require => (code!(self.style, "module.exports = "), ";\n"),
            Loading::Script => (code!(self.style, property, " = "), ";\n"),
            Loading::Amd => (code!(self.style, "define([], function () { return "), "; });\n"),
            Loading::System => (
                code!(
                    self.style,
                    "System.register([], function (__publish) { return { execute: function () { __publish(\"default\", "
                ),
                "); } }; });\n",
            ),
        };
        Wrapper { open, close: code!(self.style, close) }
    }
}
