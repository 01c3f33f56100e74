//! `vlg amplicons`.

use crate::{Folder, fails, prints};

const PCR: &str = "amplicons -F ACGTTGCA -R ATGGATCC";
const TEMPLATE: &str = ">t\nTTACGTTGCAAAAAGGATCCATCC\n";

#[test]
fn products_come_in_every_format() {
    let header = "file|record|pair|strand|start|end|size|forward_mismatches|reverse_mismatches\n";
    prints(
        &format!("{PCR} -m 1"),
        ">t\nATGGATCCTTTTTGCAAAGT\n",
        &format!("{header}stdin|t|amplicon|-|1|20|20|1|0\n"),
    );
    let json = r#"{"file":"stdin","record":"t","pair":"amplicon","strand":"+","start":3,"end":22,"size":20,"forward_mismatches":0,"reverse_mismatches":0}"#;
    prints(&format!("{PCR} --format jsonl"), TEMPLATE, &format!("{json}\n"));
    prints(&format!("{PCR} --format fasta --trim"), TEMPLATE, ">t:11-14(+) amplicon\nAAAA\n");
    prints(&format!("{PCR} --format bed"), TEMPLATE, "t|2|22|amplicon|0|+\n");
    prints(
        &format!("{PCR} --format plain --circular"),
        ">t\nAAGGATCCATCCACGTTGCAA\n",
        "t|13|31|+|amplicon\n",
    );
}

#[test]
fn sizes_ends_and_single_primers_decide_what_is_a_product() {
    prints(&format!("{PCR} -c --size 20,20"), TEMPLATE, "1\n");
    prints(&format!("{PCR} -c --size 21,99"), TEMPLATE, "0\n");
    let ends = ">f\nACGTTGGAAAAAGGATCCAT\n>r\nACGTTGCAAAAAGCATCCAT\n>outer\nTCGTTGCAAAAAGGATCCAA\n";
    prints(&format!("{PCR} -m 1 --exact-end 2 --count-by record"), ends, "f|0\nr|0\nouter|1\n");
    prints(&format!("{PCR} -m 1 --exact-end 1 -c"), ends, "3\n");
    let inverted = ">t\nACGTTGCAAATGCAACGT\n";
    prints(&format!("{PCR} --count-by pair"), inverted, "amplicon|0\n");
    prints(&format!("{PCR} --count-by pair --single-primer"), inverted, "amplicon|1\n");
    prints("amplicons -F ACGTTGCA -R ACGTTGCA --single-primer -c", inverted, "1\n");
    prints(
        &format!("{PCR} --indels -m 1 --format plain"),
        ">t\nCCACGTGCAAAAAGGATTCCATCC\n",
        "t|3|22|+|amplicon\n",
    );
}

#[test]
fn a_table_shows_its_pairs_without_a_product() {
    let folder = Folder::new();
    folder.write("primers.txt", "one ACGTTGCA ATGGATCC\nnone ACGTTGCA GGGGGGGG\n");
    folder.run("amplicons -f primers.txt --count-by pattern", TEMPLATE).stdout("one\t1\nnone\t0\n");
    fails("amplicons -F ACGE -R ACGT", "", "the forward primer: 'E'");
    fails(&format!("{PCR} --size 1,15"), "", "cannot hold primers of 16");
}

#[test]
fn a_protein_is_refused_with_a_flag_that_the_command_has() {
    fails(PCR, ">p\nMKLLEEPQFILLEEPQ\n", "only dna has; if this is dna, give --alphabet dna");
}
