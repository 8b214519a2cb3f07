//! A quick partition into many parts: the cut that lowers the sum of squares most is made, again and again. A row is
//! looked at about log k times, and in f32, since this is only a start.

use crate::{Frame, Rows};
use std::collections::BinaryHeap;
use std::ops::Range;
use wide::f32x4;

/// Steps towards a part's principal axis, and then steps of 2-means from the cut across it.
const POWER_STEPS: usize = 2;
const MEANS_STEPS: usize = 1;
/// A part that will be cut many more times has its direction found on about this many of its rows.
const SAMPLE_ROWS: usize = 256;
const MANY_CUTS: usize = 8;
/// A cut is looked for at this many even steps between a part's two ends.
const BINS: usize = 32;

struct Divider {
    points: Vec<f32x4>,
    vectors: usize,
    /// As shares of the heaviest.
    weights: Vec<f32>,
    /// The rows, part by part.
    order: Vec<usize>,
    /// The rows at hand, and how far each lies along the direction.
    rows: Vec<usize>,
    scores: Vec<f32>,
    direction: Vec<f32x4>,
}

/// Each row's part. There are fewer than `k` if no part can be cut further. The data must have no gaps. `draw` gives a
/// random index below a count.
#[inline(never)]
pub fn divide(
    data: &dyn Rows,
    weights: Option<&[f64]>,
    frame: &Frame,
    k: usize,
    draw: &mut dyn FnMut(usize) -> usize,
) -> Vec<u32> {
    let mut divider = Divider::new(data, weights, frame);
    let least_sampled = (2 * SAMPLE_ROWS).max(MANY_CUTS * (data.height() / k));
    // A part is its gain, whose bits order as it does, and where it starts, is to be cut and ends.
    let mut planned = |part: Range<usize>, draw: &mut dyn FnMut(usize) -> usize| {
        let step = if part.len() >= least_sampled { part.len() / SAMPLE_ROWS } else { 1 };
        let (gain, cut) = divider.plan_cut(part.clone(), step, draw(part.len()));
        (gain.to_bits(), [part.start, cut, part.end])
    };
    let mut parts = BinaryHeap::from([planned(0..data.height(), draw)]);
    while let Some(&(1.., [start, cut, end])) = parts.peek().filter(|_| parts.len() < k) {
        parts.pop();
        parts.push(planned(start..cut, draw));
        parts.push(planned(cut..end, draw));
    }
    let mut labels = vec![0; data.height()];
    for (&(_, [start, _, end]), label) in parts.iter().zip(0..) {
        divider.order[start..end].iter().for_each(|&row| labels[row] = label);
    }
    labels
}

impl Divider {
    fn new(data: &dyn Rows, weights: Option<&[f64]>, frame: &Frame) -> Self {
        let (count, vectors) = (data.height(), data.width().div_ceil(4));
        let mut points: Vec<f32x4> = bytemuck::zeroed_vec(count * vectors);
        data.in_order(&mut |first, cells| {
            frame.place_rows(cells, bytemuck::cast_slice_mut(&mut points[first * vectors..]), 4 * vectors);
        });
        let weights = weights.map_or(vec![1.0; count], |weights| {
            let heaviest = weights.iter().copied().fold(0.0, f64::max);
            weights.iter().map(|weight| (weight / heaviest).max(1e-12) as f32).collect()
        });
        let (order, direction) = ((0..count).collect(), bytemuck::zeroed_vec(vectors));
        Self { points, vectors, weights, order, rows: Vec::new(), scores: Vec::new(), direction }
    }

    /// Puts the part's rows on the two sides of a good cut, and gives its gain and where the second side starts.
    /// The direction is found on every `step`-th row.
    #[inline(never)]
    fn plan_cut(&mut self, part: Range<usize>, step: usize, pick: usize) -> (f32, usize) {
        if part.len() < 2 {
            return (0.0, part.end);
        }
        self.take_rows(part.clone(), step);
        self.center(part.clone());
        // The first direction is that of a random row, or of the next one that is not on the mean.
        let mut rows = self.order[part.clone()].iter().cycle().skip(pick).take(part.len());
        let point = |row: usize| &self.points[row * self.vectors..][..self.vectors];
        let Some(&row) = rows.find(|&&row| point(row).iter().any(|&cells| cells != f32x4::ZERO)) else {
            return (0.0, part.end);
        };
        self.direction.copy_from_slice(point(row));
        for round in 0..POWER_STEPS + MEANS_STEPS {
            self.score();
            if round >= POWER_STEPS {
                // The rows beyond the cut add up to a multiple of the step from one side's mean to the other's.
                let (_, threshold) = self.best_threshold();
                self.scores.iter_mut().for_each(|score| *score = f32::from(*score > threshold));
            }
            self.sum_by_scores();
        }
        self.take_rows(part.clone(), 1);
        self.score();
        let (gain, threshold) = self.best_threshold();
        let mut cut = part.start;
        for (place, &score) in part.clone().zip(&self.scores) {
            self.order.swap(cut, place);
            cut += usize::from(score <= threshold);
        }
        match cut > part.start && cut < part.end {
            true => (gain, cut),
            // The sample may have held only copies of one row.
            false if step > 1 => self.plan_cut(part, 1, pick),
            false => (0.0, cut),
        }
    }

