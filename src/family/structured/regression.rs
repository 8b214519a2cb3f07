//! Clusterwise linear regression. A prototype is the mean, whether some slope is undetermined, and the factors that
//! turn a deviation from the mean into a residual: 1 for the response, and minus its slope for every other column.

use super::shape::{Covariance, Layout};
use super::{
    GREATEST_LOSS, ROUNDING, degenerate, fit_center, require_plain_numbers, require_values, square_roots, subtract,
};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result, Warning};
use crate::family::recipe::{Context, FamilyRecipe, Halves, both};
use crate::family::{Center, CentroidRule, Distance, Members, Pairs, Parameter, Properties};
use crate::linalg::{dot, solve_positive_definite};
use crate::matrix::Matrix;
use crate::options::{Allowed, Number, Options};
use serde::{Deserialize, Serialize};

/// The normal equations take the square of this in memory, and the cube in time.
const MOST_COLUMNS: usize = 1000;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct RegressionParameters {
    /// The column that the others explain. @default the last column in use
    // The package turns a name or index into the column's place among those in use.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string | number"))]
    pub response: Option<usize>,
}

impl Options for RegressionParameters {
    fn numbers(&self) -> Vec<Number> {
        vec![Allowed::Whole(0, 100_000).count("response", self.response)]
    }
}

impl RegressionParameters {
    pub(super) fn response_among(&self, columns: usize) -> usize {
        self.response.unwrap_or(columns.saturating_sub(1))
    }
}

impl FamilyRecipe for RegressionParameters {
    fn halves(&self, context: &Context, _: Option<&Dataset>) -> Result<Halves> {
        Ok(both(Regression::new(self.response_among(context.columns.len()), context.columns)?))
    }
}

struct Regression {
    size: usize,
    response: usize,
}

impl Regression {
    fn new(response: usize, columns: &[Column]) -> Result<Self> {
        require_plain_numbers(columns, "regression")?;
        let size = columns.len();
        if !(2..=MOST_COLUMNS).contains(&size) || response >= size {
            return Err(Error::invalid_data(format!(
                "regression needs from 2 to {MOST_COLUMNS} columns, the response among them, but has {size}."
            )));
        }
        Ok(Self { size, response })
    }

    fn predictors(&self) -> impl Iterator<Item = usize> {
        (0..self.size).filter(|&column| column != self.response)
    }
}

impl Distance for Regression {
    fn properties(&self) -> Properties {
        Properties::costing(4.0)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, prototype| {
            let cells = row.iter().zip(prototype).zip(&prototype[self.size + 1..]);
            let (mut residual, mut noise) = (0.0, 0.0);
            for ((value, mean), factor) in cells {
                let term = factor * (value - mean);
                residual += term;
                noise += ROUNDING * term.abs() + f64::EPSILON * (factor * mean).abs();
            }
            if residual.abs() < noise { 0.0 } else { (residual * residual).min(GREATEST_LOSS) }
        })
    }

    fn losses_to_distances(&self, _: Pairs, values: &mut [f64]) {
        square_roots(values);
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        require_values(data, "regression", &|_| true)
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        prototype.len() == self.width() && prototype[self.size + 1 + self.response] == 1.0
    }
}

impl CentroidRule for Regression {
    fn width(&self) -> usize {
        2 * self.size + 1
    }

    fn center(&self) -> Center {
        Center::Other
    }

    fn cost(&self) -> f64 {
        4.0 + self.size as f64
    }

    fn least_rows(&self) -> usize {
        self.size
    }

    fn fit(&self, members: Members, _: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let Self { size, response } = *self;
        let (center, rest) = prototype.split_at_mut(size);
        fit_center(members, center);
        let (mut scatter, mut deviation) = (Matrix::zeros(size, size), vec![0.0; size]);
        for (row, weight) in members.iter() {
            subtract(row, center, &mut deviation);
            Layout::new(Covariance::Full, size).add_outer_product(scatter.values_mut(), weight, &deviation);
        }
        let right = scatter.row(response).iter().map(|product| -product).collect();
        scatter.row_mut(response).fill(0.0);
        // The solver gives exactly 0 for a column that depends on the others. For irrational numbers, only then.
        let probe = solve_positive_definite(scatter.clone(), (2..size + 2).map(|at| (at as f64).ln()).collect());
        rest[0] = f64::from(self.predictors().any(|column| probe[column] == 0.0));
        rest[1..].copy_from_slice(&solve_positive_definite(scatter, right));
        rest[1 + response] = 1.0;
        Ok(())
    }

    /// A level line through the point.
    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        prototype.fill(0.0);
        prototype[..self.size].copy_from_slice(point);
        prototype[self.size + 1 + self.response] = 1.0;
        Ok(())
    }

    fn parameters(&self, columns: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        let (unit, mut means, mut factors) = (columns[self.response].coding.scale, Vec::new(), Vec::new());
        for ((column, mean), factor) in columns.iter().zip(prototype).zip(&prototype[self.size + 1..]) {
            means.push(mean * column.coding.scale + column.coding.offset);
            factors.push(factor * unit / column.coding.scale);
        }
        let slope = |column: usize| (columns[column].name.clone(), Parameter::Number(0.0 - factors[column]));
        vec![
            ("intercept", Parameter::Number(dot(&factors, &means))),
            ("coefficients", Parameter::Named(self.predictors().map(slope).collect())),
        ]
    }

    fn review(&self, cluster: usize, prototype: &[f64]) -> Option<Warning> {
        let fault = "has too few rows for all its coefficients, or columns that depend on one another, so some are 0";
        (prototype[self.size] > 0.0).then(|| degenerate(cluster, fault))
    }
}
