//! From losses to labels, and from old labels to new ones.

use wide::u32x4;

/// The index of the first of the least losses, and that loss.
#[inline(never)]
pub fn least(losses: &[f64]) -> (usize, f64) {
    // Two passes without branches beat one whose branches cannot be predicted.
    let least = losses.iter().fold(f64::INFINITY, |least, &loss| if loss < least { loss } else { least });
    let index =
        losses.iter().enumerate().rev().fold(0, |found, (index, &loss)| if loss == least { index } else { found });
    (index, least)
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
