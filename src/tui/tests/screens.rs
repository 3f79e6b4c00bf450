use ratatui::style::Color;

use super::*;

const VIEWS: [(&str, &str); 18] = [
    ("solved", ""),
    ("candidates", "3pjj\n"),
    ("stage", "3pz"),
    ("convergence", "2jz"),
    ("goal", "g"),
    ("frontier", "f"),
    ("runners_up", "v"),
    ("help", "?"),
    ("watch", "w nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn"),
    ("find", "/wa"),
    ("sorted", "4T"),
    ("notes", "llll\n4\n1\nN"),
    ("typing", "jjh\n\t\nDrill\t"),
    ("save_as", "Sx\x15line.toml"),
    ("question", "+q"),
    ("export", "e"),
    ("pin", "P"),
    ("examples", "oexample:"),
];

#[test]
fn each_view_looks_as_it_should() {
    for (name, keys) in VIEWS {
        let mut desk = Desk::solved();
        desk.app.shared.workspace.source.label = "line.toml".into();
        desk.press(keys).settle().snapshots(name);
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
        desk.app.shared.theme = Theme {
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
            .press("\x1bu")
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
    desk.press("+").app.shared.effects.clear();
    let shared = &mut desk.app.shared;
    let job = shared
        .results
        .restart(&shared.workspace, |_| panic!("on purpose"));
    shared.run(job.unwrap());
    assert!(
        desk.settle()
            .shows("fault of its own")
            .app
            .shared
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
    desk.press("gjjjjjj\ndp\n\x1b").app.shared.effects.clear();
    desk.press("R")
        .settle()
        .press("3p>")
        .shows("999       999")
        .press("<")
        .shows("1/1000");
}
