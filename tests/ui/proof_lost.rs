#[probround::round_off(dist(x = uniform(0.1, 0.9)))]
fn logistic(mut x: f32) -> f32 {
    for _ in 0..20 {
        x = 2.9 * x * (1.0 - x);
    }
    x
}

fn main() {}
