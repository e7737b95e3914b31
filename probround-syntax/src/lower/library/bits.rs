//! The bits of floats, as far as they mean something over the reals: the sign, and masks that keep
//! or clear a whole number.
//!
//! Logic on bits never fails. A result that is no number is an unknown value that carries its bits,
//! so it is refused only if arithmetic uses it before more logic has made a number of it again.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Unknown, Value};
use crate::lower::values::word::{ones, Logic, Source, Word};
use probround_core::{Condition, Format, Unary};
use std::rc::Rc;

/// The most cases of a word: enough for the signs of eight lanes.
const CASES: usize = 256;

impl<'a> Machine<'a> {
    /// The type of a number, or of one that is known only by its bits or not at all.
    pub(super) fn scalar_type(&mut self, value: &Value<'a>) -> Run<'a, Numeric> {
        match self.type_of(value)?.filled() {
            Ty::Number(ty) => Ok(*ty),
            _ => self.mismatch("a number", value),
        }
    }

    /// The number of bits in a float, or in an integer of at most 64 bits.
    pub(super) fn bit_count(&mut self, ty: Numeric) -> Run<'a, u32> {
        if self.known.types.is_float(ty) {
            let is_single = self.known.types.settle_used(ty) == Numeric::F32;
            return Ok(if is_single { 32 } else { 64 });
        }
        match self.fixed_width(ty)?.bits {
            bits @ ..=64 => Ok(bits),
            _ => self.target_dependent(),
        }
    }

    /// The bits of a number that has so many.
    pub(super) fn word(&mut self, value: &Value<'a>, bits: u32) -> Run<'a, Word> {
        let opaque = Word::of(Source::Opaque, bits);
        Ok(match value {
            Value::Int(int) => Word::known(int.value as u64 & ones(bits)),
            Value::Float(_) => {
                let ([node], _) = self.operands([value])?;
                match (
                    self.models.words.get(&node.index()),
                    self.builder.known(node),
                ) {
                    (Some(word), _) => word.clone(),
                    // Rust does not fix the bits of a NaN.
                    (_, Some((float, ..))) if float.is_nan() => opaque,
                    (_, Some((float, lo, hi))) if float == lo && float == hi => {
                        Word::known(match bits {
                            32 => (float as f32).to_bits().into(),
                            _ => float.to_bits(),
                        })
                    }
                    _ => Word::of(Source::Float(node), bits),
                }
            }
            Value::Choice(choice) => Word::select(
                choice.condition,
                self.word(&choice.then, bits)?,
                self.word(&choice.otherwise, bits)?,
            ),
            _ => value.bits().cloned().unwrap_or(opaque),
        })
    }

    /// The value of type `ty` that has these bits.
    pub(super) fn value_of_word(&mut self, word: &Word, ty: Numeric) -> Run<'a> {
        let bits = self.bit_count(ty)?;
        self.spend(word.cases())?;
        let word = match word.cases() {
            0..=CASES => self.with_signs_tested(word, bits),
            _ => Word::of(Source::Opaque, bits),
        };
        if is_number(&word, bits, self.known.types.is_float(ty)) {
            return self.number_of_word(&word, ty, bits);
        }
        let refusal = self.refusal(
            "these bits have no meaning over the real numbers",
            "of a float's bits, only the sign, masks of all or none of them, and comparisons of \
            the leading ones with a constant are followed: use arithmetic and comparisons",
        );
        Ok(Value::Unknown(Rc::new(Unknown {
            ty: Ty::Number(ty),
            refusal,
            bits: Some(word),
        })))
    }

    /// `word`, with a test of the sign wherever that is all that is left of a float.
    fn with_signs_tested(&mut self, word: &Word, bits: u32) -> Word {
        word.map(&mut |source, keep, flip| match source.float() {
            Some((node, by)) if keep == self.sign_bit(node, by) => self.by_sign(source, keep, flip),
            Some((node, 0)) if self.sign_bit(node, 0) == 1 << (bits - 1) => {
                Word::masked(Source::Float(node), keep, flip)
            }
            _ => Word::masked(source.clone(), keep, flip),
        })
    }

