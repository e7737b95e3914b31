fn close_pair(x: f32, steps: u8) -> (f32, f32) {
    assert!(steps > 0);
    (x, x + 0.001 * f32::from(steps))
}

#[probround::round_off(dist(x = uniform(0, 1), steps = 0), args = close_pair)]
fn growth(a: f32, b: f32) -> f32 {
    b - a
}

fn main() {}
