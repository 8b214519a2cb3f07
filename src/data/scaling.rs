//! Learns each column's coding from the training data.

use super::statistics::{self, Weighted};
use super::{Coding, Column, Kind};
use crate::error::Warning;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Scaling {
    #[default]
    None,
    /// Mean and standard deviation.
    Standard,
    /// Median and median absolute deviation.
    Robust,
    /// Least value and range.
    Range,
}

impl Scaling {
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Standard => "standard",
            Self::Robust => "robust",
            Self::Range => "range",
        }
    }

    pub(super) fn applies_to(self, column: &Column) -> bool {
        match column.kind {
            Kind::Numeric => self != Self::None,
            Kind::Ordinal | Kind::Cyclic => true,
            Kind::Nominal | Kind::Binary => false,
        }
    }

    /// `sample` holds the column's available values.
    pub(super) fn learn(self, column: &Column, mut sample: Vec<Weighted>, warnings: &mut Vec<Warning>) -> Coding {
        if sample.is_empty() {
            return Coding::default();
        }
        if column.kind == Kind::Cyclic {
            return self.learn_cycle(column.period, &sample);
        }
        let mut coding =
            if column.kind == Kind::Ordinal { replace_by_quantiles(&mut sample) } else { Coding::default() };
        if self == Self::None {
            return coding;
        }
        let least = sample.iter().fold(f64::INFINITY, |least, &(value, _)| least.min(value));
        let range = sample.iter().fold(0.0, |range: f64, &(value, _)| range.max(value - least));
        (coding.offset, coding.scale) = match self {
            _ if range == 0.0 => {
                let message = format!("There is one value throughout {}, so it adds nothing.", column.label());
                warnings.push(Warning::new("CONSTANT_COLUMN", message));
                (least, 1.0)
            }
            Self::Standard => mean_and_deviation(&sample, range),
            Self::Robust => median_and_deviation(sample),
            Self::Range | Self::None => (least, range),
        };
        coding.scale = coding.scale.max(f64::MIN_POSITIVE);
        coding
    }

    /// A cycle has no middle to measure spread from, so its scale comes from the period alone.
    fn learn_cycle(self, period: f64, sample: &[Weighted]) -> Coding {
        let is_signed = sample.iter().any(|&(value, _)| value < 0.0);
        let scale = match self {
            Self::None => 1.0,
            Self::Standard => period / 12f64.sqrt(),
            Self::Robust => period / 4.0,
            Self::Range => period / 2.0,
        };
        Coding { offset: if is_signed { -period / 2.0 } else { 0.0 }, scale, ..Coding::default() }
    }
}

/// A value's quantile is the weight below it plus half of its own, as a share of the whole.
fn replace_by_quantiles(sample: &mut [Weighted]) -> Coding {
    let mut distinct = sample.to_vec();
    statistics::tally(&mut distinct);
    let total = statistics::total_weight(&distinct);
    let mut coding = Coding::default();
    let mut below = 0.0;
    for (value, weight) in distinct {
        coding.values.push(value);
        coding.quantiles.push((below + weight / 2.0) / total);
        below += weight;
    }
    for (value, _) in sample {
        *value = coding.quantiles[coding.values.partition_point(|step| step < value)];
    }
    coding
}

fn mean_and_deviation(sample: &[Weighted], range: f64) -> (f64, f64) {
    let mean = statistics::mean(sample);
    // Measured in ranges, so that the squares neither overflow nor vanish.
    let squares: f64 = sample.iter().map(|&(value, weight)| weight * ((value - mean) / range).powi(2)).sum();
    // Bessel's correction takes away one row, which weighs less than 1 where the weights are shares.
    let one_row = sample.iter().fold(1.0, |least: f64, &(_, weight)| least.min(weight));
    (mean, range * (squares / (statistics::total_weight(sample) - one_row)).sqrt())
}

pub fn median_and_deviation(mut sample: Vec<Weighted>) -> (f64, f64) {
    let median = statistics::median(&mut sample);
    sample.iter_mut().for_each(|(value, _)| *value = (*value - median).abs());
    let deviation = statistics::median(&mut sample);
    // The median deviation is 0 when most values are equal, though the rest still tell rows apart.
    (median, if deviation > 0.0 { deviation } else { statistics::mean(&sample) })
}
