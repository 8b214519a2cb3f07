//! Assignment for long rows: Elkan's bounds skip most pairs of row and centroid, integer products decide most of the
//! rest, and only close calls are measured exactly.

use super::{Assigner, Ranking, Scan};
use crate::error::Result;
use crate::family::Pairs;
use crate::kernel::Frame;
use crate::kernel::quantized::Quantized;
use crate::matrix::Matrix;
use wide::f32x4;

/// Keeps bounds on the safe side of f32's rounding.
const SLACK: f32 = 2.0 * f32::EPSILON;

pub struct WideFilter<'a> {
    scan: Scan<'a>,
    frame: Frame,
    rows: Quantized,
    previous: Matrix,
    nearest: Vec<u32>,
    /// For each row: a bound above on the distance to its centroid, and bounds below on those to all of them.
    upper: Vec<f32>,
    lower: Vec<f32x4>,
}

/// Pairs that only an exact loss can decide between, each row's in the order of the clusters.
#[derive(Default)]
struct Contenders {
    rows: Vec<usize>,
    clusters: Vec<u32>,
}

impl Contenders {
    fn add(&mut self, row: usize, clusters: impl Iterator<Item = u32>) {
        self.clusters.extend(clusters);
        self.rows.resize(self.clusters.len(), row);
    }

    fn losses(&self, scan: &Scan, prototypes: &Matrix) -> Result<Vec<f64>> {
        let mut losses = vec![0.0; self.rows.len()];
        let pairs = Pairs { data: scan.data, rows: &self.rows, prototypes, clusters: &self.clusters };
        scan.distance.paired_losses(pairs, &mut losses).map(|()| losses)
    }
}

impl<'a> WideFilter<'a> {
    pub fn new(scan: Scan<'a>) -> Self {
        let (frame, count) = (Frame::new(scan.data, true), scan.data.len());
        let rows = Quantized::new(scan.data.values(), &frame, Frame::place_row);
        Self {
            scan,
            frame,
            rows,
            previous: Matrix::empty(1),
            nearest: vec![0; count],
            upper: vec![0.0; count],
            lower: Vec::new(),
        }
    }

    /// Each centroid's move since the last call, padded to whole vectors. A new centroid has moved infinitely far.
    fn drifts(&mut self, centroids: &Matrix) -> Vec<f32x4> {
        let (before, k) = (self.previous.height(), centroids.height());
        let mut drifts = vec![f32x4::splat(f32::INFINITY); k.div_ceil(4)];
        if before.div_ceil(4) == drifts.len() {
            let moves = self.previous.rows().zip(centroids.rows()).map(|(from, to)| self.frame.drift(from, to));
            bytemuck::cast_slice_mut(&mut drifts).iter_mut().zip(moves).for_each(|(drift, moved)| *drift = moved);
        } else {
            self.lower.resize(self.nearest.len() * drifts.len(), f32x4::ZERO);
        }
        for (nearest, upper) in self.nearest.iter_mut().zip(&mut self.upper) {
            if *nearest as usize >= k {
                (*nearest, *upper) = (0, f32::INFINITY);
            }
        }
        drifts
    }

    /// Brings one row up to date, and leaves in `listed` the centroids that could be its nearest, if there are several.
    #[inline(never)]
    fn revise(&mut self, row: usize, centroids: &Quantized, drifts: &[f32x4], k: usize, listed: &mut Vec<u32>) {
        let own = self.nearest[row];
        let mut upper = (self.upper[row] + bytemuck::cast_slice::<_, f32>(drifts)[own as usize]) * (1.0 + SLACK);
        let lower = &mut self.lower[row * drifts.len()..][..drifts.len()];
        listed.clear();
        for (group, (lower, drifts)) in lower.chunks_mut(16).zip(drifts.chunks(16)).enumerate() {
            let mut within = 0u64;
            for (place, (lower, &drift)) in lower.iter_mut().zip(drifts).enumerate() {
                *lower = *lower * (1.0 - SLACK) - drift;
                within |= u64::from(lower.simd_le(f32x4::splat(upper)).to_bitmask()) << (4 * place);
            }
            while within != 0 {
                listed.push(64 * group as u32 + within.trailing_zeros());
                within &= within - 1;
            }
        }
        while listed.last().is_some_and(|&cluster| cluster as usize >= k) {
            listed.pop();
        }
        if listed.len() > 1 || upper.is_infinite() {
            let lower: &mut [f32] = bytemuck::cast_slice_mut(lower);
            for clusters in listed.chunks(4) {
                let clusters = std::array::from_fn(|lane| clusters[lane.min(clusters.len() - 1)]);
                let (lows, highs) = self.rows.bounds(row, centroids, clusters);
                for ((cluster, low), high) in clusters.into_iter().zip(lows).zip(highs) {
                    lower[cluster as usize] = low;
                    upper = if high < upper { high } else { upper };
                }
            }
            listed.retain(|&cluster| lower[cluster as usize] <= upper);
            self.nearest[row] = listed.first().copied().unwrap_or(own);
        }
        self.upper[row] = upper;
    }
}

impl Assigner for WideFilter<'_> {
    fn nearest(&mut self, centroids: &Matrix) -> Result<&[u32]> {
        let drifts = self.drifts(centroids);
        let quantized = Quantized::new(centroids, &self.frame, Frame::place_centroid);
        let (mut listed, mut contenders) = (Vec::new(), Contenders::default());
        for row in 0..self.nearest.len() {
            self.revise(row, &quantized, &drifts, centroids.height(), &mut listed);
            if listed.len() > 1 {
                contenders.add(row, listed.iter().copied());
            }
        }
        let mut least = f64::INFINITY;
        for (index, loss) in contenders.losses(&self.scan, centroids)?.into_iter().enumerate() {
            let row = contenders.rows[index];
            if index == 0 || contenders.rows[index - 1] != row || loss < least {
                (self.nearest[row], least) = (contenders.clusters[index], loss);
            }
        }
        self.previous = centroids.clone();
        Ok(&self.nearest)
    }

    fn nearest_two(&mut self, centroids: &Matrix) -> Result<Ranking> {
        let quantized = Quantized::new(centroids, &self.frame, Frame::place_centroid);
        let k = centroids.height() as u32;
        let mut ranking = Ranking::unassigned(self.nearest.len());
        let mut lower = vec![[0.0; 4]; centroids.height().div_ceil(4)];
        self.scan.data.for_each_block(&mut |_, rows| {
            let mut contenders = Contenders::default();
            for &row in rows {
                let (mut best, mut second) = (f32::INFINITY, f32::INFINITY);
                for (first, lower) in (0..k).step_by(4).zip(&mut lower) {
                    let highs;
                    (*lower, highs) =
                        self.rows.bounds(row, &quantized, std::array::from_fn(|lane| (first + lane as u32).min(k - 1)));
                    for &high in highs.iter().take((k - first) as usize) {
                        if high < second {
                            (best, second) = if high < best { (high, best) } else { (best, high) };
                        }
                    }
                }
                contenders.add(row, (0..k).filter(|&cluster| lower.as_flattened()[cluster as usize] <= second));
            }
            for (index, loss) in contenders.losses(&self.scan, centroids)?.into_iter().enumerate() {
                ranking.offer(contenders.rows[index], contenders.clusters[index], loss);
            }
            Ok(())
        })?;
        Ok(ranking)
    }
}
