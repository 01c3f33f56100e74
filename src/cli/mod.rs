//! From arguments to searches: each command picks a report and a [view](output::View).

mod ahead;
mod arguments;
mod batch;
mod help;
mod manual;
mod outcome;
mod output;
mod progress;
mod request;
mod values;

pub use outcome::{Outcome, complain};

use anyhow::Result;
use clap::{CommandFactory, Parser};
use vlg::Report;

use arguments::{Amount, Arguments, Command, FileLabels, SearchArguments};
use batch::Batch;
use output::{CountBy, Destination, Ending, FeatureFormat, FeaturesView, HitFormat};
use request::Request;

pub fn run() -> Result<Outcome> {
    // Where that fails, files are read.
    let _ = vlg::allow_mapping();
    match Arguments::parse().command {
        Command::Search(arguments) => search(arguments),
        Command::Filter(filter) => {
            let request = Request::new(filter.patterns, Report::Ends, Some(&filter.run))?;
            let view = output::FilterView::new(output::Selection {
                is_inverted: filter.invert_match,
                only_counts: filter.amount.count || filter.amount.quiet,
            });
            Batch::new(request, filter.run, filter.amount, FileLabels::default()).show(view)
        }
        Command::Graph(graph) => {
            let request = Request::new(graph.patterns, Report::Graph, Some(&graph.run))?;
            Batch::new(request, graph.run, Amount::default(), graph.labels)
                .show(output::GraphView::new(graph.format))
        }
        Command::Gaps(gaps) => {
            let request = Request::new(gaps.patterns, Report::Gaps, Some(&gaps.run))?;
            Batch::new(request, gaps.run, Amount::default(), FileLabels::default())
                .show(output::GapsView::new(gaps.format))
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
        Command::Man => print(&manual::manual()?),
    }
}

fn search(
    SearchArguments { patterns, report, format, count_by, amount, labels, run }: SearchArguments,
) -> Result<Outcome> {
    let report = match (report.map(values::ReportWord::value), format) {
        // Every report has a row if, and only if, a match ends somewhere.
        _ if amount.quiet => Report::Ends,
        (Some(Report::Combinations), HitFormat::Bed) => Report::CombinationsByStart,
        (Some(report), _) => report,
        (None, HitFormat::Plain) => Report::Ends,
        (None, _) => Report::Spans,
    };
    let counts = count_by.or((amount.count || amount.quiet).then_some(CountBy::Total));
    let most_rows = amount.max_count;
    let request = Request::new(patterns, report, Some(&run))?;
    let features = if request.is_circular { FeaturesView::on_circles } else { FeaturesView::new };
    let batch = Batch::new(request, run, amount, labels);
    match (counts, format) {
        (Some(by), _) => batch.show(output::CountsView::new(by, most_rows)),
        (None, HitFormat::Bed) => batch.show(features(FeatureFormat::Bed)),
        (None, HitFormat::Gff) => batch.show(features(FeatureFormat::Gff)),
        (None, _) => batch.show(output::HitsView::new(format, report)),
    }
}

fn print(text: &[u8]) -> Result<Outcome> {
    let mut destination = Destination::standard_output()?;
    destination.write(text);
    destination.finish(Ending::Whole).map(|()| Outcome::Done)
}
