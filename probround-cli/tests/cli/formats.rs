//! Markdown, annotations, colour and pipes.

use std::process::Stdio;

use serde_json::json;

use crate::support::{function, Run, Scratch};

/// Two programs with a name that means something in every format. The second has no threshold.
fn awkward() -> Scratch {
    let name = "a|b <img src=x> *c* [d](http://e) `f` 5%,\n::error::\u{1b}[31m";
    let programs = format!(
        "(FPCore (x) :name \"{name}\" :pre (< 1 x 2) (* x x))\n(FPCore (<b>) :name \"{name}\" <b>)"
    );
    Scratch::empty().with("one,two.fpcore", programs)
}

#[test]
fn markdown_keeps_source_as_text() {
    let run = awkward().run(&["analyze", "one,two.fpcore", "--format", "markdown"]);
    run.says(
        1,
        &[
            r"| a\|b &lt;img src=x&gt; \*c\* \[d\](http\://e) \`f\` 5%, ::error::",
            r"\`&lt;b&gt;\` has no range",
        ],
    );
    let cells = |line: &str| line.replace(r"\|", "").matches('|').count();
    assert_eq!(
        run.out.lines().take(5).map(cells).collect::<Vec<_>>(),
        [9, 9, 9, 9, 0]
    );
}

#[test]
fn each_annotation_is_one_line() {
    let run = awkward().run(&["analyze", "one,two.fpcore", "--format", "github"]);
    run.says(1, &["5%25%2C%0A%3A%3Aerror%3A%3A", "%0Ahelp: "]);
    let lines: Vec<_> = run.out.lines().collect();
    assert_eq!(lines.len(), 3);
    assert!(lines[1].starts_with("::notice file=one%2Ctwo.fpcore,line=1,col=2,title="));
    assert!(lines[0].starts_with("::error file=one%2Ctwo.fpcore,line=3,col=10,title="));
}

#[test]
fn the_worst_annotations_come_first_and_the_rest_are_counted() {
    let functions = (1..=13)
        .rev()
        .map(|rank| function(&format!("f{rank}"), &format!("budget = {rank}e-9")));
    let run =
        Scratch::package(&functions.collect::<String>()).run(&["report", "--format", "github"]);
    run.says(
        1,
        &[
            "3 more errors are in the log",
            "\n- src/lib.rs:1:38: probround: f13: ",
        ],
    );
    let errors: Vec<_> = run
        .out
        .lines()
        .filter(|line| line.starts_with("::error"))
        .collect();
    assert_eq!(errors.len(), 10);
    assert!(
        errors[0].contains("%3A f1::") && errors[9].contains("%3A f10::"),
        "{errors:#?}"
    );
}

#[test]
fn independence_is_among_the_assumptions() {
    let scratch = Scratch::package(&function("f", ""));
    let entry = &scratch.entries(&["report"]).1[0];
    assert!(entry["assumptions"].to_string().contains("independently"));
    scratch.run(&["explain", "f"]).says(0, &["independently"]);
}

#[test]
fn a_sampled_threshold_is_labelled_in_every_format_and_never_called_proved() {
    let scratch = Scratch::package(&function("f", "method = \"sampled\""));
    let entry = &scratch.entries(&["report"]).1[0];
    assert_eq!(
        (&entry["method"], &entry["sampling"]["risk"]),
        (&json!("sampled"), &json!(1e-9))
    );
    let draws = format!("sampled from {} draws", entry["sampling"]["draws"]);
    let mut texts = ["text", "markdown", "github"]
        .map(|format| scratch.run(&["report", "--format", format]).out)
        .to_vec();
    texts.push(
        scratch
            .run(&["explain", "f", "--html", "f.html", "--samples", "200"])
            .out,
    );
    texts.push(std::fs::read_to_string(scratch.path().join("f.html")).unwrap());
    for text in texts {
        assert!(
            text.contains(&draws) && text.contains("1e-9") && !text.contains("proved"),
            "{text}"
        );
    }
}

#[test]
fn a_missing_worst_case_does_not_read_as_no_error() {
    let scratch = Scratch::empty();
    let formula = ["analyze", "--expr", "x:U(-1, 1) 1 / x"];
    let run = scratch.run(&[&formula[..], &["--html", "x.html", "--samples", "100"]].concat());
    run.says(
        0,
        &[
            "unknown",
            "the division at <expr>:1:14 may meet a zero divisor",
        ],
    );
    let page = std::fs::read_to_string(scratch.path().join("x.html")).unwrap();
    assert!(
        page.contains("no bound is known") && page.contains("independently"),
        "{page}"
    );
}

#[test]
fn annotations_name_files_from_the_checkout() {
    let scratch = Scratch::package(&function("f", "budget = 1e-9, level = \"warn\""));
    let mut command = scratch.command(&["report", "--format", "github"]);
    command
        .current_dir(scratch.path().join("src"))
        .env("GITHUB_WORKSPACE", scratch.path());
    Run::of(&mut command).says(1, &["::warning file=src/lib.rs,line=1,col=38,"]);
}

#[test]
fn colour_is_for_terminals_and_never_from_the_source() {
    let scratch = awkward();
    let output = |flags: &[&str], variables: &[&str]| {
        let mut command = scratch.command(&[&["analyze", "one,two.fpcore"], flags].concat());
        Run::of(command.envs(variables.iter().map(|name| (name, "1")))).out
    };
    assert!(!output(&[], &[]).contains('\u{1b}'));
    assert!(output(&[], &["CLICOLOR_FORCE"]).contains('\u{1b}'));
    assert!(!output(&[], &["CLICOLOR_FORCE", "NO_COLOR"]).contains('\u{1b}'));
    let coloured = output(&["--color", "always"], &["NO_COLOR"]);
    assert!(coloured.contains('\u{1b}') && !coloured.contains("::\u{1b}[31m"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = Scratch::package(&function("f", ""));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(scratch.command(&["report"]).stdout(Stdio::from(writer)));
    assert_eq!((run.code, run.err.as_str()), (0, ""));
}
