//! What every key of the table must do. A new key that is not wired up fails here, by name.

use std::collections::HashMap;
use std::ops::Bound;

use strum::VariantArray;

use super::sheet::{self, Hints};
use super::tables::words::Meaning;
use super::typed::{list, number_or_text};
use super::{Document, Section, Study};
use crate::cancel::Cancel;
use crate::evaluate::measure;
use crate::figures::{Method, Settings};
use crate::line::limits::{MAX_SCV, TIME_RANGE};
use crate::line::text::{grouped, plain};
use crate::line::{Editing, Key, Kind, Named, Preset, Range, SHAPING_KEYS, Station, Table, Values};
use crate::optimize::{Goal, Objective};

const LINE: &str = "
[arrivals]
mean = 2
scv = 2

[[station]]
mean = 2
scv = 2
mtbf = 50
mttr = 5
";

/// With a table of each kind that layouts add.
const LAYOUT: &str = "
crew = [{ name = 'Team', size = 1 }, { name = 'Spare', size = 1 }]
pallets = { count = 2 }

[[station]]
name = 'Press'
mean = 2
scv = 2
machines = 2
stop = [{ mtbf = 9, mttr = 5 }]

[[station]]
name = 'Saw'
mean = 2
scv = 2
machines = 2
next = 'exit'

[[station]]
mean = 2
scv = 2
feeds = { station = 'Press', buffer = 1 }
";

/// With a table of each kind that operations add, and a crew that has two stations to walk between.
const OPERATIONS: &str = "
time_unit = 's'
product = [{ name = 'A', lot = 2 }, { name = 'B' }]
sequence = ['A', 'B']
conwip = { count = 9 }
crew = [{ name = 'Team', size = 1 }, { name = 'Spare', size = 1 }]
[[station]]
name = 'Press'
mean = 2
scv = 2
machines = 2
product = { A = { scv = 3 } }
stop = [{ on = 'changeover', mttr = 5 }]
[[station]]
mean = 1
scv = 2
buffer = 2
machines = 2
operator = 'Team'
[[station]]
mean = 1
scv = 2
buffer = 2
operator = 'Team'
";
const MONEY: &str = "
time_unit = 's'
station = [{ mean = 2, scv = 2 }]
demand = { quota = '9/min' }
money = { margin = 1, hours_a_year = 10 }
";

const RECIPE: Section = Section::Recipe {
    station: 0,
    product: 0,
};
/// The keys of operations that a station or a stop may have. No sheet gives them.
const OF_OPERATIONS: [Key; 11] = [
    Key::Operator,
    Key::Load,
    Key::Unload,
    Key::Changeover,
    Key::MtbfScv,
    Key::Shifts,
    Key::Breaks,
    Key::Sequence,
    Key::On,
    Key::Between,
    Key::Skip,
];

/// Keys that steer a search, name something or say how sure it is, and leave a line's performance
/// as it is.
const NOT_SIMULATED: [Key; 11] = [
    Key::Uncertainty,
    Key::Margin,
    Key::ProductName,
    Key::CrewName,
    Key::MinCards,
    Key::MaxCards,
    Key::Name,
    Key::StopName,
    Key::MinBuffer,
    Key::MaxBuffer,
    Key::SlotSize,
];

/// A value of its kind that is neither a default nor in `LINE`.
fn sample(key: Key) -> &'static str {
    match key.kind() {
        Kind::Text => "Saw",
        Kind::Route => "exit",
        Kind::Word(words) => words.get(1).unwrap_or(&words[0]),
        Kind::Names | Kind::Pairs | Kind::Uncertainty => "",
        Kind::Flag => "true",
        Kind::Count => "3",
        Kind::Number => "9",
        Kind::Ratio | Kind::Share => "0.25",
        Kind::Time | Kind::Rate => "7",
        Kind::Times => "1; 2; 4",
    }
}

