//! Which strings of a query are filed, and in which tables. Costs are in nanoseconds for each
//! letter of input.

use std::collections::{BTreeMap, HashMap};

use super::codes::Coding;
use super::company::MOST_SIEVED;
use super::grams::{Cut, Sampling, StringForm};
use crate::alphabet::Classes;
use crate::boundary::Side;
use crate::engine::product::Product;
use crate::engine::zone::Zone;
use crate::matcher::Template;
use crate::options::Report;
use crate::pattern::{Motif, Query};

/// Reading one gram of the text.
const PROBE: f64 = 0.8;
/// Comparing one entry's surroundings.
const ENTRY: f64 = 8.0;
/// Filing one gram, and the room that it takes in the caches.
const GRAM: f64 = 1e-6;
/// Verifying a string at one letter.
const VERIFICATION: f64 = 12.0;
/// Sieving one place for a string, for each rung of its ladder.
const SIEVING: f64 = 0.03;
/// People search for what is there: a string occurs at least so often, however long it is.
const LEAST_CHANCE: f64 = 4e-7;
/// The cost of a string that has no table. It is finite, so that sums can be compared.
const UNFILED: f64 = 1e6;

/// What tells one table from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TableKind {
    pub sampling: Sampling,
    /// The side of the zone that it reads, unless it reads all letters.
    pub side: Option<Side>,
}

/// The strings of a query that are filed. Unless the product is every occurrence, each match has a
/// candidate for one of them, its *lead*, and the other strings are sought near that.
#[derive(Debug)]
pub struct Roles {
    pub filed: Vec<FiledString>,
    pub product: Product,
    /// Without the probes, which all strings of a table share.
    pub cost: f64,
    /// The part of that which does not depend on the tables.
    handling: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct FiledString {
    /// Its index in the motif.
    pub string: usize,
    /// The most mismatches with which the table finds it.
    pub mismatches: u8,
    pub zone: Option<Zone>,
    form: usize,
}

impl FiledString {
    fn share(self) -> f64 {
        self.zone.map_or(1.0, Zone::share)
    }
}

/// The cut of one form for each sampling that it suits.
type Cuts = BTreeMap<Sampling, Cut>;

pub struct Scheduler<'a> {
    pub classes: &'a Classes,
    report: Report,
    pub coding: Coding,
    /// How often each string stands in the queries.
    uses: HashMap<&'a Template, u32>,
    forms: HashMap<StringForm, usize>,
    cuts: Vec<Cuts>,
    /// For each form, its cost in the table that suits it best, if any does.
    least_costs: Vec<Option<f64>>,
    tables: Vec<TableKind>,
}

impl<'a> Scheduler<'a> {
    pub fn new(queries: &'a [Query], classes: &'a Classes, report: Report) -> Self {
        let mut uses = HashMap::with_capacity(2 * queries.len());
        for string in queries.iter().flat_map(|query| &query.motif.strings) {
            if let Some(template) = string.template() {
                *uses.entry(template).or_default() += 1;
            }
        }
        let (forms, cuts, least_costs, tables) = Default::default();
        Self {
            classes,
            report,
            coding: Coding::new(classes),
            uses,
            forms,
            cuts,
            least_costs,
            tables,
        }
    }

