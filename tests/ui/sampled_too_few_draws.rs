#[probround::round_off(dist(x = uniform(0, 1)), method = "sampled", confidence = 0.9999999)]
fn square(x: f32) -> f32 {
    x * x
}

fn main() {}
