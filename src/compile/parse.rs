//! From text to swc's syntax tree.

use swc_core::common::comments::{CommentKind, Comments, SingleThreadedComments};
use swc_core::common::{BytePos, Spanned};
use swc_core::ecma::ast::{EsVersion, Expr, ModuleItem, Program};
use swc_core::ecma::parser::error::Error;
use swc_core::ecma::parser::{Context, EsSyntax, Lexer, Parser, StringInput, Syntax, TsSyntax};

use super::annotations::{self, Annotations};
use super::ast::offset;
use super::erase;
use super::settings::{Language, SourceFile};
use crate::diagnostic::{Code, Diagnostic, Problem};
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

fn parser<'a>(text: &'a str, syntax: Syntax, comments: Option<&'a dyn Comments>) -> Parser<Lexer<'a>> {
    let input = StringInput::new(text, BytePos(1), BytePos(text.len() as u32 + 1));
    Parser::new_from(Lexer::new(syntax, EsVersion::EsNext, input, comments))
}

fn parse_as(file: &SourceFile, syntax: Syntax, is_extended: bool) -> Result<Parsed, Vec<Problem>> {
    let comments = SingleThreadedComments::default();
    let wants_comments = !file.invalid.is_empty() || annotations::has_notable_comments(file.text);
    if file.language.is_typescript()
        && !wants_comments
        && let Some(body) = parse_without_types(file.text, syntax)
    {
        return Ok(Parsed { body, annotations: Annotations::find(file.text), is_extended, ..Parsed::default() });
    }
    let mut parser = parser(file.text, syntax, wants_comments.then_some(&comments));
    let program = if file.is_node_module { parser.parse_module().map(Program::Module) } else { parser.parse_program() };
    let mut errors = parser.take_errors();
    let program = program.map_err(|error| errors.push(error)).ok();
    drop(parser);

    let (leading, trailing) = comments.borrow_all();
    let mut all: Vec<_> = leading.values().chain(trailing.values()).flatten().collect();
    all.sort_by_key(|comment| comment.span.lo);
    all.dedup_by_key(|comment| comment.span.lo);
    let is_in_comment = |at: u32| all.iter().any(|comment| (comment.span.lo.0..comment.span.hi.0).contains(&(at + 1)));
    let was_reached = |at: u32| errors.iter().all(|error| at <= offset(error.span()));
    if let Some(&at) = file.invalid.iter().find(|&&at| !is_in_comment(at) && was_reached(at)) {
        let error = Diagnostic::new(Code::InvalidEncoding, "These bytes are not valid UTF-8");
        return Err(vec![
            error.hint("Save the file as UTF-8. Only JavaScript, TypeScript and JSON can be imported.").at(at),
        ]);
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
    let mut parser = parser(text, syntax, None);
    parser.set_ctx(parser.ctx() | Context::Module | Context::Strict);
    let mut body = Vec::new();
    // swc does not export its token type.
    while parser.input().cur_span().hi > parser.input().cur_span().lo || parser.input().dump_cur() != "<eof>" {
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
    let mut parser = parser(&wrapped, Syntax::Es(EsSyntax::default()), None);
    let parsed = parser.parse_module();
    let module = parser.take_errors().pop().map_or(parsed, Err).map_err(|error| error.kind().msg().into_owned())?;
    let only = <[ModuleItem; 1]>::try_from(module.body).ok().and_then(|[item]| item.stmt()?.expr()?.expr.paren());
    only.map(|parenthesised| *parenthesised.expr).ok_or_else(|| "It is not a single expression".to_owned())
}
