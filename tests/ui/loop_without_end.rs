#[probround::round_off(dist(x = uniform(0, 1)))]
fn settled(mut x: f32) -> f32 {
    while x > 0.0 {
        x = x.sqrt();
    }
    x
}

fn main() {}
