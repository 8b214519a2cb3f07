//! The best default answer for a table: which columns to use and how, the segments for each k, which k, and an account
//! of the segments. `docs/segment-method.md` gives the reasons.

mod account;
mod choice;
mod coding;
mod columns;
mod contrasts;
mod gapped;
mod margins;
mod merges;
mod relations;
mod rules;
mod sample;
mod scattered;
mod search;
mod separation;
mod soft;
mod stability;
mod types;
mod views;

pub use account::{accounts, confidence};
pub use types::{Account, Accounts, ColumnRequest, Fate, SegmentRequest, Segmented, Segments, Structure, Treatment};

use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::random::Random;
use choice::Trial;
use sample::{Draw, coded};
use search::{Method, Search};
use soft::{Fit, Rows};
use stability::{cohesion, flows};

/// Segments are searched for in this many rows, or in `SEARCH_ROWS_PER_SEGMENT` for each if that is more.
const SEARCH_ROWS: usize = 2000;
const SEARCH_ROWS_PER_SEGMENT: usize = 40;
/// Codings and final parameters are estimated on up to this many times the rows of the search.
const FINAL_ROWS_PER_SEARCH_ROW: usize = 10;
/// How many candidates are tested on each bootstrap sample in turn. All are on the first two.
const CONTENDERS: [usize; 7] = [usize::MAX, usize::MAX, 5, 4, 3, 3, 2];
/// Then whichever leads is tested until it has had this many.
const SAMPLES_OF_BEST: usize = 10;
/// The default range of k ends at this, or where a segment would have fewer than `FEWEST_ROWS_PER_SEGMENT`.
const USUAL_MOST_SEGMENTS: usize = 12;
const FEWEST_ROWS_PER_SEGMENT: usize = 4;
/// The random streams of the bootstrap samples start here. Those below are the draw's and the search's.
const SAMPLE_STREAMS: u64 = 2;

/// `raw` holds the fitted and the described columns in the user's units. `report` takes the fraction done.
pub fn segment(raw: &Dataset, request: &SegmentRequest, report: &dyn Fn(f64)) -> Result<Segmented> {
    if request.columns.len() != raw.width() {
        return Err(Error::invalid_option("Each column needs its settings."));
    }
    let stream = |number: u64| Random::stream(request.seed as u64, number);
    let size = SEARCH_ROWS.max(SEARCH_ROWS_PER_SEGMENT.saturating_mul(request.max.or(request.min).unwrap_or(0)));
    let mut random = stream(0);
    let many = Draw::at_most(size.saturating_mul(FINAL_ROWS_PER_SEARCH_ROW), raw, &mut random).of(raw);
    let prepared = columns::prepare(&many, &Draw::at_most(size, &many, &mut random), &request.columns)?;
    let many = coded(&many, &prepared.columns, &prepared.fitted)?;
    let many = Draw::at_most(usize::MAX, &many, &mut random).of(&many);
    let few = Draw::at_most(size, &many, &mut random);
    let many = scattered::filled(&many, &few).unwrap_or(many);
    let search = Search::new(few.of(&many), &prepared.emphasis, stream(1))?;

    let rows = search.all.rows.data.len();
    let least = request.min.unwrap_or(request.max.unwrap_or(2).min(2));
    let most = request.max.unwrap_or((rows / FEWEST_ROWS_PER_SEGMENT).min(USUAL_MOST_SEGMENTS).max(least)).min(rows);
    if least == 0 || least > most {
        let rows = many.len();
        return Err(Error::invalid_k(format!(
            "k must be from 1 to {rows}, the number of rows with a value, but is {least}."
        )));
    }
    let many = (many.len() > rows).then(|| Rows::new(many, search.estimator(Method::Groups)));
    let mut trials: Vec<Trial> = Vec::new();
    for k in least..=most {
        report(0.05 + 0.45 * ((k - least) as f64 / (most + 1 - least) as f64).powi(2));
        let mut solution = search.solve(k)?;
        let shares = search.finish(&mut solution, many.as_ref());
        if trials.last().is_none_or(|last| solution.fit.k() > last.solution.fit.k()) {
            trials.push(Trial::new(&search, solution, shares));
        }
    }

    for number in 0.. {
        report(0.5 + 0.4 * (number as f64 / SAMPLES_OF_BEST as f64).min(1.0).sqrt());
        let best = choice::best(&trials);
        let leaders = match CONTENDERS.get(number) {
            Some(&count) => choice::contenders(&trials, count),
            None if trials[best].recoveries.agreements.len() < SAMPLES_OF_BEST => vec![best],
            None => break,
        };
        // Every k is tried on the same samples, so that their luck cancels in a comparison.
        let sample = search.bootstrap(stream(SAMPLE_STREAMS + number as u64));
        for &at in &leaders {
            let Trial { solution, recoveries, .. } = &mut trials[at];
            recoveries.test(&search, solution, &sample)?;
        }
    }

    // Stability across k needs a neighbour, even where one k was asked for.
    let k = trials[0].solution.fit.k();
    let others = if trials.len() == 1 { vec![k - 1, k + 1] } else { Vec::new() };
    let mut neighbours = Vec::new();
    for k in others.into_iter().filter(|k| (2..=rows).contains(k)) {
        neighbours.push(search.solve(k)?.fit);
    }
    let scores = choice::scores(&trials);
    Ok(Segmented {
        treatments: prepared.treatments,
        candidates: (0..trials.len()).map(|at| segments(&search, &trials, at, scores[at], &neighbours)).collect(),
        chosen: choice::best(&trials),
        diagonal: search.estimator(Method::Groups).layout.band == 1,
    })
}

/// A trial as the caller gets it. `others` are partitions at a neighbouring k that are no trials.
fn segments(search: &Search, trials: &[Trial], at: usize, score: f64, others: &[Fit]) -> Segments {
    let (data, trial) = (&search.all.rows.data, &trials[at]);
    let fit = &trial.solution.fit;
    let flows_to = |other: &Fit| flows(data, fit, other);
    let before = at.checked_sub(1).map(|before| &trials[before].solution.fit);
    let after = trials.get(at + 1).map(|after| &after.solution.fit);
    let neighbours = before.into_iter().chain(after).chain(others).filter(|other| other.k() > 1);
    let neighbours: Vec<Matrix> = neighbours.map(flows_to).collect();
    let across = |segment: usize| match neighbours.len() {
        0 => 1.0,
        count => neighbours.iter().map(|flows| cohesion(flows.row(segment))).sum::<f64>() / count as f64,
    };
    Segments {
        score,
        structure: trial.structure(),
        stability: trial.recoveries.mean(),
        shares: trial.shares.clone(),
        recoveries: trial.recoveries.matches.concat(),
        cohesions: (0..fit.k()).map(across).collect(),
        sources: before.map(|before| flows_to(before).into_values()).unwrap_or_default(),
        prototypes: search.estimator(trial.solution.method).prototypes(&fit.components).into_values(),
    }
}