fn line_with(section: Section, key: Key) -> &'static str {
    match section.table() {
        _ if matches!(key, Key::MtbfScv) && section == Section::Station(0) => LINE,
        _ if matches!(key, Key::MtbfScv) => LAYOUT,
        _ if OF_OPERATIONS.contains(&key) => OPERATIONS,
        Table::Demand | Table::Money => MONEY,
        Table::Recipe | Table::Product | Table::Conwip => OPERATIONS,
        Table::Crew if section == Section::Crew(0) => OPERATIONS,
        Table::Feed | Table::Stop | Table::Crew | Table::Pallets => LAYOUT,
        _ => LINE,
    }
}

fn with_sample(section: Section, key: Key) -> Study {
    let value = match (key, key.kind()) {
        (Key::Crew | Key::Operator, _) => "Team".into(),
        (Key::Shifts, _) => "Mon-Sun 00:00-00:10".into(),
        (Key::Quota, _) => "8/min".into(),
        (Key::Uncertainty, _) => "{ mttr = 0.1 }".parse().unwrap(),
        (Key::Breaks, _) => "00:05-23:00".into(),
        (Key::Sequence, _) => "['A', 'B', 'B']".parse().unwrap(),
        (Key::Between, _) => "{ A = { B = 9 } }".parse().unwrap(),
        (Key::Next, _) if section == RECIPE => "exit".into(),
        (Key::Next, _) => "{ exit = 0.5, 'Station 1' = 0.5 }".parse().unwrap(),
        (_, Kind::Flag) => true.into(),
        (_, Kind::Times) => list(sample(key)),
        _ => number_or_text(sample(key)),
    };
    let replaced: &[Key] = match key {
        Key::Samples | Key::Triangular => &SHAPING_KEYS,
        Key::RepairSamples => &[Key::Mttr],
        Key::Every => &[Key::Mtbf],
        _ => &[],
    };
    let crew = if key == Key::Crew && line_with(section, key) == LINE {
        "crew = [{ name = 'Team', size = 1 }]"
    } else {
        ""
    };
    let edited = Document::parse(crew.to_owned() + line_with(section, key))
        .unwrap()
        .edited(|draft| {
            replaced.iter().for_each(|&key| draft.remove(section, key));
            match key {
                Key::ProductName => {
                    draft.set(Section::Top, Key::Sequence, "['A', 'Saw']".parse().unwrap())
                }
                Key::CrewName if section == Section::Crew(0) => (1..3)
                    .for_each(|at| draft.set(Section::Station(at), Key::Operator, "Saw".into())),
                Key::Share => {
                    draft.remove(Section::Top, Key::Sequence);
                    draft.set(Section::Product(0), key, 0.75.into());
                }
                Key::On => {
                    draft.add_table(Section::Stop {
                        station: 0,
                        stop: 1,
                    });
                    draft.set(
                        Section::Stop {
                            station: 0,
                            stop: 1,
                        },
                        Key::Mttr,
                        4.into(),
                    );
                    return draft.set(
                        Section::Stop {
                            station: 0,
                            stop: 1,
                        },
                        key,
                        value,
                    );
                }
                _ => {}
            }
            draft.set(section, key, value);
        });
    edited
        .unwrap_or_else(|fault| panic!("{key:?}: {fault:?}"))
        .study()
        .as_ref()
        .clone()
}

#[test]
fn every_key_reaches_the_model() {
    for section in [
        Section::Top,
        Section::Arrivals,
        Section::Station(0),
        Section::Goal,
        Section::Demand,
        Section::Money,
        Section::Weights,
        Section::Feed(2),
        Section::Stop {
            station: 0,
            stop: 0,
        },
        Section::Crew(1),
        Section::Pallets,
        Section::Conwip,
        Section::Product(1),
        RECIPE,
    ] {
        for key in Key::of(section.table()).filter(|&key| key != Key::Version) {
            let plain = Study::parse(line_with(section, key)).unwrap();
            let study = with_sample(section, key);
            assert!(
                study.line != plain.line || study.goal != plain.goal,
                "{key:?} is read, and the model drops it"
            );
        }
    }
}

