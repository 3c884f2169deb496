//! The state that the passes over one module share.

use rustc_hash::FxHashMap;
use swc_core::common::Span;
use swc_core::ecma::ast::{Expr, Ident, MemberExpr};

use super::ast::{self, offset};
use super::module::*;
use super::parse::Parsed;
use super::scopes::{Scopes, VariableId};
use super::settings::{CompileOptions, SourceFile};
use crate::diagnostic::{Code, Diagnostic, Problem};
use crate::text::lines::LineIndex;
use crate::text::{Name, js};

pub struct Unit<'a> {
    pub file: &'a SourceFile<'a>,
    pub options: &'a CompileOptions,
    pub scopes: Scopes,
    pub module: CompiledModule,
    /// The top-level variables that were TypeScript enums.
    pub enums: Vec<Name>,
    /// Where `try` blocks stood before lowering.
    pub try_blocks: Vec<std::ops::Range<u32>>,
    errors: Vec<Problem>,
    members: FxHashMap<(SymbolId, Name), SymbolId>,
    helpers: FxHashMap<Name, VariableId>,
}

impl<'a> Unit<'a> {
    pub fn new(file: &'a SourceFile<'a>, options: &'a CompileOptions, parsed: &Parsed) -> Self {
        let mut module = CompiledModule {
            hashbang: parsed.hashbang.clone(),
            legal_comments: parsed.annotations.legal.clone(),
            ..CompiledModule::default()
        };
        module.flags.set(ModuleFlags::NODE_INTEROP, file.is_node_module);
        module.flags.set(ModuleFlags::TYPESCRIPT, file.language.is_typescript());
        module.flags.set(ModuleFlags::KEEPS_NAMES, options.keep_names || parsed.keeps_names);
        Self {
            file,
            options,
            module,
            scopes: Scopes::new(options.minify, file.text.len()),
            enums: parsed.enums.clone(),
            try_blocks: parsed.try_blocks.clone(),
            errors: Vec::new(),
            members: FxHashMap::default(),
            helpers: FxHashMap::default(),
        }
    }

    pub fn keeps_names(&self) -> bool {
        self.module.flags.contains(ModuleFlags::KEEPS_NAMES)
    }

    pub fn error(&mut self, span: Span, diagnostic: Diagnostic) {
        self.errors.push(diagnostic.at(offset(span)));
    }

    pub fn syntax_error(&mut self, span: Span, message: impl Into<String>) {
        self.error(span, Diagnostic::new(Code::SyntaxError, message));
    }

    pub fn warn(&mut self, span: Span, diagnostic: Diagnostic) {
        self.module.warnings.push(diagnostic.at(offset(span)));
    }

    pub fn add_symbol(&mut self, name: Name, kind: SymbolKind, at: u32) -> SymbolId {
        self.module.symbols.push(Symbol { name, kind, flags: SymbolFlags::empty(), value: Value::Unknown, at });
        self.module.symbols.len() as SymbolId - 1
    }

    pub fn add_request(&mut self, request: Request) -> RequestId {
        self.module.requests.push(request);
        self.module.requests.len() as RequestId - 1
    }

    /// An expression that prints as a hole for a new symbol.
    pub fn hole(&mut self, name: Name, kind: SymbolKind, span: Span) -> Expr {
        let symbol = self.add_symbol(name.clone(), kind, offset(span));
        let variable = self.scopes.add_hole(name, symbol);
        self.scopes.reference_to(variable, span).into()
    }

    pub fn helper(&mut self, name: &str, span: Span) -> Expr {
        let name = Name::from(name);
        if let Some(&variable) = self.helpers.get(&name) {
            return self.scopes.reference_to(variable, span).into();
        }
        let hole = self.hole(name.clone(), SymbolKind::Helper, span);
        self.helpers.insert(name, hole.as_ident().map_or(0, ast::variable_of));
        hole
    }

    pub fn symbol_of(&self, ident: &Ident) -> Option<SymbolId> {
        self.scopes.variable(ident).symbol
    }

    /// The request that `expr` is the hole of.
    pub fn request_at(&self, expr: &Expr) -> Option<RequestId> {
        match self.module.symbol(self.symbol_of(expr.as_ident()?)?).kind {
            SymbolKind::Request(request) => Some(request),
            _ => None,
        }
    }

    /// The symbol for `imported.a.b`.
    pub fn member_symbol(&mut self, member: &MemberExpr) -> Option<SymbolId> {
        self.member_symbol_within(member, 4)
    }

    fn member_symbol_within(&mut self, member: &MemberExpr, depth: u32) -> Option<SymbolId> {
        let object = match &*member.obj {
            Expr::Ident(ident) => {
                let variable = self.scopes.variable(ident);
                variable.symbol.filter(|_| variable.declaration == Declaration::Import)?
            }
            Expr::Member(inner) if depth > 1 => self.member_symbol_within(inner, depth - 1)?,
            _ => return None,
        };
        let name =
            ast::property_name(&member.prop).filter(|name| member.prop.is_ident() || js::is_identifier_name(name))?;
        if let Some(&known) = self.members.get(&(object, name.clone())) {
            return Some(known);
        }
        let symbol =
            self.add_symbol(name.clone(), SymbolKind::Member { object }, offset(ast::property_span(&member.prop)));
        self.members.insert((object, name.clone()), symbol);
        Some(symbol)
    }

    pub fn finish(mut self) -> Result<CompiledModule, Vec<Problem>> {
        if !self.errors.is_empty() {
            return Err(self.errors);
        }
        let module = &mut self.module;
        if !module.map.mappings.is_empty() {
            // The printer left source offsets in the column field.
            let mut lines = LineIndex::new(self.file.text);
            for mapping in &mut module.map.mappings {
                mapping.original = lines.position(mapping.original.column);
            }
        }
        module.declarations.sort_unstable();
        module.declarations.dedup();
        // The module outlives everything else here, so spare capacity would add up.
        module.text.shrink_to_fit();
        module.holes.shrink_to_fit();
        module.symbols.shrink_to_fit();
        module.requests.shrink_to_fit();
        module.map.mappings.shrink_to_fit();
        Ok(self.module)
    }
}
