//! Checked parameters, and the fits that they can run.

use super::coded::CodedFit;
use super::column::ColumnSpec;
use super::model::Kcca;
use super::schema::Schema;
use crate::data::{Dataset, Scaling};
use crate::error::{Error, Result, number_phrase};
use crate::family::{Callbacks, Family, FamilySpec};
use crate::fit::{self, FitOptions, Given, Observer, Share};
use crate::options::invalid;
use ndarray::{Array2, ArrayView1, ArrayView2};
use std::rc::Rc;

/// Parameters that have passed [`KccaParams::check`](crate::KccaParams::check). They serve any number of fits.
#[derive(Debug, Clone)]
pub struct ValidParams {
    pub(super) k: usize,
    pub(super) family: FamilySpec,
    pub(super) scaling: Scaling,
    pub(super) columns: Option<Vec<ColumnSpec>>,
    pub(super) start: Option<Array2<f64>>,
    pub(super) options: FitOptions,
}

impl ValidParams {
    /// Partitions the rows, in which NaN is a gap. The view may have any layout.
    pub fn fit(&self, rows: ArrayView2<f64>) -> Result<Kcca> {
        self.fit_view(rows, None)
    }

    /// Like [`Self::fit`]. A weight of 3 equals three copies, and a row of weight 0 gets a label but has no say.
    pub fn fit_weighted(&self, rows: ArrayView2<f64>, weights: ArrayView1<f64>) -> Result<Kcca> {
        self.fit_view(rows, Some(checked_weights(weights, rows.nrows())?))
    }

    /// A share of the restarts on coded data, which the family may transform. `None` if no restart falls to the share.
    pub fn fit_coded(
        &self,
        data: &mut Dataset,
        callbacks: Option<Rc<dyn Callbacks>>,
        share: Share,
        observer: Option<Observer>,
    ) -> Result<Option<CodedFit>> {
        self.options.check_against(data)?;
        let family = Family::new(&self.family, callbacks, data)?;
        let model = fit::fit_share(data, &family, self.k, &self.options, share, observer)?;
        Ok(model.map(|model| CodedFit { model, family }))
    }

    fn fit_view(&self, rows: ArrayView2<f64>, weights: Option<Vec<f64>>) -> Result<Kcca> {
        let schema = Schema::of(rows, self.columns.as_deref(), self.family.traits())?;
        let mut warnings = Vec::new();
        let mut data = Dataset::training(schema.read(rows)?, schema.columns(), weights, self.scaling, &mut warnings)?;
        let mut params = self.clone();
        if let Some(start) = &self.start {
            let points = schema.read_start(start.view()).and_then(|at| Dataset::coded_as(at, data.columns().clone()));
            let points = points.map_err(|error| Error::invalid_option(format!("In the start: {error}")))?;
            params.options.given = Some(Given::Points(points.into()));
        }
        let fitted = params.fit_coded(&mut data, None, Share::WHOLE, None)?.expect("there is always a first restart");
        let family = params.family.settled(data.width());
        Ok(Kcca::new(family, schema, data.columns(), fitted, self.options.seed, warnings))
    }
}

fn checked_weights(weights: ArrayView1<f64>, rows: usize) -> Result<Vec<f64>> {
    if weights.len() != rows {
        let count = weights.len();
        return Err(Error::invalid_option(format!(
            "weights must have one entry for each of the {rows} rows, but has {count}."
        )));
    }
    // Within this range no weighted sum overflows or vanishes.
    match weights.iter().position(|&weight| weight != 0.0 && !(1e-30..=1e30).contains(&weight)) {
        Some(row) => {
            Err(invalid(&format!("weights[{row}]"), "0, or a number from 1e-30 to 1e30", &number_phrase(weights[row])))
        }
        None => Ok(weights.to_vec()),
    }
}
