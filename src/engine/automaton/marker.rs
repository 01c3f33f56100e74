//! The automaton for exact strings that occur every few letters. Each state has a byte with a bit
//! for each string that ends there, and those bytes are turned into planes.

use std::ops::Range;

use super::aho_corasick::{AhoCorasick, Trie};
use crate::alphabet::{Atoms, Classes};
use crate::chain::Bits;
use crate::matcher::Template;
use crate::matcher::seeds::{MOST_SPELLINGS, Spellings};
use crate::vector::{self, Kernels, Line, Table};

/// A string, and the number of its plane among the findings.
#[derive(Clone, Copy)]
pub struct MarkedString<'a> {
    pub template: &'a Template,
    pub plane: usize,
}

#[derive(Debug)]
pub struct Marker {
    automaton: AhoCorasick,
    marks_of_states: Vec<u8>,
    table: Table,
    planes: Vec<usize>,
    longest_string: usize,
    kernels: Kernels,
}

#[derive(Default)]
pub struct MarkBuffers {
    marks: Vec<u8>,
    lines: Vec<Line>,
}

impl Marker {
    /// The most strings of one marker.
    pub const CAPACITY: usize = Table::CAPACITY;

    /// Whether `template` is exact, and short enough to be spelled out in any alphabet.
    pub fn takes(template: &Template) -> bool {
        template.mismatches == 0 && template.len() <= 3
    }

    pub fn new(strings: &[MarkedString<'_>], classes: &Classes, kernels: Kernels) -> Self {
        let atoms = atoms_of(strings.iter().map(|string| string.template), classes);
        let (spellings, mut trie) =
            (Spellings::new(&atoms, classes, MOST_SPELLINGS), Trie::new(&atoms));
        for (keyword, string) in (0..).zip(strings) {
            spellings.list(&string.template.classes, |spelling| trie.insert(spelling, keyword));
        }
        let automaton = trie.build();
        Self {
            marks_of_states: automaton.marks_of_states(|keyword| 1 << keyword),
            automaton,
            table: Table::new(strings.len(), |string, marks| {
                marks >> string & 1 != 0 && marks >> (strings.len() - 1) <= 1
            }),
            planes: strings.iter().map(|string| string.plane).collect(),
            longest_string: strings.iter().map(|string| string.template.len()).max().unwrap_or(1),
            kernels,
        }
    }

    /// Extends the plane of each string by the letters `tile`.
    pub fn find(
        &self,
        letters: &[u8],
        tile: Range<usize>,
        MarkBuffers { marks, lines }: &mut MarkBuffers,
        planes: &mut [Bits],
    ) {
        let from = (tile.start + 1).saturating_sub(self.longest_string);
        marks.resize(tile.end - from, 0);
        self.automaton.walk(&letters[from..tile.end], |_, first, states| {
            for (mark, &state) in marks[first..].iter_mut().zip(states) {
                *mark = self.marks_of_states[state as usize];
            }
        });
        let stride = tile.len().div_ceil(Line::BITS);
        lines.resize(self.planes.len() * stride, Line::default());
        self.kernels.classify(&marks[tile.start - from..], &self.table, lines, stride);
        for (&plane, words) in self.planes.iter().zip(vector::words(lines).chunks(8 * stride)) {
            planes[plane].extend(words.iter().copied(), tile.len());
        }
    }
}

fn atoms_of<'a>(templates: impl IntoIterator<Item = &'a Template>, classes: &Classes) -> Atoms {
    Atoms::new(templates.into_iter().flat_map(|template| &template.classes).map(|&id| &classes[id]))
}
