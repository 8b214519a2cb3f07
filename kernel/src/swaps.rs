//! What exchanging a medoid for a candidate would do to the objective, for many candidates side by side.

use wide::f64x2;

pub const CANDIDATES: usize = 8;

/// One number for each candidate.
pub type Lanes = [f64; CANDIDATES];

/// The rows as they stand.
pub struct Standing<'a> {
    pub nearest: &'a [u32],
    pub first_losses: &'a [f64],
    pub second_losses: &'a [f64],
    pub weights: Option<&'a [f64]>,
}

/// For each of `k` medoids, the change in the objective if each candidate took its place. One pass over the rows
/// serves every medoid, because a row is affected only by the removal of its own.
#[inline(never)]
pub fn changes(standing: &Standing, losses: &[Lanes], k: usize) -> Vec<Lanes> {
    type Vectors = [f64x2; CANDIDATES / 2];
    let mut of_adding: Vectors = bytemuck::Zeroable::zeroed();
    let mut of_removing = vec![of_adding; k];
    let rows = losses.iter().zip(standing.nearest).zip(standing.first_losses.iter().zip(standing.second_losses));
    for (row, ((losses, &nearest), (&first, &second))) in rows.enumerate() {
        let weight = f64x2::splat(standing.weights.map_or(1.0, |weights| weights[row]));
        let (first, second) = (f64x2::splat(first), f64x2::splat(second));
        let of_removing = &mut of_removing[nearest as usize];
        unroll!(at in [0, 1, 2, 3] {
            let loss = f64x2::from([losses[2 * at], losses[2 * at + 1]]);
            let with_both = loss.fast_min(first);
            of_adding[at] += weight * (with_both - first);
            of_removing[at] += weight * (loss.fast_min(second) - with_both);
        });
    }
    let total =
        |removing: &Vectors| bytemuck::cast::<Vectors, Lanes>(std::array::from_fn(|at| removing[at] + of_adding[at]));
    of_removing.iter().map(total).collect()
}
