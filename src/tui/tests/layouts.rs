//! The panes and the forms on a layout.

use super::*;
use crate::line::{Key, Kind};
use crate::tui::fields::Form;

pub const LAYOUT: &str = r#"time_unit = "s"

[[crew]]
name = "Fitters"
size = 1

[[station]]
name = "Body"
mean = 40
scv = 1
crew = "Fitters"

# seen weekly
[[station.stop]]
name = "Jam"
mtbf = 900
mttr = 60

[[station]]
name = "Fit"
mean = 42
scv = 1
buffer = 3
next = { exit = "90%", Fit = "10%" }

[[station]]
name = "Seals"
mean = 18
scv = 1
feeds = { station = "Fit", takes = 2 }

[optimize]
budget = 3
"#;

fn desk() -> Desk {
    Desk::with("line.toml", LAYOUT)
}

#[test]
fn each_view_of_a_layout_looks_as_it_should() {
    let mut desk = desk();
    desk.settle();
    for (name, keys) in [
        ("solved", "jh"),
        ("station", "km"),
        ("crews", "c"),
        ("losses", "\x1b4z"),
    ] {
        desk.press(keys)
            .settle()
            .snapshots(&format!("layout_{name}"));
    }
    desk.press("zw").tick(400).snapshots("layout_watch");
}

#[test]
fn the_estimate_is_replayed_and_a_feed_has_its_stage() {
    let mut desk = desk();
    desk.settle()
        .shows("4/4 Seals > Fit")
        .shows("short simulation");
    let settled = desk.press("2").screen_at(80, 24);
    assert_ne!(desk.press("\n").shows("replay").screen_at(80, 24), settled);
    desk.press("3pp").settle().shows("2/4 Fit").press("a");
    let best = desk.app.shared.solution().best_allocation().unwrap();
    assert_eq!(&desk.app.shared.study().line.today(), best);
}

#[test]
fn every_cell_of_the_forms_changes_the_line() {
    let with_cards = LAYOUT.replace("[optimize]", "[pallets]\ncount = 2\n\n[optimize]");
    for (text, keys, form) in [
        (LAYOUT, "m", Form::Station(0)),
        (LAYOUT, "jjm", Form::Station(2)),
        (&with_cards, "c", Form::CrewsAndPallets),
    ] {
        let cells = form.cells(&Desk::with("line.toml", text).app.shared.study().line);
        for (row, cell) in cells.into_iter().enumerate() {
            // A line has only one kind of cards.
            let kind = if cell.section == crate::line::Section::Conwip {
                "[conwip]"
            } else {
                "[pallets]"
            };
            let mut desk = Desk::with("line.toml", &text.replace("[pallets]", kind));
            let typed = match (cell.key().unwrap(), cell.key().unwrap().kind()) {
                (Key::Next, _) => "exit",
                (Key::Fed, _) if form == Form::Station(0) => "fit",
                (Key::Fed, _) => "body",
                (Key::MinBuffer, _) => "1",
                (_, Kind::Word(words)) => words[words.len() - 1],
                (_, Kind::Text) => "Night shift",
                (_, Kind::Times) => "20; 30",
                (_, Kind::Uncertainty) => "30%",
                _ => "4",
            };
            let before = desk.app.shared.study().line.clone();
            let is_absent = cell.absence(desk.app.shared.workspace.document()).is_some();
            desk.press(&format!("{keys}{}\n", "j".repeat(row)));
            if !is_absent {
                desk.press(&format!("{typed}\n"));
                assert_ne!(
                    desk.app.shared.study().line,
                    before,
                    "{:?} {}",
                    cell.section,
                    cell.key().unwrap().name()
                );
            }
        }
    }
}

#[test]
fn a_new_name_is_followed_by_routes_feeds_and_crews() {
    let mut desk = desk();
    desk.press("jh\nJoin\ncjjj\nTeam\n");
    let wanted = LAYOUT.replace("Fitters", "Team").replace("Fit", "Join");
    assert_eq!(desk.text(), wanted);
}

#[test]
fn stops_stay_with_their_station_when_it_is_moved_copied_or_deleted() {
    let stops = |desk: &Desk| {
        Vec::from_iter(
            desk.app
                .shared
                .study()
                .line
                .stations
                .iter()
                .map(|one| one.stops.len()),
        )
    };
    let mut desk = desk();
    assert_eq!(stops(desk.press("d")), [1, 1, 0, 0]);
    assert_eq!(stops(desk.press("mi\x1b")), [1, 2, 0, 0]);
    assert_eq!(stops(desk.press("K")), [2, 1, 0, 0]);
    assert_eq!(stops(desk.press("m>kkkkkkx\x1b")), [1, 1, 0, 0]);
    assert_eq!(stops(desk.press("x")), [1, 0, 0]);
    assert!(
        desk.text().contains("# seen weekly\n[[station.stop]]"),
        "{}",
        desk.text()
    );
}

#[test]
fn a_station_added_after_a_route_takes_it_over_and_one_that_is_named_is_not_deleted() {
    let mut desk = desk();
    desk.press("jx").shows("Seals sends parts to Fit by name");
    desk.press("ji");
    let line = &desk.app.shared.study().line;
    assert_eq!(line.layout.feeders, [3]);
    assert_eq!(line.buffer_count(), 5);
    desk.press("x");
    assert_eq!(
        desk.app.shared.study(),
        &crate::files::Study::parse(LAYOUT).unwrap()
    );
}

fn throughput_ceiling(desk: &Desk) -> f64 {
    desk.app.shared.study().line.rates_at_ceiling().throughput
}

#[test]
fn moving_a_station_past_a_route_changes_the_list_and_not_the_flow() {
    let pumps = include_str!("../../../configs/pumps.toml");
    let ceiling = throughput_ceiling(&Desk::with("line.toml", pumps));
    for row in 1..6 {
        let mut desk = Desk::with("line.toml", pumps);
        desk.press(&format!("{}J", "j".repeat(row)))
            .shows("Moved in the list only");
        assert!(
            (throughput_ceiling(&desk) / ceiling - 1.0).abs() < 1e-9,
            "{}",
            desk.text()
        );
        assert_eq!(desk.app.shared.study().notes.len(), 2, "{}", desk.text());
    }

    let mut desk = Desk::with("line.toml", pumps);
    assert_eq!(
        desk.press("J").app.shared.study().line.stations[0].name,
        "Assemble"
    );
}

#[test]
fn a_station_that_is_made_a_feeder_leaves_the_main_line_whole() {
    let series = "station = [{ name = 'A', mean = 1, scv = 1 }, { name = 'B', mean = 1, scv = 1 }]";
    for (keys, wanted) in [("ji", "exit"), ("i", "B")] {
        let mut desk = Desk::with("line.toml", series);
        desk.press(keys)
            .press("m>kkkkkk\nB\n")
            .shows("New is now a feeder");
        let line = &desk.app.shared.study().line;
        let feeder = line.layout.feeders[0];
        assert_eq!(line.stations[feeder].name, "New");
        let way_on = crate::report::layout_inputs::route(line, &line.stations[feeder - 1]);
        assert_eq!(way_on.as_deref(), Some(wanted));
    }
}
