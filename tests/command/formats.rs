//! The columns and the escaping of each format. Scripts rely on these bytes.

use serde_json::{Value, json};

use crate::{Folder, PAPER, prints};

const REVERSE: &str = ">s\nCCAAAAGATT\n";

#[test]
fn plain_rows_have_only_the_columns_that_apply() {
    prints("search A<6,7>CC<2,6>GT", PAPER, "17\n28\n31\n");
    prints("search AC<1,2>GT a.fa", "", "a|6\n");
    prints("search AC<1,2>GT a.fa - b.fa", "ACCGT", "a.fa|a|6\nstdin|5\nb.fa|b|5\n");
    prints("search -H AC<1,2>GT a.fa", "", "a.fa|a|6\n");
    prints("search --no-filename AC<1,2>GT a.fa b.fa", "", "a|6\nb|5\n");
    prints(
        "search --strand both --report spans -e ACT -e ACA a.fa",
        "",
        "a|1|3|+|ACT\na|4|6|-|ACA\n",
    );
    prints("search -f - a.fa", "one\tAC<2>GT\n", "a|6|one\n");
    prints("search --report combinations --strand reverse AA<1,2>C<3,4>GG", REVERSE, "s|9,7,1|-\n");
}

#[test]
fn each_format_gives_a_combination_on_the_reverse_strand() {
    let cases = [
        (
            "tsv",
            "file|record|pattern|strand|start|end|mismatches|match|ends|gaps\nstdin|s|AA<1,2>C<3,4>GG|-|1|10|0|AATCTTTTGG|9,7,1|1,4\n",
        ),
        ("bed", "s|0|10|AA<1,2>C<3,4>GG|0|-|0|10|0|3|2,1,2|0,6,8\n"),
        (
            "gff",
            "##gff-version 3\ns|vlg|sequence_motif|1|10|0|-|.|Name=AA<1%2C2>C<3%2C4>GG;ends=9,7,1;gaps=1,4\n",
        ),
        ("fasta", ">s:1-10(-) AA<1,2>C<3,4>GG\nAATCTTTTGG\n"),
    ];
    for (format, expected) in cases {
        prints(
            &format!(
                "search --report combinations --strand both --format {format} AA<1,2>C<3,4>GG"
            ),
            REVERSE,
            expected,
        );
    }
}

#[test]
fn other_formats_report_spans_and_name_headerless_input_by_its_file() {
    prints("search --format bed -m 1 ACG<1>TT", "CACCATT", "stdin|1|7|ACG<1>TT|1|+\n");
    prints("search --format bed --report ends AC", "CACC", "stdin|2|3|AC|0|+\n");
    prints(
        "search --format bed --report combinations <1>AC<2>",
        "CACCA",
        "stdin|0|5|<1>AC<2>|0|+|0|5|0|1|5|0\n",
    );
}

#[test]
fn names_and_letters_stay_data() {
    let text = b"a\t\"\\\n\x1B\xFFb".to_vec();
    prints(
        "search --format tsv a<1,>\\x1B",
        text.clone(),
        "file|record|pattern|strand|start|end|mismatches|match\nstdin|stdin|a<1,>\\x1B|+|1|6|0|a\\t\"\\\\\\n\\x1b\n",
    );
    let output =
        Folder::new().run("search --format jsonl --report combinations a<1,>b", text).success();
    let expected = json!({"file": "stdin", "record": "stdin", "pattern": "a<1,>b", "strand": "+", "start": 1, "end": 8,
        "mismatches": 0, "match": "a\t\"\\\n\x1B\u{FF}b", "ends": [1, 8], "gaps": [6]});
    assert_eq!(serde_json::from_slice::<Value>(&output.get_output().stdout).unwrap(), expected);

    let odd_name = ">a;b=\"\x1B\\%\nAC\n";
    prints("search AC", odd_name, "a;b=\"\\x1b\\%|2\n");
    prints(
        "search --format gff AC",
        odd_name,
        "##gff-version 3\na%3Bb%3D%22%1B%5C%25|vlg|sequence_motif|1|2|0|+|.|Name=AC\n",
    );
    let dot = "digraph gaps {\n  rankdir=RL;\n  node [shape=box];\n  n1_1f_1_2 [label=\"a;b=\\\"\\\\u{1b}\\\\%\\nP1 at 2\"];\n}\n";
    prints("graph --format dot AC", odd_name, dot);
}

#[test]
fn pretty_marks_strings_and_mismatches_and_folds_long_gaps() {
    let input = format!(">s\nTTACGA{}GGCCAA\n", "T".repeat(100));
    let expected = "\
s:3-110 (+)  ACCA<100>GGCC  1 mismatch
          TTACGATTTTTTTT..(84 more)..TTTTTTTTGGCCAA
            ==x=-----------------------------====

";
    prints("search --format pretty -m 1 ACCA<100>GGCC", input, expected);
}

#[test]
fn pretty_has_colour_only_where_asked_and_never_the_controls_of_the_input() {
    let escapes = |flags: &str| {
        let output = Folder::new()
            .run(&format!("search --format pretty {flags}a<1,9>b"), "a\x1B[2J\x07\u{9B}b")
            .success();
        let text = String::from_utf8(output.get_output().stdout.clone()).unwrap();
        assert!(text.contains("\\x1b[2J\\x07\\xc2\\x9b"));
        text.matches('\x1B').count()
    };
    assert_eq!(escapes(""), 0);
    assert!(escapes("--color always ") > 0);
}

#[test]
fn counts_include_zeros_and_follow_the_limit() {
    prints("search -c T a.fa b.fa", "", "8\n");
    prints("search -c GGG", "", "0\n");
    prints("search --count-by file CA a.fa b.fa", "", "a.fa|0\nb.fa|1\n");
    prints("search --count-by record AC a.fa b.fa", "", "a|1\nz|0\nb|1\n");
    prints("search --count-by pattern -e TT -e GG a.fa", "", "TT|4\nGG|0\n");
    prints("search --max-count 2 T a.fa b.fa", "", "a.fa|a|3\na.fa|a|4\n");
    prints("search --max-count 0 T a.fa", "", "");
    prints("search --max-count 5 -c T a.fa b.fa", "", "5\n");
    prints("search --max-count 5 --count-by record T a.fa b.fa", "", "a|3\nz|2\n");
}
