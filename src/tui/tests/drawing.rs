//! The line as a drawing.

use rand::{RngExt, SeedableRng};

use super::*;
use crate::files::Study;
use crate::report::diagram::{Diagram, Piece};

fn drawn(stations: &str, more: &str) -> String {
    let each = stations.lines().map(|station| {
        let (name, keys) = station.split_once(' ').unwrap_or((station, ""));
        format!("[[station]]\nname = '{name}'\nmean = 1\nscv = 1\n{keys}\n")
    });
    let mut desk = Desk::with("line.toml", &(String::from_iter(each) + more));
    desk.press("k");
    let screen = desk.screen_at(80, 24);
    let rows = screen
        .lines()
        .skip(3)
        .take_while(|row| !row.contains("Stations"));
    String::from_iter(rows.map(|row| format!("{row}\n")))
}

#[test]
fn each_kind_of_route_is_drawn() {
    let kinds = [
        (
            "A\nB next = 'exit'\nC\nD feeds = { station = 'B', buffer = 2 }",
            "",
        ),
        ("A next = ['B', 'C']\nB next = 'D'\nC\nD", ""),
        (
            "A\nB next = { C = 0.9, A = 0.1 }\nC next = { exit = 0.95, C = 0.05 }",
            "",
        ),
        ("A next = { B = 0.7, exit = 0.3 }\nB", ""),
        ("A\nB next = { A = 0.6, exit = 0.4 }", ""),
        ("A\nB buffer = 3", "[pallets]\ncount = 2"),
    ];
    insta::assert_snapshot!(
        "routes",
        kinds
            .map(|(stations, more)| drawn(stations, more))
            .join("\n")
    );
}

#[test]
fn any_layout_has_each_station_and_buffer_once_and_none_on_another() {
    let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut valid = 0;
    for _ in 0..4000 {
        let count = random.random_range(2..9);
        let station = |index| {
            let [one, other] = [(); 2].map(|()| random.random_range(0..count));
            let route = match random.random_range(0..8) {
                0 => format!("next = 'S{one}'"),
                1 => format!("next = {{ S{one} = 0.6, exit = 0.4 }}"),
                2 => format!("next = {{ S{one} = 0.3, S{other} = 0.7 }}"),
                3 => format!("feeds = {{ station = 'S{one}' }}"),
                4 => "next = 'exit'".into(),
                _ => String::new(),
            };
            format!("[[station]]\nname = 'S{index}'\nmean = 1\nscv = 1\n{route}\n")
        };
        let text = String::from_iter((0..count).map(station));
        let Ok(Study { line, .. }) = Study::parse(&text) else {
            continue;
        };
        valid += 1;
        let pieces = Diagram::of(&line).place(|_| 4).pieces;
        let buffers = line
            .today()
            .ids()
            .filter(|&id| line.has_buffer(id))
            .map(Piece::Buffer);
        for wanted in (0..count).map(Piece::Station).chain(buffers) {
            assert_eq!(
                pieces.iter().filter(|it| it.piece == wanted).count(),
                1,
                "{text}"
            );
        }
        for (index, one) in pieces.iter().enumerate() {
            let mut on_row = pieces[..index].iter().filter(|other| other.row == one.row);
            assert!(
                on_row.all(|other| other.columns.end <= one.columns.start
                    || one.columns.end <= other.columns.start),
                "{text}"
            );
        }
    }
    assert!(valid > 500, "{valid}");
}
