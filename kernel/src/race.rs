//! The two least sums of sixteen rows as the centroids go by, in f32 and with a different row in each lane.

use crate::frame::{LEAST_ERROR, TRUSTED_DISTANCE};
use bytemuck::cast;
use std::array::from_fn;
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

/// Centroids come in groups, and each has a *slot*, counted through the groups.
pub struct Race<'a> {
    /// The rows, column by column.
    columns: &'a [Lanes],
    form: Form,
    has_gaps: bool,
    /// A power of two.
    group_slots: u32,
    /// The rows' own sums, against the origin.
    lengths: Lanes,
    /// The slot that each row passes over.
    pub excluded: Option<[u32x4; VECTORS]>,
    /// A sum's lowest bits are replaced by its slot within the group, so that a minimum finds both.
    best: Lanes,
    second: Lanes,
    /// The first slot of the group that `best` is from.
    groups: [u32x4; VECTORS],
}

impl<'a> Race<'a> {
    #[inline(always)]
    pub fn new(columns: &'a [Lanes], form: Form, has_gaps: bool, group_slots: usize) -> Self {
        let mut lengths = [f32x4::ZERO; VECTORS];
        for cells in columns {
            for (length, &cell) in lengths.iter_mut().zip(cells) {
                *length += (if form == Form::Absolutes { cell.abs() } else { cell * cell }) & cell.simd_eq(cell);
            }
        }
        let ([best, second], groups) = ([[f32x4::splat(f32::MAX); VECTORS]; 2], [u32x4::ZERO; VECTORS]);
        Self { columns, form, has_gaps, group_slots: group_slots as u32, lengths, excluded: None, best, second, groups }
    }

    /// `pairs` holds the group's centroids two by two: their squared lengths, then their values column by column.
    #[inline(always)]
    pub fn enter(&mut self, group: usize, pairs: &[[f32; 2]]) {
        let first_slot = group as u32 * self.group_slots;
        match (self.form, self.has_gaps) {
            (Form::Products, _) => scan::<{ Form::Products as u8 }, false>(self, first_slot, pairs),
            (Form::Squares, false) => scan::<{ Form::Squares as u8 }, false>(self, first_slot, pairs),
            (Form::Squares, true) => scan::<{ Form::Squares as u8 }, true>(self, first_slot, pairs),
            (Form::Absolutes, false) => scan::<{ Form::Absolutes as u8 }, false>(self, first_slot, pairs),
            (Form::Absolutes, true) => scan::<{ Form::Absolutes as u8 }, true>(self, first_slot, pairs),
        }
    }

    /// Takes each second sum to be just enough above the best to tell them apart. The margins are then of no use in a
    /// later call, but fewer boxes are within reach.
    #[inline(always)]
    pub fn narrow_reach(&mut self) {
        for ((second, &best), &length) in self.second.iter_mut().zip(&self.best).zip(&self.lengths) {
            let room = length * if self.form == Form::Absolutes { 1e-5 } else { 1e-10 };
            *second = second.fast_min(best * 1.01 + room + 1e-12);
        }
    }

    /// Whether a point in a box could be one of some row's two nearest. `guides` has the rows in the box's columns.
    #[inline(always)]
    pub fn can_reach(&self, guides: &[Lanes], sides: &[[f32; 2]]) -> bool {
        let sum = |term: fn(f32x4) -> f32x4| {
            let mut sums = [f32x4::ZERO; VECTORS];
            for (cells, &[low, high]) in guides.iter().zip(sides) {
                for (sum, &cell) in sums.iter_mut().zip(cells) {
                    *sum += term(cell - f32x4::splat(low).fast_max(cell).fast_min(f32x4::splat(high)));
                }
            }
            sums
        };
        let sums = if self.form == Form::Absolutes { sum(f32x4::abs) } else { sum(|outside| outside * outside) };
        (0..VECTORS).fold(f32x4::ZERO, |any, place| any | sums[place].simd_lt(self.second[place])).any()
    }

    /// The same for either of two points, whose values are given column by column. The sums must be of squares.
    #[inline(always)]
    pub fn can_reach_pair(&self, guides: &[Lanes], pair: &[[f32; 2]]) -> bool {
        let mut sums = [[f32x4::ZERO; 2]; VECTORS];
        for (cells, values) in guides.iter().zip(pair) {
            for (sums, &cell) in sums.iter_mut().zip(cells) {
                let (a, b) = (cell - values[0], cell - values[1]);
                *sums = [sums[0] + a * a, sums[1] + b * b];
            }
        }
        let is_near = |place: usize| sums[place][0].fast_min(sums[place][1]).simd_lt(self.second[place]);
        (0..VECTORS).fold(f32x4::ZERO, |any, place| any | is_near(place)).any()
    }

