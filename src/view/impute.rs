//! Gaps filled from principal components.

use super::components::{Components, fill_gaps};
use super::features::{Features, close_gaps, feature_count, nearest_value};
use crate::data::Dataset;
use crate::error::Result;
use crate::linalg::{add_scaled, dot};

const MOST_ROUNDS: f64 = 200.0;
const FEWEST_ROUNDS: f64 = 4.0;
/// Large data gets fewer rounds: this many, over its number of cells.
const CELL_ROUNDS: f64 = 2e7;
/// Of the filled values' mean squared change, relative to the mean variance.
const TOLERANCE: f64 = 1e-14;
const LEAST_NOISE: f64 = 1e-12;

/// A value in the user's units for each gap, row by row. Components and filled values are refitted in turn.
pub fn impute(data: &Dataset, dimensions: usize) -> Result<Vec<f64>> {
    if !data.has_gaps() {
        return Ok(Vec::new());
    }
    let mut filler = Filler { features: Features::centered(data), model: None };
    let width = filler.features.width();
    let mut previous = filler.fillings();
    // As many components as a typical row has values would take any filling for the truth.
    let dimensions = dimensions.min(width.saturating_sub(previous.len() / data.len() + 1)).max(1);
    for _ in 0..(CELL_ROUNDS / (data.len() as f64 * width as f64)).clamp(FEWEST_ROUNDS, MOST_ROUNDS) as usize {
        let variance = filler.refit(dimensions)? / width as f64;
        let fillings = filler.fillings();
        add_scaled(&mut previous, -1.0, &fillings);
        let change = dot(&previous, &previous) / previous.len() as f64;
        previous = fillings;
        if change <= TOLERANCE * variance {
            break;
        }
    }

    let mut rest = previous.as_slice();
    let gaps =
        data.values().rows().flat_map(|row| row.iter().zip(data.columns().iter())).filter(|(cell, _)| cell.is_nan());
    let values = gaps.map(|(_, column)| {
        let features;
        (features, rest) = rest.split_at(feature_count(column));
        nearest_value(column, features)
    });
    Ok(values.collect())
}

struct Filler<'a> {
    features: Features<'a>,
    /// The components and their noise ratios. Until there are some, a gap lies at the centre.
    model: Option<(Components, Vec<f64>)>,
}

impl Filler<'_> {
    fn fill(&self, point: &mut [f64]) {
        match &self.model {
            Some((components, noise_ratios)) => fill_gaps(point, &components.axes, noise_ratios),
            None => close_gaps(point),
        }
    }

    /// The uncentred features of all the gaps.
    fn fillings(&self) -> Vec<f64> {
        let mut fillings = Vec::new();
        self.features.for_each(&mut |_, point| {
            let gaps: Vec<usize> = (0..point.len()).filter(|&feature| point[feature].is_nan()).collect();
            self.fill(point);
            fillings.extend(gaps.iter().map(|&gap| point[gap] + self.features.center[gap]));
        });
        fillings
    }

    /// Fits the centre and the components to the rows as now filled, and returns their total variance.
    fn refit(&mut self, dimensions: usize) -> Result<f64> {
        let (data, width) = (self.features.data, self.features.width());
        let (mut mean, total) = (vec![0.0; width], data.total_weight());
        // A filled gap lies on the components by design, so only a row's own values can show the noise.
        let mut free_directions = 0.0;
        self.features.for_each(&mut |row, point| {
            let available = point.iter().filter(|value| !value.is_nan()).count();
            free_directions += data.weight(row) / total * available.saturating_sub(dimensions) as f64;
            self.fill(point);
            add_scaled(&mut mean, data.weight(row) / total, point);
        });
        let points = |visit: &mut dyn FnMut(usize, &mut [f64])| {
            self.features.for_each(&mut |row, point| {
                self.fill(point);
                add_scaled(point, -1.0, &mean);
                visit(row, point);
            });
        };
        let components = Components::of_points(data, &points, width, false, dimensions)?;
        add_scaled(&mut self.features.center, 1.0, &mean);
        let (variance, noise_ratios) =
            (components.total_variance, components.noise_ratios(dimensions, free_directions, LEAST_NOISE));
        self.model = Some((components, noise_ratios));
        Ok(variance)
    }
}
