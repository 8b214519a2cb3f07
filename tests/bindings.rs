//! The bindings, driven from wasm as the package drives them from JavaScript.
#![cfg(target_arch = "wasm32")]

use js_sys::{Float64Array, Function, Int32Array, Reflect};
use kcentroids::bindings::{fit, model};
use kcentroids::error::{Error, Result};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::wasm_bindgen_test;

fn js<T: JsCast>(expression: &str) -> T {
    Function::new_no_args(&format!("return {expression}")).call0(&JsValue::NULL).unwrap().unchecked_into()
}

fn member<T: JsCast>(object: &JsValue, name: &str) -> T {
    Reflect::get(object, &name.into()).unwrap().unchecked_into()
}

/// One column under k-means; `more` overrides members.
fn input(values: &str, more: &str) -> kcentroids::bindings::input::Input {
    js(&format!(
        "{{ values: {values}, scale: 'none', family: {{ name: 'kmeans', distance: 'euclidean', centroid: 'mean', squared: true }},
            columns: [{{ name: 'x', kind: 'numeric', weight: 1, levelCount: 0, period: 0 }}], {more} }}"
    ))
}

fn fit_two(more_input: &str, observer: Option<&str>) -> Result<JsValue> {
    let request = js("{ seed: 0, options: {}, points: Float64Array.of(0, 2) }");
    fit::fit(&input("Int8Array.of(0, 2, 10, 12)", more_input), 2, &request, 0, 1, observer.map(js)).map(JsValue::from)
}

#[wasm_bindgen_test]
fn a_fit_comes_back_in_typed_arrays_and_the_users_units() {
    let fitted = fit_two("scale: 'range'", None).unwrap();
    assert_eq!(member::<Int32Array>(&fitted, "labels").to_vec(), [0, 0, 1, 1]);
    assert_eq!(member::<Float64Array>(&fitted, "centroids").to_vec(), [1.0, 11.0]);
    assert_eq!(member::<Float64Array>(&fitted, "prototypes").to_vec()[0], 1.0 / 12.0);
}

#[wasm_bindgen_test]
fn new_rows_are_measured_against_prototypes() {
    let (rows, prototypes) = (input("Float64Array.of(9, NaN)", "scale: undefined"), js("Float64Array.of(1, 11)"));
    assert_eq!(model::predict(&rows, &prototypes, 1).unwrap().to_vec(), [1, -1]);
    let distances = model::distances_to(&rows, &prototypes, 1).unwrap().to_vec();
    assert_eq!(distances, [8.0, 2.0, f64::INFINITY, f64::INFINITY]);
}

#[wasm_bindgen_test]
fn an_observer_can_stop_or_fail_a_fit() {
    let stopped = fit_two("", Some("{ wantsDetails: true, report: () => false }")).unwrap();
    assert_eq!(member::<JsValue>(&stopped, "objective").as_f64(), Some(24.0));
    assert_eq!(
        fit_two("", Some("{ wantsDetails: false, report: () => undefined }")).unwrap_err(),
        Error::callback_failed()
    );
}

#[wasm_bindgen_test]
fn a_callback_result_of_the_wrong_length_is_an_error() {
    let family = "family: { name: 'own', distance: 'callback', centroid: 'mean', squared: false, needs: ['distance'] },
                  callbacks: { distanceBlock: () => new Float64Array(1) }";
    assert_eq!(fit_two(family, None).unwrap_err(), Error::callback_failed());
}

#[wasm_bindgen_test]
fn malformed_input_is_an_error_with_a_code() {
    for more in ["columns: []", "columns: 7", "weights: Float64Array.of(1)", "family: { distance: 'none' }"] {
        assert!(fit_two(more, None).is_err(), "{more}");
    }
    let thrown = JsValue::from(fit_two("values: Float64Array.of(1, Infinity)", None).unwrap_err());
    assert_eq!(member::<JsValue>(&thrown, "code"), "INVALID_DATA");
    assert!(member::<JsValue>(&thrown, "message").as_string().unwrap().starts_with("Row 1, column \"x\" is Infinity"));
}
