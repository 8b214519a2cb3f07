//! A few conditions that pick a segment out, chosen for the harmonic mean of their precision and recall (the F-score).

use super::sample::Draw;
use super::types::CellTest;
use crate::data::statistics::tally;
use crate::data::{Dataset, Kind};
use crate::random::Random;

const MOST_CONDITIONS: usize = 3;
/// Rules are searched for in this many rows, and then measured on all.
const SEARCH_ROWS: usize = 4000;
/// What another condition, and a second bound in one, must add to the score to be worth reading.
const WORTH_A_CONDITION: f64 = 0.01;
const WORTH_A_BOUND: f64 = 0.005;
const REVISIONS: usize = 2;

pub struct RuleFinder<'a> {
    raw: &'a Dataset,
    draw: Draw,
    /// For each column that may stand in a rule, its distinct values, and the place among them of each drawn row's.
    columns: Vec<(Vec<f64>, Vec<usize>)>,
}

/// The weight at one value, among the rows that pass the other conditions: that of the segment, and all of it.
type Tally = [f64; 2];

impl CellTest {
    fn passes(&self, row: &[f64]) -> bool {
        let cell = row[self.column];
        self.min <= cell && cell <= self.max && (self.codes.is_empty() || self.codes.contains(&cell))
    }
}

impl<'a> RuleFinder<'a> {
    /// Only the first `width` columns are used.
    pub fn new(raw: &'a Dataset, width: usize) -> Self {
        let draw = Draw::at_most(SEARCH_ROWS, raw, &mut Random::new(0));
        let drawn = draw.of(raw);
        let ranked = |index: usize| {
            let mut sample = drawn.sample_of(index);
            tally(&mut sample);
            let values: Vec<f64> = sample.into_iter().map(|(value, _)| value).collect();
            let place =
                |cell: f64| if cell.is_nan() { usize::MAX } else { values.partition_point(|&value| value < cell) };
            let places = (0..drawn.len()).map(|row| place(drawn.row(row)[index])).collect();
            (values, places)
        };
        Self { raw, columns: (0..width).map(ranked).collect(), draw }
    }

    /// The conditions, their precision and their recall.
    pub fn rule(&self, labels: &[u32], segment: u32) -> (Vec<CellTest>, f64, f64) {
        let (mut tests, mut score) = (Vec::new(), 0.0);
        while tests.len() < MOST_CONDITIONS {
            let Some((test, mut longer_score)) = self.best_test(labels, segment, &tests) else { break };
            let mut longer = [&tests[..], &[test]].concat();
            // The earlier conditions were chosen without the new one, and may now be loosened or replaced.
            for at in (0..longer.len()).cycle().take(REVISIONS * tests.len()) {
                let last = longer.remove(at);
                let better = self.best_test(labels, segment, &longer).filter(|&(_, score)| score > longer_score);
                let (test, score) = better.unwrap_or((last, longer_score));
                longer.insert(at, test);
                longer_score = score;
            }
            if !tests.is_empty() && longer_score < score + WORTH_A_CONDITION {
                break;
            }
            (tests, score) = (longer, longer_score);
        }
        let [mut hits, mut picked, mut size] = [0.0; 3];
        for (row, &label) in labels.iter().enumerate() {
            let weight = self.raw.weight(row);
            let (own, passes) = (f64::from(label == segment), tests.iter().all(|test| test.passes(self.raw.row(row))));
            size += weight * own;
            if passes {
                (hits, picked) = (hits + weight * own, picked + weight);
            }
        }
        (tests, hits / picked.max(f64::MIN_POSITIVE), hits / size.max(f64::MIN_POSITIVE))
    }

    /// The condition on another column that does best together with `others`, and their score.
    fn best_test(&self, labels: &[u32], segment: u32, others: &[CellTest]) -> Option<(CellTest, f64)> {
        let (mut size, mut passing) = (0.0, Vec::new());
        for (at, (&row, &weight)) in self.draw.rows.iter().zip(&self.draw.weights).enumerate() {
            let own = weight * f64::from(labels[row] == segment);
            size += own;
            if others.iter().all(|test| test.passes(self.raw.row(row))) {
                passing.push((at, [own, weight]));
            }
        }
        let mut best: Option<(CellTest, f64)> = None;
        for (column, (values, places)) in self.columns.iter().enumerate() {
            if others.iter().any(|test| test.column == column) {
                continue;
            }
            let mut tallies = vec![[0.0; 2]; values.len()];
            for &(at, added) in passing.iter().filter(|&&(at, _)| places[at] < values.len()) {
                tallies[places[at]] = plus(tallies[places[at]], added);
            }
            let floor = best.as_ref().map_or(0.0, |&(_, score)| score);
            let found = match self.raw.columns()[column].kind {
                Kind::Nominal | Kind::Binary => best_set(column, values, &tallies, size),
                _ => best_range(column, values, &tallies, size, floor),
            };
            best = found.filter(|&(_, score)| score > floor).or(best);
        }
        best
    }
}

fn plus(a: Tally, b: Tally) -> Tally {
    [a[0] + b[0], a[1] + b[1]]
}

fn score_of([hits, picked]: Tally, size: f64) -> f64 {
    2.0 * hits / (picked + size).max(f64::MIN_POSITIVE)
}

