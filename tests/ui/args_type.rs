#[probround::round_off(dist(x = uniform(0, 1)), args = |x: f32| (x, x))]
fn growth(a: f32, b: f64) -> f64 {
    b - f64::from(a)
}

fn main() {}
