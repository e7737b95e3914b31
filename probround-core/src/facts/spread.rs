//! The bounds on sums that facts use.

pub(crate) use crate::form::{Moments, Reach, Spread};
