//! Rows that have been checked and coded, with their weights.

use super::statistics::Weighted;
use super::{Cells, Column, Scaling, repeats};
use crate::error::{Error, Result, Warning, number_phrase};
use crate::kernel::bits::PackedBits;
use crate::kernel::{Rows, advance};
use crate::matrix::Matrix;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

/// Within these magnitudes, weighted sums of squares neither overflow nor vanish.
const LARGEST_VALUE: f64 = 1e100;
const SMALLEST_MAGNITUDE: f64 = 1e-100;

/// Rows are measured this many at a time, so that a call through a trait or into JavaScript is paid rarely.
const BLOCK_ROWS: usize = 256;

type BlockVisitor<'a> = dyn FnMut(Range<usize>, &[usize]) -> Result<()> + 'a;

#[derive(Debug, Clone)]
pub struct Dataset {
    /// In coded units, with NaN for a gap.
    cells: Cells,
    len: usize,
    columns: Rc<[Column]>,
    weights: Option<Vec<f64>>,
    /// For a subset, each row's index in the caller's data.
    source_rows: Option<Vec<usize>>,
    has_gaps: bool,
    magnitude: f64,
    packed: OnceCell<[PackedBits; 2]>,
    repeats: OnceCell<Option<Box<Repeats>>>,
    share: OnceCell<Box<Dataset>>,
}

/// The distinct rows of data in which many repeat.
#[derive(Debug, Clone)]
pub struct Repeats {
    /// One row of each kind.
    pub distinct: Dataset,
    /// For each row of the data, its kind's row in `distinct`.
    pub kinds: Vec<u32>,
}

impl Dataset {
    /// Data to fit on: each column's coding is learned from it.
    pub fn training(
        values: impl Into<Cells>,
        mut columns: Vec<Column>,
        weights: Option<Vec<f64>>,
        scaling: Scaling,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let mut data = Self::checked(values.into(), columns.clone().into())?.with_weights(weights);
        for (index, column) in columns.iter_mut().enumerate().filter(|(_, column)| scaling.applies_to(column)) {
            column.coding = scaling.learn(column, data.sample_of(index), warnings);
        }
        data.columns = columns.into();
        let data = data.encoded()?;
        data.require_magnitude().map(|()| data)
    }

    /// Fails on data that is too small to fit on.
    pub fn require_magnitude(&self) -> Result<()> {
        if self.magnitude > 0.0 && self.magnitude < SMALLEST_MAGNITUDE {
            let message = "Every value is below 1e-100 in size, where squared differences vanish. Rescale the data.";
            return Err(Error::invalid_data(message));
        }
        Ok(())
    }

    /// New rows in the user's units, coded as the columns already say.
    pub fn coded_as(values: impl Into<Cells>, columns: Rc<[Column]>) -> Result<Self> {
        Self::checked(values.into(), columns)?.encoded()
    }

    /// Plain numbers in columns named by their index.
    pub fn numeric(values: impl Into<Cells>) -> Result<Self> {
        let values = values.into();
        let columns = (0..values.rows().width()).map(|index| Column::numeric(index.to_string())).collect();
        Self::checked(values, columns)
    }

    /// Other points that are already in this data's coded units.
    pub fn with_points(&self, values: Matrix) -> Self {
        Self::surveyed(values.into(), self.columns.clone())
    }

    /// One weight for each row, finite and not negative.
    pub fn with_weights(mut self, weights: Option<Vec<f64>>) -> Self {
        self.weights = weights.filter(|weights| weights.iter().any(|&weight| weight != 1.0));
        self
    }

    /// A copy of the listed rows with their weights. A row may be listed more than once.
    pub fn subset(&self, rows: &[usize]) -> Self {
        let weights = self.weights.as_ref().map(|weights| rows.iter().map(|&row| weights[row]).collect());
        let source_rows = Some(rows.iter().map(|&row| self.source_row(row)).collect());
        Self { source_rows, ..Self::surveyed(self.cells.select(rows), self.columns.clone()) }.with_weights(weights)
    }

    /// The rows that can bear on a fit: those with some weight and some value. `None` if that is all of them.
    pub fn active_rows(&self) -> Option<Vec<usize>> {
        if self.weights.is_none() && !self.has_gaps {
            return None;
        }
        let active: Vec<usize> = (0..self.len()).filter(|&row| self.weight(row) > 0.0 && !self.is_blank(row)).collect();
        (active.len() < self.len()).then_some(active)
    }

    /// Changes every row in place, for a family that works on, say, rows of unit length.
    pub fn transform_rows(&mut self, transform: &dyn Fn(&mut [f64])) {
        self.cells.matrix_mut().rows_mut().for_each(transform);
        (self.has_gaps, self.magnitude) = self.cells().survey();
        self.packed.take();
        self.repeats.take();
        self.share.take();
    }

    /// Fails on the first cell for which `holds(column, coded value)` does not; `rule` says what is allowed.
    pub fn require(&self, rule: &str, holds: &dyn Fn(usize, f64) -> bool) -> Result<()> {
        self.find_fault(rule, holds).map_or(Ok(()), |message| Err(Error::out_of_domain(message)))
    }

    /// For a family in which a gap has no meaning.
    pub fn require_complete(&self, family: &str) -> Result<()> {
        let rule = || format!("{family} cannot work with gaps");
        if self.has_gaps { self.require(&rule(), &|_, value| !value.is_nan()) } else { Ok(()) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// A row of [`Self::values`].
    #[inline]
    pub fn row(&self, index: usize) -> &[f64] {
        self.values().row(index)
    }

    /// If the cells came in a narrower type, the first call makes a copy of them all. [`Self::cells`] never does.
    #[inline]
    pub fn values(&self) -> &Matrix {
        self.cells.matrix()
    }

    #[inline]
    pub fn cells(&self) -> &dyn Rows {
        self.cells.rows()
    }

    /// Keeps the cells as f64 alone, for work that is sure to need [`Self::values`].
    pub fn widen(&mut self) {
        self.cells.matrix_mut();
    }

    pub fn columns(&self) -> &Rc<[Column]> {
        &self.columns
    }

    #[inline]
    pub fn weight(&self, row: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[row])
    }

    /// `None` when every weight is 1.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    pub fn total_weight(&self) -> f64 {
        self.weights().map_or(self.len() as f64, |weights| weights.iter().sum())
    }

