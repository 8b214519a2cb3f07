//! Tells the forms of the option `family` apart, and reads each.

use super::forms::{BregmanMembers, Composition, Divergence, OwnFamily, OwnModelMembers};
use crate::bindings::convert::Raw;
use crate::bindings::own_values::from_js;
use crate::error::{Error, Result};
use crate::family::{
    CentroidSpec, Composed, DistanceSpec, FamilyParams, Form, OwnDistance, OwnMeasure, OwnModel, OwnParameters, Preset,
    StructuredSpec,
};
use crate::options::{self, Source, invalid, member_path, one_of};
use wasm_bindgen::JsValue;

type Record = options::Record<JsValue>;

pub fn family(value: &JsValue, path: &str) -> Result<FamilyParams> {
    let names = [Preset::NAMES, DistanceSpec::NAMES, StructuredSpec::NAMES, &[FamilyParams::BREGMAN]].concat();
    if value.is_string() {
        return named(one_of(value, path, &names)?, &mut Record::empty(path));
    }
    let forms = "a preset's name, { type }, or { distance, centroid }";
    let record = &mut Record::open(value, path).map_err(|_| invalid(path, forms, &value.phrase()))?;
    if let Some(name) = record.has("type").then(|| record.take("type")).flatten() {
        return named(one_of(&name, &member_path(path, "type"), &names)?, record);
    }
    let is_model = record.has("parameters") || record.has("loss");
    let OwnFamily { name, squared, preprocess } = record.read()?;
    let form = if is_model { own_model(record, squared)? } else { composed(record, squared)? };
    let name = name.as_deref().unwrap_or(FamilyParams::CUSTOM);
    Ok(FamilyParams { preprocesses: preprocess.is_some(), ..FamilyParams::new(name, form) })
}

fn named(name: &str, record: &mut Record) -> Result<FamilyParams> {
    let family = if name == FamilyParams::BREGMAN {
        FamilyParams::new(name, bregman(record)?)
    } else if let Some(structured) = StructuredSpec::read(name, record)? {
        structured.into()
    } else {
        let parameters = Parameters::of_distances(record);
        let family = match Preset::read(name, record)? {
            Some(preset) => preset.into(),
            None => distance_named(name, record)?.into(),
        };
        parameters.refuse_unused(record)?;
        family
    };
    record.refuse_unknown().map(|()| family)
}

fn bregman(record: &mut Record) -> Result<Form> {
    let BregmanMembers { divergence, convex, gradient } = record.read()?;
    record.refuse_unknown()?;
    let kmeans = Composed::from(Preset::Kmeans);
    Ok(match (divergence, convex, gradient) {
        (None | Some(Divergence::Squared), None, None) => Form::Composed(kmeans),
        (Some(Divergence::KullbackLeibler), None, None) => Form::Structured(StructuredSpec::KullbackLeibler),
        (Some(Divergence::ItakuraSaito), None, None) => Form::Structured(StructuredSpec::ItakuraSaito),
        (None, Some(_), Some(_)) => Form::Composed(Composed { distance: DistanceSpec::ConvexCallback, ..kmeans }),
        _ => return Err(refusal(record, " takes either a divergence, or both convex and gradient")),
    })
}

