//! Finding the matrix that a pattern names.

use super::counts::Matrix;

/// The most candidates that an error lists.
const MOST_LISTED: usize = 12;
const MOST_SUGGESTED: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LookupFault {
    #[error("this names a weight matrix, but none is loaded; give --matrices FILE")]
    NoneLoaded,
    #[error("no matrix has this name; the nearest are {0}")]
    Unknown(String),
    #[error("several matrices have this name; write the accession of one: {0}")]
    Ambiguous(String),
}

/// An exact accession counts first, then an exact name, then either in any case or without a version.
pub fn look_up<'a>(matrices: &'a [Matrix], name: &str) -> Result<&'a Matrix, LookupFault> {
    let is_unversioned = |matrix: &Matrix| {
        matrix.accession().rsplit_once('.').is_some_and(|(stem, _)| stem.eq_ignore_ascii_case(name))
    };
    let tests: [&dyn Fn(&Matrix) -> bool; 4] = [
        &|matrix| matrix.accession() == name,
        &|matrix| matrix.names.iter().any(|own| own == name),
        &|matrix| matrix.names.iter().any(|own| own.eq_ignore_ascii_case(name)),
        &is_unversioned,
    ];
    for test in tests {
        let found: Vec<_> = matrices.iter().filter(|matrix| test(matrix)).collect();
        match found[..] {
            [] => {}
            // The same matrix may have been loaded twice.
            [first, ..] if found.iter().all(|other| other.columns == first.columns) => {
                return Ok(first);
            }
            _ => return Err(LookupFault::Ambiguous(list(&found))),
        }
    }
    let mut nearest: Vec<_> = matrices.iter().collect();
    let wanted: String = name.to_lowercase().chars().take(100).collect();
    nearest.sort_by_cached_key(|matrix| {
        matrix
            .names
            .iter()
            .map(|own| strsim::damerau_levenshtein(&own.to_lowercase(), &wanted))
            .min()
    });
    nearest.truncate(MOST_SUGGESTED);
    Err(if nearest.is_empty() {
        LookupFault::NoneLoaded
    } else {
        LookupFault::Unknown(list(&nearest))
    })
}

fn list(matrices: &[&Matrix]) -> String {
    let label = |matrix: &&Matrix| match (matrix.accession(), matrix.name()) {
        (accession, name) if accession == name => accession.to_owned(),
        (accession, name) => format!("{accession} ({name})"),
    };
    let mut labels: Vec<_> = matrices.iter().take(MOST_LISTED).map(label).collect();
    if matrices.len() > MOST_LISTED {
        labels.push(format!("and {} more", matrices.len() - MOST_LISTED));
    }
    labels.join(", ")
}
