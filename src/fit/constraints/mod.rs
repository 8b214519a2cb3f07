//! Limits on which rows go where. Each is just another assignment step for Lloyd's loop.

mod combined;
mod groups;
mod packing;
mod transport;

use super::assign::{Assigner, Ranking, UNASSIGNED};
use super::problem::Problem;
use super::{FitOptions, GroupRule};
use crate::data::Dataset;
use crate::data::statistics::{midpoint_of_ranks, order_by};
use crate::error::{Error, Result};
use crate::family::Pairs;
use crate::matrix::Matrix;
use combined::Combined;
use groups::Groups;

/// With `sizes`, every row's loss to every cluster is held at once.
const MOST_SIZED_PAIRS: usize = 50_000_000;

pub enum Constraint {
    /// The share of the weight that fits worst is left out (Cuesta-Albertos, Gordaliza and Matrán).
    Trimmed(f64),
    /// Rows farther than this from every prototype are left out.
    Radius(f64),
    Groups(Groups),
    /// The least and the most rows in a cluster.
    Sizes([usize; 2]),
    Combined(Combined),
}

impl Constraint {
    /// Fails if no partition of the data into `k` clusters can keep to what the options ask.
    pub fn new(data: &Dataset, k: usize, options: &FitOptions) -> Result<Option<Self>> {
        let FitOptions { outliers, group_rule, .. } = *options;
        let (rows, kept) = (data.len(), data.len() - trimmed_weight(data.len() as f64, outliers) as usize);
        if kept < k {
            let message = format!("outliers leaves {kept} of the {rows} rows, too few for {k} clusters.");
            return Err(Error::impossible_constraint(message));
        }
        if group_rule == Some(GroupRule::Majority) && options.sizes.is_some() {
            let message = "Under the rule \"majority\" a group's vote settles its cluster, so sizes has no say. Use \"together\".";
            return Err(Error::invalid_option(message));
        }
        let groups = group_rule.map(|rule| Groups::new(data, k, &options.groups, rule)).transpose()?;
        let sizes = options.sizes.map(|sizes| Self::sizes(data, kept, k, sizes)).transpose()?;
        Ok(match (outliers > 0.0, groups, sizes) {
            (false, None, None) => None,
            (true, None, None) => Some(Self::Trimmed(outliers)),
            (false, Some(groups), None) => Some(Self::Groups(groups)),
            (false, None, Some(sizes)) => Some(Self::Sizes(sizes)),
            (_, groups, sizes) => Some(Self::Combined(Combined { outliers, groups, sizes })),
        })
    }

    /// The bounds, if `k` clusters within them can hold `rows` rows.
    fn sizes(data: &Dataset, rows: usize, k: usize, [least, most]: [usize; 2]) -> Result<[usize; 2]> {
        let impossible = |reason: String| Err(Error::impossible_constraint(reason));
        if data.weights().is_some() {
            return Err(Error::invalid_option(
                "sizes counts rows, and cannot be used with weights other than 0 and 1.",
            ));
        } else if least > most {
            return impossible(format!("sizes.min is {least}, which is more than sizes.max, {most}."));
        } else if least.saturating_mul(k) > rows {
            return impossible(format!(
                "sizes.min is {least}, but {k} clusters of that size need more than the {rows} rows there are."
            ));
        } else if most.saturating_mul(k) < rows {
            return impossible(format!(
                "sizes.max is {most}, but {k} clusters of that size cannot hold the {rows} rows there are."
            ));
        } else if rows.saturating_mul(k) > MOST_SIZED_PAIRS {
            return Err(Error::limit_exceeded(format!(
                "With sizes, rows times k can be {MOST_SIZED_PAIRS} at most, but is {rows} times {k}."
            )));
        }
        Ok([least, most.min(rows)])
    }

    /// The name of the option that asks for it.
    pub fn option(&self) -> &'static str {
        match self {
            Self::Trimmed(_) => "outliers",
            Self::Radius(_) => "radius",
            Self::Groups(_) | Self::Combined(Combined { sizes: None, .. }) => "groups",
            Self::Sizes(_) | Self::Combined(_) => "sizes",
        }
    }

    /// Whether prototypes can come and go, with their use judged by the rows' second choices.
    pub fn allows_improvement(&self) -> bool {
        matches!(self, Self::Trimmed(_))
    }

    pub fn assigner<'a>(&'a self, problem: Problem<'a>, free: &'a mut dyn Assigner) -> Constrained<'a> {
        Constrained { constraint: self, problem, free, labels: Vec::new(), prices: Vec::new() }
    }
}

