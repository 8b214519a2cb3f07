//! Rust and JavaScript save and open the same JSON.

use crate::data::{assert_close, assert_fails, iris};
use kcentroids::{ColumnSpec, Kcca, Scaling};
use ndarray::{Array2, array};
use serde_json::{Value, json};
use std::fs;

/// JavaScript writes 1 where Rust writes 1.0.
fn with_floats(value: Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(with_floats).collect(),
        Value::Object(members) => members.into_iter().map(|(key, member)| (key, with_floats(member))).collect(),
        other => other,
    }
}

fn parsed(json: &str) -> Value {
    with_floats(serde_json::from_str(json).unwrap())
}

/// A fixture's rows, which are arrays or records, as numbers. Text becomes its index among the column's levels.
fn numbers(rows: &[Value], input: &Value) -> Array2<f64> {
    let mut numbers = Array2::from_elem((rows.len(), input["width"].as_u64().unwrap() as usize), f64::NAN);
    for column in input["columns"].as_array().unwrap() {
        let (index, name) = (column["index"].as_u64().unwrap() as usize, column["name"].as_str().unwrap());
        for (row, cells) in rows.iter().enumerate() {
            let cell = if cells.is_array() { &cells[index] } else { &cells[name] };
            let level = column["levels"].as_array().and_then(|levels| levels.iter().position(|level| level == cell));
            numbers[[row, index]] = cell.as_f64().or(level.map(|level| level as f64)).unwrap_or(f64::NAN);
        }
    }
    numbers
}

#[test]
fn the_models_that_javascript_saved_open_whole_and_predict_the_same() {
    let mut opened = 0;
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/models/version-1")).unwrap() {
        let path = file.unwrap().path();
        let fixture: Value = serde_json::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        let (saved, expected) = (&fixture["model"], &fixture["expected"]);
        if saved["family"].get("needs").is_some() {
            assert_fails(Kcca::from_json(&saved.to_string()), "INVALID_OPTION", "The model was fitted with");
            continue;
        }
        let model = Kcca::from_json(&saved.to_string()).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        assert_eq!(parsed(&model.to_json()), with_floats(saved.clone()), "{path:?}");

        let rows = numbers(fixture["rows"].as_array().unwrap(), &saved["input"]);
        assert_eq!(json!(model.predict(rows.view()).unwrap().to_vec()), expected["labels"], "{path:?}");
        let flat = |name: &str| serde_json::from_value::<Vec<Vec<f64>>>(expected[name].clone()).unwrap().concat();
        assert_eq!(model.centroids().into_iter().collect::<Vec<_>>(), flat("centroids"), "{path:?}");
        let distances = model.distances_to(rows.view()).unwrap();
        distances.into_iter().zip(flat("distances")).for_each(|(found, expected)| assert_close(found, expected));
        opened += 1;
    }
    assert!(opened >= 50, "only {opened} models opened");
}

/// `tests/node/saved-by-rust.test.mjs` holds the package to the same file.
#[test]
fn a_fit_is_saved_as_javascript_saves_it() {
    let rows = array![[0.0, 5.0], [2.0, 5.0], [1.0, 5.0], [1.0, 7.0], [6.0, 7.0], [8.0, 7.0]];
    let columns = [ColumnSpec::numeric("size"), ColumnSpec::nominal("shop").weight(0.25)];
    let params = Kcca::params(2).columns(columns).scale(Scaling::Range).seed(1).max_iterations(0);
    let model = params.start_from(array![[1.0, 5.0], [7.0, 7.0]].view()).fit(rows.view()).unwrap();
    assert_eq!(parsed(&model.to_json()), parsed(include_str!("../fixtures/saved-by-both.json")));
}

#[test]
fn a_damaged_model_is_refused() {
    let json = Kcca::params(3).fit(iris().view()).unwrap().to_json();
    assert_fails(Kcca::from_json(&json[..json.len() - 9]), "INVALID_MODEL", "damaged");
    let damages = [
        ("/format", json!("other"), "has the format"),
        ("/version", json!(99), "version 99"),
        ("/family/distance", json!("nearness"), "family.distance must be"),
        ("/family/distance", json!("gaussian"), "members that its distance needs"),
        ("/input/columns/3/index", json!(4), "needs an index"),
        ("/input/columns/0/type", json!("nominal"), "at least one category"),
        ("/codings/0/scale", json!(0), "codings"),
        ("/centroids/1", json!([]), "centroids"),
        ("/prototypes", json!([[1], [2], [3]]), "prototypes"),
        ("/clusters", json!([]), "at least one cluster"),
        ("/graph/0/1", json!(3), "graph"),
    ];
    for (member, damage, words) in damages {
        let mut saved: Value = serde_json::from_str(&json).unwrap();
        *saved.pointer_mut(member).unwrap() = damage;
        assert_fails(Kcca::from_json(&saved.to_string()), "INVALID_MODEL", words);
    }
}
