//! The command takes the values in `given` on trust, so wrong ones make recordings that are wrong.

mod elsewhere {
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}

#[round_off(dist(x = uniform(1, 2)), given(elsewhere::GAIN = 1.1))]
fn honest(x: f32) -> f32 {
    x * elsewhere::GAIN
}

#[round_off(dist(x = uniform(1, 2)), given(elsewhere::GAIN = 1.1000001))]
fn last_bit(x: f32) -> f32 {
    x * elsewhere::GAIN
}

#[round_off(dist(x = uniform(1, 2)), given(elsewhere::GAIN = 1.10001))]
fn behind_a_library_call(x: f32) -> f32 {
    x.exp().ln() * elsewhere::GAIN
}

#[round_off(dist(x = uniform(1, 2)), given(elsewhere::BY_PROFILE = 2))]
fn in_release_only(x: f32) -> f32 {
    x * x * elsewhere::BY_PROFILE
}

#[round_off(dist(xs = uniform(1, 2)), given(elsewhere::GAIN = 1.2))]
fn written(xs: &mut [f32; 2]) {
    xs[1] *= elsewhere::GAIN;
}

#[round_off(dist(x = uniform(1, 2)), given(elsewhere::GAIN = 3))]
fn variant(x: f32) -> Option<f32> {
    if x < elsewhere::GAIN {
        Some(x * x)
    } else {
        None
    }
}

#[round_off(dist(x = uniform(1, 2)), given(elsewhere::GAIN = 3))]
fn panicking(x: f32) -> f32 {
    assert!(x < elsewhere::GAIN, "too large");
    x * x
}

#[round_off(dist(x = uniform(1, 2)))]
fn uncallable(x: f32, _: &dyn std::fmt::Debug) -> f32 {
    x * x
}
