//! Damage is an error that names its place, and never a silent loss.

use std::ops::ControlFlow;

use fastrand::Rng;
use vlg::{Input, Options};

use crate::support::model::letters;
use crate::support::packing::{PACKERS, bgzf, gzip};
use crate::support::search::{attempt, search, searcher};

const PATTERN: [&str; 1] = ["AC<0,3>G"];

fn record(name: &str, length: usize) -> Vec<u8> {
    [
        format!(">{name}\n").into_bytes(),
        letters(&mut Rng::with_seed(1), b"ACGT", length),
        b"\n".into(),
    ]
    .concat()
}

#[test]
fn each_cut_of_a_compressed_file_fails_except_at_the_end_of_a_member() {
    let (options, parts) = (Options::default(), [record("a", 90), record("b", 50)]);
    let whole = search(&PATTERN, &options, &parts.concat(), None).rows;
    for (name, pack) in PACKERS {
        let (first, file) = (pack(&parts[0]), [pack(&parts[0]), pack(&parts[1])].concat());
        // One or two bytes can be plain text: `B` and `(` are.
        for cut in if name == "bzip2" { 3 } else { 2 }..=file.len() {
            let (results, error) = attempt(&PATTERN, &options, &file[..cut], None);
            assert_eq!(
                error.is_none(),
                cut == first.len() || cut == file.len(),
                "{name} cut at {cut}: {error:?}"
            );
            assert!(
                error.is_none_or(|error| error.contains(name) || cut < 18),
                "{name} cut at {cut}"
            );
            assert!(whole.starts_with(&results.rows));
            assert!(cut < file.len() || results.rows == whole);
        }
    }
}

#[test]
fn each_changed_byte_of_a_compressed_file_fails_or_does_no_harm() {
    let (options, plain) = (Options::default(), record("a", 90));
    let whole = search(&PATTERN, &options, &plain, None).rows;
    for (name, pack) in PACKERS {
        // With its signature changed, a file is no longer of its kind.
        for index in 10..pack(&plain).len() {
            let mut file = pack(&plain);
            file[index] ^= 0x10;
            let (results, error) = attempt(&PATTERN, &options, &file[..], None);
            assert!(error.is_some() || results.rows == whole, "{name} changed at {index}");
        }
    }
}

#[test]
fn errors_name_the_format_the_record_and_the_line() {
    let without_marker = |packed: Vec<u8>| packed[..packed.len() - bgzf(b"").len()].to_vec();
    let cases: [(&[u8], &str); _] = [
        (b"@r\nACGT\n+\nIIII\n@cut\nACG", "FASTQ, record 'cut', line 6: the input ends inside"),
        (b"@r\nACGT\n+\nIII", "record 'r', line 4: the record has 4 letters but 3 qualities"),
        (b"@r\nACGT\n+\nIIIII\n", "record 'r', line 4: the record has 4 letters but 5 qualities"),
        (
            b"@r\nACGT\n+\nIII\n@next\nAC\n+\nII\n",
            "record 'r', line 5: the record has 4 letters but 3 qualities",
        ),
        (b"@r\nACGT\n@next\nAC\n+\nII\n", "record 'r', line 3: a new header comes before"),
        (b"@r\nACGT\n+\nIIII\nACGT\n", "line 5: expected a header"),
        (b">s\r\nACGT\r\nAC\0\0\0", "FASTA, record 's', line 3: '\\x00' is not a letter"),
        (b"LOCUS  a\nORIGIN\n 1 acgt\n", "GenBank, record 'a', line 4: the input ends inside"),
        (b"ID   a;\nXX\nID   b;\nSQ\n acgt\n//\n", "EMBL, record 'a', line 3: a new record starts"),
        (b"\xFF\xFE>\0s\0\n\0A\0C", "cut short"),
        (
            &without_marker(bgzf(b">s\nACGT\n")),
            "BGZF (gzip), FASTA, record 's', line 3: the data is cut short",
        ),
        (&[gzip(b">s\nACGT\n"), b">t\nACGT\n".into()].concat(), "gzip"),
        (
            &gzip(b"BAM\x01\0\0\0\0"),
            "a BAM file, which vlg does not search; convert it with `samtools fasta",
        ),
        (b"CRAM\x03\0", "samtools fasta"),
        (b"@HD\tVN:1.6\n", "a SAM file"),
        (b"r\t0\tchr1\t5\t60\t4M\t*\t0\t0\tACGT\tIIII\n", "a SAM file"),
        (b"\x43\x27\x41\x1A\0\0\0\0", "twoBitToFa"),
        (b"PK\x03\x04\x14\0", "office document"),
        (b"{\\rtf1\\ansi >s", "office document"),
        (&gzip(&gzip(b">s\nACGT\n")), "compressed twice"),
    ];
    for (bytes, expected) in cases {
        let error = attempt(&PATTERN, &Options::default(), bytes, None).1.unwrap_or_default();
        assert!(
            error.starts_with("input: ") && error.contains(expected),
            "{error:?} lacks {expected:?}"
        );
    }
}

#[test]
fn a_damaged_read_gives_no_hit_and_those_before_it_are_kept() {
    let (results, error) =
        attempt(&PATTERN, &Options::default(), &b"@r\nACG\n+\nIII\n@cut\nACG\n+\nI"[..], None);
    assert!(error.is_some());
    assert_eq!(results.rows.iter().map(|row| &row.record).collect::<Vec<_>>(), ["r"]);
}

#[test]
fn a_file_that_shrinks_is_an_error_whether_it_is_read_or_mapped() {
    for (round, remaining) in [0, 300_001, 3_999_990].repeat(2).into_iter().enumerate() {
        if round == 3 {
            vlg::allow_mapping().unwrap();
        }
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, record("s", 4_000_000)).unwrap();
        let mut has_shrunk = false;
        let outcome = searcher(&PATTERN, &Options::default()).unwrap().for_each_hit(
            Input::open(&file).unwrap(),
            |_| {
                if !std::mem::replace(&mut has_shrunk, true) {
                    file.as_file().set_len(remaining).unwrap();
                }
                ControlFlow::Continue(())
            },
        );
        assert!(outcome.unwrap_err().to_string().contains("shrank"));
    }
}

/// The same three records, as packed by `gzip -9`, `bgzip` and `pigz -i -b 32 -C COMMENT`.
const BY_OTHER_WRITERS: [&[u8]; 3] = [
    include_bytes!("../data/by-gzip.fa.gz"),
    include_bytes!("../data/by-bgzip.fa.gz"),
    include_bytes!("../data/by-pigz.fa.gz"),
];

#[test]
fn gzip_from_independent_writers_is_read_whole() {
    for packed in BY_OTHER_WRITERS {
        let rows = search(&["GAATTC"], &Options::default(), packed, None).rows;
        assert_eq!((rows.len(), rows[2699].end), (2700, 899 * 81 + 26));
    }
}

#[test]
fn zeros_in_place_of_a_member_are_damage_and_zeros_at_the_end_are_padding() {
    let error = |packed: &[u8]| attempt(&["GAATTC"], &Options::default(), packed, None).1;
    let mut blocks = BY_OTHER_WRITERS[1].to_vec();
    let size = |at: usize| usize::from(u16::from_le_bytes([blocks[at + 16], blocks[at + 17]])) + 1;
    let second = size(0)..size(0) + size(size(0));
    blocks[second].fill(0);
    assert!(error(&blocks).is_some());

    let member = BY_OTHER_WRITERS[0];
    assert!(error(&[member, &[0; 50], member].concat()).is_some());
    assert_eq!(error(&[member, &[0; 50]].concat()), None);
}
