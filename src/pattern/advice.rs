//! The right spelling of what papers, catalogues and other tools write in their own way.

use super::error::{Fault, Flaw};
use super::matrices;
use crate::alphabet::Alphabet;

/// A more helpful fault than `flaw`, if the pattern `text` has a known foreign spelling.
pub fn explain(text: &[u8], flaw: &Flaw, alphabet: Alphabet) -> Option<Flaw> {
    if alphabet == Alphabet::Text || matrices::is_in(text) || !flaw.fault.may_be_foreign_spelling()
    {
        return None;
    }
    let near = flaw.place.start..(flaw.place.end + 1).min(text.len());
    choice(text)
        .or_else(|| cut_mark(text, flaw))
        .or_else(|| count(text, near.start).filter(|count| count.place.start <= near.end))
        .or_else(|| {
            let fault = match &text[flaw.place.clone()] {
                b"I" | b"i" if alphabet == Alphabet::Dna && is_inosine(text) => Fault::Inosine,
                b"," | b";" => Fault::SeveralPatterns,
                _ => return None,
            };
            Some(Flaw { fault, place: flaw.place.clone() })
        })
}

/// Whether I is the only letter of `text` that DNA lacks, so that it is hardly a protein.
fn is_inosine(text: &[u8]) -> bool {
    let is_foreign = |&&byte: &&u8| byte.is_ascii_alphabetic() && !Alphabet::Dna.has(byte);
    text.iter().filter(is_foreign).all(|byte| byte.eq_ignore_ascii_case(&b'I'))
}

/// `(A/T)`, `[A/T]`, `(A|T)` or `[A,T]`.
fn choice(text: &[u8]) -> Option<Flaw> {
    (0..text.len()).filter(|&start| b"([".contains(&text[start])).find_map(|start| {
        let length = text[start..].iter().position(|byte| b")]".contains(byte))?;
        let choices: Vec<_> =
            text[start + 1..start + length].split(|byte| b"/|,".contains(byte)).collect();
        let is_letter = |choice: &&[u8]| matches!(choice, [letter] if letter.is_ascii_alphabetic());
        (choices.len() > 1 && choices.iter().all(is_letter)).then(|| Flaw {
            fault: Fault::Choice(String::from_utf8_lossy(&choices.concat()).into()),
            place: start..start + length + 1,
        })
    })
}

/// Where an enzyme cuts: `G^AATTC`, `G/AATTC`, `G↓AATTC`, `GGTCTC(1/5)`.
fn cut_mark(text: &[u8], flaw: &Flaw) -> Option<Flaw> {
    let (before, rest) = text.split_at(flaw.place.start);
    let rest = String::from_utf8_lossy(rest);
    let is_offsets =
        rest.strip_prefix('(').and_then(|rest| rest.split_once(')')).is_some_and(|(inner, _)| {
            inner.split_once('/').is_some_and(|(top, bottom)| {
                top.parse::<i32>().is_ok() && bottom.parse::<i32>().is_ok()
            })
        });
    let is_mark = rest.starts_with(['^', '/', '_', '↓', '↑', '▼', '▲', 'ˇ']);
    let follows_letter = before.last().is_some_and(u8::is_ascii_alphabetic);
    (is_offsets || is_mark && follows_letter)
        .then(|| Flaw { fault: Fault::CutMark, place: flaw.place.clone() })
}

/// The first count or range from `from` on, unless it is spelled as here: `N6`, `N{6-8}`, `<6..8>`.
fn count(text: &[u8], from: usize) -> Option<Flaw> {
    let digits = |at: usize| text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let start = from + text[from..].iter().take(4).position(u8::is_ascii_digit)?;
    let mut end = start + digits(start);
    let mut bounds = String::from_utf8_lossy(&text[start..end]).into_owned();
    let joints = [&b"..."[..], b"..", b"-", b":", b";", b",", b" to ", b" ", "–".as_bytes()];
    let joint = joints
        .into_iter()
        .find(|joint| text[end..].starts_with(joint) && digits(end + joint.len()) > 0);
    if let Some(joint) = joint {
        let second = end + joint.len();
        end = second + digits(second);
        bounds = format!("{bounds},{}", String::from_utf8_lossy(&text[second..end]));
    }
    let is_own = text[..start].last().is_some_and(|open| b"<({~".contains(open))
        && joint.is_none_or(|joint| joint == b",");
    let is_end_mark = text[end..].starts_with(b"'") || text[end..].starts_with(b"\xE2\x80");
    (!is_own && !is_end_mark).then_some(Flaw { fault: Fault::Count(bounds), place: start..end })
}
