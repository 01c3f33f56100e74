//! A matrix as its file gives it.

use std::sync::Arc;

/// How often A, C, G and T stand at one position of a site.
pub type Column = [f64; 4];

/// The counts of a DNA binding site, from [`Matrix::from_file`]. A pattern names it as `[:CTCF:]`,
/// once it is among the [`Options`](crate::Options).
#[derive(Clone, Debug)]
pub struct Matrix {
    /// Its accession, and then any other names. Invariant: there is one.
    pub(super) names: Arc<[String]>,
    /// Invariant: there is one, and no count is negative or huge.
    pub(super) columns: Arc<[Column]>,
}

impl Matrix {
    /// Its accession, such as `MA0139.2`, or its name if it has none.
    pub fn accession(&self) -> &str {
        &self.names[0]
    }

    /// Its name, such as `CTCF`, or its accession if it has none.
    pub fn name(&self) -> &str {
        self.names.get(1).unwrap_or(&self.names[0])
    }

    /// For each position, the counts of A, C, G and T.
    pub fn counts(&self) -> &[[f64; 4]] {
        &self.columns
    }
}
