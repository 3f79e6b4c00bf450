//! The values that flags take, on the command line and in the app.

use clap::Parser;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::tables::saved;
use crate::line::quantity::{Decimal, Quantity};
use crate::line::{Named, Quota};

pub fn named<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::names()).try_map(|word| T::from_word(&word))
}

pub fn quantity(text: &str) -> Result<Quantity, String> {
    Quantity::parse(text, Decimal::Unknown)
}

/// A throughput, as it was typed.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Rate(Quantity),
    Quota(Quota),
}

impl Target {
    pub fn parse(text: &str) -> Result<Self, String> {
        match Quota::parse(text) {
            Some(quota) => quota.map(Self::Quota),
            None => quantity(text).map(Self::Rate),
        }
    }
}

/// A fault is given without the usage, which the app has no place for.
pub(super) fn parsed<Flags: Parser>(words: &[String]) -> Result<Flags, String> {
    let words = saved::expanded(words).map_err(|error| error.to_string())?;
    Flags::try_parse_from(words).map_err(|error| {
        let text = error.to_string();
        text.lines()
            .next()
            .unwrap_or("")
            .trim_start_matches("error: ")
            .to_owned()
    })
}
