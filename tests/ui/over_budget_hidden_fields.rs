mod geometry {
    pub struct Point {
        x: f32,
        y: f32,
    }

    impl Point {
        pub fn new(x: f32, y: f32) -> Self {
            Self { x, y }
        }

        pub fn sum(&self) -> f32 {
            self.x + self.y
        }
    }
}

#[probround::round_off(dist(p = uniform(1, 2)), budget = 1e-9)]
fn total(p: geometry::Point) -> f32 {
    p.sum()
}

fn main() {}
