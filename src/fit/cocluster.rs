//! The rows and the columns of a contingency table, clustered at once (Bock 6b). With the clusters of one side fixed,
//! the best ones for the other are those of a Bregman family on its profiles, so the sides are fitted in turn.

use super::{Algorithm, FitOptions, Given, Improve, UNASSIGNED, fit};
use crate::data::Dataset;
use crate::data::statistics::order_by;
use crate::error::{Error, Result, Warning};
use crate::family::{Family, FamilySpec, StructuredSpec};
use crate::matrix::Matrix;
use crate::random::Random;

#[derive(Debug, Clone, Copy)]
pub struct CoClusterOptions {
    /// For the rows, and for the columns.
    pub clusters: [usize; 2],
    /// The criterion is the mutual information, not chi-square.
    pub uses_information: bool,
    pub restarts: usize,
    pub max_iterations: usize,
    pub seed: i64,
}

pub struct CoClusters {
    /// For the rows, and for the columns; [`UNASSIGNED`] where all counts are 0.
    pub labels: [Vec<u32>; 2],
    /// The table summed by row cluster and column cluster.
    pub blocks: Matrix,
    pub divergence: f64,
    /// That of the table itself.
    pub total_divergence: f64,
    pub iterations: usize,
    pub converged: bool,
    pub warnings: Vec<Warning>,
}

const SIDES: [&str; 2] = ["row", "column"];

pub fn co_cluster(table: &Dataset, options: CoClusterOptions) -> Result<CoClusters> {
    table.require("a contingency table holds counts from 0 up. Write 0 for none", &|_, count| count >= 0.0)?;
    if table.magnitude() == 0.0 {
        return Err(Error::InvalidData("The table holds nothing but zeros.".into()));
    }
    let cells = table.values();
    let mut warnings = Vec::new();
    // Each line in a cluster of its own, which is how the table stands.
    let mut singles = [cells.height(), cells.width()].map(|lines| (0..lines as u32).collect::<Vec<_>>());
    for (side, totals) in margins(cells).into_iter().enumerate() {
        let (name, wanted) = (SIDES[side], options.clusters[side]);
        let empty: Vec<usize> = (0..totals.len()).filter(|&line| totals[line] == 0.0).collect();
        let filled = totals.len() - empty.len();
        if wanted == 0 || wanted > filled {
            return Err(Error::InvalidK(format!(
                "{name}Clusters must be from 1 to {filled}, the number of {name}s with some count, but is {wanted}."
            )));
        }
        if let Some(first) = empty.first() {
            let message =
                format!("A {name} of zeros is in no cluster and has the label -1. The first is {name} {first}.");
            warnings.push(Warning::new(["EMPTY_ROWS", "EMPTY_COLUMNS"][side], message));
        }
        empty.into_iter().for_each(|line| singles[side][line] = UNASSIGNED);
    }
    let search = Search { cells, singles, options };
    let mut best = search.restart(0)?;
    for number in 1..options.restarts {
        let other = search.restart(number)?;
        if other.divergence > best.divergence * (1.0 + 1e-12) {
            best = other;
        }
    }
    for (side, totals) in margins(&best.blocks).into_iter().enumerate() {
        let mut order = order_by(totals.iter().map(|total| -total));
        order.retain(|&cluster| totals[cluster] > 0.0);
        let mut renamed = vec![0; totals.len()];
        order.iter().zip(0..).for_each(|(&old, new)| renamed[old] = new);
        best.labels[side].iter_mut().for_each(|label| *label = *renamed.get(*label as usize).unwrap_or(&UNASSIGNED));
        let (name, wanted, found) = (SIDES[side], options.clusters[side], order.len());
        if found < wanted {
            let message = format!("{name}Clusters is {wanted}, but the {name}s differ enough for only {found}.");
            warnings.push(Warning::new("FEWER_CLUSTERS", message));
        }
    }
    let total_divergence = divergence(cells, options.uses_information);
    Ok(CoClusters { blocks: aggregate(cells, &best.labels[0], &best.labels[1]), total_divergence, warnings, ..best })
}

struct Search<'a> {
    cells: &'a Matrix,
    singles: [Vec<u32>; 2],
    options: CoClusterOptions,
}

