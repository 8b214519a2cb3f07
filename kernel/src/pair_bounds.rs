//! Elkan's bounds, on the distance from every row to every centroid, for any metric.

use crate::Matrix;
use crate::exact::{Listed, Terms};
use crate::labels::least;
use bytemuck::{cast, cast_slice, cast_slice_mut};
use wide::{f32x4, i8x16, i16x8, i32x4};

/// Keeps bounds on the safe side of f32's rounding.
const SLACK: f32 = 4.0 * f32::EPSILON;
/// Does the same where f32 underflows.
const LEAST_SLACK: f32 = 1e-30;

/// Bounds are kept and compared in runs of this many.
const RUN: usize = 16;
type Run = [f32x4; RUN / 4];

pub struct PairBounds {
    /// Each row's nearest centroid.
    pub nearest: Vec<u32>,
    /// For each row, a bound above on the distance to that centroid.
    pub upper: Vec<f32>,
    /// For each row, bounds below on the distances to all centroids. Those past the last are infinite.
    lower: Vec<Run>,
    /// Rows that agree in these bits share their bounds below.
    row_mask: usize,
    previous: Option<Matrix>,
    drifts: Vec<Run>,
}

impl PairBounds {
    pub fn new(rows: usize) -> Self {
        Self::keeping(rows, rows)
    }

    /// With bounds below for only `kept` consecutive rows at a time.
    pub fn keeping(rows: usize, kept: usize) -> Self {
        let (nearest, upper, row_mask) = (vec![0; rows], vec![f32::MAX; rows], kept.next_power_of_two() - 1);
        Self { nearest, upper, lower: Vec::new(), row_mask, previous: None, drifts: Vec::new() }
    }

    /// Makes room for `k` centroids of which nothing is known.
    pub fn forget(&mut self, k: usize) {
        self.drifts = bytemuck::zeroed_vec(k.div_ceil(RUN));
        self.lower = bytemuck::zeroed_vec(self.nearest.len().min(self.row_mask + 1) * self.drifts.len());
        if !k.is_multiple_of(RUN) {
            let rows = cast_slice_mut(&mut self.lower).chunks_exact_mut(k.next_multiple_of(RUN));
            rows.for_each(|lower| lower[k..].fill(f32::INFINITY));
        }
    }

    /// Moves on to these centroids, and gives where each has come from. The bounds outlast a change in their number
    /// or order. [`Self::set_drifts`] must come next, and then [`Self::loosen`] for every row.
    #[inline(never)]
    pub fn follow(&mut self, centroids: &Matrix) -> Matrix {
        let k = centroids.height();
        let Some(previous) = self.previous.replace(centroids.clone()) else {
            self.forget(k);
            return centroids.clone();
        };
        let is_same = |a: &[f64], b: &[f64]| a[0] == b[0] && a == b;
        let took_over = |(j, new)| !is_same(previous.row(j), new) && previous.rows().any(|old| is_same(old, new));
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
        self.drifts = bytemuck::zeroed_vec(drifts.len().div_ceil(RUN));
        cast_slice_mut(&mut self.drifts).iter_mut().zip(drifts).for_each(|(slot, &drift)| *slot = raised(drift));
    }

    /// Allows for the drifts, and says whether another centroid could now be as near as the row's own.
    #[inline(never)]
    pub fn loosen(&mut self, row: usize) -> bool {
        let drift = cast_slice::<_, f32>(&self.drifts)[self.nearest[row] as usize];
        self.upper[row] = raised(self.upper[row] + drift);
        let (reach, mut within) = (f32x4::splat(self.upper[row]), i32x4::ZERO);
        for (run, drifts) in self.lower[row * self.drifts.len()..].iter_mut().zip(&self.drifts) {
            for (lower, &drift) in run.iter_mut().zip(drifts) {
                *lower = *lower * (1.0 - SLACK) - drift;
                within -= cast::<_, i32x4>(lower.simd_le(reach));
            }
        }
        // Its own is always within reach.
        within.reduce_add() > 1
    }

    /// A row's bounds below, to read or to tighten. A new one must be finite.
    #[inline]
    pub fn lower(&mut self, row: usize) -> &mut [f32] {
        cast_slice_mut(&mut self.lower[(row & self.row_mask) * self.drifts.len()..][..self.drifts.len()])
    }

