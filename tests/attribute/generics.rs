//! The const of a generic function is that of the instance that its options name.

use probround::round_off;
use std::ops::{Add, Mul};

#[test]
fn given_names_a_second_float_type_and_const_parameters() {
    #[round_off(dist(xs = uniform(0, 1)), precision = f32, given(Sum = f64, N = 4, SQUARED = true))]
    fn generic<T, Sum, const N: usize, const SQUARED: bool>(xs: [T; N]) -> Sum
    where
        T: Copy + Mul<Output = T> + Into<Sum>,
        Sum: Add<Output = Sum>,
    {
        let terms = xs.map(|x| if SQUARED { x * x } else { x });
        terms.into_iter().map(T::into).reduce(|a, b| a + b).unwrap()
    }
    #[round_off(dist(xs = uniform(0, 1)))]
    fn plain(xs: [f32; 4]) -> f64 {
        let [a, b, c, d] = xs.map(|x| f64::from(x * x));
        a + b + c + d
    }
    let xs = [0.1, 0.2, 0.3, 0.4];
    assert_eq!(generic::<f32, f64, 4, true>(xs), plain(xs));
    assert_eq!(GENERIC_ROUND_OFF, PLAIN_ROUND_OFF);
}

struct Pair<T>(T, T);

trait Area {
    fn sides(&self) -> [f32; 2];

    #[round_off(dist(self = uniform(1, 2)), given(Self = Pair<f32>))]
    fn area(&self) -> f32 {
        let [width, height] = self.sides();
        width * height
    }
}

impl Area for Pair<f32> {
    fn sides(&self) -> [f32; 2] {
        [self.0, self.1 + 1.0]
    }
}

#[test]
fn given_names_the_type_that_runs_a_provided_method() {
    #[round_off(dist(_ = uniform(1, 2)))]
    fn plain(width: f32, height: f32) -> f32 {
        width * (height + 1.0)
    }
    assert_eq!(Pair(1.1, 1.7).area(), plain(1.1, 1.7));
    assert_eq!(<Pair<f32> as Area>::AREA_ROUND_OFF, PLAIN_ROUND_OFF);
}
