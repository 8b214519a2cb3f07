//! The calls that fit a model, and those that only measure rows.

use super::convert::{Floats, Labels, read_options, typed};
use super::input::{Input, Loaded, matrix};
use super::model::Fitted;
use super::own_values::from_js;
use crate::api::{CodedFit, KccaParams, centres};
use crate::data::{Coding, Column};
use crate::error::{Error, Result};
use crate::fit::{self, FitOptions, Given, Iteration, Observer, RadiusOptions, Share, Team};
use crate::random::Random;
use js_sys::{Float64Array, Uint32Array};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const _: &str = "
export interface FitRequest {
    seed: number;
    options: FitOptions;
    /** A start from centroids, row-major in the user's units. */
    points?: ArrayLike<number>;
    /** A start from whole prototypes, which is taken if the data turns out to have these `codings`. */
    prototypes?: Float64Array;
    codings?: Coding[];
    /** A start from a label for each row, which comes before `points`. */
    labels?: Uint32Array;
    /** With `options.groups`: each row's group, numbered from 0. */
    groups?: Uint32Array;
}

export interface Observer {
    wantsDetails: boolean;
    report(restart: number, iteration: number, objective: number, changes: number, centroids: Float64Array, done: number): boolean | undefined;
}

export interface Team {
    index: number;
    count: number;
    /** `own` is a view of the engine's memory. A promise needs an instance that suspends on it. */
    gather(own: Uint32Array): Uint32Array | Promise<Uint32Array>;
}";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "FitRequest")]
    pub type FitRequest;

    #[wasm_bindgen(method, getter)]
    fn seed(this: &FitRequest) -> f64;
    #[wasm_bindgen(method, getter)]
    fn options(this: &FitRequest) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn points(this: &FitRequest) -> Option<Float64Array>;
    #[wasm_bindgen(method, getter)]
    fn prototypes(this: &FitRequest) -> Option<Float64Array>;
    #[wasm_bindgen(method, getter)]
    fn codings(this: &FitRequest) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn labels(this: &FitRequest) -> Option<Uint32Array>;
    #[wasm_bindgen(method, getter)]
    fn groups(this: &FitRequest) -> Option<Uint32Array>;

    #[wasm_bindgen(typescript_type = "Observer")]
    pub type JsObserver;

    /// Whether to go on, or `undefined` if the user's function threw.
    #[wasm_bindgen(method)]
    fn report(
        this: &JsObserver,
        restart: usize,
        iteration: usize,
        objective: f64,
        changes: usize,
        centroids: Float64Array,
        done: f64,
    ) -> Option<bool>;
    #[wasm_bindgen(method, getter, js_name = wantsDetails)]
    fn wants_details(this: &JsObserver) -> bool;

    #[wasm_bindgen(typescript_type = "Team")]
    pub type JsTeam;

    #[wasm_bindgen(method, getter)]
    fn index(this: &JsTeam) -> usize;
    #[wasm_bindgen(method, getter)]
    fn count(this: &JsTeam) -> usize;
    #[wasm_bindgen(method, js_name = gather)]
    fn js_gather(this: &JsTeam, own: &[u32]) -> Uint32Array;
}

impl Team for JsTeam {
    fn share(&self) -> Share {
        Share { index: self.index(), count: self.count() }
    }

    fn gather(&self, own: &[u32]) -> Vec<u32> {
        self.js_gather(own).to_vec()
    }
}

/// Fails as a fit would on an option that is unknown, of the wrong type or out of range.
#[wasm_bindgen(js_name = checkFitOptions)]
pub fn check_fit_options(#[wasm_bindgen(unchecked_param_type = "object")] options: &JsValue) -> Result<()> {
    read_options::<FitOptions>(options).map(drop)
}

pub fn fit_options(request: &FitRequest, loaded: &Loaded) -> Result<FitOptions> {
    let mut options = FitOptions { seed: request.seed() as i64, ..read_options(&request.options())? };
    if let Some(points) = request.points() {
        let points = loaded.more_rows(&points).map_err(|error| Error::invalid_option(format!("In init: {error}")))?;
        options.given = Some(Given::Points(points.into()));
    }
    if let Some(prototypes) = request.prototypes()
        && let Some(Given::Points(points)) = &options.given
        && from_js::<Vec<Coding>>(request.codings())?.iter().eq(points.columns().iter().map(|column| &column.coding))
    {
        options.given = Some(Given::Prototypes(matrix(&prototypes, prototypes.length() as usize / points.len())?));
    } else if let Some(labels) = request.labels() {
        options.given = Some(Given::Labels(labels.to_vec()));
    }
    if options.group_rule.is_some() {
        options.groups = request.groups().unwrap_or_default().to_vec();
    }
    options.check_against(&loaded.data).map(|()| options)
}

/// A share of the restarts; `undefined` if none falls to it.
#[wasm_bindgen]
pub fn fit(
    input: &Input,
    k: usize,
    request: &FitRequest,
    share_index: usize,
    share_count: usize,
    observer: Option<JsObserver>,
) -> Result<Option<Ts<Fitted>>> {
    fit_with(input, k, request, Share { index: share_index, count: share_count }, observer, None)
}

