//! From the trials of several k to a choice.

use super::{Candidate, Criterion, SearchPlan, Trial};
use crate::assess::borders::{Borders, evidence_of_fall};
use crate::data::statistics::argmin;
use crate::error::{Error, Result, Warning};
use serde::Serialize;

/// Pham's statistic must fall below this to be a sign of clusters.
const PHAM_THRESHOLD: f64 = 0.85;
/// A peak of the gap statistic counts once it has this share of the highest one's rise.
const GAP_PEAK_SHARE: f64 = 0.75;
/// The ratio of variances has a clear peak if it falls below this share of it for some higher k.
const AFTER_PEAK_SHARE: f64 = 0.9;
/// With fewer rows to a cluster than this, the ratio of variances rises and falls by chance.
const FEWEST_ROWS_AT_PEAK: f64 = 8.0;
/// With fewer than this, only gaps can show that there are clusters.
const FEWEST_ROWS_BY_SCORE: f64 = 3.0;
/// Groups with this separation, eight standard deviations between their centres, outweigh any cut through them.
const FAR_APART: f64 = 4.0;
/// Gaps with this much evidence, which chance gives about once in 20 times, are worth a test against the references.
const LEAST_EVIDENCE: f64 = 0.5;
/// Cuts through evenly spread rows have a typical separation a little above this.
const CROWDED_BORDERS: f64 = 1.55;
/// Such gaps also count beside certain ones if they have this share of their separation, counted up to the next.
const LIKE_SEPARATION: f64 = 0.7;
const WIDEST_COMPARED: f64 = 10.0;

/// What decided.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Basis {
    /// The gaps between the clusters.
    Separation,
    /// The criterion's score.
    Criterion,
    /// No candidate shows clusters.
    Fallback,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Decision {
    pub k: usize,
    pub basis: Basis,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "object[]"))]
    pub candidates: Vec<Candidate>,
    pub warnings: Vec<Warning>,
}

/// Chooses among the trials of a whole search, which may come in any order.
pub fn decide(plan: &SearchPlan, trials: &[Trial]) -> Result<Decision> {
    let field = Field::new(plan, trials);
    // A constraint may have ruled out the fallback.
    let has_fallback = trials.iter().any(|trial| trial.k == plan.fallback);
    let choice = field.proposal().filter(|proposal| !has_fallback || field.shows_clusters(proposal));
    if field.candidates.is_empty() || (choice.is_none() && !has_fallback) {
        return Err(Error::invalid_k(format!(
            "No k from {} to {} suits both the constraints and the rows that have a weight and a value.",
            plan.min, plan.max
        )));
    }
    let chosen = choice.map(|choice| &field.candidates[choice.place]);
    Ok(Decision {
        k: chosen.map_or(plan.fallback, |candidate| candidate.k),
        basis: choice.map_or(Basis::Fallback, |choice| choice.basis),
        warnings: review(chosen, plan),
        candidates: field.candidates,
    })
}

fn review(choice: Option<&Candidate>, plan: &SearchPlan) -> Vec<Warning> {
    let Some(choice) = choice else {
        let message = format!("No candidate shows clusters, so k is the fallback, {}.", plan.fallback);
        return vec![Warning::new("NO_CLUSTERS", message)];
    };
    let mut warnings = Vec::new();
    if choice.k == plan.max && plan.max > plan.min {
        let message = format!("The choice is the last candidate, {}. A higher max may find a better one.", plan.max);
        warnings.push(Warning::new("K_AT_MAX", message));
    }
    if choice.has_tiny_cluster {
        let message = "The choice has a tiny cluster, which may be just outliers. See the option outliers.";
        warnings.push(Warning::new("TINY_CLUSTER", message));
    }
    warnings
}

/// The candidate that is chosen unless the references show that it gains nothing.
#[derive(Clone, Copy)]
struct Proposal {
    place: usize,
    basis: Basis,
    /// Its gaps leave no doubt that there are clusters.
    is_certain: bool,
}

