//! One row against one point, two weighted columns at a time. A column with a gap is passed over, and sums add their
//! terms in column order.

use wide::f64x2;

/// Calls `visit` with the row's cells, the point's and the weights. An odd column comes with a gap beside it.
#[inline(always)]
fn in_twos(row: &[f64], point: &[f64], weights: &[f64], mut visit: impl FnMut(f64x2, f64x2, f64x2)) {
    let (twos, last) = weights.as_chunks::<2>();
    let (row_twos, point_twos) = (&row.as_chunks::<2>().0[..twos.len()], &point.as_chunks::<2>().0[..twos.len()]);
    for (at, &weights) in twos.iter().enumerate() {
        visit(row_twos[at].into(), point_twos[at].into(), weights.into());
    }
    if let [weight] = *last {
        let at = weights.len() - 1;
        visit([row[at], f64::NAN].into(), f64x2::splat(point[at]), f64x2::splat(weight));
    }
}

/// The greatest of the absolute differences, each times its factor.
#[inline(never)]
pub fn longest_difference(row: &[f64], point: &[f64], factors: &[f64]) -> f64 {
    let mut longest = f64x2::ZERO;
    in_twos(row, point, factors, |x, c, factors| {
        let lengths = (x - c).abs() * factors;
        longest = lengths.simd_gt(longest).select(lengths, longest);
    });
    let [first, second] = longest.to_array();
    if first > second { first } else { second }
}

/// The sum of |x - c| / (|x| + |c|), in which equal cells count as 0.
#[inline(never)]
pub fn relative_differences(row: &[f64], point: &[f64], weights: &[f64]) -> f64 {
    let mut sum = 0.0;
    in_twos(row, point, weights, |x, c, weights| {
        let lengths = (x - c).abs();
        let [first, second] = (lengths.simd_gt(f64x2::ZERO) & (weights * lengths / (x.abs() + c.abs()))).to_array();
        sum = sum + first + second;
    });
    sum
}

/// The sums of |x - c| and of x + |c|.
#[inline(never)]
pub fn difference_and_total(row: &[f64], point: &[f64], weights: &[f64]) -> [f64; 2] {
    let mut sums = f64x2::ZERO;
    in_twos(row, point, weights, |x, c, weights| {
        let lengths = (x - c).abs();
        let counted = |terms: f64x2| (lengths.simd_eq(lengths) & (weights * terms)).to_array();
        let (differences, totals) = (counted(lengths), counted(x + c.abs()));
        sums = sums + f64x2::from([differences[0], totals[0]]) + f64x2::from([differences[1], totals[1]]);
    });
    sums.to_array()
}
