//! The kinds of string that a pattern can hold: one file for each, behind the trait [`Matcher`].

mod interface;
mod letters;
mod or_boundary;
pub mod seeds;
mod spelling;
mod template;

pub use interface::{Fit, Matcher, Role};
pub use letters::Letters;
pub use or_boundary::OrBoundary;
pub use template::Template;