impl Search<'_> {
    fn restart(&self, number: usize) -> Result<CoClusters> {
        let CoClusterOptions { clusters, uses_information, max_iterations, seed, .. } = self.options;
        let random = &mut Random::stream(seed as u64, number as u64);
        // One side is clustered first: by its full profiles, or by those over random clusters of the other side.
        let (side, mut labels) = (number % 2, self.singles.clone());
        if number % 4 >= 2 {
            let lines = labels[1 - side].iter_mut().filter(|label| **label != UNASSIGNED);
            lines.for_each(|label| *label = random.below(2 * clusters[1 - side]) as u32);
        }
        for side in [side, 1 - side] {
            // Zeros hold a start by information in place, so all starts are by chi-square.
            let seed = random.below(1 << 30) as i64;
            let improve = (number >= 2).then_some(Improve::None);
            let options = FitOptions { seed, restarts: Some(1), improve, ..FitOptions::default() };
            labels[side] = self.fit_side(side, &labels[1 - side], false, &options)?;
        }
        let (mut iterations, mut converged) = (0, false);
        let mut blocks = aggregate(self.cells, &labels[0], &labels[1]);
        while !converged && iterations < max_iterations {
            for side in [side, 1 - side] {
                let given = Some(Given::Labels(std::mem::take(&mut labels[side])));
                let options = FitOptions { given, algorithm: Some(Algorithm::Lloyd), ..FitOptions::default() };
                labels[side] = self.fit_side(side, &labels[1 - side], uses_information, &options)?;
            }
            let before = std::mem::replace(&mut blocks, aggregate(self.cells, &labels[0], &labels[1]));
            converged = divergence(&blocks, uses_information) <= divergence(&before, uses_information);
            iterations += 1;
        }
        let divergence = divergence(&blocks, uses_information);
        Ok(CoClusters {
            labels,
            blocks,
            divergence,
            total_divergence: 0.0,
            iterations,
            converged,
            warnings: Vec::new(),
        })
    }

    /// The labels of one side, from its profiles over the clusters of the `other`.
    fn fit_side(&self, side: usize, other: &[u32], uses_information: bool, options: &FitOptions) -> Result<Vec<u32>> {
        let mut profiles = Matrix::zeros(self.singles[side].len(), cluster_count(other));
        for (row, counts) in self.cells.rows().enumerate() {
            for (column, count) in counts.iter().enumerate() {
                let (line, across) = if side == 0 { (row, column) } else { (column, row) };
                if let Some(sum) = profiles.row_mut(line).get_mut(other[across] as usize) {
                    *sum += count;
                }
            }
        }
        let [mut weights, masses] = margins(&profiles);
        let total: f64 = weights.iter().sum();
        // Chi-square is a sum of squares once each share is divided by the root of its expected value.
        let unit = |&mass: &f64| if uses_information || mass == 0.0 { 1.0 } else { (mass / total).max(1e-100).sqrt() };
        let units: Vec<f64> = masses.iter().map(unit).collect();
        for (profile, weight) in profiles.rows_mut().zip(&mut weights) {
            // A line of zeros becomes one of gaps, which a fit leaves unassigned.
            profile.iter_mut().zip(&units).for_each(|(share, unit)| *share = *share / *weight / unit);
            *weight = (*weight / total).max(1e-100);
        }
        let spec = match uses_information {
            true => FamilySpec::new(StructuredSpec::KullbackLeibler)?,
            false => FamilySpec::kmeans(),
        };
        let mut data = Dataset::numeric(profiles)?.with_weights(Some(weights));
        let family = Family::new(&spec, None, &mut data)?;
        Ok(fit(&data, &family, self.options.clusters[side], options)?.labels)
    }
}

fn cluster_count(labels: &[u32]) -> usize {
    labels.iter().fold(0, |count, label| count.max(label.wrapping_add(1))) as usize
}

fn aggregate(cells: &Matrix, row_labels: &[u32], column_labels: &[u32]) -> Matrix {
    let mut blocks = Matrix::zeros(cluster_count(row_labels), cluster_count(column_labels));
    for (counts, &row_label) in cells.rows().zip(row_labels) {
        for (&count, &column_label) in counts.iter().zip(column_labels).filter(|&(&count, _)| count > 0.0) {
            blocks.row_mut(row_label as usize)[column_label as usize] += count;
        }
    }
    blocks
}

/// The sums of the rows, and those of the columns.
fn margins(cells: &Matrix) -> [Vec<f64>; 2] {
    let columns = crate::linalg::combine_rows(&vec![1.0; cells.height()], cells);
    [cells.rows().map(|counts| counts.iter().sum()).collect(), columns]
}

/// From independence (Bock's equation 21): chi-square over the total count, or the mutual information in nats.
fn divergence(cells: &Matrix, uses_information: bool) -> f64 {
    let [rows, columns] = margins(cells);
    let (total, mut sum) = (rows.iter().sum::<f64>(), 0.0);
    for (counts, row) in cells.rows().zip(rows) {
        for (&count, column) in counts.iter().zip(&columns).filter(|&(&count, _)| count > 0.0) {
            let ratio = count / row / (column / total);
            sum += count / total * if uses_information { ratio.ln() } else { ratio - 1.0 };
        }
    }
    sum.max(0.0)
}
