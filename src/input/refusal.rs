//! The kinds of file that are not searched, each with the command that converts it.

use std::ops::Range;

use super::compression::Compression;
use super::damage::{Cause, Damage};
use super::head::{Head, LONGEST_HEAD};
use crate::options::InputFormat;

const SEQRET: &str = "convert it with EMBOSS: `seqret -auto -stdout -osformat fasta FILE`";

fn refuse(kind: &'static str, remedy: &'static str) -> Result<(), Damage> {
    Err(Cause::Refused(kind, remedy).into())
}

/// The kinds that their first bytes tell.
pub fn by_signature(head: &mut Head<'_>) -> Result<(), Damage> {
    const SAMTOOLS: &str = "convert it with `samtools fasta FILE`";
    const EXPORT: &str = "save it as plain text, or run `soffice --convert-to txt FILE`";
    const UNPACK: &str = "unpack it first";
    let line = head.line_at(0)?;
    // Only binary input waits for more: the mark of a tar archive lies at byte 257.
    if head.bytes[line.clone()].iter().any(|byte| !byte.is_ascii() || *byte == 0) {
        head.grow_to(262)?;
    }
    let (kind, remedy) = match &head.bytes[..] {
        [b'B', b'A', b'M', 1, ..] => ("a BAM file", SAMTOOLS),
        [b'C', b'R', b'A', b'M', 1..=4, ..] => ("a CRAM file", SAMTOOLS),
        [0x43, 0x27, 0x41, 0x1A, ..] | [0x1A, 0x41, 0x27, 0x43, ..] => {
            ("a 2bit file", "convert it with `twoBitToFa FILE stdout`")
        }
        [b'P', b'K', 3, 4, ..] => {
            ("an office document or a zip archive", "save it as plain text, or run `unzip -p FILE`")
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] | [b'{', b'\\', b'r', b't', b'f', ..] => {
            ("an office document", EXPORT)
        }
        [b'%', b'P', b'D', b'F', b'-', ..] => {
            ("a PDF document", "convert it with `pdftotext FILE -`")
        }
        [b'\t', 0, 0, 0, 0x0E, b'S', b'n', b'a', b'p', ..] => (
            "a SnapGene file",
            "export it as GenBank, or run `python -c 'import sys, Bio.SeqIO as s; s.convert(sys.argv[1], \"snapgene\", sys.stdout, \"fasta\")' FILE`",
        ),
        [b'A', b'B', b'I', b'F', 0, ..] => ("an ABI trace", SEQRET),
        [b'.', b's', b'f', b'f', 0, ..] => ("an SFF file", SEQRET),
        [b'.', b's', b'c', b'f', 0, ..] => {
            ("an SCF trace", "convert it with `extract_seq -fasta_out FILE`")
        }
        [b'N', b'C', b'B', b'I', b'.', b's', b'r', b'a', ..] => {
            ("an SRA archive", "convert it with `fasterq-dump FILE`")
        }
        [0x89, b'H', b'D', b'F', ..] | [0x8B, b'P', b'O', b'D', ..] => {
            ("a FAST5 or POD5 file", "call its bases first")
        }
        [0x5D, 0, 0, ..] => ("compressed with lzma", "unpack it with `xz -dc FILE`"),
        [4, 0x22, 0x4D, 0x18, ..] | [2, 0x21, 0x4C, 0x18, ..] => {
            ("compressed with lz4", "unpack it with `lz4 -dc FILE`")
        }
        [0x1F, 0x9D, ..] => ("compressed with compress", "unpack it with `gzip -dc FILE`"),
        [b'7', b'z', 0xBC, 0xAF, ..] => ("a 7z archive", "unpack it with `7z x -so FILE`"),
        bytes if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) => {
            ("a tar archive", "unpack it with `tar -xOf FILE`")
        }
        bytes if bytes.len() >= 4 && Compression::of(bytes).is_some() => {
            ("compressed twice", UNPACK)
        }
        bytes if is_sam(&bytes[line]) => ("a SAM file", SAMTOOLS),
        _ => return Ok(()),
    };
    refuse(kind, remedy)
}

/// The kinds that one line above any header tells.
pub fn by_line(line: &[u8]) -> Result<(), Damage> {
    let has = |mark: &[u8]| memchr::memmem::find(line, mark).is_some();
    let starts =
        |mark: &[u8]| line.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    // GCG's programs end the free text above a sequence with a checksum and two full stops.
    let is_divider = line.trim_ascii_end().ends_with(b"..") && has(b"Check:");
    let is_aligner = [&b"MUSCLE"[..], b"PROBCONS", b"MSAPROBS", b"Kalign"].into_iter().any(starts);
    match line {
        _ if line.starts_with(b"CLUSTAL") || is_aligner && has(b"multiple sequence alignment") => {
            refuse("a Clustal alignment", SEQRET)
        }
        _ if line.starts_with(b"# STOCKHOLM") => refuse("a Stockholm alignment", SEQRET),
        _ if starts(b"#NEXUS") => refuse("a NEXUS file", SEQRET),
        _ if line.trim_ascii_end().eq_ignore_ascii_case(b"#mega") => {
            refuse("a MEGA alignment", SEQRET)
        }
        _ if starts(b"!!") && has(b"_MULTIPLE_ALIGNMENT") || is_divider && has(b"MSF:") => {
            refuse("an MSF alignment", SEQRET)
        }
        _ if starts(b"!!") && has(b"A_SEQUENCE") || is_divider => refuse("a GCG file", SEQRET),
        _ if starts(b"ENTRY           ") => refuse("a PIR (CODATA) file", SEQRET),
        _ if line.starts_with(b"structureX:") || line.starts_with(b"sequence:") && has(b": :") => {
            refuse("a PIR alignment of MODELLER", SEQRET)
        }
        _ if line.starts_with(b"DNA : \"") || line.starts_with(b"Peptide : \"") => {
            refuse("an ACeDB file", SEQRET)
        }
        _ if line.starts_with(b"Seq-entry ::=") || line.trim_ascii() == b"seq {" => {
            refuse("an ASN.1 file", "convert it with `asn2fasta -i FILE`")
        }
        _ => Ok(()),
    }
}

