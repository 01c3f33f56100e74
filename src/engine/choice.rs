//! Choosing an engine for each query, by what it should cost on random text.
//!
//! Costs are in nanoseconds for each letter of input. The benchmark's sweep checks them.

use std::sync::Arc;

use super::automaton::SHORTEST_FILTERED;
use super::bitset::letters_to_thin_a_tile;
use super::index::{Roles, Scheduler};
use super::lexicon;
use super::product::{Product, TILE};
use crate::alphabet::{Alphabet, Atoms, ClassId, Classes};
use crate::matcher::seeds::{MOST_SPELLINGS, Spellings};
use crate::matcher::{Matcher, Sieve, Template};
use crate::matrix::WORD_LENGTH;
use crate::options::{Engine, Options};
use crate::pattern::{Motif, Query};
use crate::vector::CpuLevel;

/// Stepping the automaton, which is paid once for all its strings.
const SCAN: f64 = 0.8;
/// Trying one sample in its filter, which then takes the place of most steps.
const SAMPLE: f64 = 3.2;
/// Looking up a word in the lexicon, and screening one of its entries.
const LOOKUP: f64 = 5.0;
const ENTRY: f64 = 5.0;
/// Handling one occurrence.
const OCCURRENCE: f64 = 35.0;

/// Setting the bit of one occurrence in a plane.
const BIT: f64 = 5.0;
/// Taking one plane through the ordered stage.
const ORDERED_PASS: f64 = 0.04;

/// How a query is searched, and why.
#[derive(Debug)]
pub struct Choice {
    pub engine: Engine,
    pub product: Product,
    /// What the index does with its strings, if it takes the query.
    pub roles: Option<Roles>,
    pub reason: &'static str,
}

/// What one query should cost with each engine.
struct Estimate {
    bitset: f64,
    product: Product,
    /// Without the scan.
    automaton: f64,
    automaton_product: Product,
    shortest_seed: usize,
}

/// Which queries the automaton takes.
type Share = fn(&Estimate) -> bool;

pub fn choose(
    queries: &[Query],
    classes: &Classes,
    options: &Options,
    level: CpuLevel,
    scheduler: &mut Scheduler<'_>,
) -> Vec<Choice> {
    let looked_up = choose_lexicon(queries, options, level);
    let rest: Vec<_> = queries
        .iter()
        .zip(&looked_up)
        .filter(|(_, choice)| choice.is_none())
        .map(|(query, _)| query)
        .collect();
    let mut others = choose_engines(&rest, classes, options, level, scheduler).into_iter();
    looked_up.into_iter().filter_map(|choice| choice.or_else(|| others.next())).collect()
}

/// One pass over a plane, and turning letters into planes.
fn plane_costs(level: CpuLevel) -> (f64, f64) {
    match level {
        CpuLevel::Portable => (0.006, 0.7),
        CpuLevel::Simd128 => (0.006, 0.12),
        CpuLevel::Avx2 => (0.003, 0.07),
        CpuLevel::Avx512 => (0.002, 0.03),
    }
}

/// The choice for each query of matrices alone that the lexicon takes.
fn choose_lexicon(queries: &[Query], options: &Options, level: CpuLevel) -> Vec<Option<Choice>> {
    let gain = |query: &Query| {
        let of_string = |string: &Arc<dyn Matcher>| {
            let chance =
                lexicon::words(&**string)?.all.len() as f64 / f64::from(1 << (2 * WORD_LENGTH));
            Some(
                plane_costs(level).0 * matrix_passes(string.lengths().max as usize)
                    - ENTRY * chance,
            )
        };
        let gain: f64 = query.motif.strings.iter().map(of_string).sum::<Option<f64>>()?;
        options.engine.map_or(gain > 0.0, |engine| engine == Engine::Index).then_some(gain)
    };
    let gains: Vec<_> = queries.iter().map(gain).collect();
    let is_worthwhile = options.engine.is_some() || gains.iter().flatten().sum::<f64>() > LOOKUP;
    let choice = |(query, gain): (&Query, Option<f64>)| {
        gain.filter(|_| is_worthwhile).map(|_| Choice {
            engine: Engine::Index,
            product: Product::of_rigid(query, options).unwrap_or(Product::Occurrences),
            roles: None,
            reason: if options.engine.is_some() {
                "as asked"
            } else {
                "among many matrices, a table of their words finds them"
            },
        })
    };
    queries.iter().zip(gains).map(choice).collect()
}

