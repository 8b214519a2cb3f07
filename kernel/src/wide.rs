//! Nearest centroids for long rows: Elkan's bounds skip most pairs of row and centroid, and integer products decide
//! nearly all of the rest.

use crate::pair_bounds::PairBounds;
use crate::pending::Pending;
use crate::products::Multiplier;
use crate::quantized::{Quantized, bound_above};
use crate::{Frame, Matrix, Rows};
use bytemuck::{cast_slice, cast_slice_mut};
use wide::f32x4;

/// Pairs that only an exact loss can decide between, each row's in the order of the clusters.
#[derive(Default)]
pub struct Contenders {
    pub rows: Vec<usize>,
    pub clusters: Vec<u32>,
}

impl Contenders {
    fn add(&mut self, row: usize, clusters: &[u32]) {
        self.clusters.extend_from_slice(clusters);
        self.rows.resize(self.clusters.len(), row);
    }
}

#[derive(Clone, Copy)]
enum Goal {
    Nearest,
    TwoNearest,
}

pub struct WideBounds {
    frame: Frame,
    rows: Quantized,
    centroids: Quantized,
    centroid_lengths: Vec<f32x4>,
    k: usize,
    bounds: PairBounds,
    /// Whether the bounds last from one call to the next. Otherwise they are kept only for the rows at hand.
    remembers: bool,
    /// Rows with so many rivals that they wait to be multiplied with all the centroids, and the other rows.
    crowded: Vec<usize>,
    multiplier: Multiplier,
    pending: Pending,
    /// For the row at hand: some centroids, and bounds on them.
    listed: Vec<u32>,
    lows: Vec<f32x4>,
    squared_highs: Vec<f32x4>,
    /// The number of pairs estimated so far.
    pub estimated: usize,
}

impl WideBounds {
    /// The data must have no gaps. To remember takes four bytes for each pair of row and centroid.
    #[inline(never)]
    pub fn new(data: &dyn Rows, frame: Frame, remembers: bool) -> Self {
        Self {
            rows: Quantized::new(data, &frame, Frame::place_row),
            frame,
            centroids: Quantized::default(),
            centroid_lengths: Vec::new(),
            k: 0,
            bounds: PairBounds::keeping(data.height(), if remembers { data.height() } else { Multiplier::ROWS }),
            remembers,
            multiplier: Multiplier::default(),
            crowded: Vec::new(),
            pending: Pending::default(),
            listed: Vec::new(),
            lows: Vec::new(),
            squared_highs: Vec::new(),
            estimated: 0,
        }
    }

    /// Each row's nearest centroid, once the caller has settled the contenders in it.
    pub fn nearest(&mut self) -> &mut [u32] {
        &mut self.bounds.nearest
    }

    /// Follows the centroids to where they are now.
    #[inline(never)]
    pub fn revise(&mut self, centroids: &Matrix) -> Contenders {
        let is_known = self.remembers && self.k > 0;
        self.take(centroids);
        let mut contenders = Contenders::default();
        for row in 0..self.bounds.nearest.len() {
            if !is_known {
                self.crowded.push(row);
            } else if self.bounds.loosen(row) {
                self.list_rivals(row);
            }
            self.work_off(Goal::Nearest, row + 1 == self.bounds.nearest.len(), &mut contenders);
        }
        contenders
    }

    /// The pairs that could be the nearest or second-nearest of some consecutive rows. If the bounds are remembered,
    /// [`Self::revise`] must have seen these centroids; otherwise [`Self::take`] is enough.
    #[inline(never)]
    pub fn two_nearest(&mut self, rows: &[usize]) -> Contenders {
        let mut contenders = Contenders::default();
        for (place, &row) in rows.iter().enumerate() {
            if self.remembers {
                self.list_runners_up(row);
            } else {
                self.crowded.push(row);
            }
            self.work_off(Goal::TwoNearest, place + 1 == rows.len(), &mut contenders);
        }
        contenders
    }

    /// Moves on to these centroids.
    #[inline(never)]
    pub fn take(&mut self, centroids: &Matrix) {
        self.k = centroids.height();
        if self.remembers {
            let previous = self.bounds.follow(centroids);
            let drifts = previous.rows().zip(centroids.rows()).map(|(from, to)| self.frame.drift(from, to));
            self.bounds.set_drifts(&drifts.collect::<Vec<_>>());
        } else {
            self.bounds.forget(self.k);
        }
        self.centroids = Quantized::new(centroids, &self.frame, Frame::place_centroid);
        self.multiplier.set_centroids(&self.centroids.directions(&(0..self.k).collect::<Vec<_>>()));
        self.centroid_lengths = self.centroids.padded_lengths();
        self.lows = bytemuck::zeroed_vec(self.k.div_ceil(4));
        self.squared_highs = self.lows.clone();
    }

