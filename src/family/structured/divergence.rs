//! Bregman divergences, and the likelihoods that differ from one only by a term of the row's own.
//! The mean minimises them all, which makes the loop Bock's k-tangent algorithm.

use super::{GREATEST_LOSS, require_values, square_roots};
use crate::data::{Column, Dataset, Kind};
use crate::error::{Error, Result};
use crate::family::distances::extrapolate;
use crate::family::{Distance, Pairs, Properties, Shares};
use crate::matrix::Matrix;
use std::f64::consts::TAU;

/// -log of 1e-12. What a cluster has never seen counts as this unlikely, so that every loss is finite.
const MOST_SURPRISE: f64 = 27.631_021_115_928_547;

/// How a column is distributed within a cluster.
#[derive(Clone, Copy, PartialEq)]
pub enum Law {
    Bernoulli,
    /// A nominal column.
    Categorical,
    /// One of the columns that a row's total is divided among.
    Multinomial,
    Poisson,
    KullbackLeibler,
    ItakuraSaito,
}

pub struct Divergence {
    name: &'static str,
    pub laws: Vec<Law>,
    weights: Vec<f64>,
    /// Empty where the far side is another row, which has just one category.
    pub shares: Vec<Shares>,
    is_likelihood: bool,
}

impl Divergence {
    /// `usual` is the law of a numeric column, and `name` that of the family.
    pub fn new(name: &'static str, usual: Law, columns: &[Column], has_shares: bool) -> Result<Self> {
        let mut laws = Vec::new();
        for column in columns {
            let refuse =
                |needs: &str| Err(Error::out_of_domain(format!("{name} needs {} to be {needs}.", column.label())));
            laws.push(match (column.kind, usual) {
                (Kind::Nominal, Law::Multinomial) => Law::Categorical,
                (Kind::Binary, Law::Multinomial) => Law::Bernoulli,
                (Kind::Numeric, Law::Multinomial) if column.weight != 1.0 => return refuse("nominal, or of weight 1"),
                (Kind::Numeric | Kind::Binary, _) => usual,
                (_, Law::Multinomial) => {
                    return refuse("nominal, or numeric counts. Set its type in the option columns");
                }
                _ => return refuse("numeric or binary. Set its type in the option columns"),
            });
        }
        if laws.iter().filter(|&&law| law == Law::Multinomial).count() == 1 {
            let counts = columns[laws.iter().take_while(|&&law| law != Law::Multinomial).count()].label();
            return Err(Error::out_of_domain(format!(
                "multinomial takes numbers as counts and compares their shares, but {counts} is the only one. \
                 If it holds categories, set it to \"nominal\" in the option columns."
            )));
        }
        Ok(Self {
            name,
            laws,
            weights: columns.iter().map(|column| column.weight).collect(),
            shares: if has_shares { Shares::layout(columns) } else { Vec::new() },
            is_likelihood: !matches!(usual, Law::KullbackLeibler | Law::ItakuraSaito),
        })
    }

    /// The sum of the multinomial columns.
    pub fn total(&self, point: &[f64]) -> f64 {
        point.iter().zip(&self.laws).filter(|&(_, &law)| law == Law::Multinomial).map(|(count, _)| count).sum()
    }

    /// For each prototype, the log of every parameter, and after those the log of the chance of a no in each column.
    fn prototype_logs(&self, prototypes: &Matrix) -> Matrix {
        let mut logs = Matrix::zeros(prototypes.height(), prototypes.width() + self.laws.len());
        for (prototype, logs) in prototypes.rows().zip(logs.rows_mut()) {
            let (total, width) = (log(self.total(prototype)), prototype.len());
            logs.iter_mut().zip(prototype).for_each(|(slot, &value)| *slot = log(value));
            for (at, law) in self.laws.iter().enumerate() {
                match law {
                    Law::Bernoulli => logs[width + at] = log(1.0 - prototype[at]),
                    // A cluster of empty rows gives every column the same share.
                    Law::Multinomial if total == log(0.0) => logs[at] = -log(self.total(&vec![1.0; width])),
                    Law::Multinomial => logs[at] -= total,
                    _ => {}
                }
            }
        }
        logs
    }

    fn find_row_logs(&self, row: &[f64], logs: &mut [f64]) {
        let total = log(self.total(row));
        for ((slot, &value), law) in logs.iter_mut().zip(row).zip(&self.laws) {
            *slot = match law {
                Law::Bernoulli | Law::Categorical => 0.0,
                _ if value == 0.0 => 0.0,
                Law::Multinomial => log(value) - total,
                _ => log(value),
            };
        }
    }

