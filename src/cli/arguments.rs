//! The command line as it is typed. Help, completions and the manual page all come from here.

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, ColorChoice, Parser, Subcommand};

use super::help;
use super::output::{CountBy, GapsFormat, GraphFormat, HitFormat};
use super::values::{
    self, AlphabetWord, CpuWord, EngineWord, InputFormatWord, Mates, ReportWord, StrandWord,
};

/// Find every match of patterns with variable-length gaps in DNA, protein and text
#[derive(Parser)]
#[command(version, args_override_self = true, disable_help_subcommand = true, max_term_width = 100)]
#[command(before_help = help::EXAMPLES, after_long_help = help::REFERENCE)]
#[command(help_template = help::TEMPLATE)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print where the pattern matches
    #[command(before_help = help::SEARCH, after_long_help = help::REFERENCE)]
    #[command(help_template = help::TEMPLATE)]
    Search(SearchArguments),
    /// Print the records that hold a match, as they came
    #[command(before_help = help::FILTER, after_long_help = help::REFERENCE)]
    #[command(help_template = help::TEMPLATE)]
    Filter(FilterArguments),
    /// Print the products of pairs of primers
    #[command(before_help = help::AMPLICONS, after_long_help = help::PRIMERS)]
    #[command(help_template = help::PRIMERS_TEMPLATE)]
    Amplicons(AmpliconsArguments),
    /// Print the implicit gap graph
    #[command(before_help = help::GRAPH, after_long_help = help::REFERENCE)]
    #[command(help_template = help::TEMPLATE)]
    Graph(GraphArguments),
    /// Count how often each gap has each length
    #[command(before_help = help::GAPS, after_long_help = help::REFERENCE)]
    #[command(help_template = help::TEMPLATE)]
    Gaps(GapsArguments),
    /// Show how a pattern is read, and how it will be searched
    #[command(before_help = help::EXPLAIN, after_long_help = help::REFERENCE)]
    #[command(help_template = help::TEMPLATE)]
    Explain(ExplainArguments),
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Args)]
pub struct SearchArguments {
    #[command(flatten)]
    pub patterns: Patterns,
    /// What is a hit [default: ends; spans with --format; best with --indels]
    #[arg(long, value_name = "KIND")]
    pub report: Option<ReportWord>,
    /// How to print hits
    #[arg(long, default_value = "plain", hide_default_value = true)]
    pub format: HitFormat,
    /// Print this part of each match: gapN, stringN or inner
    #[arg(long, value_name = "PART", value_parser = values::part, hide_short_help = true)]
    pub extract: Option<vlg::Part>,
    /// Print a table of the number of hits, zeros included
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    pub count_by: Option<CountBy>,
    #[command(flatten)]
    pub amount: Amount,
    #[command(flatten)]
    pub labels: FileLabels,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct FilterArguments {
    #[command(flatten)]
    pub patterns: Patterns,
    /// Print the records without a match instead
    #[arg(short = 'v', long)]
    pub invert_match: bool,
    /// Take two files as mates, or one as interleaved pairs
    #[arg(long, hide_short_help = true)]
    pub paired: bool,
    /// Which mates must match for a pair to be selected
    #[arg(
        long,
        value_name = "WHICH",
        default_value = "either",
        requires = "paired",
        hide_short_help = true
    )]
    pub mates: Mates,
    /// Write the second mates to FILE, and not between the first
    #[arg(short = 'O', long, value_name = "FILE", requires = "paired", conflicts_with_all = ["count", "quiet"], hide_short_help = true)]
    pub output2: Option<PathBuf>,
    /// Write the records that are not selected to FILE
    #[arg(long, value_name = "FILE", conflicts_with_all = ["quiet", "max_count"], hide_short_help = true)]
    pub rejected: Option<PathBuf>,
    /// Write their second mates to FILE
    #[arg(long, value_name = "FILE", requires_all = ["paired", "rejected"], hide_short_help = true)]
    pub rejected2: Option<PathBuf>,
    #[command(flatten)]
    pub amount: Amount,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct AmpliconsArguments {
    /// The files to search, plain or compressed; none, or -, is standard input
    #[arg(value_name = "FILE", hide_short_help = true)]
    pub files: Vec<PathBuf>,
    /// The forward primer, 5' to 3'
    #[arg(
        short = 'F',
        long,
        value_name = "PRIMER",
        requires = "reverse",
        required_unless_present = "primer_files"
    )]
    pub forward: Option<OsString>,
    /// The reverse primer, 5' to 3'
    #[arg(short = 'R', long, value_name = "PRIMER", requires = "forward")]
    pub reverse: Option<OsString>,
    /// Read a table: name, two primers, perhaps two sizes
    #[arg(short = 'f', long = "primer-file", value_name = "TABLE")]
    pub primer_files: Vec<PathBuf>,
    /// The sizes of a product, with its primers [default: 0,4000]
    #[arg(long, value_name = "MIN,MAX", value_parser = values::sizes)]
    pub size: Option<RangeInclusive<u64>>,
    /// Allow K mismatches in each primer
    #[arg(short, long, value_name = "K", value_parser = clap::value_parser!(u8).range(..=50))]
    pub mismatches: Option<u8>,
    /// Keep the last N bases of each primer free of mismatches
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub exact_end: Option<usize>,
    /// Let mismatches be insertions and deletions too
    #[arg(long, hide_short_help = true)]
    pub indels: bool,
    /// Add the products of one primer with itself
    #[arg(long, hide_short_help = true)]
    pub single_primer: bool,
    /// Leave the primers out of the sequence
    #[arg(long, hide_short_help = true)]
    pub trim: bool,
    /// Add the products that cross from the end of a record to its start
    #[arg(long, hide_short_help = true)]
    pub circular: bool,
    /// How to print products
    #[arg(long, default_value = "tsv", hide_default_value = true)]
    pub format: HitFormat,
    /// Print a table of the number of products, zeros included
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    pub count_by: Option<CountBy>,
    #[command(flatten)]
    pub means: Means,
    #[command(flatten)]
    pub amount: Amount,
    #[command(flatten)]
    pub labels: FileLabels,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct GraphArguments {
    #[command(flatten)]
    pub patterns: Patterns,
    /// How to print the graph
    #[arg(long, default_value = "jsonl")]
    pub format: GraphFormat,
    #[command(flatten)]
    pub labels: FileLabels,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct GapsArguments {
    #[command(flatten)]
    pub patterns: Patterns,
    /// How to print the counts
    #[arg(long, default_value = "tsv")]
    pub format: GapsFormat,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub struct ExplainArguments {
    #[command(flatten)]
    pub patterns: Patterns,
}

/// The patterns, how they match, and the engine that finds them.
#[derive(Args)]
pub struct Patterns {
    /// The pattern; with -e or -f, a file
    #[arg(required_unless_present_any = ["expressions", "pattern_files"], hide_short_help = true)]
    pub pattern: Option<OsString>,
    /// The files to search, plain or compressed; none, or -, is standard input
    #[arg(value_name = "FILE", hide_short_help = true)]
    pub files: Vec<PathBuf>,
    /// Search for this pattern too
    #[arg(short = 'e', long = "pattern", value_name = "PATTERN", allow_hyphen_values = true)]
    pub expressions: Vec<OsString>,
    /// Read patterns from a table, FASTA or prosite.dat
    #[arg(short = 'f', long = "pattern-file", value_name = "FILE")]
    pub pattern_files: Vec<PathBuf>,
    /// Drop the PROSITE entries that are flagged as frequent
    #[arg(long, hide_short_help = true)]
    pub skip_frequent: bool,
    /// Allow K mismatches in the whole match
    #[arg(short, long, value_name = "K", value_parser = clap::value_parser!(u8).range(..=100))]
    pub mismatches: Option<u8>,
    /// Let mismatches be insertions and deletions too
    #[arg(long, hide_short_help = true)]
    pub indels: bool,
    /// Read weight matrices from JASPAR, MEME, TRANSFAC or HOMER; repeat it for more files
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub matrices: Vec<PathBuf>,
    /// The threshold of a matrix that has none of its own [default: 1e-4]
    #[arg(long, value_name = "P", requires = "matrices", hide_short_help = true)]
    pub pvalue: Option<f64>,
    /// The share of G and C in the background of matrices [default: 0.5]
    #[arg(long, value_name = "FRACTION", requires = "matrices", hide_short_help = true)]
    pub gc: Option<f64>,
    /// The DNA strands to search: forward, reverse or both
    #[arg(long, default_value = "forward", hide_default_value = true, hide_possible_values = true)]
    pub strand: StrandWord,
    /// Add the matches that cross from the end of a record to its start
    #[arg(long, hide_short_help = true)]
    pub circular: bool,
    /// Read ( ) | ? + * as operators in text too, and * in protein
    #[arg(short = 'E', long, hide_short_help = true)]
    pub regex: bool,
    /// Ignore ASCII case in text, as DNA and protein always do
    #[arg(short, long, hide_short_help = true)]
    pub ignore_case: bool,
    #[command(flatten)]
    pub means: Means,
}

/// How the letters of the input count, and what finds matches in them.
#[derive(Args)]
pub struct Means {
    /// How letters are read; auto tells by the first 10,000 letters of each input
    #[arg(long, default_value = "auto", hide_short_help = true)]
    pub alphabet: AlphabetWord,
    /// Let lower-case letters of the input match only wildcards and gaps
    #[arg(long, hide_short_help = true)]
    pub skip_masked: bool,
    /// Drop - and . from sequences, so that positions count letters alone
    #[arg(long, hide_short_help = true)]
    pub ungap: bool,
    /// The engine; all print the same
    #[arg(long, default_value = "auto", hide_short_help = true)]
    pub engine: EngineWord,
    /// The highest vector instructions to use; all print the same
    #[arg(long, value_name = "LEVEL", default_value = "auto", hide_short_help = true)]
    pub cpu: CpuWord,
}

/// How much is printed.
#[derive(Args, Default)]
pub struct Amount {
    /// Print only the number of rows
    #[arg(short, long)]
    pub count: bool,
    /// Stop after N rows
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub max_count: Option<u128>,
    /// Print nothing and stop at the first row; exit with 1 if there is none
    #[arg(short, long, conflicts_with = "output", hide_short_help = true)]
    pub quiet: bool,
}

#[derive(Args, Default)]
pub struct FileLabels {
    /// Name the file in each row, even if there is only one
    #[arg(short = 'H', long, overrides_with = "no_filename", hide_short_help = true)]
    pub with_filename: bool,
    /// Never name the file in plain rows or in a graph
    #[arg(long, hide_short_help = true)]
    pub no_filename: bool,
}

/// Reading, writing and watching a search.
#[derive(Args)]
pub struct Run {
    /// Write to FILE, packed if it ends in .gz, .zst, .xz or .bz2
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format of the input; auto tells by content
    #[arg(long, value_name = "FORMAT", default_value = "auto", hide_short_help = true)]
    pub input_format: InputFormatWord,
    /// The most threads to use [default: one a core, up to 8]
    #[arg(short = 'j', long, value_name = "N", hide_short_help = true)]
    pub threads: Option<usize>,
    /// When to colour pretty output; auto is on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto", hide_short_help = true)]
    pub color: ColorChoice,
    /// Describe each search on standard error
    #[arg(long, hide_short_help = true)]
    pub stats: bool,
    /// Never draw a progress bar
    #[arg(long, hide_short_help = true)]
    pub no_progress: bool,
}
