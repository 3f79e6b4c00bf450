//! The values that one table gives, whatever they were read from.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::vocabulary::Preset;
use super::{Branches, Invalid, Key, Named, Uncertainty};

/// Times and rates are in the line's unit, and shares are fractions.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(String),
    Flag(bool),
    Number(f64),
    Times(Arc<[f64]>),
    Route(Branches),
    /// A time under a key that counts places.
    Duration(f64),
    Names(Vec<String>),
    Pairs(Arc<[Between]>),
    Uncertainty(Uncertainty),
}

/// One entry of `between`.
#[derive(Clone, Debug, PartialEq)]
pub struct Between {
    pub from: String,
    pub to: String,
    pub time: f64,
}

/// A number or a word is judged as it is taken, so one that the model has no use for, such as the
/// `mttr` of a machine that is always up, is no fault.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Values(pub BTreeMap<Key, Value>);

impl Values {
    pub fn has(&self, key: Key) -> bool {
        self.0.contains_key(&key)
    }

    /// The first of these keys that is given.
    pub fn one_of(&self, keys: &[Key]) -> Option<Key> {
        keys.iter().copied().find(|&key| self.has(key))
    }

    /// The number given or else the default, before its range is checked.
    pub fn unchecked(&self, key: Key) -> Option<f64> {
        match (self.0.get(&key), key.spec().default) {
            (Some(&Value::Number(number)), _) | (None, Some(Preset::Number(number))) => {
                Some(number)
            }
            _ => None,
        }
    }

    /// The number given, or else the default, if there is either.
    pub fn optional(&self, key: Key) -> Result<Option<f64>, Invalid> {
        self.unchecked(key)
            .map(|number| key.checked(number))
            .transpose()
    }

    /// For a key that has a default, or is known to be given.
    pub fn number(&self, key: Key) -> Result<f64, Invalid> {
        self.optional(key)?
            .ok_or_else(|| Invalid::new(key, "no value is given; add one"))
    }

    pub fn text(&self, key: Key) -> Option<&str> {
        match (self.0.get(&key), key.spec().default) {
            (Some(Value::Text(text)), _) => Some(text),
            (None, Some(Preset::Word(word))) => Some(word),
            _ => None,
        }
    }

    /// A name that refers to something. An empty one refers to nothing.
    pub fn name(&self, key: Key) -> Option<String> {
        self.text(key)
            .filter(|name| !name.is_empty())
            .map(String::from)
    }

    pub fn word<T: Named>(&self, key: Key) -> Result<T, Invalid> {
        T::from_word(self.text(key).unwrap_or("")).map_err(|reason| Invalid::new(key, reason))
    }

    pub fn flag(&self, key: Key) -> bool {
        self.0.get(&key) == Some(&Value::Flag(true))
    }

    pub fn duration(&self, key: Key) -> Option<f64> {
        match self.0.get(&key) {
            Some(&Value::Duration(time)) => Some(time),
            _ => None,
        }
    }

    pub fn names(&self, key: Key) -> Option<&[String]> {
        match self.0.get(&key) {
            Some(Value::Names(names)) => Some(names),
            _ => None,
        }
    }

    pub fn pairs(&self, key: Key) -> Arc<[Between]> {
        match self.0.get(&key) {
            Some(Value::Pairs(pairs)) => Arc::clone(pairs),
            _ => Arc::default(),
        }
    }

    pub fn uncertainty(&self) -> Uncertainty {
        match self.0.get(&Key::Uncertainty) {
            Some(&Value::Uncertainty(shares)) => shares,
            _ => Uncertainty::default(),
        }
    }

    pub fn times(&self, key: Key) -> Arc<[f64]> {
        match self.0.get(&key) {
            Some(Value::Times(times)) => Arc::clone(times),
            _ => Arc::default(),
        }
    }
}
