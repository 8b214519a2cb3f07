//! Principal components, of data with or without gaps.

use super::features::{Features, close_gaps};
use crate::data::Dataset;
use crate::error::Result;
use crate::linalg::{Eigen, add_outer_product, add_scaled, dot, multiply, solve_positive_definite};
use crate::matrix::Matrix;

/// Up to this many features, one pass for the whole covariance matrix beats many for a few of its eigenvectors.
pub const WIDEST_DENSE: usize = 128;
/// With gaps the whole matrix is worth more, since only it knows how many rows each pair of features shares.
const WIDEST_DENSE_WITH_GAPS: usize = 256;
const FEWEST_FREE_DIRECTIONS: f64 = 0.1;

/// Calls its argument with each row's index and centred features.
pub type Points<'a> = &'a dyn Fn(&mut dyn FnMut(usize, &mut [f64]));

/// A normal model of centred points: some variance along each axis, and one lesser variance in all other directions.
pub struct Components {
    pub axes: Matrix,
    pub variances: Vec<f64>,
    pub total_variance: f64,
}

impl Components {
    pub fn of(features: &Features, count: usize) -> Result<Self> {
        Self::of_points(
            features.data,
            &|visit| features.for_each(visit),
            features.width(),
            features.data.has_gaps(),
            count,
        )
    }

    /// `data` gives the weights.
    pub fn of_points(data: &Dataset, points: Points, width: usize, has_gaps: bool, count: usize) -> Result<Self> {
        let covariance = Covariance { data, points, width, has_gaps };
        let is_dense = width <= if has_gaps { WIDEST_DENSE_WITH_GAPS } else { WIDEST_DENSE };
        let (eigen, trace) = if is_dense { covariance.decompose(count)? } else { covariance.iterate(count)? };
        Ok(Self::new(eigen, trace))
    }

    /// A matrix built pair by pair can have negative eigenvalues, and so a trace below the sum of those kept.
    pub fn new(eigen: Eigen, trace: f64) -> Self {
        let variances: Vec<f64> = eigen.values.iter().map(|value| value.max(0.0)).collect();
        Self { axes: eigen.vectors, total_variance: trace.max(variances.iter().sum()), variances }
    }

    pub fn shares(&self) -> Vec<f64> {
        self.variances.iter().map(|variance| variance / self.total_variance.max(f64::MIN_POSITIVE)).collect()
    }

    /// For each of the first `count` axes, the variance off them over that which the axis adds: how far to distrust a score on it.
    /// The first is spread over `free_directions`, and is at least `least_noise` times the mean variance.
    pub fn noise_ratios(&self, count: usize, free_directions: f64, least_noise: f64) -> Vec<f64> {
        let mut shares = self.shares();
        shares.truncate(count);
        let rest = (1.0 - shares.iter().sum::<f64>()) / free_directions.max(FEWEST_FREE_DIRECTIONS);
        let noise = rest.max(least_noise / self.axes.width() as f64);
        shares.iter().map(|share| noise / (share - noise).max(noise * 1e-9)).collect()
    }
}

/// Replaces the gaps of a centred point by their expected values, given the rest of it. Only the axes that have a noise
/// ratio are used.
pub fn fill_gaps(point: &mut [f64], axes: &Matrix, noise_ratios: &[f64]) {
    let gaps: Vec<usize> = (0..point.len()).filter(|&feature| point[feature].is_nan()).collect();
    if gaps.is_empty() {
        return;
    }
    close_gaps(point);
    // A ridge regression on the available features. The axes are orthonormal, so only the gaps need summing.
    let mut normal = Matrix::zeros(noise_ratios.len(), noise_ratios.len());
    normal.rows_mut().zip(noise_ratios).enumerate().for_each(|(axis, (row, ratio))| row[axis] = 1.0 + ratio);
    let loadings = |feature| axes.column(feature).take(noise_ratios.len()).collect::<Vec<_>>();
    gaps.iter().for_each(|&gap| add_outer_product(&mut normal, -1.0, &loadings(gap)));
    let scores =
        solve_positive_definite(normal, axes.rows().zip(noise_ratios).map(|(axis, _)| dot(axis, point)).collect());
    gaps.iter().for_each(|&gap| point[gap] = dot(&scores, &loadings(gap)));
}

