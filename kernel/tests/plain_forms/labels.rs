//! Kernels on losses and labels.

use crate::for_each_length;
use kcentroids_kernel::labels;
use kcentroids_kernel::swaps::{self, CANDIDATES, Lanes, Standing};

/// Equal losses keep their order.
fn ranked(losses: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..losses.len()).collect();
    order.sort_by(|&a, &b| losses[a].total_cmp(&losses[b]));
    order
}

#[test]
fn the_least_losses_are_the_first_of_their_ties() {
    for_each_length(|length, draws| {
        let (rows, k) = (7, length + 1);
        let losses = draws.matrix(rows, k, 6);
        let (mut found, mut least) = ([[0; 7]; 2], [[0.0; 7]; 2]);
        labels::two_least(
            losses.values(),
            k,
            found.each_mut().map(|of| &mut of[..]),
            least.each_mut().map(|of| &mut of[..]),
        );
        for (row, losses) in losses.rows().enumerate() {
            let order = ranked(losses);
            assert_eq!(labels::least(losses), (order[0], losses[order[0]]));
            for rank in 0..2 {
                assert_eq!((found[rank][row] as usize, least[rank][row]), (order[rank], losses[order[rank]]));
            }
        }
    });
}

#[test]
fn labels_are_counted_grouped_and_compared() {
    for_each_length(|length, draws| {
        // The label k is in no cluster, and the run of equal labels takes a path of its own.
        let k = 3;
        let old = [vec![1; 16], draws.labels(length, k + 1)].concat();
        let rows_where = |holds: &dyn Fn(usize) -> bool| (0..old.len()).filter(|&row| holds(row)).collect::<Vec<_>>();
        let ((rows, starts), mut counts) = (labels::grouped(&old, k), vec![0; k]);
        labels::count(&old, &mut counts);
        for cluster in 0..k {
            let members = rows_where(&|row| old[row] as usize == cluster);
            assert_eq!(rows[starts[cluster]..starts[cluster + 1]], members);
            assert_eq!(counts[cluster], members.len());
        }
        assert_eq!(Some(&labels::greatest(&old)), old.iter().max());

        let (new, mut changed) = (draws.labels(old.len(), 2), Vec::new());
        labels::differences(&old, &new, 0, &mut changed);
        assert_eq!(changed, rows_where(&|row| old[row] != new[row]));
    });
}

#[test]
fn a_swap_changes_the_objective_as_assigning_anew_does() {
    for_each_length(|rows, draws| {
        let k = 4;
        let (losses, weights) = (draws.matrix(rows, k, 20), draws.numbers(rows, 4));
        let candidates: Vec<Lanes> = (0..rows).map(|_| [(); CANDIDATES].map(|()| draws.below(20) as f64)).collect();
        let nearest: Vec<u32> = losses.rows().map(|row| ranked(row)[0] as u32).collect();
        let [first, second] = [0, 1].map(|rank| losses.rows().map(|row| row[ranked(row)[rank]]).collect::<Vec<_>>());
        let standing =
            Standing { nearest: &nearest, first_losses: &first, second_losses: &second, weights: Some(&weights) };
        for (medoid, changes) in swaps::changes(&standing, &candidates, k).into_iter().enumerate() {
            for (candidate, change) in changes.into_iter().enumerate() {
                let change_of = |row: usize| {
                    let others = (0..k).filter(|&other| other != medoid).map(|other| losses.row(row)[other]);
                    weights[row] * (others.fold(candidates[row][candidate], f64::min) - first[row])
                };
                assert_eq!(change, (0..rows).map(change_of).sum::<f64>());
            }
        }
    });
}
