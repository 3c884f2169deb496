//! swc's transforms, for syntax that must be translated rather than erased. A file pays only for
//! those that it needs, and most need none.

mod before_lowering;
mod labelled_blocks;
mod legacy_decorators;
mod needs;

use std::sync::{Arc, Mutex};

use needs::Needs;
use rustc_hash::FxHashSet;
use swc_core::common::comments::{Comments, SingleThreadedComments};
use swc_core::common::errors::{DiagnosticBuilder, Emitter, HANDLER, Handler};
use swc_core::common::sync::Lrc;
use swc_core::common::{DUMMY_SP, FileName, GLOBALS, Globals, Mark, SourceMap, SyntaxContext};
use swc_core::ecma::ast::*;
use swc_core::ecma::transforms::base::assumptions::Assumptions;
use swc_core::ecma::transforms::base::helpers::{HELPERS, Helpers, generated};
use swc_core::ecma::transforms::base::{hygiene, resolver};
use swc_core::ecma::transforms::compat::class_fields_use_set::class_fields_use_set;
use swc_core::ecma::transforms::proposal::decorator_2023_11::decorator_2023_11;
use swc_core::ecma::transforms::proposal::decorators;
use swc_core::ecma::transforms::proposal::explicit_resource_management::explicit_resource_management;
use swc_core::ecma::transforms::{react, typescript};
use swc_core::ecma::visit::{VisitMut, VisitMutWith};
use swc_ecma_preset_env::{Feature, transform_from_env, transform_from_es_version};

use super::HELPER_PREFIX;
use super::ast::{self, offset};
use super::parse::Parsed;
use super::settings::{CompileOptions, SourceFile};
use crate::diagnostic::{Code, Diagnostic, Problem};

