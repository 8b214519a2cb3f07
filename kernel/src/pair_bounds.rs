//! Elkan's bounds, on the distance from every row to every centroid, for any metric.

use crate::Matrix;
use crate::exact::{Listed, Terms};
use crate::labels::least;
use bytemuck::{cast, cast_slice_mut};
use wide::{f32x4, i32x4};

/// Keeps bounds on the safe side of f32's rounding.
const SLACK: f32 = 4.0 * f32::EPSILON;
/// Does the same where f32 underflows.
const LEAST_SLACK: f32 = 1e-30;

pub struct PairBounds {
    /// Each row's nearest centroid.
    pub nearest: Vec<u32>,
    /// For each row, a bound above on the distance to that centroid.
    pub upper: Vec<f32>,
    /// For each row, bounds below on the distances to all centroids. Those past the last are infinite.
    lower: Vec<f32x4>,
    previous: Option<Matrix>,
    drifts: Vec<f32x4>,
}

impl PairBounds {
    pub fn new(rows: usize) -> Self {
        let (nearest, upper) = (vec![0; rows], vec![f32::MAX; rows]);
        Self { nearest, upper, lower: Vec::new(), previous: None, drifts: Vec::new() }
    }

    /// Moves on to these centroids, and gives where each has come from. The bounds outlast a change in their number
    /// or order. [`Self::set_drifts`] must come next, and then [`Self::loosen`] for every row.
    #[inline(never)]
    pub fn follow(&mut self, centroids: &Matrix) -> Matrix {
        let k = centroids.height();
        let Some(previous) = self.previous.replace(centroids.clone()) else {
            self.lower = bytemuck::zeroed_vec(self.nearest.len());
            self.renumber(1, &vec![0; k]);
            self.nearest.fill(0);
            return centroids.clone();
        };
        let took_over = |(j, centroid)| previous.row(j) != centroid && previous.rows().any(|other| other == centroid);
        if previous.height() == k && !centroids.rows().enumerate().any(took_over) {
            return previous;
        }
        let sources = likest(centroids, &previous);
        self.renumber(previous.height(), &sources);
        previous.select(&sources)
    }

    /// How far each centroid has come.
    #[inline(never)]
    pub fn set_drifts(&mut self, drifts: &[f32]) {
        self.drifts = bytemuck::zeroed_vec(drifts.len().div_ceil(4));
        cast_slice_mut(&mut self.drifts).iter_mut().zip(drifts).for_each(|(slot, &drift)| *slot = raised(drift));
    }

    /// Allows for the drifts, and says whether another centroid could now be as near as the row's own.
    #[inline(never)]
    pub fn loosen(&mut self, row: usize) -> bool {
        let drift = bytemuck::cast_slice::<_, f32>(&self.drifts)[self.nearest[row] as usize];
        self.upper[row] = raised(self.upper[row] + drift);
        let (reach, mut within) = (f32x4::splat(self.upper[row]), i32x4::ZERO);
        for (lower, &drift) in self.lower[row * self.drifts.len()..].iter_mut().zip(&self.drifts) {
            *lower = *lower * (1.0 - SLACK) - drift;
            within -= cast::<_, i32x4>(lower.simd_le(reach));
        }
        // Its own is always within reach.
        within.reduce_add() > 1
    }

    /// A row's bounds below, to read or to tighten. A new one must be finite.
    #[inline]
    pub fn lower(&mut self, row: usize) -> &mut [f32] {
        cast_slice_mut(&mut self.lower[row * self.drifts.len()..][..self.drifts.len()])
    }

    /// The centroids that could be within `reach` of a row, in order.
    #[inline(never)]
    pub fn list_within(&self, row: usize, reach: f32, listed: &mut Vec<u32>) {
        let (lower, reach) = (&self.lower[row * self.drifts.len()..][..self.drifts.len()], f32x4::splat(raised(reach)));
        listed.clear();
        for (first, lower) in (0..).step_by(64).zip(lower.chunks(16)) {
            let add = |bits: u64, lower: &f32x4| bits << 4 | u64::from(lower.simd_le(reach).to_bitmask());
            let mut within = lower.iter().rev().fold(0, add);
            listed.extend((0..within.count_ones()).map(|_| {
                let lane = within.trailing_zeros();
                within &= within - 1;
                first + lane
            }));
        }
    }

    /// Like [`Self::list_within`], without the row's own centroid. It forgets the bound below on that one.
    #[inline]
    pub fn list_rivals(&mut self, row: usize, reach: f32, listed: &mut Vec<u32>) {
        let own = self.nearest[row] as usize;
        self.lower(row)[own] = f32::INFINITY;
        self.list_within(row, reach, listed);
        self.lower(row)[own] = 0.0;
    }

    /// Gives each centroid the bounds of its source, which is one of `count` earlier ones.
    #[inline(never)]
    fn renumber(&mut self, count: usize, sources: &[usize]) {
        let (rows, before, after) = (self.nearest.len(), count.next_multiple_of(4), sources.len().next_multiple_of(4));
        let mut heirs = vec![None; count];
        sources.iter().zip(0..).for_each(|(&source, heir)| heirs[source] = Some(heir));
        let added = (rows * after / 4).saturating_sub(self.lower.len());
        self.lower.reserve_exact(added);
        self.lower.resize(self.lower.len() + added, f32x4::ZERO);
        let (lower, mut moved): (&mut [f32], _) = (cast_slice_mut(&mut self.lower), vec![f32::INFINITY; after]);
        for step in 0..rows {
            // Longer rows are written from the end, so that none lands on one that is still to be read.
            let row = if after > before { rows - 1 - step } else { step };
            moved.iter_mut().zip(sources).for_each(|(bound, &source)| *bound = lower[row * before + source]);
            lower[row * after..][..after].copy_from_slice(&moved);
            match heirs[self.nearest[row] as usize] {
                Some(heir) => self.nearest[row] = heir,
                None => (self.nearest[row], self.upper[row]) = (0, f32::MAX),
            }
        }
    }
}

/// Finite, so that a bound of infinity is never within reach. In a vector, that limit takes no branch.
#[inline(always)]
fn raised(high: f32) -> f32 {
    (f32x4::splat(high) * (1.0 + SLACK) + LEAST_SLACK).fast_min(f32x4::splat(f32::MAX)).to_array()[0]
}

/// For each centroid, the most like it of the earlier ones. Any would give true bounds, but that gives tight ones.
#[inline(never)]
fn likest(centroids: &Matrix, earlier: &Matrix) -> Vec<usize> {
    let mut squares = vec![0.0; earlier.height()];
    let mut likest_to = |row: usize| {
        Terms::Squares.block(Listed { data: centroids, rows: &[row], centroids: earlier }, &mut squares);
        least(&squares).0
    };
    (0..centroids.height()).map(&mut likest_to).collect()
}
