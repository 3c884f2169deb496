//! Literals, templates, arrays and objects.

use swc_core::common::Spanned;
use swc_core::ecma::ast::*;
use swc_ecma_preset_env::Feature;

use super::{Level, Printer};
use crate::compile::ast;
use crate::compile::module::HoleFlags;
use crate::text::js;
use crate::text::runs::run_length;

impl Printer<'_, '_> {
    pub(super) fn literal(&mut self, literal: &Lit, level: Level) {
        match literal {
            Lit::Str(string) => self.string(string, self.minify),
            Lit::Num(number) if number.value.is_infinite() => self.word_at("1e999", number.span),
            Lit::Num(number) => self.number(number),
            Lit::Null(null) => self.word_at("null", null.span),
            Lit::Bool(boolean) if self.minify => self.parenthesised_if(level >= Level::Prefix, |printer| {
                printer.mark(boolean.span);
                printer.text(if boolean.value { "!0" } else { "!1" });
            }),
            Lit::Bool(boolean) => self.word_at(if boolean.value { "true" } else { "false" }, boolean.span),
            Lit::BigInt(big) => self.word_at(&format!("{}n", big.value), big.span),
            Lit::Regex(regexp) => self.regexp(regexp, level),
            Lit::JSXText(_) => {}
        }
    }

    fn string(&mut self, string: &Str, may_be_template: bool) {
        self.mark(string.span);
        let is_plain = |text: &&str| {
            run_length(text.as_bytes(), |bytes| bytes.are_between(b' ', b'~') & !bytes.are(b'\\')) == text.len()
        };
        let with_quote = |text: &str| {
            ["\"", "'"].into_iter().find(|quote| memchr::memchr(quote.as_bytes()[0], text.as_bytes()).is_none())
        };
        match string.value.as_str().filter(is_plain).and_then(|text| Some((text, with_quote(text)?))) {
            Some((text, quote)) => self.out.extend([quote, text, quote]),
            None => {
                // A source that is all ASCII works under any charset, and so must its output.
                let ascii_only = string.raw.as_ref().is_none_or(|raw| raw.is_ascii());
                let style = js::StringStyle {
                    ascii_only,
                    is_compact: may_be_template && self.unit.options.syntax.has(Feature::TemplateLiterals),
                };
                js::write_string(&mut self.out, &string.value, style);
            }
        }
    }

    fn number(&mut self, number: &Number) {
        // Not `010`, `0b1` or `1_000`, which some targets refuse.
        let is_portable = |raw: &str| {
            !raw.contains('_') && !matches!(raw.as_bytes(), [b'0', b'0'..=b'9' | b'b' | b'B' | b'o' | b'O', ..])
        };
        match number
            .raw
            .as_deref()
            .filter(|raw| raw.len() == 1 || (!self.minify && is_portable(raw) && !raw.ends_with('.')))
        {
            Some(raw) => self.word_at(raw, number.span),
            None => {
                let sign = if number.value.is_sign_negative() { "-" } else { "" };
                self.word_at(&format!("{sign}{}", js::number_literal(number.value.abs())), number.span);
            }
        }
    }

    fn regexp(&mut self, regexp: &Regex, level: Level) {
        if self.unit.options.syntax.is_limited() && !self.target_parses(regexp) {
            // A polyfill may still understand it, and only code that reaches it can fail.
            let arguments = [&regexp.exp, &regexp.flags].map(|text| ast::string(text, regexp.span));
            self.unit.module.reserved.push("RegExp".into());
            return self.expr(&ast::call(ast::global("RegExp", regexp.span), arguments, regexp.span), level);
        }
        if matches!(self.last_byte(), b'/' | b'<') {
            self.text(" ");
        }
        self.mark(regexp.span);
        self.out.extend(["/", &regexp.exp, "/", &regexp.flags]);
        self.word_end = self.out.len();
    }

    fn target_parses(&self, Regex { exp, flags, .. }: &Regex) -> bool {
        let features = [
            (flags.contains('y'), Feature::StickyRegex),
            (flags.contains('u'), Feature::UnicodeRegex),
            (flags.contains('s'), Feature::DotAllRegex),
            (flags.contains('v'), Feature::UnicodeSetsRegex),
            (flags.contains('d'), Feature::ClassStaticBlock),
            (exp.contains("(?<"), Feature::NamedCapturingGroupsRegex),
            (flags.contains('u') && (exp.contains("\\p{") || exp.contains("\\P{")), Feature::UnicodePropertyRegex),
        ];
        features.into_iter().all(|(is_used, feature)| !is_used || self.unit.options.syntax.has(feature))
    }

