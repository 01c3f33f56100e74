//! The kinds of string that a pattern can hold: one file for each, behind the trait [`Matcher`].

mod alternatives;
mod anchor;
mod edits;
mod interface;
mod letters;
mod or_boundary;
pub mod seeds;
mod spelling;
mod template;
mod weights;

pub use alternatives::{Alternatives, Ways};
pub use anchor::Anchor;
pub use edits::Edits;
pub use interface::{Fit, Matcher, Role, Sieve};
pub use letters::Letters;
pub use or_boundary::OrBoundary;
pub use spelling::spell_class;
pub use template::Template;
pub use weights::Weights;
