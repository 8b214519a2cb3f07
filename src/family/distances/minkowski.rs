//! The p-norm of the differences, up to the maximum norm at p = ∞.

use super::{NormKind, extrapolate, numeric_weights, shared_cells};
use crate::data::Column;
use crate::error::Result;
use crate::family::recipe::{Context, DistanceRecipe, Pairing};
use crate::family::{CentroidSpec, Distance, Pairs, Properties};
use crate::kernel::pair::longest_difference;
use crate::options::{Allowed, Number, Options};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MinkowskiParameters {
    /// For `minkowski`: the power, from 1 up.
    pub p: f64,
}

pub const MAXIMUM: MinkowskiParameters = MinkowskiParameters { p: f64::INFINITY };

impl Options for MinkowskiParameters {
    fn numbers(&self) -> Vec<Number> {
        vec![Allowed::Where("a finite number from 1 up", |p| p >= 1.0).number("p", self.p)]
    }
}

impl MinkowskiParameters {
    /// The powers 1 and 2 have faster code under their own names, which also takes mixed columns.
    fn named_norm(&self) -> Option<NormKind> {
        match self.p {
            1.0 => Some(NormKind::Manhattan),
            2.0 => Some(NormKind::Euclidean),
            _ => None,
        }
    }
}

impl DistanceRecipe for MinkowskiParameters {
    fn build(&self, context: &Context, pairing: Pairing) -> Result<Rc<dyn Distance>> {
        match self.named_norm() {
            Some(norm) => norm.build(context, pairing),
            None => Ok(Rc::new(Minkowski::new(context.columns, self.p)?)),
        }
    }

    fn closed_form(&self, squared: bool) -> Option<CentroidSpec> {
        self.named_norm()?.closed_form(squared)
    }
}

#[derive(Clone)]
pub struct Minkowski {
    pub p: f64,
    weights: Vec<f64>,
    /// What each difference is multiplied by before the power, so that its term has the column's weight.
    pub factors: Vec<f64>,
}

impl Minkowski {
    pub fn new(columns: &[Column], p: f64) -> Result<Self> {
        let weights = numeric_weights(columns, if p.is_finite() { "minkowski" } else { "maximum" })?;
        let factors = weights.iter().map(|&weight| if p.is_finite() { weight.powf(1.0 / p) } else { weight }).collect();
        Ok(Self { p, weights, factors })
    }

    fn norm(&self, row: &[f64], point: &[f64]) -> f64 {
        let (longest, mut sum) = (longest_difference(row, point, &self.factors), 0.0);
        if longest == 0.0 || self.p.is_infinite() {
            return longest;
        }
        // Relative to the longest, no power can overflow.
        for (x, c, factor) in shared_cells(row, point, &self.factors) {
            sum += Self::power(factor * (x - c).abs() / longest, self.p);
        }
        longest * Self::root(sum, self.p)
    }

    /// The `p`-th root of a sum of powers, to which a large `p` often leaves only the 1 of the longest difference.
    #[inline]
    pub fn root(sum: f64, p: f64) -> f64 {
        if sum == 1.0 { 1.0 } else { (sum.ln() / p).exp() }
    }

    /// `base`, which is at most 1, to the power `p`.
    #[inline]
    pub fn power(base: f64, p: f64) -> f64 {
        const NEGLIGIBLE_EXPONENT: f64 = 40.0;
        match p as i32 {
            _ if (1.0 - base) * p > NEGLIGIBLE_EXPONENT => 0.0,
            _ if p == 2.0 => base * base,
            _ if p == 3.0 => base * base * base,
            whole if f64::from(whole) == p => base.powi(whole),
            // This takes half the time of `powf`, and errs by no more than a rounding of the greatest term.
            _ => (p * base.ln()).exp(),
        }
    }
}

impl Distance for Minkowski {
    fn properties(&self) -> Properties {
        Properties { metric: true, ..Properties::costing(if self.p.is_finite() { 40.0 } else { 6.0 }) }
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, point| self.norm(row, point))
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, ratio| loss * ratio.powf(1.0 / self.p));
    }
}
