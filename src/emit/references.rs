//! The expression that reads a binding or answers a request, from inside one group.

use std::borrow::Cow;

use super::code::{Code, Slot, helper};
use super::finish::url_of;
use super::{Emitter, FileUrl};
use crate::chunk::{GroupId, short_hash};
use crate::compile::{Request, RequestKind, Symbol, SymbolFlags, SymbolId};
use crate::graph::{Module, ModuleId};
use crate::link::{Binding, Target, View};
use crate::text::js;

/// What an expression is at its outermost, which decides where it needs parentheses.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Primary,
    Member,
    Call,
    /// A number, `!0` or `void 0`.
    Loose,
}

/// A lone variable is by far the most common, and costs no allocation.
pub enum Expression {
    Variable(Slot),
    Other(Box<Code>, Shape),
}

impl Emitter<'_> {
    pub(super) fn key(&self, module: ModuleId) -> String {
        js::quote(&self.layout.keys[module as usize])
    }

    /// The same, before a colon.
    pub(super) fn table_key(&self, module: ModuleId) -> String {
        js::property_key(&self.layout.keys[module as usize])
    }

    /// A module that is no factory has none, but may still need something to be known by.
    pub(super) fn own_key(&self, module: ModuleId) -> String {
        match self.layout.keys[module as usize].is_empty() {
            true => js::quote(&short_hash(&format!(
                "{}{}",
                self.graph.module(module).name,
                self.graph.module(module).code.text
            ))),
            false => self.key(module),
        }
    }

    fn file_url(&self, url: &str) -> Expression {
        Expression::Other(Box::new(code!(self.style, helper("__fileUrl"), "(", js::quote(url), ")")), Shape::Call)
    }

    pub(super) fn emitted_file_url(&self, key: &str) -> Expression {
        let (file_name, query) = match self.surroundings.file_urls.get(key) {
            Some(FileUrl::Name(name)) => (name.clone(), String::new()),
            Some(&FileUrl::Entry(entry)) if !self.options.is_worker => self.destination(entry).fill(""),
            _ => return Expression::Other(Box::new(code!(self.style, "void 0")), Shape::Loose),
        };
        self.file_url(&url_of(&file_name, &query))
    }

    pub(super) fn code_of(&self, expression: Expression) -> Code {
        match expression {
            Expression::Variable(slot) => code!(self.style, slot),
            Expression::Other(code, _) => *code,
        }
    }

    pub(super) fn read_code(&self, from: Option<GroupId>, binding: &Binding) -> Code {
        self.code_of(self.read(from, binding))
    }

    pub(super) fn read(&self, from: Option<GroupId>, binding: &Binding) -> Expression {
        let other = |code, shape| Expression::Other(Box::new(code), shape);
        let target = match &binding.target {
            &Target::Local(module, symbol) => self.variable(from, module, Slot::Local(module, symbol)),
            &Target::Namespace(module) => self.variable(from, module, Slot::Namespace(module)),
            Target::Foreign { module, view, .. } if self.is_imported_whole(*module) => {
                let name = if let View::Named(name) = view { Some(name.clone()) } else { None };
                Expression::Variable(Slot::External(*module, name))
            }
            Target::Foreign { via, module, view } => self.variable(from, *via, Slot::Foreign(*module, view.clone())),
            // `a - -1` must not lose its space.
            Target::Constant(_, text) if text.starts_with('-') => {
                other(code!(self.style, format!("({text})")), Shape::Primary)
            }
            Target::Constant(_, text) => other(
                code!(self.style, text.to_string()),
                if text.starts_with(['"', '\'', '`']) { Shape::Primary } else { Shape::Loose },
            ),
            Target::Missing | Target::Ambiguous | Target::Unloaded => other(code!(self.style, "void 0"), Shape::Loose),
        };
        match &binding.property {
            Some(name) => other(code!(self.style, self.code_of(target), js::member(name)), Shape::Member),
            None => target,
        }
    }

    /// A variable of the group that holds `owner`.
    fn variable(&self, from: Option<GroupId>, owner: ModuleId, slot: Slot) -> Expression {
        let Some(group) = self.layout.group_of[owner as usize].filter(|&group| Some(group) != from) else {
            return Expression::Variable(slot);
        };
        let mut code = code!(self.style, Slot::Group(group), js::member(&self.shared_key(group, &slot)));
        code.borrowed.push((group, slot));
        Expression::Other(Box::new(code), Shape::Member)
    }

    /// The property under which a group shows a variable to others. It depends on nothing but the
    /// variable, so that the reader's code survives changes to the rest of the group.
    pub(super) fn shared_key(&self, group: GroupId, slot: &Slot) -> String {
        let (module, name) = match slot {
            &Slot::Local(module, symbol) => (module, &*key_of(self.graph.module(module).code.symbol(symbol))),
            Slot::Foreign(module, View::Interop) => (*module, "$interop"),
            Slot::Foreign(module, View::Namespace { is_node_style: true }) => (*module, "$nodeNamespace"),
            Slot::Foreign(module, View::Namespace { .. }) | Slot::Namespace(module) => (*module, "$namespace"),
            Slot::Foreign(module, _) => (*module, "$exports"),
            _ => unreachable!("only what an import can name is shared"),
        };
        if module == self.layout.groups[group].root {
            return name.to_owned();
        }
        let Module { name: path, variant, .. } = self.graph.module(module);
        format!("{name}${}", &short_hash(&format!("{path}{variant}"))[..6])
    }

    /// The left side for an assignment to a symbol that is not just a variable.
    pub(super) fn write_target(&self, from: Option<GroupId>, module: ModuleId, symbol: SymbolId) -> Option<Code> {
        if self.graph.module(module).code.request_of(symbol).is_some() {
            let value = self.read_code(from, self.linked.bindings.of(module, symbol));
            return Some(code!(self.style, helper("__readOnly"), "(", value, ").value"));
        }
        self.watched.contains(&(module, symbol)).then(|| code!(self.style, Slot::Watch(module, symbol), ".value"))
    }

    pub(super) fn answer(&self, importer: ModuleId, request: &Request, target: Option<ModuleId>) -> Expression {
        let call = |name, argument: String| code!(self.style, helper(name), "(", argument, ")");
        let specifier = || js::quote(&request.specifier);
        let code = match (target, request.kind) {
            (None, RequestKind::DynamicImport) => {
                code!(self.style, helper("__later"), "(", call("__notFound", specifier()).thunk(), ")")
            }
            (None, _) => call("__notFound", specifier()),
            // A worker has no URL yet only while it is itself being made.
            (Some(target), RequestKind::Worker) => {
                let url = self.surroundings.worker_urls.get(&target);
                return url.map_or_else(|| Expression::Variable(helper("__ownUrl")), |url| self.file_url(url));
            }
            (Some(target), _) if self.graph.module(target).external.is_some() => {
                self.answer_external(importer, request, target)
            }
            (Some(target), RequestKind::Resolve) => {
                return Expression::Other(Box::new(code!(self.style, self.key(target))), Shape::Primary);
            }
            (Some(target), RequestKind::DynamicImport) if self.graph.module(target).is_es() => {
                call("__import", self.key(target))
            }
            (Some(target), RequestKind::DynamicImport) => {
                code!(
                    self.style,
                    helper("__importCommonJs"),
                    "(",
                    self.key(target),
                    self.style_argument(importer, target),
                    ")"
                )
            }
            (Some(target), _) if self.linked.is_async[target as usize] => call("__requireAsync", specifier()),
            (Some(target), _) if self.graph.module(target).is_es() => call("__requireEs", self.key(target)),
            (Some(target), _) => call("__require", self.key(target)),
        };
        Expression::Other(Box::new(code), Shape::Call)
    }

    /// The `isNodeStyle` argument of the helpers that make a namespace.
    pub(super) fn style_argument(&self, importer: ModuleId, target: ModuleId) -> &'static str {
        if self.linked.bindings.exports.is_node_style(importer, target) { ", 1" } else { ", 0" }
    }
}

/// Keys that start with one `$` are the bundler's own.
fn key_of(symbol: &Symbol) -> Cow<'_, str> {
    match symbol.name.as_str() {
        _ if symbol.flags.contains(SymbolFlags::DEFAULT) => "$default".into(),
        name if name.starts_with('$') => format!("${name}").into(),
        name => name.into(),
    }
}
