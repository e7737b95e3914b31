mod generated {
    // Only the compiler knows which file this is.
    include!(concat!("auxiliary/", stringify!(alias), ".rs"));
}

struct Body {
    mass: generated::Real,
}

impl Body {
    #[probround::round_off(dist(self = uniform(0, 1)))]
    fn weight(&self) -> f32 {
        self.mass * 9.81
    }
}

fn main() {}
