#[probround::round_off(dist(x = uniform(0, 1)), error = "probability")]
fn square(x: f32) -> f32 {
    x * x
}

fn main() {}
