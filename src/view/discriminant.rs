//! Views that pull given clusters apart: discriminant coordinates, and the asymmetric ones of Hennig (2004).

use super::components::Components;
use super::features::Features;
use crate::assess::partition::cluster_count;
use crate::error::Result;
use crate::linalg::{
    Eigen, add_outer_product, add_scaled, combine_rows, dot, extend_basis, multiply, multiply_transposed, rescale,
};
use crate::matrix::Matrix;

/// Wider data is first reduced to the span of its cluster means and some principal components.
const WIDEST_UNREDUCED: usize = 128;
const SPARE_COMPONENTS: usize = 8;
/// Eigenvalues of a correlation matrix below this are rounding error.
const SINGULAR: f64 = 1e-10;
/// A cluster may be flat along an axis, which must still have a finite length.
const LEAST_SHARE_WITHIN: f64 = 1e-4;
/// Of axes that separate equally well, this much of the variance along them decides.
const TIE_BREAK: f64 = 1e-9;

/// The mean features and the share of the weight of each cluster.
pub struct ClusterMeans {
    pub means: Matrix,
    pub shares: Vec<f64>,
}

impl ClusterMeans {
    pub fn new(features: &Features, labels: &[i32]) -> Self {
        let count = cluster_count(labels);
        let (mut means, mut shares) = (Matrix::zeros(count, features.width()), vec![0.0; count]);
        features.for_each_filled(&mut |row, point| {
            if let Ok(cluster) = usize::try_from(labels[row]) {
                add_scaled(means.row_mut(cluster), features.data.weight(row), point);
                shares[cluster] += features.data.weight(row);
            }
        });
        means.rows_mut().zip(&shares).for_each(|(mean, size)| rescale(mean, 1.0 / size.max(f64::MIN_POSITIVE)));
        let total: f64 = shares.iter().sum();
        rescale(&mut shares, 1.0 / total.max(f64::MIN_POSITIVE));
        Self { means, shares }
    }
}

/// Axes with the most variance between the clusters for that within them, which is 1 along each.
pub fn discriminant(features: &Features, labels: &[i32], count: usize) -> Result<Components> {
    let space = Space::new(features, labels, count)?;
    let (mut between, mut within) = (space.zeros(), space.zeros());
    let overall = combine_rows(&space.clusters.shares, &space.means);
    for (mean, &share) in space.means.rows().zip(&space.clusters.shares) {
        add_outer_product(&mut between, share, &difference(mean, &overall));
    }
    space.for_each_residual(&mut |_, share, residual| add_outer_product(&mut within, share, residual));
    space.separate(between, &within, count)
}

/// Axes along which the rows labelled 1 lie farthest from those labelled 0, for the variance of the latter.
pub fn asymmetric(features: &Features, labels: &[i32], count: usize) -> Result<Components> {
    let space = Space::new(features, labels, count)?;
    // The mean outer product of the differences across the two sets is the sum of their covariances and this.
    let (mut across, mut within) = (space.zeros(), space.zeros());
    add_outer_product(&mut across, 1.0, &difference(space.means.row(0), space.means.row(1)));
    space.for_each_residual(&mut |cluster, share, residual| {
        let share = share / space.clusters.shares[cluster];
        add_outer_product(&mut across, share, residual);
        if cluster == 0 {
            add_outer_product(&mut within, share, residual);
        }
    });
    space.separate(across, &within, count)
}

/// The features, or the part of their space that matters.
struct Space<'a> {
    features: &'a Features<'a>,
    labels: &'a [i32],
    clusters: ClusterMeans,
    basis: Option<Matrix>,
    /// The cluster means in this space.
    means: Matrix,
}

impl<'a> Space<'a> {
    fn new(features: &'a Features<'a>, labels: &'a [i32], count: usize) -> Result<Self> {
        let clusters = ClusterMeans::new(features, labels);
        let mut basis = None;
        if features.width() > WIDEST_UNREDUCED {
            let mut axes = Components::of(features, count.max(SPARE_COMPONENTS))?.axes;
            for mean in clusters.means.rows().take(WIDEST_UNREDUCED * 4) {
                extend_basis(&mut axes, mean);
            }
            basis = Some(axes);
        }
        let means =
            basis.as_ref().map_or_else(|| clusters.means.clone(), |basis| multiply_transposed(&clusters.means, basis));
        Ok(Self { features, labels, clusters, basis, means })
    }

