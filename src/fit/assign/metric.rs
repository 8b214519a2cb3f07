//! Assignment for a costly metric, such as a callback: Elkan's bounds, with the remaining pairs measured in batches.

use super::{Assigner, Ranking, Scan};
use crate::error::Result;
use crate::family::Pairs;
use crate::kernel::labels::least;
use crate::matrix::Matrix;
use std::ops::Range;

/// Allows for rounding in the distance itself, and in the f32 that holds a bound.
const SLACK: f64 = 1e-6;

pub struct MetricBounds<'a> {
    scan: Scan<'a>,
    previous: Option<Matrix>,
    nearest: Vec<u32>,
    /// For each row: a bound above on the distance to its prototype, and bounds below on those to all of them.
    upper: Vec<f64>,
    lower: Vec<f32>,
}

fn rounded_down(distance: f64) -> f32 {
    ((distance * (1.0 - SLACK)) as f32).min(f32::MAX) - f32::MIN_POSITIVE
}

impl<'a> MetricBounds<'a> {
    pub fn new(scan: Scan<'a>) -> Self {
        let rows = scan.data.len();
        Self { scan, previous: None, nearest: vec![0; rows], upper: vec![0.0; rows], lower: Vec::new() }
    }

    /// The losses of the pairs, and their distances.
    fn measure(&self, rows: &[usize], prototypes: &Matrix, clusters: &[u32]) -> Result<(Vec<f64>, Vec<f64>)> {
        let pairs = Pairs { data: self.scan.data, rows, prototypes, clusters };
        let mut losses = vec![0.0; rows.len()];
        self.scan.distance.paired_losses(pairs, &mut losses)?;
        let mut distances = losses.clone();
        self.scan.distance.losses_to_distances(pairs, &mut distances);
        Ok((losses, distances))
    }

    fn measure_all(&mut self, rows: &[usize], prototypes: &Matrix) -> Result<()> {
        let k = prototypes.height();
        let (clusters, mut distances) = (&(0..k as u32).collect::<Vec<_>>(), vec![0.0; k]);
        let Self { scan, nearest, upper, lower, .. } = self;
        scan.for_each(rows, prototypes, &mut |row, losses| {
            distances.copy_from_slice(losses);
            scan.distance.losses_to_distances(
                Pairs { data: scan.data, rows: &vec![row; k], prototypes, clusters },
                &mut distances,
            );
            let best = least(losses).0;
            (nearest[row], upper[row]) = (best as u32, distances[best]);
            lower[row * k..].iter_mut().zip(&distances).for_each(|(lower, &distance)| *lower = rounded_down(distance));
        })
    }

    /// How far each prototype has moved, by taking its old centre for a row.
    fn drifts(&self, previous: &Matrix, prototypes: &Matrix) -> Result<Vec<f64>> {
        let (data, k) = (self.scan.data, prototypes.height());
        let centers = previous.columns(0..data.width());
        let (rows, clusters) = (&(0..k).collect::<Vec<_>>(), &(0..k as u32).collect::<Vec<_>>());
        let mut drifts = vec![0.0; k];
        self.scan
            .distance
            .paired_distances(Pairs { data: &data.with_points(centers), rows, prototypes, clusters }, &mut drifts)?;
        Ok(drifts)
    }

    /// The other clusters that the bounds cannot rule out for a row.
    fn rivals(&self, row: usize, k: usize) -> impl Iterator<Item = u32> {
        let (own, reach) = (self.nearest[row], self.upper[row] * (1.0 + SLACK));
        let lower = self.lower[row * k..][..k].iter().zip(0..);
        lower.filter(move |&(&lower, cluster)| f64::from(lower) <= reach && cluster != own).map(|(_, cluster)| cluster)
    }

    fn revise(&mut self, block: Range<usize>, prototypes: &Matrix, drifts: &[f64]) -> Result<()> {
        let k = drifts.len();
        for row in block.clone() {
            self.upper[row] += drifts[self.nearest[row] as usize];
            let lower = self.lower[row * k..].iter_mut().zip(drifts);
            lower
                .for_each(|(lower, drift)| *lower = (f64::from(*lower) * (1.0 - SLACK) - drift * (1.0 + SLACK)) as f32);
        }
        let doubtful: Vec<usize> = block.filter(|&row| self.rivals(row, k).next().is_some()).collect();
        let own: Vec<u32> = doubtful.iter().map(|&row| self.nearest[row]).collect();
        let (mut held, distances) = self.measure(&doubtful, prototypes, &own)?;

        let (mut places, mut rows, mut clusters) = (Vec::new(), Vec::new(), Vec::new());
        for (place, &row) in doubtful.iter().enumerate() {
            self.upper[row] = distances[place];
            self.lower[row * k + own[place] as usize] = rounded_down(distances[place]);
            clusters.extend(self.rivals(row, k));
            rows.resize(clusters.len(), row);
            places.resize(clusters.len(), place);
        }
        let (losses, distances) = self.measure(&rows, prototypes, &clusters)?;
        for (index, (&row, &cluster)) in rows.iter().zip(&clusters).enumerate() {
            self.lower[row * k + cluster as usize] = rounded_down(distances[index]);
            if (losses[index], cluster) < (held[places[index]], self.nearest[row]) {
                (held[places[index]], self.nearest[row], self.upper[row]) = (losses[index], cluster, distances[index]);
            }
        }
        Ok(())
    }
}

impl Assigner for MetricBounds<'_> {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]> {
        let data = self.scan.data;
        match self.previous.take().filter(|previous| previous.height() == prototypes.height()) {
            Some(previous) => {
                let drifts = self.drifts(&previous, prototypes)?;
                data.for_each_block(&mut |block, _| self.revise(block, prototypes, &drifts))?;
            }
            None => {
                self.lower.resize(data.len() * prototypes.height(), 0.0);
                data.for_each_block(&mut |_, rows| self.measure_all(rows, prototypes))?;
            }
        }
        self.previous = Some(prototypes.clone());
        Ok(&self.nearest)
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        self.scan.ranking(prototypes)
    }
}
