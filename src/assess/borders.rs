//! Whether there is a gap between two clusters, or only a cut through one cloud.
//!
//! The rows of both are placed on the line between the two centres. Their *separation* is the distance between their
//! means on that line, over the sum of their standard deviations. A cloud with one peak cannot be cut to give more than
//! evenly spread rows do, which is √3, however many columns it has.

use super::reference::FEWEST_ROUNDED_VALUES;
use crate::data::statistics::{self, argmin};
use crate::data::{Dataset, Kind};
use crate::error::Result;
use crate::family::{Family, Geometry};
use crate::fit::{Model, UNASSIGNED};
use crate::linalg::dot;
use serde::{Deserialize, Serialize};

/// The separation of the two parts of evenly spread rows, wherever they are cut.
const EVEN_SPREAD: f64 = 1.7320508075688772;
const PLAIN_GAP: f64 = 3.0;
/// With about as many columns as rows, a fit can pick a direction in which chance adds this much.
const OVERFIT_ALLOWANCE: f64 = 0.6;
/// However many rows show it, a separation must exceed chance by a tenth to be seen as a gap.
const LEAST_LOG_EXCESS: f64 = 0.1;
/// Two tiny clusters borrow the spread of the others, and up to this many degrees of freedom with it.
const BORROWED_FREEDOM: f64 = 3.0;
/// Where some borders are mere cuts, many have been tried, so a gap among them needs more evidence.
const EVIDENCE_AMONG_CUTS: f64 = 1.5;
/// A group with fewer rows than this may be the tail of another.
const FEWEST_ROWS_IN_GROUP: f64 = 5.0;
/// A column's rounding step is looked for in about this many rows.
const ROWS_FOR_STEP: usize = 1000;

/// What the borders of a partition look like.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Borders {
    /// That of the two clusters that are least apart.
    pub separation: f64,
    /// The mean over the rows of their cluster's separation from its closest neighbour, counted up to a plain gap.
    pub typical: f64,
    /// Whether there is a gap between any two clusters.
    pub all_open: bool,
    /// How many sets of clusters have gaps all around them. Those of a few rows count only if all borders are open.
    pub groups: usize,
    /// The least [`evidence`] for any border, taking a column of few values as exact. 0 if a cluster is a single row.
    pub evidence: f64,
}

/// How far a separation exceeds what a single cloud gives, where 1 is reached by chance about once in 500 times.
/// The formula follows simulated quantiles for 4 to 400 evenly spread rows.
pub fn evidence(separation: f64, chance: f64, freedom: f64) -> f64 {
    let needed = (2.0 / freedom.sqrt() + 3.5 / freedom).max(LEAST_LOG_EXCESS);
    if freedom >= 1.0 { (separation / chance).ln().max(0.0) / needed } else { 0.0 }
}

/// Like [`evidence`], from the factor by which one more cluster divides the dispersion. It serves for clusters that
/// cross, such as lines, and so lie on no side of each other.
pub fn evidence_of_fall(factor: f64, freedom: f64) -> f64 {
    evidence((factor - 1.0).sqrt(), EVEN_SPREAD, freedom)
}

/// The step to which each column is rounded, or 0. Neighbouring steps are no gap.
#[derive(Default)]
pub struct Steps {
    /// For every column in which values repeat.
    possible: Vec<f64>,
    /// Only for those with too many values to be as many clusters.
    certain: Vec<f64>,
}

impl Steps {
    pub fn of(data: &Dataset) -> Self {
        let mut steps = Self::default();
        for (index, column) in data.columns().iter().enumerate() {
            let rows = (0..data.len()).step_by(data.len().div_ceil(ROWS_FOR_STEP));
            let mut sample: Vec<_> =
                rows.map(|row| (data.row(row)[index], 1.0)).filter(|(value, _)| !value.is_nan()).collect();
            let count = sample.len();
            statistics::tally(&mut sample);
            let least = sample.windows(2).fold(f64::INFINITY, |least, pair| least.min(pair[1].0 - pair[0].0));
            let step = if sample.len() < count && least.is_finite() { least } else { 0.0 };
            let is_category = column.kind == Kind::Nominal;
            steps.possible.push(if is_category { 1.0 } else { step });
            steps.certain.push(if !is_category && sample.len() >= FEWEST_ROUNDED_VALUES { step } else { 0.0 });
        }
        steps
    }
}

