#[probround::round_off(dist(x = uniform(0, 1)), error = "probability", confidence = 0.9)]
fn is_large(x: f32) -> bool {
    x * x > 0.5
}

fn main() {}
