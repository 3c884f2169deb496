//! Turns one source into one `CompiledModule`. The result depends on the source and the options alone,
//! and the syntax tree is dropped on the thread that parsed it.

mod annotations;
mod ast;
mod bind;
mod clauses;
mod commonjs;
mod compress;
mod constant;
mod define;
mod effects;
mod erase;
mod facts;
mod members;
mod minify;
mod module;
mod on_demand;
mod parse;
mod parts;
mod print;
mod rewrite;
mod scopes;
mod settings;
mod symbols;
mod transform;
mod unit;

pub use compress::compress;
pub use module::*;
pub use settings::{CompileOptions, Language, SourceFile};
pub use transform::helper_sources;
use unit::Unit;

use crate::diagnostic::Problem;

/// A global with this prefix names a part of the runtime, in generated code: `__rsbundle$__context`.
pub const HELPER_PREFIX: &str = "__rsbundle$";

pub fn compile(file: &SourceFile, options: &CompileOptions) -> Result<CompiledModule, Vec<Problem>> {
    let mut parsed = parse::parse(file, &options.jsx)?;
    transform::transform(&mut parsed, file, options)?;

    let mut unit = Unit::new(file, options, &parsed);
    let (mut body, clauses) = clauses::split(&mut unit, parsed.body);
    bind::bind(&mut unit, &mut body, &clauses, parsed.annotations);
    symbols::declare_top_level(&mut unit, &clauses);
    rewrite::rewrite(&mut unit, &mut body);
    symbols::declare_clauses(&mut unit, clauses);
    let own_exports = members::analyse(&mut unit, &body);
    if options.minify {
        minify::minify(&mut unit, &mut body);
    }
    minify::name_inner_variables(&mut unit);
    parts::print_parts(&mut unit, body, &own_exports);
    unit.finish()
}
