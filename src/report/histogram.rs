//! A count for each length.

use std::collections::BTreeMap;

/// How many combinations give one gap each length.
#[derive(Debug, Default)]
pub struct Histogram {
    short: Vec<u128>,
    long: BTreeMap<u64, u128>,
}

impl Histogram {
    const LONG: u64 = 1 << 18;

    #[inline]
    pub fn add(&mut self, length: u64, combinations: u128) {
        let count = match usize::try_from(length) {
            Ok(index) if index < self.short.len() => &mut self.short[index],
            _ => self.make_room(length),
        };
        *count = count.saturating_add(combinations);
    }

    fn make_room(&mut self, length: u64) -> &mut u128 {
        if length >= Self::LONG {
            return self.long.entry(length).or_default();
        }
        self.short.resize(length as usize + 1, 0);
        &mut self.short[length as usize]
    }

    /// Each length that occurs, in order, with its count.
    pub fn into_counts(self) -> impl Iterator<Item = (u64, u128)> {
        (0..).zip(self.short).chain(self.long).filter(|&(_, count)| count > 0)
    }
}
