//! What can go wrong, and what is only worth a warning.

use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A message names the option, or the row and column, says what came, and says what is allowed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    /// Data that no family could take, such as an infinite value or rows of the wrong length.
    #[error("{0}")]
    InvalidData(String),
    /// A value that the family gives no meaning, such as a 2 under `jaccard`.
    #[error("{0}")]
    OutOfDomain(String),
    /// A number of clusters that the data cannot have.
    #[error("{0}")]
    InvalidK(String),
    /// An option that is out of range, or does not suit the others or the data.
    #[error("{0}")]
    InvalidOption(String),
    /// A key that is no option of the call, which is most often misspelt.
    #[error("{0}")]
    UnknownOption(String),
    /// A saved model that is damaged, or of a later version.
    #[error("{0}")]
    InvalidModel(String),
    /// No partition can keep to the sizes or groups that are asked for.
    #[error("{0}")]
    ImpossibleConstraint(String),
    /// A request that would not fit in memory.
    #[error("{0}")]
    LimitExceeded(String),
    /// A JavaScript function threw. The package holds the exception, and throws it again once the engine has returned.
    #[error("A callback failed.")]
    CallbackFailed,
}

impl Error {
    /// The `code` of the JavaScript error.
    pub fn code(&self) -> &'static str {
        match self {
            Self::InvalidData(_) => "INVALID_DATA",
            Self::OutOfDomain(_) => "OUT_OF_DOMAIN",
            Self::InvalidK(_) => "INVALID_K",
            Self::InvalidOption(_) => "INVALID_OPTION",
            Self::UnknownOption(_) => "UNKNOWN_OPTION",
            Self::InvalidModel(_) => "INVALID_MODEL",
            Self::ImpossibleConstraint(_) => "IMPOSSIBLE_CONSTRAINT",
            Self::LimitExceeded(_) => "LIMIT_EXCEEDED",
            Self::CallbackFailed => "INVALID_CALLBACK",
        }
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// Something the caller should know about a result that is still valid.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Warning {
    /// Stable, such as `FEWER_CLUSTERS`.
    pub code: Cow<'static, str>,
    /// For people to read.
    pub message: String,
}

impl Warning {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code: code.into(), message: message.into() }
    }
}

/// A number as a message shows it. In the wasm JavaScript prints it, since Rust's own formatting would add 10 KB.
pub fn number_phrase(value: f64) -> String {
    #[cfg(target_arch = "wasm32")]
    return js_sys::Array::of1(&value.into()).join("").into();
    #[cfg(not(target_arch = "wasm32"))]
    value.to_string()
}
