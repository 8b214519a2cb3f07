//! Projections, imputation, profiles and outlines. The package has checked the labels' number and range.

use super::convert::{from_js, object, to_js};
use super::input::{Input, Loaded, matrix};
use super::model::{Applied, floats};
use crate::assess::partition::{cluster_count, members};
use crate::assess::separation::centroid_distances;
use crate::data::Column;
use crate::error::Result;
use crate::fit::{self, FitOptions, Given};
use crate::matrix::Matrix;
use crate::view::outline::{self, Point};
use crate::view::projection::{LinearMap, Method};
use crate::view::scaling::CentroidMap;
use crate::view::{self, Association};
use js_sys::{Array, Float64Array};
use wasm_bindgen::prelude::*;

/// The `Projected` of `pkg-template/view/projection.ts`.
fn projected(loaded: &Loaded, map: JsValue, axes: &Matrix, explained: &[f64], points: &Matrix) -> JsValue {
    object([
        ("codings", to_js(&loaded.data.columns().iter().map(|column| &column.coding).collect::<Vec<_>>())),
        ("warnings", to_js(&loaded.warnings.iter().collect::<Vec<_>>())),
        ("map", map),
        ("axes", floats(axes.values())),
        ("explained", floats(explained)),
        ("points", floats(points.values())),
    ])
}

#[wasm_bindgen(js_name = projectLinear)]
pub fn project_linear(input: &Input, method: &str, dimensions: usize, labels: &[i32]) -> Result<JsValue> {
    let method = match method {
        "codeviation" => Method::Association(Association::Codeviation),
        "maximumCodeviation" => Method::Association(Association::MaximumCodeviation),
        "comedian" => Method::Association(Association::Comedian),
        "discriminant" => Method::Discriminant(labels),
        "asymmetric" => Method::Asymmetric(labels),
        _ => Method::Pca,
    };
    let mut loaded = Loaded::new(input)?;
    let (map, explained) = LinearMap::fit(&loaded.data, method, dimensions, &mut loaded.warnings)?;
    let state = object([("center", floats(&map.center)), ("noiseRatios", floats(&map.noise_ratios))]);
    Ok(projected(&loaded, state, &map.axes, &explained, &map.apply(&loaded.data, dimensions)))
}

#[wasm_bindgen(js_name = applyLinear)]
pub fn apply_linear(
    input: &Input,
    center: Vec<f64>,
    axes: &Float64Array,
    noise_ratios: Vec<f64>,
    dimensions: usize,
) -> Result<JsValue> {
    let map = LinearMap { axes: matrix(axes, center.len())?, center, noise_ratios };
    Ok(floats(map.apply(&Loaded::new(input)?.data, dimensions).values()))
}

#[wasm_bindgen(js_name = projectByScaling)]
pub fn project_by_scaling(input: &Input, dimensions: usize, labels: &[i32]) -> Result<JsValue> {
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
    let state = object([
        ("prototypes", floats(model.prototypes.values())),
        ("meanSquares", floats(&map.mean_squares)),
        ("coefficients", floats(map.axes.values())),
        ("centroids", floats(map.centroids(dimensions).values())),
    ]);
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
) -> Result<JsValue> {
    let k = mean_squares.len();
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, prototypes.length() as usize / k)?;
    let map = CentroidMap { mean_squares, axes: matrix(coefficients, k)? };
    Ok(floats(map.apply(&loaded.data, &*distance, &prototypes, dimensions)?.values()))
}

/// A value for each gap, row by row.
#[wasm_bindgen]
pub fn impute(input: &Input, dimensions: usize) -> Result<JsValue> {
    Ok(floats(&view::impute::impute(&Loaded::new(input)?.data, dimensions)?))
}

/// `{ levels, summaries, importance }` for each column.
#[wasm_bindgen]
pub fn profiles(
    values: &Float64Array,
    columns: JsValue,
    weights: Option<Vec<f64>>,
    labels: &[i32],
    k: usize,
) -> Result<Array> {
    let columns: Vec<Column> = from_js(columns)?;
    let profiles = view::profile::profiles(&matrix(values, columns.len())?, &columns, weights.as_deref(), labels, k);
    let to_js = |profile: view::profile::ColumnProfile| {
        object([
            ("levels", floats(&profile.levels)),
            ("summaries", floats(profile.summaries.values())),
            ("importance", profile.importance.into()),
        ])
    };
    Ok(profiles.into_iter().map(to_js).collect())
}

/// For each cluster, the x and y of each corner.
#[wasm_bindgen(js_name = convexHulls)]
pub fn convex_hulls(input: &Input, labels: &[i32]) -> Result<Array> {
    outlines(input, labels, &|points| outline::convex_hull(points).into_iter().flat_map(<[f64; 2]>::from).collect())
}

/// For each cluster, the centre, the radii and the angle; or nothing.
#[wasm_bindgen(js_name = confidenceEllipses)]
pub fn confidence_ellipses(input: &Input, labels: &[i32], level: f64) -> Result<Array> {
    outlines(input, labels, &|points| match outline::confidence_ellipse(&points, level) {
        Some(outline::Ellipse { center: (x, y), radii: (long, short), angle }) => vec![x, y, long, short, angle],
        None => Vec::new(),
    })
}

fn outlines(input: &Input, labels: &[i32], outline: &dyn Fn(Vec<Point>) -> Vec<f64>) -> Result<Array> {
    let data = Loaded::new(input)?.data;
    let point = |&row: &usize| Some((data.row(row)[0], data.row(row)[1])).filter(|(x, y)| !(x + y).is_nan());
    Ok(members(labels).iter().map(|rows| floats(&outline(rows.iter().filter_map(point).collect()))).collect())
}
