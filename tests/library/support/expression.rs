//! Random patterns with groups and repeats, and a regex engine that is asked about each span.

use fastrand::Rng;
use regex::bytes::{Regex, RegexBuilder};

use super::model::{one_in, pick};

#[derive(Clone, Debug)]
pub struct Expression {
    /// As vlg and the regex engine both spell it.
    pub text: String,
    /// By whether the span starts its record, and by whether it ends it.
    regexes: [[Regex; 2]; 2],
}

fn atom(random: &mut Rng, depth: usize) -> String {
    match random.usize(..if depth == 0 { 8 } else { 12 }) {
        0 => ".".into(),
        1 => pick(random, &["[AC]", "[CGT]"]).into(),
        2..8 => pick(random, &["A", "A", "T", "T", "C"]).into(),
        _ => format!("({})", alternatives(random, depth - 1)),
    }
}

fn alternatives(random: &mut Rng, depth: usize) -> String {
    let term = |random: &mut Rng| {
        let repeats = ["?", "*", "+", "{2}", "{2,}", "{1,3}", "{0,2}", "{3,4}"];
        let repeat = if one_in(random, 3) { pick(random, &repeats) } else { "" };
        atom(random, depth) + repeat
    };
    let row = |random: &mut Rng| {
        let row: String = (0..random.usize(1..=3)).map(|_| term(random)).collect();
        match random.usize(..30) {
            0 => format!("^{row}"),
            1 => format!("{row}$"),
            2 => pick(random, &["^", "$", ""]).into(),
            _ => row,
        }
    };
    (0..pick(random, &[1, 1, 2, 3])).map(|_| row(random)).collect::<Vec<_>>().join("|")
}

impl Expression {
    pub fn new(text: &str) -> Self {
        let regex = |starts: bool, ends: bool| {
            let anchor = |holds, anchor| if holds { anchor } else { "#" };
            let text = text.replace('^', anchor(starts, "^")).replace('$', anchor(ends, "$"));
            RegexBuilder::new(&format!("^(?:{text})$")).unicode(false).build().unwrap()
        };
        let regexes = [false, true].map(|starts| [false, true].map(|ends| regex(starts, ends)));
        Self { text: text.into(), regexes }
    }

    /// Some text, which vlg may refuse.
    pub fn random_text(random: &mut Rng) -> String {
        alternatives(random, 2)
    }

    /// The fewest mismatches with which `span` matches, if that is none, or one where `is_tolerant`.
    pub fn cost(&self, span: &[u8], [starts, ends]: [bool; 2], is_tolerant: bool) -> Option<u8> {
        let regex = &self.regexes[usize::from(starts)][usize::from(ends)];
        if regex.is_match(span) {
            return Some(0);
        }
        let mut changed = span.to_vec();
        let mut is_mended_at = |index: usize| {
            let is_mended = b"ACGT".iter().any(|&letter| {
                changed[index] = letter;
                regex.is_match(&changed)
            });
            changed[index] = span[index];
            is_mended
        };
        (is_tolerant && (0..span.len()).any(&mut is_mended_at)).then_some(1)
    }
}
