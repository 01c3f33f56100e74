//! An empty result means that there is no match: `vlg` is right, or says what it took for granted.

use crate::{Folder, fails, prints, warns};

#[test]
fn gaps_codes_and_masks_do_not_make_dna_a_protein() {
    warns("search GRATTC", ">a\n--GAATTC--\n", "a|8\n", "--ungap");
    prints("search GRATTC", format!(">a\n{}GAATTC\n", "X".repeat(20_000)), "a|20006\n");
    prints("search GRATTC", format!(">a\n{}GAATTC\n", "RYKMSW".repeat(10)), "a|66\n");
    prints("search GRATTC", ">p\nMEELFPQGAATTCGRATTC\n", "p|19\n");
}

#[test]
fn a_flat_file_says_what_it_holds() {
    prints("search GNA", "LOCUS       p  6 aa\nORIGIN\n 1 gcagna\n//\n", "p|6\n");
    prints("search GNA", "LOCUS       d  6 bp\nORIGIN\n 1 gcagna\n//\n", "d|3\nd|6\n");
    warns("search GCA", "LOCUS       d  9 bp\nORIGIN\n 1 gca\n//\n", "d|3\n", "declares 9 letters");
    fails("search GCA", "LOCUS       d  9 bp\nCONTIG      join(X:1..9)\n//\n", "'d'");
    fails("search GCA", "ID   e; SV 1; 9 BP.\nCO   join(X:1..9)\n//\n", "'e'");
}

#[test]
fn a_doubt_is_voiced_only_where_it_matters() {
    warns("search GRAT", ">s\nKRGAATMW\n", "", "--alphabet");
    prints("search GAAT", ">s\nKRGAATMW\n", "s|6\n");
    warns("search N-{P}-[ST]", "MKNASLLEQF\n", "", "--alphabet");
    prints("search --alphabet protein N-{P}-[ST]", "MKNASLLEQF\n", "5\n");
    warns("search AB", "\x01\x02\x03AB", "5\n", "binary");
}

#[test]
fn ungap_counts_letters_alone() {
    prints("search --ungap --report spans GAATTC", ">a\n--GAA-.T\nTC--\n", "a|1|6\n");
}

#[test]
fn the_stop_of_a_protein_is_no_letter() {
    prints("search KDEL$", ">p\nMKDEL.\n>q\nMKDEL*\n", "p|5\nq|5\n");
    warns("search KDEL*", ">p\nMKDEL*\n", "", "write $");
    warns("search M[KR]*L", ">p\nMKKLEEF\n", "", "-E");
}

#[test]
fn three_dots_between_adapters_are_explained_where_nothing_is_found() {
    warns("search ACGTAC...GGTTCA", ">r\nACGTACTTTTTGGTTCA\n", "", "<0,>");
    prints("search ACGTAC...GGTTCA", ">r\nACGTACTTTGGTTCA\n", "r|15\n");
}

#[test]
fn the_sequences_of_gff3_and_gfa_are_read() {
    let annotation = "c\tx\tgene\t1\t6\t.\t+\t.\tNote=GAATTC\n".repeat(3_000);
    prints(
        "search GAATTC",
        format!("##gff-version 3\n{annotation}##FASTA\n>c\nAGAATTC\n"),
        "c|7\n",
    );
    prints(
        "search GAATTC",
        "H\tVN:Z:1.0\nS\ts1\tAGAATTC\tXX:Z:GAATTC\nL\ts1\t+\ts1\t+\t0M\n",
        "s1|7\n",
    );
}

#[test]
fn other_formats_are_refused_by_name() {
    let samples: [(&[u8], &str); _] = [
        (b"CLUSTAL W (1.83) multiple sequence alignment\n\na  GAATTC\n", "Clustal"),
        (b"# STOCKHOLM 1.0\na GAATTC\n//\n", "Stockholm"),
        (b" 2 6\na         GAATTC\nb         GAATTC\n", "PHYLIP"),
        (b"#NEXUS\nbegin data;\n", "NEXUS"),
        (b"PileUp\n\n MSF: 6 Type: N Check: 1 ..\n", "MSF"),
        (b"a  Length: 6  Check: 1 ..\n\n 1 GAATTC\n", "GCG"),
        (b">P1;a\na title\nMKV*\nC;Species: none, really\n", "PIR"),
        (b";a note\nname\nGAATTCGAATTC1\n", "IG"),
        (b"\t\0\0\0\x0ESnapGene\0\x01", "SnapGene"),
        (b"ABIF\0\x65tdir", "ABI"),
        (b">r\nT0123012301\n", "colour-space"),
        (b"\x5D\0\0\x80\0\xFF", "lzma"),
        (b"\x04\x22\x4D\x18\x64", "lz4"),
    ];
    for (content, name) in samples {
        fails("search GAATTC", content, name);
    }
}

#[test]
fn a_pattern_file_that_may_be_meant_otherwise_is_read_as_ever_with_a_warning() {
    let folder = Folder::new();
    for (content, advice) in [("ACTTGT\tkey\n", "name first"), ("key ACTTGT\n", "tab")] {
        folder.write("list", content);
        let run = folder.run("search -f list", ">p\nMEELFKEY\n").success();
        assert!(String::from_utf8_lossy(&run.get_output().stderr).contains(advice), "{content}");
    }
    folder.write("emboss", ">site <mismatch=1>\nACTAGT\n");
    folder.run("search -f emboss a.fa", "").success().stdout("a\t6\tsite\n");
}
