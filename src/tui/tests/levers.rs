//! The ranked levers, and trying one.

use super::{Desk, LINE};
use crate::tui::widgets::Theme;

#[test]
fn a_lever_is_tried_as_one_edit() {
    let mut desk = Desk::solved();
    desk.press("I").shows("Simulating").settle();
    insta::assert_snapshot!("levers_80x24", desk.screen_at(80, 24));
    desk.app.shared.theme = Theme {
        ascii: true,
        colour: false,
    };
    insta::assert_snapshot!("levers_160x48_ascii", desk.screen_at(160, 48));
    desk.press("\x1bI")
        .shows("one more machine")
        .press("\n")
        .shows("Trying");
    assert!(desk.text().contains("machines = 2"), "{}", desk.text());
    assert!(
        desk.app.shared.results.levers.latest().is_none(),
        "the gains were those of the line before"
    );
    assert_eq!(desk.press("u").text(), LINE);
}

#[test]
fn levers_sort_by_station_and_the_cursor_keeps_its_lever() {
    let mut desk = Desk::solved();
    desk.press("I").settle();
    let rows = |desk: &mut Desk| {
        let screen = desk.screen_at(80, 24);
        Vec::from_iter(
            screen
                .lines()
                .filter(|row| row.contains("%    exact"))
                .map(String::from),
        )
    };
    let cursor = |rows: &[String]| rows.iter().find(|row| row.contains("║>")).cloned();
    let by_gain = rows(&mut desk);
    let by_station = rows(desk.press("T").shows("by station"));
    assert_eq!(cursor(&by_station).unwrap(), cursor(&by_gain).unwrap());
    let stations = &desk.app.shared.study().line.stations;
    let place = |row: &String| {
        stations.iter().position(|station| {
            row.chars()
                .skip(2)
                .collect::<String>()
                .starts_with(&station.name)
        })
    };
    let places = Vec::from_iter(by_station.iter().filter_map(place));
    assert!(
        places.is_sorted() && places.first() < places.last(),
        "{by_station:#?}"
    );
    assert!(!by_gain.iter().filter_map(place).is_sorted());
    assert_eq!(rows(desk.press("T")), by_gain);
}
