//! A matcher written from the definitions: it tries every start and every length of every gap, and
//! searches the reverse strand by reversing the text.

use std::collections::BTreeMap;

use vlg::{Alphabet, Options, Report, Strand, Strands};

use super::model::{Case, Letter, Model};
use super::search::Row;

#[derive(Clone, Debug, Default)]
struct Match {
    start: i64,
    end: i64,
    mismatches: u8,
    ends: Vec<i64>,
    gaps: Vec<u64>,
}

pub fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let (from, to) = (b"ACGTURYKMBVDHacgturykmbvdh", b"TGCAAYRMKVBHDtgcaayrmkvbhd");
    let opposite = |&letter: &u8| {
        from.iter().position(|&known| known == letter).map_or(letter, |index| to[index])
    };
    letters.iter().rev().map(opposite).collect()
}

/// All that a letter may stand for.
fn meanings(letter: u8, options: &Options) -> Vec<u8> {
    let upper = letter.to_ascii_uppercase();
    match (options.alphabet.unwrap(), upper) {
        (Alphabet::Text, _) if !options.ignore_case => vec![letter],
        (Alphabet::Dna, b'U') => b"T".into(),
        (Alphabet::Dna, b'R') => b"AG".into(),
        (Alphabet::Dna, b'Y') => b"CT".into(),
        (Alphabet::Dna, b'W') => b"AT".into(),
        (Alphabet::Dna, b'N') => b"ACGT".into(),
        (Alphabet::Protein, b'B') => b"DN".into(),
        (Alphabet::Protein, b'J') => b"IL".into(),
        (Alphabet::Protein, b'X') => (b'A'..=b'Z').collect(),
        _ => vec![upper],
    }
}

fn matches_letter(letter: &Letter, byte: u8, options: &Options) -> bool {
    let is_listed = |list: &[u8]| {
        let allowed: Vec<_> = list.iter().flat_map(|&letter| meanings(letter, options)).collect();
        meanings(byte, options).iter().all(|meaning| allowed.contains(meaning))
    };
    match letter {
        Letter::Any => true,
        _ if options.skip_masked && byte.is_ascii_lowercase() => false,
        Letter::OneOf(list) => is_listed(list),
        Letter::NoneOf(list) => !is_listed(list),
    }
}

/// Every way to lay the first `count` strings on `text`, each after any length of its gap.
fn prefixes(model: &Model, count: usize, text: &[u8], options: &Options) -> Vec<Match> {
    let starts = 1..=if model.at_start { 1 } else { text.len() as i64 };
    let mut partial: Vec<_> =
        starts.map(|start| Match { start, end: start - 1, ..Match::default() }).collect();
    for (index, (string, own)) in model.strings[..count].iter().enumerate() {
        let (min, max) = if index == 0 { model.before } else { model.gaps[index - 1] };
        let spare = usize::from(model.overhangs && index == model.gaps.len());
        let cost = |from: usize| {
            let wrong = string
                .iter()
                .zip(&text[from..])
                .filter(|(letter, byte)| !matches_letter(letter, **byte, options));
            Some(wrong.count() as u8)
                .filter(|&cost| cost <= own.or(options.mismatches).unwrap_or(0))
        };
        let costs: Vec<_> =
            (0..(text.len() + spare + 1).saturating_sub(string.len())).map(cost).collect();
        let mut longer = Vec::new();
        for so_far in partial {
            for gap in min..=max.min(text.len()) {
                let from = so_far.end as usize + gap;
                let Some(&Some(cost)) = costs.get(from) else { continue };
                let mut next = so_far.clone();
                next.mismatches += cost;
                next.end = (from + string.len()) as i64;
                next.ends.push(next.end);
                next.gaps.extend((index > 0).then_some(gap as u64));
                longer.extend(
                    options.mismatches.is_none_or(|most| next.mismatches <= most).then_some(next),
                );
            }
        }
        partial = longer;
    }
    partial
}

