//! Projections, imputation, profiles and outlines. The package has checked the labels' number and range.

use super::convert::{Floats, typed};
use super::input::{Input, Loaded, matrix};
use super::model::Applied;
use super::own_values::from_js;
use crate::assess::partition::{cluster_count, members};
use crate::assess::separation::centroid_distances;
use crate::data::{Coding, Column};
use crate::error::{Result, Warning};
use crate::fit::{self, FitOptions, Given};
use crate::matrix::Matrix;
use crate::view::outline::{self, Point};
use crate::view::projection::{LinearMap, Method};
use crate::view::scaling::CentroidMap;
use crate::view::{self, Association};
use js_sys::Float64Array;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A projection of the rows. Matrices are row-major, and lack the dimensions that are all 0.
#[derive(Serialize, Tsify)]
pub struct Projected {
    codings: Vec<Coding>,
    warnings: Vec<Warning>,
    map: MapState,
    axes: Floats,
    explained: Floats,
    points: Floats,
}

/// What it takes, besides the axes, to project new rows.
#[derive(Serialize, Tsify)]
#[serde(untagged)]
pub enum MapState {
    #[serde(rename_all = "camelCase")]
    Linear { center: Floats, noise_ratios: Floats },
    #[serde(rename_all = "camelCase")]
    Scaling { prototypes: Floats, mean_squares: Floats, coefficients: Floats, centroids: Floats },
}

fn projected(loaded: &Loaded, map: MapState, axes: &Matrix, explained: &[f64], points: &Matrix) -> Ts<Projected> {
    typed(&Projected {
        codings: loaded.codings(),
        warnings: loaded.warnings.clone(),
        map,
        axes: Floats::new(axes.values()),
        explained: Floats::new(explained),
        points: Floats::new(points.values()),
    })
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum LinearMethod {
    Pca,
    Codeviation,
    MaximumCodeviation,
    Comedian,
    Discriminant,
    Asymmetric,
}

#[wasm_bindgen(js_name = projectLinear)]
pub fn project_linear(
    input: &Input,
    method: Ts<LinearMethod>,
    dimensions: usize,
    labels: &[i32],
) -> Result<Ts<Projected>> {
    let method = match from_js(method.into())? {
        LinearMethod::Pca => Method::Pca,
        LinearMethod::Codeviation => Method::Association(Association::Codeviation),
        LinearMethod::MaximumCodeviation => Method::Association(Association::MaximumCodeviation),
        LinearMethod::Comedian => Method::Association(Association::Comedian),
        LinearMethod::Discriminant => Method::Discriminant(labels),
        LinearMethod::Asymmetric => Method::Asymmetric(labels),
    };
    let mut loaded = Loaded::normalized(input)?;
    let (map, explained) = LinearMap::fit(&loaded.data, method, dimensions, &mut loaded.warnings)?;
    let state = MapState::Linear { center: Floats::new(&map.center), noise_ratios: Floats::new(&map.noise_ratios) };
    Ok(projected(&loaded, state, &map.axes, &explained, &map.apply(&loaded.data, dimensions)))
}

#[wasm_bindgen(js_name = applyLinear)]
pub fn apply_linear(
    input: &Input,
    center: Vec<f64>,
    axes: &Float64Array,
    noise_ratios: Vec<f64>,
    dimensions: usize,
) -> Result<Float64Array> {
    let map = LinearMap { axes: matrix(axes, center.len())?, center, noise_ratios };
    Ok(map.apply(&Loaded::normalized(input)?.data, dimensions).values().into())
}

#[wasm_bindgen(js_name = projectByScaling)]
pub fn project_by_scaling(input: &Input, dimensions: usize, labels: &[i32]) -> Result<Ts<Projected>> {
    let mut loaded = Loaded::new(input)?;
    let family = loaded.family()?;
    let data = &loaded.data;
    let given = Some(Given::Labels(bytemuck::cast_slice(labels).to_vec()));
    let model = fit::fit(
        data,
        &family,
        cluster_count(labels),
        &FitOptions { given, max_iterations: 0, ..FitOptions::default() },
    )?;
    let (map, explained) = CentroidMap::fit(&centroid_distances(data, &family, &model)?, dimensions)?;
    let state = MapState::Scaling {
        prototypes: Floats::new(model.prototypes.values()),
        mean_squares: Floats::new(&map.mean_squares),
        coefficients: Floats::new(map.axes.values()),
        centroids: Floats::new(map.centroids(dimensions).values()),
    };
    let points = map.apply(data, &*family.distance, &model.prototypes, dimensions)?;
    Ok(projected(&loaded, state, &map.feature_axes(data, labels), &explained, &points))
}

#[wasm_bindgen(js_name = applyScaling)]
pub fn apply_scaling(
    input: &Input,
    prototypes: &Float64Array,
    mean_squares: Vec<f64>,
    coefficients: &Float64Array,
    dimensions: usize,
) -> Result<Float64Array> {
    let k = mean_squares.len();
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, prototypes.length() as usize / k)?;
    let map = CentroidMap { mean_squares, axes: matrix(coefficients, k)? };
    Ok(map.apply(&loaded.data, &*distance, &prototypes, dimensions)?.values().into())
}

