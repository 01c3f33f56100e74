//! From the text of a pattern to its [`Motif`].

use super::draft::Tolerance;
use super::error::{Fault, Flaw, PatternError};
use super::motif::Motif;
use super::terms::{self, Term, TermKind};
use super::tokens::Tokens;
use super::written::Pattern;
use super::{advice, row, weave};
use crate::alphabet::{Alphabet, CaseRules, Classes};
use crate::boundary::Side;
use crate::options::{Options, Report};

/// Reads `pattern` in the alphabet of `classes`.
pub fn parse(
    pattern: &Pattern,
    options: &Options,
    classes: &mut Classes,
) -> Result<Motif, PatternError> {
    let read = build(pattern, options, classes);
    match &pattern.second_reading {
        Some(second) if read.is_err() && classes.alphabet() != Alphabet::Text => {
            parse(second, options, classes)
        }
        _ => read.map_err(|flaw| {
            let advice = advice::explain(pattern.text(), &flaw, classes.alphabet());
            PatternError::new(pattern, advice.unwrap_or(flaw))
        }),
    }
}

impl Pattern {
    /// The pattern that is searched for in `alphabet`. That is this one, unless it is a row of a file
    /// that makes sense there only as a name and a pattern: `bc1 GAATTC` is such a row in DNA.
    pub fn reading_in(&self, alphabet: Alphabet) -> &Self {
        let Some(second) = self.second_reading.as_deref().filter(|_| alphabet != Alphabet::Text)
        else {
            return self;
        };
        let mut classes = Classes::new(alphabet, CaseRules::default());
        if build(self, &Options::default(), &mut classes).is_ok() { self } else { second }
    }
}

fn build(pattern: &Pattern, options: &Options, classes: &mut Classes) -> Result<Motif, Flaw> {
    let whole = 0..pattern.text().len();
    let terms = terms::read(Tokens::new(pattern, options, classes))?;
    if options.circular
        && let Some(term) =
            terms.iter().find(|term| matches!(term.kind, TermKind::LetterOrSide(..)))
    {
        return Err(term.flaw(Fault::NoEndOnCircle));
    }
    let tolerance =
        Tolerance { total: pattern.mismatches.or(options.mismatches), indels: options.indels };
    let motif = if stands_in_row(&terms, options.report) {
        row::build(&terms, tolerance, classes, whole.clone())?
    } else {
        weave::build(terms, tolerance, classes, whole.clone())?
    };
    if let Some(part) = options.extract {
        motif.landmarks(part).map_err(|fault| Flaw { fault, place: whole })?;
    }
    Ok(motif)
}

/// Whether `terms` are taken as strings in a row. A group of one length can be part of a string, but
/// is found sooner in a network.
fn stands_in_row(terms: &[Term], report: Report) -> bool {
    let is_group = |term: &&Term| {
        matches!(
            term.kind,
            TermKind::Choice(_) | TermKind::Repeat(..) | TermKind::LetterOrSide(_, Side::Start)
        )
    };
    let mut groups = terms.iter().filter(is_group).peekable();
    let has_limit = || terms.iter().any(|term| matches!(term.kind, TermKind::Limit(_)));
    groups.peek().is_none()
        || matches!(
            report,
            Report::Combinations | Report::CombinationsByStart | Report::Graph | Report::Gaps
        )
        || has_limit() && groups.all(row::is_fixed)
}
