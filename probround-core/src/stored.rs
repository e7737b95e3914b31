//! Questions and answers as bytes, for the attribute's cache. This is no stable interface, and the
//! bytes mean something only to the build that wrote them.

use crate::{
    Constant, Effort, Error, ErrorUnit, Evidence, Example, Fault, Hazard, Input, InputRange,
    LibraryAccuracy, Node, Origin, Overrun, Program, Report, Requirement, Sampling, Settings,
    Share,
};
use std::any::TypeId;
use std::hash::{Hash, Hasher};
use std::sync::Mutex;

/// A folder of this crate's build, which `cargo clean` removes.
pub const BUILD_FOLDER: &str = env!("OUT_DIR");

/// All that the result of [`analyze`](crate::analyze) depends on.
pub fn question(program: &Program, settings: &Settings) -> Vec<u8> {
    // The patterns have no `..`, so that a new field cannot be forgotten.
    let Program {
        nodes,
        inputs,
        constants,
        outputs,
        requirements,
        input_model,
        literals,
    } = program;
    let mut out = Bytes(Vec::with_capacity(32 * nodes.len() + 1024));
    // A type's id changes with the compiler, and with the version of any dependency.
    let build = (env!("PROBROUND_SOURCE"), TypeId::of::<Report>());
    let counts = [
        nodes.len(),
        inputs.len(),
        constants.len(),
        requirements.len(),
    ];
    format!("{build:?}{settings:?}{input_model:?}{literals:?}{counts:?}").hash(&mut out);
    outputs.hash(&mut out);
    let mut last_format = None;
    // What is known of a constant tells how it was rounded. For other nodes it follows from the rest.
    for Node {
        op,
        format,
        origin,
        known,
    } in nodes
    {
        (op, origin).hash(&mut out);
        out.change(last_format.replace(format) != Some(format), format);
        if let Some(known) = known {
            [known.stored, known.excess.lo, known.excess.hi]
                .map(f64::to_bits)
                .hash(&mut out);
        }
        known.is_some().hash(&mut out);
    }
    let mut last_distribution = None;
    for Input {
        name,
        distribution,
        value,
    } in inputs
    {
        (name, value).hash(&mut out);
        out.change(
            last_distribution.replace(distribution) != Some(distribution),
            distribution,
        );
    }
    for Constant { stored, written } in constants {
        let ratio = written.as_ref().map(|real| real.as_ratio());
        (
            stored.to_bits(),
            ratio.map(|ratio| (ratio.numer(), ratio.denom())),
        )
            .hash(&mut out);
    }
    for Requirement {
        demand,
        value,
        origin,
    } in requirements
    {
        (*demand as u8, value, origin).hash(&mut out);
    }
    out.0
}

/// `result` as bytes; `None` for a mistake in the question, which takes no work to find.
pub fn encode(result: &Result<Report, Error>) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    let mut put = |kind: u64, fields: &[&dyn Stored]| {
        kind.write(&mut out);
        fields.iter().for_each(|field| field.write(&mut out));
    };
    match result {
        Ok(report) => put(0, &[report]),
        Err(Error::NoFiniteThreshold {
            hazard,
            inputs,
            probability,
            evidence,
        }) => put(
            1,
            &[hazard, inputs, probability, &evidence.as_deref().cloned()],
        ),
        Err(Error::UnsupportedByMethod { origin, what }) => put(2, &[origin, what]),
        Err(Error::PolynomialTooLarge) => put(3, &[]),
        Err(Error::ConfidenceOutOfReach) => put(4, &[]),
        Err(Error::SampledRange(origin)) => put(5, &[origin]),
        Err(Error::TooFewDraws {
            needed,
            allowed,
            sufficient_effort,
        }) => put(6, &[needed, allowed, sufficient_effort]),
        Err(_) => return None,
    }
    Some(out)
}

/// The result that was [encoded](encode) as `bytes`, if they are one.
pub fn decode(mut bytes: &[u8]) -> Option<Result<Report, Error>> {
    let from = &mut bytes;
    let result = match u64::read(from)? {
        0 => Ok(Report::read(from)?),
        1 => Err(Error::NoFiniteThreshold {
            hazard: Stored::read(from)?,
            inputs: Stored::read(from)?,
            probability: Stored::read(from)?,
            evidence: Option::<Evidence>::read(from)?.map(Box::new),
        }),
        2 => Err(Error::UnsupportedByMethod {
            origin: Stored::read(from)?,
            what: Stored::read(from)?,
        }),
        3 => Err(Error::PolynomialTooLarge),
        4 => Err(Error::ConfidenceOutOfReach),
        5 => Err(Error::SampledRange(Stored::read(from)?)),
        6 => Err(Error::TooFewDraws {
            needed: Stored::read(from)?,
            allowed: Stored::read(from)?,
            sufficient_effort: Stored::read(from)?,
        }),
        _ => return None,
    };
    bytes.is_empty().then_some(result)
}

