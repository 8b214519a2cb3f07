//! The saved format, which `docs/saved-format.md` describes. Nothing that is read is trusted.

use super::schema::Schema;
use crate::data::Coding;
use crate::error::{Error, Result, Warning};
use crate::family::Parameter;
use crate::fit::Cluster;
use crate::options::{Source, quote};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

pub(super) const FORMAT: &str = "kcentroids";
pub(super) const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Saved {
    pub format: String,
    pub version: u32,
    /// As it was read, so that it is saved again unchanged.
    pub family: Value,
    pub input: Schema,
    pub codings: Vec<Coding>,
    pub centroids: Vec<Vec<f64>>,
    pub prototypes: Vec<Vec<f64>>,
    pub clusters: Vec<ClusterSummary>,
    pub graph: Vec<(u32, u32, f64)>,
    pub objective: f64,
    pub seed: i64,
    pub iterations: usize,
    pub converged: bool,
    pub warnings: Vec<Warning>,
}

/// What a model knows of one cluster.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct ClusterSummary {
    /// The number of its rows, or their weight.
    pub size: f64,
    /// From its rows to its centroid, in scaled units.
    pub mean_distance: f64,
    /// From its farthest row to its centroid.
    pub max_distance: f64,
    /// The least distance from one of its rows to another cluster's centroid, if there is another.
    pub separation: Option<f64>,
    /// What the prototype holds besides its centre: a medoid's `row`, the `shares` of categories, a `covariance`.
    pub parameters: Map<String, Value>,
}

impl ClusterSummary {
    pub(super) fn new(cluster: &Cluster, parameters: Vec<(&str, Parameter)>) -> Self {
        Self {
            size: cluster.size,
            mean_distance: cluster.mean_distance,
            max_distance: cluster.max_distance,
            separation: Some(cluster.separation).filter(|distance| distance.is_finite()),
            parameters: parameters.into_iter().map(|(name, parameter)| (name.into(), to_json(parameter))).collect(),
        }
    }
}

fn to_json(parameter: Parameter) -> Value {
    match parameter {
        Parameter::Number(value) => value.into(),
        Parameter::List(items) => items.into_iter().map(to_json).collect(),
        Parameter::Named(members) => members.into_iter().map(|(name, member)| (name, to_json(member))).collect(),
    }
}

impl Saved {
    pub fn parse(json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<Value>,
            version: Option<Value>,
            #[serde(rename = "preprocessedColumns")]
            preprocessed: Option<Value>,
            account: Option<Value>,
        }
        let json = json.trim_start_matches('\u{feff}');
        let header: Header = serde_json::from_str(json).map_err(damaged)?;
        if header.format != Some(FORMAT.into()) {
            return Err(Error::invalid_model(format!("A saved model has the format \"{FORMAT}\", but this has not.")));
        } else if header.account.is_some() {
            return Err(Error::invalid_model("The model was made by segment, and opens only in JavaScript."));
        } else if header.version != Some(VERSION.into()) {
            let version = header.version.unwrap_or_default().phrase();
            return Err(Error::invalid_model(format!(
                "Rust reads models of format version {VERSION}, but this one has version {version}."
            )));
        } else if header.preprocessed.is_some() {
            return Err(needs_javascript("preprocess"));
        }
        let saved: Self = serde_json::from_str(json).map_err(damaged)?;
        saved.input.check().map_err(damaged)?;
        saved.fault().map_or(Ok(saved), |fault| Err(damaged(fault)))
    }

    fn fault(&self) -> Option<&'static str> {
        let (k, columns) = (self.clusters.len(), self.input.columns().len());
        let is_matrix = |rows: &[Vec<f64>], width| rows.len() == k && rows.iter().all(|row| row.len() == width);
        // Beyond this size, the squares of coded values could overflow.
        let is_moderate = |value: &f64| value.abs() <= 1e250;
        let is_sound = |coding: &Coding| {
            let is_rising = |steps: &[f64]| steps.is_sorted() && steps.iter().all(is_moderate);
            let has_steps = coding.values.len() == coding.quantiles.len() && is_rising(&coding.values);
            has_steps && is_rising(&coding.quantiles) && is_moderate(&coding.offset) && coding.scale > 0.0
        };
        let width = self.prototypes.first().map_or(0, Vec::len).max(columns);
        let demands = [
            (k > 0 && columns > 0, "it needs at least one cluster and one column."),
            (
                self.codings.len() == columns && self.codings.iter().all(is_sound),
                "codings must have a sound one for each column.",
            ),
            (
                is_matrix(&self.centroids, columns),
                "centroids must have a row for each cluster, and a value for each column.",
            ),
            (is_matrix(&self.prototypes, width), "prototypes must have a row for each cluster, all of one length."),
            (self.prototypes.iter().flatten().all(is_moderate), "prototypes must be at most 1e250 in size."),
            (self.graph.iter().all(|&(from, to, _)| (from.max(to) as usize) < k), "graph must link its clusters."),
        ];
        demands.into_iter().find(|(holds, _)| !holds).map(|(_, fault)| fault)
    }
}

pub(super) fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::invalid_model(format!("The saved model is damaged: {fault}"))
}

pub(super) fn needs_javascript(function: &str) -> Error {
    Error::invalid_option(format!(
        "The model was fitted with a {function} function in JavaScript, and opens only there."
    ))
}

impl Source for Value {
    fn deserializer<'de>(&self) -> impl Deserializer<'de> + use<'de> {
        self.clone()
    }

    fn members(&self) -> Option<Vec<(String, Option<Self>)>> {
        Some(self.as_object()?.iter().map(|(key, value)| (key.clone(), Some(value.clone()))).collect())
    }

    fn phrase(&self) -> String {
        match self {
            Self::String(text) => quote(text),
            Self::Array(items) => format!("an array of length {}", items.len()),
            Self::Object(_) => "an object".into(),
            other => other.to_string(),
        }
    }
}
