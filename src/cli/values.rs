//! The words that flags take, and what each is to the library.

use clap::ValueEnum;

/// Declares the words of a flag, each with its help and its value.
macro_rules! words {
    ($name:ident -> $value:ty { $($(#[$help:meta])* $word:ident => $meaning:expr,)* }) => {
        #[derive(Clone, Copy, ValueEnum)]
        pub enum $name {
            $($(#[$help])* $word,)*
        }

        impl $name {
            pub fn value(self) -> $value {
                match self {
                    $(Self::$word => $meaning,)*
                }
            }
        }
    };
}

words!(ReportWord -> vlg::Report {
    /// Each position where a match ends
    Ends => vlg::Report::Ends,
    /// Each distinct start and end
    Spans => vlg::Report::Spans,
    /// Each span that lies inside no other
    Maximal => vlg::Report::Maximal,
    /// Leftmost-longest spans that do not overlap
    Disjoint => vlg::Report::Disjoint,
    /// The best span of each site
    Best => vlg::Report::Best,
    /// Each tuple of the strings' ends
    Combinations => vlg::Report::Combinations,
});

words!(StrandWord -> vlg::Strands {
    Forward => vlg::Strands::Forward,
    Reverse => vlg::Strands::Reverse,
    Both => vlg::Strands::Both,
});

words!(AlphabetWord -> Option<vlg::Alphabet> {
    Auto => None,
    Dna => Some(vlg::Alphabet::Dna),
    Protein => Some(vlg::Alphabet::Protein),
    Text => Some(vlg::Alphabet::Text),
});

words!(EngineWord -> Option<vlg::Engine> {
    Auto => None,
    Automaton => Some(vlg::Engine::Automaton),
    Bitset => Some(vlg::Engine::Bitset),
    Index => Some(vlg::Engine::Index),
});

words!(CpuWord -> vlg::CpuLevel {
    Auto => vlg::CpuLevel::detect(),
    Avx512 => vlg::CpuLevel::Avx512,
    Avx2 => vlg::CpuLevel::Avx2,
    Simd128 => vlg::CpuLevel::Simd128,
    Portable => vlg::CpuLevel::Portable,
});

words!(InputFormatWord -> Option<vlg::InputFormat> {
    Auto => None,
    Fasta => Some(vlg::InputFormat::Fasta),
    Fastq => Some(vlg::InputFormat::Fastq),
    Genbank => Some(vlg::InputFormat::GenBank),
    Embl => Some(vlg::InputFormat::Embl),
    Gff3 => Some(vlg::InputFormat::Gff3),
    Gfa => Some(vlg::InputFormat::Gfa),
    Sequence => Some(vlg::InputFormat::Sequence),
    Text => Some(vlg::InputFormat::Text),
});

pub fn part(word: &str) -> Result<vlg::Part, &'static str> {
    let numbered = |kind| word.strip_prefix(kind)?.parse().ok();
    let part = numbered("gap").map(vlg::Part::Gap).or(numbered("string").map(vlg::Part::String));
    part.or((word == "inner").then_some(vlg::Part::Inner))
        .ok_or("write gap1, gap2, string1, string2 and so on, or inner")
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mates {
    Either,
    Both,
}

/// `MIN,MAX`, `MIN-MAX` or `MAX`.
pub fn sizes(text: &str) -> Result<std::ops::RangeInclusive<u64>, &'static str> {
    let (least, greatest) = text.split_once([',', '-']).unwrap_or(("0", text));
    match (least.trim().parse(), greatest.trim().parse()) {
        (Ok(least), Ok(greatest)) if least <= greatest => Ok(least..=greatest),
        _ => Err("write the least and then the greatest size, as in 100,1000"),
    }
}
