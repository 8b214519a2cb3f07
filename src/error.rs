//! What can go wrong, and what is only worth a warning.

use serde::Serialize;

/// A message names the option, or the row and column, says what came, and says what is allowed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    InvalidData(String),
    /// A value that the family gives no meaning, such as a 2 under `jaccard`.
    #[error("{0}")]
    OutOfDomain(String),
    #[error("{0}")]
    InvalidK(String),
    #[error("{0}")]
    InvalidOption(String),
    /// A key that is no option of the call, which is most often misspelt.
    #[error("{0}")]
    UnknownOption(String),
    #[error("{0}")]
    InvalidModel(String),
    #[error("{0}")]
    ImpossibleConstraint(String),
    #[error("{0}")]
    LimitExceeded(String),
    /// The caller holds the exception itself and rethrows it once the engine has unwound.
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
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Warning {
    pub code: &'static str,
    pub message: String,
}

impl Warning {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

/// A number as a message shows it. In the wasm JavaScript prints it, since Rust's own formatting would add 10 KB.
pub fn number_phrase(value: f64) -> String {
    #[cfg(target_arch = "wasm32")]
    return js_sys::Array::of1(&value.into()).join("").into();
    #[cfg(not(target_arch = "wasm32"))]
    value.to_string()
}
