//! Names: text for those of nested scopes, holes for the rest.

use swc_core::common::Span;
use swc_core::ecma::ast::*;

use super::Printer;
use crate::compile::ast;
use crate::compile::module::{Hole, HoleFlags, PartId, SymbolId};
use crate::compile::scopes::UNBOUND;
use crate::sourcemap::NO_NAME;

impl Printer<'_, '_> {
    pub(super) fn identifier(&mut self, ident: &Ident, flags: HoleFlags) {
        self.separate_word();
        self.mark_name(ident);
        let id = ast::variable_of(ident);
        let variable = &self.unit.scopes.variables[id as usize];
        match variable.symbol {
            Some(symbol) => self.hole(symbol, flags, ident.span),
            None => self.out.push_str(if id == UNBOUND { &ident.sym } else { &variable.name }),
        }
    }

    /// `{ name }`, which needs its key spelled out if the variable is renamed.
    pub(super) fn shorthand(&mut self, ident: &Ident, flags: HoleFlags) {
        let variable = self.unit.scopes.variable(ident);
        if variable.symbol.is_none() && ast::variable_of(ident) != UNBOUND && variable.name != ident.sym {
            self.mark(ident.span);
            self.text(&crate::text::js::property_key(&ident.sym));
            self.then_space(":");
        }
        self.identifier(ident, flags | HoleFlags::SHORTHAND);
    }

    /// Whether `{ key: value }` can be written `{ key }`.
    pub(super) fn is_spelled(&self, value: &Ident, key: &PropName) -> bool {
        let variable = self.unit.scopes.variable(value);
        let is_same = |key: &IdentName| key.sym == variable.name && key.sym != "__proto__" && key.sym != "this";
        self.minify && self.has_shorthand && variable.symbol.is_none() && key.as_ident().is_some_and(is_same)
    }

    /// Prints `imported.a.b` as one hole followed by `.a.b`. Returns false for any other member.
    pub(super) fn imported_member(&mut self, member: &MemberExpr, mut flags: HoleFlags) -> bool {
        let Some(symbol) = self.unit.member_symbol(member) else { return false };
        flags.set(HoleFlags::METHOD, flags.contains(HoleFlags::CALLEE));
        self.member_chain(member, symbol, flags);
        true
    }

    fn member_chain(&mut self, member: &MemberExpr, symbol: SymbolId, flags: HoleFlags) {
        match &*member.obj {
            Expr::Member(inner) => self.member_chain(inner, symbol, flags),
            Expr::Ident(root) => {
                self.separate_word();
                self.mark_name(root);
                self.hole(symbol, flags, root.span);
            }
            _ => {}
        }
        self.text(".");
        self.mark(ast::property_span(&member.prop));
        self.text(ast::property_name(&member.prop).map_or("", |name| name));
    }

    pub(super) fn helper(&mut self, name: &str) {
        if let Expr::Ident(helper) = self.unit.helper(name, Span::default()) {
            self.identifier(&helper, HoleFlags::empty());
        }
    }

    fn hole(&mut self, symbol: SymbolId, mut flags: HoleFlags, span: Span) {
        if !self.reach.is_conditional {
            flags |= self.reach.when;
        }
        flags.set(HoleFlags::DEFERRED, self.reach.is_deferred);
        let module = &mut self.unit.module;
        if flags.contains(HoleFlags::DECLARATION) {
            module.declarations.push((symbol, module.parts.len() as PartId));
        }
        module.holes.push(Hole { offset: self.out.len() as u32, symbol, at: ast::offset(span), flags });
        self.word_end = self.out.len();
    }

    #[inline]
    fn mark_name(&mut self, ident: &Ident) {
        if !self.source_map || ident.span.is_dummy() {
            return;
        }
        let id = ast::variable_of(ident) as usize;
        let name = match self.name_indices.get_mut(id) {
            // Only a name that stands there in the source is one: not `_jsx`, nor that of a default export.
            Some(index) if *index == NO_NAME && id != UNBOUND as usize => {
                let written = self.unit.file.text.get(ast::offset(ident.span) as usize..);
                if written.is_some_and(|written| written.starts_with(&*ident.sym)) {
                    *index = self.unit.module.map.names.len() as u32;
                    self.unit.module.map.names.push(ident.sym.clone());
                }
                *index
            }
            index => index.map_or(NO_NAME, |index| *index),
        };
        self.add_mapping(ident.span, name);
    }
}
