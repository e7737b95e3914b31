#[probround::round_off(dist(x = uniform(0, 1)), args = |x: f32| x * 0.1, inputs = "rounded")]
fn square(x: f32) -> f32 {
    x * x
}

fn main() {}