fn composed(record: &mut Record, squared: bool) -> Result<Form> {
    let Composition { distance, similarity, binary, centroid } = record.read()?;
    let own: OwnDistance = record.read()?;
    let parameters = [Parameters::of_distances(record), Parameters::of_centroids(record)];
    record.refuse_unknown()?;
    let path = record.path().to_owned();
    let distance = match (distance, similarity, binary) {
        (Some(Raw(value)), None, None) if value.is_function() => DistanceSpec::Callback(own),
        (Some(Raw(name)), None, None) => {
            distance_named(one_of(&name, &member_path(&path, "distance"), DistanceSpec::NAMES)?, record)?
        }
        (None, Some(_), None) => DistanceSpec::Callback(OwnDistance { is_similarity: true, ..own }),
        (None, None, Some(_)) => DistanceSpec::BinaryCallback,
        _ => return Err(refusal(record, " must have just one of distance, similarity and binary")),
    };
    let usual = Composed::from(distance);
    let name = match centroid {
        Some(Raw(value)) if value.is_function() => CentroidSpec::Callback.name(),
        Some(Raw(name)) => one_of(&name, &member_path(&path, "centroid"), CentroidSpec::NAMES)?,
        None => usual.centroid.name(),
    };
    let centroid = CentroidSpec::read(name, record)?.expect("the name is that of a centroid");
    parameters.iter().try_for_each(|parameters| parameters.refuse_unused(record))?;
    Ok(Form::Composed(Composed { centroid, squared, ..usual }))
}

fn distance_named(name: &str, record: &mut Record) -> Result<DistanceSpec> {
    Ok(DistanceSpec::read(name, record)?.expect("the name is that of a distance"))
}

fn own_model(record: &mut Record, squared: bool) -> Result<Form> {
    let OwnModelMembers { parameters, loss, distance, centroid, min_rows } = record.read()?;
    record.refuse_unknown()?;
    let path = member_path(record.path(), "parameters");
    let Some(Raw(given)) = parameters else {
        return Err(refusal(record, &format!(".loss needs {path}: their number, or their names")));
    };
    let measure = match (loss, distance) {
        _ if centroid.is_none() => Err(" needs a centroid function, which fits the parameters to some rows"),
        (Some(_), None) if squared => Err(".squared is only for a distance, not for a loss"),
        (Some(_), None) => Ok(OwnMeasure::Loss),
        (None, Some(_)) => Ok(OwnMeasure::Distance { squared }),
        _ => Err(" must have just one of loss and distance"),
    };
    let measure = measure.map_err(|fault| refusal(record, fault))?;
    let names = given.is_array().then(|| from_js::<Vec<String>>(given.clone()).ok()).flatten();
    let parameter_count = match (given.as_f64(), &names) {
        (Some(count), _) => count as usize,
        (_, Some(names)) if !names.is_empty() => names.len(),
        _ => return Err(invalid(&path, "a number, or a list of different names", &given.phrase())),
    };
    let parameters = OwnParameters { parameter_count, parameter_names: names, min_rows };
    Ok(Form::OwnModel(OwnModel { measure, parameters }))
}

fn refusal(record: &Record, fault: &str) -> Error {
    Error::invalid_option(format!("{}{fault}.", record.path()))
}

/// The parameters of all distances or of all centroids. Each is a known key, but is only for the one that has it.
struct Parameters {
    kind: &'static str,
    /// Each key, with the name of a distance or centroid that has it.
    owners: Vec<(&'static str, &'static str)>,
}

impl Parameters {
    fn of_distances(record: &mut Record) -> Self {
        Self::new("distance", DistanceSpec::NAMES, |name, probe| drop(DistanceSpec::read(name, probe)), record)
    }

    fn of_centroids(record: &mut Record) -> Self {
        Self::new("centroid", CentroidSpec::NAMES, |name, probe| drop(CentroidSpec::read(name, probe)), record)
    }

    /// Learns the keys by noting which ones `read` asks an empty record for, and allows them in `record`.
    fn new(kind: &'static str, names: &[&'static str], read: fn(&str, &mut Record), record: &mut Record) -> Self {
        let mut owners = Vec::new();
        for &name in names {
            let probe = &mut Record::empty("");
            read(name, probe);
            for &key in probe.known_keys() {
                record.allow(key);
                owners.push((key, name));
            }
        }
        Self { kind, owners }
    }

    fn refuse_unused(&self, record: &Record) -> Result<()> {
        match self.owners.iter().find(|(key, _)| record.has(key)) {
            Some((key, owner)) => Err(refusal(record, &format!(".{key} is only for the {} {owner}", self.kind))),
            None => Ok(()),
        }
    }
}
