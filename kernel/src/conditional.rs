//! A normal distribution as a row with gaps sees it.

use std::f64::consts::TAU;

/// A variance that falls below this share of what it was is rounding error.
const LEAST_RATIO: f64 = 1e-14;

/// Room for the work, which serves one row after another.
#[derive(Default)]
pub struct Conditional {
    /// The columns that have a value, then the gaps.
    order: Vec<usize>,
    available: usize,
    /// In that order: the upper triangle of the covariance that is left, and how far each cell is from what the cells
    /// before it lead one to expect.
    rest: Vec<f64>,
    surprises: Vec<f64>,
}

impl Conditional {
    /// Conditions on the available cells of a deviation from the mean, and gives its gaps their expected values.
    /// `covariance` is a full matrix or a diagonal. Returns the squared length of the cells and the log of their
    /// volume, which add up to -2 log density.
    #[inline(never)]
    pub fn on(&mut self, covariance: &[f64], deviation: &mut [f64]) -> (f64, f64) {
        let (size, is_full) = (deviation.len(), covariance.len() > deviation.len());
        self.arrange(covariance, deviation);
        let (mut squared_length, mut volume, mut log_volume) = (0.0, 1.0_f64, 0.0);
        for (place, &column) in self.order[..self.available].iter().enumerate() {
            let surprise = self.surprises[place];
            let mut variance = covariance[if is_full { column * (size + 1) } else { column }];
            if is_full {
                let (links, later) = self.rest[place * size..].split_at_mut(size);
                variance = if links[place] > LEAST_RATIO * variance { links[place] } else { LEAST_RATIO * variance };
                let precision = 1.0 / variance;
                for other in place + 1..size {
                    let (slope, cells) = (links[other] * precision, &mut later[(other - place - 1) * size..][..size]);
                    self.surprises[other] -= slope * surprise;
                    (other..size).for_each(|at| cells[at] -= slope * links[at]);
                }
            }
            squared_length += surprise * surprise / variance;
            // One logarithm serves as many columns as a product can hold.
            if !(volume * variance).is_normal() {
                log_volume += std::mem::replace(&mut volume, 1.0).ln();
            }
            volume *= variance;
        }
        (self.available..size).for_each(|place| deviation[self.order[place]] = -self.surprises[place]);
        (squared_length, log_volume + volume.ln() + self.available as f64 * TAU.ln())
    }

    /// Adds a multiple of the covariance that the gaps of the last row still have. `covariance` is that row's.
    #[inline(never)]
    pub fn add_rest(&self, covariance: &[f64], factor: f64, matrix: &mut [f64]) {
        let size = self.order.len();
        for (place, &column) in self.order.iter().enumerate().skip(self.available) {
            if covariance.len() == size {
                matrix[column] += factor * covariance[column];
                continue;
            }
            for other in self.available..size {
                let cell = self.rest[place.min(other) * size + place.max(other)];
                matrix[column * size + self.order[other]] += factor * cell;
            }
        }
    }

    #[inline(always)]
    fn arrange(&mut self, covariance: &[f64], deviation: &[f64]) {
        let size = deviation.len();
        if self.rest.len() != covariance.len() {
            (self.order, self.surprises, self.rest) = (vec![0; size], vec![0.0; size], vec![0.0; covariance.len()]);
        }
        self.available = 0;
        for (column, &value) in deviation.iter().enumerate() {
            let place = if value.is_nan() { size - 1 - (column - self.available) } else { self.available };
            (self.order[place], self.surprises[place]) = (column, if value.is_nan() { 0.0 } else { value });
            self.available += usize::from(!value.is_nan());
        }
        for place in 0..if covariance.len() > size { size } else { 0 } {
            let (from, to) = (&covariance[self.order[place] * size..], &mut self.rest[place * size..][..size]);
            (place..size).for_each(|at| to[at] = from[self.order[at]]);
        }
    }
}
