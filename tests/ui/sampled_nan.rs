#[probround::round_off(dist(_ = normal(100, 0.01)), method = "sampled")]
fn deviation(a: f32, b: f32) -> f32 {
    let mean = (a + b) / 2.0;
    ((a * a + b * b) / 2.0 - mean * mean).sqrt()
}

fn main() {}
