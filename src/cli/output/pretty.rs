//! A hit for people: its letters in their context, and a line of marks below them.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use vlg::{Hit, Role};

use super::escape::for_terminal;
use super::extras::Extras;
use super::format::HitFormat;
use super::page::{Page, record_label, sign};

/// The letters shown on each side of a hit.
pub const CONTEXT: usize = 10;
/// A longer gap is folded, with this many letters left at each end.
const LONGEST_GAP: usize = 30;
const FOLD_MARGIN: usize = 8;

const PLACE: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const STRING: Style = AnsiColor::Green.on_default().bold();
const MISMATCH: Style = AnsiColor::Red.on_default().bold();

pub fn hit(page: &mut Page, hit: &Hit<'_>, extras: Extras) {
    if page.columns.file && page.has_headers {
        write!(page, "{}  ", { for_terminal(&page.file) });
    }
    let record = for_terminal(record_label(hit.record, &page.file, page.has_headers));
    let (place, pattern) = (page.style(PLACE), for_terminal(&page.patterns[hit.pattern]));
    write!(
        page,
        "{place}{record}:{}-{}{place:#} ({})  {pattern}",
        hit.start,
        hit.end,
        char::from(sign(hit.strand))
    );
    match hit.mismatches {
        0 => {}
        1 => write!(page, "  1 mismatch"),
        count => write!(page, "  {count} mismatches"),
    }
    if let Some(reading) = extras.reading(HitFormat::Pretty, hit) {
        if extras.scores {
            write!(page, "  {:.2} bits", reading.score());
        }
        if let Some(part) = reading.extract() {
            write!(page, "  part {}-{}", part.start, part.end);
        }
    }
    writeln!(page);
    let (mut upper, mut lower) = (String::new(), String::new());
    let mut add = |text: &str, mark: &str, style: Style| {
        let style = if text.is_empty() { Style::new() } else { page.style(style) };
        let _ = write!(upper, "{style}{text}{style:#}");
        let _ = write!(lower, "{style}{}{style:#}", mark.repeat(text.len()));
    };
    let ([before, after], letters, mut at) = (hit.context(), hit.letters(), 0);
    add(&format!("{:>CONTEXT$}", visible(&before)), " ", FAINT);
    for (role, count) in hit.alignment() {
        if role == Role::Deletion {
            add(&"-".repeat(count), "d", MISMATCH);
            continue;
        }
        let letters = &letters[at..at + count];
        at += count;
        match role {
            Role::Insertion => add(&visible(letters), "i", MISMATCH),
            Role::Match => add(&visible(letters), "=", STRING),
            Role::Mismatch => add(&visible(letters), "x", MISMATCH),
            _ if letters.len() <= LONGEST_GAP => add(&visible(letters), "-", Style::new()),
            _ => {
                add(&visible(&letters[..FOLD_MARGIN]), "-", Style::new());
                add(&format!("..({} more)..", letters.len() - 2 * FOLD_MARGIN), "-", FAINT);
                add(&visible(&letters[letters.len() - FOLD_MARGIN..]), "-", Style::new());
            }
        }
    }
    add(&visible(&after), "", FAINT);
    writeln!(page, "  {upper}\n  {lower}");
}

/// `letters` in printable ASCII, so that the marks line up below them.
fn visible(letters: &[u8]) -> String {
    let each = |&letter: &u8| match letter {
        b' '..=b'~' => char::from(letter).to_string(),
        _ => letter.escape_ascii().to_string(),
    };
    letters.iter().map(each).collect()
}
