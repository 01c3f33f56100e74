//! From results to text. A [`View`] words the results of one command on a [`Page`], which goes to a
//! [`Destination`]; the [`Printer`] is the sink that ties them together.

mod bgzf;
mod counts;
mod destination;
mod draft;
mod escape;
mod explain;
mod features;
mod filter;
mod gaps;
mod graph;
mod held_rows;
mod hits;
mod packing;
mod page;
mod pretty;
mod printer;
mod warnings;

pub use counts::{CountBy, CountsView};
pub use destination::{Destination, Ending, duplicate};
pub use escape::for_terminal;
pub use explain::explain;
pub use features::{FeatureFormat, FeaturesView};
pub use filter::{FilterView, Selection};
pub use gaps::{GapsFormat, GapsView};
pub use graph::{GraphFormat, GraphView};
pub use hits::{HitFormat, HitsView};
pub use page::{Columns, Page};
pub use printer::{Printer, View};
