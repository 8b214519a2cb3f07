//! A family as checked data, from which its two halves are built for any data set.

use super::composed::Composed;
use super::distances::DistanceSpec;
use super::preset::Preset;
use super::recipe::{Context, FamilyRecipe, Halves, Pairing, Scale, Traits};
use super::structured::{OwnModel, StructuredSpec};
use super::{Callbacks, Distance};
use crate::data::{Column, Dataset, Scaling};
use crate::error::{Error, Result};
use crate::options::{Allowed, Options, check_numbers, invalid, quote};
use std::rc::Rc;

/// A family as the caller asks for it, not yet checked. A [`Preset`], a [`DistanceSpec`], a [`Composed`] and a
/// [`StructuredSpec`] all convert to one.
#[derive(Debug, Clone, PartialEq)]
pub struct FamilyParams {
    /// What a model reports as its family.
    pub name: String,
    pub form: Form,
    /// The caller's function changes each row before the engine sees it.
    pub preprocesses: bool,
    /// Set in a fuzzy model.
    pub fuzziness: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Form {
    Composed(Composed),
    Structured(StructuredSpec),
    OwnModel(OwnModel),
}

impl FamilyParams {
    /// The name of a family that has none of its own.
    pub const CUSTOM: &str = "custom";
    /// The name of all the families of means under a divergence.
    pub const BREGMAN: &str = "bregman";

    pub fn new(name: &str, form: Form) -> Self {
        Self { name: name.into(), form, preprocesses: false, fuzziness: None }
    }

    /// `path` is what messages call the family.
    pub fn check(self, path: &str) -> Result<FamilySpec> {
        match &self.form {
            Form::Composed(composed) => composed.check(path)?,
            Form::Structured(structured) => structured.check(path)?,
            Form::OwnModel(model) => model.parameters.check(path)?,
        }
        let above_one = Allowed::Where("a number above 1", |power| power > 1.0);
        check_numbers(&[above_one.number("fuzziness", self.fuzziness)], "")?;
        let spec = FamilySpec(self);
        if spec.0.fuzziness.is_some() && !spec.traits().has_natural_zero {
            let message = "Memberships are ratios of losses, so fuzzy cannot take a family whose losses may be \
                           negative. For ellipsoids, use \"mahalanobis\".";
            return Err(Error::invalid_option(message));
        }
        Ok(spec)
    }
}

impl From<Preset> for FamilyParams {
    fn from(preset: Preset) -> Self {
        Self::new(preset.name(), Form::Composed(preset.into()))
    }
}

impl From<DistanceSpec> for FamilyParams {
    fn from(distance: DistanceSpec) -> Self {
        let has_own_name = DistanceSpec::NAMES.contains(&distance.name());
        Self::new(if has_own_name { distance.name() } else { Self::CUSTOM }, Form::Composed(distance.into()))
    }
}

impl From<Composed> for FamilyParams {
    fn from(composed: Composed) -> Self {
        Self::new(Self::CUSTOM, Form::Composed(composed))
    }
}

impl From<StructuredSpec> for FamilyParams {
    fn from(structured: StructuredSpec) -> Self {
        let has_own_name = StructuredSpec::NAMES.contains(&structured.name());
        Self::new(if has_own_name { structured.name() } else { Self::BREGMAN }, Form::Structured(structured))
    }
}

/// A family whose parameters have been checked. It is serialised as a saved model holds it.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(target_arch = "wasm32", tsify(type = "SavedFamily & Partial<OwnParameters>"))]
pub struct FamilySpec(FamilyParams);

impl FamilySpec {
    pub fn new(family: impl Into<FamilyParams>) -> Result<Self> {
        family.into().check("family")
    }

    pub fn kmeans() -> Self {
        Self(Preset::Kmeans.into())
    }

    /// The family for a caller who names none.
    pub fn usual(has_text: bool) -> Self {
        if has_text { Self(DistanceSpec::Gower.into()) } else { Self::kmeans() }
    }

    pub fn params(&self) -> &FamilyParams {
        &self.0
    }

    pub fn traits(&self) -> Traits {
        let traits = match &self.0.form {
            Form::Composed(composed) => composed.traits(),
            Form::Structured(structured) => Traits { averages: true, ..structured.recipe().traits() },
            Form::OwnModel(model) => model.traits(),
        };
        // The caller's `preprocess` gets the numbers themselves, not the codes of categories.
        Traits { numbers_are_categories: traits.numbers_are_categories && !self.0.preprocesses, ..traits }
    }

    /// The scaling to use where the caller asks for this one.
    pub fn scaling(&self, asked: Scaling) -> Result<Scaling> {
        match self.traits().scale {
            Scale::ByRange => Ok(Scaling::Range),
            Scale::Never if asked != Scaling::None => {
                let allowed = "\"none\" in this family, whose values have a meaning of their own";
                Err(invalid("scale", allowed, &quote(asked.name())))
            }
            _ => Ok(asked),
        }
    }

    /// With the defaults that depend on the number of columns filled in, as a saved model has them.
    pub fn settled(mut self, columns: usize) -> Self {
        if let Form::Structured(structured) = &mut self.0.form {
            structured.settle(columns);
        }
        self
    }

    /// The measuring half alone, which is all that prediction needs.
    pub fn distance(&self, columns: &Rc<[Column]>, callbacks: Option<Rc<dyn Callbacks>>) -> Result<Rc<dyn Distance>> {
        let context = &Context { columns, callbacks };
        match &self.0.form {
            Form::Composed(composed) => composed.distance(context),
            Form::Structured(structured) => Ok(structured.recipe().halves(context, None)?.0),
            Form::OwnModel(model) => Ok(model.halves(context, None)?.0),
        }
    }

    /// Both halves, for a fit to `data`, which the distance has admitted.
    pub(super) fn halves(&self, data: &Dataset, callbacks: Option<Rc<dyn Callbacks>>) -> Result<Halves> {
        let context = &Context { columns: data.columns(), callbacks };
        match &self.0.form {
            Form::Composed(composed) => Ok((composed.distance(context)?, composed.rule(context, data)?)),
            Form::Structured(structured) => structured.recipe().halves(context, Some(data)),
            Form::OwnModel(model) => model.halves(context, Some(data)),
        }
    }

    /// The distance, set up to compare a row with another row. Where that has no meaning, the Euclidean one.
    pub(super) fn between_rows(
        &self,
        data: &Dataset,
        callbacks: Option<Rc<dyn Callbacks>>,
    ) -> Result<Rc<dyn Distance>> {
        let context = &Context { columns: data.columns(), callbacks };
        let on_rows = |distance: &DistanceSpec| distance.recipe().build(context, Pairing::default());
        let own = match &self.0.form {
            Form::Composed(composed) => Some(on_rows(&composed.distance)?),
            Form::Structured(structured) => structured.recipe().between_rows(context, data)?,
            Form::OwnModel(_) => None,
        };
        own.map_or_else(|| on_rows(&DistanceSpec::Euclidean), Ok)
    }

    /// For the data of a fit, as opposed to new rows.
    pub(super) fn check_shape(&self, data: &Dataset) -> Result<()> {
        let (rows, columns) = (data.len(), data.width());
        if !self.traits().rows_are_points && rows != columns {
            let message =
                format!("Precomputed dissimilarities must be a square matrix, but this is {rows} by {columns}.");
            return Err(Error::invalid_data(message));
        }
        Ok(())
    }

    pub(super) fn is_least_deviations(&self) -> bool {
        matches!(&self.0.form, Form::Composed(composed) if composed.is_least_deviations())
    }
}
