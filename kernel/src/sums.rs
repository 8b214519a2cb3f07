//! Weighted sums of rows by cluster.

use crate::rows::LONG_ROW;
use crate::vector::add_scaled;
use crate::{Matrix, Rows};

#[derive(Clone)]
pub struct ClusterSums {
    values: Matrix,
    /// The weight behind each sum: one for each cluster, or for each cluster and column where there are gaps.
    totals: Matrix,
    has_gaps: bool,
}

impl ClusterSums {
    pub fn new(k: usize, width: usize, has_gaps: bool) -> Self {
        Self { values: Matrix::zeros(k, width), totals: Matrix::zeros(k, if has_gaps { width } else { 1 }), has_gaps }
    }

    /// Starts afresh, adding the rows in order. A label past the last cluster is in none.
    #[inline(never)]
    pub fn rebuild(&mut self, data: &dyn Rows, weights: Option<&[f64]>, labels: &[u32]) {
        self.values.values_mut().fill(0.0);
        self.totals.values_mut().fill(0.0);
        data.in_order(&mut |first, cells| self.add_rows(cells, weights.map(|all| &all[first..]), &labels[first..]));
    }

    #[inline(never)]
    fn add_rows(&mut self, cells: &[f64], weights: Option<&[f64]>, labels: &[u32]) {
        for (row, (cells, &label)) in cells.chunks_exact(self.values.width()).zip(labels).enumerate() {
            self.add_in_line(label as usize, cells, weights.map_or(1.0, |weights| weights[row]));
        }
    }

    /// Takes a row out of one cluster and into another. A cluster past the last is left alone.
    #[inline(never)]
    pub fn transfer(&mut self, from: usize, to: usize, row: &[f64], weight: f64) {
        for (cluster, weight) in [(from, -weight), (to, weight)] {
            self.add_in_line(cluster, row, weight);
        }
    }

    #[inline(always)]
    fn add_in_line(&mut self, cluster: usize, row: &[f64], weight: f64) {
        if cluster >= self.values.height() {
            return;
        }
        let (sums, totals) = (self.values.row_mut(cluster), self.totals.row_mut(cluster));
        if self.has_gaps {
            for ((sum, total), &value) in sums.iter_mut().zip(totals).zip(row) {
                *sum += if value.is_nan() { 0.0 } else { weight * value };
                *total += if value.is_nan() { 0.0 } else { weight };
            }
        } else {
            totals[0] += weight;
            if row.len() >= LONG_ROW {
                return add_scaled(sums, weight, row);
            }
            let ((pairs, last), (cells, last_cell)) = (sums.as_chunks_mut::<2>(), row.as_chunks::<2>());
            for (sums, &cells) in pairs.iter_mut().zip(cells) {
                *sums = (wide::f64x2::from(*sums) + wide::f64x2::from(cells) * weight).to_array();
            }
            if let ([sum], [cell]) = (last, last_cell) {
                *sum += weight * cell;
            }
        }
    }

    /// A column in which the cluster has no value gives NaN.
    #[inline(never)]
    pub fn write_mean(&self, cluster: usize, mean: &mut [f64]) {
        let totals = self.totals.row(cluster);
        for (column, (mean, sum)) in mean.iter_mut().zip(self.values.row(cluster)).enumerate() {
            let total = totals[if self.has_gaps { column } else { 0 }];
            *mean = if total > 0.0 { sum / total } else { f64::NAN };
        }
    }
}
