//! Great-circle kilometres between places given in degrees.

use super::numeric_weights;
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{Distance, Pairs, Properties};
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Recipe;

impl DistanceRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits::UNSCALED
    }

    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(Rc::new(Haversine::new(context.columns)?))
    }
}

/// The Earth's mean radius.
const RADIUS_KM: f64 = 6371.0088;

pub struct Haversine {
    longitude: usize,
    latitude: usize,
}

impl Haversine {
    /// The columns are longitude and latitude, unless their names say that they come the other way round.
    pub fn new(columns: &[Column]) -> Result<Self> {
        if numeric_weights(columns, "haversine")? != [1.0, 1.0] {
            return Err(Error::out_of_domain(format!(
                "haversine needs two columns without weights, longitude and latitude, but the data has {}. \
                 Set any others to \"ignore\" in the option columns.",
                columns.len()
            )));
        }
        let is_swapped = has_latitude_first(&[0, 1].map(|index| columns[index].name.to_ascii_lowercase()));
        Ok(Self { longitude: usize::from(is_swapped), latitude: usize::from(!is_swapped) })
    }

    /// The length of a place's parallel, over that of the equator.
    fn girth(&self, place: &[f64]) -> f64 {
        place[self.latitude].to_radians().cos()
    }

    /// `girths` is the product of those of the two places.
    fn kilometres(&self, from: &[f64], to: &[f64], girths: f64) -> f64 {
        let haversine = |column: usize| ((from[column] - to[column]).to_radians() / 2.0).sin().powi(2);
        2.0 * RADIUS_KM * (haversine(self.latitude) + girths * haversine(self.longitude)).clamp(0.0, 1.0).sqrt().asin()
    }

    pub fn to_unit_vector(&self, place: &[f64]) -> [f64; 3] {
        let (longitude, latitude) = (place[self.longitude].to_radians(), place[self.latitude].to_radians());
        [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
    }

    pub fn write_place(&self, vector: &[f64], place: &mut [f64]) {
        place[self.longitude] = vector[1].atan2(vector[0]).to_degrees();
        place[self.latitude] = vector[2].atan2(vector[0].hypot(vector[1])).to_degrees();
    }
}

/// A word that only one of the names has decides. Failing that, the letters do, as in `POINT_Y` and `POINT_X`.
fn has_latitude_first(names: &[String; 2]) -> bool {
    const LATITUDE: [&str; 6] = ["lat", "north", "breit", "ирот", "纬", "緯"];
    const LONGITUDE: [&str; 8] = ["lon", "lng", "east", "äng", "laeng", "олгот", "经", "経"];
    // `str::contains` would add 2 KB to the wasm.
    let holds = |name: &String, stem: &str| name.as_bytes().windows(stem.len()).any(|part| part == stem.as_bytes());
    let lead = |stems: &[&str]| -> isize {
        let count = |name: &String| stems.iter().filter(|stem| holds(name, stem)).count() as isize;
        count(&names[0]) - count(&names[1])
    };
    let letters = |name: &String, letter| name.bytes().filter(|&byte| byte == letter).count();
    match lead(&LATITUDE) - lead(&LONGITUDE) {
        0 => letters(&names[0], b'y') > letters(&names[1], b'y') && letters(&names[0], b'x') < letters(&names[1], b'x'),
        lead => lead > 0,
    }
}

impl Distance for Haversine {
    fn properties(&self) -> Properties {
        Properties { metric: true, ..Properties::costing(100.0) }
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, place| self.kilometres(row, place, self.girth(row) * self.girth(place)))
    }

    fn losses(&self, data: &Dataset, rows: &[usize], places: &Matrix, losses: &mut [f64]) -> Result<()> {
        let girths: Vec<f64> = places.rows().map(|place| self.girth(place)).collect();
        for (&row, losses) in rows.iter().zip(losses.chunks_mut(girths.len())) {
            let (row, girth) = (data.row(row), self.girth(data.row(row)));
            for (cluster, loss) in losses.iter_mut().enumerate() {
                *loss = self.kilometres(row, places.row(cluster), girth * girths[cluster]);
            }
        }
        Ok(())
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        data.require_complete("haversine")?;
        let rule =
            "haversine takes [longitude, latitude], with longitudes from -180 to 360 and latitudes from -90 to 90";
        data.require(rule, &|column, degrees| match column == self.latitude {
            true => degrees.abs() <= 90.0,
            false => (-180.0..=360.0).contains(&degrees),
        })
    }
}
