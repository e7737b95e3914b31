#[probround::round_off(dist(gain = uniform(0, 1)))]
fn amplifier(gain: f32) -> impl Fn(f32) -> f32 {
    move |x| gain * x
}

fn main() {}
