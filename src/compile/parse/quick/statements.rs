//! Statements and declarations.

use swc_core::common::SyntaxContext;
use swc_core::ecma::ast::*;

use super::{Context, Parser, Token, push, require};

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Option<BlockStmt> {
        let start = self.start();
        let stmts = self.enclosed(Token::OpenBrace, Token::CloseBrace, Self::statements)?;
        Some(BlockStmt { span: self.span_from(start), ctxt: SyntaxContext::empty(), stmts })
    }

    fn statements(&mut self) -> Option<Vec<Stmt>> {
        let mut statements = Vec::new();
        while !matches!(self.token(), Token::CloseBrace | Token::Case | Token::Default) {
            push(&mut statements, self.statement()?);
        }
        Some(statements)
    }

    pub(super) fn statement(&mut self) -> Option<Stmt> {
        self.nested(|parser| match parser.is_at_declaration() {
            true => parser.declaration().map(Stmt::Decl),
            false => parser.other_statement(),
        })
    }

    /// The body of an `if`, a loop or a label.
    fn substatement(&mut self) -> Option<Box<Stmt>> {
        require(self.is(Token::Var) || !self.is_at_declaration())?;
        self.statement().map(Box::new)
    }

    #[inline]
    pub(super) fn is_at_declaration(&mut self) -> bool {
        match self.token() {
            Token::Var | Token::Let | Token::Const | Token::Function | Token::Class => true,
            Token::Name | Token::Reserved => self.is_at_async_function() || self.is_at_typescript_declaration(),
            _ => false,
        }
    }

    pub(super) fn declaration(&mut self) -> Option<Decl> {
        let declare = self.context.contains(Context::AMBIENT);
        match self.token() {
            Token::Class => {
                let ClassExpr { ident, class } = self.class_expression()?;
                Some(ClassDecl { ident: ident?, declare, class }.into())
            }
            Token::Const if self.is_typescript && self.peek().token == Token::Reserved => self.enumeration(),
            Token::Var | Token::Let | Token::Const => {
                let start = self.start();
                let mut list = self.variables().filter(|list| declare || has_required_values(list))?;
                self.end_statement()?;
                list.span = self.span_from(start);
                Some(Decl::Var(list))
            }
            token if token == Token::Function || self.is_word("async") => {
                let FnExpr { ident, function } = self.named_function()?;
                Some(FnDecl { ident: ident?, declare, function }.into())
            }
            _ => self.typescript_declaration(),
        }
    }

    fn variables(&mut self) -> Option<Box<VarDecl>> {
        let start = self.start();
        let kind = match self.token() {
            Token::Var => VarDeclKind::Var,
            Token::Let => VarDeclKind::Let,
            _ => VarDeclKind::Const,
        };
        let mut decls = Vec::new();
        while self.advance_if(decls.is_empty() || self.is(Token::Comma)) {
            let start = self.start();
            let name = self.pattern()?;
            if self.is_typescript && self.is(Token::BANG) && !self.current.starts_line {
                self.advance();
                require(self.is(Token::Colon))?;
            }
            self.skip_annotation()?;
            let init = self.initialiser()?;
            push(&mut decls, VarDeclarator { span: self.span_from(start), name, init, definite: false });
        }
        let declare = self.context.contains(Context::AMBIENT);
        Some(Box::new(VarDecl { span: self.span_from(start), ctxt: SyntaxContext::empty(), kind, declare, decls }))
    }

    fn other_statement(&mut self) -> Option<Stmt> {
        let start = self.start();
        Some(match self.token() {
            Token::OpenBrace => self.block()?.into(),
            Token::Semicolon => EmptyStmt { span: self.take_span() }.into(),
            Token::If => {
                let test = self.condition()?;
                let cons = self.substatement()?;
                let alt = if self.eat(Token::Else) { Some(self.substatement()?) } else { None };
                IfStmt { span: self.span_from(start), test, cons, alt }.into()
            }
            Token::Return => {
                require(self.context.contains(Context::RETURN))?;
                let arg = self.value_and_end()?;
                ReturnStmt { span: self.span_from(start), arg }.into()
            }
            Token::Throw => {
                let arg = self.value_and_end()??;
                ThrowStmt { span: self.span_from(start), arg }.into()
            }
            Token::Debugger => {
                require(self.value_and_end()?.is_none())?;
                DebuggerStmt { span: self.span_from(start) }.into()
            }
            Token::While => {
                let (test, body) = (self.condition()?, self.loop_body()?);
                WhileStmt { span: self.span_from(start), test, body }.into()
            }
            Token::Do => {
                self.advance();
                let body = self.loop_body().filter(|_| self.is(Token::While))?;
                let test = self.condition()?;
                self.eat(Token::Semicolon);
                DoWhileStmt { span: self.span_from(start), test, body }.into()
            }
            Token::For => self.for_statement()?,
            Token::Break | Token::Continue => self.jump()?,
            Token::Switch => self.switch()?.into(),
            Token::Try => self.try_statement()?.into(),
            _ => {
                let expr = self.expression()?;
                if self.is(Token::Colon) {
                    return self.labelled(start, expr.ident()?).map(Stmt::Labeled);
                }
                self.end_statement()?;
                ExprStmt { span: self.span_from(start), expr }.into()
            }
        })
    }

    /// From the keyword before it.
    fn condition(&mut self) -> Option<Box<Expr>> {
        self.advance();
        self.parenthesised()
    }

    /// From the keyword before it.
    fn value_and_end(&mut self) -> Option<Option<Box<Expr>>> {
        self.advance();
        let is_bare = self.is(Token::Semicolon) || self.is_at_implied_semicolon();
        let value = if is_bare { None } else { Some(self.expression()?) };
        self.end_statement().map(|()| value)
    }

    fn loop_body(&mut self) -> Option<Box<Stmt>> {
        self.with_context(self.context | Context::BREAK | Context::CONTINUE, Self::substatement)
    }

    /// From the colon.
    fn labelled(&mut self, start: u32, label: Ident) -> Option<LabeledStmt> {
        require(label.span == self.span_from(start) && self.labels.iter().all(|(name, _)| *name != label.sym))?;
        self.advance();
        self.labels.push((label.sym.clone(), matches!(self.token(), Token::For | Token::While | Token::Do)));
        let body = self.substatement();
        self.labels.pop();
        Some(LabeledStmt { body: body?, span: self.span_from(start), label })
    }

    fn jump(&mut self) -> Option<Stmt> {
        let (start, is_break) = (self.start(), self.is(Token::Break));
        self.advance();
        let label = if self.is(Token::Name) && !self.current.starts_line { self.identifier() } else { None };
        require(match &label {
            Some(label) => self.labels.iter().any(|(name, is_loop)| *name == label.sym && (is_break || *is_loop)),
            None => self.context.contains(if is_break { Context::BREAK } else { Context::CONTINUE }),
        })?;
        self.end_statement()?;
        let span = self.span_from(start);
        Some(if is_break { BreakStmt { span, label }.into() } else { ContinueStmt { span, label }.into() })
    }

    fn for_statement(&mut self) -> Option<Stmt> {
        let start = self.start();
        self.advance();
        let is_await = self.context.contains(Context::AWAIT) && self.eat(Token::Await);
        self.expect(Token::OpenParen)?;
        require(!self.is_word("async"))?;
        let init = self.with_context(self.context | Context::NO_IN, |parser| match parser.token() {
            Token::Semicolon => Some(None),
            Token::Var | Token::Let | Token::Const => Some(Some(VarDeclOrExpr::VarDecl(parser.variables()?))),
            _ => Some(Some(VarDeclOrExpr::Expr(parser.expression()?))),
        })?;
        let is_of = self.is_word("of");
        require(is_of || !is_await)?;
        if self.eat(Token::Semicolon) {
            require(init.as_ref().and_then(VarDeclOrExpr::as_var_decl).is_none_or(|list| has_required_values(list)))?;
            let (test, update) =
                (self.expression_before(Token::Semicolon)?, self.expression_before(Token::CloseParen)?);
            let body = self.loop_body()?;
            return Some(ForStmt { span: self.span_from(start), init, test, update, body }.into());
        }
        require(self.advance_if(is_of || self.is(Token::IN)))?;
        let left = match init? {
            VarDeclOrExpr::Expr(target) => ForHead::Pat(Box::new(self.to_pattern(*target)?)),
            VarDeclOrExpr::VarDecl(list) if matches!(&list.decls[..], [only] if only.init.is_none()) => {
                ForHead::VarDecl(list)
            }
            VarDeclOrExpr::VarDecl(_) => return None,
        };
        let right = if is_of { self.assignment() } else { self.expression() }?;
        self.expect(Token::CloseParen)?;
        let body = self.loop_body()?;
        let span = self.span_from(start);
        Some(if is_of {
            ForOfStmt { span, is_await, left, right, body }.into()
        } else {
            ForInStmt { span, left, right, body }.into()
        })
    }

    /// It may be left out. Passes `end` too.
    fn expression_before(&mut self, end: Token) -> Option<Option<Box<Expr>>> {
        let expr = if self.is(end) { None } else { Some(self.expression()?) };
        self.expect(end).map(|()| expr)
    }

    fn switch(&mut self) -> Option<SwitchStmt> {
        let start = self.start();
        let discriminant = self.condition()?;
        self.expect(Token::OpenBrace)?;
        let mut cases = Vec::new();
        while !self.eat(Token::CloseBrace) {
            let start = self.start();
            let test = match self.eat(Token::Case) {
                true => Some(self.with_context(self.context | Context::BEFORE_COLON, Self::expression)?),
                false => self.expect(Token::Default).map(|()| None)?,
            };
            self.expect(Token::Colon)?;
            let cons = self.with_context(self.context | Context::BREAK, Self::statements)?;
            cases.push(SwitchCase { span: self.span_from(start), test, cons });
        }
        require(cases.iter().filter(|case| case.test.is_none()).count() < 2)?;
        Some(SwitchStmt { span: self.span_from(start), body_ctxt: SyntaxContext::empty(), discriminant, cases })
    }

    fn try_statement(&mut self) -> Option<TryStmt> {
        let start = self.start();
        self.advance();
        let block = self.block()?;
        let handler = if self.is(Token::Catch) { Some(self.catch_clause()?) } else { None };
        let finalizer = if self.eat(Token::Finally) { Some(self.block()?) } else { None };
        require(handler.is_some() || finalizer.is_some())?;
        Some(TryStmt { span: self.span_from(start), block, handler, finalizer })
    }

    fn catch_clause(&mut self) -> Option<CatchClause> {
        let start = self.start();
        self.advance();
        let mut param = None;
        if self.eat(Token::OpenParen) {
            param = Some(self.pattern()?);
            self.skip_annotation()?;
            self.expect(Token::CloseParen)?;
        }
        let body = self.block()?;
        Some(CatchClause { span: self.span_from(start), param, body })
    }
}

fn has_required_values(list: &VarDecl) -> bool {
    list.decls
        .iter()
        .all(|declarator| declarator.init.is_some() || (list.kind != VarDeclKind::Const && declarator.name.is_ident()))
}
