//! The text being written, and what every row may need to say.

use std::fmt;
use std::io::Write;
use std::ops::ControlFlow;

use anstyle::Style;
use anyhow::{Context, Result};
use vlg::{Alphabet, Pattern, Strand};

use super::destination::{Destination, Ending};

/// Text is written out at the end of a row, once there is this much.
const FULL: usize = 64 << 10;
/// With several outputs, all are written out once one has this much. It fits a pipe, so a program
/// that reads them in turn is never kept waiting for one while another is full.
const FULL_AMONG_SEVERAL: usize = 32 << 10;

/// The labels that plain rows have only where they apply.
#[derive(Clone, Copy)]
pub struct Columns {
    pub file: bool,
    pub strand: bool,
    pub pattern: bool,
}

/// An output besides the main one.
struct Annex {
    text: Vec<u8>,
    destination: Destination,
}

pub struct Page {
    pub text: Vec<u8>,
    destination: Destination,
    annexes: Vec<Annex>,
    pub columns: Columns,
    colours: bool,
    /// The name of each pattern.
    pub patterns: Vec<Vec<u8>>,
    /// The name of the current file, and whether its records have names.
    pub file: Vec<u8>,
    pub has_headers: bool,
    alphabet: Option<Alphabet>,
    /// Why the output is not whole, if the destination does not know.
    pub failure: Option<std::io::Error>,
    /// How many more rows may be made, if there is a limit.
    pub allowance: Option<u128>,
    pub has_overflowed: bool,
}

impl Page {
    pub fn new(
        destination: Destination,
        annexes: Vec<Destination>,
        patterns: &[Pattern],
        columns: Columns,
        colours: bool,
    ) -> Self {
        Self {
            text: Vec::new(),
            destination,
            annexes: annexes
                .into_iter()
                .map(|destination| Annex { text: Vec::new(), destination })
                .collect(),
            columns,
            colours,
            patterns: patterns.iter().map(|pattern| pattern.name().to_vec()).collect(),
            file: Vec::new(),
            has_headers: false,
            alphabet: None,
            failure: None,
            allowance: None,
            has_overflowed: false,
        }
    }

    /// Names the patterns as they are read in the alphabet of the current file.
    pub fn set_alphabet(&mut self, alphabet: Alphabet, patterns: &[Pattern]) {
        if self.alphabet.replace(alphabet) != Some(alphabet) {
            for (name, pattern) in self.patterns.iter_mut().zip(patterns) {
                pattern.reading_in(alphabet).name().clone_into(name);
            }
        }
    }

    /// The strand of a feature in BED or GFF3, where only DNA has one.
    pub fn feature_sign(&self, strand: Strand) -> u8 {
        if self.alphabet == Some(Alphabet::Dna) { sign(strand) } else { b'.' }
    }

    /// Takes up to `rows` from the allowance, and returns how many it got.
    #[inline]
    pub fn take(&mut self, rows: u128) -> u128 {
        let Some(allowance) = &mut self.allowance else { return rows };
        let taken = rows.min(*allowance);
        *allowance -= taken;
        taken
    }

    /// Adds `count` to `sum`. A sum that does not fit ends the run with an error.
    #[inline]
    pub fn add(&mut self, sum: &mut u128, count: u128) {
        *sum = sum.saturating_add(count);
        self.has_overflowed |= *sum == u128::MAX;
    }

    /// `style`, or none where colours are off.
    pub fn style(&self, style: Style) -> Style {
        if self.colours { style } else { Style::new() }
    }

    /// Lets `write!` work on a page, which cannot fail.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) {
        let _ = self.text.write_fmt(arguments);
    }

    /// Writes `bytes` after the text, without a copy if they are many.
    pub fn write_all(&mut self, bytes: &[u8]) {
        if bytes.len() < FULL {
            return self.text.extend_from_slice(bytes);
        }
        self.flush();
        self.destination.write(bytes);
    }

    /// Writes `bytes` to the main output, which is 0, or to an annex.
    #[inline]
    pub fn write_to(&mut self, output: usize, bytes: &[u8]) {
        match output.checked_sub(1) {
            Some(annex) => self.annexes[annex].text.extend_from_slice(bytes),
            None => self.write_all(bytes),
        }
    }

    #[inline]
    pub fn is_done(&self) -> bool {
        self.allowance == Some(0)
            || self.has_overflowed
            || self.failure.is_some()
            || self.destination.is_closed()
            || self.annexes.iter().any(|annex| annex.destination.is_closed())
    }

    /// Ends a row. Says whether more are wanted.
    #[inline]
    pub fn proceed(&mut self) -> ControlFlow<()> {
        let is_full = |annex: &Annex| annex.text.len().max(self.text.len()) >= FULL_AMONG_SEVERAL;
        if self.text.len() >= FULL || self.annexes.iter().any(is_full) {
            self.flush();
        }
        if self.is_done() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub fn flush(&mut self) {
        self.destination.write(&self.text);
        self.text.clear();
        for Annex { text, destination } in &mut self.annexes {
            destination.write(text);
            text.clear();
        }
    }

    pub fn finish(mut self, ending: Ending) -> Result<()> {
        self.flush();
        if let Some(error) = self.failure {
            return Err(error)
                .context("cannot hold the rows of a circular record in a temporary file");
        }
        let annexes = self.annexes.into_iter().map(|annex| annex.destination);
        Destination::finish_all(std::iter::once(self.destination).chain(annexes).collect(), ending)
    }
}

/// What a record is called where a name is needed: input without headers goes by its `file`.
pub fn record_label<'a>(record: &'a [u8], file: &'a [u8], has_headers: bool) -> &'a [u8] {
    match record {
        _ if !has_headers => file,
        [] => b"unnamed",
        name => name,
    }
}

pub fn sign(strand: Strand) -> u8 {
    if strand == Strand::Forward { b'+' } else { b'-' }
}

#[inline]
pub fn number(text: &mut Vec<u8>, number: impl itoa::Integer) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// `numbers`, with commas between them.
pub fn numbers(text: &mut Vec<u8>, numbers: impl Iterator<Item = u64>) {
    for (index, each) in numbers.enumerate() {
        if index > 0 {
            text.push(b',');
        }
        number(text, each);
    }
}

/// `values`, with tabs between them.
#[inline]
pub fn columns_of<const N: usize>(text: &mut Vec<u8>, values: [u64; N]) {
    for value in values {
        number(text, value);
        text.push(b'\t');
    }
    text.pop();
}
