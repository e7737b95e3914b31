mod absent;

#[round_off(dist(x = uniform(1, 2)), budget = 1e-9)]
fn over_budget(x: f32) -> f32 {
    x * x + x
}

#[cfg(unix)]
#[round_off(dist(x = normal(0, 1), y = range(1, 2)), error = "relative", confidence = 0.9)]
fn with_a_hazard(x: f64, y: f64) -> f64 {
    y / x
}

#[round_off(dist(x = uniform(-1, 1)))]
fn no_threshold(x: f32) -> f32 {
    x.sqrt()
}

#[round_off(dist(x = uniform(1, 2)), method = "central")]
fn refused(x: f32) -> f32 {
    elsewhere(x)
}
