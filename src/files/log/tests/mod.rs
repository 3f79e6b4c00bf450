//! Logs as they come, each read onto a line of two stations.

mod clocks;
mod doubts;
mod examples;
mod parts;
mod questions;
mod spellings;
mod untidy;
mod words;
mod writing;

use std::path::PathBuf;

use super::{Fitted, Typed};
use crate::cancel::Cancel;
use crate::error::Error;
use crate::fit::StationFit;

const LINE: &str = "time_unit = \"s\"\n\n[[station]]\nname = \"Press\"\nmean = 42\nscv = 0\n\n\
    [[station]]\nname = \"Washer\"\nmean = 38\nscv = 0\nbuffer = 4\n";
const SHIFTS: &str = "--shifts 'Mon-Fri 06:00-22:00'";
const HEADER: &str = "Machine,Start,End,Reason\n";

fn fit_files(files: &[PathBuf], flags: &str) -> Result<Fitted, String> {
    let hints = Typed::read(&shell_words::split(flags).unwrap())?.hints;
    let (inputs, _) = super::open(files, &hints, &[]).map_err(|error| error.to_string())?;
    let fitted = inputs.fit(&hints, 1, &Cancel::default(), &mut |_, _| {});
    fitted.map_err(|refusal| Error::from(refusal).to_string())
}

/// With an empty `line`, there is no line file.
fn fit_onto(line: &str, logs: &[&str], flags: &str) -> Result<Fitted, String> {
    let folder = tempfile::tempdir().unwrap();
    let names = (1..).map(|number| format!("log{number}.csv"));
    let line = (!line.is_empty()).then_some(("line.toml".to_owned(), &line));
    let write = |(name, text): (String, &&str)| {
        std::fs::write(folder.path().join(&name), text).unwrap();
        folder.path().join(name)
    };
    let files: Vec<PathBuf> = line.into_iter().chain(names.zip(logs)).map(write).collect();
    fit_files(&files, flags)
}

#[track_caller]
fn fit(log: &str, flags: &str) -> Fitted {
    fit_onto(LINE, &[log], flags).unwrap()
}

#[track_caller]
fn stops(rows: &str, flags: &str) -> Fitted {
    fit(&format!("{HEADER}{rows}"), flags)
}

/// `words` are separated by `|`.
#[track_caller]
fn asks(outcome: Result<Fitted, String>, words: &str) {
    let Err(question) = outcome else {
        panic!("no question about {words}");
    };
    assert!(
        words.split('|').all(|word| question.contains(word)),
        "no `{words}` in {question}"
    );
}

impl Fitted {
    #[track_caller]
    fn station(&self, name: &str) -> &StationFit {
        let mut all = self.report.stations();
        all.find(|(station, _)| station.name == name).expect(name).1
    }

    /// The stops of a station, and the minutes that they lost.
    #[track_caller]
    fn has(&self, name: &str, stops: u64, minutes: f64) -> &Self {
        let fit = self.station(name);
        assert!(
            fit.count() == stops && (fit.lost() / 60.0 - minutes).abs() < 1e-3,
            "{name} has {} stops of {} min; {:#?}",
            fit.count(),
            fit.lost() / 60.0,
            self.report.notes
        );
        self
    }

    #[track_caller]
    fn ran(&self, name: &str, hours: f64) -> &Self {
        let running = self.station(name).running / 3600.0;
        assert!(
            (running - hours).abs() < 1e-3,
            "{name} ran {running} h; {:#?}",
            self.report.notes
        );
        self
    }

    #[track_caller]
    fn notes(&self, text: &str) -> &Self {
        let notes = &self.report.notes;
        assert!(
            notes.iter().any(|note| note.contains(text)),
            "no `{text}` in {notes:#?}"
        );
        self
    }
}
