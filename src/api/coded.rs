//! Fits and predictions on rows that have already been checked and coded.

use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use crate::family::{Callbacks, Distance, Family, FamilySpec};
use crate::fit::{self, Model};
use crate::matrix::Matrix;
use std::rc::Rc;

/// A fit, with the family that can tell what its prototypes hold.
pub struct CodedFit {
    pub model: Model,
    pub family: Family,
}

/// The prototypes' centres in the user's units, row-major.
pub fn centres(columns: &[Column], prototypes: &Matrix) -> Vec<f64> {
    let cells = prototypes.rows().flat_map(|prototype| columns.iter().zip(prototype));
    cells.map(|(column, &coded)| column.decode(coded)).collect()
}

/// Fitted prototypes, with the distance that measures new rows against them.
pub struct Predictor {
    pub distance: Rc<dyn Distance>,
    pub prototypes: Matrix,
}

impl Predictor {
    /// Checks and prepares `data` for the family. The prototypes are checked too, since they may come from a file.
    pub fn new(
        family: &FamilySpec,
        callbacks: Option<Rc<dyn Callbacks>>,
        prototypes: Matrix,
        data: &mut Dataset,
    ) -> Result<Self> {
        let distance = family.distance(data.columns(), callbacks)?;
        distance.admit(data)?;
        let is_large_enough = prototypes.height() > 0 && prototypes.width() >= data.width();
        if !is_large_enough || !prototypes.rows().all(|prototype| distance.accepts(prototype)) {
            return Err(Error::invalid_model("its prototypes do not suit its family and columns"));
        }
        Ok(Self { distance, prototypes })
    }

    /// Each row's nearest prototype, or [`fit::UNASSIGNED`] for a row with no value at all.
    pub fn labels(&self, data: &Dataset) -> Result<Vec<u32>> {
        fit::predict(data, &*self.distance, &self.prototypes)
    }

    /// From each row to each prototype.
    pub fn distances(&self, data: &Dataset) -> Result<Matrix> {
        fit::distances_to(data, &*self.distance, &self.prototypes)
    }
}
