//! Weight matrices: their scores against the definition, and their p-values against an enumeration.

use std::ops::ControlFlow;

use vlg::{Input, Matrix, Options, Report, Strands};

use crate::support::model::{for_seeds, for_seeds_with_hits, letters, pick};
use crate::support::search::{search, searcher, with_each_engine};
use crate::support::site::Site;

fn options(site: &Site) -> Options {
    let mut options = Options::default();
    (options.matrices, options.gc, options.report) = (vec![site.matrix()], site.gc, Report::Spans);
    options
}

/// The score and the chance of each word, the best first.
fn words(site: &Site) -> Vec<(f64, f64)> {
    let mut words = vec![(0.0, 1.0)];
    for column in 0..site.width() {
        let longer = |&(score, chance): &(f64, f64)| {
            (0..4).map(move |base| {
                (score + site.weight(column, base), chance * site.background(base))
            })
        };
        words = words.iter().flat_map(longer).collect();
    }
    words.sort_by(|one, other| other.0.total_cmp(&one.0));
    words
}

#[test]
fn no_site_is_lost_to_rounding() {
    for_seeds_with_hits(30, 90, |random| {
        let width = pick(random, &[5, 8, 13, 30, 100]);
        let site = Site::random(random, width, 0.5, 1.5 * width as f64);
        let mut text = b">s\n".to_vec();
        while text.len() < 40_000 {
            let best = |column: usize| {
                (0..4)
                    .max_by(|&a, &b| site.weight(column, a).total_cmp(&site.weight(column, b)))
                    .unwrap()
            };
            text.extend((0..width).map(|column| {
                b"ACGT"[if random.u8(..) < 60 { random.usize(..4) } else { best(column) }]
            }));
            let spacer = random.usize(..3);
            text.extend(letters(random, b"ACGTacgtUN", spacer));
        }
        let windows = (1..).zip(text[3..].windows(width));
        let expected: Vec<u64> =
            windows.filter_map(|(start, window)| site.score(window).map(|_| start)).collect();
        for options in with_each_engine(&options(&site), &[700, 100_000], random) {
            let rows = search(&[site.spell()], &options, &text, None).rows;
            assert!(rows.iter().map(|row| row.start).eq(expected.iter().copied()));
        }
        !expected.is_empty()
    });
}

#[test]
fn scores_and_pvalues_are_those_of_an_enumeration() {
    for_seeds(24, |random| {
        let (width, gc, limit) =
            (random.usize(4..=9), pick(random, &[0.5, 0.35]), pick(random, &[0.02, 0.3]));
        let site = Site::random(random, width, gc, 0.0);
        let (words, text) = (words(&site), letters(random, b"ACGT", 400));
        let sums: Vec<f64> = words
            .iter()
            .scan(0.0, |sum, word| {
                *sum += word.1;
                Some(*sum)
            })
            .collect();
        // A word whose score is all but the same may count or not; past the first words, scores are pooled.
        let bounds = |score: f64| {
            let [least, most] =
                [1e-3, -1e-3].map(|margin| words.partition_point(|word| word.0 >= score + margin));
            let error = if most < 2048 { 1e-9 } else { 0.01 };
            sums[least.max(1) - 1] * (1.0 - error)..=sums[most - 1] * (1.0 + error)
        };
        let score_at = |start: usize| -> f64 {
            (0..width)
                .map(|column| {
                    site.weight(
                        column,
                        b"ACGT".iter().position(|&base| base == text[start + column]).unwrap(),
                    )
                })
                .sum()
        };
        let Ok(searcher) = searcher(&[format!("[:{}:]~{limit}", site.name)], &options(&site))
        else {
            return assert!(*bounds(words[0].0).end() > limit);
        };
        let mut starts = Vec::new();
        let searched = searcher.for_each_hit(Input::from_reader("text", &text[..]), |hit| {
            let (reading, score) = (hit.reading(), score_at(hit.start as usize - 1));
            assert!((reading.score() - score).abs() < 1e-3);
            assert!(bounds(score).contains(&reading.pvalues()[0]), "{reading:?}");
            starts.push(hit.start as usize - 1);
            ControlFlow::Continue(())
        });
        searched.unwrap();
        for start in 0..=text.len() - width {
            let bounds = bounds(score_at(start));
            assert!(if starts.contains(&start) {
                *bounds.start() <= limit
            } else {
                *bounds.end() > limit
            });
        }
    });
}

fn library() -> Options {
    let text = ">M1.1 box\n0 9 0 9\n0 0 0 0\n0 0 0 0\n9 0 9 0\n>M2.1 box\n0 0\n9 0\n0 9\n0 0\n>M3.1 a::b-c\n9 9 0\n0 0 9\n0 0 0\n0 0 0\n";
    let mut options = Options::default();
    options.matrices = Matrix::from_file("library", text.as_bytes()).unwrap();
    options
}

#[test]
fn matrices_stand_wherever_strings_can() {
    let mut options = library();
    (options.report, options.strands, options.pvalue) = (Report::Maximal, Strands::Forward, 0.07);
    for (pattern, expected) in [
        ("[:M1:]~7bits", vec![(2, 5)]),
        ("[:A::B-C:]~0.02.", vec![(12, 15)]),
        ("[:-M3.1:]~5 bits", vec![(16, 18)]),
        ("G[:M1.1:]~7bits[:M2.1:]+", vec![(1, 11)]),
        ("([:M2.1:]|TT){2}", vec![(6, 9), (8, 11)]),
    ] {
        let rows = search(&[pattern], &options, b">s\nGTATACGCGCGAACAGTT\n", None).rows;
        assert_eq!(
            rows.iter().map(|row| (row.start, row.end)).collect::<Vec<_>>(),
            expected,
            "{pattern}"
        );
    }
}

#[test]
fn a_wildcard_skips_the_matrices_that_cannot_reach_its_threshold() {
    let searcher = searcher(&["[:*:]~5bits"], &library()).unwrap();
    let names: Vec<_> = searcher.patterns().iter().map(|pattern| pattern.name()).collect();
    assert_eq!((names, searcher.skipped_matrices()), (vec![&b"M1.1"[..], b"M3.1"], 1));
}

#[test]
fn what_is_refused_says_why() {
    for (pattern, reason) in [
        ("[:box:]~1bits", "M1.1 (box), M2.1 (box)"),
        ("[:a::b:]~1bits", "nearest are M3.1 (a::b-c)"),
        ("[:M1.1:]", "at most 7.95 bits, which has a p-value of 3.93e-3"),
        ("[:*:]~9bits", "at most 7.95 bits"),
        ("[:*:]~1bits<1>[:*:]~1bits", "once in a pattern"),
        ("[:M1.1:]~1", "takes no mismatches"),
        ("[:M1.1", "never closed"),
    ] {
        let error = searcher(&[pattern], &library()).unwrap_err().to_string();
        assert!(error.contains(reason), "{pattern}: {error}");
    }
}
