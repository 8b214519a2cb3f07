//! A family as a saved model holds it: one flat object, with the parameters beside the names.

use super::centroid_spec::CentroidSpec;
use super::composed::Composed;
use super::distances::{DistanceSpec, OwnDistance};
use super::spec::{FamilyParams, FamilySpec, Form};
use super::structured::{OwnMeasure, OwnModel, OwnParameters, StructuredSpec};
use crate::error::{Error, Result};
use crate::options::{Options, Record, Source, invalid, quote};
use serde::{Deserialize, Serialize, Serializer};

const OWN_LOSS: &str = "lossCallback";
const OWN_DISTANCE: &str = "callback";
const PREPROCESS: &str = "preprocess";

/// The members that every saved family has.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct SavedFamily {
    name: String,
    distance: String,
    centroid: String,
    squared: bool,
    /// Set in a fuzzy model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fuzziness: Option<f64>,
    /// The caller's functions that it takes to measure a new row.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    needs: Vec<String>,
}

impl Options for SavedFamily {}

impl SavedFamily {
    fn of(spec: &FamilySpec) -> Self {
        let FamilyParams { name, form, preprocesses, fuzziness } = spec.params();
        let (distance, centroid, squared) = match form {
            Form::Composed(Composed { distance, centroid, squared }) => (distance.name(), centroid, *squared),
            Form::Structured(structured) => (structured.name(), &CentroidSpec::Mean, false),
            Form::OwnModel(model) => match model.measure {
                OwnMeasure::Loss => (OWN_LOSS, &CentroidSpec::Callback, false),
                OwnMeasure::Distance { squared } => (OWN_DISTANCE, &CentroidSpec::Callback, squared),
            },
        };
        let mut needs: Vec<String> = spec.traits().needs.iter().map(|&name| name.into()).collect();
        if *preprocesses {
            needs.push(PREPROCESS.into());
        }
        let (name, distance, centroid) = (name.clone(), distance.into(), centroid.name().into());
        Self { name, distance, centroid, squared, fuzziness: *fuzziness, needs }
    }

    fn needs(&self, function: &str) -> bool {
        self.needs.iter().any(|name| name == function)
    }

    fn form<S: Source>(&self, record: &mut Record<S>) -> Result<Form> {
        let Self { distance, centroid, squared, .. } = self;
        if distance == OWN_LOSS || (distance == OWN_DISTANCE && record.has("parameterCount")) {
            let measure =
                if distance == OWN_LOSS { OwnMeasure::Loss } else { OwnMeasure::Distance { squared: *squared } };
            return Ok(Form::OwnModel(OwnModel { measure, parameters: record.read()? }));
        }
        if let Some(structured) = StructuredSpec::read(distance, record)? {
            return Ok(Form::Structured(structured));
        }
        let path = record.path().to_owned();
        let unknown = |member, name| invalid(&format!("{path}.{member}"), "one that this release has", &quote(name));
        let mut distance = DistanceSpec::read(distance, record)?.ok_or_else(|| unknown("distance", distance))?;
        let centroid = CentroidSpec::read(centroid, record)?.ok_or_else(|| unknown("centroid", centroid))?;
        match &mut distance {
            DistanceSpec::Callback(own) => own.is_similarity = self.needs("similarity"),
            // Release 0.1.0 saved `metric` beside a built-in distance too, where it has no effect.
            _ => _ = record.read::<OwnDistance>()?,
        }
        Ok(Form::Composed(Composed { distance, centroid, squared: *squared }))
    }
}

impl FamilySpec {
    /// Reads what [`Serialize`] wrote. `path` is what messages call the family.
    pub fn read<S: Source>(value: &S, path: &str) -> Result<Self> {
        let mut record = Record::open(value, path)?;
        let saved: SavedFamily = record.read()?;
        let form = saved.form(&mut record)?;
        record.refuse_unknown()?;
        let (preprocesses, fuzziness) = (saved.needs(PREPROCESS), saved.fuzziness);
        let spec = FamilyParams { name: saved.name.clone(), form, preprocesses, fuzziness }.check(path)?;
        if SavedFamily::of(&spec) == saved { Ok(spec) } else { Err(incomplete(path)) }
    }

    /// Like [`Self::read`] for the family of a fitted model, in which no parameter is left to its default.
    pub fn read_fitted<S: Source>(value: &S, path: &str) -> Result<Self> {
        let spec = Self::read(value, path)?;
        if spec.clone().settled(0) == spec { Ok(spec) } else { Err(incomplete(path)) }
    }
}

fn incomplete(path: &str) -> Error {
    Error::invalid_option(format!("{path} must have the members that its distance needs, and no others."))
}

impl Serialize for FamilySpec {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        #[derive(Serialize, Default)]
        struct Flat<'a> {
            #[serde(flatten)]
            common: SavedFamily,
            #[serde(flatten)]
            distance: Option<&'a DistanceSpec>,
            #[serde(flatten)]
            centroid: Option<&'a CentroidSpec>,
            #[serde(flatten)]
            structured: Option<&'a StructuredSpec>,
            #[serde(flatten)]
            own: Option<&'a OwnParameters>,
        }
        let mut flat = Flat { common: SavedFamily::of(self), ..Flat::default() };
        match &self.params().form {
            Form::Composed(pair) => (flat.distance, flat.centroid) = (Some(&pair.distance), Some(&pair.centroid)),
            Form::Structured(structured) => flat.structured = Some(structured),
            Form::OwnModel(model) => flat.own = Some(&model.parameters),
        }
        flat.serialize(serializer)
    }
}
