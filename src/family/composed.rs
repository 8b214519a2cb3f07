//! A family made of any distance and any centroid rule.

use super::callbacks::CallbackCentroid;
use super::centroid_spec::{CentroidSpec, OptimizeParameters};
use super::centroids::{
    BestBits, Columnwise, Core, Direction, Mean, Medoid, NormMinimiser, Optimized, SpatialMedian, Sphere,
    SphericalMedian, Summary, ToCore,
};
use super::distances::{Binary, BinaryFormula, DistanceSpec, Haversine, Minkowski, Squared, UnitSpace};
use super::recipe::{Context, Pairing, Traits};
use super::{CentroidRule, Distance};
use crate::data::Dataset;
use crate::error::{Error, Result};
use std::rc::Rc;

#[derive(Debug, Clone, PartialEq)]
pub struct Composed {
    pub distance: DistanceSpec,
    pub centroid: CentroidSpec,
    /// The loss is the square of the distance.
    pub squared: bool,
}

/// A distance alone stands for that distance with its minimiser, or with medoids where rows are not points.
impl From<DistanceSpec> for Composed {
    fn from(distance: DistanceSpec) -> Self {
        let centroid = match distance.recipe().traits().rows_are_points {
            true => CentroidSpec::Optimize(OptimizeParameters::default()),
            false => CentroidSpec::Medoid,
        };
        Self::new(distance, centroid)
    }
}

impl Composed {
    /// The loss is the distance itself.
    pub fn new(distance: DistanceSpec, centroid: CentroidSpec) -> Self {
        Self { distance, centroid, squared: false }
    }

    pub(super) fn check(&self, parent: &str) -> Result<()> {
        self.distance.check(parent)?;
        self.centroid.check(parent)?;
        if !self.traits().rows_are_points && !matches!(self.centroid, CentroidSpec::Medoid | CentroidSpec::Core(_)) {
            let name = self.distance.name();
            return Err(Error::invalid_option(format!(
                "{parent}.centroid must be \"medoid\" or \"core\" with {name} dissimilarities."
            )));
        }
        Ok(())
    }

    pub(super) fn traits(&self) -> Traits {
        let traits = self.distance.recipe().traits();
        // The caller's centroid function gets the numbers themselves, not the codes of categories.
        let numbers_are_categories = traits.numbers_are_categories && self.centroid != CentroidSpec::Callback;
        Traits {
            numbers_are_categories,
            averages: matches!(self.centroid, CentroidSpec::Mean),
            picks_one_row: matches!(self.centroid, CentroidSpec::Medoid),
            lists_rows: matches!(self.centroid, CentroidSpec::Core(_)),
            ..traits
        }
    }

    pub(super) fn distance(&self, context: &Context) -> Result<Rc<dyn Distance>> {
        let is_minimised = matches!(self.centroid, CentroidSpec::Optimize(_));
        let pairing = Pairing {
            squared: self.squared,
            has_shares: matches!(self.resolved_centroid(), CentroidSpec::Mean | CentroidSpec::SpatialMedian),
            is_minimised,
            is_plain_minimiser: is_minimised && self.is_plain(),
        };
        let distance = self.distance.recipe().build(context, pairing)?;
        let to_row =
            if self.squared && !distance.properties().sum_of_squares { Rc::new(Squared(distance)) } else { distance };
        Ok(match &self.centroid {
            CentroidSpec::Core(core) => {
                Rc::new(ToCore { to_row, medoid_width: context.columns.len() + 1, size: core.core_size })
            }
            _ => to_row,
        })
    }

