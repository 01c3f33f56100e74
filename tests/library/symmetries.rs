//! Properties that need no second matcher: strand symmetry, and rotation of a circle.

use vlg::{Alphabet, Report, Strand, Strands};

use crate::support::model::{Case, for_seeds_with_hits, pick};
use crate::support::naive::reverse_complement;
use crate::support::search::{Row, search};

fn rows(case: &Case, change: impl Fn(Row) -> Row) -> Vec<Row> {
    let rows = search(&case.patterns(), &case.options, &case.fasta(), None).rows;
    let mut rows: Vec<_> = rows.into_iter().map(change).collect();
    rows.sort();
    rows
}

fn length(case: &Case, row: &Row) -> u64 {
    case.records[row.record.parse::<usize>().unwrap()].len() as u64
}

#[test]
fn searching_the_reverse_complement_mirrors_the_hits() {
    for_seeds_with_hits(600, 30, |random| {
        let mut case = Case::random(random);
        if case.options.alphabet != Some(Alphabet::Dna) {
            return false;
        }
        let reports = [
            Report::Ends,
            Report::Spans,
            Report::Maximal,
            Report::Disjoint,
            Report::Combinations,
            Report::Graph,
        ];
        (case.options.report, case.options.strands, case.options.circular) =
            (pick(random, &reports), Strands::Both, false);
        // The complement of U's complement is T.
        case.records.iter_mut().for_each(|record| record.retain(|&letter| letter != b'U'));
        let expected = rows(&case, |row| {
            let mirror = |position| length(&case, &row) + 1 - position;
            let strand =
                if row.strand == Strand::Forward { Strand::Reverse } else { Strand::Forward };
            let ends = row.ends.iter().map(|&end| mirror(end)).collect();
            Row { start: mirror(row.end), end: mirror(row.start), ends, strand, ..row.clone() }
        });
        case.records.iter_mut().for_each(|record| *record = reverse_complement(record));
        assert_eq!(rows(&case, |row| row), expected);
        !expected.is_empty()
    });
}

#[test]
fn rotating_a_circular_record_rotates_the_hits() {
    for_seeds_with_hits(600, 30, |random| {
        let mut case = Case::random(random);
        let report =
            pick(random, &[Report::Ends, Report::Spans, Report::Maximal, Report::Combinations]);
        (case.options.report, case.options.circular) = (report, true);
        case.records.iter_mut().for_each(|record| record.retain(|&letter| letter != b'*'));
        for model in &mut case.models {
            (model.at_start, model.at_end, model.overhangs) = (false, false, false);
        }
        let turn = random.u64(..50);
        let turned = |case: &Case, turn: u64| {
            rows(case, |row| {
                let place = |position| (position + turn) % length(case, &row);
                let ends = row.ends.iter().map(|&end| place(end)).collect();
                // An end that needs no wrapping is given with the mismatches that it has without.
                let mismatches = if report == Report::Ends { 0 } else { row.mismatches };
                Row {
                    start: place(row.start),
                    end: place(row.end),
                    ends,
                    mismatches,
                    ..row.clone()
                }
            })
        };
        let expected = turned(&case, turn);
        for record in case.records.iter_mut().filter(|record| !record.is_empty()) {
            let letters = turn as usize % record.len();
            record.rotate_right(letters);
        }
        assert_eq!(turned(&case, 0), expected);
        !expected.is_empty()
    });
}
