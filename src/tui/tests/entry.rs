//! Typing a line from nothing.

use super::*;
use crate::files::{BLANK, Study};

#[test]
fn six_stations_take_at_most_1_4_keys_for_each_character() {
    let rows = "Saw\t42\t0.1\nLathe\t88\t0.2\t6\t2\t3 h\t6 min\n\
        Mill\t45\t0.1\t2\nWash\t39\t0\t2\nDrill\t41\t0.3\t4\nInspect\t44\t0.5\t1\n";
    let keys = format!("\n{rows}\n");
    let data = rows.chars().filter(|c| !c.is_control()).count();
    assert!(
        keys.len() as f64 <= 1.4 * data as f64,
        "{} for {data}",
        keys.len()
    );
    let mut desk = Desk::blank();
    let wanted = "time_unit = 's'\nstation = [{ name = 'Saw', mean = 42, scv = 0.1 }, \
        { name = 'Lathe', mean = 88, scv = 0.2, buffer = 6, machines = 2, mtbf = 10800, mttr = 360 }, \
        { name = 'Mill', mean = 45, scv = 0.1, buffer = 2 }, { name = 'Wash', mean = 39, scv = 0, buffer = 2 }, \
        { name = 'Drill', mean = 41, scv = 0.3, buffer = 4 }, { name = 'Inspect', mean = 44, scv = 0.5, buffer = 1 }]";
    let saved = desk.press(&keys).press("s").read("line.toml");
    assert_eq!(
        Study::parse(&saved).unwrap().line,
        Study::parse(wanted).unwrap().line
    );
}

#[test]
fn a_blank_line_shows_and_saves_no_made_up_station() {
    let mut desk = Desk::blank();
    let label = std::mem::replace(
        &mut desk.app.shared.workspace.source.label,
        "line.toml".into(),
    );
    desk.settle()
        .snapshots("blank")
        .app
        .shared
        .workspace
        .source
        .label = label;
    desk.press("s").shows("no station yet");
    desk.press("\nSaw\t\n")
        .shows("needs a time")
        .press("\x1b")
        .shows("Saw was not added");
    assert!(!desk.path("line.toml").exists() && desk.text() == BLANK);
    desk.press("\nSaw\n40\n")
        .shows("fixed time")
        .press("Mill\t45\t1\n\n")
        .settle();
    desk.shows("no places to share out")
        .press("]")
        .settle()
        .shows("Add 1 place at Mill");
    assert!(
        !desk
            .press("e\n")
            .settle()
            .read("line.html")
            .contains("what-if")
    );
}

#[test]
fn enter_moves_down_and_only_a_row_of_tabs_goes_on_typing() {
    let mut desk = Desk::solved();
    assert_eq!(
        (
            desk.press("\n41\n").app.shared.cursor.row,
            desk.app.is_typing()
        ),
        (2, false)
    );
    assert_eq!(
        (
            desk.press("\n42\t0\n").app.shared.cursor.row,
            desk.stations().column,
            desk.app.is_typing()
        ),
        (3, 1, true)
    );
    assert!(!desk.press("43\n").app.is_typing() && desk.names().len() == 3);
}

#[test]
fn an_unlikely_entry_is_pointed_out_and_stays_marked() {
    let mut desk = Desk::solved();
    desk.press("llll\n4\n1 s\n")
        .shows("an MTBF of 4.00 s on a cycle of 40.0 s");
    desk.press("kh").shows("4 s?").shows("check its unit");
    assert!(desk.press("\n4 h\n").app.shared.study().doubts.is_empty());
    desk.press("kl\n6\n").shows("MTTR is read as 6 s");
    desk.press("hhhh\n15\n").shows("far wilder");
}

#[test]
fn a_digit_in_a_form_starts_typing() {
    assert_eq!(
        Desk::solved().press("g20\n").app.shared.study().goal.budget,
        Some(20)
    );
}

#[test]
fn an_alt_key_edits_the_text_and_never_the_line() {
    let alt = |desk: &mut Desk, letter| {
        update(
            &mut desk.app,
            Event::Input(Input::Key(KeyEvent::new(
                KeyCode::Char(letter),
                KeyModifiers::ALT,
            ))),
        );
    };
    let mut desk = Desk::solved();
    alt(&mut desk, 'd');
    for opening in ["h\n", "S", "/", "o", "P"] {
        desk.press(opening).press("\x15one two");
        "bdxq".chars().for_each(|letter| alt(&mut desk, letter));
        assert_eq!(
            (desk.app.front().field().unwrap().text(), desk.text()),
            ("one", LINE)
        );
        desk.press("\x1b");
    }
}

#[test]
fn the_pin_says_truly_what_the_next_b_does() {
    let mut desk = Desk::solved();
    assert!(
        desk.press("b")
            .shows("b again now unpins")
            .press("b")
            .shows("Unpinned")
            .app
            .shared
            .workspace
            .pinned
            .is_none()
    );
    assert!(
        desk.press("b+b")
            .shows("in place of the earlier")
            .app
            .shared
            .workspace
            .pinned
            .is_some()
    );
}

#[test]
fn a_target_by_the_day_is_said_to_take_24_hours() {
    let mut desk = Desk::with("line.toml", &super::LINE.replace("budget = 6", ""));
    desk.press("gj\n900/day\n")
        .shows("a day is 24 running hours, so the target is 37.50 parts/h")
        .press("\x1b")
        .settle()
        .shows("target 900 in 24 h")
        .shows("37.5 parts/h (900 in 24 h)");
    assert!(
        !desk
            .press("gj\n40\n\x1b")
            .screen_at(80, 24)
            .contains("target 960")
    );
    desk.shows("target 40.00 parts/h");
}

#[test]
fn a_crew_for_a_station_with_no_stops_is_pointed_out() {
    Desk::with("line.toml", super::LINE)
        .press("mjjjjj\nFitters\n")
        .shows("the crew `Fitters` does nothing");
}
