//! A value one step up or down.

use super::Field;
use crate::evaluate::Method;
use crate::line::quantity::{Decimal, Quantity, number, split_number};
use crate::line::text::plain;
use crate::line::{Key, Kind, Named};
use crate::optimize::Search;

/// Percentage points. Scrap is a few of them, and other percentages many.
const SHARE_STEP: f64 = 0.5;
const PERCENT_STEP: f64 = 1.0;
/// A plain number moves by a tenth, or a hundredth when it is under that, or more when it is large.
const LEAST_STEP: f64 = 0.01;
const USUAL_STEP: f64 = 0.1;
/// The share by which a value is moved before its decade is taken, so that 100 going down takes the
/// step of 99, and up and down undo each other.
const TOWARDS: f64 = 1e-9;

/// A clock time, or one in two units.
fn is_compound(text: &str) -> bool {
    split_number(text).1.contains(|c: char| c.is_ascii_digit())
}

impl Field {
    /// The words to choose among, if it is such a field.
    pub fn words(self) -> Option<Vec<&'static str>> {
        match self {
            Self::Method => Some(Method::names()),
            Self::Search => Some(Search::names()),
            Self::Settings => None,
            Self::Key(key) => match key.kind() {
                Kind::Word(words) => Some(words.into()),
                Kind::Flag => Some(vec!["false", "true"]),
                _ => None,
            },
        }
    }

    /// The text one step up or down, in the unit that it has. Money moves by the price of a place.
    pub fn nudged(self, text: &str, up: bool, place: u64) -> Option<String> {
        if let Some(words) = self.words() {
            let step = if up { 1 } else { words.len() - 1 };
            let at = words
                .iter()
                .position(|word| word.eq_ignore_ascii_case(text));
            return Some(words[at.map_or(0, |at| (at + step) % words.len())].into());
        }
        if is_compound(text)
            && let Ok(Quantity::Seconds(seconds)) = Quantity::parse(text, Decimal::Unknown)
        {
            return self.nudged(&format!("{seconds} s"), up, place);
        }
        let (prefix, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit() || c == '.')?);
        let digits = split_number(rest).0;
        let value = number(digits, Decimal::Unknown).ok()?;
        let unit = &rest[digits.len()..];
        let sign = if up { 1.0 } else { -1.0 };
        let decade = 10_f64.powf((value * (1.0 + sign * TOWARDS)).log10().floor());
        let step = match self.key()?.kind() {
            Kind::Text | Kind::Word(_) | Kind::Flag | Kind::Times | Kind::Route => return None,
            Kind::Count if matches!(self, Self::Key(Key::Budget | Key::Cost)) => place as f64,
            Kind::Count => 1.0,
            Kind::Share => SHARE_STEP,
            _ if unit.trim() == "%" => PERCENT_STEP,
            // A time of 0 has no decade to take a step from.
            Kind::Time | Kind::Rate if value == 0.0 => 1.0,
            Kind::Time | Kind::Rate => decade / 10.0,
            Kind::Number | Kind::Ratio => decade.clamp(LEAST_STEP, USUAL_STEP).max(decade / 10.0),
        };
        Some(format!(
            "{prefix}{}{unit}",
            plain((value + sign * step).max(0.0))
        ))
    }
}
