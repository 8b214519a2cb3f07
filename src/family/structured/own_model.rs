//! The description of the caller's own model, in which a cluster is a vector of parameters.

use super::parametric::{OwnLayout, Parametric};
use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::family::recipe::{Context, FamilyRecipe, Halves, Traits, both};
use crate::options::{Allowed, Number, Options, check_numbers};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq)]
pub struct OwnModel {
    pub measure: OwnMeasure,
    pub parameters: OwnParameters,
}

/// What the caller's function says of a row and a cluster's parameters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OwnMeasure {
    /// A loss of either sign, such as -log f.
    Loss,
    Distance {
        squared: bool,
    },
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OwnParameters {
    pub parameter_count: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parameter_names: Option<Vec<String>>,
    /// The fewest different rows that the caller's centroid function can fit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_rows: Option<usize>,
}

impl OwnParameters {
    pub const COUNTS: Allowed = Allowed::Whole(1, 10_000_000);
    pub const MIN_ROWS: Allowed = Allowed::Whole(1, 30_000_000);
}

impl Options for OwnParameters {
    fn numbers(&self) -> Vec<Number> {
        vec![Self::COUNTS.count("parameterCount", self.parameter_count), Self::MIN_ROWS.count("minRows", self.min_rows)]
    }

    fn check(&self, parent: &str) -> Result<()> {
        check_numbers(&self.numbers(), parent)?;
        let Some(names) = &self.parameter_names else { return Ok(()) };
        let is_new = |(at, name): (usize, &String)| !names[..at].contains(name);
        if names.len() == self.parameter_count && names.iter().enumerate().all(is_new) {
            return Ok(());
        }
        Err(Error::invalid_option(format!("{parent}.parameters must be a number, or a list of different names.")))
    }
}

impl FamilyRecipe for OwnModel {
    fn traits(&self) -> Traits {
        let is_loss = self.measure == OwnMeasure::Loss;
        Traits { has_natural_zero: !is_loss, needs: if is_loss { &["loss"] } else { &["distance"] }, ..Traits::USUAL }
    }

    fn halves(&self, context: &Context, data: Option<&Dataset>) -> Result<Halves> {
        let layout = OwnLayout {
            count: self.parameters.parameter_count,
            min_rows: self.parameters.min_rows,
            is_signed: self.measure == OwnMeasure::Loss,
            squared: self.measure == OwnMeasure::Distance { squared: true },
        };
        Ok(both(Parametric::new(layout, context.columns, data, context.callbacks()?)?))
    }
}
