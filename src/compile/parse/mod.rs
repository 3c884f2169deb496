//! From text to swc's syntax tree: by the quick parser if it is sure of the text, and otherwise by swc's own.

mod depth;
mod full;
mod quick;

use std::sync::LazyLock;

pub use full::parse_expression;
use swc_core::common::comments::SingleThreadedComments;
use swc_core::ecma::ast::ModuleItem;

use super::annotations::Annotations;
use super::settings::SourceFile;
use crate::diagnostic::Problem;
use crate::options::Jsx;
use crate::text::Name;

#[derive(Default)]
pub struct Parsed {
    pub body: Vec<ModuleItem>,
    pub hashbang: Option<Name>,
    /// For the JSX transform to find its pragmas in.
    pub comments: SingleThreadedComments,

    pub annotations: Annotations,
    /// Whether it may hold JSX, decorators, `using`, or TypeScript that is more than types.
    pub is_extended: bool,
    /// Whether the parser has already turned JSX into calls.
    pub had_jsx: bool,
    /// The rest is what the transforms know and their output no longer shows.
    pub enums: Vec<Name>,
    pub try_blocks: Vec<std::ops::Range<u32>>,
    pub keeps_names: bool,
}

pub fn parse(file: &SourceFile, jsx: &Jsx) -> Result<Parsed, Vec<Problem>> {
    static ONLY_SWC: LazyLock<bool> =
        LazyLock::new(|| std::env::var_os("RSBUNDLE_PARSER").is_some_and(|parser| parser == "swc"));
    let quickly = if *ONLY_SWC { None } else { quick::parse(file, jsx) };
    quickly.map_or_else(|| full::parse(file), Ok)
}
