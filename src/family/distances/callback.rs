//! Distances that are the caller's own functions.

use crate::error::Result;
use crate::family::Distance;
use crate::family::callbacks::CallbackDistance;
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::options::Options;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct OwnDistance {
    /// Your promise that your distance is symmetric and obeys the triangle inequality, so that most calls can be skipped.
    /// @default false
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub metric: bool,
    /// The caller's function is a similarity, which the package turns into a distance.
    #[serde(skip)]
    pub is_similarity: bool,
    /// A distance written in Rust, in place of a JavaScript function.
    #[serde(skip)]
    pub native: Option<NativeDistance>,
}

/// Makes a copy of the caller's distance for each call, so that a model can cross threads while a fit uses `Rc`.
#[derive(Clone)]
pub struct NativeDistance(Arc<dyn Fn() -> Rc<dyn Distance> + Send + Sync>);

impl NativeDistance {
    pub fn new(distance: impl Distance + Clone + Send + Sync + 'static) -> Self {
        Self(Arc::new(move || Rc::new(distance.clone())))
    }
}

impl PartialEq for NativeDistance {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for NativeDistance {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("NativeDistance")
    }
}

impl Options for OwnDistance {}

impl DistanceRecipe for OwnDistance {
    fn traits(&self) -> Traits {
        Traits { needs: if self.is_similarity { &["similarity"] } else { &["distance"] }, ..Traits::USUAL }
    }

    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(match &self.native {
            Some(NativeDistance(copy)) => copy(),
            None => Rc::new(CallbackDistance { metric: self.metric, ..on_points(context)? }),
        })
    }
}

pub struct Convex;

impl DistanceRecipe for Convex {
    fn traits(&self) -> Traits {
        Traits { needs: &["convex", "gradient"], ..Traits::USUAL }
    }

    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(Rc::new(CallbackDistance { needs_values: true, ..on_points(context)? }))
    }
}

fn on_points(context: &Context) -> Result<CallbackDistance> {
    let visible = 0..context.columns.len();
    Ok(CallbackDistance { callbacks: context.callbacks()?, metric: false, visible, needs_values: false })
}
