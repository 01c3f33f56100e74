//! The way into the library: patterns and options in, results out.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};

use crate::alphabet::{Alphabet, Classes};
use crate::collector::{Collector, Halt};
use crate::doubt;
use crate::error::Error;
use crate::explanation::Explanation;
use crate::hit::Hit;
use crate::input::{Input, Layout};
use crate::options::{Engine, Options};
use crate::pattern::{self, Expanded, Motif, Pattern, PatternError};
use crate::pipeline;
use crate::plan::{self, Plan};
use crate::sink::{Detected, Sink, Wants};
use crate::vector::{CpuLevel, Kernels};
use crate::warning::Warning;

/// Some patterns, ready to be searched for in any number of inputs.
#[derive(Debug)]
pub struct Searcher {
    patterns: Vec<Pattern>,
    skipped_matrices: usize,
    options: Options,
    /// The first alphabet in which every pattern can be read.
    natural: Alphabet,
    /// The alphabet is known only once an input is, so the patterns are compiled as needed.
    compiled: Mutex<Compiled>,
}

#[derive(Debug)]
struct Compiled {
    /// The patterns as read in the natural alphabet, until they are compiled.
    read: Option<(Vec<Motif>, Classes)>,
    plans: Vec<Arc<Plan>>,
}

/// What one search did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// What the input was.
    pub detected: Detected,
    /// The whole records searched.
    pub records: u64,
    /// The letters searched.
    pub letters: u64,
    /// The rows reported or counted.
    pub hits: u128,
    /// The engines at work.
    pub engines: Vec<Engine>,
    /// The vector instructions in use.
    pub cpu_level: CpuLevel,
    /// Whether the sink ended the search early.
    pub was_stopped: bool,
}

impl Searcher {
    /// Checks the patterns. Where the alphabet is left open, one in which all can be read will do.
    pub fn new(
        patterns: impl IntoIterator<Item = Pattern>,
        options: Options,
    ) -> Result<Self, Error> {
        if !(options.pvalue > 0.0 && options.pvalue <= 1.0) {
            return Err(Error::BadPvalue(options.pvalue));
        } else if !(0.01..=0.99).contains(&options.gc) {
            return Err(Error::BadGc(options.gc));
        }
        let Expanded { patterns, skipped } =
            pattern::expand(patterns.into_iter().collect(), &options);
        let mut errors: Vec<PatternError> = Vec::new();
        for natural in Alphabet::ALL
            .into_iter()
            .filter(|&each| options.alphabet.is_none_or(|given| given == each))
        {
            match plan::read(&patterns, &options, natural) {
                Ok(read) => {
                    let compiled = Mutex::new(Compiled { read: Some(read), plans: Vec::new() });
                    let searcher =
                        Self { patterns, skipped_matrices: skipped, options, natural, compiled };
                    if let Some(alphabet) = searcher.options.alphabet {
                        searcher.plan(alphabet)?;
                    }
                    return Ok(searcher);
                }
                Err(error) => errors.push(error),
            }
        }
        // A letter that one alphabet lacks says less than a fault found in spite of the letters.
        let telling = errors.iter().position(|error| !error.is_foreign_letter()).unwrap_or(0);
        Err(errors.swap_remove(telling).into())
    }

    /// How many matrices `[:*:]` passes over, since they cannot reach its threshold.
    pub fn skipped_matrices(&self) -> usize {
        self.skipped_matrices
    }

    /// The patterns, in the order that [`Hit::pattern`] counts them. One with `[:*:]` has become one
    /// for each matrix.
    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// Searches `input` and hands the results to `sink` as they become known.
    pub fn search(
        &self,
        input: Input<'_>,
        sink: &mut (impl Sink + Send),
    ) -> Result<Summary, Error> {
        self.search_into(input, sink)
    }

