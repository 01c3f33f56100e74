//! Which planes there are, where each lies, and what it is made from.

use std::collections::HashMap;

use crate::alphabet::{Atoms, Class, ClassId, Classes};
use crate::input::Overlap;
use crate::vector::{Kernels, Line, STRETCH, Table};

/// The number of a plane in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plane(pub(super) usize);

#[derive(Debug)]
pub enum Recipe {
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
pub struct Floorplan {
    pub kernels: Kernels,
    pub recipes: Vec<Recipe>,
    pub tables: Vec<Table>,
    of_class: HashMap<ClassId, Plane>,
    joined: HashMap<usize, Plane>,
    /// The lines of zeros around each plane, which is what the longest shift reads past its ends.
    padding: usize,
    /// The lines from one plane to the next.
    pub stride: usize,
}

impl Floorplan {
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
        let mut floorplan = Self {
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
            floorplan.classify(&used.iter().map(|&id| classes[id]).collect::<Vec<_>>())
        } else {
            let of_atom =
                |atom| Class::of(|byte| usize::from(atoms.of_byte[usize::from(byte)]) == atom);
            let planes = floorplan.classify(&(0..atoms.len()).map(of_atom).collect::<Vec<_>>());
            let unite = |&id: &ClassId| match &atoms.within(&classes[id])[..] {
                &[atom] => planes[usize::from(atom)],
                all => floorplan.add(Recipe::Union(
                    all.iter().map(|&atom| planes[usize::from(atom)]).collect(),
                )),
            };
            used.iter().map(unite).collect()
        };
        floorplan.of_class = used.into_iter().zip(planes).collect();
        floorplan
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
    pub fn line(&self, plane: Plane) -> usize {
        self.padding + plane.0 * self.stride
    }
}

/// The lines of a plane of so many letters.
pub fn lines_for(letters: usize) -> usize {
    letters.div_ceil(Line::BITS).next_multiple_of(STRETCH)
}
