//! The kinds of token, and how each is spelled.

use swc_core::ecma::ast::{AssignOp, BinaryOp, UnaryOp, UpdateOp};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    /// An identifier, or a keyword that may also be one.
    Name,
    /// A word that strict code reserves, and that has no token of its own.
    Reserved,
    PrivateName,
    Number,
    String,
    /// The parser reads on from here by itself, as it does from the slash of a regular expression.
    Backtick,
    Binary(BinaryOp),
    Assign(AssignOp),
    Unary(UnaryOp),
    Update(UpdateOp),
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Arrow,
    Colon,
    Comma,
    Dot,
    Ellipsis,
    Question,
    QuestionDot,
    Semicolon,
    Await,
    Break,
    Case,
    Catch,
    Class,
    Const,
    Continue,
    Debugger,
    Default,
    Do,
    Else,
    Export,
    Extends,
    False,
    Finally,
    For,
    Function,
    If,
    Import,
    Let,
    New,
    Null,
    Return,
    Super,
    Switch,
    This,
    Throw,
    True,
    Try,
    Var,
    While,
    Yield,
    End,
    /// No rule accepts it: a fault, a decorator, or an escape in a name.
    Unknown,
}

impl Token {
    pub const AMPERSAND: Self = Self::Binary(BinaryOp::BitAnd);
    pub const BANG: Self = Self::Unary(UnaryOp::Bang);
    pub const BAR: Self = Self::Binary(BinaryOp::BitOr);
    pub const EQUALS: Self = Self::Assign(AssignOp::Assign);
    pub const GREATER: Self = Self::Binary(BinaryOp::Gt);
    pub const IN: Self = Self::Binary(BinaryOp::In);
    pub const LESS: Self = Self::Binary(BinaryOp::Lt);
    pub const MINUS: Self = Self::Binary(BinaryOp::Sub);
    pub const PLUS: Self = Self::Binary(BinaryOp::Add);
    pub const SLASH: Self = Self::Binary(BinaryOp::Div);
    pub const STAR: Self = Self::Binary(BinaryOp::Mul);
    pub const TYPEOF: Self = Self::Unary(UnaryOp::TypeOf);
    pub const VOID: Self = Self::Unary(UnaryOp::Void);

    /// The token that `text` starts with, and its length. `>` stands alone, since it may end type arguments.
    #[inline]
    pub fn of_punctuation(text: &[u8]) -> (Self, usize) {
        use {AssignOp::*, BinaryOp::*};
        match text {
            [] => (Self::End, 0),
            [b'(', ..] => (Self::OpenParen, 1),
            [b')', ..] => (Self::CloseParen, 1),
            [b'[', ..] => (Self::OpenBracket, 1),
            [b']', ..] => (Self::CloseBracket, 1),
            [b'{', ..] => (Self::OpenBrace, 1),
            [b'}', ..] => (Self::CloseBrace, 1),
            [b',', ..] => (Self::Comma, 1),
            [b':', ..] => (Self::Colon, 1),
            [b';', ..] => (Self::Semicolon, 1),
            [b'`', ..] => (Self::Backtick, 1),
            [b'>', ..] => (Self::GREATER, 1),
            [b'~', ..] => (Self::Unary(UnaryOp::Tilde), 1),
            [b'.', b'.', b'.', ..] => (Self::Ellipsis, 3),
            [b'.', ..] => (Self::Dot, 1),
            [b'=', b'=', b'=', ..] => (Self::Binary(EqEqEq), 3),
            [b'=', b'=', ..] => (Self::Binary(EqEq), 2),
            [b'=', b'>', ..] => (Self::Arrow, 2),
            [b'=', ..] => (Self::EQUALS, 1),
            [b'!', b'=', b'=', ..] => (Self::Binary(NotEqEq), 3),
            [b'!', b'=', ..] => (Self::Binary(NotEq), 2),
            [b'!', ..] => (Self::BANG, 1),
            [b'?', b'?', b'=', ..] => (Self::Assign(NullishAssign), 3),
            [b'?', b'?', ..] => (Self::Binary(NullishCoalescing), 2),
            [b'?', b'.', b'0'..=b'9', ..] => (Self::Question, 1),
            [b'?', b'.', ..] => (Self::QuestionDot, 2),
            [b'?', ..] => (Self::Question, 1),
            // In a script this starts a comment.
            [b'<', b'!', b'-', b'-', ..] => (Self::Unknown, 0),
            [b'<', b'<', b'=', ..] => (Self::Assign(LShiftAssign), 3),
            [b'<', b'<', ..] => (Self::Binary(LShift), 2),
            [b'<', b'=', ..] => (Self::Binary(LtEq), 2),
            [b'<', ..] => (Self::LESS, 1),
            [b'+', b'+', ..] => (Self::Update(UpdateOp::PlusPlus), 2),
            [b'+', b'=', ..] => (Self::Assign(AddAssign), 2),
            [b'+', ..] => (Self::PLUS, 1),
            [b'-', b'-', ..] => (Self::Update(UpdateOp::MinusMinus), 2),
            [b'-', b'=', ..] => (Self::Assign(SubAssign), 2),
            [b'-', ..] => (Self::MINUS, 1),
            [b'*', b'*', b'=', ..] => (Self::Assign(ExpAssign), 3),
            [b'*', b'*', ..] => (Self::Binary(Exp), 2),
            [b'*', b'=', ..] => (Self::Assign(MulAssign), 2),
            [b'*', ..] => (Self::STAR, 1),
            [b'/', b'=', ..] => (Self::Assign(DivAssign), 2),
            [b'/', ..] => (Self::SLASH, 1),
            [b'%', b'=', ..] => (Self::Assign(ModAssign), 2),
            [b'%', ..] => (Self::Binary(Mod), 1),
            [b'&', b'&', b'=', ..] => (Self::Assign(AndAssign), 3),
            [b'&', b'&', ..] => (Self::Binary(LogicalAnd), 2),
            [b'&', b'=', ..] => (Self::Assign(BitAndAssign), 2),
            [b'&', ..] => (Self::AMPERSAND, 1),
            [b'|', b'|', b'=', ..] => (Self::Assign(OrAssign), 3),
            [b'|', b'|', ..] => (Self::Binary(LogicalOr), 2),
            [b'|', b'=', ..] => (Self::Assign(BitOrAssign), 2),
            [b'|', ..] => (Self::BAR, 1),
            [b'^', b'=', ..] => (Self::Assign(BitXorAssign), 2),
            [b'^', ..] => (Self::Binary(BitXor), 1),
            _ => (Self::Unknown, 0),
        }
    }

    /// The operator that `text` starts with, where its `>` cannot be a bracket.
    pub fn of_greater(text: &[u8]) -> (Self, usize) {
        match text {
            [_, b'>', b'>', b'=', ..] => (Self::Assign(AssignOp::ZeroFillRShiftAssign), 4),
            [_, b'>', b'>', ..] => (Self::Binary(BinaryOp::ZeroFillRShift), 3),
            [_, b'>', b'=', ..] => (Self::Assign(AssignOp::RShiftAssign), 3),
            [_, b'>', ..] => (Self::Binary(BinaryOp::RShift), 2),
            [_, b'=', ..] => (Self::Binary(BinaryOp::GtEq), 2),
            _ => (Self::GREATER, 1),
        }
    }
}