    pub(super) fn rule(&self, context: &Context, data: &Dataset) -> Result<Rc<dyn CentroidRule>> {
        let columns = context.columns;
        let columnwise = |summary| {
            let losses = match &self.distance {
                DistanceSpec::Hamming(parameters) => parameters.loss_matrices(columns)?,
                _ => Vec::new(),
            };
            Ok::<_, Error>(Rc::new(Columnwise::new(summary, columns, losses)))
        };
        Ok(match self.resolved_centroid() {
            CentroidSpec::Mean => Rc::new(Mean::new(columns)),
            CentroidSpec::Median if self.distance == DistanceSpec::Gower => columnwise(Summary::MedianOrMode)?,
            CentroidSpec::Median => columnwise(Summary::Median)?,
            CentroidSpec::Mode => columnwise(Summary::Mode)?,
            CentroidSpec::TrimmedMean(parameters) => columnwise(Summary::TrimmedMean(parameters.trim))?,
            CentroidSpec::SpatialMedian => Rc::new(SpatialMedian::new(columns)),
            CentroidSpec::Medoid => Rc::new(Medoid::new(data)),
            CentroidSpec::Core(core) => Rc::new(Core { medoid: Medoid::new(data), size: core.core_size }),
            CentroidSpec::Callback => {
                Rc::new(CallbackCentroid { callbacks: context.callbacks()?, width: data.width() })
            }
            CentroidSpec::Optimize(parameters) => self.minimiser(context, data, parameters.coded_bounds(columns)?)?,
        })
    }

    /// Whether the objective is a sum of absolute deviations from medians.
    pub(super) fn is_least_deviations(&self) -> bool {
        let is_manhattan = match &self.distance {
            DistanceSpec::Minkowski(parameters) => parameters.p == 1.0,
            other => *other == DistanceSpec::Manhattan,
        };
        is_manhattan && !self.squared && self.resolved_centroid() == CentroidSpec::Median
    }

    /// The centroid, with `optimize` replaced by a named rule where that is the minimiser.
    fn resolved_centroid(&self) -> CentroidSpec {
        let is_free = matches!(self.centroid, CentroidSpec::Optimize(_)) && !self.is_bounded();
        let closed_form = self.distance.recipe().closed_form(self.squared).filter(|_| is_free);
        closed_form.unwrap_or_else(|| self.centroid.clone())
    }

    fn is_bounded(&self) -> bool {
        matches!(&self.centroid, CentroidSpec::Optimize(parameters) if parameters.is_bounded())
    }

    fn is_plain(&self) -> bool {
        !self.squared && !self.is_bounded()
    }

    /// A method made for the distance where there is one. Every other distance gets the general optimiser.
    fn minimiser(&self, context: &Context, data: &Dataset, bounds: Vec<[f64; 2]>) -> Result<Rc<dyn CentroidRule>> {
        use DistanceSpec as D;
        let (columns, is_plain) = (context.columns, self.is_plain());
        let space = || UnitSpace::new(columns, matches!(self.distance, D::Correlation | D::CorrelationAngle));
        let best_bits = |formula| {
            Ok::<_, Error>(Rc::new(BestBits { distance: Binary::new(columns, formula)?, squared: self.squared }))
        };
        let spans_bits = bounds.iter().all(|&ends| ends == [0.0, 1.0]);
        Ok(match &self.distance {
            D::Cosine | D::Correlation if is_plain => Rc::new(Direction::new(space()?, data)),
            D::Angle | D::CorrelationAngle if is_plain && !data.has_gaps() => {
                Rc::new(SphericalMedian(Sphere::Directions(space()?)))
            }
            D::Haversine if is_plain => Rc::new(SphericalMedian(Sphere::Earth(Haversine::new(columns)?))),
            D::Maximum if is_plain => Rc::new(NormMinimiser::new(Minkowski::new(columns, f64::INFINITY)?)),
            D::Minkowski(parameters) if is_plain => Rc::new(NormMinimiser::new(Minkowski::new(columns, parameters.p)?)),
            D::Jaccard if spans_bits => best_bits(BinaryFormula::Jaccard)?,
            D::Dice if spans_bits => best_bits(BinaryFormula::Dice)?,
            D::BinaryCallback if spans_bits => best_bits(BinaryFormula::Callback(context.callbacks()?))?,
            _ => Rc::new(Optimized::new(columns, bounds)),
        })
    }
}
