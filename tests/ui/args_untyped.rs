#[probround::round_off(dist(_ = uniform(0, 1)), args = |x, step: f32| (x, x + step))]
fn growth(a: f32, b: f32) -> f32 {
    b - a
}

fn main() {}
