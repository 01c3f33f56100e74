//! The rows of one record, held until it ends so that late ones can be sorted in among them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};

use super::page::Page;

/// More than this goes to a temporary file, so that memory stays flat.
const MOST_IN_MEMORY: usize = 4 << 20;

pub struct HeldRows {
    /// The column that the rows ascend by, from 0.
    column: usize,
    spilled: Option<File>,
    in_order: Vec<u8>,
    late: Vec<u8>,
}

impl HeldRows {
    pub fn new(column: usize) -> Self {
        Self { column, spilled: None, in_order: Vec::new(), late: Vec::new() }
    }

    /// Where to write a row that follows all that were written here.
    pub fn in_order(&mut self) -> &mut Vec<u8> {
        &mut self.in_order
    }

    /// Where to write any other.
    pub fn late(&mut self) -> &mut Vec<u8> {
        &mut self.late
    }

    pub fn spill(&mut self) -> io::Result<()> {
        if self.in_order.len() > MOST_IN_MEMORY {
            let file = self.spilled.take().map_or_else(tempfile::tempfile, Ok)?;
            self.spilled.insert(file).write_all(&self.in_order)?;
            self.in_order.clear();
        }
        Ok(())
    }

    /// Writes all rows to `page`, in order.
    pub fn release(&mut self, page: &mut Page) -> io::Result<()> {
        if self.spilled.is_none() && self.late.is_empty() {
            page.write_all(&self.in_order);
            self.in_order.clear();
            return Ok(());
        }
        let (in_order, late) = (std::mem::take(&mut self.in_order), std::mem::take(&mut self.late));
        let mut late: Vec<_> =
            late.split_inclusive(|&byte| byte == b'\n').map(|row| (self.start(row), row)).collect();
        late.sort_by_key(|&(start, _)| start);
        let mut late = late.into_iter().peekable();
        let spilled: Box<dyn Read> = match self.spilled.take() {
            Some(mut file) => file.rewind().map(|()| Box::new(file))?,
            None => Box::new(io::empty()),
        };
        let (mut rows, mut row) = (BufReader::new(spilled.chain(&in_order[..])), Vec::new());
        while rows.read_until(b'\n', &mut row)? > 0 {
            while let Some((_, earlier)) = late.next_if(|&(start, _)| start <= self.start(&row)) {
                page.write_all(earlier);
            }
            page.write_all(&row);
            row.clear();
            // A limit on rows has been counted already, so only the flush matters here.
            let _ = page.proceed();
        }
        late.for_each(|(_, row)| page.write_all(row));
        Ok(())
    }

    fn start(&self, row: &[u8]) -> u64 {
        let digits = row.split(|&byte| byte == b'\t').nth(self.column).unwrap_or_default();
        digits.iter().fold(0, |start, digit| 10 * start + u64::from(digit - b'0'))
    }
}
