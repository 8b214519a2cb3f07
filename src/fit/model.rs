//! The result of a fit.

use super::assign::{Ranking, Scan, UNASSIGNED};
use super::clustering::Clustering;
use super::graph::{self, Link};
use crate::data::Dataset;
use crate::error::{Result, Warning};
use crate::family::{Center, Distance, Family, Pairs, Partition};
use crate::kernel::labels::{differences, greatest, grouped};
use crate::kernel::summary::{Assigned, summarise};
use crate::matrix::Matrix;
use serde::Serialize;

pub struct Model {
    pub prototypes: Matrix,
    /// For each row of the data; [`UNASSIGNED`] and an infinite distance where there is no such cluster.
    pub labels: Vec<u32>,
    pub second_labels: Vec<u32>,
    pub distances: Vec<f64>,
    pub second_distances: Vec<f64>,
    pub objective: f64,
    pub clusters: Vec<Cluster>,
    pub links: Vec<Link>,
    pub iterations: usize,
    pub converged: bool,
    pub warnings: Vec<Warning>,
    /// The objective and number of the winning restart, by which shares of a divided fit are compared.
    pub rank: (f64, usize),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Cluster {
    /// The weight of its rows.
    pub size: f64,
    pub mean_distance: f64,
    pub max_distance: f64,
    /// The least distance from one of its rows to another cluster's centroid.
    pub separation: f64,
}

impl Model {
    /// Describes a finished clustering of the `active` rows of `data` (all, if `None`). It counts as converged at once.
    pub(super) fn describe(
        data: &Dataset,
        active: Option<&[usize]>,
        clustering: Clustering,
        mut ranking: Ranking,
    ) -> Result<Self> {
        let family = clustering.problem.family;
        let mut strays = Vec::new();
        differences(clustering.labels(), &ranking.first, 0, &mut strays);
        let mut objective = clustering.problem.data.weighted_sum(&ranking.first_loss);
        if !strays.is_empty() || clustering.counts().iter().sum::<usize>() < ranking.first.len() {
            let losses = clustering.losses()?;
            follow_labels(&mut ranking, clustering.labels(), &losses);
            objective = clustering.problem.data.weighted_sum(&losses);
        }
        let mut warnings = review(&clustering);
        let mut labels = clustering.labels().to_vec();
        let prototypes = clustering.prototypes;
        if let Some(active) = active {
            let fitted = std::mem::replace(&mut ranking, rank_others(data, family, &prototypes, active)?);
            ranking.scatter(active, &fitted);
            let fitted_labels = std::mem::replace(&mut labels, ranking.first.clone());
            active.iter().zip(fitted_labels).for_each(|(&row, label)| labels[row] = label);
            warnings.extend(blank_rows(data));
        }
        let Ranking { first, second: mut second_labels, first_loss: mut distances, second_loss: mut second_distances } =
            ranking;
        to_distances(data, &*family.distance, &prototypes, &first, &mut distances)?;
        to_distances(data, &*family.distance, &prototypes, &second_labels, &mut second_distances)?;
        if greatest(&labels) == UNASSIGNED {
            let unassigned = second_labels.iter_mut().zip(&labels).filter(|&(_, &label)| label == UNASSIGNED);
            unassigned.for_each(|(second, _)| *second = UNASSIGNED);
        }
        let mut model = Self {
            prototypes,
            labels,
            second_labels,
            distances,
            second_distances,
            objective,
            clusters: Vec::new(),
            links: Vec::new(),
            iterations: 0,
            converged: true,
            warnings,
            rank: (objective, 0),
        };
        model.summarise(data);
        Ok(model)
    }

