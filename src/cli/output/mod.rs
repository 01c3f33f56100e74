//! From results to text. A [`View`] words the results of one command on a [`Page`], which goes to a
//! [`Destination`]; the [`Printer`] is the sink that ties them together.

mod amplicons;
mod bgzf;
mod counts;
mod destination;
mod draft;
mod escape;
mod explain;
mod extras;
mod features;
mod filter;
mod format;
mod gaps;
mod graph;
mod held_rows;
mod hits;
mod packing;
mod page;
mod pretty;
mod printer;
mod selection;
mod warnings;

pub use amplicons::{AmpliconsView, Wording};
pub use counts::{CountBy, CountsView};
pub use destination::{Destination, Ending, duplicate};
pub use escape::for_terminal;
pub use explain::explain;
pub use extras::Extras;
pub use features::{FeatureFormat, FeaturesView};
pub use filter::FilterView;
pub use format::HitFormat;
pub use gaps::{GapsFormat, GapsView};
pub use graph::{GraphFormat, GraphView};
pub use hits::HitsView;
pub use page::{Columns, Page};
pub use printer::{Printer, View};
pub use selection::{Routes, Selection};
pub use warnings::Warnings;
