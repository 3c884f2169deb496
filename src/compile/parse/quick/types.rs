//! Passes over types. This must know their whole grammar, and no more: whether `a < b > (c)` is a call depends on it.

use super::{Context, Parser, Token, require};

impl Parser<'_> {
    /// `: Type`, if it is there.
    #[inline]
    pub(super) fn skip_annotation(&mut self) -> Option<()> {
        if self.is_typescript && self.eat(Token::Colon) { self.skip_whole_type() } else { Some(()) }
    }

    /// Likewise.
    #[inline]
    pub(super) fn skip_return_type(&mut self) -> Option<()> {
        if self.is_typescript && self.eat(Token::Colon) { self.skip_result() } else { Some(()) }
    }

    /// `<const T extends A = B>`, if it is there.
    #[inline]
    pub(super) fn skip_type_parameters(&mut self) -> Option<()> {
        if self.is_typescript && self.is(Token::LESS) { self.skip_angled(Self::skip_type_parameter) } else { Some(()) }
    }

    /// `<A, B>`, if it is on this line.
    pub(super) fn skip_type_arguments(&mut self) -> Option<()> {
        if self.is(Token::LESS) && !self.current.starts_line { self.skip_angled(Self::skip_type) } else { Some(()) }
    }

    fn skip_angled(&mut self, item: fn(&mut Self) -> Option<()>) -> Option<()> {
        require(!self.list(Token::LESS, Token::GREATER, item)?.is_empty())
    }

    fn skip_type_parameter(&mut self) -> Option<()> {
        while self.eat(Token::Const) || self.eat(Token::IN) {}
        let is_variance = self.is_word("out") && self.peek().token == Token::Name;
        self.advance_if(is_variance);
        self.expect(Token::Name)?;
        for token in [Token::Extends, Token::EQUALS] {
            if self.eat(token) {
                self.skip_type()?;
            }
        }
        Some(())
    }

    /// After `implements`, or an interface's `extends`.
    pub(super) fn skip_types(&mut self) -> Option<()> {
        loop {
            self.expect(Token::Name)?;
            self.skip_qualifiers()?;
            if !self.eat(Token::Comma) {
                return Some(());
            }
        }
    }

    pub(super) fn eat_cast(&mut self) -> bool {
        self.is_typescript && !self.current.starts_line && (self.eat_word("as") || self.eat_word("satisfies"))
    }

    pub(super) fn skip_cast_type(&mut self) -> Option<()> {
        if self.eat(Token::Const) { Some(()) } else { self.skip_whole_type() }
    }

    /// Passes the `!` or `<T>` after an expression, unless it is an operator.
    pub(super) fn skip_type_suffix(&mut self) -> bool {
        if self.is(Token::BANG) {
            return self.advance_if(!self.current.starts_line);
        }
        let arguments = |parser: &mut Self| {
            parser.skip_angled(Self::skip_type)?;
            require(parser.may_follow_type_arguments())
        };
        self.attempt(arguments).is_some()
    }

    fn may_follow_type_arguments(&mut self) -> bool {
        use Token::*;
        let is_part_of_operator = self.current.previous_end == self.start() && self.source().starts_with(['=', '>']);
        match self.token() {
            OpenParen | Backtick => true,
            Token::PLUS | Token::MINUS | Token::LESS | Token::GREATER => false,
            _ if is_part_of_operator => false,
            CloseParen | CloseBracket | CloseBrace | Comma | Semicolon | Colon | End => true,
            _ if self.current.starts_line => true,
            Name if self.is_word("as") || self.is_word("satisfies") => true,
            Binary(_) | Assign(_) | Dot | Question | QuestionDot => self.give_up::<()>().is_some(),
            _ => false,
        }
    }

    /// One that may be conditional, wherever it stands.
    fn skip_whole_type(&mut self) -> Option<()> {
        self.with_context(self.context - Context::NO_CONDITIONAL_TYPE, Self::skip_type)
    }

    pub(super) fn skip_type(&mut self) -> Option<()> {
        self.nested(|parser| {
            if parser.skip_function_type_head()? {
                return parser.skip_result();
            }
            parser.skip_union()?;
            let may_be_conditional =
                !parser.context.contains(Context::NO_CONDITIONAL_TYPE) && !parser.current.starts_line;
            if may_be_conditional && parser.eat(Token::Extends) {
                parser.skip_constraint()?;
                parser.expect(Token::Question)?;
                parser.skip_type()?;
                parser.expect(Token::Colon)?;
                parser.skip_type()?;
            }
            Some(())
        })
    }

    fn skip_constraint(&mut self) -> Option<()> {
        self.with_context(self.context | Context::NO_CONDITIONAL_TYPE, Self::skip_type)
    }

    /// Tells whether there was one, up to its `=>`.
    #[inline]
    fn skip_function_type_head(&mut self) -> Option<bool> {
        let head = |parser: &mut Self| {
            parser.skip_type_parameters()?;
            parser.skip_parameters()?;
            parser.expect(Token::Arrow)
        };
        let is_abstract = self.is_word("abstract") && self.peek().token == Token::New;
        self.advance_if(is_abstract);
        match self.token() {
            Token::OpenParen => Some(self.attempt(head).is_some()),
            Token::New | Token::LESS => {
                self.eat(Token::New);
                head(self).map(|()| true)
            }
            _ => Some(false),
        }
    }

    fn skip_parameters(&mut self) -> Option<()> {
        let parameter = |parser: &mut Self| {
            parser.eat(Token::Ellipsis);
            if !parser.advance_if(matches!(parser.token(), Token::Name | Token::Reserved | Token::This)) {
                parser.pattern()?;
            }
            parser.eat(Token::Question);
            parser.skip_annotation()
        };
        self.list(Token::OpenParen, Token::CloseParen, parameter).map(drop)
    }

    /// A type, `value is Type`, or `asserts value is Type`.
    fn skip_result(&mut self) -> Option<()> {
        let is_subject = |token| matches!(token, Token::Name | Token::This);
        let is_assertion = self.is_word("asserts") && self.peek_in_line().is_some_and(is_subject);
        self.advance_if(is_assertion);
        if is_subject(self.token()) {
            let subject = self.current;
            self.advance();
            if self.current.starts_line || !self.eat_word("is") {
                if is_assertion {
                    return Some(());
                }
                self.current = subject;
            }
        }
        self.skip_whole_type()
    }

    fn skip_union(&mut self) -> Option<()> {
        let is_joined = |parser: &mut Self| parser.eat(Token::BAR) | parser.eat(Token::AMPERSAND);
        is_joined(self);
        loop {
            self.skip_operand_type()?;
            if !is_joined(self) {
                return Some(());
            }
        }
    }

    fn skip_operand_type(&mut self) -> Option<()> {
        while self.eat_word("keyof") || self.eat_word("readonly") || self.eat_word("unique") {}
        if self.eat_word("infer") {
            self.expect(Token::Name)?;
            // In `infer U extends A ? B : C`, the `extends` belongs to the conditional type if there can be one.
            self.attempt(|parser| {
                parser.expect(Token::Extends)?;
                parser.skip_constraint()?;
                require(parser.context.contains(Context::NO_CONDITIONAL_TYPE) || !parser.is(Token::Question))
            });
            return Some(());
        }
        self.skip_primary_type()?;
        while self.is(Token::OpenBracket) && !self.current.starts_line {
            let index = |parser: &mut Self| if parser.is(Token::CloseBracket) { Some(()) } else { parser.skip_type() };
            self.enclosed(Token::OpenBracket, Token::CloseBracket, index)?;
        }
        Some(())
    }

    fn skip_primary_type(&mut self) -> Option<()> {
        match self.token() {
            Token::Name | Token::Reserved | Token::TYPEOF | Token::Import => self.skip_named_type(),
            Token::Number => self.number().map(drop),
            Token::String | Token::True | Token::False | Token::Null | Token::This | Token::VOID => {
                self.advance();
                Some(())
            }
            Token::MINUS => {
                self.advance();
                self.expect(Token::Number)
            }
            Token::Backtick => {
                while let (_, false) = self.template_text()? {
                    self.skip_whole_type()?;
                    require(self.is(Token::CloseBrace))?;
                }
                Some(())
            }
            Token::OpenParen => self.enclosed(Token::OpenParen, Token::CloseParen, Self::skip_type),
            Token::OpenBracket => {
                self.list(Token::OpenBracket, Token::CloseBracket, Self::skip_tuple_element).map(drop)
            }
            Token::OpenBrace => self.skip_object_type(),
            _ => None,
        }
    }

    /// `A.B<C>`, `typeof a.b` or `import("a").B`.
    fn skip_named_type(&mut self) -> Option<()> {
        let is_value = self.eat(Token::TYPEOF);
        if self.eat(Token::Import) {
            self.list(Token::OpenParen, Token::CloseParen, Self::skip_type)?;
        } else if !is_value && is_keyword_type(self.source()) && self.peek().token != Token::Dot {
            // It takes no arguments, so `a as number < b` is a comparison.
            self.advance();
            return Some(());
        } else {
            require(self.advance_if(self.current.is_any_word))?;
        }
        self.skip_qualifiers()
    }

    fn skip_qualifiers(&mut self) -> Option<()> {
        while self.eat(Token::Dot) {
            require(self.advance_if(self.current.is_any_word || self.is(Token::PrivateName)))?;
        }
        self.skip_type_arguments()
    }

    fn skip_tuple_element(&mut self) -> Option<()> {
        self.eat(Token::Ellipsis);
        let label = |parser: &mut Self| {
            require(parser.advance_if(parser.current.is_any_word))?;
            parser.eat(Token::Question);
            parser.expect(Token::Colon)
        };
        self.attempt(label);
        self.skip_type()?;
        self.eat(Token::Question);
        Some(())
    }

    pub(super) fn skip_object_type(&mut self) -> Option<()> {
        self.enclosed(Token::OpenBrace, Token::CloseBrace, |parser| {
            while !parser.is(Token::CloseBrace) {
                parser.skip_type_member()?;
                if !parser.eat(Token::Comma) {
                    parser.end_statement()?;
                }
            }
            Some(())
        })
    }

    fn skip_type_member(&mut self) -> Option<()> {
        let eat_sign = |parser: &mut Self| parser.eat(Token::PLUS) || parser.eat(Token::MINUS);
        eat_sign(self);
        for modifier in ["readonly", "get", "set"] {
            let is_modifier = self.is_word(modifier) && self.is_key_next();
            self.advance_if(is_modifier);
        }
        match self.token() {
            Token::OpenParen | Token::LESS => {}
            Token::OpenBracket => self.enclosed(Token::OpenBracket, Token::CloseBracket, Self::skip_bracketed_key)?,
            token => {
                require(self.advance_if(self.current.is_any_word || matches!(token, Token::String | Token::Number)))?
            }
        }
        eat_sign(self);
        self.eat(Token::Question);
        if matches!(self.token(), Token::OpenParen | Token::LESS) {
            self.skip_type_parameters()?;
            self.skip_parameters()?;
            return self.skip_return_type();
        }
        self.skip_annotation()
    }

    /// `key: string`, `K in Keys as Name`, or an expression.
    fn skip_bracketed_key(&mut self) -> Option<()> {
        if !(self.current.is_any_word && matches!(self.peek().token, Token::Colon | Token::IN)) {
            return self.assignment().map(drop);
        }
        self.advance();
        self.advance();
        self.skip_type()?;
        if self.eat_word("as") { self.skip_type() } else { Some(()) }
    }

    /// A class's `[key: string]: Type`.
    pub(super) fn skip_index_signature(&mut self) -> Option<()> {
        self.enclosed(Token::OpenBracket, Token::CloseBracket, |parser| {
            parser.expect(Token::Name)?;
            parser.expect(Token::Colon)?;
            parser.skip_type()
        })?;
        self.skip_annotation()
    }
}

fn is_keyword_type(word: &str) -> bool {
    matches!(
        word,
        "any" | "bigint" | "boolean" | "never" | "number" | "object" | "string" | "symbol" | "undefined" | "unknown"
    )
}
