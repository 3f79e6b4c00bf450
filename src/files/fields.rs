//! Typed reading of one TOML table, with errors that keep their place.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::line::quantity::{Decimal, Quantity};
use crate::line::text::{excerpt, suggestion};
use crate::line::{Invalid, Named};

/// What is wrong with a line file, and where.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fault {
    /// Bytes into the text.
    pub offset: usize,
    /// The table, as a message names it.
    pub place: String,
    pub station: Option<usize>,
    pub key: String,
    pub reason: String,
}

impl Fault {
    pub fn at(offset: usize, reason: String) -> Self {
        Self {
            offset,
            reason,
            ..Self::default()
        }
    }

    pub fn locate(&self, file: &str, text: &str) -> String {
        let line = text.as_bytes()[..self.offset.min(text.len())]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count()
            + 1;
        let key = if self.key.is_empty() {
            String::new()
        } else {
            format!("key `{}`", excerpt(&self.key))
        };
        let place: Vec<&str> = [self.place.as_str(), &key]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect();
        let separator = if place.is_empty() { "" } else { ": " };
        format!(
            "{file}:{line}: {}{separator}{}",
            place.join(", "),
            self.reason
        )
    }
}

pub type Read<T> = Result<T, Fault>;
type Value<'a> = Spanned<DeValue<'a>>;

pub struct Fields<'a> {
    table: &'a DeTable<'a>,
    offset: usize,
    pub place: String,
    pub station: Option<usize>,
}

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

impl<'a> Fields<'a> {
    pub fn root(table: &'a DeTable<'a>) -> Self {
        Self {
            table,
            offset: 0,
            place: String::new(),
            station: None,
        }
    }

    pub fn value(&self, key: &str) -> Option<&'a Value<'a>> {
        self.table.get(key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.value(key).is_some()
    }

    pub fn fault(&self, key: &str, reason: impl Into<String>) -> Fault {
        let offset = self
            .value(key)
            .map_or(self.offset, |value| value.span().start);
        Fault {
            offset,
            place: self.place.clone(),
            station: self.station,
            key: key.into(),
            reason: reason.into(),
        }
    }

    pub fn invalid(&self, invalid: Invalid) -> Fault {
        self.fault(invalid.key, invalid.reason)
    }

    /// `elsewhere` gives a hint for a key that belongs to another table.
    pub fn allow_only(
        &self,
        keys: &[&str],
        elsewhere: impl Fn(&str) -> Option<&'static str>,
    ) -> Read<()> {
        let unknown = self
            .table
            .keys()
            .filter(|key| !keys.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else {
            return Ok(());
        };
        let remedy =
            elsewhere(key.get_ref()).map_or_else(|| suggestion(key.get_ref(), keys), String::from);
        Err(Fault {
            offset: key.span().start,
            ..self.fault(key.get_ref(), format!("unknown key; {remedy}"))
        })
    }

    /// The one key of several that is present.
    pub fn one_of(&self, keys: &[&'static str]) -> Read<Option<&'static str>> {
        let mut present = keys.iter().copied().filter(|key| self.has(key));
        match (present.next(), present.next()) {
            (Some(one), Some(other)) => Err(self.fault(
                other,
                format!("both `{one}` and `{other}` are given; keep only one of them"),
            )),
            (found, _) => Ok(found),
        }
    }

    pub fn number<T>(
        &self,
        key: &str,
        read: impl Fn(Quantity) -> Result<T, String>,
    ) -> Read<Option<T>> {
        let read = |value: &Value| {
            quantity(value.get_ref())
                .and_then(read)
                .map_err(|reason| self.fault(key, reason))
        };
        self.value(key).map(read).transpose()
    }

    pub fn list(
        &self,
        key: &str,
        read: impl Fn(Quantity) -> Result<f64, String>,
    ) -> Read<Vec<f64>> {
        let items = self.value(key).and_then(|value| value.get_ref().as_array());
        let items = items.ok_or_else(|| {
            self.fault(key, "a list is wanted here; write one such as [30, 40, 70]")
        })?;
        let read = |(index, item): (usize, &Value)| {
            quantity(item.get_ref())
                .and_then(&read)
                .map_err(|reason| Fault {
                    offset: item.span().start,
                    ..self.fault(key, format!("item {}: {reason}", index + 1))
                })
        };
        items.iter().enumerate().map(read).collect()
    }

    pub fn text(&self, key: &str) -> Read<Option<&'a str>> {
        let text = |value: &'a Value| {
            value
                .get_ref()
                .as_str()
                .ok_or_else(|| self.fault(key, "text is wanted here; put it in quotes"))
        };
        self.value(key).map(text).transpose()
    }

    pub fn word<T: Named>(&self, key: &str) -> Read<Option<T>> {
        self.text(key)?
            .map(|word| T::from_word(word).map_err(|reason| self.fault(key, reason)))
            .transpose()
    }

    pub fn flag(&self, key: &str) -> Read<Option<bool>> {
        let flag = |value: &Value| {
            value
                .get_ref()
                .as_bool()
                .ok_or_else(|| self.fault(key, "write true or false"))
        };
        self.value(key).map(flag).transpose()
    }

    fn nested(value: &'a Value<'a>, place: &str) -> Option<Self> {
        let table = value.get_ref().as_table()?;
        Some(Self {
            table,
            offset: value.span().start,
            place: place.into(),
            station: None,
        })
    }

    pub fn table(&self, key: &str, header: &str) -> Read<Option<Self>> {
        let wrong = || self.fault(key, format!("this must be a table; start it with {header}"));
        self.value(key)
            .map(|value| Self::nested(value, header).ok_or_else(wrong))
            .transpose()
    }

    pub fn tables(&self, key: &str) -> Read<Vec<Self>> {
        let wrong = || {
            self.fault(
                key,
                format!("start each {key} with [[{key}]], in double brackets"),
            )
        };
        let Some(value) = self.value(key) else {
            return Ok(Vec::new());
        };
        let items = value.get_ref().as_array().ok_or_else(wrong)?;
        items
            .iter()
            .map(|item| Self::nested(item, key).ok_or_else(wrong))
            .collect()
    }
}
