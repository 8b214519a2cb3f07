//! What a column holds, and the map between the user's units and the coded ones that the engine works in.

use crate::kernel::cycle::wrapped;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    Numeric,
    /// Only the order of the values counts; they are coded as their quantiles.
    Ordinal,
    /// Cells are level numbers from 0. A number past the last level is a category that the fit never saw.
    Nominal,
    /// Cells are 0 or 1.
    Binary,
    Cyclic,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Column {
    pub name: String,
    pub kind: Kind,
    pub weight: f64,
    /// The number of categories of a nominal column.
    pub level_count: usize,
    /// The length of a cyclic column's cycle, in the user's units.
    pub period: f64,
    #[serde(default)]
    pub coding: Coding,
}

/// Learned from the training data. A coded value is `(value - offset) / scale`, an ordinal value being first
/// replaced by its quantile, and a number first held within `limits` and bent at `knee`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Coding {
    pub offset: f64,
    pub scale: f64,
    /// An ordinal column's distinct values, rising.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<f64>,
    /// The quantile of each of `values`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub quantiles: Vec<f64>,
    /// A number becomes `ln(1 + size / knee)`, with its sign: a log that takes 0 and negative values too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub knee: Option<f64>,
    /// The least and the greatest number. One beyond them counts as the nearer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limits: Option<[f64; 2]>,
}

impl Coding {
    /// A number on the scale that `offset` and `scale` apply to.
    pub fn shape(&self, value: f64) -> f64 {
        // Unlike `clamp`, comparisons cannot panic on the limits of a damaged model.
        self.bend(self.limits.map_or(value, |[low, high]| {
            if value < low {
                low
            } else if value > high {
                high
            } else {
                value
            }
        }))
    }

    pub fn bend(&self, value: f64) -> f64 {
        self.knee.map_or(value, |knee| ((value.abs() + knee).ln() - knee.ln()).copysign(value))
    }

    pub fn unbend(&self, bent: f64) -> f64 {
        self.knee.map_or(bent, |knee| ((bent.abs() + knee.ln()).exp() - knee).copysign(bent))
    }
}

impl Default for Coding {
    fn default() -> Self {
        Self { offset: 0.0, scale: 1.0, values: Vec::new(), quantiles: Vec::new(), knee: None, limits: None }
    }
}

impl Column {
    pub fn numeric(name: impl Into<String>) -> Self {
        let coding = Coding::default();
        Self { name: name.into(), kind: Kind::Numeric, weight: 1.0, level_count: 0, period: 0.0, coding }
    }

    /// Whether differences and averages of the coded values mean what they do for plain numbers.
    pub fn is_linear(&self) -> bool {
        !matches!(self.kind, Kind::Nominal | Kind::Cyclic)
    }

    pub fn coded_period(&self) -> f64 {
        self.period / self.coding.scale
    }

    /// Whether coding changes the values at all.
    pub fn is_recoded(&self) -> bool {
        self.kind == Kind::Cyclic || self.coding != Coding::default()
    }

    /// A gap stays a gap.
    pub fn encode(&self, value: f64) -> f64 {
        let Coding { offset, scale, values, quantiles, .. } = &self.coding;
        let shifted = interpolate(values, quantiles, self.coding.shape(value)) - offset;
        (if self.kind == Kind::Cyclic { wrapped(shifted, self.period) } else { shifted }) / scale
    }

    pub fn decode(&self, coded: f64) -> f64 {
        if !self.is_recoded() {
            return coded;
        }
        let Coding { offset, scale, values, quantiles, .. } = &self.coding;
        let shifted = if self.kind == Kind::Cyclic { wrapped(coded * scale, self.period) } else { coded * scale };
        let value = self.coding.unbend(interpolate(quantiles, values, shifted + offset));
        // Coding rounds, so a median of 3750 would come back as 3750.0000000000005. Prefer a short decimal
        // that has exactly this code.
        let places = 12 - value.abs().max(offset.abs()).max(*scale).log10().ceil() as i32;
        let unit = 10f64.powi(places.clamp(0, 22));
        let short = (value * unit).round() / unit + 0.0;
        if self.encode(short) == coded { short } else { value }
    }

    /// How a message refers to this column.
    pub fn label(&self) -> String {
        let is_index = !self.name.is_empty() && self.name.bytes().all(|byte| byte.is_ascii_digit());
        if is_index { format!("column {}", self.name) } else { format!("column \"{}\"", self.name) }
    }
}

/// The broken line through the points (`from`, `to`), level past its ends. With no points it is the identity.
fn interpolate(from: &[f64], to: &[f64], value: f64) -> f64 {
    let count = from.len().min(to.len());
    if count == 0 || value.is_nan() {
        return value;
    }
    match from[..count].partition_point(|&step| step <= value) {
        0 => to[0],
        above if above == count => to[count - 1],
        above => {
            let share = (value - from[above - 1]) / (from[above] - from[above - 1]);
            to[above - 1] + share * (to[above] - to[above - 1])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_decimals_survive_scaling() {
        let coding = Coding { offset: 32.1, scale: 27.5, ..Coding::default() };
        let column = Column { coding, ..Column::numeric("beak") };
        for tenths in 0..600 {
            let value = f64::from(tenths) / 10.0;
            assert_eq!(column.decode(column.encode(value)), value);
        }
    }

    #[test]
    fn unseen_ordinal_values_fall_between_their_neighbours() {
        let coding = Coding { values: vec![1.0, 3.0], quantiles: vec![0.25, 0.75], ..Coding::default() };
        let column = Column { kind: Kind::Ordinal, coding, ..Column::numeric("grade") };
        assert_eq!([0.0, 2.0, 9.0].map(|value| column.encode(value)), [0.25, 0.5, 0.75]);
    }
}
