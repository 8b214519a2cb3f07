//! A cluster's most typical rows as its prototype (Diday; Bock 2008). The prototype holds one medoid's for each of them,
//! the most typical first, and a row's loss is the mean of those against them.

use super::Medoid;
use crate::data::statistics::order_by;
use crate::data::{Column, Dataset};
use crate::error::Result;
use crate::family::{Center, CentroidRule, Distance, Members, Pairs, Parameter, Properties};
use crate::linalg::add_scaled;
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Core {
    pub medoid: Medoid,
    pub size: usize,
}

impl Core {
    fn repeat_first(&self, prototype: &mut [f64]) {
        (self.medoid.width()..prototype.len()).for_each(|at| prototype[at] = prototype[at - self.medoid.width()]);
    }
}

impl CentroidRule for Core {
    fn width(&self) -> usize {
        self.size * self.medoid.width()
    }

    fn center(&self) -> Center {
        Center::Core
    }

    fn cost(&self) -> f64 {
        self.medoid.cost()
    }

    /// The loss is a sum over the core, so the best core is the rows that are best alone. Copies of a row count as one,
    /// as a weight does. A cluster with too few rows repeats them.
    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let width = self.medoid.width();
        let candidates = self.medoid.candidates(members, distance, &prototype[..width])?;
        let mut best: Vec<&[f64]> = Vec::new();
        // The first candidate is the present centre, which may have left the cluster.
        for place in order_by(members.total_losses(distance, &candidates)?.into_iter().skip(1)) {
            let candidate = candidates.row(place + 1);
            if best.len() < self.size && best.iter().all(|other| other[..width - 1] != candidate[..width - 1]) {
                best.push(candidate);
            }
        }
        prototype.chunks_mut(width).zip(best.iter().cycle()).for_each(|(part, row)| part.copy_from_slice(row));
        Ok(())
    }

    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        self.medoid.start_at(point, prototype).map(|()| self.repeat_first(prototype))
    }

    fn start_at_row(&self, data: &Dataset, row: usize, prototype: &mut [f64]) -> Result<()> {
        self.medoid.start_at_row(data, row, prototype).map(|()| self.repeat_first(prototype))
    }

    fn parameters(&self, columns: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        let mut rows = Vec::new();
        for part in prototype.chunks(self.medoid.width()) {
            if !rows.contains(&part[columns.len()]) {
                rows.push(part[columns.len()]);
            }
        }
        vec![("rows", Parameter::numbers(&rows))]
    }
}

/// Measures against cores of any size, and so against single medoids too.
pub struct ToCore {
    pub to_row: Rc<dyn Distance>,
    pub medoid_width: usize,
    pub size: usize,
}

impl ToCore {
    fn part(&self, prototypes: &Matrix, index: usize) -> Matrix {
        prototypes.columns(index * self.medoid_width..(index + 1) * self.medoid_width)
    }

    fn average(&self, cores: &Matrix, out: &mut [f64], of: &dyn Fn(&Matrix, &mut [f64]) -> Result<()>) -> Result<()> {
        let (count, mut losses) = (cores.width() / self.medoid_width, vec![0.0; out.len()]);
        out.fill(0.0);
        for index in 0..count {
            of(&self.part(cores, index), &mut losses)?;
            add_scaled(out, 1.0 / count as f64, &losses);
        }
        Ok(())
    }
}

impl Distance for ToCore {
    fn properties(&self) -> Properties {
        Properties::costing(self.size as f64 * self.to_row.properties().cost)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        self.average(pairs.prototypes, losses, &|prototypes, out| {
            self.to_row.paired_losses(Pairs { prototypes, ..pairs }, out)
        })
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        self.average(prototypes, losses, &|prototypes, out| self.to_row.losses(data, rows, prototypes, out))
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        self.to_row.losses_to_distances(pairs, values);
    }

    fn least_loss(&self, row: &[f64]) -> f64 {
        self.to_row.least_loss(row)
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        self.to_row.admit(data)
    }

    fn normalize(&self, data: &mut Dataset) {
        self.to_row.normalize(data);
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        prototype.len() == self.size * self.medoid_width
            && prototype.chunks(self.medoid_width).all(|part| self.to_row.accepts(part))
    }
}
