//! Data without clusters, for the gap statistic (Tibshirani, Walther and Hastie 2001) to compare with.

use crate::data::statistics::{self, Weighted};
use crate::data::{Column, Dataset, Kind};
use crate::error::Result;
use crate::family::{Center, Family, Geometry};
use crate::fit::{self, FitOptions, Model, UNASSIGNED};
use crate::linalg::{Eigen, add_outer_product, add_scaled, multiply, multiply_transposed};
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};
use serde::{Deserialize, Serialize};

/// Wider data keeps its own axes, since finding the principal ones takes the cube of the width in time.
const WIDEST_ROTATED: usize = 256;
/// Keeps the references' random streams apart from those of a fit's restarts.
const FIRST_STREAM: u64 = 1 << 41;
/// This many whole numbers, some of them neighbours, are taken for rounded values rather than for so many clusters.
pub const FEWEST_ROUNDED_VALUES: usize = 5;
/// A row that the family refuses this many times in turn is replaced by the data's own.
const MOST_DRAWS: usize = 20;

/// The objective without any offset, so that it falls toward 0 as a sum of squares does. Rows in no cluster count in
/// neither.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Dispersions {
    /// With the rows in one cluster.
    pub whole: f64,
    pub clustered: f64,
}

impl Dispersions {
    pub fn of(data: &Dataset, family: &Family, model: &Model, options: &FitOptions) -> Result<Self> {
        let subset = rows_in_clusters(model).map(|rows| data.subset(&rows));
        let data = subset.as_ref().unwrap_or(data);
        let whole = match model.clusters.len() {
            1 => model.objective,
            _ => fit::fit(data, family, 1, &unconstrained(options))?.objective,
        };
        let [whole, clustered] = [whole, model.objective].map(|objective| family.distance.dispersion(data, objective));
        Ok(Self { whole, clustered })
    }
}

/// `None` if that is all of them.
pub fn rows_in_clusters(model: &Model) -> Option<Vec<usize>> {
    let is_in_cluster = |&row: &usize| model.labels[row] != UNASSIGNED;
    model.labels.contains(&UNASSIGNED).then(|| (0..model.labels.len()).filter(is_in_cluster).collect())
}

pub fn unconstrained(options: &FitOptions) -> FitOptions {
    FitOptions { outliers: 0.0, sizes: None, group_rule: None, ..options.clone() }
}

/// Independent columns, each spread as evenly as its kind allows.
pub struct Reference<'a> {
    data: &'a Dataset,
    family: &'a Family,
    columns: Vec<Spread>,
    /// The directions along which `columns` are spread, if not the data's own.
    axes: Option<Matrix>,
}

enum Spread {
    /// Uniform between two values.
    Between(f64, f64),
    /// Uniform on the whole numbers of a range: the least, the step and their count, in coded units.
    Whole(f64, f64, f64),
    /// The column's own values. Categories are as frequent as they are in it.
    Among(Vec<Weighted>, Lottery),
}

impl<'a> Reference<'a> {
    /// It spreads over the range of the listed `rows`, or of all. Under a Euclidean distance, plain numbers get a box
    /// along their principal axes: one along the columns would make a single slanted cloud look clustered.
    pub fn new(data: &'a Dataset, family: &'a Family, rows: Option<&[usize]>) -> Result<Self> {
        let subset = rows.map(|rows| data.subset(rows));
        let (bounding, geometry) = (subset.as_ref().unwrap_or(data), family.distance.properties().geometry);
        let spreads = |data: &Dataset| -> Vec<Spread> {
            let spread = |(index, column)| Spread::of(column, data.sample_of(index), geometry.is_none());
            data.columns().iter().enumerate().map(spread).collect()
        };
        let mut reference = Self { data, family, columns: spreads(bounding), axes: None };
        let is_plain = data.columns().iter().all(|column| column.kind == Kind::Numeric && column.weight == 1.0)
            && (0..data.width()).any(|index| !is_binary(&data.columns()[index], &bounding.sample_of(index)));
        // The corners of a slanted box lie outside the columns' ranges, where the caller's own rule may be undefined.
        let takes_any_point = geometry == Some(Geometry::Euclidean) && family.rule.center() != Center::Other;
        if is_plain && takes_any_point && !data.has_gaps() && (2..=WIDEST_ROTATED).contains(&data.width()) {
            let axes = principal_axes(bounding)?;
            let rotated = bounding.with_points(multiply_transposed(bounding.values(), &axes));
            reference.columns = spreads(&rotated.with_weights(bounding.weights().map(<[f64]>::to_vec)));
            reference.axes = Some(axes);
        }
        Ok(reference)
    }

