//! The planes of one tile: where each lies, and how it is made when first needed.

use std::collections::HashMap;
use std::ops::Range;

use crate::alphabet::{Atoms, Class, ClassId, Classes};
use crate::input::{Block, Overlap};
use crate::vector::{self, Kernels, Line, STRETCH, Table, Term};

/// The number of a plane in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plane(usize);

#[derive(Debug)]
enum Recipe {
    /// Written by whoever reserved it.
    Register,
    /// One of the planes, from `first` on, that a table makes from the letters.
    Classified {
        table: usize,
        first: Plane,
    },
    Union(Vec<Plane>),
    /// The letters that exist.
    Letters,
    /// The letters that follow a letter of the same record.
    Followers,
    /// `near`, and `far` from `distance` letters back.
    Joined {
        near: Plane,
        far: Plane,
        distance: usize,
    },
}

/// The planes that some programs use. It is the same for every tile.
#[derive(Debug)]
pub struct Layout {
    kernels: Kernels,
    recipes: Vec<Recipe>,
    tables: Vec<Table>,
    of_class: HashMap<ClassId, Plane>,
    joined: HashMap<usize, Plane>,
    /// The lines of zeros around each plane, which is what the longest shift reads past its ends.
    padding: usize,
    /// The lines from one plane to the next.
    stride: usize,
}

impl Layout {
    /// The plane of every letter, which a wildcard matches.
    pub const LETTERS: Plane = Plane(0);
    /// The plane of the letters that are not the first of their record.
    pub const FOLLOWERS: Plane = Plane(1);

    pub fn new(
        used: impl Iterator<Item = ClassId>,
        classes: &Classes,
        kernels: Kernels,
        tile: usize,
        overlap: Overlap,
    ) -> Self {
        let padding = overlap.behind.max(overlap.ahead) / Line::BITS + 1;
        let mut layout = Self {
            kernels,
            recipes: vec![Recipe::Letters, Recipe::Followers],
            tables: Vec::new(),
            of_class: HashMap::new(),
            joined: HashMap::from([(0, Self::LETTERS), (1, Self::FOLLOWERS)]),
            padding,
            stride: lines_for(tile + overlap.total()) + padding,
        };
        let mut used: Vec<_> = used.filter(|&id| id != ClassId::ANY).collect();
        used.sort_unstable();
        used.dedup();
        // With many classes, it is cheaper to classify their atoms and unite those as needed.
        let atoms = Atoms::new(used.iter().map(|&id| &classes[id]));
        let planes = if used.len() <= atoms.len().next_multiple_of(Table::CAPACITY) {
            layout.classify(&used.iter().map(|&id| classes[id]).collect::<Vec<_>>())
        } else {
            let of_atom =
                |atom| Class::of(|byte| usize::from(atoms.of_byte[usize::from(byte)]) == atom);
            let planes = layout.classify(&(0..atoms.len()).map(of_atom).collect::<Vec<_>>());
            let unite = |&id: &ClassId| match &atoms.within(&classes[id])[..] {
                &[atom] => planes[usize::from(atom)],
                all => layout.add(Recipe::Union(
                    all.iter().map(|&atom| planes[usize::from(atom)]).collect(),
                )),
            };
            used.iter().map(unite).collect()
        };
        layout.of_class = used.into_iter().zip(planes).collect();
        layout
    }

    pub fn class(&self, id: ClassId) -> Plane {
        self.of_class[&id]
    }

    /// The plane of the letters whose record holds at least `distance` letters before them.
    pub fn joined(&mut self, distance: usize) -> Plane {
        if let Some(&plane) = self.joined.get(&distance) {
            return plane;
        }
        let half = distance.next_power_of_two() / 2;
        let (near, far) = (self.joined(half), self.joined(distance - half));
        let plane = self.add(Recipe::Joined { near, far, distance: half });
        *self.joined.entry(distance).or_insert(plane)
    }

    pub fn register(&mut self) -> Plane {
        self.add(Recipe::Register)
    }

    fn classify(&mut self, classes: &[Class]) -> Vec<Plane> {
        let mut planes = Vec::new();
        for group in classes.chunks(Table::CAPACITY) {
            let (table, first) = (self.tables.len(), Plane(self.recipes.len()));
            self.tables.push(Table::new(group.len(), |class, byte| group[class].contains(byte)));
            planes.extend(group.iter().map(|_| self.add(Recipe::Classified { table, first })));
        }
        planes
    }

    fn add(&mut self, recipe: Recipe) -> Plane {
        self.recipes.push(recipe);
        Plane(self.recipes.len() - 1)
    }

    #[inline]
    fn line(&self, plane: Plane) -> usize {
        self.padding + plane.0 * self.stride
    }
}

fn lines_for(letters: usize) -> usize {
    letters.div_ceil(Line::BITS).next_multiple_of(STRETCH)
}

/// The memory of the planes. Invariant: all of a plane's lines past the first `width` are zero.
#[derive(Default)]
pub struct Arena {
    lines: Vec<Line>,
    width: usize,
    is_made: Vec<bool>,
}

/// The planes of the letters `window` of a block. Bit 0 is the window's first letter.
pub struct Tile<'a> {
    layout: &'a Layout,
    arena: &'a mut Arena,
    block: &'a Block,
    pub window: Range<usize>,
    /// Whether a record starts or ends in the window, so that shifts must be masked.
    pub has_edges: bool,
}

