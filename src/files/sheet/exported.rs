//! slackline's own exports, which need no guesses.

use std::collections::BTreeMap;

use super::hints::{ColumnHint, Hints, Layout, Repeats};
use super::stations::{Record, Records};
use super::table::{Table, is_close};
use crate::files::tables::cells::Grid;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of, OfFeed};
use crate::files::tables::words::{DistributionKind, Unit};
use crate::files::tables::{Confidence, Doubt, Notes, Span, confirming};
use crate::line::Key;
use crate::line::text::sanitised;
use crate::report::answer::workbook::{
    NAME_ROW, SAMPLES_TAB, STATIONS_TAB, STOPS_TAB, SUMMARY_TAB, UNREAD_ROW, WHAT_IF_COLUMN,
};
use crate::report::confidence::UNCONFIRMED;

/// How the tab of stations starts.
const HEADINGS: [&str; 5] = ["station", "mean", "unit", "scv", "shape"];
/// The workbook's columns of times that are not the cycle's, and so have no unit by their row.
const OTHER_TIMES: [Meaning; 7] = [
    Of(Key::Mtbf),
    Of(Key::Mttr),
    Of(Key::Travel),
    Of(Key::TravelPerPlace),
    OfFeed(Key::Travel),
    OfFeed(Key::TravelPerPlace),
    Meaning::Lengths,
];
/// Each exported table of results has a heading that starts with one of these.
const RESULT_HEADINGS: [&str; 2] = ["found_full", "next_gain"];

/// What an exported workbook says beside its tab of stations.
pub struct Export {
    name: Option<String>,
    is_what_if: bool,
    /// What the line has that is not read from a workbook.
    unread: Option<String>,
    /// It was exported from a sheet or a log whose reading had doubts.
    is_unconfirmed: bool,
    unit: Option<Unit>,
    /// The columns of `OTHER_TIMES` that the workbook has.
    other_times: Vec<Meaning>,
    /// Measured times, by their station's row.
    samples: BTreeMap<usize, Vec<f64>>,
}

pub(super) fn tab<'a>(tabs: &'a [Grid], name: &str) -> Option<&'a Grid> {
    tabs.iter().find(|grid| grid.tab.as_deref() == Some(name))
}

impl Export {
    pub fn among(tabs: &[Grid]) -> Option<Self> {
        let mut rows = tab(tabs, STATIONS_TAB)?.rows();
        let headings = rows.next()?.cells().map(|cell| cell.text);
        if !headings.take(HEADINGS.len()).eq(HEADINGS) {
            return None;
        }
        let mut samples: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for row in tab(tabs, SAMPLES_TAB).into_iter().flat_map(Grid::rows) {
            let number = |column| row.get(column)?.text.parse::<f64>().ok();
            if let (Some(position), Some(time)) = (number(0), number(2)) {
                samples.entry(position as usize).or_default().push(time);
            }
        }
        let named = tab(tabs, SUMMARY_TAB)?
            .rows()
            .find(|row| row.first().text == NAME_ROW);
        let headers = [STATIONS_TAB, STOPS_TAB]
            .map(|name| tab(tabs, name).and_then(|grid| grid.rows().next()));
        let is_there = |meaning: &Meaning| {
            headers
                .iter()
                .flatten()
                .flat_map(|row| row.cells())
                .any(|cell| cell.text == meaning.name())
        };
        let mut columns = tab(tabs, SUMMARY_TAB)?.rows().next()?.cells();
        Some(Self {
            is_what_if: columns.any(|cell| cell.text == WHAT_IF_COLUMN),
            unread: tab(tabs, SUMMARY_TAB)?
                .rows()
                .find(|row| row.first().text == UNREAD_ROW)
                .and_then(|row| row.cells().nth(1))
                .map(|cell| cell.text.into()),
            is_unconfirmed: tab(tabs, SUMMARY_TAB)?
                .rows()
                .any(|row| row.first().text == UNCONFIRMED),
            other_times: OTHER_TIMES.into_iter().filter(is_there).collect(),
            name: named
                .and_then(|row| row.cells().nth(1))
                .map(|cell| cell.text.into()),
            unit: rows.next()?.get(2).and_then(|cell| Unit::parse(cell.text)),
            samples,
        })
    }

