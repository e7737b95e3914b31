//! Recursive filters of the second order, which may ring or be unstable.

use super::{Array, Generator, Term, Vocabulary};
use crate::law::{Family, Law};

/// The weights of the last two outputs.
const FEEDBACK: [(f64, f64); 9] = [
    (0.9, 0.0),
    (-0.9, 0.0),
    (1.0, 0.0),
    (1.6, -0.8),
    (-1.2, -0.5),
    (1.0, -1.0),
    (2.0, -1.0),
    (0.0, 0.9),
    (0.5, 0.52),
];

impl Generator {
    /// The last output of a filter on `xs`.
    pub(super) fn filter(&mut self, xs: &Array) -> Term {
        let [first, second] =
            match self.vocabulary == Vocabulary::Everything && self.random.chance(0.6) {
                true => self.computed_feedback(),
                false => self.written_feedback(),
            };
        let zero = self.literal(0.0, self.width);
        let (mut last, mut before) = (zero.id, zero.id);
        for x in &xs.elements {
            let a = self.apply("*", &[first.id, last]);
            let b = self.apply("*", &[second.id, before]);
            let feedback = self.apply("+", &[a, b]);
            (last, before) = (self.apply("+", &[feedback, x.id]), last);
        }
        let (name, first, second, start) = (&xs.name, first.text, second.text, &zero.text);
        let text = match self.random.below(3) {
            // The transposed form, in which audio code keeps two states.
            0 => format!(
                "{{ let (mut y, mut s1, mut s2) = ({start}, {start}, {start}); for &x in {name}.iter() \
                 {{ y = x + s1; s1 = {first} * y + s2; s2 = {second} * y; }} y }}"
            ),
            _ => format!(
                "{name}.iter().fold(({start}, {start}), |(last, before), &x| ({first} * last + {second} * before + x, last)).0"
            ),
        };
        self.bind(&Term {
            text,
            id: last,
            ..zero
        })
    }

    fn written_feedback(&mut self) -> [Term; 2] {
        let (first, second) = self.random.pick(&FEEDBACK);
        let mut weights = [first, second].map(|value| self.literal(value, self.width));
        if self.random.chance(0.2) && !self.refuses_ranges() {
            let (lo, hi) = self.random.pick(&[(0.4, 0.6), (-0.5, 0.5)]);
            weights[0] = self.scalar_between(lo, hi);
        }
        weights
    }

    /// The weights for poles at an angle that is fixed, or known only to within a range.
    fn computed_feedback(&mut self) -> [Term; 2] {
        let (width, centre) = (self.width, self.random.pick(&[0.05, 0.3, 1.0, 2.5]));
        let mut angle = match self.random.pick(&[0.0, 0.0, 1e-6, 1e-3, 0.05]) {
            0.0 if self.random.chance(0.5) => self.literal(centre, width),
            0.0 => self.scalar_with(Law::whole(Family::Fixed(centre)), width),
            spread => self.scalar_between(centre, centre * (1.0 + spread)),
        };
        if self.random.chance(0.4) {
            let size = self.random.pick(&[1e-5, 1e-3, 2e-2]);
            angle = self.shifted(&angle, size);
        }
        let (angle, two) = (self.bind(&angle), self.literal(2.0, width));
        let cosine = self.call(("cos", "cos"), &[&angle]);
        let twice = self.operator("*", &two, &cosine);
        let weights = if self.random.chance(0.5) {
            let radius = self.random.pick(&[0.5, 0.9, 0.9, 0.99, 1.0, 1.02]);
            let [plus, minus] = [radius, -radius].map(|radius| self.literal(radius, width));
            [
                self.operator("*", &plus, &twice),
                self.operator("*", &plus, &minus),
            ]
        } else {
            // A biquad with a quality factor, whose weights are divided by the first.
            let quality = self.random.pick(&[0.5, 0.7, 5.0]);
            let [one, divisor] = [1.0, 2.0 * quality].map(|value| self.literal(value, width));
            let sine = self.call(("sin", "sin"), &[&angle]);
            let damping = self.operator("/", &sine, &divisor);
            let damping = self.bind(&damping);
            let (more, less) = (
                self.operator("+", &one, &damping),
                self.operator("-", &damping, &one),
            );
            [
                self.operator("/", &twice, &more),
                self.operator("/", &less, &more),
            ]
        };
        weights.map(|weight| self.bind(&weight))
    }
}
