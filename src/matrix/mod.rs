//! Weight matrices: as their files give them ([`Matrix`]), and with weights and a threshold
//! ([`Profile`]).

mod counts;
mod file;
mod lookup;
mod profile;
mod tail;
mod words;

pub use counts::Matrix;
pub use file::MatrixFileError;
pub use lookup::{LookupFault, look_up};
pub use profile::{Profile, Scoring, Threshold};
pub use words::{WORD_LENGTH, Word, Words};
