//! A family is a distance and a centroid rule (Leisch 2006). The fitting code knows nothing else about a method.

mod callbacks;
mod centroid_spec;
mod centroids;
mod composed;
mod distance;
mod distances;
mod gaps;
mod pairwise;
mod preset;
mod recipe;
mod rule;
mod saved;
mod spec;
mod structured;

pub use callbacks::Callbacks;
pub use centroid_spec::{Bounds, CentroidSpec, CoreParameters, OptimizeParameters, TrimmedMeanParameters};
pub use centroids::Shares;
pub use composed::Composed;
pub use distance::{Distance, Geometry, Pairs, Properties};
pub use distances::{DistanceSpec, HammingParameters, MinkowskiParameters, OwnDistance};
pub use pairwise::Pairwise;
pub use preset::Preset;
pub use recipe::{Scale, Traits};
pub use rule::{Center, CentroidRule, Members, Parameter, Partition};
pub use spec::{FamilyParams, FamilySpec, Form};
pub(crate) use structured::mixture_parts as mixture;
pub use structured::{
    Covariance, EllipsoidParameters, MixtureParameters, OwnMeasure, OwnModel, OwnParameters, RegressionParameters,
    StructuredSpec, SubspaceParameters, spreads,
};

use crate::data::Dataset;
use crate::error::Result;
use crate::matrix::Matrix;
use distances::{Norm, NormKind};
use std::rc::Rc;

/// A distance and a centroid rule, set up for one data set.
///
/// A cluster's *prototype* is a vector of parameters. It starts with the cluster's centre, one coded value for each
/// column and never a gap. Whatever else the family needs follows: category shares, a covariance, a basis.
pub struct Family {
    pub distance: Rc<dyn Distance>,
    pub rule: Rc<dyn CentroidRule>,
    /// Whether this is k-medians: Manhattan distances to medians.
    pub is_least_deviations: bool,
    /// See [`Traits::rows_are_points`].
    pub rows_are_points: bool,
    /// The prototype of the whole data, which fills the gaps of the others. Empty where the data has none.
    typical: Vec<f64>,
}

impl Family {
    /// Builds the family, and checks and prepares `data` for it.
    pub fn new(spec: &FamilySpec, callbacks: Option<Rc<dyn Callbacks>>, data: &mut Dataset) -> Result<Self> {
        spec.distance(data.columns(), callbacks.clone())?.admit(data)?;
        spec.check_shape(data)?;
        let (distance, rule) = spec.halves(data, callbacks)?;
        let (is_least_deviations, rows_are_points) = (spec.is_least_deviations(), spec.traits().rows_are_points);
        let family = Self { is_least_deviations, rows_are_points, ..Self::of_halves(distance, rule, data)? };
        // Only k-means on complete rows never needs all the cells as f64.
        if !family.is_least_squares() || data.has_gaps() {
            data.widen();
        }
        Ok(family)
    }

    /// K-means, which takes any data as it is. Unlike [`Self::new`], it brings no other family into a program.
    pub fn kmeans(data: &Dataset) -> Result<Self> {
        let distance = Norm::new(NormKind::SquaredEuclidean, data.columns(), true, Vec::new());
        Self::of_halves(Rc::new(distance), Rc::new(centroids::Mean::new(data.columns())), data)
    }

    fn of_halves(distance: Rc<dyn Distance>, rule: Rc<dyn CentroidRule>, data: &Dataset) -> Result<Self> {
        let typical =
            if data.has_gaps() { centroids::typical_prototype(&*rule, &*distance, data)? } else { Vec::new() };
        Ok(Self { distance, rule, is_least_deviations: false, rows_are_points: true, typical })
    }

    /// This family with its [`CentroidRule::rough`] rule.
    pub fn rough(&self) -> Option<Self> {
        let (rule, distance, typical) = (self.rule.rough()?, self.distance.clone(), self.typical.clone());
        Some(Self { distance, rule, typical, ..*self })
    }

    /// The number of parameters in a prototype.
    pub fn width(&self) -> usize {
        self.rule.width()
    }

    /// Whether this is k-means: squared Euclidean distances to means.
    pub fn is_least_squares(&self) -> bool {
        self.distance.properties().sum_of_squares && self.rule.center() == Center::Mean
    }

    /// Whether a prototype has a shape, such as a line or a covariance, which one row cannot give it.
    pub fn has_shape(&self) -> bool {
        self.rule.least_rows() > 1
    }

    /// The prototype of a cluster that holds just this row.
    pub fn prototype_at(&self, data: &Dataset, row: usize, prototype: &mut [f64]) -> Result<()> {
        self.rule.start_at_row(data, row, prototype)?;
        self.fill_gaps(prototype);
        Ok(())
    }

    pub fn prototypes_at(&self, data: &Dataset, rows: &[usize]) -> Result<Matrix> {
        let mut prototypes = Matrix::zeros(rows.len(), self.width());
        for (prototype, &row) in prototypes.rows_mut().zip(rows) {
            self.prototype_at(data, row, prototype)?;
        }
        Ok(prototypes)
    }

    /// Refits the prototypes of the clusters that `partition` lists rows for. The others stay as they are.
    pub fn update(&self, data: &Dataset, partition: &Partition, prototypes: &mut Matrix) -> Result<()> {
        let clusters: Vec<Members> = (0..prototypes.height()).map(|j| partition.members(data, j)).collect();
        self.refit(&clusters, prototypes)
    }

    /// Like [`Self::update`], for clusters that may overlap.
    pub fn refit(&self, clusters: &[Members], prototypes: &mut Matrix) -> Result<()> {
        self.rule.fit_all(clusters, &*self.distance, prototypes)?;
        for (members, prototype) in clusters.iter().zip(prototypes.rows_mut()) {
            if members.data.has_gaps() && !members.rows.is_empty() && !self.rule.center().is_row() {
                members.blank_columns().for_each(|column| prototype[column] = f64::NAN);
                self.fill_gaps(prototype);
            }
        }
        Ok(())
    }

    /// Gives each parameter that is a gap the whole data's value.
    pub fn fill_gaps(&self, prototype: &mut [f64]) {
        if !self.typical.is_empty() && prototype.iter().any(|value| value.is_nan()) {
            centroids::fill_gaps(prototype, &self.typical);
            self.rule.settle(prototype);
        }
    }

    /// Each row's loss against the prototype of its cluster, and 0 where its label is past the last cluster.
    pub fn own_losses(&self, data: &Dataset, prototypes: &Matrix, labels: &[u32]) -> Result<Vec<f64>> {
        let k = prototypes.height() as u32;
        let (mut losses, mut clusters) = (vec![0.0; data.len()], Vec::new());
        data.for_each_block(&mut |range, rows| {
            let (labels, losses) = (&labels[range.clone()], &mut losses[range]);
            clusters.clear();
            clusters.extend(labels.iter().map(|&label| label.min(k - 1)));
            self.distance.paired_losses(Pairs { data, rows, prototypes, clusters: &clusters }, losses)?;
            losses.iter_mut().zip(labels).filter(|&(_, &label)| label >= k).for_each(|(loss, _)| *loss = 0.0);
            Ok(())
        })?;
        Ok(losses)
    }
}
