//! Many patterns of one length that are nearly alike, as the guides in a repeat are. They crowd the
//! index's buckets, and each site has many rows.

use fastrand::Rng;
use vlg::{Alphabet, Options, Report, Strands};

use crate::reports::check_case;
use crate::support::model::{Case, Letter, Model, for_seeds_with_hits, letters, one_in, pick};

/// `repeat`, with about one letter in `rarity` drawn from `pool`.
fn mutated(repeat: &[u8], rarity: usize, pool: &[u8], random: &mut Rng) -> Vec<u8> {
    repeat
        .iter()
        .map(|&base| if one_in(random, rarity) { pick(random, pool) } else { base })
        .collect()
}

/// A guide and its PAM in either order, which together take the letters of `site`.
fn guide(site: &[u8], random: &mut Rng) -> Model {
    let site = mutated(site, 20, b"ACGTRY", random);
    let string = |bases: &[u8]| bases.iter().map(|&base| Letter::OneOf(vec![base])).collect();
    let mut limits = [random.u8(1..=3), pick(random, &[0, 0, 0, 1])];
    let mut first = site.len() - 3;
    if one_in(random, 4) {
        limits.reverse();
        first = 2;
    }
    Model {
        strings: vec![
            (string(&site[..first]), Some(limits[0])),
            (string(&site[first + 1..]), Some(limits[1])),
        ],
        gaps: vec![(1, 1)],
        ..Model::default()
    }
}

#[test]
fn each_guide_has_each_of_its_sites_once() {
    for_seeds_with_hits(20, 80, |random| {
        // A stencil takes up to 32 letters.
        let length = pick(random, &[15, 23, 23, 32, 33]);
        let repeat = letters(random, b"ACGT", length + 2);
        let count = pick(random, &[3, 250]);
        let models =
            (0..count).map(|_| guide(&repeat[random.usize(..2)..][..length], random)).collect();
        let mut record = || {
            (0..random.usize(1..6))
                .flat_map(|_| mutated(&repeat, 25, b"ACGTUacgtNR-", random))
                .collect()
        };
        let records = vec![record(), record()];
        let mut options = Options::default();
        (options.alphabet, options.strands) = (Some(Alphabet::Dna), Strands::Both);
        options.report = pick(random, &[Report::Ends, Report::Spans]);
        options.mismatches = one_in(random, 3).then_some(2);
        options.skip_masked = one_in(random, 3);
        check_case(&Case { models, records, options }, random)
    });
}
