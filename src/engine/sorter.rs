//! Putting findings in order of [rank](Finding::rank). Those of one rank keep their order.

use super::finding::Finding;

/// Fewer findings, or fewer sorted runs of them, are left to the standard sort, which merges runs.
const FEW_FINDINGS: usize = 512;
const FEW_RUNS: usize = 8;
/// The counts of such a digit fit in the first-level cache.
const WIDEST_DIGIT: u32 = 12;

/// The memory of a radix sort.
#[derive(Default)]
pub struct Sorter {
    spare: Vec<Finding>,
    counts: Vec<u32>,
}

impl Sorter {
    pub fn sort(&mut self, findings: &mut [Finding]) {
        let mut descents = findings.array_windows().filter(|[one, next]| one.rank() > next.rank());
        match descents.next() {
            None => {}
            Some(_) if findings.len() < FEW_FINDINGS || descents.nth(FEW_RUNS).is_none() => {
                findings.sort_by_key(Finding::rank)
            }
            Some(_) => self.sort_by_digits(findings),
        }
    }

    fn sort_by_digits(&mut self, findings: &mut [Finding]) {
        let (mut first, mut last, mut all_slots) = (usize::MAX, 0, 0);
        for finding in &*findings {
            (first, last) = (first.min(finding.index()), last.max(finding.index()));
            all_slots |= finding.slot().index();
        }
        let bits_of = |number: usize| usize::BITS - number.leading_zeros();
        let slot_bits = bits_of(all_slots);
        let key = |finding: &Finding| {
            ((finding.index() - first) as u64) << slot_bits | finding.slot().index() as u64
        };
        let bits = slot_bits + bits_of(last - first);
        let digits = bits.div_ceil(WIDEST_DIGIT);
        let width = bits.div_ceil(digits);
        findings[..].clone_into(&mut self.spare);
        // The last digit must leave them in `findings`.
        let mut sides = [findings, &mut self.spare[..]];
        sides.rotate_left(digits as usize % 2);
        for place in 0..digits {
            let digit =
                |finding: &Finding| (key(finding) >> (place * width)) as usize % (1 << width);
            let [source, target] = &mut sides;
            sort_by_counting(source, target, 1 << width, digit, &mut self.counts);
            sides.reverse();
        }
    }
}

/// Fills `target` with `source` in order of `key`, which is less than `keys`. It is stable.
#[inline]
pub fn sort_by_counting<T: Copy>(
    source: &[T],
    target: &mut [T],
    keys: usize,
    key: impl Fn(&T) -> usize,
    counts: &mut Vec<u32>,
) {
    counts.clear();
    counts.resize(keys, 0);
    let counts = &mut counts[..];
    source.iter().for_each(|item| counts[key(item)] += 1);
    sum_up(counts);
    for item in source {
        let next = &mut counts[key(item)];
        target[*next as usize] = *item;
        *next += 1;
    }
}

/// Replaces each count with the sum of those before it. Returns the sum of all.
pub fn sum_up(counts: &mut [u32]) -> u32 {
    counts.iter_mut().fold(0, |sum, count| sum + std::mem::replace(count, sum))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::finding::{Meaning, Slots};
    use crate::matcher::Fit;

    #[test]
    fn any_findings_come_out_as_from_a_stable_sort() {
        let (mut random, mut sorter) = (fastrand::Rng::with_seed(0), Sorter::default());
        let first_slot = Slots::default().add(Meaning::Hit { query: 0 });
        for _ in 0..300 {
            let [count, indices, slots] = [12, 28, 26].map(|bits| 1 << random.u32(..=bits));
            let first = random.usize(..1 << 20);
            let draw = |length| {
                let slot = first_slot.plus(random.usize(..slots));
                Finding::new(first + random.usize(..indices), slot, Fit::plain(length, 0))
            };
            let mut findings: Vec<_> = (0..count).map(draw).collect();
            let mut expected = findings.clone();
            expected.sort_by_key(Finding::rank);
            sorter.sort(&mut findings);
            assert_eq!(findings, expected);
        }
    }
}
