//! Enums whose variants are chosen by name and carry their own parameters.

/// Declares such an enum from one line for each variant: `Variant(Parameters) = "name": "What it is."`.
///
/// The parameters are optional, and are a struct of [`Options`](super::Options). A variant without a description
/// cannot be asked for by name, but can be saved under it. The three names after `in` are those of TypeScript types:
/// the names, with the descriptions as their tooltip; `{ type, ...parameters }` for each variant that has parameters;
/// and all the parameters together.
macro_rules! named_enum {
    (
        $(#[$attribute:meta])*
        pub enum $enum:ident in $names:ident, $tagged:ident, $members:ident {
            $($(#[$note:meta])* $variant:ident $(($parameters:ident))? = $name:literal $(: $description:literal)?,)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, PartialEq, serde::Serialize)]
        #[serde(untagged)]
        pub enum $enum {
            $($(#[$note])* $(#[doc = $description])? $variant $(($parameters))?,)+
        }

        impl $enum {
            /// The names that a user may ask for.
            pub const NAMES: &[&str] = &[$($(($name, $description).0,)?)+];

            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $name,)+
                }
            }

            /// The variant of this name, with its parameters taken from `record`. `None` if there is no such variant.
            #[allow(unused_variables)]
            pub fn read<S: $crate::options::Source>(
                name: &str,
                record: &mut $crate::options::Record<S>,
            ) -> $crate::error::Result<Option<Self>> {
                Ok(Some(match name {
                    $($name => Self::$variant $((record.read::<$parameters>()?))?,)+
                    _ => return Ok(None),
                }))
            }

            /// Fails on a parameter that is out of range. `parent` is what messages call the whole.
            #[allow(unused_variables)]
            pub fn check(&self, parent: &str) -> $crate::error::Result<()> {
                $($(if let Self::$variant(parameters) = self {
                    return <$parameters as $crate::options::Options>::check(parameters, parent);
                })?)+
                Ok(())
            }
        }

        #[cfg(target_arch = "wasm32")]
        #[wasm_bindgen::prelude::wasm_bindgen(typescript_custom_section)]
        const _: &str = concat!(
            "/**\n", $($(" * - `", $name, "`: ", $description, "\n",)?)+ " */\n",
            "export type ", stringify!($names), " =", $($("\n  /** ", $description, " */\n  | \"", $name, "\"",)?)+ ";\n",
            "export type ", stringify!($tagged), " = never",
            $($(" | ({ type: \"", $name, "\" } & ", stringify!($parameters), ")",)?)+ ";\n",
            "export type ", stringify!($members), " = {}", $($(" & Partial<", stringify!($parameters), ">",)?)+ ";\n",
        );
    };
}

pub(crate) use named_enum;
