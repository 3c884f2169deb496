//! All that is kept of a module once its syntax tree is gone.

use std::ops::Range;

use bitflags::bitflags;
use rustc_hash::FxHashSet;

use crate::diagnostic::Problem;
use crate::sourcemap::TextMap;
use crate::text::{FxIndexMap, Name};

pub type SymbolId = u32;
pub type PartId = u32;
pub type RequestId = u32;

#[derive(Default)]
pub struct CompiledModule {
    /// The printed code, without its imports and exports, and with nothing where its holes are.
    pub text: String,
    pub parts: Vec<Part>,
    pub holes: Vec<Hole>,
    pub symbols: Vec<Symbol>,
    /// Which parts a symbol needs, sorted.
    pub declarations: Vec<(SymbolId, PartId)>,
    /// Parts that are free of effects only if what they import turns out harmless.
    pub conditions: Vec<(PartId, Condition)>,
    /// Import statements come in source order.
    pub requests: Vec<Request>,
    pub exports: FxIndexMap<Name, SymbolId>,
    /// Each `export * from`.
    pub stars: Vec<RequestId>,
    /// Present when the module's value is `module.exports`, whatever ES syntax it also has.
    pub commonjs: Option<Box<CommonJs>>,

    /// Names that nothing around this module may declare: its globals, and inner names that a
    /// generated name could equal.
    pub reserved: Vec<Name>,
    /// Names declared in nested scopes, where they would capture a hole filled with the same name.
    pub inner_names: FxHashSet<Name>,
    /// When minified, nested scopes use this many of the shortest names instead.
    pub short_names_used: u32,

    pub flags: ModuleFlags,
    pub hashbang: Option<Name>,
    /// Those of the prologue, such as `use client`, other than `use strict`.
    pub directives: Vec<Name>,
    pub legal_comments: Vec<String>,
    pub map: TextMap,
    pub warnings: Vec<Problem>,
}

bitflags! {
    #[derive(Clone, Copy, Default)]
    pub struct ModuleFlags: u8 {
        const STRICT = 1;
        /// A default import of CommonJS is `module.exports`, even with `__esModule`.
        const NODE_INTEROP = 1 << 1;
        const TOP_LEVEL_AWAIT = 1 << 2;
        /// Has direct `eval` or `with`, so any name may be looked up at run time.
        const DYNAMIC_SCOPE = 1 << 3;
        /// Some top-level name cannot change, so the module shares its scope with no other.
        const PINNED_NAMES = 1 << 4;
        /// Its re-exports may name types, which leave no export behind.
        const TYPESCRIPT = 1 << 5;
        /// Reads `require.cache`, through which any module's exports can escape.
        const READS_CACHE = 1 << 6;
        /// The `.name` of each function and class must survive.
        const KEEPS_NAMES = 1 << 7;
    }
}

/// The unit of tree shaking: about one top-level statement.
pub struct Part {
    pub text: Range<u32>,
    pub holes: Range<u32>,
    pub mappings: Range<u32>,
    /// The offset of its statement in the source.
    pub at: u32,
    pub has_effects: bool,
    /// The `var`, `let` or `const` that it starts with, which neighbours can share.
    pub keyword: Option<Keyword>,
    /// A statement with top-level `await` is printed in both ways.
    pub only_for: Option<AwaitStyle>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Var,
    Let,
    Const,
}