/// The candidates of rising k that have been tried.
pub(super) struct Field<'a> {
    plan: &'a SearchPlan,
    trials: Vec<&'a Trial>,
    candidates: Vec<Candidate>,
    borders: Vec<Option<Borders>>,
}

impl<'a> Field<'a> {
    pub fn new(plan: &'a SearchPlan, all: &'a [Trial]) -> Self {
        let find = |k: usize| all.iter().find(|trial| trial.k == k);
        let trials: Vec<&Trial> = (plan.min..=plan.max).filter_map(find).collect();
        let candidates = trials.iter().map(|trial| Candidate::of(trial, find(trial.k - 1), plan)).collect();
        let borders =
            trials.iter().map(|trial| borders_of(trial, find(trial.k - 1)).filter(|_| plan.looks_for_gaps)).collect();
        Self { plan, trials, candidates, borders }
    }

    /// The k that will be proposed, if these are all the trials and it needs references.
    pub fn k_in_doubt(&self) -> Option<usize> {
        self.proposal().filter(|proposal| !proposal.is_certain).map(|proposal| self.trials[proposal.place].k)
    }

    /// Every k here that could be proposed once the trials of other shares are known.
    pub fn contenders(&self) -> Vec<usize> {
        let needs_neighbours = matches!(self.plan.criterion, Criterion::Pham | Criterion::Gap)
            || self.trials.iter().any(|trial| trial.spare_rows.is_some());
        let leaders = [self.best_score(), self.most_groups()];
        let may_win =
            |&place: &usize| needs_neighbours || leaders.contains(&Some(place)) || self.likely(place).is_some();
        let places = (0..self.trials.len()).filter(may_win);
        places.map(|place| self.trials[place].k).collect()
    }

    fn shows_clusters(&self, &Proposal { place, basis, is_certain }: &Proposal) -> bool {
        let (trial, candidate) = (self.trials[place], &self.candidates[place]);
        match self.plan.criterion {
            Criterion::Pham => candidate.pham.is_some_and(|pham| pham < PHAM_THRESHOLD),
            _ if self.plan.tests_favourite && basis == Basis::Criterion && self.leaves_scraps(place) => false,
            _ if self.plan.tests_favourite && !is_certain && self.cuts_one_cloud(place) => false,
            _ => trial.k > 1 && (is_certain || !self.plan.tests_favourite || !trial.gains_nothing()),
        }
    }

    /// Where most rows are alone, the few pairs decide the score, and one close pair beats the references by chance.
    fn leaves_scraps(&self, place: usize) -> bool {
        let trial = self.trials[place];
        self.plan.looks_for_gaps
            && trial.row_count < FEWEST_ROWS_BY_SCORE * trial.k as f64
            && trial.dispersions.clustered > 0.0
    }

    /// A skewed cloud gains more from being cut than the even references do. But its ratio of variances has no peak,
    /// and its borders are more crowded than theirs.
    fn cuts_one_cloud(&self, place: usize) -> bool {
        self.borders[place].is_some_and(|borders| borders.groups < 2 && borders.typical < CROWDED_BORDERS)
            && self.trials[place].spare_rows.is_none()
            && self.best_score().is_some_and(|favourite| favourite + 2 >= self.trials.len() && self.trials.len() > 5)
            && !self.is_clear_peak(place)
    }

