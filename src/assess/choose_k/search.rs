//! Fits and measures a share of the candidates.

use super::rule::Field;
use super::{SearchOptions, SearchPlan, Trial, decide};
use crate::assess::borders::{Steps, borders};
use crate::assess::partition::{assigned_rows, signed};
use crate::assess::reference::{Dispersions, Reference, rows_in_clusters, unconstrained};
use crate::assess::separation::davies_bouldin;
use crate::assess::silhouette::{Sample, silhouette};
use crate::data::statistics::order_by;
use crate::data::{Column, Dataset, Kind};
use crate::error::{ErrorKind, Result};
use crate::family::{Family, Pairwise};
use crate::fit::{self, FitOptions, Model, Share};
use crate::random::Random;

/// Large data has its candidates fitted to a weighted sample, of the greater of these sizes.
const SAMPLE_ROWS: usize = 4000;
const SAMPLE_ROWS_PER_CLUSTER: usize = 200;
/// Data is large from this many times the size of the sample.
const SAMPLE_GAIN: usize = 5;
/// Keeps the sample's random stream apart from those of a fit's restarts.
const SAMPLE_STREAM: u64 = 1 << 42;
/// If the models would hold more labels than this between them, they are dropped and the chosen one is fitted again.
const MOST_LABELS_KEPT: usize = 2_000_000;

/// What one share of a search found.
pub struct Findings {
    pub plan: SearchPlan,
    pub trials: Vec<Trial>,
    /// The fit to all the data, for each k of this share that can be the choice.
    pub models: Vec<(usize, Model)>,
}

/// `report` is called with the fraction of the work that is done.
pub fn search(
    data: &Dataset,
    (family, pairwise): (&Family, &Pairwise),
    (asked, options): (SearchOptions, &FitOptions),
    share: Share,
    report: &dyn Fn(f64) -> Result<()>,
) -> Result<Findings> {
    // Rows of no weight or no value are set aside first, so that they cannot sway any score or random draw.
    let subset = data.active_rows().map(|rows| data.subset(&rows));
    let active = subset.as_ref().unwrap_or(data);
    let plan = SearchPlan::new(asked, active.len(), pairwise.has_points().then_some(data.width()))?;
    let sample = draw_sample(active, family, &plan, options)?;
    let fitted = sample.as_ref().unwrap_or(active);
    let whole = fit::fit(fitted, family, 1, &unconstrained(options))?;
    let mut bench = Bench { active, fitted, family, pairwise, options, plan, steps: Steps::of(fitted), whole: 0.0 };
    bench.whole = family.distance.dispersion(active, bench.assign_all(&whole)?.0);

    // Pham's statistic compares with one cluster fewer.
    let mut ks: Vec<usize> = (plan.min.max(2) - 1..=plan.max).collect();
    ks.extend(Some(plan.fallback).filter(|fallback| !ks.contains(fallback)));
    let ks: Vec<usize> = ks.into_iter().skip(share.index).step_by(share.count).filter(|&k| k <= active.len()).collect();
    let keeps_models = std::ptr::eq(fitted, data) && data.len().saturating_mul(ks.len()) <= MOST_LABELS_KEPT;
    let steps = (ks.len() * if plan.scores_gap { 2 } else { 1 } + 2) as f64;

    let (mut trials, mut kept, mut rows_kept) = (Vec::new(), Vec::new(), Vec::new());
    for (done, &k) in ks.iter().enumerate() {
        let model = match fit::fit(fitted, family, k, options) {
            Err(error) if error.kind() == ErrorKind::ImpossibleConstraint => continue,
            model => model?,
        };
        trials.push(bench.measure(k, &model)?);
        rows_kept.push(rows_in_clusters(&model));
        kept.push(keeps_models.then_some(model));
        report((done + 1) as f64 / steps)?;
    }

    let is_whole = share.count == 1;
    let tested = match Field::new(&plan, &trials) {
        _ if plan.scores_gap => ks.clone(),
        _ if !plan.tests_favourite => Vec::new(),
        field if is_whole => field.k_in_doubt().into_iter().collect(),
        field => field.contenders(),
    };
    let mut shared_reference = None;
    let to_test = trials.iter_mut().zip(&rows_kept).filter(|(trial, _)| tested.contains(&trial.k));
    for (done, (trial, rows)) in to_test.enumerate() {
        let reference = match shared_reference.take() {
            Some(reference) if rows.is_none() => reference,
            _ => Reference::new(fitted, family, rows.as_deref())?,
        };
        trial.references = reference.dispersions(trial.k, options, plan.references)?;
        shared_reference = rows.is_none().then_some(reference);
        report(((ks.len() + done + 1) as f64).min(steps - 1.0) / steps)?;
    }

    let finalists = match is_whole {
        true => vec![decide(&plan, &trials)?.k],
        false => [Field::new(&plan, &trials).contenders(), vec![plan.fallback]].concat(),
    };
    let mut models = Vec::new();
    for (&Trial { k, .. }, model) in trials.iter().zip(kept).filter(|(trial, _)| finalists.contains(&trial.k)) {
        models.push((k, model.map_or_else(|| fit::fit(data, family, k, options), Ok)?));
    }
    Ok(Findings { plan, trials, models })
}

