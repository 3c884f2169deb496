//! Code that the bundler writes around the modules, before its variables have names.

use crate::chunk::GroupId;
use crate::compile::SymbolId;
use crate::graph::ModuleId;
use crate::link::View;
use crate::text::Name;

/// A variable of the output.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Slot {
    Local(ModuleId, SymbolId),
    Namespace(ModuleId),
    /// What a CommonJS or external module evaluated to.
    Foreign(ModuleId, View),
    /// The object through which another group's variables are read.
    Group(GroupId),
    /// Stands in for a variable where it is assigned, so that exported copies can follow.
    Watch(ModuleId, SymbolId),
    /// An export of an entry that is not a variable of its own.
    Copy(Name),

    // The rest are declared once for a whole file.
    Helper(Name),
    /// One name, or else the whole value, of an external.
    External(ModuleId, Option<Name>),
    Wrapper(&'static str, usize),
}

impl Slot {
    pub fn is_file_wide(&self) -> bool {
        matches!(self, Self::Helper(_) | Self::External(..) | Self::Wrapper(..))
    }
}

pub fn helper(name: &str) -> Slot {
    Slot::Helper(name.into())
}

#[derive(Clone, Default)]
pub struct Code {
    pub text: String,
    /// With their offsets in `text`.
    pub slots: Vec<(u32, Slot)>,
    /// The variables of other groups that it reads.
    pub borrowed: Vec<(GroupId, Slot)>,
    pub style: Style,
}

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub minify: bool,
    pub has_arrows: bool,
}

/// Appends each piece. Literals are syntax, and lose their spaces when minifying; `String`s stay as they are.
macro_rules! write_code {
    ($code:expr $(, $piece:expr)* $(,)?) => {{
        $($crate::emit::code::Piece::write_to($piece, &mut $code);)*
    }};
}

macro_rules! code {
    ($style:expr $(, $piece:expr)* $(,)?) => {{
        let mut code = $crate::emit::code::Code::new($style);
        write_code!(code $(, $piece)*);
        code
    }};
}

impl Code {
    pub fn new(style: Style) -> Self {
        Self { style, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty() && self.slots.is_empty()
    }

    /// A function that returns this expression.
    pub fn thunk(self) -> Self {
        if self.style.has_arrows {
            code!(self.style, "() => ", self)
        } else {
            code!(self.style, "function () { return ", self, "; }")
        }
    }

    pub fn joined(style: Style, separator: &'static str, items: impl IntoIterator<Item = Self>) -> Self {
        let mut joined = Self::new(style);
        for (index, item) in items.into_iter().enumerate() {
            write_code!(joined, if index > 0 { separator } else { "" }, item);
        }
        joined
    }

    /// `{ key: () => value }`
    pub fn getters(style: Style, entries: impl IntoIterator<Item = (String, Self)>) -> Self {
        let lines = Self::joined(
            style,
            ",",
            entries.into_iter().map(|(key, value)| code!(style, "\n  ", key, ": ", value.thunk())),
        );
        if lines.is_empty() { code!(style, "{}") } else { code!(style, "{", lines, "\n}") }
    }

    fn ends_in_word(&self) -> bool {
        self.slots.last().is_some_and(|&(offset, _)| offset as usize == self.text.len())
            || self.text.ends_with(is_word_character)
    }

    /// Drops a space that was kept in case a word came next.
    fn settle_space(&mut self, next_is_word: bool) {
        let ends_in_slot = self.slots.last().is_some_and(|&(offset, _)| offset as usize == self.text.len());
        if self.style.minify && !next_is_word && !ends_in_slot && self.text.ends_with(' ') {
            self.text.pop();
        }
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

pub trait Piece {
    fn write_to(self, code: &mut Code);
}

impl Piece for &'static str {
    fn write_to(self, code: &mut Code) {
        if !code.style.minify {
            return code.text.push_str(self);
        }
        for character in self.chars() {
            if !character.is_whitespace() {
                code.settle_space(is_word_character(character));
                code.text.push(character);
            } else if code.ends_in_word() {
                code.text.push(' ');
            }
        }
    }
}

impl Piece for String {
    fn write_to(self, code: &mut Code) {
        code.settle_space(self.is_empty() || self.starts_with(is_word_character));
        code.text.push_str(&self);
    }
}

impl Piece for Slot {
    fn write_to(self, code: &mut Code) {
        code.slots.push((code.text.len() as u32, self));
    }
}

impl Piece for Code {
    fn write_to(mut self, code: &mut Code) {
        let base = code.text.len() as u32;
        code.text.push_str(&self.text);
        code.slots.extend(self.slots.into_iter().map(|(offset, slot)| (base + offset, slot)));
        code.borrowed.append(&mut self.borrowed);
    }
}

impl<T: Piece> Piece for Option<T> {
    fn write_to(self, code: &mut Code) {
        self.into_iter().for_each(|piece| piece.write_to(code));
    }
}
