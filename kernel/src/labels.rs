//! From losses to labels, and from old labels to new ones.

use wide::{f64x2, u32x4};

/// The index of the first of the least losses, and that loss.
#[inline(never)]
pub fn least(losses: &[f64]) -> (usize, f64) {
    first_least(losses)
}

#[inline(always)]
fn first_least(losses: &[f64]) -> (usize, f64) {
    // V8 branches to choose between floats, but not between integers, and these branches cannot be predicted.
    let (mut index, mut least) = (0, i64::MAX);
    for (place, &loss) in losses.iter().enumerate() {
        let key = ordered_bits(loss);
        index = std::hint::select_unpredictable(key < least, place, index);
        least = least.min(key);
    }
    (index, losses[index])
}

/// Each row's nearest cluster so far, and its loss.
#[derive(Default)]
pub struct Holders {
    pub nearest: Vec<u32>,
    pub losses: Vec<f64>,
}

impl Holders {
    /// Sorts the rows into those whose cluster is not `still`, which lose it, and the others.
    #[inline(never)]
    pub fn evict(&mut self, rows: &[usize], still: &[bool], [evicted, staying]: &mut [Vec<usize>; 2]) {
        evicted.resize(rows.len(), 0);
        staying.resize(rows.len(), 0);
        let mut count = 0;
        for (index, &row) in rows.iter().enumerate() {
            (evicted[count], staying[index - count]) = (row, row);
            count += usize::from(!still[self.nearest[row] as usize]);
        }
        evicted.truncate(count);
        staying.truncate(rows.len() - count);
        evicted.iter().for_each(|&row| self.nearest[row] = u32::MAX);
    }

    /// Lets the listed clusters, in rising order, take the rows. `losses` has the rows against them, row-major.
    #[inline(never)]
    pub fn challenge(&mut self, rows: &[usize], clusters: &[usize], losses: &[f64]) {
        for (&row, losses) in rows.iter().zip(losses.chunks_exact(clusters.len())) {
            let (place, loss) = first_least(losses);
            let (cluster, held) = (clusters[place] as u32, self.losses[row]);
            if self.nearest[row] == u32::MAX || loss < held || (loss == held && cluster < self.nearest[row]) {
                (self.nearest[row], self.losses[row]) = (cluster, loss);
            }
        }
    }
}

/// An integer that orders as the number does.
#[inline(always)]
pub fn ordered_bits(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

/// Lowers each of `least` to the loss in the same place, where that is less.
#[inline(never)]
pub fn lower_to(least: &mut [f64], losses: &[f64]) {
    least.iter_mut().zip(losses).for_each(|(least, &loss)| *least = lesser(*least, loss));
}

/// Adds to each candidate's total the rows' weighted losses if it joined the prototypes that gave them `least`.
/// `losses` has the rows against the candidates, row-major.
#[inline(never)]
pub fn add_least(totals: &mut [f64], losses: &[f64], least: &[f64], weights: Option<&[f64]>) {
    let count = totals.len();
    for (candidate, total) in totals.iter_mut().enumerate() {
        let rows = losses[candidate..].iter().step_by(count).zip(least).enumerate();
        *total = rows
            .fold(*total, |sum, (row, (&loss, &least))| sum + weights.map_or(1.0, |w| w[row]) * lesser(least, loss));
    }
}

/// In a vector, where it takes no branch.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    f64x2::splat(a).fast_min(f64x2::splat(b)).to_array()[0]
}

/// Appends the places, counted from `start`, where two equally long lists of labels differ.
#[inline(never)]
pub fn differences(old: &[u32], new: &[u32], start: usize, places: &mut Vec<usize>) {
    let (runs, rest) = new.as_chunks::<32>();
    for (index, (old, new)) in old.as_chunks::<32>().0.iter().zip(runs).enumerate() {
        let vectors = old.as_chunks::<4>().0.iter().zip(new.as_chunks::<4>().0).enumerate();
        let equal = |(place, (&old, &new))| u32x4::from(old).simd_eq(u32x4::from(new)).to_bitmask() << (4 * place);
        let mut changed = !vectors.map(equal).fold(0, |all, bits: u32| all | bits);
        while changed != 0 {
            places.push(start + 32 * index + changed.trailing_zeros() as usize);
            changed &= changed - 1;
        }
    }
    places.extend(
        (new.len() - rest.len()..new.len()).filter(|&place| old[place] != new[place]).map(|place| start + place),
    );
}

/// Adds to each cluster's count of rows. A label past the last cluster is in none.
#[inline(never)]
pub fn count(labels: &[u32], counts: &mut [usize]) {
    for &label in labels {
        if let Some(count) = counts.get_mut(label as usize) {
            *count += 1;
        }
    }
}
