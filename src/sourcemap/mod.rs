//! Source maps: what each module remembers, and how the pieces of a chunk's map are joined.

mod encode;
mod input;
mod json;

use std::sync::Arc;

pub use encode::{EncodedMappings, MappingsWriter};
pub use input::{compose, follow};
pub use json::{data_url, map_json};

use crate::text::Name;
use crate::text::lines::Position;

pub const NO_NAME: u32 = u32::MAX;
/// The `source` of a mapping that marks text as coming from nowhere.
pub const NO_SOURCE: u32 = u32::MAX;

/// The token at `offset` of some generated text was written at `original`.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub offset: u32,
    pub source: u32,
    pub original: Position,
    pub name: u32,
}

/// The map of one text. `Mapping::source` and `Mapping::name` index its lists.
#[derive(Default)]
pub struct TextMap {
    pub mappings: Vec<Mapping>,
    pub sources: Vec<Source>,
    pub names: Vec<Name>,
}

#[derive(Clone)]
pub struct Source {
    /// An absolute path, or an id that is not a file.
    pub id: String,
    /// The text, escaped as JSON ahead of time since modules do that in parallel.
    pub content_json: Option<Arc<str>>,
}