/// `None` for fewer than two clusters.
pub fn borders(data: &Dataset, family: &Family, model: &Model, steps: &Steps) -> Result<Option<Borders>> {
    let k = model.clusters.len();
    if k < 2 {
        return Ok(None);
    }
    let margins = Margins::measure(data, family, model)?;
    let pooled = margins.pooled();
    let mut found =
        Borders { separation: f64::INFINITY, typical: 0.0, all_open: true, groups: k, evidence: f64::INFINITY };
    let (mut group_of, mut closest) = ((0..k).collect::<Vec<_>>(), vec![PLAIN_GAP; k]);
    for (a, b) in (0..k).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let border = margins.border(a, b, pooled);
        let judge = |separation| evidence(separation, border.chance, border.freedom);
        let separation = |steps| border.separation(rounding_spread(data, model, [a, b], steps));
        let (rounded, exact) = (separation(&steps.possible), separation(&steps.certain));
        found.separation = found.separation.min(rounded);
        found.evidence = found.evidence.min(judge(exact));
        [a, b].into_iter().for_each(|cluster| closest[cluster] = closest[cluster].min(exact));
        found.all_open &= judge(rounded) >= 1.0;
        if judge(rounded) < EVIDENCE_AMONG_CUTS {
            let (kept, joined) = (group_of[a], group_of[b]);
            group_of.iter_mut().filter(|group| **group == joined).for_each(|group| *group = kept);
        }
    }
    if margins.counts.contains(&1.0) {
        found.evidence = 0.0;
    }
    found.typical = dot(&closest, &margins.counts) / margins.counts.iter().sum::<f64>();
    if !found.all_open {
        let mut rows = vec![0.0; k];
        group_of.iter().zip(&margins.counts).for_each(|(&group, count)| rows[group] += count);
        found.groups = rows.iter().filter(|&&rows| rows >= FEWEST_ROWS_IN_GROUP).count();
    }
    Ok(Some(found))
}

/// The standard deviation that rounding hides along the line between two centres, as a share of its length.
fn rounding_spread(data: &Dataset, model: &Model, [a, b]: [usize; 2], steps: &[f64]) -> f64 {
    let (mut hidden, mut length) = (0.0, 0.0);
    let centers = model.prototypes.row(a).iter().zip(model.prototypes.row(b));
    for ((column, step), (a, b)) in data.columns().iter().zip(steps).zip(centers) {
        let difference = if column.kind == Kind::Nominal { f64::from(a != b) } else { a - b };
        hidden = f64::hypot(hidden, column.weight * difference * step);
        length += column.weight * difference * difference;
    }
    if length > 0.0 { hidden / length / 12f64.sqrt() } else { 0.0 }
}

/// A weighted mean and variance that take in one value at a time.
#[derive(Clone, Copy, Default)]
struct Moments {
    weight: f64,
    mean: f64,
    variance: f64,
}

impl Moments {
    fn add(&mut self, value: f64, weight: f64) {
        self.weight += weight;
        let (share, deviation) = (weight / self.weight, value - self.mean);
        self.mean += share * deviation;
        self.variance = (1.0 - share) * (self.variance + share * deviation * deviation);
    }
}

/// A row's margin is its squared distance to another centroid less that to its own. Under k-means it is linear in the
/// row's place on the line between the two, and it takes the place of that in every other family.
struct Margins {
    k: usize,
    /// By own cluster, then other cluster. On the diagonal are the squared distances to the own centroid.
    table: Vec<Moments>,
    counts: Vec<f64>,
}

/// The variances that a cluster too small to show its own is taken to have.
#[derive(Clone, Copy)]
struct Pooled {
    along_line: f64,
    in_all_directions: f64,
    freedom: f64,
}

