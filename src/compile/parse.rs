//! From text to swc's syntax tree.

use std::cell::RefCell;

use swc_core::common::comments::{CommentKind, Comments, SingleThreadedComments};
use swc_core::common::{BytePos, Spanned};
use swc_core::ecma::ast::{EsVersion, Expr, ModuleItem, Program};
use swc_core::ecma::parser::error::Error;
use swc_core::ecma::parser::input::Tokens;
use swc_core::ecma::parser::unstable::Token;
use swc_core::ecma::parser::{Context, EsSyntax, Lexer, Parser, StringInput, Syntax, TsSyntax};

use super::annotations::{self, Annotations};
use super::ast::offset;
use super::depth::{self, Gauge, Gauged};
use super::erase;
use super::settings::{Language, SourceFile};
use crate::diagnostic::{self, Code, Diagnostic, Problem};
use crate::text::Name;

#[derive(Default)]
pub struct Parsed {
    pub body: Vec<ModuleItem>,
    pub hashbang: Option<Name>,
    /// Empty unless the source has a notable one.
    pub comments: SingleThreadedComments,
    pub legal_comments: Vec<String>,
    pub annotations: Annotations,
    /// Whether it may hold types, JSX, decorators or `using`.
    pub is_extended: bool,
    /// The rest is what the transforms know and their output no longer shows.
    pub enums: Vec<Name>,
    pub try_blocks: Vec<std::ops::Range<u32>>,
    pub keeps_names: bool,
}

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

fn lexer<'a>(text: &'a str, syntax: Syntax, comments: Option<&'a dyn Comments>) -> Lexer<'a> {
    let input = StringInput::new(text, BytePos(1), BytePos(text.len() as u32 + 1));
    Lexer::new(syntax, EsVersion::EsNext, input, comments)
}

/// Gives the program unless an error has stopped the parser, and all errors. Fails if the text nests too deeply.
fn parse_program(
    text: &str,
    syntax: Syntax,
    comments: Option<&dyn Comments>,
    is_module: bool,
) -> Result<(Option<Program>, Vec<Error>), Problem> {
    fn run(tokens: impl Tokens, is_module: bool) -> (Option<Program>, Vec<Error>) {
        let mut parser = Parser::new_from(tokens);
        let program = if is_module { parser.parse_module().map(Program::Module) } else { parser.parse_program() };
        let mut errors = parser.take_errors();
        (program.map_err(|error| errors.push(error)).ok(), errors)
    }
    if !depth::could_be_too_deep(text) {
        return Ok(run(lexer(text, syntax, comments), is_module));
    }
    let gauge = RefCell::new(Gauge::new(text));
    let parsed = run(Gauged { lexer: lexer(text, syntax, comments), gauge: &gauge }, is_module);
    gauge.into_inner().check().map(|()| parsed)
}

fn parse_as(file: &SourceFile, syntax: Syntax, is_extended: bool) -> Result<Parsed, Vec<Problem>> {
    let comments = SingleThreadedComments::default();
    let wants_comments = !file.invalid.is_empty() || annotations::has_notable_comments(file.text);
    if file.language.is_typescript()
        && !wants_comments
        && !depth::could_be_too_deep(file.text)
        && let Some(body) = parse_without_types(file.text, syntax)
    {
        return Ok(Parsed { body, annotations: Annotations::find(file.text), is_extended, ..Parsed::default() });
    }
    let wanted = wants_comments.then_some(&comments as &dyn Comments);
    let (program, errors) =
        parse_program(file.text, syntax, wanted, file.is_node_module).map_err(|problem| vec![problem])?;

    let (leading, trailing) = comments.borrow_all();
    let mut all: Vec<_> = leading.values().chain(trailing.values()).flatten().collect();
    all.sort_by_key(|comment| comment.span.lo);
    all.dedup_by_key(|comment| comment.span.lo);
    let is_in_comment = |at: u32| all.iter().any(|comment| (comment.span.lo.0..comment.span.hi.0).contains(&(at + 1)));
    let was_reached = |at: u32| errors.iter().all(|error| at <= offset(error.span()));
    if let Some(&at) = file.invalid.iter().find(|&&at| !is_in_comment(at) && was_reached(at)) {
        return Err(vec![diagnostic::invalid_encoding(at)]);
    }
    let legal_comments =
        all.iter().filter(|comment| annotations::is_legal(&comment.text)).map(|comment| match comment.kind {
            CommentKind::Block => format!("/*{}*/", comment.text.replace("\r\n", "\n")),
            CommentKind::Line => format!("//{}", comment.text),
        });
    let legal_comments = legal_comments.collect();
    drop((leading, trailing));

    let (body, hashbang) = match program.filter(|_| errors.is_empty()) {
        Some(Program::Module(module)) => (module.body, module.shebang),
        Some(Program::Script(script)) => (script.body.into_iter().map(ModuleItem::Stmt).collect(), script.shebang),
        None => return Err(errors.iter().map(syntax_error).collect()),
    };
    let annotations = Annotations::find(file.text);
    Ok(Parsed { body, hashbang, comments, legal_comments, annotations, is_extended, ..Parsed::default() })
}

/// Frees the types of each top-level item as soon as it is parsed. They can be most of the tree,
/// and this way the next item reuses their memory while that is still in the cache.
/// Gives up on anything but a faultless ES module without top-level `await`.
fn parse_without_types(text: &str, syntax: Syntax) -> Option<Vec<ModuleItem>> {
    let mut parser = Parser::new_from(lexer(text, syntax, None));
    parser.set_ctx(parser.ctx() | Context::Module | Context::Strict);
    let mut body = Vec::new();
    while parser.input().cur() != Token::Eof {
        let mut item = parser.parse_module_item().ok()?;
        erase::free_types(&mut item);
        body.push(item);
    }
    let is_faultless = parser.take_errors().is_empty() && parser.take_script_module_errors().is_empty();
    (is_faultless && body.iter().any(ModuleItem::is_module_decl)).then_some(body)
}

fn syntax_error(error: &Error) -> Problem {
    Diagnostic::new(Code::SyntaxError, error.kind().msg()).at(offset(error.span()))
}

/// Parses text that must be exactly one expression.
pub fn parse_expression(text: &str) -> Result<Expr, String> {
    let wrapped = format!("({text}\n)");
    let parsed = parse_program(&wrapped, Syntax::Es(EsSyntax::default()), None, true);
    let (program, errors) = parsed.map_err(|_| "It is nested too deeply".to_owned())?;
    let module = program.and_then(Program::module).filter(|_| errors.is_empty());
    let module = module.ok_or_else(|| errors.iter().take(1).map(|error| error.kind().msg()).collect::<String>())?;
    let only = <[ModuleItem; 1]>::try_from(module.body).ok().and_then(|[item]| item.stmt()?.expr()?.expr.paren());
    only.map(|parenthesised| *parenthesised.expr).ok_or_else(|| "It is not a single expression".to_owned())
}