/// `None` if the data is small, or if a constraint concerns its very rows.
fn draw_sample(data: &Dataset, family: &Family, plan: &SearchPlan, options: &FitOptions) -> Result<Option<Dataset>> {
    let most = plan.max.max(plan.fallback);
    let size = SAMPLE_ROWS.max(SAMPLE_ROWS_PER_CLUSTER.saturating_mul(most));
    let is_constrained = options.outliers > 0.0 || options.sizes.is_some() || options.group_rule.is_some();
    if is_constrained || data.len() / SAMPLE_GAIN < size {
        return Ok(None);
    }
    let random = &mut Random::stream(options.seed as u64, SAMPLE_STREAM);
    let (rows, weights) = fit::coreset(data, family, most, size, random)?;
    // A few rows may hold nearly all of the weight.
    Ok((rows.len() >= most).then(|| data.subset(&rows).with_weights(Some(weights))))
}

/// All that the measuring of a fit needs.
struct Bench<'a> {
    active: &'a Dataset,
    /// The active rows, or a sample of them.
    fitted: &'a Dataset,
    family: &'a Family,
    pairwise: &'a Pairwise,
    options: &'a FitOptions,
    plan: SearchPlan,
    steps: Steps,
    /// The dispersion of all the active rows in one cluster.
    whole: f64,
}

impl Bench<'_> {
    fn measure(&self, k: usize, model: &Model) -> Result<Trial> {
        let Self { active, fitted, family, .. } = *self;
        let (objective, labels) = self.assign_all(model)?;
        let dispersions = match rows_in_clusters(model) {
            Some(_) => Dispersions::of(fitted, family, model, self.options)?,
            None => Dispersions { whole: self.whole, clustered: family.distance.dispersion(active, objective) },
        };
        let mut sizes = vec![0.0; model.clusters.len()];
        for (row, &label) in labels.iter().enumerate().filter(|&(_, &label)| label != fit::UNASSIGNED) {
            sizes[label as usize] += active.weight(row);
        }
        let sample = Sample { size: self.plan.sample, seed: self.options.seed };
        let silhouette = match sizes.len() {
            1 => None,
            _ => Some(silhouette(fitted, self.pairwise, signed(&model.labels), sample)?.mean),
        };
        let spans = |column: &Column| match column.kind {
            Kind::Nominal => column.level_count.max(2) - 1,
            _ => 1,
        };
        Ok(Trial {
            k,
            objective,
            row_count: assigned_rows(active, signed(&labels)),
            dispersions,
            dimensions: active.columns().iter().map(spans).sum(),
            spare_rows: family.has_shape().then(|| spare_rows(model, family.rule.least_rows())),
            silhouette,
            davies_bouldin: davies_bouldin(fitted, family, model)?,
            borders: borders(fitted, family, model, &self.steps)?,
            references: Vec::new(),
            sizes,
        })
    }

    /// The objective and the labels of all the active rows, under a model of the fitted ones.
    fn assign_all(&self, model: &Model) -> Result<(f64, Vec<u32>)> {
        let (active, family, prototypes) = (self.active, self.family, &model.prototypes);
        if std::ptr::eq(active, self.fitted) {
            return Ok((model.objective, model.labels.clone()));
        }
        let labels = fit::predict(active, &*family.distance, prototypes)?;
        Ok((active.weighted_sum(&family.own_losses(active, prototypes, &labels)?), labels))
    }
}

/// None are spare if a cluster has so few that it could owe its fit to chance.
fn spare_rows(model: &Model, least_rows: usize) -> f64 {
    let mut spare = vec![-(least_rows as f64); model.clusters.len()];
    model.labels.iter().filter(|&&label| label != fit::UNASSIGNED).for_each(|&label| spare[label as usize] += 1.0);
    let order = order_by(spare.iter().copied());
    if spare[order[0]] < least_rows as f64 { 0.0 } else { order.iter().take(2).map(|&cluster| spare[cluster]).sum() }
}
