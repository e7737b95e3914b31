struct Limits;

#[probround::round_off(dist(x = uniform(0, 1), gain = Limits::GAIN))]
fn amplified(x: f32, gain: f32) -> f32 {
    x * gain
}

fn main() {}