    /// The row's own centroid is measured first, since that tighter bound may rule out most of the others.
    #[inline(never)]
    fn list_rivals(&mut self, row: usize) {
        let own = self.bounds.nearest[row];
        let [own_low, own_high] = self.rows.single_bounds(row, &self.centroids, own);
        self.estimated += 1;
        self.bounds.list_rivals(row, own_high, &mut self.listed);
        (self.bounds.lower(row)[own as usize], self.bounds.upper[row]) = (own_low, own_high);
        self.queue(row);
    }

    /// Any two centroids bound the second distance, and those that look nearest do so best.
    #[inline(never)]
    fn list_runners_up(&mut self, row: usize) {
        let likeliest = self.bounds.likeliest(row, self.k);
        let (product, length) = self.centroids.multiply_four(likeliest, self.rows.direction(row));
        self.rows.bound(row, (&[product], &[length]), &mut self.lows, &mut self.squared_highs);
        let (lower, highs) = (self.bounds.lower(row), self.squared_highs[0].to_array());
        likeliest.iter().zip(self.lows[0].to_array()).for_each(|(&cluster, low)| lower[cluster as usize] = low);
        let others = highs.into_iter().zip(likeliest).filter(|&(_, cluster)| cluster != likeliest[0]);
        let reach = others.fold(f32::INFINITY, |least, (high, _)| least.min(high)).max(highs[0]);
        self.bounds.list_within(row, bound_above(reach), &mut self.listed);
        self.queue(row);
    }

    /// Has the row wait for the listed centroids.
    #[inline(always)]
    fn queue(&mut self, row: usize) {
        if 2 * self.listed.len() > self.k {
            self.crowded.push(row);
        } else if !self.listed.is_empty() {
            self.pending.add(row, &self.listed);
        }
    }

    #[inline(always)]
    fn work_off(&mut self, goal: Goal, is_last: bool, contenders: &mut Contenders) {
        if is_last || self.crowded.len() == Multiplier::ROWS {
            self.estimate_crowded(goal, contenders);
        }
        if is_last || self.pending.rows.len() == Pending::ROWS {
            self.estimate_pending(goal, contenders);
        }
    }

    #[inline(never)]
    fn estimate_crowded(&mut self, goal: Goal, contenders: &mut Contenders) {
        self.multiplier.multiply(&self.rows.directions(&self.crowded));
        self.estimated += self.crowded.len() * self.k;
        for place in 0..self.crowded.len() {
            let row = self.crowded[place];
            let (products, lower) = (self.multiplier.products(place), self.bounds.lower(row));
            let [_, least_high] = self.rows.bound(
                row,
                (products, &self.centroid_lengths),
                cast_slice_mut(lower),
                &mut self.squared_highs,
            );
            lower[self.k..].fill(f32::INFINITY);
            match goal {
                Goal::Nearest => self.choose(row, least_high, contenders),
                Goal::TwoNearest => self.choose_two(row, self.k, contenders),
            }
        }
        self.crowded.clear();
    }

    #[inline(never)]
    fn estimate_pending(&mut self, goal: Goal, contenders: &mut Contenders) {
        self.pending.multiply(&self.rows, &self.centroids, self.frame.width());
        for place in 0..self.pending.rows.len() {
            let (row, (clusters, products)) = (self.pending.rows[place].0, self.pending.results(place));
            let [least_low, least_high] = self.rows.bound(row, products, &mut self.lows, &mut self.squared_highs);
            let (count, own_high, lower) = (clusters.len(), self.bounds.upper[row], self.bounds.lower(row));
            clusters.iter().zip(cast_slice(&self.lows)).for_each(|(&cluster, &low)| lower[cluster as usize] = low);
            self.estimated += count;
            match goal {
                Goal::Nearest if least_low > own_high => {}
                Goal::Nearest => self.choose(row, least_high.min(own_high), contenders),
                Goal::TwoNearest => self.choose_two(row, count, contenders),
            }
        }
        self.pending.clear();
    }

    /// Gives the row to the one centroid within reach, or to the caller if there are more.
    #[inline(never)]
    fn choose(&mut self, row: usize, reach: f32, contenders: &mut Contenders) {
        self.bounds.list_within(row, reach, &mut self.listed);
        (self.bounds.nearest[row], self.bounds.upper[row]) = (self.listed[0], reach);
        if self.listed.len() > 1 {
            contenders.add(row, &self.listed);
        }
    }

    /// Gives the caller the centroids within the second least of the last `count` bounds above.
    #[inline(never)]
    fn choose_two(&mut self, row: usize, count: usize, contenders: &mut Contenders) {
        let keep = |[least, second]: [f32; 2], &high: &f32| match high < second {
            true if high < least => [high, least],
            true => [least, high],
            false => [least, second],
        };
        let [_, second] = cast_slice(&self.squared_highs)[..count].iter().fold([f32::INFINITY; 2], keep);
        self.bounds.list_within(row, bound_above(second), &mut self.listed);
        contenders.add(row, &self.listed);
    }
}
