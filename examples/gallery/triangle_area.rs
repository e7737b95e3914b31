//! Mapping: a bug and its fix. Small triangles far from the origin have corners that are close to
//! each other, which `args` says. The same budget fails one formula and passes the other.

use crate::support::{Draws, Precise};
use probround::round_off;

pub type Point = [f32; 2];

/// A triangle whose corners lie at these offsets from a place on the map.
fn plot(place: Point, offsets: [Point; 3]) -> [Point; 3] {
    offsets.map(|[east, north]| [place[0] + east, place[1] + north])
}

/// The shoelace formula, as textbooks give it. Its products are as large as the map, and then cancel.
///
/// With `level = "warn"` the example still builds. Without it, the budget stops the build.
#[expect(deprecated, reason = "this is how the exceeded budget is reported")]
pub mod before {
    use super::{plot, round_off, Point};

    #[round_off(
        dist(place = uniform(0, 10_000), offsets = uniform(-10, 10)),
        args = plot,
        budget = 1e-3,
        level = "warn"
    )]
    pub fn area([a, b, c]: [Point; 3]) -> f32 {
        let cross = |p: Point, q: Point| p[0] * q[1] - p[1] * q[0];
        0.5 * (cross(a, b) + cross(b, c) + cross(c, a))
    }
}

/// The same area from the sides at one corner, whose differences are nearly always exact.
#[round_off(
    dist(place = uniform(0, 10_000), offsets = uniform(-10, 10)),
    args = plot,
    budget = 1e-3
)]
pub fn area([a, b, c]: [Point; 3]) -> f32 {
    0.5 * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))
}

pub fn error(area: fn([Point; 3]) -> f32, draws: &mut Draws) -> f64 {
    let place = draws.singles(|d| d.uniform(0.0, 10_000.0));
    let offsets = [(); 3].map(|()| draws.singles(|d| d.uniform(-10.0, 10.0)));
    let corners @ [a, b, c] = plot(place, offsets);
    let cross = |p: Point, q: Point| Precise::from(p[0]) * q[1] - Precise::from(p[1]) * q[0];
    ((cross(a, b) + cross(b, c) + cross(c, a)) * 0.5).distance(area(corners))
}

// The budget of 1e-3 fails the bug and passes the fix.
const _: () = assert!(before::AREA_ROUND_OFF > 1e-3 && AREA_ROUND_OFF <= 1e-3);
