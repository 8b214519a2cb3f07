//! The share of the columns in which a row and a centroid differ, or the mean of their losses.

use super::{LossMatrix, Norm, NormKind};
use crate::data::Column;
use crate::error::{Result, number_phrase};
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{CentroidSpec, Distance};
use crate::options::{Options, invalid, member_path};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct HammingParameters {
    /// For `hamming` and `kmodes`: what it costs to stand in for one category with another.
    // Here it is a row-major square matrix for each column, or an empty one for plain mismatches.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Losses"))]
    pub losses: Vec<Vec<f64>>,
}

impl Options for HammingParameters {
    fn check(&self, parent: &str) -> Result<()> {
        let Some(&loss) = self.losses.iter().flatten().find(|loss| !(0.0..=1e100).contains(*loss)) else {
            return Ok(());
        };
        Err(invalid(&format!("Each of {}", member_path(parent, "losses")), "from 0 to 1e100", &number_phrase(loss)))
    }
}

impl HammingParameters {
    pub(crate) fn loss_matrices(&self, columns: &[Column]) -> Result<Vec<LossMatrix>> {
        let given = self.losses.iter().zip(columns).enumerate().filter(|(_, (losses, _))| !losses.is_empty());
        given.map(|(index, (losses, column))| LossMatrix::new(index, column, losses)).collect()
    }
}

impl DistanceRecipe for HammingParameters {
    fn traits(&self) -> Traits {
        Traits { numbers_are_categories: true, ..Traits::USUAL }
    }

    fn build(&self, context: &Context, pairing: Pairing) -> Result<Rc<dyn Distance>> {
        let columns = context.columns;
        Ok(Rc::new(Norm::new(NormKind::Hamming, columns, pairing.has_shares, self.loss_matrices(columns)?)))
    }

    fn closed_form(&self, _squared: bool) -> Option<CentroidSpec> {
        Some(CentroidSpec::Mode)
    }
}
