//! The cheapest assignment of rows to clusters of bounded size.
//!
//! This is a minimum-cost flow, solved by successive shortest paths. General solvers would take a node for each row;
//! here the nodes are just the clusters, and the edge from one to another is the cheapest row to move that way.

use crate::data::statistics::argmin;
use crate::kernel::labels::ordered_bits;
use crate::matrix::Matrix;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Rows by the cost of a move, cheapest on top. A row that has left stays in the heap until it comes up.
type Moves = BinaryHeap<Reverse<(i64, usize)>>;

/// Each row's cluster, given the least and the most rows of each, which can be met. `prices` come as a guess, zeros if there is none, and leave such that
/// every row is in a cluster of least cost plus price.
pub fn assign(costs: &Matrix, sizes: &[[usize; 2]], prices: &mut [f64]) -> Vec<u32> {
    let mut flow = Flow::new(costs, sizes, prices);
    while let Some(source) = flow.surplus.iter().position(|&surplus| surplus > 0) {
        flow.send_one(source);
    }
    let level = flow.prices[prices.len()];
    prices.iter_mut().zip(&flow.prices).for_each(|(price, found)| *price = found - level);
    flow.labels
}

/// The nodes are the clusters, then a pool through which one cluster's quota can grow at another's expense.
struct Flow<'a> {
    costs: &'a Matrix,
    sizes: &'a [[usize; 2]],
    labels: Vec<u32>,
    /// The size that each cluster is heading for.
    quotas: Vec<usize>,
    surplus: Vec<isize>,
    prices: Vec<f64>,
    /// From each cluster to each other; made when a path first leaves that cluster.
    moves: Vec<Vec<Moves>>,
}

impl<'a> Flow<'a> {
    fn new(costs: &'a Matrix, sizes: &'a [[usize; 2]], prices: &[f64]) -> Self {
        let cheapest = |costs: &[f64]| argmin(costs.iter().zip(prices).map(|(cost, price)| cost + price)) as u32;
        let labels: Vec<u32> = costs.rows().map(cheapest).collect();
        let mut counts = vec![0; prices.len()];
        labels.iter().for_each(|&label| counts[label as usize] += 1);
        // Only a full cluster may charge a price, and only one at its least may pay a bonus.
        let quota = |((&count, &price), &[least, most]): ((&usize, &f64), &[usize; 2])| match price {
            0.0 => count.clamp(least, most),
            _ if price > 0.0 => most,
            _ => least,
        };
        let quotas: Vec<usize> = counts.iter().zip(prices).zip(sizes).map(quota).collect();
        let mut surplus: Vec<isize> =
            counts.iter().zip(&quotas).map(|(&count, &quota)| count as isize - quota as isize).collect();
        surplus.push(-surplus.iter().sum::<isize>());
        let moves = vec![Vec::new(); prices.len()];
        Self { costs, sizes, labels, quotas, surplus, prices: [prices, &[0.0]].concat(), moves }
    }

    fn entry(&self, row: usize, from: usize, to: usize) -> Reverse<(i64, usize)> {
        let costs = self.costs.row(row);
        Reverse((ordered_bits(costs[to] - costs[from]), row))
    }

    fn cheapest_row(&mut self, from: usize, to: usize) -> Option<usize> {
        if self.moves[from].is_empty() {
            let rows: Vec<usize> = (0..self.labels.len()).filter(|&row| self.labels[row] as usize == from).collect();
            self.moves[from] =
                (0..self.quotas.len()).map(|to| rows.iter().map(|&row| self.entry(row, from, to)).collect()).collect();
        }
        let heap = &mut self.moves[from][to];
        while heap.peek().is_some_and(|&Reverse((_, row))| self.labels[row] as usize != from) {
            heap.pop();
        }
        heap.peek().map(|&Reverse((_, row))| row)
    }

    fn edge_cost(&mut self, from: usize, to: usize) -> Option<f64> {
        let pool = self.quotas.len();
        if to == pool {
            return (self.quotas[from] < self.sizes[from][1]).then_some(0.0);
        } else if from == pool {
            return (self.quotas[to] > self.sizes[to][0]).then_some(0.0);
        }
        let costs = self.costs.row(self.cheapest_row(from, to)?);
        Some(costs[to] - costs[from])
    }

    /// Passes one unit of surplus along the cheapest path to a node that lacks one, by Dijkstra's search.
    fn send_one(&mut self, source: usize) {
        let nodes = self.surplus.len();
        let (mut reach, mut before, mut is_done) =
            (vec![f64::INFINITY; nodes], vec![source; nodes], vec![false; nodes]);
        reach[source] = 0.0;
        let mut node = source;
        while self.surplus[node] >= 0 {
            is_done[node] = true;
            for next in (0..nodes).filter(|&next| !is_done[next]) {
                let Some(cost) = self.edge_cost(node, next) else { continue };
                let length = reach[node] + (cost + self.prices[next] - self.prices[node]).max(0.0);
                if length < reach[next] || reach[next].is_infinite() {
                    (reach[next], before[next]) = (length.min(f64::MAX), node);
                }
            }
            node = argmin((0..nodes).map(|node| if is_done[node] { f64::INFINITY } else { reach[node] }));
        }
        (0..nodes).filter(|&other| is_done[other]).for_each(|other| self.prices[other] += reach[node] - reach[other]);
        self.surplus[source] -= 1;
        self.surplus[node] += 1;
        // Going backwards, a cluster gives up its row before it gets a new one.
        while node != source {
            self.cross(before[node], node);
            node = before[node];
        }
    }

    fn cross(&mut self, from: usize, to: usize) {
        let pool = self.quotas.len();
        if to == pool {
            self.quotas[from] += 1;
        } else if from == pool {
            self.quotas[to] -= 1;
        } else if let Some(row) = self.cheapest_row(from, to) {
            self.labels[row] = to as u32;
            for onward in 0..self.moves[to].len() {
                let entry = self.entry(row, to, onward);
                self.moves[to][onward].push(entry);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn equals_brute_force_from_any_prices() {
        let (mut random, rows, k) = (Random::new(5), 7, 3usize);
        for case in 0..300 {
            let costs = Matrix::new((0..rows * k).map(|_| random.below(12) as f64).collect(), k);
            let sizes = [random.below(3), 3 + random.below(3)];
            let total = |labels: &[u32]| {
                let fits =
                    (0..k as u32).all(|j| (sizes[0]..=sizes[1]).contains(&labels.iter().filter(|&&l| l == j).count()));
                if fits { costs.rows().zip(labels).map(|(costs, &l)| costs[l as usize]).sum() } else { f64::INFINITY }
            };
            let labelling =
                |code: usize| (0..rows as u32).map(|row| (code / k.pow(row) % k) as u32).collect::<Vec<_>>();
            let least = (0..k.pow(rows as u32)).map(|code| total(&labelling(code))).fold(f64::INFINITY, f64::min);
            let mut prices: Vec<f64> = (0..k).map(|_| (case % 2) as f64 * (random.below(9) as f64 - 4.0)).collect();
            assert_eq!(total(&assign(&costs, &[sizes; 3], &mut prices)), least, "case {case}");
        }
    }
}
