//! From results to text. A [`View`] words the results of one command on a [`Page`], which goes to a
//! [`Destination`]; the [`Printer`] is the sink that ties them together.

mod counts;
mod destination;
mod escape;
mod explain;
mod filter;
mod gaps;
mod graph;
mod hits;
mod packing;
mod page;
mod pretty;
mod printer;

pub use counts::{CountBy, Counts};
pub use destination::{Destination, duplicate};
pub use escape::for_terminal;
pub use explain::explain;
pub use filter::Filter;
pub use gaps::{Gaps, GapsFormat};
pub use graph::{Graph, GraphFormat};
pub use hits::{HitFormat, Hits};
pub use page::{Columns, Page};
pub use printer::{Printer, View};
