//! The rows and the columns of a contingency table, clustered at once (Bock 6b). With the clusters of one side fixed,
//! the best ones for the other are those of a Bregman family on its profiles, so the sides are fitted in turn.

mod dependence;

pub use dependence::Dependence;

use super::{Algorithm, FitOptions, Given, Improve, UNASSIGNED, fit};
use crate::data::Dataset;
use crate::data::statistics::order_by;
use crate::error::{Error, Result, Warning};
use crate::family::{Family, FamilySpec, StructuredSpec};
use crate::matrix::Matrix;
use crate::random::Random;
use dependence::margins;

#[derive(Clone, Copy)]
pub struct CoClusterOptions<'a> {
    /// For the rows, and for the columns.
    pub clusters: [usize; 2],
    pub criterion: Dependence<'a>,
    /// `None` for more the smaller the table is.
    pub restarts: Option<usize>,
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
/// By default the restarts read about this many cells between them, if that makes from 4 to 20 of them.
const RESTART_CELLS: usize = 2_000_000;
/// Small tables have many local optima and cost little, so they get up to 100 restarts within this many cells.
const SMALL_TABLE_CELLS: usize = 50_000;

pub fn co_cluster(table: &Dataset, options: CoClusterOptions) -> Result<CoClusters> {
    table.require("a contingency table holds counts from 0 up. Write 0 for none", &|_, count| count >= 0.0)?;
    if table.magnitude() == 0.0 {
        return Err(Error::invalid_data("The table holds nothing but zeros."));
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
            return Err(Error::invalid_k(format!(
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
    let usual_restarts =
        (RESTART_CELLS / cells.values().len()).clamp(4, 20).max((SMALL_TABLE_CELLS / cells.values().len()).min(100));
    for number in 1..options.restarts.unwrap_or(usual_restarts) {
        let other = search.restart(number)?;
        if other.divergence > best.divergence + 1e-12 * best.divergence.abs() {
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
    let total_divergence = options.criterion.of(cells)?;
    Ok(CoClusters { blocks: aggregate(cells, &best.labels[0], &best.labels[1]), total_divergence, warnings, ..best })
}

struct Search<'a> {
    cells: &'a Matrix,
    singles: [Vec<u32>; 2],
    options: CoClusterOptions<'a>,
}

impl Search<'_> {
    fn restart(&self, number: usize) -> Result<CoClusters> {
        let CoClusterOptions { clusters, criterion, max_iterations, seed, .. } = self.options;
        let random = &mut Random::stream(seed as u64, number as u64);
        let side = number % 2;
        let mut labels =
            if number >= 4 && number % 4 >= 2 { self.random_start(random) } else { self.fitted_start(number, random)? };
        let (mut iterations, mut converged) = (0, false);
        let mut blocks = aggregate(self.cells, &labels[0], &labels[1]);
        let mut divergence = criterion.of(&blocks)?;
        while !converged && iterations < max_iterations {
            for side in [side, 1 - side] {
                let profiles = self.profiles(side, &labels[1 - side]);
                // The caller's function comes without the derivative that a step to the nearest prototype needs.
                if !matches!(criterion, Dependence::Convex(_)) {
                    let given = Some(Given::Labels(std::mem::take(&mut labels[side])));
                    let options = FitOptions { given, algorithm: Some(Algorithm::Lloyd), ..FitOptions::default() };
                    let uses_information = matches!(criterion, Dependence::MutualInformation);
                    labels[side] = fit_profiles(profiles.clone(), clusters[side], uses_information, &options)?;
                }
                criterion.exchange(&profiles, &mut labels[side], clusters[side])?;
            }
            blocks = aggregate(self.cells, &labels[0], &labels[1]);
            let before = std::mem::replace(&mut divergence, criterion.of(&blocks)?);
            converged = divergence <= before;
            iterations += 1;
        }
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

    /// One side is clustered first: by its full profiles, or by those over random clusters of the other side.
    fn fitted_start(&self, number: usize, random: &mut Random) -> Result<[Vec<u32>; 2]> {
        let (side, clusters, mut labels) = (number % 2, self.options.clusters, self.singles.clone());
        if number >= 2 {
            let lines = labels[1 - side].iter_mut().filter(|label| **label != UNASSIGNED);
            lines.for_each(|label| *label = random.below(2 * clusters[1 - side]) as u32);
        }
        for side in [side, 1 - side] {
            // Zeros hold a start by information in place, so all starts are by chi-square.
            let seed = random.below(1 << 30) as i64;
            let improve = (number >= 2).then_some(Improve::None);
            let options = FitOptions { seed, restarts: Some(1), improve, ..FitOptions::default() };
            labels[side] = fit_profiles(self.profiles(side, &labels[1 - side]), clusters[side], false, &options)?;
        }
        Ok(labels)
    }

    /// The lines of each side dealt out at random, which reaches optima that chi-square does not lead to.
    fn random_start(&self, random: &mut Random) -> [Vec<u32>; 2] {
        let mut labels = self.singles.clone();
        for (labels, clusters) in labels.iter_mut().zip(self.options.clusters) {
            let mut lines: Vec<usize> = (0..labels.len()).filter(|&line| labels[line] != UNASSIGNED).collect();
            random.shuffle(&mut lines);
            for (dealt, line) in lines.into_iter().enumerate() {
                labels[line] = (if dealt < clusters { dealt } else { random.below(clusters) }) as u32;
            }
        }
        labels
    }

    /// The counts of each line of one side, summed over the clusters of the `other`.
    fn profiles(&self, side: usize, other: &[u32]) -> Matrix {
        let mut profiles = Matrix::zeros(self.singles[side].len(), cluster_count(other));
        for (row, counts) in self.cells.rows().enumerate() {
            for (column, count) in counts.iter().enumerate() {
                let (line, across) = if side == 0 { (row, column) } else { (column, row) };
                if let Some(sum) = profiles.row_mut(line).get_mut(other[across] as usize) {
                    *sum += count;
                }
            }
        }
        profiles
    }
}

fn fit_profiles(mut profiles: Matrix, k: usize, uses_information: bool, options: &FitOptions) -> Result<Vec<u32>> {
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
    Ok(fit(&data, &family, k, options)?.labels)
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