/// A value for each gap, row by row.
#[wasm_bindgen]
pub fn impute(input: &Input, dimensions: usize) -> Result<Float64Array> {
    Ok(view::impute::impute(&Loaded::new(input)?.data, dimensions)?[..].into())
}

/// One column's profile.
#[derive(Serialize, Tsify)]
pub struct Profiled {
    /// The cell values that are categories, rising. Empty for a column of numbers.
    levels: Floats,
    /// A row for the whole sample, then one for each cluster. It holds the count, then either the share of each level,
    /// or the mean, standard deviation, median, least and greatest value.
    summaries: Floats,
    importance: f64,
}

#[wasm_bindgen]
pub fn profiles(
    values: &Float64Array,
    #[wasm_bindgen(unchecked_param_type = "Column[]")] columns: JsValue,
    weights: Option<Vec<f64>>,
    labels: &[i32],
    k: usize,
) -> Result<Vec<Ts<Profiled>>> {
    let columns: Vec<Column> = from_js(columns)?;
    let profiles = view::profile::profiles(&matrix(values, columns.len())?, &columns, weights.as_deref(), labels, k);
    let to_js = |profile: view::profile::ColumnProfile| {
        let (levels, summaries) = (Floats::new(&profile.levels), Floats::new(profile.summaries.values()));
        typed(&Profiled { levels, summaries, importance: profile.importance })
    };
    Ok(profiles.into_iter().map(to_js).collect())
}

/// For each cluster, the x and y of each corner.
#[wasm_bindgen(js_name = convexHulls)]
pub fn convex_hulls(input: &Input, labels: &[i32]) -> Result<Vec<Float64Array>> {
    outlines(input, labels, &|points| outline::convex_hull(points).into_iter().flat_map(<[f64; 2]>::from).collect())
}

/// For each cluster, the centre, the radii and the angle; or nothing.
#[wasm_bindgen(js_name = confidenceEllipses)]
pub fn confidence_ellipses(input: &Input, labels: &[i32], level: f64) -> Result<Vec<Float64Array>> {
    outlines(input, labels, &|points| match outline::confidence_ellipse(&points, level) {
        Some(outline::Ellipse { center: (x, y), radii: (long, short), angle }) => vec![x, y, long, short, angle],
        None => Vec::new(),
    })
}

fn outlines(input: &Input, labels: &[i32], outline: &dyn Fn(Vec<Point>) -> Vec<f64>) -> Result<Vec<Float64Array>> {
    let data = &Loaded::new(input)?.data;
    let point = |&row: &usize| Some((data.row(row)[0], data.row(row)[1])).filter(|(x, y)| !(x + y).is_nan());
    Ok(members(labels).iter().map(|rows| outline(rows.iter().filter_map(point).collect())[..].into()).collect())
}
