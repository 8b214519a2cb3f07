//! A family's distance between two rows, for distance matrices and silhouettes.

use super::{Callbacks, Distance, FamilySpec};
use crate::data::Dataset;
use crate::error::Result;
use crate::matrix::Matrix;
use std::rc::Rc;

/// Both rows may have gaps, and are compared where both have a value. Rows with no such column are infinitely far apart.
pub struct Pairwise {
    distance: Rc<dyn Distance>,
    is_precomputed: bool,
}

impl Pairwise {
    /// Checks `data` for the distance; the rows stay as they are.
    pub fn new(spec: &FamilySpec, callbacks: Option<Rc<dyn Callbacks>>, data: &mut Dataset) -> Result<Self> {
        let distance = spec.between_rows(data, callbacks)?;
        distance.admit(data)?;
        spec.check_shape(data)?;
        Ok(Self { distance, is_precomputed: !spec.traits().rows_are_points })
    }

    /// Checks a second data set with the same columns, whose rows will be the targets for those of `data`.
    pub fn admit_targets(&self, data: &mut Dataset, targets: &mut Dataset) -> Result<()> {
        if targets.has_gaps() {
            data.expect_gaps();
        }
        self.distance.admit(targets)
    }

    /// Whether the rows are points, rather than lists of distances to one another.
    pub fn has_points(&self) -> bool {
        !self.is_precomputed
    }

    /// The listed rows as the far side of [`Self::distances`].
    pub fn targets(&self, data: &Dataset, rows: &[usize]) -> Matrix {
        if self.is_precomputed {
            return Matrix::new(rows.iter().map(|&row| data.source_row(row) as f64).collect(), 1);
        }
        data.values().select(rows)
    }

    /// The listed rows against at least one target, row-major.
    pub fn distances(&self, data: &Dataset, rows: &[usize], targets: &Matrix, out: &mut [f64]) -> Result<()> {
        self.distance.distances(data, rows, targets, out)
    }
}
