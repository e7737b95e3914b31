//! The operations on lanes that x86 and NEON share.

use crate::gather::Gather;
use crate::lower::library::types::{lanes_of, record, vector_of};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Value};
use crate::lower::values::word::{Logic, Source, Word};
use probround_core::Condition;
use std::rc::Rc;

pub(super) type Lanes<'a> = Vec<Value<'a>>;

/// What is done in each lane.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Arithmetic(Operator),
    /// A method of floats.
    Method(&'static str),
    /// `mul_add`, with the product and then the addend negated or not.
    Fused(bool, bool),
    /// The first of two if it is so ordered against the second, and otherwise the second.
    Pick(Operator),
    /// The mask of where two floats are so ordered, or of where they are not.
    Compare(Operator, bool),
    /// The mask of where a NaN is among two floats, or of where none is.
    Unordered(bool),
    /// The mask of where one signed integer is less than another.
    IsBelow,
    Logic(Logic),
}

impl<'a> Machine<'a> {
    pub(super) fn lanes(&self, vector: &Value<'a>) -> Run<'a, Lanes<'a>> {
        match vector {
            Value::Record(shape, lanes) if lanes_of(&shape.adt).is_some() => Ok(lanes.to_vec()),
            _ => self.mismatch("a SIMD vector", vector),
        }
    }

    /// The vector of these `lanes`, if the architecture has one.
    pub(super) fn vector(
        &mut self,
        is_x86: bool,
        ty: Numeric,
        lanes: Lanes<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let Some(name) = vector_of(is_x86, ty, lanes.len()) else {
            return Ok(None);
        };
        let types = vec![Ty::Number(ty); lanes.len()];
        for lane in &lanes {
            self.coerce(lane.clone(), &types[0])?;
        }
        Ok(Some(record(name, &[], types, lanes)))
    }

    /// A constant argument, such as the number of a lane.
    pub(super) fn immediate(&mut self, value: &Value<'a>) -> Run<'a, usize> {
        Ok(self.integer_of(value, Numeric::I32)? as usize & 0xff)
    }

    /// `count` lanes from memory.
    pub(super) fn load_lanes(
        &mut self,
        pointer: &Value<'a>,
        ty: Numeric,
        count: usize,
    ) -> Run<'a, Lanes<'a>> {
        self.points_to(pointer, &Ty::Number(ty))?;
        let array = Ty::array(Ty::Number(ty), Ty::Const(count as i128));
        let array = self.read_through(pointer, &array)?;
        Ok(array
            .parts()
            .map(|lanes| lanes.to_vec())
            .unwrap_or_default())
    }

    /// Writes `lanes` of type `ty` to memory.
    pub(super) fn store_lanes(
        &mut self,
        pointer: &Value<'a>,
        ty: Numeric,
        lanes: Lanes<'a>,
    ) -> Run<'a> {
        self.points_to(pointer, &Ty::Number(ty))?;
        self.write_through(pointer, &Value::Array(lanes.into()))
    }

    /// `operation` on each lane of `operands`, giving lanes of type `ty`.
    pub(super) fn lanewise(
        &mut self,
        operation: Operation,
        operands: &[Lanes<'a>],
        ty: Numeric,
    ) -> Run<'a, Lanes<'a>> {
        let count = operands.iter().map(Vec::len).min().unwrap_or(0);
        let mut lanes = Vec::new();
        for index in 0..count {
            let lane: Vec<_> = operands.iter().map(|all| all[index].clone()).gather();
            lanes.push(self.in_lane(operation, &lane, ty)?);
        }
        Ok(lanes)
    }

    pub(super) fn in_lane(
        &mut self,
        operation: Operation,
        operands: &[Value<'a>],
        ty: Numeric,
    ) -> Run<'a> {
        self.spend(1)?;
        let takes_bits = matches!(operation, Operation::Logic(_) | Operation::IsBelow);
        for operand in operands {
            if let (Value::Unknown(unknown), false) = (operand, takes_bits) {
                return Ok(Value::unknown(Ty::Number(ty), unknown.refusal.clone()));
            }
        }
        let holds = |this: &mut Self, operator, a, b| {
            let holds = this.float_operation(operator, a, b)?;
            this.truth(holds)
        };
        match (operation, operands) {
            (Operation::Arithmetic(operator), [a, b]) => self.float_operation(operator, a, b),
            (Operation::Method("neg"), [a]) => self.invert(true, a.clone()),
            (Operation::Method(name), [a, rest @ ..]) => self
                .float_method(name, a, rest)?
                .map_or_else(|| self.no_method(name, a), Ok),
            (Operation::Fused(negates_product, negates_addend), [a, b, c]) => {
                let mut signed = |value: &Value<'a>, is_negated| match is_negated {
                    true => self.invert(true, value.clone()),
                    false => Ok(value.clone()),
                };
                let operands = [
                    signed(a, negates_product)?,
                    b.clone(),
                    signed(c, negates_addend)?,
                ];
                self.in_lane(Operation::Method("mul_add"), &operands, ty)
            }
            (Operation::Pick(operator), [a, b]) => {
                let is_first = holds(self, operator, a, b)?;
                self.merge(is_first, a, b)
            }
            (Operation::Compare(operator, is_wanted), [a, b]) => {
                let mask = holds(self, operator, a, b).and_then(|holds| self.mask(holds, ty))?;
                if is_wanted {
                    Ok(mask)
                } else {
                    self.bit_not(&mask)
                }
            }
            (Operation::Unordered(is_wanted), [a, b]) => {
                // After this, a run in which either is NaN counts as a failure.
                self.float_method("is_nan", a, &[])?;
                self.float_method("is_nan", b, &[])?;
                self.mask(Condition::Known(!is_wanted), ty)
            }
            (Operation::IsBelow, [a, b]) => match self.is_integer_below(a, b)? {
                Some(is_below) => self.mask(is_below, ty),
                None => self.opaque_lane(ty),
            },
            (Operation::Logic(logic), [a, b]) => self.logic(logic, [a, b], ty),
            _ => self.wrong_count(2),
        }
    }

