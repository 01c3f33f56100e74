//! Exit statuses, and what is said on standard error.

use predicates::prelude::*;
use predicates::str::contains;

use crate::Folder;

#[test]
fn no_hit_is_no_failure_unless_quiet() {
    let folder = Folder::new();
    folder.run("search GGG a.fa", "").code(0).stdout("");
    folder.run("search -q GGG a.fa", "").code(1).stdout("");
    folder.run("search -q --format tsv AC a.fa", "").code(0).stdout("");
    folder.run("filter -q -v T a.fa", "").code(1).stdout("");
    folder.run("search -q AC missing.fa a.fa", "").code(2);
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_the_others_are_searched() {
    let named = contains("vlg: missing.fa: ").and(contains("vlg: .: this is a directory"));
    Folder::new()
        .run("search AC missing.fa a.fa . b.fa", "")
        .code(2)
        .stdout("a.fa\ta\t2\nb.fa\tb\t2\n")
        .stderr(named);
}

#[test]
fn a_total_is_not_printed_over_a_damaged_file() {
    let (folder, cut) = (Folder::new(), "@r\nAC\n+\nII\n@cut\nAC");
    folder.run("search -c AC", cut).code(2).stdout("");
    folder.run("search --count-by file AC - a.fa", cut).code(2).stdout("a.fa\t1\n");
    folder.run("search -c AC missing.fa a.fa", "").code(2).stdout("1\n");
    folder.run("filter AC", cut).code(2).stdout("@r\nAC\n+\nII\n");
}

#[test]
fn each_mistake_is_named_with_its_remedy() {
    let folder = Folder::new();
    folder.write("bad.tsv", "one\tAC\ntwo\tAC<3,2>GT\n");
    let cases = [
        ("search AC<3,2>GT a.fa", "write <2,3>\n    AC<3,2>GT\n      ^^^^^\n"),
        ("search -f bad.tsv a.fa", "bad.tsv, line 2: bad pattern"),
        ("search -f missing.tsv a.fa", "missing.tsv: "),
        ("search AC<1,2>EF a.fa", "'E' is not a letter of the dna alphabet"),
        ("search AC<1,2>EF a.fa", "--alphabet"),
        ("search --strand both C<1,2>K", "stdin: protein has no reverse strand"),
        ("search -f -", "standard input cannot hold both"),
        ("search -m 101 AC", "0..=100"),
    ];
    for (arguments, message) in cases {
        folder.run(arguments, ">p\nMCLLKEF\n").code(2).stdout("").stderr(contains(message));
    }
}

#[test]
fn a_count_that_overflows_only_in_the_sum_of_files_is_an_error() {
    let folder = Folder::new();
    // 131 choose 65 lies between 2^127 and 2^128.
    folder.write("poly-a", "A".repeat(131));
    let count = format!("search -c --report combinations {} poly-a", ["A"; 65].join("<0,>"));
    folder.run(&count, "").success().stdout("188694833082770476622296176145946360850\n");
    folder.run(&format!("{count} poly-a"), "").code(2).stdout("").stderr(contains("too large"));
}

#[test]
fn a_skipped_title_is_a_warning() {
    Folder::new()
        .run("search AC", "My genes\n>s\nACGT\n")
        .code(0)
        .stdout("s\t2\n")
        .stderr(contains("stdin: warning: skipped"));
}
