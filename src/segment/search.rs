//! The best segments for one k.

use super::margins::Margins;
use super::merges::Merges;
use super::sample::Draw;
use super::separation::{NATURAL_VALLEY, valleys};
use super::soft::{Fit, Rows, count_of};
use super::views::{View, Views};
use crate::data::Dataset;
use crate::data::statistics::order_by;
use crate::error::Result;
use crate::family::mixture::{Components, Estimator, Layout, levels_of};
use crate::random::Random;

/// With more columns of numbers than this, their correlations are too many to estimate and are left out.
const MOST_CORRELATED_NUMBERS: usize = 100;
/// Later steps gain likelihood mostly by fitting skew and tails, and move away from the groups.
const SOFT_STEPS: usize = 10;
const FINAL_STEPS: usize = 3;
/// How much plain compactness counts beside the likelihood. It decides between cuts that explain about as much.
const COMPACTNESS: f64 = 0.35;
/// How much of what a mixture gains on each column alone is held against it. With all of it, a weak split would beat a
/// clear one that shows in several columns.
const MARGINS: f64 = 0.75;
/// And this much more of the largest, so that a cut along one lumpy column gains next to nothing.
const LARGEST_MARGIN: f64 = 0.25;

/// Closer merits are a tie, which the earlier and cheaper start wins.
const SAME_MERIT: f64 = 1e-3;
const NEARLY_AS_GOOD: f64 = 0.01;
/// Of the k-means behind a start. A repeat of the mixture does with one, since it knows when to try another start.
const RESTARTS: usize = 2;

/// A gain of less than this for each row may come from the shape of one cloud.
pub const TELLING_GAIN: f64 = 0.25;
/// A smaller segment is only of use if it stands apart.
pub const WORKABLE_SHARE: f64 = 0.06;

/// How segments are made.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Soft steps of the mixture, which find groups of any size that lie apart in any direction.
    Groups,
    /// Hard steps with round clusters. In one cloud the mixture has nothing to hold on to, and these cut it evenly.
    Compact,
}

/// The rows of a search, with all that does not depend on k.
pub struct Search {
    pub all: Sample,
    views: Views,
    groups: Estimator,
    compact: Estimator,
    /// The rows as one cluster.
    whole: Fit,
}

/// The rows of the search, or a bootstrap sample of them.
pub struct Sample {
    pub rows: Rows,
    draw: Draw,
    margins: Margins,
    random: Random,
    merges: Merges,
}

/// Where soft steps start from.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Cut(View),
    Merged,
}

pub struct Solution {
    pub fit: Fit,
    pub method: Method,
    start: Start,
    /// For each row, how much better than one cluster the mixture is by the Bayesian information criterion.
    pub gain: f64,
}

impl Sample {
    fn new(data: &Dataset, draw: Draw, estimator: &Estimator, random: Random) -> Self {
        let data = draw.of(data);
        let margins = Margins::new(&data, estimator);
        Self { rows: Rows::new(data, estimator), draw, margins, random, merges: Merges::default() }
    }

    /// Each k has its own numbers, so that it gets the same segments in any range.
    fn random_for(&self, k: usize) -> Random {
        Random::stream(self.random.clone().below(1 << 30) as u64, k as u64)
    }
}

impl Search {
    /// `emphasis` says how much each column counts in the starts and in compact segments.
    pub fn new(data: Dataset, emphasis: &[f64], random: Random) -> Result<Self> {
        let layout = layout_of(&data);
        let (groups, mut compact) = (Estimator::new(layout.clone(), false, &data), Estimator::new(layout, true, &data));
        compact.weights.iter_mut().zip(emphasis).for_each(|(weight, emphasis)| *weight *= emphasis);
        let all = Sample::new(&data, Draw::all(&data), &groups, random);
        let whole = all.rows.refine(&groups, groups.unfitted(), SOFT_STEPS, false);
        let views = Views::new(all.rows.points(&groups, &whole.components), &groups.layout, &compact.weights, &data)?;
        Ok(Self { all, views, groups, compact, whole })
    }

    pub fn estimator(&self, method: Method) -> &Estimator {
        if method == Method::Groups { &self.groups } else { &self.compact }
    }

    pub fn bootstrap(&self, mut random: Random) -> Sample {
        let data = &self.all.rows.data;
        Sample::new(data, Draw::bootstrap(data, &mut random), &self.groups, random)
    }

    /// It has fewer than `k` clusters only if the rows are too few or too much alike.
    pub fn solve(&self, k: usize) -> Result<Solution> {
        let (start, mut gain) = (Start::Cut(View::Whole), 0.0);
        if let Some((fit, start)) = self.best_mixture(&self.all, k, start, f64::INFINITY)? {
            let rows = self.all.rows.data.total_weight();
            let parameters = (k - 1) * (self.groups.width() - self.groups.layout.categories.len());
            let price = parameters as f64 * rows.ln() / (2.0 * rows);
            gain = fit.likelihood - self.whole.likelihood - price;
            if fit.classified - self.whole.classified > price
                && (gain >= TELLING_GAIN || !self.traces_a_cloud(&fit, gain))
            {
                return Ok(Solution { fit, method: Method::Groups, start, gain });
            }
        }
        Ok(Solution { fit: self.compact_cut(&self.all, k)?, method: Method::Compact, start, gain })
    }

