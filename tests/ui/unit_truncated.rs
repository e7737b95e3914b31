#[probround::round_off(dist(v = unit().within(0, 1)))]
fn product(v: [f32; 2]) -> f32 {
    v[0] * v[1]
}

fn main() {}
