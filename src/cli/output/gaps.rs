//! How many combinations give each gap each length, as a table or as bars.

use std::collections::BTreeMap;

use anstyle::{AnsiColor, Style};
use clap::ValueEnum;
use vlg::GapCount;

use super::destination::Ending;
use super::escape::{self, for_terminal};
use super::page::Page;
use super::printer::View;

/// The columns of the longest bar.
const WIDTH: f64 = 50.0;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GapsFormat {
    /// Tab-separated, with a header
    #[value(alias = "plain")]
    Tsv,
    /// Bars, for people
    Pretty,
}

pub struct GapsView {
    format: GapsFormat,
    /// For each pattern and gap, the combinations of each length, over all files.
    gaps: BTreeMap<(usize, usize), BTreeMap<u64, u128>>,
}

impl GapsView {
    pub fn new(format: GapsFormat) -> Self {
        Self { format, gaps: BTreeMap::new() }
    }

    fn table(&self, page: &mut Page) {
        let more = if page.columns.pattern { "\tpattern" } else { "" };
        writeln!(page, "gap\tlength\tcombinations{more}");
        for (&(pattern, gap), lengths) in &self.gaps {
            for (length, combinations) in lengths {
                write!(page, "{}\t{length}\t{combinations}", gap + 1);
                if page.columns.pattern {
                    page.text.push(b'\t');
                    escape::as_text(&mut page.text, &page.patterns[pattern], escape::cell);
                }
                writeln!(page);
            }
        }
    }

    fn bars(&self, page: &mut Page) {
        let (heading, colour) =
            (page.style(Style::new().bold()), page.style(AnsiColor::Green.on_default()));
        if self.gaps.is_empty() {
            writeln!(page, "no gap to show: nothing matches, or the pattern is a single string");
        }
        for (index, (&(pattern, gap), lengths)) in self.gaps.iter().enumerate() {
            let (name, space) =
                (for_terminal(&page.patterns[pattern]), if index > 0 { "\n" } else { "" });
            writeln!(page, "{space}{heading}gap {} of {name}{heading:#}", gap + 1);
            let most = lengths.values().copied().max().unwrap_or(1);
            let (longest, digits) = (
                lengths.keys().last().map_or(0, |length| length.to_string().len()),
                most.to_string().len(),
            );
            for (length, &combinations) in lengths {
                let bar = bar(combinations as f64 / most as f64);
                writeln!(
                    page,
                    "  {length:>longest$}  {combinations:>digits$}  {colour}{bar}{colour:#}"
                );
            }
        }
    }
}

/// A bar of `share` of the full width, in eighths of a column and never empty.
fn bar(share: f64) -> String {
    let eighths = ((share * WIDTH * 8.0).round() as usize).max(1);
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

impl View for GapsView {
    fn gap(&mut self, page: &mut Page, count: GapCount) {
        let lengths = self.gaps.entry((count.pattern, count.gap)).or_default();
        page.add(lengths.entry(count.length).or_default(), count.combinations);
    }

    fn end(&mut self, page: &mut Page, totals: Ending) {
        match self.format {
            _ if totals == Ending::Broken => {}
            GapsFormat::Tsv => self.table(page),
            GapsFormat::Pretty => self.bars(page),
        }
    }
}
