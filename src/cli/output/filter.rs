//! The records that hold a match, or those that do not, byte for byte as they came.

use vlg::Wants;

use super::destination::Ending;
use super::page::Page;
use super::printer::View;
use super::selection::Selection;

pub struct FilterView {
    selection: Selection,
    /// The current record, held until it proves whole.
    record: Vec<u8>,
    has_hit: bool,
}

impl FilterView {
    pub fn new(selection: Selection) -> Self {
        Self { selection, record: Vec::new(), has_hit: false }
    }

    fn forget_record(&mut self) {
        self.record.clear();
        self.has_hit = false;
    }
}

impl View for FilterView {
    fn wants(&self) -> Wants {
        if self.selection.needs_bytes() { Wants::Records } else { Wants::Counts }
    }

    fn count(&mut self, _: &mut Page, _: usize, _: u128) {
        self.has_hit = true;
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.record.extend_from_slice(bytes);
    }

    fn end_record(&mut self, page: &mut Page, _: &[u8]) {
        self.selection.take(page, self.has_hit, &[&self.record]);
        self.forget_record();
    }

    fn end_file(&mut self, _: &mut Page, _: Ending) {
        self.forget_record();
    }

    fn end(&mut self, page: &mut Page, totals: Ending) {
        self.selection.end(page, totals);
    }
}
