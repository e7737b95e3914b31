//! The float intrinsics of SSE, AVX and FMA, as Intel's Intrinsics Guide defines them.

use super::lanes::{Lanes, Operation};
use crate::gather::Gather;
use crate::lower::library::types::vector_type;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

/// The parts of a name such as `_mm_add_ps`.
pub(super) struct Name<'n> {
    pub operation: &'n str,
    pub suffix: &'n str,
    pub lane: Numeric,
    pub count: usize,
    /// The lanes in 128 bits. A wider vector is rearranged in each such block alone.
    block: usize,
    /// Whether only the first lane is computed, and the others are the first operand's.
    pub is_scalar: bool,
}

fn parse(name: &str) -> Option<Name<'_>> {
    let (blocks, rest) = match name.strip_prefix("_mm_") {
        Some(rest) => (1, rest),
        None => (2, name.strip_prefix("_mm256_")?),
    };
    let (operation, suffix) = match rest {
        "set_ps1" => ("set1", "ps"),
        "set_pd1" => ("set1", "pd"),
        "load_ps1" => ("load1", "ps"),
        _ => rest.rsplit_once('_')?,
    };
    let (lane, block) = match suffix {
        "ps" | "ss" | "ps128" | "f32" => (Numeric::F32, 4),
        "pd" | "sd" | "pd128" | "f64" => (Numeric::F64, 2),
        "epi32" | "si128" | "si256" => (Numeric::I32, 4),
        _ => return None,
    };
    Some(Name {
        operation,
        suffix,
        lane,
        count: blocks * block,
        block,
        is_scalar: matches!(suffix, "ss" | "sd"),
    })
}

pub(super) fn parameter_types<'a>(name: &str) -> Option<Vec<Ty<'a>>> {
    let name = parse(name)?;
    let vector = |lane, block| vector_type(true, lane, name.count / name.block * block);
    let own = vector(name.lane, name.block)?;
    Some(match name.operation {
        "set" | "setr" | "set1" => vec![Ty::Number(name.lane); name.count],
        "store" | "storeu" => vec![Ty::Any, own],
        "cvtps" if name.lane == Numeric::F64 => vec![vector_type(true, Numeric::F32, 4)?],
        "cvtss" | "cvtsd" if name.is_scalar => vec![own],
        "castps" | "cvtps" | "cvttps" => vec![vector(Numeric::F32, 4)?],
        "castpd" | "cvtpd" => vec![vector(Numeric::F64, 2)?],
        "castsi128" | "castsi256" | "cvtepi32" => vec![vector(Numeric::I32, 4)?],
        "load" | "loadu" | "load1" | "broadcast" | "castps256" | "castpd256" => return None,
        "permute" | "extractf128" | "round" | "slli" | "srli" | "srai" => vec![own],
        "shuffle" if name.lane == Numeric::I32 => vec![own],
        "shuffle" | "blend" | "cmp" | "dp" => vec![own; 2],
        _ => vec![own; 3],
    })
}

fn operation(name: &Name<'_>) -> Option<Operation> {
    Some(match name.operation {
        "and" => Operation::Logic(|a, b| a & b),
        "andnot" => Operation::Logic(|a, b| !a & b),
        "or" => Operation::Logic(|a, b| a | b),
        "xor" => Operation::Logic(|a, b| a ^ b),
        "cmplt" if name.lane == Numeric::I32 => Operation::IsBelow,
        _ if name.lane == Numeric::I32 => return None,
        "add" | "sub" | "mul" | "div" => Operation::Arithmetic(Operator::named(name.operation)?),
        // These two take the computed lane from a second operand.
        "sqrt" if name.is_scalar && name.lane == Numeric::F64 => return None,
        "floor" | "ceil" if name.is_scalar => return None,
        "sqrt" => Operation::Method("sqrt"),
        "floor" => Operation::Method("floor"),
        "ceil" => Operation::Method("ceil"),
        "min" => Operation::Pick(Operator::Less),
        "max" => Operation::Pick(Operator::Greater),
        "fmadd" => Operation::Fused(false, false),
        "fmsub" => Operation::Fused(false, true),
        "fnmadd" => Operation::Fused(true, false),
        "fnmsub" => Operation::Fused(true, true),
        "cmpord" => Operation::Unordered(false),
        "cmpunord" => Operation::Unordered(true),
        other => {
            let test = other.strip_prefix("cmp")?;
            let opposite = test.strip_prefix('n');
            Operation::Compare(
                Operator::named(opposite.unwrap_or(test))?,
                opposite.is_none(),
            )
        }
    })
}

