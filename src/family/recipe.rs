//! How a distance or a structured family describes itself. Everything else, TypeScript included, asks this description.

use super::{Callbacks, CentroidRule, CentroidSpec, Distance};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use serde::Serialize;
use std::rc::Rc;

/// What is known of a family before there is any data. What it makes of particular values and gaps is in
/// [`Distance::admit`], and what a fit may assume in [`Distance::properties`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Traits {
    /// A column of numbers is read as categories, unless its type is given.
    pub numbers_are_categories: bool,
    /// A column of text is read as no and yes, unless its type is given.
    pub text_is_binary: bool,
    /// A row is a point. Otherwise it lists its dissimilarities to the rows of the fit.
    pub rows_are_points: bool,
    /// Centroids are in the units of the rows, where those of a family that compares shapes or proportions are not.
    pub keeps_units: bool,
    /// Centroids are means, so that of a column of categories is the share of each.
    pub averages: bool,
    /// A centroid is one of the rows, and its prototype adds only which.
    pub picks_one_row: bool,
    /// A prototype lists several rows by their numbers, and so means nothing for other data.
    pub lists_rows: bool,
    #[serde(skip)]
    pub scale: Scale,
    /// A loss of 0 means a perfect fit, or can be made to, as fuzzy memberships need.
    #[serde(skip)]
    pub has_natural_zero: bool,
    /// The caller's functions that it takes to measure a row.
    #[serde(skip)]
    pub needs: &'static [&'static str],
}

impl Traits {
    pub const USUAL: Self = Self {
        numbers_are_categories: false,
        text_is_binary: false,
        rows_are_points: true,
        keeps_units: true,
        averages: false,
        picks_one_row: false,
        lists_rows: false,
        scale: Scale::Any,
        has_natural_zero: true,
        needs: &[],
    };

    pub const UNSCALED: Self = Self { scale: Scale::Never, ..Self::USUAL };
}

/// How a family's columns may be scaled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Any,
    /// The values have a meaning of their own, as counts and degrees do.
    Never,
    /// By range, whatever the caller asks.
    ByRange,
}

/// What a call supplies to the family that is built for it.
pub struct Context<'a> {
    pub columns: &'a Rc<[Column]>,
    pub callbacks: Option<Rc<dyn Callbacks>>,
}

impl Context<'_> {
    pub fn callbacks(&self) -> Result<Rc<dyn Callbacks>> {
        self.callbacks.clone().ok_or_else(|| Error::invalid_option("This family needs its callbacks."))
    }
}

/// What a distance may want to know of the centroid rule that it is paired with. The default is for another row.
#[derive(Clone, Copy, Default)]
pub struct Pairing {
    /// The loss will be the square. A distance that squares for itself says so by its `sum_of_squares`.
    pub squared: bool,
    /// A prototype holds the share of each category, not just one category.
    pub has_shares: bool,
    /// The centroid is the minimiser of the loss.
    pub is_minimised: bool,
    /// The centroid is the minimiser of the distance itself, not of its square, and has no bounds.
    pub is_plain_minimiser: bool,
}

/// A distance that goes with any centroid rule.
pub trait DistanceRecipe {
    fn traits(&self) -> Traits {
        Traits::USUAL
    }

    /// Fails on columns that the distance cannot take.
    fn build(&self, context: &Context, pairing: Pairing) -> Result<Rc<dyn Distance>>;

    /// The named rule that minimises the sum of this distance, or of its square, if there is one.
    fn closed_form(&self, _squared: bool) -> Option<CentroidSpec> {
        None
    }
}

pub type Halves = (Rc<dyn Distance>, Rc<dyn CentroidRule>);

/// The halves of a family that is one type.
pub fn both<T: Distance + CentroidRule + 'static>(family: T) -> Halves {
    let family = Rc::new(family);
    (family.clone(), family)
}

/// A family that brings its own centroid rule.
pub trait FamilyRecipe {
    fn traits(&self) -> Traits {
        Traits::USUAL
    }

    /// Fails on columns that the family cannot take. Without the `data` of a fit, only the distance will be used.
    fn halves(&self, context: &Context, data: Option<&Dataset>) -> Result<Halves>;

    /// The distance from one row of `data` to another, if the family has one. The Euclidean serves where it has none.
    fn between_rows(&self, _context: &Context, _data: &Dataset) -> Result<Option<Rc<dyn Distance>>> {
        Ok(None)
    }
}

/// Declares the modules of a folder's recipes, and a [`named_enum`](crate::options::named_enum) of them.
///
/// A line reads `Variant(Parameters) = "name" by recipe: "What it is."`. Without parameters, `recipe` is a constant or a
/// unit struct in the module. With them it is a function of them, or is left out if they are the recipe themselves.
macro_rules! registry {
    (
        $(#[$attribute:meta])*
        pub enum $enum:ident: $trait:ident in $names:ident, $tagged:ident, $members:ident {
            $(mod $module:ident {$(
                $(#[$note:meta])*
                $variant:ident $(($parameters:ident))? = $name:literal $(by $recipe:ident)? $(: $description:literal)?,
            )+})+
        }
    ) => {
        $(mod $module;)+

        $crate::options::named_enum! {
            $(#[$attribute])*
            pub enum $enum in $names, $tagged, $members {
                $($($(#[$note])* $variant $(($parameters))? = $name $(: $description)?,)+)+
            }
        }

        impl $enum {
            #[allow(unused_parens, clippy::double_parens)]
            pub(in crate::family) fn recipe(&self) -> Box<dyn $trait> {
                match self {
                    $($(Self::$variant $((parameters @ $parameters { .. }))? => {
                        Box::new($($module::$recipe)? $(($parameters::clone(parameters)))?)
                    })+)+
                }
            }
        }
    };
}

pub(super) use registry;
