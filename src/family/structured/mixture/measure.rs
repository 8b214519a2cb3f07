//! Rows against a mixture's prototypes.

use super::Mixture;
use super::layout::Layout;
use super::normal::{Gaps, square_of, whiten};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::structured::common::{GREATEST_LOSS, round_dispersion};
use crate::family::{Distance, Pairs, Properties};
use crate::matrix::Matrix;
use std::f64::consts::TAU;

/// What follows the centre in a prototype.
pub struct Parts<'a> {
    pub share_loss: f64,
    log_determinant: f64,
    level_losses: &'a [f64],
    whitened_center: &'a [f64],
    pub whitening: &'a [f64],
}

impl<'a> Parts<'a> {
    pub fn width(layout: &Layout) -> usize {
        layout.columns.len() + 2 + layout.level_count + layout.numbers.len() + layout.cells()
    }

    pub fn of(layout: &Layout, prototype: &'a [f64]) -> Self {
        let (scalars, rest) = prototype[layout.columns.len()..].split_at(2);
        let (level_losses, rest) = rest.split_at(layout.level_count);
        let (whitened_center, whitening) = rest.split_at(layout.numbers.len());
        Self { share_loss: scalars[0], log_determinant: scalars[1], level_losses, whitened_center, whitening }
    }
}

/// One covariance, with what it last worked out, since the next pair often has the same row or the same gaps.
pub struct Scale<'a> {
    layout: &'a Layout,
    whitening: &'a [f64],
    precision: Vec<f64>,
    gaps: Gaps,
    missing: Vec<usize>,
    /// The complete row that `whitened` holds.
    whitened_row: Option<usize>,
    whitened: Vec<f64>,
}

impl<'a> Scale<'a> {
    pub fn new(layout: &'a Layout, whitening: &'a [f64]) -> Self {
        let (precision, gaps, missing) = Default::default();
        let whitened = vec![0.0; layout.numbers.len()];
        Self { layout, whitening, precision, gaps, missing, whitened_row: None, whitened }
    }

    /// A row's deviation from the centre, with the expected values in its gaps, of which it must have some.
    pub fn deviate_and_fill(&mut self, row: &[f64], center: &[f64], deviation: &mut [f64]) -> &Gaps {
        let band = self.layout.band;
        self.layout.deviate(row, center, deviation, &mut self.missing);
        if self.precision.is_empty() {
            self.precision = square_of(self.whitening, band);
        }
        if self.missing != self.gaps.numbers {
            self.gaps = Gaps::new(&self.precision, band, &self.missing);
        }
        self.gaps.fill(&self.precision, band, deviation);
        &self.gaps
    }

    /// The two parts of a loss: the misfit, which is never negative, and a volume that is the same in all clusters.
    fn measure(&mut self, data: &Dataset, index: usize, prototype: &[f64], numbers: &mut [f64]) -> (f64, f64) {
        let (layout, row, parts) = (self.layout, data.row(index), Parts::of(self.layout, prototype));
        let mut volume = parts.log_determinant + numbers.len() as f64 * TAU.ln();
        let squares: f64 = if data.has_gaps() && layout.numbers.iter().any(|&column| row[column].is_nan()) {
            let gaps = self.deviate_and_fill(row, prototype, numbers);
            volume -= gaps.log_determinant + gaps.numbers.len() as f64 * TAU.ln();
            whiten(self.whitening, layout.band, numbers, &mut self.whitened);
            self.whitened_row = None;
            self.whitened.iter().map(|value| value * value).sum()
        } else {
            if self.whitened_row.replace(index) != Some(index) {
                numbers.iter_mut().zip(&layout.numbers).for_each(|(number, &column)| *number = row[column]);
                whiten(self.whitening, layout.band, numbers, &mut self.whitened);
            }
            self.whitened.iter().zip(parts.whitened_center).map(|(value, center)| (value - center).powi(2)).sum()
        };
        let categories: f64 = layout.levels_in(row).map(|level| parts.level_losses[level]).sum();
        (parts.share_loss + categories + squares.min(GREATEST_LOSS) / 2.0, volume / 2.0)
    }
}

impl Mixture {
    /// Sets each value to a function of the row, the misfit and the volume of the pair in its place.
    fn measure(&self, pairs: Pairs, values: &mut [f64], formula: &dyn Fn(&[f64], f64, f64) -> f64) {
        let whitening = |cluster: usize| Parts::of(&self.layout, pairs.prototypes.row(cluster)).whitening;
        // Once fitted, all clusters have one covariance, and a row is whitened once for them all.
        let is_shared = (1..pairs.prototypes.height()).all(|cluster| whitening(cluster) == whitening(0));
        let count = if is_shared { 1 } else { pairs.prototypes.height() };
        let mut scales: Vec<Scale> = (0..count).map(|cluster| Scale::new(&self.layout, whitening(cluster))).collect();
        let mut numbers = vec![0.0; self.layout.numbers.len()];
        for (at, value) in values.iter_mut().enumerate() {
            let (scale, (row, prototype)) = (&mut scales[pairs.clusters[at] as usize % count], pairs.get(at));
            let (misfit, volume) = scale.measure(pairs.data, pairs.rows[at], prototype, &mut numbers);
            *value = formula(row, misfit, volume);
        }
    }
}

impl Distance for Mixture {
    fn properties(&self) -> Properties {
        Properties::costing(3.0 + self.layout.band as f64 / 2.0)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        self.measure(pairs, losses, &|_, misfit, volume| misfit + volume);
        Ok(())
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        let k = prototypes.height();
        let pairs = 0..rows.len() * k;
        let (rows, clusters): (Vec<usize>, Vec<u32>) = pairs.map(|pair| (rows[pair / k], (pair % k) as u32)).unzip();
        self.paired_losses(Pairs { data, rows: &rows, prototypes, clusters: &clusters }, &mut losses[..rows.len()])
    }

    /// The root of twice the misfit, scaled up for the row's gaps so that they do not make it look typical.
    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        self.measure(pairs, values, &|row, misfit, _| {
            let available = row.iter().filter(|cell| !cell.is_nan()).count().max(1);
            (2.0 * misfit.max(0.0) * row.len() as f64 / available as f64).sqrt()
        });
    }

    fn least_loss(&self, row: &[f64]) -> f64 {
        let floors = self.estimator.iter().flat_map(|estimator| estimator.floors.iter().zip(&self.layout.numbers));
        floors.filter(|&(_, &index)| !row[index].is_nan()).map(|(floor, _)| (TAU * floor).ln() / 2.0).sum()
    }

    fn dispersion(&self, data: &Dataset, objective: f64) -> f64 {
        round_dispersion(data, objective)
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        let layout = &self.layout;
        prototype.len() == Parts::width(layout)
            && (0..layout.numbers.len()).all(|at| Parts::of(layout, prototype).whitening[layout.diagonal(at)] > 0.0)
    }
}
