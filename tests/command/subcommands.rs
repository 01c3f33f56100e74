//! The commands beside `search`, and the help.

use predicates::prelude::*;
use predicates::str::{contains, starts_with};

use crate::{Folder, PAPER, prints};

#[test]
fn filter_prints_records_as_they_came() {
    prints("filter AC<1,2>GT b.fa a.fa", "", ">b\nACAGT\n>a one\nACTTGT\n");
    prints(
        "filter -v AC<1,2>GT",
        "@r\r\nACTTGT\r\n+\r\nIIIIII\r\n@z\r\nTT\r\n+z\r\nII\r\n",
        "@z\r\nTT\r\n+z\r\nII\r\n",
    );
    prints("filter -c --strand both -m 1 AAAA a.fa b.fa", "", "2\n");
    prints("filter --max-count 1 T a.fa", "", ">a one\nACTTGT\n");
}

#[test]
fn graph_prints_a_line_for_each_relevant_occurrence() {
    let expected = r#"{"record":"s","string":1,"end":1}
{"record":"s","string":1,"end":2}
{"record":"s","string":2,"end":4,"first":1,"last":2}
"#;
    prints("graph C<0,3>G", ">s\nCCAGAAAAG\n", expected);
    prints(
        "graph -H --strand reverse GT b.fa",
        "",
        "{\"file\":\"b.fa\",\"record\":\"b\",\"strand\":\"-\",\"string\":1,\"end\":1}\n",
    );
}

#[test]
fn gaps_are_summed_over_files() {
    prints(
        "gaps A<6,7>CC<2,6>GT",
        PAPER,
        "gap|length|combinations\n1|6|3\n1|7|1\n2|3|1\n2|5|1\n2|6|2\n",
    );
    prints(
        "gaps -e A<1,9>G -e C<2>G a.fa - b.fa",
        "ACTTG",
        "gap|length|combinations|pattern\n1|2|1|A<1,9>G\n1|3|2|A<1,9>G\n1|2|2|C<2>G\n",
    );
}

#[test]
fn short_help_opens_with_examples_and_fits_a_screen() {
    for command in ["-h", "search -h", "filter -h", "graph -h", "gaps -h", "explain -h"] {
        let fits = predicate::function(|help: &str| {
            help.lines().map(|line| line.len().div_ceil(80).max(1)).sum::<usize>() <= 24
        });
        Folder::new()
            .run(command, "")
            .success()
            .stdout(starts_with("Examples:").and(contains("Quote the pattern")).and(fits));
    }
}

#[test]
fn long_help_the_manual_and_completions_know_every_flag() {
    Folder::new()
        .run("search --help", "")
        .success()
        .stdout(contains("--skip-masked").and(contains("Quote the pattern")));
    Folder::new().run("man", "").success().stdout(
        contains("\\-\\-skip\\-masked")
            .and(contains("VLG FILTER"))
            .and(contains("flagged as frequent")),
    );
    Folder::new().run("completions bash", "").success().stdout(contains("--skip-masked"));
}

#[test]
fn statistics_go_to_standard_error() {
    let expected = "format    FASTA\n  alphabet  dna\n  records   2\n  letters   10\n  hits      1\n  engine    automaton\n  cpu       portable";
    Folder::new()
        .run("search --stats --engine automaton --cpu portable AC a.fa", "")
        .stdout("a\t2\n")
        .stderr(contains(expected));
}
