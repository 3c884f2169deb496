//! Classes. Members that are only types are left out.

use swc_core::common::{Spanned, SyntaxContext};
use swc_core::ecma::ast::*;

use super::objects::MethodPrefix;
use super::{Context, Parser, Token, push, require};
use crate::compile::{ast, erase};

/// Of a field's value, or a static block.
const INITIALISER: Context = Context::NEW_TARGET.union(Context::SUPER_PROPERTY).union(Context::NO_ARGUMENTS);

impl Parser<'_> {
    /// From `class`.
    pub(super) fn class_expression(&mut self) -> Option<ClassExpr> {
        let start = self.start();
        self.advance();
        let ident = if self.is(Token::Name) { Some(self.binding_name()?) } else { None };
        self.skip_type_parameters()?;
        let super_class = if self.eat(Token::Extends) { Some(self.call_chain()?) } else { None };
        if self.is_typescript {
            self.skip_type_arguments()?;
            if self.eat_word("implements") {
                self.skip_types()?;
            }
        }
        let body =
            self.enclosed(Token::OpenBrace, Token::CloseBrace, |parser| parser.members(super_class.is_some()))?;
        Some(ClassExpr {
            ident,
            class: Box::new(Class { span: self.span_from(start), body, super_class, ..Default::default() }),
        })
    }

    fn members(&mut self, is_derived: bool) -> Option<Vec<ClassMember>> {
        let mut members = Vec::new();
        while !self.is(Token::CloseBrace) {
            if !self.eat(Token::Semicolon)
                && let Some(member) =
                    self.class_member(is_derived)?.filter(|member| !erase::is_type_only_member(member))
            {
                push(&mut members, member);
            }
        }
        (members.iter().filter(|member| member.is_constructor()).count() < 2 && has_distinct_private_names(&members))
            .then_some(members)
    }

    fn class_member(&mut self, is_derived: bool) -> Option<Option<ClassMember>> {
        let start = self.start();
        let mut is_type_only = self.eat_typescript_modifier(&["declare"]);
        self.eat_typescript_modifier(&["public", "protected", "private"]);
        is_type_only |= self.eat_typescript_modifier(&["declare"]);
        let is_static = self.is_word("static")
            && (self.is_key_next() || matches!(self.peek().token, Token::STAR | Token::OpenBrace));
        if self.advance_if(is_static) && self.is(Token::OpenBrace) {
            let body = self.isolated_block(INITIALISER)?;
            return Some(Some(StaticBlock { span: self.span_from(start), body }.into()));
        }
        is_type_only |= self.eat_typescript_modifier(&["abstract"]);
        self.eat_typescript_modifier(&["override"]);
        self.eat_typescript_modifier(&["readonly"]);
        if self.is_typescript && self.is(Token::OpenBracket) && self.attempt(Self::skip_index_signature).is_some() {
            return self.end_statement().map(|()| None);
        }

        let prefix = self.method_prefix();
        let key =
            if self.is(Token::PrivateName) { Key::Private(self.private_name()?) } else { Key::Public(self.key()?) };
        let name = key.as_public().and_then(ast::key_name).map_or("", |name| name);
        let is_constructor = name == "constructor";
        require(!(is_static && name == "prototype"))?;
        self.advance_if(
            self.is_typescript && (self.is(Token::Question) || (self.is(Token::BANG) && !self.current.starts_line)),
        );
        let is_plain = prefix == MethodPrefix::default();
        let member = match self.token() {
            _ if is_constructor => {
                self.constructor(start, key.public().filter(|_| is_plain && !is_static)?, is_derived)?.into()
            }
            Token::OpenParen | Token::LESS => self.class_method(start, key, prefix, is_static)?,
            _ => self.field(start, key, is_static).filter(|_| is_plain)?,
        };
        require(!is_type_only || !has_code(&member))?;
        Some(Some(member).filter(|_| !is_type_only))
    }

    #[inline]
    fn eat_typescript_modifier(&mut self, words: &[&str]) -> bool {
        self.is_typescript && words.iter().any(|word| self.eat_modifier(word))
    }

    fn class_method(&mut self, start: u32, key: Key, prefix: MethodPrefix, is_static: bool) -> Option<ClassMember> {
        let function = self.method(start, prefix)?;
        let (span, kind) = (function.span, prefix.kind);
        let (accessibility, is_abstract, is_optional, is_override) = Default::default();
        Some(match key {
            Key::Public(key) => ClassMethod {
                span,
                key,
                function,
                kind,
                is_static,
                accessibility,
                is_abstract,
                is_optional,
                is_override,
            }
            .into(),
            Key::Private(key) => PrivateMethod {
                span,
                key,
                function,
                kind,
                is_static,
                accessibility,
                is_abstract,
                is_optional,
                is_override,
            }
            .into(),
        })
    }

    fn field(&mut self, start: u32, key: Key, is_static: bool) -> Option<ClassMember> {
        self.skip_annotation()?;
        let value = self.with_context(INITIALISER, Self::initialiser)?;
        self.end_statement()?;
        self.is_extended |= self.assigns_fields;
        let span = self.span_from(start);
        Some(match key {
            Key::Public(key) => ClassProp { span, key, value, is_static, ..Default::default() }.into(),
            Key::Private(key) => PrivateProp { span, key, value, is_static, ..Default::default() }.into(),
        })
    }

    fn constructor(&mut self, start: u32, key: PropName, is_derived: bool) -> Option<Constructor> {
        let mut context = Context::NEW_TARGET | Context::SUPER_PROPERTY;
        context.set(Context::SUPER_CALL, is_derived);
        let parameters = self.with_context(context, |parser| {
            parser.list(Token::OpenParen, Token::CloseParen, Self::constructor_parameter)
        })?;
        let body = self.body_unless_signature(context, parameters.iter().map(|(pattern, _)| pattern))?;
        if parameters.iter().any(|&(_, is_property)| is_property) {
            let lacks_plain_super = is_derived && erase::after_super_call(&body.as_ref()?.stmts).is_none();
            self.is_extended |= self.assigns_fields || lacks_plain_super;
        }
        let params = parameters.into_iter().map(to_parameter).collect::<Option<_>>()?;
        let (span, ctxt) = (self.span_from(start), SyntaxContext::empty());
        Some(Constructor { span, ctxt, key, params, body, accessibility: None, is_optional: false })
    }

    /// Also tells whether it declares a property.
    fn constructor_parameter(&mut self) -> Option<(Pat, bool)> {
        let modifiers = [&["public", "protected", "private"][..], &["override"], &["readonly"]];
        let is_property = modifiers.map(|words| self.eat_typescript_modifier(words)).contains(&true);
        Some((self.parameter()?, is_property))
    }
}

