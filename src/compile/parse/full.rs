//! swc's parser, which reads all syntax and reports errors.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use swc_core::common::comments::{Comment, Comments, SingleThreadedComments};
use swc_core::common::{BytePos, Spanned};
use swc_core::ecma::ast::{EsVersion, Expr, IfStmt, ModuleItem, Program};
use swc_core::ecma::parser::error::{Error, SyntaxError};
use swc_core::ecma::parser::{EsSyntax, Lexer, Parser, StringInput, Syntax, TsSyntax};
use swc_core::ecma::visit::{Visit, VisitWith};

use super::Parsed;
use super::depth::{self, Gauge, Gauged};
use crate::compile::annotations::{self, Annotations};
use crate::compile::ast::offset;
use crate::compile::settings::{Language, SourceFile};
use crate::diagnostic::{self, Code, Diagnostic, Problem};

pub fn parse(file: &SourceFile) -> Result<Parsed, Vec<Problem>> {
    let standard = EsSyntax {
        import_attributes: true,
        allow_return_outside_function: !file.is_node_module,
        ..EsSyntax::default()
    };
    let extended = Syntax::Es(EsSyntax {
        jsx: true,
        decorators: true,
        decorators_before_export: true,
        auto_accessors: true,
        explicit_resource_management: true,
        ..standard
    });
    let typescript = |tsx| Syntax::Typescript(TsSyntax { tsx, decorators: true, ..TsSyntax::default() });
    match file.language {
        // Trying the standard first spares plain files a search for extensions.
        Language::JavaScript => parse_as(file, Syntax::Es(standard), false).or_else(|_| parse_as(file, extended, true)),
        Language::Jsx => parse_as(file, extended, true),
        Language::TypeScript => parse_as(file, typescript(false), true),
        Language::Tsx => parse_as(file, typescript(true), true),
    }
}

/// Fails if the text nests too deeply.
fn with_parser<T>(
    text: &str,
    syntax: Syntax,
    comments: Option<&dyn Comments>,
    parse: impl FnOnce(&mut Parser<Gauged>) -> T,
) -> Result<T, Problem> {
    let input = StringInput::new(text, BytePos(1), BytePos(text.len() as u32 + 1));
    let gauge = depth::could_be_too_deep(text).then(|| RefCell::new(Gauge::new(text)));
    let lexer = Lexer::new(syntax, EsVersion::EsNext, input, comments);
    let tokens = Gauged { lexer, gauge: gauge.as_ref() };
    // Cutting the tokens off can trip one of swc's assertions, and then the limit is what to report.
    let parsed = catch_unwind(AssertUnwindSafe(|| parse(&mut Parser::new_from(tokens))));
    gauge.map_or(Ok(()), |gauge| gauge.into_inner().check())?;
    Ok(parsed.unwrap_or_else(|panic| resume_unwind(panic)))
}

/// Gives the program unless an error has stopped the parser, and all errors.
fn parse_program(parser: &mut Parser<Gauged>, is_module: bool) -> (Option<Program>, Vec<Error>) {
    let program = if is_module { parser.parse_module().map(Program::Module) } else { parser.parse_program() };
    let mut errors = parser.take_errors();
    if let Ok(Program::Script(script)) = &program
        && !errors.is_empty()
    {
        script.visit_with(&mut ExcuseBareFunctions(&mut errors));
    }
    (program.map_err(|error| errors.push(error)).ok(), errors)
}

/// swc refuses `if (a) function f() {}`, which sloppy code may say. Binding knows whether it is sloppy.
struct ExcuseBareFunctions<'e>(&'e mut Vec<Error>);

impl Visit for ExcuseBareFunctions<'_> {
    fn visit_if_stmt(&mut self, statement: &IfStmt) {
        let branches = [&statement.cons].into_iter().chain(&statement.alt);
        let functions = branches.filter_map(|branch| Some(&branch.as_decl()?.as_fn_decl()?.function));
        for function in functions.filter(|function| !function.is_async && !function.is_generator) {
            self.0.retain(|error| *error.kind() != SyntaxError::DeclNotAllowed || error.span_lo() != function.span.lo);
        }
        statement.visit_children_with(self);
    }
}

fn parse_as(file: &SourceFile, syntax: Syntax, is_extended: bool) -> Result<Parsed, Vec<Problem>> {
    let comments = SingleThreadedComments::default();
    let wants_comments = !file.invalid.is_empty() || Annotations::may_be_in(file.text);
    let wanted = wants_comments.then_some(&comments as &dyn Comments);
    let (program, errors) = with_parser(file.text, syntax, wanted, |parser| parse_program(parser, file.is_node_module))
        .map_err(|problem| vec![problem])?;

    let (leading, trailing) = comments.borrow_all();
    let range = |comment: &Comment| offset(comment.span) as usize..offset(comment.span.shrink_to_hi()) as usize;
    let mut all: Vec<_> = leading.values().chain(trailing.values()).flatten().map(range).collect();
    drop((leading, trailing));
    all.sort_by_key(|comment| comment.start);
    all.dedup();
    let is_in_comment = |at: u32| annotations::comment_at(&all, at as usize).is_some();
    let was_reached = |at: u32| errors.iter().all(|error| at <= offset(error.span()));
    if let Some(&at) = file.invalid.iter().find(|&&at| !is_in_comment(at) && was_reached(at)) {
        return Err(vec![diagnostic::invalid_encoding(at)]);
    }

    let (body, hashbang) = match program.filter(|_| errors.is_empty()) {
        Some(Program::Module(module)) => (module.body, module.shebang),
        Some(Program::Script(script)) => (script.body.into_iter().map(ModuleItem::Stmt).collect(), script.shebang),
        None => return Err(errors.iter().map(syntax_error).collect()),
    };
    let annotations = Annotations::read(file.text, &all);
    Ok(Parsed { body, hashbang, comments, annotations, is_extended, ..Parsed::default() })
}

fn syntax_error(error: &Error) -> Problem {
    Diagnostic::new(Code::SyntaxError, error.kind().msg()).at(offset(error.span()))
}

/// Parses text that must be exactly one expression.
pub fn parse_expression(text: &str) -> Result<Expr, String> {
    let wrapped = format!("({text}\n)");
    let parsed = with_parser(&wrapped, Syntax::Es(EsSyntax::default()), None, |parser| parse_program(parser, true));
    let (program, errors) = parsed.map_err(|_| "It is nested too deeply".to_owned())?;
    let module = program.and_then(Program::module).filter(|_| errors.is_empty());
    let module = module.ok_or_else(|| errors.iter().take(1).map(|error| error.kind().msg()).collect::<String>())?;
    let only = <[ModuleItem; 1]>::try_from(module.body).ok().and_then(|[item]| item.stmt()?.expr()?.expr.paren());
    only.map(|parenthesised| *parenthesised.expr).ok_or_else(|| "It is not a single expression".to_owned())
}
