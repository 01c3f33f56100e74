//! `vlg filter --paired`: each file is searched on threads of its own, and its records are joined
//! with their mates here.

mod belt;
mod reader;

use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};

use super::batch::Batch;
use super::outcome::{Outcome, complain};
use super::output::{Ending, Page, Selection, for_terminal};
use super::progress::ProgressBar;
use super::request::is_standard_input;
use super::values::Mates;
use reader::{MateRecord, Reader};

pub fn filter(batch: Batch, mates: Mates, mut selection: Selection) -> Result<Outcome> {
    let files = &batch.request.files;
    ensure!(files.len() <= 2, "--paired takes two files as mates, or one as interleaved pairs");
    ensure!(
        files.iter().filter(|path| is_standard_input(path)).count() < 2,
        "standard input can be only one of the two files"
    );
    let mut page = batch.page(&ProgressBar::new(false))?;
    page.allowance = batch.most_rows();
    let batch = Arc::new(batch);
    let start = |file| Reader::start(batch.clone(), file, selection.needs_bytes());
    let mut readers = (0..batch.request.files.len()).map(start).collect::<Result<Vec<_>>>()?;
    let joined = Joiner { mates, selection: &mut selection, page: &mut page }.run(&mut readers);
    let ending = match joined {
        Ok(()) => Ending::Whole,
        Err(Stop::Told) => Ending::Broken,
        Err(Stop::OutOfStep(error)) => {
            complain(error);
            Ending::Broken
        }
    };
    let outcome = batch.outcome(ending, page.is_done());
    selection.end(&mut page, ending);
    page.finish(ending).map(|()| outcome)
}

enum Stop {
    /// A search has failed, and has said why.
    Told,
    OutOfStep(anyhow::Error),
}

struct Joiner<'a> {
    mates: Mates,
    selection: &'a mut Selection,
    page: &'a mut Page,
}

impl Joiner<'_> {
    fn run(&mut self, readers: &mut [Reader]) -> Result<(), Stop> {
        let mut first_mate = (Vec::new(), Vec::new());
        for number in 1_u64.. {
            if self.page.proceed().is_break() {
                break;
            }
            let (first, second, labels) = match readers {
                [one, other] => {
                    self.fill(one, Some(other))?;
                    self.fill(other, Some(one))?;
                    (one.records.next(), other.records.next(), [&one.label, &other.label])
                }
                [only] => {
                    self.fill(only, None)?;
                    let first = only.records.next().map(|record| record.copied_to(&mut first_mate));
                    self.fill(only, None)?;
                    (first, only.records.next(), [&only.label; 2])
                }
                _ => unreachable!("there are one or two files"),
            };
            match (first, second) {
                (None, None) => break,
                (Some(first), Some(second)) if stem(first.name) == stem(second.name) => {
                    self.take(first, second)
                }
                (first, second) => {
                    return Err(Stop::OutOfStep(out_of_step(number, [first, second], labels)));
                }
            }
        }
        Ok(())
    }

    /// Lets `reader` have a record, unless its file has ended.
    #[inline]
    fn fill(&mut self, reader: &mut Reader, other: Option<&Reader>) -> Result<(), Stop> {
        if !reader.records.is_spent() {
            return Ok(());
        }
        self.page.flush();
        if reader.refill(other) == Ending::Whole { Ok(()) } else { Err(Stop::Told) }
    }

    #[inline]
    fn take(&mut self, first: MateRecord<'_>, second: MateRecord<'_>) {
        let has_hit = match self.mates {
            Mates::Either => first.has_hit || second.has_hit,
            Mates::Both => first.has_hit && second.has_hit,
        };
        self.selection.take(self.page, has_hit, &[first.bytes, second.bytes]);
    }
}

/// A name without what tells its mates apart.
#[inline]
fn stem(name: &[u8]) -> &[u8] {
    if let [stem @ .., b'/' | b'.', b'1' | b'2'] = name { stem } else { name }
}

fn out_of_step(
    number: u64,
    mates: [Option<MateRecord<'_>>; 2],
    files: [&String; 2],
) -> anyhow::Error {
    match mates.map(|mate| mate.map(|record| for_terminal(record.name))) {
        [Some(first), Some(second)] => anyhow!(
            "{}: record '{second}' is not the mate of '{first}' in {}; the reads are out of step at pair {number}",
            files[1],
            files[0]
        ),
        [first, second] => {
            let (name, ended) =
                first.map_or((second.unwrap_or_default(), files[0]), |first| (first, files[1]));
            anyhow!("{ended}: it ends before the mate of record '{name}', in pair {number}")
        }
    }
}