/// Allows for shares such as 0.29, a hundred of which fall just short of 29.
fn trimmed_weight(total: f64, share: f64) -> f64 {
    total * share * (1.0 + 1e-12)
}

pub struct Constrained<'a> {
    constraint: &'a Constraint,
    problem: Problem<'a>,
    free: &'a mut dyn Assigner,
    labels: Vec<u32>,
    /// For `sizes`: the last assignment's prices, from which the next is only a few moves away.
    prices: Vec<f64>,
}

impl Constrained<'_> {
    fn trim(&mut self, prototypes: &Matrix, share: f64) -> Result<()> {
        let data = self.problem.data;
        let losses = self.problem.family.own_losses(data, prototypes, &self.labels)?;
        let mut allowance = trimmed_weight(data.total_weight(), share);
        // Without weights the cut is known by its rank, and only the rows past it need sorting.
        let cut = match data.weights() {
            None => midpoint_of_ranks(&mut losses.clone(), (data.len() - allowance as usize).saturating_sub(1), false),
            Some(_) => f64::NEG_INFINITY,
        };
        let suspects: Vec<usize> = (0..data.len()).filter(|&row| losses[row] >= cut).collect();
        for row in
            order_by(suspects.iter().map(|&row| losses[row])).into_iter().skip(1).rev().map(|place| suspects[place])
        {
            allowance -= data.weight(row);
            if allowance < 0.0 {
                break;
            }
            self.labels[row] = UNASSIGNED;
        }
        Ok(())
    }

    fn keep_within(&mut self, prototypes: &Matrix, radius: f64) -> Result<()> {
        let Problem { data, family, .. } = self.problem;
        data.for_each_block(&mut |range, rows| {
            let (labels, mut distances) = (&mut self.labels[range], vec![0.0; rows.len()]);
            family.distance.paired_distances(Pairs { data, rows, prototypes, clusters: labels }, &mut distances)?;
            labels
                .iter_mut()
                .zip(distances)
                .filter(|&(_, distance)| distance > radius)
                .for_each(|(label, _)| *label = UNASSIGNED);
            Ok(())
        })
    }
}

impl Assigner for Constrained<'_> {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]> {
        let last = std::mem::replace(&mut self.labels, self.free.nearest(prototypes)?.to_vec());
        match *self.constraint {
            Constraint::Trimmed(share) => self.trim(prototypes, share)?,
            Constraint::Radius(radius) => self.keep_within(prototypes, radius)?,
            Constraint::Groups(ref groups) => groups.apply(self.problem, prototypes, &mut self.labels)?,
            Constraint::Sizes(sizes) => {
                let costs = costs(self.problem, &(0..self.labels.len()).collect::<Vec<_>>(), prototypes)?;
                self.prices.resize(prototypes.height(), 0.0);
                self.labels = transport::assign(&costs, &vec![sizes; prototypes.height()], &mut self.prices);
            }
            Constraint::Combined(ref combined) => {
                combined.apply(self.problem, prototypes, &mut self.labels, &last, &mut self.prices)?
            }
        }
        if let Constraint::Groups(groups) | Constraint::Combined(Combined { groups: Some(groups), sizes: None, .. }) =
            self.constraint
            && !last.is_empty()
        {
            groups.refill(self.problem, prototypes, &mut self.labels)?;
        }
        Ok(&self.labels)
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        self.free.nearest_two(prototypes)
    }
}

/// The listed rows' weighted losses against all prototypes.
fn costs(problem: Problem, rows: &[usize], prototypes: &Matrix) -> Result<Matrix> {
    let mut costs = Vec::with_capacity(rows.len() * prototypes.height());
    problem.scan().for_each(rows, prototypes, &mut |row, losses| {
        costs.extend(losses.iter().map(|loss| problem.data.weight(row) * loss))
    })?;
    Ok(Matrix::new(costs, prototypes.height()))
}