    #[inline(always)]
    pub fn best_slots(&self) -> [u32; TILE_ROWS] {
        let within_group = u32x4::splat(self.group_slots - 1);
        cast::<[u32x4; VECTORS], _>(from_fn(|place| {
            self.groups[place] | (within_group & cast::<_, u32x4>(self.best[place]))
        }))
    }

    /// How much farther than the best every other centroid is, at the least. Rounding a row to f32 errs in proportion
    /// to its length, and the sums and the slot's bits in proportion to the distance. Products also lose a share of
    /// the squared length.
    #[inline(always)]
    pub fn margins(&self) -> [f32; TILE_ROWS] {
        let (Self { form, lengths, best, second, .. }, width) = (self, self.columns.len());
        let relative_error = (self.group_slots as usize + 2 * width + 8) as f32 * f32::EPSILON;
        let product_error = if *form == Form::Products { 8.0 * (width + 3) as f32 * f32::EPSILON } else { 0.0 };
        let distance = |sum: f32x4| if *form == Form::Absolutes { sum } else { sum.fast_max(f32x4::ZERO).sqrt() };
        let mut margins = [f32x4::ZERO; VECTORS];
        for (place, margin) in margins.iter_mut().enumerate() {
            let lost = lengths[place] * product_error;
            let (near, far) = (distance(best[place] + lost), distance(second[place] - lost));
            let error = (near + far) * relative_error + distance(lengths[place]) * (4.0 * f32::EPSILON) + LEAST_ERROR;
            *margin = (far - near - error) & near.simd_lt(f32x4::splat(TRUSTED_DISTANCE));
        }
        cast(margins)
    }
}

#[inline(never)]
fn scan<const FORM: u8, const GAPS: bool>(race: &mut Race, first_slot: u32, mut pairs: &[[f32; 2]]) {
    let (columns, within_group) = (race.columns, race.group_slots - 1);
    let (by_products, is_euclidean) = (FORM == Form::Products as u8, FORM != Form::Absolutes as u8);
    let term = |cell: f32x4, value: f32x4| {
        let difference = if GAPS { (cell - value) & cell.simd_eq(cell) } else { cell - value };
        if is_euclidean { difference * difference } else { difference.abs() }
    };
    let value_bits: f32x4 = cast(u32x4::splat(!within_group));
    let (mut best, mut second, mut slot) = (race.best, race.second, 0);
    while let Some((pair, rest)) = pairs.split_at_checked(columns.len() + 1) {
        // Starting above zero keeps the keys out of the slow subnormal range.
        let mut sums = [[f32x4::splat(f32::MIN_POSITIVE); VECTORS]; 2];
        if by_products {
            for side in 0..2 {
                (0..VECTORS).for_each(|place| sums[side][place] = race.lengths[place] + pair[0][side]);
            }
        }
        for (cells, values) in columns.iter().zip(&pair[1..]) {
            for (place, &cell) in cells.iter().enumerate() {
                for side in 0..2 {
                    let value = f32x4::splat(values[side]);
                    sums[side][place] += if by_products { cell * value } else { term(cell, value) };
                }
            }
        }
        unroll!(side in [0, 1] {
            let (index, sums) = (u32x4::splat(slot + side as u32), &mut sums[side]);
            if let Some(excluded) = &race.excluded {
                for (sum, excluded) in sums.iter_mut().zip(excluded) {
                    let is_excluded = excluded.simd_eq(index | u32x4::splat(first_slot));
                    *sum += cast::<_, f32x4>(is_excluded) & f32x4::splat(f32::MAX / 4.0);
                }
            }
            for place in 0..VECTORS {
                let key = (sums[place] & value_bits) | cast::<_, f32x4>(index);
                second[place] = second[place].fast_min(best[place].fast_max(key));
                best[place] = best[place].fast_min(key);
            }
        });
        (pairs, slot) = (rest, slot + 2);
    }
    for (place, group) in race.groups.iter_mut().enumerate() {
        let has_won: u32x4 = cast(best[place].simd_lt(race.best[place]));
        *group ^= has_won & (*group ^ u32x4::splat(first_slot));
    }
    (race.best, race.second) = (best, second);
}
