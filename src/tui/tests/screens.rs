use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use ratatui::style::Color;

use super::layouts::LAYOUT;
use super::upgrades::PRICED;
use super::*;
use crate::files::Study;
use crate::line::Named;
use crate::tui::app::Pane;
use crate::tui::dialog::Dialog;
use crate::tui::fields::COLUMNS;
use crate::tui::jobs::Task;

const VIEWS: [(&str, &str); 7] = [
    ("solved", ""),
    ("candidates", "3pjj\n"),
    ("convergence", "2jz"),
    ("goal", "g"),
    ("frontier", "f"),
    ("runners_up", "v"),
    ("help", "?"),
];

#[test]
fn each_view_looks_as_it_should() {
    for (name, keys) in VIEWS {
        let mut desk = Desk::solved();
        desk.press(keys).settle();
        insta::assert_snapshot!(format!("{name}_80x24"), desk.screen_at(80, 24));
        if name != "help" {
            insta::assert_snapshot!(format!("{name}_160x48"), desk.screen_at(160, 48));
        }
    }
}

#[test]
fn every_view_suits_any_background_and_a_plain_terminal() {
    for (name, keys) in VIEWS {
        let mut desk = Desk::with(
            "line.toml",
            &LINE.replace("Säge", "Saw").replace("车床", "Lathe"),
        );
        desk.settle().press(keys).settle();
        for cell in desk.cells(80, 24).content {
            assert_eq!(cell.bg, Color::Reset);
            assert!(matches!(
                cell.fg,
                Color::Reset | Color::Cyan | Color::Green | Color::Red | Color::Magenta
            ));
        }
        desk.app.theme = Theme {
            ascii: true,
            colour: false,
        };
        let screen = desk.screen_at(80, 24);
        assert!(
            screen.is_ascii() && screen.contains("=+"),
            "{name}:\n{screen}"
        );
    }
}

#[test]
fn a_small_screen_shows_one_pane() {
    let screen = Desk::solved().press("4").screen_at(60, 15);
    assert!(
        screen.contains("Allocation") && !screen.contains("Stations"),
        "{screen}"
    );
}

#[test]
fn control_characters_in_a_name_never_reach_the_screen() {
    let mut desk = Desk::with(
        "line.toml",
        &LINE.replace("Wash", "\\u001b[2J\\u009b\\u0007"),
    );
    for (_, keys) in VIEWS {
        let screen = desk
            .press("\x1b")
            .settle()
            .press(keys)
            .settle()
            .screen_at(160, 48);
        assert!(!screen.contains(|c: char| c.is_control() && c != '\n'));
    }
}

#[test]
fn a_panic_in_the_solver_is_a_message_and_the_edits_live_on() {
    let mut desk = Desk::solved();
    desk.press("+").app.take_effects();
    desk.app.start(Task::Panic);
    assert!(
        desk.settle()
            .shows("fault of its own")
            .app
            .workspace
            .is_modified()
    );
    desk.press("R").settle().shows("edited -> best");
}

#[test]
fn tables_scroll_with_200_stations_and_1000_states() {
    let stations: String = (1..=200)
        .map(|index| format!("[[station]]\nname = \"S{index}\"\nmean = 1\nscv = 1\n"))
        .collect();
    Desk::with("long.toml", &stations)
        .press(">")
        .shows("S200")
        .press("<")
        .shows("S1 ");

    let mut desk = Desk::with(
        "deep.toml",
        "station = [{mean = 1, scv = 1}, {mean = 1, scv = 1}, {mean = 1, scv = \
         1}]\noptimize.budget = 999",
    );
    desk.press("gjjjjjj\ndp\n\x1b").app.take_effects();
    desk.press("R")
        .settle()
        .press("3p>")
        .shows("999 0 999")
        .press("<")
        .shows("1/1000");
}

#[test]
fn random_keys_at_random_sizes_keep_the_app_whole() {
    let keys: Vec<char> =
        "\n\n\n\x1b\x1b\t\x08\x15 1234hjklhjkl,.<>+-[]uridxJKnpRtabzgmmcfIOOPCveoS?y0795%/:é"
            .chars()
            .collect();
    let stopped = Cancel::default();
    stopped.stop();
    for seed in 0..18 {
        let text = match seed {
            ..12 => LINE,
            12..16 => LAYOUT,
            _ => PRICED,
        };
        let mut desk = Desk::with("line.toml", text);
        desk.settle();
        let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        for _ in 0..500 {
            let key = *keys.choose(random).unwrap();
            let would_write = match desk.app.dialog {
                Some(Dialog::SaveAs { .. } | Dialog::Export(_) | Dialog::Open(_)) => key == '\n',
                Some(Dialog::Question(_)) => key == 'S',
                _ => false,
            };
            desk.press(&if would_write { '\x1b' } else { key }.to_string());
            let line = &desk.app.study().line;
            let goal = &desk.app.study().goal;
            let is_quick = crate::evaluate::exact_states(line, &line.today()) < 300.0
                && goal.budget.is_some_and(|budget| budget < 8)
                && desk.app.workspace.options() == Default::default();
            if random.random_bool(0.3) {
                desk.run_jobs(&if is_quick {
                    Cancel::default()
                } else {
                    stopped.clone()
                });
            }
            let (width, height) = if random.random_bool(0.5) {
                (12, 8)
            } else {
                (300, 100)
            };
            let width = random.random_range(0..=width);
            let height = random.random_range(0..=height);
            let screen = desk.screen_at(width, height);
            assert_whole(&desk, &screen, width >= 80 && height >= 24);
        }
        assert_eq!(desk.read("line.toml"), text, "nothing was saved");
        assert_ne!(desk.text(), text, "the keys made no edit");
        while desk.app.workspace.undo() {}
        assert_eq!(desk.text(), text, "undo goes back to the file");
    }
}

/// What must hold after any key.
#[track_caller]
fn assert_whole(desk: &Desk, screen: &str, has_room_for_all: bool) {
    let app = &desk.app;
    assert_eq!(&Study::from_toml(desk.text()).unwrap(), app.study());
    assert!(app.row <= app.study().line.stations.len() && app.column < COLUMNS.len());
    assert!(!screen.contains(|c: char| c.is_control() && c != '\n'));
    if let Some(answer) = app.answer() {
        assert_eq!(
            answer.line_today(),
            &app.study().line,
            "the answer is for another line"
        );
        assert!(answer.used() <= answer.budget.units());
    }
    let has_message = app.message.is_some() || app.editor.is_some();
    if has_room_for_all && app.dialog.is_none() && !app.is_zoomed && !has_message {
        assert!(
            Pane::names().iter().all(|title| screen.contains(title)),
            "{screen}"
        );
        let allocation = screen
            .lines()
            .find(|row| row.contains("4 Allocation"))
            .unwrap();
        assert_eq!(allocation.contains("OLD"), app.is_stale(), "{screen}");
    }
}