    /// Searches `input` and calls `visit` with each hit and its letters, until that returns
    /// `Break`.
    pub fn for_each_hit(
        &self,
        input: Input<'_>,
        visit: impl FnMut(&Hit<'_>) -> ControlFlow<()> + Send,
    ) -> Result<Summary, Error> {
        struct Visitor<F>(F);
        impl<F: FnMut(&Hit<'_>) -> ControlFlow<()>> Sink for Visitor<F> {
            fn wants(&self) -> Wants {
                Wants::Text { context: 0 }
            }

            fn hit(&mut self, hit: &Hit<'_>) -> ControlFlow<()> {
                self.0(hit)
            }
        }
        self.search(input, &mut Visitor(visit))
    }

    /// How each pattern is read and searched: in the alphabet of the options, or else in the first
    /// of DNA, protein and text in which all can be read.
    pub fn explain(&self) -> Result<Vec<Explanation>, Error> {
        let plan = self.plan(self.natural)?;
        let (motifs, mut classes) = plan::read(&self.patterns, &self.options, self.natural)?;
        let explain = |(pattern, motif)| Explanation::new(pattern, motif, &mut classes, &plan);
        Ok(motifs.iter().enumerate().map(explain).collect())
    }

    fn search_into(
        &self,
        input: Input<'_>,
        sink: &mut (dyn Sink + Send),
    ) -> Result<Summary, Error> {
        let halted = AtomicBool::new(false);
        let mut opened = input.sniff(&self.options, &halted)?;
        let Layout { compression, format, has_title, .. } = opened.layout;
        let (plan, doubt) = self.plan_for(&mut opened.layout)?;
        let alphabet = plan.classes.alphabet();
        let detected = Detected { compression, format, alphabet, skips_title: has_title };
        let is_used =
            |&engine: &Engine| plan.engines.choices.iter().any(|choice| choice.engine == engine);
        let mut summary = Summary {
            detected,
            records: 0,
            letters: 0,
            hits: 0,
            engines: [Engine::Automaton, Engine::Bitset, Engine::Index]
                .into_iter()
                .filter(is_used)
                .collect(),
            cpu_level: Kernels::new(self.options.cpu_level).level(),
            was_stopped: sink.begin_input(&detected).is_break(),
        };
        if summary.was_stopped {
            return Ok(summary);
        }
        let of_patterns =
            self.patterns.iter().flat_map(|pattern| pattern.warnings(alphabet, self.options.regex));
        for warning in opened.layout.warning.take().into_iter().chain(doubt).chain(of_patterns) {
            sink.warn(&warning);
        }
        let collector = Collector::new(&plan, sink);
        let pipeline::Reporting { collector, outcome } =
            pipeline::run(opened, &plan, &self.options, collector, &halted);
        (summary.records, summary.letters, summary.hits) =
            (collector.records, collector.letters, collector.rows());
        match outcome {
            Err(Halt::Failed(error)) => Err(error),
            _ => Ok(Summary { was_stopped: outcome.is_err(), ..summary }),
        }
    }

    /// The plan for an input, and the warning that its alphabet calls for.
    fn plan_for(&self, layout: &mut Layout) -> Result<(Arc<Plan>, Option<Warning>), Error> {
        let taken = layout.alphabet.unwrap_or(self.natural);
        let Some(doubt) = layout.doubt else { return Ok((self.plan(taken)?, None)) };
        match self.plan(taken) {
            Ok(plan) => {
                let matters = doubt.other != taken
                    && doubt::matters(doubt, &self.patterns, &self.options, &plan);
                Ok((
                    plan,
                    matters.then_some(Warning::DoubtfulAlphabet { taken, other: doubt.other }),
                ))
            }
            // The letters allow both DNA and protein, and the search only one of them.
            Err(error) if taken != Alphabet::Text => {
                layout.alphabet = Some(doubt.other);
                let plan = self.plan(doubt.other).map_err(|_| error)?;
                Ok((plan, None))
            }
            Err(error) => Err(error),
        }
    }

    fn plan(&self, alphabet: Alphabet) -> Result<Arc<Plan>, Error> {
        let mut compiled = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = compiled.plans.iter().find(|plan| plan.classes.alphabet() == alphabet) {
            return Ok(plan.clone());
        }
        let (motifs, classes) = match compiled.read.take_if(|_| alphabet == self.natural) {
            Some(read) => read,
            None => plan::read(&self.patterns, &self.options, alphabet)
                .map_err(|error| Error::WrongAlphabet { alphabet, error })?,
        };
        let plan = Arc::new(Plan::new(motifs, classes, &self.options)?);
        compiled.plans.push(plan.clone());
        Ok(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Report;

    #[test]
    fn holding_more_than_the_limit_is_an_error() {
        let search = |pattern: &str, report| {
            let options = Options { report, most_held: 50_000, ..Options::default() };
            let input = Input::from_reader("poly-A", &[b'A'; 400_000][..]);
            let searcher = Searcher::new([Pattern::new(pattern)], options)?;
            searcher.for_each_hit(input, |_| ControlFlow::Continue(()))
        };
        for report in [Report::Spans, Report::Combinations, Report::Gaps] {
            assert!(matches!(search("A<0,>C", report), Err(Error::TooMuchHeld)));
        }
        assert_eq!(search("A<0,>C", Report::Ends).unwrap().letters, 400_000);
    }
}
