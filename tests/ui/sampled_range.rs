#[probround::round_off(dist(x = range(0, 1)), method = "sampled")]
fn square(x: f32) -> f32 {
    x * x
}

fn main() {}
