//! One column: its heading, its values, and what it is taken for.

use super::profile::Profile;
use crate::files::tables::Content;
use crate::files::tables::Doubt;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Address, Cell, Row};
use crate::files::tables::question::{Question, flag};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Basis, Heading, Idea, Tier, Unit, numbered};
use crate::line::Key;
use crate::line::text::excerpt;

#[derive(Clone, Debug)]
pub struct Column {
    /// Of its lowest heading, or of its first value where it has none.
    pub at: Address,
    /// The column's letter.
    pub letter: String,
    /// The whole heading, as written. Empty where there is none.
    pub text: String,
    /// What `--column` knows it by: its heading if that is its own and short, or else its letter.
    pub handle: String,
    /// What each row of the header says of it, from the top.
    pub layers: Vec<String>,
    pub heading: Heading,
    pub profile: Profile,
    /// Empty columns part a sheet into blocks, which are counted from the left.
    pub block: usize,
    /// The user said what it holds.
    pub is_mapped: bool,
    /// It is no part of the table that is read: it is hidden, or of another line.
    pub is_aside: bool,
    /// What it is read as. `None` for a column that is left out.
    pub meaning: Option<Meaning>,
    /// Why it is read so, or why it is left out.
    pub evidence: String,
    /// That evidence is no proof.
    pub is_guessed: bool,
}

