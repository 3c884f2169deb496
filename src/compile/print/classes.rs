//! Functions and classes.

use swc_core::ecma::ast::*;

use super::{Level, Printer, Reach};
use crate::compile::module::HoleFlags;

impl Printer<'_, '_> {
    fn in_function(&mut self, runs_when_called: bool, print: impl FnOnce(&mut Self)) {
        let when = std::mem::take(&mut self.reach.next_function);
        let outer = self.reach;
        self.reach = Reach {
            when: if runs_when_called { when } else { HoleFlags::empty() },
            is_deferred: outer.is_deferred || !when.contains(HoleFlags::EAGER),
            ..outer
        };
        self.function_depth += 1;
        print(self);
        self.function_depth -= 1;
        self.reach = outer;
    }

    pub(super) fn function(&mut self, name: Option<&Ident>, function: &Function) {
        self.word_at(if function.is_async { "async function" } else { "function" }, function.span);
        if function.is_generator {
            self.then_space("*");
        }
        name.into_iter().for_each(|name| self.identifier(name, HoleFlags::DECLARATION));
        self.parameters_and_body(function);
    }

    pub(super) fn method(&mut self, kind: MethodKind, function: &Function, key: impl FnOnce(&mut Self)) {
        let modifier = match kind {
            MethodKind::Getter => Some("get"),
            MethodKind::Setter => Some("set"),
            MethodKind::Method => function.is_async.then_some("async"),
        };
        if let Some(modifier) = modifier {
            self.word(modifier);
            self.space();
        }
        if function.is_generator {
            self.text("*");
        }
        key(self);
        self.parameters_and_body(function);
    }

    fn parameters_and_body(&mut self, function: &Function) {
        self.in_function(!function.is_generator, |printer| {
            printer.parameters(&function.params, |parameter| Some(&parameter.pat));
            printer.space();
            printer.block(function.body.as_ref().map_or(&[], |body| &body.stmts));
        });
    }

    fn parameters<T>(&mut self, parameters: &[T], pattern: impl Fn(&T) -> Option<&Pat>) {
        self.parenthesised_if(true, |printer| {
            printer.list(parameters, |printer, parameter| {
                pattern(parameter).into_iter().for_each(|pattern| printer.pattern(pattern, HoleFlags::empty()));
            });
        });
    }

    pub(super) fn arrow(&mut self, arrow: &ArrowExpr) {
        self.in_function(true, |printer| {
            if arrow.is_async {
                printer.word_at("async", arrow.span);
                printer.space();
            }
            match arrow.params.as_slice() {
                [Pat::Ident(only)] if printer.minify => printer.identifier(only, HoleFlags::empty()),
                parameters => {
                    printer.mark(arrow.span);
                    printer.parameters(parameters, |parameter| Some(parameter));
                }
            }
            printer.spaced("=>");
            match &*arrow.body {
                ArrowFunctionBody::FunctionBody(body) => printer.block(&body.stmts),
                ArrowFunctionBody::Expr(value) => {
                    printer.starts.arrow_body = printer.out.len();
                    printer.expr(value, Level::Comma);
                }
            }
        });
    }

    pub(super) fn class(&mut self, name: Option<&Ident>, class: &Class) {
        let on_construction = std::mem::take(&mut self.reach.next_function);
        self.word_at("class", class.span);
        name.into_iter().for_each(|name| self.identifier(name, HoleFlags::DECLARATION));
        if let Some(parent) = &class.super_class {
            self.space();
            self.word("extends");
            self.space();
            self.expr(parent, Level::Postfix);
        }
        self.space();
        self.braces(class.body.is_empty(), |printer| {
            for member in &class.body {
                printer.start_line();
                printer.class_member(member, on_construction);
            }
        });
    }

    fn class_member(&mut self, member: &ClassMember, on_construction: HoleFlags) {
        match member {
            ClassMember::Constructor(constructor) => {
                self.word_at("constructor", constructor.span);
                self.reach.next_function = on_construction;
                self.in_function(true, |printer| {
                    printer.parameters(&constructor.params, |parameter| Some(&parameter.as_param()?.pat));
                    printer.space();
                    printer.block(constructor.body.as_ref().map_or(&[], |body| &body.stmts));
                });
            }
            ClassMember::Method(method) => {
                self.static_keyword(method.is_static);
                self.method(method.kind, &method.function, |printer| printer.key(&method.key));
            }
            ClassMember::PrivateMethod(method) => {
                self.static_keyword(method.is_static);
                self.method(method.kind, &method.function, |printer| printer.private_name(&method.key));
            }
            ClassMember::ClassProp(field) => {
                self.static_keyword(field.is_static);
                self.key(&field.key);
                return self.field_value(
                    field.value.as_deref(),
                    if field.is_static { self.reach.when } else { on_construction },
                );
            }
            ClassMember::PrivateProp(field) => {
                self.static_keyword(field.is_static);
                self.private_name(&field.key);
                return self.field_value(
                    field.value.as_deref(),
                    if field.is_static { self.reach.when } else { on_construction },
                );
            }
            ClassMember::StaticBlock(block) => {
                self.static_keyword(true);
                self.block(&block.body.stmts);
            }
            ClassMember::TsIndexSignature(_) | ClassMember::Empty(_) | ClassMember::AutoAccessor(_) => {}
        }
        self.newline();
    }

    fn static_keyword(&mut self, is_static: bool) {
        if is_static {
            self.word("static");
            self.space();
        }
    }

    fn field_value(&mut self, value: Option<&Expr>, when: HoleFlags) {
        if let Some(value) = value {
            self.spaced("=");
            self.reach.next_function = when;
            self.in_function(true, |printer| printer.expr(value, Level::Comma));
        }
        self.end_statement();
    }

    pub(super) fn private_name(&mut self, name: &PrivateName) {
        self.mark(name.span);
        self.out.extend(["#", &name.name]);
    }
}