/// The operand, and the lane in the same block of it, that goes to the lane `index` of a result.
fn source(name: &Name<'_>, index: usize, control: usize) -> Option<(usize, usize)> {
    let (place, half) = (index % name.block, name.block / 2);
    let chosen = match name.block {
        4 => control >> (2 * place) & 3,
        _ => control >> index & 1,
    };
    Some(match name.operation {
        "shuffle" if name.lane != Numeric::I32 => (place / half, chosen),
        "shuffle" | "permute" => (0, chosen),
        "blend" => (control >> index & 1, place),
        "unpacklo" => (place % 2, place / 2),
        "unpackhi" => (place % 2, half + place / 2),
        "movelh" => (place / 2, place % 2),
        "movehl" => (1 - place / 2, 2 + place % 2),
        "move" if name.is_scalar => (usize::from(place == 0), place),
        "moveldup" | "movedup" => (0, place & !1),
        "movehdup" => (0, place | 1),
        _ => return None,
    })
}

impl<'a> Machine<'a> {
    pub(super) fn x86(
        &mut self,
        name: &str,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let Some(name) = parse(name) else {
            return Ok(None);
        };
        let lanes = match (name.operation, arguments) {
            ("cvtss" | "cvtsd", [vector]) if !name.is_scalar => {
                return Ok(Some(self.lanes(vector)?.remove(0)))
            }
            ("movemask", [vector]) => return self.sign_bits(&self.lanes(vector)?).map(Some),
            ("store" | "storeu", [pointer, vector]) => {
                let mut lanes = self.lanes(vector)?;
                lanes.truncate(if name.is_scalar { 1 } else { name.count });
                return self.store_lanes(pointer, name.lane, lanes).map(Some);
            }
            (test, [a, b]) if test.contains("comi") => {
                return self.first_lanes_compared(test, a, b)
            }
            _ => match self.x86_made(&name, arguments)? {
                Some(lanes) => Some(lanes),
                None => match self.x86_special(&name, arguments)? {
                    Some(lanes) => Some(lanes),
                    None => self.x86_computed(&name, arguments)?,
                },
            },
        };
        lanes.map_or(Ok(None), |lanes| self.vector(true, name.lane, lanes))
    }

