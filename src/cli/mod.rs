//! From arguments to searches: each command picks a report and a [view](output::View).

mod ahead;
mod amplicons;
mod arguments;
mod batch;
mod help;
mod manual;
mod outcome;
mod output;
mod pairs;
mod progress;
mod request;
mod source;
mod values;

pub use outcome::{Outcome, complain};

use std::path::PathBuf;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use vlg::Report;

use arguments::{Amount, Arguments, Command, FileLabels, FilterArguments, SearchArguments};
use batch::Batch;
use output::{
    CountBy, Destination, Ending, Extras, FeatureFormat, FeaturesView, HitFormat, Routes, Selection,
};
use request::{Request, reporting};

pub fn run() -> Result<Outcome> {
    // Where that fails, files are read.
    let _ = vlg::allow_mapping();
    match Arguments::parse().command {
        Command::Search(arguments) => search(arguments),
        Command::Filter(arguments) => filter(arguments),
        Command::Amplicons(arguments) => amplicons::run(arguments),
        Command::Graph(graph) => {
            let request = Request::new(graph.patterns, reporting(Report::Graph), Some(&graph.run))?;
            Batch::new(request, graph.run, Amount::default(), graph.labels)
                .show(output::GraphView::new(graph.format))
        }
        Command::Gaps(gaps) => {
            let request = Request::new(gaps.patterns, reporting(Report::Gaps), Some(&gaps.run))?;
            Batch::new(request, gaps.run, Amount::default(), FileLabels::default())
                .show(output::GapsView::new(gaps.format))
        }
        Command::Explain(explain) => {
            let Request { searcher, .. } =
                Request::new(explain.patterns, reporting(Report::Ends), None)?;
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

fn search(typed: SearchArguments) -> Result<Outcome> {
    let SearchArguments { patterns, report, format, extract, count_by, amount, labels, run } =
        typed;
    let report = match (report.map(values::ReportWord::value), format) {
        // Every report has a row if, and only if, a match ends somewhere.
        _ if amount.quiet => Report::Ends,
        (Some(Report::Combinations), HitFormat::Bed) => Report::CombinationsByStart,
        (Some(report), _) => report,
        (None, _) if patterns.indels => Report::Best,
        (None, HitFormat::Plain) if extract.is_some() => Report::Best,
        (None, HitFormat::Plain) => Report::Ends,
        (None, _) => Report::Spans,
    };
    let counts = count_by.or((amount.count || amount.quiet).then_some(CountBy::Total));
    let extras = Extras {
        extract: extract.is_some(),
        cigar: patterns.indels,
        scores: !patterns.matrices.is_empty(),
    };
    let mut options = reporting(report);
    options.extract = extract;
    options.reads_ends = counts.is_none() && extras.need_reading(format);
    let request = Request::new(patterns, options, Some(&run))?;
    let features = if request.is_circular { FeaturesView::on_circles } else { FeaturesView::new };
    let most_rows = amount.max_count;
    let batch = Batch::new(request, run, amount, labels);
    match (counts, format) {
        (Some(by), _) => batch.show(output::CountsView::new(by, most_rows)),
        (None, HitFormat::Bed) => batch.show(features(FeatureFormat::Bed, extras)),
        (None, HitFormat::Gff) => batch.show(features(FeatureFormat::Gff, extras)),
        (None, _) => batch.show(output::HitsView::new(format, report, extras)),
    }
}

fn filter(typed: FilterArguments) -> Result<Outcome> {
    let request = Request::new(typed.patterns, reporting(Report::Ends), Some(&typed.run))?;
    let only_counts = typed.amount.count || typed.amount.quiet;
    let mut batch = Batch::new(request, typed.run, typed.amount, FileLabels::default());
    let mut add = |path: Option<PathBuf>| {
        batch.annexes.push(path?);
        Some(batch.annexes.len())
    };
    let selected = (!only_counts).then(|| [0, add(typed.output2).unwrap_or(0)]);
    let rejected = add(typed.rejected).map(|first| [first, add(typed.rejected2).unwrap_or(first)]);
    let selection = Selection::new(typed.invert_match, Routes { selected, rejected });
    if typed.paired {
        pairs::filter(batch, typed.mates, selection)
    } else {
        batch.show(output::FilterView::new(selection))
    }
}

fn print(text: &[u8]) -> Result<Outcome> {
    let mut destination = Destination::standard_output()?;
    destination.write(text);
    Destination::finish_all(vec![destination], Ending::Whole).map(|()| Outcome::Done)
}
