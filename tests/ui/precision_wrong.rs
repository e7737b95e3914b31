mod generated {
    // Only the compiler knows which file this is.
    include!(concat!("auxiliary/", stringify!(alias), ".rs"));
}

#[probround::round_off(dist(x = uniform(0, 1)), precision = f64)]
fn square(x: generated::Real) -> generated::Real {
    x * x
}

fn main() {}
