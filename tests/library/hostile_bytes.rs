//! No bytes make a parser panic or hang, and none make the result depend on where reads end.

use fastrand::Rng;
use vlg::{
    Alphabet, Input, InputFormat, Matrix, Options, Part, Pattern, Pcr, PrimerPair, Report,
    Searcher, Strands, Wants,
};

use crate::support::model::{for_seeds_with_hits, one_in, pick};
use crate::support::search::{Results, Trickle, attempt, with_each_engine};

/// Pieces that mean something to a parser, with a random byte now and then.
fn jumble(random: &mut Rng, pieces: &[&[u8]], most: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    for _ in 0..random.usize(..most) {
        if one_in(random, 25) {
            bytes.push(random.u8(..))
        } else {
            bytes.extend(pick(random, pieces))
        }
    }
    bytes
}

/// One of `samples`, with a few stretches dropped, doubled or replaced.
fn mutant(random: &mut Rng, samples: &[&str]) -> Vec<u8> {
    let pieces: &[&[u8]] = &[
        b"\n",
        b" ",
        b"\t",
        b",",
        b"\"",
        b"-",
        b"0",
        b"9e9",
        b"1e-320",
        b"/",
        b">",
        b"[",
        b"5'",
        "é".as_bytes(),
    ];
    let mut bytes = pick(random, samples).as_bytes().to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let stretch = start..bytes.len().min(start + pick(random, &[0, 1, 1, 3, 30]));
        let new = if one_in(random, 4) {
            bytes[stretch.clone()].repeat(2)
        } else {
            jumble(random, pieces, 3)
        };
        bytes.splice(stretch, new);
    }
    bytes
}

#[test]
fn any_matrix_file_is_searched_or_refused_with_its_line() {
    for_seeds_with_hits(5000, 10, |random| {
        let mut options = Options::default();
        match Matrix::from_file("file", &mutant(random, &crate::matrix_files::FORMS)) {
            Ok(matrices) => options.matrices = matrices,
            Err(error) => {
                assert!(error.to_string().starts_with("file, line "));
                return false;
            }
        }
        let (results, error) = attempt(&["[:*:]~0.99"], &options, &b">s\nACGTTACGG\n"[..], None);
        assert!(error.is_none_or(|error| error.contains("lower its threshold")));
        !results.rows.is_empty()
    });
}

#[test]
fn any_primer_table_gives_patterns_or_is_refused_with_its_line() {
    for_seeds_with_hits(5000, 10, |random| {
        let mut options = Options::default();
        let pairs = PrimerPair::from_file("table", &mutant(random, &crate::primers::TABLES));
        match pairs.and_then(|pairs| Pcr::new(pairs).patterns(&mut options)) {
            Ok(patterns) => !Searcher::new(patterns, options).unwrap().patterns().is_empty(),
            Err(error) => {
                assert!(error.to_string().starts_with("table, line "));
                false
            }
        }
    });
}

const PATTERN_PIECES: &[&[u8]] = &[
    b"A",
    b"CG",
    b"T",
    b"N",
    b"x",
    b".",
    b"<",
    b">",
    b",",
    b"0",
    b"2",
    b"<1,3>",
    b"<2,>",
    b"99999999999",
    b"(",
    b")",
    b"{",
    b"}",
    b"(2)",
    b"{0}",
    b"[",
    b"]",
    b"[G>]",
    b"^",
    b"$",
    b"~1",
    b"-",
    b"\\",
    b" ",
    "é".as_bytes(),
    b"|",
    b"?",
    b"+",
    b"*",
    b"(A|CG)",
    b"{2,}",
    b"\\N",
    b"[<A]",
    b"[:",
    b":]",
    b"[:box:]~0bits",
    b"[:*:]",
    b"~0.1",
    b"bits",
];

