//! How far two partitions of the same rows agree.

use super::partition::cluster_count;
use crate::data::statistics::{Weighted, tally};
use serde::Serialize;

/// How far two partitions of the same rows agree.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Agreement {
    /// The share of pairs of rows that both put together or both put apart.
    pub rand: f64,
    /// 1 for the same partition, and about 0 for agreement by chance.
    pub adjusted_rand: f64,
    /// The pairs together in both, over those together in either.
    pub jaccard: f64,
    /// The geometric mean of the shares of each partition's pairs that the other keeps together.
    pub fowlkes_mallows: f64,
    /// In bits; 0 for the same partition.
    pub variation_of_information: f64,
}

/// The cross table of two partitions. Only its filled cells are held, since every row may be a cluster of its own.
pub struct CrossTable {
    /// A cluster of the first partition, one of the second, and the weight that they share.
    cells: Vec<(usize, usize, f64)>,
    first_sizes: Vec<f64>,
    second_sizes: Vec<f64>,
    /// The part of a squared size that pairs a row with itself. A weight of 3 is three rows.
    self_pairs: f64,
}

impl CrossTable {
    /// Leaves out rows with a negative label in either partition.
    pub fn new(first: &[i32], second: &[i32], weights: Option<&[f64]>) -> Self {
        let width = cluster_count(second);
        let mut table = Self {
            cells: Vec::new(),
            first_sizes: vec![0.0; cluster_count(first)],
            second_sizes: vec![0.0; width],
            self_pairs: 0.0,
        };
        let mut keyed: Vec<Weighted> = Vec::with_capacity(first.len());
        for (row, (&a, &b)) in first.iter().zip(second).enumerate() {
            let weight = weights.map_or(1.0, |weights| weights[row]);
            if a >= 0 && b >= 0 && weight > 0.0 {
                keyed.push((f64::from(a) * width as f64 + f64::from(b), weight));
                table.self_pairs += weight * weight.min(1.0);
            }
        }
        tally(&mut keyed);
        for (key, weight) in keyed {
            let (a, b) = ((key as u64 / width as u64) as usize, (key as u64 % width as u64) as usize);
            table.cells.push((a, b, weight));
            table.first_sizes[a] += weight;
            table.second_sizes[b] += weight;
        }
        table
    }

    pub fn agreement(&self) -> Agreement {
        let total: f64 = self.first_sizes.iter().sum();
        let (mut in_both, mut in_first, mut in_second, mut bits) = (0.0, 0.0, 0.0, 0.0);
        for &(a, b, shared) in &self.cells {
            let (first, second) = (self.first_sizes[a], self.second_sizes[b]);
            in_both += shared * shared;
            in_first += shared * first;
            in_second += shared * second;
            bits += shared / total * (first / shared * second / shared).log2();
        }
        let pairs = |squares: f64| (squares - self.self_pairs).max(0.0);
        let (all, in_both, in_first, in_second) =
            (pairs(total * total), pairs(in_both), pairs(in_first), pairs(in_second));
        let disputed = (in_first - in_both) + (in_second - in_both);
        // The same partition twice, which covers every case in which a denominator below is 0.
        if disputed <= 0.0 {
            return Agreement {
                rand: 1.0,
                adjusted_rand: 1.0,
                jaccard: 1.0,
                fowlkes_mallows: 1.0,
                variation_of_information: 0.0,
            };
        }
        let by_chance = in_first * (in_second / all);
        Agreement {
            rand: 1.0 - disputed / all,
            adjusted_rand: (in_both - by_chance) / (in_both - by_chance + disputed / 2.0),
            jaccard: in_both / (in_both + disputed),
            fowlkes_mallows: if in_both > 0.0 { (in_both / in_first * in_both / in_second).sqrt() } else { 0.0 },
            variation_of_information: bits,
        }
    }

    /// For each cluster of the first partition, its highest Jaccard similarity to one of the second.
    pub fn best_matches(&self) -> Vec<f64> {
        let mut best = vec![0.0; self.first_sizes.len()];
        for &(a, b, shared) in &self.cells {
            best[a] = (shared / (self.first_sizes[a] + self.second_sizes[b] - shared)).min(1.0).max(best[a]);
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_count_as_copies() {
        let weighted = CrossTable::new(&[0, 0, 1, 1, 2], &[0, 1, 1, 0, 2], Some(&[3.0, 1.0, 2.0, 1.0, 0.0]));
        let copied = CrossTable::new(&[0, 0, 0, 0, 1, 1, 1], &[0, 0, 0, 1, 1, 1, 0], None);
        assert_eq!(weighted.agreement(), copied.agreement());
        assert_eq!(copied.best_matches(), [3.0 / 5.0, 2.0 / 4.0]);
    }
}
