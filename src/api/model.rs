//! A fitted partition.

use super::coded::{CodedFit, Predictor, centres};
use super::saved::{ClusterSummary, FORMAT, Saved, VERSION, damaged, needs_javascript};
use super::schema::Schema;
use crate::data::{Column, Dataset};
use crate::error::{Error, Result, Warning};
use crate::family::{DistanceSpec, FamilyParams, FamilySpec, Form};
use crate::fit::UNASSIGNED;
use crate::matrix::Matrix;
use ndarray::{Array1, Array2, ArrayView1, ArrayView2};

/// A fitted partition, the largest cluster first. It is plain data, and so is `Send` and `Sync`.
#[derive(Debug, Clone)]
pub struct Kcca {
    family: FamilySpec,
    saved: Saved,
    labels: Array1<Option<usize>>,
    distances: Array1<f64>,
}

impl Kcca {
    pub(super) fn new(
        family: FamilySpec,
        input: Schema,
        columns: &[Column],
        CodedFit { model, family: built }: CodedFit,
        seed: i64,
        mut warnings: Vec<Warning>,
    ) -> Self {
        warnings.extend(model.warnings);
        let summary = |(cluster, prototype)| ClusterSummary::new(cluster, built.rule.parameters(columns, prototype));
        let saved = Saved {
            format: FORMAT.into(),
            version: VERSION,
            family: serde_json::to_value(&family).expect("a family is plain data"),
            input,
            codings: columns.iter().map(|column| column.coding.clone()).collect(),
            centroids: centres(columns, &model.prototypes).chunks(columns.len()).map(<[f64]>::to_vec).collect(),
            prototypes: model.prototypes.rows().map(<[f64]>::to_vec).collect(),
            clusters: model.clusters.iter().zip(model.prototypes.rows()).map(summary).collect(),
            graph: model.links.iter().map(|link| (link.0, link.1, link.2)).collect(),
            objective: model.objective,
            seed,
            iterations: model.iterations,
            converged: model.converged,
            warnings,
        };
        Self { family, saved, labels: to_options(&model.labels), distances: model.distances.into() }
    }

    /// The number of clusters: fewer than asked for, with a warning, if there were too few distinct rows.
    pub fn k(&self) -> usize {
        self.saved.clusters.len()
    }

    /// The family of the fit.
    pub fn family(&self) -> &FamilyParams {
        self.family.params()
    }

    /// A row for each cluster, in the data's units.
    pub fn centroids(&self) -> Array2<f64> {
        let centroids: Vec<Vec<f64>> =
            self.saved.centroids.iter().map(|centre| self.saved.input.decode(centre)).collect();
        Array2::from_shape_fn((self.k(), centroids[0].len()), |(cluster, column)| centroids[cluster][column])
    }

