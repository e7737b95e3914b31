#[probround::round_off(dist(x = uniform(0, 1)), given(T = 32))]
fn square<T: Copy + std::ops::Mul<Output = T>>(x: T) -> T {
    x * x
}

fn main() {}
