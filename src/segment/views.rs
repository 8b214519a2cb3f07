//! Several ways to see the rows as points. K-means cuts each differently, and each cut is a start.

use super::sample::Draw;
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Family;
use crate::family::mixture::Layout;
use crate::fit::{self, Algorithm, FitOptions, Improve};
use crate::linalg::{Eigen, add_scaled, dot, multiply_transposed, rescale};
use crate::matrix::Matrix;
use crate::random::Random;

/// Enough for the default range of k. It is fixed, so that a k gives the same segments in any range.
const COMPONENTS: usize = 12;
const LANCZOS_STEPS: usize = 4;
/// A start only has to be near a good cut, since soft steps follow.
const KMEANS_ITERATIONS: usize = 15;
const KMEANS_TOLERANCE: f64 = 2e-3;

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    /// Standardised numbers, and an indicator for each category.
    Whole,
    /// The k - 1 leading principal components, which leave out noise.
    Leading,
    /// The k leading ones at equal spread, so that one strong factor, such as size, cannot take every cut.
    Whitened,
    Numbers,
}

pub struct Views {
    points: Matrix,
    /// The rows' coordinates on the leading components, and the variance of each.
    scores: Matrix,
    variances: Vec<f64>,
    numbers: usize,
}

impl Views {
    /// `points` come from [`super::soft::Rows::points`], and `weights` say how much each column counts.
    pub fn new(mut points: Matrix, layout: &Layout, weights: &[f64], data: &Dataset) -> Result<Self> {
        let levels = layout.categories.iter().flat_map(|(index, levels)| levels.clone().map(move |_| index));
        let stretches: Vec<f64> = layout.numbers.iter().chain(levels).map(|&index| weights[index].sqrt()).collect();
        points.rows_mut().for_each(|point| point.iter_mut().zip(&stretches).for_each(|(cell, by)| *cell *= by));
        let times_covariance = |axes: &Matrix| {
            let (mut images, total) = (Matrix::zeros(axes.height(), axes.width()), data.total_weight());
            for (row, point) in points.rows().enumerate() {
                for (image, axis) in images.rows_mut().zip(axes.rows()) {
                    add_scaled(image, dot(point, axis) * data.weight(row) / total, point);
                }
            }
            images
        };
        let Eigen { mut values, vectors } =
            Eigen::leading(points.width(), COMPONENTS, LANCZOS_STEPS, &times_covariance)?;
        let least = 1e-6 * values[0];
        values.retain(|&variance| variance > least);
        Ok(Self {
            scores: multiply_transposed(&points, &vectors),
            points,
            variances: values,
            numbers: layout.numbers.len(),
        })
    }

    /// Those that differ from each other at this k.
    pub fn for_k(&self, k: usize) -> Vec<View> {
        let has = [
            (View::Whole, true),
            (View::Leading, k <= self.variances.len() && k < self.points.width() + 1),
            (View::Whitened, self.variances.len() > 1),
            (View::Numbers, self.numbers > 0 && self.numbers < self.points.width()),
        ];
        has.into_iter().filter_map(|(view, has)| has.then_some(view)).collect()
    }

    /// The labels that k-means gives to the drawn rows in a view.
    pub fn cut(&self, view: View, k: usize, restarts: usize, draw: &Draw, random: &mut Random) -> Result<Vec<u32>> {
        let leading = |count: usize| self.scores.select(&draw.rows).columns(0..count.min(self.variances.len()).max(1));
        let mut points = match view {
            View::Whole => self.points.select(&draw.rows),
            View::Leading => leading(k - 1),
            View::Whitened => leading(k),
            View::Numbers => self.points.select(&draw.rows).columns(0..self.numbers),
        };
        if view == View::Whitened {
            let deviations: Vec<f64> = self.variances.iter().map(|variance| variance.sqrt()).collect();
            points.rows_mut().for_each(|point| point.iter_mut().zip(&deviations).for_each(|(cell, by)| *cell /= by));
        }
        let data = Dataset::numeric(points)?.with_weights(Some(draw.weights.clone()));
        let family = Family::kmeans(&data)?;
        let options = FitOptions {
            seed: random.below(1 << 30) as i64,
            algorithm: Some(Algorithm::Lloyd),
            restarts: Some(restarts),
            improve: Some(Improve::None),
            max_iterations: KMEANS_ITERATIONS,
            tolerance: KMEANS_TOLERANCE,
            ..FitOptions::default()
        };
        Ok(fit::fit(&data, &family, k.min(data.len()), &options)?.labels)
    }

    /// The share of the whole view's variance that lies within the clusters.
    pub fn unexplained(&self, labels: &[u32], k: usize, draw: &Draw) -> f64 {
        let (mut sums, mut sizes, mut squares) = (Matrix::zeros(k, self.points.width()), vec![0.0; k], 0.0);
        for ((&row, &weight), &label) in draw.rows.iter().zip(&draw.weights).zip(labels) {
            let point = self.points.row(row);
            add_scaled(sums.row_mut(label as usize), weight, point);
            sizes[label as usize] += weight;
            squares += weight * dot(point, point);
        }
        sums.rows_mut().zip(sizes).for_each(|(sum, size)| rescale(sum, 1.0 / f64::max(size, 1e-30).sqrt()));
        (1.0 - dot(sums.values(), sums.values()) / squares).max(1e-3)
    }
}