    /// Over the columns in which both sides have a value.
    #[inline(never)]
    fn divergence(&self, row: &[f64], row_logs: &[f64], prototype: &[f64], logs: &[f64]) -> f64 {
        let (mut sum, mut shares) = (0.0, self.shares.iter());
        for (at, (&value, &mean)) in row.iter().zip(prototype).enumerate() {
            let own = row_logs[at];
            let term = match self.laws[at] {
                Law::Bernoulli => surprise(own, logs[if value == 1.0 { at } else { prototype.len() + at }]),
                Law::Categorical => match shares.next() {
                    Some(shares) => {
                        logs[shares.range.clone()].get(value as usize).map_or(MOST_SURPRISE, |&log| surprise(own, log))
                    }
                    None => MOST_SURPRISE * f64::from(value != mean),
                },
                Law::Multinomial => value * surprise(own, logs[at]),
                Law::Poisson | Law::KullbackLeibler => value * surprise(own, logs[at]) + (mean.abs() - value),
                Law::ItakuraSaito => (value / mean.abs() - 1.0) - (own - logs[at]),
            };
            if !(value - mean).is_nan() {
                sum += self.weights[at] * term;
            }
        }
        sum.clamp(0.0, GREATEST_LOSS)
    }

    /// Each listed row against the next `per_row` of the listed clusters, which start over when they run out.
    /// Logs are taken once for each row and each prototype, not for each pair.
    fn measure(&self, pairs: Pairs, per_row: usize, losses: &mut [f64]) {
        let (logs, mut row_logs) = (self.prototype_logs(pairs.prototypes), vec![0.0; self.laws.len()]);
        let mut clusters = pairs.clusters.iter().cycle();
        for (&row, losses) in pairs.rows.iter().zip(losses.chunks_mut(per_row)) {
            let row = pairs.data.row(row);
            let least = self.least_loss(row);
            self.find_row_logs(row, &mut row_logs);
            for (loss, &cluster) in losses.iter_mut().zip(&mut clusters) {
                let cluster = cluster as usize;
                *loss = least + self.divergence(row, &row_logs, pairs.prototypes.row(cluster), logs.row(cluster));
            }
        }
    }
}

/// From the logs of a value's chance by its own row, and by a cluster.
#[inline(always)]
fn surprise(own: f64, log: f64) -> f64 {
    if own - log < MOST_SURPRISE { own - log } else { MOST_SURPRISE }
}

/// Finite even at 0, and just below it, where running sums can leave a mean.
fn log(value: f64) -> f64 {
    value.max(f64::MIN_POSITIVE).ln()
}

/// -log of the Poisson probability of a count at its own rate: log n! - n log n + n.
fn least_surprise(count: f64) -> f64 {
    const EXACT: [f64; 10] = [
        0.0,
        1.0,
        1.306_852_819_440_054_6,
        1.495_922_603_223_725_4,
        1.632_876_385_868_383,
        1.740_302_180_611_544,
        1.828_694_396_641_770_6,
        1.903_790_317_678_221,
        1.969_070_569_306_563,
        2.026_806_284_055_493,
    ];
    EXACT.get(count as usize).copied().unwrap_or_else(|| {
        let square = 1.0 / (count * count);
        let stirling = 1.0 / 12.0 - square * (1.0 / 360.0 - square * (1.0 / 1260.0 - square / 1680.0));
        (TAU * count).ln() / 2.0 + stirling / count
    })
}

impl Distance for Divergence {
    fn properties(&self) -> Properties {
        Properties::costing(6.0)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        self.measure(pairs, 1, losses);
        Ok(())
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        let clusters: &[u32] = &(0..prototypes.height() as u32).collect::<Vec<_>>();
        self.measure(Pairs { data, rows, prototypes, clusters }, clusters.len(), losses);
        Ok(())
    }

    /// The root of the divergence, or for a likelihood that of the deviance, which is twice as much.
    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        if self.is_likelihood {
            pairs.update(values, |row, _, loss| 2.0 * (loss - self.least_loss(row)));
        }
        extrapolate(pairs, &self.weights, values, &|divergence, ratio| divergence * ratio);
        square_roots(values);
    }

    /// A multinomial is a set of Poisson counts, given their total. A gap counts as 0 here, and so adds nothing.
    fn least_loss(&self, row: &[f64]) -> f64 {
        let cells = row.iter().zip(&self.laws).zip(&self.weights);
        let counts = cells.filter(|((_, law), _)| matches!(law, Law::Poisson | Law::Multinomial));
        counts.map(|((&count, _), weight)| weight * least_surprise(count)).sum::<f64>()
            - least_surprise(self.total(row))
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        let Self { name, laws, .. } = self;
        require_values(data, name, &|at| laws[at] == Law::Multinomial)?;
        let domain = match laws[0] {
            _ if *name == "multinomial" => "counts: whole numbers from 0 up. For shares there is crossEntropy",
            Law::Bernoulli => "0 or 1",
            Law::Poisson => "counts: whole numbers from 0 up. For other numbers there is bregman",
            Law::ItakuraSaito => "numbers above 0",
            _ => "numbers from 0 up",
        };
        data.require(&format!("{name} needs {domain}"), &|at, value| match laws[at] {
            _ if value.is_nan() => true,
            Law::Bernoulli => value == 0.0 || value == 1.0,
            Law::Multinomial | Law::Poisson => value >= 0.0 && value.fract() == 0.0,
            Law::ItakuraSaito => value > 0.0,
            Law::Categorical | Law::KullbackLeibler => value >= 0.0,
        })
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        prototype.len() == self.shares.last().map_or(self.laws.len(), Shares::end)
    }
}
