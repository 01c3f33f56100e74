//! A query as the planes and shifts that the recurrence takes.

use std::ops::Range;

use super::floorplan::{Floorplan, Plane};
use crate::alphabet::{ClassId, Classes};
use crate::engine::finding::Slot;
use crate::engine::product::{Product, TILE};
use crate::engine::zone::Zone;
use crate::lengths::Gap;
use crate::matcher::Template;
use crate::options::Report;
use crate::pattern::Motif;
use crate::vector::doublings;

/// The most planes ANDed in one pass.
pub const MOST_TERMS: usize = 16;

/// What is asked of the engine for one query.
pub struct Assignment<'a> {
    pub motif: &'a Motif,
    pub product: Product,
    pub report: Report,
    /// Whether its matches may cross the origin of a record.
    pub wraps: bool,
    /// Where its planes start among the findings, if it takes planes.
    pub first_plane: usize,
    /// The slot of the occurrences of its first string. Those of the others follow.
    pub first_slot: Slot,
    pub hit_slot: Slot,
}

impl<'a> Assignment<'a> {
    pub fn templates(&self) -> Vec<&'a Template> {
        self.motif.templates().expect("only strings with templates are assigned to planes")
    }
}

/// A move by `distance` letters. `mask` holds the letters that far into their record.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub distance: usize,
    pub mask: Plane,
}

#[derive(Debug)]
pub struct StringProgram {
    pub string: Template,
    /// The plane of each letter and its distance from the end, rarest first; never empty.
    pub letters: Vec<(Plane, usize)>,
    /// How many letters to take before looking at what is left.
    pub first_pass: usize,
    /// The letters at which a string this long can end.
    pub room: Plane,
    pub zone: Option<Zone>,
}

#[derive(Debug)]
pub struct GapProgram {
    /// From the end of one string to the ends of the next.
    pub distances: Range<usize>,
    /// The [`doublings`] of their number.
    pub spreads: Vec<Shift>,
    /// The least of the distances.
    pub step: Shift,
}

/// How one query is run.
#[derive(Debug)]
pub struct Program {
    pub strings: Vec<StringProgram>,
    pub gaps: Vec<GapProgram>,
    /// A string that most tiles lack, to be tried before the others.
    pub probe: Option<usize>,
    pub budget: usize,
    pub product: Product,
    pub first_plane: usize,
    pub first_slot: Slot,
    pub hit_slot: Slot,
}

impl Program {
    pub fn new(assignment: &Assignment<'_>, classes: &Classes, floorplan: &mut Floorplan) -> Self {
        let &Assignment { motif, product, report, first_plane, first_slot, hit_slot, .. } =
            assignment;
        let templates = assignment.templates();
        let compile = |(index, string): (usize, &&Template)| StringProgram {
            zone: Zone::of(motif, index, report),
            ..StringProgram::new(string, classes, floorplan)
        };
        let strings = templates.iter().enumerate().map(compile).collect();
        let is_chained = !matches!(product, Product::Occurrences | Product::Planes);
        let steps = motif.gaps.iter().zip(&templates[1..]).filter(|_| is_chained);
        let gaps = steps.map(|(&gap, next)| GapProgram::new(gap, next.len(), floorplan)).collect();
        let first = if product == Product::Starts || product.follows_starts() {
            motif.gaps.len()
        } else {
            0
        };
        let chances =
            motif.strings.iter().map(|string| string.chances(classes).iter().sum::<f64>());
        let rarest = chances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let probe =
            rarest.filter(|&(index, chance)| index != first && chance * (TILE as f64) < 0.5);
        let probe = probe.map(|(index, _)| index);
        Self {
            strings,
            gaps,
            probe,
            budget: motif.budget.into(),
            product,
            first_plane,
            first_slot,
            hit_slot,
        }
    }

    pub fn keeps_each_string(&self) -> bool {
        self.product == Product::UsefulOccurrences || self.product.follows_starts()
    }
}

impl StringProgram {
    pub fn new(string: &Template, classes: &Classes, floorplan: &mut Floorplan) -> Self {
        let mut ids: Vec<_> =
            string.classes.iter().rev().zip(0..).filter(|&(&id, _)| id != ClassId::ANY).collect();
        ids.sort_by(|a, b| classes.chance(*a.0).total_cmp(&classes.chance(*b.0)));
        // Each mismatch takes about three more letters to rule out.
        let first_pass = letters_to_thin_a_tile(ids.iter().map(|(id, _)| classes.chance(**id)))
            + 3 * usize::from(string.mismatches);
        let mut letters: Vec<_> =
            ids.into_iter().map(|(&id, distance)| (floorplan.class(id), distance)).collect();
        if letters.is_empty() {
            letters.push((Floorplan::LETTERS, 0));
        }
        let room = floorplan.joined(string.len() - 1);
        Self {
            string: string.clone(),
            letters,
            first_pass: first_pass.clamp(1, MOST_TERMS - 1),
            room,
            zone: None,
        }
    }

    /// Whether it finds the same occurrences as `other`.
    pub fn is_like(&self, other: &Self) -> bool {
        self.string == other.string && self.zone.is_none() && other.zone.is_none()
    }
}

impl GapProgram {
    pub fn new(gap: Gap, next_length: usize, floorplan: &mut Floorplan) -> Self {
        let mut shift = |distance| Shift { distance, mask: floorplan.joined(distance) };
        let (nearest, width) = (gap.min as usize + next_length, gap.width() as usize);
        let spreads = doublings(width).map(&mut shift).collect();
        Self { distances: nearest..nearest + width, spreads, step: shift(nearest) }
    }
}

/// The planes that programs write to. They trade places rather than being copied.
#[derive(Clone, Debug)]
pub struct Registers {
    /// A ladder of the occurrences of the current string.
    pub found: Vec<Plane>,
    /// A ladder of the relevant occurrences.
    pub relevant: Vec<Plane>,
    /// The relevant occurrences of each string, for the way back.
    pub kept: Vec<Plane>,
    /// All occurrences of each string that is thinned.
    pub occurring: Vec<Plane>,
    pub spare: Plane,
    /// The doublings of a spread write to these in turn.
    pub spreading: [Plane; 2],
    /// The letters at which the current string may end.
    pub zone: Plane,
}

impl Registers {
    /// For ladders of `rungs`, and for `strings` kept planes, of which `thinned` are thinned.
    pub fn new(rungs: usize, strings: usize, thinned: usize, floorplan: &mut Floorplan) -> Self {
        let mut reserve = |count| (0..count).map(|_| floorplan.register()).collect::<Vec<_>>();
        Self {
            found: reserve(rungs),
            relevant: reserve(rungs),
            kept: reserve(strings),
            occurring: reserve(thinned),
            spare: floorplan.register(),
            spreading: [floorplan.register(), floorplan.register()],
            zone: floorplan.register(),
        }
    }
}

/// How many of some letters, with these chances of matching, leave a tile with so few places that
/// it is cheaper to check each than to take another pass.
pub fn letters_to_thin_a_tile(chances: impl Iterator<Item = f64>) -> usize {
    let (mut left, mut letters) = (TILE as f64, 0);
    for chance in chances {
        if left <= 4.0 {
            break;
        }
        left *= chance;
        letters += 1;
    }
    letters
}
