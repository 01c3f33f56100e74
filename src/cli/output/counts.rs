//! The number of hits, in all or as a table.

use clap::ValueEnum;
use vlg::{Hit, Wants};

use super::destination::Ending;
use super::escape;
use super::page::{Page, record_label};
use super::printer::View;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CountBy {
    #[value(skip)]
    Total,
    File,
    Record,
    #[value(alias = "pair")]
    Pattern,
}

pub struct CountsView {
    by: CountBy,
    /// Under `--max-count`, it matters which hits come first, and so they are listed.
    lists: bool,
    /// The hits since the last row, or those of each pattern.
    sums: Vec<u128>,
    /// The record of the latest listed hit, in which the limit may be reached.
    record: Vec<u8>,
}

impl CountsView {
    pub fn new(by: CountBy, most_rows: Option<u128>) -> Self {
        let lists = most_rows.is_some() && matches!(by, CountBy::Record | CountBy::Pattern);
        Self { by, lists, sums: vec![0], record: Vec::new() }
    }
}

fn row(page: &mut Page, name: &[u8], count: u128) {
    escape::cell(&mut page.text, name);
    writeln!(page, "\t{count}");
}

impl View for CountsView {
    fn wants(&self) -> Wants {
        if self.lists { Wants::Hits } else { Wants::Counts }
    }

    fn begin(&mut self, page: &mut Page) {
        if self.by == CountBy::Pattern {
            self.sums = vec![0; page.patterns.len()];
        }
    }

    fn hit(&mut self, page: &mut Page, hit: &Hit<'_>) {
        hit.record.clone_into(&mut self.record);
        self.count(page, hit.pattern, 1);
    }

    #[inline]
    fn count(&mut self, page: &mut Page, pattern: usize, hits: u128) {
        let hits = page.take(hits);
        page.add(&mut self.sums[if self.by == CountBy::Pattern { pattern } else { 0 }], hits);
    }

    #[inline]
    fn end_record(&mut self, page: &mut Page, name: &[u8]) {
        if self.by == CountBy::Record {
            let name = record_label(name, &page.file, page.has_headers).to_vec();
            row(page, &name, std::mem::take(&mut self.sums[0]));
        }
    }

    fn end_file(&mut self, page: &mut Page, ending: Ending) {
        match self.by {
            CountBy::Total | CountBy::Pattern => return,
            CountBy::File if ending == Ending::Whole => row(page, &page.file.clone(), self.sums[0]),
            CountBy::Record if ending == Ending::Whole && self.sums[0] > 0 => {
                self.end_record(page, &self.record.clone())
            }
            CountBy::File | CountBy::Record => {}
        }
        self.sums[0] = 0;
    }

    fn end(&mut self, page: &mut Page, totals: Ending) {
        match self.by {
            CountBy::Total if totals == Ending::Whole => writeln!(page, "{}", self.sums[0]),
            CountBy::Pattern if totals == Ending::Whole => {
                page.patterns
                    .clone()
                    .iter()
                    .zip(&self.sums)
                    .for_each(|(name, &count)| row(page, name, count));
            }
            _ => {}
        }
    }
}
