#[probround::round_off(dist(_ = uniform(0, 1)), args = |k: f32, x: f32| (move |y: f32| k * y, x))]
fn twice(f: impl Fn(f32) -> f32, x: f32) -> f32 {
    f(f(x))
}

fn main() {}
