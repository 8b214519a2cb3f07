//! Clusters the iris flowers, saves the model, and labels a new flower on another thread.
//!
//! Run it with `cargo run --example iris`.

use kcentroids::{ColumnSpec, Kcca, Preset, Scaling};
use ndarray::{Array2, array};
use std::error::Error;

const MEASUREMENTS: usize = 4;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let (names, flowers) = read_flowers(include_str!("../data/iris.csv"))?;
    let params = Kcca::params(3)
        .family(Preset::Kmedians)
        .scale(Scaling::Standard)
        .columns(names.iter().copied().map(ColumnSpec::numeric))
        .check()?;
    let model = params.fit(flowers.view())?;

    println!("Medians of {}:", names.join(", "));
    for (cluster, centroid) in model.clusters().iter().zip(model.centroids().rows()) {
        println!("{:>4} flowers around {centroid:.2}", cluster.size);
    }

    // JavaScript opens the same text with loadModel.
    let loaded = Kcca::from_json(&model.to_json())?;
    let new_flower = array![[5.0, 3.4, 1.5, 0.2]];
    let worker = std::thread::spawn(move || loaded.predict(new_flower.view()));
    if let Some(cluster) = worker.join().map_err(|_| "the thread failed")??[0] {
        println!("The new flower is in cluster {cluster}.");
    }
    Ok(())
}

/// The names and values of the measurements, without the species in the last column.
fn read_flowers(csv: &str) -> Result<(Vec<&str>, Array2<f64>)> {
    let mut lines = csv.lines().map(|line| line.split(',').take(MEASUREMENTS));
    let names = lines.next().ok_or("the file is empty")?.collect();
    let values: Vec<f64> = lines.flatten().map(str::parse).collect::<std::result::Result<_, _>>()?;
    Ok((names, Array2::from_shape_vec((values.len() / MEASUREMENTS, MEASUREMENTS), values)?))
}
