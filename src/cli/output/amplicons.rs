//! The products of primers: in tables of their own, or else as hits.

use vlg::{Amplicon, Hit, Pcr, Wants};

use super::destination::Ending;
use super::escape;
use super::page::{Page, columns_of, record_label, sign};
use super::printer::View;

/// Shows only the hits that are products, each under the index of its pair.
pub struct AmpliconsView {
    pcr: Pcr,
    wording: Wording,
}

pub enum Wording {
    Tsv,
    Jsonl,
    AsHits(Box<dyn View>),
}

const NAMES: [&str; 4] = ["file", "record", "pair", "strand"];
const NUMBERS: [&str; 5] = ["start", "end", "size", "forward_mismatches", "reverse_mismatches"];

impl AmpliconsView {
    pub fn new(pcr: Pcr, wording: Wording) -> Self {
        Self { pcr, wording }
    }

    fn row(&self, page: &mut Page, hit: &Hit<'_>, amplicon: Amplicon) {
        page.take(1);
        let Page { text, file, has_headers, patterns, .. } = page;
        let names = [
            &file[..],
            record_label(hit.record, file, *has_headers),
            &patterns[amplicon.pair],
            &[sign(hit.strand)],
        ];
        let numbers = [
            hit.start,
            hit.end,
            hit.end + 1 - hit.start,
            amplicon.forward_mismatches.into(),
            amplicon.reverse_mismatches.into(),
        ];
        if matches!(self.wording, Wording::Tsv) {
            for name in &names[..3] {
                escape::as_text(text, name, escape::cell);
                text.push(b'\t');
            }
            text.extend([sign(hit.strand), b'\t']);
            columns_of(text, numbers);
        } else {
            for (index, (key, name)) in NAMES.iter().zip(names).enumerate() {
                text.extend(format!("{}\"{key}\":", if index == 0 { '{' } else { ',' }).bytes());
                escape::json(text, name);
            }
            NUMBERS
                .iter()
                .zip(numbers)
                .for_each(|(key, number)| text.extend(format!(",\"{key}\":{number}").bytes()));
            text.push(b'}');
        }
        text.push(b'\n');
    }

    fn as_hits(&mut self, show: impl FnOnce(&mut dyn View)) {
        if let Wording::AsHits(view) = &mut self.wording {
            show(&mut **view);
        }
    }
}

impl View for AmpliconsView {
    fn wants(&self) -> Wants {
        match &self.wording {
            Wording::AsHits(view) if let wants @ Wants::Text { .. } = view.wants() => wants,
            _ => Wants::Text { context: 0 },
        }
    }

    fn begin(&mut self, page: &mut Page) {
        page.patterns.truncate(self.pcr.pairs.len());
        if matches!(self.wording, Wording::Tsv) {
            writeln!(page, "{}\t{}", NAMES.join("\t"), NUMBERS.join("\t"));
        }
        self.as_hits(|view| view.begin(page));
    }

    fn hit(&mut self, page: &mut Page, hit: &Hit<'_>) {
        let Some(amplicon) = self.pcr.amplicon(hit) else { return };
        let Wording::AsHits(view) = &mut self.wording else { return self.row(page, hit, amplicon) };
        let mut hit = *hit;
        hit.pattern = amplicon.pair;
        view.hit(page, &hit);
    }

    fn end_record(&mut self, page: &mut Page, name: &[u8]) {
        self.as_hits(|view| view.end_record(page, name));
    }

    fn end_file(&mut self, page: &mut Page, ending: Ending) {
        self.as_hits(|view| view.end_file(page, ending));
    }

    fn end(&mut self, page: &mut Page, totals: Ending) {
        self.as_hits(|view| view.end(page, totals));
    }
}
