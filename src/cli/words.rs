//! The values that flags of several commands take.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::line::Named;
use crate::line::quantity::{Decimal, Quantity};

pub fn named<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::names()).try_map(|word| T::from_word(&word))
}

pub fn quantity(text: &str) -> Result<Quantity, String> {
    Quantity::parse(text, Decimal::Unknown)
}
