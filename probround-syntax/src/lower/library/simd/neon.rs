//! The float intrinsics of NEON on AArch64, as Arm's Neon Intrinsics Reference defines them.

use super::lanes::{Lanes, Operation};
use crate::gather::Gather;
use crate::lower::library::types::vector_type;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

/// The parts of a name such as `vmulq_n_f32`.
struct Name<'n> {
    operation: &'n str,
    /// What stands between the operation and the type, such as `n` or `lane`.
    variant: &'n str,
    lane: Numeric,
    /// Whether it has the `q` of a vector of 128 bits.
    is_wide: bool,
}

fn lane_type(suffix: &str) -> Option<Numeric> {
    let is_followed = suffix.ends_with("32") || suffix.ends_with("64");
    Numeric::named(&suffix.replace('s', "i")).filter(|_| is_followed)
}

/// Whether `name` is formed as an intrinsic's.
pub(super) fn is_named(name: &str) -> bool {
    let is_type = |part: &str| {
        let width = part.trim_start_matches(['f', 'u', 's', 'p']);
        part.len() == width.len() + 1 && matches!(width, "8" | "16" | "32" | "64")
    };
    name.starts_with('v') && name.split('_').skip(1).any(is_type)
}

fn parse(name: &str) -> Option<Name<'_>> {
    let (rest, suffix) = name.strip_prefix('v')?.rsplit_once('_')?;
    let (operation, variant) = rest.split_once('_').unwrap_or((rest, ""));
    let narrow = operation.strip_suffix('q').filter(|_| operation != "ceq");
    Some(Name {
        operation: narrow.unwrap_or(operation),
        variant,
        lane: lane_type(suffix)?,
        is_wide: narrow.is_some(),
    })
}

pub(super) fn parameter_types<'a>(name: &str) -> Option<Vec<Ty<'a>>> {
    let name = parse(name)?;
    let narrow = if name.lane.name().ends_with("32") {
        2
    } else {
        1
    };
    let own = vector_type(false, name.lane, narrow << u32::from(name.is_wide))?;
    Some(match (name.operation, name.variant) {
        ("dup" | "mov", "n") => vec![Ty::Number(name.lane)],
        ("set", "lane") => vec![Ty::Number(name.lane), own],
        ("st1", "") => vec![Ty::Any, own],
        ("bsl", "") => vec![Ty::Any, own.clone(), own],
        ("ld1" | "dup" | "dups" | "dupd" | "muls" | "muld", _) | (_, "low" | "high") => {
            return None
        }
        ("ext", "") => vec![own; 2],
        (_, "") => vec![own; 3],
        _ => vec![own],
    })
}

fn float_operation(name: &str) -> Option<Operation> {
    Some(match name {
        "add" | "sub" | "mul" | "div" => Operation::Arithmetic(Operator::named(name)?),
        "abs" => Operation::Method("abs"),
        "neg" => Operation::Method("neg"),
        "sqrt" => Operation::Method("sqrt"),
        "min" | "minnm" => Operation::Method("min"),
        "max" | "maxnm" => Operation::Method("max"),
        "rnd" => Operation::Method("trunc"),
        "rnda" => Operation::Method("round"),
        "rndm" => Operation::Method("floor"),
        "rndn" => Operation::Method("round_ties_even"),
        "rndp" => Operation::Method("ceil"),
        "ceq" | "cge" | "cgt" | "cle" | "clt" => {
            Operation::Compare(Operator::named(&name[1..])?, true)
        }
        _ => return None,
    })
}

/// The position, among the lanes of two operands in a row, that goes to the lane `index` of `count`.
fn source(name: &Name<'_>, index: usize, count: usize, control: usize) -> Option<usize> {
    let second = count * (index % 2);
    Some(match name.operation {
        "ext" => index + control,
        "rev64" => index ^ 1,
        "trn1" => second + (index & !1),
        "trn2" => second + (index | 1),
        "uzp1" => 2 * index,
        "uzp2" => 2 * index + 1,
        "zip1" => second + index / 2,
        "zip2" => second + (count + index) / 2,
        _ => return None,
    })
}

