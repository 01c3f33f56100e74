//! The report `ends` from whole planes of occurrences, where they are too many to visit.

use super::merger::Outlet;
use super::reporter::Round;
use crate::chain::{BitLists, Bits, Ladder, Span, bits};
use crate::pattern::{Query, Strand};

/// The positions that are chained backwards at a time.
const STEP: u64 = 1 << 17;

pub struct DenseEnds {
    lists: BitLists,
    /// Where the planes of each string start, and where the last end. It has one for each cost.
    bounds: Vec<usize>,
    only_counts: bool,
    /// How many positions have been visited.
    visited: u64,
    /// On the reverse strand a match ends at its lowest position, so the planes wait.
    waiting: Option<Waiting>,
}

struct Waiting {
    planes: Vec<Bits>,
    lengths: Vec<u64>,
    reach: u64,
    /// The starts up to this position have been posted.
    decided: u64,
    /// How many positions were left undecided the last time.
    left: u64,
    words: Vec<u64>,
}

impl DenseEnds {
    pub fn new(query: &Query, only_counts: bool) -> Self {
        let strings = query.motif.strings.iter();
        let mut most_costs: Vec<usize> = strings.map(|string| string.most_cost().into()).collect();
        let mut bounds = vec![0];
        most_costs.iter().for_each(|most| bounds.push(bounds[bounds.len() - 1] + most + 1));
        let (shape, waiting) = match query.strand {
            Strand::Forward => (query.shape.clone(), None),
            Strand::Reverse => {
                most_costs.reverse();
                let waiting = Waiting {
                    planes: vec![Bits::default(); bounds[most_costs.len()]],
                    lengths: query.shape.lengths.iter().map(|lengths| lengths.min).collect(),
                    reach: query.shape.reach(),
                    decided: 0,
                    left: 0,
                    words: Vec::new(),
                };
                (query.shape.mirrored(), Some(waiting))
            }
        };
        Self { lists: BitLists::new(&shape, most_costs), bounds, only_counts, visited: 0, waiting }
    }

    /// Takes the next `count` positions of the record, which `planes` have from the index `from`.
    #[inline(always)]
    pub fn visit(&mut self, planes: &[Bits], from: usize, count: usize, outlet: &mut Outlet<'_>) {
        let first = self.visited + 1;
        self.visited += count as u64;
        if let Some(Waiting { planes: held, words, .. }) = &mut self.waiting {
            for (held, plane) in held.iter_mut().zip(planes) {
                plane.read(from as i64, count, words);
                held.extend(words.iter().copied(), count);
            }
            return;
        }
        let ends = self.lists.visit(
            count,
            #[inline(always)]
            |string, cost, words| {
                planes[self.bounds[string] + cost].read(from as i64, count, words);
            },
        );
        post(ends, 0, self.only_counts, outlet, |index| first + index);
    }

    /// Posts what is certain, and returns its horizon.
    #[inline(always)]
    pub fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        let Some(waiting) = &mut self.waiting else { return self.visited + 1 };
        // Waiting for as much again keeps the work linear.
        if self.visited - waiting.decided < 2 * waiting.left && !round.boundary.is_closed() {
            return waiting.decided + 1;
        }
        let past_known = Round { known: self.visited, ..round }.first_unfinished(waiting.reach);
        let mut settled = past_known.saturating_sub(1).min(self.visited);
        self.lists.clear();
        let (mut top, last) = (self.visited, waiting.lengths.len() - 1);
        while top > waiting.decided {
            let count = STEP.min(top - waiting.decided) as usize;
            let starts = self.lists.visit(
                count,
                #[inline(always)]
                |mirrored, cost, words| {
                    let (string, whole) = (last - mirrored, count.next_multiple_of(64));
                    let from = (top + waiting.lengths[string] - 1) as i64 - whole as i64;
                    waiting.planes[self.bounds[string] + cost].read(from, whole, words);
                    words.reverse();
                    words.iter_mut().for_each(|word| *word = word.reverse_bits());
                    bits::trim(words, count as u64);
                },
            );
            // A match from before an exact one that ends later must cross it, and can follow it
            // from there. So no earlier start has anything to gain.
            if let Some(index) = starts[0].iter().position(|&word| word != 0) {
                let below = 64 * index as u64 + u64::from(starts[0][index].trailing_zeros());
                settled = settled.max(top - below);
            }
            post(starts, top.saturating_sub(settled), self.only_counts, outlet, |index| {
                top - index
            });
            top -= count as u64;
        }
        waiting.decided = waiting.decided.max(settled);
        waiting.left = self.visited - waiting.decided;
        waiting.planes.iter_mut().for_each(|plane| plane.forget_before(waiting.decided));
        waiting.decided + 1
    }

    /// How many words it holds.
    pub fn held(&self) -> usize {
        self.waiting.iter().flat_map(|waiting| &waiting.planes).map(Bits::held_words).sum()
    }

    /// Forgets the record.
    pub fn clear(&mut self) {
        self.lists.clear();
        self.visited = 0;
        if let Some(waiting) = &mut self.waiting {
            waiting.planes.iter_mut().for_each(Bits::clear);
            (waiting.decided, waiting.left) = (0, 0);
        }
    }
}

/// Posts the `position` of each bit of `ladder`, but for the first `skipped`.
#[inline(always)]
fn post(
    ladder: &Ladder,
    skipped: u64,
    only_counts: bool,
    outlet: &mut Outlet<'_>,
    position: impl Fn(u64) -> u64,
) {
    let Some((all, cheaper)) = ladder.split_last() else { return };
    let first = (skipped / 64) as usize;
    let Some((&head, rest)) = all.get(first..).and_then(<[u64]>::split_first) else { return };
    let head = head & !bits::lowest(skipped % 64);
    if only_counts {
        let in_rest: u64 = rest.iter().map(|word| u64::from(word.count_ones())).sum();
        return outlet.count((in_rest + u64::from(head.count_ones())).into());
    }
    for (index, &word) in (first..).zip([&head].into_iter().chain(rest)) {
        for bit in bits::ones(word) {
            let cost = cheaper.iter().filter(|rung| rung[index] >> bit & 1 == 0).count() as u8;
            outlet.span(Span::at(position(64 * index as u64 + bit), cost));
        }
    }
}