    /// The labels that the search's rows get when a sample is segmented afresh, by the solution's method.
    pub fn repeat(&self, solution: &Solution, sample: &Sample) -> Result<Vec<u32>> {
        let (k, mut found) = (solution.fit.k(), None);
        if solution.method == Method::Groups {
            // Other starts are only worth their time while the sample is segmented worse than the solution does it.
            let known = self.refine(&sample.rows, Method::Groups, solution.fit.components.clone(), 0);
            found = self.best_mixture(sample, k, solution.start, self.merit(sample, &known) - NEARLY_AS_GOOD)?;
        }
        let (method, fit) = match found {
            Some((fit, _)) => (Method::Groups, fit),
            None => (Method::Compact, self.compact_cut(sample, k)?),
        };
        Ok(self.refine(&self.all.rows, method, fit.components, 0).labels)
    }

    /// Tries the `first` start and then the others, until one has `enough` merit. None may end with `k` clusters.
    fn best_mixture(&self, sample: &Sample, k: usize, first: Start, enough: f64) -> Result<Option<(Fit, Start)>> {
        let others = self.views.for_k(k).into_iter().map(Start::Cut).chain([Start::Merged]);
        let (mut best, mut most, mut random) = (None, f64::NEG_INFINITY, sample.random_for(k));
        let restarts = if enough.is_finite() { 1 } else { RESTARTS };
        for start in [first].into_iter().chain(others.filter(|&start| start != first)).filter(|_| k > 1) {
            let labels = match start {
                Start::Cut(view) => self.views.cut(view, k, restarts, &sample.draw, &mut random)?,
                Start::Merged => sample.merges.labels(
                    k,
                    &self.groups,
                    &|k| self.views.cut(View::Whole, k, restarts, &sample.draw, &mut sample.random_for(0)),
                    &|labels, steps| self.descend(&sample.rows, Method::Groups, labels, steps),
                )?,
            };
            let fit = self.descend(&sample.rows, Method::Groups, &labels, SOFT_STEPS);
            let merit = self.merit(sample, &fit);
            if fit.k() == k && is_filled(&fit, &sample.rows.data) && merit > most + SAME_MERIT {
                (best, most) = (Some((fit, start)), merit);
            }
            if most >= enough {
                break;
            }
        }
        Ok(best)
    }

    /// Whether a mixture with a small `gain` has just followed the shape of one cloud: it has given a tail a segment of
    /// its own, or it has no gaps to show and gains no more than on each column alone.
    fn traces_a_cloud(&self, fit: &Fit, gain: f64) -> bool {
        let (shares, valleys) = (fit.shares(&self.all.rows.data), valleys(&self.all.rows, &self.groups, fit));
        let is_by_margins =
            gain <= self.all.margins.gains(&self.groups, &fit.components, &self.whole.components).iter().sum();
        let mut segments = shares.into_iter().zip(valleys);
        segments.any(|(share, valley)| valley > NATURAL_VALLEY && (is_by_margins || share < WORKABLE_SHARE))
    }

    fn compact_cut(&self, sample: &Sample, k: usize) -> Result<Fit> {
        let labels = self.views.cut(View::Whole, k, RESTARTS, &sample.draw, &mut sample.random_for(k))?;
        let fit = self.descend(&sample.rows, Method::Compact, &labels, SOFT_STEPS);
        Ok(if is_filled(&fit, &sample.rows.data) {
            fit
        } else {
            self.descend(&sample.rows, Method::Compact, &labels, 0)
        })
    }

    /// Estimates the parameters anew on the `many` rows, if there are more than the search's, and puts the segments in
    /// order of size, without any that have no rows. Returns their shares.
    pub fn finish(&self, solution: &mut Solution, many: Option<&Rows>) -> Vec<f64> {
        let Solution { fit, method, .. } = solution;
        let refined = many.map(|rows| (self.refine(rows, *method, fit.components.clone(), FINAL_STEPS), &rows.data));
        let (last, data) =
            refined.filter(|(fit, data)| is_filled(fit, data)).unwrap_or((fit.clone(), &self.all.rows.data));
        let shares = last.shares(data);
        let mut order = order_by(shares.iter().map(|share| -share));
        order.retain(|&segment| shares[segment] > 0.0);
        let components = Components { means: last.components.means.select(&order), ..last.components };
        *fit = self.refine(&self.all.rows, *method, components, 0);
        order.into_iter().map(|segment| shares[segment]).collect()
    }

    fn refine(&self, rows: &Rows, method: Method, components: Components, steps: usize) -> Fit {
        rows.refine(self.estimator(method), components, steps, method == Method::Compact)
    }

    fn descend(&self, rows: &Rows, method: Method, labels: &[u32], steps: usize) -> Fit {
        let start = rows.estimate_from(self.estimator(method), &self.whole.components, labels, count_of(labels));
        self.refine(rows, method, start, steps)
    }

    /// By which the starts of one k are compared. Higher is better.
    fn merit(&self, sample: &Sample, fit: &Fit) -> f64 {
        let unexplained = self.views.unexplained(&fit.labels, fit.k(), &sample.draw);
        let compactness = -(sample.rows.data.width() as f64) / 2.0 * unexplained.ln();
        let alone = sample.margins.gains(&self.groups, &fit.components, &self.whole.components);
        let (all, largest) = (alone.iter().sum::<f64>(), alone.iter().fold(0.0, |largest, &gain| gain.max(largest)));
        fit.classified - MARGINS * all - LARGEST_MARGIN * largest + COMPACTNESS * compactness
    }
}

pub fn layout_of(data: &Dataset) -> Layout {
    let numbers = data.columns().iter().filter(|column| levels_of(column) == 0).count();
    Layout::new(data.columns(), numbers <= MOST_CORRELATED_NUMBERS)
}

fn is_filled(fit: &Fit, data: &Dataset) -> bool {
    fit.shares(data).iter().all(|&share| share > 0.0)
}
