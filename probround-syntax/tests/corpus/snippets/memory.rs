//! One type read as another: bits, unions, `transmute` and casts of pointers.
use core::mem::{transmute, MaybeUninit};
#[derive(Clone, Copy)]
#[repr(C)]
struct V { a: f32, b: f32, c: f32 }
#[repr(C)]
#[derive(Clone, Copy)]
union U { v: V, all: [f32; 3], bits: [u32; 3] }
#[repr(C, align(16))]
struct Aligned<T>(T);

//# abs_by_bits
pub fn f(x: f32, y: f32) -> f32 { f32::from_bits(x.to_bits() & 0x7fff_ffff) + y }
//# negation_by_bits
pub fn f(x: f32, y: f32) -> f64 { f64::from_bits((x as f64).to_bits() ^ (1 << 63)) * y as f64 }
//# copysign_by_bits
pub fn f(x: f32, y: f32) -> f32 { let (mut a, b) = ((x + 3.0).to_bits(), y.to_bits()); a &= !0 >> 1; a |= b & 0x8000_0000; f32::from_bits(a) }
//# sign_by_a_shift
pub fn f(x: f32, y: f32) -> f32 { if x.to_bits() >> 31 == 1 { y } else { ((y.to_bits() as i32) >> 31) as f32 } }
//# sign_by_a_mask
pub fn f(x: f32, y: f32) -> f32 { if !x.to_bits() & 0x8000_0000 != 0 { x } else { y } }
//# select_by_a_mask
pub fn f(x: f32, y: f32) -> f32 { let m = if x < y { u32::MAX } else { 0 }; f32::from_bits(x.to_bits() & m | (y * 3.0).to_bits() & !m) }
//# bits_of_a_constant
pub fn f(x: f32, y: f32) -> f32 { x * f32::from_bits(1.5f32.to_bits() + 1) + y * (2f32.to_bits() >> 23) as f32 }
//# exponent_by_bits refused
pub fn f(x: f32, y: f32) -> f32 { (x.to_bits() >> 23) as f32 + y }
//# inverse_root_by_bits refused
pub fn f(x: f32, y: f32) -> f32 { f32::from_bits(0x5f37_59df - (x.abs().to_bits() >> 1)) + y }
//# bits_as_a_number refused
pub fn f(x: f32, y: f32) -> f32 { x.to_bits() as f32 + y }
//# bits_widened refused
pub fn f(x: f32, y: f32) -> f64 { f64::from_bits(x.to_bits() as u64) + y as f64 }
//# union_read
pub fn f(x: f32, y: f32) -> f32 { let u = U { all: [x, y, 3.0] }; unsafe { u.v.b - 2.0 * u.all[0] * u.v.c } }
//# union_written
pub fn f(x: f32, y: f32) -> f32 { let mut u = U { all: [x, y, 3.0] }; unsafe { u.v.b *= x; u.all[2] = y; u.all[1] - u.v.c } }
//# union_of_bits
pub fn f(x: f32, y: f32) -> f32 { let b = unsafe { U { all: [x, y, 1.0] }.bits }; unsafe { U { bits: [b[1] ^ 1 << 31, b[0], 0x4000_0000] }.all }.iter().fold(0.0, |s, v| s * 0.7 + v) }
//# transmuted
pub fn f(x: f32, y: f32) -> f32 { let v: V = unsafe { transmute([x, y, 3.0]) }; let m: [[f32; 2]; 3] = unsafe { transmute([v, v]) }; m[1][1] - m[2][0] * v.c }
//# transmuted_reference
pub fn f(x: f32, y: f32) -> f32 { let mut v = V { a: x, b: y, c: 1.0 }; let r: &mut [f32; 3] = unsafe { transmute(&mut v) }; r.swap(0, 2); r[1] *= 3.0; v.a - v.b * v.c }
//# transmuted_tuple refused
pub fn f(x: f32, y: f32) -> f32 { let t: (f32, f32) = unsafe { transmute([x, y]) }; t.0 }
//# struct_without_repr refused
struct R { a: f32, b: f32 }
pub fn f(x: f32, y: f32) -> f32 { let t: [f32; 2] = unsafe { transmute(R { a: x, b: y }) }; t[0] }
//# transmuted_to_another_size refused
pub fn f(x: f32, y: f32) -> f64 { unsafe { transmute([x, y]) } }
//# padding_is_skipped
#[repr(C)]
struct Two(Aligned<V>, f32);
pub fn f(x: f32, y: f32) -> f32 { let t = Two(Aligned(V { a: x, b: 1.0, c: 2.0 }), y); let p = &t as *const Two as *const [f32; 5]; unsafe { (*p)[4] - 3.0 * (*p)[0] } }
//# deref_by_a_cast
#[repr(transparent)]
struct W([f32; 4]);
impl core::ops::Deref for W { type Target = V; fn deref(&self) -> &V { unsafe { &*(self as *const Self).cast() } } }
impl core::ops::DerefMut for W { fn deref_mut(&mut self) -> &mut V { unsafe { &mut *(self as *mut Self as *mut Self::Target) } } }
pub fn f(x: f32, y: f32) -> f32 { let mut w = W([x, y, 3.0, 4.0]); w.b *= w.c; if x > y { *w = V { a: y, ..*w }; } w.0[1] - w.a + w.0[3] }
//# pointer_read_and_write
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 3.0]; let p = a.as_mut_ptr(); unsafe { p.add(2).write(*p * p.add(1).read()); *p.add(1) += 1.0; } a[2] - a[1] }
//# pointer_sees_later_writes
pub fn f(x: f32, y: f32) -> f32 { let mut k = x; let p = &mut k as *mut f32; let q = p as *const f32; unsafe { *p *= y; *q } }
//# pointer_goes_back refused
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y]; unsafe { *a.as_ptr().add(1).sub(1) } }
//# written_before_use
pub fn f(x: f32, y: f32) -> f32 { let mut out: MaybeUninit<Aligned<V>> = MaybeUninit::uninit(); unsafe { out.as_mut_ptr().cast::<[f32; 4]>().write([x, y, 3.0, 4.0]); let v = out.assume_init().0; v.a - v.b * v.c } }
//# sizes
pub fn f(x: f32, y: f32) -> f32 { x * size_of::<Aligned<V>>() as f32 + y * core::mem::size_of::<[f64; 3]>() as f32 }
//# cast_by_bytemuck
pub fn f(x: f32, y: f32) -> f32 { let rows: [[f32; 2]; 2] = bytemuck::cast([x, y, 1.0, x * y]); rows[1][1] - rows[0][1] + bytemuck::cast::<u32, f32>(bytemuck::cast::<f32, u32>(x) ^ 1 << 31) }
//# cast_to_another_size_panics
pub fn f(x: f32, y: f32) -> f32 { if x > 1.0 { bytemuck::cast::<[f32; 2], f32>([x, y]) } else { y } }
