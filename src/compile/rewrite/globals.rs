//! Free variables, and members of them, that mean something to a bundler.

use swc_core::common::{DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;

use super::Rewriter;
use crate::compile::module::{Declaration, ModuleFlags, SymbolKind};
use crate::compile::{HELPER_PREFIX, ast};
use crate::options::{FileGlobal, Format, Platform};
use crate::text::paths;

pub fn is_special(global: &str) -> bool {
    global.starts_with("__")
        || global.starts_with("$Refresh")
        || matches!(global, "require" | "module" | "exports" | "define" | "global" | "this")
}

impl Rewriter<'_, '_> {
    /// The name of a free variable, counting the ones that CommonJS and AMD pass in.
    pub(super) fn free_name<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        let ident = expr.as_ident()?;
        let variable = self.unit.scopes.variable(ident);
        match variable.declaration {
            Declaration::Global => Some(&ident.sym),
            Declaration::Parameter if variable.symbol.is_some() => Some(&ident.sym),
            Declaration::Parameter => self.aliases.get(&ast::variable_of(ident)).copied(),
            _ => None,
        }
    }

    pub(super) fn has_amd(&self) -> bool {
        self.unit.options.amd && self.unit.module.commonjs.is_some()
    }

    pub(super) fn rewrite_global(&mut self, expr: &Expr) -> Option<Expr> {
        match expr {
            Expr::Ident(ident) => self.rewrite_name(self.free_name(expr)?, ident),
            Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, arg, span }) => {
                let function = ast::as_member(arg).filter(|(_, name)| {
                    matches!(&***name, "resolve" | "resolveWeak" | "ensure" | "include" | "context")
                });
                let name = function.map_or_else(
                    || self.free_name(arg),
                    |(object, _)| self.free_name(object).filter(|name| *name == "require"),
                );
                Some(ast::string(self.type_of(name?)?, *span))
            }
            Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::ImportMeta, span })
                if !self.unit.options.has_import_meta =>
            {
                Some(self.unit.helper("__importMeta", *span))
            }
            Expr::Member(_) => {
                let (object, property) = ast::as_member(expr)?;
                let object = if is_import_meta(object) { "import.meta" } else { self.free_name(object)? };
                self.rewrite_member(object, property, expr.span())
            }
            _ => None,
        }
    }

    fn type_of(&self, name: &str) -> Option<&'static str> {
        let is_commonjs = self.unit.module.commonjs.is_some();
        let is_node_es = !is_commonjs && self.unit.file.is_node_module;
        match name {
            "require" | "__dirname" | "__filename" if is_node_es => Some("undefined"),
            "require" => Some("function"),
            "define" if self.has_amd() => Some("function"),
            "module" | "exports" if !is_commonjs => Some("undefined"),
            "module" | "exports" => {
                let variable = &self.unit.scopes.variables[self.unit.scopes.find(&name.into())? as usize];
                (variable.writes == 0).then_some("object")
            }
            _ => None,
        }
    }

    fn rewrite_name(&mut self, name: &str, ident: &Ident) -> Option<Expr> {
        let (span, options) = (ident.span, self.unit.options);
        let is_node = options.platform == Platform::Node;
        let is_es = self.unit.module.commonjs.is_none();
        let (node, source) = (options.node_globals, self.unit.file.name.trim_start_matches("./"));
        Some(match name {
            "this" if is_es => ast::undefined(span),
            // They must not reach the bundle's own `module` and `exports`.
            "module" | "exports" if is_es => {
                ast::call(self.unit.helper("__notDefined", span), [ast::string(name, DUMMY_SP)], span)
            }
            "require" | "__non_webpack_require__" => self.host_require(span),
            "define" if self.has_amd() => self.amd_define(span),
            "global" if node.provides_global => self.unit.helper("__global", span),
            "__dirname" if node.dirname == FileGlobal::Mock => ast::string("/", span),
            "__filename" if node.filename == FileGlobal::Mock => ast::string("/index.js", span),
            "__dirname" if node.dirname == FileGlobal::Source => {
                ast::string(source.rsplit_once('/').map_or("", |(folder, _)| folder), span)
            }
            "__filename" if node.filename == FileGlobal::Source => ast::string(source, span),
            "__dirname" if is_node && options.format == Format::Esm => self.unit.helper("__folder", span),
            "__filename" if is_node && options.format == Format::Esm => self.unit.helper("__file", span),
            "$RefreshReg$" if options.refreshes_react => self.with_own_id("__refreshRegistrar", span),
            "$RefreshSig$" if options.refreshes_react => self.unit.helper("__refreshSignature", span),
            "__resourceQuery" => ast::string(paths::split_query(self.unit.file.name).1, span),
            "__webpack_base_uri__" => self.unit.helper("__baseUrl", span),
            "__webpack_require__" => self.unit.helper("__require", span),
            _ => match name.strip_prefix(HELPER_PREFIX) {
                Some("__moduleId") => self.unit.hole("id".into(), SymbolKind::OwnId, span),
                Some(helper) => self.unit.helper(helper, span),
                None => self.rewrite_setting(ident)?,
            },
        })
    }

    /// Variables that code may also assign to.
    pub(super) fn rewrite_setting(&mut self, ident: &Ident) -> Option<Expr> {
        let setting = match &*ident.sym {
            _ if self.unit.scopes.variable(ident).declaration != Declaration::Global => return None,
            "__webpack_public_path__" => "publicPath",
            "__webpack_nonce__" => "nonce",
            _ => return None,
        };
        Some(ast::member(self.unit.helper("__settings", ident.span), setting))
    }

    fn rewrite_member(&mut self, object: &str, property: &str, span: Span) -> Option<Expr> {
        Some(match (object, property) {
            ("module", "hot") | ("import.meta", "hot" | "webpackHot") if !self.unit.options.is_hot => {
                ast::undefined(span)
            }
            ("module", "hot") | ("import.meta", "webpackHot") => self.with_own_id("__webpackHot", span),
            ("import.meta", "hot") => self.with_own_id("__viteHot", span),
            ("import.meta", _) if let Some(key) = property.strip_prefix("ROLLUP_FILE_URL_") => {
                self.unit.hole(key.into(), SymbolKind::FileUrl, span)
            }
            ("__webpack_require__", "p") => ast::member(self.unit.helper("__settings", span), "publicPath"),
            ("define", "amd") if self.has_amd() => ObjectLit { span, props: Vec::new() }.into(),
            ("require", "amd") if self.has_amd() => ObjectLit { span, props: Vec::new() }.into(),
            ("require", "main") => ast::call(self.unit.helper("__mainModule", span), [], span),
            ("require", "cache") => {
                self.unit.module.flags |= ModuleFlags::READS_CACHE;
                self.unit.helper("__cache", span)
            }
            _ => return None,
        })
    }

    fn with_own_id(&mut self, helper: &str, span: Span) -> Expr {
        let id = self.unit.hole("id".into(), SymbolKind::OwnId, DUMMY_SP);
        ast::call(self.unit.helper(helper, span), [id], span)
    }

    /// The `require` of whatever runs the bundle.
    pub(super) fn host_require(&mut self, span: Span) -> Expr {
        let options = self.unit.options;
        if options.format == Format::Cjs || (options.platform == Platform::Node && options.format != Format::Esm) {
            self.unit.module.reserved.push("require".into());
            return ast::global("require", span);
        }
        self.unit.helper("__hostRequire", span)
    }
}

pub fn is_import_meta(expr: &Expr) -> bool {
    matches!(expr, Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::ImportMeta, .. }))
}
