//! Turns a file's bytes into text.

pub struct Decoded {
    pub text: String,
    /// Where invalid bytes were replaced by U+FFFD.
    pub invalid: Vec<u32>,
}

/// Like [`decode_verbatim`], with each CRLF and CR made LF. JavaScript and CSS read them as that, and no line or column
/// moves, so a checkout on Windows gives the same output.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    decode_verbatim(bytes).with_line_feeds()
}

/// Reads UTF-8, or UTF-16 with a byte-order mark. The mark is dropped.
pub fn decode_verbatim(mut bytes: Vec<u8>) -> Decoded {
    match bytes.as_slice() {
        [0xFF, 0xFE, units @ ..] => return decode_utf16(units, u16::from_le_bytes),
        [0xFE, 0xFF, units @ ..] => return decode_utf16(units, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => drop(bytes.drain(..3)),
        _ => {}
    }
    if simdutf8::basic::from_utf8(&bytes).is_ok() {
        // SAFETY: checked on the line above.
        return Decoded { text: unsafe { String::from_utf8_unchecked(bytes) }, invalid: Vec::new() };
    }
    let mut decoded = Decoded { text: String::with_capacity(bytes.len()), invalid: Vec::new() };
    for chunk in bytes.utf8_chunks() {
        decoded.text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            decoded.push_invalid();
        }
    }
    decoded
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let mut decoded = Decoded { text: String::with_capacity(bytes.len() / 2), invalid: Vec::new() };
    let (pairs, odd_byte) = bytes.as_chunks();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => decoded.text.push(character),
            Err(_) => decoded.push_invalid(),
        }
    }
    if !odd_byte.is_empty() {
        decoded.push_invalid();
    }
    decoded
}

impl Decoded {
    pub fn with_line_feeds(self) -> Self {
        if memchr::memchr(b'\r', self.text.as_bytes()).is_none() {
            return self;
        }
        let dropped: Vec<_> =
            self.text.match_indices("\r\n").map(|(at, _)| at as u32).filter(|_| !self.invalid.is_empty()).collect();
        let invalid = self.invalid.iter().map(|&at| at - dropped.partition_point(|&other| other < at) as u32).collect();
        Self { text: self.text.replace("\r\n", "\n").replace('\r', "\n"), invalid }
    }

    /// The first invalid byte outside the comments of CSS, or with `has_line_comments`, of JSON that may have some.
    pub fn first_invalid_in_code(&self, has_line_comments: bool) -> Option<u32> {
        let (text, mut at) = (self.text.as_bytes(), 0);
        let end_of = |from: usize, closer: &str| {
            self.text[from..].find(closer).map_or(text.len(), |found| from + found + closer.len())
        };
        let mut quote = None;
        for &invalid in &self.invalid {
            while at <= invalid as usize {
                at = match (&text[at..], quote) {
                    ([b'/', b'*', ..], None) => end_of(at + 2, "*/"),
                    ([b'/', b'/', ..], None) if has_line_comments => end_of(at, "\n"),
                    _ if at == invalid as usize => return Some(invalid),
                    ([b'\\', next, ..], _) if next.is_ascii() => at + 2,
                    (&[mark @ (b'"' | b'\''), ..], _) if quote.is_none_or(|open| open == mark) => {
                        quote = quote.xor(Some(mark));
                        at + 1
                    }
                    _ => at + 1,
                };
            }
        }
        None
    }

    fn push_invalid(&mut self) {
        self.invalid.push(self.text.len() as u32);
        self.text.push(char::REPLACEMENT_CHARACTER);
    }
}
