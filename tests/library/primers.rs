//! Primer tables as people have them, and products against a pairing of each primer's sites.

use std::ops::ControlFlow;

use vlg::{Alphabet, Input, Options, Pcr, PrimerPair, Report, Searcher, Strand};

use crate::indels::noisy_copies;
use crate::support::model::{for_seeds_with_hits, letters};
use crate::support::naive::reverse_complement;
use crate::support::search::{search, with_each_engine};

pub const TABLES: [&str; 6] = [
    "p ACGTTGCN ATGGATCC 20 90\n",
    "# seqkit\np\t5'-/5Phos/ACG TTG*CI-3'\tauggaucc\t20\t90 bp\n",
    "My panel\n\n\"p\";ACGTTGC/ideoxyI/;ATGGATCC/3BHQ_1/;20.0;9.00E+01\n",
    "Max size,Reverse primer,Forward name,Forward primer,ID,Min size,Notes\r\n90,ATGGATCC,p_F,ACGTTGCN,p,20,\"a, b\"\r\n",
    "name F R min max\np ACGTTGCN ATGGATCC 20 90",
    "\u{FEFF}pair\tleft\tright\tminimum\tmaximum\np\tACGTTGCN\tATGGATCC\t20\t90\n",
];

fn patterns(table: &str) -> Result<Vec<String>, String> {
    let pairs = PrimerPair::from_file("table", table.as_bytes());
    let patterns = pairs
        .and_then(|pairs| Pcr::new(pairs).patterns(&mut Options::default()))
        .map_err(|error| error.to_string())?;
    Ok(patterns
        .iter()
        .map(|each| format!("{} {}", each.name().escape_ascii(), each.text().escape_ascii()))
        .collect())
}

#[test]
fn every_table_gives_the_same_pair() {
    for table in TABLES {
        assert_eq!(patterns(table).unwrap(), ["p ACGTTGCN~0<4,74>GGATCCAT~0"], "{table}");
    }
    assert_eq!(patterns("p ACGTTGCA ATGGATCC 90").unwrap(), ["p ACGTTGCA~0<0,74>GGATCCAT~0"]);
    assert_eq!(patterns("p,ACGTTGCA,ATGGATCC,a note").unwrap(), ["p ACGTTGCA~0<0,3984>GGATCCAT~0"]);
}

#[test]
fn a_bad_primer_or_size_is_named_with_its_line_and_column() {
    for (row, expected) in [
        ("q ACGTTGCA ATGEATCC", "column 3: 'E' is neither"),
        ("q ACGTTGCA", "column 3: expected a name"),
        ("q 3'-ACGTTGCA-5' ATGGATCC", "column 2: primers read from 5' to 3'"),
        ("q ACGT/iZEN/TGCA ATGGATCC", "column 2: vlg cannot tell"),
        ("q ACGTTGCA ATGGATCC 10 1O0", "column 5: '1O0' is not a size"),
        ("q ACGTTGCA ATGGATCC 90 20", "column 5: the least size is above"),
        ("q ACGTTGCA ATGGATCC 15", "column 4: a product of at most 15"),
    ] {
        let error = patterns(&format!("p ACGTTGCA ATGGATCC\n{row}\n")).unwrap_err();
        assert!(error.starts_with(&format!("table, line 2, {expected}")), "{error}");
    }
}

#[test]
fn products_pair_the_best_sites_of_each_primer() {
    for_seeds_with_hits(150, 60, |random| {
        let primers = [(); 2].map(|()| letters(random, b"ACGT", 10));
        let length = 200;
        let mut text: Vec<_> = (0..8)
            .flat_map(|turn| noisy_copies(random, &primers[turn % 2], 1, 25))
            .take(length)
            .collect();
        text.rotate_left(4);
        let mut options = Options::default();
        (options.alphabet, options.indels, options.circular) =
            (Some(Alphabet::Dna), random.bool(), random.bool());
        options.report = if options.indels { Report::Best } else { Report::Spans };
        let sites = |primer: &[u8], text: &[u8]| {
            search(&[format!("{}~2", primer.escape_ascii())], &options, text, None).rows
        };
        let (other_strand, lap) = (reverse_complement(&text), length as i64);
        let mut expected = Vec::new();
        for (strand, [left, right]) in [(Strand::Forward, [0, 1]), (Strand::Reverse, [1, 0])] {
            for (left, right) in sites(&primers[left], &text).iter().flat_map(|left| {
                sites(&primers[right], &other_strand).into_iter().map(move |right| (left, right))
            }) {
                for laps in 1..=1 + 2 * i64::from(options.circular) {
                    let (start, end) =
                        (laps * lap + 1 - right.end as i64, laps * lap + 1 - right.start as i64);
                    let is_product = start > left.end as i64
                        && (25..=80).contains(&(end + 1 - left.start as i64));
                    expected.extend(is_product.then_some((
                        left.start,
                        end as u64,
                        strand,
                        left.mismatches + right.mismatches,
                    )));
                }
            }
        }
        expected.sort();
        let mut pcr = Pcr::new(vec![PrimerPair::new("p", &primers[0], &primers[1]).unwrap()]);
        (pcr.sizes, pcr.mismatches) = (25..=80, 2);
        let has_indels = options.indels;
        for mut options in with_each_engine(&options, &[7, 64, 4096], random) {
            let (searcher, mut found) =
                (Searcher::new(pcr.patterns(&mut options).unwrap(), options).unwrap(), Vec::new());
            let searched = searcher.for_each_hit(Input::from_reader("text", &text[..]), |hit| {
                if let Some(amplicon) = pcr.amplicon(hit) {
                    // With indels, a site that gave way to a better one may have a better reading.
                    let both = amplicon.forward_mismatches + amplicon.reverse_mismatches;
                    assert!(both == hit.mismatches || has_indels && both < hit.mismatches);
                    found.push((hit.start, hit.end, hit.strand, hit.mismatches));
                }
                ControlFlow::Continue(())
            });
            searched.unwrap();
            found.sort();
            assert_eq!(found, expected);
        }
        !expected.is_empty()
    });
}
