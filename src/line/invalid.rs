//! Why a value cannot stand in a line.

use super::{Key, Section};
use crate::error::Error;

/// A value that its key forbids. Readers add the place where it stood.
#[derive(Clone, Debug, PartialEq)]
pub struct Invalid {
    pub key: Key,
    pub reason: String,
}

impl Invalid {
    pub fn new(key: Key, reason: impl Into<String>) -> Self {
        Self {
            key,
            reason: reason.into(),
        }
    }

    /// The same fault, in a value that was worked out from this key.
    pub fn under(self, key: Key) -> Self {
        Self { key, ..self }
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        Error::BadInput(format!("`{}`: {}", invalid.key.name(), invalid.reason))
    }
}

impl Key {
    /// The number, if it is in this key's range.
    pub fn checked(self, number: f64) -> Result<f64, Invalid> {
        match self.spec().range.check(number) {
            Ok(()) => Ok(number),
            Err(reason) => Err(Invalid::new(self, reason)),
        }
    }
}

/// Parts of a line that are sound alone and do not fit together.
#[derive(Clone, Debug, PartialEq)]
pub struct Flaw {
    pub section: Section,
    /// The key to change, where one is to blame.
    pub key: Option<Key>,
    pub reason: String,
}

impl Flaw {
    pub fn new(section: Section, key: impl Into<Option<Key>>, reason: impl Into<String>) -> Self {
        Self {
            section,
            key: key.into(),
            reason: reason.into(),
        }
    }
}

impl From<Flaw> for Error {
    fn from(flaw: Flaw) -> Self {
        Error::BadInput(flaw.reason)
    }
}
