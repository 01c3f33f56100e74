//! Weight matrices in patterns: `[:CTCF:]`, `[:-CTCF:]~12bits` and `[:*:]~1e-5`.

use std::sync::Arc;

use memchr::memmem;

use super::error::{Fault, Flaw};
use super::written::Pattern;
use crate::alphabet::{Alphabet, Classes};
use crate::matcher::{Matcher, Weights};
use crate::matrix::{self, Profile, Scoring, Threshold};
use crate::options::Options;

const WILDCARD: &[u8] = b"*";

pub fn is_in(text: &[u8]) -> bool {
    memmem::find(text, b"[:").is_some()
}

/// A matrix as a pattern names it.
pub struct Mention<'a> {
    name: &'a [u8],
    is_turned: bool,
    threshold: Threshold,
    /// The index in the pattern just past it.
    pub end: usize,
}

impl<'a> Mention<'a> {
    /// Reads the one whose `[:` is at the index `start`.
    pub fn read(text: &'a [u8], start: usize, options: &Options) -> Result<Self, Flaw> {
        let inner = &text[start + 2..];
        let length = memmem::find(inner, b":]")
            .ok_or(Flaw { fault: Fault::UnclosedMatrix, place: start..start + 2 })?;
        let (name, rest) = (inner[..length].trim_ascii(), &inner[length + 2..]);
        let (threshold, rest) = match rest.trim_ascii_start() {
            [b'~', written @ ..] => threshold(written).ok_or_else(|| {
                let tilde = text.len() - written.len() - 1;
                Flaw {
                    fault: Fault::BadThreshold,
                    place: tilde..tilde + 1 + number_length(written),
                }
            })?,
            _ => (Threshold::Pvalue(options.pvalue), rest),
        };
        let turned = name.strip_prefix(b"-");
        Ok(Self {
            name: turned.unwrap_or(name),
            is_turned: turned.is_some(),
            threshold,
            end: text.len() - rest.len(),
        })
    }

    /// `chosen` is the index of the matrix that `[:*:]` stands for. The first to use it takes it.
    pub fn matcher(
        &self,
        chosen: &mut Option<usize>,
        options: &Options,
        classes: &mut Classes,
    ) -> Result<Arc<dyn Matcher>, Fault> {
        let matrix = match self.name {
            WILDCARD if !options.matrices.is_empty() => chosen
                .take()
                .and_then(|index| options.matrices.get(index))
                .ok_or(Fault::SecondWildcard)?,
            name => matrix::look_up(&options.matrices, &String::from_utf8_lossy(name))?,
        };
        if classes.alphabet() != Alphabet::Dna {
            return Err(Fault::MatrixNeedsDna);
        }
        let scoring = Scoring::new(matrix, options.gc);
        if !scoring.reaches(self.threshold) {
            // Both limits are rounded so that they can be reached.
            let bits = (scoring.best_score().bits() * 100.0).floor() / 100.0;
            let (name, pvalue) = (matrix.name(), scoring.least_pvalue() * 1.005);
            return Err(Fault::Unreachable(format!(
                "{name} scores at most {bits} bits, which has a p-value of {pvalue:.2e}"
            )));
        }
        let profile = Profile::new(scoring, self.threshold);
        Ok(Arc::new(Weights::new(
            if self.is_turned { profile.reverse_complement() } else { profile },
            classes,
        )))
    }
}

/// The threshold that `text` starts with, and the rest.
fn threshold(text: &[u8]) -> Option<(Threshold, &[u8])> {
    let text = text.trim_ascii_start();
    let (number, rest) = text.split_at(number_length(text));
    let value: f64 =
        str::from_utf8(number).ok()?.parse().ok().filter(|value: &f64| value.is_finite())?;
    let unit = rest.trim_ascii_start();
    let has_unit =
        |word: &&[u8]| unit.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    if let Some(word) = [&b"bits"[..], b"bit"].into_iter().find(has_unit) {
        return Some((Threshold::Bits(value), &unit[word.len()..]));
    }
    // A whole number is meant as mismatches.
    let is_pvalue = value > 0.0 && value <= 1.0 && !number.iter().all(u8::is_ascii_digit);
    is_pvalue.then_some((Threshold::Pvalue(value), rest))
}

/// The bytes of the number that `text` starts with. A full stop or a dash after it is the pattern's.
fn number_length(text: &[u8]) -> usize {
    let is_part = |&index: &usize| match text[index..] {
        [b'0'..=b'9', ..]
        | [b'.', b'0'..=b'9', ..]
        | [b'e' | b'E', b'-' | b'+' | b'0'..=b'9', ..] => true,
        [b'-' | b'+', ..] => index == 0 || text[index - 1].eq_ignore_ascii_case(&b'e'),
        _ => false,
    };
    (0..text.len()).take_while(is_part).count()
}

/// Patterns, with one for each matrix in place of each that has `[:*:]`.
pub struct Expanded {
    pub patterns: Vec<Pattern>,
    /// How many were left out, since their matrix cannot reach its threshold.
    pub skipped: usize,
}

pub fn expand(written: Vec<Pattern>, options: &Options) -> Expanded {
    if options.matrices.is_empty() {
        return Expanded { patterns: written, skipped: 0 };
    }
    let wildcard = |pattern: &Pattern| {
        let text = pattern.text();
        let mut mentions = memmem::find_iter(text, b"[:")
            .filter_map(|start| Mention::read(text, start, options).ok());
        mentions.find(|mention| mention.name == WILDCARD).map(|mention| mention.threshold)
    };
    let has_several = written.iter().filter_map(wildcard).count() > 1;
    let mut expanded = Expanded { patterns: Vec::new(), skipped: 0 };
    for pattern in written {
        let Some(threshold) = wildcard(&pattern) else {
            expanded.patterns.push(pattern);
            continue;
        };
        let reaches =
            |&index: &usize| Scoring::new(&options.matrices[index], options.gc).reaches(threshold);
        let mut indices: Vec<_> = (0..options.matrices.len()).filter(reaches).collect();
        expanded.skipped += options.matrices.len() - indices.len();
        // With none left, the first gives its error.
        if indices.is_empty() {
            indices.push(0);
        }
        for index in indices {
            let accession = options.matrices[index].accession().as_bytes();
            let name = if has_several {
                [pattern.name(), b"/", accession].concat()
            } else {
                accession.into()
            };
            let mut each = Pattern { name: Some(name), matrix: Some(index), ..pattern.clone() };
            if let Some(second) = &mut each.second_reading {
                (second.name, second.matrix) = (each.name.clone(), each.matrix);
            }
            expanded.patterns.push(each);
        }
    }
    expanded
}