    /// The cheapest roles for the strings of `motif`, if the index can take it. Handing on an
    /// occurrence costs `occurrence`. A rigid motif has `hits`.
    pub fn cast(&mut self, motif: &Motif, hits: Option<Product>, occurrence: f64) -> Option<Roles> {
        let odds: Vec<_> =
            motif.templates()?.into_iter().map(|template| self.odds(template)).collect();
        let mut offer_all = |most: u8| -> Vec<_> {
            let strings = odds.iter().enumerate();
            strings.map(|(string, odds)| self.offer(motif, string, odds, most)).collect()
        };
        let whole = offer_all(u8::MAX);
        // Some string of a match has no more than its share of the mismatches.
        let share = (usize::from(motif.budget) / motif.strings.len()) as u8;
        let is_less = motif.strings.iter().any(|string| string.most_cost() > share);
        let shared: Option<Vec<_>> =
            is_less.then(|| offer_all(share).into_iter().collect()).flatten();
        let roles = |offers: &[Offer], product: Product| {
            let handle = |offer: &Offer| {
                offer.chance
                    * match product {
                        Product::UsefulOccurrences => seeking(motif, &odds, offer, occurrence),
                        // A hit passes through no range list.
                        _ if product.is_hits() => occurrence / 2.0,
                        _ => occurrence,
                    }
            };
            let handling: f64 = offers.iter().map(handle).sum();
            let cost = handling + offers.iter().map(|offer| offer.looking_up).sum::<f64>();
            Roles {
                filed: offers.iter().map(|offer| offer.filed).collect(),
                product,
                cost,
                handling,
            }
        };
        let may_seek = Product::may_drop_occurrences(motif, self.report) && motif.strings.len() > 1;
        let mut choices = Vec::new();
        if let Some(product) = hits.or(may_seek.then_some(Product::UsefulOccurrences)) {
            choices.extend(whole.iter().flatten().map(|&lead| roles(&[lead], product)));
            choices.extend(shared.map(|leads| roles(&leads, product)));
        }
        let all: Option<Vec<_>> = whole.into_iter().collect();
        choices.extend(all.map(|all| roles(&all, Product::Occurrences)));
        choices.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn odds(&self, template: &Template) -> Odds {
        Odds { chances: template.chances(self.classes), uses: self.uses[template] }
    }

    /// Chooses the tables for these queries, the most useful first. Returns the cost of it all.
    pub fn choose_tables<'r>(&mut self, queries: impl Iterator<Item = &'r Roles>) -> f64 {
        let (mut handling, mut groups) = (0.0, BTreeMap::new());
        for roles in queries {
            handling += roles.handling;
            for &filed in &roles.filed {
                let key = (filed.form, filed.zone.map(|zone| zone.side));
                let group = groups.entry(key).or_insert(Group { filed, count: 0.0, cost: UNFILED });
                group.count += 1.0;
            }
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        let mut probing = 0.0;
        self.tables.clear();
        loop {
            let sides = [None, Some(Side::Start), Some(Side::End)];
            let kinds =
                Sampling::all().flat_map(|sampling| sides.map(|side| TableKind { sampling, side }));
            let gains = kinds.map(|kind| (kind, self.gain(kind, &groups)));
            let Some((kind, gain)) = gains
                .max_by(|a, b| a.1.net().total_cmp(&b.1.net()))
                .filter(|best| best.1.net() > 0.0)
            else {
                break;
            };
            for group in &mut groups {
                group.cost = group.cost.min(self.cost_in(kind, group.filed));
            }
            probing += gain.probing;
            self.tables.push(kind);
        }
        handling + probing + groups.iter().map(|group| group.count * group.cost).sum::<f64>()
    }

    /// The best of the chosen tables for a string, and how it is cut for that.
    pub fn place(&self, filed: FiledString) -> (TableKind, &Cut) {
        let cost = |kind: &&TableKind| self.cost_in(**kind, filed);
        let kind = self.tables.iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let kind = *kind.expect("tables are added until each string has one");
        (kind, &self.cuts[filed.form][&kind.sampling])
    }

    /// Filing `string` with at most `most` mismatches.
    fn offer(&mut self, motif: &Motif, string: usize, odds: &Odds, most: u8) -> Option<Offer> {
        let template = motif.strings[string].template()?;
        let mismatches = template.mismatches.min(most);
        let form = self.forms.entry(StringForm::new(self.coding.sets(template), mismatches));
        let form = *form.or_insert_with_key(|form| {
            let cuts = Sampling::all().filter_map(|sampling| Some((sampling, form.cut(sampling)?)));
            let cuts: Cuts = cuts.collect();
            let dense = cuts.iter().filter(|(sampling, _)| sampling.stride == 1);
            self.least_costs
                .push(dense.map(|(&sampling, cut)| cost_of(cut, sampling, 1.0)).reduce(f64::min));
            self.cuts.push(cuts);
            self.cuts.len() - 1
        });
        let filed =
            FiledString { string, mismatches, zone: Zone::of(motif, string, self.report), form };
        // A string that many queries share, such as an adapter, is likely to be common.
        let chance = odds.chances[..=mismatches.into()].iter().sum::<f64>()
            + LEAST_CHANCE * f64::from(mismatches + 1).powi(2) * f64::from(odds.uses);
        Some(Offer {
            filed,
            looking_up: self.least_costs[form]? * filed.share(),
            chance: chance * filed.share(),
        })
    }

    fn cost_in(&self, TableKind { sampling, side }: TableKind, filed: FiledString) -> f64 {
        let suits = side.is_none() || side == filed.zone.map(|zone| zone.side);
        let share = if side.is_some() { filed.share() } else { 1.0 };
        let cut = self.cuts[filed.form].get(&sampling).filter(|_| suits);
        cut.map_or(UNFILED, |cut| cost_of(cut, sampling, share))
    }

    fn gain(&self, kind: TableKind, groups: &[Group]) -> Gain {
        let (mut saving, mut share) = (0.0, if kind.side.is_some() { 0.0_f64 } else { 1.0 });
        for group in groups {
            let saved = group.cost - self.cost_in(kind, group.filed);
            if saved > 0.0 {
                saving += group.count * saved;
                share = share.max(group.filed.share() * kind.sampling.stride as f64).min(1.0);
            }
        }
        Gain { saving, probing: PROBE * share / kind.sampling.stride as f64 }
    }
}

/// What tells how often a string will occur.
struct Odds {
    /// Those at one letter of random text, by the number of mismatches.
    chances: Vec<f64>,
    /// How often it stands in the queries.
    uses: u32,
}

/// What filing one string would cost at best.
#[derive(Clone, Copy)]
struct Offer {
    filed: FiledString,
    looking_up: f64,
    /// Of an occurrence, at one letter.
    chance: f64,
}

/// Strings that cost the same in any table.
struct Group {
    filed: FiledString,
    count: f64,
    /// Of each, in the best table so far.
    cost: f64,
}

/// What one more table would bring.
struct Gain {
    saving: f64,
    probing: f64,
}

impl Gain {
    fn net(&self) -> f64 {
        self.saving - self.probing
    }
}

/// The cost of seeking the other strings near one candidate for `lead`.
fn seeking(motif: &Motif, odds: &[Odds], lead: &Offer, occurrence: f64) -> f64 {
    let own = lead.filed.string;
    let cost = |other: usize| {
        let apart = motif.between(other.min(own), other.max(own));
        let places = (apart.width() as f64).min(1.0 / lead.chance);
        let (rungs, chance) = match motif.strings[other].most_cost() {
            most @ ..=MOST_SIEVED => (1.0 + f64::from(most), odds[other].chances.iter().sum()),
            _ => (0.0, 1.0),
        };
        VERIFICATION + places * (SIEVING * rungs + (VERIFICATION + 2.0 * occurrence) * chance)
    };
    (0..motif.strings.len()).filter(|&other| other != own).map(cost).sum()
}

/// The cost of a string in a table that reads this `share` of the letters.
fn cost_of(cut: &Cut, Sampling { length, stride }: Sampling, share: f64) -> f64 {
    let possible_grams = (1_u64 << (2 * length)) as f64;
    cut.grams * (GRAM + ENTRY * share / stride as f64 / possible_grams)
}
