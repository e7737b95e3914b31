//! The types of numbers, and their inference.
//!
//! An unsuffixed literal may get its type from code that runs later. A run guesses where it has to,
//! and is repeated with what it learned if a guess was wrong. Only true equations between types are
//! recorded, so a type that is found is rustc's. The one risk is to fall back to `f64` where rustc
//! saw an equation that the run did not: see [`Inference::doubt`].

use crate::gather::Gather;
use crate::lower::Refusal;
use crate::scope::Table;
use probround_core::Format;

/// A float or integer type: a primitive, or a variable that stands for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Numeric(usize);

const PRIMITIVES: [&str; 14] = [
    "f32", "f64", "i32", "usize", "u32", "isize", "i8", "i16", "i64", "i128", "u8", "u16", "u64",
    "u128",
];

impl Numeric {
    pub const F32: Self = Self(0);
    pub const F64: Self = Self(1);
    pub const I32: Self = Self(2);
    pub const USIZE: Self = Self(3);
    pub const U32: Self = Self(4);
    pub const ISIZE: Self = Self(5);
    pub const U64: Self = Self(12);

    pub fn named(name: &str) -> Option<Self> {
        PRIMITIVES
            .iter()
            .position(|primitive| *primitive == name)
            .map(Self)
    }

    pub fn of(format: Format) -> Self {
        if format == Format::F32 {
            Self::F32
        } else {
            Self::F64
        }
    }

    /// The name of a primitive.
    pub fn name(self) -> &'static str {
        PRIMITIVES.get(self.0).unwrap_or(&"_")
    }

    /// The format of a primitive float.
    pub fn format(self) -> Format {
        if self.0 == Self::F32.0 {
            Format::F32
        } else {
            Format::F64
        }
    }

    pub fn is_primitive(self) -> bool {
        self.0 < PRIMITIVES.len()
    }
}

#[derive(Default)]
struct Variable {
    parent: usize,
    is_float: bool,
    /// Whether it is an integer that may turn out to be meant as a float.
    is_loose: bool,
    is_guessed: bool,
    is_used: bool,
    /// What to say if the type is never found, and whether `f64` is then rustc's choice.
    unsettled: Option<(Refusal, bool)>,
}

pub(crate) struct Inference {
    variables: Vec<Variable>,
    by_node: Table<Numeric>,
    /// The guess for a float whose type is not known yet.
    likely_float: Numeric,
    pub is_in_doubt: bool,
    is_outdated: bool,
}

impl Inference {
    pub fn new() -> Self {
        let primitives = (0..PRIMITIVES.len()).map(|parent| Variable {
            parent,
            is_float: parent <= Numeric::F64.0,
            ..Variable::default()
        });
        let variables = primitives.gather();
        Self {
            variables,
            by_node: Table::default(),
            likely_float: Numeric::F64,
            is_in_doubt: false,
            is_outdated: false,
        }
    }

    /// Sets the guess for floats, before any is made. A good one saves a second run.
    pub fn expect_floats(&mut self, likely: Numeric) {
        self.likely_float = likely;
    }

    /// The type of the expression at this address.
    pub fn variable(&mut self, node: usize, is_float: bool) -> Numeric {
        *self.by_node.get_or_insert_with(node, || {
            let parent = self.variables.len();
            let variable = Variable {
                parent,
                is_float,
                ..Variable::default()
            };
            self.variables.push(variable);
            Numeric(parent)
        })
    }

    /// How many types there are so far.
    pub fn count(&self) -> usize {
        self.variables.len()
    }

    /// Lets the integers made since there were `count` types become floats if they are used as such.
    pub fn loosen_from(&mut self, count: usize) {
        self.variables
            .iter_mut()
            .skip(count)
            .for_each(|variable| variable.is_loose = true);
    }

    /// Says how to refuse if the type is not found. With `has_fallback`, only in doubt.
    pub fn if_unsettled(&mut self, ty: Numeric, refusal: Refusal, has_fallback: bool) {
        self.variables[ty.0].unsettled = Some((refusal, has_fallback));
    }

