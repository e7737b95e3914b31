//! The doubles that stand for the ends of a distribution, where those are no doubles.

use crate::numbers::interval::Interval;
use crate::{Format, Inputs, Real};

impl Real {
    /// The double to give a [`Family`](crate::Family) for this lower end. It leaves out no float
    /// that a draw can become, and with [`Inputs::Rounded`] no draw.
    pub fn lower_end(&self, inputs: Inputs) -> f64 {
        self.ends(inputs).lo
    }

    /// As [`lower_end`](Self::lower_end), for an upper end.
    pub fn upper_end(&self, inputs: Inputs) -> f64 {
        self.ends(inputs).hi
    }

    /// Rounding is monotone, so the nearest double serves wherever it rounds as the number does.
    /// One double further out would add a float that no draw becomes, perhaps outside a domain.
    fn ends(&self, inputs: Inputs) -> Interval {
        let (double, excess) = self.round(&Format::F64);
        let rounds_alike = |format: &Format| self.round(format).0 == format.nearest(double);
        let narrower = [Format::F32, Format::F16, Format::BF16];
        if excess == Interval::ZERO
            || (inputs == Inputs::Exact && narrower.iter().all(rounds_alike))
        {
            return Interval::point(double);
        }
        Interval::point(double).hull(Interval::point(double) + excess)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends(text: &str, inputs: Inputs) -> (f64, f64) {
        let real = Real::parse(text).unwrap();
        (real.lower_end(inputs), real.upper_end(inputs))
    }

    #[test]
    fn an_end_moves_only_where_a_draw_would_be_left_out() {
        assert_eq!(ends("0.5", Inputs::Rounded), (0.5, 0.5));
        assert_eq!(ends("0.1", Inputs::Exact), (0.1, 0.1));
        assert_eq!(ends("0.1", Inputs::Rounded), (0.1f64.next_down(), 0.1));
        assert_eq!(ends("0.3", Inputs::Rounded), (0.3, 0.3f64.next_up()));
    }

    #[test]
    fn an_end_just_past_a_tie_reaches_the_single_beyond() {
        let text = "1.000000059604644775390625000000001";
        let (_, upper) = ends(text, Inputs::Exact);
        assert_eq!(upper as f32, text.parse::<f32>().unwrap());
        assert!(upper as f32 > 1.0);
    }
}
