//! Statements.

use swc_core::common::Span;
use swc_core::ecma::ast::*;

use super::{Level, Printer};
use crate::compile::module::{AwaitStyle, HoleFlags};

impl Printer<'_, '_> {
    /// Also notes what a call of the function or class that `statement` declares will reach.
    pub fn top_level_statement(&mut self, statement: &Stmt) {
        let declares_function = match statement {
            Stmt::Decl(Decl::Var(list)) => {
                matches!(list.decls[0].init.as_deref(), Some(Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_)))
            }
            statement => statement.is_decl(),
        };
        self.reach.next_function.set(HoleFlags::ON_CALL, declares_function);
        self.statement(statement);
    }

    pub fn statement(&mut self, statement: &Stmt) {
        self.start_line();
        self.statement_here(statement);
    }

    fn statement_here(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Expr(ExprStmt { expr, .. }) => {
                self.separate_word();
                self.starts.statement = self.out.len();
                self.expr(expr, Level::Lowest);
                self.end_statement();
            }
            Stmt::Decl(Decl::Var(list)) => {
                self.variables(list);
                self.end_statement();
            }
            Stmt::Decl(Decl::Fn(declaration)) => {
                self.function(Some(&declaration.ident), &declaration.function);
                self.newline();
            }
            Stmt::Decl(Decl::Class(declaration)) => {
                self.class(Some(&declaration.ident), &declaration.class);
                self.newline();
            }
            Stmt::Block(block) => {
                self.block(&block.stmts);
                self.newline();
            }
            Stmt::Empty(_) => self.text(if self.minify { ";" } else { ";\n" }),
            Stmt::Return(result) => self.jump("return", result.span, result.arg.as_deref()),
            Stmt::Throw(throw) => self.jump("throw", throw.span, Some(&throw.arg)),
            Stmt::Break(jump) => self.jump_to("break", jump.span, jump.label.as_ref()),
            Stmt::Continue(jump) => self.jump_to("continue", jump.span, jump.label.as_ref()),
            Stmt::Debugger(debugger) => self.jump_to("debugger", debugger.span, None),
            Stmt::If(branch) => self.branch(branch),
            Stmt::While(WhileStmt { span, test, body }) => {
                self.headed("while", *span, |printer| printer.expr(test, Level::Lowest), body)
            }
            Stmt::With(WithStmt { span, obj, body }) => {
                self.headed("with", *span, |printer| printer.expr(obj, Level::Lowest), body)
            }
            Stmt::DoWhile(repeat) => {
                self.word_at("do", repeat.span);
                self.body_before_keyword(&repeat.body);
                self.heading("while", Span::default(), |printer| printer.expr(&repeat.test, Level::Lowest));
                self.end_statement();
            }
            Stmt::For(repeat) => self.headed("for", repeat.span, |printer| printer.counting_head(repeat), &repeat.body),
            Stmt::ForIn(each) => {
                self.headed("for", each.span, |printer| printer.each_head(&each.left, "in", &each.right), &each.body)
            }
            Stmt::ForOf(_) | Stmt::Labeled(_) if self.yielding_loop(statement) => {}
            Stmt::ForOf(each) => {
                let keyword = if each.is_await { "for await" } else { "for" };
                self.headed(keyword, each.span, |printer| printer.each_head(&each.left, "of", &each.right), &each.body);
            }
            Stmt::Labeled(labeled) => {
                self.label(&labeled.label);
                self.statement_here(&labeled.body);
            }
            Stmt::Switch(switch) => self.switch(switch),
            Stmt::Try(attempt) => self.conditionally(|printer| printer.attempt(attempt)),
            Stmt::Decl(other) => {
                self.unit.syntax_error(swc_core::common::Spanned::span(other), "This declaration is not valid here")
            }
        }
    }

    pub(super) fn block(&mut self, statements: &[Stmt]) {
        self.braces(statements.is_empty(), |printer| printer.statements(statements));
    }

    fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().filter(|statement| !statement.is_empty()).for_each(|statement| self.statement(statement));
    }

    fn variables(&mut self, list: &VarDecl) {
        self.word_at(list.kind.as_str(), list.span);
        self.space();
        self.list(&list.decls, |printer, declarator| {
            printer.pattern(&declarator.name, HoleFlags::DECLARATION);
            if let Some(value) = &declarator.init {
                printer.spaced("=");
                printer.expr(value, Level::Comma);
            }
        });
    }

    fn jump(&mut self, keyword: &str, span: Span, value: Option<&Expr>) {
        self.word_at(keyword, span);
        if let Some(value) = value {
            self.space();
            self.expr(value, Level::Lowest);
        }
        self.end_statement();
        // What follows runs only if this did not.
        self.reach.when = HoleFlags::empty();
    }

    fn jump_to(&mut self, keyword: &str, span: Span, label: Option<&Ident>) {
        self.word_at(keyword, span);
        label.into_iter().for_each(|label| self.word_at(&label.sym, label.span));
        self.end_statement();
    }

    fn label(&mut self, label: &Ident) {
        self.word_at(&label.sym, label.span);
        self.then_space(":");
    }

    /// `keyword (head)`
    fn heading(&mut self, keyword: &str, span: Span, head: impl FnOnce(&mut Self)) {
        self.word_at(keyword, span);
        self.space();
        self.parenthesised_if(true, head);
    }

    fn headed(&mut self, keyword: &str, span: Span, head: impl FnOnce(&mut Self), body: &Stmt) {
        self.heading(keyword, span, head);
        self.body(body);
    }

    fn body(&mut self, body: &Stmt) {
        self.space();
        self.conditionally(|printer| printer.statement_here(body));
    }

    /// A body that `else` or `while` follows.
    fn body_before_keyword(&mut self, body: &Stmt) {
        match body {
            Stmt::Block(block) => self.spaced_block(&block.stmts),
            body if ends_in_open_if(body) => self.spaced_block(std::slice::from_ref(body)),
            body => {
                self.body(body);
                self.start_line();
            }
        }
    }

    fn spaced_block(&mut self, statements: &[Stmt]) {
        self.space();
        self.conditionally(|printer| printer.block(statements));
        self.space();
    }

    fn branch(&mut self, branch: &IfStmt) {
        self.heading("if", branch.span, |printer| printer.expr(&branch.test, Level::Lowest));
        let Some(otherwise) = &branch.alt else { return self.body(&branch.cons) };
        self.body_before_keyword(&branch.cons);
        self.word("else");
        self.body(otherwise);
    }

    fn counting_head(&mut self, repeat: &ForStmt) {
        self.forbids_in = true;
        match &repeat.init {
            Some(VarDeclOrExpr::VarDecl(list)) => self.variables(list),
            Some(VarDeclOrExpr::Expr(start)) => self.expr(start, Level::Lowest),
            None => {}
        }
        self.forbids_in = false;
        for clause in [&repeat.test, &repeat.update] {
            self.text(";");
            if let Some(clause) = clause {
                self.space();
                self.conditionally(|printer| printer.expr(clause, Level::Lowest));
            }
        }
    }

    fn each_head(&mut self, target: &ForHead, keyword: &str, source: &Expr) {
        self.each_target(target);
        self.space();
        self.word(keyword);
        self.space();
        self.expr(source, Level::Comma);
    }

    fn each_target(&mut self, target: &ForHead) {
        match target {
            ForHead::VarDecl(list) => self.variables(list),
            // `for (async of x)` would start an arrow function.
            ForHead::Pat(pattern) => {
                let is_async = pattern.as_ident().is_some_and(|binding| binding.sym == "async");
                self.parenthesised_if(is_async, |printer| printer.pattern(pattern, HoleFlags::WRITE));
            }
            ForHead::UsingDecl(list) => self.unit.syntax_error(list.span, "This declaration is not valid here"),
        }
    }

    /// Prints a top-level `for await` inside a factory, where each wait is a `yield`. Returns false for anything else.
    fn yielding_loop(&mut self, mut statement: &Stmt) -> bool {
        if self.await_style != AwaitStyle::Yield || self.function_depth > 0 {
            return false;
        }
        let mut labels = Vec::new();
        while let Stmt::Labeled(labeled) = statement {
            labels.push(&labeled.label);
            statement = &labeled.body;
        }
        let Stmt::ForOf(each @ ForOfStmt { is_await: true, .. }) = statement else { return false };
        self.unit.module.reserved.push("__loop".into());
        self.text("{let __loop=");
        self.helper("__asyncLoop");
        self.parenthesised_if(true, |printer| printer.expr(&each.right, Level::Comma));
        self.text(";try{");
        labels.into_iter().for_each(|label| self.label(label));
        self.text("while(__loop.step(yield __loop.next())){");
        self.parenthesised_if(each.left.is_pat(), |printer| {
            printer.each_target(&each.left);
            printer.text("=__loop.value");
        });
        self.text(";");
        self.body(&each.body);
        self.owes_semicolon = false;
        self.text("}}catch(__error){try{if(__loop.isOpen())yield __loop.close()}catch(__ignored){}throw __error}");
        self.text("finally{if(__loop.isOpen())yield __loop.close()}}");
        self.newline();
        true
    }

    fn switch(&mut self, switch: &SwitchStmt) {
        self.heading("switch", switch.span, |printer| printer.expr(&switch.discriminant, Level::Lowest));
        self.space();
        self.conditionally(|printer| {
            printer.braces(switch.cases.is_empty(), |printer| switch.cases.iter().for_each(|case| printer.case(case)))
        });
        self.newline();
    }

    fn case(&mut self, case: &SwitchCase) {
        self.start_line();
        self.word_at(if case.test.is_some() { "case" } else { "default" }, case.span);
        if let Some(test) = &case.test {
            self.space();
            self.expr(test, Level::Lowest);
        }
        self.text(":");
        self.newline();
        self.indent += 1;
        self.statements(&case.cons);
        self.indent -= 1;
    }

    fn attempt(&mut self, attempt: &TryStmt) {
        self.word_at("try", attempt.span);
        self.space();
        self.block(&attempt.block.stmts);
        if let Some(handler) = &attempt.handler {
            self.space();
            match &handler.param {
                Some(parameter) => {
                    self.heading("catch", handler.span, |printer| printer.pattern(parameter, HoleFlags::empty()))
                }
                None => self.word_at("catch", handler.span),
            }
            self.space();
            self.block(&handler.body.stmts);
        }
        if let Some(finalizer) = &attempt.finalizer {
            self.spaced("finally");
            self.block(&finalizer.stmts);
        }
        self.newline();
    }
}

/// Whether an `else` after this statement would attach to an `if` inside it.
fn ends_in_open_if(mut statement: &Stmt) -> bool {
    loop {
        statement = match statement {
            Stmt::If(IfStmt { alt: None, .. }) => return true,
            Stmt::If(IfStmt { alt: Some(body), .. })
            | Stmt::For(ForStmt { body, .. })
            | Stmt::ForIn(ForInStmt { body, .. })
            | Stmt::ForOf(ForOfStmt { body, .. })
            | Stmt::While(WhileStmt { body, .. })
            | Stmt::With(WithStmt { body, .. })
            | Stmt::Labeled(LabeledStmt { body, .. }) => body,
            _ => return false,
        };
    }
}
