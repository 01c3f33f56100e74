//! The limits that the manual states. Past one, a search is refused or ends with an error.

/// The longest bounded gap.
pub const LONGEST_GAP: u64 = 1_000_000_000_000;
/// The most letters in one string.
pub const LONGEST_STRING: usize = 100_000;
/// The most strings in one pattern.
pub const MOST_STRINGS: usize = 1_000;
/// The most groups around one letter.
pub const DEEPEST_NESTING: usize = 100;
/// The most strings in a pattern with groups, and links between them, once repeats are written out.
pub const MOST_NODES: usize = 10_000;
pub const MOST_LINKS: usize = 100_000;
/// The most mismatches in a match. Two such totals can be added in a `u8`.
pub const MOST_MISMATCHES: u8 = 100;
/// The most letters in the strings of all patterns, counting each strand. The automaton's table
/// then has fewer than 2^32 entries.
pub const MOST_LETTERS: usize = 15_000_000;
/// The most occurrences or rows that wait for a wide gap to close: some gigabytes.
pub const MOST_HELD: usize = 100_000_000;
/// The most multiplications for the histograms of one stretch of a record: about an hour's work.
pub const MOST_GAP_STEPS: u64 = 1_000_000_000_000;
/// The most columns of a weight matrix, the most matrices in a file, and the greatest count.
pub const WIDEST_MATRIX: usize = 100;
pub const MOST_MATRICES: usize = 100_000;
pub const GREATEST_COUNT: f64 = 1e12;
/// The most letters in which the reading of an end is sought, anew for each row.
pub const WIDEST_SCOPE: u64 = 100_000;
