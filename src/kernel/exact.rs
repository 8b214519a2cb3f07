//! Sums over columns in f64. Lanes hold different rows, never different columns, so every sum adds its terms
//! in column order and has the same bits as a plain loop.

use crate::matrix::Matrix;
use wide::f64x2;

/// What one column adds to the sum, given the differences between rows and a centroid.
pub trait Term {
    fn add<const N: usize>(&self, column: usize, differences: [f64x2; N], sums: &mut [f64x2; N]);
}

pub struct Square;

impl Term for Square {
    #[inline(always)]
    fn add<const N: usize>(&self, _: usize, differences: [f64x2; N], sums: &mut [f64x2; N]) {
        sums.iter_mut().zip(differences).for_each(|(sum, difference)| *sum += difference * difference);
    }
}

pub struct Absolute;

impl Term for Absolute {
    #[inline(always)]
    fn add<const N: usize>(&self, _: usize, differences: [f64x2; N], sums: &mut [f64x2; N]) {
        sums.iter_mut().zip(differences).for_each(|(sum, difference)| *sum += difference.abs());
    }
}

/// How far apart two cells of a column are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gauge {
    Line,
    /// 1 unless they are equal.
    Mismatch,
    /// The shorter way round a cycle of this period.
    Cycle(f64),
}

/// Weighted columns of any gauge, where a gap adds nothing. On plain columns it has the bits of the two terms above.
pub struct Mixed {
    pub columns: Vec<(Gauge, f64)>,
    pub squared: bool,
}

impl Term for Mixed {
    #[inline(always)]
    fn add<const N: usize>(&self, column: usize, differences: [f64x2; N], sums: &mut [f64x2; N]) {
        let (gauge, weight) = self.columns[column];
        let mut lengths = differences.map(|difference| (difference & difference.simd_eq(difference)).abs());
        match gauge {
            Gauge::Line => {}
            Gauge::Mismatch => lengths = lengths.map(|length| length.simd_gt(f64x2::ZERO) & f64x2::ONE),
            Gauge::Cycle(period) => lengths = lengths.map(|length| (length - (length / period).round() * period).abs()),
        }
        if self.squared {
            lengths = lengths.map(|length| length * length);
        }
        sums.iter_mut().zip(lengths).for_each(|(sum, length)| *sum += length * weight);
    }
}

const TILE_VECTORS: usize = 4;
const TILE_ROWS: usize = 2 * TILE_VECTORS;

/// Some rows of the data, and the centroids to measure them against. Parameters past the data's width are ignored.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    pub data: &'a Matrix,
    pub rows: &'a [usize],
    pub centroids: &'a Matrix,
}

/// Every listed row against every centroid, row-major into `sums`.
pub fn block(term: &impl Term, listed: Listed, sums: &mut [f64]) {
    let Listed { data, rows, centroids } = listed;
    let k = centroids.height();
    if k == 1 {
        return pairs(term, listed, &vec![0; rows.len()], sums);
    }
    if let [row] = *rows {
        return pairs(term, Listed { rows: &vec![row; k], ..listed }, &(0..k as u32).collect::<Vec<_>>(), sums);
    }
    let mut tile = vec![[f64x2::ZERO; TILE_VECTORS]; data.width()];
    for (rows, sums) in rows.chunks(TILE_ROWS).zip(sums.chunks_mut(TILE_ROWS * k)) {
        let cells: &mut [[f64; TILE_ROWS]] = bytemuck::cast_slice_mut(&mut tile);
        for (lane, &row) in rows.iter().enumerate() {
            cells.iter_mut().zip(data.row(row)).for_each(|(cells, &value)| cells[lane] = value);
        }
        measure_tile(term, &tile, centroids, k, sums);
    }
}

#[inline(never)]
fn measure_tile(term: &impl Term, tile: &[[f64x2; TILE_VECTORS]], centroids: &Matrix, k: usize, out: &mut [f64]) {
    for (cluster, centroid) in centroids.rows().enumerate() {
        let mut sums = [f64x2::ZERO; TILE_VECTORS];
        for (column, (cells, &value)) in tile.iter().zip(centroid).enumerate() {
            term.add(column, cells.map(|cell| cell - value), &mut sums);
        }
        let sums: [f64; TILE_ROWS] = bytemuck::cast(sums);
        for (lane, sum) in sums.into_iter().enumerate() {
            if let Some(slot) = out.get_mut(lane * k + cluster) {
                *slot = sum;
            }
        }
    }
}

/// Each listed row against the centroid listed in the same place of `clusters`.
#[inline(never)]
pub fn pairs(term: &impl Term, listed: Listed, clusters: &[u32], sums: &mut [f64]) {
    let pair = |at: usize| (listed.data.row(listed.rows[at]), listed.centroids.row(clusters[at] as usize));
    let last = sums.len().saturating_sub(1);
    // Four at a time, since one sum alone would wait for each addition.
    for (index, out) in sums.chunks_mut(4).enumerate() {
        let at = 4 * index;
        let [(a, p), (b, q), (c, r), (d, s)] =
            [pair(at), pair(last.min(at + 1)), pair(last.min(at + 2)), pair(last.min(at + 3))];
        let width = a.len();
        let (b, c, d, p, q, r, s) =
            (&b[..width], &c[..width], &d[..width], &p[..width], &q[..width], &r[..width], &s[..width]);
        let mut sums = [f64x2::ZERO; 2];
        for j in 0..width {
            let first = f64x2::from([a[j], b[j]]) - f64x2::from([p[j], q[j]]);
            let second = f64x2::from([c[j], d[j]]) - f64x2::from([r[j], s[j]]);
            term.add(j, [first, second], &mut sums);
        }
        let sums: [f64; 4] = bytemuck::cast(sums);
        match <&mut [f64; 4]>::try_from(&mut *out) {
            Ok(out) => *out = sums,
            Err(_) => out.copy_from_slice(&sums[..out.len()]),
        }
    }
}
