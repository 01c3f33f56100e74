//! The command line resolved: which patterns, in which files, with which options.

use std::ffi::OsString;
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use vlg::{Matrix, Options, Pattern, Report, Searcher, Strands};

use super::arguments::{Means, Patterns, Run};
use super::outcome::complain;

pub struct Request {
    pub searcher: Searcher,
    /// `-` is standard input.
    pub files: Vec<PathBuf>,
    /// The files that patterns and matrices came from.
    pub definitions: Vec<PathBuf>,
    pub shows_pattern: bool,
    pub shows_strand: bool,
    /// Whether the command has `--strand`, so that an error may name it.
    pub has_strand_flag: bool,
    pub is_circular: bool,
    pub threads: usize,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

impl Request {
    /// `options` hold what the command itself asks for.
    pub fn new(mut typed: Patterns, mut options: Options, run: Option<&Run>) -> Result<Self> {
        options.strands = typed.strand.value();
        options.mismatches = typed.mismatches;
        options.indels = typed.indels;
        options.pvalue = typed.pvalue.unwrap_or(options.pvalue);
        options.gc = typed.gc.unwrap_or(options.gc);
        options.circular = typed.circular;
        options.regex = typed.regex;
        options.ignore_case = typed.ignore_case;
        typed.means.apply(&mut options);
        match typed.pattern.take() {
            Some(pattern) if typed.expressions.is_empty() && typed.pattern_files.is_empty() => {
                typed.expressions.push(pattern)
            }
            Some(file) => typed.files.insert(0, file.into()),
            None => {}
        }
        ensure!(
            run.is_some() || typed.files.is_empty(),
            "explain takes no file; give several patterns with -e"
        );
        let definitions = [&typed.pattern_files[..], &typed.matrices].concat();
        let files = if run.is_some() { inputs(typed.files, &definitions)? } else { Vec::new() };

        for path in &typed.matrices {
            options.matrices.extend(Matrix::from_file(&path.display().to_string(), &read(path)?)?);
        }
        let texts = typed.expressions.into_iter().map(OsString::into_encoded_bytes);
        let mut patterns: Vec<_> = texts.map(Pattern::new).collect();
        for path in &typed.pattern_files {
            patterns.extend(Pattern::from_file(&path.display().to_string(), &read(path)?)?);
        }
        patterns.retain(|pattern| !(typed.skip_frequent && pattern.is_frequent()));
        let mut request = Self::of(patterns, options, files, definitions, run)?;
        request.shows_pattern |= !typed.pattern_files.is_empty();
        request.has_strand_flag = true;
        Ok(request)
    }

    pub fn of(
        patterns: Vec<Pattern>,
        mut options: Options,
        files: Vec<PathBuf>,
        definitions: Vec<PathBuf>,
        run: Option<&Run>,
    ) -> Result<Self> {
        options.format = run.and_then(|run| run.input_format.value());
        options.threads = run.and_then(|run| run.threads).and_then(NonZeroUsize::new);
        let (shows_strand, is_circular, threads) =
            (options.strands != Strands::Forward, options.circular, options.thread_count());
        let searcher = Searcher::new(patterns, options)?;
        if let skipped @ 1.. = searcher.skipped_matrices() {
            let total =
                if skipped == 1 { "1 matrix".to_owned() } else { format!("{skipped} matrices") };
            complain(format_args!(
                "warning: skipped {total} that cannot reach the threshold; lower it to search for them"
            ));
        }
        let shows_pattern = searcher.patterns().len() > 1
            || searcher.patterns().iter().any(|pattern| pattern.name() != pattern.text());
        Ok(Self {
            searcher,
            files,
            definitions,
            shows_pattern,
            shows_strand,
            has_strand_flag: false,
            is_circular,
            threads,
        })
    }
}

impl Means {
    pub fn apply(&self, options: &mut Options) {
        options.skip_masked = self.skip_masked;
        options.ungap = self.ungap;
        options.alphabet = self.alphabet.value();
        options.engine = self.engine.value();
        options.cpu_level = self.cpu.value();
    }
}

/// Options that differ from the defaults in their `report` alone.
pub fn reporting(report: Report) -> Options {
    let mut options = Options::default();
    options.report = report;
    options
}

/// The files to search: those that were `named`, or else standard input.
pub fn inputs(mut named: Vec<PathBuf>, definitions: &[PathBuf]) -> Result<Vec<PathBuf>> {
    if named.is_empty() {
        named.push("-".into());
    }
    let reads_input = |paths: &[PathBuf]| paths.iter().any(|path| is_standard_input(path));
    ensure!(
        !(reads_input(&named) && reads_input(definitions)),
        "standard input cannot hold both the patterns and the sequences; name a file"
    );
    Ok(named)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    if !is_standard_input(path) {
        return std::fs::read(path).with_context(|| path.display().to_string());
    }
    let mut content = Vec::new();
    std::io::stdin().read_to_end(&mut content).context("stdin")?;
    Ok(content)
}
