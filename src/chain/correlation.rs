//! Exact cross-correlation in near-linear time, by a number-theoretic transform.

/// 2^64 − 2^32 + 1: it has roots of unity of order 2^32, and products reduce without a division.
const PRIME: u64 = 0xFFFF_FFFF_0000_0001;
const GENERATOR: u64 = 7;
/// The most counts of one row in a transform.
const LONGEST_PART: u64 = 1 << 22;
/// Counts are cut into digits, so that a sum of [`LONGEST_PART`] products stays below the prime.
const DIGIT_BITS: u32 = 20;

/// A count at a position.
#[derive(Clone, Copy, Debug)]
pub struct Weight {
    pub position: u64,
    pub count: u128,
}

/// Two rows of weights, each in order of position, and the distances from one to the other that
/// matter.
pub struct Correlation<'a> {
    pub earlier: &'a [Weight],
    pub later: &'a [Weight],
    pub nearest: u64,
    pub furthest: u64,
}

impl Correlation<'_> {
    /// About how many multiplications [`Self::run`] takes.
    pub fn steps(&self) -> u64 {
        let (part, pairs) = (self.part(), digits(self.earlier) * digits(self.later));
        let each = 3 * part * u64::from(part.ilog2() + 1) * u64::from(pairs);
        each.saturating_mul(self.pairs_of_parts().count() as u64)
    }

    /// Calls `add` with distances and numbers, which for each distance sum to the products of the
    /// weights that lie so far apart. Numbers stop at the greatest.
    pub fn run(&self, mut add: impl FnMut(u64, u128)) {
        let part = self.part();
        let transform = Transform::new(2 * part as usize);
        for (earlier, later) in self.pairs_of_parts() {
            // With the earlier part turned round, a convolution sums over each distance.
            let (top, bottom) = (earlier[0].position + part - 1, later[0].position);
            for (one, other) in (0..digits(earlier))
                .flat_map(|one| (0..digits(later)).map(move |other| (one, other)))
            {
                let left = transform.spread(earlier, one, |position| top - position);
                let right = transform.spread(later, other, |position| position - bottom);
                let scale = 1_u128.checked_shl(DIGIT_BITS * (one + other)).unwrap_or(u128::MAX);
                for (position, sum) in (bottom..).zip(transform.convolve(left, right)) {
                    let distance = position.wrapping_sub(top);
                    if sum > 0 && (self.nearest..=self.furthest).contains(&distance) {
                        add(distance, scale.saturating_mul(sum.into()));
                    }
                }
            }
        }
    }

    /// How many positions a part covers.
    fn part(&self) -> u64 {
        let extent = |row: &[Weight]| Some(row.last()?.position - row.first()?.position + 1);
        let longest = extent(self.earlier).max(extent(self.later)).unwrap_or(1);
        (self.furthest - self.nearest + 1).min(longest).min(LONGEST_PART).next_power_of_two()
    }

    fn pairs_of_parts(&self) -> impl Iterator<Item = (&[Weight], &[Weight])> {
        let part = self.part();
        parts(self.earlier, part).flat_map(move |earlier| {
            let (first, last) = (earlier[0].position, earlier[earlier.len() - 1].position);
            let before = |limit| self.later.partition_point(|weight| weight.position < limit);
            let within =
                &self.later[before(first + self.nearest)..before(last + self.furthest + 1)];
            parts(within, part).map(move |later| (earlier, later))
        })
    }
}

/// Cuts `row` into runs that each cover at most `part` positions.
fn parts(mut row: &[Weight], part: u64) -> impl Iterator<Item = &[Weight]> {
    std::iter::from_fn(move || {
        let limit = row.first()?.position + part;
        row.split_off(..row.partition_point(|weight| weight.position < limit))
    })
}

fn digits(row: &[Weight]) -> u32 {
    let all = row.iter().fold(0, |all, weight| all | weight.count);
    (u128::BITS - all.leading_zeros()).div_ceil(DIGIT_BITS)
}

struct Transform {
    /// From the index h on, the first h powers of a root of unity of order 2h.
    roots: Vec<u64>,
}

impl Transform {
    /// `size` is a power of two.
    fn new(size: usize) -> Self {
        let mut roots = vec![1];
        while roots.len() < size {
            let root = power(GENERATOR, (PRIME - 1) / (2 * roots.len() as u64));
            let powers = std::iter::successors(Some(1), |&last| Some(multiply(last, root)));
            roots.extend(powers.take(roots.len()));
        }
        Self { roots }
    }