/// Rows beat a score just if their gains by it add up to more than the score times the segment's size. So the best
/// choice is found by taking the most gain, and then again by the score that this gave (Dinkelbach's method).
fn gain([hits, picked]: Tally, score: f64) -> f64 {
    2.0 * hits - score * picked
}

fn best_set(column: usize, codes: &[f64], tallies: &[Tally], size: f64) -> Option<(CellTest, f64)> {
    let (mut chosen, mut score) = (Vec::new(), 0.0);
    loop {
        let next: Vec<usize> = (0..codes.len()).filter(|&at| gain(tallies[at], score) > 0.0).collect();
        let next_score = score_of(next.iter().fold([0.0; 2], |sum, &at| plus(sum, tallies[at])), size);
        if next_score <= score {
            let codes: Vec<f64> = chosen.into_iter().map(|at: usize| codes[at]).collect();
            return (score > 0.0)
                .then_some((CellTest { column, min: f64::NEG_INFINITY, max: f64::INFINITY, codes }, score));
        }
        (chosen, score) = (next, next_score);
    }
}

/// `None` if no range beats the score `floor`.
fn best_range(column: usize, values: &[f64], tallies: &[Tally], size: f64, floor: f64) -> Option<(CellTest, f64)> {
    let score_from =
        |first: usize, last: usize| score_of(tallies[first..=last].iter().copied().fold([0.0; 2], plus), size);
    let (mut range, mut score) = (None, floor);
    while let Some((first, last)) = richest_run(tallies, score).filter(|&(first, last)| score_from(first, last) > score)
    {
        (range, score) = (Some((first, last)), score_from(first, last));
    }
    let ((mut first, mut last), end) = (range?, values.len() - 1);
    // A bound costs a little, so that of two columns that do equally well the simpler condition wins.
    if score_from(0, last) > score - WORTH_A_BOUND {
        first = 0;
    }
    if score_from(first, end) > score - WORTH_A_BOUND {
        last = end;
    }
    let is_filled = |at: &usize| tallies[*at][1] > 0.0;
    let (below, above) = ((0..first).rfind(is_filled), (last + 1..=end).find(is_filled));
    let min = below.map_or(f64::NEG_INFINITY, |below| roundest(values[below], values[first]));
    let max = above.map_or(f64::INFINITY, |above| 0.0 - roundest(-values[above], -values[last]));
    // A condition that only asks for a value still needs a bound to be one.
    let min = if below.is_none() && above.is_none() { values[0] } else { min };
    let cost = if below.is_some() && above.is_some() { WORTH_A_BOUND } else { 0.0 };
    Some((CellTest { column, min, max, codes: Vec::new() }, score_from(first, last) - cost))
}

/// The first and the last place of the run with the most gain, if any has some.
fn richest_run(tallies: &[Tally], score: f64) -> Option<(usize, usize)> {
    let (mut best, mut most, mut first, mut running) = (None, 0.0, 0, 0.0);
    for (at, &tally) in tallies.iter().enumerate() {
        if running <= 0.0 {
            (first, running) = (at, 0.0);
        }
        running += gain(tally, score);
        if running > most {
            (best, most) = (Some((first, at)), running);
        }
    }
    best
}

/// The number with the fewest digits that is more than `outside` and at most `inside`; of several, the most central.
fn roundest(outside: f64, inside: f64) -> f64 {
    let magnitude = outside.abs().max(inside.abs()).log10().ceil() as i32;
    for places in -magnitude..16 - magnitude {
        let unit = 10_f64.powi(places.abs());
        for guess in [(outside + inside) / 2.0, inside] {
            let rounded = if places < 0 { (guess / unit).round() * unit } else { (guess * unit).round() / unit };
            if outside < rounded && rounded <= inside {
                return rounded + 0.0;
            }
        }
    }
    inside
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::Matrix;

    #[test]
    fn a_bound_is_the_roundest_number_in_the_gap() {
        let gaps = [(3.0, 4.0), (67.0, 73.0), (0.0, 0.037), (-2.5, 1.0), (1234.5, 1236.1), (0.29, 0.3)];
        assert_eq!(gaps.map(|(outside, inside)| roundest(outside, inside)), [4.0, 70.0, 0.02, 0.0, 1235.0, 0.3]);
    }

    #[test]
    fn a_box_is_found_exactly() {
        let cells = (0..400).flat_map(|row| [f64::from(row % 20), f64::from(row % 7), f64::from(row / 20)]);
        let raw = Dataset::numeric(Matrix::new(cells.collect(), 3)).unwrap();
        let is_inside = |row: &[f64]| (5.0..=12.0).contains(&row[0]) && row[2] >= 9.0;
        let labels: Vec<u32> = (0..400).map(|row| u32::from(is_inside(raw.row(row)))).collect();
        let (tests, precision, recall) = RuleFinder::new(&raw, 3).rule(&labels, 1);
        let bounds: Vec<_> = tests.iter().map(|test| (test.column, test.min, test.max)).collect();
        assert_eq!((bounds, precision, recall), (vec![(0, 5.0, 12.0), (2, 9.0, f64::INFINITY)], 1.0, 1.0));
    }
}
