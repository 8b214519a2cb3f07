//! Limited-memory BFGS within a box. It is written here because the optimisation crates weigh more than the rest of
//! the engine, and because it has to keep going on objectives with kinks.

use crate::error::Result;
use std::collections::VecDeque;

const REMEMBERED_STEPS: usize = 8;
const MOST_HALVINGS: usize = 24;
/// The steps of a [rough](crate::family::CentroidRule::rough) fit, which starts from the last one.
pub const ROUGH_STEPS: usize = 3;
/// The search ends once a step gains less than this share of the objective.
const LEAST_GAIN: f64 = 1e-11;

pub trait Objective {
    fn value(&mut self, point: &[f64]) -> Result<f64>;
    /// Always at the point of the last [`Self::value`].
    fn gradient(&mut self, point: &[f64], gradient: &mut [f64]) -> Result<()>;
}

pub struct Search<'a> {
    /// The size of a natural step in each coordinate; 0 holds it fixed.
    pub scales: &'a [f64],
    /// The least and the greatest value of each coordinate. Empty if there are none.
    pub bounds: &'a [[f64; 2]],
    pub most_steps: usize,
}

/// A step and the change of the gradient over it, both in units of the scales.
type Curvature = (Vec<f64>, Vec<f64>);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_scaled(target: &mut [f64], factor: f64, vector: &[f64]) {
    target.iter_mut().zip(vector).for_each(|(target, value)| *target += factor * value);
}

/// The inverse Hessian that the history implies, times the gradient.
fn ascent(history: &VecDeque<Curvature>, gradient: &[f64]) -> Vec<f64> {
    let mut direction = gradient.to_vec();
    let mut factors = Vec::new();
    for (step, change) in history.iter().rev() {
        factors.push(dot(step, &direction) / dot(step, change));
        add_scaled(&mut direction, -factors[factors.len() - 1], change);
    }
    let first_guess = 0.25 / dot(gradient, gradient).sqrt();
    let stiffness = history.back().map_or(first_guess, |(step, change)| dot(step, change) / dot(change, change));
    direction.iter_mut().for_each(|value| *value *= stiffness);
    for ((step, change), factor) in history.iter().zip(factors.into_iter().rev()) {
        let correction = factor - dot(change, &direction) / dot(step, change);
        add_scaled(&mut direction, correction, step);
    }
    direction
}

/// Moves each coordinate that has bounds to within them. A gap stays a gap.
pub fn clamp(point: &mut [f64], bounds: &[[f64; 2]]) {
    for (value, [least, most]) in point.iter_mut().zip(bounds).filter(|(value, _)| !value.is_nan()) {
        *value = value.max(*least).min(*most);
    }
}

impl Search<'_> {
    /// Moves `point` downhill, and gives the objective there.
    pub fn minimise(&self, objective: &mut dyn Objective, point: &mut [f64]) -> Result<f64> {
        let mut value = objective.value(point)?;
        let mut gradient = self.free_gradient(objective, point)?;
        let mut history = VecDeque::new();
        for steps in 1..=self.most_steps {
            let Some((next, next_value)) = self.line_search(objective, point, value, &ascent(&history, &gradient))?
            else {
                if history.is_empty() {
                    break;
                }
                history.clear();
                continue;
            };
            let is_last = steps == self.most_steps || value - next_value <= LEAST_GAIN * value.abs();
            let moved = next.iter().zip(&*point).zip(self.scales);
            let step: Vec<f64> =
                moved.map(|((to, from), &scale)| if scale > 0.0 { (to - from) / scale } else { 0.0 }).collect();
            point.copy_from_slice(&next);
            value = next_value;
            if is_last {
                break;
            }
            let before = std::mem::replace(&mut gradient, self.free_gradient(objective, point)?);
            let change: Vec<f64> = gradient.iter().zip(before).map(|(after, before)| after - before).collect();
            if dot(&step, &change) > 1e-8 * dot(&step, &step).sqrt() * dot(&change, &change).sqrt() {
                history.push_back((step, change));
            }
            if history.len() > REMEMBERED_STEPS {
                history.pop_front();
            }
        }
        Ok(value)
    }

    /// In units of the scales, and 0 where going downhill would leave the box.
    fn free_gradient(&self, objective: &mut dyn Objective, point: &[f64]) -> Result<Vec<f64>> {
        let mut gradient = vec![0.0; point.len()];
        objective.gradient(point, &mut gradient)?;
        gradient.iter_mut().zip(self.scales).for_each(|(slope, scale)| *slope *= scale);
        for ((slope, value), [least, most]) in gradient.iter_mut().zip(point).zip(self.bounds) {
            let is_blocked = if *slope > 0.0 { value <= least } else { value >= most };
            *slope = if is_blocked { 0.0 } else { *slope };
        }
        Ok(gradient)
    }

    fn line_search(
        &self,
        objective: &mut dyn Objective,
        point: &[f64],
        value: f64,
        ascent: &[f64],
    ) -> Result<Option<(Vec<f64>, f64)>> {
        // Flat stretches suggest endless steps; a few scales is as far as it pays to look.
        let mut length = (4.0 / dot(ascent, ascent).sqrt()).min(1.0);
        if !ascent.iter().all(|step| step.is_finite()) {
            return Ok(None);
        }
        for _ in 0..MOST_HALVINGS {
            let moved = point.iter().zip(ascent).zip(self.scales).map(|((x, step), scale)| x - length * step * scale);
            let mut trial: Vec<f64> = moved.collect();
            clamp(&mut trial, self.bounds);
            let trial_value = objective.value(&trial)?;
            if trial_value < value {
                return Ok(Some((trial, trial_value)));
            }
            length /= 2.0;
        }
        Ok(None)
    }
}
