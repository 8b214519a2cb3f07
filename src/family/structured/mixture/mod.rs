//! Bock's likelihood criterion for a whole table: normal numbers with one covariance for all clusters, independent
//! categories, and each cluster's share of the rows. With the shares, a split on a lone column gains nothing.
//!
//! A prototype is the centre; minus the log of the share; the log of the covariance's determinant; the loss of each
//! level; the centre's numbers, whitened; and the matrix that whitens.

mod estimate;
mod layout;
mod measure;
mod normal;
mod recipe;

pub use recipe::MixtureParameters;

/// What `segment` takes its soft steps with.
pub mod parts {
    pub use super::estimate::{Components, Estimator, Moments};
    pub use super::layout::{Layout, level_of, levels_of};
    pub use super::normal::{Gaps, add_square, transform};
}

use super::shape::Covariance;
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use crate::family::{Center, CentroidRule, Distance, Members, Pairs, Parameter};
use crate::linalg::dot;
use crate::matrix::Matrix;
use measure::{Parts, Scale};
use parts::{Estimator, Layout, Moments, add_square};
use std::rc::Rc;

/// Each prototype holds the square of this, and an update takes the cube in time.
const MOST_CORRELATED_NUMBERS: usize = 1000;

pub struct Mixture {
    layout: Layout,
    /// Only for a fit.
    estimator: Option<Estimator>,
}

impl Mixture {
    pub fn new(columns: &Rc<[Column]>, covariance: Covariance, data: Option<&Dataset>) -> Result<Self> {
        let layout = Layout::new(columns, covariance == Covariance::Full);
        if layout.band > MOST_CORRELATED_NUMBERS {
            return Err(Error::limit_exceeded(format!(
                "A full covariance can have {MOST_CORRELATED_NUMBERS} columns at most, but there are {}. \
                 Set family.covariance to \"diagonal\".",
                layout.band
            )));
        }
        let estimator = data.map(|data| Estimator::new(layout.clone(), covariance == Covariance::Spherical, data));
        Ok(Self { layout, estimator })
    }

    fn estimator(&self) -> Result<&Estimator> {
        self.estimator.as_ref().ok_or_else(|| Error::invalid_option("A mixture needs data to be fitted."))
    }

    /// Of each cluster's rows with the prototype in its place.
    fn loss(&self, clusters: &[(Members, &[f64])], prototypes: &Matrix) -> Result<f64> {
        let mut total = 0.0;
        for (cluster, &(Members { data, rows, weights }, _)) in clusters.iter().enumerate() {
            let (clusters, mut losses) = (vec![cluster as u32; rows.len()], vec![0.0; rows.len()]);
            self.paired_losses(Pairs { data, rows, prototypes, clusters: &clusters }, &mut losses)?;
            total += dot(&losses, weights);
        }
        Ok(total)
    }

    /// Gaps count as the cluster's last prototype expects them, which makes an update one step of the EM algorithm.
    fn moments(&self, clusters: &[(Members, &[f64])]) -> Result<Moments> {
        let (layout, estimator) = (&self.layout, self.estimator()?);
        let mut moments =
            Moments { sums: Matrix::zeros(clusters.len(), estimator.width()), scatter: vec![0.0; layout.cells()] };
        let (mut deviation, mut missing) = (vec![0.0; layout.numbers.len()], Vec::new());
        for (&(members, prototype), sums) in clusters.iter().zip(moments.sums.rows_mut()) {
            let mut scale = Scale::new(layout, Parts::of(layout, prototype).whitening);
            for (row, weight) in members.iter() {
                layout.deviate(row, &estimator.origin, &mut deviation, &mut missing);
                if !missing.is_empty() {
                    let gaps = scale.deviate_and_fill(row, prototype, &mut deviation);
                    gaps.add_block(&mut moments.scatter, layout.band, weight, &gaps.covariance);
                    for (value, &index) in deviation.iter_mut().zip(&layout.numbers) {
                        *value += prototype[index] - estimator.origin[index];
                    }
                }
                estimator.add_row(sums, weight, row, &deviation);
                add_square(&mut moments.scatter, layout.band, weight, &deviation);
            }
        }
        Ok(moments)
    }
}

impl CentroidRule for Mixture {
    fn width(&self) -> usize {
        Parts::width(&self.layout)
    }

    fn center(&self) -> Center {
        Center::Pooled
    }

    fn cost(&self) -> f64 {
        self.properties().cost
    }

    fn least_rows(&self) -> usize {
        2
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let mut prototypes = Matrix::from_rows(&[&*prototype]);
        self.fit_all(&[members], distance, &mut prototypes)?;
        prototype.copy_from_slice(prototypes.values());
        Ok(())
    }

    fn fit_all(&self, clusters: &[Members], _: &dyn Distance, prototypes: &mut Matrix) -> Result<()> {
        let filled: Vec<usize> = (0..clusters.len()).filter(|&cluster| !clusters[cluster].rows.is_empty()).collect();
        if filled.is_empty() {
            return Ok(());
        }
        let last: Vec<_> = filled.iter().map(|&cluster| (clusters[cluster], prototypes.row(cluster))).collect();
        let estimator = self.estimator()?;
        let fitted = estimator.prototypes(&estimator.estimate(self.moments(&last)?));
        // A steadied estimate is not quite the minimiser, so near the end it may be worse than the last mixture, which
        // then stays. Seeds are no mixture yet: each has the whole share.
        let shares: f64 = last.iter().map(|(_, last)| (-Parts::of(&self.layout, last).share_loss).exp()).sum();
        if (shares - 1.0).abs() < 1e-9 && self.loss(&last, &prototypes.select(&filled))? < self.loss(&last, &fitted)? {
            return Ok(());
        }
        filled.iter().zip(fitted.rows()).for_each(|(&cluster, row)| prototypes.row_mut(cluster).copy_from_slice(row));
        Ok(())
    }

    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        let (layout, estimator) = (&self.layout, self.estimator()?);
        let (mut deviation, mut sums) = (vec![0.0; layout.numbers.len()], vec![0.0; estimator.width()]);
        layout.deviate(point, &estimator.origin, &mut deviation, &mut Vec::new());
        estimator.add_row(&mut sums, 1.0, point, &deviation);
        // Each category is as likely to be the point's own as to be drawn from the whole data.
        let mut components = estimator.unfitted();
        let means = components.means.row_mut(0);
        means[1..estimator.levels_start()].copy_from_slice(&deviation);
        for (_, levels) in &layout.categories {
            let levels = estimator.levels_start() + levels.start..estimator.levels_start() + levels.end;
            let total = 1.0 + sums[levels.clone()].iter().sum::<f64>();
            levels.for_each(|level| means[level] = (means[level] + sums[level]) / total);
        }
        prototype.copy_from_slice(estimator.prototypes(&components).values());
        Ok(())
    }

    fn parameters(&self, _: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        vec![("share", Parameter::Number((-Parts::of(&self.layout, prototype).share_loss).exp()))]
    }
}