fn matrix_passes(width: usize) -> f64 {
    6.0 + 2.0 * width as f64
}

fn choose_engines(
    queries: &[&Query],
    classes: &Classes,
    options: &Options,
    level: CpuLevel,
    scheduler: &mut Scheduler<'_>,
) -> Vec<Choice> {
    let (pass, classifying) = plane_costs(level);
    let atoms = Atoms::new(classes.ids().map(|id| &classes[id]));
    let spellings = Spellings::new(&atoms, classes, MOST_SPELLINGS);
    let estimates: Vec<_> =
        queries.iter().map(|query| estimate(query, classes, &spellings, options, pass)).collect();
    let mut roles: Vec<_> = queries
        .iter()
        .zip(&estimates)
        .map(|(query, estimate)| {
            let roles = match options.engine {
                // Two bits say little of an amino acid, so exact strings are left to the others.
                None if classes.alphabet() != Alphabet::Dna
                    && query.motif.budget == 0
                    && !query.is_anchored() =>
                {
                    None
                }
                None | Some(Engine::Index) => {
                    scheduler.cast(&query.motif, Product::of_rigid(query, options), OCCURRENCE)
                }
                Some(_) => None,
            };
            let otherwise = estimate.bitset.min(estimate.automaton + SCAN / queries.len() as f64);
            roles.filter(|roles| options.engine.is_some() || roles.cost < otherwise)
        })
        .collect();
    let indexing = classifying + scheduler.choose_tables(roles.iter().flatten());
    let unindexed = estimates.iter().zip(&roles).filter(|(_, roles)| roles.is_none());
    let mut split =
        Split::best(&unindexed.map(|(query, _)| query).collect::<Vec<_>>(), classifying);
    let without_index = Split::best(&estimates.iter().collect::<Vec<_>>(), classifying);
    if options.engine.is_none() && without_index.cost <= split.cost + indexing {
        split = without_index;
        roles.fill_with(|| None);
    }

    let choose = |(query, roles): (&Estimate, Option<Roles>)| {
        let engine = match options.engine {
            _ if roles.is_some() => Engine::Index,
            // Only the automaton takes every string.
            _ if query.bitset.is_infinite() => Engine::Automaton,
            Some(Engine::Index) => Engine::Automaton,
            Some(asked) => asked,
            None if (split.to_automaton)(query) => Engine::Automaton,
            None => Engine::Bitset,
        };
        let product = match &roles {
            Some(roles) => roles.product,
            None if engine == Engine::Bitset => query.product,
            None => query.automaton_product,
        };
        let reason = match (engine, product) {
            _ if options.engine == Some(engine) => "as asked",
            _ if options.engine.is_some() => "the engine asked for cannot take its strings",
            (Engine::Automaton, _) => {
                "its strings are rare, so one scan for all beats their planes"
            }
            (Engine::Index, _) => "its strings are long, so a table of their parts finds them",
            (Engine::Bitset, Product::Occurrences | Product::Planes) => {
                "planes find its strings, and range lists span its gaps"
            }
            (Engine::Bitset, Product::Thinned) => {
                "planes pick the occurrences that may match, and range lists join them"
            }
            (Engine::Bitset, _) => "its strings and gaps take few passes over the planes",
        };
        Choice { engine, product, roles, reason }
    };
    estimates.iter().zip(roles).map(choose).collect()
}

/// How queries are shared between the automaton and the planes.
struct Split {
    to_automaton: Share,
    cost: f64,
}

impl Split {
    fn best(estimates: &[&Estimate], classifying: f64) -> Self {
        // The automaton takes none, or those that gain and suit its filter, or all that gain, or all.
        let shares: [Share; 5] = [
            |_| false,
            |query| query.shortest_seed >= SHORTEST_FILTERED && query.automaton < query.bitset,
            |query| query.shortest_seed >= SHORTEST_FILTERED,
            |query| query.automaton < query.bitset,
            |_| true,
        ];
        let splits = shares.map(|takes| {
            let taken = estimates.iter().filter(|query| takes(query));
            let scan = match taken.map(|query| query.shortest_seed).min() {
                None => 0.0,
                Some(..SHORTEST_FILTERED) => SCAN,
                // Longer seeds let the filter take longer steps.
                Some(length) => SAMPLE / (length - 8).min(16) as f64,
            };
            let own = |query: &&Estimate| if takes(query) { query.automaton } else { query.bitset };
            let planes = if estimates.iter().all(|query| takes(query)) { 0.0 } else { classifying };
            Self {
                to_automaton: takes,
                cost: scan + planes + estimates.iter().map(own).sum::<f64>(),
            }
        });
        splits.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("there are five")
    }
}

