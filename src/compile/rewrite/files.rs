//! Requests for many files at once. Each becomes a request for one module that lists them.

use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitMutWith;

use super::Rewriter;
use super::requests::string_items;
use crate::compile::ast;
use crate::compile::constant::{Constant, evaluate};
use crate::compile::module::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::text::magic_comment;

impl Rewriter<'_, '_> {
    /// `require.context(folder, recursive, regExp, mode)`
    pub(super) fn require_context(&mut self, call: &mut CallExpr) -> Expr {
        call.args.visit_mut_with(self);
        let argument = |index| ast::argument(&call.args, index);
        self.context_call(call, |key| {
            ["recursive", "regExp", "mode"].iter().position(|known| *known == key).and_then(|index| argument(index + 1))
        })
    }

    /// `import.meta.webpackContext(folder, { recursive, regExp, include, exclude, mode, chunkName })`
    pub(super) fn webpack_context(&mut self, call: &mut CallExpr) -> Expr {
        call.args.visit_mut_with(self);
        self.context_call(call, |key| ast::option(ast::argument(&call.args, 1)?, key))
    }

    fn context_call<'e>(&mut self, call: &CallExpr, option: impl Fn(&str) -> Option<&'e Expr>) -> Expr {
        let constant = |expr| evaluate(expr, &self.unit.scopes);
        let read = || {
            let Constant::String(folder) = constant(ast::argument(&call.args, 0)?)? else { return None };
            let context = Context {
                is_recursive: optional(option("recursive"), constant)?.is_none_or(|value| value.is_truthy()),
                pattern: optional(option("regExp"), regexp)?.unwrap_or((r"^\./.*$".to_owned(), String::new())),
                include: optional(option("include"), regexp)?,
                exclude: optional(option("exclude"), regexp)?,
                key_prefix: "./".to_owned(),
                mode: optional(option("mode"), |expr| mode(ast::string_value(expr)?))?.unwrap_or(ContextMode::Sync),
                chunk_name: optional(option("chunkName"), ast::string_value)?.map(|name| name.to_string()),
            };
            Some((folder, context))
        };
        match read() {
            Some((folder, context)) => self.context_hole(&folder, context, call.span),
            None => self.refuse_expression(call.span, "A context"),
        }
    }

    /// For `"./locale/" + name + ".json"`: the files under `./locale/` that could match.
    pub(super) fn expression_context(&mut self, argument: &Expr, span: Span, kind: RequestKind) -> Option<Expr> {
        let mut pieces = vec![String::new()];
        self.split_at_unknowns(argument, &mut pieces);
        let (folder, start) = pieces[0].split_at(pieces[0].rfind('/')? + 1);
        if folder.contains("://") || folder.starts_with("//") || folder == "/" {
            return None;
        }
        let known: Vec<_> =
            [start].into_iter().chain(pieces[1..].iter().map(String::as_str)).map(regress::escape).collect();
        let comments = self.source_of(span);
        let regexp = |key| {
            let (source, flags) = magic_comment(comments, key)?.strip_prefix('/')?.rsplit_once('/')?;
            Some((source.to_owned(), flags.to_owned()))
        };
        let lazy_mode = || magic_comment(comments, "webpackMode").and_then(mode).unwrap_or(ContextMode::Lazy);
        let context = Context {
            is_recursive: true,
            pattern: (format!(r"^\./{}$", known.join(".*")), String::new()),
            include: regexp("webpackInclude"),
            exclude: regexp("webpackExclude"),
            key_prefix: folder.to_owned(),
            mode: if kind == RequestKind::DynamicImport { lazy_mode() } else { ContextMode::Sync },
            chunk_name: magic_comment(comments, "webpackChunkName").map(str::to_owned),
        };
        Some(self.context_hole(folder, context, span))
    }

    /// Appends known text to the last piece, and starts a new piece after anything else.
    fn split_at_unknowns(&self, expr: &Expr, pieces: &mut Vec<String>) {
        let append =
            |pieces: &mut Vec<String>, text: &str| pieces.last_mut().into_iter().for_each(|piece| piece.push_str(text));
        match expr {
            _ if let Some(text) = ast::string_value(expr) => append(pieces, text),
            Expr::Bin(BinExpr { op: BinaryOp::Add, left, right, .. }) => {
                self.split_at_unknowns(left, pieces);
                self.split_at_unknowns(right, pieces);
            }
            Expr::Tpl(template) => {
                for (index, text) in template.quasis.iter().enumerate() {
                    append(pieces, &text.raw);
                    template.exprs.get(index).into_iter().for_each(|value| self.split_at_unknowns(value, pieces));
                }
            }
            // What a template is lowered to.
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. })
                if let Some((object, method)) = ast::as_member(callee)
                    && method == "concat" =>
            {
                self.split_at_unknowns(object, pieces);
                args.iter().for_each(|argument| self.split_at_unknowns(&argument.expr, pieces));
            }
            _ => pieces.push(String::new()),
        }
    }

    fn context_hole(&mut self, folder: &str, context: Context, span: Span) -> Expr {
        let request = self.request(folder.into(), RequestKind::Require, span);
        self.request_hole(Request { files: Some(Box::new(FileSet::Context(context))), ..request }, span)
    }

    /// `import.meta.glob(patterns, { eager, import, query })`
    pub(super) fn glob(&mut self, call: &mut CallExpr) -> Expr {
        let option = |key| ast::option(ast::argument(&call.args, 1)?, key);
        let text = |key| Some(optional(option(key), ast::string_value)?.map(|text| text.to_string()));
        let read = || {
            let query = text("query")?.map(|query| format!("?{}", query.trim_start_matches('?')));
            Some(Glob {
                patterns: string_items(ast::argument(&call.args, 0)?)?
                    .iter()
                    .map(|(pattern, _)| pattern.to_string())
                    .collect(),
                is_eager: optional(option("eager"), |expr| evaluate(expr, &self.unit.scopes))?
                    .is_some_and(|value| value.is_truthy()),
                export: text("import")?,
                query: query.unwrap_or_default(),
            })
        };
        let Some(glob) = read() else { return self.refuse_expression(call.span, "import.meta.glob") };
        let request = Request::new(".".into(), RequestKind::Import, ast::offset(call.span));
        let request = self.unit.add_request(Request { files: Some(Box::new(FileSet::Glob(glob))), ..request });
        self.unit.hole("glob".into(), SymbolKind::Import { request, name: "default".into() }, call.span)
    }

    fn refuse_expression(&mut self, span: Span, what: &str) -> Expr {
        let message = format!("{what} is worked out at build time, so its arguments must be valid literals");
        self.unit.error(span, Diagnostic::new(Code::UnsupportedSyntax, message));
        ast::undefined(span)
    }
}

