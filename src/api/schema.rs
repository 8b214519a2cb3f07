//! All the columns of an array, and so how its rows are read.

use super::column::ColumnSpec;
use crate::data::Column;
use crate::error::{Error, Result};
use crate::family::Traits;
use crate::matrix::Matrix;
use ndarray::ArrayView2;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// How rows are read. It is the member `input` of a saved model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Schema {
    /// Whether the columns have names, by which JavaScript may match records to them.
    named: bool,
    width: usize,
    missing: Missing,
    columns: Vec<ColumnSpec>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Missing {
    Available,
    Error,
}

impl Schema {
    /// For the rows of a fit, from which the categories are taken.
    pub fn of(rows: ArrayView2<f64>, given: Option<&[ColumnSpec]>, traits: Traits) -> Result<Self> {
        let width = rows.ncols();
        if rows.is_empty() {
            return Err(Error::invalid_data(format!(
                "The data has no {}.",
                if width == 0 { "columns" } else { "rows" }
            )));
        }
        let usual = if traits.numbers_are_categories { ColumnSpec::nominal } else { ColumnSpec::numeric };
        let mut columns =
            given.map_or_else(|| (0..width).map(|index| usual(index.to_string())).collect(), <[_]>::to_vec);
        if columns.len() != width {
            let count = columns.len();
            return Err(Error::invalid_option(format!("columns describes {count} columns, but the data has {width}.")));
        }
        for (index, (column, cells)) in columns.iter_mut().zip(rows.columns()).enumerate() {
            column.learn(index, cells)?;
        }
        let schema = Self { named: given.is_some(), width, missing: Missing::Available, columns };
        schema.check().map(|()| schema)
    }

    pub fn check(&self) -> Result<()> {
        let mut names = BTreeSet::new();
        for column in &self.columns {
            let repeats = (!names.insert(&column.name)).then_some("a name of its own");
            if let Some(need) = column.fault(self.width).or(repeats) {
                return Err(Error::invalid_option(format!("In columns, {} needs {need}.", column.to_column().label())));
            }
        }
        Ok(())
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The columns as the engine takes them, before any coding is learned.
    pub fn columns(&self) -> Vec<Column> {
        self.columns.iter().map(ColumnSpec::to_column).collect()
    }

    pub fn read(&self, rows: ArrayView2<f64>) -> Result<Matrix> {
        self.code(rows, false)
    }

    pub fn read_start(&self, centroids: ArrayView2<f64>) -> Result<Matrix> {
        self.code(centroids, true)
    }

    /// A centre in the data's own numbers.
    pub fn decode(&self, centre: &[f64]) -> Vec<f64> {
        self.columns.iter().zip(centre).map(|(column, &code)| column.decode(code)).collect()
    }

    fn code(&self, rows: ArrayView2<f64>, is_start: bool) -> Result<Matrix> {
        if rows.ncols() != self.width {
            let (width, given) = (self.width, rows.ncols());
            let message = format!("Each row must have {width} columns, as the data of the fit had, but has {given}.");
            return Err(Error::invalid_data(message));
        }
        let mut codes = Matrix::zeros(rows.nrows(), self.columns.len());
        for (place, column) in self.columns.iter().enumerate() {
            let cells = rows.column(column.index);
            column.code(cells, is_start, codes.rows_mut().map(|row| &mut row[place]))?;
            if self.missing == Missing::Error
                && let Some(row) = cells.iter().position(|cell| cell.is_nan())
            {
                let label = column.to_column().label();
                return Err(Error::invalid_data(format!(
                    "Row {row}, {label} is missing, but this model takes no gaps."
                )));
            }
        }
        Ok(codes)
    }
}