/// In units of the distance between the two centres.
struct Border {
    gap: f64,
    spreads: [f64; 2],
    /// The separation that a single cloud could show.
    chance: f64,
    freedom: f64,
}

impl Border {
    fn separation(&self, hidden_spread: f64) -> f64 {
        let spread: f64 = self.spreads.iter().map(|spread| spread.hypot(hidden_spread)).sum();
        if self.gap > 0.0 && !spread.is_nan() { self.gap / spread } else { 0.0 }
    }
}

impl Margins {
    fn measure(data: &Dataset, family: &Family, model: &Model) -> Result<Self> {
        let k = model.clusters.len();
        let mut margins = Self { k, table: vec![Moments::default(); k * k], counts: vec![0.0; k] };
        // In this unit, fourth powers of the distances do not overflow.
        let reach = model.second_distances.iter().filter(|distance| distance.is_finite());
        let unit = reach.fold(f64::MIN_POSITIVE, |unit, &distance| unit.max(distance));
        // 1 - cos is half of a squared distance already.
        let power = if family.distance.properties().geometry == Some(Geometry::Sphere) { 1 } else { 2 };
        data.for_each_block(&mut |_, rows| {
            let rows: Vec<usize> = rows.iter().copied().filter(|&row| model.labels[row] != UNASSIGNED).collect();
            let mut squares = vec![0.0; rows.len() * k];
            family.distance.distances(data, &rows, &model.prototypes, &mut squares)?;
            squares.iter_mut().for_each(|distance| *distance = (*distance / unit).powi(power));
            for (&row, squares) in rows.iter().zip(squares.chunks(k)) {
                let own = model.labels[row] as usize;
                margins.counts[own] += 1.0;
                for (other, moments) in margins.table[own * k..][..k].iter_mut().enumerate() {
                    moments.add(squares[other] - if other == own { 0.0 } else { squares[own] }, data.weight(row));
                }
            }
            Ok(())
        })?;
        Ok(margins)
    }

    fn of(&self, own: usize, other: usize) -> Moments {
        self.table[own * self.k + other]
    }

    fn squared_length(&self, a: usize, b: usize) -> f64 {
        ((self.of(a, b).mean + self.of(b, a).mean) / 2.0).max(f64::MIN_POSITIVE)
    }

    fn variance_along_line(&self, own: usize, other: usize) -> f64 {
        self.of(own, other).variance / (4.0 * self.squared_length(own, other))
    }

    fn pooled(&self) -> Pooled {
        let freedom = self.counts.iter().sum::<f64>() - self.k as f64;
        let mut pooled = Pooled { along_line: 0.0, in_all_directions: 0.0, freedom };
        for (own, count) in self.counts.iter().enumerate() {
            let length = |other| if other == own { f64::INFINITY } else { self.squared_length(own, other) };
            let share = count / freedom.max(1.0);
            pooled.along_line += share * self.variance_along_line(own, argmin((0..self.k).map(length)));
            pooled.in_all_directions += share * self.of(own, own).mean;
        }
        pooled
    }

    fn border(&self, a: usize, b: usize, pooled: Pooled) -> Border {
        let squared_length = self.squared_length(a, b);
        // Each cluster gets one more row's worth of the pooled variance, in place of the one that its centre took.
        let spread = |own: usize, other| {
            ((self.variance_along_line(own, other) + pooled.along_line / self.counts[own]) / squared_length).sqrt()
        };
        // The centres' own errors lengthen the line between them, the more so the more columns there are.
        let error =
            |own: usize| (self.of(own, own).mean + pooled.in_all_directions / self.counts[own]) / self.counts[own];
        let chance_share = ((error(a) + error(b)) / squared_length).min(1.0);
        Border {
            gap: 1.0 - chance_share,
            spreads: [spread(a, b), spread(b, a)],
            chance: EVEN_SPREAD + OVERFIT_ALLOWANCE * chance_share,
            freedom: (self.counts[a] + self.counts[b] - 2.0).max(pooled.freedom.min(BORROWED_FREEDOM)),
        }
    }
}
