//! Searches a file of any size on both strands, and prints each span as it is found.
//!
//! `cargo run --example stream -- 'GAATTC<0,500>GGATCC' examples/lambda.fa`

use std::error::Error;
use std::io::Write;
use std::ops::ControlFlow;

use vlg::{Input, Options, Pattern, Report, Searcher, Strands};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [pattern, file] = &arguments[..] else { return Err("usage: stream PATTERN FILE".into()) };

    let mut options = Options::default();
    options.report = Report::Spans;
    options.strands = Strands::Both;
    let searcher = Searcher::new([Pattern::new(pattern.as_str())], options)?;

    let mut written = Ok(());
    let summary = searcher.for_each_hit(Input::open(file)?, |hit| {
        let record = hit.record.escape_ascii();
        written =
            writeln!(std::io::stdout(), "{record}:{}-{} {:?}", hit.start, hit.end, hit.strand);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written?;
    eprintln!("{} spans in {} letters", summary.hits, summary.letters);
    Ok(())
}
