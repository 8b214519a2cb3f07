//! Where to add a prototype, and which to take away, in any family.

use crate::data::statistics::order_by;
use crate::error::Result;
use crate::family::{Center, Partition};
use crate::fit::assign::{Ranking, UNASSIGNED};
use crate::fit::clustering::Clustering;
use crate::kernel::labels::grouped;
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};

/// The indices of the `count` greatest values.
pub fn greatest(values: &[f64], count: usize) -> Vec<usize> {
    order_by(values.iter().map(|value| -value)).into_iter().take(count).collect()
}

/// A new prototype for each cluster that `choose` picks, given all clusters' errors, and that has any error.
pub fn split_prototypes(
    clustering: &Clustering,
    choose: &dyn Fn(&[f64]) -> Vec<usize>,
    random: &mut Random,
) -> Result<Matrix> {
    let (data, family) = (clustering.problem.data, clustering.problem.family);
    let errors = clustering.errors()?;
    let chosen = choose(&clustering.totals(&errors));
    let mut wanted = vec![false; clustering.k()];
    chosen.iter().for_each(|&cluster| wanted[cluster] = true);
    let partition = Partition::new(data, clustering.labels(), &wanted);
    let is_movable = clustering.problem.has_running_means()
        || (matches!(family.rule.center(), Center::Median | Center::Point)
            && family.distance.properties().geometry.is_some());

    let (mut prototypes, mut new) = (Matrix::empty(family.width()), vec![0.0; family.width()]);
    for cluster in chosen {
        let rows = partition.members(data, cluster).rows;
        let Some(drawn) = Lottery::new(rows.iter().map(|&row| errors[row])).draw(random) else { continue };
        family.prototype_at(data, rows[drawn], &mut new)?;
        if is_movable {
            // Just beside the old centre, the new one halves the cluster. On the row itself, in many columns, it
            // would get that row alone.
            new.iter_mut()
                .zip(clustering.prototypes.row(cluster))
                .for_each(|(new, old)| *new = old + 0.02 * (*new - old));
            family.rule.settle(&mut new);
        }
        prototypes.push(&new);
    }
    Ok(prototypes)
}

/// How much the objective would rise if each cluster's rows had to go to their second choice.
pub fn utilities(clustering: &Clustering, ranking: &Ranking) -> Vec<f64> {
    // Where rows are trimmed, one that is left stranded only displaces the worst of those that are kept.
    let is_kept = |row: &usize| clustering.labels()[*row] != UNASSIGNED;
    let ceiling = match clustering.labels().contains(&UNASSIGNED) {
        true => (0..ranking.first.len()).filter(is_kept).map(|row| ranking.first_loss[row]).fold(f64::MIN, f64::max),
        false => f64::INFINITY,
    };
    let rise = |row: usize| {
        clustering.problem.data.weight(row) * (ranking.second_loss[row].min(ceiling) - ranking.first_loss[row])
    };
    clustering.totals(&(0..ranking.first.len()).map(rise).collect::<Vec<_>>())
}

/// The `k` clusters that remain when the least useful go. Two neighbours are each of little use only because of
/// the other, so the one that would take most of a removed cluster's rows is spared.
pub fn without_least_useful(clustering: &Clustering, ranking: &Ranking, k: usize) -> Vec<usize> {
    let count = clustering.k();
    let (rows, starts) = grouped(clustering.labels(), count);
    let (mut is_kept, mut is_spared, mut inherited) = (vec![true; count], vec![false; count], vec![0_usize; count]);
    let mut least_useful_first = order_by(utilities(clustering, ranking).into_iter()).into_iter();
    for _ in k..count {
        let unspared = least_useful_first.find(|&cluster| !is_spared[cluster]);
        let Some(removed) = unspared.or_else(|| is_kept.iter().position(|&is_kept| is_kept)) else { break };
        let seconds = rows[starts[removed]..starts[removed + 1]].iter().map(|&row| ranking.second[row] as usize);
        let mut heir = 0;
        for second in seconds.clone().filter(|&second| second < count) {
            inherited[second] += 1;
            if (inherited[second], heir) > (inherited[heir], second) {
                heir = second;
            }
        }
        seconds.filter(|&second| second < count).for_each(|second| inherited[second] = 0);
        (is_kept[removed], is_spared[heir]) = (false, true);
    }
    (0..count).filter(|&cluster| is_kept[cluster]).collect()
}
