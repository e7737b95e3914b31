#[probround::round_off(dist(x = uniform(0, 1), negate = uniform(0, 1)))]
fn square(x: f32, negate: bool) -> f32 {
    if negate { -x * x } else { x * x }
}

fn main() {}
