//! The kinds of file that are not searched, each with the command that converts it.

use super::compression::Compression;
use super::damage::{Cause, Damage};
use super::head::Head;

pub fn refuse_foreign(head: &mut Head<'_>) -> Result<(), Damage> {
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
        bytes if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) => {
            ("a tar archive", "unpack it with `tar -xOf FILE`")
        }
        bytes if bytes.len() >= 4 && Compression::of(bytes).is_some() => {
            ("compressed twice", UNPACK)
        }
        bytes if is_sam(&bytes[line]) => ("a SAM file", SAMTOOLS),
        _ => return Ok(()),
    };
    Err(Cause::Refused(kind, remedy).into())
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
