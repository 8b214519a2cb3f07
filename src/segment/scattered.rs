//! Fills scattered gaps for the search. Each different set of gaps costs a small inversion in every soft step, and in a
//! wide table nearly every row has its own. The rest of such a row says nearly all that its segment could add.

use super::sample::Draw;
use super::search::layout_of;
use super::soft::Rows;
use crate::data::Dataset;
use crate::family::mixture::{Estimator, Gaps};

/// With fewer columns of numbers, the sets of gaps are few and each gap matters more.
const FEWEST_NUMBERS: usize = 8;
/// Of a column, and of a row's numbers. More fills would make a column look steadier than it is.
const MOST_FILLED_SHARE: f64 = 0.25;
const STEPS: usize = 5;

/// The coded `data` with those gaps at their expected values, by regression on the rest in a `few` of its rows.
/// `None` if it is to stay as it is.
pub fn filled(data: &Dataset, few: &Draw) -> Option<Dataset> {
    let layout = layout_of(data);
    let numbers = layout.numbers.len();
    if numbers < FEWEST_NUMBERS || !data.has_gaps() {
        return None;
    }
    let few = few.of(data);
    let is_sparse = |&index: &usize| (few.sample_of(index).len() as f64) < (1.0 - MOST_FILLED_SHARE) * few.len() as f64;
    let sparse: Vec<bool> = layout.numbers.iter().map(is_sparse).collect();
    let estimator = Estimator::new(layout, false, &few);
    let whole = Rows::new(few, &estimator).refine(&estimator, estimator.unfitted(), STEPS, false).components;
    let (layout, mut center) = (&estimator.layout, estimator.origin.clone());
    layout.numbers.iter().zip(&whole.means.row(0)[1..]).for_each(|(&index, mean)| center[index] += mean);

    let (mut values, mut deviation, mut gaps) = (data.values().clone(), vec![0.0; numbers], Vec::new());
    for row in values.rows_mut() {
        layout.deviate(row, &center, &mut deviation, &mut gaps);
        let scattered = || gaps.iter().filter(|&&number| !sparse[number]);
        if (1..=(MOST_FILLED_SHARE * numbers as f64) as usize).contains(&scattered().count()) {
            Gaps::new(&whole.precision, layout.band, &gaps).fill(&whole.precision, layout.band, &mut deviation);
            scattered()
                .for_each(|&number| row[layout.numbers[number]] = center[layout.numbers[number]] + deviation[number]);
        }
    }
    Some(data.with_points(values).with_weights(data.weights().map(<[f64]>::to_vec)))
}
