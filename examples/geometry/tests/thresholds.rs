//! Each threshold against the error of the compiled function, with glam's `f64` types as the reference.

#[path = "../../../tests/support/mod.rs"]
mod support;

use geometry::shapes::Plane;
use geometry::{camera, motion, shapes};
use glam::{DMat3, DVec3, Quat, Vec3, Vec3A, Vec3Swizzles, Vec4};
use support::{Draws, Errors};

const DRAWS: usize = 20_000;

/// How many times the sampled error a threshold may be.
const SLACK: f64 = 25.0;

fn in_cube(draws: &mut Draws, reach: f64) -> Vec3 {
    draws.singles(|draws| draws.uniform(-reach, reach)).into()
}

fn direction(draws: &mut Draws) -> Vec3A {
    Vec3A::from(draws.singles(|draws| draws.normal(0.0, 1.0))).normalize()
}

fn distance(computed: impl Into<Vec3>, exact: DVec3) -> f64 {
    (computed.into().as_dvec3() - exact).abs().max_element()
}

#[test]
fn orbit() {
    let errors = Errors::sample(DRAWS, |draws| {
        let (point, pivot) = (in_cube(draws, 100.0), in_cube(draws, 100.0));
        let normals = Vec4::from(draws.singles(|draws| draws.normal(0.0, 1.0)));
        let rotation = Quat::from_vec4(normals.normalize());
        let exact = pivot.as_dvec3() + rotation.as_dquat() * (point.as_dvec3() - pivot.as_dvec3());
        distance(motion::orbit(point, pivot, rotation), exact)
    });
    errors.assert_bounded(motion::ORBIT_ROUND_OFF, 0.99, SLACK);
}

#[test]
fn bounce() {
    let errors = Errors::sample(DRAWS, |draws| {
        let velocity = Vec3A::from(draws.singles(|draws| draws.normal(0.0, 10.0)));
        let (normal, offset) = (direction(draws), 0.0);
        let (v, n) = (velocity.as_dvec3(), normal.as_dvec3());
        let computed = motion::bounce(velocity, &Plane { normal, offset });
        distance(computed, v - 1.8 * v.dot(n) * n)
    });
    errors.assert_bounded(motion::BOUNCE_ROUND_OFF, 0.99, SLACK);
}

#[test]
fn height() {
    let errors = Errors::sample(DRAWS, |draws| {
        let (normal, offset) = (direction(draws), draws.uniform(-100.0, 100.0) as f32);
        let point = in_cube(draws, 100.0);
        let exact = normal.as_dvec3().dot(point.as_dvec3()) - f64::from(offset);
        f64::from(Plane { normal, offset }.height(point.into())) - exact
    });
    errors.assert_bounded(Plane::HEIGHT_ROUND_OFF, 0.99, SLACK);
}

#[test]
fn area() {
    let errors = Errors::sample(DRAWS, |draws| {
        let corners = [(); 3].map(|()| in_cube(draws, 1.0));
        let [a, b, c] = corners.map(|corner| corner.as_dvec3());
        f64::from(shapes::area(corners)) - 0.5 * (b - a).cross(c - a).length()
    });
    errors.assert_bounded(shapes::AREA_ROUND_OFF, 0.99, SLACK);
}

#[test]
fn project() {
    for angle in [-3.1, 0.8, 2.3f32] {
        let errors = Errors::sample(DRAWS, |draws| {
            let point = in_cube(draws, 5.0);
            let seen = DMat3::from_rotation_y(angle.into()) * point.as_dvec3() + 12.0 * DVec3::Z;
            let error = camera::project(point, angle).as_dvec2() - seen.xy() / seen.z;
            error.abs().max_element()
        });
        errors.assert_bounded(camera::PROJECT_ROUND_OFF, 0.99, SLACK);
    }
}

#[test]
fn the_readme_quotes_a_function_of_this_crate() {
    let readme = include_str!("../../../README.md").replace('\r', "");
    let (start, end) = (readme.find("/// ").unwrap(), readme.find("\n}\n").unwrap());
    let source = include_str!("../src/shapes.rs").replace('\r', "");
    assert!(source.contains(&readme[start..end]));
    let threshold = geometry::shapes::AREA_ROUND_OFF;
    let quoted = readme.split("`area` is ").nth(1).unwrap().split(' ').next();
    let quoted: f32 = quoted.unwrap().parse().unwrap();
    assert!(
        (0.99 * quoted..=quoted).contains(&threshold),
        "{threshold:e}"
    );
}