    /// For one from an earlier release, with no line file in it. Its tab of stations alone would
    /// open as another line than the one that it reports on.
    pub fn check(&self) -> Result<(), String> {
        self.unread.as_ref().map_or(Ok(()), |unread| Err(format!(
"this workbook's line has {}, which cannot be read back from a workbook; open the line file that it was exported from", sanitised(unread))))
    }

    pub fn confidence(&self, hints: &Hints) -> Confidence {
        let text =
            format!("its line rests on guesses, which tab `{SUMMARY_TAB}` lists as {UNCONFIRMED}");
        let doubt = self
            .is_unconfirmed
            .then(|| Doubt::new(SUMMARY_TAB, text, confirming(SUMMARY_TAB)));
        hints.trust.left(Confidence {
            doubts: Vec::from_iter(doubt),
            spelt_out: Vec::new(),
        })
    }

    pub fn is_wanted(&self, hints: &Hints) -> bool {
        hints
            .tab
            .as_ref()
            .is_none_or(|tab| tab.eq_ignore_ascii_case(STATIONS_TAB) || tab == "2")
    }

    /// The user's hints, over those that say how the tab was written.
    pub fn hints(&self, given: &Hints) -> Hints {
        let unit_of = |&key: &Meaning| ColumnHint {
            key,
            unit: self.unit,
            has_fractions: false,
            typed: String::new(),
            header: key.name().into(),
        };
        let shape = ColumnHint {
            key: Of(Key::Distribution),
            unit: None,
            has_fractions: false,
            typed: String::new(),
            header: "shape".into(),
        };
        Hints {
            tab: Some(STATIONS_TAB.into()),
            layout: Some(Layout::Stations),
            header: Some(Span(0..=0)),
            kept: if given.kept.is_empty() {
                vec![Span(0..=u32::MAX)]
            } else {
                given.kept.clone()
            },
            repeats: given.repeats.or(Some(Repeats::Stations)),
            columns: [
                &Vec::from_iter(self.other_times.iter().map(unit_of))[..],
                &[shape],
                &given.columns,
            ]
            .concat(),
            ..given.clone()
        }
    }

    fn give_samples(&self, record: &mut Record, notes: &mut Notes) {
        let seconds = self.unit.and_then(Unit::seconds).unwrap_or(1.0);
        let times = self
            .samples
            .get(&(record.at.row as usize))
            .into_iter()
            .flatten();
        let times: Vec<f64> = times.map(|time| time * seconds).collect();
        let mean = times.iter().sum::<f64>() / times.len() as f64;
        if record
            .moments()
            .is_some_and(|(given, _)| is_close(given, mean))
        {
            record.values.retain(|key, _| !key.describes_cycle());
            record.samples = times;
        } else {
            notes.add(
                "where the workbook lacks a station's measured times, or its mean was \
                changed, the mean and scv are used",
            );
        }
    }

    pub fn note(&self, lacking: &str) -> String {
        let line = match self.is_what_if {
            true => "its what-if, and not the saved line",
            false => "its line with today's buffers",
        };
        format!("this is an exported workbook, read as {line}; {lacking}")
    }

    pub fn complete(&self, records: &mut Records, notes: &mut Notes) {
        records.title.clone_from(&self.name);
        // Every station has machines, and the arrivals have none.
        records.are_all_stations = records.records[0].values.contains_key(&Of(Key::Machines));
        // The columns are slackline's own, so nothing about them is in doubt.
        let is_routine = |note: &str| {
            [
                "read ",
                "tab `",
                "where a row gives both likeliest",
                "column `unit`",
            ]
            .iter()
            .any(|start| note.starts_with(start))
        };
        notes.all.retain(|note| !is_routine(note));
        notes.add(self.note("the goal is not in it, nor any quota, money or uncertainty"));
        for record in records
            .records
            .iter_mut()
            .filter(|record| record.law == Some(DistributionKind::Samples))
        {
            self.give_samples(record, notes);
        }
    }
}

/// A table of results has times and buffers too, and none of them is an input.
pub fn refuse_results(table: &Table) -> Asked<()> {
    match table.columns.iter().find(|column| {
        RESULT_HEADINGS
            .iter()
            .any(|start| column.text.starts_with(start))
    }) {
        Some(column) => Err(column.ask(
            "this table holds slackline's results, and does not \
            describe the line; open the line file, or an exported .xlsx",
        )),
        None => Ok(()),
    }
}
