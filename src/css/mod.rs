//! Turns one CSS source into one `Stylesheet`, in two steps. `scan` finds what concerns the bundler: requests, and the
//! names of a CSS module. Once those are settled, `print` has lightningcss check, lower and minify the result.

mod browsers;
mod lower;
mod print;
mod scan;
mod scope;
mod tokens;

pub use browsers::browsers;
pub use print::{PrintOptions, print};
pub use scan::{ScanOptions, scan};

use crate::compile::{Request, RequestId};
use crate::diagnostic::Problem;
use crate::sourcemap::TextMap;
use crate::text::FxIndexMap;

#[derive(Default)]
pub struct Stylesheet {
    /// With nothing where its holes are.
    pub text: String,
    pub holes: Vec<(u32, Hole)>,
    pub map: TextMap,
    /// The `@import` rules that stay, and must come first in a file.
    pub external_imports: Vec<String>,
    pub requests: Vec<Request>,
    /// What a CSS module exports.
    pub exports: FxIndexMap<String, Vec<Piece>>,
    pub warnings: Vec<Problem>,
}

impl Stylesheet {
    pub fn is_empty(&self) -> bool {
        self.text.trim().is_empty() && self.external_imports.is_empty()
    }
}

/// Text that depends on another module.
#[derive(Clone, PartialEq)]
pub enum Hole {
    /// The target's URL, inside quotes.
    Url(RequestId),
    Export(RequestId, String),
}

#[derive(Clone, PartialEq)]
pub enum Piece {
    Text(String),
    Hole(Hole),
    /// A name that is particular to this CSS module. Only a scan has these.
    Local(String),
}

/// For use inside double quotes.
pub fn escape_string(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\a ")
}
