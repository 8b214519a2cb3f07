//! From the description of a family to its two halves.

use super::callbacks::{CallbackCentroid, CallbackDistance, required};
use super::centroids::{
    BestBits, Columnwise, Direction, Mean, Medoid, NormMinimiser, Optimized, SpatialMedian, Sphere, SphericalMedian,
    Summary,
};
use super::distances::{
    Binary, BinaryFormula, Canberra, Cosine, CrossEntropy, Haversine, Jackknife, LossMatrix, Minkowski, Norm, NormKind,
    Precomputed, Squared, UnitSpace,
};
use super::structured::{self, Covariance, Divergence, Rates};
use super::{Callbacks, CentroidRule, Distance};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use serde::Deserialize;
use std::rc::Rc;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum DistanceName {
    #[default]
    Euclidean,
    Manhattan,
    Maximum,
    Minkowski,
    Canberra,
    Hamming,
    Gower,
    Cosine,
    Angle,
    Correlation,
    CorrelationAngle,
    Jackknife,
    CrossEntropy,
    Jaccard,
    Dice,
    Haversine,
    Precomputed,
    Callback,
    BinaryCallback,
    /// The root of the divergence of the caller's convex function.
    ConvexCallback,
    /// The caller's loss, of either sign, against parameters of its own.
    LossCallback,
    Mahalanobis,
    Subspace,
    Regression,
    Gaussian,
    Bernoulli,
    Multinomial,
    Poisson,
    KullbackLeibler,
    ItakuraSaito,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum CentroidName {
    Mean,
    Median,
    Mode,
    TrimmedMean,
    SpatialMedian,
    Medoid,
    /// The minimiser of the summed loss: in closed form where one is known.
    #[default]
    Optimize,
    Callback,
}

/// A family as data. The package has expanded any preset, and has checked the numbers' ranges.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct FamilySpec {
    pub distance: DistanceName,
    pub centroid: CentroidName,
    /// The loss is the square of the distance.
    pub squared: bool,
    /// A callback distance obeys the triangle inequality.
    pub metric: bool,
    pub p: f64,
    pub trim: f64,
    pub bounds: Option<[f64; 2]>,
    /// For `hamming`: by column, a row-major square matrix, or nothing for plain mismatches.
    pub losses: Vec<Vec<f64>>,
    /// All clusters have one covariance, or one hyperplane.
    pub shared: bool,
    pub covariance: Covariance,
    /// Of a subspace.
    pub dimensions: usize,
    /// The column that a regression explains.
    pub response: usize,
    /// The length of the caller's own parameter vector, or 0 where its centroids are points.
    pub parameter_count: usize,
    /// The fewest different rows that the caller's centroid function can fit, or 0 for a guess.
    pub min_rows: usize,
}

use CentroidName as C;
use DistanceName as D;

impl FamilySpec {
    pub fn kmeans() -> Self {
        Self { centroid: C::Mean, squared: true, ..Self::default() }
    }

    pub fn composed(distance: DistanceName, centroid: CentroidName) -> Self {
        Self { distance, centroid, ..Self::default() }
    }

    /// The measuring half alone, which is all that prediction needs.
    pub fn distance(&self, columns: &Rc<[Column]>, callbacks: Option<Rc<dyn Callbacks>>) -> Result<Rc<dyn Distance>> {
        if let Some((distance, _)) = structured::halves(self, columns, None, callbacks.clone())? {
            return Ok(distance);
        }
        let (name, centroid) = self.resolved();
        let has_shares = matches!(centroid, C::Mean | C::SpatialMedian);
        let norm = |kind| self.loss_matrices(columns).map(|losses| Norm::new(kind, columns, has_shares, losses));
        let distance: Rc<dyn Distance> = match name {
            D::Euclidean if self.squared => return Ok(Rc::new(norm(NormKind::SquaredEuclidean)?)),
            D::Euclidean => Rc::new(norm(NormKind::Euclidean)?),
            D::Manhattan => Rc::new(norm(NormKind::Manhattan)?),
            D::Gower => Rc::new(norm(NormKind::Gower)?),
            D::Hamming => Rc::new(norm(NormKind::Hamming)?),
            D::Maximum | D::Minkowski => Rc::new(self.minkowski(columns)?),
            D::Canberra => Rc::new(Canberra::new(columns)?),
            D::Cosine | D::Angle | D::Correlation | D::CorrelationAngle => {
                let as_angle = matches!(name, D::Angle | D::CorrelationAngle);
                Rc::new(Cosine { space: self.unit_space(columns)?, as_angle, unit_rows: self.fits_directions() })
            }
            D::Jackknife => Rc::new(Jackknife::new(columns)?),
            D::CrossEntropy => Rc::new(CrossEntropy::new(columns, self.centroid == C::Optimize)?),
            D::Jaccard | D::Dice | D::BinaryCallback => Rc::new(self.binary(columns, callbacks)?),
            D::Haversine => Rc::new(Haversine::new(columns)?),
            D::Precomputed => Rc::new(Precomputed { item_count: columns.len() }),
            _ if self.is_divergence() => Rc::new(Divergence::new(name, columns, has_shares)?),
            _ => Rc::new(CallbackDistance {
                callbacks: required(callbacks)?,
                metric: self.metric,
                visible: 0..columns.len(),
                needs_values: name == D::ConvexCallback,
            }),
        };
        Ok(if self.squared { Rc::new(Squared(distance)) } else { distance })
    }