    /// Four centroids with low bounds below, of which the first is the row's own. They need not all differ.
    #[inline(never)]
    pub fn likeliest(&mut self, row: usize, k: usize) -> [u32; 4] {
        let own = self.nearest[row];
        let lower = self.lower(row);
        lower[own as usize] = f32::INFINITY;
        // Each bound's lowest bits are replaced by its index, so that a minimum of the keys finds that too.
        let index_bits = i32x4::splat(lower.len().next_power_of_two() as i32 - 1);
        let (mut least, mut indices) = (i32x4::splat(i32::MAX), i32x4::from([0, 1, 2, 3]));
        for &bounds in cast_slice::<_, i32x4>(lower) {
            least = least.min((bounds & !index_bits) | indices);
            indices += i32x4::splat(4);
        }
        lower[own as usize] = 0.0;
        let mut keys = least.to_array();
        let worst = (1..4).fold(0, |worst, lane| if keys[lane] > keys[worst] { lane } else { worst });
        keys.swap(0, worst);
        let mut clusters = (i32x4::from(keys) & index_bits).to_array().map(|index| (index as u32).min(k as u32 - 1));
        clusters[0] = own;
        clusters
    }

    /// The centroids that could be within `reach` of a row, in order.
    #[inline(never)]
    pub fn list_within(&self, row: usize, reach: f32, listed: &mut Vec<u32>) {
        let lower = &self.lower[(row & self.row_mask) * self.drifts.len()..][..self.drifts.len()];
        let reach = f32x4::splat(raised(reach));
        listed.clear();
        for (first, lower) in (0..).step_by(64).zip(lower.chunks(64 / RUN)) {
            let mut within = lower.iter().rev().fold(0, |bits, run| bits << RUN | u64::from(bits_within(run, reach)));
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
        let (rows, before, after) =
            (self.nearest.len(), count.next_multiple_of(RUN), sources.len().next_multiple_of(RUN));
        let mut heirs = vec![None; count];
        sources.iter().zip(0..).for_each(|(&source, heir)| heirs[source] = Some(heir));
        let added = (rows * after / RUN).saturating_sub(self.lower.len());
        self.lower.reserve_exact(added);
        self.lower.resize(self.lower.len() + added, Run::default());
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

/// A bit for each bound that is within reach.
#[inline(always)]
fn bits_within(run: &Run, reach: f32x4) -> u32 {
    let half = |at: usize| i16x8::from_i32x8_saturate(cast([run[at].simd_le(reach), run[at + 1].simd_le(reach)]));
    i8x16::from_i16x16_saturate(cast([half(0), half(2)])).to_bitmask()
}

/// Finite, so that a bound of infinity is never within reach. In a vector, that limit takes no branch.
#[inline(always)]
fn raised(high: f32) -> f32 {
    (f32x4::splat(high) * (1.0 + SLACK) + LEAST_SLACK).fast_min(f32x4::splat(f32::MAX)).to_array()[0]
}

/// For each centroid, the most like it of the earlier ones. Any would give true bounds, but that gives tight ones.
#[inline(never)]
fn likest(centroids: &Matrix, earlier: &Matrix) -> Vec<usize> {
    /// Most centroids have hardly moved, and this many columns from all over the row are enough to know them again.
    const COLUMNS: usize = 32;
    const BLOCK_ROWS: usize = 32;
    let step = centroids.width().div_ceil(COLUMNS);
    let thinned = |points: &Matrix| {
        let cells = points.rows().flat_map(|point| point.iter().copied().step_by(step));
        Matrix::new(cells.collect(), points.width().div_ceil(step))
    };
    let (few, few_earlier, count) = (thinned(centroids), thinned(earlier), earlier.height());
    let (mut squares, mut sources) = (vec![0.0; BLOCK_ROWS * count], Vec::new());
    for rows in (0..centroids.height()).collect::<Vec<_>>().chunks(BLOCK_ROWS) {
        let squares = &mut squares[..rows.len() * count];
        Terms::Squares.block(Listed { data: &few, rows, centroids: &few_earlier }, squares);
        sources.extend(squares.chunks(count).map(|squares| least(squares).0));
    }
    sources
}
