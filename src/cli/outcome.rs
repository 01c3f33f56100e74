//! How a run ends, and what it says on the way.

use std::fmt::Display;
use std::io::Write;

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
