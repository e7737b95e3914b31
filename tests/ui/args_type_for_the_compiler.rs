#[probround::round_off(dist(x = uniform(0, 1)), args = |x: f32| [x, x])]
fn total(terms: Vec<f32>) -> f32 {
    terms.iter().sum()
}

fn main() {}
