#[probround::round_off(dist(x = range(1, 2)), name = TAU)]
fn square(x: f32) -> f32 {
    x * x
}

#[probround::round_off(dist(x = uniform(0, TAU)))]
fn cube(x: f32) -> f32 {
    x * x * x
}

fn main() {}