/// Every match on `record`, read as it is.
fn matches(model: &Model, record: &[u8], options: &Options) -> Vec<Match> {
    let length = record.len() as i64;
    let wraps = options.circular && !model.at_start && !model.at_end;
    let text = record.repeat(if wraps { 2 } else { 1 });
    let mut all = Vec::new();
    if let Some(expression) = &model.expression {
        for start in 1..=length {
            for end in start..=(text.len() as i64).min(start + length - 1) {
                let (span, sides) =
                    (&text[start as usize - 1..end as usize], [start == 1, end == length]);
                let cost = expression.cost(span, sides, options.mismatches == Some(1));
                all.extend(cost.map(|mismatches| Match {
                    start,
                    end,
                    mismatches,
                    ..Match::default()
                }));
            }
        }
        return all;
    }
    for mut found in prefixes(model, model.strings.len(), &text, options) {
        if model.overhangs {
            found.end = found.end.min(length);
            found.ends.iter_mut().for_each(|end| *end = length.min(*end));
        }
        for margin in model.after.0..=model.after.1.min(text.len()) {
            let end = found.end + margin as i64;
            let fits =
                found.start <= length && end <= text.len() as i64 && end - found.start < length;
            all.extend(
                (fits && (!model.at_end || end == length)).then(|| Match { end, ..found.clone() }),
            );
        }
    }
    all
}

/// One match for each start and end, with the fewest mismatches.
fn distinct(matches: impl Iterator<Item = (i64, i64, u8)>) -> Vec<Match> {
    let mut fewest = BTreeMap::new();
    for (start, end, mismatches) in matches {
        let known = fewest.entry((start, end)).or_insert(mismatches);
        *known = mismatches.min(*known);
    }
    fewest
        .into_iter()
        .map(|((start, end), mismatches)| Match { start, end, mismatches, ..Match::default() })
        .collect()
}

fn report(mut model: Model, text: &[u8], strand: Strand, options: &Options) -> Vec<Match> {
    let length = text.len() as i64;
    if !matches!(options.report, Report::Ends | Report::Spans | Report::Maximal | Report::Disjoint)
    {
        // A combination is a tuple of strings: its margins need only fit.
        model.before.1 = if model.at_start { model.before.1 } else { model.before.0 };
        model.after.1 = if model.at_end { model.after.1 } else { model.after.0 };
        return matches(&model, text, options);
    }
    let spans = distinct(
        matches(&model, text, options)
            .iter()
            .map(|found| (found.start, found.end, found.mismatches)),
    );
    match options.report {
        Report::Ends if strand == Strand::Reverse => distinct(
            spans
                .iter()
                .map(|span| ((span.end - 1) % length + 1, span.mismatches))
                .map(|(end, cost)| (end, end, cost)),
        ),
        Report::Ends => {
            let is_new = |span: &&Match| !spans.iter().any(|other| other.end == span.end - length);
            distinct(spans.iter().filter(is_new).map(|span| (span.end, span.end, span.mismatches)))
        }
        Report::Maximal => {
            let holds = |outer: &Match, inner: &Match| {
                let is_within =
                    |lap| outer.start <= inner.start + lap && inner.end + lap <= outer.end;
                (outer.start, outer.end) != (inner.start, inner.end)
                    && (is_within(0) || is_within(length))
            };
            spans
                .iter()
                .filter(|inner| !spans.iter().any(|outer| holds(outer, inner)))
                .cloned()
                .collect()
        }
        Report::Disjoint => {
            let mut chosen: Vec<Match> = Vec::new();
            for same_start in spans.chunk_by(|a, b| a.start == b.start) {
                let longest = same_start.last().unwrap();
                if chosen
                    .iter()
                    .all(|other| other.end < longest.start && longest.end < other.start + length)
                {
                    chosen.push(longest.clone());
                }
            }
            chosen
        }
        _ => spans,
    }
}

/// The nodes of the graph on `text`, which is a record as its strand reads.
fn graph(model: &Model, text: &[u8], strand: Strand, options: &Options) -> Vec<Match> {
    let length = text.len();
    if !options.circular || model.at_start || model.at_end || length == 0 {
        return nodes(model, text, length, options);
    }
    let laps = text.repeat(2);
    if strand == Strand::Forward {
        return nodes(model, &laps[..2 * length - 1], length, options);
    }
    // A node of the reverse strand lies within the record, and sees one lap of what leads up to it.
    let mut all = Vec::new();
    for turn in 1..=length {
        let mut last = nodes(model, &laps[turn..][..length], length, options);
        last.retain(|node| node.end == length as i64);
        for mut node in last {
            node.end += turn as i64;
            node.start = node.end;
            node.ends.iter_mut().for_each(|edge| *edge += turn as i64);
            all.push(node);
        }
    }
    all
}

