//! A build script, whose consts only the compiler sees.

fn main() {
    let file = std::env::var("OUT_DIR").unwrap() + "/generated.rs";
    let by_profile = if std::env::var("PROFILE").unwrap() == "debug" { 2 } else { 3 };
    let code = format!("pub const GAIN: f32 = 1.1; pub const BY_PROFILE: f32 = {by_profile}.0;");
    std::fs::write(file, code).unwrap();
}