/// Collects what `Hash` feeds it, which for different values of one type is never the same.
struct Bytes(Vec<u8>);

impl Bytes {
    /// Adds `value` if it `is_new`. Most nodes and inputs are like the one before.
    fn change(&mut self, is_new: bool, value: &dyn std::fmt::Debug) {
        is_new.hash(self);
        if is_new {
            format!("{value:?}").hash(self);
        }
    }
}

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}

trait Stored {
    fn write(&self, out: &mut Vec<u8>);
    fn read(from: &mut &[u8]) -> Option<Self>
    where
        Self: Sized;
}

impl Stored for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.to_le_bytes());
    }

    fn read(from: &mut &[u8]) -> Option<Self> {
        let (word, rest) = from.split_first_chunk()?;
        *from = rest;
        Some(Self::from_le_bytes(*word))
    }
}

impl Stored for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn read(from: &mut &[u8]) -> Option<Self> {
        let length = usize::read(from)?;
        let (text, rest) = from.split_at_checked(length)?;
        *from = rest;
        Self::from_utf8(text.to_vec()).ok()
    }
}

impl Stored for &'static str {
    fn write(&self, out: &mut Vec<u8>) {
        self.to_string().write(out);
    }

    /// There are a few dozen such texts, and each is leaked once.
    fn read(from: &mut &[u8]) -> Option<Self> {
        static TEXTS: Mutex<Vec<&'static str>> = Mutex::new(Vec::new());
        let (text, mut texts) = (String::read(from)?, TEXTS.lock().ok()?);
        for &known in texts.iter() {
            if known == text {
                return Some(known);
            }
        }
        texts.push(text.leak());
        texts.last().copied()
    }
}

impl<T: Stored> Stored for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        if let Some(value) = self {
            value.write(out);
        }
    }

    fn read(from: &mut &[u8]) -> Option<Self> {
        Some(if bool::read(from)? {
            Some(T::read(from)?)
        } else {
            None
        })
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }

    fn read(from: &mut &[u8]) -> Option<Self> {
        let mut items = Self::new();
        for _ in 0..u64::read(from)? {
            items.push(T::read(from)?);
        }
        Some(items)
    }
}

/// Stores each type as one word, given the ways there and back.
macro_rules! words {
    ($($type:ty: |$value:ident| $to:expr, |$word:ident| $back:expr;)+) => {$(
        impl Stored for $type {
            fn write(&self, out: &mut Vec<u8>) {
                let $value = *self;
                u64::write(&$to, out);
            }

            fn read(from: &mut &[u8]) -> Option<Self> {
                let $word = u64::read(from)?;
                $back
            }
        }
    )+};
}

words! {
    f64: |x| x.to_bits(), |word| Some(f64::from_bits(word));
    usize: |x| x as u64, |word| word.try_into().ok();
    bool: |x| x as u64, |word| Some(word != 0);
    Origin: |x| x.0 as u64, |word| word.try_into().ok().map(Origin);
    ErrorUnit: |x| x as u64, |word| Some(ErrorUnit::WORDS.get(word as usize)?.1);
    Effort: |x| x as u64, |word| Some(Effort::WORDS.get(word as usize)?.1);
    Fault: |x| x as u64, |word| FAULTS.get(word as usize).copied().filter(|x| *x as u64 == word);
}

/// In the order of their declaration. One that is missing here only makes the cache miss.
const FAULTS: [Fault; 9] = [
    Fault::Overflow,
    Fault::Pole,
    Fault::Domain,
    Fault::NonFiniteConstant,
    Fault::UnboundedInput,
    Fault::ZeroResult,
    Fault::Panic,
    Fault::Disagreement,
    Fault::Diverged,
];

/// Stores each struct field by field. It does not compile if a field is left out.
macro_rules! records {
    ($($type:ident { $($field:ident),+ })+) => {$(
        impl Stored for $type {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)+
            }

            fn read(from: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Stored::read(from)?),+ })
            }
        }
    )+};
}

records! {
    Report {
        threshold, confidence, unit, worst_case, hazards, library, shares, critical_inputs,
        overrun, sampling, evidence
    }
    Evidence { draws, failures, observed, example, lost_at, sampling_would_do }
    Example { inputs, error, hazard }
    Hazard { origin, fault }
    InputRange { name, lo, hi }
    LibraryAccuracy { function, ulps }
    Overrun { confidence_within_budget, sufficient_effort }
    Sampling { draws, risk }
    Share { origin, fraction }
}