/// Each covariance is the mean product over the rows that have both features.
struct Covariance<'a> {
    data: &'a Dataset,
    points: Points<'a>,
    width: usize,
    has_gaps: bool,
}

impl Covariance<'_> {
    /// The leading eigenpairs and the sum of the positive eigenvalues, from the whole matrix.
    fn decompose(&self, count: usize) -> Result<(Eigen, f64)> {
        let (mut products, mut lacking) =
            (Matrix::zeros(self.width, self.width), Matrix::zeros(self.width, self.width));
        let mut is_gap = vec![0.0; self.width];
        let total = self.data.total_weight();
        (self.points)(&mut |row, point| {
            let share = self.data.weight(row) / total;
            if self.has_gaps {
                is_gap.iter_mut().zip(&*point).for_each(|(flag, value)| *flag = f64::from(value.is_nan()));
                add_outer_product(&mut lacking, share, &is_gap);
                close_gaps(point);
            }
            for (index, cells) in products.rows_mut().enumerate().filter(|&(index, _)| point[index] != 0.0) {
                add_scaled(cells, share * point[index], &point[..=index]);
            }
        });
        for i in 0..self.width {
            for j in 0..=i {
                let available = 1.0 - lacking.row(i)[i] - lacking.row(j)[j] + lacking.row(i)[j];
                products.row_mut(i)[j] /= available.max(f64::EPSILON);
            }
        }
        let eigen = Eigen::of(&products)?;
        let total = eigen.values.iter().map(|value| value.max(0.0)).sum();
        Ok((eigen.truncated(count), total))
    }

    /// The same from products with the rows alone. The rows that two features share are estimated from those of each.
    fn iterate(&self, count: usize) -> Result<(Eigen, f64)> {
        let total = self.data.total_weight();
        let (mut squares, mut available) = (vec![0.0; self.width], vec![f64::EPSILON; self.width]);
        (self.points)(&mut |row, point| {
            let share = self.data.weight(row) / total;
            for ((square, available), value) in squares.iter_mut().zip(&mut available).zip(&*point) {
                *square += if value.is_nan() { 0.0 } else { share * value * value };
                *available += if value.is_nan() { 0.0 } else { share };
            }
        });
        let times = |block: &Matrix| {
            let mut images = Matrix::zeros(block.height(), self.width);
            (self.points)(&mut |row, point| {
                if self.has_gaps {
                    close_gaps(point);
                    point.iter_mut().zip(&available).for_each(|(value, available)| *value /= available);
                }
                for (image, vector) in images.rows_mut().zip(block.rows()) {
                    add_scaled(image, self.data.weight(row) / total * dot(point, vector), point);
                }
            });
            // A feature shares all its rows with itself, so the diagonal was divided once too often.
            for (image, vector) in images.rows_mut().zip(block.rows()).filter(|_| self.has_gaps) {
                for (index, share) in available.iter().enumerate() {
                    image[index] -= squares[index] / share * (1.0 / share - 1.0) * vector[index];
                }
            }
            images
        };
        let eigen = Eigen::leading(self.width, count, most_steps(self.data.len(), self.width, count), &times)?;
        Ok((eigen, squares.iter().zip(&available).map(|(square, available)| square / available).sum()))
    }
}

/// Leaves small problems room to converge fully, and holds large ones to a few dozen passes.
pub fn most_steps(rows: usize, width: usize, count: usize) -> usize {
    let products = (1.5e9 / (rows as f64 * width as f64)).clamp(48.0, 400.0);
    (products as usize / count).max(6)
}

/// The leading eigenpairs of a symmetric matrix of any size.
pub fn leading_pairs(symmetric: &Matrix, count: usize) -> Result<Eigen> {
    let size = symmetric.width();
    if size <= WIDEST_DENSE {
        return Ok(Eigen::of(symmetric)?.truncated(count));
    }
    Eigen::leading(size, count, most_steps(size, size, count), &|block| multiply(block, symmetric))
}
