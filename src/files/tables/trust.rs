//! The flags that say how far a reading is to be trusted. Sheets and logs take the same.

use std::path::PathBuf;

use clap::Args;

use super::notes::confirming;
use super::places::is_same_header;
use super::question::with_offers;
use crate::error::{Error, Result};
use crate::line::text::{counted, excerpt};
use crate::report::confidence::{Confidence, Doubt};

const HEADING: &str = "Unsure readings";

#[derive(Args, Clone, Debug, Default)]
pub struct Trust {
    /// Stop with exit status 2 if anything in a sheet or a log had to be guessed
    #[arg(help_heading = HEADING, long)]
    pub strict: bool,
    /// Accept the doubt about this heading, text or check; may be repeated
    #[arg(help_heading = HEADING, long, value_name = "WHAT")]
    pub confirm: Vec<String>,
    /// Save the flags that settle this reading, with every guess spelt out
    #[arg(help_heading = HEADING, long, value_name = "FILE")]
    pub save_reading: Option<PathBuf>,
    /// Use a saved reading. A column, a machine or a reason that it lacks is a doubt
    #[arg(help_heading = HEADING, long, value_name = "FILE")]
    pub reading: Option<PathBuf>,
}

impl Trust {
    pub fn after(&self, earlier: Self) -> Self {
        Self {
            strict: self.strict || earlier.strict,
            confirm: [earlier.confirm, self.confirm.clone()].concat(),
            save_reading: self.save_reading.clone().or(earlier.save_reading),
            reading: self.reading.clone().or(earlier.reading),
        }
    }

    /// Whether a saved reading is used, so that whatever no flag names is new.
    pub fn is_saved(&self) -> bool {
        self.reading.is_some()
    }

    /// For a column that a saved reading uses, and this file does not have.
    pub fn of_missing(header: &str) -> Doubt {
        let text = format!(
            "the saved reading has a column `{}`, which this file lacks",
            excerpt(header)
        );
        Doubt::new(header, text, confirming(header))
    }

    pub fn confirms(&self, about: &str) -> bool {
        self.confirm
            .iter()
            .any(|typed| is_same_header(typed, about))
    }

    /// Without the doubts that the user has accepted.
    pub fn left(&self, mut reading: Confidence) -> Confidence {
        reading.doubts.retain(|doubt| !self.confirms(&doubt.about));
        reading
    }

    /// Under `--strict`, each doubt is a question.
    pub fn require_sure(&self, label: &str, reading: &Confidence) -> Result<()> {
        if !self.strict || reading.is_sure() {
            return Ok(());
        }
        let each = reading.doubts.iter().zip(1..).map(|(doubt, number)| {
            format!(" ({number}) {}.", with_offers(&doubt.text, &doubt.offers()))
        });
        let count = counted(reading.doubts.len() as u64, "doubt");
        Err(Error::BadInput(format!(
            "{label}: --strict takes no guess, and the reading has {count}.{}",
            String::from_iter(each)
        )))
    }
}