pub fn transform(parsed: &mut Parsed, file: &SourceFile, options: &CompileOptions) -> Result<(), Vec<Problem>> {
    // Babel's plugin may have done this already.
    let may_refresh =
        options.refreshes_react && SourceFile::may_have_components(file.name) && !file.text.contains("$RefreshReg$");
    if !options.module_language || !(parsed.is_extended || options.syntax.is_limited() || may_refresh) {
        return Ok(());
    }
    let mut needs = Needs::of(&parsed.body, file, &options.syntax)?;
    needs.refresh =
        may_refresh && (needs.jsx || parsed.had_jsx || file.text.contains("react") || file.text.contains(" use"));
    if !(needs.jsx || needs.scopes()) {
        return Ok(());
    }
    parsed.enums = top_level_enums(&mut parsed.body);
    let problems = Collector::default();
    let handler = Handler::with_emitter(true, false, Box::new(problems.clone()));
    GLOBALS.set(&Globals::new(), || {
        let helpers = Helpers::new(false);
        HELPERS.set(&helpers, || HANDLER.set(&handler, || run_passes(parsed, &needs, file, options, helpers.mark())));
    });
    let problems = problems.0.lock().map(|problems| problems.clone()).unwrap_or_default();
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

fn run_passes(parsed: &mut Parsed, needs: &Needs, file: &SourceFile, options: &CompileOptions, helper_mark: Mark) {
    let (unresolved, top_level) = (Mark::new(), Mark::new());
    let comments = &parsed.comments;
    let mut program = to_program(std::mem::take(&mut parsed.body));
    // The JSX transform's own names need no hygiene unless the source could have them too.
    let has_scopes =
        needs.scopes() || ["_jsx", "_Fragment", "_createElement"].iter().any(|name| file.text.contains(name));
    let context = |mark| SyntaxContext::empty().apply_mark(mark);
    if needs.jsx {
        let (source_map, own) = (Lrc::new(SourceMap::default()), Mark::new());
        program.mutate(react::jsx(source_map, Some(comments), jsx_options(file, options, comments), own, unresolved));
        if needs.hyphenated_tags {
            program.visit_mut_with(&mut QuoteTags);
        }
        // The name of a classic factory is to be looked up like any other.
        if has_scopes {
            program.visit_mut_with(&mut ForgetContext(context(own)));
        }
    }
    if has_scopes {
        program.mutate(resolver(unresolved, top_level, file.language.is_typescript()));
    }

    let tsconfig = file.tsconfig.filter(|tsconfig| tsconfig.experimental_decorators == Some(true));
    let legacy_decorators = tsconfig.filter(|_| needs.decorators).map(|tsconfig| decorators::Config {
        legacy: true,
        emit_metadata: tsconfig.emit_decorator_metadata == Some(true),
        use_define_for_class_fields: file.defines_class_fields(),
    });
    let has_standard_decorators = needs.accessors || (needs.decorators && legacy_decorators.is_none());
    if let Some(config) = legacy_decorators {
        program.visit_mut_with(&mut legacy_decorators::Prepare::default());
        program.mutate(decorators::decorators(config));
    }
    if needs.scopes() && file.language.is_typescript() {
        let config = typescript::Config {
            verbatim_module_syntax: !file.drops_unused_imports(),
            native_class_properties: file.defines_class_fields(),
            ..Default::default()
        };
        program.mutate(typescript::typescript(config, unresolved, top_level));
    }
    if needs.refresh {
        // The signature of a component is made from the text of its calls to hooks.
        let source_map = Lrc::new(SourceMap::default());
        source_map.new_source_file(FileName::Anon.into(), file.text.to_owned());
        program.mutate(react::refresh(true, Some(Default::default()), source_map, Some(comments), top_level));
    }
    if has_standard_decorators {
        // Its helpers tell a decorator the name of its class by reading `.name`.
        parsed.keeps_names = needs.decorators;
        program.mutate(decorator_2023_11());
    }
    if needs.scopes() && !file.defines_class_fields() {
        program.mutate(class_fields_use_set(false));
    }
    if needs.using {
        program.mutate(explicit_resource_management());
    }
    if needs.lowering {
        let mut prepare = before_lowering::Prepare::new(options, context(unresolved));
        program.visit_mut_with(&mut prepare);
        parsed.try_blocks = prepare.try_blocks;
        if !options.syntax.has(Feature::BlockScoping) {
            program.visit_mut_with(&mut labelled_blocks::LabelledBlocks::default());
        }
        if let Some(edition) = options.syntax.edition {
            program.mutate(transform_from_es_version(
                unresolved,
                Some(comments),
                edition,
                Assumptions::default(),
                false,
            ));
        }
        if let Some(engines) = &options.syntax.engines {
            program.mutate(transform_from_env(
                unresolved,
                Some(comments),
                engines.env_config(),
                Assumptions::default(),
            ));
        }
    }
    if has_scopes {
        program.visit_mut_with(&mut NameHelpers { helper: context(helper_mark), global: context(unresolved) });
        let config =
            hygiene::Config { keep_class_names: true, top_level_mark: top_level, ..hygiene::Config::hygiene_default() };
        program.mutate(hygiene::hygiene_with_config(config));
    }

    let added_marks: Vec<_> = comments.borrow_all().0.keys().copied().collect();
    let pure = added_marks.into_iter().filter(|&position| position.0 > 0 && comments.has_flag(position, "PURE"));
    parsed.annotations.pure.extend(pure.map(|position| position.0 - 1));
    parsed.body = match program {
        Program::Module(module) => module.body,
        Program::Script(script) => script.body.into_iter().map(ModuleItem::Stmt).collect(),
    };
}

/// A script gets `require` calls from the transforms where a module gets imports.
fn to_program(body: Vec<ModuleItem>) -> Program {
    if body.iter().any(ModuleItem::is_module_decl) {
        let span = swc_core::common::Spanned::span(&body[0]);
        return Module { span, body, shebang: None }.into();
    }
    Script { span: DUMMY_SP, body: body.into_iter().filter_map(ModuleItem::stmt).collect(), shebang: None }.into()
}

fn jsx_options(file: &SourceFile, options: &CompileOptions, comments: &SingleThreadedComments) -> react::Options {
    let jsx = file.jsx(&options.jsx);
    // A `@jsx` pragma names a factory, which only the classic runtime has.
    let is_pragma = |line: &str| line.trim_start_matches([' ', '\t', '*']).starts_with("@jsx ");
    let has_pragma = comments.borrow_all().0.values().flatten().any(|comment| comment.text.lines().any(is_pragma));
    let defaults = react::Options::default();
    react::Options {
        runtime: Some(if jsx.is_classic == Some(true) || has_pragma {
            react::Runtime::Classic
        } else {
            react::Runtime::Automatic
        }),
        import_source: jsx.import_source.map(Into::into),
        pragma: jsx.pragma.map(Into::into),
        pragma_frag: jsx.pragma_frag.map(Into::into),
        throw_if_namespace: Some(false),
        ..defaults
    }
}

/// Also makes a `declare const enum` real, since nothing else will provide its values.
fn top_level_enums(body: &mut [ModuleItem]) -> Vec<crate::text::Name> {
    let enums = body.iter_mut().filter_map(|item| match item {
        ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export)) => export.decl.as_mut_ts_enum(),
        item => item.as_mut_stmt()?.as_mut_decl()?.as_mut_ts_enum(),
    });
    let name = |enumeration: &mut Box<TsEnumDecl>| {
        enumeration.declare &= !enumeration.is_const;
        enumeration.id.sym.clone()
    };
    enums.map(name).collect()
}