    /// The sum of one value for each row, by the rows' weights.
    pub fn weighted_sum(&self, values: &[f64]) -> f64 {
        crate::kernel::vector::weighted_sum(values, self.weights())
    }

    pub fn source_row(&self, row: usize) -> usize {
        self.source_rows.as_ref().map_or(row, |rows| rows[row])
    }

    pub fn has_gaps(&self) -> bool {
        self.has_gaps
    }

    /// Takes the paths that allow for gaps, as when complete rows are compared with incomplete ones.
    pub fn expect_gaps(&mut self) {
        self.has_gaps = true;
    }

    /// Whether the row has no value at all.
    #[inline]
    pub fn is_blank(&self, row: usize) -> bool {
        self.has_gaps && self.row(row).iter().all(|value| value.is_nan())
    }

    /// Whether two rows have the same values and the same gaps.
    pub fn rows_are_equal(&self, a: usize, b: usize) -> bool {
        let (mut first, mut second) = (Vec::new(), Vec::new());
        let (a, b) = (self.cells().row(a, &mut first), self.cells().row(b, &mut second));
        a.iter().zip(b).all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
    }

    /// The greatest absolute value.
    pub fn magnitude(&self) -> f64 {
        self.magnitude
    }

    /// A column's available values, without those of no weight.
    pub fn sample_of(&self, column: usize) -> Vec<Weighted> {
        let cells = self.values().column(column).enumerate().map(|(row, value)| (value, self.weight(row)));
        cells.filter(|&(value, weight)| !value.is_nan() && weight > 0.0).collect()
    }

    /// For binary data: the cells that are 1, and those that are no gap. They are packed on first use.
    pub fn packed(&self) -> &[PackedBits; 2] {
        self.packed.get_or_init(|| [1.0, 0.0].map(|least| PackedBits::new(self.values(), least)))
    }

    /// The distinct rows, if there are few enough to be worth working on. They are looked for on first use.
    pub fn repeats(&self) -> Option<&Repeats> {
        let find = || {
            let found = repeats::worth_merging(self.cells())?;
            Some(Box::new(Repeats { distinct: self.subset(&found.rows), kinds: found.kinds }))
        };
        self.repeats.get_or_init(find).as_deref()
    }

    /// Every `count`-th row from `index`. They are copied on first use, so a thread must always ask for the same.
    pub fn share(&self, index: usize, count: usize) -> &Self {
        let rows = || (index..self.len).step_by(count).collect::<Vec<_>>();
        self.share.get_or_init(|| Box::new(Self { has_gaps: self.has_gaps, ..self.subset(&rows()) }))
    }

    /// Calls `visit` with each block of consecutive rows, as a range and as a list.
    pub fn for_each_block(&self, visit: &mut BlockVisitor) -> Result<()> {
        let mut rows: Vec<usize> = (0..BLOCK_ROWS.min(self.len())).collect();
        for start in (0..self.len()).step_by(BLOCK_ROWS) {
            let range = start..self.len().min(start + BLOCK_ROWS);
            rows.truncate(range.len());
            visit(range, &rows)?;
            advance(&mut rows, BLOCK_ROWS);
        }
        Ok(())
    }

    fn surveyed(cells: Cells, columns: Rc<[Column]>) -> Self {
        let ((has_gaps, magnitude), len) = (cells.rows().survey(), cells.rows().height());
        Self {
            cells,
            len,
            columns,
            weights: None,
            source_rows: None,
            has_gaps,
            magnitude,
            packed: OnceCell::new(),
            repeats: OnceCell::new(),
            share: OnceCell::new(),
        }
    }

    fn checked(values: Cells, columns: Rc<[Column]>) -> Result<Self> {
        Self::surveyed(values, columns).within_limits("values must be finite and at most 1e100 in size")
    }

    fn encoded(mut self) -> Result<Self> {
        if !self.columns.iter().any(Column::is_recoded) {
            return Ok(self);
        }
        let columns = self.columns.clone();
        self.transform_rows(&|row| row.iter_mut().zip(&*columns).for_each(|(x, column)| *x = column.encode(*x)));
        self.within_limits("it is too far outside the data that the scaling was fitted on")
    }

    fn within_limits(self, rule: &str) -> Result<Self> {
        if self.magnitude <= LARGEST_VALUE {
            return Ok(self);
        }
        let fault = self.find_fault(rule, &|_, value| value.is_nan() || value.abs() <= LARGEST_VALUE);
        Err(Error::invalid_data(fault.unwrap_or_default()))
    }

    /// A message about the first cell that breaks the rule.
    pub fn find_fault(&self, rule: &str, holds: &dyn Fn(usize, f64) -> bool) -> Option<String> {
        self.values().rows().enumerate().find_map(|(row, cells)| {
            let index = (0..cells.len()).find(|&column| !holds(column, cells[column]))?;
            let column = &self.columns[index];
            let value = phrase(column.decode(cells[index]));
            Some(format!("Row {}, {} is {value}, but {rule}.", self.source_row(row), column.label()))
        })
    }
}

fn phrase(value: f64) -> String {
    if value.is_nan() { "missing".into() } else { number_phrase(value) }
}
