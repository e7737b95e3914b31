//! The page of `explain` as a real browser lays it out.

use std::process::Command;

use crate::support::{Run, Scratch};

const PHONE_WIDTH: u32 = 375;

/// The width of the content of `page` in a window of a phone's width.
fn width_on_a_phone(page: &str) -> u32 {
    // Headless Chromium has no window that narrow, so the page goes in a frame.
    let frame = format!(
        "<iframe width={PHONE_WIDTH} height=9000 srcdoc=\"{}\" \
         onload=\"document.title = contentDocument.documentElement.scrollWidth\"></iframe>",
        page.replace('&', "&amp;").replace('"', "&quot;")
    );
    let scratch = Scratch::empty().with("frame.html", frame);
    let is_root = Run::of(Command::new("id").arg("-u")).out.trim() == "0";
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser
        .args([
            "--headless",
            "--dump-dom",
            "--disable-gpu",
            "--no-first-run",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ])
        // Chromium does not start as root with its sandbox.
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            scratch.path().join("profile").display()
        ))
        .arg(scratch.path().join("frame.html"));
    let run = Run::of(&mut browser);
    let title = run
        .out
        .split_once("<title>")
        .and_then(|(_, rest)| rest.split_once('<'));
    title
        .and_then(|(width, _)| width.parse().ok())
        .unwrap_or_else(|| panic!("{run:?}"))
}

#[test]
#[ignore = "needs `chromium` on the PATH, or its path in CHROMIUM"]
fn the_page_fits_a_phone() {
    let name = "a_name_that_is_far_too_long_for_one_line_of_a_small_screen";
    let scratch = Scratch::package(&format!(
        "#[round_off(dist({name} = uniform(1, 2)), budget = 1e-9)]
        fn {name}({name}: f32) -> f32 {{ ({name}*{name}+{name}).sqrt() }}"
    ));
    scratch
        .run(&["explain", name, "--html", "page.html", "--samples", "200"])
        .says(0, &[]);
    let page = std::fs::read_to_string(scratch.path().join("page.html")).unwrap();
    assert_eq!(width_on_a_phone(&page), PHONE_WIDTH);
    assert!(width_on_a_phone(&page.replace("overflow-wrap", "unknown")) > PHONE_WIDTH);
}
