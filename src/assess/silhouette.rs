//! Rousseeuw's silhouette, block by block, so that no matrix of all pairs is ever held.

use super::partition::members;
use crate::data::Dataset;
use crate::data::statistics::order_by;
use crate::error::Result;
use crate::family::Pairwise;
use crate::linalg::dot;
use crate::matrix::Matrix;
use crate::random::Random;

const BLOCK: usize = 128;

pub struct Silhouette {
    /// Every row, or those sampled; rising.
    pub rows: Vec<usize>,
    pub values: Vec<f64>,
    pub by_cluster: Vec<f64>,
    pub mean: f64,
}

/// About how many rows to measure against each other, and what picks them.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    pub size: usize,
    pub seed: i64,
}

/// A row gets 0 if it has no cluster, no value, no fellow in its cluster, or no other cluster to compare with.
pub fn silhouette(data: &Dataset, pairwise: &Pairwise, labels: &[i32], sample: Sample) -> Result<Silhouette> {
    let mut clusters = members(labels);
    let mut rows: Vec<usize> = (0..data.len()).collect();
    clusters.iter_mut().for_each(|members| members.retain(|&row| data.weight(row) > 0.0 && !data.is_blank(row)));
    let weight_of = |members: &Vec<usize>| members.iter().map(|&row| data.weight(row)).sum::<f64>();
    let sizes: Vec<f64> = clusters.iter().map(weight_of).collect();
    if sample.size < data.len() {
        let is_sampled = draw(&clusters, data.len(), sample);
        clusters.iter_mut().chain([&mut rows]).for_each(|members| members.retain(|&row| is_sampled[row]));
    }

    let scorer = Scorer::new(data, pairwise, &clusters);
    let mut values = vec![0.0; data.len()];
    let scored: Vec<usize> = rows.iter().copied().filter(|&row| labels[row] >= 0 && !data.is_blank(row)).collect();
    for block in scored.chunks(BLOCK) {
        scorer.score(block, labels, &mut values)?;
    }

    let mean_of = |members: &Vec<usize>| {
        members.iter().fold(0.0, |sum, &row| sum + data.weight(row) * values[row])
            / weight_of(members).max(f64::MIN_POSITIVE)
    };
    let by_cluster: Vec<f64> = clusters.iter().map(mean_of).collect();
    let total = sizes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let mean = by_cluster.iter().zip(&sizes).fold(0.0, |sum, (mean, size)| sum + mean * size) / total;
    Ok(Silhouette { values: rows.iter().map(|&row| values[row]).collect(), rows, by_cluster, mean })
}

/// Shares the sample evenly among the clusters; what a small one cannot use goes to the others. Each row's turn depends
/// on the seed alone, so similar partitions get similar samples and their difference is not lost in noise.
fn draw(clusters: &[Vec<usize>], row_count: usize, sample: Sample) -> Vec<bool> {
    let mut random = Random::new(sample.seed as u64);
    let turns: Vec<f64> = (0..row_count).map(|_| random.uniform()).collect();
    let mut is_sampled = vec![false; row_count];
    let mut left = sample.size;
    for (served, cluster) in order_by(clusters.iter().map(|members| members.len() as f64)).into_iter().enumerate() {
        let members = &clusters[cluster];
        let quota = (left / (clusters.len() - served)).max(2).min(members.len());
        order_by(members.iter().map(|&row| turns[row]))[..quota]
            .iter()
            .for_each(|&index| is_sampled[members[index]] = true);
        left = left.saturating_sub(quota);
    }
    is_sampled
}

/// Some rows of one cluster, as the far side of a block of distances.
struct Block<'a> {
    /// Rising.
    rows: &'a [usize],
    targets: Matrix,
    weights: Vec<f64>,
    total_weight: f64,
}

impl Block<'_> {
    /// The weighted sum of a row's distances to these rows, and the weight that it is over.
    fn sum(&self, row: usize, distances: &[f64]) -> (f64, f64) {
        let sum = dot(distances, &self.weights);
        if sum.is_finite() && self.rows.binary_search(&row).is_err() {
            return (sum, self.total_weight);
        }
        let (mut sum, mut total_weight) = (0.0, 0.0);
        for ((&other, &weight), distance) in self.rows.iter().zip(&self.weights).zip(distances) {
            // A weight of 3 is the row itself and two copies.
            let weight = if other == row { (weight - 1.0).max(0.0) } else { weight };
            // Rows that share no column are infinitely far apart, which says nothing about them.
            if distance.is_finite() {
                (sum, total_weight) = (sum + weight * distance, total_weight + weight);
            }
        }
        (sum, total_weight)
    }
}

struct Scorer<'a> {
    data: &'a Dataset,
    pairwise: &'a Pairwise,
    clusters: Vec<Vec<Block<'a>>>,
}

impl<'a> Scorer<'a> {
    fn new(data: &'a Dataset, pairwise: &'a Pairwise, clusters: &'a [Vec<usize>]) -> Self {
        let block = |rows: &'a [usize]| {
            let weights: Vec<f64> = rows.iter().map(|&row| data.weight(row)).collect();
            Block { rows, targets: pairwise.targets(data, rows), total_weight: weights.iter().sum(), weights }
        };
        let clusters = clusters.iter().map(|members| members.chunks(BLOCK).map(block).collect()).collect();
        Self { data, pairwise, clusters }
    }

    fn score(&self, rows: &[usize], labels: &[i32], values: &mut [f64]) -> Result<()> {
        let (mut own, mut nearest) = ([f64::NAN; BLOCK], [f64::NAN; BLOCK]);
        let mut distances = vec![0.0; BLOCK * BLOCK];
        for (cluster, blocks) in self.clusters.iter().enumerate() {
            for (index, mean) in self.mean_distances(rows, blocks, &mut distances)?.into_iter().enumerate() {
                let slot = if labels[rows[index]] as usize == cluster { &mut own[index] } else { &mut nearest[index] };
                *slot = slot.min(mean);
            }
        }
        for ((&row, own), nearest) in rows.iter().zip(own).zip(nearest) {
            let value = (nearest - own) / nearest.max(own);
            values[row] = if value.is_nan() { 0.0 } else { value };
        }
        Ok(())
    }

    /// Each row's mean distance to the other rows of a cluster; NaN if it can be compared with none.
    fn mean_distances(&self, rows: &[usize], cluster: &[Block], scratch: &mut [f64]) -> Result<Vec<f64>> {
        let mut totals = vec![(0.0, 0.0); rows.len()];
        for block in cluster {
            let distances = &mut scratch[..rows.len() * block.rows.len()];
            self.pairwise.distances(self.data, rows, &block.targets, distances)?;
            for ((&row, total), distances) in rows.iter().zip(&mut totals).zip(distances.chunks(block.rows.len())) {
                let (sum, weight) = block.sum(row, distances);
                *total = (total.0 + sum, total.1 + weight);
            }
        }
        Ok(totals.into_iter().map(|(sum, weight)| sum / weight).collect())
    }
}
