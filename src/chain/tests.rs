//! The paper's examples, figures and bounds.

use std::ops::ControlFlow;

use super::linker::Links;
use super::occurrence::Range;
use super::*;
use crate::lengths::{Gap, Lengths};

const EXAMPLE_1: &str = "ATCGGCTCCAGACCAGTACCCGTTCCGTGGT";

/// The shape of a pattern, and its occurrences in `text` in order of their ends.
fn scan(strings: &[&str], gaps: &[(u64, u64)], text: &str) -> (Shape, Vec<Occurrence>) {
    let shape = Shape {
        lengths: strings.iter().map(|string| Lengths::exactly(string.len() as u64)).collect(),
        gaps: gaps.iter().map(|&(min, max)| Gap { min, max }).collect(),
        budget: 0,
    };
    let occurrences = (1..=text.len()).flat_map(|end| {
        let found =
            (0..strings.len()).filter(move |&string| text[..end].ends_with(strings[string]));
        found.map(move |string| {
            Occurrence::ending_at(end as u64, strings[string].len() as u64, string, 0)
        })
    });
    (shape, occurrences.collect())
}

/// Runs `check` on random patterns and texts of two letters, in which occurrences are dense.
fn for_random_scans(check: impl Fn(&Shape, &[Occurrence])) {
    let mut random = fastrand::Rng::with_seed(2);
    let mut with_matches = 0;
    for _ in 0..500 {
        let gaps: Vec<_> =
            (0..random.usize(1..4)).map(|_| (random.u64(..30), random.u64(..5))).collect();
        let gaps: Vec<_> = gaps.into_iter().map(|(min, width)| (min, min + width)).collect();
        let mut word = |lengths| -> String {
            (0..random.usize(lengths))
                .map(|_| if random.u8(..3) == 0 { 'C' } else { 'A' })
                .collect()
        };
        let strings: Vec<_> = (0..=gaps.len()).map(|_| word(1..4)).collect();
        let strings: Vec<_> = strings.iter().map(String::as_str).collect();
        let (shape, occurrences) = scan(&strings, &gaps, &word(200..300));
        check(&shape, &occurrences);
        let mut lists = RangeLists::new(&shape);
        let is_match = |&x: &Occurrence| lists.visit(x).is_some() && x.string == shape.last();
        with_matches += usize::from(occurrences.iter().any(is_match));
    }
    assert!(with_matches > 400, "only {with_matches} cases had matches");
}

#[test]
fn example_1_ends_at_17_28_and_31() {
    let (shape, occurrences) = scan(&["A", "CC", "GT"], &[(6, 7), (2, 6)], EXAMPLE_1);
    let mut lists = RangeLists::new(&shape);
    let matches = occurrences.into_iter().filter(|&x| lists.visit(x).is_some() && x.string == 2);
    assert_eq!(matches.map(|x| x.end).collect::<Vec<_>>(), [17, 28, 31]);
}

#[test]
fn the_lists_around_position_26_are_those_of_the_figure() {
    let contents_after = |position| {
        let (shape, occurrences) =
            scan(&["A", "CC", "GT"], &[(6, 7), (2, 6)], &EXAMPLE_1[..position]);
        let mut lists = RangeLists::new(&shape);
        occurrences.into_iter().for_each(|x| _ = lists.visit(x));
        [0, 1].map(|gap| {
            Vec::from_iter(lists.lists[gap].0.iter().map(|range| (range.low, range.high)))
        })
    };
    assert_eq!(contents_after(25), [vec![(17, 20), (22, 23), (25, 26)], vec![(23, 28)]]);
    assert_eq!(contents_after(26), [vec![(25, 26)], vec![(23, 33)]]);
}

#[test]
fn lemma_2_bounds_each_list() {
    for_random_scans(|shape, occurrences| {
        let mut lists = RangeLists::new(shape);
        for &x in occurrences {
            lists.visit(x);
            for ((list, gap), length) in
                lists.lists.iter().zip(&shape.gaps).zip(&shape.lengths[1..])
            {
                let width = gap.max - gap.min + 1;
                assert!(list.0.len() as u64 <= (2 * width + length.max + gap.min) / (width + 1));
            }
        }
    });
}

