//! Expressions, from the loosest operator to the tightest.

use swc_core::common::SyntaxContext;
use swc_core::ecma::ast::*;

use super::patterns::is_simple_target;
use super::{Context, MAX_CHAIN, Parser, Token, require, span};

/// That of `<`, which `as` and `satisfies` share.
const RELATIONAL: u8 = 7;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Option<Box<Expr>> {
        let start = self.start();
        let first = self.assignment()?;
        if !self.is(Token::Comma) {
            return Some(first);
        }
        let mut exprs = vec![first];
        while self.eat(Token::Comma) {
            exprs.push(self.assignment()?);
        }
        Some(SeqExpr { span: self.span_from(start), exprs }.into())
    }

    pub(super) fn parenthesised(&mut self) -> Option<Box<Expr>> {
        self.enclosed(Token::OpenParen, Token::CloseParen, Self::expression)
    }

    /// What follows an `=`, if there is one.
    pub(super) fn initialiser(&mut self) -> Option<Option<Box<Expr>>> {
        if self.eat(Token::EQUALS) { self.assignment().map(Some) } else { Some(None) }
    }

    pub(super) fn assignment(&mut self) -> Option<Box<Expr>> {
        self.nested(|parser| {
            let start = parser.start();
            if parser.is(Token::Yield) {
                return parser.yield_expression();
            }
            if parser.may_start_arrow()
                && let Some(arrow) = parser.attempt(Self::arrow_head)
            {
                return parser.finish_arrow(arrow);
            }
            let left = parser.binary(0)?;
            match parser.token() {
                Token::Question => parser.conditional(start, left),
                Token::Arrow => parser.arrow_from_name(start, left.ident()?),
                Token::Assign(op) => {
                    let left = parser.to_target(*left, op)?;
                    parser.advance();
                    let right = parser.assignment()?;
                    Some(AssignExpr { span: parser.span_from(start), op, left, right }.into())
                }
                _ => Some(left),
            }
        })
    }

    fn yield_expression(&mut self) -> Option<Box<Expr>> {
        use Token::*;
        require(self.context.contains(Context::YIELD))?;
        let start = self.start();
        self.advance();
        let is_bare = self.is_at_implied_semicolon()
            || matches!(self.token(), CloseParen | CloseBracket | Comma | Colon | Semicolon);
        let delegate = !is_bare && self.eat(Token::STAR);
        let arg = if is_bare { None } else { Some(self.assignment()?) };
        Some(YieldExpr { span: self.span_from(start), arg, delegate }.into())
    }

    fn conditional(&mut self, start: u32, test: Box<Expr>) -> Option<Box<Expr>> {
        self.advance();
        let cons = self.with_context((self.context - Context::NO_IN) | Context::BEFORE_COLON, Self::assignment)?;
        self.expect(Token::Colon)?;
        let alt = self.assignment()?;
        Some(CondExpr { span: self.span_from(start), test, cons, alt }.into())
    }

    /// Takes the operators that bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Option<Box<Expr>> {
        let start = self.start();
        let mut left = if self.is(Token::PrivateName) { self.brand_check(floor)? } else { self.unary()? };
        for _ in 0..MAX_CHAIN {
            if self.is(Token::GREATER) {
                self.widen_greater();
            }
            match self.token() {
                Token::IN if self.context.contains(Context::NO_IN) => return Some(left),
                Token::Binary(op) if op.precedence() > floor => {
                    self.advance();
                    let floor = op.precedence() - u8::from(op == BinaryOp::Exp);
                    let right = self.nested(|parser| parser.binary(floor))?;
                    require(may_combine(&left, op, &right))?;
                    left = BinExpr { span: self.span_from(start), op, left, right }.into();
                }
                Token::Name if floor < RELATIONAL && self.eat_cast() => {
                    self.skip_cast_type()?;
                    // `a + b as T * c` would mean something else without its type.
                    require(
                        !(left.is_bin() && matches!(self.token(), Token::Binary(op) if op.precedence() > RELATIONAL)),
                    )?;
                }
                _ => return Some(left),
            }
        }
        self.give_up()
    }

    /// The `#name` of `#name in object`.
    fn brand_check(&mut self, floor: u8) -> Option<Box<Expr>> {
        let name = self.private_name()?;
        let is_allowed = floor < RELATIONAL && self.is(Token::IN) && !self.context.contains(Context::NO_IN);
        is_allowed.then(|| name.into())
    }

    fn unary(&mut self) -> Option<Box<Expr>> {
        let start = self.start();
        let op = match self.token() {
            Token::Unary(op) => op,
            Token::PLUS => UnaryOp::Plus,
            Token::MINUS => UnaryOp::Minus,
            Token::Update(op) => {
                let arg = self.operand().filter(|arg| is_simple_target(arg))?;
                return Some(UpdateExpr { span: self.span_from(start), op, prefix: true, arg }.into());
            }
            Token::Await if self.context.contains(Context::AWAIT) => {
                let arg = self.operand()?;
                return Some(AwaitExpr { span: self.span_from(start), arg }.into());
            }
            // <Type>value
            Token::LESS if !self.has_jsx => {
                self.enclosed(Token::LESS, Token::GREATER, Self::skip_cast_type)?;
                return self.nested(Self::unary);
            }
            _ => return self.postfix(),
        };
        let arg = self.operand().filter(|arg| op != UnaryOp::Delete || may_delete(arg))?;
        Some(UnaryExpr { span: self.span_from(start), op, arg }.into())
    }

    /// Of the current prefix operator.
    fn operand(&mut self) -> Option<Box<Expr>> {
        self.advance();
        self.nested(Self::unary)
    }

    #[inline]
    fn postfix(&mut self) -> Option<Box<Expr>> {
        let start = self.start();
        let arg = self.call_chain()?;
        match self.token() {
            Token::Update(op) if !self.current.starts_line => {
                require(is_simple_target(&arg))?;
                self.advance();
                Some(UpdateExpr { span: self.span_from(start), op, prefix: false, arg }.into())
            }
            _ => Some(arg),
        }
    }

    #[inline]
    pub(super) fn call_chain(&mut self) -> Option<Box<Expr>> {
        self.chain(true)
    }

    /// A primary expression with the members, calls and tagged templates that follow it.
    fn chain(&mut self, allows_calls: bool) -> Option<Box<Expr>> {
        let (start, ctxt) = (self.start(), SyntaxContext::empty());
        let mut object = self.primary(allows_calls)?;
        let mut is_in_optional_chain = false;
        for _ in 0..MAX_CHAIN {
            let optional = allows_calls && self.eat(Token::QuestionDot);
            is_in_optional_chain |= optional;
            let link = match self.token() {
                Token::OpenParen if allows_calls => {
                    let args = self.arguments()?;
                    OptChainBase::Call(OptCall {
                        span: self.span_from(start),
                        ctxt,
                        callee: object,
                        args,
                        type_args: None,
                    })
                }
                token if optional || matches!(token, Token::Dot | Token::OpenBracket) => {
                    let prop = self.member(optional)?;
                    OptChainBase::Member(MemberExpr { span: self.span_from(start), obj: object, prop })
                }
                Token::Backtick => {
                    let tpl = Box::new(self.template().filter(|_| !is_in_optional_chain)?);
                    object =
                        TaggedTpl { span: self.span_from(start), ctxt, tag: object, type_params: None, tpl }.into();
                    continue;
                }
                Token::BANG | Token::LESS if self.is_typescript && self.skip_type_suffix() => continue,
                _ => return Some(object),
            };
            object = match link {
                base if is_in_optional_chain => {
                    OptChainExpr { span: self.span_from(start), optional, base: Box::new(base) }.into()
                }
                OptChainBase::Member(member) => member.into(),
                OptChainBase::Call(call) => CallExpr::from(call).into(),
            };
        }
        self.give_up()
    }

    #[inline]
    fn member(&mut self, has_passed_dot: bool) -> Option<MemberProp> {
        if self.is(Token::OpenBracket) {
            return self.computed(Self::expression).map(MemberProp::Computed);
        }
        require(has_passed_dot || self.eat(Token::Dot))?;
        match self.token() {
            Token::PrivateName => self.private_name().map(MemberProp::PrivateName),
            _ => self.property_name().map(MemberProp::Ident),
        }
    }

    pub(super) fn computed(&mut self, inside: fn(&mut Self) -> Option<Box<Expr>>) -> Option<ComputedPropName> {
        let start = self.start();
        let expr = self.enclosed(Token::OpenBracket, Token::CloseBracket, inside)?;
        Some(ComputedPropName { span: self.span_from(start), expr })
    }

    fn arguments(&mut self) -> Option<Vec<ExprOrSpread>> {
        self.list(Token::OpenParen, Token::CloseParen, Self::argument)
    }

    #[inline]
    pub(super) fn argument(&mut self) -> Option<ExprOrSpread> {
        let spread = self.is(Token::Ellipsis).then(|| self.take_span());
        Some(ExprOrSpread { spread, expr: self.assignment()? })
    }

    #[inline]
    pub(super) fn reference(&mut self) -> Option<Ident> {
        require(!(self.context.contains(Context::NO_ARGUMENTS) && self.is_word("arguments")))?;
        self.identifier()
    }

    #[inline]
    fn primary(&mut self, allows_calls: bool) -> Option<Box<Expr>> {
        if self.is(Token::Name) && !self.is_at_async_function() {
            return self.reference().map(Into::into);
        }
        self.other_primary(allows_calls)
    }

    fn other_primary(&mut self, allows_calls: bool) -> Option<Box<Expr>> {
        let start = self.start();
        Some(match self.token() {
            Token::Name | Token::Function => self.function_expression()?.into(),
            Token::Class => self.nested(Self::class_expression)?.into(),
            Token::This => ThisExpr { span: self.take_span() }.into(),
            Token::Null => Null { span: self.take_span() }.into(),
            Token::True | Token::False => Bool { value: self.is(Token::True), span: self.take_span() }.into(),
            Token::Number => self.number()?.into(),
            Token::String => self.string()?.into(),
            Token::Backtick => self.template()?.into(),
            Token::SLASH | Token::Assign(AssignOp::DivAssign) => self.regular_expression()?.into(),
            Token::OpenBracket => self.array()?.into(),
            Token::OpenBrace => self.object()?.into(),
            Token::OpenParen => {
                let expr = self.parenthesised()?;
                ParenExpr { span: self.span_from(start), expr }.into()
            }
            Token::New => self.new_expression()?,
            Token::Super => self.super_expression(allows_calls)?,
            Token::Import => self.import_expression(allows_calls)?,
            Token::LESS if self.has_jsx && allows_calls => self.jsx()?,
            _ => return None,
        })
    }

    fn new_expression(&mut self) -> Option<Box<Expr>> {
        let start = self.start();
        self.advance();
        if self.eat(Token::Dot) {
            require(self.context.contains(Context::NEW_TARGET) && self.eat_word("target"))?;
            return Some(MetaPropExpr { span: self.span_from(start), kind: MetaPropKind::NewTarget }.into());
        }
        let callee = self.nested(|parser| parser.chain(false)).filter(|_| !self.is(Token::QuestionDot))?;
        let args = if self.is(Token::OpenParen) { Some(self.arguments()?) } else { None };
        Some(
            NewExpr { span: self.span_from(start), ctxt: SyntaxContext::empty(), callee, args, type_args: None }.into(),
        )
    }

    fn super_expression(&mut self, allows_calls: bool) -> Option<Box<Expr>> {
        let start = self.start();
        let obj = Super { span: self.take_span() };
        if self.is(Token::OpenParen) {
            require(allows_calls && self.context.contains(Context::SUPER_CALL))?;
            let args = self.arguments()?;
            return Some(
                CallExpr { span: self.span_from(start), callee: obj.into(), args, ..Default::default() }.into(),
            );
        }
        require(self.context.contains(Context::SUPER_PROPERTY))?;
        let prop = match self.member(false)? {
            MemberProp::Ident(name) => SuperProp::Ident(name),
            member => SuperProp::Computed(member.computed()?),
        };
        Some(SuperPropExpr { span: self.span_from(start), obj, prop }.into())
    }

    fn import_expression(&mut self, allows_calls: bool) -> Option<Box<Expr>> {
        let start = self.start();
        self.advance();
        if self.eat(Token::Dot) {
            require(self.eat_word("meta"))?;
            return Some(MetaPropExpr { span: self.span_from(start), kind: MetaPropKind::ImportMeta }.into());
        }
        let callee = Import { span: span(start, self.current.previous_end), phase: ImportPhase::Evaluation }.into();
        let args = self.arguments()?;
        require(allows_calls && matches!(args.len(), 1 | 2) && args.iter().all(|argument| argument.spread.is_none()))?;
        Some(CallExpr { span: self.span_from(start), callee, args, ..Default::default() }.into())
    }
}

/// `-a ** b` and `a ?? b || c` need parentheses.
fn may_combine(left: &Expr, op: BinaryOp, right: &Expr) -> bool {
    let is_nullish = |op| op == BinaryOp::NullishCoalescing;
    let clashes = |inner: &BinExpr| inner.op.may_short_circuit() && is_nullish(inner.op) != is_nullish(op);
    match op {
        BinaryOp::Exp => !matches!(left, Expr::Unary(_) | Expr::Await(_)),
        _ => !op.may_short_circuit() || !(left.as_bin().is_some_and(clashes) || right.as_bin().is_some_and(clashes)),
    }
}

fn may_delete(operand: &Expr) -> bool {
    let operand = operand.unwrap_parens();
    let member = operand.as_member().or_else(|| operand.as_opt_chain()?.base.as_member());
    member.is_some_and(|member| !member.prop.is_private_name())
}
