//! The sink of every command.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use vlg::{Detected, GapCount, Hit, Node, Pattern, Sink, Wants, Warning};

use super::destination::Ending;
use super::page::Page;
use super::warnings::{self, Warnings};

/// The wording of one command's results. Each method that makes a row takes it from the page's
/// allowance; see [`Sink`] for when they are called.
#[expect(unused_variables, reason = "the names document the methods")]
pub trait View: Send {
    fn wants(&self) -> Wants {
        Wants::Hits
    }
    fn begin(&mut self, page: &mut Page) {}
    fn hit(&mut self, page: &mut Page, hit: &Hit<'_>) {}
    fn count(&mut self, page: &mut Page, pattern: usize, hits: u128) {}
    fn node(&mut self, page: &mut Page, node: &Node<'_>) {}
    fn gap(&mut self, page: &mut Page, count: GapCount) {}
    fn bytes(&mut self, bytes: &[u8]) {}
    fn end_record(&mut self, page: &mut Page, name: &[u8]) {}
    fn end_file(&mut self, page: &mut Page, ending: Ending) {}
    /// `totals` are whole if sums over the files are true of the files that could be opened.
    fn end(&mut self, page: &mut Page, totals: Ending) {}
}

pub struct Printer<'a, V> {
    patterns: &'a [Pattern],
    is_matched: Vec<bool>,
    warnings: Warnings,
    view: V,
    page: Page,
    /// What the current file turned out to be, once its search has begun.
    detected: Option<Detected>,
    whole_files: usize,
    failed_files: usize,
    has_broken_off: bool,
}

impl<'a, V: View> Printer<'a, V> {
    pub fn new(
        mut view: V,
        mut page: Page,
        patterns: &'a [Pattern],
        most_rows: Option<u128>,
    ) -> Self {
        page.allowance = most_rows;
        view.begin(&mut page);
        Self {
            patterns,
            is_matched: vec![false; patterns.len()],
            warnings: Warnings::default(),
            view,
            page,
            detected: None,
            whole_files: 0,
            failed_files: 0,
            has_broken_off: false,
        }
    }

    /// Whether it has all the rows that were asked for, or can write no more.
    pub fn is_done(&self) -> bool {
        self.page.is_done()
    }

    pub fn begin_file(&mut self, name: &[u8]) {
        name.clone_into(&mut self.page.file);
        self.detected = None;
    }

    pub fn end_file(&mut self, ending: Ending) {
        match ending {
            Ending::Whole => self.whole_files += 1,
            Ending::Broken => {
                self.failed_files += 1;
                self.has_broken_off |= self.detected.is_some();
            }
        }
        self.view.end_file(&mut self.page, ending);
        self.page.flush();
    }

    /// Ends the output. A file is kept only if its `ending` is whole.
    pub fn finish(mut self, ending: Ending) -> Result<()> {
        ensure!(!self.page.has_overflowed, vlg::Error::CountOverflow);
        if ending == Ending::Whole && !self.is_done() {
            let patterns = self.patterns.iter().zip(&self.is_matched);
            warnings::explain_dots(
                patterns.filter(|&(_, is_matched)| !is_matched).map(|(pattern, _)| pattern),
            );
        }
        let has_totals = !self.has_broken_off && (self.whole_files > 0 || self.failed_files == 0);
        self.view.end(&mut self.page, if has_totals { Ending::Whole } else { Ending::Broken });
        self.page.finish(ending)
    }
}

impl<V: View> Sink for Printer<'_, V> {
    fn wants(&self) -> Wants {
        self.view.wants()
    }

    fn begin_input(&mut self, detected: &Detected) -> ControlFlow<()> {
        self.detected = Some(*detected);
        self.warnings.begin_input(&self.page.file, detected);
        self.page.has_headers = detected.format.has_headers();
        self.page.set_alphabet(detected.alphabet, self.patterns);
        self.page.proceed()
    }

    fn warn(&mut self, warning: &Warning) {
        self.warnings.say(&self.page.file, warning);
    }

    fn hit(&mut self, hit: &Hit<'_>) -> ControlFlow<()> {
        self.is_matched[hit.pattern] = true;
        self.view.hit(&mut self.page, hit);
        self.page.proceed()
    }

    fn count(&mut self, pattern: usize, hits: u128) -> ControlFlow<()> {
        self.is_matched[pattern] = true;
        self.view.count(&mut self.page, pattern, hits);
        self.page.proceed()
    }

    fn node(&mut self, node: &Node<'_>) -> ControlFlow<()> {
        self.is_matched[node.pattern] = true;
        self.view.node(&mut self.page, node);
        self.page.proceed()
    }

    fn gap(&mut self, count: GapCount) -> ControlFlow<()> {
        self.is_matched[count.pattern] = true;
        self.view.gap(&mut self.page, count);
        self.page.proceed()
    }

    fn bytes(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.view.bytes(bytes);
        self.page.proceed()
    }

    fn end_record(&mut self, name: &[u8]) -> ControlFlow<()> {
        self.view.end_record(&mut self.page, name);
        self.page.proceed()
    }

    fn flush(&mut self) -> ControlFlow<()> {
        self.page.flush();
        self.page.proceed()
    }
}
