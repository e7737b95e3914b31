//! The attribute in rust-analyzer, asked as an editor asks it.

use crate::{run, Package};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::time::Duration;

const FIXTURE: &str = r#"
//- Cargo.toml
[package]
name = "edited"
edition = "2021"
[workspace]
[dependencies]
glam = "0.34"
probround = { path = ROOT }

//- build.rs
fn main() { println!("cargo::rustc-cfg=probed"); }

//- src/lib.rs
mod helpers;
pub mod moves;

//- src/helpers.rs
pub const GAIN: f32 = if cfg!(probed) { 3.0 } else { 50.0 };
pub fn across(v: glam::Vec3A, n: glam::Vec3A) -> glam::Vec3A {
    v.dot(n) * n
}

//- src/moves.rs
use crate::helpers::{across, GAIN};
use glam::Vec3A;
#[probround::round_off(dist(_ = uniform(-1, 1)))]
pub fn bounce(v: Vec3A, n: Vec3A) -> Vec3A { v - GAIN * across(v, n) }
pub const HOVERED: f32 = BOUNCE_ROUND_OFF;
#[probround::round_off(dist(_ = uniform(-1, 1)), budget = 1e-9, level = "deny")]
pub fn over(v: Vec3A) -> Vec3A { across(v, v) * 0.1 }

//- src/main.rs
fn main() { print!("{:?}", edited::moves::HOVERED); }
"#;

/// A language server, which is ended when this is dropped.
struct Server {
    process: Child,
    output: BufReader<std::process::ChildStdout>,
    requests: usize,
}

impl Server {
    /// Starts it on the package, and waits until it has loaded the macros.
    fn start(package: &Package) -> Self {
        let mut command = package.program("rust-analyzer");
        let pipes = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = pipes.spawn().expect("rust-analyzer is not installed");
        let output = BufReader::new(process.stdout.take().unwrap());
        let mut server = Self {
            process,
            output,
            requests: 0,
        };
        let capabilities = r#"{"experimental": {"serverStatusNotification": true},
            "textDocument": {"diagnostic": {}}}"#;
        let options = r#"{"checkOnSave": false, "cachePriming": {"enable": false}}"#;
        let parameters = format!(
            r#"{{"rootUri": {}, "capabilities": {capabilities}, "initializationOptions": {options}}}"#,
            uri(package, "")
        );
        server.ask("initialize", &parameters);
        server.send(r#""method": "initialized", "params": {}"#);
        while !server.receive().contains(r#""quiescent":true"#) {}
        server
    }

    fn send(&mut self, fields: &str) {
        let text = format!(r#"{{"jsonrpc": "2.0", {fields}}}"#);
        let input = self.process.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn receive(&mut self) -> String {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0);
        }
        let length = header.trim().strip_prefix("Content-Length: ").unwrap();
        let mut text = vec![0; length.parse().unwrap()];
        self.output.read_exact(&mut text).unwrap();
        String::from_utf8(text).unwrap()
    }

    fn ask(&mut self, method: &str, parameters: &str) -> String {
        self.requests += 1;
        let id = format!(r#""id":"request {}""#, self.requests);
        self.send(&format!(
            r#"{id}, "method": "{method}", "params": {parameters}"#
        ));
        let mut messages = std::iter::repeat_with(|| self.receive());
        messages.find(|message| message.contains(&id)).unwrap()
    }

    /// Asks until the answer has this text, since the server may still be catching up.
    #[track_caller]
    fn answers(&mut self, method: &str, parameters: &str, wanted: &str) -> String {
        let mut answer = String::new();
        for _ in 0..30 {
            answer = self.ask(method, parameters);
            if answer.contains(wanted) {
                return answer;
            }
            std::thread::sleep(Duration::from_secs(1));
        }
        panic!("no {wanted:?} in {answer}");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The address of a file of the package, in quotes.
fn uri(package: &Package, file: &str) -> String {
    let path = package.0.join(file).display().to_string();
    format!(
        "\"file:///{}\"",
        path.replace('\\', "/").trim_start_matches('/')
    )
}

#[test]
#[ignore = "needs rust-analyzer"]
fn hovering_gives_the_figure_of_a_real_build_and_notes_have_their_places() {
    let package = Package::of_fixture("edited", FIXTURE);
    package.edit("src/moves.rs", "deny", "warn");
    let built: f32 = run(&mut package.command("run")).unwrap().parse().unwrap();
    package.edit("src/moves.rs", "warn", "deny");

    let mut server = Server::start(&package);
    let document = format!(
        r#""textDocument": {{"uri": {}}}"#,
        uri(&package, "src/moves.rs")
    );
    let place = format!(r#"{{{document}, "position": {{"line": 4, "character": 28}}}}"#);
    let hover = server.answers("textDocument/hover", &place, "error is at most");
    assert!(hover.contains(&format!("{built:?}")), "{built} in {hover}");

    let whole = format!("{{{document}}}");
    let errors = server.answers("textDocument/diagnostic", &whole, "over its budget");
    for place in [
        "--> ",
        "src/moves.rs:7:34 through `across`",
        "src/moves.rs:7:47",
    ] {
        assert!(errors.contains(place), "no {place} in {errors}");
    }
}
