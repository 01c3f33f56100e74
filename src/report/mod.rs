//! The reports, one in each file. A [`Reporter`] turns the occurrences of one query into rows, and
//! the [`Merger`] puts the rows of all into one order.

mod best;
mod chunk;
mod combinations;
mod dense_ends;
mod disjoint;
mod ends;
mod gaps;
mod graph;
mod greedy;
mod histogram;
mod longest;
mod maximal;
mod merger;
mod products;
mod reporter;
mod spans;

pub use dense_ends::DenseEnds;
pub use merger::{Entry, Item, Merger, Outlet};
pub use reporter::{Deliver, Needs, Reporter, Round, Row, Task};

use crate::options::Report;
use crate::pattern::Query;

/// A reporter for `task`.
pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    match task.report {
        Report::Ends => ends::reporter(query, task),
        Report::Spans => spans::reporter(query, task),
        Report::Maximal => maximal::reporter(query, task),
        Report::Disjoint => disjoint::reporter(query, task),
        Report::Combinations | Report::CombinationsByStart => combinations::reporter(query, task),
        Report::Best => best::reporter(query),
        Report::Products => products::reporter(query, task),
        Report::Graph => graph::reporter(query),
        Report::Gaps => gaps::reporter(query),
    }
}