impl Keyword {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Var => "var",
            Self::Let => "let",
            Self::Const => "const",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum AwaitStyle {
    Native,
    /// In a factory, `await x` is `(yield x)` and the runtime does the waiting.
    Yield,
}

#[derive(Clone, Copy)]
pub enum Condition {
    /// The symbol is a function marked `#__NO_SIDE_EFFECTS__`.
    CallIsPure(SymbolId),
    /// The member is an export or an enum value, so that reading it runs no getter.
    MemberIsStatic(SymbolId),
    /// The symbol is a primitive, so that converting it calls nothing.
    IsPrimitive(SymbolId),
    /// The symbol is a primitive or a `Symbol`, so that using it as a key calls nothing.
    IsKey(SymbolId),
}

/// A place in the text whose content depends on other modules.
#[derive(Clone, Copy)]
pub struct Hole {
    pub offset: u32,
    pub symbol: SymbolId,
    /// The offset in the source.
    pub at: u32,
    pub flags: HoleFlags,
}

bitflags! {
    #[derive(Clone, Copy, Default)]
    pub struct HoleFlags: u16 {
        const DECLARATION = 1;
        const WRITE = 1 << 1;
        /// `hole()` or a template tag, where a member expression would supply `this`.
        const CALLEE = 1 << 2;
        /// `new hole.x()`, where a call would take the arguments.
        const IN_NEW = 1 << 3;
        /// `hole.x` and the like, where a number or an operator needs parentheses.
        const TIGHT = 1 << 4;
        /// `{ hole }`, where the name is the key too.
        const SHORTHAND = 1 << 5;
        /// Certain to be reached when the part runs.
        const EAGER = 1 << 6;
        /// Certain to be reached when the function or class that the part declares is called.
        const ON_CALL = 1 << 7;
        /// `new hole()`.
        const CONSTRUCTED = 1 << 8;
        /// In a function that is not called on the spot.
        const DEFERRED = 1 << 9;
        /// A callee whose symbol is a member, as in `ns.f()`.
        const METHOD = 1 << 10;
    }
}

/// Whatever a hole can stand for.
pub struct Symbol {
    pub name: Name,
    pub kind: SymbolKind,
    pub flags: SymbolFlags,
    pub value: Value,
    /// The offset in the source.
    pub at: u32,
}

#[derive(Clone, PartialEq)]
pub enum SymbolKind {
    /// Declared at the top level.
    Local(Declaration),
    Import {
        request: RequestId,
        name: Name,
    },
    Namespace {
        request: RequestId,
    },
    /// `object.name`, where the object is imported. The text after the hole spells out the property,
    /// and is skipped if the member turns out to be an export of its own.
    Member {
        object: SymbolId,
    },
    /// A whole `require()`, `require.resolve()` or `import()`.
    Request(RequestId),
    /// Part of the runtime.
    Helper,
    /// `import.meta.ROLLUP_FILE_URL_` and then the symbol's name.
    FileUrl,
    /// The key that the runtime knows this module by.
    OwnId,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Declaration {
    Var,
    Let,
    Const,
    Function,
    Class,
    Parameter,
    CatchParameter,
    /// The name of a function or class expression.
    OwnName,
    Import,
    /// Not declared at all.
    Global,
}

bitflags! {
    #[derive(Clone, Copy, Default)]
    pub struct SymbolFlags: u16 {
        const REASSIGNED = 1;
        const PINNED = 1 << 1;
        const NO_SIDE_EFFECTS = 1 << 2;
        /// Visibly a function that reads `this`.
        const USES_THIS = 1 << 3;
        /// Certainly a function that does not.
        const IGNORES_THIS = 1 << 4;
        /// A function or class that takes its `.name` from this declaration.
        const NAMES_ITS_VALUE = 1 << 5;
        /// That `.name` must survive renaming.
        const KEEP_NAME = 1 << 6;
        /// Made up for an `export default` that has no name.
        const DEFAULT = 1 << 7;
        /// An import that only `export … from` mentions, or that nothing reads.
        const UNREAD = 1 << 8;
        const INITIALISED = 1 << 9;
    }
}

/// What is known of a symbol that never changes.
#[derive(Default)]
pub enum Value {
    #[default]
    Unknown,
    /// With its source text, when minifying.
    Primitive(Option<Name>),
    /// `Symbol()` or `Symbol.for()`.
    Symbol,
    /// `export default other`.
    Alias(SymbolId),
    /// Member names, with the source text of their values.
    Enum(Box<FxIndexMap<Name, Name>>),
}

#[derive(Clone, PartialEq)]
pub struct Request {
    pub specifier: Name,
    pub kind: RequestKind,
    pub role: Role,
    pub at: u32,
    /// Inside `try`, so that not finding it is a run-time matter.
    pub is_optional: bool,
    /// Loaded on demand, in a chunk of its own.
    pub is_lazy: bool,
    pub chunk_name: Option<ChunkName>,
    /// For `require()` and `import()`: the only members read from the result, if that is known.
    pub members: Option<Vec<MemberUse>>,
    /// The result is stored in a variable, to be used later.
    pub is_kept: bool,
    /// The `members` are read on the spot, as in `const { a } = require("x")`.
    pub is_read_at_once: bool,
    /// The `with { … }` clause, as source text.
    pub attributes: Option<String>,
    /// Asks for many files under the folder `specifier` instead of for one module.
    pub files: Option<Box<FileSet>>,
}

impl Request {
    pub fn new(specifier: Name, kind: RequestKind, at: u32) -> Self {
        Self {
            specifier,
            kind,
            role: Role::Script,
            at,
            is_optional: false,
            is_lazy: false,
            is_kept: false,
            is_read_at_once: false,
            chunk_name: None,
            members: None,
            attributes: None,
            files: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum RequestKind {
    Import,
    DynamicImport,
    Require,
    Resolve,
    /// The URL of a bundle of its own, which starts from the target.
    Worker,
}

/// What the target is wanted as, which can make another module of the same file.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Role {
    Script,
    /// `new URL()` and CSS's `url()`.
    Url,
    /// `@import` and `composes`, with the at-rules that the target goes inside, such as `@media print`.
    Stylesheet(Box<[String]>),
    /// The specifier is CSS, which has to stand between those of two `@import`s.
    Snippet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum ChunkName {
    Given(Name),
    /// Ties together the requests of the `require.ensure` at this offset.
    Block(u32),
}

#[derive(Clone, PartialEq)]
pub struct MemberUse {
    pub name: Name,
    /// Called as a method, which hands it the whole object.
    pub is_called: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FileSet {
    Context(Context),
    Glob(Glob),
}

/// `require.context()`, or a request made of an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Context {
    pub is_recursive: bool,
    /// Regular expressions, each as source and flags. The first tests keys; the others, paths.
    pub pattern: (String, String),
    pub include: Option<(String, String)>,
    pub exclude: Option<(String, String)>,
    /// What each key starts with in place of `./`.
    pub key_prefix: String,
    pub mode: ContextMode,
    pub chunk_name: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum ContextMode {
    Sync,
    Eager,
    Lazy,
    LazyOnce,
}

/// `import.meta.glob()`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Glob {
    pub patterns: Vec<String>,
    pub is_eager: bool,
    pub export: Option<String>,
    pub query: String,
}

pub struct CommonJs {
    pub module: SymbolId,
    pub exports: SymbolId,
    /// Exports that a top-level statement of their own defines, sorted by name.
    pub members: Vec<CommonJsMember>,
    /// Every name that the module visibly exports, as Node detects them.
    pub names: Vec<Name>,
    /// `module.exports = require(…)` and the like.
    pub reexports: Vec<RequestId>,
    /// The module does nothing with its exports but `module.exports = require(…)`.
    pub forwards: Option<RequestId>,
    /// The last top-level `module.exports = …`.
    pub replaced_by: Option<PartId>,
    /// Whether its exports have `__esModule`, if that is certain.
    pub is_marked_es: Option<bool>,
}

impl CommonJs {
    pub fn members_named(&self, name: &Name) -> &[CommonJsMember] {
        let rest = &self.members[self.members.partition_point(|member| member.name < *name)..];
        &rest[..rest.partition_point(|member| member.name == *name)]
    }

    /// What one use of the exports needs, or `None` if it may look at the whole object.
    pub fn parts_for(&self, used: &MemberUse) -> Option<&[CommonJsMember]> {
        let members = self.members_named(&used.name);
        let is_blind = !members.is_empty() && members.iter().all(|member| member.ignores_this);
        (is_blind || !used.is_called).then_some(members)
    }
}

pub struct CommonJsMember {
    pub name: Name,
    pub part: PartId,
    pub ignores_this: bool,
}

impl CompiledModule {
    pub fn has_es_exports(&self) -> bool {
        !self.exports.is_empty() || !self.stars.is_empty()
    }

    /// Only for text that no hole or mapping follows.
    pub fn replace_last(&mut self, old: &str, new: &str) {
        let (Some((before, after)), Some(part)) = (self.text.rsplit_once(old), self.parts.last_mut()) else { return };
        self.text = [before, new, after].concat();
        part.text.end = self.text.len() as u32;
    }

    pub fn holes_of(&self, part: &Part) -> &[Hole] {
        &self.holes[part.holes.start as usize..part.holes.end as usize]
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id as usize]
    }

    pub fn parts_declaring(&self, symbol: SymbolId) -> impl Iterator<Item = PartId> {
        let first = self.declarations.partition_point(|&(declared, _)| declared < symbol);
        self.declarations[first..].iter().take_while(move |(declared, _)| *declared == symbol).map(|&(_, part)| part)
    }

    /// The import that `symbol` is, or is a member of.
    pub fn root_of(&self, mut symbol: SymbolId) -> SymbolId {
        while let SymbolKind::Member { object } = self.symbol(symbol).kind {
            symbol = object;
        }
        symbol
    }

    /// The import statement that `symbol` comes from.
    pub fn request_of(&self, symbol: SymbolId) -> Option<RequestId> {
        match self.symbol(self.root_of(symbol)).kind {
            SymbolKind::Import { request, .. } | SymbolKind::Namespace { request } => Some(request),
            _ => None,
        }
    }
}
