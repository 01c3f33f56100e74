//! One way to read a hit as its pattern, and all that follows from it.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use super::Hit;
use super::path::Tiebreak;
use crate::chain::Occurrence;
use crate::matcher::{Matcher, Role, Sieve};
use crate::matrix::Profile;
use crate::options::Report;
use crate::pattern::{Landmark, Strand};
use crate::score::Score;

/// The best of the matches that a row stands for. Among equals it has the shortest gaps, from the
/// pattern's first on. All is given 5' to 3' on the hit's strand.
#[derive(Clone, Debug)]
pub struct Reading<'a> {
    hit: Hit<'a>,
    /// In the order of the text, with positions within the hit's scope.
    path: Vec<Occurrence>,
}

/// The [`Part`](crate::Part) of a match that the options ask for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extract<'a> {
    /// Its lowest position. If it is empty, that is one more than `end`.
    pub start: u64,
    /// Its highest position.
    pub end: u64,
    /// Its letters, 5' to 3' on the hit's strand.
    pub letters: Cow<'a, [u8]>,
}

impl<'a> Hit<'a> {
    /// Its reading. That is empty unless the sink [wants](crate::Wants::Text) text and, for a row of
    /// [`Report::Ends`], the options [read ends](crate::Options::reads_ends).
    pub fn reading(&self) -> Reading<'a> {
        Reading { hit: *self, path: self.path(Tiebreak::ShortestGaps) }
    }

    /// The role of each of its [letters](Self::letters). For a span, those of one match that has
    /// the fewest mismatches.
    pub fn roles(&self) -> Vec<Role> {
        let runs = self.alignment().into_iter().filter(|&(role, _)| role != Role::Deletion);
        runs.flat_map(|(role, count)| std::iter::repeat_n(role, count)).collect()
    }

    /// The same as runs, each with its length, and with the deletions between them.
    pub fn alignment(&self) -> Vec<(Role, usize)> {
        if self.plan.report == Report::Ends {
            return self.excerpt.letters.iter().map(|_| (Role::Match, 1)).collect();
        }
        let tiebreak = if self.plan.marks_readings {
            Tiebreak::ShortestGaps
        } else {
            Tiebreak::EarliestStrings
        };
        Reading { hit: *self, path: self.path(tiebreak) }.runs()
    }
}

impl<'a> Reading<'a> {
    /// Its alignment, in `=`, `X`, `I` (a letter of the input alone), `D`, and `N` for a gap.
    pub fn cigar(&self) -> String {
        let mut cigar = String::new();
        for (role, count) in self.runs() {
            let operation = match role {
                Role::Match => '=',
                Role::Mismatch => 'X',
                Role::Insertion => 'I',
                Role::Deletion => 'D',
                Role::Gap => 'N',
            };
            let _ = write!(cigar, "{count}{operation}");
        }
        cigar
    }

    /// The sum of its matrices' scores, in bits.
    pub fn score(&self) -> f64 {
        self.scores().fold(0.0, |sum, (_, score)| sum + score.bits())
    }

    /// For each of its matrices, the chance of at least its score at one position of one strand.
    pub fn pvalues(&self) -> Vec<f64> {
        self.along_strand(self.scores().map(|(profile, score)| profile.pvalue(score)).collect())
    }

    /// The part that the [options](crate::Options::extract) ask for.
    pub fn extract(&self) -> Option<Extract<'a>> {
        let landmarks = self.hit.plan.landmarks.get(self.hit.query.pattern)?;
        let whole = indices(self.path.first()?).start..indices(self.path.last()?).end;
        let strings = self.along_strand(self.sections());
        let ends = |range: &Range<usize>| match self.hit.strand {
            Strand::Forward => [range.start, range.end],
            Strand::Reverse => [range.end, range.start],
        };
        let [one, other] = landmarks.map(|landmark| match landmark {
            Landmark::MatchStart => ends(&whole)[0],
            Landmark::StringStart(string) => ends(&strings[string])[0],
            Landmark::StringEnd(string) => ends(&strings[string])[1],
            Landmark::MatchEnd => ends(&whole)[1],
        });
        let (part, first) = (one.min(other)..one.max(other), self.hit.excerpt.scope_start);
        Some(Extract {
            start: first + part.start as u64,
            end: first + part.end as u64 - 1,
            letters: self.hit.oriented(&self.hit.excerpt.scope[part]),
        })
    }

    /// Each string, its occurrence and its letters, in the order of the text.
    pub(crate) fn strings(&self) -> impl Iterator<Item = (&'a dyn Matcher, Occurrence, &'a [u8])> {
        self.path.iter().filter_map(|x| {
            Some((self.hit.matcher(x.string)?, *x, &self.hit.excerpt.scope[indices(x)]))
        })
    }

    fn scores(&self) -> impl Iterator<Item = (&'a Profile, Score)> {
        self.strings().filter_map(|(string, _, letters)| match string.sieve() {
            Some(Sieve::Scores { profile, .. }) => Some((profile, profile.score(letters))),
            _ => None,
        })
    }

    /// The indices in the scope of what counts as one string, in the order of the text.
    fn sections(&self) -> Vec<Range<usize>> {
        let query = self.hit.query;
        let section = |(_, x, _): (_, Occurrence, _)| {
            Some((query.motif.section(x.string - query.strings().start)?, indices(&x)))
        };
        let all: Vec<_> = self.strings().filter_map(section).collect();
        all.chunk_by(|one, other| one.0 == other.0)
            .map(|run| run[0].1.start..run[run.len() - 1].1.end)
            .collect()
    }

    fn runs(&self) -> Vec<(Role, usize)> {
        let (mut runs, mut roles) = (Vec::new(), Vec::new());
        let mut add = |role, count| match runs.last_mut() {
            _ if count == 0 => {}
            Some((last, so_far)) if *last == role => *so_far += count,
            _ => runs.push((role, count)),
        };
        let mut next = self.path.first().map_or(0, |x| x.start);
        for x in &self.path {
            add(Role::Gap, (x.start - next) as usize);
            next = x.end + 1;
            if let Some(string) = self.hit.matcher(x.string) {
                string.mark(
                    &self.hit.plan.classes,
                    &self.hit.excerpt.scope[indices(x)],
                    &mut roles,
                );
                roles.drain(..).for_each(|role| add(role, 1));
            }
        }
        self.along_strand(runs)
    }

    fn along_strand<T>(&self, mut in_text_order: Vec<T>) -> Vec<T> {
        if self.hit.strand == Strand::Reverse {
            in_text_order.reverse();
        }
        in_text_order
    }
}

fn indices(x: &Occurrence) -> Range<usize> {
    x.start as usize - 1..x.end as usize
}