    /// The sums of the first and second lane, of the third and fourth, and so on.
    pub(super) fn pair_sums(&mut self, lanes: &[Value<'a>], ty: Numeric) -> Run<'a, Lanes<'a>> {
        let sum = |pair| self.in_lane(Operation::Arithmetic(Operator::Add), pair, ty);
        lanes.chunks(2).map(sum).try_gather()
    }

    /// A lane of which nothing is known.
    pub(super) fn opaque_lane(&mut self, ty: Numeric) -> Run<'a> {
        let bits = self.bit_count(ty)?;
        self.value_of_word(&Word::of(Source::Opaque, bits), ty)
    }

    /// `a < b` for lanes of 32 bits that are taken for signed integers, if that can be told.
    fn is_integer_below(&mut self, a: &Value<'a>, b: &Value<'a>) -> Run<'a, Option<Condition>> {
        let (word, Some(limit)) = (self.word(a, 32)?, self.word(b, 32)?.constant()) else {
            return Ok(None);
        };
        if limit == 0 {
            return self.top_bit(a);
        }
        let word = word.map(&mut |source, keep, flip| self.by_sign(source, keep, flip));
        Ok(self.is_word_below(&word, 1 << 31, (limit as i32).into()))
    }

    /// The integer whose bits are the signs of `lanes`.
    pub(super) fn sign_bits(&mut self, lanes: &[Value<'a>]) -> Run<'a> {
        let mut word = Word::known(0);
        for (index, lane) in lanes.iter().enumerate() {
            let bit = Word::known(1 << index);
            let bit = match self.top_bit(lane)? {
                Some(is_set) => Word::select(is_set, bit, Word::known(0)),
                None => bit.combine(&Word::of(Source::Opaque, 32), |a, b| a & b),
            };
            word = word.combine(&bit, |a, b| a | b);
        }
        self.value_of_word(&word, Numeric::I32)
    }

    /// The lanes of type `to` that have the bits of `lanes`. Lanes are numbered from the low end of
    /// a register, whatever the byte order of memory.
    pub(super) fn relaned(&mut self, lanes: &[Value<'a>], to: Numeric) -> Run<'a, Lanes<'a>> {
        let from = self.scalar_type(&lanes[0])?;
        let mut words = Vec::new();
        match (self.bit_count(from)?, self.bit_count(to)?) {
            (32, 64) => {
                for pair in lanes.chunks_exact(2) {
                    let halves = [self.word(&pair[0], 32)?, self.word(&pair[1], 32)?];
                    words.push(match halves[0].constant().zip(halves[1].constant()) {
                        Some((low, high)) => Word::known(high << 32 | low),
                        None => Word::of(Source::Halves(Rc::new(halves)), 64),
                    });
                }
            }
            (64, 32) => {
                for lane in lanes {
                    words.extend(self.word(lane, 64)?.halves());
                }
            }
            _ => {
                return lanes
                    .iter()
                    .map(|lane| self.with_same_bits(lane, to))
                    .try_gather()
            }
        }
        words
            .iter()
            .map(|word| self.value_of_word(word, to))
            .try_gather()
    }

    /// A float that has no fraction as an `i32`, which x86 makes `i32::MIN` if it does not fit.
    pub(super) fn integer_lane(&mut self, float: &Value<'a>) -> Run<'a> {
        let source = match float {
            Value::Float(_) => Source::Integer(self.operands([float])?.0[0]),
            _ => Source::Opaque,
        };
        self.value_of_word(&Word::of(source, 32), Numeric::I32)
    }

    /// An `i32` as the nearest single.
    pub(super) fn float_lane(&mut self, integer: &Value<'a>) -> Run<'a> {
        let ty = Numeric::F32;
        match (integer, integer.bits()) {
            (
                _,
                Some(&Word::Masked {
                    source: Source::Integer(node),
                    keep: 0xffff_ffff,
                    flip: 0,
                }),
            ) => {
                let float = Value::Float(Float { node, ty });
                let [zero, limit, least] = [0.0, -f64::from(i32::MIN), i32::MIN.into()]
                    .map(|number| self.exact_float(number, ty));
                let size =
                    self.in_lane(Operation::Method("abs"), std::slice::from_ref(&float), ty)?;
                let fits = self.float_operation(Operator::Less, &size, &limit)?;
                let fits = self.truth(fits)?;
                // No integer converts to a negative zero.
                let signed = self.float_operation(Operator::Add, &float, &zero)?;
                self.merge(fits, &signed, &least)
            }
            (Value::Unknown(unknown), _) => {
                Ok(Value::unknown(Ty::Number(ty), unknown.refusal.clone()))
            }
            _ => self.cast(integer, ty),
        }
    }
}
