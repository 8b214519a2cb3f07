//! What becomes of each column: its coding, and whether it has a say.

use super::relations::{Verdict, screen};
use super::sample::{Draw, coded};
use super::{ColumnRequest, Fate, Treatment, coding};
use crate::data::{Column, Dataset, Kind, Scaling};
use crate::error::{Error, Result};

pub struct Prepared {
    /// All the columns, with their codings.
    pub columns: Vec<Column>,
    pub treatments: Vec<Treatment>,
    /// The indices of those that have a say, and how much each counts where the segments are first cut.
    pub fitted: Vec<usize>,
    pub emphasis: Vec<f64>,
}

/// `raw` is in the user's units, and `few` are some of its rows, enough to show how the columns are related.
pub fn prepare(raw: &Dataset, few: &Draw, requests: &[ColumnRequest]) -> Result<Prepared> {
    let weights = raw.weights().map(<[f64]>::to_vec);
    let standard =
        Dataset::training(raw.values().clone(), raw.columns().to_vec(), weights, Scaling::Standard, &mut Vec::new())?;
    let mut columns = standard.columns().to_vec();
    let mut fates = Vec::new();
    for (index, (column, request)) in columns.iter_mut().zip(requests).enumerate() {
        let sample = raw.sample_of(index);
        let varies = sample.iter().any(|&(value, _)| value != sample[0].0);
        if varies && column.kind == Kind::Numeric {
            column.coding = coding::learn(sample, request.log, request.clip);
        }
        fates.push(match request.fit {
            Some(false) => Fate::Described,
            _ if varies => Fate::Fitted,
            _ => Fate::Constant,
        });
    }
    let eligible: Vec<usize> = (0..columns.len()).filter(|&index| fates[index] == Fate::Fitted).collect();
    if eligible.is_empty() {
        return Err(Error::invalid_data("No column that may make the segments has two different values."));
    }

    let forced: Vec<bool> = eligible.iter().map(|&index| requests[index].fit == Some(true)).collect();
    let verdicts = screen(&coded(&few.of(raw), &columns, &eligible)?, &forced);
    let (mut fitted, mut emphasis, mut originals) = (Vec::new(), Vec::new(), vec![None; columns.len()]);
    for (&index, verdict) in eligible.iter().zip(verdicts) {
        match verdict {
            Verdict::Keep(weight) => {
                fitted.push(index);
                emphasis.push(weight.max(1e-3));
            }
            Verdict::Repeats(at) => (fates[index], originals[index]) = (Fate::Repeats, Some(eligible[at])),
            Verdict::Unrelated => fates[index] = Fate::Unrelated,
        }
    }
    let treat = |index: usize| Treatment {
        coding: columns[index].coding.clone(),
        fate: fates[index],
        original: originals[index],
    };
    Ok(Prepared { treatments: (0..columns.len()).map(treat).collect(), columns, fitted, emphasis })
}
