//! A log, opened onto the line.

use super::Desk;
use crate::tui::dialog::Dialog;
use crate::tui::log_dialog::{LogDialog, LogStage};
use crate::tui::theme::Theme;

const LINE: &str = "time_unit = \"s\"\n\n[[station]]\nname = \"Press\"\nmean = 42\nscv = 0\n\n\
    [[station]]\nname = \"Washer\"\nmean = 38\nscv = 0\nbuffer = 1\n";

/// At the question that a log of stops raises.
fn asked(key: &str) -> Desk {
    let row = |hour: u32| {
        let (machine, reason, minutes) = [
            ("Press", "Jam", 4),
            ("Washer", "Leak", 2),
            ("Press", "Oil", 1),
        ][hour as usize % 3];
        format!(
            "{machine},2026-04-14 {hour}:10,2026-04-14 {hour}:1{},{reason}\n",
            minutes + hour % 2
        )
    };
    let mut desk = Desk::with("line.toml", LINE);
    let log = format!(
        "Machine,Start,End,Reason\n{}",
        String::from_iter((6..22).map(row))
    );
    std::fs::write(desk.path("stops.csv"), log).unwrap();
    desk.app.take_effects();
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
        .press("\n")
        .settle();
    desk.shows("16 stops at 2 stations, now in the line");
    assert!(desk.text().contains("name = \"Oil\""), "{}", desk.text());
    desk.press("f--clas\n").shows("unexpected argument");
    desk.press("s Oil=waiting\n").settle().shows("11 stops");
    desk.press("\n").shows("1 kind");
    assert!(
        desk.text().contains("Jam") && !desk.text().contains("Oil"),
        "{}",
        desk.text()
    );
    assert_eq!(desk.press("u").text(), LINE);
    assert!(!desk.app.workspace.undo());
}

#[test]
fn a_log_that_is_given_up_changes_nothing() {
    let mut desk = asked("o");
    desk.press("\n\x1b").settle();
    assert!(desk.app.dialog.is_none() && desk.text() == LINE);
}

#[test]
fn lost_time_is_shown_as_bars() {
    let mut desk = asked("L");
    desk.press("\n").settle();
    let Some(Dialog::Log(LogDialog::Open(_, LogStage::Shown { report, .. }))) =
        &mut desk.app.dialog
    else {
        panic!("no fit is shown");
    };
    report.logs[0].file = "stops.csv".into();
    desk.app.workspace.source.label = "line.toml".into();
    insta::assert_snapshot!("log_80x24", desk.screen_at(80, 24));
    desk.app.theme = Theme {
        ascii: true,
        colour: false,
    };
    insta::assert_snapshot!("log_160x48_ascii", desk.screen_at(160, 48));
    for keys in ["", ">", "f", "\n"] {
        desk.press(keys);
        for (width, height) in [(0, 0), (3, 3), (12, 8), (40, 5), (300, 100)] {
            assert_eq!(
                desk.screen_at(width, height).lines().count(),
                usize::from(height)
            );
        }
    }
}
