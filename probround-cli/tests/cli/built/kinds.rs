//! A library with one function of each kind that `check --compiled` must be able to call.
#![forbid(unsafe_code, warnings)]

mod hidden {
    #[derive(Clone, Copy)]
    struct Point<T> {
        x: T,
        r#y: T,
    }

    impl<T: std::ops::Mul<Output = T> + std::ops::Add<Output = T> + Copy> Point<T> {
        #[round_off(dist(self = uniform(1, 2), other = uniform(1, 2)), precision = f64)]
        fn dot(&self, other: Self) -> T {
            self.x * other.x + self.y * other.y
        }
    }

    impl<'a> std::ops::Mul<f32> for &'a Point<f32> {
        type Output = Point<f32>;

        #[round_off(dist(self = uniform(1, 2), by = uniform(1, 2)), name = _)]
        fn mul(self, by: f32) -> Point<f32> {
            Point { x: self.x * by, y: self.y * by }
        }
    }

    struct Filter {
        state: [f32; 2],
        steps: usize,
        name: String,
    }

    impl Filter {
        #[round_off(dist(self = uniform(0, 1), self.steps = 3, x = normal(0, 1)))]
        fn step(&mut self, x: f32) {
            self.state = [self.state[1] * 0.3 + x, self.state[0]];
            self.steps += 1;
        }
    }
}

trait Easing {
    fn name(&self) -> String;

    #[round_off(dist(t = uniform(0, 1)), name = _)]
    fn ease(t: f32) -> f32 {
        t * t * 0.1
    }
}

impl Easing for u8 {
    fn name(&self) -> String {
        String::new()
    }

    fn ease(t: f32) -> f32 {
        t
    }
}

pub trait Space {}
pub struct Screen;
impl Space for Screen {}

#[round_off(dist(x = uniform(0, 1)), precision = f32)]
fn in_space<S: Space>(x: f32) -> f32 {
    x * 0.3
}

#[round_off(dist(xs = uniform(0, 1)), given(N = 5))]
fn mean<const N: usize>(xs: [f32; N]) -> f32 {
    xs.iter().sum::<f32>() / N as f32
}

#[round_off(dist(xs = uniform(0, 1), out = uniform(0, 1)), len(xs = 4, out = 4))]
fn accumulate(xs: &[f64], out: &mut [f64]) {
    for (sum, x) in out.iter_mut().zip(xs) {
        *sum += x * 0.1;
    }
}

#[round_off(dist(xs = uniform(0, 1), ys = uniform(0, 1)), len(xs = 4, ys = 3))]
fn sums<I: IntoIterator<Item = f32>>(xs: I, ys: impl Iterator<Item = f32>) -> (f32, f32) {
    (xs.into_iter().sum(), ys.sum())
}

enum Roots {
    None,
    Two { low: f64, high: f64 },
}

#[round_off(dist(c = uniform(-1, 1), flip = true))]
fn roots(c: f64, flip: bool) -> (Roots, bool) {
    if c < 0.0 {
        return (Roots::None, flip);
    }
    (Roots::Two { low: -c.sqrt(), high: c.sqrt() }, !flip)
}

#[round_off(dist(x = uniform(0.1, 3)))]
fn rewritten_by_the_optimizer(x: f32) -> f32 {
    8f32.powf(x).sin() + x.powi(-5)
}

#[round_off(dist(pixel = range(0, 255)))]
fn brightness(pixel: u8) -> f32 {
    pixel as f32 / 255.0
}

const _: () = assert!(BRIGHTNESS_ROUND_OFF < 1e-6);

#[round_off(dist(x = uniform(1, 2)))]
fn by_profile(x: f32) -> f32 {
    if cfg!(debug_assertions) { x * 0.1 } else { x / 10.0 }
}

#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Vertex {
    tag: u8,
    x: f32,
}

#[round_off(dist(_ = uniform(1, 2)))]
fn fallible(vertex: Vertex) -> std::io::Result<Vertex> {
    Ok(Vertex { tag: 2, x: vertex.x * 0.1 })
}

#[round_off(args = |axis: [f32; 2], x: f32| (axis, x, x), dist(axis = unit(), _ = uniform(1, 2)))]
fn with_made_arguments(axis: [f32; 2], x: f32, y: f32) -> f32 {
    axis[0] * x - axis[1] * y
}

#[round_off(dist(x = uniform(1, 2)), error = "probability")]
fn cell(x: f32) -> (usize, bool) {
    ((x * 10.0) as usize, x * x < 2.0)
}

pub fn outer<T>(x: f32) -> f32 {
    #[round_off(dist(x = uniform(0, 1)))]
    fn nested(x: f32) -> f32 {
        x * x + 0.1
    }
    nested(x)
}