fn estimate(
    query: &Query,
    classes: &Classes,
    spellings: &Spellings,
    options: &Options,
    pass: f64,
) -> Estimate {
    let motif = &query.motif;
    let (mut passes, mut occurrences, mut seeding, mut shortest_seed) = (0.0, 0.0, 0.0, usize::MAX);
    for string in &motif.strings {
        passes += match (string.envelope(), string.sieve()) {
            (Some(envelope), _) => string_passes(envelope, classes, spellings),
            (_, Some(Sieve::Edits(string))) => {
                (string.len().min(32) * (5 * usize::from(string.mismatches) + 2)) as f64 / 4.0
            }
            (_, Some(Sieve::Scores { profile, .. })) => matrix_passes(profile.width()),
            _ if string.lengths().max == 0 => 0.0,
            _ => f64::INFINITY,
        };
        occurrences += OCCURRENCE * string.chances(classes).iter().sum::<f64>();
        for seed in string.seeds(classes, spellings) {
            seeding += seed.time;
            shortest_seed = shortest_seed.min(seed.classes.len());
        }
    }
    let (listed, as_planes) = (occurrences, ordered_passes(query, options) * ORDERED_PASS);
    let cheaper = |as_planes: f64| {
        if as_planes < listed {
            (as_planes, Product::Planes)
        } else {
            (listed, Product::Occurrences)
        }
    };
    let (handling, product) = cheaper(as_planes);
    let unchained = (pass * (passes + motif.strings.len() as f64) + handling, product);
    let (handling, automaton_product) = cheaper(as_planes + listed * BIT / OCCURRENCE);
    let chained = Product::on_planes(query, options).map(|product| {
        let overlap = 1.0 + product.overlap(motif).total() as f64 / TILE as f64;
        let directions = if product == Product::UsefulOccurrences { 2.0 } else { 1.0 };
        (pass * (passes + directions * gap_passes(motif)) * overlap, product)
    });
    let (bitset, product) = match motif.templates() {
        Some(_) => chained.filter(|chained| chained.0 <= unchained.0).unwrap_or(unchained),
        None => {
            let hits = Product::of_rigid(query, options).filter(|_| motif.is_lone_matrix());
            (pass * (passes + 4.0 * motif.strings.len() as f64), hits.unwrap_or(Product::Thinned))
        }
    };
    Estimate { bitset, product, automaton: handling + seeding, automaton_product, shortest_seed }
}

fn ordered_passes(query: &Query, options: &Options) -> f64 {
    if !Product::may_be_planes(query, options) {
        return f64::INFINITY;
    }
    let rungs = query.motif.strings.iter().map(|string| 1 + usize::from(string.most_cost()));
    (rungs.sum::<usize>() + query.shape.gaps.len() * query.shape.levels()) as f64
}

fn string_passes(string: &Template, classes: &Classes, spellings: &Spellings) -> f64 {
    let mut letters: Vec<_> =
        string.classes.iter().copied().filter(|&id| id != ClassId::ANY).collect();
    letters.sort_by(|&a, &b| classes.chance(a).total_cmp(&classes.chance(b)));
    let thinning = letters_to_thin_a_tile(letters.iter().map(|&id| classes.chance(id)));
    // Among many classes, each is united from its atoms, and seldom shared.
    let union = |id: &ClassId| if classes.len() > 32 { spellings.of_class(*id) / 2 } else { 0 };
    match usize::from(string.mismatches) {
        0 => (thinning + 2 + letters[..thinning].iter().map(union).sum::<usize>()) as f64,
        // Each letter then takes a pass of three planes for each total.
        limit => (letters.len().min(thinning + 3 + 3 * limit) * (limit + 1)) as f64 * 1.5,
    }
}

fn gap_passes(motif: &Motif) -> f64 {
    let doublings = motif.gaps.iter().map(|gap| 1.0 + (gap.width() as f64).log2().ceil());
    1.5 * doublings.sum::<f64>() * f64::from(motif.budget + 1)
}