/// A whole fit, in step with other threads. It is called without the glue, which would have to unpack a `Result`, so
/// an error is returned as a value.
#[wasm_bindgen(js_name = fitInTeam, unchecked_return_type = "Fitted | { code: string; message: string }")]
pub fn fit_in_team(input: &Input, k: usize, request: &FitRequest, observer: JsObserver, team: &JsTeam) -> JsValue {
    fit_with(input, k, request, Share::WHOLE, Some(observer), Some(team))
        .map_or_else(JsValue::from, |fitted| fitted.map_or(JsValue::UNDEFINED, JsValue::from))
}

fn fit_with(
    input: &Input,
    k: usize,
    request: &FitRequest,
    share: Share,
    observer: Option<JsObserver>,
    team: Option<&dyn Team>,
) -> Result<Option<Ts<Fitted>>> {
    let mut loaded = Loaded::new(input)?;
    let options = fit_options(request, &loaded)?;
    let params = KccaParams::new(k).family(loaded.spec.params().clone()).options(options).check()?;
    let columns = loaded.data.columns().clone();
    let fitted = with_observer(observer, &columns, |observer| {
        let observer = observer.map(|observer| Observer { team, ..observer });
        params.fit_coded(&mut loaded.data, loaded.callbacks.clone(), share, observer)
    })?;
    Ok(fitted.map(|CodedFit { model, family }| typed(&Fitted::new(&model, &family, &loaded))))
}

/// Runs a fit whose iterations go to the package's observer.
pub fn with_observer<T>(
    observer: Option<JsObserver>,
    columns: &[Column],
    run: impl FnOnce(Option<Observer>) -> Result<T>,
) -> Result<T> {
    let wants_details = observer.as_ref().is_some_and(JsObserver::wants_details);
    let report = observer.map(|observer| {
        move |Iteration { restart, iteration, objective, changes, prototypes, done }: Iteration| {
            observer
                .report(restart, iteration, objective, changes, centres(columns, prototypes)[..].into(), done)
                .ok_or_else(Error::callback_failed)
        }
    });
    run(report.as_ref().map(|report| Observer { report, wants_details, team: None }))
}

#[wasm_bindgen(js_name = fitRadius)]
pub fn fit_radius(input: &Input, options: Ts<RadiusOptions>) -> Result<Ts<Fitted>> {
    let mut loaded = Loaded::new(input)?;
    let family = loaded.family()?;
    let model = fit::fit_radius(&loaded.data, &family, &from_js(options.into())?)?;
    Ok(typed(&Fitted::new(&model, &family, &loaded)))
}

#[wasm_bindgen(js_name = fitAdaptive)]
pub fn fit_adaptive(
    input: &Input,
    #[wasm_bindgen(unchecked_param_type = "object")] options: JsValue,
) -> Result<Ts<Fitted>> {
    let mut loaded = Loaded::new(input)?;
    let family = loaded.family()?;
    let model = fit::fit_adaptive(&loaded.data, &family, &from_js(options)?)?;
    Ok(typed(&Fitted::new(&model, &family, &loaded)))
}

/// Some rows of the data, with weights under which they stand in for all of it.
#[derive(Serialize, Tsify)]
pub struct Coreset {
    rows: Labels,
    weights: Floats,
}

/// A coreset of about `size` rows.
#[wasm_bindgen]
pub fn coreset(input: &Input, k: usize, size: usize, seed: f64, round: u32) -> Result<Ts<Coreset>> {
    let mut loaded = Loaded::new(input)?;
    let family = loaded.family()?;
    let (rows, weights) =
        fit::coreset(&loaded.data, &family, k, size, &mut Random::stream(seed as i64 as u64, round.into()))?;
    let rows: Vec<u32> = rows.into_iter().map(|row| row as u32).collect();
    Ok(typed(&Coreset { rows: Labels::new(&rows), weights: Floats::new(&weights) }))
}

/// Fails as a fit would on a value that the family cannot take.
#[wasm_bindgen(js_name = checkRows)]
pub fn check_rows(input: &Input) -> Result<()> {
    Loaded::new(input)?.distance().map(drop)
}

/// Row-major, from the data's rows to those of `to`, or to its own.
#[wasm_bindgen(js_name = distanceMatrix)]
pub fn distance_matrix(input: &Input, to: Option<Float64Array>) -> Result<Float64Array> {
    let mut loaded = Loaded::new(input)?;
    let pairwise = loaded.pairwise()?;
    let mut others = to.map(|values| loaded.more_rows(&values)).transpose()?;
    if let Some(others) = &mut others {
        pairwise.admit_targets(&mut loaded.data, others)?;
    }
    let (data, others) = (&loaded.data, others.as_ref().unwrap_or(&loaded.data));
    let targets = pairwise.targets(others, &(0..others.len()).collect::<Vec<_>>());
    let mut distances = vec![0.0; data.len() * others.len()];
    if !others.is_empty() {
        data.for_each_block(&mut |range, rows| {
            pairwise.distances(
                data,
                rows,
                &targets,
                &mut distances[range.start * others.len()..range.end * others.len()],
            )
        })?;
    }
    Ok(distances[..].into())
}
