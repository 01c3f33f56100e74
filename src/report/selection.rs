//! The reports that choose among the spans.

use std::collections::HashSet;

use super::Round;
use super::by_start::Reading;
use super::chunk::Chunk;
use super::outbox::Post;

/// The spans that lie inside no other: those that end later than all that start earlier.
#[derive(Default)]
pub struct Maximal {
    latest_end: u64,
    spans: Vec<(u64, u64, u8)>,
}

impl Reading for Maximal {
    const AWAITS_ORIGIN: bool = true;

    fn read(&mut self, chunk: &Chunk, _: Round, post: Post<'_>) {
        for span @ (_, end, _) in chunk.longest_spans(post.outbox.length) {
            if end > self.latest_end {
                self.latest_end = end;
                self.spans.push(span);
            }
        }
    }

    fn settle(&mut self, decided: u64, round: Round, mut post: Post<'_>) -> u64 {
        let covered = round.circle.map_or(0, |length| self.latest_end.saturating_sub(length));
        for (start, end, mismatches) in self.spans.drain(..).filter(|&(_, end, _)| end > covered) {
            post.span(start, end, mismatches);
        }
        decided
    }

    fn clear(&mut self) {
        self.latest_end = 0;
    }
}

/// Leftmost-longest spans that do not overlap.
#[derive(Default)]
pub struct LeftmostFirst {
    first_start: Option<u64>,
    latest_end: u64,
}

impl Reading for LeftmostFirst {
    fn read(&mut self, chunk: &Chunk, round: Round, mut post: Post<'_>) {
        for (start, end, mismatches) in chunk.longest_spans(post.outbox.length) {
            let first_start = *self.first_start.get_or_insert(start);
            if start > self.latest_end
                && round.circle.is_none_or(|length| end < first_start + length)
            {
                self.latest_end = end;
                post.span(start, end, mismatches);
            }
        }
    }

    fn clear(&mut self) {
        *self = Self::default();
    }
}

/// Visits the spans of a chunk, but for most that end where one from an earlier start does.
#[derive(Default)]
struct NewEnds {
    latest: u64,
}

impl NewEnds {
    fn visit(&mut self, chunk: &Chunk, mut visit: impl FnMut(u64, u64, u8)) {
        // Without mismatches, the ends of a start are a run that only moves rightwards.
        let is_exact = chunk.graph.shape().budget == 0;
        for (start, nodes) in chunk.starts() {
            for (end, mismatches) in chunk.ends(chunk.graph.reach_back(nodes), self.latest) {
                self.latest = if is_exact { end } else { 0 };
                visit(start, end, mismatches);
            }
        }
    }
}

/// [`LeftmostFirst`] as the reverse strand reads it. The choice runs from right to left, so a
/// cluster of overlapping spans waits until it has ended.
#[derive(Default)]
pub struct RightmostFirst {
    ends: NewEnds,
    /// Each as its end, its start and its mismatches.
    spans: Vec<(u64, u64, u8)>,
    /// How many spans were left the last time, and the first start among them.
    waiting: usize,
    first_waiting: u64,
}

impl Reading for RightmostFirst {
    const AWAITS_ORIGIN: bool = true;

    fn read(&mut self, chunk: &Chunk, round: Round, post: Post<'_>) {
        self.ends.visit(chunk, |start, end, mismatches| {
            // Seen from the right, the spans over the origin come last: move the others a lap on.
            let lap = round.circle.filter(|&length| end <= length).unwrap_or(0);
            self.spans.push((post.outbox.clip(end) + lap, start + lap, mismatches));
        });
    }

    fn settle(&mut self, decided: u64, round: Round, mut post: Post<'_>) -> u64 {
        if !round.is_last && self.waiting > 1 << 10 && self.spans.len() < 2 * self.waiting {
            return self.first_waiting;
        }
        self.spans.sort_unstable();
        self.spans.dedup_by_key(|&mut (end, ..)| end);
        let (mut closed, mut horizon) = (self.spans.len(), decided);
        while let [.., (end, start, _)] = self.spans[..closed]
            && end >= horizon
        {
            (closed, horizon) = (closed - 1, horizon.min(start));
        }
        let (mut first_end, mut earliest_start) = (None, u64::MAX);
        for (end, start, mismatches) in self.spans.drain(..closed).rev() {
            let first_end = *first_end.get_or_insert(end);
            if end < earliest_start && round.circle.is_none_or(|length| start + length > first_end)
            {
                earliest_start = start;
                let lap = round.circle.filter(|&length| start > length).unwrap_or(0);
                post.span(start - lap, end - lap, mismatches);
            }
        }
        (self.waiting, self.first_waiting) = (self.spans.len(), horizon);
        horizon
    }

    fn held(&self) -> usize {
        self.spans.len()
    }

    fn clear(&mut self) {
        *self = Self::default();
    }
}

/// Where matches end on a circle. The length of a match is bounded there, so its start matters.
#[derive(Default)]
pub struct EndsOnCircle {
    ends: NewEnds,
    /// The ends near the origin, which a match over it does not add again.
    early: HashSet<u64>,
}

impl Reading for EndsOnCircle {
    fn read(&mut self, chunk: &Chunk, round: Round, mut post: Post<'_>) {
        self.ends.visit(chunk, |_, end, mismatches| {
            match round.circle.filter(|&length| end > length) {
                Some(length) if self.early.contains(&(end - length)) => return,
                None if end < chunk.reach() => _ = self.early.insert(end),
                _ => {}
            }
            post.span(end, end, mismatches);
        });
    }

    fn clear(&mut self) {
        *self = Self::default();
    }
}
