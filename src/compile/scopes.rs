//! The variables of one module, and the scopes that hold them.

use rustc_hash::FxHashMap;
use swc_core::common::{Span, SyntaxContext};
use swc_core::ecma::ast::{Expr, Ident};

use super::ast::{offset, variable_of};
use super::module::{Declaration, SymbolId};
use crate::text::Name;

pub type VariableId = u32;
/// Scopes are numbered in the order they open.
pub type ScopeId = u32;

/// Of identifiers that were made up after binding, and are printed as they are.
pub const UNBOUND: VariableId = 0;
pub const TOP_LEVEL: ScopeId = 0;

pub struct Variable {
    pub name: Name,
    pub declaration: Declaration,
    pub scope: ScopeId,
    /// The offset of its first declaration.
    pub at: u32,
    /// Set for whatever prints as a hole.
    pub symbol: Option<SymbolId>,
    /// Reads and writes, but not declarations.
    pub uses: u32,
    pub writes: u32,
    /// Uses that only look around: `typeof x`, and `module.hot`.
    pub probes: u32,
    pub is_redeclared: bool,
    pub is_pinned: bool,
    /// A function in a block of sloppy code, which also declares a `var` of its name.
    pub makes_var: bool,
    /// A function or class takes its `.name` from this variable.
    pub names_its_value: bool,
    /// The source says `variable.name`.
    pub is_name_read: bool,
    pub has_no_side_effects: bool,
    /// It may be a word of the module language, the root of a `define`, or what a request gives.
    pub is_notable: bool,
    /// The last scope that used it from further in.
    captured_in: ScopeId,
}

#[derive(Default)]
pub struct Scope {
    parent: ScopeId,
    /// Variables of outer scopes that this one, or one within it, uses. Kept only for minifying.
    pub captures: Vec<VariableId>,
}

/// Things that binding met, which tell later passes whether they have work.
#[derive(Default)]
pub struct Seen {
    pub import_meta: bool,
    pub dynamic_import: bool,
    /// `typeof module` or `typeof exports`.
    pub commonjs_test: bool,
    /// A variable was used before it turned out to be notable.
    pub early_use: bool,
    /// The offsets of each top-level `await`.
    pub awaits: Vec<u32>,
}

pub struct Scopes {
    pub variables: Vec<Variable>,
    pub scopes: Vec<Scope>,
    pub globals: Vec<VariableId>,
    pub seen: Seen,
    pub current: ScopeId,
    visible: FxHashMap<Name, VariableId>,
    /// What to restore in `visible` as scopes close.
    shadowed: Vec<(VariableId, VariableId)>,
    tracks_captures: bool,
}

impl Scopes {
    pub fn new(tracks_captures: bool, source_size: usize) -> Self {
        let expected = (source_size / 200).clamp(8, 1024);
        let mut scopes = Self {
            variables: Vec::with_capacity(expected),
            scopes: vec![Scope::default()],
            globals: Vec::new(),
            seen: Seen::default(),
            current: TOP_LEVEL,
            visible: FxHashMap::with_capacity_and_hasher(expected, Default::default()),
            shadowed: Vec::new(),
            tracks_captures,
        };
        scopes.add(Name::default(), Declaration::Global, TOP_LEVEL, 0);
        scopes
    }

    pub fn variable(&self, ident: &Ident) -> &Variable {
        &self.variables[variable_of(ident) as usize]
    }

    pub fn variable_mut(&mut self, ident: &Ident) -> &mut Variable {
        &mut self.variables[variable_of(ident) as usize]
    }

    pub fn is_global(&self, ident: &Ident) -> bool {
        self.variable(ident).declaration == Declaration::Global
    }

    /// The name of the global that `expr` is.
    pub fn global_name<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        let ident = expr.as_ident()?;
        self.is_global(ident).then_some(&ident.sym)
    }

    /// What a name means here, if it has been declared or used.
    pub fn find(&self, name: &Name) -> Option<VariableId> {
        self.visible.get(name).copied().filter(|&id| id != UNBOUND)
    }

    /// What the name of a variable of an open scope means outside that scope.
    pub fn hidden_by(&self, id: VariableId) -> Option<VariableId> {
        self.shadowed.iter().rfind(|(inner, _)| *inner == id).map(|&(_, outer)| outer).filter(|&outer| outer != UNBOUND)
    }

    pub fn open(&mut self) {
        self.scopes.push(Scope { parent: self.current, captures: Vec::new() });
        self.current = self.scopes.len() as ScopeId - 1;
    }

    pub fn close(&mut self) {
        while let Some((inner, outer)) =
            self.shadowed.pop_if(|(inner, _)| self.variables[*inner as usize].scope == self.current)
        {
            if let Some(visible) = self.visible.get_mut(&self.variables[inner as usize].name) {
                *visible = outer;
            }
        }
        self.current = self.scopes[self.current as usize].parent;
    }

    /// Declares a name in the current scope. If that has it already, the earlier variable comes back as the error.
    pub fn declare(&mut self, name: &Name, declaration: Declaration, span: Span) -> Result<VariableId, VariableId> {
        let new = self.variables.len() as VariableId;
        let visible = self.visible.entry(name.clone()).or_insert(UNBOUND);
        let known = &self.variables[*visible as usize];
        if known.scope == self.current && known.declaration != Declaration::Global {
            return Err(*visible);
        }
        self.shadowed.push((new, std::mem::replace(visible, new)));
        Ok(self.add(name.clone(), declaration, self.current, offset(span)))
    }

    /// Ties an identifier to its variable, which is a global if nothing declares it.
    pub fn resolve(&mut self, ident: &mut Ident) -> &mut Variable {
        let id = self.find(&ident.sym).unwrap_or_else(|| self.add_global(ident.sym.clone()));
        ident.ctxt = SyntaxContext::from_u32(id);
        let variable = &mut self.variables[id as usize];
        if self.tracks_captures && variable.scope != TOP_LEVEL {
            // Open scopes numbered up to `captured_in` contain that earlier use, and so know already.
            let mut scope = self.current;
            while scope > variable.scope.max(variable.captured_in) {
                self.scopes[scope as usize].captures.push(id);
                scope = self.scopes[scope as usize].parent;
            }
            variable.captured_in = variable.captured_in.max(self.current);
        }
        variable
    }

    pub fn add_global(&mut self, name: Name) -> VariableId {
        let id = self.add(name.clone(), Declaration::Global, TOP_LEVEL, 0);
        self.visible.insert(name, id);
        self.globals.push(id);
        id
    }

    /// A variable that no name leads to.
    pub fn add_hole(&mut self, name: Name, symbol: SymbolId) -> VariableId {
        let id = self.add(name, Declaration::Const, TOP_LEVEL, 0);
        self.variables[id as usize].symbol = Some(symbol);
        id
    }

    pub fn reference_to(&mut self, id: VariableId, span: Span) -> Ident {
        let variable = &mut self.variables[id as usize];
        variable.uses += 1;
        Ident::new(variable.name.clone(), span, SyntaxContext::from_u32(id))
    }

    fn add(&mut self, name: Name, declaration: Declaration, scope: ScopeId, at: u32) -> VariableId {
        self.variables.push(Variable {
            name,
            declaration,
            scope,
            at,
            symbol: None,
            uses: 0,
            writes: 0,
            probes: 0,
            is_redeclared: false,
            is_pinned: false,
            makes_var: false,
            names_its_value: false,
            is_name_read: false,
            has_no_side_effects: false,
            is_notable: false,
            captured_in: TOP_LEVEL,
        });
        self.variables.len() as VariableId - 1
    }
}
