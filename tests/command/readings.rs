//! The columns that indels, matrices and `--extract` add.

use crate::{Folder, fails, prints};

const FLANKS: &str = "ACGTTGCA~1<3,5>GGATCCAT~1";
const READ: &str = ">s\nTTACGTGCATCTCGGATTCCATTT\n";

#[test]
fn indels_have_a_cigar_and_a_drawing() {
    let header = "file|record|pattern|strand|start|end|mismatches|match|cigar\n";
    let row = format!("stdin|s|{FLANKS}|+|3|22|2|TCTC|4=1D3=4N4=1I4=\n");
    prints(
        &format!("search --indels --extract gap1 --format tsv {FLANKS}"),
        READ,
        &(header.to_owned() + &row),
    );
    let drawing = "          TTACGT-GCATCTCGGATTCCATTT\n            ====d===----====i====\n";
    prints(
        &format!("search --indels --format pretty {FLANKS}"),
        READ,
        &format!("s:3-22 (+)  {FLANKS}  2 mismatches\n{drawing}\n"),
    );
    let feature =
        "##gff-version 3\ns|vlg|sequence_motif|9|9|1|+|.|Name=ACGTTGCA~1;cigar=4%3D1D3%3D\n";
    prints("search --indels --report ends --format gff ACGTTGCA~1", READ, feature);
}

#[test]
fn a_part_takes_the_place_of_the_match() {
    let (search, read) = ("search --strand both --extract gap1 AAC<1,3>GG", ">s\nTCCAAGTTCCCC\n");
    prints(search, read, "s|2|8|-|TT\n");
    prints(&format!("{search} --format fasta"), read, ">s:4-5(-) AAC<1,3>GG\nTT\n");
    prints(&format!("{search} --format bed"), read, "s|1|8|AAC<1,3>GG|0|-|3|5\n");
    fails("search --extract gap2 AAC<1,3>GG", read, "its gaps are gap1 to gap1");
}

#[test]
fn matrices_add_a_score_and_pvalues() {
    let folder = Folder::new();
    folder.write(
        "m.jaspar",
        ">M1 tata\n0 10 0 10\n0 0 0 0\n0 0 0 0\n10 0 10 0\n>M2 short\n9\n0\n0\n0\n",
    );
    let run = |arguments: &str| {
        folder.run(&format!("search --matrices m.jaspar {arguments}"), ">s\nGGTATAC\n").success()
    };
    run("--format bed [:*:]~7bits")
        .stdout("s\t2\t6\tM1\t80\t+\n")
        .stderr(predicates::str::contains("skipped 1 matrix"));
    run("--format jsonl --report ends [:tata:]~0.01").stdout(predicates::str::ends_with(
        "\"match\":\"A\",\"score\":7.957,\"pvalues\":[3.906e-3]}\n",
    ));
    run("--format gff [:tata:]~0.01").stdout(predicates::str::contains("\t3\t6\t7.957\t+"));
    fails("search [:tata:]", ">s\nGGTATAC\n", "give --matrices");
}

#[test]
fn an_end_is_not_read_over_a_whole_genome() {
    let search = "search --report ends --extract gap1 AC<0,>GT";
    prints(search, ">s\nACTTGT\n", "s|6|TT\n");
    fails(search, format!(">s\n{}\n", "ACTTGT".repeat(20_000)), "report best or spans");
}
