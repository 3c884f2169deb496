//! Lines and columns as JavaScript counts them: from 0, with columns in UTF-16 units.

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    /// Where one stands after reading `text` from here.
    pub fn after(mut self, text: &str) -> Self {
        let bytes = text.as_bytes();
        for (index, &byte) in bytes.iter().enumerate() {
            if matches!(byte, b'\n' | b'\r' | 0xE2) && line_break_at(bytes, index).is_some() {
                self = Self { line: self.line + 1, column: 0 };
            } else {
                self.column += utf16_units(byte);
            }
        }
        self
    }

    /// Where one stands after reading, from here, a text that ends at `extent`.
    pub fn plus(self, extent: Self) -> Self {
        let column = if extent.line == 0 { self.column + extent.column } else { extent.column };
        Self { line: self.line + extent.line, column }
    }
}

fn utf16_units(byte: u8) -> u32 {
    u32::from(byte & 0xC0 != 0x80) + u32::from(byte >= 0xF0)
}

/// The length of the line break at `index`. Of CRLF, only the LF counts.
fn line_break_at(bytes: &[u8], index: usize) -> Option<usize> {
    match bytes[index..] {
        [b'\r', b'\n', ..] => None,
        [b'\n' | b'\r', ..] => Some(1),
        [0xE2, 0x80, 0xA8 | 0xA9, ..] => Some(3),
        _ => None,
    }
}

/// Finds the positions of byte offsets; fastest when they come roughly in order.
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<u32>,
    is_ascii: bool,
    last: (u32, Position),
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr3_iter(b'\n', b'\r', 0xE2, bytes);
        let starts = breaks.filter_map(|index| Some((index + line_break_at(bytes, index)?) as u32));
        Self {
            text,
            starts: [0].into_iter().chain(starts).collect(),
            is_ascii: text.is_ascii(),
            last: Default::default(),
        }
    }

    pub fn position(&mut self, offset: u32) -> Position {
        let offset = offset.min(self.text.len() as u32);
        let (mut from, Position { mut line, mut column }) = self.last;
        if !self.is_on_line(offset, line) {
            line = match self.is_on_line(offset, line + 1) {
                true => line + 1,
                false => self.starts.partition_point(|&start| start <= offset) as u32 - 1,
            };
            (from, column) = (self.starts[line as usize], 0);
        }
        column = if offset >= from { column + self.width(from, offset) } else { column - self.width(offset, from) };
        self.last = (offset, Position { line, column });
        self.last.1
    }

    /// The other way round. A position past the end of its line is taken as that end.
    pub fn offset(&self, position: Position) -> u32 {
        let Some(line) = self.line(position.line) else { return self.text.len() as u32 };
        let mut units = 0;
        let is_past = |byte: &u8| {
            units += utf16_units(*byte);
            units > position.column
        };
        let column =
            if self.is_ascii { Some(position.column as usize) } else { line.as_bytes().iter().position(is_past) };
        self.starts[position.line as usize] + column.unwrap_or(usize::MAX).min(line.len()) as u32
    }

    /// The text of a line, without its line break.
    pub fn line(&self, line: u32) -> Option<&'a str> {
        let start = *self.starts.get(line as usize)? as usize;
        let end = self.starts.get(line as usize + 1).map_or(self.text.len(), |&end| end as usize);
        Some(self.text[start..end].trim_end_matches(['\n', '\r', '\u{2028}', '\u{2029}']))
    }

    fn is_on_line(&self, offset: u32, line: u32) -> bool {
        let start = |line: u32| self.starts.get(line as usize);
        start(line).is_some_and(|&start| start <= offset) && start(line + 1).is_none_or(|&next| offset < next)
    }

    fn width(&self, from: u32, to: u32) -> u32 {
        if self.is_ascii {
            return to - from;
        }
        self.text.as_bytes()[from as usize..to as usize].iter().copied().map(utf16_units).sum()
    }
}