    fn summarise(&mut self, data: &Dataset) {
        let Self { labels, second_labels, distances, second_distances, clusters, links, .. } = self;
        let assigned = Assigned { second_labels, distances, second_distances, weights: data.weights() };
        let ((rows, starts), mut shadows) =
            (grouped(labels, self.prototypes.height()), vec![-0.0; self.prototypes.height()]);
        for (cluster, span) in starts.windows(2).enumerate() {
            let summary = summarise(&assigned, &rows[span[0]..span[1]], &mut shadows);
            links.extend(graph::links_from(cluster, &summary, &mut shadows));
            clusters.push(Cluster {
                size: summary.size,
                mean_distance: if summary.size > 0.0 { summary.total_distance / summary.size } else { 0.0 },
                max_distance: summary.max_distance,
                separation: summary.least_second_distance,
            });
        }
    }
}

/// A row that a constraint put in another cluster has that one first, and its nearest second.
fn follow_labels(ranking: &mut Ranking, labels: &[u32], losses: &[f64]) {
    for (row, &label) in labels.iter().enumerate() {
        if label != UNASSIGNED && label != ranking.first[row] {
            (ranking.second[row], ranking.second_loss[row]) = (ranking.first[row], ranking.first_loss[row]);
            (ranking.first[row], ranking.first_loss[row]) = (label, losses[row]);
        }
    }
}

/// Ranks the rows of no weight, which took no part in the fit.
fn rank_others(data: &Dataset, family: &Family, prototypes: &Matrix, active: &[usize]) -> Result<Ranking> {
    let rows: Vec<usize> =
        (0..data.len()).filter(|row| active.binary_search(row).is_err() && !data.is_blank(*row)).collect();
    let mut ranking = Ranking::unassigned(data.len());
    Scan::new(data, &*family.distance).for_each(&rows, prototypes, &mut |row, losses| ranking.rank(row, losses))?;
    Ok(ranking)
}

fn to_distances(
    data: &Dataset,
    distance: &dyn Distance,
    prototypes: &Matrix,
    labels: &[u32],
    values: &mut [f64],
) -> Result<()> {
    let mut clusters = Vec::new();
    data.for_each_block(&mut |range, rows| {
        let (labels, values) = (&labels[range.clone()], &mut values[range]);
        if greatest(labels) != UNASSIGNED {
            distance.losses_to_distances(Pairs { data, rows, prototypes, clusters: labels }, values);
            return Ok(());
        }
        clusters.clear();
        clusters.extend(labels.iter().map(|&label| if label == UNASSIGNED { 0 } else { label }));
        distance.losses_to_distances(Pairs { data, rows, prototypes, clusters: &clusters }, values);
        values
            .iter_mut()
            .zip(labels)
            .filter(|&(_, &label)| label == UNASSIGNED)
            .for_each(|(value, _)| *value = f64::INFINITY);
        Ok(())
    })
}

fn blank_rows(data: &Dataset) -> Option<Warning> {
    let mut blank = (0..data.len()).filter(|&row| data.is_blank(row));
    let first = blank.next()?;
    let message = match blank.count() {
        0 => format!("Row {first} has no value at all, so it is in no cluster and has the label -1."),
        more => format!(
            "Row {first} and {more} more have no value at all, so they are in no cluster and have the label -1."
        ),
    };
    Some(Warning::new("EMPTY_ROWS", message))
}

fn review(clustering: &Clustering) -> Vec<Warning> {
    let (data, rule) = (clustering.problem.data, &clustering.problem.family.rule);
    let reviewed =
        clustering.prototypes.rows().enumerate().filter_map(|(cluster, prototype)| rule.review(cluster, prototype));
    let mut warnings: Vec<Warning> = reviewed.collect();
    if data.has_gaps() {
        let partition = Partition::new(data, clustering.labels(), &vec![true; clustering.k()]);
        for cluster in (0..clustering.k()).filter(|&cluster| clustering.counts()[cluster] > 0) {
            let names: Vec<String> =
                partition.members(data, cluster).blank_columns().map(|j| data.columns()[j].label()).collect();
            if !names.is_empty() {
                let center = if rule.center() == Center::Medoid { "medoid" } else { "centre" };
                let message = format!(
                    "Cluster {cluster} has no value in {}, so its {center} takes the whole data's.",
                    names.join(", ")
                );
                warnings.push(Warning::new("NO_VALUE_IN_CLUSTER", message));
            }
        }
    }
    warnings
}