#[test]
fn every_station_key_reaches_the_simulator() {
    // Scrap changes how the recursion runs a line, and sends some lines to another engine.
    for scrap in [0.0, 0.01] {
        let simulated = |study: Study| {
            let mut line = study.line;
            line.stations[0].scrap += scrap;
            let settings = Settings {
                method: Method::Simulation,
                parts: Some(2_000),
                ..Settings::default()
            };
            measure(&line, &line.today(), settings, &Cancel::default())
                .unwrap()
                .totals()
        };
        let sections = [
            Section::Station(0),
            Section::Feed(2),
            Section::Stop {
                station: 0,
                stop: 0,
            },
            RECIPE,
            Section::Product(1),
            Section::Crew(0),
            Section::Conwip,
        ];
        for (section, key) in sections
            .into_iter()
            .flat_map(|section| Key::of(section.table()).map(move |key| (section, key)))
        {
            let plain = simulated(Study::parse(line_with(section, key)).unwrap());
            // A ride for each place needs a place.
            let mut study = with_sample(section, key);
            let plain = if key == Key::TravelPerPlace && section == Section::Station(0) {
                study.line.stations[0].input.places = 3;
                simulated(with_sample(section, Key::Buffer))
            } else {
                plain
            };
            let is_felt = simulated(study) != plain;
            assert_eq!(
                is_felt,
                !NOT_SIMULATED.contains(&key),
                "{key:?} in the simulator, with a scrap of {scrap}"
            );
        }
    }
}

#[test]
fn every_station_key_can_be_typed_and_has_help_that_fits_the_screen() {
    for &key in Key::VARIANTS.iter().filter(|&&key| key != Key::Version) {
        let spec = key.spec();
        match spec.editing {
            Editing::Nowhere => panic!("{key:?} has no cell in the app"),
            Editing::Cell(_) => assert!((1..=80).contains(&spec.help.len()), "{key:?}'s help"),
            Editing::Within(host) => assert!(matches!(host.spec().editing, Editing::Cell(_))),
            Editing::Under(rival) => assert!(spec.rivals.contains(&rival), "{key:?}"),
        }
    }
}

#[test]
fn a_sheet_gives_every_station_key_as_a_line_file_does() {
    // A triangle is three columns, and samples are many rows.
    // Routes and crews name other things, and have tests of their own. No sheet gives an uncertainty.
    let is_one_cell = |key: &Key| {
        key.kind() != Kind::Times
            && ![Key::Next, Key::Crew, Key::Uncertainty].contains(key)
            && !OF_OPERATIONS.contains(key)
    };
    for key in Key::of(Table::Station).filter(is_one_cell) {
        let mut cells = vec![
            (Key::Name, "Station 1"),
            (Key::Mean, "2"),
            (Key::Scv, "2"),
            (Key::Mtbf, "50"),
            (Key::Mttr, "5"),
        ];
        cells.retain(|(other, _)| *other != key && !key.spec().rivals.contains(other));
        cells.push((key, sample(key)));
        cells.sort();
        let names: Vec<_> = cells.iter().map(|(key, _)| key.name()).collect();
        let values: Vec<_> = cells.iter().map(|(_, value)| *value).collect();
        // The first station has no buffer, so the key goes to a second one too.
        let row = values.join(",");
        let text = format!(
            "{}\nFirst,{}\n{row}\n",
            names.join(","),
            values[1..].join(",")
        );
        let read = sheet::read_text(&text, &Hints::default())
            .outcome
            .unwrap_or_else(|error| panic!("{key:?}: {error}"));
        let wanted = with_sample(Section::Station(0), key);
        assert_eq!(
            read.study.line.stations[1], wanted.line.stations[0],
            "{key:?} needs headings"
        );
    }
}

#[test]
fn no_heading_has_two_meanings() {
    let mut seen = HashMap::new();
    for (phrase, meaning, _) in Meaning::phrases() {
        assert_eq!(
            seen.insert(phrase, meaning),
            None,
            "`{phrase}` is {meaning:?} too"
        );
    }
}

