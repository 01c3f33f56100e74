//! Random patterns and records. A pattern is made as data, so that the naive matcher need not
//! parse, and is then spelled for the library.

use std::cell::Cell;
use std::collections::BTreeMap;

use fastrand::Rng;
use vlg::{Alphabet, Options, Strands};

use super::expression::Expression;
use super::site::Site;

pub const UNBOUNDED: usize = 1 << 40;

/// The least and the greatest length.
pub type Gap = (usize, usize);

#[derive(Clone, Debug)]
pub enum Letter {
    Any,
    OneOf(Vec<u8>),
    NoneOf(Vec<u8>),
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub at_start: bool,
    pub before: Gap,
    /// Each with its own limit on mismatches.
    pub strings: Vec<(Vec<Letter>, Option<u8>)>,
    pub gaps: Vec<Gap>,
    pub after: Gap,
    pub at_end: bool,
    /// Whether the last letter may be the record's end instead.
    pub overhangs: bool,
    /// A pattern with groups, in place of all the above.
    pub expression: Option<Expression>,
    /// The matrices that stand in place of strings, by the index of the string.
    pub sites: BTreeMap<usize, Site>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub models: Vec<Model>,
    pub records: Vec<Vec<u8>>,
    pub options: Options,
}

/// Runs `check` on `rounds` seeds. A failure shows the seed through the captured output.
pub fn for_seeds(rounds: u64, check: impl Fn(&mut Rng)) {
    let factor = std::env::var("VLG_TEST_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..rounds * factor {
        let run = std::panic::AssertUnwindSafe(|| check(&mut Rng::with_seed(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "failed with seed {seed}");
    }
}

/// Like [`for_seeds`], where `check` says whether its case had hits. At least `percent` of the
/// cases must, so that a test cannot pass on empty results.
pub fn for_seeds_with_hits(rounds: u64, percent: u64, check: impl Fn(&mut Rng) -> bool) {
    let (cases, with_hits) = (Cell::new(0), Cell::new(0));
    for_seeds(rounds, |random| {
        cases.set(cases.get() + 1);
        with_hits.set(with_hits.get() + u64::from(check(random)));
    });
    let (cases, with_hits) = (cases.get(), with_hits.get());
    assert!(100 * with_hits >= percent * cases, "only {with_hits} of {cases} cases had hits");
}

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

pub fn one_in(random: &mut Rng, count: usize) -> bool {
    random.usize(..count) == 0
}

pub fn letters(random: &mut Rng, pool: &[u8], length: usize) -> Vec<u8> {
    (0..length).map(|_| pick(random, pool)).collect()
}

impl Model {
    pub fn random(random: &mut Rng, alphabet: Alphabet, may_overhang: bool) -> Self {
        let pool: &[u8] = match alphabet {
            Alphabet::Dna => b"AAAATTTTCGURYW",
            Alphabet::Protein => b"AAADDNNLBJ",
            _ => b"aaabbA",
        };
        let letter = |random: &mut Rng| match random.usize(..10) {
            0 => Letter::Any,
            1 => Letter::OneOf(letters(random, pool, 2)),
            2 => Letter::NoneOf(letters(random, pool, 1)),
            _ => Letter::OneOf(letters(random, pool, 1)),
        };
        let gap = |random: &mut Rng| {
            let min = random.usize(..4);
            (
                min,
                if one_in(random, 12) {
                    UNBOUNDED
                } else {
                    min + pick(random, &[0, 1, 2, 3, 4, 9])
                },
            )
        };
        let margin = |random: &mut Rng| if one_in(random, 7) { gap(random) } else { (0, 0) };
        let string = |random: &mut Rng| {
            let letters = (0..pick(random, &[1, 1, 2, 2, 3, 5])).map(|_| letter(random)).collect();
            (letters, one_in(random, 8).then(|| random.u8(..3)))
        };
        let mut model = Self {
            at_start: one_in(random, 12),
            before: margin(random),
            strings: (0..random.usize(1..=3)).map(|_| string(random)).collect(),
            ..Self::default()
        };
        model.gaps = model.strings[1..].iter().map(|_| gap(random)).collect();
        // At least one letter is no wildcard.
        let last = &mut model.strings.last_mut().unwrap().0;
        model.overhangs = may_overhang && alphabet != Alphabet::Text && one_in(random, 10);
        let place = if model.overhangs { last.len() } else { random.usize(..=last.len()) };
        last.insert(place, Letter::OneOf(letters(random, pool, 1)));
        if last.len() > 1 && model.strings.len() > 1 && one_in(random, 3) {
            model.strings.last_mut().unwrap().0.remove(usize::from(place == 0));
        }
        if !model.overhangs {
            (model.after, model.at_end) = (margin(random), one_in(random, 12));
        }
        model
    }

    pub fn spell(&self) -> String {
        if let Some(expression) = &self.expression {
            return expression.text.clone();
        }
        let gap = |&(min, max): &Gap| {
            if max == UNBOUNDED { format!("<{min},>") } else { format!("<{min},{max}>") }
        };
        let margin = |margin: &Gap| if *margin == (0, 0) { String::new() } else { gap(margin) };
        let mut text = if self.at_start { "^" } else { "" }.to_owned() + &margin(&self.before);
        for (index, (string, limit)) in self.strings.iter().enumerate() {
            if let Some(site) = self.sites.get(&index) {
                text += &site.spell();
                text.extend(self.gaps.get(index).map(gap));
                continue;
            }
            text.extend(string.iter().map(|letter| match letter {
                Letter::Any => ".".to_owned(),
                Letter::OneOf(letters) => format!("[{}]", letters.escape_ascii()),
                Letter::NoneOf(letters) => format!("[^{}]", letters.escape_ascii()),
            }));
            if self.overhangs && index == self.gaps.len() {
                text.insert(text.len() - 1, '>');
            }
            text.extend(limit.map(|limit| format!("~{limit}")));
            text.extend(self.gaps.get(index).map(gap));
        }
        text + &margin(&self.after) + if self.at_end { "$" } else { "" }
    }
}

impl Case {
    /// A case that most likely has a match.
    pub fn random(random: &mut Rng) -> Self {
        Self::with_hits(random, Self::any)
    }

    pub fn with_indels(random: &mut Rng) -> Self {
        Self::with_hits(random, |random| {
            let mut case = Self::any(random);
            case.options.indels = true;
            case.records.iter_mut().for_each(|record| record.truncate(20));
            for model in &mut case.models {
                for (index, (letters, limit)) in model.strings.iter_mut().enumerate() {
                    let fallible =
                        letters.iter().filter(|letter| !matches!(letter, Letter::Any)).count()
                            as u8;
                    let is_exact = model.overhangs && index == model.gaps.len();
                    *limit = Some(if is_exact {
                        0
                    } else {
                        random.u8(1..3).min(fallible.saturating_sub(1))
                    });
                }
            }
            case
        })
    }

    pub fn with_matrices(random: &mut Rng) -> Self {
        Self::with_hits(random, |random| {
            let mut case = std::iter::repeat_with(|| Self::any(random))
                .find(|case| case.options.alphabet == Some(Alphabet::Dna))
                .unwrap();
            case.options.gc = pick(random, &[0.5, 0.41]);
            for model in &mut case.models {
                for index in 0..model.strings.len() - usize::from(model.overhangs) {
                    let width = random.usize(1..6);
                    let site = Site::random(random, width, case.options.gc, 12.0);
                    case.options.matrices.push(site.matrix());
                    model.sites.extend((!one_in(random, 3)).then_some((index, site)));
                }
            }
            case
        })
    }

    fn with_hits(random: &mut Rng, draw: fn(&mut Rng) -> Self) -> Self {
        loop {
            let case = draw(random);
            if !super::naive::rows(&case).is_empty() || one_in(random, 8) {
                return case;
            }
        }
    }

    /// Short records over few letters, so that matches are many and meet every boundary.
    fn any(random: &mut Rng) -> Self {
        let alphabet = pick(
            random,
            &[Alphabet::Dna, Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Text],
        );
        let mut options = Options::default();
        options.alphabet = Some(alphabet);
        if alphabet == Alphabet::Dna {
            options.strands = pick(random, &[Strands::Forward, Strands::Reverse, Strands::Both]);
        }
        options.mismatches = one_in(random, 4).then(|| random.u8(..3));
        options.circular = one_in(random, 5);
        options.ignore_case = one_in(random, 4);
        options.skip_masked = alphabet != Alphabet::Text && one_in(random, 8);
        let pool: &[u8] = match alphabet {
            Alphabet::Dna => pick(random, &[b"AT", b"AAATTTCG", b"AAAAATTTTTCGatUNRW-"]),
            Alphabet::Protein => b"AAADDNNLLIadBJX*",
            _ => b"aaabbAB",
        };
        let record = |random: &mut Rng| {
            let longest = pick(random, &[3, 12, 45]);
            let length = random.usize(..=longest);
            letters(random, pool, length)
        };
        Self {
            models: (0..pick(random, &[1, 1, 2, 3]))
                .map(|_| Model::random(random, alphabet, !options.circular))
                .collect(),
            records: (0..random.usize(1..4)).map(|_| record(random)).collect(),
            options,
        }
    }

    pub fn patterns(&self) -> Vec<String> {
        self.models.iter().map(Model::spell).collect()
    }

    /// The records as FASTA, named by their index.
    pub fn fasta(&self) -> Vec<u8> {
        let record = |(index, letters): (usize, &Vec<u8>)| {
            let lines = letters.chunks(17).flat_map(|line| [line, b"\n"].concat());
            format!(">{index}\n").into_bytes().into_iter().chain(lines).collect::<Vec<_>>()
        };
        self.records.iter().enumerate().flat_map(record).collect()
    }
}
