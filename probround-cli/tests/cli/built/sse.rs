// A result that is more aligned than the argument whose bytes it has.

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Lanes(core::arch::x86_64::__m128);

impl From<[f32; 4]> for Lanes {
    #[inline]
    #[round_off(dist(floats = uniform(1, 2)), name = _)]
    fn from(floats: [f32; 4]) -> Self {
        Self(unsafe { core::arch::x86_64::_mm_loadu_ps(floats.as_ptr()) })
    }
}
