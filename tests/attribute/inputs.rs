//! Inputs that are close, equal, unit or enums: compiled functions against high precision.

use crate::support::{Draws, Errors, Precise};
use probround::round_off;

const DRAWS: usize = 4000;

#[test]
fn close_arguments_cancel_only_in_one_spelling() {
    #[round_off(dist(x = uniform(0, 100), step = normal(0, 0.01)), args = |x: f32, step: f32| (x, x + step))]
    fn expanded(a: f32, b: f32) -> f32 {
        b * b - a * a
    }
    fn close_pair(x: f32, step: f32) -> (f32, f32) {
        (x, x + step)
    }
    #[round_off(dist(x = uniform(0, 100), step = normal(0, 0.01)), args = close_pair)]
    fn factored(a: f32, b: f32) -> f32 {
        (b - a) * (b + a)
    }
    let errors = |function: fn(f32, f32) -> f32| {
        Errors::sample(DRAWS, |draws| {
            let (a, b) = close_pair(
                draws.uniform(0.0, 100.0) as f32,
                draws.normal(0.0, 0.01) as f32,
            );
            (Precise::from(b).square() - Precise::from(a).square()).distance(function(a, b))
        })
    };
    errors(expanded).assert_bounded(EXPANDED_ROUND_OFF, 0.99, 4.0);
    errors(factored).assert_bounded(FACTORED_ROUND_OFF, 0.99, 6.0);
}

#[test]
fn what_args_rounds_is_no_error() {
    #[round_off(dist(a = uniform(-1000, 1000), t = uniform(0, 1)), args = |a: f32, t: f32| (a * 0.1, a * 0.1, t))]
    const fn lerp(a: f32, b: f32, t: f32) -> f32 {
        a + (b - a) * t
    }
    #[round_off(dist(x = uniform(0, 1)), args = |x: f32| (x * 0.1 > 0.05, (x * 10.0) as u8), error = "probability")]
    fn passed_on(flag: bool, count: u8) -> (bool, u8) {
        (flag, count)
    }
    assert_eq!((lerp(0.3, 0.3, 0.7), LERP_ROUND_OFF), (0.3, 0.0));
    assert_eq!((passed_on(true, 3), PASSED_ON_ROUND_OFF), ((true, 3), 0.0));
}

struct Smoother {
    level: f32,
}

impl Smoother {
    #[round_off(
        dist(level = uniform(1, 2), noise = normal(0, 0.01)),
        args = |level: f32, noise: [f32; 4]| (Self { level }, noise.map(|x| level + x))
    )]
    fn feed(&mut self, samples: &[f32]) {
        for sample in samples {
            self.level += 0.25 * (sample - self.level);
        }
    }
}

#[test]
fn args_makes_self_and_references_by_value() {
    let errors = Errors::sample(DRAWS, |draws| {
        let level = draws.uniform(1.0, 2.0) as f32;
        let samples = draws
            .singles::<4>(|d| d.normal(0.0, 0.01))
            .map(|x| level + x);
        let mut smoother = Smoother { level };
        smoother.feed(&samples);
        let step = |level: Precise, sample| level.clone() + (Precise::from(sample) - level) * 0.25;
        samples
            .into_iter()
            .fold(level.into(), step)
            .distance(smoother.level)
    });
    errors.assert_bounded(Smoother::FEED_ROUND_OFF, 0.99, 5.0);
}

fn direction(draws: &mut Draws) -> [f32; 3] {
    let normals = draws.singles::<3>(|d| d.normal(0.0, 1.0));
    let length = normals.iter().map(|x| x * x).sum::<f32>().sqrt();
    normals.map(|x| x / length)
}

#[test]
fn each_vector_of_a_list_is_a_direction_and_other_floats_take_the_default() {
    #[round_off(dist(normals = unit(), _ = uniform(-10, 10)))]
    fn height(normals: [[f32; 3]; 2], point: [f32; 3]) -> f32 {
        let n = normals[1];
        n[0] * point[0] + n[1] * point[1] + n[2] * point[2]
    }
    let errors = Errors::sample(DRAWS, |draws| {
        let normals = [direction(draws), direction(draws)];
        let point = draws.singles(|d| d.uniform(-10.0, 10.0));
        let terms = normals[1].into_iter().zip(point);
        let real: Precise = terms.map(|(n, x)| Precise::from(n) * x).sum();
        real.distance(height(normals, point))
    });
    errors.assert_bounded(HEIGHT_ROUND_OFF, 0.99, 8.0);
}

#[derive(Clone, Copy)]
enum Shape {
    Square(f32),
    Slab { width: f32, height: f32 },
}

impl Shape {
    #[round_off(dist(self = uniform(1, 2)))]
    fn size(self) -> f32 {
        match self {
            Self::Square(side) => side * side,
            Self::Slab { width, height } => width * height * 1000.0,
        }
    }

    #[round_off(dist(self = Shape::Square(uniform(1, 2))))]
    fn square_size(self) -> f32 {
        self.size()
    }

