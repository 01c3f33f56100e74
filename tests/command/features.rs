//! Tables and features stay right in the tools that read them next.

use crate::{prints, warns};

const CIRCLE: &str = ">c\nTTCAGAATTCAGAA\n";

#[test]
fn a_hit_across_the_origin_is_two_rows_of_sorted_bed() {
    let rows = "c|0|3|GAATTC|0|+\nc|4|10|GAATTC|0|+\nc|11|14|GAATTC|0|+\n";
    prints("search --circular --format bed GAATTC", CIRCLE, rows);
}

#[test]
fn gff3_marks_a_record_whose_hit_crosses_the_origin() {
    let rows = "##gff-version 3\nc|vlg|region|1|14|.|.|.|ID=c;Is_circular=true\n\
        c|vlg|sequence_motif|5|10|0|+|.|Name=GAATTC\nc|vlg|sequence_motif|12|17|0|+|.|Name=GAATTC\n";
    prints("search --circular --format gff GAATTC", CIRCLE, rows);
}

#[test]
fn only_dna_has_a_strand() {
    prints("search --format bed KDEL", ">p\nMKDEL\n", "p|1|5|KDEL|0|.\n");
}

#[test]
fn records_that_bedtools_drops_bring_one_warning() {
    let rows = "#1|0|2|AC|0|+\ntrack2|0|2|AC|0|+\n";
    warns("search --format bed AC", ">#1\nACGT\n>track2\nACGT\n", rows, "bedtools");
}

#[test]
fn text_in_a_table_is_no_formula() {
    let table =
        "file|record|pattern|strand|start|end|mismatches|match\nstdin|\\x3d1+1|AC|+|1|2|0|AC\n";
    prints("search --format tsv AC", ">=1+1\nACGT\n", table);
}
