//! The intrinsics of x86 that change the width of their lanes, or whose constant says what they do.

use super::lanes::{Lanes, Operation};
use super::x86::Name;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

/// The predicates of `_mm_cmp_ps` that are followed: the name after `_CMP_`, the number, the
/// comparison, and whether the mask is set where that holds. Bit 4 only says whether a NaN signals.
const PREDICATES: [(&str, usize, Operator, bool); 12] = [
    ("EQ_OQ", 0, Operator::Equal, true),
    ("LT_OS", 1, Operator::Less, true),
    ("LE_OS", 2, Operator::LessOrEqual, true),
    ("NEQ_UQ", 4, Operator::Equal, false),
    ("NLT_US", 5, Operator::Less, false),
    ("NLE_US", 6, Operator::LessOrEqual, false),
    ("GE_OS", 13, Operator::GreaterOrEqual, true),
    ("GT_OS", 14, Operator::Greater, true),
    ("LT_OQ", 17, Operator::Less, true),
    ("LE_OQ", 18, Operator::LessOrEqual, true),
    ("GE_OQ", 29, Operator::GreaterOrEqual, true),
    ("GT_OQ", 30, Operator::Greater, true),
];

/// The directions of `_mm_round_ps`, by number: the name after `_MM_FROUND_`, and the method.
const ROUNDINGS: [(&str, &str); 4] = [
    ("TO_NEAREST_INT", "round_ties_even"),
    ("TO_NEG_INF", "floor"),
    ("TO_POS_INF", "ceil"),
    ("TO_ZERO", "trunc"),
];

/// The value of a const of `std::arch`, if it is one of those that the intrinsics here take.
pub(crate) fn constant(name: &str) -> Option<i128> {
    let number = match (name.strip_prefix("_CMP_"), name.strip_prefix("_MM_FROUND_")) {
        (Some(name), _) => PREDICATES.iter().find(|own| own.0 == name)?.1,
        (_, Some("NO_EXC")) => 8,
        (_, name) => ROUNDINGS.iter().position(|own| Some(own.0) == name)?,
    };
    Some(number as i128)
}

impl<'a> Machine<'a> {
    pub(super) fn x86_special(
        &mut self,
        name: &Name<'_>,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Lanes<'a>>> {
        let ty = name.lane;
        let (vectors, control) = match arguments {
            [vectors @ .., control @ Value::Int(_)] => (vectors, self.immediate(control)?),
            _ => (arguments, 0),
        };
        let operands = |this: &Self| vectors.iter().map(|vector| this.lanes(vector)).try_gather();
        let converted = |this: &mut Self, lanes: &[Value<'a>]| {
            let convert = |lane: &Value<'a>| match lane {
                Value::Unknown(unknown) => {
                    Ok(Value::unknown(Ty::Number(ty), unknown.refusal.clone()))
                }
                _ => this.cast(lane, ty),
            };
            lanes.iter().map(convert).try_gather()
        };
        Ok(Some(match (name.operation, vectors, name.is_scalar) {
            ("cvtps", [singles], _) if ty == Numeric::F64 => {
                converted(self, &self.lanes(singles)?[..name.count])?
            }
            ("cvtpd", [doubles], _) if ty == Numeric::F32 => {
                let mut lanes = converted(self, &self.lanes(doubles)?)?;
                lanes.resize(4, self.small_number(0, ty)?);
                lanes
            }
            ("cvtss" | "cvtsd" | "sqrt", [rest, first], true) => {
                let (mut lanes, first) = (self.lanes(rest)?, &self.lanes(first)?[..1]);
                lanes[0] = match name.operation {
                    "sqrt" => self.in_lane(Operation::Method("sqrt"), first, ty)?,
                    _ => converted(self, first)?.remove(0),
                };
                lanes
            }
            ("cmp", [_, _], false) => match PREDICATES.iter().find(|own| own.1 == control) {
                Some(&(.., operator, is_wanted)) => self.lanewise(
                    Operation::Compare(operator, is_wanted),
                    &operands(self)?,
                    ty,
                )?,
                None => return Ok(None),
            },
            // With bit 2 set, the direction is a state of the processor.
            ("round", [_], false) if control & 4 == 0 => self.lanewise(
                Operation::Method(ROUNDINGS[control & 3].1),
                &operands(self)?,
                ty,
            )?,
            ("dp", [_, _], _) if ty == Numeric::F32 => {
                let operands = operands(self)?;
                let mut lanes = Vec::new();
                for (a, b) in operands[0].chunks(4).zip(operands[1].chunks(4)) {
                    lanes.extend(self.dot_product(a, b, control)?);
                }
                lanes
            }
            ("slli" | "srli" | "srai", [vector], _) if name.suffix == "epi32" && control < 32 => {
                let operator = if name.operation == "slli" {
                    Operator::Shl
                } else {
                    Operator::Shr
                };
                let shifted_as = if name.operation == "srai" {
                    ty
                } else {
                    Numeric::U32
                };
                let mut lanes = self.relaned(&self.lanes(vector)?, shifted_as)?;
                for lane in &mut lanes {
                    *lane = self.operate(operator, lane.clone(), Value::usize(control))?;
                }
                self.relaned(&lanes, ty)?
            }
            _ => return Ok(None),
        }))
    }

    /// Bits 4 to 7 of `control` choose the products, and bits 0 to 3 the lanes that get their sum.
    fn dot_product(
        &mut self,
        a: &[Value<'a>],
        b: &[Value<'a>],
        control: usize,
    ) -> Run<'a, Lanes<'a>> {
        let (ty, mut terms) = (Numeric::F32, Vec::new());
        let zero = self.small_number(0, ty)?;
        for lane in 0..4 {
            terms.push(match control >> (4 + lane) & 1 {
                1 => self.in_lane(
                    Operation::Arithmetic(Operator::Mul),
                    &[a[lane].clone(), b[lane].clone()],
                    ty,
                )?,
                _ => zero.clone(),
            });
        }
        while terms.len() > 1 {
            terms = self.pair_sums(&terms, ty)?;
        }
        let lane = |lane: usize| {
            if control >> lane & 1 == 1 {
                terms[0].clone()
            } else {
                zero.clone()
            }
        };
        Ok((0..4).map(lane).gather())
    }

    /// `_mm_comilt_ss` and its kin, which give 1 or 0.
    pub(super) fn first_lanes_compared(
        &mut self,
        test: &str,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let Some(operator) = test
            .split_once("comi")
            .and_then(|(_, test)| Operator::named(&test[..test.len().min(2)]))
        else {
            return Ok(None);
        };
        let (a, b) = (self.lanes(a)?.remove(0), self.lanes(b)?.remove(0));
        // Compilers have differed on what a NaN gives, so a run with one counts as a failure.
        self.in_lane(
            Operation::Unordered(true),
            &[a.clone(), b.clone()],
            Numeric::U32,
        )?;
        let holds = self.float_operation(operator, &a, &b)?;
        self.cast(&holds, Numeric::I32).map(Some)
    }
}
