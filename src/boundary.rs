//! Where a record ends, and what that means for the matches in it.
//!
//! The positions of a circle go on into a second *lap*, which repeats its first letters. Reports
//! ask the questions below, whose answers are trivial for a linear record.

/// Whether a record's end is joined to its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Linear,
    Circular,
}

/// One of the two ends of a record, as the forward strand reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Start,
    End,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Start => Self::End,
            Self::End => Self::Start,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// More letters may come.
    Open(Topology),
    Linear {
        length: u64,
    },
    Circular {
        length: u64,
    },
}

impl Boundary {
    /// The boundary of a record that has ended after `length` letters.
    pub fn closed(topology: Topology, length: u64) -> Self {
        match topology {
            Topology::Linear => Self::Linear { length },
            Topology::Circular => Self::Circular { length },
        }
    }

    /// The boundary as it holds for a pattern that never crosses the origin.
    pub fn cut_open(self) -> Self {
        match self.length() {
            Some(length) => Self::Linear { length },
            None => Self::Open(Topology::Linear),
        }
    }

    /// The number of letters, once the record has ended.
    #[inline]
    pub fn length(self) -> Option<u64> {
        match self {
            Self::Open(_) => None,
            Self::Linear { length } | Self::Circular { length } => Some(length),
        }
    }

    pub fn is_closed(self) -> bool {
        self.length().is_some()
    }

    /// Whether a match that is yet to come may cover the record's first letters.
    pub fn may_cover_start(self) -> bool {
        self == Self::Open(Topology::Circular)
    }

    /// How far apart the two positions of a letter are; zero where it has only one.
    #[inline]
    pub fn lap(self) -> u64 {
        match self {
            Self::Circular { length } => length,
            Self::Open(_) | Self::Linear { .. } => 0,
        }
    }

    /// How many of the record's first letters come a second time, up to `position`.
    #[inline]
    pub fn repeated_by(self, position: u64) -> u64 {
        match self {
            Self::Circular { length } => position.saturating_sub(length),
            Self::Open(_) | Self::Linear { .. } => 0,
        }
    }

    /// Whether the letter at `position` has had an earlier position.
    #[inline]
    pub fn repeats(self, position: u64) -> bool {
        self.repeated_by(position) > 0
    }

    /// The most letters in a match, which takes no letter twice.
    #[inline]
    pub fn longest_match(self) -> u64 {
        match self {
            Self::Circular { length } => length,
            Self::Open(_) | Self::Linear { .. } => u64::MAX,
        }
    }

    /// Whether the positions from `start` to `end` take no letter twice.
    #[inline]
    pub fn allows(self, start: u64, end: u64) -> bool {
        end.saturating_sub(start) < self.longest_match()
    }
}
