//! Each threshold against the error of the compiled function, with the formula written out in more
//! precise numbers as the reference.

use crate::support::{Draws, Errors, Precise};
use complex::Complex;
use euclid::{Angle, Point2D, Rotation2D, Transform2D, Vector2D};
use glam::Vec3A;
use kurbo::{CubicBez, ParamCurve, Point, Shape, Triangle};
use probround::round_off;

const DRAWS: usize = 4_000;

/// How many times the sampled error a threshold may be.
const SLACK: f64 = 8.0;

fn signed(draws: &mut Draws) -> f64 {
    draws.uniform(-1.0, 1.0)
}

fn largest(computed: &[f32], exact: &[f64]) -> f64 {
    let errors = computed.iter().zip(exact);
    errors.fold(0.0, |most, (&own, exact)| {
        most.max((f64::from(own) - exact).abs())
    })
}

struct World;
struct Screen;

#[round_off(dist(_ = uniform(-1, 1)))]
fn on_screen(
    point: Point2D<f32, World>,
    shift: Vector2D<f32, Screen>,
    angle: f32,
) -> Point2D<f32, Screen> {
    let turned = Rotation2D::new(Angle::radians(angle)).transform_point(point);
    let view: Transform2D<f32, World, Screen> = Transform2D::identity();
    view.then_translate(shift).transform_point(turned)
}

#[test]
fn euclid_with_units() {
    let errors = Errors::sample(DRAWS, |draws| {
        let inputs = draws.singles(signed);
        let [x, y, dx, dy, angle] = inputs;
        let computed = on_screen(Point2D::new(x, y), Vector2D::new(dx, dy), angle);
        let [x, y, dx, dy, angle] = inputs.map(f64::from);
        let (sin, cos) = angle.sin_cos();
        let exact = [x * cos - y * sin + dx, x * sin + y * cos + dy];
        largest(&computed.to_array(), &exact)
    });
    errors.assert_bounded(ON_SCREEN_ROUND_OFF, 0.99, SLACK);
}

#[round_off(dist(curve = uniform(-1, 1), t = uniform(0, 1)))]
fn height(curve: &CubicBez, t: f64) -> f64 {
    curve.eval(t).y
}

#[test]
fn kurbo_curve() {
    let errors = Errors::sample(DRAWS, |draws| {
        let points = [(); 4].map(|()| Point::new(signed(draws), signed(draws)));
        let (t, [a, b, c, d]) = (draws.uniform(0.0, 1.0), points);
        let mut heights = points.map(|point| Precise::from(point.y)).to_vec();
        while heights.len() > 1 {
            let between = |pair: &[Precise]| (pair[1].clone() - &pair[0]) * t + &pair[0];
            heights = heights.windows(2).map(between).collect();
        }
        heights[0].distance(height(&CubicBez::new(a, b, c, d), t))
    });
    errors.assert_bounded(HEIGHT_ROUND_OFF, 0.99, SLACK);
}

#[round_off(dist(_ = uniform(-1, 1)))]
fn area([a, b, c]: [(f64, f64); 3]) -> f64 {
    Shape::area(&Triangle::new(a, b, c))
}

#[test]
fn kurbo_shape() {
    let errors = Errors::sample(DRAWS, |draws| {
        let corners = [(); 3].map(|()| (signed(draws), signed(draws)));
        let cross = |at: usize| {
            let (own, next) = (corners[at], corners[(at + 1) % 3]);
            Precise::from(own.0) * next.1 - Precise::from(own.1) * next.0
        };
        ((0..3).map(cross).sum::<Precise>() * 0.5).distance(area(corners))
    });
    errors.assert_bounded(AREA_ROUND_OFF, 0.99, SLACK);
}

#[round_off(dist(_ = uniform(-1, 1)))]
fn butterfly(even: Complex<f32>, odd: Complex<f32>, angle: f32) -> [Complex<f32>; 2] {
    let turned = odd * Complex::from_polar(1.0, angle);
    [even + turned, even - turned]
}

#[test]
fn num_complex_under_another_name() {
    let errors = Errors::sample(DRAWS, |draws| {
        let inputs = draws.singles(signed);
        let [a, b, c, d, angle] = inputs;
        let [sum, difference] = butterfly(Complex::new(a, b), Complex::new(c, d), angle);
        let [a, b, c, d, angle] = inputs.map(f64::from);
        let (sin, cos) = angle.sin_cos();
        let (re, im) = (c * cos - d * sin, c * sin + d * cos);
        let computed = [sum.re, sum.im, difference.re, difference.im];
        largest(&computed, &[a + re, b + im, a - re, b - im])
    });
    errors.assert_bounded(BUTTERFLY_ROUND_OFF, 0.99, SLACK);
}

#[round_off(dist(_ = uniform(-1, 1)))]
fn cross(a: mint::Vector3<f32>, b: euclid::default::Vector3D<f32>) -> mint::Vector3<f32> {
    let b: mint::Vector3<f32> = b.into();
    let [a, b] = [a, b].map(|own| Vec3A::from_array(own.into()));
    a.cross(b).to_array().into()
}

#[test]
fn mint_between_euclid_and_glam() {
    let errors = Errors::sample(DRAWS, |draws| {
        let (a, b) = (draws.singles::<3>(signed), draws.singles::<3>(signed));
        let computed: [f32; 3] = cross(a.into(), b.into()).into();
        let (a, b) = (a.map(f64::from), b.map(f64::from));
        let exact = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
        largest(&computed, &exact)
    });
    errors.assert_bounded(CROSS_ROUND_OFF, 0.99, SLACK);
}
