//! The range of a long filter's signal, against the sum of the sizes of its impulse response.

use super::Facts;
use crate::search::Parts;
use crate::tape::Tape;
use crate::tests::{uniform, AT};
use crate::{Builder, Format};

/// Long enough for the affine forms to be shortened several times.
const SAMPLES: usize = 1000;

#[test]
fn shortened_forms_enclose_a_resonance_closely() {
    // The coefficients of the feedback: a slow and a fast resonance, a double pole, and two resonances.
    let designs: [&[f64]; 4] = [
        &[1.98, -0.9804],
        &[0.7, -0.99],
        &[1.96, -0.9604],
        &[2.6, -3.36, 2.51, -0.9405],
    ];
    for feedback in designs {
        let (law, mut builder) = (uniform(-1.0, 1.0), Builder::default());
        let (mut signal, mut response) = (Vec::new(), Vec::new());
        for _ in 0..SAMPLES {
            let mut value = builder.input("x", Format::F64, law, AT);
            for (&weight, &past) in feedback.iter().zip(signal.iter().rev()) {
                let weight = builder.float(weight, Format::F64, AT);
                let product = builder.mul(weight, past, AT);
                value = builder.add(value, product, AT);
            }
            signal.push(value);
            let echoes = feedback
                .iter()
                .zip(response.iter().rev())
                .map(|(a, b)| a * b);
            response.push(f64::from(response.is_empty()) + echoes.sum::<f64>());
        }
        let tape = Tape::new(&builder.finish(&signal[SAMPLES - 1..]).unwrap(), None);
        let facts = Facts::ranges(&tape, &Parts::whole(&[law; SAMPLES]), 0.0);
        let greatest: f64 = response.iter().map(|echo: &f64| echo.abs()).sum();
        let ratio = facts.steps[tape.outputs[0]].real.hi / greatest;
        assert!(
            (1.0..2.5).contains(&ratio),
            "{feedback:?}: {ratio} of {greatest}"
        );
    }
}
