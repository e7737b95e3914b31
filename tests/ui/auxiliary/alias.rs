pub type Real = f32;
