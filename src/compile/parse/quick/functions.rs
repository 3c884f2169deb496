//! Functions, arrow functions and their parameters.

use swc_core::common::SyntaxContext;
use swc_core::ecma::ast::*;

use super::patterns::as_binding;
use super::{Context, Parser, Token, require};
use crate::compile::ast;
use crate::text::Name;

/// An arrow function up to its `=>`, or with its body if it took that to be sure.
pub struct ArrowHead {
    start: u32,
    is_async: bool,
    params: Vec<Pat>,
    body: Option<ArrowFunctionBody>,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn is_at_async_function(&mut self) -> bool {
        self.is_word("async") && self.peek_in_line() == Some(Token::Function)
    }

    pub(super) fn function_expression(&mut self) -> Option<FnExpr> {
        self.named_function().filter(|expr| expr.function.body.is_some())
    }

    /// From `async` or `function`. The name may be missing, and in TypeScript the body.
    pub(super) fn named_function(&mut self) -> Option<FnExpr> {
        let start = self.start();
        let is_async = self.eat(Token::Name);
        self.advance();
        let is_generator = self.eat(Token::STAR);
        let ident = if self.is(Token::Name) { Some(self.binding_name()?) } else { None };
        Some(FnExpr { ident, function: self.function(start, is_async, is_generator, Context::empty())? })
    }

    /// From its type parameters.
    pub(super) fn function(
        &mut self,
        start: u32,
        is_async: bool,
        is_generator: bool,
        mut context: Context,
    ) -> Option<Box<Function>> {
        context |= Context::NEW_TARGET;
        self.skip_type_parameters()?;
        let params = self.with_context(context, Self::parameters)?;
        self.skip_return_type()?;
        context.set(Context::AWAIT, is_async);
        context.set(Context::YIELD, is_generator);
        let body = self.body_unless_signature(context, params.iter().map(|parameter| &parameter.pat))?;
        Some(Box::new(Function {
            span: self.span_from(start),
            params,
            body,
            is_async,
            is_generator,
            ..Default::default()
        }))
    }

    fn parameters(&mut self) -> Option<Vec<Param>> {
        self.enclosed(Token::OpenParen, Token::CloseParen, |parser| {
            if parser.is_typescript && parser.eat(Token::This) {
                parser.skip_annotation()?;
                require(parser.eat(Token::Comma) || parser.is(Token::CloseParen))?;
            }
            parser.items_before(Token::CloseParen, |parser| parser.parameter().map(Param::from))
        })
    }

    pub(super) fn parameter(&mut self) -> Option<Pat> {
        let annotated = |parser: &mut Self| {
            let pattern = parser.pattern()?;
            parser.advance_if(parser.is_typescript && parser.is(Token::Question));
            parser.skip_annotation().map(|()| pattern)
        };
        if self.is(Token::Ellipsis) {
            return self.rest_pattern(annotated).map(Pat::Rest);
        }
        let start = self.start();
        let pattern = annotated(self)?;
        self.with_default(start, pattern)
    }

