//! Bytes as text: UTF-16, which Windows tools write, turned into UTF-8; and any bytes, for messages.

use std::borrow::Cow;

/// The byte order mark in UTF-8.
pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A decoder that takes its input cut anywhere.
#[derive(Clone, Debug)]
pub struct Utf16 {
    unit: fn([u8; 2]) -> u16,
    /// The bytes of a character that is not yet whole.
    pending: Vec<u8>,
}

impl Utf16 {
    /// How many bytes [`Self::detect`] looks at.
    pub const SIGNATURE: usize = 4;

    /// Tells UTF-16 by its byte order mark or, without one, by two ASCII characters.
    pub fn detect(head: &[u8]) -> Option<Self> {
        let unit = match head {
            [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => u16::from_le_bytes,
            [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => u16::from_be_bytes,
            _ => return None,
        };
        Some(Self { unit, pending: Vec::new() })
    }

    /// Appends the characters that `bytes` completes to `text`.
    pub fn decode(&mut self, bytes: &[u8], text: &mut Vec<u8>) {
        self.pending.extend(bytes);
        let (mut pairs, _) = self.pending.as_chunks();
        if let [rest @ .., last] = pairs
            && matches!((self.unit)(*last), 0xD800..0xDC00)
        {
            pairs = rest;
        }
        for character in char::decode_utf16(pairs.iter().copied().map(self.unit)) {
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            text.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
        self.pending.drain(..2 * pairs.len());
    }

    /// Whether the input so far ends between characters.
    pub fn is_whole(&self) -> bool {
        self.pending.is_empty()
    }
}

/// All of `content`, as UTF-8 if it was UTF-16.
pub fn decode_all(content: &[u8]) -> Cow<'_, [u8]> {
    let Some(mut decoder) = Utf16::detect(content) else { return content.into() };
    let mut text = Vec::new();
    decoder.decode(content, &mut text);
    if !decoder.is_whole() {
        text.extend(char::REPLACEMENT_CHARACTER.to_string().bytes());
    }
    text.into()
}

/// `bytes` as text that is safe for a terminal.
pub fn printable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for character in String::from_utf8_lossy(bytes).chars() {
        if character.is_control() {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}

/// The lines of a small file, whatever ends them, each without a byte order mark.
pub fn lines(content: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = content.split(|&byte| byte == b'\n');
    let lines = lines
        .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
    lines.map(|line| line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line))
}