    /// The cluster of each row of the fit, and `None` for an outlier or a row with no value. Empty in a loaded model.
    pub fn labels(&self) -> ArrayView1<'_, Option<usize>> {
        self.labels.view()
    }

    /// From each row of the fit to its centroid, in scaled units. Empty in a loaded model.
    pub fn distances(&self) -> ArrayView1<'_, f64> {
        self.distances.view()
    }

    /// The size, spread and parameters of each cluster.
    pub fn clusters(&self) -> &[ClusterSummary] {
        &self.saved.clusters
    }

    /// The weighted sum of the assigned rows' distances, squared under k-means. Lower is better in every family.
    pub fn objective(&self) -> f64 {
        self.saved.objective
    }

    /// Of the restart that won.
    pub fn iterations(&self) -> usize {
        self.saved.iterations
    }

    /// Whether the fit ended by itself, not by the limit on iterations or in a cycle.
    pub fn converged(&self) -> bool {
        self.saved.converged
    }

    /// What the caller should know about the fit. The library never prints.
    pub fn warnings(&self) -> &[Warning] {
        &self.saved.warnings
    }

    /// The nearest cluster of each row, which is scaled as the data of the fit was. `None` for a row with no value.
    pub fn predict(&self, rows: ArrayView2<f64>) -> Result<Array1<Option<usize>>> {
        let (predictor, data) = self.prepare(rows)?;
        Ok(to_options(&predictor.labels(&data)?))
    }

    /// From each row to each centroid.
    pub fn distances_to(&self, rows: ArrayView2<f64>) -> Result<Array2<f64>> {
        let (predictor, data) = self.prepare(rows)?;
        let distances = predictor.distances(&data)?.into_values();
        Ok(Array2::from_shape_vec((rows.nrows(), self.k()), distances).expect("there is a distance for each pair"))
    }

    /// Everything but the entries for each row, in the format that `loadModel` opens in JavaScript.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.saved).expect("a model is plain data")
    }

    /// Opens what [`Self::to_json`] or the JavaScript package saved.
    ///
    /// Rows for [`Self::predict`] are numbers. Where a column's categories are text, give each as its index among the
    /// column's `levels` in the JSON.
    ///
    /// ```
    /// use kcentroids::Kcca;
    /// use ndarray::array;
    ///
    /// let rows = array![[0.0], [1.0], [2.0], [10.0]];
    /// let model = Kcca::params(2).fit(rows.view())?;
    /// let loaded = Kcca::from_json(&model.to_json())?;
    /// assert_eq!(loaded.predict(rows.view())?, model.labels());
    /// # Ok::<(), kcentroids::Error>(())
    /// ```
    pub fn from_json(json: &str) -> Result<Self> {
        Self::load(json, None)
    }

    /// Like [`Self::from_json`] for a model that was fitted with [`DistanceSpec::own`], which JSON cannot hold.
    pub fn from_json_with(json: &str, distance: DistanceSpec) -> Result<Self> {
        Self::load(json, Some(distance))
    }

    fn load(json: &str, distance: Option<DistanceSpec>) -> Result<Self> {
        let saved = Saved::parse(json)?;
        let family = with_distance(FamilySpec::read_fitted(&saved.family, "family").map_err(damaged)?, distance)?;
        let model = Self { family, saved, labels: Array1::default(0), distances: Array1::default(0) };
        // Only the distance can tell whether the prototypes suit it.
        let no_rows = ArrayView2::from_shape((0, model.saved.input.width()), &[]).map_err(damaged)?;
        model.prepare(no_rows).map_err(damaged)?;
        Ok(model)
    }

    fn prepare(&self, rows: ArrayView2<f64>) -> Result<(Predictor, Dataset)> {
        let Saved { input, codings, prototypes, .. } = &self.saved;
        let coded = |(column, coding): (Column, &_)| Column { coding: Clone::clone(coding), ..column };
        let mut data =
            Dataset::coded_as(input.read(rows)?, input.columns().into_iter().zip(codings).map(coded).collect())?;
        Ok((Predictor::new(&self.family, None, Matrix::from_rows(prototypes), &mut data)?, data))
    }
}

/// The saved family with the caller's distance, which must be given if the family needs one, and only then.
fn with_distance(saved: FamilySpec, given: Option<DistanceSpec>) -> Result<FamilySpec> {
    let mut family = saved.params().clone();
    let fault = match (&mut family.form, saved.traits().needs, given) {
        (_, [], None) => return Ok(saved),
        (Form::Composed(pair), ["distance"], Some(own @ DistanceSpec::Callback(_))) => {
            pair.distance = own;
            return family.check("family");
        }
        (Form::Composed(_), ["distance"], _) => "was fitted with your own distance. Pass it to from_json_with",
        (_, [function, ..], _) => return Err(needs_javascript(function)),
        (_, [], Some(_)) => "has a built-in family, and cannot be loaded with another distance",
    };
    Err(Error::invalid_option(format!("The model {fault}.")))
}

fn to_options(labels: &[u32]) -> Array1<Option<usize>> {
    labels.iter().map(|&label| (label != UNASSIGNED).then_some(label as usize)).collect()
}
