//! A matcher written from the definitions: it tries every start and every length of every gap, and
//! searches the reverse strand by reversing the text.

use vlg::{Alphabet, Options, Report, Strand, Strands};

use super::model::{Case, Letter, Model};
use super::search::{Reading, Row};

#[derive(Clone, Debug, Default)]
struct Match {
    start: i64,
    end: i64,
    mismatches: u8,
    ends: Vec<i64>,
    gaps: Vec<u64>,
    indels: u8,
    score: i64,
    /// The lengths of the gaps before the first string and after the last.
    margin: usize,
    last_margin: usize,
    /// Where its last string starts.
    last_start: i64,
    /// The letters of its first gap between two strings.
    first_gap: String,
}

impl Match {
    fn quality(&self) -> (u8, u8, i64) {
        (self.mismatches, self.indels, -self.score)
    }
}

/// One way in which a string matches from some letter on.
struct Fit {
    length: usize,
    mismatches: u8,
    indels: u8,
    score: i64,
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

/// The fewest edits, and the fewest indels among them, that turn `string` into each prefix of `text`.
fn distances(string: &[Letter], text: &[u8], options: &Options) -> Vec<(usize, usize)> {
    let indel = |(edits, indels): (usize, usize)| (edits + 1, indels + 1);
    let mut row: Vec<_> = (0..=text.len()).map(|length| (length, length)).collect();
    for letter in string {
        let above = row.clone();
        row[0] = indel(above[0]);
        for (index, &byte) in text.iter().enumerate() {
            let paired = (
                above[index].0 + usize::from(!matches_letter(letter, byte, options)),
                above[index].1,
            );
            row[index + 1] = paired.min(indel(above[index + 1])).min(indel(row[index]));
        }
    }
    row
}

/// The occurrences of the string `index` that start with the first letter of `text`.
fn fits(model: &Model, index: usize, text: &[u8], options: &Options) -> Vec<Fit> {
    let (string, own) = &model.strings[index];
    if let Some(site) = model.sites.get(&index) {
        let is_masked =
            |window: &&[u8]| options.skip_masked && window.iter().any(u8::is_ascii_lowercase);
        let score = text
            .get(..site.width())
            .filter(|window| !is_masked(window))
            .and_then(|window| site.score(window));
        return score
            .map(|score| Fit { length: site.width(), mismatches: 0, indels: 0, score })
            .into_iter()
            .collect();
    }
    let limit = usize::from(own.or(options.mismatches).unwrap_or(0));
    let fit = |(length, (edits, indels)): (usize, (usize, usize))| {
        (edits <= limit).then_some(Fit {
            length,
            mismatches: edits as u8,
            indels: indels as u8,
            score: 0,
        })
    };
    if options.indels && limit > 0 {
        let text = &text[..text.len().min(string.len() + limit)];
        return distances(string, text, options)
            .into_iter()
            .enumerate()
            .skip(1)
            .filter_map(fit)
            .collect();
    }
    let spare = usize::from(model.overhangs && index == model.gaps.len());
    let wrong =
        string.iter().zip(text).filter(|(letter, byte)| !matches_letter(letter, **byte, options));
    fit((string.len(), (wrong.count(), 0)))
        .filter(|_| string.len() <= text.len() + spare)
        .into_iter()
        .collect()
}

/// Every way to lay the first `count` strings on `text`, each after any length of its gap.
fn prefixes(model: &Model, count: usize, text: &[u8], options: &Options) -> Vec<Match> {
    let starts = 1..=if model.at_start { 1 } else { text.len() as i64 };
    let mut partial: Vec<_> =
        starts.map(|start| Match { start, end: start - 1, ..Match::default() }).collect();
    for index in 0..count {
        let (min, max) = if index == 0 { model.before } else { model.gaps[index - 1] };
        let all: Vec<_> =
            (0..=text.len()).map(|from| fits(model, index, &text[from..], options)).collect();
        let mut longer = Vec::new();
        for so_far in partial {
            for gap in min..=max.min(text.len()) {
                let from = so_far.end as usize + gap;
                for fit in all.get(from).into_iter().flatten() {
                    let mut next = so_far.clone();
                    next.mismatches += fit.mismatches;
                    next.indels += fit.indels;
                    next.score += fit.score;
                    (next.last_start, next.end) = (from as i64 + 1, (from + fit.length) as i64);
                    next.ends.push(next.end);
                    match index {
                        0 => next.margin = gap,
                        _ => next.gaps.push(gap as u64),
                    }
                    if index == 1 {
                        next.first_gap = text[from - gap..from].escape_ascii().to_string();
                    }
                    longer.extend(
                        options
                            .mismatches
                            .is_none_or(|most| next.mismatches <= most)
                            .then_some(next),
                    );
                }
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
            all.extend((fits && (!model.at_end || end == length)).then(|| Match {
                end,
                last_margin: margin,
                ..found.clone()
            }));
        }
    }
    all
}

/// The best match for each start and end; among equals, the one with the shortest gaps.
fn distinct(matches: impl IntoIterator<Item = Match>) -> Vec<Match> {
    let mut all: Vec<_> = matches.into_iter().collect();
    all.sort_by_cached_key(|found| {
        (
            found.start,
            found.end,
            found.quality(),
            found.margin,
            found.gaps.clone(),
            found.last_margin,
        )
    });
    all.dedup_by_key(|found| (found.start, found.end));
    all
}

fn is_by_span(report: Report) -> bool {
    matches!(
        report,
        Report::Ends | Report::Spans | Report::Maximal | Report::Disjoint | Report::Best
    )
}

fn report(mut model: Model, text: &[u8], strand: Strand, options: &Options) -> Vec<Match> {
    let length = text.len() as i64;
    if !is_by_span(options.report) {
        // A combination is a tuple of strings: its margins need only fit.
        model.before.1 = if model.at_start { model.before.1 } else { model.before.0 };
        model.after.1 = if model.at_end { model.after.1 } else { model.after.0 };
        return matches(&model, text, options);
    }
    let mut spans = distinct(matches(&model, text, options));
    let at = |end, span: &Match| Match { start: end, end, ..span.clone() };
    match options.report {
        Report::Ends if strand == Strand::Reverse => {
            distinct(spans.iter().map(|span| at((span.end - 1) % length + 1, span)))
        }
        Report::Ends => {
            let is_new = |span: &&Match| !spans.iter().any(|other| other.end == span.end - length);
            distinct(spans.iter().filter(is_new).map(|span| at(span.end, span)))
        }
        Report::Best => {
            spans.sort_by_key(|span| (span.quality(), span.start, span.end));
            let mut is_taken = vec![false; text.len()];
            spans.retain(|span| {
                let indices =
                    || (span.start..=span.end).map(|position| ((position - 1) % length) as usize);
                let is_free = indices().all(|index| !is_taken[index]);
                indices().for_each(|index| is_taken[index] |= is_free);
                is_free
            });
            spans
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
    for index in 0..model.strings.len() {
        let mut found = prefixes(&model, index + 1, text, options);
        found.retain(|found| found.start <= last_start as i64);
        let mut places: Vec<_> = found.iter().map(|found| (found.end, found.last_start)).collect();
        places.sort();
        places.dedup();
        for &(end, start) in &places {
            let distance = |earlier: i64| usize::try_from(start - 1 - earlier);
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
                ends: edges,
                gaps: vec![index as u64],
                ..Match::default()
            });
        }
        before = places.into_iter().map(|(end, _)| end).collect();
    }
    nodes.sort_by_key(|node| (node.gaps.clone(), node.end, node.ends.clone()));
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
                rows.extend(found.into_iter().map(|mut found| {
                    let reading = options.extract.map(|_| {
                        // With indels, strings of other lengths may leave a gap of the same.
                        let gap = if options.indels {
                            found.first_gap.len().to_string()
                        } else {
                            found.first_gap.clone()
                        };
                        Reading {
                            mismatches: found.mismatches,
                            indels: found.indels,
                            score: found.score,
                            gap,
                        }
                    });
                    if is_by_span(options.report) {
                        found.ends.clear();
                        found.gaps.clear();
                    }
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
                        reading,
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
