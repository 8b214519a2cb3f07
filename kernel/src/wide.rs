//! Nearest centroids for long rows: Elkan's bounds skip most pairs of row and centroid, and integer products decide
//! nearly all of the rest.

use crate::quantized::Quantized;
use crate::{Frame, Matrix};
use wide::f32x4;

/// Keeps bounds on the safe side of f32's rounding.
const SLACK: f32 = 2.0 * f32::EPSILON;

/// Pairs that only an exact loss can decide between, each row's in the order of the clusters.
#[derive(Default)]
pub struct Contenders {
    pub rows: Vec<usize>,
    pub clusters: Vec<u32>,
}

impl Contenders {
    fn add(&mut self, row: usize, clusters: &[u32]) {
        self.clusters.extend_from_slice(clusters);
        self.rows.resize(self.clusters.len(), row);
    }
}

pub struct WideBounds {
    frame: Frame,
    rows: Quantized,
    centroids: Quantized,
    previous: Matrix,
    /// Each row's nearest centroid, once the caller has settled the contenders in it.
    pub nearest: Vec<u32>,
    /// For each row: a bound above on the distance to its centroid, and bounds below on those to all of them.
    upper: Vec<f32>,
    lower: Vec<f32x4>,
    /// The number of pairs estimated so far.
    pub estimated: usize,
}

impl WideBounds {
    /// The data must have no gaps.
    #[inline(never)]
    pub fn new(data: &Matrix, frame: Frame) -> Self {
        let (previous, count) = (Matrix::empty(data.width()), data.height());
        let (rows, centroids) =
            (Quantized::new(data, &frame, Frame::place_row), Quantized::new(&previous, &frame, Frame::place_row));
        Self {
            frame,
            rows,
            centroids,
            previous,
            nearest: vec![0; count],
            upper: vec![0.0; count],
            lower: Vec::new(),
            estimated: 0,
        }
    }

    /// Follows the centroids to where they are now.
    #[inline(never)]
    pub fn revise(&mut self, centroids: &Matrix) -> Contenders {
        let k = centroids.height();
        let mut drifts = vec![f32x4::ZERO; k.div_ceil(4)];
        if self.previous.height() == k {
            let moves = self.previous.rows().zip(centroids.rows()).map(|(from, to)| self.frame.drift(from, to));
            bytemuck::cast_slice_mut(&mut drifts).iter_mut().zip(moves).for_each(|(drift, moved)| *drift = moved);
        } else {
            // The lanes past the last centroid are never within reach.
            let unknown: Vec<f32> =
                (0..4 * drifts.len()).map(|lane| if lane < k { 0.0 } else { f32::INFINITY }).collect();
            self.lower.resize(self.nearest.len() * drifts.len(), f32x4::ZERO);
            self.lower
                .chunks_exact_mut(drifts.len())
                .for_each(|lower| bytemuck::cast_slice_mut(lower).copy_from_slice(&unknown));
            self.upper.fill(f32::MAX);
            self.nearest.fill(0);
        }
        (self.centroids, self.previous) =
            (Quantized::new(centroids, &self.frame, Frame::place_centroid), centroids.clone());
        let (mut listed, mut contenders) = (Vec::new(), Contenders::default());
        for row in 0..self.nearest.len() {
            if self.revise_row(row, &drifts, &mut listed) {
                contenders.add(row, &listed);
            }
        }
        contenders
    }

    /// The pairs that could be the nearest or second-nearest of these rows, after [`Self::revise`].
    #[inline(never)]
    pub fn two_nearest(&mut self, rows: &[usize]) -> Contenders {
        let (vectors, mut listed, mut contenders) =
            (self.previous.height().div_ceil(4), Vec::new(), Contenders::default());
        let k = self.previous.height() as u32;
        for &row in rows {
            let lower = &mut self.lower[row * vectors..][..vectors];
            let (own, mut two_least) = (self.nearest[row], [f32::MAX; 2]);
            // Any other centroid bounds the second distance, and the one that looks nearest does so best.
            let others = (0..k).zip(bytemuck::cast_slice::<_, f32>(lower)).filter(|&(cluster, _)| cluster != own);
            let (likely, _) =
                others.fold((own, f32::INFINITY), |best, (j, &low)| if low < best.1 { (j, low) } else { best });
            tighten(&self.rows, row, &self.centroids, &[own, likely], lower, &mut two_least);
            list_within(lower, two_least[1], &mut listed);
            two_least = [f32::MAX; 2];
            tighten(&self.rows, row, &self.centroids, &listed, lower, &mut two_least);
            list_within(lower, two_least[1], &mut listed);
            contenders.add(row, &listed);
        }
        contenders
    }