    pub(super) fn template(&mut self, template: &Tpl) {
        self.mark(template.span);
        self.text("`");
        for (index, piece) in template.quasis.iter().enumerate() {
            // The language reads every line ending in a template as a line feed.
            match piece.raw.contains('\r') {
                true => self.text(&piece.raw.replace("\r\n", "\n").replace('\r', "\n")),
                false => self.text(&piece.raw),
            }
            if let Some(value) = template.exprs.get(index) {
                self.text("${");
                self.allowing_in(|printer| printer.expr(value, Level::Lowest));
                self.text("}");
            }
        }
        self.text("`");
    }

    pub(super) fn array(&mut self, array: &ArrayLit) {
        self.mark(array.span);
        self.elements(&array.elems, Self::argument);
    }

    pub(super) fn elements<T>(&mut self, elements: &[Option<T>], print: impl Fn(&mut Self, &T)) {
        self.text("[");
        self.allowing_in(|printer| {
            printer.list(elements, |printer, element| element.iter().for_each(|element| print(printer, element)))
        });
        self.text(if matches!(elements.last(), Some(None)) { ",]" } else { "]" });
    }

    pub(super) fn object(&mut self, object: &ObjectLit) {
        let would_be_block = [self.starts.statement, self.starts.arrow_body].contains(&self.out.len());
        self.parenthesised_if(would_be_block, |printer| {
            printer.mark(object.span);
            if !printer.minify && printer.was_one_line(object) {
                printer.text("{ ");
                printer.allowing_in(|printer| printer.list(&object.props, Self::property));
                return printer.text(" }");
            }
            printer.braces(object.props.is_empty(), |printer| {
                for (index, property) in object.props.iter().enumerate() {
                    printer.start_line();
                    printer.property(property);
                    printer.text(if index + 1 < object.props.len() { "," } else { "" });
                    printer.newline();
                }
            });
        });
    }

    fn was_one_line(&self, object: &ObjectLit) -> bool {
        let source = self
            .unit
            .file
            .text
            .as_bytes()
            .get(ast::offset(object.span) as usize..ast::offset(object.span.shrink_to_hi()) as usize);
        !object.props.is_empty() && source.is_none_or(|source| source.len() < 100 && !source.contains(&b'\n'))
    }

    fn property(&mut self, property: &PropOrSpread) {
        let property = match property {
            PropOrSpread::Prop(property) => &**property,
            PropOrSpread::Spread(spread) => {
                self.text("...");
                return self.expr(&spread.expr, Level::Comma);
            }
        };
        match property {
            Prop::Shorthand(ident) => self.shorthand(ident, HoleFlags::empty()),
            Prop::KeyValue(KeyValueProp { key, value }) => {
                if !value.as_ident().is_some_and(|value| self.is_spelled(value, key)) {
                    self.key(key);
                    self.then_space(":");
                }
                self.expr(value, Level::Comma);
            }
            Prop::Getter(getter) => {
                self.method(MethodKind::Getter, &getter.function, |printer| printer.key(&getter.key))
            }
            Prop::Setter(setter) => {
                self.method(MethodKind::Setter, &setter.function, |printer| printer.key(&setter.key))
            }
            Prop::Method(method) => {
                self.method(MethodKind::Method, &method.function, |printer| printer.key(&method.key))
            }
            Prop::Assign(assign) => {
                self.unit.syntax_error(assign.span, "An object literal needs \":\" here, not \"=\"")
            }
        }
    }

    pub(super) fn key(&mut self, key: &PropName) {
        match key {
            PropName::Ident(name) => self.word_at(&name.sym, name.span),
            PropName::Str(string) => match string
                .value
                .as_str()
                .filter(|name| self.minify && name.is_ascii() && js::is_identifier_name(name))
            {
                Some(name) => self.word_at(name, string.span),
                None => self.string(string, false),
            },
            PropName::Num(number) => self.literal(&number.clone().into(), Level::Lowest),
            PropName::BigInt(big) => self.word_at(&big.value.to_string(), big.span),
            PropName::Computed(computed) => self.computed(computed),
        }
    }

    pub(super) fn computed(&mut self, computed: &ComputedPropName) {
        self.text("[");
        self.allowing_in(|printer| printer.expr(&computed.expr, Level::Comma));
        self.text("]");
    }

    /// The `module.exports = {` of `statement`.
    pub fn open_exports_object(&mut self, statement: &Stmt) {
        if let Some(assign) = statement.as_expr().and_then(|statement| statement.expr.as_assign()) {
            self.mark(assign.span());
            self.assignment_target(&assign.left);
        }
        self.spaced("=");
        self.text("{");
        self.newline();
        self.indent += 1;
    }

    pub fn exports_property(&mut self, property: &PropOrSpread) {
        self.start_line();
        self.property(property);
        self.text(",");
        self.newline();
    }

    pub fn close_exports_object(&mut self) {
        self.indent -= 1;
        self.text("}");
        self.end_statement();
    }
}
