//! Inputs long enough for many tiles, blocks, lanes and chunks.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use fastrand::Rng;
use vlg::{Alphabet, Input, Options, Report, Strands, Wants};

use crate::support::model::{
    Case, Letter, Model, UNBOUNDED, for_seeds, for_seeds_with_hits, letters, one_in, pick,
};
use crate::support::naive;
use crate::support::search::{Results, search, searcher, with_each_engine};

const REPORTS: [Report; 8] = [
    Report::Ends,
    Report::Spans,
    Report::Maximal,
    Report::Disjoint,
    Report::Combinations,
    Report::CombinationsByStart,
    Report::Graph,
    Report::Gaps,
];

/// Patterns cut from the text, so that even long strings occur.
fn case(random: &mut Rng, lengths: &[usize], strings: &[usize], widths: &[usize]) -> Case {
    let mut records: Vec<_> = (0..random.usize(..5)).map(|_| pick(random, lengths)).collect();
    records.push(lengths[0]);
    random.shuffle(&mut records);
    let records: Vec<_> =
        records.into_iter().map(|length| letters(random, b"ACGTacgu", length)).collect();
    let text = records.iter().max_by_key(|record| record.len()).unwrap();
    let model = |random: &mut Rng| {
        let (mut model, mut at) = (Model::default(), random.usize(..text.len() / 2));
        for _ in 0..random.usize(1..=3) {
            let string = &text[at..][..pick(random, strings)];
            let letter = |&letter: &u8| {
                if one_in(random, 40) {
                    Letter::OneOf(vec![letter, b'R'])
                } else {
                    Letter::OneOf(vec![letter])
                }
            };
            model.strings.push((string.iter().map(letter).collect(), None));
            let (min, width) = (random.usize(..70), pick(random, widths));
            model.gaps.push((min, UNBOUNDED.min(min + width)));
            at += string.len() + min + random.usize(..=width.min(100));
        }
        model.gaps.pop();
        model
    };
    let mut options = Options::default();
    options.alphabet = Some(Alphabet::Dna);
    options.report = pick(random, &REPORTS);
    options.strands = pick(random, &[Strands::Forward, Strands::Both]);
    options.mismatches = one_in(random, 3).then_some(1);
    Case { models: (0..random.usize(1..4)).map(|_| model(random)).collect(), records, options }
}

#[test]
fn every_engine_agrees_with_the_naive_matcher_over_thousands_of_letters() {
    for_seeds(60, |random| {
        let strings = pick(random, &[&[3, 4, 6][..], &[12, 13, 20, 33], &[26, 70]]);
        let mut case = case(random, &[2500, 0, 30, 513], strings, &[0, 1, 5, 64, 130]);
        case.options.report = pick(random, &REPORTS[..7]);
        let expected = naive::rows(&case);
        assert!(!expected.is_empty());
        for options in with_each_engine(&case.options, &[61, 500, 4096], random) {
            let mut rows = search(&case.patterns(), &options, &case.fasta(), None).rows;
            rows.sort();
            assert!(rows == expected, "{:?} with {options:?}", case.patterns());
        }
    });
}

#[test]
fn circles_and_margins_agree_with_the_naive_matcher_across_blocks() {
    for_seeds_with_hits(120, 90, |random| {
        let strings = pick(random, &[&[4, 5, 6][..], &[12, 20]]);
        let mut case = case(random, &[900, 0, 30, 140], strings, &[0, 2, 64, 130]);
        case.options.report = pick(random, &REPORTS[..6]);
        case.options.circular = !one_in(random, 3);
        if case.options.circular {
            // The matches that the patterns were cut from then lie across the origin.
            for record in case.records.iter_mut().filter(|record| !record.is_empty()) {
                let turn = random.usize(..record.len());
                record.rotate_left(turn);
            }
        }
        for model in &mut case.models {
            model.before = pick(random, &[(0, 0), (0, 0), (0, 3), (70, 72)]);
            model.after = pick(random, &[(0, 0), (0, 0), (1, 4), (65, 65)]);
            if one_in(random, 8) {
                (model.at_start, model.before) = (true, (0, 800));
            } else if one_in(random, 8) {
                (model.at_end, model.after) = (true, (3, UNBOUNDED));
            }
        }
        let expected = naive::rows(&case);
        for options in with_each_engine(&case.options, &[7, 61, 500], random) {
            let mut rows = search(&case.patterns(), &options, &case.fasta(), None).rows;
            rows.sort();
            assert!(rows == expected, "{:?} with {options:?}", case.patterns());
        }
        !expected.is_empty()
    });
}

#[test]
fn circles_and_margins_agree_with_the_naive_matcher_across_tiles() {
    for_seeds_with_hits(12, 90, |random| {
        let mut case = case(random, &[70_000, 100], &[6, 7], &[0, 4]);
        case.models.truncate(1);
        case.models[0].before = pick(random, &[(0, 0), (2, 3)]);
        case.models[0].after = pick(random, &[(0, 0), (0, 2)]);
        case.options.report = pick(random, &[Report::Spans, Report::Combinations]);
        (case.options.circular, case.options.mismatches) = (true, None);
        let expected = naive::rows(&case);
        for options in with_each_engine(&case.options, &[40_000, 1 << 17], random) {
            let mut rows = search(&case.patterns(), &options, &case.fasta(), None).rows;
            rows.sort();
            assert!(rows == expected, "{:?} with {options:?}", case.patterns());
        }
        !expected.is_empty()
    });
}

