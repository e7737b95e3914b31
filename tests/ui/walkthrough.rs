const EARTH_RADIUS_KM: f32 = 6371.0;

/// How far the ground has curved away below the horizontal, `km` from here.
#[probround::round_off(dist(km = log_uniform(1, 100)), budget = 1e-6)]
pub fn drop_km(km: f32) -> f32 {
    EARTH_RADIUS_KM * (1.0 - (km / EARTH_RADIUS_KM).cos())
}

fn main() {}
