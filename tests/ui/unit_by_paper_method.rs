#[probround::round_off(dist(v = unit()), method = "markov")]
fn product(v: [f32; 2]) -> f32 {
    v[0] * v[1]
}

fn main() {}
