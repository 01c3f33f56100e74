//! Patterns compiled for one alphabet.

use crate::alphabet::{Alphabet, CaseRules, Classes};
use crate::engine::Engines;
use crate::error::Error;
use crate::input::Overlap;
use crate::limits::MOST_LETTERS;
use crate::options::{Options, Report, Strands};
use crate::pattern::{self, Motif, Pattern, PatternError, Query, Strand};

/// The patterns as they read in one alphabet.
pub fn read(
    patterns: &[Pattern],
    options: &Options,
    alphabet: Alphabet,
) -> Result<(Vec<Motif>, Classes), PatternError> {
    let rules = CaseRules { ignore_case: options.ignore_case, skip_masked: options.skip_masked };
    let mut classes = Classes::new(alphabet, rules);
    let motifs = patterns.iter().map(|pattern| pattern::parse(pattern, options, &mut classes));
    Ok((motifs.collect::<Result<_, _>>()?, classes))
}

/// All that a search needs to know of its patterns. Threads share it.
#[derive(Debug)]
pub struct Plan {
    pub report: Report,
    pub most_held: usize,
    pub classes: Classes,
    /// In order of pattern, and then of strand.
    pub queries: Vec<Query>,
    pub engines: Engines,
    /// The queries with a letter that may lie outside the record.
    pub overhanging: Vec<u32>,
    /// Whether a hit can depend on the record ending right after it.
    pub awaits_end: bool,
    /// For circular records, how many of their first letters a match over the origin can take.
    pub lap: Option<u64>,
}

impl Plan {
    pub fn new(motifs: Vec<Motif>, mut classes: Classes, options: &Options) -> Result<Self, Error> {
        let strands: &[Strand] = match options.strands {
            Strands::Forward => &[Strand::Forward],
            _ if classes.alphabet() != Alphabet::Dna => {
                return Err(Error::NoReverseStrand(classes.alphabet()));
            }
            Strands::Reverse => &[Strand::Reverse],
            Strands::Both => &[Strand::Forward, Strand::Reverse],
        };
        let letters: usize =
            motifs.iter().flat_map(|motif| &motif.strings).map(|string| string.len()).sum();
        if letters * strands.len() > MOST_LETTERS {
            return Err(Error::TooManyLetters);
        }
        let mut queries = Vec::with_capacity(motifs.len() * strands.len());
        for (pattern, motif) in motifs.into_iter().enumerate() {
            let motif = tighten(motif, options.report);
            let reverse =
                strands.contains(&Strand::Reverse).then(|| motif.reverse_complement(&mut classes));
            queries.extend(
                strands
                    .contains(&Strand::Forward)
                    .then(|| Query::new(pattern, Strand::Forward, motif)),
            );
            queries.extend(reverse.map(|motif| Query::new(pattern, Strand::Reverse, motif)));
        }
        let wrapping = queries.iter().filter(|query| !query.is_anchored());
        Ok(Self {
            report: options.report,
            most_held: options.most_held,
            engines: Engines::new(&queries, &classes, options),
            overhanging: (0..)
                .zip(&queries)
                .filter(|(_, query)| query.motif.overhangs())
                .map(|(number, _)| number)
                .collect(),
            awaits_end: queries.iter().any(Query::awaits_end),
            lap: options
                .circular
                .then(|| wrapping.map(|query| query.shape.reach() - 1).max())
                .flatten(),
            classes,
            queries,
        })
    }

    /// The letters that a block must show around its own, with `context` more for the sink.
    pub fn overlap(&self, context: usize) -> Overlap {
        let overhanging = self
            .overhanging
            .iter()
            .map(|&number| self.queries[number as usize].motif.longest_string());
        let ahead = self.engines.overlap.ahead.max(overhanging.max().unwrap_or(0));
        Overlap { ahead: ahead + context, ..self.engines.overlap }
    }
}

/// Narrows each margin whose far end `report` does not show, as all that matters is that it fits.
fn tighten(motif: Motif, report: Report) -> Motif {
    let (before, after) = match report {
        Report::Spans | Report::Maximal | Report::Disjoint => (motif.before, motif.after),
        Report::Ends => (motif.before.tightened(), motif.after),
        _ => (motif.before.tightened(), motif.after.tightened()),
    };
    Motif { before, after, ..motif }
}
