//! The `vlg` command.

mod cli;

use std::process::ExitCode;

use cli::Outcome;

fn main() -> ExitCode {
    // A panic has been printed by the time that it is caught, and is an error like any other.
    let outcome = match std::panic::catch_unwind(cli::run) {
        Ok(Ok(outcome)) => outcome,
        Ok(Err(error)) => {
            cli::complain(format_args!("{error:#}"));
            Outcome::Failed
        }
        Err(_) => Outcome::Failed,
    };
    ExitCode::from(match outcome {
        Outcome::Done => 0,
        Outcome::NoHit => 1,
        Outcome::Failed => 2,
    })
}
