//! The filings of each cell of a table, and the look that turns most of them away.

use std::ops::Range;

use super::codes::Codes;
use crate::chain::bits;
use crate::limits::MOST_LETTERS;
use crate::vector::prefetch;

/// How many crowded buckets ahead their entries are asked for, and how many of those at most.
const PREFETCHED_BUCKETS: usize = 8;
const PREFETCHED_ENTRIES: usize = 24;

// No two filings start at one letter of one string.
const _: () = assert!(MOST_LETTERS < 1 << 24);

/// A filing, with the letters that are known around its gram. They rule out most of what that finds.
#[derive(Clone, Copy, Debug, Default)]
pub struct BucketEntry {
    surroundings: Codes,
    /// A bit for each letter that has one code.
    known: u32,
    /// The number of the filing above its lowest byte, and in that its most mismatches.
    label: u32,
}

impl BucketEntry {
    /// `codes` has that of each letter of the surroundings that has only one.
    pub fn new(filing: usize, mismatches: u8, codes: impl Iterator<Item = Option<u8>>) -> Self {
        let mut entry =
            Self { label: (filing as u32) << 8 | u32::from(mismatches), ..Self::default() };
        for (index, code) in codes.take(Codes::CAPACITY).enumerate() {
            if let Some(code) = code {
                entry.surroundings = entry.surroundings.with(index, code);
                entry.known |= 1 << index;
            }
        }
        entry
    }

    #[inline(always)]
    fn allows(&self, codes: Codes) -> bool {
        (codes.differences(self.surroundings) & self.known).count_ones() <= self.label & 255
    }
}

/// A gram of the text.
#[derive(Clone, Copy, Default)]
pub struct Visit {
    pub surroundings: Codes,
    pub start: u32,
    pub bucket: u32,
}

/// A filing that the surroundings of the gram at `start` do not rule out.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub filing: u32,
    pub start: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Bucket {
    /// Most buckets have only this filing.
    first: u32,
    /// Where its other entries start. They end where those of the next bucket start.
    others: u32,
}

#[derive(Debug)]
pub struct Buckets {
    /// The last only ends the one before.
    buckets: Vec<Bucket>,
    of_filings: Vec<BucketEntry>,
    /// These are copies, so that a crowded bucket is read in one sweep.
    others: Vec<BucketEntry>,
}

impl Buckets {
    /// So many buckets. `of_grams` has the bucket of each gram, and `gram_ranges` the grams of each filing.
    pub fn new(
        count: usize,
        of_filings: Vec<BucketEntry>,
        gram_ranges: &[Range<usize>],
        of_grams: &[u32],
    ) -> Self {
        const NO_FILING: u32 = u32::MAX;
        let mut buckets = vec![Bucket { first: NO_FILING, others: 0 }; count + 1];
        of_grams.iter().for_each(|&bucket| buckets[bucket as usize].others += 1);
        // Each bucket is filled from its end.
        let mut end = 0;
        for bucket in &mut buckets {
            end += bucket.others.saturating_sub(1);
            bucket.others = end;
        }
        let mut others = vec![BucketEntry::default(); end as usize];
        for (filing, grams) in gram_ranges.iter().enumerate().rev() {
            for &bucket in &of_grams[grams.clone()] {
                let bucket = &mut buckets[bucket as usize];
                if bucket.first == NO_FILING {
                    bucket.first = filing as u32;
                } else {
                    bucket.others -= 1;
                    others[bucket.others as usize] = of_filings[filing];
                }
            }
        }
        Self { buckets, of_filings, others }
    }

    #[inline(always)]
    pub fn prefetch(&self, bucket: usize) {
        prefetch(&self.buckets, bucket);
    }

    /// Appends the sightings of a batch of `visits`.
    ///
    /// Entries are tested many at a time, with no branch on what they hold, so the cache misses overlap.
    #[inline(always)]
    pub fn sift(&self, visits: &mut [Visit], sightings: &mut Vec<Sighting>) {
        let (buckets, of_filings) = (&self.buckets[..], &self.of_filings[..]);
        let first = |visit: &Visit| buckets[visit.bucket as usize].first;
        let mut crowded = 0;
        for start in (0..visits.len()).step_by(64) {
            let some = &visits[start..visits.len().min(start + 64)];
            let allows =
                |visit: &Visit| of_filings[first(visit) as usize].allows(visit.surroundings);
            for visit in
                bits::ones(bits::mask(some.iter().map(allows))).map(|bit| &some[bit as usize])
            {
                sightings.push(Sighting { filing: first(visit), start: visit.start });
            }
            let has_others = |visit: &Visit| !self.others_of(visit).is_empty();
            for bit in bits::ones(bits::mask(some.iter().map(has_others))) {
                visits[crowded] = visits[start + bit as usize];
                crowded += 1;
            }
        }
        self.sift_others(&visits[..crowded], sightings);
    }

    #[inline(always)]
    fn sift_others(&self, visits: &[Visit], sightings: &mut Vec<Sighting>) {
        visits.iter().take(PREFETCHED_BUCKETS).for_each(|visit| self.prefetch_others(visit));
        for (turn, visit) in visits.iter().enumerate() {
            if let Some(later) = visits.get(turn + PREFETCHED_BUCKETS) {
                self.prefetch_others(later);
            }
            for entries in self.others[self.others_of(visit)].chunks(64) {
                let tests = entries.iter().map(|entry| entry.allows(visit.surroundings));
                for entry in bits::ones(bits::mask(tests)).map(|bit| &entries[bit as usize]) {
                    sightings.push(Sighting { filing: entry.label >> 8, start: visit.start });
                }
            }
        }
    }

    #[inline(always)]
    fn others_of(&self, visit: &Visit) -> Range<usize> {
        let buckets = &self.buckets[visit.bucket as usize..][..2];
        buckets[0].others as usize..buckets[1].others as usize
    }

    #[inline(always)]
    fn prefetch_others(&self, visit: &Visit) {
        let (others, on_a_line) = (self.others_of(visit), 64 / size_of::<BucketEntry>());
        let end = others.end.min(others.start + PREFETCHED_ENTRIES);
        (others.start..end).step_by(on_a_line).for_each(|index| prefetch(&self.others, index));
        prefetch(&self.others, end - 1);
    }
}
