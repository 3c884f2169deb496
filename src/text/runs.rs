//! Measures runs of bytes sixteen at a time. A loop over single bytes ends where the processor cannot foresee, which
//! costs more than reading them.

use wide::u8x16;

#[derive(Clone, Copy)]
pub struct Bytes(u8x16);

impl Bytes {
    #[inline(always)]
    pub fn are(self, byte: u8) -> u8x16 {
        self.0.simd_eq(u8x16::splat(byte))
    }

    #[inline(always)]
    pub fn are_between(self, low: u8, high: u8) -> u8x16 {
        (self.0 - u8x16::splat(low)).simd_le(u8x16::splat(high - low))
    }
}

/// How many bytes at the start of `text` pass the test.
#[inline(always)]
pub fn run_length(text: &[u8], test: impl Fn(Bytes) -> u8x16) -> usize {
    let mut length = 0;
    loop {
        let passed = test(Bytes(u8x16::from_array(first_sixteen(&text[length..])))).to_bitmask().trailing_ones();
        length += passed as usize;
        if passed < 16 || length >= text.len() {
            return length.min(text.len());
        }
    }
}

/// With zeros past the end of the text.
#[inline(always)]
pub const fn first_sixteen(text: &[u8]) -> [u8; 16] {
    #[cold]
    const fn padded(text: &[u8]) -> [u8; 16] {
        let mut bytes = [0; 16];
        bytes.split_at_mut(text.len()).0.copy_from_slice(text);
        bytes
    }
    match text.first_chunk() {
        Some(bytes) => *bytes,
        None => padded(text),
    }
}
