struct Body {
    mass: std::ffi::c_double,
}

impl Body {
    #[probround::round_off(dist(self = uniform(0, 1)))]
    fn weight(&self) -> f64 {
        self.mass * 9.81
    }
}

fn main() {}
