use std::os::raw;

#[probround::round_off(dist(x = uniform(0, 1)), precision = f64)]
fn square(x: raw::c_float) -> raw::c_float {
    x * x
}

fn main() {}
