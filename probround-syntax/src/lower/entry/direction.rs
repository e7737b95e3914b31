//! `unit()`: a uniformly random direction.

use super::inputs::Arguments;
use super::part::Part;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Value};
use crate::lower::DIRECTION;
use crate::options::DistEntry;
use probround_core::{Distribution, Family, Unary};

impl<'a> Machine<'a> {
    /// Draws the floats of `part` as standard normals, and divides them by their length. Those that
    /// have an entry of their own take no part.
    pub fn direction_input(
        &mut self,
        part: &Part<'a>,
        entry: &'a DistEntry,
        ty: &Ty<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        let around = arguments.direction.replace(Vec::new());
        let drawn = self.input(&part.in_direction(), ty, arguments);
        let components = std::mem::replace(&mut arguments.direction, around).unwrap_or_default();
        let drawn = drawn?;
        self.at = At::token(entry.extent.span(), &entry.draw);
        let first = match components[..] {
            // There is nothing to describe, and the check of the entries says why.
            [] => return Ok(drawn),
            [_] => return self.refuse(
                format!(
                    "`unit()` needs two or more floats, and `{}` has one",
                    part.name
                ),
                "give it to a whole array, tuple or struct; for one float, write `uniform(lo, hi)`",
            ),
            [first, ..] => first,
        };
        let format = self.builder.format(first);
        if components.iter().any(|&x| self.builder.format(x) != format) {
            return self.refuse(
                format!(
                    "`unit()` needs floats of one type, and `{}` has two",
                    part.name
                ),
                "give the floats that are no part of the direction entries of their own",
            );
        }
        let origin = self.origin(DIRECTION);
        let mut sum = self.builder.mul(first, first, origin);
        for &component in &components[1..] {
            let square = self.builder.mul(component, component, origin);
            sum = self.builder.add(sum, square, origin);
        }
        let length = self.builder.unary(Unary::Sqrt, sum, origin);
        self.map_leaves(&drawn, &mut |this, leaf| {
            Ok(match leaf {
                // The nodes were made in rising order.
                Value::Float(float) if components.binary_search(&float.node).is_ok() => {
                    let quotient = this.builder.div(float.node, length, origin);
                    let node = this.builder.argument(quotient, origin);
                    Value::Float(Float { node, ..*float })
                }
                other => other.clone(),
            })
        })
    }
}

/// What each component is drawn from, before the division.
pub(super) fn standard_normal() -> Option<Distribution> {
    Distribution::new(Family::Normal { mean: 0.0, sd: 1.0 }).ok()
}
