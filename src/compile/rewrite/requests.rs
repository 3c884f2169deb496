//! Calls that ask for a module: `require()`, `import()` and their relatives.

use swc_core::common::{DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::Rewriter;
use super::globals::is_import_meta;
use crate::compile::ast;
use crate::compile::constant::{Constant, evaluate};
use crate::compile::module::*;
use crate::compile::scopes::UNBOUND;
use crate::diagnostic::{Code, Diagnostic};
use crate::options::Platform;
use crate::text::{Name, magic_comment};

impl<'a> Rewriter<'_, 'a> {
    pub(super) fn rewrite_call(&mut self, call: &mut CallExpr) -> Option<Expr> {
        let callee = match &call.callee {
            Callee::Import(_) => return Some(self.request_call(call, RequestKind::DynamicImport)),
            Callee::Expr(callee) => callee,
            Callee::Super(_) => return None,
        };
        if let Some(registration) = self.rewrite_registration(call) {
            return Some(registration);
        }
        let (object, method) = ast::as_member(callee).map_or((&**callee, ""), |(object, method)| (object, method));
        let object = if is_import_meta(object) { "import.meta" } else { self.free_name(object)? };
        let first = ast::argument(&call.args, 0);
        let is_plain = call.args.iter().all(|argument| argument.spread.is_none());
        match (object, method) {
            ("require", "") if first?.is_array() && self.unit.options.amd && is_plain => self.amd_require(call),
            ("require", "") | ("module", "require") if first.is_some() => {
                Some(self.request_call(call, RequestKind::Require))
            }
            ("require", "resolve" | "resolveWeak") if call.args.len() == 1 && first.is_some() => {
                Some(self.request_call(call, RequestKind::Resolve))
            }
            ("require", "include") => Some(ast::undefined(call.span)),
            ("require", "ensure") if is_plain => self.require_ensure(call),
            ("require", "context") => Some(self.require_context(call)),
            ("import.meta", "webpackContext") => Some(self.webpack_context(call)),
            ("import.meta", "glob") => Some(self.glob(call)),
            ("define", "") if self.has_amd() && is_plain => Some(self.amd_definition(call)),
            _ => None,
        }
    }

    /// The source of a call, in which its magic comments can be looked for.
    pub(super) fn source_of(&self, span: Span) -> &'a str {
        let text = self.unit.file.text;
        text.get(ast::offset(span) as usize..(span.hi.0 as usize).saturating_sub(1)).unwrap_or_default()
    }

    pub(super) fn is_ignored(&self, call: Span) -> bool {
        let comments = self.source_of(call);
        self.unit.file.is_opaque
            || magic_comment(comments, "webpackIgnore") == Some("true")
            || comments.contains("@vite-ignore")
    }

    fn request_call(&mut self, call: &mut CallExpr, kind: RequestKind) -> Expr {
        call.args.visit_mut_with(self);
        match call.args.first_mut() {
            Some(argument) if !self.is_ignored(call.span) => {
                self.request_for(ast::take(&mut argument.expr), call, kind)
            }
            _ => self.host_call(call.clone(), kind),
        }
    }

    fn request_for(&mut self, argument: Expr, call: &CallExpr, kind: RequestKind) -> Expr {
        if let Some(Constant::String(specifier)) = evaluate(&argument, &self.unit.scopes) {
            let mut request = self.request(specifier, kind, argument.span());
            if kind == RequestKind::DynamicImport {
                let comments = self.source_of(call.span);
                request.is_lazy = magic_comment(comments, "webpackMode") != Some("eager");
                request.chunk_name =
                    magic_comment(comments, "webpackChunkName").map(|name| ChunkName::Given(name.into()));
                request.attributes =
                    ast::argument(&call.args, 1).and_then(|options| ast::option(options, "with")).and_then(|with| {
                        let kind = ast::string_value(ast::option(with, "type")?)?;
                        Some(format!("{{ type: {} }}", crate::text::js::quote(kind)))
                    });
            }
            return self.request_hole(request, call.span);
        }
        // require(a ? "./x" : "./y")  →  a ? require("./x") : require("./y")
        if let Expr::Cond(mut choice) = argument {
            *choice.cons = self.request_for(ast::take(&mut choice.cons), call, kind);
            *choice.alt = self.request_for(ast::take(&mut choice.alt), call, kind);
            return choice.into();
        }
        if let Some(context) = self.expression_context(&argument, call.span, kind) {
            let callee = if kind == RequestKind::Resolve { ast::member(context, "resolve") } else { context };
            return ast::call(callee, [argument], call.span);
        }
        let can_work = kind == RequestKind::DynamicImport || self.unit.options.platform == Platform::Node;
        let outcome = if can_work { "so it is left to be loaded at run time" } else { "so it will fail at run time" };
        let warning =
            Diagnostic::new(Code::DynamicRequest, format!("This request is not known at build time, {outcome}"));
        self.unit.warn(
            call.span,
            warning.hint("Start it with a folder, as in `./pages/${name}.js`, or mark it /* webpackIgnore: true */."),
        );
        let mut call = call.clone();
        *call.args[0].expr = argument;
        self.host_call(call, kind)
    }

    fn host_call(&mut self, mut call: CallExpr, kind: RequestKind) -> Expr {
        if kind != RequestKind::DynamicImport {
            let require = self.host_require(call.span);
            let callee = if kind == RequestKind::Resolve { ast::member(require, "resolve") } else { require };
            call.callee = Callee::Expr(Box::new(callee));
        }
        call.into()
    }

    pub(super) fn request(&self, specifier: Name, kind: RequestKind, span: Span) -> Request {
        let request = Request::new(specifier, kind, ast::offset(span));
        Request {
            is_optional: self.is_in_try || self.unit.try_blocks.iter().any(|block| block.contains(&request.at)),
            is_lazy: self.lazy_block.is_some(),
            chunk_name: self.lazy_block.clone(),
            ..request
        }
    }

    pub(super) fn request_hole(&mut self, request: Request, span: Span) -> Expr {
        let name = if request.kind == RequestKind::DynamicImport { "import" } else { "require" };
        let request = self.unit.add_request(request);
        self.unit.hole(name.into(), SymbolKind::Request(request), span)
    }

    /// Visits a callback whose `require` calls are loaded on demand, with `specifiers`.
    /// Returns a promise of their being loaded.
    pub(super) fn lazy_block(
        &mut self,
        name: ChunkName,
        specifiers: &[(Name, Span)],
        visit: impl FnOnce(&mut Self),
    ) -> Expr {
        let first = self.unit.module.requests.len();
        let outer = self.lazy_block.replace(name.clone());
        visit(self);
        let inner = self.unit.module.requests[first..].iter();
        let inner =
            inner.filter(|request| request.kind == RequestKind::Require && request.chunk_name.as_ref() == Some(&name));
        let mut requests: Vec<_> =
            inner.map(|request| Request { kind: RequestKind::Resolve, ..request.clone() }).collect();
        requests.extend(
            specifiers.iter().map(|(specifier, span)| self.request(specifier.clone(), RequestKind::Resolve, *span)),
        );
        self.lazy_block = outer;
        let ids: Vec<_> = requests.into_iter().map(|request| self.request_hole(request, DUMMY_SP)).collect();
        ast::call(self.unit.helper("__loadAll", DUMMY_SP), [ast::array(ids)], DUMMY_SP)
    }

    /// `require.ensure(["a"], callback, onError, "name")`, of which the last two are optional.
    fn require_ensure(&mut self, call: &mut CallExpr) -> Option<Expr> {
        let specifiers = string_items(ast::argument(&call.args, 0)?)?;
        ast::argument(&call.args, 1)?;
        let name = call.args.iter().skip(2).find_map(|argument| ast::string_value(&argument.expr)).cloned();
        let name = name.map_or(ChunkName::Block(ast::offset(call.span)), ChunkName::Given);
        let mut callbacks = call.args.drain(1..).map(|argument| *argument.expr).filter(|argument| !argument.is_lit());
        let mut callback = callbacks.next().unwrap_or_else(|| ast::undefined(DUMMY_SP));
        let mut on_error = callbacks.next();

        self.pass("require", &callback, 0);
        let loaded = self.lazy_block(name, &specifiers, |rewriter| callback.visit_mut_with(rewriter));
        on_error.iter_mut().for_each(|on_error| on_error.visit_mut_with(self));
        let arguments = [loaded, callback, ast::array([ast::string("require", DUMMY_SP)])].into_iter().chain(on_error);
        Some(ast::call(self.unit.helper("__whenLoaded", call.span), arguments, call.span))
    }

    /// Finds `require` and `define` among the rewritten arguments of `(function (…) { … })(…)`.
    pub(super) fn pass_arguments(&mut self, wrapper: &Expr, arguments: &[ExprOrSpread]) {
        for (index, argument) in arguments.iter().take_while(|argument| argument.spread.is_none()).enumerate() {
            let callee = argument.expr.as_call().and_then(|call| call.callee.as_expr()?.as_ident());
            let is_own = |ident: &Ident| ast::variable_of(ident) == UNBOUND || self.unit.scopes.variable(ident).at == 0;
            match argument.expr.as_ident() {
                Some(ident) if is_own(ident) && matches!(&*ident.sym, "require" | "__hostRequire") => {
                    self.pass("require", wrapper, index)
                }
                _ if callee.is_some_and(|callee| is_own(callee) && callee.sym == "__amd") => {
                    self.pass("define", wrapper, index)
                }
                _ => {}
            }
        }
    }

    /// Notes that the parameter of `callback` at `index` receives the free variable `name`.
    pub(super) fn pass(&mut self, name: &'static str, callback: &Expr, index: usize) {
        let parameter = match callback {
            Expr::Fn(callback) => callback.function.params.get(index).map(|parameter| &parameter.pat),
            Expr::Arrow(callback) => callback.params.get(index),
            _ => None,
        };
        let unchanged = parameter.and_then(Pat::as_ident).filter(|binding| {
            let variable = self.unit.scopes.variable(binding);
            variable.writes == 0 && !variable.is_redeclared
        });
        self.aliases.extend(unchanged.map(|binding| (ast::variable_of(binding), name)));
    }
}

/// The items of an array of string literals, or a single one.
pub fn string_items(list: &Expr) -> Option<Vec<(Name, Span)>> {
    let item = |expr: &Expr| Some((ast::string_value(expr)?.clone(), expr.span()));
    match list {
        Expr::Array(array) => array.elems.iter().map(|element| item(&element.as_ref()?.expr)).collect(),
        single => Some(vec![item(single)?]),
    }
}