    /// Says whether the row is too close to call, in which case `listed` has its contenders.
    #[inline(never)]
    fn revise_row(&mut self, row: usize, drifts: &[f32x4], listed: &mut Vec<u32>) -> bool {
        let own = self.nearest[row];
        let drift = bytemuck::cast_slice::<_, f32>(drifts)[own as usize];
        self.upper[row] = ((self.upper[row] + drift) * (1.0 + SLACK)).min(f32::MAX);
        let lower = &mut self.lower[row * drifts.len()..][..drifts.len()];
        let (reach, mut within) = (f32x4::splat(self.upper[row]), wide::i32x4::ZERO);
        for (lower, &drift) in lower.iter_mut().zip(drifts) {
            *lower = *lower * (1.0 - SLACK) - drift;
            within -= bytemuck::cast::<_, wide::i32x4>(lower.simd_le(reach));
        }
        // The row's own centroid is always within reach.
        if within.reduce_add() <= 1 {
            return false;
        }
        // It is measured first, since its tighter bound may rule out most of the others.
        let mut two_least = [f32::MAX; 2];
        let (own_low, own_high) = self.rows.single_bounds(row, &self.centroids, own);
        two_least[0] = own_high.min(f32::MAX);
        bytemuck::cast_slice_mut(lower)[own as usize] = f32::INFINITY;
        list_within(lower, two_least[0], listed);
        bytemuck::cast_slice_mut(lower)[own as usize] = own_low;
        self.estimated += listed.len() + 1;
        let least_low = tighten(&self.rows, row, &self.centroids, listed, lower, &mut two_least);
        self.upper[row] = two_least[0];
        if least_low > two_least[0] {
            return false;
        }
        list_within(lower, two_least[0], listed);
        self.nearest[row] = listed[0];
        listed.len() > 1
    }
}

/// Estimates the listed centroids anew, keeps the two least upper bounds, and gives the least lower bound.
#[inline(never)]
fn tighten(
    rows: &Quantized,
    row: usize,
    centroids: &Quantized,
    listed: &[u32],
    lower: &mut [f32x4],
    two_least: &mut [f32; 2],
) -> f32 {
    let lower: &mut [f32] = bytemuck::cast_slice_mut(lower);
    let mut least_low = f32::INFINITY;
    for clusters in listed.chunks(4) {
        let cluster = |lane: usize| clusters[lane.min(clusters.len() - 1)];
        let (lows, highs) = rows.bounds(row, centroids, [cluster(0), cluster(1), cluster(2), cluster(3)]);
        for ((&cluster, low), high) in clusters.iter().zip(lows).zip(highs) {
            lower[cluster as usize] = low;
            least_low = if low < least_low { low } else { least_low };
            if high < two_least[1] {
                *two_least = if high < two_least[0] { [high, two_least[0]] } else { [two_least[0], high] };
            }
        }
    }
    least_low
}

#[inline(never)]
fn list_within(lower: &[f32x4], reach: f32, listed: &mut Vec<u32>) {
    listed.clear();
    for (first, lower) in (0..).step_by(64).zip(lower.chunks(16)) {
        let mut within = lower
            .iter()
            .rev()
            .fold(0, |bits, lower| bits << 4 | u64::from(lower.simd_le(f32x4::splat(reach)).to_bitmask()));
        while within != 0 {
            listed.push(first + within.trailing_zeros());
            within &= within - 1;
        }
    }
}
