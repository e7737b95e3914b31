//! Everyday formulas, each of which can be written in many ways that give the same bits.

use crate::tests::draws::Draws;
use crate::tests::{literal, AT};
use crate::{Binary, Builder, Comparison, Distribution, Format, Program, Unary, Value};

/// Writes each operation in one of several ways that give the same bits, but for the sign of a zero.
pub struct Speller {
    pub builder: Builder,
    /// Without these, it takes the plainest way.
    pub draws: Option<Draws>,
    pub format: Format,
}

impl Speller {
    fn way(&mut self, count: usize) -> usize {
        self.draws.as_mut().map_or(0, |draws| draws.below(count))
    }

    pub fn number(&mut self, text: &str) -> Value {
        literal(&mut self.builder, text, self.format)
    }

    pub fn call(&mut self, function: Unary, x: Value) -> Value {
        self.builder.unary(function, x, AT)
    }

    fn neg(&mut self, x: Value) -> Value {
        self.builder.neg(x, AT)
    }

    pub fn add(&mut self, a: Value, b: Value) -> Value {
        match self.way(4) {
            0 | 1 => self.builder.add(a, b, AT),
            2 => self.builder.add(b, a, AT),
            _ => {
                let negative = self.neg(b);
                self.builder.sub(a, negative, AT)
            }
        }
    }

    pub fn sub(&mut self, a: Value, b: Value) -> Value {
        match self.way(3) {
            0 => self.builder.sub(a, b, AT),
            1 => {
                let negative = self.neg(b);
                self.builder.add(negative, a, AT)
            }
            _ => {
                let flipped = self.builder.sub(b, a, AT);
                self.neg(flipped)
            }
        }
    }

    pub fn mul(&mut self, a: Value, b: Value) -> Value {
        match self.way(4) {
            0 | 1 => self.builder.mul(a, b, AT),
            2 => self.builder.mul(b, a, AT),
            _ => {
                let (a, b) = (self.neg(a), self.neg(b));
                self.builder.mul(a, b, AT)
            }
        }
    }

    pub fn div(&mut self, a: Value, b: Value) -> Value {
        if self.way(3) < 2 {
            return self.builder.div(a, b, AT);
        }
        let (a, b) = (self.neg(a), self.neg(b));
        self.builder.div(a, b, AT)
    }

    pub fn square(&mut self, x: Value) -> Value {
        let x = match self.way(4) {
            0 => x,
            1 => self.neg(x),
            2 => self.call(Unary::Abs, x),
            _ => return self.call(Unary::Powi(2), x),
        };
        self.builder.mul(x, x, AT)
    }

    /// `x` over a power of two.
    pub fn shrunk(&mut self, x: Value, divisor: usize) -> Value {
        if self.way(2) == 0 {
            let divisor = self.number(&divisor.to_string());
            return self.builder.div(x, divisor, AT);
        }
        let factor = self.number(&(1.0 / divisor as f64).to_string());
        self.mul(x, factor)
    }

    pub fn max(&mut self, a: Value, b: Value) -> Value {
        match self.way(3) {
            0 => self.builder.binary(Binary::Max, a, b, AT),
            1 => {
                let is_less = self.builder.compare(Comparison::Less, a, b, AT);
                self.builder.select(is_less, b, a, AT)
            }
            _ => {
                let (a, b) = (self.neg(a), self.neg(b));
                let least = self.builder.binary(Binary::Min, b, a, AT);
                self.neg(least)
            }
        }
    }

    pub fn sum(&mut self, terms: &[Value]) -> Value {
        let mut sum = terms[0];
        if self.way(2) == 1 {
            let zero = self.number("0");
            sum = self.add(zero, sum);
        }
        terms[1..]
            .iter()
            .fold(sum, |sum, &term| self.add(sum, term))
    }

    pub fn dot(&mut self, a: &[Value], b: &[Value]) -> Value {
        let mut product = |(&a, &b)| {
            if a == b {
                self.square(a)
            } else {
                self.mul(a, b)
            }
        };
        let products: Vec<_> = a.iter().zip(b).map(&mut product).collect();
        self.sum(&products)
    }

    pub fn length(&mut self, v: &[Value]) -> Value {
        let squares = self.dot(v, v);
        self.call(Unary::Sqrt, squares)
    }

    pub fn cosine(&mut self, a: &[Value], b: &[Value]) -> Value {
        let (along, first, second) = (self.dot(a, b), self.length(a), self.length(b));
        let lengths = self.mul(first, second);
        self.div(along, lengths)
    }