/// `_jsx(My-tag)`  →  `_jsx("My-tag")`
struct QuoteTags;

impl VisitMut for QuoteTags {
    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Ident(tag) if tag.sym.contains('-') => *expr = ast::string(&tag.sym, tag.span),
            _ => expr.visit_mut_children_with(self),
        }
    }
}

struct ForgetContext(SyntaxContext);

impl VisitMut for ForgetContext {
    fn visit_mut_ident(&mut self, ident: &mut Ident) {
        if ident.ctxt == self.0 {
            ident.ctxt = SyntaxContext::empty();
        }
    }
}

/// Points the transforms' helper calls at the runtime, where each helper exists once.
struct NameHelpers {
    helper: SyntaxContext,
    global: SyntaxContext,
}

impl VisitMut for NameHelpers {
    /// A transform's `Symbol` or `WeakMap` is the global, whatever the source declares.
    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Ident(ident) if ident.ctxt == SyntaxContext::empty() && ident.sym.starts_with(char::is_uppercase) => {
                ident.ctxt = self.global
            }
            _ => expr.visit_mut_children_with(self),
        }
    }

    fn visit_mut_ident(&mut self, ident: &mut Ident) {
        if ident.ctxt == self.helper {
            (ident.sym, ident.ctxt) = (format!("{HELPER_PREFIX}{}", ident.sym).into(), self.global);
        }
    }
}

/// The source of those of swc's helpers that are named, and of those that they call.
pub fn helper_sources(names: &FxHashSet<&str>) -> String {
    let named: Vec<_> = generated::ALL.iter().filter(|helper| names.contains(helper.local)).collect();
    let needed = generated::ALL.iter().filter(|helper| named.iter().any(|named| named.deps.contains(helper.name)));
    needed.map(|helper| helper.source).collect()
}

#[derive(Clone, Default)]
struct Collector(Arc<Mutex<Vec<Problem>>>);

impl Emitter for Collector {
    fn emit(&mut self, report: &mut DiagnosticBuilder<'_>) {
        if report.is_error()
            && let Ok(mut problems) = self.0.lock()
        {
            problems.push(
                Diagnostic::new(Code::SyntaxError, report.message()).at(report.span.primary_span().map_or(0, offset)),
            );
        }
    }
}
