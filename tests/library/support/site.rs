//! Random weight matrices, scored straight from the definition.

use fastrand::Rng;
use vlg::Matrix;

#[derive(Clone, Debug)]
pub struct Site {
    pub name: String,
    pub counts: Vec<[f64; 4]>,
    pub gc: f64,
    /// In bits.
    pub threshold: f64,
}

impl Site {
    /// Its threshold lies up to `slack` bits below its best score.
    pub fn random(random: &mut Rng, width: usize, gc: f64, slack: f64) -> Self {
        let mut column = || {
            [(); 4].map(|()| {
                (random.f64().powi(3) * 400.0).round() / 8.0 + 2.0 * f64::from(random.u8(..2))
            })
        };
        let mut counts: Vec<_> = (0..width).map(|_| column()).collect();
        counts[0][0] += 2.0;
        let mut site = Self { name: format!("m{}", random.u32(..)), counts, gc, threshold: 0.0 };
        let best: f64 = (0..width)
            .map(|column| (0..4).map(|base| site.weight(column, base)).fold(f64::MIN, f64::max))
            .sum();
        site.threshold = best - 0.01 - slack * random.f64();
        site
    }

    pub fn width(&self) -> usize {
        self.counts.len()
    }

    pub fn background(&self, base: usize) -> f64 {
        [1.0 - self.gc, self.gc, self.gc, 1.0 - self.gc][base] / 2.0
    }

    pub fn weight(&self, column: usize, base: usize) -> f64 {
        let (counts, chance) = (self.counts[column], self.background(base));
        ((counts[base] + 0.1 * chance) / (counts.iter().sum::<f64>() + 0.1) / chance).log2()
    }

    /// The score of `window` in units of 2^-16 bits, if it reaches the threshold.
    pub fn score(&self, window: &[u8]) -> Option<i64> {
        let units = |bits: f64| (bits * 65536.0).round() as i64;
        let weight = |(column, letter): (usize, &u8)| {
            let base = b"ACGTU".iter().position(|base| base.eq_ignore_ascii_case(letter))?;
            Some(units(self.weight(column, base.min(3))))
        };
        window
            .iter()
            .enumerate()
            .map(weight)
            .sum::<Option<i64>>()
            .filter(|&score| score >= units(self.threshold))
    }

    pub fn spell(&self) -> String {
        format!("[:{}:]~{}bits", self.name, self.threshold)
    }

    pub fn matrix(&self) -> Matrix {
        let row = |base: usize| {
            self.counts.iter().map(|column| format!(" {}", column[base])).collect::<String>() + "\n"
        };
        let text = format!(">{}\n{}", self.name, (0..4).map(row).collect::<String>());
        Matrix::from_file("random", text.as_bytes()).unwrap().remove(0)
    }
}
