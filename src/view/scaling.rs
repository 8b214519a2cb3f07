//! Classical scaling: a map of the centroids from their distances alone, on which rows are placed by theirs.

use super::components::leading_pairs;
use super::discriminant::ClusterMeans;
use super::features::Features;
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Distance;
use crate::fit::distances_to;
use crate::linalg::{add_scaled, dot, multiply, rescale};
use crate::matrix::Matrix;

/// Eigenvalues below this share of the first are rounding error.
const NEGLIGIBLE: f64 = 1e-12;

pub struct CentroidMap {
    /// Each centroid's mean squared distance to the centroids.
    pub mean_squares: Vec<f64>,
    /// For each dimension, the centroids' coordinates over their sum of squares.
    pub axes: Matrix,
}

impl CentroidMap {
    /// The map, and the share of the centroids' spread that each axis shows.
    pub fn fit(distances: &Matrix, count: usize) -> Result<(Self, Vec<f64>)> {
        let size = distances.width();
        let mut products = Matrix::zeros(size, size);
        for (i, row) in products.rows_mut().enumerate() {
            for (j, cell) in row.iter_mut().enumerate().filter(|&(j, _)| j != i) {
                // A divergence differs by direction.
                *cell = ((distances.row(i)[j] + distances.row(j)[i]) / 2.0).powi(2);
            }
        }
        let mean_squares: Vec<f64> = products.rows().map(|row| row.iter().sum::<f64>() / size as f64).collect();
        let grand_mean = mean_squares.iter().sum::<f64>() / size as f64;
        for (row, own) in products.rows_mut().zip(&mean_squares) {
            row.iter_mut()
                .zip(&mean_squares)
                .for_each(|(cell, other)| *cell = (own + other - grand_mean - *cell) / 2.0);
        }

        let eigen = leading_pairs(&products, count)?;
        let rank = eigen.values.iter().take_while(|&&value| value > NEGLIGIBLE * eigen.values[0].abs()).count();
        let mut eigen = eigen.truncated(rank);
        eigen.vectors.rows_mut().zip(&eigen.values).for_each(|(axis, value)| rescale(axis, 1.0 / value.sqrt()));
        // Distances that no Euclidean space can hold give negative eigenvalues, which lower the trace.
        let total = (grand_mean * size as f64 / 2.0).max(eigen.values.iter().sum());
        Ok((Self { mean_squares, axes: eigen.vectors }, eigen.values.iter().map(|value| value / total).collect()))
    }

    /// The coordinates of the centroids themselves.
    pub fn centroids(&self, dimensions: usize) -> Matrix {
        let mut points = Matrix::zeros(self.mean_squares.len(), dimensions);
        for (dimension, axis) in self.axes.rows().enumerate() {
            let sum_of_squares = 1.0 / dot(axis, axis);
            points.rows_mut().zip(axis).for_each(|(point, value)| point[dimension] = value * sum_of_squares);
        }
        points
    }

    /// The map is not linear in the features, so these are the linear axes that fit the clusters' means best.
    pub fn feature_axes(&self, data: &Dataset, labels: &[i32]) -> Matrix {
        multiply(&self.axes, &ClusterMeans::new(&Features::centered(data), labels).means)
    }

    /// The rows' coordinates. Those in dimensions past the last axis are 0.
    pub fn apply(
        &self,
        data: &Dataset,
        distance: &dyn Distance,
        prototypes: &Matrix,
        dimensions: usize,
    ) -> Result<Matrix> {
        let mut points = Matrix::zeros(data.len(), dimensions);
        data.for_each_block(&mut |_, rows| {
            let distances = distances_to(&data.subset(rows), distance, prototypes)?;
            rows.iter().zip(distances.rows()).for_each(|(&row, distances)| self.place(distances, points.row_mut(row)));
            Ok(())
        })?;
        Ok(points)
    }

    /// Gower's formula for an added point, from its distance to each centroid. For Euclidean distances it is the
    /// orthogonal projection. A row with no value, which is infinitely far from all, stays at the origin.
    fn place(&self, distances: &[f64], point: &mut [f64]) {
        if distances.contains(&f64::INFINITY) {
            return;
        }
        let mut excess: Vec<f64> = distances.iter().map(|distance| -distance * distance).collect();
        add_scaled(&mut excess, 1.0, &self.mean_squares);
        point.iter_mut().zip(self.axes.rows()).for_each(|(value, axis)| *value = dot(axis, &excess) / 2.0);
    }
}
