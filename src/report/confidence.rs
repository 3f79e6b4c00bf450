//! How sure the reading of a sheet or a log is, and how every result says so.

use serde::Serialize;

use super::document::workbook::{Tab, Workbook};
use super::document::{Block, Cell, Document, Face, KeyFigures, Point, Table};
use super::forms::{Report, to_json};
use crate::line::Key;
use crate::line::text::{counted, sanitised};

pub const UNCONFIRMED: &str = "UNCONFIRMED";
/// The effect of the flag that confirms a guess.
pub const CONFIRMS: &str = "if that is right";

/// Some flags, and what they would say.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Offer {
    pub flags: String,
    /// Completes "pass FLAGS ...".
    pub effect: String,
}

impl Offer {
    pub fn in_words(&self) -> String {
        format!("{} {}", self.flags, self.effect)
            .trim_end()
            .to_owned()
    }
}

/// A guess that could change the line.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Doubt {
    /// The heading, the cell's text or the tab.
    pub about: String,
    pub text: String,
    /// It confirms the guess, and leaves the line as it is.
    pub flag: String,
    /// The other ways to read it.
    pub others: Vec<Offer>,
    /// Where it shows in the line file, if it does in one place.
    #[serde(skip)]
    pub key: Option<Key>,
    #[serde(skip)]
    pub station: Option<String>,
}

impl Doubt {
    pub fn new(about: &str, text: impl AsRef<str>, flag: String) -> Self {
        Self {
            about: sanitised(about),
            text: sanitised(text.as_ref()),
            flag,
            others: Vec::new(),
            key: None,
            station: None,
        }
    }

    pub fn or(mut self, flags: impl AsRef<str>, effect: &str) -> Self {
        self.others.push(Offer {
            flags: flags.as_ref().into(),
            effect: effect.into(),
        });
        self
    }

    pub fn on(self, key: Option<Key>) -> Self {
        Self { key, ..self }
    }

    pub fn at(self, station: &str) -> Self {
        Self {
            station: Some(station.into()),
            ..self
        }
    }

    /// For a file that this command takes no flags for. Here the doubt can only be accepted, with `flag`.
    pub fn of_another_command(&self, label: &str, flag: String) -> Self {
        let text = format!(
            "{label}: {} (`slackline import` takes the flags of a sheet)",
            self.text
        );
        Self::new(&self.about, text, flag)
    }

    /// The one that confirms it comes first.
    pub fn offers(&self) -> Vec<Offer> {
        let own = Offer {
            flags: self.flag.clone(),
            effect: CONFIRMS.into(),
        };
        [&[own], &self.others[..]].concat()
    }

    /// On one line, with its flag.
    pub fn in_words(&self) -> String {
        format!("{}; {} confirms it", self.text, self.flag)
    }
}

/// A reading is sure if it has no doubts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Confidence {
    pub doubts: Vec<Doubt>,
    /// The flags that say outright all that was worked out.
    pub spelt_out: Vec<String>,
}

impl Confidence {
    pub fn is_sure(&self) -> bool {
        self.doubts.is_empty()
    }

    /// Takes in the reading of one more file, which its doubts name if a `label` is given.
    pub fn add(&mut self, other: Self, label: Option<&String>) {
        self.spelt_out.extend(other.spelt_out);
        self.doubts
            .extend(other.doubts.into_iter().map(|doubt| match label {
                Some(label) => Doubt {
                    text: format!("{label}: {}", doubt.text),
                    ..doubt
                },
                None => doubt,
            }));
    }

    /// What stands above a result's figures. `None` for a sure reading.
    pub fn notice(&self) -> Option<Block> {
        let lead = format!(
            "{UNCONFIRMED}: the reading has {} that could change every figure.",
            counted(self.doubts.len() as u64, "doubt")
        );
        let each = self.doubts.iter().map(|doubt| {
            let offers = doubt.offers();
            Point {
                text: doubt.text.clone(),
                commands: offers.iter().map(Offer::in_words).collect(),
            }
        });
        (!self.is_sure()).then(|| Block::Notice(lead, each.collect()))
    }

    fn rows(&self) -> KeyFigures {
        let mut rows = KeyFigures::default();
        rows.add_each(UNCONFIRMED, self.doubts.iter().map(Doubt::in_words));
        rows
    }
}

/// A result with the doubts of the file that it rests on.
pub struct Qualified<'a> {
    pub report: &'a dyn Report,
    /// `None` for a line file.
    pub reading: Option<&'a Confidence>,
}

impl Qualified<'_> {
    fn unsure(&self) -> Option<&Confidence> {
        self.reading.filter(|it| !it.is_sure())
    }
}

impl Report for Qualified<'_> {
    fn document(&self, face: Face) -> Document {
        let mut document = self.report.document(face);
        self.reading
            .and_then(Confidence::notice)
            .into_iter()
            .for_each(|it| document.push_front(it));
        document
    }

    fn table(&self) -> Table {
        let mut table = self.report.table();
        if self.unsure().is_some() {
            table.repeat("reading", UNCONFIRMED);
        }
        table
    }

    fn json(&self) -> serde_json::Result<String> {
        let reading = self
            .reading
            .map(|it| serde_json::json!({ "sure": it.is_sure(), "doubts": it.doubts }));
        let added = to_json(&serde_json::json!({ "reading": reading }))?;
        // The two objects are joined as text, since a result with its stages may be very large.
        let mut all = self.report.json()?;
        all.truncate(all.trim_end().trim_end_matches('}').trim_end().len());
        Ok(all + "," + &added[1..])
    }

    fn workbook(&self) -> Workbook {
        let mut workbook = self.report.workbook();
        let Some(reading) = self.unsure() else {
            return workbook;
        };
        let rows = reading.rows();
        // Scripts find a table of figures by its place, so only a list of labelled rows takes more
        // of them.
        let list = workbook.tabs.first_mut().and_then(Tab::labelled_rows);
        if let Some(list) = list {
            rows.all()
                .iter()
                .rev()
                .for_each(|it| list.push_front([&it.label, &it.text].map(Cell::from)));
        } else {
            let mut table = Table::over(rows.all());
            table.data("", |it| &it.label);
            table.data("doubt", |it| &it.text);
            workbook
                .tabs
                .push(Tab::of_results(UNCONFIRMED, table.finish()).in_front());
        }
        workbook
    }
}
