#[probround::round_off(dist(xs = uniform(0, 1)), len(xs = 1), args = |xs: &[f32]| (xs[0], xs[1]))]
fn growth(a: f32, b: f32) -> f32 {
    b - a
}

fn main() {}