    fn number_of_word(&mut self, word: &Word, ty: Numeric, bits: u32) -> Run<'a> {
        let (origin, sign) = (self.origin("bit operation"), 1 << (bits - 1));
        let number = match word {
            Word::Select(condition, arms) => {
                let then = self.number_of_word(&arms[0], ty, bits)?;
                let otherwise = self.number_of_word(&arms[1], ty, bits)?;
                self.merge(*condition, &then, &otherwise)?
            }
            Word::Masked {
                source: Source::Float(node),
                keep,
                flip,
            } => {
                let mut node = *node;
                if (keep & sign, flip & sign) == (sign, 0) {
                    return Ok(Value::Float(Float { node, ty }));
                }
                if keep & sign == 0 {
                    node = self.builder.unary(Unary::Abs, node, origin);
                }
                if flip & sign != 0 {
                    node = self.builder.neg(node, origin);
                }
                Value::Float(Float { node, ty })
            }
            Word::Masked { flip, .. } if self.known.types.is_float(ty) => {
                return Ok(self.exact_float(float_of(*flip, bits), ty))
            }
            Word::Masked { flip, .. } => return self.wrapped((*flip).into(), ty),
        };
        // More logic may need to know how the float was made.
        if let Value::Float(float) = &number {
            self.models.words.insert(float.node.index(), word.clone());
        }
        Ok(number)
    }

    /// The number of type `ty` with the bits of `value`, which has as many.
    pub(super) fn with_same_bits(&mut self, value: &Value<'a>, ty: Numeric) -> Run<'a> {
        let own = self.scalar_type(value)?;
        if self.known.types.settle_used(own) == self.known.types.settle_used(ty) {
            return Ok(value.clone());
        }
        if let (Value::Unknown(unknown), None) = (value, value.bits()) {
            return Ok(Value::unknown(Ty::Number(ty), unknown.refusal.clone()));
        }
        let bits = self.bit_count(ty)?;
        let word = self.word(value, bits)?;
        self.value_of_word(&word, ty)
    }

    /// `logic` on the bits of two numbers of type `ty`.
    pub(super) fn logic(&mut self, logic: Logic, [a, b]: [&Value<'a>; 2], ty: Numeric) -> Run<'a> {
        let bits = self.bit_count(ty)?;
        let (a, b) = (self.word(a, bits)?, self.word(b, bits)?);
        self.spend(a.cases() * b.cases())?;
        self.value_of_word(&a.combine(&b, logic), ty)
    }

    /// `a` and `b` combined by an operator, where one is known only by its bits.
    pub fn bit_operation(&mut self, operator: Operator, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        let ty = self.scalar_type(a)?;
        let logic: Logic = match operator {
            Operator::BitAnd => |a, b| a & b,
            Operator::BitOr => |a, b| a | b,
            Operator::BitXor => |a, b| a ^ b,
            _ => return self.field_operation(operator, a, b),
        };
        self.same_type(a, b)?;
        self.logic(logic, [a, b], ty)
    }

    /// `!value`
    pub fn bit_not(&mut self, value: &Value<'a>) -> Run<'a> {
        let ty = self.scalar_type(value)?;
        let all = self.mask(Condition::Known(true), ty)?;
        self.logic(|a, b| a ^ b, [value, &all], ty)
    }

    /// The value that is `a` where `condition` holds and else `b`, if one is known only by its bits.
    pub fn merge_bits(&mut self, condition: Condition, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        let ty = self.scalar_type(if a.bits().is_some() { a } else { b })?;
        let bits = self.bit_count(ty)?;
        let word = Word::select(condition, self.word(a, bits)?, self.word(b, bits)?);
        self.value_of_word(&word, ty)
    }

    /// The value of type `ty` that has all bits set where `condition` holds, and none elsewhere.
    pub(super) fn mask(&mut self, condition: Condition, ty: Numeric) -> Run<'a> {
        let all = Word::known(ones(self.bit_count(ty)?));
        self.value_of_word(&Word::select(condition, all, Word::known(0)), ty)
    }

    /// The highest bit of a number, unless nothing is known of it.
    pub(super) fn top_bit(&mut self, value: &Value<'a>) -> Run<'a, Option<Condition>> {
        let bits = self.scalar_type(value).and_then(|ty| self.bit_count(ty))?;
        let top = self
            .word(value, bits)?
            .combine(&Word::known(1 << (bits - 1)), |a, b| a & b);
        let top = self.with_signs_tested(&top, bits);
        Ok(self.is_nonzero(&top))
    }

    fn is_nonzero(&mut self, word: &Word) -> Option<Condition> {
        let Word::Select(condition, arms) = word else {
            return word.constant().map(|bits| Condition::Known(bits != 0));
        };
        let (a, b) = (self.is_nonzero(&arms[0])?, self.is_nonzero(&arms[1])?);
        let origin = self.origin("sign");
        Some(self.builder.select_condition(*condition, a, b, origin))
    }

    /// The unsigned integer type that `to_bits` gives for the float type `ty`.
    pub(super) fn bits_type(&mut self, ty: Numeric) -> Numeric {
        match self.known.types.settle_used(ty).format() {
            Format::F32 => Numeric::U32,
            _ => Numeric::U64,
        }
    }
}

pub(super) fn float_of(pattern: u64, bits: u32) -> f64 {
    match bits {
        32 => f32::from_bits(pattern as u32).into(),
        _ => f64::from_bits(pattern),
    }
}

/// Whether each case of `word` is a known integer, or else a float that is no constant NaN.
fn is_number(word: &Word, bits: u32, is_float: bool) -> bool {
    let size = ones(bits - 1);
    match word {
        Word::Select(_, arms) => arms.iter().all(|arm| is_number(arm, bits, is_float)),
        Word::Masked { keep: 0, flip, .. } => !is_float || !float_of(*flip, bits).is_nan(),
        Word::Masked { source, keep, flip } => {
            is_float
                && matches!(source, Source::Float(_))
                && (keep & size, flip & size) == (size, 0)
        }
    }
}
