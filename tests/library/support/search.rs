//! Running the library, with every means that must not change its results.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::ops::ControlFlow::{self, Continue};

use fastrand::Rng;
use vlg::{
    CpuLevel, Engine, Error, GapCount, Hit, Input, Node, Options, Pattern, Role, Searcher, Sink,
    Strand, Wants,
};

use super::model::pick;

/// A hit, or a node with its edges in `ends` and its string in `gaps`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub record: String,
    pub start: u64,
    pub pattern: usize,
    pub strand: Strand,
    pub end: u64,
    pub mismatches: u8,
    pub ends: Vec<u64>,
    pub gaps: Vec<u64>,
    pub letters: String,
    pub reading: Option<Reading>,
}

/// What a hit's reading says, where a part is extracted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reading {
    pub mismatches: u8,
    pub indels: u8,
    /// In units of 2^-16 bits.
    pub score: i64,
    /// The letters of the part or, with indels, their number.
    pub gap: String,
}

/// Each operation of `cigar`, as many times as it counts.
pub fn operations(cigar: &str) -> String {
    let runs = cigar
        .split_inclusive(|each: char| !each.is_ascii_digit())
        .map(|run| run.split_at(run.len() - 1));
    runs.map(|(count, operation)| operation.repeat(count.parse().unwrap())).collect()
}

/// All that a sink is given.
#[derive(Debug, Default, PartialEq)]
pub struct Results {
    pub wants: Option<Wants>,
    pub has_indels: bool,
    pub rows: Vec<Row>,
    /// For each hit, its context and the roles of its letters.
    pub details: Vec<([Vec<u8>; 2], Vec<Role>)>,
    pub counts: BTreeMap<usize, u128>,
    pub gaps: BTreeMap<(usize, usize, u64), u128>,
    pub bytes: Vec<u8>,
    pub records: Vec<Vec<u8>>,
}

impl Sink for Results {
    fn wants(&self) -> Wants {
        self.wants.unwrap_or(Wants::Text { context: 0 })
    }

    fn hit(&mut self, hit: &Hit<'_>) -> ControlFlow<()> {
        let Hit { pattern, strand, start, end, mismatches, .. } = *hit;
        let (record, letters) =
            (hit.record.escape_ascii().to_string(), hit.letters().escape_ascii().to_string());
        let (ends, gaps, reading) = (hit.ends().collect(), hit.gaps().collect(), hit.reading());
        let reading = reading.extract().map(|part| {
            let count = |kinds: &[char]| operations(&reading.cigar()).matches(kinds).count() as u8;
            assert_eq!(part.end + 1 - part.start, part.letters.len() as u64);
            Reading {
                mismatches: count(&['X', 'I', 'D']),
                indels: count(&['I', 'D']),
                score: (reading.score() * 65536.0) as i64,
                gap: if self.has_indels {
                    part.letters.len().to_string()
                } else {
                    part.letters.escape_ascii().to_string()
                },
            }
        });
        self.rows.push(Row {
            record,
            start,
            pattern,
            strand,
            end,
            mismatches,
            ends,
            gaps,
            letters,
            reading,
        });
        if matches!(self.wants, Some(Wants::Text { context: 1.. })) {
            self.details.push((hit.context().map(Vec::from), hit.roles()));
        }
        Continue(())
    }

    fn node(&mut self, node: &Node<'_>) -> ControlFlow<()> {
        let Node { pattern, strand, end, .. } = *node;
        let (record, letters) = (node.record.escape_ascii().to_string(), String::new());
        let (ends, gaps) = (
            node.edges.map_or(vec![], |(first, last)| vec![first, last]),
            vec![node.string as u64],
        );
        self.rows.push(Row {
            record,
            start: end,
            pattern,
            strand,
            end,
            mismatches: 0,
            ends,
            gaps,
            letters,
            reading: None,
        });
        Continue(())
    }

    fn count(&mut self, pattern: usize, hits: u128) -> ControlFlow<()> {
        *self.counts.entry(pattern).or_default() += hits;
        Continue(())
    }

    fn gap(&mut self, count: GapCount) -> ControlFlow<()> {
        self.gaps.insert((count.pattern, count.gap, count.length), count.combinations);
        Continue(())
    }

    fn bytes(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.bytes.extend(bytes);
        Continue(())
    }

    fn end_record(&mut self, name: &[u8]) -> ControlFlow<()> {
        self.records.push(name.to_vec());
        Continue(())
    }
}

/// Gives its bytes a few at a time, as a pipe may.
pub struct Trickle<'a>(pub &'a [u8], pub Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = pick(&mut self.1, &[1, 2, 7, 100, 100_000]).min(buffer.len());
        self.0.read(&mut buffer[..most])
    }
}

pub fn searcher(patterns: &[impl AsRef<str>], options: &Options) -> Result<Searcher, Error> {
    Searcher::new(patterns.iter().map(|pattern| Pattern::new(pattern.as_ref())), options.clone())
}

/// The results up to any error, and its message.
pub fn attempt(
    patterns: &[impl AsRef<str>],
    options: &Options,
    reader: impl Read + Send,
    wants: Option<Wants>,
) -> (Results, Option<String>) {
    let mut results = Results { wants, has_indels: options.indels, ..Results::default() };
    let input = Input::from_reader("input", reader);
    let outcome =
        searcher(patterns, options).and_then(|searcher| searcher.search(input, &mut results));
    (results, outcome.err().map(|error| error.to_string()))
}

pub fn search(
    patterns: &[impl AsRef<str>],
    options: &Options,
    input: &[u8],
    wants: Option<Wants>,
) -> Results {
    let (results, error) = attempt(patterns, options, input, wants);
    assert_eq!(error, None);
    results
}

/// `options` with each engine. The processor level, block size and threads are drawn at random.
pub fn with_each_engine(
    options: &Options,
    block_sizes: &[usize],
    random: &mut Rng,
) -> [Options; 4] {
    [Some(Engine::Automaton), Some(Engine::Bitset), Some(Engine::Index), None].map(|engine| {
        let mut options = options.clone();
        options.engine = engine;
        options.cpu_level = pick(
            random,
            &[CpuLevel::Portable, CpuLevel::Simd128, CpuLevel::Avx2, CpuLevel::Avx512],
        );
        options.block_size = NonZeroUsize::new(pick(random, block_sizes));
        options.threads = NonZeroUsize::new(pick(random, &[1, 1, 1, 1, 2, 3, 5]));
        options
    })
}
