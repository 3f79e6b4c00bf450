//! What a fit changes in a line file, and what it keeps.

use super::{HEADER, LINE, fit_onto};

fn log(reasons: &[(&str, u32)]) -> String {
    let each = reasons
        .iter()
        .flat_map(|&(reason, count)| (0..count).map(move |_| reason));
    let row = |(index, reason): (u32, &str)| {
        let start = 1_776_150_000 + 3_000 * index;
        format!(
            "Press,{start},{},\"{reason}\"\n",
            start + 60 + 60 * (index % 3)
        )
    };
    HEADER.to_owned() + &String::from_iter((0..).zip(each).map(row))
}

#[test]
fn frequent_reasons_are_kinds_and_rare_ones_are_pooled() {
    let log = log(&[("Jam", 3), ("JAM", 3), ("Leak", 2), ("Oil", 1)]);
    let fitted = fit_onto(LINE, &[&log], "--hours 8").unwrap();
    let stops = &fitted.document.study().line.stations[0].stops;
    assert_eq!(
        Vec::from_iter(stops.iter().map(|stop| stop.name.as_str())),
        ["Jam", "Rare reasons"]
    );
    // The lengths are 1, 2 and 3 minutes, twice over.
    assert_eq!(stops[0].repair.mean(), 120.0);
    assert!((stops[0].repair.scv() - 0.8 / 4.0).abs() < 1e-9);
    assert!((stops[1].mtbf().unwrap() / stops[0].mtbf().unwrap() - 2.0).abs() < 2e-3);
    fitted.notes("few stops").notes("no row is for `Washer`");
}

#[test]
fn earlier_stops_are_replaced_and_all_else_is_kept() {
    let line = "# Hall 2\ntime_unit = \"min\"\n\n[[crew]]\nname = \"Fitters\"\nsize = 1\n\n[[station]]\nname = \"Press\"\n\
        mean = 0.7  # timed\nscv = 0\nmtbf = 60\nmttr = 2\n\n# Guessed in May.\n[[station.stop]]\nname = \"jam\"\nmtbf = 9\n\
        mttr = 1\ncrew = \"Fitters\"\n\n[[station]]\nname = \"Washer\"\nmean = 0.6\nscv = 0\nmtbf = 90\nmttr = 3\n\n[optimize]\nbudget = 6\n";
    let log = log(&[("Jam", 6)]);
    let fitted = fit_onto(line, &[&log], "--hours 8").unwrap();
    fitted.notes("the earlier stops of `Press` are replaced");
    let text = fitted.document.text();
    let kept = text.replacen("source = \"fitted to log1.csv (2026-04-14)\"\n", "", 1);
    let (before, after) = (
        line.split_once("mtbf = 60").unwrap().0,
        line.rsplit_once("\n[[station]]").unwrap().1,
    );
    assert!(kept.starts_with(before) && kept.ends_with(after), "{text}");
    assert!(
        text.contains("# Guessed in May.\n[[station.stop]]\nname = \"Jam\""),
        "{text}"
    );
    let press = &fitted.document.study().line.stations[0];
    assert!(
        press.breakdowns.is_none() && press.stops.len() == 1,
        "{text}"
    );
    assert_eq!(
        (press.stops[0].repair.mean(), press.stops[0].crew.as_deref()),
        (2.0, Some("Fitters"))
    );
    assert_eq!(
        fit_onto(text, &[&log], "--hours 8")
            .unwrap()
            .document
            .text(),
        text,
        "a second fit changes nothing"
    );
}

#[test]
fn inline_stations_and_hostile_reasons_give_a_valid_file() {
    let line = "time_unit = \"s\"\nstation = [{ name = \"Press\", mean = 42, scv = 0, stop = [{ mtbf = 9, mttr = 1 }] }]\n";
    let fitted = fit_onto(
        line,
        &[&log(&[("=1+1 \"\"\n[[station]] # <b>\u{1b}[2J", 6)])],
        "--hours 8",
    )
    .unwrap();
    let stations = &fitted.document.study().line.stations;
    assert_eq!((stations.len(), stations[0].stops.len()), (1, 1));
    assert!(
        !fitted.document.text().contains('\u{1b}')
            && !crate::report::Report::text(&fitted.report).contains('\u{1b}')
    );
    assert!(!crate::report::Report::page(&fitted.report).contains("# <b>"));
}

/// The Press has a counted stop and breakdowns of its own, and one option that sets these keys.
fn priced(keys: &str) -> String {
    let stop = "mtbf = '1 h'\nmttr = 300\n\n# counted\n[[station.stop]]\nname = 'Tool change'\n\
                every = 200\nmttr = 300 # timed\n\n[[station.stop]]\nmtbf = 900 # guessed\nmttr = 9\n";
    let line = LINE.replacen("scv = 0\n", &format!("scv = 0\n{stop}"), 1);
    format!("{line}\n[[option]]\nname = 'Kit'\ncost = 2\nstation = 'Press'\n{keys}\n")
}

#[test]
fn an_option_outlasts_a_fit_whatever_the_log_holds() {
    const ON_STOP: &str = "stop = 'Tool change'\nset = { mttr = 60 }";
    const ON_STATION: &str = "set = { mttr = 60 }";
    let jams = ("Jam", 6);
    for (keys, reasons, stops, subject, note) in [
        (
            ON_STOP,
            &[jams][..],
            "Jam, Tool change",
            Some("Tool change"),
            "is not in the log",
        ),
        (
            ON_STOP,
            &[jams, ("TOOL CHANGE", 1), ("Oil", 1), ("Leak", 1)],
            "Jam, Tool change, Rare reasons",
            Some("Tool change"),
            "few stops",
        ),
        (
            ON_STATION,
            &[jams],
            "Jam",
            Some("Jam"),
            "now changes the stop `Jam`",
        ),
        (
            ON_STATION,
            &[jams, ("Oil", 5)],
            "Jam, Oil",
            None,
            "kept as a comment",
        ),
        (
            "set = { mtbf = 9000, mttr = 60 }",
            &[jams, ("Oil", 5)],
            "Jam, Oil",
            None,
            "kept as a comment",
        ),
    ] {
        let fitted = fit_onto(&priced(keys), &[&log(reasons)], "--hours 12").unwrap();
        let (text, line) = (fitted.document.text(), &fitted.document.study().line);
        let names = line.stations[0].stops.iter().map(|stop| stop.name.as_str());
        assert_eq!(Vec::from_iter(names).join(", "), stops);
        let named = line
            .upgrades
            .first()
            .and_then(|it| line.subject_names(it.subject)[1]);
        assert_eq!(named, subject, "{text}");
        assert!(
            fitted.report.notes.iter().any(|it| it.contains(note)),
            "{text}"
        );
        for kept in [
            "# counted",
            "# timed",
            "# guessed",
            "name = 'Kit'",
            keys.lines().last().unwrap(),
        ] {
            assert_eq!(text.matches(kept).count(), 1, "{kept} in {text}");
        }
    }
}
