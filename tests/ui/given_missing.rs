#[probround::round_off(dist(x = uniform(0, 1)))]
fn scaled<const UP: u16, const DOWN: u16>(x: f32) -> f32 {
    x * f32::from(UP) / f32::from(DOWN)
}

fn main() {}
