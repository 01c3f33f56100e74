//! The records that hold a match, or those that do not, byte for byte as they came.

use vlg::Wants;

use super::destination::Ending;
use super::page::Page;
use super::printer::View;

#[derive(Default)]
pub struct Selection {
    /// Whether the records without a match are the ones to keep.
    pub is_inverted: bool,
    pub only_counts: bool,
}

#[derive(Default)]
pub struct FilterView {
    selection: Selection,
    /// The current record, held until it proves whole and wanted.
    record: Vec<u8>,
    has_hit: bool,
    kept: u64,
    /// Whether the last record written lacks its last newline, as a file's last may.
    is_mid_line: bool,
}

impl FilterView {
    pub fn new(selection: Selection) -> Self {
        Self { selection, ..Self::default() }
    }

    fn forget_record(&mut self) {
        self.record.clear();
        self.has_hit = false;
    }
}

impl View for FilterView {
    fn wants(&self) -> Wants {
        if self.selection.only_counts { Wants::Counts } else { Wants::Records }
    }

    fn count(&mut self, _: &mut Page, _: usize, _: u128) {
        self.has_hit = true;
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.record.extend_from_slice(bytes);
    }

    fn end_record(&mut self, page: &mut Page, _: &[u8]) {
        if self.has_hit != self.selection.is_inverted {
            page.take(1);
            self.kept += 1;
            // The byte order mark of a file that `cat` joined on is not part of the record before.
            let record = self.record.strip_suffix("\u{FEFF}".as_bytes()).unwrap_or(&self.record);
            if self.is_mid_line {
                writeln!(page);
            }
            self.is_mid_line = record.last().is_some_and(|last| !b"\r\n".contains(last));
            page.write_all(record);
        }
        self.forget_record();
    }

    fn end_file(&mut self, _: &mut Page, _: Ending) {
        self.forget_record();
    }

    fn end(&mut self, page: &mut Page, totals: Ending) {
        if self.selection.only_counts && totals == Ending::Whole {
            writeln!(page, "{}", self.kept);
        }
    }
}
