//! The point with the least sum of p-norms.

use super::quasi_newton::{Objective, Search};
use super::remote::with_remote_drawn_in;
use super::{Mean, fill_gaps, keep_best};
use crate::error::Result;
use crate::family::distances::Minkowski;
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::matrix::Matrix;

/// A large p makes corners that stall a gradient method, so it is approached through these smoother norms.
const SMOOTHER_POWERS: [f64; 5] = [16.0, 256.0, 4096.0, 65_536.0, 1_048_576.0];

pub struct NormMinimiser(pub Minkowski);

struct SumOfNorms<'a> {
    distance: &'a Minkowski,
    members: Members<'a>,
    p: f64,
}

impl Objective for SumOfNorms<'_> {
    fn value(&mut self, point: &[f64]) -> Result<f64> {
        Ok(self.members.iter().map(|(row, weight)| weight * self.distance.norm(row, point, self.p)).sum())
    }

    fn gradient(&mut self, point: &[f64], gradient: &mut [f64]) -> Result<()> {
        for (row, weight) in self.members.iter() {
            let norm = self.distance.norm(row, point, self.p);
            for (((slope, c), x), factor) in gradient.iter_mut().zip(point).zip(row).zip(&self.distance.factors) {
                let length = factor * (c - x).abs();
                if length > 0.0 {
                    *slope += (weight * factor * Minkowski::power(length / norm, self.p - 1.0)).copysign(c - x);
                }
            }
        }
        Ok(())
    }
}

impl CentroidRule for NormMinimiser {
    fn width(&self) -> usize {
        self.0.factors.len()
    }

    fn center(&self) -> Center {
        Center::Point
    }

    fn cost(&self) -> f64 {
        if self.0.p.is_finite() { 1000.0 } else { 5000.0 }
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        with_remote_drawn_in(members, distance, prototype, &|members, prototype| {
            self.descend(members, distance, prototype)
        })
    }
}

impl NormMinimiser {
    fn descend(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let mut point = prototype.to_vec();
        Mean::of_numbers(members, &mut point);
        fill_gaps(&mut point, prototype);
        let mut objective = SumOfNorms { distance: &self.0, members, p: self.0.p };
        let mean_distance = objective.value(&point)? / members.total_weight();
        let powers =
            SMOOTHER_POWERS.into_iter().filter(|&p| p < self.0.p).chain(Some(self.0.p).filter(|p| p.is_finite()));
        // Each stage ends within about 1 / p of the next one's optimum.
        let mut reach = mean_distance;
        for p in powers {
            objective.p = p;
            let scales = &self.0.factors.iter().map(|factor| reach / factor).collect::<Vec<_>>();
            let search = Search { scales, bounds: &[], most_steps: 60 };
            search.minimise(&mut objective, &mut point)?;
            reach = mean_distance * (16.0 / p).min(1.0);
        }
        keep_best(members, distance, Matrix::from_rows(&[point]), prototype)
    }
}
