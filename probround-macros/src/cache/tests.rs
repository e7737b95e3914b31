use super::*;
use probround_core::{
    Builder, Comparison, Distribution, Effort, ErrorUnit, Family, Format, Inputs, Literals, Method,
    Origin, Real, Unary,
};
use std::cell::Cell;
use std::collections::HashSet;

/// A folder that is removed with all in it.
struct Scratch(PathBuf);

impl Scratch {
    fn new(test: &str) -> Self {
        let path = env::temp_dir().join(format!("probround-cache-{}-{test}", process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn entry(&self, question: &[u8]) -> Entry {
        Entry::new(&self.0.join("results"), question)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// `function(x + shift)`, with each part open to change.
#[derive(Clone, Copy)]
struct Formula {
    function: Unary,
    shift: &'static str,
    family: Family,
    name: &'static str,
    format: Format,
    origin: u32,
    meanings: (Literals, Inputs),
    asserts: bool,
}

const LOGARITHM: Formula = Formula {
    function: Unary::Ln,
    shift: "0.1",
    family: Family::Uniform { lo: 0.0, hi: 1.0 },
    name: "x",
    format: Format::F32,
    origin: 1,
    meanings: (Literals::Written, Inputs::Exact),
    asserts: false,
};

impl Formula {
    fn program(self) -> Program {
        let (mut builder, at) = (
            Builder::new(self.meanings.0, self.meanings.1),
            Origin(self.origin),
        );
        let distribution = Distribution::new(self.family).unwrap();
        let x = builder.input(self.name, self.format, distribution, Origin(0));
        let shift = builder.literal(&Real::parse(self.shift).unwrap(), self.format, at);
        let test = builder.compare(Comparison::Less, shift, x, at);
        if self.asserts {
            builder.require(test, at);
        }
        let sum = builder.add(x, shift, at);
        let result = builder.unary(self.function, sum, Origin(2));
        builder.finish(&[result]).unwrap()
    }
}

fn quick(change: fn(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    settings.effort = Effort::Quick;
    change(&mut settings);
    settings
}

fn over_budget() -> Analysis {
    probround_core::analyze(&LOGARITHM.program(), &quick(|s| s.budget = Some(1e-9)))
}

/// Asks `entry` for `expected`, and says whether that had to be computed.
#[track_caller]
fn misses(entry: &Entry, expected: &Analysis) -> bool {
    let missed = Cell::new(false);
    let found = entry.get_or(&|| {
        missed.set(true);
        expected.clone()
    });
    assert_eq!(&found, expected);
    missed.get()
}

#[test]
fn every_kind_of_result_comes_back_as_it_was() {
    let scratch = Scratch::new("kinds");
    let negative = Formula {
        shift: "-0.5",
        ..LOGARITHM
    };
    let range = Formula {
        family: Family::Range { lo: 0.0, hi: 1.0 },
        ..LOGARITHM
    };
    let sampled = quick(|s| s.method = Method::Sampled);
    let mut kinds = HashSet::new();
    for (formula, settings) in [
        (LOGARITHM, quick(|s| s.budget = Some(1e-9))),
        (LOGARITHM, sampled),
        (negative, quick(|_| {})),
        (LOGARITHM, quick(|s| s.method = Method::Markov)),
        (range, sampled),
        (
            LOGARITHM,
            quick(|s| (s.method, s.confidence) = (Method::Sampled, 0.999999)),
        ),
    ] {
        let program = formula.program();
        let analysis = probround_core::analyze(&program, &settings);
        kinds.insert(analysis.as_ref().err().map(std::mem::discriminant));
        let entry = scratch.entry(&stored::question(&program, &settings));
        assert!(
            misses(&entry, &analysis) && !misses(&entry, &analysis),
            "{analysis:?}"
        );
    }
    assert_eq!(kinds.len(), 5);
}

#[test]
fn any_change_to_the_question_changes_the_key() {
    let formulas = [
        LOGARITHM,
        Formula {
            function: Unary::Log2,
            ..LOGARITHM
        },
        // It is the same float, and another real number.
        Formula {
            shift: "0.1000000000000000000000000000000000000001",
            ..LOGARITHM
        },
        Formula {
            family: Family::Uniform {
                lo: 0.0,
                hi: 1.0_f64.next_up(),
            },
            ..LOGARITHM
        },
        Formula {
            family: Family::Range { lo: 0.0, hi: 1.0 },
            ..LOGARITHM
        },
        Formula {
            name: "y",
            ..LOGARITHM
        },
        Formula {
            format: Format::F64,
            ..LOGARITHM
        },
        Formula {
            origin: 3,
            ..LOGARITHM
        },
        Formula {
            meanings: (Literals::Stored, Inputs::Exact),
            ..LOGARITHM
        },
        Formula {
            meanings: (Literals::Written, Inputs::Rounded),
            ..LOGARITHM
        },
        Formula {
            asserts: true,
            ..LOGARITHM
        },
    ];
    let changes: [fn(&mut Settings); 9] = [
        |_| {},
        |s| s.confidence = s.confidence.next_up(),
        |s| s.budget = Some(1.0),
        |s| s.unit = ErrorUnit::Ulps,
        |s| s.method = Method::Sampled,
        |s| s.order = Some(2),
        |s| s.partitions = Some(2),
        |s| s.effort = Effort::Thorough,
        |s| s.libm_ulps = Some(2.0),
    ];
    let mut keys = HashSet::new();
    for formula in formulas {
        for change in changes {
            let key = || digest(0, &stored::question(&formula.program(), &quick(change)));
            assert!(keys.insert(key()) && !keys.insert(key()));
        }
    }
}

#[test]
fn a_truncated_or_corrupt_entry_is_computed_again_and_mended() {
    let (scratch, analysis) = (Scratch::new("damage"), over_budget());
    let entry = scratch.entry(b"question");
    misses(&entry, &analysis);
    let whole = fs::read(&entry.path).unwrap();
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << (at % 8);
        for damaged in [&whole[..at], &flipped] {
            fs::write(&entry.path, damaged).unwrap();
            assert!(misses(&entry, &analysis) && !misses(&entry, &analysis));
        }
    }
}

#[test]
fn an_entry_under_another_name_is_not_believed() {
    let scratch = Scratch::new("renamed");
    let (first, second) = (scratch.entry(b"first"), scratch.entry(b"second"));
    let other = Err(Error::PolynomialTooLarge);
    misses(&first, &over_budget());
    misses(&second, &other);
    fs::copy(&first.path, &second.path).unwrap();
    assert!(misses(&second, &other));
}

/// Permissions would not stop a test that runs as root, so something else is put in the way.
#[test]
fn an_unwritable_cache_only_misses() {
    let (scratch, analysis) = (Scratch::new("unwritable"), over_budget());
    let entry = scratch.entry(b"question");
    fs::create_dir_all(&entry.path).unwrap();
    assert!(misses(&entry, &analysis) && misses(&entry, &analysis));
    assert_eq!(
        fs::read_dir(entry.path.parent().unwrap()).unwrap().count(),
        1
    );

    fs::remove_dir_all(scratch.0.join("results")).unwrap();
    fs::write(scratch.0.join("results"), "").unwrap();
    assert!(misses(&entry, &analysis) && misses(&entry, &analysis));

    fs::remove_dir_all(&scratch.0).unwrap();
    assert!(misses(&entry, &analysis) && !scratch.0.exists());
}

#[test]
fn writers_at_the_same_time_give_only_right_results() {
    let scratch = Scratch::new("concurrent");
    let analyses = [over_budget(), Err(Error::ConfidenceOutOfReach)];
    std::thread::scope(|threads| {
        for _ in 0..6 {
            threads.spawn(|| {
                for turn in 0..200_usize {
                    let entry = scratch.entry(&[turn as u8 % 2]);
                    if !misses(&entry, &analyses[turn % 2]) {
                        let _ = fs::remove_file(&entry.path);
                    }
                }
            });
        }
    });
    let entry = scratch.entry(&[0]);
    misses(&entry, &analyses[0]);
    assert!(!misses(&entry, &analyses[0]));
}

#[test]
fn the_oldest_entries_make_room() {
    let scratch = Scratch::new("bounded");
    let entry = |number: u64| Entry {
        key: number.into(),
        path: scratch.0.join(format!("results/0/{number}")),
    };
    for number in 0..12 {
        entry(number)
            .write(vec![0; FOLDER_BYTES as usize / 5])
            .unwrap();
        let file = fs::File::options()
            .write(true)
            .open(entry(number).path)
            .unwrap();
        file.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(number))
            .unwrap();
    }
    assert!(entry(12).write(vec![0; FOLDER_BYTES as usize]).is_err());
    let kept: Vec<u64> = (0..13)
        .filter(|&number| entry(number).path.exists())
        .collect();
    assert_eq!(kept, [8, 9, 10, 11]);
}
