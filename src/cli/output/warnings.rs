//! Warnings, with the flags that answer them. None is said twice in a run.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use vlg::{Pattern, Warning};

use super::escape::for_terminal;
use crate::cli::outcome::complain;

/// How many warnings of one kind are shown, where each names its own record.
const MOST_OF_A_KIND: usize = 10;
/// The fewest letters on each side of `...` that look like two adapters.
const SHORTEST_ADAPTER: usize = 6;

#[derive(PartialEq, Eq, Hash)]
enum Topic {
    Input(Discriminant<Warning>),
    Pattern(&'static str),
}

#[derive(Default)]
pub struct Warnings {
    counts: HashMap<Topic, usize>,
}

impl Warnings {
    pub fn begin_input(&self, file: &[u8], detected: &vlg::Detected) {
        if detected.skips_title {
            complain(format_args!(
                "{}: warning: skipped the text above the first header",
                for_terminal(file)
            ));
        }
    }

    pub fn say(&mut self, file: &[u8], warning: &Warning) {
        let topic = match warning {
            Warning::Pattern { doubt, .. } => Topic::Pattern(doubt),
            other => Topic::Input(discriminant(other)),
        };
        let count = self.counts.entry(topic).or_default();
        *count += 1;
        let (most, advice) = match warning {
            Warning::Pattern { .. } if *count == 1 => {
                return complain(format_args!("warning: {warning}"));
            }
            Warning::Pattern { .. } => return,
            Warning::DoubtfulAlphabet { .. } => (1, "; --alphabet says which it is"),
            Warning::MixedAlphabets { .. } => (1, "; search it with its own --alphabet"),
            Warning::AlignmentGaps => (1, "; --ungap drops them"),
            Warning::Binary | Warning::OnlyAnnotation => {
                (MOST_OF_A_KIND, "; --input-format text says that you mean that")
            }
            _ => (MOST_OF_A_KIND, ""),
        };
        let file = for_terminal(file);
        if *count <= most {
            complain(format_args!("{file}: warning: {warning}{advice}"));
        } else if *count == most + 1 && most > 1 {
            complain(format_args!("{file}: warning: more like these are not shown"));
        }
    }
}

/// Explains the first of `unmatched` that cutadapt would read as two adapters with any stretch between.
pub fn explain_dots<'a>(mut unmatched: impl Iterator<Item = &'a Pattern>) {
    let is_linked = |pattern: &&Pattern| {
        let text = pattern.text();
        let letters = |side: &mut dyn Iterator<Item = &u8>| {
            side.take_while(|byte| byte.is_ascii_alphabetic()).count()
        };
        memchr::memmem::find_iter(text, b"...").any(|dots| {
            let (before, after) = (&text[..dots], &text[dots + 3..]);
            letters(&mut before.iter().rev()).min(letters(&mut after.iter())) >= SHORTEST_ADAPTER
        })
    };
    if let Some(pattern) = unmatched.find(is_linked) {
        let text = for_terminal(pattern.text());
        complain(format_args!(
            "warning: {text}: no match, with ... as exactly three letters; write <0,> for any stretch"
        ));
    }
}