    /// Those of a fit to each of `count` references. Every k gets the same random numbers.
    pub fn dispersions(&self, k: usize, options: &FitOptions, count: usize) -> Result<Vec<Dispersions>> {
        let mut options = options.clone();
        if options.group_rule.is_some() {
            options.groups = (0..self.data.len()).map(|row| options.groups[self.data.source_row(row)]).collect();
        }
        let fit = |index| {
            let data = self.draw(&mut Random::stream(options.seed as u64, FIRST_STREAM + index))?;
            Dispersions::of(&data, self.family, &fit::fit(&data, self.family, k, &options)?, &options)
        };
        (0..count as u64).map(fit).collect()
    }

    /// New values with the data's weights and gaps, all in the family's domain.
    fn draw(&self, random: &mut Random) -> Result<Dataset> {
        let admit = |values: &Matrix| {
            let mut data = self.data.with_points(values.clone());
            self.family.distance.admit(&mut data).map(|()| data)
        };
        let mut values = self.data.values().clone();
        values.rows_mut().for_each(|row| self.draw_row(row, random));
        if let Some(axes) = &self.axes {
            values = multiply(&values, axes);
        }
        // Values that are allowed one by one need not be so together: a row of zeros has no proportions, for one.
        let data = admit(&values).or_else(|_| {
            for (row, own) in values.rows_mut().zip(self.data.values().rows()) {
                let mut draws = 1;
                while admit(&Matrix::from_rows(&[&*row])).is_err() && draws <= MOST_DRAWS {
                    if draws < MOST_DRAWS {
                        self.draw_row(row, random)
                    } else {
                        row.copy_from_slice(own)
                    }
                    draws += 1;
                }
            }
            admit(&values)
        })?;
        Ok(data.with_weights(self.data.weights().map(<[f64]>::to_vec)))
    }

    fn draw_row(&self, row: &mut [f64], random: &mut Random) {
        for (cell, spread) in row.iter_mut().zip(&self.columns).filter(|(cell, _)| !cell.is_nan()) {
            *cell = match spread {
                Spread::Between(least, greatest) => least + (greatest - least) * random.uniform(),
                Spread::Whole(least, step, count) => least + step * (count * random.uniform()).floor(),
                Spread::Among(levels, lottery) => lottery.draw(random).map_or(*cell, |level| levels[level].0),
            };
        }
    }
}

impl Spread {
    /// `may_count` is for a family that may take whole numbers as counts.
    fn of(column: &Column, mut sample: Vec<Weighted>, may_count: bool) -> Self {
        statistics::tally(&mut sample);
        match column.kind {
            Kind::Cyclic => Self::Between(0.0, column.coded_period()),
            Kind::Numeric if !is_binary(column, &sample) => {
                let (least, greatest, step) = (sample[0].0, sample[sample.len() - 1].0, 1.0 / column.coding.scale);
                let count = ((greatest - least) / step).round() + 1.0;
                let is_whole = sample.iter().all(|&(value, _)| column.decode(value).fract() == 0.0);
                let has_neighbours = sample.windows(2).any(|pair| pair[1].0 - pair[0].0 < 1.5 * step);
                match is_whole && (may_count || (sample.len() >= FEWEST_ROUNDED_VALUES && has_neighbours)) {
                    // A range that the values nearly fill gets no more of them, or its clusters could never be as tight.
                    true if sample.len() as f64 >= 0.75 * count => {
                        Self::Among(sample.clone(), Lottery::new(sample.iter().map(|_| 1.0)))
                    }
                    true => Self::Whole(least, step, count),
                    false => Self::Between(least, greatest),
                }
            }
            _ => {
                let lottery = Lottery::new(sample.iter().map(|&(_, weight)| weight));
                Self::Among(sample, lottery)
            }
        }
    }
}

fn is_binary(column: &Column, sample: &[Weighted]) -> bool {
    sample.iter().all(|&(value, _)| [0.0, 1.0].contains(&column.decode(value)))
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
