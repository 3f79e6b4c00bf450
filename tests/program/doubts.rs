//! Unsure readings in every form of a result, and readings that are saved and used again.

use std::fs;
use std::io::{Cursor, Read, Write};

use calamine::{Reader, open_workbook_auto};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::{Outcome, run, run_in};

const SHEET: &str = "Station,Cycle time (s),CV,Zorp\nSaw,40,1,7\nMill,45,1,3\n";
const LINE: &str = "time_unit = 's'\n[[station]]\nname = 'OP40 Drill'\nmean = 42\nscv = 0\n\
                    [[station]]\nname = 'Washer'\nmean = 38\nscv = 0\n";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempdir().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    fn run(&self, words: &str) -> Outcome {
        run_in(self.0.path(), words, "")
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

/// A stop of four minutes in each hour, by turns of these machines and reasons.
fn stops(kinds: &[(&str, &str)]) -> String {
    let rows = (6..22)
        .zip(kinds.iter().cycle())
        .map(|(hour, (machine, reason))| {
            format!("Hall 2,{machine},2026-04-14 {hour}:10,2026-04-14 {hour}:14,{reason}\n")
        });
    format!(
        "Work centre,Source,Start,End,Reason\n{}",
        String::from_iter(rows)
    )
}

#[test]
fn every_command_puts_a_doubt_above_its_figures_and_asks_it_under_strict() {
    let folder = Folder::with(&[("s.csv", SHEET)]);
    for command in [
        "evaluate s.csv",
        "optimize s.csv --budget 1",
        "compare s.csv --budget 1",
        "improve s.csv",
        "risk s.csv",
    ] {
        let table = folder.run(command).answer();
        assert!(
            table.starts_with("UNCONFIRMED") && table.contains(r#"--column "ignore=Zorp""#),
            "{table}"
        );
        folder
            .run(&format!("{command} --strict"))
            .fails(2, "Zorp|ignore=Zorp");
    }
    folder.run("import s.csv --strict").fails(2, "Zorp");
    let reading = &folder.run("evaluate s.csv --format json").json()["reading"];
    assert_eq!(reading["sure"], false);
    assert_eq!(reading["doubts"][0]["about"], "Zorp");
    assert_eq!(reading["doubts"][0]["flag"], r#"--column "ignore=Zorp""#);

    let confirmed = folder.run("evaluate s.csv --strict --column ignore=Zorp --format json");
    assert_eq!(
        confirmed.json()["reading"],
        serde_json::json!({ "sure": true, "doubts": [] })
    );
    assert_eq!(
        run("evaluate - --strict --format json", LINE)
            .json()
            .get("reading"),
        Some(&Value::Null)
    );
}

#[test]
fn a_doubt_goes_into_each_file_that_is_written() {
    let folder = Folder::with(&[("s.csv", SHEET)]);
    folder
        .run("optimize s.csv --budget 1 -o a.html -o a.xlsx -o a.csv -o a.toml")
        .answer();
    for name in ["a.html", "a.csv", "a.toml"] {
        assert!(folder.read(name).contains("UNCONFIRMED"), "{name}");
    }
    let mut book = open_workbook_auto(folder.0.path().join("a.xlsx")).unwrap();
    let summary = book.worksheet_range("Summary").unwrap();
    assert_eq!(summary[(1, 0)].to_string(), "UNCONFIRMED");
    folder
        .run("evaluate a.xlsx --strict")
        .fails(2, "UNCONFIRMED|--confirm Summary");
    assert!(
        folder
            .run("evaluate a.toml")
            .errors
            .contains("marks a guess as UNCONFIRMED")
    );
}

#[test]
fn a_saved_reading_settles_the_next_export_and_whatever_is_new_in_it_is_a_doubt() {
    let usual = [("L3-OP40", "Jam"), ("WX-2", "Zwirbel")];
    let folder = Folder::with(&[
        ("line.toml", LINE),
        ("first.csv", &stops(&usual)),
        ("next.csv", &stops(&[("WX-7", "Zwirbel"), usual[0]])),
        (
            "reason.csv",
            &stops(&[usual[0], usual[1], ("WX-2", "Leak")]),
        ),
        (
            "machine.csv",
            &stops(&[usual[0], usual[1], ("Oven", "Jam")]),
        ),
        ("renamed.csv", &stops(&usual).replace("Reason", "Cause")),
        ("column.csv", &stops(&usual).replace('\n', ",Crew\n")),
    ]);
    let first = folder
        .run(
            "fit line.toml first.csv --hours 16 \
             --machine WX-*=Washer --save-reading r.toml",
        )
        .answer();
    assert!(first.contains("UNCONFIRMED: `Zwirbel`"), "{first}");
    assert!(
        folder
            .read("r.toml")
            .contains("Zwirbel = \"stop\"  # a guess")
    );
    let next = |name: &str| {
        folder.run(&format!(
            "fit line.toml {name}.csv --reading r.toml --strict"
        ))
    };
    let fitted = next("next").answer();
    assert!(
        fitted.contains("Zwirbel") && fitted.contains("Jam") && !fitted.contains("UNCONFIRMED"),
        "{fitted}"
    );
    next("reason").fails(2, "`Leak`|not in the saved reading");
    next("renamed").fails(2, "`Cause`|`Reason`, which this file lacks");
    next("machine").fails(2, "`Oven`");
    next("column").fails(2, "`Crew`|not in the saved reading");
    folder
        .run(
            "fit line.toml next.csv --reading \
             r.toml --save-reading line.toml",
        )
        .fails(2, "not overwritten");
    assert_eq!(folder.read("line.toml"), LINE);
}

#[test]
fn a_model_that_is_far_from_the_plant_is_never_within_chance() {
    let log = "Serial,Station,Start,End\nA,Washer,2026-04-14 8:00:00,2026-04-14 8:00:01\n\
               B,Washer,2026-04-14 8:00:01,2026-04-14 8:00:02\n";
    let slow = LINE.replace("mean = 42", "mean = 4200");
    let folder = Folder::with(&[("line.toml", &slow), ("log.csv", log)]);
    let summary = folder.run("fit line.toml log.csv -o fitted.toml").answer();
    assert!(
        summary.starts_with("UNCONFIRMED") && !summary.contains("within chance"),
        "{summary}"
    );
}

#[test]
fn steps_that_share_machines_are_a_doubt_and_numbered_machines_are_not() {
    let is_sure = |rows: &str| {
        let sheet = format!("Station,Machine,Cycle time (s)\n{rows}");
        run("evaluate - --format json --parts 2000", sheet).json()["reading"]["sure"] == true
    };
    assert!(is_sure("Cut,1,40\nCut,2,40\nBend,1,30\nBend,2,30\n"));
    assert!(!is_sure("Cut,M1,40\nCut,M2,40\nBend,M2,30\nBend,M3,30\n"));
}

#[test]
fn a_workbook_opens_as_the_line_that_it_describes_and_takes_an_edit() {
    let text = r#"time_unit = "s"
shifts = "Mon-Fri 06:00-14:00"
breaks = ["10:00-10:30"]
sequence = ["A", "B"]
product = [{ name = "A", lot = 6, margin = 3 }, { name = "B", lot = 4 }]
crew = [{ name = "Cell", size = 1, walk = 2 }]
conwip = { count = 4 }
demand = { quota = "300/day" }
money = { margin = 14, currency = "EUR" }
station = [
  { name = "Turn", mean = 61.5, scv = 0, operator = "Cell", load = 5, changeover = 150 },
  { name = "Oven", mean = 50, scv = 0, buffer = "unlimited", shifts = "24/7", mtbf = 900, mttr = 2, mtbf_scv = 3, product = { B = { skip = true } } },
]
"#;
    let folder = Folder::with(&[("line.toml", text)]);
    folder
        .run("optimize line.toml --budget 0 --precision 5% -o book.xlsx")
        .answer();
    let line = |text: &str| slackline::Study::from_toml(text).unwrap().line().clone();
    assert_eq!(line(&folder.run("import book.xlsx").answer()), line(text));

    let path = folder.0.path().join("book.xlsx");
    let mut book = zip::ZipArchive::new(Cursor::new(fs::read(&path).unwrap())).unwrap();
    let mut edited = zip::ZipWriter::new(fs::File::create(&path).unwrap());
    for at in 0..book.len() {
        let (mut part, mut xml) = (book.by_index(at).unwrap(), String::new());
        part.read_to_string(&mut xml).unwrap();
        edited
            .start_file(
                part.name().unwrap(),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        edited
            .write_all(xml.replace("<v>61.5</v>", "<v>70</v>").as_bytes())
            .unwrap();
    }
    edited.finish().unwrap();
    let read = folder.run("import book.xlsx");
    assert!(
        read.errors.contains("cell B2 was changed"),
        "{}",
        read.errors
    );
    assert_eq!(line(&read.answer()), line(&text.replace("61.5", "70")));
}
