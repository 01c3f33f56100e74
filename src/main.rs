//! The `vlg` command: [`cli`] turns arguments into searches, and [`output`] their results into
//! text.

mod cli;
mod output;

use std::process::ExitCode;

use cli::Outcome;

fn main() -> ExitCode {
    let outcome = cli::run().unwrap_or_else(|error| {
        cli::complain(format_args!("{error:#}"));
        Outcome::Failed
    });
    ExitCode::from(match outcome {
        Outcome::Done => 0,
        Outcome::NoHit => 1,
        Outcome::Failed => 2,
    })
}
