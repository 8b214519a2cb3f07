//! How much a binary row and a centroid overlap, and the distances that follow.

use crate::bits::SUMMED_TOGETHER;
use wide::f64x2;

/// Weighted sums over a row's available columns, from which its 2-by-2 table with a centroid follows.
#[derive(Debug, Clone, Copy, Default)]
pub struct Counts {
    pub both: f64,
    pub in_row: f64,
    pub in_centroid: f64,
    pub columns: f64,
}

impl Counts {
    /// Summed in the order of [`crate::bits::PackedBits::products`], so that both give the same bits.
    #[inline(never)]
    pub fn of(row: &[f64], centroid: &[f64], weights: &[f64]) -> Self {
        let mut sums = [f64x2::ZERO; 2];
        let runs =
            row.chunks(SUMMED_TOGETHER).zip(centroid.chunks(SUMMED_TOGETHER)).zip(weights.chunks(SUMMED_TOGETHER));
        for ((row, centroid), weights) in runs {
            let mut run = [f64x2::ZERO; 2];
            for ((&x, &c), &weight) in row.iter().zip(centroid).zip(weights) {
                let (x, parts) = (f64x2::splat(x), f64x2::from([weight * c, weight]));
                let is_shared = !(x - c).is_nan();
                run = [run[0] + (is_shared & (parts * x)), run[1] + (is_shared & parts)];
            }
            sums = [sums[0] + run[0], sums[1] + run[1]];
        }
        let [both, in_row, in_centroid, columns] = bytemuck::cast(sums);
        Self { both, in_row, in_centroid, columns }
    }

    #[inline]
    pub fn distance(&self, is_dice: bool) -> f64 {
        overlap_distance(f64x2::splat(self.both), f64x2::splat(self.in_row + self.in_centroid), is_dice).to_array()[0]
    }
}

/// Jaccard's distance, or Dice's, given the sum of the sizes of two sets. Two empty sets are 0 apart.
#[inline(always)]
fn overlap_distance(both: f64x2, sizes: f64x2, is_dice: bool) -> f64x2 {
    let (part, whole) = if is_dice { (both + both, sizes) } else { (both, sizes - both) };
    whole.simd_gt(f64x2::ZERO) & (f64x2::ONE - part / whole).abs()
}

/// Turns the products of some rows with the centroids into Jaccard's distances or Dice's. `in_centroids` has a sum for each
/// product, or one for each centroid.
#[inline(never)]
pub fn overlap_distances(products: &mut [f64], in_rows: &[f64], in_centroids: &[f64], is_dice: bool) {
    let k = (products.len() / in_rows.len().max(1)).max(1);
    for ((products, in_row), in_centroids) in
        products.chunks_exact_mut(k).zip(in_rows).zip(in_centroids.chunks_exact(k).cycle())
    {
        let of = |both: [f64; 2], others: [f64; 2]| {
            overlap_distance(both.into(), f64x2::from(others) + *in_row, is_dice).to_array()
        };
        let ((pairs, last), (others, last_other)) = (products.as_chunks_mut::<2>(), in_centroids.as_chunks::<2>());
        pairs.iter_mut().zip(others).for_each(|(pair, &others)| *pair = of(*pair, others));
        if let ([last], &[other]) = (last, last_other) {
            *last = of([*last; 2], [other; 2])[0];
        }
    }
}
