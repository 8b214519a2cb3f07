//! Two or all three of `outliers`, `groups` and `sizes` at once.
//!
//! The outliers are one more cluster, of fixed size, in which no row has any loss. Without groups the cheapest
//! assignment is then found exactly. With them it is as hard as packing bins, so the step is a search, and it keeps the
//! last labels unless it finds cheaper ones.

use super::groups::Groups;
use super::packing::Packing;
use super::{costs, transport, trimmed_weight};
use crate::data::Dataset;
use crate::data::statistics::order_by;
use crate::error::{Error, Result};
use crate::fit::GroupRule;
use crate::fit::assign::UNASSIGNED;
use crate::fit::problem::Problem;
use crate::matrix::Matrix;

pub struct Combined {
    /// The share of the weight to leave out.
    pub outliers: f64,
    pub groups: Option<Groups>,
    pub sizes: Option<[usize; 2]>,
}

impl Combined {
    /// `labels` come as the nearest prototypes. `last` are those of the step before, if there was one.
    pub fn apply(
        &self,
        problem: Problem,
        prototypes: &Matrix,
        labels: &mut Vec<u32>,
        last: &[u32],
        prices: &mut Vec<f64>,
    ) -> Result<()> {
        let Problem { data, family, .. } = problem;
        if let Some(sizes) = self.sizes {
            *labels = self.within_sizes(problem, prototypes, sizes, prices)?;
        } else if let Some(groups) = &self.groups {
            groups.apply(problem, prototypes, labels)?;
            self.trim(data, &groups.units(data.len()), &family.own_losses(data, prototypes, labels)?, labels);
        }
        let objective = |labels: &[u32]| Ok(data.weighted_sum(&family.own_losses(data, prototypes, labels)?));
        let is_search = self.groups.as_ref().is_some_and(|groups| groups.rule != GroupRule::Majority);
        if is_search && !last.is_empty() && objective(last)? <= objective(labels)? {
            labels.copy_from_slice(last);
        }
        Ok(())
    }

    /// Leaves out the units of highest mean loss that the share has room for.
    fn trim(&self, data: &Dataset, units: &[Vec<usize>], losses: &[f64], labels: &mut [u32]) {
        let total = |rows: &[usize], value: &dyn Fn(usize) -> f64| -> f64 {
            rows.iter().map(|&row| data.weight(row) * value(row)).sum()
        };
        let mut allowance = trimmed_weight(data.total_weight(), self.outliers);
        for unit in order_by(units.iter().map(|rows| -total(rows, &|row| losses[row]) / total(rows, &|_| 1.0))) {
            allowance -= total(&units[unit], &|_| 1.0);
            if allowance < 0.0 {
                break;
            }
            units[unit].iter().for_each(|&row| labels[row] = UNASSIGNED);
        }
    }

    fn within_sizes(
        &self,
        problem: Problem,
        prototypes: &Matrix,
        sizes: [usize; 2],
        prices: &mut Vec<f64>,
    ) -> Result<Vec<u32>> {
        let (rows, k) = (problem.data.len(), prototypes.height());
        let mut table = Matrix::zeros(rows, k + 1);
        let losses = costs(problem, &(0..rows).collect::<Vec<_>>(), prototypes)?;
        table.rows_mut().zip(losses.rows()).for_each(|(cells, losses)| cells[..k].copy_from_slice(losses));
        let mut bounds = vec![sizes; k];
        bounds.push([trimmed_weight(rows as f64, self.outliers) as usize; 2]);
        prices.resize(k + 1, 0.0);
        let labels = match &self.groups {
            None => transport::assign(&table, &bounds, prices),
            Some(groups) => Packing::solve(table, groups, bounds, prices).ok_or_else(|| {
                let message =
                    "No way was found to place the groups within sizes. Widen sizes, or split the largest groups.";
                Error::impossible_constraint(message)
            })?,
        };
        Ok(labels.into_iter().map(|label| if label as usize == k { UNASSIGNED } else { label }).collect())
    }
}
