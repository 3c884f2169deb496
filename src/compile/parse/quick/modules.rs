//! `import` and `export`.

use swc_core::ecma::ast::*;

use super::patterns::as_binding;
use super::{Parser, Token, require};

impl Parser<'_> {
    pub(super) fn module_items(&mut self, end: Token) -> Option<Vec<ModuleItem>> {
        let mut items = Vec::new();
        while !self.is(end) {
            items.push(match self.token() {
                Token::Import if !matches!(self.peek().token, Token::OpenParen | Token::Dot) => self.import()?.into(),
                Token::Export => self.nested(Self::export)?.into(),
                _ => self.statement()?.into(),
            });
        }
        Some(items)
    }

    fn import(&mut self) -> Option<ImportDecl> {
        let start = self.start();
        self.advance();
        let (mut specifiers, mut type_only) = (Vec::new(), false);
        if !self.is(Token::String) {
            type_only = self.eat_type_keyword();
            specifiers = self.import_specifiers()?;
            require(self.eat_word("from"))?;
        }
        let (src, with) = self.module_source()?;
        Some(ImportDecl {
            span: self.span_from(start),
            specifiers,
            src,
            type_only,
            with,
            phase: ImportPhase::Evaluation,
        })
    }

    fn import_specifiers(&mut self) -> Option<Vec<ImportSpecifier>> {
        let mut specifiers = Vec::new();
        if self.is(Token::Name) {
            let local = self.binding_name()?;
            specifiers.push(ImportDefaultSpecifier { span: local.span, local }.into());
            if !self.eat(Token::Comma) {
                return Some(specifiers);
            }
        }
        let start = self.start();
        if self.eat(Token::STAR) {
            require(self.eat_word("as"))?;
            let local = self.binding_name()?;
            specifiers.push(ImportStarAsSpecifier { span: self.span_from(start), local }.into());
        } else {
            specifiers.extend(self.list(Token::OpenBrace, Token::CloseBrace, Self::named_import)?);
        }
        Some(specifiers)
    }

    fn named_import(&mut self) -> Option<ImportSpecifier> {
        let start = self.start();
        let is_type_only = self.eat_type_keyword();
        let is_name = self.is(Token::Name);
        let (local, imported) = match self.export_name()? {
            name if self.eat_word("as") => (self.binding_name()?, Some(name)),
            ModuleExportName::Ident(name) if is_name => (as_binding(name)?.id, None),
            _ => return None,
        };
        Some(ImportNamedSpecifier { span: self.span_from(start), local, imported, is_type_only }.into())
    }

    /// Passes `type`, unless it is the name being imported or exported.
    fn eat_type_keyword(&mut self) -> bool {
        if !self.is_typescript || !self.is_word("type") {
            return false;
        }
        let next = self.peek();
        let is_keyword = match &self.text[next.start as usize..next.end as usize] {
            "as" | "from" => false,
            _ => next.is_any_word || matches!(next.token, Token::OpenBrace | Token::STAR),
        };
        self.advance_if(is_keyword)
    }

    fn export_name(&mut self) -> Option<ModuleExportName> {
        match self.token() {
            Token::String => self.string().filter(|name| name.value.as_str().is_some()).map(ModuleExportName::Str),
            _ => self.property_name().map(|name| ModuleExportName::Ident(name.into())),
        }
    }

    /// From after `from`, to the end of the statement.
    fn module_source(&mut self) -> Option<(Box<Str>, Option<Box<ObjectLit>>)> {
        let source = Box::new(self.string()?);
        let is_attribute = |property: &PropOrSpread| {
            let pair = property.as_prop().and_then(|property| property.as_key_value());
            pair.is_some_and(|pair| pair.key.is_ident() && pair.value.as_lit().is_some_and(Lit::is_str))
        };
        let attributes = match self.eat_word("with") {
            true => Some(Box::new(self.object().filter(|object| object.props.iter().all(is_attribute))?)),
            false => None,
        };
        self.end_statement().map(|()| (source, attributes))
    }

    fn export(&mut self) -> Option<ModuleDecl> {
        let start = self.start();
        self.advance();
        if self.eat(Token::Default) {
            return self.export_default(start);
        }
        if self.is_at_declaration() {
            let decl = self.declaration()?;
            return Some(ExportDecl { span: self.span_from(start), decl }.into());
        }
        let type_only = self.eat_type_keyword();
        let star = self.start();
        let mut needs_source = self.eat(Token::STAR);
        let specifiers = if !needs_source {
            self.list(Token::OpenBrace, Token::CloseBrace, |parser| parser.named_export(&mut needs_source))?
        } else if self.eat_word("as") {
            let name = self.export_name()?;
            vec![ExportNamespaceSpecifier { span: self.span_from(star), name }.into()]
        } else {
            require(self.eat_word("from"))?;
            let (src, with) = self.module_source()?;
            return Some(ExportAll { span: self.span_from(start), src, type_only, with }.into());
        };
        let (src, with) = match self.eat_word("from") {
            true => self.module_source().map(|(source, with)| (Some(source), with))?,
            false => self.end_statement().filter(|()| !needs_source).map(|()| (None, None))?,
        };
        Some(NamedExport { span: self.span_from(start), specifiers, src, type_only, with }.into())
    }

    fn named_export(&mut self, needs_source: &mut bool) -> Option<ExportSpecifier> {
        let start = self.start();
        let is_type_only = self.eat_type_keyword();
        *needs_source |= !self.is(Token::Name);
        let orig = self.export_name()?;
        let exported = if self.eat_word("as") { Some(self.export_name()?) } else { None };
        Some(ExportNamedSpecifier { span: self.span_from(start), orig, exported, is_type_only }.into())
    }

    fn export_default(&mut self, start: u32) -> Option<ModuleDecl> {
        let decl = if self.is(Token::Function) || self.is_at_async_function() {
            DefaultDecl::Fn(self.named_function()?)
        } else if self.is(Token::Class) {
            DefaultDecl::Class(self.class_expression()?)
        } else {
            let value_start = self.start();
            let mut expr = self.assignment()?;
            // A bare name may be that of a type, but not one with a cast.
            let span = self.span_from(value_start);
            if expr.as_ident().is_some_and(|name| name.span != span) {
                expr = ParenExpr { span, expr }.into();
            }
            self.end_statement()?;
            return Some(ExportDefaultExpr { span: self.span_from(start), expr }.into());
        };
        Some(ExportDefaultDecl { span: self.span_from(start), decl }.into())
    }
}
