//! A matrix as it is searched for: its weights, its threshold and its p-values.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::counts::Matrix;
use super::tail::{DeficitChance, Resolution, Tail};
use crate::score::Score;
use crate::vector::{ColumnPair, base_code};

/// What is added to the total of each column, shared out as the background is.
const PSEUDOCOUNT: f64 = 0.1;
/// A p-value may pass its limit by this factor, which is the rounding of a sum.
const LEEWAY: f64 = 1.0 + 1e-9;

#[derive(Clone, Copy, Debug)]
pub enum Threshold {
    Bits(f64),
    Pvalue(f64),
}

/// The weights of a matrix against one background.
#[derive(Clone, Debug)]
pub struct Scoring {
    matrix: Matrix,
    /// The chance of A, C, G and T. It is the same on both strands.
    background: [f64; 4],
    /// For each column, the weight of each [base code](base_code).
    weights: Vec<[i32; 4]>,
}

impl Scoring {
    pub fn new(matrix: &Matrix, gc: f64) -> Self {
        let background = [1.0 - gc, gc, gc, 1.0 - gc].map(|pair| pair / 2.0);
        let weigh = |counts| {
            let mut weights = [0; 4];
            for ((base, share), chance) in
                b"ACGT".iter().zip(shares(counts, background)).zip(background)
            {
                weights[base_code(*base)] = Score::of_bits((share / chance).log2()).0;
            }
            weights
        };
        Self {
            matrix: matrix.clone(),
            background,
            weights: matrix.counts().iter().map(weigh).collect(),
        }
    }

    pub fn best_score(&self) -> Score {
        Score(self.weights.iter().map(greatest).sum())
    }

    /// The p-value of the best score.
    pub fn least_pvalue(&self) -> f64 {
        Tail::new(&self.outcomes(), 0, Resolution::COARSE).chance_within(0)
    }

    pub fn reaches(&self, threshold: Threshold) -> bool {
        match threshold {
            Threshold::Bits(bits) => Score::of_bits(bits) <= self.best_score(),
            Threshold::Pvalue(pvalue) => self.least_pvalue() <= pvalue * LEEWAY,
        }
    }

    /// For each column, what each letter falls short of the best. The most telling come first.
    fn outcomes(&self) -> Vec<[DeficitChance; 4]> {
        let of_column = |weights: &[i32; 4]| {
            std::array::from_fn(|base| DeficitChance {
                deficit: greatest(weights) - weights[base_code(b"ACGT"[base])],
                chance: self.background[base],
            })
        };
        let mut columns: Vec<[DeficitChance; 4]> = self.weights.iter().map(of_column).collect();
        columns.sort_by_key(|column| -column.iter().map(|letter| letter.deficit).sum::<i32>());
        columns
    }
}

#[derive(Clone, Debug)]
pub struct Profile {
    /// Its weights are those of the reverse complement if `is_turned`.
    scoring: Scoring,
    is_turned: bool,
    written: Threshold,
    threshold: Score,
    best_score: Score,
    tail: Arc<Tail>,
}

impl Profile {
    /// `scoring` must [reach](Scoring::reaches) the threshold.
    pub fn new(scoring: Scoring, written: Threshold) -> Self {
        debug_assert!(scoring.reaches(written));
        let (columns, best_score) = (scoring.outcomes(), scoring.best_score());
        let worst =
            columns.iter().map(|column| greatest(&column.map(|letter| letter.deficit))).sum();
        let (slack, tail) = match written {
            Threshold::Bits(bits) => {
                let slack = best_score.0.saturating_sub(Score::of_bits(bits).0).min(worst);
                (slack, Tail::new(&columns, slack, Resolution::FINE))
            }
            Threshold::Pvalue(pvalue) => {
                let chance = pvalue * LEEWAY;
                let estimate =
                    Tail::holding(&columns, chance, 8 * Score::BIT.0, worst, Resolution::COARSE)
                        .deficit_within(chance);
                let tail = Tail::holding(
                    &columns,
                    chance,
                    estimate + Score::BIT.0 / 2,
                    worst,
                    Resolution::FINE,
                );
                (if pvalue < 1.0 { tail.deficit_within(chance) } else { worst }, tail)
            }
        };
        Self {
            scoring,
            is_turned: false,
            written,
            threshold: Score(best_score.0 - slack),
            best_score,
            tail: Arc::new(tail),
        }
    }

