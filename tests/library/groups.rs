//! Groups, alternatives and repeats, against a regex engine.

use fastrand::Rng;
use vlg::{Alphabet, Options, Report, Strands, Wants};

use crate::reports::check_case;
use crate::support::expression::Expression;
use crate::support::model::{Case, Model, for_seeds_with_hits, letters, one_in, pick};
use crate::support::search::{attempt, search, searcher, with_each_engine};

const REPORTS: [Report; 5] =
    [Report::Best, Report::Ends, Report::Spans, Report::Maximal, Report::Disjoint];

fn options(random: &mut Rng) -> Options {
    let mut options = Options::default();
    options.alphabet = Some(Alphabet::Dna);
    options.report = pick(random, &REPORTS);
    options.strands = pick(random, &[Strands::Forward, Strands::Reverse, Strands::Both]);
    options.circular = one_in(random, 4);
    options
}

fn model(random: &mut Rng, options: &Options) -> Model {
    loop {
        let text = Expression::random_text(random);
        if searcher(&[&text], options).is_ok() {
            return Model { expression: Some(Expression::new(&text)), ..Model::default() };
        }
    }
}

#[test]
fn every_report_agrees_with_a_regex_engine() {
    for_seeds_with_hits(600, 60, |random| {
        let mut options = options(random);
        options.mismatches = one_in(random, 5).then_some(1);
        let models = (0..pick(random, &[1, 1, 2])).map(|_| model(random, &options)).collect();
        let record = |random: &mut Rng| {
            let (pool, length) =
                (pick(random, &[&b"AT"[..], b"AAAAT", b"AATTCG"]), random.usize(..25));
            letters(random, pool, length)
        };
        let records = (0..random.usize(1..4)).map(|_| record(random)).collect();
        check_case(&Case { models, records, options }, random)
    });
}

#[test]
fn thinning_loses_nothing_where_repeats_cross_tiles() {
    for_seeds_with_hits(40, 60, |random| {
        let mut options = options(random);
        options.circular = false;
        options.report =
            pick(random, &[Report::Ends, Report::Maximal, Report::Disjoint, Report::Best]);
        let pattern = match random.usize(..3) {
            0 => pick(
                random,
                &["G(AT)+G", "GA+<0,600>G", "G(A|T)*<3>G", "(GA{2,}){2,}", "G(A|TT)+$"],
            )
            .into(),
            _ => model(random, &options).spell(),
        };
        let mut text = b">long\n".to_vec();
        while text.len() < 70_000 {
            let (unit, times) =
                (pick(random, &["A", "AT", "T", "G", "C", "TA"]), pick(random, &[1, 1, 2, 3, 700]));
            text.extend(unit.repeat(times).bytes());
        }
        let [first, rest @ ..] = with_each_engine(&options, &[300, 5_000, 100_000], random)
            .map(|options| search(&[&pattern], &options, &text, Some(Wants::Hits)).rows);
        assert!(rest.iter().all(|rows| *rows == first), "{pattern} with {options:?}");
        !first.is_empty()
    });
}

fn spans(pattern: &str, report: Report, input: &[u8]) -> Vec<(u64, u64)> {
    let mut options = Options::default();
    options.report = report;
    let rows = search(&[pattern], &options, input, Some(Wants::Hits)).rows;
    rows.iter().map(|row| (row.start, row.end)).collect()
}

#[test]
fn no_repeat_is_cut_short() {
    let gap = [b">s\nAC", &[b'N'; 300_000][..], b"GTNNNAC"].concat();
    assert_eq!(spans(r"\N{10,}", Report::Maximal, &gap), [(3, 300_002)]);
    let run = [b">s\n", &[b'A'; 200_000][..], b"C"].concat();
    assert_eq!(spans("((A*)*)*C", Report::Spans, &run).len(), 200_001);
}

#[test]
fn the_spellings_of_prosite_and_of_text() {
    assert_eq!(spans("<{C}*>", Report::Spans, b">p\nMKLE\n>q\nMKCE\n"), [(1, 4)]);
    assert_eq!(spans("[<M]-E-K", Report::Spans, b">p\nEKLMEKEK\n"), [(1, 2), (4, 6)]);
    assert_eq!(spans("R-[ST](2,4)-K", Report::Spans, b">p\nMRSKRSTSKL\n"), [(5, 9)]);
    assert_eq!(spans("E.*K", Report::Spans, b">p\nELLK\n"), [(1, 4)]);
    assert_eq!(spans("(a+b)", Report::Spans, b"aab! (a+b)"), [(6, 10)]);
    assert_eq!(spans("é{2,}!", Report::Maximal, "é! ééé!".as_bytes()), [(5, 11)]);
}

#[test]
fn a_group_of_one_length_is_part_of_its_string() {
    let mut options = Options::default();
    options.report = Report::Combinations;
    options.strands = Strands::Both;
    let rows = search(&["ATG<0,6>C(TAA|TAG|TGA)~1"], &options, b">s\nATGCTGGACTAGCAT\n", None).rows;
    let found: Vec<_> = rows.iter().map(|row| (row.ends.clone(), row.mismatches)).collect();
    assert_eq!(found, [(vec![3, 7], 1), (vec![3, 12], 0), (vec![13, 4], 1), (vec![13, 9], 0)]);
}

#[test]
fn what_is_refused_says_why() {
    let deep = "(".repeat(101) + "A" + &")".repeat(101);
    for (pattern, reason) in [
        ("(AC)*", "no letters at all"),
        ("A+?C", "lazy"),
        ("A(?=C)", "look-around"),
        (r"(A|CC)\1", "back-references"),
        ("(AC", "never closed"),
        ("AC)", "closes no group"),
        ("+A", "nothing here to repeat"),
        ("A{5,3}", "write {3,5}"),
        ("A+$C", "never match"),
        ("A+C~1", "use -m"),
        ("((AC|G){1,999}){1,999}", "at most 10000 strings"),
        ("A{1,999999999999}", "at most 10000 strings"),
        (&deep, "100 deep"),
    ] {
        let error = attempt(&[pattern], &Options::default(), &b">s\nACGT\n"[..], None).1.unwrap();
        assert!(error.contains(reason), "{pattern}: {error}");
    }
    let mut options = Options::default();
    options.report = Report::Gaps;
    options.alphabet = Some(Alphabet::Dna);
    assert!(searcher(&["A+<1,2>C"], &options).unwrap_err().to_string().contains("one length"));
}

#[test]
fn an_end_that_an_anchor_allows_is_not_repeated_on_a_circle() {
    let mut options = Options::default();
    options.circular = true;
    let rows = search(&[".A|^A"], &options, b">s\nAT\n", None).rows;
    assert_eq!(rows.iter().map(|row| row.end).collect::<Vec<_>>(), [1]);
}