#[test]
fn any_pattern_is_searched_or_refused_with_a_caret() {
    let matrices = Matrix::from_file("box", b"9 0\n0 9\n0 0\n0 0").unwrap();
    for_seeds_with_hits(10_000, 3, |random| {
        let mut options = Options::default();
        options.alphabet = pick(
            random,
            &[None, Some(Alphabet::Dna), Some(Alphabet::Protein), Some(Alphabet::Text)],
        );
        options.report = pick(
            random,
            &[Report::Ends, Report::Spans, Report::Best, Report::Combinations, Report::Gaps],
        );
        options.matrices = if random.bool() { matrices.clone() } else { Vec::new() };
        (options.pvalue, options.indels, options.regex) =
            (0.1, one_in(random, 4), one_in(random, 4));
        options.extract =
            one_in(random, 4).then(|| pick(random, &[Part::Gap(1), Part::String(1), Part::Inner]));
        options.circular = one_in(random, 4);
        options.mismatches = one_in(random, 4).then_some(2);
        options.strands =
            if options.alphabet == Some(Alphabet::Dna) { Strands::Both } else { Strands::Forward };
        let text = if one_in(random, 3) {
            mutant(random, &["A<0,3>(T|CG)+", "ACG~1<1,>G$", "[:box:]~0bits<1,4>C"])
        } else {
            jumble(random, PATTERN_PIECES, 7)
        };
        match Searcher::new([Pattern::new(text)], options) {
            Err(error) => {
                assert!(error.to_string().ends_with('^'), "{error}");
                false
            }
            Ok(searcher) => {
                assert_eq!(searcher.explain().unwrap().len(), 1);
                let mut results =
                    Results { wants: Some(Wants::Text { context: 2 }), ..Results::default() };
                let outcome = searcher
                    .search(Input::from_reader("input", &b">s\nACGTTACGG\n"[..]), &mut results);
                assert!(matches!(outcome, Ok(_) | Err(vlg::Error::WrongAlphabet { .. })));
                !results.rows.is_empty()
            }
        }
    });
}

#[test]
fn any_pattern_file_is_read_or_refused_with_its_line() {
    let pieces: &[&[u8]] = &[
        b"AC<1>G",
        b"\t",
        b"\n",
        b"\r",
        b"\"",
        b">",
        b"#",
        b",",
        b" ",
        b"ID   ",
        b"AC   ",
        b"PA   ",
        b"//",
        b"\xFF\xFE",
        b"pattern",
    ];
    for_seeds_with_hits(5000, 10, |random| {
        let read = Pattern::from_file("list", &jumble(random, pieces, 14));
        match &read {
            Ok(patterns) => assert!(!patterns.is_empty()),
            Err(error) => assert!(error.to_string().starts_with("list, line ")),
        }
        read.is_ok()
    });
}

#[test]
fn any_input_gives_the_same_however_it_is_cut() {
    let pieces: &[&[u8]] = &[
        b">",
        b"@",
        b"+",
        b"\n",
        b"\n",
        b"\r",
        b"ACGT",
        b"ACGT",
        b"LL*",
        b" ",
        b";",
        b"1",
        b"LOCUS ",
        b"ORIGIN",
        b"ID   ",
        b"SQ",
        b"//",
        b"\xEF\xBB\xBF",
        b"\xFF\xFE",
        b"\x1F\x8B\x08",
        b"BZh9",
        b"##gff-version 3\n",
        b"##FASTA\n",
        b"S\t1\t",
        b"H\tVN:Z:1.0\n",
        b"\t",
        b"CONTIG ",
        b"CLUSTAL",
        b"-",
        b"\n+\nIIII\n",
    ];
    let formats = [
        InputFormat::Fasta,
        InputFormat::Fastq,
        InputFormat::GenBank,
        InputFormat::Embl,
        InputFormat::Sequence,
        InputFormat::Text,
        InputFormat::Gff3,
        InputFormat::Gfa,
    ];
    for_seeds_with_hits(10_000, 5, |random| {
        let (bytes, mut options) = (jumble(random, pieces, 16), Options::default());
        options.format = one_in(random, 3).then(|| pick(random, &formats));
        let patterns = ["AC<0,9>T", "T.$"];
        let (whole, error) = attempt(&patterns, &options, &bytes[..], None);
        let [.., options] = with_each_engine(&options, &[1, 2, 5], random);
        let (cut, cut_error) = attempt(&patterns, &options, Trickle(&bytes, random.fork()), None);
        assert_eq!(error.is_some(), cut_error.is_some(), "{}", bytes.escape_ascii());
        // How much of a damaged record is searched depends on how much of it had arrived.
        assert!(error.is_some() || whole == cut, "{}", bytes.escape_ascii());
        !whole.rows.is_empty()
    });
}
