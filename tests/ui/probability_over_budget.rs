#[probround::round_off(dist(x = uniform(0, 1)), error = "probability", budget = 1e-4)]
fn is_past(x: f32) -> bool {
    x + 100_000.0 > 100_000.5
}

fn main() {}
