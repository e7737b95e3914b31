//! `args`: the arguments are what a closure or a function makes of the draws.

use super::inputs::Arguments;
use super::part::Part;
use crate::gather::Gather;
use crate::lower::dispatch::instance::Instance;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::at::At;
use crate::lower::values::callable::Callable;
use crate::lower::values::list::List;
use crate::lower::values::symbolic_int::SymbolicInt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Value};
use crate::options::Args;
use probround_core::{Comparison, Condition, Format};
use std::rc::Rc;
use syn::{Expr, Pat};

impl<'a> Machine<'a> {
    /// Runs the maker of `args` on draws, and gives `function` its results as exact inputs.
    pub fn made_arguments(
        &mut self,
        args: &'a Args,
        function: &Instance<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, Vec<Value<'a>>> {
        let maker = self.value(&args.maker)?;
        self.at = At::Expr(&args.maker);
        let draws = self.draws_for(&args.maker, &maker, arguments)?;
        self.check_entries(arguments)?;
        // What the maker writes through a `&mut` of its own is no result.
        arguments.borrowed.clear();
        arguments.draws = draws.len();

        let hints = function.parameters.iter().map(|ty| ty.peeled().0.clone());
        let expected = match <[_; 1]>::try_from(hints.gather()) {
            Ok([only]) => only,
            Err(several) => Ty::Tuple(several.into()),
        };
        match self.call(&maker, draws.clone(), &expected) {
            Ok(made) => self.passed(&made, function, arguments),
            Err(Stop::Exit(_)) => self.refuse(
                "`args` always panics with these inputs",
                "check the fixed values in `dist(...)` and the lengths in `len(...)`",
            ),
            Err(refused) => {
                // If the maker runs when nothing is expected of it, then its result is the mistake.
                if let Ok(made) = self.call(&maker, draws, &Ty::Any) {
                    self.passed(&made, function, arguments)?;
                }
                Err(refused)
            }
        }
    }

    /// The arguments of `function` that the maker's result stands for.
    fn passed(
        &mut self,
        made: &Value<'a>,
        function: &Instance<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, Vec<Value<'a>>> {
        let made = self.map_leaves(made, &mut Self::taken_as_exact)?;
        let made = self.one_for_each(made, function)?;
        let mut values = Vec::new();
        for (index, (value, ty)) in made.into_iter().zip(&function.parameters).enumerate() {
            let value = self.lent(value, ty, arguments);
            let input = &function.signature.inputs[index];
            if self.role(&function.signature.generics, input)?.is_some() {
                values.push(value);
                continue;
            }
            let own = self.type_of(&value)?;
            if !self.fits(&own, ty)? {
                let (own, ty) = (self.describe_type(&own), self.describe_type(ty));
                let mut message = format!(
                    "argument {} that `args` makes has the wrong type",
                    index + 1
                );
                if own != ty {
                    message += &format!(": it is {own}, and the function takes {ty}");
                }
                return self.refuse(message, how_to_return(function));
            }
            values.push(self.coerce(value, ty)?);
        }
        Ok(values)
    }

    /// The inputs that `dist(...)` and `len(...)` describe, one for each parameter of the maker.
    fn draws_for(
        &mut self,
        written: &'a Expr,
        maker: &Value<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, Vec<Value<'a>>> {
        if let Expr::Closure(closure) = written {
            let mut draws = Vec::new();
            for input in &closure.inputs {
                let ty = match input {
                    Pat::Type(typed) => self.ty(&typed.ty)?,
                    _ => Ty::Any,
                };
                draws.push(self.input(&Part::of_pattern(input, self.options), &ty, arguments)?);
            }
            return Ok(draws);
        }
        let instance = match maker {
            Value::Callable(callable) => self.sole_instance(callable)?,
            _ => None,
        };
        let Some(instance) = instance else {
            return self.refuse(
                "this is no function whose parameters can be seen",
                "name a plain function, or call it from a closure: `args = |x: f32| make(x)`",
            );
        };
        self.within(instance.context.clone(), |this| {
            this.drawn_arguments(&instance, arguments)
        })
    }

