//! A log, opened onto the line.

use super::Desk;
use super::importing::STOPS;
use crate::tui::screens::Import;

const LINE: &str = "time_unit = \"s\"\n\n[[station]]\nname = \"Press\"\nmean = 42\nscv = 0\n\n\
    [[station]]\nname = \"Washer\"\nmean = 38\nscv = 0\nbuffer = 1\n";

/// At the question that a log of stops raises.
fn asked(key: &str) -> Desk {
    let mut desk = Desk::with("line.toml", LINE);
    std::fs::write(desk.path("stops.csv"), &*STOPS).unwrap();
    desk.app.shared.effects.clear();
    let path = desk.path("stops.csv");
    desk.press(&format!("{key}{}\n", path.display()))
        .shows("reading")
        .settle();
    desk
}

#[test]
fn a_log_is_one_edit_that_can_be_read_again_and_undone() {
    let mut desk = asked("L");
    desk.shows("--shifts \"Mon-Fri 06:00-22:00\"")
        .press("\n\n")
        .settle();
    desk.shows("16 stops at 2 stations, now in the line");
    assert!(desk.text().contains("name = \"Oil\""), "{}", desk.text());
    desk.press("Mf--clas\n").shows("unexpected argument");
    desk.press("s Oil=waiting\n").settle().shows("11 stops");
    desk.press("\nllll").shows("1 kind");
    assert!(
        desk.text().contains("Jam") && !desk.text().contains("Oil"),
        "{}",
        desk.text()
    );
    assert_eq!(desk.press("u").text(), LINE);
    assert!(!desk.app.shared.workspace.undo());
}

#[test]
fn a_log_that_is_given_up_changes_nothing() {
    let mut desk = asked("o");
    desk.press("\n\n\x1b").settle();
    assert!(desk.app.dialog().is_none() && desk.text() == LINE);
}

#[test]
fn lost_time_is_shown_as_bars() {
    let mut desk = asked("L");
    desk.press("\n\n").settle();
    let report = desk
        .front::<Import>()
        .fit
        .as_mut()
        .expect("no fit is shown");
    report.logs[0].file = "stops.csv".into();
    desk.snapshots("log");
    for keys in ["", ">", "M", "m", "\n"] {
        desk.press(keys);
        for (width, height) in [(0, 0), (3, 3), (12, 8), (40, 5), (300, 100)] {
            assert_eq!(
                desk.screen_at(width, height).lines().count(),
                usize::from(height)
            );
        }
    }
}

#[test]
fn a_logs_columns_can_be_given_other_meanings_later() {
    let mut desk = asked("L");
    desk.shows(">machine")
        .shows("2026-04-14 6:10")
        .press("j\n16\n")
        .settle()
        .press("\n");
    assert!(
        desk.press("N")
            .shows("How stops.csv was read")
            .text()
            .contains("Jam")
    );
    desk.press("M")
        .settle()
        .press("lllx")
        .settle()
        .shows("16 stops");
    assert!(
        !desk.text().contains("Jam") && desk.text().contains("mtbf"),
        "{}",
        desk.text()
    );
    assert_eq!(desk.press("u").text(), LINE);
}