fn to_parameter((pattern, is_property): (Pat, bool)) -> Option<ParamOrTsParamProp> {
    let span = pattern.span();
    let param = match pattern {
        pattern if !is_property => return Some(Param::from(pattern).into()),
        Pat::Ident(name) => name.into(),
        pattern => pattern.assign().filter(|assign| assign.left.is_ident())?.into(),
    };
    Some(
        TsParamProp { span, decorators: Vec::new(), accessibility: None, is_override: false, readonly: true, param }
            .into(),
    )
}

fn has_code(member: &ClassMember) -> bool {
    member.as_class_prop().map_or(!erase::is_type_only_member(member), |field| field.value.is_some())
}

/// Only a getter and a setter may share one.
fn has_distinct_private_names(members: &[ClassMember]) -> bool {
    let private = members.iter().filter_map(|member| match member {
        ClassMember::PrivateProp(field) => Some((&field.key.name, MethodKind::Method as u8, field.is_static)),
        member => member.as_private_method().map(|method| (&method.key.name, method.kind as u8, method.is_static)),
    });
    let mut private: Vec<_> = private.collect();
    private.sort_unstable();
    private.windows(2).all(|pair| {
        let is_pair = [pair[0].1, pair[1].1] == [MethodKind::Getter as u8, MethodKind::Setter as u8];
        pair[0].0 != pair[1].0 || (is_pair && pair[0].2 == pair[1].2)
    })
}
