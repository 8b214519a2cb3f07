//! Sixteen rows against all centroids in f32, with a different row in each lane.

use crate::frame::{FARTHEST, LEAST_ERROR, TRUSTED_DISTANCE};
use crate::{Frame, Matrix};
use bytemuck::cast;
use wide::{f32x4, u32x4};

const VECTORS: usize = 4;
pub const TILE_ROWS: usize = 4 * VECTORS;

/// One value for each row of a tile.
pub type Lanes = [f32x4; VECTORS];

/// How a distance is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// |x|² + |c|² - 2 x·c: the fewest operations, but imprecise for clusters that are tiny beside the whole.
    Products,
    Squares,
    Absolutes,
}

/// Centroids two by two, so that each value of a row is loaded once for both.
pub struct Centroids {
    /// For each two: their squared lengths, then their values (times -2 for [`Form::Products`]) column by column.
    pairs: Vec<[f32; 2]>,
}

impl Centroids {
    #[inline(never)]
    pub fn new(centroids: &Matrix, frame: &Frame, form: Form) -> Self {
        let width = frame.width();
        let (mut pairs, mut placed) = (vec![[0.0; 2]; centroids.height().div_ceil(2) * (width + 1)], vec![0.0; width]);
        for cluster in 0..centroids.height().next_multiple_of(2) {
            match cluster < centroids.height() {
                true => frame.place_centroid(centroids.row(cluster), &mut placed),
                false => placed.fill(FARTHEST as f32),
            }
            let cells = &mut pairs[cluster / 2 * (width + 1)..][..=width];
            cells[0][cluster % 2] = placed.iter().map(|&value| f64::from(value).powi(2)).sum::<f64>() as f32;
            let factor = if form == Form::Products { -2.0 } else { 1.0 };
            cells[1..].iter_mut().zip(&placed).for_each(|(cells, value)| cells[cluster % 2] = factor * value);
        }
        Self { pairs }
    }
}

/// What a scan found for each row of a tile.
pub struct Estimate {
    pub nearest: [u32; TILE_ROWS],
    /// Every other centroid is at least this much farther away. If it is not positive, the call is too close.
    pub margins: [f32; TILE_ROWS],
}

/// `tile` holds the rows column by column. Each row's `excluded` centroid, if any, is passed over.
#[inline]
pub fn estimate(
    tile: &[Lanes],
    centroids: &Centroids,
    form: Form,
    has_gaps: bool,
    excluded: Option<&[u32; TILE_ROWS]>,
) -> Estimate {
    match (form, has_gaps) {
        (Form::Products, _) => scan::<{ Form::Products as u8 }, false>(tile, centroids, excluded),
        (Form::Squares, false) => scan::<{ Form::Squares as u8 }, false>(tile, centroids, excluded),
        (Form::Squares, true) => scan::<{ Form::Squares as u8 }, true>(tile, centroids, excluded),
        (Form::Absolutes, false) => scan::<{ Form::Absolutes as u8 }, false>(tile, centroids, excluded),
        (Form::Absolutes, true) => scan::<{ Form::Absolutes as u8 }, true>(tile, centroids, excluded),
    }
}

#[inline(never)]
fn scan<const FORM: u8, const GAPS: bool>(
    tile: &[Lanes],
    centroids: &Centroids,
    excluded: Option<&[u32; TILE_ROWS]>,
) -> Estimate {
    let (by_products, is_euclidean) = (FORM == Form::Products as u8, FORM != Form::Absolutes as u8);
    let term = |cell: f32x4, value: f32x4| {
        let difference = if GAPS { (cell - value) & cell.simd_eq(cell) } else { cell - value };
        if is_euclidean { difference * difference } else { difference.abs() }
    };
    let mut lengths = [f32x4::ZERO; VECTORS];
    for cells in tile {
        (0..VECTORS).for_each(|place| lengths[place] += term(cells[place], f32x4::ZERO));
    }

    // A sum's lowest bits are replaced by its centroid's index, so that two minima find both the value and the index.
    let pairs = centroids.pairs.chunks_exact(tile.len() + 1);
    let index_mask = (2 * pairs.len()).next_power_of_two() as u32 - 1;
    let value_bits: f32x4 = cast(u32x4::splat(!index_mask));
    let (mut best, mut second) = ([f32x4::splat(f32::MAX); VECTORS], [f32x4::splat(f32::MAX); VECTORS]);
    for (first_index, pair) in (0..).step_by(2).zip(pairs) {
        // Starting above zero keeps the keys out of the slow subnormal range.
        let mut sums = [[f32x4::splat(f32::MIN_POSITIVE); VECTORS]; 2];
        if by_products {
            (0..2).for_each(|side| (0..VECTORS).for_each(|place| sums[side][place] = lengths[place] + pair[0][side]));
        }
        for (cells, values) in tile.iter().zip(&pair[1..]) {
            for (place, &cell) in cells.iter().enumerate() {
                for side in 0..2 {
                    let value = f32x4::splat(values[side]);
                    sums[side][place] += if by_products { cell * value } else { term(cell, value) };
                }
            }
        }
        unroll!(side in [0, 1] {
            let (index, sums) = (u32x4::splat(first_index + side as u32), &mut sums[side]);
            if let Some(&excluded) = excluded {
                for (sum, excluded) in sums.iter_mut().zip(cast::<_, [u32x4; VECTORS]>(excluded)) {
                    *sum += cast::<_, f32x4>(excluded.simd_eq(index)) & f32x4::splat(f32::MAX / 4.0);
                }
            }
            for place in 0..VECTORS {
                let key = (sums[place] & value_bits) | cast::<_, f32x4>(index);
                second[place] = second[place].fast_min(best[place].fast_max(key));
                best[place] = best[place].fast_min(key);
            }
        });
    }

    // Rounding a row to f32 errs in proportion to its length, and the sums and the index bits in proportion to the
    // distance. Products also lose a share of the squared length.
    let relative_error = (index_mask as usize + 2 * tile.len() + 8) as f32 * f32::EPSILON;
    let product_error = if by_products { 8.0 * (tile.len() + 3) as f32 * f32::EPSILON } else { 0.0 };
    let distance = |sum: f32x4| if is_euclidean { sum.fast_max(f32x4::ZERO).sqrt() } else { sum };
    let mut margins = [f32x4::ZERO; VECTORS];
    for (place, margin) in margins.iter_mut().enumerate() {
        let lost = lengths[place] * product_error;
        let (near, far) = (distance(best[place] + lost), distance(second[place] - lost));
        let error = (near + far) * relative_error + distance(lengths[place]) * (4.0 * f32::EPSILON) + LEAST_ERROR;
        *margin = (far - near - error) & near.simd_lt(f32x4::splat(TRUSTED_DISTANCE));
    }
    Estimate {
        nearest: cast::<Lanes, _>(std::array::from_fn(|place| best[place] & !value_bits)),
        margins: cast(margins),
    }
}
