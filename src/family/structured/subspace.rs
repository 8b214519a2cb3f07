//! A line or hyperplane for each cluster (principal component clustering), or one that holds all the centres
//! (projection pursuit clustering). A prototype is the centre, whether the basis is partly arbitrary, and the basis.

use super::{
    GREATEST_LOSS, ROUNDING, degenerate, fit_center, require_plain_numbers, require_values, square_roots, subtract,
    table,
};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result, Warning};
use crate::family::distances::{Norm, NormKind};
use crate::family::recipe::{Context, FamilyRecipe, Halves, both};
use crate::family::rule::fit_each;
use crate::family::{Center, CentroidRule, Distance, Members, Pairs, Parameter, Properties};
use crate::linalg::{Eigen, add_scaled, dot, extend_basis};
use crate::matrix::Matrix;
use crate::options::{Allowed, Number, Options};
use serde::{Deserialize, Serialize};

/// A direction with less than this share of the first one's variance is owed to rounding.
const LEAST_RATIO: f64 = 1e-14;
const MOST_LANCZOS_STEPS: usize = 60;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct SubspaceParameters {
    /// 1 for lines, 2 for planes. @default 1; with `shared`, 2 if there are more than two columns
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dimensions: Option<usize>,
    /// Clusters are points again, all on one fitted hyperplane: projection pursuit clustering. @default false
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub shared: bool,
}

impl Options for SubspaceParameters {
    fn numbers(&self) -> Vec<Number> {
        vec![Allowed::Whole(1, 100_000).count("dimensions", self.dimensions)]
    }
}

impl SubspaceParameters {
    pub(super) fn dimensions_for(&self, columns: usize) -> usize {
        self.dimensions.unwrap_or(if self.shared && columns > 2 { 2 } else { 1 })
    }
}

impl FamilyRecipe for SubspaceParameters {
    fn halves(&self, context: &Context, _: Option<&Dataset>) -> Result<Halves> {
        Ok(both(Subspace::new(self, context.columns)?))
    }
}

struct Subspace {
    size: usize,
    dimensions: usize,
    /// With a shared hyperplane, the distance: that of k-means, to the centres.
    to_centers: Option<Norm>,
}

impl Subspace {
    fn new(spec: &SubspaceParameters, columns: &[Column]) -> Result<Self> {
        require_plain_numbers(columns, "subspace")?;
        let (size, dimensions) = (columns.len(), spec.dimensions_for(columns.len()));
        if dimensions >= size + usize::from(spec.shared) {
            let bound = if spec.shared { "at most" } else { "less than" };
            return Err(Error::invalid_option(format!(
                "family.dimensions must be {bound} {size}, the number of columns, but is {dimensions}."
            )));
        }
        let to_centers = spec.shared.then(|| Norm::new(NormKind::SquaredEuclidean, columns, false, Vec::new()));
        Ok(Self { size, dimensions, to_centers })
    }

    /// The prototype of the hyperplane that is closest to the members.
    fn fit_plane(&self, members: Members, prototype: &mut [f64]) -> Result<()> {
        let (center, rest) = prototype.split_at_mut(self.size);
        fit_center(members, center);
        let times_scatter = |vectors: &Matrix| {
            let (mut images, mut deviation) = (Matrix::zeros(vectors.height(), self.size), vec![0.0; self.size]);
            for (row, weight) in members.iter() {
                subtract(row, center, &mut deviation);
                for (image, vector) in images.rows_mut().zip(vectors.rows()) {
                    add_scaled(image, weight * dot(&deviation, vector), &deviation);
                }
            }
            images
        };
        let Eigen { values, vectors } = Eigen::leading(self.size, self.dimensions, MOST_LANCZOS_STEPS, &times_scatter)?;
        rest[0] = f64::from(values[self.dimensions - 1] <= LEAST_RATIO * values[0]);
        rest[1..].copy_from_slice(vectors.values());
        Ok(())
    }

    /// The part of the point's deviation from the prototype's centre that is not along its basis.
    /// Gives the squared length of the part that is.
    #[inline]
    fn find_residual(&self, point: &[f64], prototype: &[f64], residual: &mut [f64]) -> f64 {
        subtract(point, prototype, residual);
        let mut explained = 0.0;
        for axis in prototype[self.size + 1..].chunks_exact(self.size) {
            let along = dot(residual, axis);
            add_scaled(residual, -along, axis);
            explained += along * along;
        }
        explained
    }