/// The relevant occurrences of the matches that start by `last_start`, each as its end, with its
/// string's index for `gaps` and its edges for `ends`.
fn nodes(model: &Model, text: &[u8], last_start: usize, options: &Options) -> Vec<Match> {
    let mut model = model.clone();
    if !model.at_start {
        model.before.1 = model.before.0;
    }
    let (mut nodes, mut before) = (Vec::new(), Vec::<i64>::new());
    for (index, (string, _)) in model.strings.iter().enumerate() {
        let mut found = prefixes(&model, index + 1, text, options);
        found.retain(|found| found.start <= last_start as i64);
        let mut ends: Vec<_> = found.iter().map(|found| found.end).collect();
        ends.sort();
        ends.dedup();
        for &end in &ends {
            let distance = |earlier: i64| usize::try_from(end - string.len() as i64 - earlier);
            let fits = |gap| (model.gaps[index - 1].0..=model.gaps[index - 1].1).contains(&gap);
            let compatible: Vec<_> = before
                .iter()
                .copied()
                .filter(|&earlier| distance(earlier).is_ok_and(fits))
                .collect();
            let edges = compatible.first().into_iter().chain(compatible.last()).copied().collect();
            let end = end.min(text.len() as i64);
            nodes.push(Match {
                start: end,
                end,
                mismatches: 0,
                ends: edges,
                gaps: vec![index as u64],
            });
        }
        before = ends;
    }
    nodes.dedup_by_key(|node| (node.end, node.ends.clone(), node.gaps.clone()));
    nodes
}

/// The rows that a search of `case` should give, sorted. For gaps, those are the combinations.
pub fn rows(case: &Case) -> Vec<Row> {
    let options = &case.options;
    let strands = [(Strand::Forward, Strands::Reverse), (Strand::Reverse, Strands::Forward)];
    let mut rows = Vec::new();
    for (record, letters) in case.records.iter().enumerate() {
        let letters = without_stop(letters, options);
        for (pattern, model) in case.models.iter().enumerate() {
            for (strand, _) in
                strands.into_iter().filter(|&(_, without)| options.strands != without)
            {
                let text = if strand == Strand::Forward {
                    letters.to_vec()
                } else {
                    reverse_complement(letters)
                };
                let found = match options.report {
                    Report::Graph => graph(model, &text, strand, options),
                    _ => report(model.clone(), &text, strand, options),
                };
                rows.extend(found.into_iter().map(|found| {
                    let length = text.len() as i64;
                    let mirror = length + 1 + if found.end > length { length } else { 0 };
                    let place = |position: i64| {
                        (if strand == Strand::Forward { position } else { mirror - position })
                            as u64
                    };
                    let has_letters = options.report != Report::Graph;
                    let letters = (found.start..=found.end).filter(|_| has_letters);
                    Row {
                        record: record.to_string(),
                        start: place(found.start).min(place(found.end)),
                        pattern,
                        strand,
                        end: place(found.start).max(place(found.end)),
                        mismatches: found.mismatches,
                        ends: found.ends.iter().map(|&end| place(end)).collect(),
                        letters: letters
                            .map(|position| char::from(text[((position - 1) % length) as usize]))
                            .collect(),
                        gaps: found.gaps,
                    }
                }));
            }
        }
    }
    rows.sort();
    rows
}

/// Up to `count` letters before and after `row` on its strand. It does not cross the origin.
pub fn context(case: &Case, row: &Row, count: usize) -> [Vec<u8>; 2] {
    let letters = without_stop(&case.records[row.record.parse::<usize>().unwrap()], &case.options);
    let (before, after) = (&letters[..row.start as usize - 1], &letters[row.end as usize..]);
    let before = &before[before.len().saturating_sub(count)..];
    let after = &after[..count.min(after.len())];
    match row.strand {
        Strand::Forward => [before.into(), after.into()],
        Strand::Reverse => [reverse_complement(after), reverse_complement(before)],
    }
}

fn without_stop<'a>(letters: &'a [u8], options: &Options) -> &'a [u8] {
    let has_stop = options.alphabet == Some(Alphabet::Protein) && letters.ends_with(b"*");
    &letters[..letters.len() - usize::from(has_stop)]
}
