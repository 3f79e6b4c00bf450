//! A table's columns, looked up by what they are read as.

use crate::files::sheet::table::Column;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Cell, Row};
use crate::files::tables::question::{Question, flag, listed};
use crate::files::tables::words::Meaning::{self, Of};
use crate::line::Key;
use crate::ordering::Order;

/// Columns that a question offers as the cycle time.
const MOST_OFFERED: usize = 3;

#[derive(Clone, Copy)]
pub struct Chosen<'a>(pub &'a [Column]);

impl<'a> Chosen<'a> {
    pub fn get(self, meaning: Meaning) -> Option<&'a Column> {
        self.0.iter().find(|column| column.is(meaning))
    }

    pub fn has(self, meaning: Meaning) -> bool {
        self.get(meaning).is_some()
    }

    pub fn any(self, test: impl Fn(Meaning) -> bool + Copy) -> bool {
        self.0.iter().any(|column| column.is_some(test))
    }

    pub fn cell<'b>(self, meaning: Meaning, row: Row<'b>) -> Option<Cell<'b>> {
        self.get(meaning)?.cell(row)
    }

    /// Asks which column is the cycle time.
    pub fn ask_for_cycle(self) -> Question {
        let live = || self.0.iter().filter(|column| !column.is_aside);
        let headed = || live().filter(|column| !column.text.is_empty());
        let mut reason = match listed(headed().map(|column| column.text.as_str())) {
            none if none.is_empty() => "the table has no header, so which column names the \
                stations, and which is the cycle time?"
                .into(),
            headings => format!(
                "none of {headings} is known as the cycle time of a station; \
                which is, and in what unit?"
            ),
        };
        if live().any(|column| column.profile.has_times_of_day()) {
            reason = format!(
                "this sheet is a log, with a row for each moment, and no station table. If its \
                    rows are measured cycles, {reason}"
            );
        }
        let name = self.get(Of(Key::Name)).or_else(|| {
            live().find(|column| {
                column.meaning.is_none()
                    && (column.profile.is_wordy() || column.profile.numbers_things())
            })
        });
        let naming = name
            .filter(|name| name.meaning.is_none())
            .map(|name| name.flag("name") + " ");
        let mut times: Vec<&Column> = live()
            .filter(|column| {
                column.profile.is_numeric()
                    && !column.profile.is_dated()
                    && name.is_none_or(|name| name.at != column.at)
            })
            .filter(|column| !column.profile.is_percent())
            .collect();
        times.order_by_key(|column| {
            (
                column.profile.numbers_things(),
                !column.has_time_unit(),
                column.meaning.is_some(),
            )
        });
        let offers = times
            .iter()
            .take(MOST_OFFERED)
            .map(|time| naming.clone().unwrap_or_default() + &time.timed_flag("mean"));
        let first = headed().next().unwrap_or(&self.0[0]);
        let ask = offers.fold(first.ask(reason), |ask, offer| ask.offer(offer, ""));
        match name {
            _ if times.is_empty() => ask.offer(
                flag("header", "ROW"),
                "if the header is elsewhere, or add a column `Cycle time (s)`",
            ),
            Some(name)
                if name.profile.is_wordy()
                    && times.len() > 2
                    && name.at == self.0[0].at
                    && headed().count() == 0 =>
            {
                ask.offer(
                    "--layout times-across",
                    "if each row holds one station's measured times",
                )
            }
            _ if times.len() > 1 && self.get(Of(Key::Name)).is_none() => ask.offer(
                "--layout times",
                "if each column holds one station's measured times",
            ),
            _ => ask,
        }
    }
}

/// Leaves out every column whose meaning is unwanted.
pub fn leave_out_where(
    columns: &mut [Column],
    notes: &mut Notes,
    why: &str,
    is_unwanted: impl Fn(Meaning) -> bool + Copy,
) {
    for column in columns
        .iter_mut()
        .filter(|column| column.is_some(is_unwanted))
    {
        column.leave_out(notes, why);
    }
}

pub fn relabel(columns: &mut [Column], from: Meaning, to: Meaning, evidence: &str) {
    for column in columns.iter_mut().filter(|column| column.is(from)) {
        let is_guessed = column.is_guessed;
        column.take_as(to, evidence);
        column.is_guessed = is_guessed;
    }
}
