//! The families of Bock (2008, sections 4 and 6): prototypes that are more than points, likelihoods and divergences.
//! Each brings its own centroid rule.

mod common;
mod divergence;
mod ellipsoid;
mod own_model;
mod parametric;
mod shape;
mod spread;
mod whitened;

pub use ellipsoids::EllipsoidParameters;
pub use mixture::MixtureParameters;
pub(crate) use mixture::parts as mixture_parts;
pub use own_model::{OwnMeasure, OwnModel, OwnParameters};
pub use regression::RegressionParameters;
pub use shape::Covariance;
pub use spread::spreads;
pub use subspace::SubspaceParameters;

use super::gaps::require_values;
use super::recipe::{FamilyRecipe, registry};
use common::{
    GREATEST_LOSS, ROUNDING, active_rows, degenerate, fit_center, require_plain_numbers, square_roots, subtract, table,
};

registry! {
    /// A structured family with its parameters.
    pub enum StructuredSpec: FamilyRecipe in StructuredTypeName, StructuredWithParameters, StructuredParameters {
        mod ellipsoids {
            Mahalanobis(EllipsoidParameters) = "mahalanobis" by mahalanobis: "Ellipsoids of equal volume.",
            Gaussian(EllipsoidParameters) = "gaussian" by gaussian: "Normal distributions, of any volume.",
        }
        mod mixture {
            Mixture(MixtureParameters) = "mixture": "The likelihood of a table of numbers and categories, as in `segment`.",
        }
        mod subspace { Subspace(SubspaceParameters) = "subspace": "A line or hyperplane for each cluster.", }
        mod regression { Regression(RegressionParameters) = "regression": "A linear regression for each cluster.", }
        mod divergences {
            Bernoulli = "bernoulli" by BERNOULLI: "The likelihood of yes/no answers.",
            Multinomial = "multinomial" by MULTINOMIAL: "The likelihood of categories, or of counts given their total.",
            Poisson = "poisson" by POISSON: "The likelihood of counts.",
            /// Means under the generalised Kullback-Leibler divergence, for numbers from 0 up.
            KullbackLeibler = "kullbackLeibler" by KULLBACK_LEIBLER,
            /// Means under the Itakura-Saito divergence, for numbers above 0.
            ItakuraSaito = "itakuraSaito" by ITAKURA_SAITO,
        }
    }
}

impl StructuredSpec {
    /// Fills in the parameters whose defaults depend on the number of columns.
    pub(super) fn settle(&mut self, columns: usize) {
        match self {
            Self::Subspace(parameters) => parameters.dimensions = Some(parameters.dimensions_for(columns)),
            Self::Regression(parameters) => parameters.response = Some(parameters.response_among(columns)),
            _ => {}
        }
    }
}
