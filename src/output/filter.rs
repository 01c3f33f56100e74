//! The records that hold a match, or those that do not, byte for byte as they came.

use vlg::Wants;

use super::{Page, View};

#[derive(Default)]
pub struct Filter {
    is_inverted: bool,
    only_counts: bool,
    /// The current record, held until it proves whole and wanted.
    record: Vec<u8>,
    has_hit: bool,
    kept: u64,
    /// Whether the last record written lacks its last newline, as a file's last may.
    is_mid_line: bool,
}

impl Filter {
    pub fn new(is_inverted: bool, only_counts: bool) -> Self {
        Self { is_inverted, only_counts, ..Self::default() }
    }

    fn forget_record(&mut self) {
        self.record.clear();
        self.has_hit = false;
    }
}

impl View for Filter {
    fn wants(&self) -> Wants {
        if self.only_counts { Wants::Counts } else { Wants::Records }
    }

    fn count(&mut self, _: &mut Page, _: usize, _: u128) {
        self.has_hit = true;
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.record.extend_from_slice(bytes);
    }

    fn end_record(&mut self, page: &mut Page, _: &[u8]) {
        if self.has_hit != self.is_inverted {
            page.take(1);
            self.kept += 1;
            // The byte order mark of a file that `cat` joined on is not part of the record before.
            let record = self.record.strip_suffix("\u{FEFF}".as_bytes()).unwrap_or(&self.record);
            if std::mem::replace(
                &mut self.is_mid_line,
                record.last().is_some_and(|last| !b"\r\n".contains(last)),
            ) {
                writeln!(page);
            }
            page.write_all(record);
        }
        self.forget_record();
    }

    fn end_file(&mut self, _: &mut Page, _: bool) {
        self.forget_record();
    }

    fn end(&mut self, page: &mut Page, has_totals: bool) {
        if self.only_counts && has_totals {
            writeln!(page, "{}", self.kept);
        }
    }
}
