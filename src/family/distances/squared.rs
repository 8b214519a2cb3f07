//! Any distance, with its square as the loss.

use crate::data::Dataset;
use crate::error::Result;
use crate::family::{Distance, Pairs, Properties};
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Squared(pub Rc<dyn Distance>);

fn square(values: &mut [f64]) {
    values.iter_mut().for_each(|value| *value *= *value);
}

impl Distance for Squared {
    fn properties(&self) -> Properties {
        self.0.properties()
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        self.0.paired_losses(pairs, losses).map(|()| square(losses))
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        self.0.losses(data, rows, prototypes, losses).map(|()| square(losses))
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        values.iter_mut().for_each(|value| *value = value.sqrt());
        self.0.losses_to_distances(pairs, values);
    }

    fn least_loss(&self, row: &[f64]) -> f64 {
        self.0.least_loss(row).powi(2)
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        self.0.admit(data)
    }

    fn normalize(&self, data: &mut Dataset) {
        self.0.normalize(data);
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        self.0.accepts(prototype)
    }
}
