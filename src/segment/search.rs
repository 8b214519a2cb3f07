//! The best segments for one k.

use super::margins::Margins;
use super::sample::Draw;
use super::soft::{Fit, Rows};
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
const COMPACTNESS: f64 = 0.25;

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
    pub rows: Rows,
    pub views: Views,
    groups: Estimator,
    compact: Estimator,
    margins: Margins,
    /// The rows as one cluster.
    whole: Fit,
}

pub struct Solution {
    pub fit: Fit,
    pub method: Method,
    /// Where its start came from.
    pub view: View,
    /// For each row, how much better than one cluster the mixture is by the Bayesian information criterion.
    pub gain: f64,
}

impl Search {
    /// `emphasis` says how much each column counts in the starts and in compact segments.
    pub fn new(data: Dataset, emphasis: &[f64]) -> Result<Self> {
        let numbers = data.columns().iter().filter(|column| levels_of(column) == 0).count();
        let layout = Layout::new(data.columns(), numbers <= MOST_CORRELATED_NUMBERS);
        let (groups, mut compact) = (Estimator::new(layout.clone(), false, &data), Estimator::new(layout, true, &data));
        compact.weights.iter_mut().zip(emphasis).for_each(|(weight, emphasis)| *weight *= emphasis);
        let (margins, rows) = (Margins::new(&data, &groups), Rows::new(data, &groups));
        let whole = rows.refine(&groups, groups.unfitted(), SOFT_STEPS, false);
        let points = rows.points(&groups, &whole.components);
        let views = Views::new(points, &groups.layout, &compact.weights, &rows.data)?;
        Ok(Self { rows, views, groups, compact, margins, whole })
    }

    pub fn estimator(&self, method: Method) -> &Estimator {
        if method == Method::Groups { &self.groups } else { &self.compact }
    }

    /// It has fewer than `k` clusters only if the rows are too few or too much alike.
    pub fn solve(&self, k: usize, random: &mut Random) -> Result<Solution> {
        let data = &self.rows.data;
        let all =
            Draw { rows: (0..data.len()).collect(), weights: (0..data.len()).map(|row| data.weight(row)).collect() };
        let (plain_labels, k) = self.views.cut(View::Whole, k, &all, random)?;
        let mut best: Option<(f64, Fit, View)> = None;
        for view in self.views.for_k(k).into_iter().filter(|_| k > 1) {
            let (labels, found) =
                if view == View::Whole { (plain_labels.clone(), k) } else { self.views.cut(view, k, &all, random)? };
            let fit = self.descend(&self.rows, Method::Groups, &labels, found, SOFT_STEPS);
            let merit = self.merit(&fit);
            if found == k && is_filled(&fit, data) && best.as_ref().is_none_or(|best| merit > best.0) {
                best = Some((merit, fit, view));
            }
        }
        let mut gain = 0.0;
        if let Some((_, fit, view)) = best {
            let layout = &self.groups.layout;
            let parameters = (k - 1) * (self.groups.width() - layout.categories.len());
            let price = parameters as f64 * data.total_weight().ln() / (2.0 * data.total_weight());
            gain = fit.likelihood() - self.whole.likelihood() - price;
            if fit.classified - self.whole.classified > price {
                return Ok(Solution { fit, method: Method::Groups, view, gain });
            }
        }
        let mut fit = self.descend(&self.rows, Method::Compact, &plain_labels, k, SOFT_STEPS);
        if !is_filled(&fit, data) {
            fit = self.descend(&self.rows, Method::Compact, &plain_labels, k, 0);
        }
        Ok(Solution { fit, method: Method::Compact, view: View::Whole, gain })
    }

    /// Estimates the parameters anew on the `many` rows, if there are more than the search's, and puts the segments in
    /// order of size, without any that have no rows. Returns their shares.
    pub fn finish(&self, solution: &mut Solution, many: Option<&Rows>) -> Vec<f64> {
        let Solution { fit, method, .. } = solution;
        let refined = many.map(|rows| (self.refine(rows, *method, fit.components.clone(), FINAL_STEPS), &rows.data));
        let (last, data) = refined.filter(|(fit, data)| is_filled(fit, data)).unwrap_or((fit.clone(), &self.rows.data));
        let shares = last.shares(data);
        let mut order = order_by(shares.iter().map(|share| -share));
        order.retain(|&segment| shares[segment] > 0.0);
        let components = Components { means: last.components.means.select(&order), ..last.components };
        *fit = self.refine(&self.rows, *method, components, 0);
        order.into_iter().map(|segment| shares[segment]).collect()
    }

    /// The labels that the search's rows get when the drawn ones are segmented afresh, the way the solution was.
    pub fn repeat(&self, solution: &Solution, draw: &Draw, drawn: &Rows, random: &mut Random) -> Result<Vec<u32>> {
        let (labels, k) = self.views.cut(solution.view, solution.fit.k(), draw, random)?;
        let fit = self.descend(drawn, solution.method, &labels, k, SOFT_STEPS);
        Ok(self.refine(&self.rows, solution.method, fit.components, 0).labels)
    }

    fn refine(&self, rows: &Rows, method: Method, components: Components, steps: usize) -> Fit {
        rows.refine(self.estimator(method), components, steps, method == Method::Compact)
    }

    fn descend(&self, rows: &Rows, method: Method, labels: &[u32], k: usize, steps: usize) -> Fit {
        self.refine(rows, method, rows.estimate_from(self.estimator(method), &self.whole.components, labels, k), steps)
    }

    /// By which the starts of one k are compared. Higher is better.
    fn merit(&self, fit: &Fit) -> f64 {
        let data = &self.rows.data;
        let compactness = -(data.width() as f64) / 2.0 * self.views.unexplained(&fit.labels, fit.k(), data).ln();
        fit.classified - self.margins.likelihood(&self.groups, &fit.components) + COMPACTNESS * compactness
    }
}

fn is_filled(fit: &Fit, data: &Dataset) -> bool {
    fit.shares(data).iter().all(|&share| share > 0.0)
}
