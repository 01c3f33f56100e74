//! Patterns compiled for one alphabet.

use std::sync::Arc;

use crate::alphabet::{Alphabet, CaseRules, Classes};
use crate::boundary::{Side, Topology};
use crate::engine::{Engines, Product};
use crate::error::Error;
use crate::input::Overlap;
use crate::limits::MOST_LETTERS;
use crate::matcher::Matcher;
use crate::options::{Options, Report, Strands};
use crate::pattern::{self, Landmark, Motif, Pattern, PatternError, Query, Strand};

pub fn classes(options: &Options, alphabet: Alphabet) -> Classes {
    let rules = CaseRules { ignore_case: options.ignore_case, skip_masked: options.skip_masked };
    Classes::new(alphabet, rules)
}

/// The patterns as they read in one alphabet.
pub fn read(
    patterns: &[Pattern],
    options: &Options,
    alphabet: Alphabet,
) -> Result<(Vec<Motif>, Classes), PatternError> {
    let mut classes = classes(options, alphabet);
    let motifs = patterns.iter().map(|pattern| pattern::parse(pattern, options, &mut classes));
    Ok((motifs.collect::<Result<_, _>>()?, classes))
}

/// A string that has an occurrence of its own at one side of a record.
#[derive(Debug)]
pub struct SideString {
    pub query: u32,
    /// Its index in the query's shape.
    pub string: usize,
    pub side: Side,
    pub matcher: Arc<dyn Matcher>,
}

/// The letters on each side of a circle's origin that are searched together.
#[derive(Clone, Copy, Debug)]
pub struct JunctionSize {
    /// Of the record's last: those in which an engine may have dropped what leads over the origin.
    pub tail: u64,
    /// Of its first: as many as a match over the origin can take.
    pub head: u64,
}

/// All that a search needs to know of its patterns. Threads share it.
#[derive(Debug)]
pub struct Plan {
    pub report: Report,
    pub most_held: usize,
    pub topology: Topology,
    pub classes: Classes,
    /// In order of pattern, and then of strand.
    pub queries: Vec<Query>,
    queries_per_pattern: u32,
    pub engines: Engines,
    pub side_strings: Vec<SideString>,
    /// Whether a hit can depend on the record ending right after it.
    pub awaits_end: bool,
    /// `None` unless some match may cross an origin.
    pub junction: Option<JunctionSize>,
    /// Whether the engines find every hit themselves, in the order of the output.
    pub is_direct: bool,
    /// How many letters may be read past a row's position before its reporter has any of it.
    pub lead: u64,
    /// How far before its position a row can start.
    pub text_reach: u64,
    /// Whether rows that are ends come with the letters of their matches.
    pub reads_ends: bool,
    /// Whether hits take their roles from their readings, and so alike on both strands.
    pub marks_readings: bool,
    /// For each pattern, where the part that is to be extracted starts and ends; or nothing.
    pub landmarks: Vec<[Landmark; 2]>,
}

impl Plan {
    pub fn new(motifs: Vec<Motif>, mut classes: Classes, options: &Options) -> Result<Self, Error> {
        // Each motif was found to have the part when it was read.
        let landmarks =
            motifs.iter().filter_map(|motif| motif.landmarks(options.extract?).ok()).collect();
        let reads_ends = reads_ends(options);
        let queries = turn_to_strands(motifs, &mut classes, options)?;
        let engines = Engines::new(&queries, &classes, options);
        let topology = if options.circular { Topology::Circular } else { Topology::Linear };
        let mut plan = Self {
            report: options.report,
            most_held: options.most_held,
            topology,
            side_strings: side_strings(&queries),
            awaits_end: queries.iter().any(Query::awaits_end),
            junction: None,
            is_direct: !reads_ends && engines.choices.iter().all(|choice| choice.product.is_hits()),
            lead: 1,
            text_reach: 0,
            reads_ends,
            marks_readings: options.indels
                || options.report == Report::Best
                || options.extract.is_some()
                || !options.matrices.is_empty(),
            landmarks,
            classes,
            queries_per_pattern: if options.strands == Strands::Both { 2 } else { 1 },
            queries,
            engines,
        };
        for number in 0..plan.queries.len() {
            plan.make_room_for(number);
        }
        Ok(plan)
    }

    /// Whether the matches of `query` may cross the origin of a record.
    #[inline]
    pub fn wraps(&self, query: &Query) -> bool {
        self.topology == Topology::Circular && !query.is_anchored()
    }

    /// Among many queries, this spares the cache miss of reading one.
    #[inline]
    pub fn pattern_of(&self, query: u32) -> usize {
        let pattern = (query / self.queries_per_pattern) as usize;
        debug_assert_eq!(pattern, self.queries[query as usize].pattern);
        pattern
    }

