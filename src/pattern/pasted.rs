//! The marks that come with a sequence when it is pasted from a paper or an order form.

/// The marks after 5 and 3.
const PRIMES: [&str; 6] = ["'", "′", "’", "‘", "´", "`"];

/// The bytes of the prime that `text` starts with, if it does.
pub fn prime_length(text: &[u8]) -> Option<usize> {
    PRIMES.iter().find(|prime| text.starts_with(prime.as_bytes())).map(|prime| prime.len())
}

/// The dashes and the spaces that `text` starts with, in bytes. Word processors and web pages have
/// several of each, some of them invisible.
pub fn separator_length(text: &[u8]) -> usize {
    if text.first().is_none_or(u8::is_ascii_alphabetic) {
        return 0;
    }
    let is_separator = |character: char| {
        character.is_whitespace()
            || matches!(
                character,
                '-' | '\u{AD}' | '\u{200B}'..='\u{2015}' | '\u{2060}' | '\u{2212}' | '\u{FEFF}'
            )
    };
    let mut length = 0;
    while let Some(chunk) = text[length..text.len().min(length + 4)].utf8_chunks().next()
        && let Some(character) =
            chunk.valid().chars().next().filter(|&character| is_separator(character))
    {
        length += character.len_utf8();
    }
    length
}