    pub(super) fn body_unless_signature<'p>(
        &mut self,
        context: Context,
        parameters: impl Iterator<Item = &'p Pat> + Clone,
    ) -> Option<Option<FunctionBody>> {
        if self.is_typescript && !self.is(Token::OpenBrace) {
            return self.end_statement().map(|()| None);
        }
        require(!self.context.contains(Context::AMBIENT))?;
        let body = self.function_body(context)?;
        suit_each_other(parameters, &body.stmts).then_some(Some(body))
    }

    fn function_body(&mut self, context: Context) -> Option<FunctionBody> {
        let BlockStmt { span, stmts, .. } = self.isolated_block(context | Context::RETURN)?;
        Some(FunctionBody { span, stmts })
    }

    /// One that no `break` can leave.
    pub(super) fn isolated_block(&mut self, context: Context) -> Option<BlockStmt> {
        let labels = std::mem::take(&mut self.labels);
        let block = self.with_context(context, Self::block);
        self.labels = labels;
        block
    }

    /// Except from a lone name, which is read as an expression first.
    #[inline]
    pub(super) fn may_start_arrow(&mut self) -> bool {
        match self.token() {
            Token::OpenParen => true,
            Token::LESS => self.is_typescript && !(self.has_jsx && self.is_at_element()),
            _ => self.is_word("async"),
        }
    }

    /// Beside JSX, type parameters must start as no element does: `<const T`, `<T,`, `<T =` or `<T extends`.
    fn is_at_element(&mut self) -> bool {
        let here = self.current;
        self.advance();
        let is_parameter = self.is(Token::Const)
            || (self.is(Token::Name) && matches!(self.peek().token, Token::Comma | Token::EQUALS | Token::Extends));
        self.current = here;
        !is_parameter
    }

    pub(super) fn arrow_head(&mut self) -> Option<ArrowHead> {
        let start = self.start();
        let is_async = self.eat(Token::Name);
        require(!(is_async && self.current.starts_line))?;
        let params = if is_async && self.is(Token::Name) {
            vec![self.binding_name()?.into()]
        } else {
            self.skip_type_parameters()?;
            let context = self.context - Context::AWAIT - Context::YIELD;
            self.with_context(context, |parser| parser.list(Token::OpenParen, Token::CloseParen, Self::parameter))?
        };
        let is_doubtful = self.is(Token::Colon) && self.context.contains(Context::BEFORE_COLON);
        self.skip_return_type()?;
        require(self.is(Token::Arrow))?;
        // `a ? (b) : c => d` has an arrow function after its `?` only if another colon follows.
        let body = if is_doubtful { Some(self.arrow_body(is_async).filter(|_| self.is(Token::Colon))?) } else { None };
        Some(ArrowHead { start, is_async, params, body })
    }

    pub(super) fn arrow_from_name(&mut self, start: u32, name: Ident) -> Option<Box<Expr>> {
        // A cast leaves no trace but in the length.
        require(name.span == self.span_from(start))?;
        self.finish_arrow(ArrowHead { start, is_async: false, params: vec![as_binding(name)?.into()], body: None })
    }

    pub(super) fn finish_arrow(&mut self, ArrowHead { start, is_async, params, body }: ArrowHead) -> Option<Box<Expr>> {
        let body = Box::new(body.or_else(|| self.arrow_body(is_async))?);
        require(suit_each_other(params.iter(), body.as_function_body().map_or(&[], |body| &body.stmts)))?;
        let (span, ctxt) = (self.span_from(start), SyntaxContext::empty());
        Some(
            ArrowExpr { span, ctxt, params, body, is_async, is_generator: false, type_params: None, return_type: None }
                .into(),
        )
    }

    /// From the `=>`.
    fn arrow_body(&mut self, is_async: bool) -> Option<ArrowFunctionBody> {
        require(!self.current.starts_line)?;
        self.advance();
        let mut context = self.context - Context::YIELD - Context::BREAK - Context::CONTINUE;
        context.set(Context::AWAIT, is_async);
        match self.token() {
            Token::OpenBrace => self.function_body(context).map(ArrowFunctionBody::FunctionBody),
            _ => self.with_context(context, Self::assignment).map(ArrowFunctionBody::Expr),
        }
    }
}

/// No name may come twice, and "use strict" needs plain parameters.
fn suit_each_other<'p>(parameters: impl Iterator<Item = &'p Pat> + Clone, body: &[Stmt]) -> bool {
    if ast::prologue(body).iter().any(ast::is_use_strict) && !parameters.clone().all(Pat::is_ident) {
        return false;
    }
    if parameters.clone().enumerate().all(|(index, parameter)| index == 0 && parameter.is_ident()) {
        return true;
    }
    let mut names: Vec<Name> = Vec::new();
    parameters.for_each(|parameter| ast::each_binding(parameter, &mut |name| names.push(name.sym.clone())));
    names.sort_unstable();
    names.windows(2).all(|pair| pair[0] != pair[1])
}
