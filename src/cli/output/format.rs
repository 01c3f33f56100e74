//! The formats in which hits are printed.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum HitFormat {
    /// Tab-separated, with only the columns that apply
    Plain,
    /// Tab-separated, with a header and every column
    Tsv,
    /// A JSON object on each line
    Jsonl,
    /// BED6, or BED12 for combinations, sorted for tabix
    Bed,
    /// GFF3
    Gff,
    /// The matched sequences
    Fasta,
    /// Each match in its context, for people
    Pretty,
}