    pub(super) fn rule(&self, data: &Dataset, callbacks: Option<Rc<dyn Callbacks>>) -> Result<Rc<dyn CentroidRule>> {
        let (columns, width) = (data.columns(), data.width());
        let columnwise =
            |summary| Ok::<_, Error>(Rc::new(Columnwise::new(summary, columns, self.loss_matrices(columns)?)));
        Ok(match self.resolved().1 {
            C::Mean if self.is_divergence() => {
                Rc::new(Rates { mean: Mean::new(columns), divergence: Divergence::new(self.distance, columns, true)? })
            }
            C::Mean => Rc::new(Mean::new(columns)),
            C::Median => columnwise(if self.distance == D::Gower { Summary::MedianOrMode } else { Summary::Median })?,
            C::Mode => columnwise(Summary::Mode)?,
            C::TrimmedMean => columnwise(Summary::TrimmedMean(self.trim))?,
            C::SpatialMedian => Rc::new(SpatialMedian::new(columns)),
            C::Medoid => Rc::new(Medoid::new(data)),
            C::Callback => Rc::new(CallbackCentroid { callbacks: required(callbacks)?, width }),
            C::Optimize => self.minimiser(data, callbacks)?,
        })
    }

    /// For the data of a fit, as opposed to new rows.
    pub(super) fn check_shape(&self, data: &Dataset) -> Result<()> {
        let (rows, columns) = (data.len(), data.width());
        if self.distance == D::Precomputed && rows != columns {
            let message =
                format!("Precomputed dissimilarities must be a square matrix, but this is {rows} by {columns}.");
            return Err(Error::InvalidData(message));
        }
        Ok(())
    }

    pub(super) fn is_kmedians(&self) -> bool {
        self.resolved() == (D::Manhattan, C::Median) && !self.squared
    }

    fn is_divergence(&self) -> bool {
        matches!(self.distance, D::Bernoulli | D::Multinomial | D::Poisson | D::KullbackLeibler | D::ItakuraSaito)
    }

    /// The same distance, set up to compare a row with another row. Where that has no meaning, the Euclidean one.
    pub(super) fn between_rows(&self) -> Self {
        match matches!(self.distance, D::Subspace | D::Regression) || self.parameter_count > 0 {
            true => Self::composed(D::Euclidean, C::Medoid),
            false => Self { centroid: C::Medoid, squared: false, ..self.clone() },
        }
    }

    /// Replaces special cases by their plain names, and `optimize` by a named rule that is the minimiser.
    fn resolved(&self) -> (DistanceName, CentroidName) {
        let distance = match self.distance {
            D::Minkowski if self.p == 1.0 => D::Manhattan,
            D::Minkowski if self.p == 2.0 => D::Euclidean,
            other => other,
        };
        let centroid = match (distance, self.squared) {
            _ if self.centroid != C::Optimize || self.bounds.is_some() => self.centroid,
            (D::Euclidean, true) | (D::CrossEntropy, false) => C::Mean,
            (D::Euclidean, false) => C::SpatialMedian,
            (D::Manhattan | D::Gower, false) => C::Median,
            (D::Hamming, _) => C::Mode,
            _ => C::Optimize,
        };
        (distance, centroid)
    }

    /// A minimiser made for the distance where there is one, or else the general optimiser.
    fn minimiser(&self, data: &Dataset, callbacks: Option<Rc<dyn Callbacks>>) -> Result<Rc<dyn CentroidRule>> {
        let columns = data.columns();
        let is_plain = !self.squared && self.bounds.is_none();
        Ok(match self.distance {
            D::Cosine | D::Correlation if is_plain => Rc::new(Direction(self.unit_space(columns)?)),
            D::Angle | D::CorrelationAngle if is_plain && !data.has_gaps() => {
                Rc::new(SphericalMedian(Sphere::Directions(self.unit_space(columns)?)))
            }
            D::Haversine if is_plain => Rc::new(SphericalMedian(Sphere::Earth(Haversine::new(columns)?))),
            D::Maximum | D::Minkowski if is_plain => Rc::new(NormMinimiser(self.minkowski(columns)?)),
            D::Jaccard | D::Dice | D::BinaryCallback if self.bounds.is_none_or(|bounds| bounds == [0.0, 1.0]) => {
                Rc::new(BestBits { distance: self.binary(columns, callbacks)?, squared: self.squared })
            }
            _ => Rc::new(Optimized::new(columns, self.bounds)),
        })
    }

    /// Whether centroids are directions, so that rows can be brought to unit length once and for all.
    fn fits_directions(&self) -> bool {
        let is_plain = self.centroid == C::Optimize && !self.squared && self.bounds.is_none();
        is_plain && matches!(self.distance, D::Cosine | D::Correlation)
    }

    fn unit_space(&self, columns: &[Column]) -> Result<UnitSpace> {
        UnitSpace::new(columns, matches!(self.distance, D::Correlation | D::CorrelationAngle))
    }

    fn minkowski(&self, columns: &[Column]) -> Result<Minkowski> {
        Minkowski::new(columns, if self.distance == D::Maximum { f64::INFINITY } else { self.p })
    }

    fn binary(&self, columns: &[Column], callbacks: Option<Rc<dyn Callbacks>>) -> Result<Binary> {
        let formula = match self.distance {
            D::Jaccard => BinaryFormula::Jaccard,
            D::Dice => BinaryFormula::Dice,
            _ => BinaryFormula::Callback(required(callbacks)?),
        };
        Binary::new(columns, formula)
    }

    fn loss_matrices(&self, columns: &[Column]) -> Result<Vec<LossMatrix>> {
        let given = self.losses.iter().zip(columns).enumerate().filter(|(_, (losses, _))| !losses.is_empty());
        given.map(|(index, (losses, column))| LossMatrix::new(index, column, losses)).collect()
    }
}