    pub fn mean(&mut self, v: &[Value]) -> Value {
        let sum = self.sum(v);
        self.shrunk(sum, v.len())
    }

    pub fn centred(&mut self, v: &[Value]) -> Vec<Value> {
        let mean = self.mean(v);
        v.iter().map(|&x| self.sub(x, mean)).collect()
    }

    pub fn cross(&mut self, a: &[Value], b: &[Value]) -> [Value; 3] {
        [(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
            let (first, second) = (self.mul(a[i], b[j]), self.mul(a[j], b[i]));
            self.sub(first, second)
        })
    }
}

pub type Formula = fn(&mut Speller, &[Value]) -> Value;

/// Each with its name and its number of inputs.
pub const FORMULAS: [(&str, usize, Formula); 12] = [
    ("unit vector", 8, |s, x| {
        let length = s.length(x);
        s.div(x[0], length)
    }),
    ("cosine", 8, |s, x| s.cosine(&x[..4], &x[4..])),
    ("angle", 6, |s, x| {
        let cosine = s.cosine(&x[..3], &x[3..]);
        s.call(Unary::Acos, cosine)
    }),
    ("angle at a vertex", 9, |s, x| {
        let edges = [0, 1, 2, 3, 4, 5].map(|i| s.sub(x[i], x[6 + i % 3]));
        let cosine = s.cosine(&edges[..3], &edges[3..]);
        s.call(Unary::Acos, cosine)
    }),
    ("z-score", 16, |s, x| {
        let (first, again) = (s.centred(x), s.centred(x));
        let squares: Vec<_> = again.iter().map(|&d| s.square(d)).collect();
        let variance = s.mean(&squares);
        let deviation = s.call(Unary::Sqrt, variance);
        s.div(first[0], deviation)
    }),
    ("correlation", 16, |s, x| {
        let (a, b) = (s.centred(&x[..8]), s.centred(&x[8..]));
        s.cosine(&a, &b)
    }),
    ("deviation in one pass", 16, |s, x| {
        let (squares, mean) = (s.dot(x, x), s.mean(x));
        let (first, second) = (s.shrunk(squares, x.len()), s.square(mean));
        let variance = s.sub(first, second);
        s.call(Unary::Sqrt, variance)
    }),
    ("running deviation", 8, |s, x| {
        let (mut mean, mut sum) = (x[0], s.number("0"));
        for (count, &x) in (2..).zip(&x[1..]) {
            let (before, count) = (s.sub(x, mean), s.number(&count.to_string()));
            let shift = s.div(before, count);
            mean = s.add(mean, shift);
            let after = s.sub(x, mean);
            let square = s.mul(before, after);
            sum = s.add(sum, square);
        }
        s.call(Unary::Sqrt, sum)
    }),
    ("softmax", 8, |s, x| {
        let most = x[1..].iter().fold(x[0], |most, &x| s.max(most, x));
        let gaps: Vec<_> = x.iter().map(|&x| s.sub(x, most)).collect();
        let powers: Vec<_> = gaps.iter().map(|&gap| s.call(Unary::Exp, gap)).collect();
        let sum = s.sum(&powers);
        s.div(powers[0], sum)
    }),
    ("normal of a plane", 6, |s, x| {
        let normal = s.cross(&x[..3], &x[3..]);
        let length = s.length(&normal);
        s.div(normal[0], length)
    }),
    ("angle by its tangent", 6, |s, x| {
        let (normal, along) = (s.cross(&x[..3], &x[3..]), s.dot(&x[..3], &x[3..]));
        let across = s.length(&normal);
        s.builder.binary(Binary::Atan2, across, along, AT)
    }),
    ("difference of angles", 2, |s, x| {
        let [a, b] = [x[0], x[1]].map(|x| [Unary::Cos, Unary::Sin].map(|wave| s.call(wave, x)));
        let cosine = s.dot(&a, &b);
        s.call(Unary::Acos, cosine)
    }),
];

/// `formula` for inputs of these `laws`, spelt at random if there is a `seed`.
pub fn spelt(
    formula: Formula,
    laws: &[Distribution],
    format: Format,
    seed: Option<u64>,
) -> Program {
    let mut speller = Speller {
        builder: Builder::default(),
        draws: seed.map(Draws),
        format,
    };
    let input = |&law| speller.builder.input("x", format, law, AT);
    let inputs: Vec<_> = laws.iter().map(input).collect();
    let output = formula(&mut speller, &inputs);
    speller.builder.finish(&[output]).unwrap()
}
