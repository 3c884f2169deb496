//! `new URL("./file", import.meta.url)`, and the workers that are started from one.

use swc_core::common::{DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::Rewriter;
use super::globals::is_import_meta;
use crate::compile::ast;
use crate::compile::module::*;
use crate::options::Platform;
use crate::text::{magic_comment, paths};

impl Rewriter<'_, '_> {
    pub(super) fn rewrite_new(&mut self, new: &NewExpr) -> Option<Expr> {
        let name = new.callee.as_ident().map(|ident| &ident.sym).or_else(|| Some(ast::as_member(&new.callee)?.1))?;
        if matches!(&**name, "Worker" | "SharedWorker") {
            let mut arguments = self.rewrite_worker(new.span, new.args.as_ref()?)?;
            if self.unit.options.platform != Platform::Node {
                let options = arguments.drain(1..).next().map(|options| *options.expr);
                arguments.push(ast::call(self.unit.helper("__workerOptions", DUMMY_SP), options, DUMMY_SP).into());
            }
            let mut callee = new.callee.clone();
            callee.visit_mut_with(self);
            return Some(NewExpr { callee, args: Some(arguments), ..new.clone() }.into());
        }
        let request = Request { role: Role::Url, ..self.url_request(new, RequestKind::Import)? };
        let request = self.unit.add_request(request);
        let url = self.unit.hole("url".into(), SymbolKind::Import { request, name: "default".into() }, new.span);
        let base = self.unit.helper("__baseUrl", DUMMY_SP);
        Some(NewExpr { args: Some(vec![url.into(), base.into()]), ..new.clone() }.into())
    }

    /// `navigator.serviceWorker.register(new URL(…))` and the like.
    pub(super) fn rewrite_registration(&mut self, call: &CallExpr) -> Option<Expr> {
        let (object, method) = ast::as_member(call.callee.as_expr()?)?;
        let owner = ast::as_member(object)?.1;
        let starts_worker = match &**method {
            "register" => owner == "serviceWorker",
            "addModule" => owner.ends_with("Worklet"),
            _ => false,
        };
        let args = self.rewrite_worker(call.span, Some(&call.args).filter(|_| starts_worker)?)?;
        let mut callee = call.callee.clone();
        callee.visit_mut_with(self);
        Some(CallExpr { callee, args, ..call.clone() }.into())
    }

    /// The arguments with the first pointing at the worker's bundle, if it is a URL to follow.
    fn rewrite_worker(&mut self, span: Span, arguments: &[ExprOrSpread]) -> Option<Vec<ExprOrSpread>> {
        let url = ast::argument(arguments, 0)?.as_new()?;
        let name = magic_comment(self.source_of(span), "webpackChunkName").map(|name| ChunkName::Given(name.into()));
        let request = Request { chunk_name: name, ..self.url_request(url, RequestKind::Worker)? };
        let href = self.request_hole(request, url.span);
        let mut rest = arguments[1..].to_vec();
        rest.visit_mut_with(self);
        rest.insert(0, Expr::from(NewExpr { args: Some(vec![href.into()]), ..url.clone() }).into());
        Some(rest)
    }

    fn url_request(&self, new: &NewExpr, kind: RequestKind) -> Option<Request> {
        let arguments = new.args.as_ref().filter(|arguments| arguments.len() == 2)?;
        let (path, base) = (ast::argument(arguments, 0)?, ast::as_member(ast::argument(arguments, 1)?)?);
        let callee = new.callee.as_ident().filter(|callee| callee.sym == "URL")?;
        let is_standard =
            matches!(self.unit.scopes.variable(callee).declaration, Declaration::Global | Declaration::Import);
        let specifier = ast::string_value(path).filter(|_| is_standard && is_import_meta(base.0) && base.1 == "url")?;
        let is_defined = self.unit.options.defines.find(ast::argument(arguments, 1)?, &|_| true).is_some();
        let is_folder = matches!(specifier.rsplit('/').next(), Some("" | "." | ".."));
        let is_file = !is_folder && !paths::is_absolute_url(specifier) && !specifier.starts_with(['#', '?']);
        (is_file && !is_defined && !self.is_ignored(new.span))
            .then(|| Request::new(specifier.clone(), kind, ast::offset(path.span())))
    }
}
