//! Sums over columns in f64. Lanes hold different pairs, never different columns, so every sum adds its terms
//! in column order and has the same bits as a plain loop.

use crate::{Matrix, Rows};
use wide::f64x2;

/// What one column adds to each sum, given the difference between row and centroid for each place.
trait Term {
    fn add<const N: usize>(&self, column: usize, sums: &mut [f64x2; N], difference: impl Fn(usize) -> f64x2);
}

struct Square;

impl Term for Square {
    #[inline(always)]
    fn add<const N: usize>(&self, _: usize, sums: &mut [f64x2; N], difference: impl Fn(usize) -> f64x2) {
        add_each(sums, difference, |difference| difference * difference);
    }
}

struct Absolute;

impl Term for Absolute {
    #[inline(always)]
    fn add<const N: usize>(&self, _: usize, sums: &mut [f64x2; N], difference: impl Fn(usize) -> f64x2) {
        add_each(sums, difference, f64x2::abs);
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
    fn add<const N: usize>(&self, column: usize, sums: &mut [f64x2; N], difference: impl Fn(usize) -> f64x2) {
        let (gauge, weight) = (self.columns[column].0, f64x2::splat(self.columns[column].1));
        // A gap makes the difference NaN, which is not above 0.
        let counted = |length: f64x2, term: f64x2| length.simd_gt(f64x2::ZERO) & term;
        let lengths = |place: usize| difference(place).abs();
        match gauge {
            Gauge::Mismatch => add_each(sums, lengths, |length| counted(length, weight)),
            Gauge::Line if self.squared => add_each(sums, lengths, |length| counted(length, length * length * weight)),
            Gauge::Line => add_each(sums, lengths, |length| counted(length, length * weight)),
            Gauge::Cycle(period) => add_each(sums, lengths, |length| {
                let arc = (length - (length / period).round_ties_even() * period).abs();
                counted(arc, if self.squared { arc * arc * weight } else { arc * weight })
            }),
        }
    }
}

#[inline(always)]
fn add_each<const N: usize>(sums: &mut [f64x2; N], input: impl Fn(usize) -> f64x2, term: impl Fn(f64x2) -> f64x2) {
    unroll!(place in [0, 1, 2, 3, 4, 5, 6, 7] {
        if let Some(sum) = sums.get_mut(place) {
            *sum += term(input(place));
        }
    });
}

/// Some rows of the data, and the centroids to measure them against. Parameters past the data's width are ignored.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    pub data: &'a dyn Rows,
    pub rows: &'a [usize],
    pub centroids: &'a Matrix,
}

/// The term to sum.
#[derive(Clone, Copy)]
pub enum Terms<'a> {
    Squares,
    Absolutes,
    Mixed(&'a Mixed),
}

impl Terms<'_> {
    /// Every listed row against every centroid, row-major into `sums`.
    #[inline(never)]
    pub fn block(self, listed: Listed, sums: &mut [f64]) {
        let Listed { data, rows, centroids } = listed;
        let (k, width) = (centroids.height(), data.width());
        if k == 1 {
            return self.pairs(listed, &vec![0; rows.len()], sums);
        }
        if let [row] = *rows {
            return self.pairs(Listed { rows: &vec![row; k], ..listed }, &(0..k as u32).collect::<Vec<_>>(), sums);
        }
        // Four centroids to a group, column by column.
        let mut groups = vec![[0.0; 4]; k.div_ceil(4) * width];
        for (cluster, centroid) in centroids.rows().enumerate() {
            let cells = groups[cluster / 4 * width..][..width].iter_mut().zip(centroid);
            cells.for_each(|(cells, &value)| cells[cluster % 4] = value);
        }
        data.in_batches(rows, &mut |first, data, rows| self.batch(data, rows, &groups, k, &mut sums[first * k..]));
    }

    #[inline(never)]
    fn batch(self, data: &Matrix, rows: &[usize], groups: &[[f64; 4]], k: usize, sums: &mut [f64]) {
        for (rows, sums) in rows.chunks(4).zip(sums[..rows.len() * k].chunks_mut(4 * k)) {
            let row = |place: usize| data.row(rows[place.min(rows.len() - 1)]);
            let rows = [row(0), row(1), row(2), row(3)];
            match self {
                Self::Squares => four_rows(&Square, &rows, groups, k, sums),
                Self::Absolutes => four_rows(&Absolute, &rows, groups, k, sums),
                Self::Mixed(mixed) => four_rows(mixed, &rows, groups, k, sums),
            }
        }
    }

    /// Each listed row against the centroid listed in the same place of `clusters`.
    #[inline(never)]
    pub fn pairs(self, listed: Listed, clusters: &[u32], sums: &mut [f64]) {
        listed.data.in_batches(&listed.rows[..sums.len()], &mut |first, data, rows| {
            self.paired_batch(data, rows, listed.centroids, &clusters[first..], &mut sums[first..first + rows.len()]);
        });
    }

    #[inline(never)]
    fn paired_batch(self, data: &Matrix, rows: &[usize], centroids: &Matrix, clusters: &[u32], sums: &mut [f64]) {
        let last = sums.len().saturating_sub(1);
        // Four at a time, since one sum alone would wait for each addition.
        for (index, out) in sums.chunks_mut(4).enumerate() {
            let places = [4 * index, last.min(4 * index + 1), last.min(4 * index + 2), last.min(4 * index + 3)];
            let mut pairs: [[&[f64]; 2]; 4] = [[&[]; 2]; 4];
            for (pair, place) in pairs.iter_mut().zip(places) {
                *pair = [data.row(rows[place]), centroids.row(clusters[place] as usize)];
            }
            let sums = match self {
                Self::Squares => four_pairs(&Square, &pairs),
                Self::Absolutes => four_pairs(&Absolute, &pairs),
                Self::Mixed(mixed) => four_pairs(mixed, &pairs),
            };
            store(sums, out);
        }
    }
}

