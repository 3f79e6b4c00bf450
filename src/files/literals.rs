//! One TOML value, read as what its key holds.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use crate::line::quantity::{Decimal, Quantity, Scale};
use crate::line::text::{choose, excerpt, nearest};
use crate::line::{Between, Branch, Branches, Key, UNLIMITED, Uncertainty, Value};
use crate::ordering::Order;

pub type Item<'a> = Spanned<DeValue<'a>>;

pub fn quantity(value: &DeValue) -> Result<Quantity, String> {
    let number = match value {
        DeValue::String(text) => return Quantity::parse(text, Decimal::Unknown),
        DeValue::Datetime(clock) => return Quantity::parse(&clock.to_string(), Decimal::Point),
        DeValue::Integer(whole) if whole.radix() != 10 => {
            i64::from_str_radix(whole.as_str(), whole.radix())
                .ok()
                .map(|whole| whole as f64)
        }
        DeValue::Integer(whole) => whole.as_str().parse().ok(),
        DeValue::Float(float) => float.as_str().parse().ok(),
        other => {
            return Err(format!(
                "a number is wanted here, not a {}; write one such as 2",
                other.type_str()
            ));
        }
    };
    let finite = number.filter(|number: &f64| number.is_finite());
    finite
        .map(Quantity::Bare)
        .ok_or_else(|| "NaN and infinity are not allowed; write a finite number".into())
}

pub fn branches(value: &DeValue) -> Result<Branches, String> {
    let wrong = "a route is wanted here; write \"Pack\", or [\"A\", \"B\"] for the one with most room, \
                 or { Pack = 0.9, Mend = 0.1 }";
    match value {
        DeValue::String(name) => Ok(Branches::to(name)),
        DeValue::Array(names) => {
            let names = names
                .iter()
                .map(|name| name.get_ref().as_str().map(String::from));
            names
                .collect::<Option<_>>()
                .map(Branches::Roomiest)
                .ok_or(wrong.into())
        }
        DeValue::Table(shares) => {
            let branch = |(name, share): (&Spanned<DeString>, &Item)| {
                let name = name.get_ref().to_string();
                match quantity(share.get_ref()).and_then(Quantity::share) {
                    Ok(share) => Ok(Branch { name, share }),
                    Err(reason) => Err(format!("the share of `{}`: {reason}", excerpt(&name))),
                }
            };
            entries(shares)
                .into_iter()
                .map(branch)
                .collect::<Result<_, _>>()
                .map(Branches::Drawn)
        }
        _ => Err(wrong.into()),
    }
}

/// The entries of a table, in the order written.
pub fn entries<'a>(table: &'a DeTable<'a>) -> Vec<(&'a Spanned<DeString<'a>>, &'a Item<'a>)> {
    let mut entries = Vec::from_iter(table.iter());
    entries.order_by_key(|(name, _)| name.span().start);
    entries
}

/// One text stands for a list of one.
pub fn names(key: Key, value: &DeValue) -> Result<Vec<String>, String> {
    let names = match value {
        DeValue::Array(names) => names
            .iter()
            .map(|name| name.get_ref().as_str().map(String::from))
            .collect(),
        one => one.as_str().map(|name| vec![name.into()]),
    };
    let example = if key == Key::Breaks {
        "[\"09:30-09:45\", \"18:00-18:30\"]"
    } else {
        "[\"Small\", \"Large\"]"
    };
    names.ok_or_else(|| format!("a list of texts is wanted here; write one such as {example}"))
}

pub fn pairs(value: &DeValue, scale: Scale) -> Result<Arc<[Between]>, String> {
    let wrong = || "times by pair are wanted here; write { From = { To = \"20 min\" } }".to_owned();
    let mut all = Vec::new();
    for (from, onward) in entries(value.as_table().ok_or_else(wrong)?) {
        for (to, time) in entries(onward.get_ref().as_table().ok_or_else(wrong)?) {
            let (from, to) = (from.get_ref().to_string(), to.get_ref().to_string());
            let time = quantity(time.get_ref()).and_then(|given| scale.time(given));
            let time = time.and_then(|time| Key::Between.spec().range.check(time).map(|()| time));
            let time = time.map_err(|reason| {
                format!("from `{}` to `{}`: {reason}", excerpt(&from), excerpt(&to))
            })?;
            all.push(Between { from, to, time });
        }
    }
    Ok(all.into())
}

pub fn uncertainty(value: &DeValue) -> Result<Uncertainty, String> {
    let wrong = "a share for each figure is wanted here; write { mtbf = \"30%\", mttr = \"30%\" }";
    let mut shares = Uncertainty::default();
    for (name, share) in entries(value.as_table().ok_or(wrong)?) {
        let key = choose(
            name.get_ref(),
            &Uncertainty::KEYS.map(|key| (key.name(), key)),
        )?;
        let share = quantity(share.get_ref()).and_then(Uncertainty::share);
        *shares.slot(key) =
            Some(share.map_err(|reason| format!("for `{}`, {reason}", key.name()))?);
    }
    Ok(shares)
}

/// A count, a time, or for `buffer` itself the word for no limit.
pub fn places(key: Key, value: &DeValue, scale: Scale) -> Result<Value, String> {
    if value
        .as_str()
        .is_some_and(|text| nearest(text, &[UNLIMITED]).is_some())
    {
        return match key {
            Key::Buffer => choose(value.as_str().unwrap_or(""), &[(UNLIMITED, ())])
                .map(|()| Value::Text(UNLIMITED.into())),
            _ => Err("only `buffer` can be unlimited; give a number, or remove this key".into()),
        };
    }
    match quantity(value)? {
        Quantity::Seconds(seconds) if seconds < 0.0 => {
            Err("a time cannot be negative; use 0 or more".into())
        }
        time @ Quantity::Seconds(_) => scale.time(time).map(Value::Duration),
        count => Ok(Value::Number(count.count()? as f64)),
    }
}
