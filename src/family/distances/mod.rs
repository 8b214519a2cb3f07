//! The built-in distances between a row and a point. Each goes with any centroid rule.

mod columns;
mod loss_matrix;
mod squared;

pub use binary::{Binary, BinaryFormula};
pub use callback::OwnDistance;
pub use columns::{extrapolate, measure_block, numeric_weights, shared_cells};
pub use cosine::UnitSpace;
pub use hamming::HammingParameters;
pub use haversine::Haversine;
pub use loss_matrix::LossMatrix;
pub use minkowski::{Minkowski, MinkowskiParameters};
pub use norm::{Norm, NormKind};
pub use squared::Squared;

use super::Distance;
use super::recipe::{DistanceRecipe, registry};

registry! {
    /// A distance with its parameters.
    pub enum DistanceSpec: DistanceRecipe in DistanceName, DistanceWithParameters, DistanceParameters {
        mod norm {
            Euclidean = "euclidean" by EUCLIDEAN: "The length of the straight line.",
            Manhattan = "manhattan" by MANHATTAN: "The sum of the absolute differences.",
            Gower = "gower" by GOWER: "The mean of range-scaled differences and mismatches, for mixed columns.",
        }
        mod minkowski {
            Maximum = "maximum" by MAXIMUM: "The greatest absolute difference.",
            Minkowski(MinkowskiParameters) = "minkowski": "The p-norm of the differences.",
        }
        mod canberra { Canberra = "canberra" by Recipe: "The sum of the differences, each relative to its values.", }
        mod bray_curtis { BrayCurtis = "brayCurtis" by Recipe: "The share of two rows' counts that differs.", }
        mod hamming { Hamming(HammingParameters) = "hamming": "The share of columns that differ, or their `losses`.", }
        mod cosine {
            Cosine = "cosine" by COSINE: "1 - cos, which compares directions whatever the rows' lengths.",
            Angle = "angle" by ANGLE: "The angle between two rows, in radians.",
            Correlation = "correlation" by CORRELATION: "1 - r, which compares profiles whatever their level and size.",
            CorrelationAngle = "correlationAngle" by CORRELATION_ANGLE: "The arccosine of r.",
        }
        mod jackknife { Jackknife = "jackknife" by Recipe: "Like `correlation`, but no one column can fake a match.", }
        mod binary {
            Jaccard = "jaccard" by JACCARD: "For sets and yes/no answers, where a shared no counts for nothing.",
            Dice = "dice" by DICE: "Like `jaccard`, with each shared yes counted twice.",
            /// The caller's function of the 2-by-2 table.
            BinaryCallback = "binaryCallback" by CALLBACK,
        }
        mod cross_entropy { CrossEntropy = "crossEntropy" by Recipe: "For proportions.", }
        mod haversine { Haversine = "haversine" by Recipe: "Kilometres between pairs of longitude and latitude.", }
        mod precomputed { Precomputed = "precomputed" by Recipe: "The data is a square matrix of dissimilarities.", }
        mod callback {
            /// The caller's distance or similarity.
            Callback(OwnDistance) = "callback",
            /// The root of the Bregman divergence of the caller's convex function.
            ConvexCallback = "convexCallback" by Convex,
        }
    }
}

impl DistanceSpec {
    /// A distance of your own, which goes with any centroid rule. It sees scaled values, and NaN for a gap.
    ///
    /// ```
    /// use kcentroids::{CentroidSpec, Composed, Distance, DistanceSpec, Kcca, Pairs, Properties, Result};
    /// use ndarray::array;
    ///
    /// /// Walking is slower across the first column than along the second.
    /// #[derive(Clone)]
    /// struct Walk;
    ///
    /// impl Distance for Walk {
    ///     fn properties(&self) -> Properties {
    ///         Properties { metric: true, ..Properties::costing(2.0) }
    ///     }
    ///
    ///     fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
    ///         pairs.measure(losses, |row, centre| 10.0 * (row[0] - centre[0]).abs() + (row[1] - centre[1]).abs())
    ///     }
    /// }
    ///
    /// let rows = array![[0.0, 0.0], [0.0, 4.0], [1.0, 0.0], [1.0, 4.0]];
    /// let family = Composed::new(DistanceSpec::own(Walk), CentroidSpec::Median);
    /// let model = Kcca::params(2).family(family).fit(rows.view())?;
    /// assert_eq!(model.objective(), 8.0);
    /// assert_eq!(model.labels()[0], model.labels()[1]);
    /// # Ok::<(), kcentroids::Error>(())
    /// ```
    pub fn own(distance: impl Distance + Clone + Send + Sync + 'static) -> Self {
        let metric = distance.properties().metric;
        Self::Callback(OwnDistance {
            metric,
            is_similarity: false,
            native: Some(callback::NativeDistance::new(distance)),
        })
    }
}
