//! Errors and warnings, as users get them.

mod frame;

use serde::{Deserialize, Serialize};

use crate::text::lines::{LineIndex, Position};

/// Every kind of diagnostic. The names are public and stable; `docs/diagnostics.md` explains them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum Code {
    InvalidConfig,
    UnsupportedOption,
    UnresolvedEntry,
    UnresolvedImport,
    NodeBuiltin,
    ReadFailed,
    InvalidEncoding,
    SyntaxError,
    UnsupportedSyntax,
    MissingExport,
    AmbiguousExport,
    CallbackFailed,
    CallbackResult,
    LimitExceeded,
    PluginError,
    UnsupportedPlugin,
    LoaderError,
    UnresolvedLoader,
    OutputConflict,
    UnsafeClean,
    WriteFailed,
    Aborted,
    InternalError,

    IgnoredOption,
    CycleEarlyRead,
    UnresolvedOptional,
    DynamicRequest,
    ImportAssignment,
    MissingMember,
    CssWarning,
    PluginWarning,
    UnsupportedHook,
    SkippedPlugin,
    LoaderWarning,
    TypesNotChecked,
}

/// Boxed, so that a `Result` that carries one stays small.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Diagnostic(Box<Fields>);

/// Field order is sort order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Fields {
    file: Option<String>,
    line: Option<u32>,
    column: Option<u32>,
    code: Code,
    message: String,
    frame: Option<String>,
    hint: Option<String>,
    plugin: Option<String>,
    /// Which exception, of those that the JavaScript side holds, led to this.
    cause: Option<u32>,
}

pub type Diagnostics = Vec<Diagnostic>;

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Fields {
            file: None,
            line: None,
            column: None,
            code,
            message,
            frame: None,
            hint: None,
            plugin: None,
            cause: None,
        }))
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        self.maybe_hint(Some(hint.into()))
    }

    /// Adds a line to the hint.
    pub fn maybe_hint(mut self, hint: Option<String>) -> Self {
        self.0.hint = match (self.0.hint.take(), hint) {
            (Some(first), Some(second)) => Some(format!("{first}\n{second}")),
            (first, second) => first.or(second),
        };
        self
    }

    pub fn code(&self) -> Code {
        self.0.code
    }

    pub fn is_in(&self, file: &str) -> bool {
        self.0.file.as_deref() == Some(file)
    }

    pub fn with_code(mut self, code: Code) -> Self {
        self.0.code = code;
        self
    }

    /// Leaves a file that is named already.
    pub fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Adds the frame to one that has only a position. `read` gives the text of a file.
    pub fn with_frame(mut self, read: impl FnOnce(&str) -> Option<String>) -> Self {
        if let Fields { file: Some(file), line: Some(line @ 1..), column, frame: frame @ None, .. } = &mut *self.0 {
            let position = Position { line: *line - 1, column: column.unwrap_or(0) };
            *frame = read(file).map(|text| frame::render(&LineIndex::new(&text), position));
        }
        self
    }

    /// Points at a byte offset, in a file that is named later.
    pub fn at(self, offset: u32) -> Problem {
        Problem { diagnostic: self, offset }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

/// A diagnostic from code that knows an offset but not the file.
#[derive(Clone)]
pub struct Problem {
    diagnostic: Diagnostic,
    offset: u32,
}

pub fn invalid_encoding(offset: u32) -> Problem {
    Diagnostic::new(Code::InvalidEncoding, "These bytes are not valid UTF-8").hint("Save the file as UTF-8.").at(offset)
}

/// Gives problems their file, position and code frame, unless a plugin has given them one.
pub fn locate(problems: impl IntoIterator<Item = Problem>, file: &str, source: &str) -> Diagnostics {
    let mut lines = LineIndex::new(source);
    let located = problems.into_iter().map(|Problem { mut diagnostic, offset }| {
        if diagnostic.0.file.as_ref().is_some_and(|own| own != file || diagnostic.0.line.is_some()) {
            return diagnostic;
        }
        let position = lines.position(offset);
        diagnostic.0.line = Some(position.line + 1);
        diagnostic.0.column = Some(position.column);
        diagnostic.0.frame = Some(frame::render(&lines, position));
        diagnostic.in_file(file)
    });
    located.collect()
}

/// Puts diagnostics in an order that does not depend on which thread found them first.
pub fn sorted(mut diagnostics: Diagnostics) -> Diagnostics {
    diagnostics.sort();
    diagnostics.dedup();
    diagnostics
}
