//! Which strings of a query are filed, and in which tables. Costs are in nanoseconds for each
//! letter of input.

use std::collections::{BTreeMap, HashMap};

use super::codes::Coding;
use super::grams::{Cut, Profile, Sampling};
use crate::alphabet::Classes;
use crate::boundary::Side;
use crate::engine::product::Product;
use crate::engine::zone::Zone;
use crate::matcher::Template;
use crate::options::Report;
use crate::pattern::{Motif, Query};

/// Reading one gram of the text.
const PROBE: f64 = 1.0;

/// Comparing one entry's surroundings.
const ENTRY: f64 = 8.0;

/// Filing one gram, and the room that it takes in the caches.
const GRAM: f64 = 1e-6;

/// Verifying a string at one letter.
const VERIFICATION: f64 = 8.0;

/// People search for what is there: a string occurs at least so often, however long it is.
const LEAST_CHANCE: f64 = 3e-6;

/// The cost of a string that has no table. It is finite, so that sums can be compared.
const UNFILED: f64 = 1e6;

/// What tells one table from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TableKind {
    pub sampling: Sampling,
    /// The side of the zone that it reads, unless it reads all letters.
    pub side: Option<Side>,
}

/// The strings of a query that are filed. The others are sought near the first of them, its *lead*.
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
    pub zone: Option<Zone>,
    profile: usize,
}

impl FiledString {
    fn share(self) -> f64 {
        self.zone.map_or(1.0, Zone::share)
    }
}

/// The cut of one profile for each sampling that it suits.
type Cuts = BTreeMap<Sampling, Cut>;

pub struct Scheduler<'a> {
    classes: &'a Classes,
    report: Report,
    pub coding: Coding,
    /// How often each string stands in the queries.
    uses: HashMap<&'a Template, u32>,
    profiles: HashMap<Profile, usize>,
    cuts: Vec<Cuts>,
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
        let (profiles, cuts, tables) = Default::default();
        Self { classes, report, coding: Coding::new(classes), uses, profiles, cuts, tables }
    }

    /// The cheapest roles for the strings of `motif`, if the index can take it. Handing on an
    /// occurrence costs `occurrence`.
    pub fn cast(&mut self, motif: &Motif, occurrence: f64) -> Option<Roles> {
        let mut offers: Vec<_> =
            (0..motif.strings.len()).map(|string| self.offer(motif, string)).collect();
        let may_drop = Product::may_drop_occurrences(motif, self.report);
        let cost = |offer: &Offer| offer.looking_up + occurrence * offer.chance;
        let offered = offers.iter().flatten();
        let lead = *offered.min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        offers[lead.filed.string] = None;

        let mut roles = Roles {
            filed: vec![lead.filed],
            product: Product::Occurrences,
            cost: cost(&lead),
            handling: occurrence * lead.chance,
        };
        for (string, offer) in offers.into_iter().enumerate() {
            if string == lead.filed.string {
                continue;
            }
            let apart = motif.between(string.min(lead.filed.string), string.max(lead.filed.string));
            let sought = (lead.chance * apart.width() as f64).min(1.0);
            let chance: f64 = motif.strings[string].chances(self.classes).iter().sum();
            let seeking = sought * (VERIFICATION + occurrence * chance);
            match offer.filter(|offer| !may_drop || cost(offer) < seeking) {
                Some(offer) => {
                    roles.filed.push(offer.filed);
                    roles.cost += cost(&offer);
                    roles.handling += occurrence * offer.chance;
                }
                None if may_drop => {
                    roles.cost += seeking;
                    roles.handling += seeking;
                }
                None => return None,
            }
        }
        if may_drop && motif.strings.len() > 1 {
            roles.product = Product::UsefulOccurrences;
        }
        Some(roles)
    }

    /// Chooses the tables for these queries, the most useful first. Returns the cost of it all.
    pub fn choose_tables<'r>(&mut self, queries: impl Iterator<Item = &'r Roles>) -> f64 {
        let (mut handling, mut groups) = (0.0, BTreeMap::new());
        for roles in queries {
            handling += roles.handling;
            for &filed in &roles.filed {
                let key = (filed.profile, filed.zone.map(|zone| zone.side));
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
        (kind, &self.cuts[filed.profile][&kind.sampling])
    }

    fn offer(&mut self, motif: &Motif, string: usize) -> Option<Offer> {
        let template = motif.strings[string].template()?;
        let sets = template.classes.iter().map(|&id| self.coding.set(id));
        let profile = self.profiles.entry(Profile::new(sets, template.mismatches));
        let profile = *profile.or_insert_with_key(|profile| {
            let cuts =
                Sampling::all().filter_map(|sampling| Some((sampling, profile.cut(sampling)?)));
            self.cuts.push(cuts.collect());
            self.cuts.len() - 1
        });
        let filed = FiledString { string, zone: Zone::of(motif, string, self.report), profile };
        let cuts = self.cuts[profile].iter().filter(|(sampling, _)| sampling.stride == 1);
        let looking_up = cuts.map(|(&sampling, cut)| cost_of(cut, sampling, filed.share()));
        // A string that many queries share, such as an adapter, is likely to be common.
        let chance = template.chances(self.classes).iter().sum::<f64>()
            + LEAST_CHANCE * f64::from(self.uses[template]);
        Some(Offer {
            filed,
            looking_up: looking_up.reduce(f64::min)?,
            chance: chance * filed.share(),
        })
    }

    fn cost_in(&self, TableKind { sampling, side }: TableKind, filed: FiledString) -> f64 {
        let suits = side.is_none() || side == filed.zone.map(|zone| zone.side);
        let share = if side.is_some() { filed.share() } else { 1.0 };
        let cut = self.cuts[filed.profile].get(&sampling).filter(|_| suits);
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

/// The cost of a string in a table that reads this `share` of the letters.
fn cost_of(cut: &Cut, Sampling { length, stride }: Sampling, share: f64) -> f64 {
    let possible_grams = (1_u64 << (2 * length)) as f64;
    cut.grams * (GRAM + ENTRY * share / stride as f64 / possible_grams)
}
