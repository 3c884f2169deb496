//! Takes `import` and `export` out of a module, leaving plain statements.

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;

use super::module::ModuleFlags;
use super::unit::Unit;
use super::{ast, erase};
use crate::diagnostic::{Code, Diagnostic};
use crate::text::{Name, js};

/// The variable behind an anonymous `export default`. No source can spell it.
pub const DEFAULT_VARIABLE: &str = "*default*";

#[derive(Default)]
pub struct Clauses {
    pub has_module_syntax: bool,
    /// `import` and `export … from`, in order.
    pub dependencies: Vec<Dependency>,
    pub exports: Vec<LocalExport>,
    /// Pairs of an `export` keyword's offset and the offset of the declaration after it.
    pub exported_declarations: Vec<(u32, u32)>,
}

pub struct Dependency {
    pub specifier: Name,
    pub span: Span,
    pub attributes: Option<String>,
    pub kind: DependencyKind,
    pub names: Vec<Binding>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DependencyKind {
    /// `import "x"`
    Bare,
    Import,
    Reexport,
    /// `export * from "x"`
    Star,
}

pub struct Binding {
    /// `None` for the namespace.
    pub imported: Option<Name>,
    /// The variable of an import, or the name of a re-export.
    pub local: Name,
    pub span: Span,
}

pub struct LocalExport {
    pub name: Name,
    pub local: Name,
    pub span: Span,
}

impl Clauses {
    pub fn has_exports(&self) -> bool {
        let is_export =
            |dependency: &Dependency| matches!(dependency.kind, DependencyKind::Reexport | DependencyKind::Star);
        !self.exports.is_empty() || self.dependencies.iter().any(is_export)
    }
}

pub fn split(unit: &mut Unit, items: Vec<ModuleItem>) -> (Vec<Stmt>, Clauses) {
    let default_name = unit.file.language.is_typescript().then(|| erase::possible_type_as_default(&items)).flatten();
    let mut splitter = Splitter { unit, body: Vec::with_capacity(items.len()), clauses: Clauses::default() };
    let mut is_prologue = true;
    for item in items {
        let directive = item.as_stmt().and_then(ast::as_directive);
        is_prologue &= directive.is_some();
        match (directive.filter(|_| is_prologue).map(|directive| directive.value.to_atom_lossy().into_owned()), item) {
            (Some(directive), item) if directive == "use strict" => {
                if item.as_stmt().is_some_and(ast::is_use_strict) {
                    splitter.unit.module.flags |= ModuleFlags::STRICT;
                }
            }
            (Some(directive), _) => splitter.unit.module.directives.push(directive),
            (None, ModuleItem::Stmt(Stmt::Decl(declaration))) => splitter.declare(declaration),
            (None, ModuleItem::Stmt(statement)) => splitter.body.push(statement),
            // Like any `export { T }`, it then goes if there is no such value.
            (None, ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultExpr(_))) if let Some(name) = &default_name => {
                splitter.clauses.has_module_syntax = true;
                splitter.export("default".into(), name);
            }
            (None, ModuleItem::ModuleDecl(declaration)) => splitter.module_declaration(declaration),
        }
    }
    (splitter.body, splitter.clauses)
}

struct Splitter<'u, 'a> {
    unit: &'u mut Unit<'a>,
    body: Vec<Stmt>,
    clauses: Clauses,
}

impl Splitter<'_, '_> {
    fn module_declaration(&mut self, declaration: ModuleDecl) {
        self.clauses.has_module_syntax = true;
        let start = ast::offset(declaration.span());
        match declaration {
            ModuleDecl::Import(import) if !import.type_only => self.import(&import),
            ModuleDecl::ExportAll(star) if !star.type_only => {
                self.depend(&star.src, star.with.as_deref(), DependencyKind::Star, Vec::new())
            }
            ModuleDecl::ExportNamed(list) if !list.type_only => self.export_list(&list),
            ModuleDecl::ExportDecl(export) if !erase::is_type_only(&export.decl) => {
                let mut add = |ident: &Ident| self.export(ident.sym.clone(), ident);
                match &export.decl {
                    Decl::Fn(FnDecl { ident, .. }) | Decl::Class(ClassDecl { ident, .. }) => add(ident),
                    Decl::Var(list) => {
                        list.decls.iter().for_each(|declarator| ast::each_binding(&declarator.name, &mut add))
                    }
                    _ => {}
                }
                self.clauses.exported_declarations.push((start, ast::offset(export.decl.span())));
                self.declare(export.decl);
            }
            ModuleDecl::ExportDefaultDecl(export) => {
                self.clauses.exported_declarations.push((start, ast::offset(export.decl.span())));
                self.export_default_declaration(export);
            }
            ModuleDecl::ExportDefaultExpr(export) => self.export_default_value(*export.expr, export.span),
            _ => {}
        }
    }

    fn import(&mut self, import: &ImportDecl) {
        if import.phase != ImportPhase::Evaluation {
            let error =
                Diagnostic::new(Code::UnsupportedSyntax, "\"import source\" and \"import defer\" are not supported");
            self.unit.error(import.span, error);
        }
        let names = import.specifiers.iter().filter(|specifier| !specifier.is_type_only()).map(|specifier| {
            let local = specifier.local();
            let imported = match specifier {
                ImportSpecifier::Named(named) => Some(named.imported.as_ref().map_or(local.sym.clone(), export_name)),
                ImportSpecifier::Default(_) => Some("default".into()),
                ImportSpecifier::Namespace(_) => None,
            };
            Binding { imported, local: local.sym.clone(), span: specifier.span() }
        });
        for local in import
            .specifiers
            .iter()
            .map(ImportSpecifier::local)
            .filter(|local| matches!(&*local.sym, "eval" | "arguments"))
        {
            self.unit.syntax_error(local.span, format!("An import cannot be named \"{}\"", local.sym));
        }
        let clause = self.unit.file.text.get(ast::offset(import.span) as usize..ast::offset(import.src.span) as usize);
        let kind = if import.specifiers.is_empty() && !clause.is_some_and(|clause| clause.contains('}')) {
            DependencyKind::Bare
        } else {
            DependencyKind::Import
        };
        self.depend(&import.src, import.with.as_deref(), kind, names.collect());
    }

