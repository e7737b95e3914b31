//! The arguments with which a Rust function was recorded.

use probround_core::{Op, Program, Value};
use probround_syntax::lower::{Call, Lowered, Picture};

/// The call of a Rust function that a program records.
pub struct RustCall {
    pub picture: Call,
    /// The inputs that are integers. The analyzer takes them as any float of their range.
    pub whole_inputs: Vec<usize>,
}

impl RustCall {
    pub fn of(lowered: &Lowered) -> Self {
        let mut is_whole = vec![false; lowered.program.nodes().len()];
        for argument in &lowered.call.arguments {
            each_integer(argument, &mut |node| is_whole[node.index()] = true);
        }
        let mut whole_inputs = Vec::new();
        // Where `args` computes an integer with no rounding to one, its operands are integers too.
        for (index, node) in lowered.program.nodes().iter().enumerate().rev() {
            match node.op {
                _ if !is_whole[index] => {}
                Op::Input(input) => whole_inputs.push(input),
                Op::Add(..)
                | Op::Sub(..)
                | Op::Mul(..)
                | Op::Neg(_)
                | Op::Convert(_)
                | Op::Argument(_) => {
                    node.op
                        .operands()
                        .for_each(|operand| is_whole[operand.index()] = true);
                }
                _ => {}
            }
        }
        RustCall {
            picture: lowered.call.clone(),
            whole_inputs,
        }
    }

    /// The call as Rust, in a run that gives the program's nodes these values.
    pub fn text(&self, program: &Program, values: &[f64]) -> String {
        self.picture.text(program, &|node| values[node.index()])
    }
}

fn each_integer(picture: &Picture, visit: &mut dyn FnMut(Value)) {
    match picture {
        Picture::SymbolicInteger(node) => visit(*node),
        Picture::List(_, parts) => parts.iter().for_each(|part| each_integer(part, visit)),
        Picture::Record { fields, .. } => fields
            .iter()
            .for_each(|(_, field)| each_integer(field, visit)),
        Picture::Choice {
            then, otherwise, ..
        } => [then, otherwise]
            .iter()
            .for_each(|side| each_integer(side, visit)),
        Picture::Shared(target) | Picture::Mutable { before: target, .. } => {
            each_integer(target, visit)
        }
        Picture::Unknown | Picture::Float(_) | Picture::Integer(_) | Picture::Bool(_) => {}
    }
}
