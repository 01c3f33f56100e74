//! In-silico PCR: a front that turns primers into patterns, and their hits into products.

use std::ops::RangeInclusive;

use crate::alphabet::ClassId;
use crate::hit::Hit;
use crate::matcher::Matcher;
use crate::options::{Options, Report, Strands};
use crate::pattern::{Pattern, PrimerError, PrimerPair, Strand};

/// Some primer pairs, and what counts as a product.
///
/// ```
/// use std::ops::ControlFlow;
/// use vlg::{Input, Options, Pcr, PrimerPair, Searcher};
///
/// let pcr = Pcr::new(vec![PrimerPair::new("test", b"ACGTTGCA", b"ATGGATCC")?]);
/// let mut options = Options::default();
/// let searcher = Searcher::new(pcr.patterns(&mut options)?, options)?;
/// let mut starts = Vec::new();
/// searcher.for_each_hit(Input::from_reader("t", &b"TTACGTTGCAAAAAGGATCCAT"[..]), |hit| {
///     starts.extend(pcr.amplicon(hit).map(|_| hit.start));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(starts, [3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pcr {
    /// The pairs.
    pub pairs: Vec<PrimerPair>,
    /// The sizes of a product with its primers, for the pairs that have none of their own.
    pub sizes: RangeInclusive<u64>,
    /// The most mismatches in each primer.
    pub mismatches: u8,
    /// How many bases at the 3' end of each primer must match.
    pub exact_end: usize,
    /// Whether a primer makes products with itself too.
    pub single_primer: bool,
}

/// What makes a hit a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amplicon {
    /// The index of its pair.
    pub pair: usize,
    /// The mismatches of the primer at its 5' end, as the hit's strand reads.
    pub forward_mismatches: u8,
    /// Those of the primer at its 3' end.
    pub reverse_mismatches: u8,
}

impl Pcr {
    /// Exact primers, and products of up to 4,000 bases.
    pub fn new(pairs: Vec<PrimerPair>) -> Self {
        Self { pairs, sizes: 0..=4000, mismatches: 0, exact_end: 0, single_primer: false }
    }

    /// The patterns to search for: one for each pair, and then any for single primers. It sets the
    /// report, the strands and the mismatches of `options`.
    pub fn patterns(&self, options: &mut Options) -> Result<Vec<Pattern>, PrimerError> {
        self.pairs.iter().try_for_each(|pair| pair.check(&pair.sizes(&self.sizes)))?;
        let slack = if options.indels { 2 * u64::from(self.mismatches) } else { 0 };
        options.report = if options.indels { Report::Products } else { Report::Spans };
        (options.strands, options.mismatches) = (Strands::Both, None);
        let kinds: &[[usize; 2]] =
            if self.single_primer { &[[0, 1], [0, 0], [1, 1]] } else { &[[0, 1]] };
        let of_kind = |&kind| {
            self.pairs.iter().map(move |pair| {
                pair.pattern(kind, pair.sizes(&self.sizes), self.mismatches, slack)
            })
        };
        Ok(kinds.iter().flat_map(of_kind).collect())
    }

    /// What a hit of these patterns is as a product, if it is one. It needs its [text](crate::Wants::Text).
    pub fn amplicon(&self, hit: &Hit<'_>) -> Option<Amplicon> {
        let index = hit.pattern.checked_rem(self.pairs.len())?;
        let (pair, is_single) = (&self.pairs[index], hit.pattern >= self.pairs.len());
        // With one primer at both ends, a product is found on each strand, and by each kind of pattern.
        let is_repeat = match pair.primers[0] == pair.primers[1] {
            true => is_single || hit.strand == Strand::Reverse,
            false => is_single && hit.strand == Strand::Reverse,
        };
        if is_repeat || !pair.sizes(&self.sizes).contains(&(hit.end + 1 - hit.start)) {
            return None;
        }
        let reading = hit.reading();
        let mut sites = reading.strings();
        let ((left, left_site, left_letters), (right, right_site, right_letters)) =
            (sites.next()?, sites.next()?);
        let classes = |primer: &dyn Matcher| {
            primer.letters().map(|template| template.classes.clone()).unwrap_or_default()
        };
        let matches = |class: ClassId, letter: Option<&u8>| {
            letter.is_some_and(|&letter| hit.plan.classes[class].contains(letter))
        };
        // The 3' ends point at each other.
        let (mut inward_left, mut inward_right) = (left_letters.iter().rev(), right_letters.iter());
        let has_exact_ends = classes(left)
            .into_iter()
            .rev()
            .take(self.exact_end)
            .all(|class| matches(class, inward_left.next()))
            && classes(right)
                .into_iter()
                .take(self.exact_end)
                .all(|class| matches(class, inward_right.next()));
        let (forward, reverse) = if hit.strand == Strand::Forward {
            (left_site, right_site)
        } else {
            (right_site, left_site)
        };
        has_exact_ends.then_some(Amplicon {
            pair: index,
            forward_mismatches: forward.cost,
            reverse_mismatches: reverse.cost,
        })
    }
}