    #[round_off(dist(self = uniform(1, 2)))]
    fn widen(&mut self) {
        match self {
            Self::Square(side) => *side *= 3.0,
            Self::Slab { width, .. } => *width *= 1000.0,
        }
    }
}

#[test]
fn an_enum_is_any_variant_unless_one_is_named() {
    let squares = Errors::sample(DRAWS, |draws| {
        let [side] = draws.singles(|d| d.uniform(1.0, 2.0));
        Precise::from(side)
            .square()
            .distance(Shape::Square(side).square_size())
    });
    let slabs = Errors::sample(DRAWS, |draws| {
        let [width, height] = draws.singles(|d| d.uniform(1.0, 2.0));
        (Precise::from(width) * height * 1000.0).distance(Shape::Slab { width, height }.size())
    });
    let widened = Errors::sample(DRAWS, |draws| {
        let [width, height] = draws.singles(|d| d.uniform(1.0, 2.0));
        let mut slab = Shape::Slab { width, height };
        slab.widen();
        let (Shape::Slab { width: now, .. } | Shape::Square(now)) = slab;
        (Precise::from(width) * 1000.0).distance(now)
    });
    squares.assert_bounded(Shape::SQUARE_SIZE_ROUND_OFF, 0.99, 2.0);
    slabs.assert_bounded(Shape::SIZE_ROUND_OFF, 0.99, 3.0);
    widened.assert_bounded(Shape::WIDEN_ROUND_OFF, 0.99, 2.0);
}

#[test]
fn a_variant_may_be_all_capitals_and_a_const_parameter_a_bool() {
    enum Axis {
        X,
        Y,
    }
    struct Limits;
    impl Limits {
        const GAIN: f32 = 3.0;
    }
    #[round_off(dist(x = range(1, 1.25), k = Limits::GAIN, axis = Axis::X), confidence = 1)]
    fn along_x(x: f32, k: f32, axis: Axis) -> f32 {
        match axis {
            Axis::X => x * k,
            Axis::Y => x * 1000.0,
        }
    }
    assert!(along_x(1.0, Limits::GAIN, Axis::X) < along_x(1.0, Limits::GAIN, Axis::Y));
    // Half an ulp of a product from 3 to 3.75.
    assert!((f32::EPSILON..1.01 * f32::EPSILON).contains(&{ ALONG_X_ROUND_OFF }));
}

#[test]
fn an_end_that_is_no_float_leaves_no_float_out() {
    // The upper end is just past the tie between 1 and the next single, so a draw can become that.
    #[round_off(dist(x = range(0.5, 1.000000059604644775390625000000001)), confidence = 1)]
    fn beyond(x: f32) -> f32 {
        if x > 1.0 {
            x * 1000.1
        } else {
            x
        }
    }
    let x = 1f32.next_up();
    let error = (Precise::decimal("1000.1") * x).distance(beyond(x));
    assert!(0.0 < error && error <= f64::from(BEYOND_ROUND_OFF));
}

#[test]
fn a_bool_without_an_entry_may_be_either() {
    #[round_off(dist(x = uniform(1, 2)), name = EITHER)]
    #[round_off(dist(x = uniform(1, 2), coarse = true, fine = false), name = WORSE)]
    fn scaled(x: f32, coarse: bool, fine: bool) -> f32 {
        if coarse && !fine {
            x * 1000.0
        } else {
            x * x
        }
    }
    let errors = Errors::sample(DRAWS, |draws| {
        let [x] = draws.singles(|d| d.uniform(1.0, 2.0));
        (Precise::from(x) * 1000.0).distance(scaled(x, true, false))
    });
    errors.assert_bounded(EITHER, 0.99, 2.0);
    errors.assert_bounded(WORSE, 0.99, 2.0);
}

#[test]
fn an_entry_can_describe_a_part_of_every_element() {
    struct Parcel {
        weights: Vec<f32>,
        count: u8,
    }
    #[round_off(
        dist(
            parcels[..].weights = uniform(1, 2),
            parcels[1].weights = uniform(1000, 2000),
            parcels[..].count = 3
        ),
        len(parcels = 2, parcels[..].weights = 2, parcels[0].weights = 1)
    )]
    fn load(parcels: &[Parcel]) -> f32 {
        let weight = |parcel: &Parcel| parcel.weights.iter().sum::<f32>() * f32::from(parcel.count);
        parcels.iter().map(weight).sum()
    }
    let errors = Errors::sample(DRAWS, |draws| {
        let [light] = draws.singles(|d| d.uniform(1.0, 2.0));
        let [a, b] = draws.singles(|d| d.uniform(1000.0, 2000.0));
        let parcels = [vec![light], vec![a, b]].map(|weights| Parcel { weights, count: 3 });
        ((Precise::from(light) + a + b) * 3.0).distance(load(&parcels))
    });
    errors.assert_bounded(LOAD_ROUND_OFF, 0.99, 2.0);
}
