#[probround::round_off(dist(x = uniform(0, 1)), args = |x: f32| (x, x))]
fn lerp(a: f32, b: f32, t: f32) -> f32 {
    a + (b - a) * t
}

fn main() {}