    /// The ratio of variances tells clusters that overlap better than their borders do, but only where it has a peak.
    /// It has none if the clusters differ in one direction or have few rows, since every further cut then raises it.
    fn proposal(&self) -> Option<Proposal> {
        let favourite = self.favourite()?;
        let by_score = Proposal { place: favourite, basis: Basis::Criterion, is_certain: false };
        let by_gaps = |place: usize, is_certain| Proposal { place, basis: Basis::Separation, is_certain };
        let has_peak = self.is_clear_peak(favourite);
        let likeliest = || self.best(&|place| Some(self.likely(place)?.evidence));
        let Some((place, borders)) = self.most_groups().or_else(likeliest).and_then(|at| Some((at, self.borders[at]?)))
        else {
            return Some(by_score);
        };
        if has_peak && !(borders.all_open && (place >= favourite || borders.separation >= FAR_APART)) {
            return Some(by_score);
        }
        // Smaller clusters have less evidence for gaps that are just as wide.
        let (has_cuts, wide) = (borders.groups > 1 && !borders.all_open, borders.separation.min(WIDEST_COMPARED));
        let suits = |other: usize| {
            self.likely(other).is_some_and(|finer| match has_cuts {
                true => self.trials[other].k == borders.groups,
                false => other > place && finer.separation >= LIKE_SEPARATION * wide,
            })
        };
        let place = match (0..self.trials.len()).rev().find(|&other| suits(other)) {
            Some(other) => other,
            // A gap among mere cuts is no reason to cut more often than the score asks.
            None if has_cuts && favourite < place => return Some(by_score),
            None => place,
        };
        Some(by_gaps(place, borders.all_open && !self.candidates[place].has_tiny_cluster))
    }

    /// The first place with the highest merit, if any has one.
    fn best(&self, merit: &dyn Fn(usize) -> Option<f64>) -> Option<usize> {
        let merits: Vec<f64> = (0..self.trials.len()).map(|place| merit(place).unwrap_or(f64::NAN)).collect();
        let best = argmin(merits.iter().map(|merit| -merit));
        (*merits.get(best)? > f64::NEG_INFINITY).then_some(best)
    }

    fn best_score(&self) -> Option<usize> {
        self.best(&|place| self.candidates[place].merit(self.plan.criterion))
    }

    /// The fewest clusters that keep the most groups apart.
    fn most_groups(&self) -> Option<usize> {
        self.best(&|place| Some(self.borders[place].filter(|borders| borders.groups > 1)?.groups as f64))
    }

    /// A candidate's borders, if all are likely to be gaps.
    fn likely(&self, place: usize) -> Option<Borders> {
        self.borders[place].filter(|borders| borders.evidence >= LEAST_EVIDENCE)
    }

    fn is_clear_peak(&self, place: usize) -> bool {
        let (trial, score) =
            (self.trials[place], |at: usize| self.candidates[at].calinski_harabasz.unwrap_or(f64::NAN));
        let falls_at = |later: usize| score(later) < AFTER_PEAK_SHARE * score(place);
        // Past the number of distinct rows there is nothing left to cut.
        let ends_at = |later: usize| self.trials[later].sizes.len() < self.trials[later].k;
        trial.row_count >= FEWEST_ROWS_AT_PEAK * trial.k as f64
            && (place + 1..self.trials.len()).any(|later| falls_at(later) || ends_at(later))
    }

    /// The criterion's own choice. Tibshirani's rule for the gap statistic takes the first k that the next does not
    /// beat by a standard error. With many clusters that stops on an early bump, so low peaks are passed over.
    fn favourite(&self) -> Option<usize> {
        let highest = self.best_score()?;
        if self.plan.criterion != Criterion::Gap {
            return Some(highest);
        }
        let gap = |place: usize| self.candidates[place].gap.unwrap_or(f64::NAN);
        let least_peak = gap(0) + GAP_PEAK_SHARE * (gap(highest) - gap(0));
        let is_peak = |place: usize| gap(place) >= gap(place + 1) - self.candidates[place + 1].gap_error.unwrap_or(0.0);
        Some((0..highest).find(|&place| gap(place) >= least_peak && is_peak(place)).unwrap_or(highest))
    }
}

/// Clusters with a shape may cross. They count as apart too if one fewer would fit far worse.
fn borders_of(trial: &Trial, fewer: Option<&Trial>) -> Option<Borders> {
    let mut borders = trial.borders?;
    if let Some((freedom, fewer)) = trial.spare_rows.zip(fewer) {
        let evidence = evidence_of_fall(fewer.dispersions.clustered / trial.dispersions.clustered, freedom);
        borders.evidence = borders.evidence.max(evidence);
        if evidence >= 1.0 {
            borders = Borders { all_open: true, groups: trial.sizes.len(), separation: FAR_APART, ..borders };
        }
    }
    Some(borders)
}
