//! The description of `mahalanobis` and `gaussian`.

use super::ellipsoid::Ellipsoid;
use super::shape::Covariance;
use super::whitened::Whitened;
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Distance;
use crate::family::recipe::{Context, FamilyRecipe, Halves, Traits, both};
use crate::options::Options;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct EllipsoidParameters {
    /// Whether all clusters have one covariance. @default false
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub shared: bool,
    /// Any matrix, one variance for each column, or one for all columns. @default "full"
    #[serde(skip_serializing_if = "is_full")]
    pub covariance: Covariance,
}

fn is_full(covariance: &Covariance) -> bool {
    *covariance == Covariance::Full
}

impl Options for EllipsoidParameters {}

pub struct Recipe {
    parameters: EllipsoidParameters,
    is_likelihood: bool,
}

pub fn mahalanobis(parameters: EllipsoidParameters) -> Recipe {
    Recipe { parameters, is_likelihood: false }
}

pub fn gaussian(parameters: EllipsoidParameters) -> Recipe {
    Recipe { parameters, is_likelihood: true }
}

impl FamilyRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits { has_natural_zero: !self.is_likelihood, ..Traits::USUAL }
    }

    fn halves(&self, context: &Context, data: Option<&Dataset>) -> Result<Halves> {
        let EllipsoidParameters { shared, covariance } = self.parameters;
        Ok(both(Ellipsoid::new(self.is_likelihood, covariance, shared, context.columns, data)?))
    }

    fn between_rows(&self, _: &Context, data: &Dataset) -> Result<Option<Rc<dyn Distance>>> {
        Ok(Some(Rc::new(Whitened::new(self.parameters.covariance, self.parameters.shared, data)?)))
    }
}
