//! The stations that a sheet describes, and the line file that says the same.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::Mistake;
use super::grid::Address;
use super::layout::Column;
use super::vocabulary::Key;
use crate::files::{Fault, Study};
use crate::line::Time;
use crate::line::limits::TIME_RANGE;
use crate::line::quantity::Quantity;
use crate::line::text::{excerpt, plain};

#[derive(Clone, Debug)]
pub struct Record {
    pub name: String,
    pub at: Address,
    pub values: BTreeMap<Key, Quantity>,
    pub distribution: Option<String>,
    /// In seconds, where the sheet has units.
    pub samples: Vec<f64>,
}

fn quoted(text: &str) -> String {
    toml_edit::Value::from(text).to_string()
}

fn written(quantity: Quantity) -> String {
    let is_round = |seconds: f64, step: f64| (seconds / step).fract() == 0.0;
    match quantity {
        Quantity::Bare(value) => plain(value),
        Quantity::Seconds(seconds) if seconds >= 3600.0 && is_round(seconds, 900.0) => {
            format!("\"{} h\"", plain(seconds / 3600.0))
        }
        Quantity::Seconds(seconds) if seconds >= 120.0 && is_round(seconds, 30.0) => {
            format!("\"{} min\"", plain(seconds / 60.0))
        }
        Quantity::Seconds(seconds) => format!("\"{} s\"", plain(seconds)),
        Quantity::PerSecond(rate) => format!("\"{}/h\"", plain(3600.0 * rate)),
        Quantity::Percent(percent) => format!("\"{}%\"", plain(percent)),
    }
}

impl Record {
    pub fn new(name: &str, at: Address) -> Self {
        Self {
            name: name.into(),
            at,
            values: BTreeMap::new(),
            distribution: None,
            samples: Vec::new(),
        }
    }

    pub fn add_sample(&mut self, sample: Quantity) -> Result<(), String> {
        let time = match sample {
            Quantity::Bare(time) | Quantity::Seconds(time) => time,
            Quantity::PerSecond(rate) => rate.recip(),
            Quantity::Percent(_) => {
                return Err("a time is wanted here; write one such as 45 s".into());
            }
        };
        if !TIME_RANGE.contains(&time) {
            return Err(format!(
                "a time of {time} is not possible; correct it, or empty the cell"
            ));
        }
        self.samples.push(time);
        Ok(())
    }

    fn write(&self, text: &mut String, is_arrivals: bool, most_samples: usize) {
        text.push_str(if is_arrivals {
            "\n[arrivals]\n"
        } else {
            "\n[[station]]\n"
        });
        let mut put = |key: &str, value: String| text.push_str(&format!("{key} = {value}\n"));
        if !is_arrivals && !self.name.is_empty() {
            put("name", quoted(&self.name));
        }
        let corners = self
            .values
            .range(Key::Least..=Key::Greatest)
            .map(|(_, &corner)| written(corner))
            .collect::<Vec<_>>();
        if !corners.is_empty() {
            put("triangular", format!("[{}]", corners.join(", ")));
        }
        for (key, &value) in self
            .values
            .iter()
            .filter(|(key, _)| !(Key::Least..=Key::Greatest).contains(key))
        {
            put(
                if key.is_buffer() {
                    "buffer"
                } else {
                    key.name()
                },
                written(value),
            );
        }
        if let Some(distribution) = &self.distribution {
            put("distribution", quoted(distribution));
        }
        if !self.samples.is_empty() {
            text.push_str("samples = [");
            for (index, &sample) in self.samples.iter().take(most_samples).enumerate() {
                let _ = write!(
                    text,
                    "{}{sample},",
                    if index % 12 == 0 { "\n    " } else { " " }
                );
            }
            text.push_str("\n]\n");
        }
    }
}

pub struct Records {
    pub title: Option<String>,
    pub has_units: bool,
    pub records: Vec<Record>,
}

impl Records {
    /// A first row named for the arrivals is no station.
    fn arrivals(&self) -> usize {
        let is_arrivals =
            |name: &str| ["arrivals", "arrival"].contains(&name.to_lowercase().as_str());
        usize::from(
            self.records.len() > 1
                && is_arrivals(&self.records[0].name)
                && self.records[0].samples.is_empty(),
        )
    }

    pub fn line_file(&self, most_samples: usize) -> String {
        let mut text = String::from("version = 1\n");
        text.extend(
            self.title
                .iter()
                .map(|title| format!("name = {}\n", quoted(title))),
        );
        text.extend(self.has_units.then_some("time_unit = \"s\"\n"));
        for (index, record) in self.records.iter().enumerate() {
            record.write(&mut text, index < self.arrivals(), most_samples);
        }
        text
    }

    /// Has the line file's reader judge the values. Samples go round it, since there may be millions.
    pub fn study(&self, columns: &[Column]) -> Result<Study, Mistake> {
        let mut study =
            Study::parse(&self.line_file(1)).map_err(|fault| self.trace_back(fault, columns))?;
        let sampled = study
            .line
            .stations
            .iter_mut()
            .zip(&self.records[self.arrivals()..]);
        for (station, record) in sampled.filter(|(_, record)| !record.samples.is_empty()) {
            let mistake = |reason| Mistake {
                at: Some(record.at),
                about: excerpt(&record.name),
                reason,
            };
            station.cycle =
                Time::samples(record.samples.clone()).map_err(|invalid| mistake(invalid.reason))?;
        }
        Ok(study)
    }

    fn trace_back(&self, fault: Fault, columns: &[Column]) -> Mistake {
        let index = fault
            .station
            .map(|station| station + self.arrivals())
            .or((fault.place == "[arrivals]").then_some(0));
        let Some(record) = index.and_then(|index| self.records.get(index)) else {
            return Mistake::anywhere(fault.reason);
        };
        let stands_for = |key: Key| match fault.key.as_str() {
            "mean" | "rate" | "triangular" => key.is_size(),
            "scv" | "sd" => key.is_spread(),
            "mtbf" | "mttr" => (Key::Mtbf..=Key::Mttr).contains(&key),
            "scrap" => key == Key::Yield,
            _ => key.is_buffer() && fault.key == "buffer",
        };
        let with = |test: &dyn Fn(Key) -> bool| {
            columns
                .iter()
                .find(|column| column.heading.key.is_some_and(test))
        };
        let name = if record.name.is_empty() {
            fault.place.clone()
        } else {
            excerpt(&record.name)
        };
        match with(&|key| key.name() == fault.key).or(with(&stands_for)) {
            Some(column) => Mistake {
                at: Some(Address {
                    column: column.at.column,
                    ..record.at
                }),
                about: format!("{name}, `{}`", column.text),
                reason: fault.reason,
            },
            None => Mistake {
                at: Some(record.at),
                about: name,
                reason: fault.reason,
            },
        }
    }
}