    /// One `digit` of each count of `row`, at its `index`. No two weights share a position.
    fn spread(&self, row: &[Weight], digit: u32, index: impl Fn(u64) -> u64) -> Vec<u64> {
        let mut values = vec![0; self.roots.len()];
        for weight in row {
            let shifted = (weight.count >> (DIGIT_BITS * digit)) as u64;
            values[index(weight.position) as usize] = shifted % (1 << DIGIT_BITS);
        }
        values
    }

    fn convolve(&self, mut left: Vec<u64>, mut right: Vec<u64>) -> Vec<u64> {
        self.scramble(&mut left);
        self.scramble(&mut right);
        let inverse = power(left.len() as u64, PRIME - 2);
        for (left, right) in left.iter_mut().zip(right) {
            *left = multiply(multiply(*left, right), inverse);
        }
        // Transforming twice gives the values back, in the opposite order.
        self.unscramble(&mut left);
        left[1..].reverse();
        left
    }

    /// The transform, with its results in bit-reversed order.
    fn scramble(&self, values: &mut [u64]) {
        let (low, high) = values.split_at_mut(values.len() / 2);
        let roots = &self.roots[low.len()..];
        for ((low, high), &root) in low.iter_mut().zip(high.iter_mut()).zip(roots) {
            (*low, *high) = (add(*low, *high), multiply(subtract(*low, *high), root));
        }
        if low.len() > 1 {
            self.scramble(low);
            self.scramble(high);
        }
    }

    /// The transform of values that are in bit-reversed order.
    fn unscramble(&self, values: &mut [u64]) {
        let (low, high) = values.split_at_mut(values.len() / 2);
        if low.len() > 1 {
            self.unscramble(low);
            self.unscramble(high);
        }
        let roots = &self.roots[low.len()..];
        for ((low, high), &root) in low.iter_mut().zip(high).zip(roots) {
            let turned = multiply(*high, root);
            (*low, *high) = (add(*low, turned), subtract(*low, turned));
        }
    }
}

#[inline]
fn add(one: u64, other: u64) -> u64 {
    subtract(one, PRIME - other)
}

#[inline]
fn subtract(one: u64, other: u64) -> u64 {
    let (difference, borrows) = one.overflowing_sub(other);
    difference.wrapping_add(std::hint::select_unpredictable(borrows, PRIME, 0))
}

/// Modulo the prime, 2^64 is 2^32 − 1 and 2^96 is −1.
#[inline]
fn multiply(one: u64, other: u64) -> u64 {
    let product = u128::from(one) * u128::from(other);
    let (low, middle, high) = (product as u64, (product >> 64) as u32, (product >> 96) as u64);
    let low = if low >= PRIME { low - PRIME } else { low };
    add(subtract(low, high), u64::from(middle) * u64::from(u32::MAX))
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |result, bit| {
        let square = multiply(result, result);
        if exponent >> bit & 1 != 0 { multiply(square, base) } else { square }
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn each_distance_gets_the_sum_of_its_products() {
        let (mut random, mut distances) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..300 {
            let mut row = || {
                let (bits, mut row) = (random.u32(1..70), Vec::new());
                for position in 0..random.u64(..200) {
                    row.extend(
                        random
                            .bool()
                            .then(|| Weight { position, count: random.u128(1..1 << bits) }),
                    );
                }
                row
            };
            let (earlier, later, nearest) = (row(), row(), random.u64(..30));
            let furthest = nearest + random.u64(..300);
            let (mut found, mut expected) = (BTreeMap::new(), BTreeMap::new());
            let add = |sums: &mut BTreeMap<u64, u128>, distance, count| {
                let sum = sums.entry(distance).or_default();
                *sum = sum.saturating_add(count);
            };
            let correlation = Correlation { earlier: &earlier, later: &later, nearest, furthest };
            correlation.run(|distance, count| add(&mut found, distance, count));
            for (one, other) in
                earlier.iter().flat_map(|one| later.iter().map(move |other| (one, other)))
            {
                let distance = other.position.wrapping_sub(one.position);
                if (nearest..=furthest).contains(&distance) {
                    add(&mut expected, distance, one.count.saturating_mul(other.count));
                }
            }
            distances += expected.len();
            assert_eq!(found, expected);
        }
        assert!(distances > 5_000);
    }
}
