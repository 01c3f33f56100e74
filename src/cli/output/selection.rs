//! Which records are selected, and which output each goes to.

use super::destination::Ending;
use super::page::Page;

/// For the first and the second mate, the number of its output on the page. 0 is the main one.
#[derive(Clone, Copy, Default)]
pub struct Routes {
    pub selected: Option<[usize; 2]>,
    pub rejected: Option<[usize; 2]>,
}

pub struct Selection {
    /// Whether the records without a match are the ones to keep.
    is_inverted: bool,
    routes: Routes,
    selected: u64,
    /// For each output, whether its last record lacks its last newline, as a file's last may.
    is_mid_line: [bool; 4],
}

impl Selection {
    /// If the selected have no route, they are counted.
    pub fn new(is_inverted: bool, routes: Routes) -> Self {
        Self { is_inverted, routes, selected: 0, is_mid_line: [false; 4] }
    }

    pub fn needs_bytes(&self) -> bool {
        self.routes.selected.or(self.routes.rejected).is_some()
    }

    /// Takes the bytes of one record, or of two mates.
    #[inline]
    pub fn take(&mut self, page: &mut Page, has_hit: bool, records: &[&[u8]]) {
        let is_selected = has_hit != self.is_inverted;
        if is_selected {
            page.take(1);
            self.selected += 1;
        }
        let Some(outputs) = (if is_selected { self.routes.selected } else { self.routes.rejected })
        else {
            return;
        };
        for (output, record) in outputs.into_iter().zip(records) {
            // The byte order mark of a file that `cat` joined on is not part of the record before.
            let record = record.strip_suffix("\u{FEFF}".as_bytes()).unwrap_or(record);
            if self.is_mid_line[output] {
                page.write_to(output, b"\n");
            }
            self.is_mid_line[output] = record.last().is_some_and(|last| !b"\r\n".contains(last));
            page.write_to(output, record);
        }
    }

    pub fn end(&self, page: &mut Page, totals: Ending) {
        if self.routes.selected.is_none() && totals == Ending::Whole {
            writeln!(page, "{}", self.selected);
        }
    }
}
