//! What the system tells of the hardware, the tools and this process. Linux tells the most.

use std::process::Command;

/// A sentence on where the times were taken.
pub fn description() -> String {
    let processor = field("/proc/cpuinfo", "model name");
    let processor = processor.unwrap_or_else(|| std::env::consts::ARCH.to_owned());
    let tools: Vec<_> = ["rustc", "gappa"].into_iter().filter_map(version).collect();
    format!(
        "Measured on one core of: {processor}. Tools: {}.",
        tools.join(", ")
    )
}

/// The name and the version of `program`, if it is installed.
pub fn version(program: &str) -> Option<String> {
    let output = Command::new(program).arg("--version").output().ok()?;
    let text = String::from_utf8([output.stdout, output.stderr].concat()).ok()?;
    Some(
        text.split_whitespace()
            .take(2)
            .collect::<Vec<_>>()
            .join(" "),
    )
}

/// Whether GNU `time`, which tells the memory of another program, is installed.
pub fn has_gnu_time() -> bool {
    version("time").is_some_and(|version| version.contains("GNU"))
}

/// The most memory that this process has held.
pub fn peak_megabytes() -> Option<f64> {
    let peak = field("/proc/self/status", "VmHWM")?;
    Some(peak.strip_suffix(" kB")?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// What follows `name` and a colon in the file at `path`.
fn field(path: &str, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(path).ok()?;
    let (_, value) = text
        .lines()
        .find(|line| line.starts_with(name))?
        .split_once(':')?;
    Some(value.trim().to_owned())
}
