//! `vlg amplicons`: from its arguments to a search.

use anyhow::Result;
use vlg::{Options, Part, Pcr, PrimerPair};

use super::arguments::AmpliconsArguments;
use super::batch::Batch;
use super::outcome::Outcome;
use super::output::{
    AmpliconsView, CountBy, CountsView, Extras, FeatureFormat, FeaturesView, HitFormat, HitsView,
    Wording,
};
use super::request::{self, Request};

pub fn run(typed: AmpliconsArguments) -> Result<Outcome> {
    let files = request::inputs(typed.files.clone(), &typed.primer_files)?;
    let (pcr, mut options) = (pcr(&typed)?, Options::default());
    options.indels = typed.indels;
    options.circular = typed.circular;
    options.extract = typed.trim.then_some(Part::Inner);
    typed.means.apply(&mut options);
    let patterns = pcr.patterns(&mut options)?;

    let extras = Extras { extract: typed.trim, cigar: typed.indels, scores: false };
    let features = if typed.circular { FeaturesView::on_circles } else { FeaturesView::new };
    let counts =
        typed.count_by.or((typed.amount.count || typed.amount.quiet).then_some(CountBy::Total));
    let wording = match (counts, typed.format) {
        (Some(by), _) => Wording::AsHits(Box::new(CountsView::new(by, typed.amount.max_count))),
        (None, HitFormat::Tsv) => Wording::Tsv,
        (None, HitFormat::Jsonl) => Wording::Jsonl,
        (None, HitFormat::Bed) => Wording::AsHits(Box::new(features(FeatureFormat::Bed, extras))),
        (None, HitFormat::Gff) => Wording::AsHits(Box::new(features(FeatureFormat::Gff, extras))),
        (None, format) => Wording::AsHits(Box::new(HitsView::new(format, options.report, extras))),
    };
    let request = Request::of(patterns, options, files, typed.primer_files, Some(&typed.run))?;
    Batch::new(request, typed.run, typed.amount, typed.labels)
        .show(AmpliconsView::new(pcr, wording))
}

fn pcr(typed: &AmpliconsArguments) -> Result<Pcr> {
    let mut pairs = Vec::new();
    if let (Some(forward), Some(reverse)) = (&typed.forward, &typed.reverse) {
        pairs.push(PrimerPair::new(
            "amplicon",
            forward.as_encoded_bytes(),
            reverse.as_encoded_bytes(),
        )?);
    }
    for path in &typed.primer_files {
        pairs.extend(PrimerPair::from_file(&path.display().to_string(), &request::read(path)?)?);
    }
    let mut pcr = Pcr::new(pairs);
    pcr.sizes = typed.size.clone().unwrap_or(pcr.sizes);
    pcr.mismatches = typed.mismatches.unwrap_or(0);
    pcr.exact_end = typed.exact_end.unwrap_or(0);
    pcr.single_primer = typed.single_primer;
    Ok(pcr)
}
