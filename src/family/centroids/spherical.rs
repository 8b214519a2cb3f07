//! The median on a sphere.

use super::keep_best;
use super::spatial_median::Smoothing;
use crate::data::statistics::argmin;
use crate::error::Result;
use crate::family::distances::{Haversine, UnitSpace};
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::matrix::Matrix;

/// How rows are laid on a unit sphere.
pub enum Sphere {
    Earth(Haversine),
    Directions(UnitSpace),
}

impl Sphere {
    /// `None` for a row with no direction.
    fn embed(&self, row: &[f64]) -> Option<Vec<f64>> {
        match self {
            Self::Earth(earth) => Some(earth.to_unit_vector(row).to_vec()),
            Self::Directions(space) => {
                let mut unit = row.to_vec();
                let has_direction = space.normalize(&mut unit);
                unit.iter_mut().zip(&space.weights).for_each(|(value, weight)| *value *= weight.sqrt());
                has_direction.then_some(unit)
            }
        }
    }

    fn write_point(&self, vector: &[f64], point: &mut [f64]) {
        match self {
            Self::Earth(earth) => earth.write_place(vector, point),
            Self::Directions(space) => {
                point.iter_mut().zip(vector).zip(&space.weights).for_each(|((out, x), w)| *out = x / w.sqrt());
            }
        }
    }
}

/// The point with the least sum of arcs, by Weiszfeld's steps taken in the tangent plane.
pub struct SphericalMedian(pub Sphere);

const MOST_STEPS: usize = 300;

fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|value| value * value).sum::<f64>().sqrt()
}

fn arc(a: &[f64], b: &[f64]) -> f64 {
    2.0 * (a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt() / 2.0).min(1.0).asin()
}

/// Moves `center` one step, and gives the step's arc.
fn step_towards_median(points: &[(Vec<f64>, f64)], floor: f64, center: &mut [f64]) -> f64 {
    let (mut tangent, mut total_pull) = (vec![0.0; center.len()], 0.0);
    for (point, weight) in points {
        let arc = arc(point, center);
        let pull = weight * floor / arc.max(floor);
        total_pull += pull;
        // From the opposite pole every way is as good.
        if arc > 0.0 && arc < std::f64::consts::PI - 1e-7 {
            let (sine, cosine) = arc.sin_cos();
            tangent
                .iter_mut()
                .zip(point)
                .zip(&*center)
                .for_each(|((t, x), c)| *t += pull * arc / sine * (x - cosine * c));
        }
    }
    let tangent_length = length(&tangent);
    if tangent_length == 0.0 {
        return 0.0;
    }
    let step = tangent_length / total_pull;
    center.iter_mut().zip(&tangent).for_each(|(c, t)| *c = step.cos() * *c + step.sin() * t / tangent_length);
    let drift = length(center);
    center.iter_mut().for_each(|c| *c /= drift);
    step
}

impl CentroidRule for SphericalMedian {
    fn width(&self) -> usize {
        match &self.0 {
            Sphere::Earth(_) => 2,
            Sphere::Directions(space) => space.weights.len(),
        }
    }

    fn center(&self) -> Center {
        Center::Other
    }

    fn cost(&self) -> f64 {
        2000.0
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let points: Vec<_> = members.iter().filter_map(|(row, weight)| Some((self.0.embed(row)?, weight))).collect();
        let Some((first, _)) = points.first() else { return Ok(()) };
        let mut center = vec![0.0; first.len()];
        points.iter().for_each(|(point, weight)| center.iter_mut().zip(point).for_each(|(c, x)| *c += weight * x));
        match length(&center) {
            length if length > 1e-9 * members.total_weight() => center.iter_mut().for_each(|c| *c /= length),
            _ => center.clone_from(first),
        }
        let total_arc: f64 = points.iter().map(|(point, weight)| weight * arc(point, &center)).sum();
        let mut smoothing = Smoothing::new(total_arc / members.total_weight());
        let mut step = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            if smoothing.has_converged(step) {
                break;
            }
            step = step_towards_median(&points, smoothing.floor, &mut center);
        }
        let mut candidates = Matrix::zeros(2, prototype.len());
        self.0.write_point(&center, candidates.row_mut(1));
        // Steps only approach an optimum that is a row.
        let nearest = members.rows[argmin(members.losses(distance, candidates.row(1))?.into_iter())];
        self.start_at(members.data.row(nearest), candidates.row_mut(0))?;
        keep_best(members, distance, candidates, prototype)
    }

    fn settle(&self, prototype: &mut [f64]) {
        if let Sphere::Directions(space) = &self.0 {
            space.normalize_centroid(prototype);
        }
    }
}
