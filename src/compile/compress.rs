//! `minimize: "max"`: swc's minifier, over a whole chunk.

use swc_core::common::sync::Lrc;
use swc_core::common::{BytePos, GLOBALS, Globals, LineCol, Mark, SourceMap};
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
    let body = parse(&SourceFile { is_node_module: is_module, ..SourceFile::generated(chunk) })?.body;
    let program: Program = match is_module {
        true => Module { body, ..Module::default() }.into(),
        false => Script { body: body.into_iter().filter_map(ModuleItem::stmt).collect(), ..Script::default() }.into(),
    };
    let files = Lrc::new(SourceMap::default());
    let program = GLOBALS.set(&Globals::new(), || {
        let (unresolved_mark, top_level_mark) = (Mark::new(), Mark::new());
        let program = program.apply(paren_remover(None)).apply(resolver(unresolved_mark, top_level_mark, false));
        let extra = ExtraOptions { unresolved_mark, top_level_mark, mangle_name_cache: None };
        optimize(program, files.clone(), None, None, &settings(options), &extra).apply(fixer(None))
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
    let keep_names = options.keep_names;
    let compress = CompressOptions {
        ecma: edition(options),
        module: options.format == Format::Esm,
        top_level: is_own_scope.then_some(TopLevelOptions { functions: true }),
        keep_classnames: keep_names,
        keep_fnames: keep_names,
        keep_fargs: true,
        drop_debugger: false,
        passes: 2,
        ..CompressOptions::default()
    };
    let mut compress = compress;
    for o in std::env::var("RSB").unwrap_or_default().split(',') {
        let c = &mut compress;
        match o {
            "evaluate" => c.evaluate = false,
            "side_effects" => c.side_effects = false,
            "unused" => c.unused = false,
            "dead_code" => c.dead_code = false,
            "inline" => c.inline = 0,
            "collapse_vars" => c.collapse_vars = false,
            "reduce_fns" => c.reduce_fns = false,
            "props" => c.props = false,
            "hoist_props" => c.hoist_props = false,
            "sequences" => c.sequences = 0,
            "conditionals" => c.conditionals = false,
            "switches" => c.switches = false,
            "loops" => c.loops = false,
            "if_return" => c.if_return = false,
            "arrows" => c.arrows = false,
            "bools" => c.bools = false,
            "comparisons" => c.comparisons = false,
            "typeofs" => c.typeofs = false,
            "join_vars" => c.join_vars = false,
            "computed_props" => c.computed_props = false,
            "directives" => c.directives = false,
            "pristine" => c.pristine_globals = false,
            "negate_iife" => c.negate_iife = false,
            "top" => c.top_level = None,
            "+reduce_vars" => c.reduce_vars = true,
            "pass1" => c.passes = 1,
            "all" => {
                return MinifyOptions {
                    mangle: Some(MangleOptions { top_level: Some(true), ..Default::default() }),
                    ..MinifyOptions::default()
                };
            }
            _ => {}
        }
    } // EXPERIMENT
    let mangle = MangleOptions {
        top_level: Some(is_own_scope),
        keep_class_names: keep_names,
        keep_fn_names: keep_names,
        ..MangleOptions::default()
    };
    MinifyOptions { compress: Some(compress), mangle: Some(mangle), ..MinifyOptions::default() }
}