    fn export_list(&mut self, list: &NamedExport) {
        for name in list
            .specifiers
            .iter()
            .filter_map(ExportSpecifier::as_named)
            .flat_map(|named| [Some(&named.orig), named.exported.as_ref()])
        {
            if let Some(ModuleExportName::Str(name)) =
                name.filter(|name| matches!(name, ModuleExportName::Str(name) if name.value.as_str().is_none()))
            {
                self.unit.syntax_error(name.span, "An export name must be valid Unicode");
            }
        }
        let names = list.specifiers.iter().filter_map(|specifier| match specifier {
            ExportSpecifier::Named(named) if !named.is_type_only => {
                let local = export_name(named.exported.as_ref().unwrap_or(&named.orig));
                Some(Binding { imported: Some(export_name(&named.orig)), local, span: named.span })
            }
            ExportSpecifier::Namespace(all) => {
                Some(Binding { imported: None, local: export_name(&all.name), span: all.span })
            }
            _ => None,
        });
        let names: Vec<_> = names.collect();
        let held_only_types = names.is_empty() && !list.specifiers.is_empty() && self.unit.file.drops_unused_imports();
        match &list.src {
            Some(_) if held_only_types => {}
            Some(source) => self.depend(source, list.with.as_deref(), DependencyKind::Reexport, names),
            None => self.clauses.exports.extend(names.into_iter().filter_map(|binding| {
                Some(LocalExport { name: binding.local, local: binding.imported?, span: binding.span })
            })),
        }
    }

    fn export_default_declaration(&mut self, export: ExportDefaultDecl) {
        let or_default =
            |ident: Option<Ident>| ident.unwrap_or_else(|| Ident::new_no_ctxt(DEFAULT_VARIABLE.into(), export.span));
        let (ident, declaration) = match export.decl {
            DefaultDecl::Fn(FnExpr { ident, function }) if function.body.is_some() => {
                let ident = or_default(ident);
                (ident.clone(), Decl::Fn(FnDecl { ident, declare: false, function }))
            }
            DefaultDecl::Class(class) if class.ident.is_none() => {
                return self.export_default_value(class.into(), export.span);
            }
            DefaultDecl::Class(ClassExpr { ident, class }) => {
                let ident = or_default(ident);
                (ident.clone(), Decl::Class(ClassDecl { ident, declare: false, class }))
            }
            _ => return,
        };
        self.export("default".into(), &ident);
        self.declare(declaration);
    }

    fn export_default_value(&mut self, value: Expr, span: Span) {
        let ident = Ident::new_no_ctxt(DEFAULT_VARIABLE.into(), span);
        self.export("default".into(), &ident);
        let has_const = self.unit.options.syntax.has(swc_ecma_preset_env::Feature::BlockScoping);
        let kind = if has_const { VarDeclKind::Const } else { VarDeclKind::Var };
        self.body.push(ast::declare(kind, vec![ast::declarator(ident, Some(value))]));
    }

    fn export(&mut self, name: Name, local: &Ident) {
        self.clauses.exports.push(LocalExport { name, local: local.sym.clone(), span: local.span });
    }

    fn declare(&mut self, declaration: Decl) {
        match declaration {
            declaration if erase::is_type_only(&declaration) => {}
            // Static initialisers could read the name before anything has restored it:
            //   class A { static id = this.name }  →  let A = class A { static id = this.name }
            Decl::Class(ClassDecl { ident, class, .. }) if self.unit.keeps_names() && runs_static_code(&class) => {
                let value = ClassExpr { ident: Some(ident.clone()), class }.into();
                self.body.push(ast::declare(VarDeclKind::Let, vec![ast::declarator(ident, Some(value))]));
            }
            declaration => self.body.push(declaration.into()),
        }
    }

    fn depend(&mut self, source: &Str, with: Option<&ObjectLit>, kind: DependencyKind, names: Vec<Binding>) {
        let attributes = with.and_then(ObjectLit::as_import_with).map(|with| {
            let mut keys = rustc_hash::FxHashSet::default();
            if let Some(repeated) = with.values.iter().find(|item| !keys.insert(&item.key.sym)) {
                self.unit
                    .syntax_error(repeated.key.span, format!("The attribute \"{}\" is given twice", repeated.key.sym));
            }
            let pair = |item: &ImportWithItem| {
                format!("{}: {}", js::export_name(&item.key.sym), js::quote(&item.value.value.to_string_lossy()))
            };
            format!("{{ {} }}", with.values.iter().map(pair).collect::<Vec<_>>().join(", "))
        });
        let specifier = source.value.to_atom_lossy().into_owned();
        self.clauses.dependencies.push(Dependency { specifier, span: source.span, attributes, kind, names });
    }
}

fn export_name(name: &ModuleExportName) -> Name {
    name.atom().into_owned()
}

pub fn runs_static_code(class: &Class) -> bool {
    class.body.iter().any(|member| match member {
        ClassMember::ClassProp(ClassProp { is_static, value, .. })
        | ClassMember::PrivateProp(PrivateProp { is_static, value, .. }) => {
            *is_static && value.as_ref().is_some_and(|value| !value.is_lit())
        }
        member => member.is_static_block(),
    })
}
