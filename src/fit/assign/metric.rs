//! Assignment for a costly metric, such as a callback: Elkan's bounds, with the remaining pairs measured in batches.

use super::{Assigner, Ranking, Scan};
use crate::error::Result;
use crate::family::Pairs;
use crate::kernel::pair_bounds::PairBounds;
use crate::matrix::Matrix;
use std::ops::Range;

pub struct MetricBounds<'a> {
    scan: Scan<'a>,
    bounds: PairBounds,
}

#[inline(always)]
fn finite(distance: f64) -> f32 {
    if distance < f64::from(f32::MAX) { distance as f32 } else { f32::MAX }
}

impl<'a> MetricBounds<'a> {
    pub fn new(scan: Scan<'a>) -> Self {
        Self { bounds: PairBounds::new(scan.data.len()), scan }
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

    /// A prototype's drift is measured by taking its old centre for a row.
    fn follow(&mut self, prototypes: &Matrix) -> Result<()> {
        let (data, k) = (self.scan.data, prototypes.height());
        let data = &data.with_points(self.bounds.follow(prototypes).columns(0..data.width()));
        let (rows, clusters) = (&(0..k).collect::<Vec<_>>(), &(0..k as u32).collect::<Vec<_>>());
        let mut drifts = vec![0.0; k];
        self.scan.distance.paired_distances(Pairs { data, rows, prototypes, clusters }, &mut drifts)?;
        self.bounds.set_drifts(&drifts.iter().map(|&drift| drift as f32).collect::<Vec<_>>());
        Ok(())
    }

    fn revise(&mut self, block: Range<usize>, prototypes: &Matrix) -> Result<()> {
        let doubtful: Vec<usize> = block.filter(|&row| self.bounds.loosen(row)).collect();
        let own: Vec<u32> = doubtful.iter().map(|&row| self.bounds.nearest[row]).collect();
        let (own_losses, own_distances) = self.measure(&doubtful, prototypes, &own)?;

        let (mut rivals, mut rows, mut clusters) = (Vec::new(), Vec::new(), Vec::new());
        for (&row, &distance) in doubtful.iter().zip(&own_distances) {
            self.bounds.list_rivals(row, distance as f32, &mut rivals);
            clusters.extend_from_slice(&rivals);
            rows.resize(clusters.len(), row);
        }
        let (losses, distances) = self.measure(&rows, prototypes, &clusters)?;
        let mut pair = 0;
        for (place, &row) in doubtful.iter().enumerate() {
            let mut best = (own_losses[place], own[place], own_distances[place]);
            let lower = self.bounds.lower(row);
            lower[best.1 as usize] = finite(best.2);
            while pair < rows.len() && rows[pair] == row {
                let (loss, cluster, distance) = (losses[pair], clusters[pair], distances[pair]);
                lower[cluster as usize] = finite(distance);
                if loss < best.0 || (loss == best.0 && cluster < best.1) {
                    best = (loss, cluster, distance);
                }
                pair += 1;
            }
            (self.bounds.nearest[row], self.bounds.upper[row]) = (best.1, best.2 as f32);
        }
        Ok(())
    }
}

impl Assigner for MetricBounds<'_> {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]> {
        self.follow(prototypes)?;
        self.scan.data.for_each_block(&mut |block, _| self.revise(block, prototypes))?;
        Ok(&self.bounds.nearest)
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        self.scan.ranking(prototypes)
    }
}
