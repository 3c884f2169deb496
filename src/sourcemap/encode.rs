//! The `mappings` field. Each module's run is encoded on its own thread, and since all numbers are
//! differences, joining two runs only needs the first of each kind worked out again.

use super::{Mapping, NO_NAME, NO_SOURCE};
use crate::text::lines::{LineIndex, Position};
use crate::text::rope::Rope;

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

#[derive(Clone, Copy, Default)]
struct State {
    generated: Position,
    source: u32,
    original: Position,
    name: u32,
}

/// The mappings of one piece of text, as if it stood alone.
#[derive(Clone, Default)]
pub struct EncodedMappings {
    /// The first mapping, which is not in `text`, and the state after the last.
    ends: Option<(State, State)>,
    /// The index of the first name, and what comes before it. `text` has the rest.
    first_name: Option<(Vec<u8>, u32)>,
    text: Vec<u8>,
    /// Where the piece ends.
    extent: Position,
}

impl EncodedMappings {
    /// `mappings` are in order of offset into `code`.
    pub fn new(code: &str, mappings: &[Mapping]) -> Self {
        let mut lines = LineIndex::new(code);
        let mut encoded = Self { text: Vec::with_capacity(mappings.len() * 7), ..Self::default() };
        for (index, mapping) in mappings.iter().enumerate() {
            // Of several mappings for one token, the last is the innermost node's.
            if mappings.get(index + 1).is_none_or(|next| next.offset != mapping.offset) {
                encoded.push(lines.position(mapping.offset), mapping);
            }
        }
        encoded.extent = lines.position(code.len() as u32);
        encoded
    }

    /// For mappings whose positions in `code` are known already.
    pub fn from_positions(code: &str, mappings: impl Iterator<Item = (Position, Mapping)>) -> Self {
        let mut encoded = Self { extent: Position::default().after(code), ..Self::default() };
        mappings.for_each(|(generated, mapping)| encoded.push(generated, &mapping));
        encoded
    }

    fn push(&mut self, generated: Position, mapping: &Mapping) {
        let next = State { generated, source: mapping.source, original: mapping.original, name: 0 };
        let last = match &mut self.ends {
            Some((_, last)) => {
                write_segment(&mut self.text, last, next, true);
                last
            }
            None if mapping.source == NO_SOURCE => return,
            None => &mut self.ends.insert((next, next)).1,
        };
        if mapping.name != NO_NAME {
            match self.first_name {
                None => self.first_name = Some((self.text.drain(..).collect(), mapping.name)),
                Some(_) => write_difference(&mut self.text, last.name, mapping.name),
            }
            last.name = mapping.name;
        }
    }
}

/// Joins the runs of a chunk's pieces, in order.
#[derive(Default)]
pub struct MappingsWriter {
    done: Rope,
    /// What has been written since the last run.
    text: Vec<u8>,
    has_segments: bool,
    last: State,
    /// Where the next piece starts.
    position: Position,
}

impl MappingsWriter {
    /// Adds code that has no source.
    pub fn skip(&mut self, code: &str) {
        // Without this, the code would seem to belong to the last token on its line.
        if !code.is_empty() && self.has_segments && self.last.generated.line == self.position.line {
            let gap = State { generated: self.position, source: NO_SOURCE, ..self.last };
            write_segment(&mut self.text, &mut self.last, gap, true);
        }
        self.position = self.position.after(code);
    }

    /// Adds a run whose sources and names start at the given indices of the whole map.
    pub fn append(&mut self, run: EncodedMappings, source_base: u32, name_base: u32) {
        if let Some((first, last)) = run.ends {
            let (position, mut name) = (self.position, self.last.name);
            let shifted = |state: State, name: u32| State {
                generated: position.plus(state.generated),
                source: state.source + source_base,
                original: state.original,
                name,
            };
            let follows = std::mem::replace(&mut self.has_segments, true);
            write_segment(&mut self.text, &mut self.last, shifted(first, name), follows);
            if let Some((before, index)) = run.first_name {
                self.text.extend_from_slice(&before);
                write_difference(&mut self.text, name, index + name_base);
                name = last.name + name_base;
            }
            self.done.push(ascii(std::mem::take(&mut self.text)));
            self.done.push(ascii(run.text));
            self.last = shifted(last, name);
        }
        self.position = self.position.plus(run.extent);
    }

    pub fn finish(mut self) -> Rope {
        self.done.push(ascii(self.text));
        self.done
    }
}

fn ascii(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).expect("base64 is ASCII")
}

/// Writes all of a segment but its name.
fn write_segment(out: &mut Vec<u8>, last: &mut State, next: State, follows: bool) {
    // Most often it is on the same line of both texts, a few columns on.
    let steps = [
        next.generated.column.wrapping_sub(last.generated.column),
        next.original.column.wrapping_sub(last.original.column),
    ];
    let lines = |state: &State| (state.generated.line, state.source, state.original.line);
    if follows && lines(&next) == lines(last) && (steps[0] | steps[1]) < 16 {
        out.extend_from_slice(&[b',', BASE64[steps[0] as usize * 2], b'A', b'A', BASE64[steps[1] as usize * 2]]);
        (last.generated, last.original) = (next.generated, next.original);
        return;
    }
    if next.generated.line > last.generated.line {
        out.resize(out.len() + (next.generated.line - last.generated.line) as usize, b';');
        last.generated.column = 0;
    } else if follows {
        out.push(b',');
    }
    write_difference(out, last.generated.column, next.generated.column);
    last.generated = next.generated;
    if next.source != NO_SOURCE {
        write_difference(out, last.source, next.source);
        write_difference(out, last.original.line, next.original.line);
        write_difference(out, last.original.column, next.original.column);
        (last.source, last.original) = (next.source, next.original);
    }
}

#[inline]
fn write_difference(out: &mut Vec<u8>, from: u32, to: u32) {
    let mut bits = u64::from(to.abs_diff(from)) << 1 | u64::from(to < from);
    while bits >= 32 {
        out.push(BASE64[(bits & 31 | 32) as usize]);
        bits >>= 5;
    }
    out.push(BASE64[bits as usize]);
}
