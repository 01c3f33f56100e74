//! The search of one file of mates, and the records that it hands over.

use std::ops::ControlFlow;
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use vlg::{Detected, Sink, Wants, Warning};

use super::belt::Belt;
use crate::cli::batch::Batch;
use crate::cli::output::{Ending, Warnings, for_terminal};
use crate::cli::source;

/// After so long without a record from one pipe, its writer is taken to be waiting on the other.
const PATIENCE: Duration = Duration::from_millis(500);
/// The most spent batches that wait to be refilled. A trickling pipe makes thousands of small ones,
/// and each that is kept may grow to full size.
const MOST_SPENT: usize = 16;

#[derive(Clone, Copy)]
pub struct MateRecord<'a> {
    pub name: &'a [u8],
    pub bytes: &'a [u8],
    pub has_hit: bool,
}

impl MateRecord<'_> {
    pub fn copied_to<'a>(self, (name, bytes): &'a mut (Vec<u8>, Vec<u8>)) -> MateRecord<'a> {
        self.name.clone_into(name);
        self.bytes.clone_into(bytes);
        MateRecord { name, bytes, has_hit: self.has_hit }
    }
}

/// Some whole records, of which the first may have been taken.
#[derive(Default)]
pub struct Records {
    /// The bytes and then the name of each.
    text: Vec<u8>,
    marks: Vec<Mark>,
    taken: usize,
}

/// Where the parts of a record end in the text.
struct Mark {
    bytes: usize,
    name: usize,
    has_hit: bool,
}

impl Records {
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.taken == self.marks.len()
    }

    #[inline]
    pub fn next(&mut self) -> Option<MateRecord<'_>> {
        let &Mark { bytes, name, has_hit } = self.marks.get(self.taken)?;
        let start = self.taken.checked_sub(1).map_or(0, |before| self.marks[before].name);
        self.taken += 1;
        Some(MateRecord { name: &self.text[bytes..name], bytes: &self.text[start..bytes], has_hit })
    }

    fn clear(&mut self) {
        self.text.clear();
        self.marks.clear();
        self.taken = 0;
    }
}

enum Message {
    Records(Records),
    End(Ending),
}

pub struct Reader {
    pub label: String,
    pub records: Records,
    belt: Arc<Belt<Message>>,
    /// Spent records go back to be refilled: fresh memory would cost a fault for each page.
    spent: mpsc::SyncSender<Records>,
    /// It is never joined: it may be waiting on a pipe when the run has failed.
    thread: JoinHandle<()>,
    is_pipe: bool,
    ending: Option<Ending>,
}

impl Reader {
    /// Starts the search of the batch's file with the index `file`.
    pub fn start(batch: Arc<Batch>, file: usize, needs_bytes: bool) -> Result<Self> {
        let path = batch.request.files[file].clone();
        let (label, is_pipe, belt) =
            (for_terminal(source::name(&path)), !path.is_file(), Arc::new(Belt::new()));
        let (spent, returned) = mpsc::sync_channel(MOST_SPENT);
        let mut sender = Sender {
            file: source::name(&path).into(),
            wants: if needs_bytes { Wants::Records } else { Wants::Counts },
            warnings: Warnings::default(),
            records: Records::default(),
            has_hit: false,
            belt: belt.clone(),
            returned,
        };
        let search = move || {
            let began = Instant::now();
            let searched = source::open(&path, None)
                .and_then(|(input, _)| Ok(batch.request.searcher.search(input, &mut sender)?));
            let ending = if searched.is_ok() { Ending::Whole } else { Ending::Broken };
            let _ = sender.flush();
            source::tell(
                &for_terminal(&sender.file),
                &batch.request,
                searched,
                batch.run.stats.then(|| began.elapsed()),
            );
            sender.belt.put(Message::End(ending), 0);
        };
        let thread = thread::Builder::new().spawn(search).context("cannot start a thread")?;
        Ok(Self { label, records: Records::default(), belt, spent, thread, is_pipe, ending: None })
    }

    /// Waits for more records, or for the end. Says whether all is well so far.
    pub fn refill(&mut self, other: Option<&Self>) -> Ending {
        while self.ending.is_none() {
            let has_finished = self.thread.is_finished();
            match self.belt.take(PATIENCE) {
                Some(Message::Records(records)) => {
                    // They are dropped if enough are waiting, or if the search has ended.
                    let _ = self.spent.try_send(std::mem::replace(&mut self.records, records));
                    break;
                }
                Some(Message::End(ending)) => self.ending = Some(ending),
                None if has_finished => self.ending = Some(Ending::Broken),
                None => {
                    if let Some(other) = other.filter(|other| self.is_pipe && other.is_pipe) {
                        other.belt.widen_if_full();
                    }
                }
            }
        }
        self.ending.unwrap_or(Ending::Whole)
    }
}

struct Sender {
    file: Vec<u8>,
    wants: Wants,
    warnings: Warnings,
    /// Its text ends with what has come of the current record.
    records: Records,
    has_hit: bool,
    belt: Arc<Belt<Message>>,
    returned: mpsc::Receiver<Records>,
}

impl Sink for Sender {
    fn wants(&self) -> Wants {
        self.wants
    }

    fn begin_input(&mut self, detected: &Detected) -> ControlFlow<()> {
        self.warnings.begin_input(&self.file, detected);
        ControlFlow::Continue(())
    }

    fn warn(&mut self, warning: &Warning) {
        self.warnings.say(&self.file, warning);
    }

    fn count(&mut self, _: usize, _: u128) -> ControlFlow<()> {
        self.has_hit = true;
        ControlFlow::Continue(())
    }

    fn bytes(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.records.text.extend_from_slice(bytes);
        ControlFlow::Continue(())
    }

    fn end_record(&mut self, name: &[u8]) -> ControlFlow<()> {
        let Records { text, marks, .. } = &mut self.records;
        marks.push(Mark {
            bytes: text.len(),
            name: text.len() + name.len(),
            has_hit: std::mem::take(&mut self.has_hit),
        });
        text.extend_from_slice(name);
        ControlFlow::Continue(())
    }

    fn flush(&mut self) -> ControlFlow<()> {
        let Records { text, marks, .. } = &self.records;
        if let Some(last) = marks.last() {
            let mut next = self.returned.try_recv().unwrap_or_default();
            next.clear();
            next.text.extend_from_slice(&text[last.name..]);
            let size = text.len() + size_of_val(&marks[..]);
            self.belt.put(Message::Records(std::mem::replace(&mut self.records, next)), size);
        }
        ControlFlow::Continue(())
    }
}
