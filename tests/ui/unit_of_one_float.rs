#[probround::round_off(dist(x = unit()))]
fn square(x: f32) -> f32 {
    x * x
}

fn main() {}