#[test]
fn the_means_never_change_the_results_over_many_tiles() {
    for_seeds(60, |random| {
        let (strings, widths): (&[usize], &[usize]) = pick(
            random,
            &[
                (&[2, 3, 5][..], &[0, 3, 20][..]),
                (&[6, 7], &[700, 9000]),
                (&[9, 14, 25], &[40, 20_000, 70_000, UNBOUNDED]),
            ],
        );
        let mut case = case(random, &[150_000, 0, 100, 32_768, 40_000], strings, widths);
        case.options.circular = one_in(random, 4);
        case.options.mismatches.take_if(|_| strings[0] < 9);
        let runs = with_each_engine(&case.options, &[1000, 33_000, 1 << 20], random);
        let [first, rest @ ..] =
            runs.map(|options| search(&case.patterns(), &options, &case.fasta(), None));
        assert!(!first.rows.is_empty() || case.options.report == Report::Gaps);
        assert!(
            rest.iter().all(|other| *other == first),
            "{:?} with {:?}",
            case.patterns(),
            case.options
        );
    });
}

#[test]
fn dense_strings_before_a_wide_gap_lose_no_end() {
    for_seeds_with_hits(80, 50, |random| {
        let mut case = case(random, &[3000, 0, 70, 200], &[1, 2, 7], &[64, 65, 17_000, UNBOUNDED]);
        case.options.report = pick(random, &[Report::Ends, Report::Ends, Report::Maximal]);
        case.options.mismatches = one_in(random, 4).then_some(1);
        case.options.circular = case.options.report == Report::Ends && one_in(random, 4);
        // A second wide gap keeps the planes from chaining the first.
        let margin = pick(random, &["", "", "<40>", "^<0,90>"]);
        let widen = |pattern| format!("{margin}{pattern}<0,17000>T");
        let patterns: Vec<_> = case.patterns().iter().map(widen).collect();
        case.records
            .iter_mut()
            .flat_map(|record| record.chunks_mut(150))
            .filter(|_| random.bool())
            .for_each(|run| run.fill(b'N'));
        let runs = with_each_engine(&case.options, &[100, 777, 4096], random);
        let [first, rest @ ..] =
            runs.map(|options| search(&patterns, &options, &case.fasta(), None));
        assert!(rest.iter().all(|other| *other == first), "{patterns:?}");
        !first.rows.is_empty()
    });
}

#[test]
fn a_mapped_file_gives_what_a_reader_does() {
    for_seeds(8, |random| {
        let case = case(random, &[200_000, 100], &[3, 5], &[4]);
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, case.fasta()).unwrap();
        for options in with_each_engine(&case.options, &[4097, 1 << 17], random) {
            let mut mapped = Results::default();
            searcher(&case.patterns(), &options)
                .unwrap()
                .search(Input::open(&file).unwrap(), &mut mapped)
                .unwrap();
            assert!(!mapped.rows.is_empty() || case.options.report == Report::Gaps);
            assert!(mapped == search(&case.patterns(), &case.options, &case.fasta(), None));
        }
    });
}

#[test]
fn a_hit_at_every_letter_is_reported_in_batches_without_loss() {
    let mut options = Options::default();
    options.strands = Strands::Both;
    for options in with_each_engine(&options, &[1 << 20], &mut Rng::with_seed(0)) {
        let input = [&b">a\n"[..], &[b'A'; 200_000], b"\n>t\n", &[b'T'; 100_000]].concat();
        assert_eq!(
            search(&["AA<1,3>A"], &options, &input, Some(Wants::Counts)).counts[&0],
            300_000 - 2 * 3
        );
    }
}

#[test]
fn a_sink_that_stops_gets_nothing_more_and_the_input_is_left_unread() {
    for threads in [1, 4] {
        let mut options = Options::default();
        (options.report, options.threads) = (Report::Combinations, NonZeroUsize::new(threads));
        let (searcher, mut hits) = (searcher(&[["A"; 12].join("<0,>")], &options).unwrap(), 0);
        let summary =
            searcher.for_each_hit(Input::from_reader("endless", std::io::repeat(b'A')), |_| {
                hits += 1;
                if hits == 1000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        assert!(summary.unwrap().was_stopped);
        assert_eq!(hits, 1000);
    }
}

#[test]
fn a_last_wildcard_needs_a_letter_where_a_block_and_a_record_end_together() {
    let mut options = Options::default();
    (options.report, options.engine) = (Report::Maximal, Some(vlg::Engine::Bitset));
    for size in 1..20 {
        options.block_size = NonZeroUsize::new(size);
        let rows =
            search(&["AC<0,3>T."], &options, b">s\nGGGGGGGGGGGGACTT\n>t\nG\n", Some(Wants::Hits))
                .rows;
        assert_eq!(rows.iter().map(|row| (row.start, row.end)).collect::<Vec<_>>(), [(13, 16)]);
    }
}
