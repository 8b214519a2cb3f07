//! Bounds Euclidean distances between long rows from dot products of 16-bit integers, which wasm multiplies and
//! adds twice as fast as f32, from half the memory.

use crate::frame::{LEAST_ERROR, TRUSTED_DISTANCE};
use crate::{Frame, Matrix};
use bytemuck::cast;
use wide::{f32x4, i16x8, i32x4};

/// Every vector is scaled to this length before rounding, so that each value fits an i16 and each product an i32.
const LENGTH: f32 = 32_000.0;

/// Rows or centroids, each as a direction in integers and a length.
pub struct Quantized {
    directions: Vec<i16x8>,
    lengths: Vec<f32>,
    vectors_per_point: usize,
    /// The error of a squared distance, as a share of the product of the two lengths.
    product_error: f32,
}

impl Quantized {
    /// `place` puts one point, which has no gaps, into the frame.
    #[inline(never)]
    pub fn new(points: &Matrix, frame: &Frame, place: fn(&Frame, &[f64], &mut [f32])) -> Self {
        let vectors_per_point = frame.width().div_ceil(8);
        let mut directions: Vec<i16x8> = bytemuck::zeroed_vec(points.height() * vectors_per_point);
        let mut placed = vec![[f32x4::ZERO; 2]; vectors_per_point];
        let quantize_point = |(direction, point)| {
            place(frame, point, bytemuck::cast_slice_mut(&mut placed));
            quantize(&placed, direction)
        };
        let lengths = directions.chunks_exact_mut(vectors_per_point).zip(points.rows()).map(quantize_point).collect();
        // Rounding moves each direction by at most half a unit in each column.
        let turn = 0.51 * (frame.width() as f32).sqrt() / LENGTH;
        Self { directions, lengths, vectors_per_point, product_error: 2.0 * turn * (2.0 + turn) }
    }

    #[inline]
    fn direction(&self, index: usize) -> &[i16x8] {
        &self.directions[index * self.vectors_per_point..][..self.vectors_per_point]
    }

    /// Lower and upper bounds on the distances from one of these rows to four of the centroids.
    #[inline(never)]
    pub fn bounds(&self, row: usize, centroids: &Self, clusters: [u32; 4]) -> ([f32; 4], [f32; 4]) {
        // V8 loads all of a loop body's values before it uses any, so longer runs would not fit in the registers.
        let (runs, rest) = self.direction(row).as_chunks::<2>();
        let other = |lane: usize| {
            let (other_runs, other_rest) = centroids.direction(clusters[lane] as usize).as_chunks::<2>();
            (&other_runs[..runs.len()], &other_rest[..rest.len()])
        };
        let others = [other(0), other(1), other(2), other(3)];
        let mut sums = [i32x4::ZERO; 4];
        for (index, run) in runs.iter().enumerate() {
            for (place, &cells) in run.iter().enumerate() {
                (0..4).for_each(|lane| sums[lane] += cells.dot(others[lane].0[index][place]));
            }
        }
        for (index, &cells) in rest.iter().enumerate() {
            (0..4).for_each(|lane| sums[lane] += cells.dot(others[lane].1[index]));
        }
        let [a, b, c, d]: [i32x4; 4] = cast(f32x4::transpose(cast(sums)));
        self.bounds_from((a + b) + (c + d), row, centroids, clusters)
    }

    /// Like [`Self::bounds`] for one centroid.
    #[inline(never)]
    pub fn single_bounds(&self, row: usize, centroids: &Self, cluster: u32) -> (f32, f32) {
        let ((runs, rest), (other_runs, other_rest)) =
            (self.direction(row).as_chunks::<4>(), centroids.direction(cluster as usize).as_chunks::<4>());
        let add = |sum: i32x4, (a, &b): (&i16x8, &i16x8)| sum + a.dot(b);
        let of_runs = runs.iter().zip(other_runs).fold(i32x4::ZERO, |sum, (a, b)| a.iter().zip(b).fold(sum, add));
        let product = rest.iter().zip(other_rest).fold(of_runs, add).reduce_add();
        let (lows, highs) = self.bounds_from(i32x4::splat(product), row, centroids, [cluster; 4]);
        (lows[0], highs[0])
    }

    #[inline(always)]
    fn bounds_from(&self, products: i32x4, row: usize, centroids: &Self, clusters: [u32; 4]) -> ([f32; 4], [f32; 4]) {
        let cosines = f32x4::from_i32x4(products) * (1.0 / (LENGTH * LENGTH));
        let length_of = |lane: usize| centroids.lengths[clusters[lane] as usize];
        let (own, other) = (self.lengths[row], f32x4::from([length_of(0), length_of(1), length_of(2), length_of(3)]));
        let (squares, product) = (other * other + own * own, other * own);
        let estimate = squares - (product + product) * cosines;
        let length_error = (self.vectors_per_point + 16) as f32 * f32::EPSILON;
        let error = product * self.product_error + squares * length_error + LEAST_ERROR;
        let upper = (estimate + error).sqrt();
        let upper = upper.simd_lt(f32x4::splat(TRUSTED_DISTANCE)).select(upper, f32x4::splat(f32::INFINITY));
        (cast((estimate - error).fast_max(f32x4::ZERO).sqrt()), cast(upper))
    }
}

/// Writes the direction, and gives the length.
#[inline(never)]
fn quantize(placed: &[[f32x4; 2]], direction: &mut [i16x8]) -> f32 {
    let squares = placed.iter().fold([f32x4::ZERO; 2], |[a, b], &[x, y]| [a + x * x, b + y * y]);
    let length = (squares[0] + squares[1]).reduce_add().sqrt();
    if length < LEAST_ERROR {
        return 0.0;
    }
    // Adding 1.5 * 2^23 rounds to a whole number, and leaves it in the low bits.
    let round = |cells: f32x4| cast::<_, i32x4>(cells * (LENGTH / length) + 12_582_912.0) - i32x4::splat(0x4B40_0000);
    for (packed, &[low, high]) in direction.iter_mut().zip(placed) {
        *packed = i16x8::from_i32x8_saturate(cast([round(low), round(high)]));
    }
    length
}
