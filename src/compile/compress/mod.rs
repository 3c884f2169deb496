//! `minimize: "max"`: swc's minifier, over a whole chunk.

mod shield;

use shield::Shield;
use swc_core::common::sync::Lrc;
use swc_core::common::{BytePos, GLOBALS, Globals, LineCol, Mark, SourceMap, SyntaxContext};
use swc_core::ecma::ast::{EsVersion, Module, ModuleItem, Program, Script};
use swc_core::ecma::codegen::text_writer::{JsWriter, omit_trailing_semi};
use swc_core::ecma::codegen::{self, Emitter};
use swc_core::ecma::minifier::optimize;
use swc_core::ecma::minifier::option::{CompressOptions, ExtraOptions, MangleOptions, MinifyOptions, TopLevelOptions};
use swc_core::ecma::transforms::base::fixer::{fixer, paren_remover};
use swc_core::ecma::transforms::base::resolver;
use swc_ecma_preset_env::Feature;

use super::parse::parse;
use super::settings::{CompileOptions, SourceFile};
use crate::diagnostic::Problem;
use crate::options::Format;
use crate::text::lines::Position;

pub struct Compressed {
    pub code: String,
    /// For tokens of `code`, in order: the position, and the offset in the input.
    pub origins: Vec<(Position, u32)>,
}

pub fn compress(chunk: &str, options: &CompileOptions) -> Result<Compressed, Vec<Problem>> {
    let is_module = options.format == Format::Esm;
    let body =
        parse(&SourceFile { is_node_module: is_module, ..SourceFile::generated(chunk) }, &Default::default())?.body;
    let program: Program = match is_module {
        true => Module { body, ..Module::default() }.into(),
        false => Script { body: body.into_iter().filter_map(ModuleItem::stmt).collect(), ..Script::default() }.into(),
    };
    let files = Lrc::new(SourceMap::default());
    let program = GLOBALS.set(&Globals::new(), || {
        let (unresolved_mark, top_level_mark) = (Mark::new(), Mark::new());
        let mut program = program.apply(paren_remover(None)).apply(resolver(unresolved_mark, top_level_mark, false));
        let extra = ExtraOptions { unresolved_mark, top_level_mark, mangle_name_cache: None };
        let shield = Shield::raise(&mut program, SyntaxContext::empty().apply_mark(unresolved_mark));
        let mut program = optimize(program, files.clone(), None, None, &settings(options), &extra);
        shield.lower(&mut program);
        program.apply(fixer(None))
    });

    let (mut bytes, mut positions) = (Vec::new(), Vec::<(BytePos, LineCol)>::new());
    let writer = JsWriter::new(files.clone(), "\n", &mut bytes, options.source_map.then_some(&mut positions));
    let config =
        codegen::Config::default().with_minify(true).with_target(edition(options)).with_ascii_only(chunk.is_ascii());
    let mut emitter = Emitter { cfg: config, cm: files, comments: None, wr: omit_trailing_semi(writer) };
    emitter.emit_program(&program).expect("writing to memory cannot fail");
    drop(emitter);

    let is_real = |(from, _): &(BytePos, LineCol)| (1..=chunk.len() as u32).contains(&from.0);
    let origins = positions
        .into_iter()
        .filter(is_real)
        .map(|(from, to)| (Position { line: to.line, column: to.col }, from.0 - 1));
    Ok(Compressed { code: String::from_utf8_lossy(&bytes).into_owned(), origins: origins.collect() })
}

/// The newest syntax that the minifier may introduce.
fn edition(options: &CompileOptions) -> EsVersion {
    let has_all = |features: &[Feature]| features.iter().all(|&feature| options.syntax.has(feature));
    match () {
        _ if has_all(&[Feature::OptionalChaining, Feature::NullishCoalescing]) => EsVersion::Es2020,
        _ if has_all(&[Feature::ArrowFunctions, Feature::TemplateLiterals, Feature::ShorthandProperties]) => {
            EsVersion::Es2015
        }
        _ => EsVersion::Es5,
    }
}

fn settings(options: &CompileOptions) -> MinifyOptions {
    let is_own_scope = matches!(options.format, Format::Esm | Format::Cjs);
    let compress = CompressOptions {
        ecma: edition(options),
        module: options.format == Format::Esm,
        top_level: is_own_scope.then_some(TopLevelOptions { functions: true }),

        keep_fargs: true,
        drop_debugger: false,
        passes: 2,
        // These drop code that throws, or that runs a setter or `valueOf`.
        dead_code: false,
        side_effects: false,
        unused: false,
        // These misjudge numbers, getters and prototypes.
        evaluate: false,
        hoist_props: false,
        props: false,
        // It can leave a `break` outside any `switch`.
        switches: false,
        // It takes cubic time in the length of a declaration.
        collapse_vars: false,
        ..CompressOptions::default()
    };
    let mangle = MangleOptions { top_level: Some(is_own_scope), ..MangleOptions::default() };
    MinifyOptions { compress: Some(compress), mangle: Some(mangle), ..MinifyOptions::default() }
}
