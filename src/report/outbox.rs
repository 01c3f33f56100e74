//! Where reporters leave their rows until every earlier row is known.

use std::collections::BTreeMap;

/// A row, or a bundle of rows, waiting for its turn. The derived order is the order of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket {
    pub position: u64,
    pub query: u32,
    pub entry: Entry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    Span {
        end: u64,
        mismatches: u8,
    },
    /// `string` is its place in the pattern; `edges` are the first and last compatible ends.
    Node {
        string: u32,
        edges: (u64, u64),
    },
    Bundle(u64),
}

/// How many combinations give one gap each length.
#[derive(Debug, Default)]
pub struct Histogram {
    short: Vec<u128>,
    long: BTreeMap<u64, u128>,
}

impl Histogram {
    const LONG: u64 = 1 << 18;

    #[inline]
    pub fn add(&mut self, length: u64, combinations: u128) {
        let count = match usize::try_from(length) {
            Ok(index) if index < self.short.len() => &mut self.short[index],
            _ => self.make_room(length),
        };
        *count = count.saturating_add(combinations);
    }

    fn make_room(&mut self, length: u64) -> &mut u128 {
        if length >= Self::LONG {
            return self.long.entry(length).or_default();
        }
        self.short.resize(length as usize + 1, 0);
        &mut self.short[length as usize]
    }

    /// Each length that occurs, in order, with its count.
    pub fn into_counts(self) -> impl Iterator<Item = (u64, u128)> {
        (0..).zip(self.short).chain(self.long).filter(|&(_, count)| count > 0)
    }
}

#[derive(Debug, Default)]
pub struct Outbox {
    pub tickets: Vec<Ticket>,
    /// Numbers of rows that were not listed, each with its query.
    pub counts: Vec<(u32, u128)>,
    /// For each pattern, a histogram for each gap.
    pub histograms: BTreeMap<usize, Vec<Histogram>>,
    /// The record's length, once it has ended, unless it is circular.
    pub length: Option<u64>,
}

impl Outbox {
    pub fn post(&mut self, query: u32) -> Post<'_> {
        Post { outbox: self, query }
    }

    /// An overhanging match (`[G>]`) takes a position just outside the record, which is not shown.
    #[inline]
    pub fn clip(&self, position: u64) -> u64 {
        position.min(self.length.unwrap_or(u64::MAX)).max(1)
    }

    /// Sorts the tickets, and returns how many lie before `horizon`.
    pub fn sort(&mut self, horizon: u64) -> usize {
        self.tickets.sort();
        // A span posted twice keeps its fewest mismatches, which sort first.
        self.tickets.dedup_by(|later, earlier| match (later.entry, earlier.entry) {
            _ if (later.position, later.query) != (earlier.position, earlier.query) => false,
            (Entry::Span { end, .. }, Entry::Span { end: other, .. }) => end == other,
            (later, earlier) => later == earlier,
        });
        self.tickets.partition_point(|ticket| ticket.position < horizon)
    }
}

/// The outbox, as one query sees it.
pub struct Post<'a> {
    pub outbox: &'a mut Outbox,
    query: u32,
}

impl Post<'_> {
    pub fn reborrow(&mut self) -> Post<'_> {
        self.outbox.post(self.query)
    }

    #[inline]
    pub fn span(&mut self, start: u64, end: u64, mismatches: u8) {
        self.ticket(start, Entry::Span { end: self.outbox.clip(end), mismatches });
    }

    #[inline]
    pub fn bundle(&mut self, position: u64, bundle: u64) {
        self.ticket(position, Entry::Bundle(bundle));
    }

    pub fn node(&mut self, position: u64, string: usize, (first, last): (u64, u64)) {
        let edges =
            if string == 0 { (0, 0) } else { (self.outbox.clip(first), self.outbox.clip(last)) };
        self.ticket(position, Entry::Node { string: string as u32, edges });
    }

    #[inline]
    pub fn count(&mut self, rows: u128) {
        match self.outbox.counts.last_mut() {
            _ if rows == 0 => {}
            Some((query, count)) if *query == self.query => *count = count.saturating_add(rows),
            _ => self.outbox.counts.push((self.query, rows)),
        }
    }

    #[inline]
    fn ticket(&mut self, position: u64, entry: Entry) {
        let position = self.outbox.clip(position);
        self.outbox.tickets.push(Ticket { position, query: self.query, entry });
    }
}
