//! TypeScript's declarations. Of a type, only the name is kept, since an export may refer to it.

use rustc_hash::FxHashSet;
use swc_core::ecma::ast::*;

use super::{Context, Parser, Token, require};
use crate::compile::erase;

impl Parser<'_> {
    #[inline]
    pub(super) fn is_at_typescript_declaration(&mut self) -> bool {
        if !self.is_typescript {
            return false;
        }
        match self.source() {
            "type" | "interface" | "namespace" | "enum" => self.peek_in_line() == Some(Token::Name),
            "abstract" => self.peek_in_line() == Some(Token::Class),
            "declare" => self.peek_in_line().is_some() && self.peek().is_any_word,
            "module" | "global" => self.context.contains(Context::AMBIENT),
            _ => false,
        }
    }

    pub(super) fn typescript_declaration(&mut self) -> Option<Decl> {
        let start = self.start();
        match self.source() {
            "enum" => self.enumeration(),
            "namespace" | "module" | "global" => self.namespace(),
            "abstract" => {
                self.advance();
                let mut declaration = self.declaration()?;
                declaration.as_mut_class()?.class.span = self.span_from(start);
                Some(declaration)
            }
            "declare" => {
                self.advance();
                self.with_context(self.context | Context::AMBIENT, |parser| {
                    require(!parser.is_word("declare") && parser.is_at_declaration())?;
                    let mut declaration = parser.declaration()?;
                    declaration
                        .as_mut_ts_enum()
                        .into_iter()
                        .for_each(|enumeration| enumeration.span = parser.span_from(start));
                    Some(declaration)
                })
            }
            keyword => {
                self.advance();
                let id = self.identifier()?;
                self.skip_type_parameters()?;
                if keyword == "type" { self.skip_alias() } else { self.skip_interface() }?;
                let span = self.span_from(start);
                let body = TsInterfaceBody { span, body: Vec::new() };
                Some(TsInterfaceDecl { span, id, declare: false, type_params: None, extends: Vec::new(), body }.into())
            }
        }
    }

    fn skip_alias(&mut self) -> Option<()> {
        self.expect(Token::EQUALS)?;
        self.skip_type()?;
        self.end_statement()
    }

    fn skip_interface(&mut self) -> Option<()> {
        if self.eat(Token::Extends) {
            self.skip_types()?;
        }
        self.skip_object_type()
    }

    /// From `const` or `enum`.
    pub(super) fn enumeration(&mut self) -> Option<Decl> {
        let start = self.start();
        let is_const = self.eat(Token::Const);
        require(self.eat_word("enum"))?;
        let id = self.binding_name()?;
        let mut names = FxHashSet::default();
        let member = |parser: &mut Self| {
            let start = parser.start();
            names.insert(parser.source());
            let id = match parser.key()? {
                PropName::Ident(name) => TsEnumMemberId::Ident(name.into()),
                key => TsEnumMemberId::Str(key.str()?),
            };
            require(parser.is_arithmetic_next(&names))?;
            let init = parser.initialiser()?;
            Some(TsEnumMember { span: parser.span_from(start), id, init })
        };
        let members = self.list(Token::OpenBrace, Token::CloseBrace, member)?;
        self.is_extended = true;
        let declare = self.context.contains(Context::AMBIENT);
        Some(TsEnumDecl { span: self.span_from(start), declare, is_const, id, members }.into())
    }

    /// Whether the value of an enum's member has only literals, operators and its siblings' `names`.
    /// With anything else, a cast or a type can decide whether it counts as a string.
    fn is_arithmetic_next(&mut self, names: &FxHashSet<&str>) -> bool {
        use Token::*;
        let here = self.current;
        while match self.token() {
            Token::LESS | Token::BANG | Token::SLASH => false,
            Name => names.contains(self.source()) && !matches!(self.source(), "as" | "satisfies"),
            token => matches!(token, Token::EQUALS | Number | String | Binary(_) | Unary(_) | OpenParen | CloseParen),
        } {
            self.advance();
        }
        matches!(std::mem::replace(&mut self.current, here).token, Comma | CloseBrace)
    }

    fn namespace(&mut self) -> Option<Decl> {
        let (start, global, namespace) = (self.start(), self.is_word("global"), self.is_word("namespace"));
        require(!self.context.contains(Context::RETURN))?;
        self.advance_if(!global);
        let id = if self.is(Token::String) { self.string()?.into() } else { self.binding_name()?.into() };
        let (body_start, ambient) = (self.start(), self.context & Context::AMBIENT);
        let items = |parser: &mut Self| parser.with_context(ambient, |parser| parser.module_items(Token::CloseBrace));
        let body = self.enclosed(Token::OpenBrace, Token::CloseBrace, items)?;
        let is_declaration = |item: &ModuleItem| item.as_module_decl().is_none_or(ModuleDecl::is_export_decl);
        let declare = !ambient.is_empty();
        require(declare || body.iter().all(is_declaration))?;
        let body = Some(TsModuleBlock { span: self.span_from(body_start), body }.into());
        let declaration = TsModuleDecl { span: self.span_from(start), declare, global, namespace, id, body }.into();
        self.is_extended |= !erase::is_type_only(&declaration);
        Some(declaration)
    }
}
