//! From arguments to searches: each command picks a report and a [view](crate::output::View).

mod arguments;
mod batch;
mod help;
mod progress;
mod request;
mod values;

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use vlg::Report;

use crate::output::{self, CountBy, Destination, HitFormat};
use arguments::{Amount, Arguments, Command, FileLabels, Search};
use batch::Batch;
use request::Request;

/// How a run ended.
pub enum Outcome {
    Done,
    /// `-q` found nothing.
    NoHit,
    /// Something went wrong, and has been said.
    Failed,
}

/// Writes a message to standard error. If that is closed, there is nobody left to tell.
pub fn complain(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "vlg: {message}");
}

pub fn run() -> Result<Outcome> {
    match Arguments::parse().command {
        Command::Search(arguments) => search(arguments),
        Command::Filter(filter) => {
            let request = Request::new(filter.patterns, Report::Ends, Some(&filter.run))?;
            let view = output::Filter::new(
                filter.invert_match,
                filter.amount.count || filter.amount.quiet,
            );
            Batch::new(request, filter.run, filter.amount, FileLabels::default()).show(view)
        }
        Command::Graph(graph) => {
            let request = Request::new(graph.patterns, Report::Graph, Some(&graph.run))?;
            Batch::new(request, graph.run, Amount::default(), graph.labels)
                .show(output::Graph::new(graph.format))
        }
        Command::Gaps(gaps) => {
            let request = Request::new(gaps.patterns, Report::Gaps, Some(&gaps.run))?;
            Batch::new(request, gaps.run, Amount::default(), FileLabels::default())
                .show(output::Gaps::new(gaps.format))
        }
        Command::Explain(explain) => {
            let Request { searcher, .. } = Request::new(explain.patterns, Report::Ends, None)?;
            print(output::explain(searcher.patterns(), &searcher.explain()?).as_bytes())
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "vlg", &mut script);
            print(&script)
        }
        Command::Man => print(&manual()?),
    }
}

fn search(
    Search { patterns, report, format, count_by, amount, labels, run }: Search,
) -> Result<Outcome> {
    let report = match (report.map(values::Report::value), format) {
        // Every report has a row if, and only if, a match ends somewhere.
        _ if amount.quiet => Report::Ends,
        (Some(Report::Combinations), HitFormat::Bed) => Report::CombinationsByStart,
        (Some(report), _) => report,
        (None, HitFormat::Plain) => Report::Ends,
        (None, _) => Report::Spans,
    };
    let counts = count_by.or((amount.count || amount.quiet).then_some(CountBy::Total));
    let is_limited = amount.max_count.is_some();
    let batch = Batch::new(Request::new(patterns, report, Some(&run))?, run, amount, labels);
    match counts {
        Some(by) => batch.show(output::Counts::new(by, is_limited)),
        None => batch.show(output::Hits::new(format, report)),
    }
}

/// One page for all commands.
fn manual() -> Result<Vec<u8>> {
    let (mut command, mut page) = (Arguments::command(), Vec::new());
    command.build();
    let manual = clap_mangen::Man::new(command.clone());
    manual.render_title(&mut page)?;
    manual.render_name_section(&mut page)?;
    manual.render_synopsis_section(&mut page)?;
    let verbatim = |text: &str| {
        text.replace('\\', "\\e")
            .replace('-', "\\-")
            .replace('\'', "\\(aq")
            .replace("\n.", "\n\\&.")
    };
    let (examples, reference) = (verbatim(help::EXAMPLES), verbatim(help::REFERENCE));
    writeln!(
        page,
        ".SH DESCRIPTION\nQuote the pattern: < and > are the shell's.\n.PP\n.nf\n{examples}\n\n{reference}\n.fi"
    )?;
    for subcommand in command.get_subcommands() {
        let about = subcommand.get_about().unwrap_or_default();
        writeln!(page, ".SH \"VLG {}\"\n{about}.", subcommand.get_name().to_uppercase())?;
        // The manual would leave out the words on a flag that `-h` hides.
        let (shown, mut options) =
            (subcommand.clone().mut_args(|flag| flag.hide_short_help(false)), Vec::new());
        clap_mangen::Man::new(shown).render_options_section(&mut options)?;
        page.extend(String::from_utf8(options)?.replace(".SH OPTIONS\n", "").bytes());
    }
    Ok(page)
}

fn print(text: &[u8]) -> Result<Outcome> {
    let mut destination = Destination::standard_output()?;
    destination.write(text);
    destination.finish(true).map(|()| Outcome::Done)
}