/// The source and flags of a regular expression, also in the forms that it is lowered to.
fn regexp(expr: &Expr) -> Option<(String, String)> {
    if let Expr::Lit(Lit::Regex(literal)) = expr {
        return Some((literal.exp.to_string(), literal.flags.to_string()));
    }
    let (callee, arguments) = match expr {
        Expr::New(new) => (&new.callee, new.args.as_ref()?),
        _ => (expr.as_call()?.callee.as_expr()?, &expr.as_call()?.args),
    };
    let text = |index| ast::argument(arguments, index).map(|text| ast::string_value(text).map(|text| text.to_string()));
    match &*callee.as_ident()?.sym {
        "RegExp" => Some((text(0)??, text(1).unwrap_or(Some(String::new()))?)),
        "_wrap_reg_exp" => regexp(ast::argument(arguments, 0)?),
        _ => None,
    }
}

/// Reads a value that may be absent. The outer `None` means that it is there, but unreadable.
fn optional<'e, T>(expr: Option<&'e Expr>, read: impl FnOnce(&'e Expr) -> Option<T>) -> Option<Option<T>> {
    expr.map_or(Some(None), |expr| read(expr).map(Some))
}

fn mode(name: &str) -> Option<ContextMode> {
    match name {
        "sync" => Some(ContextMode::Sync),
        "eager" => Some(ContextMode::Eager),
        "lazy" => Some(ContextMode::Lazy),
        "lazy-once" => Some(ContextMode::LazyOnce),
        _ => None,
    }
}
