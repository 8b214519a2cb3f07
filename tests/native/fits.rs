//! Fits through the front door, against known optima and the definitions of their results.

use crate::data::{assert_close, iris, rows_of};
use kcentroids::{
    Algorithm, CentroidSpec, ColumnSpec, Composed, Distance, DistanceSpec, EllipsoidParameters, FamilyParams, Improve,
    Init, Kcca, MinkowskiParameters, Pairs, Preset, Properties, Result, Scaling, StructuredSpec,
};
use ndarray::{Array1, Axis, ShapeBuilder, array, s};

/// The least sum of squares of three clusters of Fisher's iris data.
const IRIS_OPTIMUM: f64 = 78.851_441_426_146;

#[test]
fn kmeans_finds_the_optimum_of_iris() {
    let rows = iris();
    let model = Kcca::params(3).fit(rows.view()).unwrap();
    assert_close(model.objective(), IRIS_OPTIMUM);
    assert_eq!(model.clusters().iter().map(|cluster| cluster.size).collect::<Vec<_>>(), [62.0, 50.0, 38.0]);
    for (cluster, centroid) in model.centroids().rows().into_iter().enumerate() {
        let mean = rows.select(Axis(0), &rows_of(model.labels(), cluster)).mean_axis(Axis(0)).unwrap();
        centroid.iter().zip(mean).for_each(|(&found, expected)| assert_close(found, expected));
    }
}

#[test]
fn every_start_and_algorithm_comes_near_that_optimum() {
    use {Algorithm::*, Init::*};
    let params = Kcca::params(3).restarts(10).improve(Improve::None);
    let starts = [KmeansPlusPlus, Random, Farthest, Hyperplane, Global, Harmonic, Refined];
    let algorithms = [Lloyd, Hartigan, Macqueen, Jancey, Annealing, Competitive, NeuralGas, MiniBatch];
    let starts = starts.map(|init| params.clone().init(init));
    for params in starts.into_iter().chain(algorithms.map(|algorithm| params.clone().algorithm(algorithm))) {
        let objective = params.clone().fit(iris().view()).unwrap().objective();
        assert!((IRIS_OPTIMUM - 1e-9..1.02 * IRIS_OPTIMUM).contains(&objective), "{objective} from {params:?}");
    }
}

#[test]
fn every_family_labels_each_row_by_its_nearest_centroid() {
    let families: [FamilyParams; 13] = [
        Preset::Kmeans.into(),
        Preset::Kmedians.into(),
        Preset::Kmedoids.into(),
        Preset::SpatialMedians.into(),
        DistanceSpec::Cosine.into(),
        DistanceSpec::Gower.into(),
        DistanceSpec::CrossEntropy.into(),
        DistanceSpec::Minkowski(MinkowskiParameters { p: 3.0 }).into(),
        Composed::new(DistanceSpec::Canberra, CentroidSpec::Median).into(),
        StructuredSpec::Gaussian(EllipsoidParameters::default()).into(),
        StructuredSpec::Subspace(Default::default()).into(),
        StructuredSpec::Regression(Default::default()).into(),
        StructuredSpec::ItakuraSaito.into(),
    ];
    let rows = iris();
    for family in families {
        let model = Kcca::params(3).family(family.clone()).fit(rows.view()).unwrap();
        let loaded = Kcca::from_json(&model.to_json()).unwrap();
        assert_eq!(loaded.predict(rows.view()).unwrap(), model.labels(), "{family:?}");
        for (distances, &own) in loaded.distances_to(rows.view()).unwrap().rows().into_iter().zip(model.distances()) {
            assert_close(own, distances.iter().copied().fold(f64::INFINITY, f64::min));
        }
    }
}

#[test]
fn the_layout_of_the_array_makes_no_difference() {
    let (rows, params) = (iris(), Kcca::params(4).seed(7).check().unwrap());
    let expected = params.fit(rows.view()).unwrap().to_json();
    let mut by_column = ndarray::Array2::zeros((150, 4).f());
    by_column.assign(&rows);
    let mut spaced = ndarray::Array2::from_elem((150, 8), f64::INFINITY);
    spaced.slice_mut(s![..;-1, ..;2]).assign(&rows);
    assert_eq!(params.fit(by_column.view()).unwrap().to_json(), expected);
    assert_eq!(params.fit(spaced.slice(s![..;-1, ..;2])).unwrap().to_json(), expected);
}

