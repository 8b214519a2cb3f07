//! Rows of any kind as centred points of a Euclidean space, written out one at a time.
//!
//! A number is one feature. A category is one indicator for each level, with any two levels 1 apart. A cyclic value is
//! a point on a circle as long as its period. A column's weight multiplies its squared differences.

use crate::data::statistics::argmin;
use crate::data::{Column, Dataset, Kind};
use crate::linalg::add_scaled;
use std::f64::consts::TAU;

pub struct Features<'a> {
    pub data: &'a Dataset,
    /// The point that counts as 0.
    pub center: Vec<f64>,
    /// Whether each column is one feature as it stands.
    is_plain: bool,
}

impl<'a> Features<'a> {
    pub fn around(data: &'a Dataset, center: Vec<f64>) -> Self {
        let is_plain = data.columns().iter().all(|column| column.is_linear() && column.weight == 1.0);
        Self { data, center, is_plain }
    }

    /// Centred on the mean of each feature's available values.
    pub fn centered(data: &'a Dataset) -> Self {
        let mut features = Self::around(data, vec![0.0; data.columns().iter().map(feature_count).sum()]);
        // The second pass removes the rounding of the first, so that a constant feature is exactly 0.
        for _ in 0..2 {
            let (mut sums, mut weights) = (vec![0.0; features.width()], vec![0.0; features.width()]);
            features.for_each(&mut |row, point| {
                let weight = data.weight(row);
                for ((sum, total), value) in sums.iter_mut().zip(&mut weights).zip(point) {
                    *sum += if value.is_nan() { 0.0 } else { weight * *value };
                    *total += if value.is_nan() { 0.0 } else { weight };
                }
            });
            sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum /= weight.max(f64::MIN_POSITIVE));
            add_scaled(&mut features.center, 1.0, &sums);
        }
        features
    }

    pub fn width(&self) -> usize {
        self.center.len()
    }

    /// Writes a row's features, with NaN for a gap.
    pub fn write(&self, row: usize, point: &mut [f64]) {
        let cells = self.data.row(row);
        if self.is_plain {
            point.copy_from_slice(cells);
        } else {
            let mut start = 0;
            for (column, &cell) in self.data.columns().iter().zip(cells) {
                expand(column, cell, &mut point[start..][..feature_count(column)]);
                start += feature_count(column);
            }
        }
        add_scaled(point, -1.0, &self.center);
    }

    /// Calls `visit` with each row's index and features, which it may change.
    pub fn for_each(&self, visit: &mut dyn FnMut(usize, &mut [f64])) {
        let mut point = vec![0.0; self.width()];
        for row in 0..self.data.len() {
            self.write(row, &mut point);
            visit(row, &mut point);
        }
    }

    /// The same, with each gap at the centre.
    pub fn for_each_filled(&self, visit: &mut dyn FnMut(usize, &mut [f64])) {
        self.for_each(&mut |row, point| {
            if self.data.has_gaps() {
                close_gaps(point);
            }
            visit(row, point);
        });
    }
}

pub fn close_gaps(point: &mut [f64]) {
    point.iter_mut().for_each(|value| *value = if value.is_nan() { 0.0 } else { *value });
}

pub fn feature_count(column: &Column) -> usize {
    match column.kind {
        Kind::Nominal => column.level_count.max(1),
        Kind::Cyclic => 2,
        Kind::Numeric | Kind::Ordinal | Kind::Binary => 1,
    }
}

fn expand(column: &Column, cell: f64, features: &mut [f64]) {
    let stretch = column.weight.sqrt();
    match column.kind {
        _ if cell.is_nan() => features.fill(f64::NAN),
        Kind::Nominal => {
            features.fill(0.0);
            if let Some(indicator) = features.get_mut(cell as usize) {
                *indicator = stretch * 0.5_f64.sqrt();
            }
        }
        Kind::Cyclic => {
            let radius = column.coded_period() / TAU;
            let angle = cell / radius;
            features.copy_from_slice(&[stretch * radius * angle.cos(), stretch * radius * angle.sin()]);
        }
        Kind::Numeric | Kind::Ordinal | Kind::Binary => features[0] = stretch * cell,
    }
}

/// The value of a column, in the user's units, that lies nearest to these uncentred features.
pub fn nearest_value(column: &Column, features: &[f64]) -> f64 {
    let coded = features[0] / column.weight.sqrt();
    match column.kind {
        Kind::Numeric => column.decode(coded),
        Kind::Binary => f64::from(coded > 0.5),
        Kind::Nominal => argmin(features.iter().map(|indicator| -indicator)) as f64,
        Kind::Cyclic => column.decode(features[1].atan2(features[0]) / TAU * column.coded_period()),
        Kind::Ordinal => {
            let levels = &column.coding.values;
            let nearest = argmin(levels.iter().map(|&level| (column.encode(level) - coded).abs()));
            levels.get(nearest).copied().unwrap_or(coded)
        }
    }
}
