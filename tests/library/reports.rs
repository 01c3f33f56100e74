//! Every report, with every feature of patterns in combination, against the naive matcher.

use std::collections::BTreeMap;

use fastrand::Rng;
use vlg::{Options, Part, Report, Role, Wants};

use crate::support::model::{Case, Model, for_seeds_with_hits};
use crate::support::naive;
use crate::support::search::{Results, Row, attempt, search, with_each_engine};

const BLOCK_SIZES: &[usize] = &[1, 2, 3, 5, 16, 64, 4096];

/// Searches with each engine, checks that all give the same in the same order, and returns that.
fn agreed(case: &Case, wants: Wants, random: &mut Rng) -> Results {
    let runs = with_each_engine(&case.options, BLOCK_SIZES, random);
    let [first, rest @ ..] = runs
        .each_ref()
        .map(|options| search(&case.patterns(), options, &case.fasta(), Some(wants)));
    for other in rest {
        assert_eq!(first, other, "{}\n{runs:?}", describe(case));
    }
    first
}

fn describe(case: &Case) -> String {
    format!("{:?} in {} with {:?}", case.patterns(), case.fasta().escape_ascii(), case.options)
}

fn sorted(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort();
    rows
}

/// Checks `report` on plain strings, on strings with indels, and on matrices.
fn check(report: Report) {
    for (rounds, draw) in [
        (700, Case::random as fn(&mut Rng) -> Case),
        (200, Case::with_indels),
        (120, Case::with_matrices),
    ] {
        for_seeds_with_hits(rounds, if report == Report::Gaps { 25 } else { 50 }, |random| {
            let mut case = draw(random);
            case.options.report = report;
            match report {
                Report::Graph => check_graph(&case, random),
                Report::Gaps => check_gaps(&case, random),
                _ => {
                    // With `[G>]`, two readings of one end can have equal gaps in different places.
                    let is_clear = |model: &Model| !model.overhangs || report != Report::Ends;
                    let has_gap =
                        case.models.iter().all(|model| !model.gaps.is_empty() && is_clear(model));
                    case.options.extract = (has_gap && random.bool()).then_some(Part::Gap(1));
                    check_case(&case, random)
                }
            }
        });
    }
}

/// Compares the rows and the counts with the naive matcher's. Returns whether there are any.
pub fn check_case(case: &Case, random: &mut Rng) -> bool {
    let (report, expected) = (case.options.report, naive::rows(case));
    let results = agreed(case, Wants::Text { context: 3 }, random);
    if report != Report::Combinations {
        assert!(
            results.rows.is_sorted_by_key(|row| (&row.record, row.start)),
            "{}",
            describe(case)
        );
    }
    assert_eq!(sorted(results.rows.clone()), expected, "{}", describe(case));
    for (row, (context, roles)) in results.rows.iter().zip(&results.details) {
        if report != Report::Ends {
            let marked = roles.iter().filter(|&&role| role == Role::Mismatch).count();
            assert_eq!(roles.len() as u64, row.end + 1 - row.start);
            assert!(
                case.options.indels || marked == row.mismatches.into(),
                "{row:?} of {}",
                describe(case)
            );
            let may_be_all_gap = case.models[row.pattern].expression.is_some();
            assert!(
                may_be_all_gap || roles.iter().any(|&role| role != Role::Gap),
                "{row:?} of {}",
                describe(case)
            );
        }
        let length = case.records[row.record.parse::<usize>().unwrap()].len();
        if !case.options.circular || row.end + 1 < length as u64 {
            assert_eq!(*context, naive::context(case, row, 3), "{}", describe(case));
        }
    }
    let mut counts = BTreeMap::new();
    expected.iter().for_each(|row| *counts.entry(row.pattern).or_default() += 1);
    assert_eq!(agreed(case, Wants::Counts, random).counts, counts, "{}", describe(case));
    !expected.is_empty()
}

#[test]
fn ends() {
    check(Report::Ends);
}

#[test]
fn spans() {
    check(Report::Spans);
}

#[test]
fn maximal() {
    check(Report::Maximal);
}

#[test]
fn disjoint() {
    check(Report::Disjoint);
}

#[test]
fn combinations_on_the_fly() {
    check(Report::Combinations);
}

#[test]
fn combinations_from_the_black_box() {
    check(Report::CombinationsByStart);
}

#[test]
fn best() {
    check(Report::Best);
}

#[test]
fn graph() {
    check(Report::Graph);
}

#[test]
fn gaps() {
    check(Report::Gaps);
}

fn check_graph(case: &Case, random: &mut Rng) -> bool {
    let rows = sorted(agreed(case, Wants::Hits, random).rows);
    assert_eq!(rows, naive::rows(case), "{}", describe(case));
    !rows.is_empty()
}

fn check_gaps(case: &Case, random: &mut Rng) -> bool {
    let mut expected = BTreeMap::new();
    for row in naive::rows(case) {
        (0..).zip(row.gaps).for_each(|(gap, length)| {
            *expected.entry((row.pattern, gap, length)).or_default() += 1
        });
    }
    assert_eq!(agreed(case, Wants::Hits, random).gaps, expected, "{}", describe(case));
    !expected.is_empty()
}

#[test]
fn a_count_is_exact_or_an_error() {
    let count = |strings: usize, ending: &str, report| {
        let mut options = Options::default();
        options.report = report;
        let pattern = vec!["A"; strings].join("<0,>") + ending;
        attempt(&[pattern], &options, &[b'A'; 1000][..], Some(Wants::Counts))
    };
    // 1000 choose 8, and 1000 choose 18, which is the last below 2^128.
    assert_eq!(count(8, "", Report::Combinations).0.counts[&0], 24_115_080_524_699_431_125);
    assert_eq!(
        count(18, "", Report::Combinations).0.counts[&0],
        133_912_430_159_729_244_110_912_628_766_939_143_000
    );
    assert!(count(19, "", Report::Combinations).1.is_some());
    for report in [Report::Combinations, Report::Gaps] {
        assert!(count(30, "", report).1.unwrap().contains("too large"));
        // Paths that lead to no match may be as many as they like.
        assert_eq!(count(30, "<0,>C", report).1, None);
    }
}