    /// Notes that rustc may know more of types than this run: code was skipped, or a value passed
    /// through a type that is not tracked.
    pub fn doubt(&mut self) {
        self.is_in_doubt = true;
    }

    pub fn is_float(&self, ty: Numeric) -> bool {
        self.variables[ty.0].is_float
    }

    pub fn root(&self, mut ty: Numeric) -> Numeric {
        while !ty.is_primitive() && self.variables[ty.0].parent != ty.0 {
            ty = Numeric(self.variables[ty.0].parent);
        }
        ty
    }

    /// Whether the two can be one type.
    pub fn can_unify(&self, a: Numeric, b: Numeric) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        a == b || (self.is_float(a) == self.is_float(b) && !(a.is_primitive() && b.is_primitive()))
    }

    /// Records that the two are one type, if they can be.
    pub fn unify(&mut self, a: Numeric, b: Numeric) -> bool {
        if a.0 == b.0 {
            return true;
        }
        let fits = self.can_unify(a, b);
        if fits {
            let (a, b) = (self.root(a).0, self.root(b).0);
            self.variables[a.max(b)].parent = a.min(b);
        } else if self.is_float(a) != self.is_float(b) {
            let integer = self.root(if self.is_float(a) { b } else { a });
            if self.variables[integer.0].is_loose {
                self.is_outdated = true;
                let members: Vec<_> = (0..self.count())
                    .filter(|&ty| self.root(Numeric(ty)) == integer)
                    .gather();
                members
                    .into_iter()
                    .for_each(|ty| self.variables[ty].is_float = true);
            }
        }
        fits
    }

    /// The primitive that `ty` is, or else a guess at it.
    pub fn settle(&mut self, ty: Numeric) -> Numeric {
        let root = self.root(ty);
        if root.is_primitive() {
            return root;
        }
        self.variables[root.0].is_guessed = true;
        self.guess(root)
    }

    /// As [`settle`](Self::settle), for a value whose type affects the result.
    pub fn settle_used(&mut self, ty: Numeric) -> Numeric {
        if ty.is_primitive() {
            return ty;
        }
        self.variables[ty.0].is_used = true;
        self.settle(ty)
    }

    fn guess(&self, ty: Numeric) -> Numeric {
        if self.is_float(ty) {
            self.likely_float
        } else {
            Numeric::I32
        }
    }

    /// The type that `ty` has if nothing more is learned.
    pub fn outcome(&self, ty: Numeric) -> Numeric {
        match self.root(ty) {
            root if root.is_primitive() => root,
            root if self.is_float(root) => Numeric::F64,
            _ => Numeric::I32,
        }
    }

    /// Whether a guess of this run was wrong. If so, gets ready for the next.
    pub fn needs_another_run(&mut self) -> bool {
        let is_wrong =
            |ty: Numeric| self.variables[ty.0].is_guessed && self.guess(ty) != self.outcome(ty);
        let was_wrong = (0..self.variables.len()).map(Numeric).any(is_wrong);
        let was_wrong = std::mem::take(&mut self.is_outdated) || was_wrong;
        if was_wrong {
            self.likely_float = Numeric::F64;
            self.variables
                .iter_mut()
                .for_each(|variable| variable.is_guessed = false);
        }
        was_wrong
    }

    /// Refuses a number that was computed with, but whose type is not certain.
    pub fn check(&self) -> Result<(), Refusal> {
        let root = |index: usize| self.root(Numeric(index));
        let mut is_used = vec![false; self.variables.len()];
        for (index, variable) in self.variables.iter().enumerate() {
            is_used[root(index).0] |= variable.is_used;
        }
        for (index, variable) in self.variables.iter().enumerate() {
            let Some((refusal, has_fallback)) = &variable.unsettled else {
                continue;
            };
            if !root(index).is_primitive()
                && is_used[root(index).0]
                && (self.is_in_doubt || !has_fallback)
            {
                return Err(refusal.clone());
            }
        }
        Ok(())
    }
}
