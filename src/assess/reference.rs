//! Data without clusters, for the gap statistic (Tibshirani, Walther and Hastie 2001) to compare with.

use crate::data::statistics::{self, Weighted};
use crate::data::{Column, Dataset, Kind};
use crate::error::Result;
use crate::family::{Family, Geometry};
use crate::fit::{self, FitOptions};
use crate::linalg::{Eigen, add_outer_product, add_scaled, multiply_transposed};
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};

const WIDEST_ROTATED: usize = 256;
/// Keeps the references' random streams apart from those of a fit's restarts.
const FIRST_STREAM: u64 = 1 << 41;

/// Independent columns, each spread as evenly as its kind allows.
pub struct Reference<'a> {
    data: &'a Dataset,
    columns: Vec<Spread>,
}

enum Spread {
    /// Uniform between two values.
    Between(f64, f64),
    /// Uniform on the whole numbers between two, for a family that may take them as counts.
    Whole(f64, f64),
    /// The column's own categories, as frequent as they are in it.
    Among(Vec<Weighted>, Lottery),
}

impl<'a> Reference<'a> {
    /// Under a Euclidean distance, plain numbers get a box along their principal axes. One along the columns would make
    /// a single slanted cloud look clustered.
    pub fn new(data: &'a Dataset, family: &Family) -> Result<Self> {
        let geometry = family.distance.properties().geometry;
        let spreads = |data: &Dataset| -> Vec<Spread> {
            data.columns()
                .iter()
                .enumerate()
                .map(|(index, column)| Spread::of(column, data.sample_of(index), geometry.is_none()))
                .collect()
        };
        let mut columns = spreads(data);
        let is_plain = data.columns().iter().all(|column| column.kind == Kind::Numeric && column.weight == 1.0)
            && columns.iter().any(|spread| matches!(spread, Spread::Between(..)));
        if geometry == Some(Geometry::Euclidean) && is_plain && !data.has_gaps() && data.width() <= WIDEST_ROTATED {
            let rotated = data.with_points(multiply_transposed(data.values(), &principal_axes(data)?));
            columns = spreads(&rotated.with_weights(data.weights().map(<[f64]>::to_vec)));
        }
        Ok(Self { data, columns })
    }

    /// The dispersion of a fit to each of `count` references. Every k gets the same references.
    pub fn dispersions(&self, family: &Family, k: usize, options: &FitOptions, count: usize) -> Result<Vec<f64>> {
        let mut dispersions = Vec::new();
        for index in 0..count as u64 {
            let mut data = self.draw(&mut Random::stream(options.seed as u64, FIRST_STREAM + index));
            family.distance.admit(&mut data)?;
            dispersions.push(family.distance.dispersion(&data, fit::fit(&data, family, k, options)?.objective));
        }
        Ok(dispersions)
    }

    /// New values with the data's weights and gaps.
    fn draw(&self, random: &mut Random) -> Dataset {
        let mut values = self.data.values().clone();
        for row in values.rows_mut() {
            for (cell, spread) in row.iter_mut().zip(&self.columns).filter(|(cell, _)| !cell.is_nan()) {
                *cell = match spread {
                    Spread::Between(least, greatest) => least + (greatest - least) * random.uniform(),
                    Spread::Whole(least, greatest) => least + ((greatest - least + 1.0) * random.uniform()).floor(),
                    Spread::Among(levels, lottery) => lottery.draw(random).map_or(*cell, |level| levels[level].0),
                };
            }
        }
        self.data.with_points(values).with_weights(self.data.weights().map(<[f64]>::to_vec))
    }
}

impl Spread {
    fn of(column: &Column, mut sample: Vec<Weighted>, may_count: bool) -> Self {
        statistics::tally(&mut sample);
        let is_binary = sample.iter().all(|&(value, _)| [0.0, 1.0].contains(&column.decode(value)));
        match column.kind {
            Kind::Cyclic => Self::Between(0.0, column.coded_period()),
            Kind::Numeric if !is_binary => {
                let is_count = may_count && sample.iter().all(|(value, _)| value.fract() == 0.0);
                (if is_count { Self::Whole } else { Self::Between })(sample[0].0, sample[sample.len() - 1].0)
            }
            _ => {
                let lottery = Lottery::new(sample.iter().map(|&(_, weight)| weight));
                Self::Among(sample, lottery)
            }
        }
    }
}

fn principal_axes(data: &Dataset) -> Result<Matrix> {
    let mean: Vec<f64> = (0..data.width()).map(|column| statistics::mean(&data.sample_of(column))).collect();
    let mut scatter = Matrix::zeros(data.width(), data.width());
    for row in 0..data.len() {
        let mut offset = data.row(row).to_vec();
        add_scaled(&mut offset, -1.0, &mean);
        add_outer_product(&mut scatter, data.weight(row), &offset);
    }
    Ok(Eigen::of(&scatter)?.vectors)
}
