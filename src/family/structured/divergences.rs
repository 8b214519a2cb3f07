//! The description of the families that pair a divergence with the mean.

use super::divergence::{Divergence, Law};
use crate::data::{Column, Dataset};
use crate::error::Result;
use crate::family::centroids::Mean;
use crate::family::recipe::{Context, FamilyRecipe, Halves, Traits};
use crate::family::{Center, CentroidRule, Distance, Members, Parameter};
use std::rc::Rc;

pub struct Recipe(&'static str, Law);

pub const BERNOULLI: Recipe = Recipe("bernoulli", Law::Bernoulli);
pub const MULTINOMIAL: Recipe = Recipe("multinomial", Law::Multinomial);
pub const POISSON: Recipe = Recipe("poisson", Law::Poisson);
pub const KULLBACK_LEIBLER: Recipe = Recipe("kullbackLeibler", Law::KullbackLeibler);
pub const ITAKURA_SAITO: Recipe = Recipe("itakuraSaito", Law::ItakuraSaito);

impl FamilyRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits { text_is_binary: self.1 == Law::Bernoulli, ..Traits::UNSCALED }
    }

    fn halves(&self, context: &Context, _: Option<&Dataset>) -> Result<Halves> {
        let divergence = Rc::new(Divergence::new(self.0, self.1, context.columns, true)?);
        Ok((divergence.clone(), Rc::new(Rates { mean: Mean::new(context.columns), divergence })))
    }

    fn between_rows(&self, context: &Context, _: &Dataset) -> Result<Option<Rc<dyn Distance>>> {
        Ok(Some(Rc::new(Divergence::new(self.0, self.1, context.columns, false)?)))
    }
}

/// The mean, with the parameters of the distribution that it stands for.
struct Rates {
    mean: Mean,
    divergence: Rc<Divergence>,
}

impl CentroidRule for Rates {
    fn width(&self) -> usize {
        self.mean.width()
    }

    fn center(&self) -> Center {
        Center::Mean
    }

    fn cost(&self) -> f64 {
        self.mean.cost()
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        self.mean.fit(members, distance, prototype).map(|()| self.settle(prototype))
    }

    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        self.mean.start_at(point, prototype).map(|()| self.settle(prototype))
    }

    /// Running sums and overshooting steps can leave the domain.
    fn settle(&self, prototype: &mut [f64]) {
        prototype.iter_mut().filter(|value| **value < 0.0).for_each(|value| *value = 0.0);
        for (value, &law) in prototype.iter_mut().zip(&self.divergence.laws) {
            if law == Law::Bernoulli && *value > 1.0 {
                *value = 1.0;
            }
        }
        self.mean.settle(prototype);
    }

    fn parameters(&self, columns: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        let Divergence { laws, shares, .. } = &*self.divergence;
        let (total, count) = (self.divergence.total(prototype), self.divergence.total(&vec![1.0; laws.len()]));
        let mut shares = shares.iter().map(|shares| Parameter::numbers(&prototype[shares.range.clone()]));
        let mut named = Vec::new();
        for ((column, law), &mean) in columns.iter().zip(laws).zip(prototype) {
            let parameter = match law {
                Law::Categorical => shares.next(),
                Law::Multinomial => Some(Parameter::Number(if total > 0.0 { mean / total } else { 1.0 / count })),
                _ => Some(Parameter::Number(mean)),
            };
            named.extend(parameter.map(|parameter| (column.name.clone(), parameter)));
        }
        let name = match laws[0] {
            Law::Poisson => "rates",
            Law::KullbackLeibler | Law::ItakuraSaito => "means",
            _ => "probabilities",
        };
        vec![(name, Parameter::Named(named))]
    }
}
