struct Curve {
    at: fn(f32) -> f32,
}

#[probround::round_off(dist(_curve = uniform(0, 1), x = uniform(0, 1)))]
fn square(_curve: &Curve, x: f32) -> f32 {
    x * x
}

fn main() {}
