//! Why a value cannot stand in a line.

use crate::error::Error;

/// A value that its key forbids. Readers add the place where it stood.
#[derive(Clone, Debug, PartialEq)]
pub struct Invalid {
    pub key: &'static str,
    pub reason: String,
}

impl Invalid {
    pub fn new(key: &'static str, reason: impl Into<String>) -> Self {
        Self {
            key,
            reason: reason.into(),
        }
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        Error::BadInput(format!("`{}`: {}", invalid.key, invalid.reason))
    }
}