#[test]
fn five_combinations_lead_from_5_to_17() {
    let (shape, occurrences) = scan(&["G", "C", "A", "T"], &[(0, 3), (1, 6), (2, 7)], EXAMPLE_1);
    let mut graph = Graph::new(&shape);
    occurrences.into_iter().for_each(|x| _ = graph.visit(x));
    let mut found = Vec::new();
    let _ = graph.combinations(graph.find(3, 17), &mut |path, _| {
        found.extend((path[0].end == 5).then(|| Vec::from_iter(path.iter().map(|x| x.end))));
        ControlFlow::<()>::Continue(())
    });
    found.sort();
    let expected = [[5, 6, 10, 17], [5, 6, 12, 17], [5, 8, 10, 17], [5, 8, 12, 17], [5, 9, 12, 17]];
    assert_eq!(found, expected);
}

#[test]
fn the_graph_is_that_of_the_figure() {
    let text = "CTGGCCCCGCTCCACGTTGAGCGGCGCTGAG";
    let (shape, occurrences) = scan(&["C", "G", "A"], &[(0, 3), (3, 10)], text);
    let (mut linker, mut layers) = (Linker::new(&shape), [vec![], vec![], vec![]]);
    for x in occurrences {
        if let Some(linked) = linker.visit(x, x.end) {
            let Edges { first, last } = linked.edges.unwrap_or(Edges { first: 0, last: 0 });
            layers[x.string].push([x.end, first, last]);
        }
    }
    assert_eq!(layers[0], [1, 5, 6, 7, 8, 10, 12, 13, 15, 22, 25, 27].map(|end| [end, 0, 0]));
    assert_eq!(layers[1][..5], [[3, 1, 1], [4, 1, 1], [9, 5, 8], [16, 12, 15], [19, 15, 15]]);
    assert_eq!(
        layers[1][5..],
        [[23, 22, 22], [24, 22, 22], [26, 22, 25], [29, 25, 27], [31, 27, 27]]
    );
    assert_eq!(layers[2], [[14, 3, 9], [20, 9, 16], [30, 19, 26]]);
}

#[test]
fn the_two_lists_are_those_of_the_figure() {
    let (shape, occurrences) = scan(&["AC", "T"], &[(1, 5)], "GACACACCTGGCATAGCCGA");
    let mut linker = Linker::new(&shape);
    occurrences[..3].iter().for_each(|&x| _ = linker.admit(x, x.end));
    let Links { firsts, lasts } = &linker.links[0];
    let flatten = |&(range, owner): &(Range, u64)| [range.low, range.high, owner];
    assert!(firsts.iter().map(flatten).eq([[5, 9, 3], [10, 11, 5], [12, 13, 7]]));
    assert!(lasts.iter().map(flatten).eq([[5, 6, 3], [7, 8, 5], [9, 13, 7]]));
    assert_eq!(
        linker.visit(occurrences[3], 9).and_then(|linked| linked.edges),
        Some(Edges { first: 3, last: 7 })
    );
    assert_eq!(linker.visit(Occurrence::ending_at(14, 1, 1, 0), 14), None);
}

#[test]
fn live_nodes_stay_within_the_bound_and_carry_every_combination() {
    for_random_scans(|shape, occurrences| {
        let (mut graph, mut counter) = (Graph::new(shape), Counter::new(shape));
        for &x in occurrences {
            graph.remove_dead(x.end);
            let mut listed = 0;
            if let Some(number) = graph.visit(x).filter(|_| x.string == shape.last()) {
                let _ = graph.combinations(number, &mut |_, _| {
                    listed += 1;
                    ControlFlow::<()>::Continue(())
                });
            }
            assert_eq!(listed, counter.visit(x));
            for (string, reach) in shape.reaches_after().into_iter().enumerate() {
                assert!(graph.numbers(string).len() as u64 <= 1 + reach);
            }
        }
    });
}

