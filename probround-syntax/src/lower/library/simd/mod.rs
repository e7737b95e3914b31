//! SIMD intrinsics, lane by lane.
//!
//! A vector is a record of its lanes. An unknown lane, such as the padding of a vector of three,
//! makes only the lanes that are computed from it unknown.

mod lanes;
mod neon;
mod wrapper;
mod x86;
mod x86_special;

pub(super) use x86_special::constant;

use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

/// Whether the module `std::arch::<architecture>` has `name`, going by how its names are formed.
pub(super) fn exports(architecture: &str, name: &str) -> Option<bool> {
    match architecture {
        "x86" | "x86_64" => Some(name.starts_with('_')),
        "aarch64" => Some(name.starts_with('_') || name.ends_with("_t") || neon::is_named(name)),
        _ => None,
    }
}

/// The types of the first parameters of an intrinsic, as far as its name tells them.
pub(super) fn parameter_types<'a>(name: &str) -> Vec<Ty<'a>> {
    let types = match name.starts_with('_') {
        true => x86::parameter_types(name),
        false => neon::parameter_types(name),
    };
    types.unwrap_or_default()
}

impl<'a> Machine<'a> {
    /// Calls an intrinsic. Rust lets its const `parameters` be written as the last `arguments` too.
    pub(super) fn intrinsic(
        &mut self,
        name: &str,
        parameters: &[Ty<'a>],
        mut arguments: Vec<Value<'a>>,
    ) -> Run<'a> {
        self.origin(format_args!("`{name}`"));
        for parameter in parameters {
            match parameter.filled() {
                Ty::Const(value) => arguments.push(self.integer(Some(*value), Numeric::I32)?),
                _ => return self.needs_type(),
            }
        }
        let result = if name.starts_with('_') {
            self.x86(name, &arguments)?
        } else {
            self.neon(name, &arguments)?
        };
        let is_estimate = ["rcp", "rsqrt", "recpe"]
            .iter()
            .any(|own| name.contains(own));
        match result {
            Some(result) => Ok(result),
            None if is_estimate => self.refuse(
                format!("`{name}` is an estimate whose value differs between processors"),
                "divide, or divide by a square root",
            ),
            None => self.refuse(
                format!("the intrinsic `{name}` is not supported"),
                "write it with the arithmetic, comparisons, logic and shuffles that are",
            ),
        }
    }
}