/// Writes as many of the four sums as there is room for.
#[inline(always)]
pub(crate) fn store(sums: [f64x2; 2], out: &mut [f64]) {
    let sums: [f64; 4] = bytemuck::cast(sums);
    match out {
        [a, b, c, d, ..] => [*a, *b, *c, *d] = sums,
        [a, b, c] => [*a, *b, *c, _] = sums,
        [a, b] => [*a, *b, ..] = sums,
        [a] => *a = sums[0],
        [] => {}
    }
}

#[inline(never)]
fn four_rows(term: &impl Term, rows: &[&[f64]; 4], groups: &[[f64; 4]], k: usize, out: &mut [f64]) {
    let width = rows[0].len();
    let rows = [rows[0], &rows[1][..width], &rows[2][..width], &rows[3][..width]];
    for (first, group) in (0..k).step_by(4).zip(groups.chunks_exact(width)) {
        let mut sums = [f64x2::ZERO; 8];
        for (column, &cells) in group.iter().enumerate() {
            let cells: [f64x2; 2] = bytemuck::cast(cells);
            term.add(column, &mut sums, |place| f64x2::splat(rows[place / 2][column]) - cells[place % 2]);
        }
        for place in 0..4 {
            if let Some(out) = out.get_mut(place * k + first..place * k + k) {
                store([sums[2 * place], sums[2 * place + 1]], out);
            }
        }
    }
}

#[inline(always)]
fn four_pairs(term: &impl Term, pairs: &[[&[f64]; 2]; 4]) -> [f64x2; 2] {
    let width = pairs[0][0].len();
    let twos = |place: usize, side: usize| &pairs[place][side].as_chunks::<2>().0[..width / 2];
    let rows = [twos(0, 0), twos(1, 0), twos(2, 0), twos(3, 0)];
    let centroids = [twos(0, 1), twos(1, 1), twos(2, 1), twos(3, 1)];
    let mut sums = [f64x2::ZERO; 2];
    // Two columns are loaded at once, and their differences regrouped by column.
    for two in 0..width / 2 {
        let of = |place: usize| (f64x2::from(rows[place][two]) - f64x2::from(centroids[place][two])).to_array();
        let differences = [of(0), of(1), of(2), of(3)];
        unroll!(side in [0, 1] {
            let of_column = |place: usize| f64x2::from([differences[2 * place][side], differences[2 * place + 1][side]]);
            term.add(2 * two + side, &mut sums, of_column);
        });
    }
    if width % 2 == 1 {
        let of = |place: usize| pairs[place][0][width - 1] - pairs[place][1][width - 1];
        term.add(width - 1, &mut sums, |place| f64x2::from([of(2 * place), of(2 * place + 1)]));
    }
    sums
}

#[inline(never)]
pub fn square_roots(values: &mut [f64]) {
    in_lanes(values, f64x2::sqrt);
}

#[inline(never)]
pub fn divide(values: &mut [f64], divisor: f64) {
    in_lanes(values, |values| values / divisor);
}

#[inline(always)]
fn in_lanes(values: &mut [f64], change: impl Fn(f64x2) -> f64x2) {
    let (pairs, rest) = values.as_chunks_mut::<2>();
    pairs.iter_mut().for_each(|pair| *pair = change(f64x2::from(*pair)).to_array());
    rest.iter_mut().for_each(|last| *last = change(f64x2::splat(*last)).to_array()[0]);
}
