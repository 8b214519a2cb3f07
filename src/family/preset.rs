//! The pairs of distance and centroid that have names of their own.

use super::centroid_spec::CentroidSpec;
use super::composed::Composed;
use super::distances::{DistanceSpec, HammingParameters};
use crate::options::named_enum;

named_enum! {
    /// A well-known pair of distance and centroid.
    pub enum Preset in PairName, PairWithParameters, PairParameters {
        Kmeans = "kmeans": "Squared Euclidean distance to means.",
        Kmedians = "kmedians": "Manhattan distance to medians, which outliers do not sway.",
        SpatialMedians = "spatialMedians": "Euclidean distance to the spatial median, which outliers do not sway.",
        Kmedoids = "kmedoids": "Euclidean distance to a row of the data.",
        Kmodes(HammingParameters) = "kmodes": "Mismatches with the commonest categories.",
        Ejaccard = "ejaccard": "Jaccard's distance to the shares of yes answers.",
    }
}

impl From<Preset> for Composed {
    fn from(preset: Preset) -> Self {
        match preset {
            Preset::Kmeans => Self { squared: true, ..Self::new(DistanceSpec::Euclidean, CentroidSpec::Mean) },
            Preset::Kmedians => Self::new(DistanceSpec::Manhattan, CentroidSpec::Median),
            Preset::SpatialMedians => Self::new(DistanceSpec::Euclidean, CentroidSpec::SpatialMedian),
            Preset::Kmedoids => Self::new(DistanceSpec::Euclidean, CentroidSpec::Medoid),
            Preset::Kmodes(parameters) => Self::new(DistanceSpec::Hamming(parameters), CentroidSpec::Mode),
            Preset::Ejaccard => Self::new(DistanceSpec::Jaccard, CentroidSpec::Mean),
        }
    }
}
