//! Dot products of 16-bit integers, which wasm multiplies and adds twice as fast as f32, from half the memory.
//!
//! The loops are shaped for V8. It loads all the values of a block of code before it uses any, so a block must not
//! need more than its 15 registers. A longer body, which pays for its addresses less often, therefore has a way out
//! between its steps.

use bytemuck::{cast, cast_slice};
use wide::{f32x4, i16x8, i32x4};

/// A point is a whole number of these.
pub type Run = [i16x8; 2];

/// Rows and centroids are multiplied this many at a time.
const TILE_ROWS: usize = 3;
const TILE_CENTROIDS: usize = 8;

/// Multiplies a few rows with all the centroids, with fewer loads for each product than [`one_by_four`] needs.
/// Points are held side by side, two columns to an integer.
#[derive(Default)]
pub struct Multiplier {
    rows: Vec<[i32; TILE_ROWS]>,
    centroids: Vec<[i32; TILE_CENTROIDS]>,
    column_pairs: usize,
    /// For each of the rows, `stride` vectors of products.
    products: Vec<i32x4>,
    stride: usize,
}

impl Multiplier {
    /// The most rows at a time. They stay in the fastest cache while the centroids go by.
    pub const ROWS: usize = 4 * TILE_ROWS;

    #[inline(never)]
    pub fn set_centroids(&mut self, centroids: &[&[Run]]) {
        self.column_pairs = cast_slice::<_, i32>(centroids[0]).len();
        self.stride = centroids.len().next_multiple_of(TILE_CENTROIDS) / 4;
        self.products.resize(Self::ROWS * self.stride, i32x4::ZERO);
        interleave(centroids, self.column_pairs, &mut self.centroids);
    }

    #[inline(never)]
    pub fn multiply(&mut self, rows: &[&[Run]]) {
        interleave(rows, self.column_pairs, &mut self.rows);
        for (tile, centroids) in self.centroids.chunks_exact(self.column_pairs).enumerate() {
            let mut at = 2 * tile;
            for rows in self.rows.chunks_exact(self.column_pairs) {
                for products in three_by_eight(rows, centroids) {
                    [self.products[at], self.products[at + 1]] = products;
                    at += self.stride;
                }
            }
        }
    }

    /// Those of the row in this place of the last list. The last centroid is repeated to fill its vector.
    #[inline]
    pub fn products(&self, place: usize) -> &[i32x4] {
        &self.products[place * self.stride..][..self.stride]
    }
}

/// Puts the points side by side, `N` at a time. The last is repeated to fill its group.
#[inline(never)]
fn interleave<const N: usize>(points: &[&[Run]], column_pairs: usize, groups: &mut Vec<[i32; N]>) {
    groups.resize(points.len().div_ceil(N) * column_pairs, [0; N]);
    for (points, group) in points.chunks(N).zip(groups.chunks_exact_mut(column_pairs)) {
        for lane in 0..N {
            let runs: &[[i32; 8]] = cast_slice(points[lane.min(points.len() - 1)]);
            for (slots, run) in group.as_chunks_mut::<8>().0.iter_mut().zip(runs) {
                slots.iter_mut().zip(run).for_each(|(side_by_side, &pair)| side_by_side[lane] = pair);
            }
        }
    }
}

#[inline(never)]
fn three_by_eight(rows: &[[i32; TILE_ROWS]], centroids: &[[i32; TILE_CENTROIDS]]) -> [[i32x4; 2]; TILE_ROWS] {
    let (mut rows, mut centroids, mut sums) = (rows, &centroids[..rows.len()], [[i32x4::ZERO; 2]; TILE_ROWS]);
    loop {
        unroll!(_step in [0, 1, 2, 3] {
            let ([cells, later_rows @ ..], [values, later_centroids @ ..]) = (rows, centroids) else { return sums };
            let values: [i16x8; 2] = cast(*values);
            unroll!(row in [0, 1, 2] {
                let cells: i16x8 = cast(i32x4::splat(cells[row]));
                sums[row] = [sums[row][0] + cells.dot(values[0]), sums[row][1] + cells.dot(values[1])];
            });
            (rows, centroids) = (later_rows, later_centroids);
        });
    }
}

#[inline(always)]
fn dot(a: &Run, b: &Run) -> i32x4 {
    a[0].dot(b[0]) + a[1].dot(b[1])
}

#[inline(always)]
pub fn one_by_one(a: &[Run], b: &[Run]) -> i32 {
    a.iter().zip(b).fold(i32x4::ZERO, |sum, (a, b)| sum + dot(a, b)).reduce_add()
}

/// A function of its own, so that its loop has the registers to itself.
#[inline(never)]
pub fn one_by_four(row: &[Run], [a, b, c, d]: [&[Run]; 4]) -> i32x4 {
    let length = row.len();
    let (mut points, mut sums) = ([row, &a[..length], &b[..length], &c[..length], &d[..length]], [i32x4::ZERO; 4]);
    'runs: loop {
        unroll!(_step in [0, 1, 2] {
            let [[cells, row @ ..], [of_a, a @ ..], [of_b, b @ ..], [of_c, c @ ..], [of_d, d @ ..]] = points else {
                break 'runs;
            };
            let [p, q, r, s] = sums;
            sums = [p + dot(cells, of_a), q + dot(cells, of_b), r + dot(cells, of_c), s + dot(cells, of_d)];
            points = [row, a, b, c, d];
        });
    }
    let [a, b, c, d]: [i32x4; 4] = cast(f32x4::transpose(cast(sums)));
    (a + b) + (c + d)
}
