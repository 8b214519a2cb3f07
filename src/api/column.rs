//! What a column of an array holds, and how its cells become the numbers that the engine takes.

use crate::data::{Column, Kind};
use crate::error::{Error, Result, number_phrase};
use ndarray::ArrayView1;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The name, kind and weight of a column.
///
/// ```
/// use kcentroids::{ColumnSpec, DistanceSpec, Kcca};
/// use ndarray::array;
///
/// let visits = array![[23.0, 1.0], [1.0, 1.0], [11.0, 7.0], [13.0, 7.0]];
/// let columns = [ColumnSpec::cyclic("hour", 24.0), ColumnSpec::nominal("shop").weight(0.5)];
/// let model = Kcca::params(2).family(DistanceSpec::Gower).columns(columns).fit(visits.view())?;
/// assert_eq!(model.predict(array![[0.0, 1.0]].view())?[0], model.labels()[0]);
/// # Ok::<(), kcentroids::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[must_use]
pub struct ColumnSpec {
    pub(super) name: String,
    /// Its place among all the columns of the data. A model from JavaScript may have left some out.
    pub(super) index: usize,
    #[serde(rename = "type")]
    kind: Kind,
    weight: f64,
    /// The categories, in the order of their codes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    levels: Option<Vec<Value>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    period: Option<f64>,
    /// Some JavaScript records lacked it. It is only kept here, to be saved again.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    optional: Option<bool>,
}

impl ColumnSpec {
    /// Differences count.
    pub fn numeric(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            index: 0,
            kind: Kind::Numeric,
            weight: 1.0,
            levels: None,
            period: None,
            optional: None,
        }
    }

    /// Only the order counts; values become their quantiles.
    pub fn ordinal(name: impl Into<String>) -> Self {
        Self { kind: Kind::Ordinal, ..Self::numeric(name) }
    }

    /// Each distinct number is a category, and any two are 1 apart.
    pub fn nominal(name: impl Into<String>) -> Self {
        Self { kind: Kind::Nominal, ..Self::numeric(name) }
    }

    /// No and yes, as 0 and 1.
    pub fn binary(name: impl Into<String>) -> Self {
        Self { kind: Kind::Binary, ..Self::numeric(name) }
    }

    /// Hours, months or angles, where the end meets the start.
    pub fn cyclic(name: impl Into<String>, period: f64) -> Self {
        Self { kind: Kind::Cyclic, period: Some(period), ..Self::numeric(name) }
    }

    /// Multiplies the column's term in the distance.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    pub(super) fn to_column(&self) -> Column {
        let (level_count, period) = (self.levels.as_ref().map_or(0, Vec::len), self.period.unwrap_or(0.0));
        Column { kind: self.kind, weight: self.weight, level_count, period, ..Column::numeric(&self.name) }
    }

    /// Sets the column's place in the data of a fit, and takes any categories from its cells.
    pub(super) fn learn(&mut self, index: usize, cells: ArrayView1<f64>) -> Result<()> {
        if cells.iter().all(|cell| cell.is_nan()) {
            return Err(Error::invalid_data(format!("There is no value in {}.", self.to_column().label())));
        }
        self.index = index;
        self.levels = (self.kind == Kind::Nominal).then(|| distinct_values(cells));
        Ok(())
    }

    /// A centre's value, with the code of a category turned back into the number that it stands for.
    pub(super) fn decode(&self, code: f64) -> f64 {
        let (values, nearest) = (self.level_values().unwrap_or_default(), code.round() as usize);
        let index = if self.kind == Kind::Cyclic { nearest.checked_rem(values.len()) } else { Some(nearest) };
        index.and_then(|index| values.get(index)).or(values.last()).copied().unwrap_or(code)
    }

    /// The levels, if they are all numbers. Cells then hold those numbers, and otherwise the index of their level.
    fn level_values(&self) -> Option<Vec<f64>> {
        let value = |level: &Value| match level {
            Value::String(text) => text.trim().parse().ok().filter(|value: &f64| value.is_finite()),
            Value::Bool(flag) => Some(f64::from(*flag)),
            other => other.as_f64(),
        };
        self.levels.as_ref().filter(|_| self.kind != Kind::Binary)?.iter().map(value).collect()
    }

    pub(super) fn fault(&self, width: usize) -> Option<&'static str> {
        let is_moderate = |value: f64| (1e-30..=1e30).contains(&value);
        match (self.kind, self.levels.as_ref().map(Vec::len)) {
            _ if self.index >= width => Some("an index among the data's columns"),
            _ if !is_moderate(self.weight) => Some("a weight from 1e-30 to 1e30"),
            (Kind::Cyclic, _) if !self.period.is_some_and(is_moderate) => Some("a period from 1e-30 to 1e30"),
            (Kind::Nominal, None) | (_, Some(0)) => Some("at least one category"),
            (Kind::Nominal, Some(65_537..)) => Some("at most 65,536 categories"),
            _ => None,
        }
    }

    /// Writes the code of each cell. `is_start` marks centroids, in which a binary column may hold a share.
    pub(super) fn code<'a>(
        &self,
        cells: ArrayView1<f64>,
        is_start: bool,
        codes: impl Iterator<Item = &'a mut f64>,
    ) -> Result<()> {
        let column = self.to_column();
        let mut by_value: Option<Vec<(f64, usize)>> =
            self.level_values().map(|values| values.into_iter().zip(0..).collect());
        by_value.iter_mut().for_each(|levels| levels.sort_by(|a, b| a.0.total_cmp(&b.0)));
        let level_of = |cell: f64| match &by_value {
            Some(levels) => levels
                .get(levels.partition_point(|level| level.0 < cell))
                .filter(|level| level.0 == cell)
                .map(|level| level.1),
            None => Some(cell as usize).filter(|&index| index as f64 == cell && index < column.level_count),
        };
        for (row, (&cell, code)) in cells.iter().zip(codes).enumerate() {
            let refuse = |rule: &str| {
                Error::out_of_domain(format!("Row {row}, {} is {}, but {rule}.", column.label(), number_phrase(cell)))
            };
            *code = match self.kind {
                _ if !cell.is_finite() => cell,
                Kind::Binary if cell == 0.0 || cell == 1.0 || is_start => cell,
                Kind::Binary => return Err(refuse("a binary column takes only 0, 1 and gaps")),
                _ if self.levels.is_none() => cell,
                kind => match level_of(cell) {
                    Some(level) => level as f64,
                    // A category that the fit never saw matches no centroid.
                    None if kind == Kind::Nominal && !is_start => column.level_count as f64,
                    None if kind == Kind::Ordinal && !is_start => f64::NAN,
                    None => return Err(refuse("that is none of the column's categories")),
                },
            };
        }
        Ok(())
    }
}

/// Rising, so that the codes do not depend on the order of the rows.
fn distinct_values(cells: ArrayView1<f64>) -> Vec<Value> {
    let mut values: Vec<f64> = cells.iter().copied().filter(|cell| cell.is_finite()).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values.into_iter().map(Value::from).collect()
}