impl Column {
    pub fn cell<'a>(&self, row: Row<'a>) -> Option<Cell<'a>> {
        row.get(self.at.column)
    }

    /// Its figure in a row, at a glance.
    pub fn size(&self, row: Row) -> Option<f64> {
        Content::of(self.cell(row)?).size()
    }

    pub fn is(&self, meaning: Meaning) -> bool {
        self.meaning == Some(meaning)
    }

    pub fn is_some(&self, test: impl Fn(Meaning) -> bool) -> bool {
        self.meaning.is_some_and(test)
    }

    /// How it ranks among columns of the same meaning.
    pub fn tier(&self) -> Tier {
        self.meaning
            .map_or(Tier::Plain, |meaning| self.heading.tier_as(meaning))
    }

    pub fn says(&self, ideas: &[Idea]) -> bool {
        self.heading.wording.has_any(ideas)
    }

    pub fn has_time_unit(&self) -> bool {
        self.heading.unit.and_then(Unit::seconds).is_some() || self.profile.is_timed()
    }

    /// Whether its heading or its cells show its figures to be times or rates. A bare `Manual` may
    /// be a price.
    pub fn speaks_of_time(&self) -> bool {
        let has_unit = self.has_time_unit()
            || self.profile.is_clocked()
            || self.heading.unit.is_some_and(Unit::is_rate);
        has_unit
            || self.heading.basis == Basis::Phrase
            || self.says(&[
                Idea::Time,
                Idea::Cycle,
                Idea::StandardMinutes,
                Idea::Takt,
                Idea::Output,
            ])
    }

    /// What its heading says, where its values bear that out.
    pub fn suggests(&self) -> Option<Meaning> {
        let mut keys = self
            .heading
            .key
            .into_iter()
            .chain(self.heading.fallback.filter(|key| !key.is_value()));
        keys.find(|&key| !self.is_aside && (self.is_mapped || self.values_fit(key)))
    }

    fn values_fit(&self, key: Meaning) -> bool {
        let values = &self.profile;
        let is_number = values.is_numeric() && !values.is_dated();
        match key {
            _ if values.is_empty() => false,
            Of(Key::Name) | Meaning::Machine | Meaning::Line | Meaning::Task
                if values.is_numeric() =>
            {
                // `Station 1` over 41, 44 and 39 is a station, and `Station` over 1, 2 and 2 names
                // them.
                let is_listing = values.numbers_things()
                    || (self.says(&[Idea::Station, Idea::Id])
                        && (values.is_rising() || values.largest() <= values.filled() as f64));
                numbered(&self.heading.label).is_none()
                    && !values.is_timed()
                    && (self.heading.basis == Basis::Phrase
                        || values.is_whole()
                            && (is_listing && self.heading.is_sure() || values.lists_groups()))
            }
            Of(Key::Distribution) | Meaning::Reason => true,
            Meaning::Start | Meaning::End => {
                values.is_dated()
                    || values.is_clocked()
                    || (is_number && !self.says(&[Idea::Station, Idea::Machine, Idea::Line]))
            }
            Meaning::Run | Meaning::Order if values.is_numeric() => {
                self.heading.is_sure() || values.is_whole() && values.is_rising()
            }
            Meaning::Run => values.has_digits,
            Meaning::Unit | Of(Key::Crew) => values.is_wordy(),
            Of(Key::Mean)
                if values.is_clocked()
                    && self.heading.tier_as(key) == Tier::Vague
                    && self.heading.unit.is_none() =>
            {
                !values.are_times_of_day()
            }
            key if key.is_value() || key == Meaning::Parameter => is_number,
            _ => true,
        }
    }

    /// As messages call it.
    pub fn name(&self) -> String {
        if self.text.is_empty() {
            format!("`{}`", self.letter)
        } else {
            format!("`{}`", excerpt(&self.text))
        }
    }

    /// `key` may carry a unit.
    pub fn flag(&self, key: &str) -> String {
        flag("column", &format!("{key}={}", self.handle))
    }

    /// The flag for a time, with a unit where the column has none.
    pub fn timed_flag(&self, key: &str) -> String {
        if self.has_time_unit() || self.profile.is_clocked() {
            self.flag(key)
        } else {
            self.flag(&format!("{key} (s)"))
        }
    }

    pub fn ask(&self, reason: impl Into<String>) -> Question {
        let about = if self.text.is_empty() {
            String::new()
        } else {
            self.name()
        };
        Question::at(self.at, about, reason)
    }

    /// What is wrong with one of its cells.
    pub fn fault(&self, cell: Cell, reason: impl Into<String>) -> Question {
        Question::at(cell.at, self.name(), reason)
    }

    /// What `--column` calls its meaning.
    pub fn key(&self) -> &'static str {
        self.meaning.map_or("", Meaning::name)
    }

    pub fn take_as(&mut self, meaning: Meaning, evidence: impl Into<String>) {
        self.meaning = Some(meaning);
        self.evidence = evidence.into();
        self.is_guessed = false;
    }

    pub fn guess_as(&mut self, meaning: Meaning, evidence: impl Into<String>) {
        self.take_as(meaning, evidence);
        self.is_guessed = !self.is_mapped;
    }

    /// Takes it for what its heading says.
    pub fn take_as_headed(&mut self, meaning: Meaning) {
        let by = match self.heading.basis {
            _ if self.is_mapped => "--column says so",
            Basis::Phrase => "a known heading",
            Basis::Words => "words in its heading",
            Basis::Unit => "only its unit",
        };
        self.take_as(meaning, by);
        self.is_guessed = !self.is_mapped && !self.heading.is_sure();
    }

    /// For a column whose figures others give too.
    pub fn leave_out_as_repeat(&mut self, notes: &mut Notes, why: &str) {
        self.leave_out(notes, why);
        self.is_guessed = false;
    }

    /// A doubt that `--column KEY=HEADER` settles. `text` follows the column's name.
    pub fn doubt(&self, text: &str, key: &str) -> Doubt {
        Doubt::new(
            &self.handle,
            format!("{} {text}", self.name()),
            self.flag(key),
        )
        .on(self.meaning.and_then(Meaning::written_as))
    }

    /// What `--column` would say to read it as it is read.
    pub fn key_with_unit(&self) -> String {
        let unit = self.heading.unit.filter(|_| {
            self.is_some(|it| {
                it.is_value()
                    || matches!(
                        it,
                        Meaning::Parameter
                            | Meaning::ProductTime
                            | Meaning::Changeover
                            | Meaning::Load
                            | Meaning::Unload
                            | Meaning::Walk
                    )
            })
        });
        unit.map_or(self.key().into(), |unit| {
            format!("{} ({})", self.key(), unit.symbol())
        })
    }

    /// `why` completes "it is left out: ...".
    pub fn leave_out(&mut self, notes: &mut Notes, why: &str) {
        self.meaning = None;
        self.evidence = why.into();
        self.is_guessed = !self.is_mapped;
        notes.add(format!("column {} is left out: {why}", self.name()));
    }
}
