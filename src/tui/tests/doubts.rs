//! A reading with doubts is asked about before any answer, and marked until it is confirmed.

use super::Desk;
use crate::files::Source;
use crate::files::sheet::SheetArgs;

const SHEET: &str = "Station,Cycle time (s),Zorp\nSaw,40,7\nMill,45,3\nWash,41,9\n";
const LINE: &str = "time_unit = 's'\n[[station]]\nname = 'Press'\nmean = 42\nscv = 0\n\
    [[station]]\nname = 'Washer'\nmean = 38\nscv = 0\n";

fn opened(mut desk: Desk, key: char, text: &str) -> Desk {
    std::fs::write(desk.path("plant.csv"), text).unwrap();
    desk.press(&format!("{key}{}\n", desk.path("plant.csv").display()))
        .read_files();
    desk
}

#[test]
fn a_doubt_comes_before_the_line_and_marks_it_if_it_is_passed_over() {
    let mut desk = opened(Desk::blank(), 'o', SHEET);
    assert!(!desk.text().contains("Saw"));
    desk.snapshots("doubt").press("jjj\n").settle();
    assert_eq!(desk.names(), ["Saw", "Mill", "Wash"]);
    assert!(
        desk.text().contains("# UNCONFIRMED: `Zorp`"),
        "{}",
        desk.text()
    );
    desk.shows("UNCONFIRMED")
        .press("N")
        .shows("`Zorp` holds figures");
}

#[test]
fn a_confirmed_reading_is_sure_and_can_be_saved_for_a_script() {
    let mut desk = opened(Desk::blank(), 'o', SHEET);
    let saved = desk.path("saved.toml").display().to_string();
    desk.press("\n")
        .read_files()
        .shows("the line has 3 stations");
    desk.press(&format!("w\x15{saved}\n"))
        .shows("Saved")
        .press("\n")
        .settle();
    assert!(!desk.screen_at(80, 24).contains("UNCONFIRMED"));
    let hints = SheetArgs::read(&["--reading".into(), saved])
        .unwrap()
        .hints();
    let again = Source::open(&desk.path("plant.csv"), &hints).unwrap();
    assert!(again.reading().unwrap().is_sure());
    assert_eq!(again.text, desk.text());
}

#[test]
fn machines_and_reasons_are_matched_from_lists() {
    let rows = (6..22).map(|hour| {
        let (machine, reason) = [("K7", "Jam"), ("K9", "Leak"), ("K7", "Sensor")][hour % 3];
        format!("{machine},2026-04-14 {hour}:10,2026-04-14 {hour}:14,{reason}\n")
    });
    let log = format!("Machine,Start,End,Reason\n{}", String::from_iter(rows));
    let mut desk = opened(Desk::with("line.toml", LINE), 'L', &log);
    desk.press("\nljll").snapshots("matching");
    desk.press("\n").read_files().press("\n\n").settle();
    desk.shows("16 stops at 2 stations");
    desk.press("Mr").shows("Sensor").press("jjl\n").settle();
    let stations = &desk.app.shared.study().line.stations;
    let names = |at: usize| Vec::from_iter(stations[at].stops.iter().map(|it| it.name.as_str()));
    assert_eq!([names(0), names(1)], [["Jam"], ["Leak"]]);
}
