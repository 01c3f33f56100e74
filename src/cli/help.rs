//! The prose of the help.

pub const TEMPLATE: &str = "\
{before-help}Quote the pattern: < and > are the shell's.

{usage-heading} {usage}

{all-args}{after-help}";

pub const EXAMPLES: &str = "\
Examples:
  vlg search 'A<6,7>CC<2,6>GT' genome.fa
  vlg search --strand both -m 1 --format bed 'TTGACA<15,19>TATAAT' genome.fa.gz
  vlg filter 'GATC<5,20>GGTT' reads.fq.gz";

pub const SEARCH: &str = "\
Examples:
  vlg search 'A<6,7>CC<2,6>GT' genome.fa
  vlg search --strand both -m 1 --format bed 'TTGACA<15,19>TATAAT' genome.fa.gz";

pub const FILTER: &str = "\
Examples:
  vlg filter 'GATC<5,20>GGTT' reads.fq.gz -o kept.fq.gz
  vlg filter --paired -v -m 1 'AGATCGGAAGAGC' r1.fq r2.fq -o kept1.fq -O kept2.fq";

pub const AMPLICONS: &str = "\
Examples:
  vlg amplicons -F GTGYCAGCMGCCGCGGTAA -R GGACTACNVGGGTWTCTAAT genome.fa
  vlg amplicons -m 2 --exact-end 3 -f primers.tsv --format fasta genome.fa.gz";

pub const PRIMERS_TEMPLATE: &str = "\
{before-help}{usage-heading} {usage}

{all-args}{after-help}";

pub const PRIMERS: &str = "\
Primers:
  Write both as you would order them. IUPAC codes, I for inosine, and marks such as 5'-, /5Phos/
  and * are understood. Products are found on both strands.";

pub const GRAPH: &str = "\
Examples:
  vlg graph 'C<0,3>G<3,10>A' short.fa
  vlg graph --format dot 'C<0,3>G<3,10>A' short.fa | dot -Tsvg >graph.svg";

pub const GAPS: &str = "\
Examples:
  vlg gaps --strand both --format pretty 'RGKTCA<0,8>RGKTCA' peaks.fa";

pub const EXPLAIN: &str = "\
Examples:
  vlg explain -m 2 'TTGACA<15,19>TATAAT'
  vlg explain 'C-x(2,4)-C-x(3)-[LIVMFYWC]-x(8)-H-x(3,5)-H.'";

pub const REFERENCE: &str = "\
Patterns:
  <6,7> <6> <6,>   a gap of 6 to 7 letters, exactly 6, at least 6; also .{6,7} x(6,7) N{6,7}
  .                any letter; also x in DNA and protein, N in DNA
  [ACG] [^P]       one of these letters; any other letter
  R Y W ...        in DNA, the IUPAC codes
  G{3} G{3,5}      a repeat; also G{3,}, [ST](2,4), ?, + and *
  (TAA|TAG|TGA)    a group with alternatives; it takes a repeat too: (CAG){10,}
  TTGACA~1         this string may have 1 mismatch
  [:CTCF:]~1e-5    with --matrices, a weight matrix and its p-value; also ~12bits
  [:-CTCF:] [:*:]  its reverse complement; each matrix in turn
  ^ $              the start and the end of the record
  \\< \\x09          in text: the character itself, a byte
  PROSITE and fuzznuc patterns work as they are: N-{P}-[ST]-{P}.

Positions count from 1 and include both ends; only BED counts from 0.

Exit status:
  0  the search ran, with hits or without
  1  with -q, there was no hit
  2  an error";