#[test]
fn the_librarys_defaults_and_words_are_the_tables() {
    assert_eq!(Goal::from_values(&Values::default()), Ok(Goal::default()));
    assert_eq!(Key::Objective.kind(), Kind::Word(Objective::names().leak()));
    let read =
        Study::parse("arrivals = {mean = 1, scv = 1}\n[[station]]\nname = 'A'\nmean = 2\nscv = 1")
            .unwrap();
    assert_eq!(read.line.stations[0], Station::new("A", 2.0, 1.0).unwrap());
}

/// A key's range, as the manual must give it.
fn range_in_words(key: Key) -> String {
    let number = |number: f64| match number.abs() {
        _ if key.kind() == Kind::Share && number > 0.0 => format!("{}%", plain(100.0 * number)),
        size if size >= 1e9 || (size > 0.0 && size < 1e-3) => format!("{number:e}"),
        size => format!(
            "{}{}",
            if number < 0.0 { "-" } else { "" },
            grouped(size as u64)
        ),
    };
    match (key.spec().range, key.kind()) {
        (Range::Any, Kind::Text) => "text".into(),
        (Range::Any, Kind::Word(words)) => format!("`{}`", words.join("`, `")),
        (Range::Any, Kind::Flag) => "`true`, `false`".into(),
        (Range::Any, Kind::Rate) => "above 0".into(),
        (Range::Any, _) => String::new(),
        (Range::Time, _) => format!(
            "{} to {}",
            number(*TIME_RANGE.start()),
            number(*TIME_RANGE.end())
        ),
        (Range::Scv, _) => format!("0 to {}", number(MAX_SCV)),
        (Range::UpTo(limit), _) => format!("0 to {}", grouped(limit.most)),
        (Range::OneTo(limit, _), _) => format!("1 to {}", grouped(limit.most)),
        (Range::Between { least, most, .. }, _) => {
            let least = match least {
                Bound::Included(least) => number(least),
                Bound::Excluded(least) => format!("above {}", number(least)),
                Bound::Unbounded => "any".into(),
            };
            match most {
                Bound::Included(most) => format!("{least} to {}", number(most)),
                Bound::Excluded(most) => format!("{least} to under {}", number(most)),
                Bound::Unbounded => format!("{least} or more"),
            }
        }
    }
}

#[test]
fn the_manual_lists_every_key_with_its_range_and_default() {
    let page = include_str!("../../docs/line-file.md");
    let mut rows: Vec<Vec<&str>> = page
        .lines()
        .filter(|line| line.starts_with("| `") && !line.contains("| Range |"))
        .map(|line| line.split('|').map(str::trim).skip(1).collect())
        .collect();
    for &key in Key::VARIANTS {
        let name = format!("`{}`", key.name());
        let range = range_in_words(key);
        let default = key.spec().default.map(|default| match default {
            Preset::Number(number) => plain(number),
            Preset::Word(word) => format!("`{word}`"),
        });
        let is_its = |row: &Vec<&str>| {
            row[0] == name
                && (range.is_empty() || row[1] == range)
                && default.as_ref().is_none_or(|default| row[2] == default)
        };
        let Some(found) = rows.iter().position(is_its) else {
            panic!(
                "docs/line-file.md lacks | {name} | {range} | {} |",
                default.unwrap_or_default()
            );
        };
        rows.remove(found);
    }
    assert!(
        rows.is_empty(),
        "docs/line-file.md has keys that the table lacks: {rows:?}"
    );
}

#[test]
fn the_manual_lists_every_column_of_a_sheet() {
    let page = include_str!("../../docs/sheets.md");
    let listed: Vec<&str> = page
        .lines()
        .filter_map(|line| line.split('|').nth(1))
        .collect();
    for name in Meaning::all().map(|meaning| format!("`{}`", meaning.name())) {
        assert!(
            listed.iter().any(|cell| cell.contains(&name)),
            "docs/sheets.md lacks {name}"
        );
    }
}