    /// What the float computation makes of `leaf`, in the real computation too.
    fn taken_as_exact(&mut self, leaf: &Value<'a>) -> Run<'a> {
        let origin = self.origin("`args`");
        Ok(match leaf {
            Value::Float(_) => {
                let ([node], ty) = self.operands([leaf])?;
                let node = self.builder.argument(node, origin);
                Value::Float(Float { node, ty })
            }
            Value::SymbolicInt(integer) => {
                let node = self.builder.argument(integer.node, origin);
                SymbolicInt { node, ..**integer }.into()
            }
            Value::Bool(condition @ Condition::Unknown(_)) => {
                let builder = &mut self.builder;
                let [no, half, yes] =
                    [0.0, 0.5, 1.0].map(|x| builder.float(x, Format::F64, origin));
                let number = builder.select(*condition, yes, no, origin);
                let number = builder.argument(number, origin);
                Value::Bool(builder.compare(Comparison::Less, half, number, origin))
            }
            Value::Unit | Value::Int(_) | Value::Bool(_) | Value::Text | Value::Unknown(_) => {
                leaf.clone()
            }
            // A closure may hold floats, and compute more of them later.
            Value::Callable(callable) if !matches!(**callable, Callable::Closure(_)) => {
                leaf.clone()
            }
            Value::Iter(items) => {
                let mut elements = List::new();
                self.each(items, &mut |this, item| {
                    let item = this.map_leaves(&item, &mut Self::taken_as_exact)?;
                    this.append(&mut elements, item)
                })?;
                if !self.departures.is_empty() || items.stream().is_some() {
                    return self.refuse(
                        "`args` makes an iterator whose length is not known",
                        "make it from an array or a range, with adaptors that drop no item",
                    );
                }
                Value::Array(elements)
            }
            other => {
                let what = match other {
                    Value::Callable(_) => "a closure".to_owned(),
                    _ => other.describe().to_string(),
                };
                return self.refuse(
                    format!("`args` cannot make {what}"),
                    "make numbers, in arrays, tuples, structs and enums; for a parameter that is \
                        a function, name one that is defined with `fn`",
                );
            }
        })
    }

    fn one_for_each(&self, made: Value<'a>, function: &Instance<'a>) -> Run<'a, Vec<Value<'a>>> {
        let count = match (function.parameters.len(), &made) {
            (1, _) => return Ok(vec![made]),
            (0, Value::Unit) => return Ok(Vec::new()),
            (needed, Value::Tuple(parts)) if parts.len() == needed => return Ok(parts.to_vec()),
            (_, Value::Tuple(parts)) => parts.len(),
            (_, Value::Unit) => 0,
            _ => 1,
        };
        self.refuse(
            format!(
                "`{}` takes {} arguments, and `args` makes {count}",
                function.signature.ident,
                function.parameters.len()
            ),
            how_to_return(function),
        )
    }

    /// `value` behind as many references as the parameter has.
    fn lent(&mut self, value: Value<'a>, ty: &Ty<'a>, arguments: &mut Arguments<'a>) -> Value<'a> {
        match ty.filled() {
            Ty::Reference { is_mutable, target } if !value.is_reference() => {
                let value = self.lent(value, target, arguments);
                if !is_mutable {
                    return value.shared();
                }
                let place = self.memory.push(None, value);
                arguments.borrowed.push(place.clone());
                Value::Mutable(Rc::new(place))
            }
            _ => value,
        }
    }
}

fn how_to_return(function: &Instance<'_>) -> &'static str {
    match (function.parameters.len(), function.signature.receiver()) {
        (1, _) => "return the one argument by itself",
        (_, Some(_)) => "return the arguments as a tuple, with `self` first",
        (_, None) => "return the arguments as a tuple, in the order of the parameters",
    }
}
