//! The same records in every format, saved in every way, and cut at random seams.

use fastrand::Rng;
use vlg::{Alphabet, InputFormat, Options, Report, Wants};

use crate::support::model::{for_seeds, for_seeds_with_hits, letters, one_in, pick};
use crate::support::packing::PACKERS;
use crate::support::search::{Results, Trickle, attempt, search, searcher, with_each_engine};

const PATTERNS: [&str; 3] = ["AC<0,5>GT", "^..A", "T<0,2>$"];

fn wrap(text: &str, width: usize, mut line: impl FnMut(usize, &str) -> String) -> String {
    (0..text.len())
        .step_by(width)
        .map(|at| line(at, &text[at..text.len().min(at + width)]))
        .collect()
}

fn write(format: InputFormat, name: &str, sequence: &str, random: &mut Rng) -> String {
    let width = pick(random, &[1, 7, 60, 1000]);
    let blocks = |line: &str| wrap(line, 10, |_, block| format!(" {block}"));
    match format {
        InputFormat::Fasta => {
            let lines = wrap(sequence, width, |at, line| match random.usize(..12) {
                0 => format!("{line}\n\n"),
                1 => format!("; ACGT > comment\n{line}\n"),
                2 => format!("{at:>6}{} \t\n", blocks(line)),
                3 => format!("{line}\u{A0}\n"),
                _ => format!("{line}\n"),
            });
            format!(
                ">{}{name}{}\n{lines}",
                pick(random, &["", " "]),
                pick(random, &["", " ACGT é > @", "\tACGT"])
            )
        }
        InputFormat::Fastq => {
            let qualities =
                String::from_utf8(letters(random, b"@+>ACGT!", sequence.len())).unwrap();
            let [sequence, qualities] =
                [sequence, &qualities].map(|text| wrap(text, width, |_, line| format!("{line}\n")));
            let blank = if sequence.is_empty() { "\n" } else { "" };
            format!(
                "@{name} ACGT\n{sequence}{blank}+{}\n{qualities}{blank}",
                pick(random, &["", name])
            )
        }
        InputFormat::GenBank => {
            let lines =
                wrap(sequence, width, |at, line| format!("{:>9}{}\n", at + 1, blocks(line)));
            format!(
                "LOCUS       {name}  9 bp DNA\nDEFINITION  ACGT\n            ORIGIN //\nORIGIN      ACGT\n{lines}//\n"
            )
        }
        _ => {
            let lines =
                wrap(sequence, width, |at, line| format!("    {} {:>9}\n", blocks(line), at + 1));
            format!("ID   {name}; SV 1; DNA.\nXX\nDE   ACGT\nSQ   Sequence 9 BP; 3 A;\n{lines}//\n")
        }
    }
}

/// `parts` as one file, the way some editor, archiver or `cat` left it.
fn save(parts: &[String], format: InputFormat, random: &mut Rng) -> Vec<u8> {
    let title = if one_in(random, 6) { "My sequences, May 2020\n\n" } else { "" };
    let joint = pick(random, &["", "", "\n", "\u{FEFF}"]);
    let mut text = pick(random, &["", "", "\u{FEFF}"]).to_owned() + title + &parts.join(joint);
    if one_in(random, 3) && (format != InputFormat::Fastq || !text.ends_with("\n\n")) {
        text.pop();
    }
    let text = text.replace('\n', pick(random, &["\n", "\n", "\r\n", "\r"]));
    let bytes: Vec<u8> = match random.usize(..8) {
        0 => ["\u{FEFF}", text.trim_start_matches('\u{FEFF}')]
            .concat()
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        1 => ["\u{FEFF}", text.trim_start_matches('\u{FEFF}')]
            .concat()
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
        _ => text.into(),
    };
    let (first, second) = bytes.split_at(random.usize(..=bytes.len()));
    match random.usize(..10) {
        packer @ 0..5 => [first, second].map(PACKERS[packer].1).concat(),
        5 => [PACKERS[1].1(first), PACKERS[0].1(second)].concat(),
        _ => bytes,
    }
}

