//! Names and letters are data: each format has its way to keep them from being read as structure.

use std::io::Write;

/// Copies `bytes`, with `escape` writing those for which `is_special` holds.
#[inline]
fn copy(
    text: &mut Vec<u8>,
    bytes: &[u8],
    is_special: impl Fn(u8) -> bool,
    escape: impl Fn(&mut Vec<u8>, u8),
) {
    if !bytes.iter().fold(false, |any, &byte| any | is_special(byte)) {
        return text.extend_from_slice(bytes);
    }
    bytes
        .iter()
        .for_each(|&byte| if is_special(byte) { escape(text, byte) } else { text.push(byte) });
}

fn backslash(text: &mut Vec<u8>, byte: u8) {
    text.extend(byte.escape_ascii());
}

fn percent(text: &mut Vec<u8>, byte: u8) {
    let _ = write!(text, "%{byte:02X}");
}

/// A name in a table. A backslash stays, since patterns and Windows paths have them.
#[inline]
pub fn cell(text: &mut Vec<u8>, bytes: &[u8]) {
    copy(text, bytes, |byte| byte.is_ascii_control(), backslash);
}

/// Matched letters, in a form that can be turned back into the same bytes.
pub fn letters(text: &mut Vec<u8>, bytes: &[u8]) {
    copy(text, bytes, |byte| byte.is_ascii_control() || byte == b'\\', backslash);
}

/// Writes `bytes` with `write`, so that a spreadsheet or a CSV reader takes the cell as text.
#[inline]
pub fn as_text(text: &mut Vec<u8>, bytes: &[u8], write: fn(&mut Vec<u8>, &[u8])) {
    match bytes {
        [first @ (b'=' | b'+' | b'-' | b'@' | b'"'), rest @ ..] => {
            let _ = write!(text, "\\x{first:02x}");
            write(text, rest);
        }
        _ => write(text, bytes),
    }
}

/// A JSON string. A byte that is not UTF-8 is taken as Latin-1.
pub fn json(text: &mut Vec<u8>, bytes: &[u8]) {
    let unicode = |text: &mut Vec<u8>, byte: u8| match byte {
        b'"' | b'\\' | b'\n' | b'\r' | b'\t' => backslash(text, byte),
        _ => {
            let _ = write!(text, "\\u{byte:04x}");
        }
    };
    text.push(b'"');
    for chunk in bytes.utf8_chunks() {
        copy(
            text,
            chunk.valid().as_bytes(),
            |byte| byte.is_ascii_control() || byte == b'"' || byte == b'\\',
            unicode,
        );
        chunk.invalid().iter().for_each(|&byte| unicode(text, byte));
    }
    text.push(b'"');
}

/// The first column of GFF3.
pub fn gff_name(text: &mut Vec<u8>, bytes: &[u8]) {
    copy(
        text,
        bytes,
        |byte| !byte.is_ascii_alphanumeric() && !b".:^*$@!+_?-|".contains(&byte),
        percent,
    );
}

/// The value of an attribute of GFF3.
pub fn gff_value(text: &mut Vec<u8>, bytes: &[u8]) {
    copy(text, bytes, |byte| !(b' '..=b'~').contains(&byte) || b"%;=&,".contains(&byte), percent);
}

/// The inside of a quoted string of DOT.
pub fn dot(bytes: &[u8]) -> String {
    for_terminal(bytes).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Text without control characters or broken UTF-8.
pub fn for_terminal(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() {
                text.extend(character.escape_default())
            } else {
                text.push(character)
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}