    fn take_rows(&mut self, part: Range<usize>, step: usize) {
        self.rows.clear();
        self.rows.extend(self.order[part].iter().step_by(step));
    }

    /// Moves the part's points so that the mean of the rows at hand is at the origin, which keeps tight parts precise.
    #[inline(never)]
    fn center(&mut self, part: Range<usize>) {
        let total: f64 = self.rows.iter().map(|&row| f64::from(self.weights[row])).sum();
        self.scores.clear();
        self.scores.resize(self.rows.len(), (1.0 / total) as f32);
        self.sum_by_scores();
        for &row in &self.order[part] {
            let point = &mut self.points[row * self.vectors..][..self.vectors];
            point.iter_mut().zip(&self.direction).for_each(|(cells, &mean)| *cells -= mean);
        }
    }

    /// Sets the direction to the sum of the points, each times its weight and its score.
    #[inline(never)]
    fn sum_by_scores(&mut self) {
        self.direction.fill(f32x4::ZERO);
        for (rows, scores) in self.rows.chunks(4).zip(self.scores.chunks(4)) {
            let factor = |lane: usize| rows.get(lane).map_or(0.0, |&row| self.weights[row] * scores[lane]);
            let [p, q, r, s] = [factor(0), factor(1), factor(2), factor(3)].map(f32x4::splat);
            let [a, b, c, d] = four_points(&self.points, self.vectors, rows);
            for ((((sum, &a), &b), &c), &d) in self.direction.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                *sum += (a * p + b * q) + (c * r + d * s);
            }
        }
    }

    #[inline(never)]
    fn score(&mut self) {
        let squares = self.direction.iter().flat_map(|cells| cells.to_array()).map(|x| f64::from(x).powi(2));
        let to_unit = (1.0 / squares.sum::<f64>().sqrt().max(1e-30)) as f32;
        self.direction.iter_mut().for_each(|cells| *cells *= to_unit);
        self.scores.clear();
        for rows in self.rows.chunks(4) {
            let ([a, b, c, d], mut sums) = (four_points(&self.points, self.vectors, rows), [f32x4::ZERO; 4]);
            for ((((&along, &a), &b), &c), &d) in self.direction.iter().zip(a).zip(b).zip(c).zip(d) {
                sums = [sums[0] + a * along, sums[1] + b * along, sums[2] + c * along, sums[3] + d * along];
            }
            let [a, b, c, d] = f32x4::transpose(sums);
            self.scores.extend_from_slice(&((a + b) + (c + d)).to_array());
        }
        self.scores.truncate(self.rows.len());
    }

    /// The score at which a cut gains most (Otsu's method), with that gain. Unlike a cut at the mean, it finds a small
    /// remote group.
    #[inline(never)]
    fn best_threshold(&self) -> (f32, f32) {
        let widen = |[low, high]: [f32x4; 2], &score: &f32| [low.fast_min(score.into()), high.fast_max(score.into())];
        let [low, high] = self.scores.iter().fold([self.scores[0].into(); 2], widen).map(|end| end.to_array()[0]);
        let (step, mut bins) = ((high - low) / BINS as f32, [[0.0; 2]; BINS]);
        let bins_per_unit = 1.0 / step.max(1e-30);
        for (&row, &score) in self.rows.iter().zip(&self.scores) {
            let ([weight, sum], own) =
                (&mut bins[(((score - low) * bins_per_unit) as usize).min(BINS - 1)], f64::from(self.weights[row]));
            (*weight, *sum) = (*weight + own, *sum + own * f64::from(score));
        }
        let [total_weight, total] = bins.iter().fold([0.0; 2], |all, bin| [all[0] + bin[0], all[1] + bin[1]]);
        let (mut best, mut weight, mut sum) = ((0.0, high), 0.0, 0.0);
        for (index, bin) in bins[..BINS - 1].iter().enumerate().filter(|(_, bin)| bin[0] > 0.0) {
            (weight, sum) = (weight + bin[0], sum + bin[1]);
            let rest = total_weight - weight;
            let gain = ((sum * total_weight - total * weight).powi(2) / (weight * rest * total_weight)) as f32;
            if rest > 0.0 && gain > best.0 {
                best = (gain, low + step * (index + 1) as f32);
            }
        }
        best
    }
}

/// The points of up to four rows. The last is repeated if there are fewer.
#[inline(always)]
fn four_points<'a>(points: &'a [f32x4], vectors: usize, rows: &[usize]) -> [&'a [f32x4]; 4] {
    let point = |lane: usize| &points[rows[lane.min(rows.len() - 1)] * vectors..][..vectors];
    [point(0), point(1), point(2), point(3)]
}