const FORMATS: [InputFormat; 4] =
    [InputFormat::Fasta, InputFormat::Fastq, InputFormat::GenBank, InputFormat::Embl];

fn records(random: &mut Rng) -> Vec<(String, String)> {
    let record = |index| {
        let length = if index == 0 { 70 } else { pick(random, &[0, 1, 30, 64, 200]) };
        (format!("r{index}|x"), String::from_utf8(letters(random, b"ACGTacgt", length)).unwrap())
    };
    (0..4).map(record).collect()
}

#[test]
fn every_form_gives_the_hits_of_clean_fasta() {
    for_seeds_with_hits(1000, 90, |random| {
        let (records, format) = (records(random), pick(random, &FORMATS));
        let mut options = Options::default();
        options.report = Report::Spans;
        let clean: String =
            records.iter().map(|(name, letters)| format!(">{name}\n{letters}\n")).collect();
        let expected = search(&PATTERNS, &options, clean.as_bytes(), None);
        let parts: Vec<_> =
            records.iter().map(|(name, letters)| write(format, name, letters, random)).collect();
        let file = save(&parts, format, random);
        let [.., options] = with_each_engine(&options, &[1, 2, 3, 10, 100, 10_000], random);
        let (results, error) = attempt(&PATTERNS, &options, Trickle(&file, random.fork()), None);
        assert_eq!((error, &results), (None, &expected), "{}", file.escape_ascii());
        !expected.rows.is_empty()
    });
}

#[test]
fn records_are_handed_on_byte_for_byte() {
    for_seeds(200, |random| {
        let format = pick(random, &FORMATS);
        let file: String = records(random)
            .iter()
            .map(|(name, letters)| write(format, name, letters, random))
            .collect();
        let file = file.replace('\n', pick(random, &["\n", "\r\n", "\r"]));
        let [.., options] = with_each_engine(&Options::default(), &[1, 3, 100, 10_000], random);
        let results = search(&PATTERNS, &options, file.as_bytes(), Some(Wants::Records));
        assert_eq!(String::from_utf8(results.bytes).unwrap(), file);
    });
}

#[test]
fn a_header_may_hold_any_bytes() {
    let results =
        search(&["ACGT"], &Options::default(), b">a\0\xFF\x1B>b c\nACGT>next\nACGT", None);
    assert_eq!(results.records, [&b"a\0\xFF\x1B>b"[..], b"next"]);
    assert_eq!(results.rows.len(), 2);
}

#[test]
fn format_and_alphabet_are_told_by_content() {
    let dna_then_protein =
        |nucleotides| format!(">s\n{}{}", "A".repeat(nucleotides), "L".repeat(20_000));
    let cases = [
        ("ACGT 12\nacgu\n".to_owned(), InputFormat::Sequence, Alphabet::Dna),
        ("MKVLAAGIVG\n".into(), InputFormat::Text, Alphabet::Text),
        ("12345 678\n".into(), InputFormat::Text, Alphabet::Text),
        ("She wrote:\n> a cat\nand then left\n".into(), InputFormat::Text, Alphabet::Text),
        ("BZh, said the bee\n".into(), InputFormat::Text, Alphabet::Text),
        ("Proteins\n>p\nMKVLAAGIVG\n".into(), InputFormat::Fasta, Alphabet::Protein),
        (dna_then_protein(9000), InputFormat::Fasta, Alphabet::Dna),
        (dna_then_protein(8999), InputFormat::Fasta, Alphabet::Protein),
    ];
    for (text, format, alphabet) in cases {
        let input = vlg::Input::from_reader("input", Trickle(text.as_bytes(), Rng::with_seed(0)));
        let detected = searcher(&["A"], &Options::default())
            .unwrap()
            .search(input, &mut Results::default())
            .unwrap()
            .detected;
        assert_eq!((detected.format, detected.alphabet), (format, alphabet), "{:.40}", text);
    }
}
