//! A cheap assignment that keeps both to groups and to bounds on the sizes.
//!
//! A *unit* is what moves as a whole: a group that stays together, or else one row. The units start where the prices of
//! the problem without groups send them, which is nearly within the bounds. They then move, or change places, until it
//! is wholly so and no such step saves anything.

use super::groups::Groups;
use super::transport;
use crate::data::statistics::{argmin, order_by};
use crate::fit::GroupRule;
use crate::linalg::add_scaled;
use crate::matrix::Matrix;

/// Steps that only save cost end after this many for each cluster. The next assignment takes up what they left.
const SAVING_STEPS_PER_CLUSTER: usize = 10;

pub struct Packing<'a> {
    units: Vec<Vec<usize>>,
    /// Units by clusters. The last cluster holds the outliers.
    costs: Matrix,
    bounds: Vec<[usize; 2]>,
    /// For each unit, those that must be in other clusters.
    rivals: Vec<&'a [usize]>,
    places: Vec<usize>,
    counts: Vec<usize>,
}

/// One unit to another cluster.
#[derive(Clone, Copy)]
struct Move {
    unit: usize,
    size: usize,
    cost: f64,
}

impl<'a> Packing<'a> {
    /// Each row's cluster, or `None` if the search finds no way to keep to the bounds.
    pub fn solve(
        mut table: Matrix,
        groups: &'a Groups,
        bounds: Vec<[usize; 2]>,
        prices: &mut [f64],
    ) -> Option<Vec<u32>> {
        let (units, clusters) = (groups.units(table.height()), table.width());
        let mut costs = Matrix::zeros(units.len(), clusters);
        for (total, rows) in costs.rows_mut().zip(&units) {
            rows.iter().for_each(|&row| add_scaled(total, 1.0, table.row(row)));
            for &row in rows {
                table.row_mut(row).iter_mut().zip(&*total).for_each(|(cell, total)| *cell = total / rows.len() as f64);
            }
        }
        let mut labels = transport::assign(&table, &bounds, prices);
        let mut rivals = vec![&[][..]; units.len()];
        if groups.rule == GroupRule::Apart {
            table.rows_mut().for_each(|cells| add_scaled(cells, 1.0, prices));
            let mut room = vec![[0, 1]; clusters];
            room[clusters - 1][1] = bounds[clusters - 1][1];
            for rows in &groups.groups {
                let apart = transport::assign(&table.select(rows), &room, &mut vec![0.0; clusters]);
                rows.iter().zip(apart).for_each(|(&row, label)| (labels[row], rivals[row]) = (label, rows));
            }
        }
        let places = units.iter().map(|rows| labels[rows[0]] as usize).collect();
        let mut packing = Self { units, costs, bounds, rivals, places, counts: vec![0; clusters] };
        // Whole groups may not add up to the number of outliers.
        let slack = packing.units.iter().map(Vec::len).max().unwrap_or(1) - 1;
        packing.bounds[clusters - 1][0] = packing.bounds[clusters - 1][0].saturating_sub(slack);
        if !packing.settle() {
            packing.deal_evenly();
            packing.settle().then_some(())?;
        }
        for (rows, &place) in packing.units.iter().zip(&packing.places) {
            rows.iter().for_each(|&row| labels[row] = place as u32);
        }
        Some(labels)
    }

    /// A start without regard to cost: the largest units first, each to the cluster with the most room.
    fn deal_evenly(&mut self) {
        let mut room: Vec<f64> = self.bounds.iter().map(|bounds| bounds[1] as f64).collect();
        self.places.fill(usize::MAX);
        for unit in order_by(self.units.iter().map(|rows| -(rows.len() as f64))) {
            let lack = |to: usize| if self.may_enter(unit, to) { -room[to] } else { f64::INFINITY };
            self.places[unit] = argmin((0..room.len()).map(lack));
            room[self.places[unit]] -= self.units[unit].len() as f64;
        }
    }

    fn may_enter(&self, unit: usize, cluster: usize) -> bool {
        cluster + 1 == self.counts.len() || self.rivals[unit].iter().all(|&rival| self.places[rival] != cluster)
    }

    /// By how many rows a cluster would miss its bounds.
    fn excess(&self, cluster: usize, count: usize) -> f64 {
        let [least, most] = self.bounds[cluster];
        (least.saturating_sub(count) + count.saturating_sub(most)) as f64
    }

    /// Takes the best steps in turn, and says whether all the bounds then hold.
    fn settle(&mut self) -> bool {
        self.counts.fill(0);
        self.units.iter().zip(&self.places).for_each(|(rows, &place)| self.counts[place] += rows.len());
        let mut saving_steps = SAVING_STEPS_PER_CLUSTER * self.counts.len();
        loop {
            let holds = (0..self.counts.len()).all(|cluster| self.excess(cluster, self.counts[cluster]) == 0.0);
            saving_steps -= usize::from(holds);
            let Some((from, to, moves)) = self.best_step(holds).filter(|_| saving_steps > 0) else { return holds };
            for (Move { unit, size, .. }, (from, to)) in moves.into_iter().zip([(from, to), (to, from)]) {
                if size > 0 {
                    self.places[unit] = to;
                    self.counts[from] -= size;
                    self.counts[to] += size;
                }
            }
        }
    }

    /// A move from one cluster to another and one back, which may be of no rows. While some bound is missed, it is the
    /// step that mends a row of that most cheaply. Once all hold, it is the one that saves most.
    fn best_step(&self, holds: bool) -> Option<(usize, usize, [Move; 2])> {
        let (clusters, moves) = (self.counts.len(), self.cheapest_moves());
        let (mut best, mut least) = (None, if holds { 0.0 } else { f64::INFINITY });
        for (from, to) in (0..clusters).flat_map(|from| (0..from).map(move |to| (from, to))) {
            let excess = |out: usize, back: usize| {
                self.excess(from, self.counts[from] + back - out) + self.excess(to, self.counts[to] + out - back)
            };
            for &out in &moves[from * clusters + to] {
                for &back in &moves[to * clusters + from] {
                    let (mended, cost) = (excess(0, 0) - excess(out.size, back.size), out.cost + back.cost);
                    let price = cost / mended.max(1.0);
                    if (mended > 0.0 || (holds && mended == 0.0)) && price < least {
                        (best, least) = (Some((from, to, [out, back])), price);
                    }
                }
            }
        }
        best
    }

    /// From each cluster to each other one: no move at all, and the cheapest one of each size.
    fn cheapest_moves(&self) -> Vec<Vec<Move>> {
        let clusters = self.counts.len();
        let mut moves = vec![vec![Move { unit: 0, size: 0, cost: 0.0 }]; clusters * clusters];
        for (unit, (costs, &from)) in self.costs.rows().zip(&self.places).enumerate() {
            for to in (0..clusters).filter(|&to| to != from && self.may_enter(unit, to)) {
                let this = Move { unit, size: self.units[unit].len(), cost: costs[to] - costs[from] };
                let listed = &mut moves[from * clusters + to];
                match listed.iter_mut().find(|other| other.size == this.size) {
                    Some(other) if this.cost < other.cost => *other = this,
                    Some(_) => {}
                    None => listed.push(this),
                }
            }
        }
        moves
    }
}
