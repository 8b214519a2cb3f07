//! How options are checked, wherever they come from: Rust, JavaScript or a saved model.
//!
//! A set of options is a struct that derives `Deserialize` and lists the range of each of its numbers. A [`Record`]
//! reads it, and turns any fault into a message that names the option, what came and what is allowed.

mod named;
mod numbers;
mod record;
mod wording;

pub(crate) use named::named_enum;
pub use numbers::{Allowed, Number, Options, check_numbers};
pub use record::{Record, Source, one_of};
pub use wording::{invalid, member_path, quote, suggestion};