#[test]
fn a_weight_equals_as_many_copies() {
    let rows = iris();
    let params = Kcca::params(3).start_from(rows.slice(s![..;50, ..])).check().unwrap();
    let weights = Array1::from_shape_fn(150, |row| (row % 3) as f64);
    let copies: Vec<usize> = (0..150).flat_map(|row| vec![row; row % 3]).collect();
    let weighted = params.fit_weighted(rows.view(), weights.view()).unwrap();
    assert_close(weighted.objective(), params.fit(rows.select(Axis(0), &copies).view()).unwrap().objective());
    assert!(weighted.labels().iter().all(Option::is_some));
}

#[test]
fn scaled_centroids_come_back_in_the_units_of_the_data() {
    let rows = array![[0.0, 1000.0], [0.0, 1200.0], [0.0, 1400.0], [1.0, 1100.0], [1.0, 1300.0]];
    let model = Kcca::params(2).scale(Scaling::Range).fit(rows.view()).unwrap();
    assert_eq!(model.centroids(), array![[0.0, 1200.0], [1.0, 1200.0]]);
}

#[test]
fn outliers_and_rows_without_a_value_are_in_no_cluster() {
    let rows = array![[0.0], [1.0], [2.0], [f64::NAN], [1e6]];
    let model = Kcca::params(1).outliers(0.25).fit(rows.view()).unwrap();
    assert_eq!(model.labels(), array![Some(0), Some(0), Some(0), None, None]);
    assert_eq!(model.warnings()[0].code, "EMPTY_ROWS");
    assert_eq!(model.predict(rows.slice(s![3.., ..])).unwrap(), array![None, Some(0)]);
}

#[test]
fn categories_are_the_numbers_in_the_column() {
    let rows = array![[10.0, -5.0], [10.0, -5.0], [10.0, 7.5], [30.0, 2.0], [30.0, 2.0]];
    let model = Kcca::params(2).family(Preset::Kmodes(Default::default())).fit(rows.view()).unwrap();
    assert_eq!(model.centroids(), array![[10.0, -5.0], [30.0, 2.0]]);
    // 20 is a category that the fit never saw, and so matches neither centroid.
    assert_eq!(model.distances_to(array![[20.0, 2.0]].view()).unwrap(), array![[1.0, 0.5]]);
}

#[test]
fn the_ends_of_a_cycle_meet() {
    let hours = array![[23.0], [1.0], [0.0], [11.0], [13.0]];
    let model = Kcca::params(2).columns([ColumnSpec::cyclic("hour", 24.0)]).fit(hours.view()).unwrap();
    assert_close(model.objective(), 4.0);
}

#[derive(Clone)]
struct Blocks;

impl Distance for Blocks {
    fn properties(&self) -> Properties {
        Properties::costing(2.0)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, centre| row.iter().zip(centre).map(|(x, c)| (x - c).abs()).sum())
    }
}

#[test]
fn a_distance_of_ones_own_fits_as_its_built_in_twin_and_crosses_threads() {
    let rows = iris();
    let params = Kcca::params(3).start_from(rows.slice(s![..;50, ..]));
    let twin = params.clone().family(Preset::Kmedians).fit(rows.view()).unwrap();
    let own = params.family(Composed::new(DistanceSpec::own(Blocks), CentroidSpec::Median)).fit(rows.view()).unwrap();
    assert_eq!(own.centroids(), twin.centroids());

    crate::data::assert_fails(Kcca::from_json(&own.to_json()), "INVALID_OPTION", "from_json_with");
    let loaded = Kcca::from_json_with(&own.to_json(), DistanceSpec::own(Blocks)).unwrap();
    let labels = std::thread::spawn(move || loaded.predict(rows.view())).join().unwrap().unwrap();
    assert_eq!(labels, own.labels());
}
