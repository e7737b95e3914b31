//! Rations a costly rule that, in a given program, mostly either helps or never does.

/// How often a rule has been tried in vain.
#[derive(Default)]
pub(super) struct Attempts {
    chances: usize,
    has_helped: bool,
}

/// A rule that has not yet helped is tried on this many boxes, and then on one in so many.
const PATIENCE: usize = 16;

impl Attempts {
    /// Whether to try the rule now.
    pub fn is_due(&mut self) -> bool {
        self.chances += 1;
        self.has_helped || self.chances <= PATIENCE || self.chances.is_multiple_of(PATIENCE)
    }

    /// Notes the outcome of a try, and gives how much of its `work` to count. A rule that never
    /// helps counts none, so that it takes no boxes from the search.
    pub fn record(&mut self, has_helped: bool, work: usize) -> usize {
        self.has_helped |= has_helped;
        if self.has_helped {
            work
        } else {
            0
        }
    }
}
