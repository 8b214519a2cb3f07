//! An account of any partition: each segment's contrasts, rule and typical row, and how sure each row's segment is.

use super::contrasts::contrasts;
use super::rules::RuleFinder;
use super::types::Account;
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Distance;
use crate::matrix::Matrix;

/// `raw` is in the user's units. Only its first `fitted` columns made the segments, and so may stand in a rule.
/// `distances` are from each row to its centroid.
pub fn accounts(raw: &Dataset, fitted: usize, labels: &[u32], distances: &[f64], k: usize) -> Vec<Account> {
    let finder = RuleFinder::new(raw, fitted);
    let mut typical: Vec<Option<(usize, f64, usize)>> = vec![None; k];
    for (row, &label) in labels.iter().enumerate().filter(|&(row, _)| raw.weight(row) > 0.0) {
        // A row with gaps may be near the centroid only because little is known of it.
        let own = (raw.row(row)[..fitted].iter().filter(|cell| cell.is_nan()).count(), distances[row], row);
        if let Some(best) = typical.get_mut(label as usize).filter(|best| best.is_none_or(|best| own < best)) {
            *best = Some(own);
        }
    }
    let account = |(segment, contrasts): (usize, _)| {
        let (tests, precision, recall) = finder.rule(labels, segment as u32);
        Account { contrasts, tests, precision, recall, typical: typical[segment].map(|(_, _, row)| row) }
    };
    contrasts(raw, labels, k).into_iter().enumerate().map(account).collect()
}

/// How sure each row's nearest prototype is, from 0 to 1: its chance if the losses are those of a likelihood, and
/// otherwise its fuzzy membership. A row with no value gets 0.
pub fn confidence(
    data: &Dataset,
    distance: &dyn Distance,
    prototypes: &Matrix,
    is_likelihood: bool,
) -> Result<Vec<f64>> {
    let (k, mut confidence) = (prototypes.height(), vec![0.0; data.len()]);
    data.for_each_block(&mut |_, rows| {
        let rows: Vec<usize> = rows.iter().copied().filter(|&row| !data.is_blank(row)).collect();
        let mut values = vec![0.0; rows.len() * k];
        match is_likelihood {
            true => distance.losses(data, &rows, prototypes, &mut values)?,
            false => distance.distances(data, &rows, prototypes, &mut values)?,
        }
        for (&row, values) in rows.iter().zip(values.chunks(k)) {
            let least = values.iter().copied().fold(f64::INFINITY, f64::min);
            let odds = |&value: &f64| match is_likelihood {
                _ if value == least => 1.0,
                true => (least - value).exp(),
                false => (least / value).powi(2),
            };
            confidence[row] = 1.0 / values.iter().map(odds).sum::<f64>();
        }
        Ok(())
    })?;
    Ok(confidence)
}
