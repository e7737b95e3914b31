enum Mode {
    Boost,
}

#[probround::round_off(dist(x = uniform(0, 1), mode = Mode::Bost))]
fn apply(x: f32, mode: Mode) -> f32 {
    match mode {
        Mode::Boost => x * 3.0,
    }
}

fn main() {}
