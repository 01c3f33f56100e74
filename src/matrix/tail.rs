//! The distribution of a matrix's high scores in random letters.
//!
//! It counts in *deficits*: how far a weight or a score lies below the best. Deficits only grow from
//! column to column, so whatever passes a bound can be dropped at once.

/// How finely deficits are told apart.
#[derive(Clone, Copy)]
pub struct Resolution {
    /// So many of the least are kept apart. Their chances depend on no others, and so are exact.
    exact: usize,
    /// The others are pooled in so many bins.
    bins: usize,
}

impl Resolution {
    pub const FINE: Self = Self { exact: 2048, bins: 4096 };
    pub const COARSE: Self = Self { exact: 16, bins: 128 };
}

/// A deficit, and its chance.
#[derive(Clone, Copy, Debug)]
pub struct DeficitChance {
    pub deficit: i32,
    pub chance: f64,
}

/// Ascending deficits, each with the chance of that one or a lesser. The first is zero.
#[derive(Debug)]
pub struct Tail(Vec<DeficitChance>);

impl Tail {
    /// The sums of one outcome from each of `columns`, up to the deficit `bound`.
    pub fn new(
        columns: &[[DeficitChance; 4]],
        bound: i32,
        Resolution { exact, bins }: Resolution,
    ) -> Self {
        let mut sums = vec![DeficitChance { deficit: 0, chance: 1.0 }];
        for column in columns {
            let mut longer = Vec::with_capacity(4 * sums.len());
            for letter in column {
                let add = |sum: &DeficitChance| DeficitChance {
                    deficit: sum.deficit + letter.deficit,
                    chance: sum.chance * letter.chance,
                };
                longer.extend(sums.iter().map(add).take_while(|sum| sum.deficit <= bound));
            }
            longer.sort_by_key(|sum| sum.deficit);
            sums = longer.chunk_by(|one, other| one.deficit == other.deficit).map(pool).collect();
            if sums.len() > exact + bins {
                let bin =
                    |sum: &DeficitChance| i64::from(sum.deficit) * bins as i64 / i64::from(bound);
                let rest = sums.split_off(exact);
                sums.extend(rest.chunk_by(|one, other| bin(one) == bin(other)).map(pool));
            }
        }
        let mut so_far = 0.0;
        for sum in &mut sums {
            so_far += sum.chance;
            sum.chance = so_far.min(1.0);
        }
        Self(sums)
    }

    /// A tail that holds more than `chance`, or else all up to the deficit `worst`. It tries `bound` first.
    pub fn holding(
        columns: &[[DeficitChance; 4]],
        chance: f64,
        mut bound: i32,
        worst: i32,
        resolution: Resolution,
    ) -> Self {
        loop {
            let tail = Self::new(columns, bound, resolution);
            if tail.chance_within(bound) > chance || bound >= worst {
                return tail;
            }
            bound += bound / 2;
        }
    }

    /// The chance of at most `deficit`, which lies from zero to the bound.
    pub fn chance_within(&self, deficit: i32) -> f64 {
        self.0[self.0.partition_point(|sum| sum.deficit <= deficit).max(1) - 1].chance
    }

    /// The greatest deficit that is reached with at most `chance`, or else zero.
    pub fn deficit_within(&self, chance: f64) -> i32 {
        self.0[self.0.partition_point(|sum| sum.chance <= chance).max(1) - 1].deficit
    }
}

/// One outcome in place of several, at their mean.
fn pool(outcomes: &[DeficitChance]) -> DeficitChance {
    if let [only] = *outcomes {
        return only;
    }
    let (least, chance) =
        (outcomes[0].deficit, outcomes.iter().map(|each| each.chance).sum::<f64>());
    let excess: f64 =
        outcomes.iter().map(|each| f64::from(each.deficit - least) * each.chance).sum();
    DeficitChance { deficit: least + (excess / chance + 0.5) as i32, chance }
}