/// The kinds without a header that their first lines, `bytes`, tell together.
pub fn by_lines(bytes: &[u8]) -> Result<(), Damage> {
    let lines = bytes.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    let comments = lines.iter().take_while(|line| line.starts_with(b";")).count();
    match lines[comments..] {
        [name, letters, ..] if comments > 0 => {
            // A name stands alone above the letters, and 1 or 2 ends them.
            let is_ended = lines.iter().any(|line| matches!(line, [.., b'A'..=b'z', b'1' | b'2']));
            if is_ended || name.len() < letters.len() {
                refuse("an IG file", SEQRET)
            } else {
                Ok(())
            }
        }
        [sizes, first, ..]
            if is_phylip_sizes(sizes) && first.iter().any(u8::is_ascii_alphabetic) =>
        {
            refuse("a PHYLIP alignment", SEQRET)
        }
        _ => Ok(()),
    }
}

/// The number of sequences and their length, perhaps with the letters of some options.
fn is_phylip_sizes(line: &[u8]) -> bool {
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let numbers = words.by_ref().take(2).filter(|word| word.iter().all(u8::is_ascii_digit)).count();
    numbers == 2 && words.all(|word| matches!(word, [b'A'..=b'Z']))
}

/// The kinds that pass for `format` by their `header`.
pub fn by_first_record(
    head: &mut Head<'_>,
    format: InputFormat,
    header: Range<usize>,
) -> Result<(), Damage> {
    if !matches!(format, InputFormat::Fasta | InputFormat::Fastq) {
        return Ok(());
    }
    const PIR_TYPES: [&[u8]; 9] =
        [b">P1;", b">F1;", b">D1;", b">DL;", b">DC;", b">RL;", b">RC;", b">N3;", b">N1;"];
    if PIR_TYPES.iter().any(|mark| head.bytes[header.clone()].starts_with(mark))
        && ends_in_star(head, header.end)?
    {
        return refuse("a PIR (NBRF) file", SEQRET);
    }
    // Only a digit after the first letter makes it worth waiting for the whole line.
    head.grow_to(header.end + 4)?;
    let start = header.end
        + head.bytes[header.end..].iter().take(2).take_while(|byte| b"\r\n".contains(byte)).count();
    if let [b'A' | b'C' | b'G' | b'T', b'0'..=b'3' | b'.', ..] = head.bytes[start..] {
        let line = head.line_at(start)?;
        let colours = head.bytes[line][1..].trim_ascii_end();
        if colours.iter().all(|byte| b"0123.".contains(byte))
            && colours.iter().any(u8::is_ascii_digit)
        {
            return refuse(
                "a file of colour-space reads, with digits for bases",
                "map them with `bowtie -C` (up to 1.2.3), and convert that with `samtools fasta`",
            );
        }
    }
    Ok(())
}

/// Whether a `*` ends the letters that go on from `start`. Notes, such as `C;Species:`, may follow.
fn ends_in_star(head: &mut Head<'_>, start: usize) -> Result<bool, Damage> {
    let mut end = start;
    while end < LONGEST_HEAD
        && (end + 1 < head.bytes.len() || head.grow()? || end < head.bytes.len())
    {
        if let [b'\n' | b'\r', b'>', ..] | [b'\n' | b'\r', b'A'..=b'Z', b';', ..] =
            head.bytes[end.saturating_sub(1)..]
        {
            break;
        }
        end += usize::from(end < head.bytes.len());
    }
    Ok(head.bytes[start..end].trim_ascii_end().ends_with(b"*"))
}

fn is_sam(line: &[u8]) -> bool {
    let fields: Vec<_> = line.split(|&byte| byte == b'\t').collect();
    let is_number = |field: &[u8]| !field.is_empty() && field.iter().all(u8::is_ascii_digit);
    let is_cigar = |field: &[u8]| matches!(field, b"*" | [b'0'..=b'9', .., b'A'..=b'Z' | b'=']);
    match fields[..] {
        [b"@HD" | b"@SQ" | b"@RG" | b"@PG", [_, _, b':', ..], ..] | [b"@CO", _, ..] => true,
        [_, flag, _, position, quality, cigar, _, _, _, _, ..] => {
            [flag, position, quality].into_iter().all(is_number) && is_cigar(cigar)
        }
        _ => false,
    }
}