    pub fn product(&self, query: u32) -> Product {
        self.engines.choices[query as usize].product
    }

    /// Whether the junction's search replaces what the engines find of `query` in its tail. Ends
    /// stay, as their matches may start before it.
    pub fn leaves_to_junction(&self, query: u32) -> bool {
        self.wraps(&self.queries[query as usize]) && self.product(query) != Product::Ends
    }

    /// The letters that a block must show around its own, with `context` more for the sink.
    pub fn overlap(&self, context: usize) -> Overlap {
        let at_sides = self.side_strings.iter().map(|string| string.matcher.lengths().max).max();
        let at_boundary = at_sides.max(self.junction.map(|size| size.tail)).unwrap_or(0);
        let ahead = self.engines.overlap.ahead.max(at_boundary as usize);
        Overlap { ahead: ahead + context, ..self.engines.overlap }
    }

    /// Widens the junction, the lead and the reach of text to what one query needs.
    fn make_room_for(&mut self, number: usize) {
        let (query, product) = (&self.queries[number], self.engines.choices[number].product);
        let (reach, wraps) = (query.reach(), self.wraps(query));
        if wraps {
            let size = self.junction.get_or_insert(JunctionSize { tail: 0, head: 0 });
            size.head = size.head.max(reach - 1);
            if !matches!(product, Product::Occurrences | Product::Thinned) {
                size.tail = size.tail.max(query.motif.extent().max - 1);
            }
        }
        match query.strand {
            Strand::Forward if self.reads_ends => self.text_reach = self.text_reach.max(reach),
            Strand::Reverse if self.reads_ends => self.lead = self.lead.max(reach),
            _ => {}
        }
        let is_placed_by_end = match self.report {
            Report::Ends | Report::Graph => query.strand == Strand::Forward,
            Report::Combinations => !wraps,
            _ => false,
        };
        if product.is_joined() {
            self.lead = self.lead.max(reach);
        } else if !is_placed_by_end && !product.is_hits() {
            self.lead = self.lead.max(query.lead());
        } else if self.report == Report::Combinations {
            self.text_reach = self.text_reach.max(reach);
        }
    }
}

fn reads_ends(options: &Options) -> bool {
    options.report == Report::Ends && (options.reads_ends || options.extract.is_some())
}

fn turn_to_strands(
    motifs: Vec<Motif>,
    classes: &mut Classes,
    options: &Options,
) -> Result<Vec<Query>, Error> {
    let strands: &[Strand] = match options.strands {
        Strands::Forward => &[Strand::Forward],
        _ if classes.alphabet() != Alphabet::Dna => {
            return Err(Error::NoReverseStrand(classes.alphabet()));
        }
        Strands::Reverse => &[Strand::Reverse],
        Strands::Both => &[Strand::Forward, Strand::Reverse],
    };
    let strings = motifs.iter().flat_map(|motif| &motif.strings);
    let letters: usize = strings.map(|string| string.lengths().max as usize).sum();
    if letters * strands.len() > MOST_LETTERS {
        return Err(Error::TooManyLetters);
    }
    let mut queries = Vec::with_capacity(motifs.len() * strands.len());
    for (pattern, motif) in motifs.into_iter().enumerate() {
        let motif = if reads_ends(options) { motif } else { tighten(motif, options.report) };
        let reverse = strands.contains(&Strand::Reverse).then(|| motif.reverse_complement(classes));
        if strands.contains(&Strand::Forward) {
            queries.push(Query::new(pattern, Strand::Forward, motif));
        }
        queries.extend(reverse.map(|motif| Query::new(pattern, Strand::Reverse, motif)));
    }
    Ok(queries)
}

fn side_strings(queries: &[Query]) -> Vec<SideString> {
    let mut found = Vec::new();
    for (number, query) in (0..).zip(queries) {
        for (string, matcher) in query.strings().zip(&query.motif.strings) {
            if let Some(side) = matcher.side() {
                found.push(SideString { query: number, string, side, matcher: matcher.clone() });
            }
        }
    }
    found
}

/// Narrows each margin whose far end `report` does not show, as all that matters is that it fits.
fn tighten(motif: Motif, report: Report) -> Motif {
    let (before, after) = match report {
        Report::Spans | Report::Maximal | Report::Disjoint | Report::Best => {
            (motif.before, motif.after)
        }
        Report::Ends => return motif.shortened(),
        _ => (motif.before.tightened(), motif.after.tightened()),
    };
    Motif { before, after, ..motif }
}
