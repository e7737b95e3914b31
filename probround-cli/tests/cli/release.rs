//! What scripts rely on. The files in `released` are the output of the first release.

use serde_json::Value;

use crate::support::Scratch;

/// The fields whose values are facts about the source, and not wording or a bound.
const FIXED: [&str; 14] = [
    "version",
    "name",
    "path",
    "file",
    "line",
    "column",
    "cfg",
    "status",
    "confidence",
    "unit",
    "method",
    "budget",
    "inputs",
    "samples",
];

/// Asserts that `new` has all that `old` has, with the same types. A `null` may have become a value.
fn assert_covers(new: &Value, old: &Value, path: &str) {
    let key = path.rsplit('.').next().unwrap();
    match (old, new) {
        _ if FIXED.contains(&key) => assert_eq!(new, old, "{path}"),
        (Value::Null, _) => {}
        (Value::Object(fields), _) => {
            for (name, old) in fields {
                let new = new
                    .get(name)
                    .unwrap_or_else(|| panic!("{path}.{name} is gone"));
                assert_covers(new, old, &format!("{path}.{name}"));
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            assert!(new.len() >= old.len(), "{path} is shorter");
            for (at, (new, old)) in new.iter().zip(old).enumerate() {
                assert_covers(new, old, &format!("{path}[{at}]"));
            }
        }
        _ => assert_eq!(
            std::mem::discriminant(new),
            std::mem::discriminant(old),
            "{path}"
        ),
    }
}

#[test]
fn every_field_of_a_stored_report_is_still_written() {
    let scratch = Scratch::package(include_str!("released/library.rs"));
    for (command, stored) in [
        (&["report"][..], include_str!("released/report.json")),
        (
            &["check", "--samples", "10"],
            include_str!("released/check.json"),
        ),
    ] {
        let run = scratch.run(&[command, &["--format", "json"]].concat());
        assert_eq!(run.code, 1);
        assert_covers(
            &run.json(),
            &serde_json::from_str(stored).unwrap(),
            command[0],
        );
    }
}

#[test]
fn every_flag_is_still_offered() {
    for line in include_str!("released/flags.txt").lines() {
        let (command, flags) = line.split_once(' ').unwrap();
        let help = Scratch::empty().run(&[command, "--help"]).out;
        let lines = help
            .lines()
            .filter(|line| line.trim_start().starts_with('-'));
        let offered: Vec<_> = lines
            .flat_map(|line| {
                line.split([' ', ','])
                    .filter(|word| !word.is_empty())
                    .take(2)
            })
            .collect();
        for flag in flags.split(' ') {
            assert!(offered.contains(&flag), "`{command}` has lost `{flag}`");
        }
    }
}
