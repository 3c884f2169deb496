//! Tells keywords from names by one look into a table. A `match` would take several branches that cannot be foreseen.

use swc_core::ecma::ast::{BinaryOp, UnaryOp};

use super::Token;
use crate::text::runs::first_sixteen;

const KEYWORDS: &[(&str, Token)] = &[
    ("await", Token::Await),
    ("break", Token::Break),
    ("case", Token::Case),
    ("catch", Token::Catch),
    ("class", Token::Class),
    ("const", Token::Const),
    ("continue", Token::Continue),
    ("debugger", Token::Debugger),
    ("default", Token::Default),
    ("delete", Token::Unary(UnaryOp::Delete)),
    ("do", Token::Do),
    ("else", Token::Else),
    ("enum", Token::Reserved),
    ("export", Token::Export),
    ("extends", Token::Extends),
    ("false", Token::False),
    ("finally", Token::Finally),
    ("for", Token::For),
    ("function", Token::Function),
    ("if", Token::If),
    ("implements", Token::Reserved),
    ("import", Token::Import),
    ("in", Token::IN),
    ("instanceof", Token::Binary(BinaryOp::InstanceOf)),
    ("interface", Token::Reserved),
    ("let", Token::Let),
    ("new", Token::New),
    ("null", Token::Null),
    ("package", Token::Reserved),
    ("private", Token::Reserved),
    ("protected", Token::Reserved),
    ("public", Token::Reserved),
    ("return", Token::Return),
    ("static", Token::Reserved),
    ("super", Token::Super),
    ("switch", Token::Switch),
    ("this", Token::This),
    ("throw", Token::Throw),
    ("true", Token::True),
    ("try", Token::Try),
    ("typeof", Token::TYPEOF),
    ("var", Token::Var),
    ("void", Token::VOID),
    ("while", Token::While),
    ("with", Token::Reserved),
    ("yield", Token::Yield),
];

/// Each keyword in its slot, with its letters read as one number.
static TABLE: [(u128, Token); 128] = {
    let (mut table, mut index) = ([(0, Token::Name); 128], 0);
    while index < KEYWORDS.len() {
        let (word, token) = KEYWORDS[index];
        let letters = u128::from_le_bytes(first_sixteen(word.as_bytes()));
        assert!(table[slot(letters)].0 == 0, "two keywords share a slot, so `slot` needs another factor");
        table[slot(letters)] = (letters, token);
        index += 1;
    }
    table
};

const fn slot(letters: u128) -> usize {
    ((letters as u64).wrapping_mul(0xCFE7_6758_B267_1673) >> 57) as usize
}

/// For the word that the first `length` bytes of `text` are.
#[inline(always)]
pub fn token_of_word(text: &[u8], length: usize) -> Token {
    let letters = u128::from_le_bytes(first_sixteen(text)) & (u128::MAX >> (8 * (16 - length.clamp(1, 16))));
    let (keyword, token) = TABLE[slot(letters)];
    std::hint::select_unpredictable(letters == keyword, token, Token::Name)
}
