//! The words of `vlg explain`.

use vlg::{ExplainedString, Explanation, Gap, Pattern};

use super::escape::for_terminal;

pub fn explain(patterns: &[Pattern], explanations: &[Explanation]) -> String {
    let paragraphs = patterns.iter().zip(explanations).map(|(pattern, explanation)| {
        let lines = lines(pattern.reading_in(explanation.alphabet), explanation).into_iter();
        lines.map(|(label, value)| format!("{label:<20}{value}\n")).collect::<String>()
    });
    paragraphs.collect::<Vec<_>>().join("\n")
}

fn lines(pattern: &Pattern, explanation: &Explanation) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    let mut add = |label: &str, value: String| lines.push((label.to_owned(), value));
    if pattern.name() != pattern.text() {
        add("name", for_terminal(pattern.name()));
    }
    add("pattern", for_terminal(pattern.text()));
    add("read as", format!("{} ({})", explanation.spelling, explanation.alphabet));
    for (index, string) in explanation.strings.iter().enumerate() {
        add(&format!("string {}", index + 1), describe(string));
        if let Some(matrix) = &string.matrix {
            add("  consensus", matrix.consensus.clone());
            add("  information", matrix.information.iter().map(|&bits| bar(bits)).collect());
            add(
                "  threshold",
                format!(
                    "{:.2} bits of at most {:.2}; p-value {:.2e}",
                    matrix.threshold, matrix.best_score, string.chance
                ),
            );
        }
        if let Some(&gap) = explanation.gaps.get(index) {
            add(&format!("gap {}", index + 1), lengths(gap));
        }
    }
    add("match length", lengths(explanation.length));
    if explanation.mismatches > 0 {
        add("mismatches", format!("up to {} in all", explanation.mismatches));
    }
    if let Some(reverse) = &explanation.reverse_complement {
        add("reverse complement", reverse.clone());
    }
    add(
        "expected by chance",
        format!("about {} ends in a million random letters", rounded(explanation.ends_per_million)),
    );
    add("engine", format!("{}: {}", explanation.engine, explanation.reason));
    lines
}

fn describe(string: &ExplainedString) -> String {
    let [one, several] =
        if string.has_indels { ["edit", "edits"] } else { ["mismatch", "mismatches"] };
    let limit = match (string.mismatches, &string.matrix) {
        (_, Some(matrix)) => format!("the matrix {}", for_terminal(matrix.name.as_bytes())),
        (0, _) => "exact".to_owned(),
        (1, _) => format!("up to 1 {one}"),
        (count, _) => format!("up to {count} {several}"),
    };
    let (length, spacing) = (letters(string.length as u64), rounded(1.0 / string.chance));
    format!("{}: {length}, {limit}, by chance 1 in {spacing}", string.spelling)
}

/// A bar whose full height is 2 `bits`.
fn bar(bits: f64) -> char {
    ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][((4.0 * bits) as usize).min(7)]
}

fn letters(count: u64) -> String {
    format!("{count} letter{}", if count == 1 { "" } else { "s" })
}

fn lengths(gap: Gap) -> String {
    match gap.max() {
        Some(max) if max == gap.min() => letters(max),
        Some(max) => format!("{} to {max} letters", gap.min()),
        None => format!("at least {}", letters(gap.min())),
    }
}

/// `value` with the few digits that an estimate deserves.
fn rounded(value: f64) -> String {
    match value {
        0.01..10.0 => format!("{value:.2}").trim_end_matches('0').trim_end_matches('.').to_owned(),
        10.0..1e9 => format!("{value:.0}"),
        _ => format!("{value:.1e}"),
    }
}
