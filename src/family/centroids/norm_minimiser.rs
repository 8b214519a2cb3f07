//! The point with the least sum of p-norms.

use super::quasi_newton::{Objective, ROUGH_STEPS, Search};
use super::remote::with_remote_drawn_in;
use super::{Mean, fill_gaps, keep_best};
use crate::error::Result;
use crate::family::distances::Minkowski;
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::kernel::pair::longest_difference;
use crate::linalg::add_scaled;
use crate::matrix::Matrix;
use std::rc::Rc;

/// A large p makes corners that stall a gradient method, so it is approached through these smoother norms.
const SMOOTHER_POWERS: [f64; 5] = [16.0, 256.0, 4096.0, 65_536.0, 1_048_576.0];
/// A rough fit uses no greater power than this.
const ROUGH_POWER: f64 = 256.0;

pub struct NormMinimiser {
    norm: Minkowski,
    is_rough: bool,
}

struct SumOfNorms<'a> {
    factors: &'a [f64],
    members: Members<'a>,
    p: f64,
    /// At the last point, since it takes the same powers as the value.
    gradient: Vec<f64>,
}

impl Objective for SumOfNorms<'_> {
    fn value(&mut self, point: &[f64]) -> Result<f64> {
        let Self { factors, p, .. } = *self;
        let (mut total, mut slopes) = (0.0, vec![0.0; point.len()]);
        self.gradient.fill(0.0);
        for (row, weight) in self.members.iter() {
            let longest = longest_difference(row, point, factors);
            if longest == 0.0 {
                continue;
            }
            let mut sum = 0.0;
            for (column, slope) in slopes.iter_mut().enumerate() {
                let share = factors[column] * (point[column] - row[column]) / longest;
                *slope = 0.0;
                if share.abs() > 0.0 {
                    let power = Minkowski::power(share.abs(), p - 1.0);
                    (*slope, sum) = (factors[column] * power.copysign(share), sum + power * share.abs());
                }
            }
            let root = Minkowski::root(sum, p);
            total += weight * longest * root;
            add_scaled(&mut self.gradient, weight * root / sum, &slopes);
        }
        Ok(total)
    }

    fn gradient(&mut self, _: &[f64], gradient: &mut [f64]) -> Result<()> {
        gradient.copy_from_slice(&self.gradient);
        Ok(())
    }
}

impl CentroidRule for NormMinimiser {
    fn width(&self) -> usize {
        self.norm.factors.len()
    }

    fn center(&self) -> Center {
        Center::Point
    }

    fn cost(&self) -> f64 {
        if self.norm.p.is_finite() { 1000.0 } else { 5000.0 }
    }

    fn rough(&self) -> Option<Rc<dyn CentroidRule>> {
        Some(Rc::new(Self { norm: self.norm.clone(), is_rough: true }))
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        with_remote_drawn_in(members, distance, prototype, &|members, prototype| {
            self.descend(members, distance, prototype)
        })
    }
}

impl NormMinimiser {
    pub fn new(norm: Minkowski) -> Self {
        Self { norm, is_rough: false }
    }

    fn descend(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let mut point = prototype.to_vec();
        Mean::of_numbers(members, &mut point);
        fill_gaps(&mut point, prototype);
        let Minkowski { p, ref factors, .. } = self.norm;
        let mut powers: Vec<f64> = SMOOTHER_POWERS.into_iter().filter(|&smoother| smoother < p).collect();
        powers.extend(Some(p).filter(|p| p.is_finite()));
        let mean_distance =
            members.total_losses(distance, &Matrix::from_rows(&[&point[..]]))?[0] / members.total_weight();
        let (mut reach, mut most_steps) = (mean_distance, 60);
        if self.is_rough {
            keep_best(members, distance, Matrix::from_rows(&[&point[..]]), prototype)?;
            point.copy_from_slice(prototype);
            (powers, reach, most_steps) = (vec![p.min(ROUGH_POWER)], mean_distance / 8.0, ROUGH_STEPS);
        }
        let mut objective = SumOfNorms { factors, members, p, gradient: point.clone() };
        for p in powers {
            objective.p = p;
            let scales = &factors.iter().map(|factor| reach / factor).collect::<Vec<_>>();
            Search { scales, bounds: &[], most_steps }.minimise(&mut objective, &mut point)?;
            // Each stage ends within about 1 / p of the next one's optimum.
            reach = mean_distance * (16.0 / p).min(1.0);
        }
        keep_best(members, distance, Matrix::from_rows(&[point]), prototype)
    }
}
