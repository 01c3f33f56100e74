//! How a pattern was read, and how it will be searched.

use std::fmt::Write;

use crate::alphabet::{Alphabet, Classes};
use crate::lengths::Gap;
use crate::matcher::{Letters, Matcher, Sieve, Template};
use crate::matrix::Profile;
use crate::options::Engine;
use crate::pattern::{self, Margin, Motif};
use crate::plan::Plan;

/// How a pattern was read, and how it will be searched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The alphabet in which it was read.
    pub alphabet: Alphabet,
    /// The pattern in one standard spelling.
    pub spelling: String,
    /// In DNA, the pattern that matches the forward strand where this one matches the reverse.
    pub reverse_complement: Option<String>,
    /// Its strings, in order.
    pub strings: Vec<ExplainedString>,
    /// The gaps between them; none where groups join them in several ways.
    pub gaps: Vec<Gap>,
    /// The least and the greatest length of a match.
    pub length: Gap,
    /// The most mismatches in a match.
    pub mismatches: u8,
    /// About how many matches end in a million random letters, over the strands searched. It takes
    /// overlapping places as independent, so it runs high for repetitive patterns.
    pub ends_per_million: f64,
    /// The engine that searches it.
    pub engine: Engine,
    /// Why that engine.
    pub reason: &'static str,
}

/// One string of a pattern.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExplainedString {
    /// The string in one standard spelling.
    pub spelling: String,
    /// Its number of letters.
    pub length: usize,
    /// The most mismatches in an occurrence.
    pub mismatches: u8,
    /// The chance that it occurs at one position of a random sequence.
    pub chance: f64,
    /// Whether its mismatches may be insertions and deletions.
    pub has_indels: bool,
    /// What there is to say of it as a weight matrix, if it is one.
    pub matrix: Option<ExplainedMatrix>,
}

/// A weight matrix, as it stands in a pattern.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExplainedMatrix {
    /// Its name.
    pub name: String,
    /// For each column, the IUPAC code of the bases that are at least half as common as the commonest.
    pub consensus: String,
    /// The information in each column, from 0 to 2 bits.
    pub information: Vec<f64>,
    /// The least score of a site, in bits. The string's chance is its p-value.
    pub threshold: f64,
    /// The greatest score.
    pub best_score: f64,
}

impl ExplainedMatrix {
    fn new(profile: &Profile) -> Self {
        let code = |shares: &[f64; 4]| {
            let most = shares.iter().copied().fold(0.0, f64::max);
            let members: usize =
                (0..4).filter(|&base| 2.0 * shares[base] >= most).map(|base| 1 << base).sum();
            char::from(b"-ACMGRSVTWYHKDBN"[members])
        };
        let information =
            |shares: &[f64; 4]| 2.0 + shares.iter().map(|share| share * share.log2()).sum::<f64>();
        let columns = profile.shares();
        Self {
            name: profile.matrix().name().to_owned(),
            consensus: columns.iter().map(code).collect(),
            information: columns.iter().map(information).collect(),
            threshold: profile.threshold().bits(),
            best_score: profile.best_score().bits(),
        }
    }
}

impl ExplainedString {
    fn new(string: &dyn Matcher, classes: &mut Classes) -> Self {
        Self {
            spelling: match string.template() {
                Some(template) => Letters(template.clone()).spell(classes),
                None => string.spell(classes),
            },
            length: string.letters().map_or(string.lengths().max as usize, Template::len),
            mismatches: string.most_cost(),
            chance: string.chances(classes).iter().sum(),
            has_indels: matches!(string.sieve(), Some(Sieve::Edits(_))),
            matrix: match string.sieve() {
                Some(Sieve::Scores { profile, .. }) => Some(ExplainedMatrix::new(profile)),
                _ => None,
            },
        }
    }
}

impl Explanation {
    pub(crate) fn new(pattern: usize, motif: &Motif, classes: &mut Classes, plan: &Plan) -> Self {
        let alphabet = classes.alphabet();
        let first_query = plan.queries.partition_point(|query| query.pattern < pattern);
        let strands =
            plan.queries[first_query..].iter().take_while(|query| query.pattern == pattern).count();
        let choice = &plan.engines.choices[first_query];
        let reverse = (alphabet == Alphabet::Dna).then(|| motif.reverse_complement(classes));
        let margins = [motif.before, motif.after].into_iter().filter_map(Margin::gap);
        let length = margins.fold(motif.extent(), Gap::plus);
        let strings = motif
            .strings
            .iter()
            .filter(|string| string.lengths().max > 0)
            .map(|string| ExplainedString::new(&**string, classes));
        let strings = strings.collect();
        Self {
            alphabet,
            spelling: spell(motif, classes),
            reverse_complement: reverse.map(|reverse| spell(&reverse, classes)),
            strings,
            gaps: motif.gaps.clone(),
            length,
            mismatches: motif.budget,
            ends_per_million: 1e6 * strands as f64 * chance_of_an_end(motif, classes),
            engine: choice.engine,
            reason: choice.reason,
        }
    }
}

/// The recurrence of the search, on chances in place of bits.
fn chance_of_an_end(motif: &Motif, classes: &Classes) -> f64 {
    let somewhere_in = |gap: Gap, chance: f64| {
        -((gap.width().min(1_000_000) as f64) * (-chance.min(1.0)).ln_1p()).exp_m1()
    };
    let (network, levels) = (motif.network(), usize::from(motif.budget) + 1);
    let own: Vec<_> = motif.strings.iter().map(|string| string.chances(classes)).collect();
    // The chance that a path leads through each string to a place, with at most so many mismatches.
    let mut ending = vec![vec![0.0; levels]; own.len()];
    let turns = if motif.groups.is_some() { 20 } else { 1 };
    for (index, string) in network.strings.iter().enumerate().cycle().take(turns * own.len()) {
        let reached: Vec<_> = (0..levels)
            .map(|total| {
                let links = string.incoming.iter().map(|&link| network.links[link]);
                let led: f64 =
                    links.map(|link| somewhere_in(link.gap, ending[link.from][total])).sum();
                if string.is_first { 1.0 } else { led.min(1.0) }
            })
            .collect();
        for (total, chance) in ending[index].iter_mut().enumerate() {
            *chance = own[index]
                .iter()
                .zip(reached[..=total].iter().rev())
                .map(|(own, before)| own * before)
                .sum();
        }
    }
    let lasts = network.strings.iter().zip(&ending).filter(|(string, _)| string.is_last);
    let margin = if let Margin::Free(gap) = motif.after { gap } else { Gap::EMPTY };
    somewhere_in(margin, lasts.map(|(_, ending)| ending[levels - 1]).sum())
}

fn spell(motif: &Motif, classes: &mut Classes) -> String {
    if let Some(groups) = &motif.groups {
        return pattern::spell_terms(&groups.terms, classes);
    }
    let gap = |margin: Margin| {
        margin.gap().filter(|&gap| gap != Gap::EMPTY).map(|gap| gap.to_string()).unwrap_or_default()
    };
    let anchor = |margin: Margin, mark| if margin.is_anchored() { mark } else { "" };
    let mut text = anchor(motif.before, "^").to_owned() + &gap(motif.before);
    for (index, string) in motif.strings.iter().enumerate() {
        text += &string.spell(classes);
        if string.most_cost() > 0 {
            let _ = write!(text, "~{}", string.most_cost());
        }
        text.extend(motif.gaps.get(index).map(Gap::to_string));
    }
    text + &gap(motif.after) + anchor(motif.after, "$")
}