    /// The best hyperplane is the one closest to the clusters' means, and the best centres are their projections.
    fn pursue(&self, clusters: &[Members], prototypes: &mut Matrix) -> Result<()> {
        let filled: Vec<usize> = (0..clusters.len()).filter(|&cluster| !clusters[cluster].rows.is_empty()).collect();
        let Some(&first) = filled.first() else { return Ok(()) };
        let mut means = Matrix::zeros(clusters.len(), self.size);
        filled.iter().for_each(|&cluster| fit_center(clusters[cluster], means.row_mut(cluster)));
        let weights: Vec<f64> = filled.iter().map(|&cluster| clusters[cluster].total_weight()).collect();
        let (means, mut plane) = (clusters[first].data.with_points(means), vec![0.0; self.width()]);
        self.fit_plane(Members { data: &means, rows: &filled, weights: &weights }, &mut plane)?;
        let mut residual = vec![0.0; self.size];
        for (cluster, prototype) in prototypes.rows_mut().enumerate() {
            if !clusters[cluster].rows.is_empty() {
                prototype[..self.size].copy_from_slice(means.row(cluster));
            }
            self.find_residual(prototype, &plane, &mut residual);
            add_scaled(prototype, -1.0, &residual);
            prototype[self.size..].copy_from_slice(&plane[self.size..]);
        }
        Ok(())
    }
}

impl Distance for Subspace {
    fn properties(&self) -> Properties {
        self.to_centers.as_ref().map_or(Properties::costing(4.0 * self.dimensions as f64), Norm::properties)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        if let Some(norm) = &self.to_centers {
            return norm.paired_losses(pairs, losses);
        }
        let mut residual = vec![0.0; self.size];
        pairs.measure(losses, |row, prototype| {
            let explained = self.find_residual(row, prototype, &mut residual);
            let loss = dot(&residual, &residual);
            if loss < ROUNDING * ROUNDING * explained { 0.0 } else { loss.min(GREATEST_LOSS) }
        })
    }

    fn losses_to_distances(&self, _: Pairs, values: &mut [f64]) {
        square_roots(values);
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        require_values(data, "subspace", &|_| true)
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        let is_axis = |axis: &[f64]| [0.0, 1.0].iter().any(|length| (dot(axis, axis) - length).abs() < 1e-6);
        prototype.len() == self.width() && prototype[self.size + 1..].chunks(self.size).all(is_axis)
    }
}

impl CentroidRule for Subspace {
    fn width(&self) -> usize {
        (self.dimensions + 1).saturating_mul(self.size).saturating_add(1)
    }

    fn center(&self) -> Center {
        if self.to_centers.is_some() { Center::Pooled } else { Center::Other }
    }

    fn cost(&self) -> f64 {
        if self.to_centers.is_some() { 4.0 } else { 4.0 * self.size.min(10 * self.dimensions) as f64 }
    }

    fn least_rows(&self) -> usize {
        if self.to_centers.is_some() { 1 } else { self.dimensions + 1 }
    }

    fn fit(&self, members: Members, _: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        self.fit_plane(members, prototype)
    }

    fn fit_all(&self, clusters: &[Members], _: &dyn Distance, prototypes: &mut Matrix) -> Result<()> {
        match self.to_centers {
            Some(_) => self.pursue(clusters, prototypes),
            None => fit_each(clusters, prototypes, &|members, prototype| self.fit_plane(members, prototype)),
        }
    }

    /// With no basis yet, the prototype is a point.
    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        prototype.fill(0.0);
        prototype[..self.size].copy_from_slice(point);
        Ok(())
    }

    fn parameters(&self, columns: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        let mut basis = Matrix::empty(self.size);
        for axis in prototype[self.size + 1..].chunks(self.size) {
            let unscaled: Vec<f64> =
                axis.iter().zip(columns).map(|(cell, column)| cell * column.coding.scale).collect();
            extend_basis(&mut basis, &unscaled);
        }
        basis.rows_mut().for_each(Eigen::fix_sign);
        vec![("basis", table(basis.values(), self.size))]
    }

    fn review(&self, cluster: usize, prototype: &[f64]) -> Option<Warning> {
        // Few centres always lie in a hyperplane of fewer dimensions, which is no fault of theirs.
        let is_flat = self.to_centers.is_none() && prototype[self.size] > 0.0;
        is_flat
            .then(|| degenerate(cluster, "spans fewer dimensions than its subspace, so part of its basis is arbitrary"))
    }
}
