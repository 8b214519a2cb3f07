//! Bounds Euclidean distances between long rows, from the products of their directions rounded to 16-bit integers.

use crate::frame::{LEAST_ERROR, TRUSTED_DISTANCE};
use crate::products::{Run, one_by_four, one_by_one};
use crate::{Frame, Rows};
use bytemuck::cast;
use wide::{f32x4, i16x8, i32x4};

const RUN_COLUMNS: usize = size_of::<Run>() / size_of::<i16>();

/// Every vector is scaled to this length before rounding, so that each value fits an i16 and each product an i32.
const LENGTH: f32 = 32_000.0;

/// Rows or centroids, each as a direction in integers and a length.
#[derive(Default)]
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
    pub fn new(points: &dyn Rows, frame: &Frame, place: fn(&Frame, &[f64], &mut [f32])) -> Self {
        let runs_per_point = frame.width().div_ceil(RUN_COLUMNS);
        let mut directions: Vec<Run> = bytemuck::zeroed_vec(points.height() * runs_per_point);
        let mut lengths = Vec::with_capacity(points.height());
        let mut placed = vec![[f32x4::ZERO; 2]; 2 * runs_per_point];
        points.in_order(&mut |first, cells| {
            let directions = directions[first * runs_per_point..].chunks_exact_mut(runs_per_point);
            for (point, direction) in cells.chunks_exact(points.width()).zip(directions) {
                place(frame, point, bytemuck::cast_slice_mut(&mut placed));
                lengths.push(quantize(&placed, direction.as_flattened_mut()));
            }
        });
        // Rounding moves each direction by at most half a unit in each column.
        let turn = 0.51 * (frame.width() as f32).sqrt() / LENGTH;
        Self { directions, lengths, runs_per_point, product_error: 2.0 * turn * (2.0 + turn) }
    }

    #[inline]
    pub fn direction(&self, index: usize) -> &[Run] {
        &self.directions[index * self.runs_per_point..][..self.runs_per_point]
    }

    pub fn directions(&self, listed: &[usize]) -> Vec<&[Run]> {
        listed.iter().map(|&index| self.direction(index)).collect()
    }

    /// Padded to whole vectors by repeating the last.
    pub fn padded_lengths(&self) -> Vec<f32x4> {
        let four =
            |lengths: &[f32]| f32x4::from_array(std::array::from_fn(|lane| lengths[lane.min(lengths.len() - 1)]));
        self.lengths.chunks(4).map(four).collect()
    }

    pub fn len(&self) -> usize {
        self.lengths.len()
    }

    /// The products of four of these centroids with a row, and their lengths.
    #[inline(always)]
    pub fn multiply_four(&self, clusters: [u32; 4], row: &[Run]) -> (i32x4, f32x4) {
        let ([a, b, c, d], lengths) = (clusters.map(|cluster| cluster as usize), &self.lengths);
        let products = one_by_four(row, [self.direction(a), self.direction(b), self.direction(c), self.direction(d)]);
        (products, f32x4::from([lengths[a], lengths[b], lengths[c], lengths[d]]))
    }

    /// From a row's products with centroids of these lengths, writes bounds below on the distances and the squares of
    /// bounds above. Gives the least bound below and the least above.
    #[inline(never)]
    pub fn bound(
        &self,
        row: usize,
        (products, lengths): (&[i32x4], &[f32x4]),
        lows: &mut [f32x4],
        squared_highs: &mut [f32x4],
    ) -> [f32; 2] {
        let (bounds_from, [mut least_low, mut least_high]) = (self.bounder(row), [f32x4::splat(f32::INFINITY); 2]);
        for (((&products, &lengths), low), high) in products.iter().zip(lengths).zip(lows).zip(squared_highs) {
            (*low, *high) = bounds_from(products, lengths);
            (least_low, least_high) = (least_low.fast_min(*low), least_high.fast_min(*high));
        }
        let [a, b, c, d] = f32x4::transpose([least_low, least_high, least_low, least_high]);
        let [low, high, ..] = a.fast_min(b).fast_min(c.fast_min(d)).to_array();
        [low, bound_above(high)]
    }

    /// The bounds below and above for one centroid.
    #[inline(never)]
    pub fn single_bounds(&self, row: usize, centroids: &Self, cluster: u32) -> [f32; 2] {
        let product = one_by_one(self.direction(row), centroids.direction(cluster as usize));
        let length = f32x4::splat(centroids.lengths[cluster as usize]);
        let (low, squared_high) = self.bounder(row)(i32x4::splat(product), length);
        [low.to_array()[0], bound_above(squared_high.to_array()[0])]
    }

    /// From products and lengths to the bound below and the square of the bound above.
    #[inline(always)]
    fn bounder(&self, row: usize) -> impl Fn(i32x4, f32x4) -> (f32x4, f32x4) + use<> {
        let own = self.lengths[row];
        let (own_square, per_product) = (own * own, own * (2.0 / (LENGTH * LENGTH)));
        let (turn_error, length_error) =
            (own * self.product_error, (2 * self.runs_per_point + 16) as f32 * f32::EPSILON);
        move |products, other| {
            let squares = other * other + own_square;
            let estimate = squares - other * per_product * f32x4::from_i32x4(products);
            let error = other * turn_error + squares * length_error + LEAST_ERROR;
            ((estimate - error).fast_max(f32x4::ZERO).sqrt(), estimate + error)
        }
    }
}

/// From the square of a bound above, which holds only if the centroid was not drawn in.
#[inline(always)]
pub fn bound_above(square: f32) -> f32 {
    if square < TRUSTED_DISTANCE * TRUSTED_DISTANCE { square.sqrt() } else { f32::INFINITY }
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
