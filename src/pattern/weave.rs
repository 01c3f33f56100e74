//! Building the network of a pattern with groups: Glushkov's construction, with gaps on its links.
//!
//! A bounded repeat is written out, and an open one ends in a link that leads back.

use std::ops::Range;
use std::sync::Arc;

use super::draft::{Draft, Tolerance};
use super::error::{Fault, Flaw};
use super::motif::{Groups, Margin, Motif};
use super::terms::{Term, TermKind};
use crate::alphabet::{ClassId, Classes};
use crate::boundary::Side;
use crate::chain::{Link, Network, Station};
use crate::lengths::Gap;
use crate::limits::{LONGEST_GAP, LONGEST_STRING, MOST_LINKS, MOST_NODES};
use crate::matcher::{Anchor, Letters, Matcher, Template};

/// `whole` is the place of the whole pattern.
pub fn build(
    terms: Vec<Term>,
    tolerance: Tolerance,
    classes: &mut Classes,
    whole: Range<usize>,
) -> Result<Motif, Flaw> {
    let mut loom = Loom {
        tolerance,
        classes,
        strings: Vec::new(),
        links: Vec::new(),
        steps: 0,
        loops: 0,
        sections: Vec::new(),
        section: Some(0),
        depth: 0,
    };
    let patch = loom.row(&terms)?;
    loom.finish(patch, terms).map_err(|fault| Flaw { fault, place: whole })
}

/// A string at which a patch is entered or left, and the gap between the two.
#[derive(Clone, Copy)]
struct Port {
    string: usize,
    gap: Gap,
}

/// The part of the network that some terms make.
#[derive(Clone, Default)]
struct Patch {
    entries: Vec<Port>,
    exits: Vec<Port>,
    /// The ways through it that meet no string.
    bypasses: Vec<Gap>,
}

impl Patch {
    fn gap(gap: Gap) -> Self {
        Self { bypasses: vec![gap], ..Self::default() }
    }

    fn or(mut self, other: Self) -> Self {
        self.entries.extend(other.entries);
        self.exits.extend(other.exits);
        self.bypasses.extend(other.bypasses);
        self.join_bypasses();
        self
    }

    fn join_bypasses(&mut self) {
        self.bypasses.sort_by_key(|gap| gap.min);
        self.bypasses.dedup_by(|later, earlier| {
            let touches = later.min <= earlier.max + 1;
            earlier.max = if touches { earlier.max.max(later.max) } else { earlier.max };
            touches
        });
    }
}

struct Loom<'a> {
    tolerance: Tolerance,
    classes: &'a mut Classes,
    strings: Vec<Arc<dyn Matcher>>,
    links: Vec<Link>,
    /// The work so far, which is bounded so that a refusal is quick.
    steps: usize,
    /// How many open repeats hold the current term.
    loops: usize,
    /// How many rows hold it, with the whole pattern.
    depth: usize,
    /// The section of each string, and the current one.
    sections: Vec<Option<usize>>,
    section: Option<usize>,
}