impl<'a> Tile<'a> {
    pub fn new(
        layout: &'a Layout,
        arena: &'a mut Arena,
        block: &'a Block,
        window: Range<usize>,
    ) -> Self {
        let (planes, width) = (layout.recipes.len(), lines_for(window.len()));
        arena.lines.resize(layout.line(Plane(planes)) + 1, Line::default());
        if width < arena.width {
            for plane in 0..planes {
                arena.lines[layout.line(Plane(plane))..][width..arena.width].fill(Line::default());
            }
        }
        arena.width = width;
        arena.is_made.clear();
        arena.is_made.resize(planes, false);
        let has_edges = block.edges(window.start..window.end + 1).next().is_some();
        Self { layout, arena, block, window, has_edges }
    }

    pub fn letters(&self) -> &'a [u8] {
        self.block.letters()
    }

    /// `plane` as seen from `distance` letters later; a negative distance looks ahead.
    #[inline]
    pub fn back(&mut self, plane: Plane, distance: isize) -> Term {
        if !self.arena.is_made[plane.0] {
            self.make(plane);
        }
        Term((self.layout.line(plane) * Line::BITS).wrapping_sub_signed(distance))
    }

    /// Sets `target` to the AND of `all`, ORed with `or`. Returns whether a bit is set.
    #[inline]
    pub fn combine(&mut self, target: Plane, all: &[Term], or: Option<Plane>) -> bool {
        let (lines, or) = (self.lines(target), or.map(|plane| self.layout.line(plane)));
        self.layout.kernels.combine(&mut self.arena.lines, lines, all, or.as_slice())
    }

    pub fn bit(&self, plane: Plane, index: usize) -> bool {
        let line = &self.arena.lines[self.layout.line(plane) + index / Line::BITS];
        line.0[index / 64 % 8] >> (index % 64) & 1 != 0
    }

    /// The 64 bits of `term` from `index` on.
    #[inline]
    pub fn word(&self, term: Term, index: usize) -> u64 {
        let bit = term.0 + index;
        let word = |index: usize| u128::from(self.arena.lines[index / 8].0[index % 8]);
        ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64
    }

    /// Clears all but the first and last set bit of each word that lies within one record, and
    /// within the letters `owned`.
    pub fn keep_outermost_ones(&mut self, plane: Plane, owned: Range<usize>) {
        let (lines, from) = (self.lines(plane), self.window.start);
        let words = vector::words(&mut self.arena.lines[lines]);
        let mut start = owned.start;
        for end in self.block.edges(owned.clone()).chain([owned.end]) {
            let whole = (start - from).div_ceil(64)..(end - from) / 64;
            for word in words.get_mut(whole).unwrap_or_default() {
                *word &= word.wrapping_neg() | 1_u64.rotate_right(word.leading_zeros() + 1);
            }
            start = end;
        }
    }

    pub fn clear_bit(&mut self, plane: Plane, index: usize) {
        let lines = self.lines(plane);
        vector::words(&mut self.arena.lines[lines])[index / 64] &= !(1 << (index % 64));
    }

    pub fn list_ones(&self, plane: Plane, ones: &mut Vec<u32>) {
        ones.clear();
        self.layout.kernels.list_ones(&self.arena.lines[self.lines(plane)], ones);
    }

    #[inline]
    fn lines(&self, plane: Plane) -> Range<usize> {
        self.layout.line(plane)..self.layout.line(plane) + self.arena.width
    }

    fn make(&mut self, plane: Plane) {
        let (layout, lines) = (self.layout, self.lines(plane));
        match &layout.recipes[plane.0] {
            Recipe::Register => {}
            &Recipe::Classified { table, first } => {
                let (table, letters) =
                    (&layout.tables[table], &self.block.letters()[self.window.clone()]);
                let planes = &mut self.arena.lines[layout.line(first)..];
                layout.kernels.classify(letters, table, planes, layout.stride);
                self.arena.is_made[first.0..][..table.classes()].fill(true);
            }
            Recipe::Union(parts) => {
                let starts: Vec<_> =
                    parts.iter().map(|&part| self.back(part, 0).0 / Line::BITS).collect();
                layout.kernels.combine(&mut self.arena.lines, lines, &[], &starts);
            }
            recipe @ (Recipe::Letters | Recipe::Followers) => {
                let words = vector::words(&mut self.arena.lines[lines]);
                let (whole, rest) = words.split_at_mut(self.window.len() / 64);
                whole.fill(u64::MAX);
                rest.fill(0);
                rest.iter_mut()
                    .take(1)
                    .for_each(|word| *word = (1 << (self.window.len() % 64)) - 1);
                if matches!(recipe, Recipe::Followers) {
                    for edge in self.block.edges(self.window.clone()) {
                        let bit = edge - self.window.start;
                        words[bit / 64] &= !(1 << (bit % 64));
                    }
                }
            }
            &Recipe::Joined { near, far, distance } => {
                let terms = [self.back(near, 0), self.back(far, distance as isize)];
                self.combine(plane, &terms, None);
            }
        }
        self.arena.is_made[plane.0] = true;
    }
}
