//! Where the 2018 edition differs.
//! edition 2018

//# array_by_value_in_a_loop
pub fn f(x: f32, y: f32) -> f32 { let mut s = 0.0; for v in [x, y] { s = s * 2.0 + v; } s }
//# move_takes_the_whole_struct
#[derive(Clone, Copy)]
struct P { a: f32, b: f32 }
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; let g = move || p.a; p.a = p.b; g() - p.a * 2.0 }
//# implicit_move_then_assigned
pub fn f(x: f32, y: f32) -> f32 {
    let mut v = vec![x, x];
    let g = || v.into_iter().sum::<f32>();
    v = vec![y];
    g() - v[0]
}
//# array_is_iterated_by_reference
trait Half { fn half(self) -> f32; }
impl Half for f32 { fn half(self) -> f32 { self * 0.5 } }
impl Half for &f32 { fn half(self) -> f32 { *self * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 {
    let (a, b, v) = ([x, y], [y; 2], vec![x, y]);
    a.into_iter().chain(b.into_iter()).map(|v| v.half()).sum::<f32>() + v.into_iter().map(|v| v.half()).sum::<f32>()
}
