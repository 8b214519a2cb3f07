//! What can go wrong, and what is only worth a warning.

use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A message names the option, or the row and column, says what came, and says what is allowed.
// It is one pointer, so that passing it on with `?` takes little code.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Fault>);

#[derive(Debug, Clone, PartialEq)]
struct Fault {
    kind: ErrorKind,
    message: String,
}

/// What sort of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Data that no family could take, such as an infinite value or rows of the wrong length.
    InvalidData,
    /// A value that the family gives no meaning, such as a 2 under `jaccard`.
    OutOfDomain,
    /// A number of clusters that the data cannot have.
    InvalidK,
    /// An option that is out of range, or does not suit the others or the data.
    InvalidOption,
    /// A key that is no option of the call, which is most often misspelt.
    UnknownOption,
    /// A saved model that is damaged, or of a later version.
    InvalidModel,
    /// No partition can keep to the sizes or groups that are asked for.
    ImpossibleConstraint,
    /// A request that would not fit in memory.
    LimitExceeded,
    /// A JavaScript function threw. The package holds the exception, and throws it again once the engine has returned.
    CallbackFailed,
}

macro_rules! constructors {
    ($($name:ident: $kind:ident,)+) => {$(
        #[doc = concat!("An error of the kind [`ErrorKind::", stringify!($kind), "`].")]
        pub fn $name(message: impl Into<String>) -> Self {
            Self::new(ErrorKind::$kind, message)
        }
    )+};
}

impl Error {
    #[cold]
    #[inline(never)]
    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Fault { kind, message: message.into() }))
    }

    constructors! {
        invalid_data: InvalidData,
        out_of_domain: OutOfDomain,
        invalid_k: InvalidK,
        invalid_option: InvalidOption,
        unknown_option: UnknownOption,
        invalid_model: InvalidModel,
        impossible_constraint: ImpossibleConstraint,
        limit_exceeded: LimitExceeded,
    }

    /// An error of the kind [`ErrorKind::CallbackFailed`].
    pub fn callback_failed() -> Self {
        Self::new(ErrorKind::CallbackFailed, "A callback failed.")
    }

    /// What sort of thing went wrong. `Display` gives the message.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The `code` of the JavaScript error.
    pub fn code(&self) -> &'static str {
        match self.kind() {
            ErrorKind::InvalidData => "INVALID_DATA",
            ErrorKind::OutOfDomain => "OUT_OF_DOMAIN",
            ErrorKind::InvalidK => "INVALID_K",
            ErrorKind::InvalidOption => "INVALID_OPTION",
            ErrorKind::UnknownOption => "UNKNOWN_OPTION",
            ErrorKind::InvalidModel => "INVALID_MODEL",
            ErrorKind::ImpossibleConstraint => "IMPOSSIBLE_CONSTRAINT",
            ErrorKind::LimitExceeded => "LIMIT_EXCEEDED",
            ErrorKind::CallbackFailed => "INVALID_CALLBACK",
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

/// A number as a message shows it. In the wasm JavaScript prints it, and `{}` of an `f64` prints nothing, because
/// `scripts/build/silence.ts` takes out Rust's own formatting of floats.
pub fn number_phrase(value: f64) -> String {
    #[cfg(target_arch = "wasm32")]
    return js_sys::Array::of1(&value.into()).join("").into();
    #[cfg(not(target_arch = "wasm32"))]
    value.to_string()
}
