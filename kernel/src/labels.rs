//! From losses to labels, and from old labels to new ones.

use bytemuck::cast;
use wide::{f64x2, u32x4, u32x8};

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

/// For each row of `k` losses, the first of the least and the first of the next least, with those losses. Where there
/// is no finite one, the label is `u32::MAX`.
#[inline(never)]
pub fn two_least(losses: &[f64], k: usize, labels: [&mut [u32]; 2], least: [&mut [f64]; 2]) {
    let ([firsts, seconds], [first_losses, second_losses]) = (labels, least);
    let count = firsts.len();
    for row in (0..count).step_by(2) {
        let other = (row + 1).min(count - 1);
        let ([mut best, mut second], [mut best_at, mut second_at]) =
            ([f64x2::splat(f64::INFINITY); 2], [cast::<_, f64x2>(u32x4::MAX); 2]);
        let mut index = u32x4::ZERO;
        for (&a, &b) in losses[row * k..][..k].iter().zip(&losses[other * k..][..k]) {
            let loss = f64x2::from([a, b]);
            let (is_best, is_second) = (loss.simd_lt(best), loss.simd_lt(second));
            second_at = is_best.select(best_at, is_second.select(cast(index), second_at));
            best_at = is_best.select(cast(index), best_at);
            (second, best) = (second.fast_min(best.fast_max(loss)), best.fast_min(loss));
            index += u32x4::ONE;
        }
        [firsts[row], _, firsts[other], _] = cast::<_, [u32; 4]>(best_at);
        [seconds[row], _, seconds[other], _] = cast::<_, [u32; 4]>(second_at);
        [first_losses[row], first_losses[other]] = best.to_array();
        [second_losses[row], second_losses[other]] = second.to_array();
    }
}

/// The rows grouped by their labels, and where each group starts; the last start is the end. A label from `k` on is
/// in no group.
#[inline(never)]
pub fn grouped(labels: &[u32], k: usize) -> (Vec<usize>, Vec<usize>) {
    let mut starts = vec![0; k + 2];
    count(labels, &mut starts[2..]);
    (2..k + 2).for_each(|group| starts[group] += starts[group - 1]);
    let mut rows = vec![0; starts[k + 1]];
    for (row, &label) in labels.iter().enumerate().filter(|&(_, &label)| (label as usize) < k) {
        let next = &mut starts[label as usize + 1];
        (rows[*next], *next) = (row, *next + 1);
    }
    starts.pop();
    (rows, starts)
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

#[inline(never)]
pub fn greatest(labels: &[u32]) -> u32 {
    let (runs, rest) = labels.as_chunks::<8>();
    let lanes = runs.iter().fold(u32x8::ZERO, |most, &run| most.max(run.into())).to_array();
    lanes.iter().chain(rest).fold(0, |most, &label| label.max(most))
}

/// For each of `k` clusters, its place in `order`, or `u32::MAX` if it is not listed.
pub fn new_labels(order: &[usize], k: usize) -> Vec<u32> {
    let mut labels = vec![u32::MAX; k];
    order.iter().zip(0..).for_each(|(&old, new)| labels[old] = new);
    labels
}

/// A label past the last cluster stays as it is.
#[inline(never)]
pub fn renumber(labels: &mut [u32], new_labels: &[u32]) {
    labels.iter_mut().for_each(|label| *label = new_labels.get(*label as usize).copied().unwrap_or(*label));
}

/// Adds to each cluster's count of rows. A label past the last cluster is in none.
#[inline(never)]
pub fn count(labels: &[u32], counts: &mut [usize]) {
    let mut add = |label: u32, rows: usize| {
        if let Some(count) = counts.get_mut(label as usize) {
            *count += rows;
        }
    };
    // Neighbours often share a label, and would each wait for the count of the one before.
    let (runs, rest) = labels.as_chunks::<8>();
    for run in runs {
        match u32x8::from(*run).simd_eq(u32x8::splat(run[0])).all() {
            true => add(run[0], run.len()),
            false => run.iter().for_each(|&label| add(label, 1)),
        }
    }
    rest.iter().for_each(|&label| add(label, 1));
}