/// Every combination of `occurrences`, as its span.
fn combinations_by_definition(shape: &Shape, occurrences: &[Occurrence]) -> Vec<Span> {
    let of_string = |string| occurrences.iter().filter(move |x| x.string == string);
    let mut spans: Vec<_> =
        of_string(0).map(|x| Span { start: x.start, end: x.end, cost: x.cost }).collect();
    for (before, gap) in shape.gaps.iter().enumerate() {
        let extend = |span: Span| {
            let fits = move |x: &&Occurrence| {
                (span.end + gap.min + 1..=span.end + gap.max + 1).contains(&x.start)
            };
            of_string(before + 1).filter(fits).map(move |x| Span {
                end: x.end,
                cost: span.cost + x.cost,
                ..span
            })
        };
        spans = spans.into_iter().flat_map(extend).collect();
    }
    spans.retain(|span| span.cost <= shape.budget);
    spans.sort_by_key(|span| (span.end, span.start, span.cost));
    spans
}

#[test]
fn strings_of_varying_length_and_cost_chain_as_defined() {
    let (mut random, mut with_matches) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..500 {
        let gaps = (0..random.usize(..3)).map(|_| (random.u64(..5), random.u64(..4)));
        let gaps: Vec<_> = gaps.map(|(min, width)| Gap { min, max: min + width }).collect();
        let lengths = vec![Lengths { min: 1, max: 4 }; gaps.len() + 1];
        let shape = Shape { lengths, gaps, budget: random.u8(..3) };
        let mut occurrences = Vec::new();
        for end in 4..60 {
            for (string, length) in
                (0..=shape.last()).flat_map(|string| [4, 3, 2, 1].map(|length| (string, length)))
            {
                if random.u8(..8) == 0 {
                    occurrences.push(Occurrence::ending_at(
                        end,
                        length,
                        string,
                        random.u8(..=shape.budget),
                    ));
                }
            }
        }
        let mut expected = combinations_by_definition(&shape, &occurrences);
        with_matches += usize::from(!expected.is_empty());

        let (mut lists, mut counter, mut graph) =
            (RangeLists::new(&shape), Counter::new(&shape), Graph::new(&shape));
        let (mut ends, mut count) = (Vec::new(), 0);
        for &x in &occurrences {
            ends.extend(lists.visit(x).filter(|_| x.string == shape.last()).map(|_| x.end));
            count += counter.visit(x);
            graph.visit(x);
        }
        assert_eq!(count, expected.len() as u128);

        expected.dedup_by_key(|span| (span.start, span.end));
        let mut spans = Vec::new();
        graph.visit_spans(u64::MAX, |to_end| spans.extend(to_end.iter()));
        assert_eq!(spans, expected);

        expected.dedup_by_key(|span| span.end);
        assert_eq!(graph.longest_spans(u64::MAX), expected);
        ends.dedup();
        assert!(ends.into_iter().eq(expected.iter().map(|span| span.end)));
    }
    assert!(with_matches > 400, "only {with_matches} cases had matches");
}

#[test]
fn filling_carries_each_seed_to_the_end_of_its_run() {
    let mut random = fastrand::Rng::with_seed(1);
    let is_set = |words: &[u64], index: usize| words[index / 64] >> (index % 64) & 1 != 0;
    for _ in 0..50 {
        // Most words are full, so that runs cross many.
        let mut word = || if random.u8(..8) == 0 { random.u64(..) } else { u64::MAX };
        let runs: Vec<_> = (0..192).map(|_| word()).collect();
        let seeds: Vec<_> =
            runs.iter().map(|runs| runs & 1_u64.unbounded_shl(random.u32(..512))).collect();
        let (mut filled, mut is_carried) = (seeds.clone(), false);
        bits::fill_runs(&mut filled, &runs);
        for index in 0..64 * runs.len() {
            is_carried = is_set(&seeds, index) || is_carried && is_set(&runs, index);
            assert_eq!(is_set(&filled, index), is_carried);
        }
    }
}