    /// The lanes that come from numbers, from memory, or from a vector of another type.
    fn x86_made(&mut self, name: &Name<'_>, arguments: &[Value<'a>]) -> Run<'a, Option<Lanes<'a>>> {
        let (ty, count) = (name.lane, name.count);
        let is_conversion = |from| !name.is_scalar && from != ty && ty != Numeric::F64;
        let mut lanes = match (name.operation, arguments) {
            ("setzero", []) => Vec::new(),
            ("set", _) => arguments.iter().rev().cloned().gather(),
            ("setr", _) => arguments.to_vec(),
            ("set1", [value]) => vec![value.clone(); count],
            ("load" | "loadu", [pointer]) => {
                self.load_lanes(pointer, ty, if name.is_scalar { 1 } else { count })?
            }
            ("load1" | "broadcast", [pointer]) if name.is_scalar || name.operation == "load1" => {
                vec![self.load_lanes(pointer, ty, 1)?.remove(0); count]
            }
            ("castps" | "castpd" | "castsi128" | "castsi256", [vector]) => {
                self.relaned(&self.lanes(vector)?, ty)?
            }
            ("castps256" | "castpd256", [vector]) | ("extractf128", [vector, _]) => {
                let half = arguments
                    .get(1)
                    .map_or(Ok(0), |half| self.immediate(half))?
                    & 1;
                let lanes = self.lanes(vector)?;
                return Ok(lanes.chunks(name.block).nth(half).map(<[_]>::to_vec));
            }
            ("cvttps" | "cvtps", [vector]) if is_conversion(Numeric::F32) => {
                let rounding = Operation::Method(match name.operation {
                    "cvttps" => "trunc",
                    _ => "round_ties_even",
                });
                let floats = self.lanewise(rounding, &[self.lanes(vector)?], Numeric::F32)?;
                floats
                    .iter()
                    .map(|lane| self.integer_lane(lane))
                    .try_gather()?
            }
            ("cvtepi32", [vector]) if is_conversion(Numeric::I32) => {
                let integers = self.lanes(vector)?;
                integers
                    .iter()
                    .map(|lane| self.float_lane(lane))
                    .try_gather()?
            }
            _ => return Ok(None),
        };
        while lanes.len() < count {
            lanes.push(self.small_number(0, ty)?);
        }
        Ok(Some(lanes))
    }

    /// The lanes that come from vectors of their own type.
    fn x86_computed(
        &mut self,
        name: &Name<'_>,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Lanes<'a>>> {
        let (mut operands, mut control) = (Vec::new(), 0);
        let operation = operation(name);
        let is_mixed = matches!(
            name.operation,
            "hadd" | "hsub" | "addsub" | "fmaddsub" | "fmsubadd" | "blendv"
        );
        if operation.is_none() && !is_mixed && source(name, 0, 0).is_none() {
            return Ok(None);
        }
        for argument in arguments {
            match argument {
                Value::Int(_) => control = self.immediate(argument)?,
                _ => operands.push(self.lanes(argument)?),
            }
        }
        let mut lanes = Vec::new();
        for index in 0..name.count {
            let (start, place) = (index - index % name.block, index % name.block);
            let lane =
                |operand: usize, place: usize| operands.get(operand)?.get(start + place).cloned();
            let here: Vec<_> = (0..operands.len())
                .filter_map(|operand| lane(operand, place))
                .gather();
            let sum =
                |is_sum| Operation::Arithmetic(if is_sum { Operator::Add } else { Operator::Sub });
            let result = match (operation, name.operation, &here[..]) {
                (Some(_), ..) if name.is_scalar && index > 0 => lane(0, place),
                (Some(operation), ..) => Some(self.in_lane(operation, &here, name.lane)?),
                (_, "addsub", _) => Some(self.in_lane(sum(place % 2 == 1), &here, name.lane)?),
                (_, "fmaddsub" | "fmsubadd", _) => {
                    let subtracts = (place % 2 == 0) == (name.operation == "fmaddsub");
                    Some(self.in_lane(Operation::Fused(false, subtracts), &here, name.lane)?)
                }
                (_, "hadd" | "hsub", _) if name.lane != Numeric::I32 => {
                    let (operand, first) = (2 * place / name.block, 2 * place % name.block);
                    let pair: Vec<_> = (first..first + 2)
                        .filter_map(|at| lane(operand, at))
                        .gather();
                    Some(self.in_lane(sum(name.operation == "hadd"), &pair, name.lane)?)
                }
                (_, "blendv", [a, b, mask]) => match self.top_bit(mask)? {
                    Some(is_second) => Some(self.merge(is_second, b, a)?),
                    None => Some(self.opaque_lane(name.lane)?),
                },
                _ => source(name, index, control).and_then(|(operand, at)| lane(operand, at)),
            };
            let Some(result) = result else {
                return Ok(None);
            };
            lanes.push(result);
        }
        Ok(Some(lanes))
    }
}
