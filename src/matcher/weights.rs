//! A weight matrix, with a threshold on its score: `[:CTCF:]~12bits`.

use std::cmp::Reverse;
use std::sync::Arc;

use super::interface::{Fit, Matcher, Role, Sieve};
use super::seeds::{Seed, Spellings};
use crate::alphabet::{ClassId, Classes};
use crate::chain::Quality;
use crate::lengths::Lengths;
use crate::matrix::{Profile, WORD_LENGTH, Word, Words};
use crate::vector::base_code;

#[derive(Debug)]
pub struct Weights {
    profile: Profile,
    /// The letters that have a weight.
    bases: ClassId,
    /// The class of each [base code](base_code).
    of_code: [ClassId; 4],
}

impl Weights {
    pub fn new(profile: Profile, classes: &mut Classes) -> Self {
        let mut of_code = [ClassId::ANY; 4];
        b"ACGT".iter().for_each(|&base| of_code[base_code(base)] = classes.letter(base));
        Self { profile, bases: classes.union(of_code.into_iter()), of_code }
    }
}

impl Matcher for Weights {
    fn lengths(&self) -> Lengths {
        Lengths::exactly(self.profile.width() as u64)
    }

    fn most_cost(&self) -> u8 {
        0
    }

    fn verify(&self, classes: &Classes, letters: &[u8], found: &mut dyn FnMut(Fit)) {
        let Some(start) = letters.len().checked_sub(self.profile.width()) else { return };
        let (window, bases) = (&letters[start..], &classes[self.bases]);
        let score = self.profile.score(window);
        if score >= self.profile.threshold() && window.iter().all(|&letter| bases.contains(letter))
        {
            found(Fit {
                length: window.len(),
                quality: Quality { score: Reverse(score), ..Quality::default() },
            });
        }
    }

    fn mark(&self, _: &Classes, letters: &[u8], roles: &mut Vec<Role>) {
        roles.extend(letters.iter().map(|_| Role::Match));
    }

    fn chances(&self, _: &Classes) -> Vec<f64> {
        vec![self.profile.pvalue(self.profile.threshold())]
    }

    fn reverse_complement(&self, _: &mut Classes) -> Arc<dyn Matcher> {
        Arc::new(Self { profile: self.profile.reverse_complement(), ..*self })
    }

    fn spell(&self, _: &mut Classes) -> String {
        self.profile.to_string()
    }

    fn seeds(&self, _: &Classes, spellings: &Spellings) -> Vec<Seed<'_>> {
        let length = self.profile.width().min(WORD_LENGTH);
        let Some(words) =
            Words::new(&self.profile, length, spellings.most_words(self.profile.width()))
        else {
            return vec![Seed::everywhere()];
        };
        let seed = |word: &Word| {
            let letters = (0..length)
                .rev()
                .map(|place| self.of_code[usize::from(word.codes >> (2 * place) & 3)]);
            Seed::of_bases(letters.collect(), words.tail as u32)
        };
        words.all.iter().map(seed).collect()
    }

    fn sieve(&self) -> Option<Sieve<'_>> {
        Some(Sieve::Scores { profile: &self.profile, bases: self.bases })
    }
}
