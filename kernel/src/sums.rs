//! Weighted sums of rows by cluster.

use crate::Matrix;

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
    pub fn rebuild(&mut self, data: &Matrix, weights: Option<&[f64]>, labels: &[u32]) {
        self.values.values_mut().fill(0.0);
        self.totals.values_mut().fill(0.0);
        for (row, (cells, &label)) in data.rows().zip(labels).enumerate() {
            self.add_in_line(label as usize, cells, weights.map_or(1.0, |weights| weights[row]));
        }
    }

    /// Takes a row in, or with a negative weight out. A cluster past the last is left alone.
    #[inline(never)]
    pub fn add(&mut self, cluster: usize, row: &[f64], weight: f64) {
        self.add_in_line(cluster, row, weight);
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
