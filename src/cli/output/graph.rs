//! The implicit gap graph, as JSON lines or for Graphviz.

use clap::ValueEnum;
use vlg::{Node, Strand};

use super::destination::Ending;
use super::escape;
use super::page::{Page, record_label, sign};
use super::printer::View;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GraphFormat {
    /// A JSON object for each node
    Jsonl,
    /// The DOT language of Graphviz
    Dot,
}

pub struct GraphView {
    format: GraphFormat,
    /// Counts the records, whose names need not differ, to keep their nodes apart in DOT.
    record: u64,
}

impl GraphView {
    pub fn new(format: GraphFormat) -> Self {
        Self { format, record: 1 }
    }

    fn jsonl(page: &mut Page, node: &Node<'_>) {
        let labels = [
            (page.columns.file, "\"file\":", &page.file[..]),
            (true, "\"record\":", record_label(node.record, &page.file, page.has_headers)),
            (page.columns.pattern, "\"pattern\":", &page.patterns[node.pattern]),
            (page.columns.strand, "\"strand\":", &[sign(node.strand)]),
        ];
        page.text.push(b'{');
        for (_, key, name) in labels.into_iter().filter(|&(is_shown, ..)| is_shown) {
            page.text.extend(key.as_bytes());
            escape::json(&mut page.text, name);
            page.text.push(b',');
        }
        write!(page, "\"string\":{},\"end\":{}", node.string + 1, node.end);
        if let Some((first, last)) = node.edges {
            write!(page, ",\"first\":{first},\"last\":{last}");
        }
        writeln!(page, "}}");
    }

    fn dot(&self, page: &mut Page, node: &Node<'_>) {
        let strand = if node.strand == Strand::Forward { 'f' } else { 'r' };
        let id = |string: usize, end: u64| {
            format!("n{}_{}{strand}_{}_{end}", self.record, node.pattern + 1, string + 1)
        };
        let labels = [
            page.columns.file.then_some(&page.file[..]),
            Some(record_label(node.record, &page.file, page.has_headers)),
            page.columns.pattern.then(|| &page.patterns[node.pattern][..]),
            page.columns.strand.then_some(&[sign(node.strand)][..]),
        ]
        .map(|label| label.map(escape::dot));
        let (labels, own) =
            (labels.into_iter().flatten().collect::<Vec<_>>().join(" "), id(node.string, node.end));
        writeln!(page, "  {own} [label=\"{labels}\\nP{} at {}\"];", node.string + 1, node.end);
        let edges = match node.edges {
            None => vec![],
            Some((first, last)) if first == last => vec![(first, "")],
            Some((first, last)) => vec![(first, " [label=first]"), (last, " [label=last]")],
        };
        edges.into_iter().for_each(|(end, label)| {
            writeln!(page, "  {own} -> {}{label};", id(node.string - 1, end))
        });
    }
}

impl View for GraphView {
    fn begin(&mut self, page: &mut Page) {
        if self.format == GraphFormat::Dot {
            writeln!(page, "digraph gaps {{\n  rankdir=RL;\n  node [shape=box];");
        }
    }

    fn node(&mut self, page: &mut Page, node: &Node<'_>) {
        match self.format {
            GraphFormat::Jsonl => Self::jsonl(page, node),
            GraphFormat::Dot => self.dot(page, node),
        }
    }

    fn end_record(&mut self, _: &mut Page, _: &[u8]) {
        self.record += 1;
    }

    fn end_file(&mut self, _: &mut Page, ending: Ending) {
        self.record += u64::from(ending == Ending::Broken);
    }

    fn end(&mut self, page: &mut Page, _: Ending) {
        if self.format == GraphFormat::Dot {
            writeln!(page, "}}");
        }
    }
}
