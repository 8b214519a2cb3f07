//! The description of `mixture`.

use super::Mixture;
use crate::data::Dataset;
use crate::error::Result;
use crate::family::recipe::{Context, FamilyRecipe, Halves, Traits, both};
use crate::family::structured::Covariance;
use crate::options::Options;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct MixtureParameters {
    /// Of the numbers: any matrix, one variance for each column, or one for all columns. @default "full"
    pub covariance: Covariance,
}

impl Options for MixtureParameters {}

impl FamilyRecipe for MixtureParameters {
    fn traits(&self) -> Traits {
        Traits { has_natural_zero: false, averages: true, ..Traits::USUAL }
    }

    fn halves(&self, context: &Context, data: Option<&Dataset>) -> Result<Halves> {
        Ok(both(Mixture::new(context.columns, self.covariance, data)?))
    }
}