    pub fn matrix(&self) -> &Matrix {
        &self.scoring.matrix
    }

    pub fn width(&self) -> usize {
        self.scoring.weights.len()
    }

    pub fn threshold(&self) -> Score {
        self.threshold
    }

    pub fn best_score(&self) -> Score {
        self.best_score
    }

    /// How far a site may fall short of the best score.
    pub fn slack(&self) -> i32 {
        self.best_score.0 - self.threshold.0
    }

    /// For each column, what each [base code](base_code) falls short of the best.
    pub fn deficits(&self) -> impl Iterator<Item = [i32; 4]> {
        self.scoring.weights.iter().map(|weights| weights.map(|weight| greatest(weights) - weight))
    }

    /// `deficit` on a scale where the slack is 254. It is rounded down, so that no site is lost.
    pub fn rounded(&self, deficit: i32) -> u8 {
        (i64::from(deficit) * 254 / i64::from(self.slack().max(1))).min(255) as u8
    }

    /// Its columns two by two, the most telling first, but for those that so many others follow as
    /// are `left_out`.
    pub fn rounded_pairs(&self, left_out: Range<usize>) -> Vec<ColumnPair> {
        let columns: Vec<_> = self.deficits().collect();
        let column = |distance: usize| {
            let index =
                columns.len().checked_sub(distance + 1).filter(|_| !left_out.contains(&distance));
            index.map_or([0; 4], |index| columns[index])
        };
        let pair = |distance| {
            let (before, last) = (column(distance + 1), column(distance));
            ColumnPair {
                distance,
                deficits: std::array::from_fn(|code| {
                    self.rounded(before[code / 4] + last[code % 4])
                }),
            }
        };
        let distances =
            (0..left_out.start).step_by(2).chain((left_out.end..columns.len()).step_by(2));
        let mut pairs: Vec<_> = distances.map(pair).collect();
        pairs.sort_by_key(|pair| -pair.deficits.iter().copied().map(i32::from).sum::<i32>());
        pairs
    }

    /// For each column, the shares of A, C, G and T among its sites.
    pub fn shares(&self) -> Vec<[f64; 4]> {
        let columns = self.matrix().counts().iter();
        let mut all: Vec<_> =
            columns.map(|counts| shares(counts, self.scoring.background)).collect();
        if self.is_turned {
            all.as_flattened_mut().reverse();
        }
        all
    }

    /// It means nothing unless all letters of `window` are bases.
    #[inline]
    pub fn score(&self, window: &[u8]) -> Score {
        let pairs = self.scoring.weights.iter().zip(window);
        Score(pairs.map(|(weights, &letter)| weights[base_code(letter)]).sum())
    }

    /// The chance of at least `score`, which reaches the threshold.
    pub fn pvalue(&self, score: Score) -> f64 {
        self.tail.chance_within(self.best_score.0 - score.0)
    }

    pub fn reverse_complement(&self) -> Self {
        let mut turned = Self { is_turned: !self.is_turned, ..self.clone() };
        turned.scoring.weights.reverse();
        for weights in &mut turned.scoring.weights {
            weights.swap(base_code(b'A'), base_code(b'T'));
            weights.swap(base_code(b'C'), base_code(b'G'));
        }
        turned
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "[:{}{}:]",
            if self.is_turned { "-" } else { "" },
            self.matrix().accession()
        )?;
        match self.written {
            Threshold::Bits(bits) => write!(formatter, "~{bits}bits"),
            Threshold::Pvalue(pvalue) => write!(formatter, "~{pvalue:e}"),
        }
    }
}

fn shares(counts: &[f64; 4], background: [f64; 4]) -> [f64; 4] {
    let total = counts.iter().sum::<f64>() + PSEUDOCOUNT;
    std::array::from_fn(|base| (counts[base] + PSEUDOCOUNT * background[base]) / total)
}

fn greatest(values: &[i32; 4]) -> i32 {
    values.iter().copied().fold(i32::MIN, i32::max)
}
