//! Shifts, casts and comparisons of the bits of a float.
//!
//! Floats of one sign are ordered as their bits are. So comparing the leading bits with a constant,
//! as `x.to_bits() >> 23 & 0xff < 127` does, is comparing the float's size with one: `x.abs() < 1.0`.

use super::bits::float_of;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::value::Value;
use crate::lower::values::word::{moved, ones, Source, Word};
use probround_core::{Comparison, Condition, Format, Unary};

impl<'a> Machine<'a> {
    /// A shift or comparison, where one side is known only by its bits.
    pub(super) fn field_operation(
        &mut self,
        operator: Operator,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a> {
        let ty = self.scalar_type(a)?;
        let holds = match (operator, a, b) {
            (Operator::Shr | Operator::Shl, _, Value::Int(by)) => {
                if !(0..self.bit_count(ty)?.into()).contains(&by.value) {
                    return self.overflow();
                }
                let sign = if operator == Operator::Shr { 1 } else { -1 };
                return self.moved_bits(a, sign * by.value as i32, ty);
            }
            (_, _, Value::Int(limit)) => self.compare_bits(operator, a, limit.value)?,
            (_, Value::Int(limit), _) => self.compare_bits(mirrored(operator), b, limit.value)?,
            _ => None,
        };
        match holds {
            Some(holds) => self.same_type(a, b).map(|()| Value::Bool(holds)),
            None => self.mismatch("a number", if a.bits().is_some() { a } else { b }),
        }
    }

    /// Where the sign of the float `node` is, once its bits have been moved `by` places.
    pub(super) fn sign_bit(&self, node: probround_core::Value, by: i32) -> u64 {
        moved(1 << (width(self.builder.format(node)) - 1), by)
    }

    /// One case of a word, as a choice between two in which the float's sign is known.
    pub(super) fn by_sign(&mut self, source: &Source, keep: u64, flip: u64) -> Word {
        match source.float() {
            Some((node, by)) if keep & self.sign_bit(node, by) != 0 => {
                let (sign, origin) = (self.sign_bit(node, by), self.origin("sign"));
                let with = |flip| Word::masked(source.clone(), keep ^ sign, flip);
                let is_negative = self.builder.is_sign_negative(node, origin);
                Word::select(is_negative, with(flip ^ sign), with(flip))
            }
            _ => Word::masked(source.clone(), keep, flip),
        }
    }

    /// The integer `value >> by`, or a shift to the left for a negative count, as a `ty`.
    pub(super) fn moved_bits(&mut self, value: &Value<'a>, by: i32, ty: Numeric) -> Run<'a> {
        let own = self.scalar_type(value)?;
        let (from, to) = (self.bit_count(own)?, self.bit_count(ty)?);
        if (by, from) == (0, to) {
            return self.with_same_bits(value, ty);
        }
        let (mut word, top) = (self.word(value, from)?, 1 << (from - 1));
        // The bits that a signed type fills with copies of its highest.
        let mut fill = 0;
        if self.width(own)?.is_signed && by >= 0 {
            fill = ones(to) & !moved(ones(from), by);
        }
        if fill != 0 {
            word = word.map(&mut |source, keep, flip| self.by_sign(source, keep, flip));
        }
        let word = word.map(&mut |source, keep, flip| {
            let [kept, flipped] = [keep, flip].map(|bits| moved(bits, by) & ones(to));
            match source.float() {
                _ if keep & top != 0 && fill != 0 => {
                    Word::masked(Source::Opaque, kept | fill, flipped)
                }
                float => Word::masked(
                    float.map_or(Source::Opaque, |(node, so_far)| {
                        Source::Moved(node, so_far + by)
                    }),
                    kept,
                    flipped | if flip & top != 0 { fill } else { 0 },
                ),
            }
        });
        self.value_of_word(&word, ty)
    }

    /// `value` compared with `limit`, if that says something of a float's sign and size.
    fn compare_bits(
        &mut self,
        operator: Operator,
        value: &Value<'a>,
        limit: i128,
    ) -> Run<'a, Option<Condition>> {
        let (from, to) = match operator {
            Operator::Less | Operator::GreaterOrEqual => (None, limit),
            Operator::LessOrEqual | Operator::Greater => (None, limit + 1),
            Operator::Equal | Operator::NotEqual => (Some(limit), limit + 1),
            _ => return Ok(None),
        };
        let ty = self.scalar_type(value)?;
        let (bits, is_signed) = (self.bit_count(ty)?, self.width(ty)?.is_signed);
        let word = self.word(value, bits)?;
        let word = word.map(&mut |source, keep, flip| self.by_sign(source, keep, flip));
        let top = u64::from(is_signed) << (bits - 1);
        let origin = self.origin("comparison");
        let Some(mut holds) = self.is_word_below(&word, top, to) else {
            return Ok(None);
        };
        if let Some(is_less) = from.and_then(|from| self.is_word_below(&word, top, from)) {
            holds = self
                .builder
                .select_condition(is_less, Condition::Known(false), holds, origin);
        }
        Ok(Some(match operator {
            Operator::Less | Operator::LessOrEqual | Operator::Equal => holds,
            _ => self.builder.not(holds, origin),
        }))
    }

    /// `word < limit`, for a word that keeps no float's sign. Its bit `top` counts as negative.
    pub(super) fn is_word_below(
        &mut self,
        word: &Word,
        top: u64,
        limit: i128,
    ) -> Option<Condition> {
        let origin = self.origin("comparison");
        let number = |word: u64| i128::from(word & !top) - i128::from(word & top);
        let (source, keep, flip) = match word {
            Word::Select(condition, arms) => {
                let a = self.is_word_below(&arms[0], top, limit)?;
                let b = self.is_word_below(&arms[1], top, limit)?;
                return Some(self.builder.select_condition(*condition, a, b, origin));
            }
            Word::Masked { keep: 0, flip, .. } => {
                return Some(Condition::Known(number(*flip) < limit))
            }
            Word::Masked { source, keep, flip } => (source, *keep, *flip),
        };
        let (node, by) = source.float()?;
        let format = self.builder.format(node);
        let all = ones(width(format) - 1);
        // The word rises with the size only if it keeps the leading bits, and inverts none.
        let dropped = all & !moved(keep, -by);
        if dropped & (dropped + 1) != 0 || keep & (flip | top) != 0 {
            return None;
        }
        // The least size, as bits, at which the word reaches the limit.
        let (mut least, mut past) = (0, all + 1);
        while least < past {
            let middle = least + (past - least) / 2;
            match number(moved(middle, by) & keep ^ flip) < limit {
                true => least = middle + 1,
                false => past = middle,
            }
        }
        let bound = float_of(least.min(all), width(format));
        if least == 0 {
            return Some(Condition::Known(false));
        } else if !bound.is_finite() {
            // From here on, a run in which the float is infinite or NaN counts as a failure.
            return self
                .builder
                .is_finite(node, origin)
                .then_some(Condition::Known(true));
        }
        let size = self.builder.unary(Unary::Abs, node, origin);
        // Only zero is less than the least float, and that is how the real computation takes it.
        let (comparison, bound) = match least {
            1 => (Comparison::LessOrEqual, 0.0),
            _ => (Comparison::Less, bound),
        };
        let bound = self.builder.float(bound, format, origin);
        Some(self.builder.compare(comparison, size, bound, origin))
    }
}

fn width(format: Format) -> u32 {
    match format {
        Format::F32 => 32,
        _ => 64,
    }
}

/// The comparison that says the same when its sides are swapped.
fn mirrored(operator: Operator) -> Operator {
    match operator {
        Operator::Less => Operator::Greater,
        Operator::LessOrEqual => Operator::GreaterOrEqual,
        Operator::Greater => Operator::Less,
        Operator::GreaterOrEqual => Operator::LessOrEqual,
        other => other,
    }
}
