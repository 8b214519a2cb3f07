//! The result of a fit.

use super::assign::{Ranking, Scan, UNASSIGNED};
use super::clustering::Clustering;
use super::graph::{self, Link};
use crate::data::Dataset;
use crate::error::{Result, Warning};
use crate::family::{Center, Distance, Family, Pairs, Partition};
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
        if clustering.labels() != ranking.first {
            follow_labels(&mut ranking, clustering.labels(), &clustering.losses()?);
        }
        let mut warnings = review(&clustering);
        let assigned = ranking
            .first_loss
            .iter()
            .zip(clustering.labels())
            .enumerate()
            .filter(|&(_, (_, &label))| label != UNASSIGNED);
        let objective = assigned.map(|(row, (loss, _))| clustering.problem.data.weight(row) * loss).sum();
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
        second_labels
            .iter_mut()
            .zip(&labels)
            .filter(|&(_, &label)| label == UNASSIGNED)
            .for_each(|(second, _)| *second = UNASSIGNED);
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
        model.clusters = model.summarise(data);
        model.links = graph::links(&model, data);
        Ok(model)
    }

    fn summarise(&self, data: &Dataset) -> Vec<Cluster> {
        let empty = Cluster { size: 0.0, mean_distance: 0.0, max_distance: 0.0, separation: f64::INFINITY };
        let mut clusters = vec![empty; self.prototypes.height()];
        for (row, &label) in self.labels.iter().enumerate() {
            let (weight, distance, second) = (data.weight(row), self.distances[row], self.second_distances[row]);
            let Some(cluster) = clusters.get_mut(label as usize).filter(|_| weight > 0.0) else { continue };
            cluster.size += weight;
            cluster.mean_distance += weight * distance;
            if distance > cluster.max_distance {
                cluster.max_distance = distance;
            }
            if second < cluster.separation {
                cluster.separation = second;
            }
        }
        clusters
            .iter_mut()
            .filter(|cluster| cluster.size > 0.0)
            .for_each(|cluster| cluster.mean_distance /= cluster.size);
        clusters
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
