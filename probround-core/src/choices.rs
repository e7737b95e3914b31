//! The values that options can take.

/// The highest moment that the paper's methods use, and the most parts that they cut an input into.
pub(crate) const MAX_ORDER: u32 = 64;
pub(crate) const MAX_PARTITIONS: u32 = 1024;

/// Defines an option that is one of a few words: the enum, and the spelling of each variant.
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* #[cfg_attr(feature = "serde", serde(rename = $word))] $variant,)+
        }

        impl $name {
            /// Each choice, with the word for it in the attribute, the command and JSON.
            pub const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant)),+];

            /// The word for this choice.
            pub fn word(self) -> &'static str {
                Self::WORDS[self as usize].0
            }
        }
    };
}

choice! {
    /// The unit in which an error is measured.
    ErrorUnit {
        /// The distance from the real result.
        #[default]
        Absolute = "absolute",
        /// That distance over the size of the real result.
        Relative = "relative",
        /// That distance over the spacing of floats at the real result.
        Ulps = "ulps",
        /// The chance that a run fails one of the program's [requirements](crate::Requirement):
        /// that its answer is not the one over the reals, or that it panics. Float outputs are not
        /// judged, and the confidence is not used.
        Probability = "probability",
    }
}

choice! {
    /// A way to find a threshold.
    Method {
        /// Half-ulp bounds on adaptive cells, with concentration where there are many inputs.
        #[default]
        Auto = "auto",
        /// The naive Markov method of the ProbTaylor paper.
        Markov = "markov",
        /// The central-moment method of the ProbTaylor paper, which also takes quotients.
        Central = "central",
        /// An order statistic of seeded draws. It is no proof: see [`Sampling`](crate::Sampling).
        Sampled = "sampled",
    }
}

choice! {
    /// An amount of work, counted in operations so that results repeat.
    #[derive(PartialOrd, Ord)]
    Effort {
        /// A fraction of the normal work.
        Quick = "quick",
        /// Little enough for every build.
        #[default]
        Normal = "normal",
        /// Many times the normal work.
        Thorough = "thorough",
    }
}

choice! {
    /// What a literal means in the real computation.
    Literals {
        /// `0.1` means one tenth.
        #[default]
        Written = "written",
        /// `0.1` means the float nearest to one tenth.
        Stored = "stored",
    }
}

choice! {
    /// What an input means in the real computation.
    Inputs {
        /// The float argument itself.
        #[default]
        Exact = "exact",
        /// The real draw, so that its rounding to the argument counts as error.
        Rounded = "rounded",
    }
}

impl Method {
    /// Whether it is one of the two methods of the ProbTaylor paper.
    pub(crate) fn is_from_paper(self) -> bool {
        matches!(self, Self::Markov | Self::Central)
    }
}