    fn zeros(&self) -> Matrix {
        Matrix::zeros(self.means.width(), self.means.width())
    }

    /// Calls `visit` with each labelled row's cluster, its share of the weight, and its offset from its cluster's mean.
    fn for_each_residual(&self, visit: &mut dyn FnMut(usize, f64, &[f64])) {
        let data = self.features.data;
        let total: f64 = (0..data.len()).filter(|&row| self.labels[row] >= 0).map(|row| data.weight(row)).sum();
        self.features.for_each_filled(&mut |row, point| {
            let Ok(cluster) = usize::try_from(self.labels[row]) else { return };
            add_scaled(point, -1.0, self.clusters.means.row(cluster));
            let reduced =
                self.basis.as_ref().map(|basis| basis.rows().map(|axis| dot(axis, point)).collect::<Vec<_>>());
            visit(cluster, data.weight(row) / total, reduced.as_deref().unwrap_or(point));
        });
    }

    /// Maximises `apart` over `within`. Whitening by their sum, not by `within` alone, lets that be singular.
    fn separate(&self, apart: Matrix, within: &Matrix, count: usize) -> Result<Components> {
        let mut total = apart.clone();
        total.rows_mut().zip(within.rows()).for_each(|(total, within)| add_scaled(total, 1.0, within));
        let (whitening, spreads) = whitening(total)?;
        if spreads.is_empty() {
            return Ok(Components {
                axes: Matrix::empty(self.features.width()),
                variances: spreads,
                total_variance: 0.0,
            });
        }
        let mut whitened = multiply_transposed(&multiply(&whitening, &apart), &whitening);
        whitened.rows_mut().enumerate().for_each(|(axis, row)| row[axis] += TIE_BREAK * spreads[axis] / spreads[0]);
        let eigen = Eigen::of(&whitened)?;

        let share_within = |value: f64| (1.0 - value).max(LEAST_SHARE_WITHIN);
        let ratios: Vec<f64> =
            eigen.values.iter().map(|&value| (value - TIE_BREAK).max(0.0) / share_within(value)).collect();
        let Eigen { values, vectors } = eigen.truncated(count);
        let mut axes = multiply(&vectors, &whitening);
        if let Some(basis) = &self.basis {
            axes = multiply(&axes, basis);
        }
        for (axis, &value) in axes.rows_mut().zip(&values) {
            rescale(axis, 1.0 / share_within(value).sqrt());
            Eigen::fix_sign(axis);
        }
        Ok(Components { axes, variances: ratios[..values.len()].to_vec(), total_variance: ratios.iter().sum() })
    }
}

/// Uncorrelated axes of variance 1 that span all directions with any variance, and the correlation matrix's eigenvalue
/// for each. Going through correlations keeps a column in small units from passing for rounding error.
fn whitening(mut covariance: Matrix) -> Result<(Matrix, Vec<f64>)> {
    let inverse_deviation =
        |(index, row): (usize, &[f64])| if row[index] > 0.0 { 1.0 / row[index].sqrt() } else { 0.0 };
    let units: Vec<f64> = covariance.rows().enumerate().map(inverse_deviation).collect();
    let standardize = |row: &mut [f64], factor: f64| {
        row.iter_mut().zip(&units).for_each(|(cell, unit)| *cell = *cell * unit * factor)
    };
    covariance.rows_mut().zip(&units).for_each(|(row, &unit)| standardize(row, unit));
    let eigen = Eigen::of(&covariance)?;
    let rank = eigen.values.iter().take_while(|&&value| value > SINGULAR).count();
    let Eigen { values, mut vectors } = eigen.truncated(rank);
    vectors.rows_mut().zip(&values).for_each(|(axis, value)| standardize(axis, 1.0 / value.sqrt()));
    Ok((vectors, values))
}

fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut difference = a.to_vec();
    add_scaled(&mut difference, -1.0, b);
    difference
}
