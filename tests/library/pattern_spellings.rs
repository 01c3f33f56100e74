//! Each way to write a pattern, and each way to get one wrong.

use vlg::Alphabet::{self, Dna, Protein, Text};
use vlg::Options;

use crate::support::search::searcher;

fn read(pattern: &str, alphabet: Alphabet) -> Result<String, String> {
    let mut options = Options::default();
    options.alphabet = Some(alphabet);
    let explanations = searcher(&[pattern], &options).and_then(|searcher| searcher.explain());
    explanations
        .map(|mut explanations| explanations.remove(0).spelling)
        .map_err(|error| error.to_string())
}

#[test]
fn other_spellings_read_as_the_standard_one() {
    let cases = [
        (Dna, "a.{6,7}cc", "A<6,7>CC"),
        (Dna, "Ax(6,7)U", "A<6,7>T"),
        (Dna, "AN{6,}C", "A<6,>C"),
        (Dna, "A-N(6,7)-C.", "A<6,7>C"),
        (Dna, "5'-GAA\u{A0}TT\u{200B}C-3′", "GAATTC"),
        (Dna, "A<1,2><3>N(0,1)C", "A<4,6>C"),
        (Dna, "G{3}[AG](2)N{2}x.", "GGGRRNNNN"),
        (Dna, "<A{C}T>", "^A[^C]T$"),
        (Dna, "<2,3>TTGACA~1<17>TA<0,4>", "<2,3>TTGACA~1<17>TA<0,4>"),
        (Protein, "<M-x(2,4)-{P}-[ST]-[G>].", "^M<2,4>[^P][ST][G>]"),
        (Protein, "<x(0,2)-C-N-B", "^<0,2>CN[DN]"),
        (Protein, "[KRH]-D-E-L>.", "[HKR]DEL$"),
        (Text, "a\\<b\\x09[a-c]x.", "a\\<b\\x09[abc]x."),
        (Text, "é{2}", "\\xC3\\xA9\\xC3\\xA9"),
    ];
    for (alphabet, written, standard) in cases {
        assert_eq!(read(written, alphabet).as_deref(), Ok(standard), "{written}");
        assert_eq!(read(standard, alphabet).as_deref(), Ok(standard));
    }
}

#[test]
fn an_error_echoes_the_pattern_marks_the_place_and_says_what_to_do() {
    let cases = [
        ("AC<3,2>GT", "  ^^^^^", "write <2,3>"),
        ("AC<1,2GT", "  ^^^^", "add '>'"),
        ("AC[GT", "  ^^^", "add ']'"),
        ("A$T", " ^", "anchor"),
        ("G^AATTC", " ^", "where an enzyme cuts"),
        ("GAITTC", "  ^", "write N"),
        ("GA(A/T)C", "  ^^^^^", "write [AT]"),
        ("GAN{6-8}TC", "    ^^^", "<6,8>"),
        ("GATC,GGCC", "    ^", "-e"),
        ("A~1T", " ^^", "ends a string"),
        ("ACE", "  ^", "'E' is not a letter of the dna alphabet"),
        ("N<1,2>N", "^^^^^^^", "add a letter"),
    ];
    for (pattern, carets, advice) in cases {
        let error = read(pattern, Dna).unwrap_err();
        assert!(
            error.ends_with(&format!("\n    {pattern}\n    {carets}")) && error.contains(advice),
            "{error}"
        );
    }
}

#[test]
fn the_expected_ends_are_those_of_random_letters() {
    let mut options = Options::default();
    options.mismatches = Some(1);
    let (pattern, text) = (
        ["TTGAC<15,19>TRTAA"],
        crate::support::model::letters(&mut fastrand::Rng::with_seed(0), b"ACGT", 4_000_000),
    );
    let expected =
        4.0 * searcher(&pattern, &options).unwrap().explain().unwrap()[0].ends_per_million;
    let found = crate::support::search::search(&pattern, &options, &text, None).rows.len() as f64;
    assert!((found / expected - 1.0).abs() < 0.1, "{found} against {expected}");
}
