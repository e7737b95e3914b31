#[probround::round_off(dist(x = uniform(0, 1), _size = uniform(0, 1)))]
fn square(x: f32, _size: (u8, u8)) -> f32 {
    x * x
}

fn main() {}
