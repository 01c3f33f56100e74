//! Lists the combinations of the paper's first example with both of its reporters, and then counts
//! more combinations than could ever be listed.
//!
//! `cargo run --example combinations`

use std::ops::ControlFlow;

use vlg::{Error, Input, Options, Pattern, Report, Searcher, Sink, Wants};

/// Asks for counts alone, which the summary then holds.
struct Counting;

impl Sink for Counting {
    fn wants(&self) -> Wants {
        Wants::Counts
    }
}

fn searcher(pattern: &str, report: Report) -> Result<Searcher, Error> {
    let mut options = Options::default();
    options.report = report;
    Searcher::new([Pattern::new(pattern)], options)
}

fn main() -> Result<(), Error> {
    for report in [Report::Combinations, Report::CombinationsByStart] {
        println!("{report:?}");
        let text = Input::from_reader("example", &b"ATCGGCTCCAGACCAGTACCCGTTCCGTGGT"[..]);
        searcher("A<6,7>CC<2,6>GT", report)?.for_each_hit(text, |hit| {
            let (ends, gaps): (Vec<_>, Vec<_>) = (hit.ends().collect(), hit.gaps().collect());
            println!("  ends {ends:?}, gaps {gaps:?}");
            ControlFlow::Continue(())
        })?;
    }

    let (eight_letters, text) =
        (["A"; 8].join("<0,>"), Input::from_reader("poly-A", &[b'A'; 1000][..]));
    let summary = searcher(&eight_letters, Report::Combinations)?.search(text, &mut Counting)?;
    println!("1000 choose 8 is {}", summary.hits);
    Ok(())
}
