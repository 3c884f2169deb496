//! Turns a file's bytes into text.

pub struct Decoded {
    pub text: String,
    /// Where invalid bytes were replaced by U+FFFD.
    pub invalid: Vec<u32>,
}

/// Reads UTF-8, or UTF-16 with a byte-order mark. The mark is dropped.
pub fn decode(mut bytes: Vec<u8>) -> Decoded {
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
    fn push_invalid(&mut self) {
        self.invalid.push(self.text.len() as u32);
        self.text.push(char::REPLACEMENT_CHARACTER);
    }
}
