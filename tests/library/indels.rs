//! Insertions and deletions in long strings and long records; their alignments; the parts of a match.

use std::ops::ControlFlow;

use fastrand::Rng;
use vlg::{Alphabet, Input, Options, Part, Report, Strands, Wants};

use crate::reports::check_case;
use crate::support::model::{Case, Letter, Model, for_seeds_with_hits, letters, pick};
use crate::support::naive::reverse_complement;
use crate::support::search::{operations, search, searcher, with_each_engine};

fn options(report: Report) -> Options {
    let mut options = Options::default();
    (options.alphabet, options.indels) = (Some(Alphabet::Dna), true);
    (options.report, options.strands) = (report, Strands::Both);
    options
}

/// Copies of `string` with about so many `edits`, on either strand and among other letters.
pub fn noisy_copies(random: &mut Rng, string: &[u8], edits: usize, length: usize) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < length {
        let mut copy = string.to_vec();
        for _ in 0..random.usize(edits.saturating_sub(1)..=edits + 1) {
            let (place, removed, added) =
                (random.usize(..copy.len()), random.usize(..2), random.usize(..2));
            copy.splice(place..place + removed, letters(random, b"ACGT", added.max(1 - removed)));
        }
        text.extend(if random.bool() { reverse_complement(&copy) } else { copy });
        let spacer = random.usize(..20);
        text.extend(letters(random, b"ACGT", spacer));
    }
    text
}

#[test]
fn long_strings_agree_with_a_table_of_distances() {
    for_seeds_with_hits(40, 70, |random| {
        let (length, edits) = pick(random, &[(12, 1), (20, 2), (24, 3), (30, 4), (45, 7), (70, 9)]);
        let string = letters(random, b"ACGT", length);
        let mut classes: Vec<_> =
            string.iter().map(|&letter| Letter::OneOf(vec![letter])).collect();
        classes[length - random.usize(1..4)] = Letter::Any;
        let model = Model { strings: vec![(classes, Some(edits as u8))], ..Model::default() };
        let records = vec![noisy_copies(random, &string, edits, 100)];
        check_case(
            &Case {
                models: vec![model],
                records,
                options: options(pick(random, &[Report::Ends, Report::Best])),
            },
            random,
        )
    });
}

#[test]
fn engines_agree_across_tiles_and_blocks() {
    for_seeds_with_hits(8, 100, |random| {
        let string = letters(random, b"ACGT", 18);
        let text = [b">s\n", &noisy_copies(random, &string, 2, 70_000)[..]].concat();
        let pattern =
            format!("{0}~2{1}", string.escape_ascii(), pick(random, &["", "<0,9>ACG~1", "<5>"]));
        let mut options = options(pick(random, &[Report::Ends, Report::Best]));
        (options.circular, options.extract) = (random.bool(), Some(Part::String(1)));
        let [first, rest @ ..] = with_each_engine(&options, &[300, 5_000, 100_000], random)
            .map(|options| search(&[&pattern], &options, &text, None).rows);
        assert!(rest.iter().all(|rows| *rows == first), "{pattern} with {options:?}");
        !first.is_empty()
    });
}

#[test]
fn each_cigar_turns_the_pattern_into_its_row() {
    for_seeds_with_hits(100, 80, |random| {
        let string = letters(random, b"AACGT", 16);
        let (left, right) = (&string[..7], &string[9..]);
        let pattern = format!("{}~2<1,3>{}~1", left.escape_ascii(), right.escape_ascii());
        let (text, searcher) = (
            noisy_copies(random, &string, 2, 200),
            searcher(&[pattern], &options(Report::Spans)).unwrap(),
        );
        let summary = searcher.for_each_hit(Input::from_reader("text", &text[..]), |hit| {
            let (row, cigar) = (hit.letters(), operations(&hit.reading().cigar()));
            let (mut wanted, mut found) = (left.iter().chain(right), row.iter());
            for operation in cigar.chars() {
                match operation {
                    '=' | 'X' => assert_eq!(
                        wanted.next().unwrap() == found.next().unwrap(),
                        operation == '='
                    ),
                    'D' => assert!(wanted.next().is_some()),
                    _ => assert!(found.next().is_some()),
                }
            }
            assert_eq!((wanted.next(), found.next()), (None, None));
            assert_eq!(cigar.matches(['X', 'I', 'D']).count(), hit.mismatches.into());
            assert!((1..=3).contains(&cigar.matches('N').count()));
            ControlFlow::Continue(())
        });
        summary.unwrap().hits > 0
    });
}

#[test]
fn what_is_refused_says_why() {
    for (pattern, part, reason) in [
        ("ACGT<1>GG~2", None, "as many edits as letters"),
        ("ACNN~2", None, "as many edits as letters"),
        ("ACGT~1<1,2>G{3,}", None, "not supported in groups"),
        ("AC(GT|TT)~1", None, "not supported in groups"),
        ("AC<1>GT", Some(Part::Gap(2)), "gap1 to gap1"),
        ("ACGT", Some(Part::Inner), "last string is string1"),
        ("(A|C<2>)<1>G+", Some(Part::Gap(1)), "move that gap out"),
    ] {
        let mut options = options(Report::Best);
        options.extract = part;
        let error = searcher(&[pattern], &options).unwrap_err().to_string();
        assert!(error.contains(reason), "{pattern}: {error}");
    }
}

#[test]
fn every_part_of_a_match_can_be_extracted() {
    for (pattern, part, expected) in [
        ("^<2>AAC<1,3>GG+<2>", Part::Gap(0), "TC"),
        ("^<2>AAC<1,3>GG+<2>$", Part::Gap(2), "AT"),
        ("^<2>AAC", Part::Gap(1), "TC"),
        ("AAC<3>", Part::Gap(1), "TTG"),
        ("A{2,}C<1,3>G+<0,1>AT", Part::String(1), "AAC"),
        ("A{2,}C<1,3>G+<0,1>AT", Part::String(2), "GGG"),
        ("AAC<1,3>G<0,2>AT", Part::Inner, "TTGGG"),
    ] {
        let mut options = options(Report::Best);
        (options.indels, options.extract) = (false, Some(part));
        let text = [b">s\nTCAACTTGGGAT\n>t\n", &reverse_complement(b"TCAACTTGGGAT")[..]].concat();
        let rows = search(&[pattern], &options, &text, Some(Wants::Text { context: 0 })).rows;
        let parts: Vec<_> = rows.into_iter().map(|row| row.reading.unwrap().gap).collect();
        assert_eq!(parts, [expected; 2], "{pattern}");
    }
}
