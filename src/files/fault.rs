//! What is wrong with a line file, and where.

use crate::line::text::excerpt;
use crate::line::{Key, Section};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fault {
    /// Bytes into the text.
    pub offset: usize,
    pub section: Section,
    /// The section, as a message names it.
    pub place: String,
    /// The key as it was written. Empty for a fault of no one key.
    pub name: String,
    /// `None` too where the name is not known.
    pub key: Option<Key>,
    pub reason: String,
}

pub type Read<T> = Result<T, Fault>;

impl Fault {
    pub fn at(offset: usize, reason: String) -> Self {
        Self {
            offset,
            reason,
            ..Self::default()
        }
    }

    pub fn locate(&self, file: &str, text: &str) -> String {
        let before = &text.as_bytes()[..self.offset.min(text.len())];
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        format!("{file}:{line}: {}", self.in_words())
    }

    /// Its table, its key and its reason.
    pub fn in_words(&self) -> String {
        let mut place = Vec::new();
        place.extend((!self.place.is_empty()).then(|| self.place.clone()));
        place.extend((!self.name.is_empty()).then(|| format!("key `{}`", excerpt(&self.name))));
        let separator = if place.is_empty() { "" } else { ": " };
        format!("{}{separator}{}", place.join(", "), self.reason)
    }
}