impl Loom<'_> {
    fn row(&mut self, terms: &[Term]) -> Result<Patch, Flaw> {
        let (mut patch, mut draft) = (Patch::gap(Gap::EMPTY), Draft::default());
        // Whether the draft carries on from a group or a repeat.
        let mut is_continuation = false;
        self.depth += 1;
        for term in terms {
            let flaw = |fault| term.flaw(fault);
            let next = match &term.kind {
                &TermKind::Letter(class) => {
                    draft.add_letter(class).map_err(flaw)?;
                    continue;
                }
                &TermKind::Limit(limit) => {
                    if is_continuation
                        || draft.len() == 0
                        || self.loops > 0 && self.tolerance.total.is_none()
                    {
                        return Err(flaw(Fault::MismatchesInGroup));
                    }
                    draft.set_limit(limit).map_err(flaw)?;
                    continue;
                }
                // A repeat starts with its plain letters, which join those before.
                TermKind::Repeat(body, times)
                    if times.min > 1
                        && !draft.is_limited()
                        && let Some(letters) = plain(body) =>
                {
                    let joined = times.min - u64::from(times.max().is_none());
                    if joined.saturating_mul(letters.len() as u64) > LONGEST_STRING as u64 {
                        return Err(flaw(Fault::StringTooLong));
                    }
                    letters
                        .repeat(joined as usize)
                        .into_iter()
                        .try_for_each(|class| draft.add_letter(class))
                        .map_err(flaw)?;
                    let max = times.max().map_or(Gap::UNBOUNDED, |max| max - joined);
                    self.repeat(body, Gap { min: times.min - joined, max }, term)?
                }
                TermKind::Repeat(body, times) => self.repeat(body, *times, term)?,
                TermKind::Choice(alternatives) => alternatives
                    .iter()
                    .try_fold(Patch::default(), |all, terms| Ok(all.or(self.row(terms)?)))?,
                &TermKind::LetterOrSide(class, side) => {
                    let mut letter = Draft::default();
                    letter.add_letter(class).map_err(flaw)?;
                    self.letters(letter)
                        .map_err(flaw)?
                        .or(self.string(Arc::new(Anchor(side))).map_err(flaw)?)
                }
                &TermKind::Anchor(side) => self.string(Arc::new(Anchor(side))).map_err(flaw)?,
                &TermKind::Gap(gap) => Patch::gap(gap),
                TermKind::Matrix(matrix) => self.string(matrix.clone()).map_err(flaw)?,
            };
            let letters = self.letters(std::mem::take(&mut draft)).map_err(flaw)?;
            patch =
                self.join(patch, letters).and_then(|patch| self.join(patch, next)).map_err(flaw)?;
            is_continuation =
                !matches!(term.kind, TermKind::Gap(_) | TermKind::Anchor(_) | TermKind::Matrix(_));
            if self.depth == 1 && matches!(term.kind, TermKind::Gap(_)) {
                self.section = self.section.map(|section| section + 1);
            }
        }
        self.depth -= 1;
        let Some(last) = terms.last() else { return Ok(patch) };
        self.letters(draft)
            .and_then(|letters| self.join(patch, letters))
            .map_err(|fault| last.flaw(fault))
    }

    fn repeat(&mut self, body: &[Term], times: Gap, term: &Term) -> Result<Patch, Flaw> {
        let flaw = |fault| term.flaw(fault);
        let mut rest = Patch::gap(Gap::EMPTY);
        if times.max().is_none() {
            self.loops += 1;
            rest = self.row(body)?;
            self.loops -= 1;
            self.ground_bypasses(&mut rest).map_err(flaw)?;
            self.link(&rest.exits, &rest.entries).map_err(flaw)?;
            if times.min == 0 {
                rest = rest.or(Patch::gap(Gap::EMPTY));
            }
        }
        // From the last copy to the first: each that is optional holds those after it.
        for copy in (0..times.max().unwrap_or(times.min.saturating_sub(1))).rev() {
            let once = self.row(body)?;
            rest = self.join(once, rest).map_err(flaw)?;
            if copy >= times.min {
                rest = rest.or(Patch::gap(Gap::EMPTY));
            }
        }
        Ok(rest)
    }

    fn letters(&mut self, draft: Draft) -> Result<Patch, Fault> {
        if draft.len() == 0 {
            return Ok(Patch::gap(Gap::EMPTY));
        }
        self.count(draft.len() / 4)?;
        if draft.takes_indels(self.tolerance) {
            return Err(Fault::IndelsInGroup);
        }
        let matcher = draft.into_matcher(self.tolerance, self.classes)?;
        self.string(matcher)
    }

    fn string(&mut self, matcher: Arc<dyn Matcher>) -> Result<Patch, Fault> {
        let ports = vec![Port { string: self.add(matcher)?, gap: Gap::EMPTY }];
        Ok(Patch { entries: ports.clone(), exits: ports, bypasses: Vec::new() })
    }

    fn add(&mut self, matcher: Arc<dyn Matcher>) -> Result<usize, Fault> {
        self.sections.push(self.section.filter(|_| matcher.side().is_none()));
        self.strings.push(matcher);
        if self.strings.len() > MOST_NODES {
            Err(Fault::TooLarge)
        } else {
            Ok(self.strings.len() - 1)
        }
    }

    /// `first`, and then `second`.
    fn join(&mut self, first: Patch, second: Patch) -> Result<Patch, Fault> {
        self.link(&first.exits, &second.entries)?;
        let mut joined =
            Patch { entries: first.entries, exits: second.exits, bypasses: Vec::new() };
        let moved = first.bypasses.len() * (second.entries.len() + second.bypasses.len())
            + second.bypasses.len() * first.exits.len();
        self.count(1 + moved / 16)?;
        let widen = |port: &Port, gap: Gap| sum(port.gap, gap).map(|gap| Port { gap, ..*port });
        for &gap in &first.bypasses {
            for port in &second.entries {
                joined.entries.push(widen(port, gap)?);
            }
            for &other in &second.bypasses {
                joined.bypasses.push(sum(gap, other)?);
            }
        }
        for &gap in &second.bypasses {
            for port in &first.exits {
                joined.exits.push(widen(port, gap)?);
            }
        }
        joined.join_bypasses();
        Ok(joined)
    }

    fn link(&mut self, exits: &[Port], entries: &[Port]) -> Result<(), Fault> {
        if self.links.len() + exits.len() * entries.len() > MOST_LINKS {
            return Err(Fault::TooLarge);
        }
        for (exit, entry) in
            exits.iter().flat_map(|exit| entries.iter().map(move |entry| (exit, entry)))
        {
            self.links.push(Link {
                from: exit.string,
                to: entry.string,
                gap: sum(exit.gap, entry.gap)?,
            });
        }
        Ok(())
    }

    fn count(&mut self, steps: usize) -> Result<(), Fault> {
        self.steps += steps;
        if self.steps > 10 * MOST_LINKS { Err(Fault::TooLarge) } else { Ok(()) }
    }

    /// Makes a string of one letter of `gap`, unless it is empty. Returns that, with the rest.
    fn ground(&mut self, gap: Gap) -> Result<Option<Port>, Fault> {
        if gap == Gap::EMPTY {
            return Ok(None);
        }
        let string =
            self.add(Arc::new(Letters(Template { classes: vec![ClassId::ANY], mismatches: 0 })))?;
        let max = gap.max().map_or(Gap::UNBOUNDED, |max| max - 1);
        Ok(Some(Port { string, gap: Gap { min: gap.min.saturating_sub(1), max } }))
    }

    /// Leaves `patch` no bypass but an empty one.
    fn ground_bypasses(&mut self, patch: &mut Patch) -> Result<(), Fault> {
        for gap in std::mem::take(&mut patch.bypasses) {
            if let Some(port) = self.ground(gap)? {
                patch.entries.push(Port { gap: Gap::EMPTY, ..port });
                patch.exits.push(port);
            }
            if gap.min == 0 {
                patch.bypasses.push(Gap::EMPTY);
            }
        }
        Ok(())
    }

    /// The strings with which a match starts or ends, if `ports` lead to that `side` of it.
    fn outermost(&mut self, ports: &[Port], side: Side) -> Result<Vec<usize>, Fault> {
        let mut strings = Vec::new();
        for port in ports {
            if let Some(outer) = self.ground(port.gap)? {
                let inner = Port { gap: Gap::EMPTY, ..*port };
                match side {
                    Side::Start => self.link(&[outer], &[inner])?,
                    Side::End => self.link(&[inner], &[outer])?,
                }
                strings.push(outer.string);
            }
            // An empty match is never reported.
            if port.gap.min == 0 && self.strings[port.string].side() != Some(side.opposite()) {
                strings.push(port.string);
            }
        }
        Ok(strings)
    }

    fn finish(mut self, mut patch: Patch, terms: Vec<Term>) -> Result<Motif, Fault> {
        if patch.bypasses.iter().any(|gap| gap.min == 0) {
            return Err(Fault::MatchesNothing);
        }
        let is_wild = |string: &Arc<dyn Matcher>| {
            string.side().is_some()
                || string
                    .template()
                    .is_some_and(|template| template.classes.iter().all(|&id| id == ClassId::ANY))
        };
        if self.strings.iter().all(is_wild) {
            return Err(Fault::OnlyWildcards);
        }
        self.section = None;
        self.ground_bypasses(&mut patch)?;
        let (firsts, lasts) = (
            self.outermost(&patch.entries, Side::Start)?,
            self.outermost(&patch.exits, Side::End)?,
        );
        let mut stations: Vec<_> =
            self.strings.iter().map(|string| Station::new(string.lengths())).collect();
        firsts.into_iter().for_each(|string| stations[string].is_first = true);
        lasts.into_iter().for_each(|string| stations[string].is_last = true);
        // No letter lies beyond an anchor, even on a circle.
        self.links.retain(|link| {
            let (from, to) = (self.strings[link.from].side(), self.strings[link.to].side());
            let is_beyond = from == Some(Side::End) || to == Some(Side::Start);
            !is_beyond || from == to && link.gap.min == 0
        });
        let budget = self.tolerance.budget(&self.strings)?;
        let (network, kept) = Network::ordered(stations, self.links, budget);
        if kept.is_empty() {
            return Err(Fault::NeverMatches);
        }
        Ok(Motif {
            before: Margin::None,
            strings: kept.iter().map(|&string| self.strings[string].clone()).collect(),
            gaps: Vec::new(),
            after: Margin::None,
            budget,
            groups: Some(Arc::new(Groups {
                network,
                terms,
                sections: kept.iter().map(|&string| self.sections[string]).collect(),
            })),
        })
    }
}

/// The classes of `terms`, if they are letters alone.
fn plain(terms: &[Term]) -> Option<Vec<ClassId>> {
    let letter =
        |term: &Term| if let TermKind::Letter(class) = term.kind { Some(class) } else { None };
    terms.iter().map(letter).collect()
}

fn sum(one: Gap, other: Gap) -> Result<Gap, Fault> {
    let sum = one.plus(other);
    if sum.max().unwrap_or(sum.min) > LONGEST_GAP { Err(Fault::GapTooLong) } else { Ok(sum) }
}
