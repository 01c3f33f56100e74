//! The command line resolved: which patterns, in which files, with which options.

use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use vlg::{Options, Pattern, Report, Searcher};

use super::arguments::{Patterns, Run};

pub struct Request {
    pub searcher: Searcher,
    /// Never empty; `-` is standard input.
    pub files: Vec<PathBuf>,
    pub pattern_files: Vec<PathBuf>,
    pub shows_pattern: bool,
    pub shows_strand: bool,
    pub is_circular: bool,
    pub threads: usize,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

impl Request {
    pub fn new(mut typed: Patterns, report: Report, run: Option<&Run>) -> Result<Self> {
        let mut options = Options::default();
        options.report = report;
        options.strands = typed.strand.value();
        options.mismatches = typed.mismatches;
        options.circular = typed.circular;
        options.regex = typed.regex;
        options.ignore_case = typed.ignore_case;
        options.skip_masked = typed.skip_masked;
        options.ungap = typed.ungap;
        options.alphabet = typed.alphabet.value();
        options.engine = typed.engine.value();
        options.cpu_level = typed.cpu.value();
        options.format = run.and_then(|run| run.input_format.value());
        options.threads = run.and_then(|run| run.threads).and_then(NonZeroUsize::new);

        match typed.pattern.take() {
            Some(pattern) if typed.expressions.is_empty() && typed.pattern_files.is_empty() => {
                typed.expressions.push(pattern)
            }
            file => drop(typed.files.splice(..0, file.map(PathBuf::from))),
        }
        ensure!(
            run.is_some() || typed.files.is_empty(),
            "explain takes no file; give several patterns with -e"
        );
        if typed.files.is_empty() {
            typed.files.push("-".into());
        }
        let reads_input = |paths: &[PathBuf]| paths.iter().any(|path| is_standard_input(path));
        let is_contested =
            run.is_some() && reads_input(&typed.files) && reads_input(&typed.pattern_files);
        ensure!(
            !is_contested,
            "standard input cannot hold both the patterns and the sequences; name a file"
        );

        let mut patterns: Vec<_> = typed
            .expressions
            .into_iter()
            .map(|text| Pattern::new(text.into_encoded_bytes()))
            .collect();
        for path in &typed.pattern_files {
            patterns.extend(read_patterns(path)?);
        }
        patterns.retain(|pattern| !(typed.skip_frequent && pattern.is_frequent()));
        Ok(Self {
            shows_pattern: patterns.len() > 1 || !typed.pattern_files.is_empty(),
            shows_strand: options.strands != vlg::Strands::Forward,
            is_circular: options.circular,
            threads: options.thread_count(),
            searcher: Searcher::new(patterns, options)?,
            files: typed.files,
            pattern_files: typed.pattern_files,
        })
    }
}

fn read_patterns(path: &Path) -> Result<Vec<Pattern>> {
    let (name, mut content) = (path.display().to_string(), Vec::new());
    if is_standard_input(path) {
        std::io::stdin().read_to_end(&mut content).context("stdin")?;
    } else {
        content = std::fs::read(path).with_context(|| name.clone())?;
    }
    Ok(Pattern::from_file(&name, &content)?)
}
