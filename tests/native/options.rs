//! Bad parameters and bad data get an error that names the fault, and never a panic.

use crate::data::{assert_fails, iris};
use kcentroids::options::Record;
use kcentroids::{
    Bounds, CentroidSpec, ColumnSpec, Composed, DistanceSpec, FitOptions, GroupRule, Improve, Kcca,
    MinkowskiParameters, Result, Scaling,
};
use ndarray::{Array1, Array2, array};
use serde_json::{Value, json};

#[test]
fn parameters_are_checked_before_there_is_data() {
    let params = || Kcca::params(3);
    assert_fails(Kcca::params(0).check(), "INVALID_K", "but is 0");
    assert_fails(params().tolerance(f64::NAN).check(), "INVALID_OPTION", "tolerance must be a number from 0 up");
    assert_fails(params().outliers(1.0).check(), "INVALID_OPTION", "outliers must be a share from 0 to below 1");
    assert_fails(params().seed(i64::MAX).check(), "INVALID_OPTION", "seed must be");
    let minkowski = DistanceSpec::Minkowski(MinkowskiParameters { p: 0.5 });
    assert_fails(params().family(minkowski).check(), "INVALID_OPTION", "family.p must be a finite number from 1 up");
    let pair = Composed::new(DistanceSpec::Precomputed, CentroidSpec::Mean);
    assert_fails(params().family(pair).check(), "INVALID_OPTION", "must be \"medoid\"");
    let scaled = params().family(DistanceSpec::Haversine).scale(Scaling::Standard);
    assert_fails(scaled.check(), "INVALID_OPTION", "scale must be \"none\"");
    assert_fails(Bounds::new(1.0, 0.0), "INVALID_OPTION", "two rising numbers");
}

#[test]
fn data_is_checked_against_the_parameters() {
    let (rows, params) = (iris(), || Kcca::params(3));
    assert_fails(params().fit(Array2::zeros((0, 4)).view()), "INVALID_DATA", "no rows");
    assert_fails(params().fit(Array2::zeros((4, 0)).view()), "INVALID_DATA", "no columns");
    assert_fails(params().fit(array![[1.0], [f64::INFINITY]].view()), "INVALID_DATA", "Row 1, column 0 is inf");
    assert_fails(params().fit(array![[1.0, f64::NAN]].view()), "INVALID_DATA", "no value in column 1");
    assert_fails(Kcca::params(151).fit(rows.view()), "INVALID_K", "from 1 to 150");
    assert_fails(params().family(DistanceSpec::Jaccard).fit(rows.view()), "OUT_OF_DOMAIN", "Row 0, column 0 is 5.1");
    assert_fails(params().start_from(Array2::zeros((3, 2)).view()).fit(rows.view()), "INVALID_OPTION", "4 columns");
    assert_fails(params().start_from(Array2::zeros((2, 4)).view()).fit(rows.view()), "INVALID_OPTION", "3 centroids");
    let groups = FitOptions { group_rule: Some(GroupRule::Apart), ..FitOptions::default() };
    assert_fails(params().options(groups).fit(rows.view()), "INVALID_OPTION", "one value for each row");
    let weighted = |weights: Array1<f64>| params().check()?.fit_weighted(rows.view(), weights.view());
    assert_fails(weighted(Array1::ones(3)), "INVALID_OPTION", "each of the 150 rows");
    assert_fails(weighted(-Array1::ones(150)), "INVALID_OPTION", "weights[0] must be");
    assert_fails(weighted(Array1::zeros(150)), "INVALID_DATA", "no row with both some weight");
    assert_fails(params().fit(rows.view()).unwrap().predict(array![[1.0]].view()), "INVALID_DATA", "4 columns");
}

#[test]
fn columns_are_checked() {
    let fit = |columns: &[ColumnSpec]| Kcca::params(1).columns(columns.to_vec()).fit(array![[0.0, 2.0]].view());
    let first = ColumnSpec::numeric("a");
    assert_fails(fit(&[]), "INVALID_OPTION", "the data has 2");
    assert_fails(fit(&[first.clone(), first.clone()]), "INVALID_OPTION", "a name of its own");
    assert_fails(fit(&[first.clone(), ColumnSpec::cyclic("b", 0.0)]), "INVALID_OPTION", "\"b\" needs a period");
    assert_fails(fit(&[first.clone(), ColumnSpec::ordinal("b").weight(-1.0)]), "INVALID_OPTION", "needs a weight");
    assert_fails(fit(&[first, ColumnSpec::binary("b")]), "OUT_OF_DOMAIN", "Row 0, column \"b\" is 2");
}

fn read(value: Value) -> Result<FitOptions> {
    let mut record = Record::open(&value, "")?;
    let options = record.read()?;
    record.refuse_unknown().map(|()| options)
}

#[test]
fn options_are_read_with_their_defaults() {
    let options = read(json!({ "restarts": 4, "improve": false, "sizes": { "max": 9 }, "groups": {} })).unwrap();
    assert_eq!((options.restarts, options.improve, options.max_iterations), (Some(4), Some(Improve::None), 300));
    assert_eq!((options.sizes, options.group_rule), (Some([1, 9]), Some(GroupRule::Together)));
}

#[test]
fn a_message_names_the_option_what_came_and_what_is_allowed() {
    let range = "restarts must be a whole number from 1 to 1000000, but is";
    for (value, phrase) in [(json!(-1), "-1"), (json!(1.5), "1.5"), (json!("3"), "\"3\""), (json!(null), "null")] {
        assert_fails(read(json!({ "restarts": value })), "INVALID_OPTION", &format!("{range} {phrase}."));
    }
    assert_fails(read(json!({ "algorithm": "loyd" })), "INVALID_OPTION", "but is \"loyd\". Did you mean \"lloyd\"?");
    assert_fails(read(json!({ "improve": true })), "INVALID_OPTION", "\"lbgu\", false, but is true");
    assert_fails(read(json!({ "sizes": { "max": [] } })), "INVALID_OPTION", "sizes.max must be a whole number from 1");
    assert_fails(read(json!({ "maxIter": 5 })), "UNKNOWN_OPTION", "Did you mean \"maxIterations\"?");
    assert_fails(read(json!({ "sizes": { "mni": 5 } })), "UNKNOWN_OPTION", "\"sizes.mni\". Did you mean \"min\"?");
}
