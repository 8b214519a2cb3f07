//! Bounds Euclidean distances between long rows from dot products of 16-bit integers, which wasm multiplies and
//! adds twice as fast as f32, from half the memory.

use crate::frame::{LEAST_ERROR, TRUSTED_DISTANCE};
use crate::{Frame, Matrix};
use bytemuck::cast;
use wide::{f32x4, i16x8, i32x4};

/// V8 loads all of a loop body's values before it uses any, so longer runs would not fit in the registers.
const RUN: usize = 2;
type Run = [i16x8; RUN];

/// Every vector is scaled to this length before rounding, so that each value fits an i16 and each product an i32.
const LENGTH: f32 = 32_000.0;

/// Bounds on the distances from a row to some centroids, four by four.
#[derive(Default)]
pub struct Estimates {
    /// The integer products, and the centroids' lengths.
    products: Vec<(i32x4, f32x4)>,
    lows: Vec<f32x4>,
    highs: Vec<f32x4>,
}

impl Estimates {
    pub fn lows(&self) -> &[f32] {
        bytemuck::cast_slice(&self.lows)
    }

    /// Of the first `count`; infinite if there are not two.
    pub fn second_least_high(&self, count: usize) -> f32 {
        let keep = |[least, second]: [f32; 2], &high: &f32| match high < least {
            true => [high, least],
            false => [least, if high < second { high } else { second }],
        };
        bytemuck::cast_slice(&self.highs)[..count].iter().fold([f32::INFINITY; 2], keep)[1]
    }
}

/// Rows or centroids, each as a direction in integers and a length.
pub struct Quantized {
    directions: Vec<Run>,
    lengths: Vec<f32>,
    runs_per_point: usize,
    /// The error of a squared distance, as a share of the product of the two lengths.
    product_error: f32,
}

impl Quantized {
    /// `place` puts one point, which has no gaps, into the frame.
    #[inline(never)]
    pub fn new(points: &Matrix, frame: &Frame, place: fn(&Frame, &[f64], &mut [f32])) -> Self {
        let runs_per_point = frame.width().div_ceil(8 * RUN);
        let mut directions: Vec<Run> = bytemuck::zeroed_vec(points.height() * runs_per_point);
        let mut placed = vec![[f32x4::ZERO; 2]; RUN * runs_per_point];
        let quantize_point = |(direction, point): (&mut [Run], _)| {
            place(frame, point, bytemuck::cast_slice_mut(&mut placed));
            quantize(&placed, direction.as_flattened_mut())
        };
        let lengths = directions.chunks_exact_mut(runs_per_point).zip(points.rows()).map(quantize_point).collect();
        // Rounding moves each direction by at most half a unit in each column.
        let turn = 0.51 * (frame.width() as f32).sqrt() / LENGTH;
        Self { directions, lengths, runs_per_point, product_error: 2.0 * turn * (2.0 + turn) }
    }

    #[inline]
    fn direction(&self, index: usize) -> &[Run] {
        &self.directions[index * self.runs_per_point..][..self.runs_per_point]
    }

    /// Bounds the distances from one of these rows to the listed centroids, and gives the least bound of each kind.
    #[inline(never)]
    pub fn estimate(&self, row: usize, centroids: &Self, listed: &[u32], estimates: &mut Estimates) -> (f32, f32) {
        let Estimates { products, lows, highs } = estimates;
        let count = listed.len().div_ceil(4);
        if products.len() < count {
            (*products, *lows, *highs) =
                (vec![Default::default(); count], vec![f32x4::ZERO; count], vec![f32x4::ZERO; count]);
        }
        // All products come first, so that the square roots need not wait for one another.
        for (clusters, products) in listed.chunks(4).zip(&mut *products) {
            let cluster = |lane: usize| clusters[lane.min(clusters.len() - 1)] as usize;
            let (a, b, c, d) = (cluster(0), cluster(1), cluster(2), cluster(3));
            let lengths = &centroids.lengths;
            products.1 = f32x4::from([lengths[a], lengths[b], lengths[c], lengths[d]]);
            let others =
                [centroids.direction(a), centroids.direction(b), centroids.direction(c), centroids.direction(d)];
            products.0 = four_products(self.direction(row), others);
        }
        let [mut least_low, mut least_high] = [f32x4::splat(f32::INFINITY); 2];
        for ((&(products, lengths), low), high) in products[..count].iter().zip(lows).zip(highs) {
            (*low, *high) = self.bounds_from(products, self.lengths[row], lengths);
            (least_low, least_high) = (least_low.fast_min(*low), least_high.fast_min(*high));
        }
        let [a, b, c, d] = f32x4::transpose([least_low, least_high, least_low, least_high]);
        let [low, high, ..] = a.fast_min(b).fast_min(c.fast_min(d)).to_array();
        (low, high)
    }

    /// The bounds below and above for one centroid.
    #[inline(never)]
    pub fn single_bounds(&self, row: usize, centroids: &Self, cluster: u32) -> (f32, f32) {
        let runs = self.direction(row).iter().zip(centroids.direction(cluster as usize));
        let product = runs.fold(i32x4::ZERO, |sum, (a, b)| sum + dot(a, b)).reduce_add();
        let length = f32x4::splat(centroids.lengths[cluster as usize]);
        let (low, high) = self.bounds_from(i32x4::splat(product), self.lengths[row], length);
        (low.to_array()[0], high.to_array()[0])
    }

    #[inline(always)]
    fn bounds_from(&self, products: i32x4, own: f32, other: f32x4) -> (f32x4, f32x4) {
        let cosines = f32x4::from_i32x4(products) * (1.0 / (LENGTH * LENGTH));
        let (squares, product) = (other * other + own * own, other * own);
        let estimate = squares - (product + product) * cosines;
        let length_error = (RUN * self.runs_per_point + 16) as f32 * f32::EPSILON;
        let error = product * self.product_error + squares * length_error + LEAST_ERROR;
        let upper = (estimate + error).sqrt();
        let upper = upper.simd_lt(f32x4::splat(TRUSTED_DISTANCE)).select(upper, f32x4::splat(f32::INFINITY));
        ((estimate - error).fast_max(f32x4::ZERO).sqrt(), upper)
    }
}

#[inline(always)]
fn dot(a: &Run, b: &Run) -> i32x4 {
    a[0].dot(b[0]) + a[1].dot(b[1])
}

/// A function of its own, so that its loop has the registers to itself.
#[inline(never)]
fn four_products(row: &[Run], [a, b, c, d]: [&[Run]; 4]) -> i32x4 {
    let mut sums = [i32x4::ZERO; 4];
    for ((((cells, a), b), c), d) in row.iter().zip(a).zip(b).zip(c).zip(d) {
        let others = [a, b, c, d];
        unroll!(lane in [0, 1, 2, 3] {
            sums[lane] += dot(cells, others[lane]);
        });
    }
    let [a, b, c, d]: [i32x4; 4] = cast(f32x4::transpose(cast(sums)));
    (a + b) + (c + d)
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