impl<'a> Machine<'a> {
    pub(super) fn neon(
        &mut self,
        name: &str,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let Some(name) = parse(name) else {
            return Ok(None);
        };
        let mut ty = name.lane;
        let count = (64 << u32::from(name.is_wide)) / self.bit_count(ty)? as usize;
        let lanes = match (name.operation, name.variant, arguments) {
            ("get" | "dups" | "dupd", "lane" | "laneq", [vector, index]) => {
                return self.lane_at(vector, index).map(Some)
            }
            ("muls" | "muld", "lane" | "laneq", [factor, vector, index]) => {
                let operands = [factor.clone(), self.lane_at(vector, index)?];
                return self
                    .in_lane(Operation::Arithmetic(Operator::Mul), &operands, ty)
                    .map(Some);
            }
            ("addv", "", [vector]) if self.known.types.is_float(ty) => {
                let mut lanes = self.lanes(vector)?;
                while lanes.len() > 1 {
                    lanes = self.pair_sums(&lanes, ty)?;
                }
                return Ok(lanes.pop());
            }
            ("maxv" | "minv", "", [vector]) if self.known.types.is_float(ty) => {
                let method = Operation::Method(if name.operation == "maxv" {
                    "max"
                } else {
                    "min"
                });
                let mut lanes = self.lanes(vector)?;
                while let [.., a, b] = &lanes[..] {
                    let pair = [a.clone(), b.clone()];
                    // Unlike the methods of floats, these pass a NaN on.
                    self.in_lane(Operation::Unordered(true), &pair, Numeric::U32)?;
                    lanes.truncate(lanes.len() - 2);
                    lanes.push(self.in_lane(method, &pair, ty)?);
                }
                return Ok(lanes.pop());
            }
            ("st1", "", [pointer, vector]) => {
                return self.store_lanes(pointer, ty, self.lanes(vector)?).map(Some);
            }
            ("ld1", "", [pointer]) => self.load_lanes(pointer, ty, count)?,
            ("ld1", "dup", [pointer]) => vec![self.load_lanes(pointer, ty, 1)?.remove(0); count],
            ("dup" | "mov", "n", [value]) => vec![value.clone(); count],
            ("dup", "lane" | "laneq", [vector, index]) => vec![self.lane_at(vector, index)?; count],
            ("set", "lane", [value, vector, index]) => {
                let (mut lanes, index) = (self.lanes(vector)?, self.immediate(index)?);
                match lanes.get_mut(index) {
                    Some(lane) => *lane = value.clone(),
                    None => return self.out_of_bounds(count),
                }
                lanes
            }
            ("get", "low", [vector]) => self.lanes(vector)?[..count].to_vec(),
            ("get", "high", [vector]) => self.lanes(vector)?[count..].to_vec(),
            ("combine", "", [low, high]) => [self.lanes(low)?, self.lanes(high)?].concat(),
            ("padd", "", [a, b]) if self.known.types.is_float(ty) => {
                self.pair_sums(&[self.lanes(a)?, self.lanes(b)?].concat(), ty)?
            }
            ("reinterpret", target, [vector]) => {
                let Some(target) = lane_type(target) else {
                    return Ok(None);
                };
                ty = target;
                self.relaned(&self.lanes(vector)?, ty)?
            }
            _ => match self.neon_computed(&name, arguments, count)? {
                Some(lanes) => {
                    ty = self.scalar_type(&lanes[0])?;
                    ty = self.known.types.settle_used(ty);
                    lanes
                }
                None => return Ok(None),
            },
        };
        self.vector(false, ty, lanes)
    }

