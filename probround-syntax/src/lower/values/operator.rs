//! The binary operators, and the methods of their traits.

use syn::BinOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The method of each operator's trait.
const METHODS: [(Operator, &str); 16] = [
    (Operator::Add, "add"),
    (Operator::Sub, "sub"),
    (Operator::Mul, "mul"),
    (Operator::Div, "div"),
    (Operator::Rem, "rem"),
    (Operator::BitAnd, "bitand"),
    (Operator::BitOr, "bitor"),
    (Operator::BitXor, "bitxor"),
    (Operator::Shl, "shl"),
    (Operator::Shr, "shr"),
    (Operator::Equal, "eq"),
    (Operator::NotEqual, "ne"),
    (Operator::Less, "lt"),
    (Operator::LessOrEqual, "le"),
    (Operator::Greater, "gt"),
    (Operator::GreaterOrEqual, "ge"),
];

impl Operator {
    pub fn named(method: &str) -> Option<Self> {
        METHODS
            .iter()
            .find(|(_, name)| *name == method)
            .map(|(operator, _)| *operator)
    }

    pub fn method(self) -> &'static str {
        METHODS
            .iter()
            .find(|(operator, _)| *operator == self)
            .map_or("", |(_, name)| name)
    }

    /// The operator, and whether it also assigns. `&&` and `||` are none.
    pub fn of(written: &BinOp) -> Option<(Self, bool)> {
        Some(match written {
            BinOp::Add(_) => (Self::Add, false),
            BinOp::Sub(_) => (Self::Sub, false),
            BinOp::Mul(_) => (Self::Mul, false),
            BinOp::Div(_) => (Self::Div, false),
            BinOp::Rem(_) => (Self::Rem, false),
            BinOp::BitAnd(_) => (Self::BitAnd, false),
            BinOp::BitOr(_) => (Self::BitOr, false),
            BinOp::BitXor(_) => (Self::BitXor, false),
            BinOp::Shl(_) => (Self::Shl, false),
            BinOp::Shr(_) => (Self::Shr, false),
            BinOp::Eq(_) => (Self::Equal, false),
            BinOp::Ne(_) => (Self::NotEqual, false),
            BinOp::Lt(_) => (Self::Less, false),
            BinOp::Le(_) => (Self::LessOrEqual, false),
            BinOp::Gt(_) => (Self::Greater, false),
            BinOp::Ge(_) => (Self::GreaterOrEqual, false),
            BinOp::AddAssign(_) => (Self::Add, true),
            BinOp::SubAssign(_) => (Self::Sub, true),
            BinOp::MulAssign(_) => (Self::Mul, true),
            BinOp::DivAssign(_) => (Self::Div, true),
            BinOp::RemAssign(_) => (Self::Rem, true),
            BinOp::BitAndAssign(_) => (Self::BitAnd, true),
            BinOp::BitOrAssign(_) => (Self::BitOr, true),
            BinOp::BitXorAssign(_) => (Self::BitXor, true),
            BinOp::ShlAssign(_) => (Self::Shl, true),
            BinOp::ShrAssign(_) => (Self::Shr, true),
            _ => return None,
        })
    }
}
