//! A large text kept in the pieces that it was made of. Most are only ever written to a file, and
//! joining them first would touch all that memory once more.

use std::io::{self, IoSlice, Write};
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Rope {
    pieces: Vec<Piece>,
}

#[derive(Clone)]
pub enum Piece {
    Own(String),
    Shared(Arc<str>),
}

impl Piece {
    pub fn as_str(&self) -> &str {
        match self {
            Self::Own(text) => text,
            Self::Shared(text) => text,
        }
    }

    /// Makes it cheap to clone.
    pub fn share(&mut self) {
        if let Self::Own(text) = self {
            *self = Self::Shared(text.as_str().into());
        }
    }
}

impl Default for Piece {
    fn default() -> Self {
        Self::Own(String::new())
    }
}

impl std::ops::Deref for Piece {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Rope {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.join() == other.join()
    }
}

impl Rope {
    pub fn push(&mut self, text: impl Into<String>) {
        self.pieces.extend(Some(text.into()).filter(|text| !text.is_empty()).map(Piece::Own));
    }

    pub fn push_shared(&mut self, text: &Arc<str>) {
        self.pieces.push(Piece::Shared(text.clone()));
    }

    pub fn extend(&mut self, pieces: impl Iterator<Item = Piece>) {
        self.pieces.extend(pieces.filter(|piece| !piece.is_empty()));
    }

    pub fn append(&mut self, mut other: Self) {
        self.pieces.append(&mut other.pieces);
    }

    fn pieces(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.pieces.iter().map(Piece::as_str)
    }

    pub fn len(&self) -> usize {
        self.pieces().map(str::len).sum()
    }

    pub fn end_line(&mut self) {
        if self.pieces().next_back().is_some_and(|last| !last.ends_with('\n')) {
            self.push("\n");
        }
    }

    pub fn join(&self) -> String {
        let mut text = String::with_capacity(self.len());
        text.extend(self.pieces());
        text
    }

    /// 32 hexadecimal digits.
    pub fn hash(&self) -> String {
        super::hash_pieces(self.pieces())
    }

    pub fn write_to(&self, mut file: impl Write) -> io::Result<()> {
        let mut slices: Vec<_> = self.pieces().map(|piece| IoSlice::new(piece.as_bytes())).collect();
        let mut rest = slices.as_mut_slice();
        while !rest.is_empty() {
            match file.write_vectored(rest) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(written) => IoSlice::advance_slices(&mut rest, written),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