    fn lane_at(&mut self, vector: &Value<'a>, index: &Value<'a>) -> Run<'a> {
        let (lanes, index) = (self.lanes(vector)?, self.immediate(index)?);
        let lane = lanes.get(index).cloned();
        lane.map_or_else(|| self.out_of_bounds(lanes.len()), Ok)
    }

    /// The lanes that come from operands of `count` lanes each.
    fn neon_computed(
        &mut self,
        name: &Name<'_>,
        arguments: &[Value<'a>],
        count: usize,
    ) -> Run<'a, Option<Lanes<'a>>> {
        let (ty, is_float) = (name.lane, self.known.types.is_float(name.lane));
        let (vectors, last, control) = match (name.variant, arguments) {
            ("n", [vectors @ .., value]) if is_float => (
                vectors,
                Some(self.coerce(value.clone(), &Ty::Number(ty))?),
                0,
            ),
            ("lane" | "laneq", [vectors @ .., vector, index]) => {
                (vectors, Some(self.lane_at(vector, index)?), 0)
            }
            ("", [vectors @ .., control @ Value::Int(_)]) => {
                (vectors, None, self.immediate(control)?)
            }
            ("", vectors) => (vectors, None, 0),
            _ => return Ok(None),
        };
        let mut operands = vectors
            .iter()
            .map(|vector| self.lanes(vector))
            .try_gather()?;
        operands.extend(last.map(|lane| vec![lane; count]));
        let mask = match self.bit_count(ty)? {
            32 => Numeric::U32,
            _ => Numeric::U64,
        };
        let (and, and_not, or) = (
            Operation::Logic(|a, b| a & b),
            Operation::Logic(|a, b| a & !b),
            Operation::Logic(|a, b| a | b),
        );
        Ok(Some(match (name.operation, &operands[..]) {
            ("and", _) => self.lanewise(and, &operands, ty)?,
            ("bic", _) => self.lanewise(and_not, &operands, ty)?,
            ("orr", _) => self.lanewise(or, &operands, ty)?,
            ("eor", _) => self.lanewise(Operation::Logic(|a, b| a ^ b), &operands, ty)?,
            ("mvn", [lanes]) => lanes.iter().map(|lane| self.bit_not(lane)).try_gather()?,
            ("bsl", [chooser, a, b]) => {
                let a = self.lanewise(and, &[a.clone(), chooser.clone()], mask)?;
                let b = self.lanewise(and_not, &[b.clone(), chooser.clone()], mask)?;
                self.lanewise(or, &[a, b], ty)?
            }
            ("clt", _) if ty == Numeric::I32 => {
                self.lanewise(Operation::IsBelow, &operands, mask)?
            }
            ("fma" | "fms", [addend, a, b]) => {
                let fused = Operation::Fused(name.operation == "fms", false);
                self.lanewise(fused, &[a.clone(), b.clone(), addend.clone()], ty)?
            }
            // These round the product.
            ("mla" | "mls", [addend, ..]) if is_float => {
                let product =
                    self.lanewise(Operation::Arithmetic(Operator::Mul), &operands[1..], ty)?;
                let sum = match name.operation {
                    "mla" => Operator::Add,
                    _ => Operator::Sub,
                };
                self.lanewise(Operation::Arithmetic(sum), &[addend.clone(), product], ty)?
            }
            (other, _) => match float_operation(other).filter(|_| is_float) {
                Some(test @ Operation::Compare(..)) => self.lanewise(test, &operands, mask)?,
                Some(operation) => {
                    // Unlike the methods of floats, these two pass a NaN on.
                    if matches!(other, "min" | "max") {
                        self.lanewise(Operation::Unordered(true), &operands, mask)?;
                    }
                    self.lanewise(operation, &operands, ty)?
                }
                None => {
                    let row = operands.concat();
                    let lane = |index| row.get(source(name, index, count, control)?).cloned();
                    return Ok((0..count).map(lane).collect());
                }
            },
        }))
    }
}
