//! Patterns that would blow up if spelled out, and those past a limit.

use fastrand::Rng;
use vlg::{Options, Wants};

use crate::support::model::letters;
use crate::support::search::{search, searcher, with_each_engine};

fn ends(pattern: &str, mismatches: Option<u8>, text: &str) -> Vec<u64> {
    let mut options = Options::default();
    options.mismatches = mismatches;
    let runs = with_each_engine(&options, &[50, 1 << 17], &mut Rng::with_seed(0));
    let [first, rest @ ..] =
        runs.map(|options| search(&[pattern], &options, text.as_bytes(), Some(Wants::Hits)).rows);
    assert!(rest.iter().all(|other| *other == first));
    first.iter().map(|row| row.end).collect()
}

#[test]
fn forty_ambiguous_letters() {
    assert_eq!(ends(&"BDHV".repeat(10), None, &format!("AAAAAA{}", "CAAA".repeat(10))), [46]);
}

#[test]
fn three_mismatches_in_thirty_letters() {
    let primer = "ACGTTGCAAGGCTTAACCGGATATCGCGTA";
    let text =
        format!("TT{}TT{}", "CCGTTGCAAGGCTTTACCGGATATCGCGTC", "CCGTTGCTAGGCTTTACCGGATATCGCGTC");
    assert_eq!(ends(primer, Some(3), &text), [32]);
}

#[test]
fn the_longest_string_the_widest_gap_and_the_most_strings() {
    let string = String::from_utf8(letters(&mut Rng::with_seed(0), b"ACGT", 100_000)).unwrap();
    let mut options = Options::default();
    for engine in [vlg::Engine::Automaton, vlg::Engine::Bitset] {
        options.engine = Some(engine);
        assert_eq!(
            search(&[&string], &options, format!("TT{string}").as_bytes(), None).rows[0].end,
            100_002
        );
    }
    assert_eq!(ends("AC<1,1000000000000>GT", None, "ACGTGT"), [6]);
    assert_eq!(ends(&["A"; 1000].join("<0,1>"), None, &"A".repeat(1001)), [1000, 1001]);
}

#[test]
fn thousands_of_patterns_each_find_their_own_place() {
    let text = String::from_utf8(letters(&mut Rng::with_seed(0), b"ACGT", 60_000)).unwrap();
    let patterns: Vec<_> = (0..50_000)
        .step_by(25)
        .map(|at| format!("{}<50,150>{}", &text[at..at + 20], &text[at + 100..at + 120]))
        .collect();
    let rows = search(&patterns, &Options::default(), text.as_bytes(), None).rows;
    assert!(
        rows.iter()
            .map(|row| (row.pattern, row.end))
            .eq((0..2000).map(|index| (index, 25 * index as u64 + 120)))
    );
}

#[test]
fn a_pattern_past_a_limit_is_refused_with_the_limit() {
    let many = vec!["A{100000}".to_owned(); 151];
    let cases = [
        (vec!["A{100001}".to_owned()], "100000 letters"),
        (vec!["A{999999999999}".into()], "100000 letters"),
        (vec![["A"; 1001].join("<1,2>")], "1000 strings"),
        (vec!["A<1000000000001>C".into()], "limit of 1000000000000"),
        (vec!["A{200}~101".into()], "100 mismatches"),
        (many, "15000000 letters"),
    ];
    let mut options = Options::default();
    options.alphabet = Some(vlg::Alphabet::Dna);
    for (patterns, limit) in cases {
        assert!(searcher(&patterns, &options).unwrap_err().to_string().contains(limit), "{limit}");
    }
}
