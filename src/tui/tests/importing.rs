//! Sheets and pasted blocks, and the screen that settles their questions.

use std::sync::LazyLock;

use super::*;
use crate::files::{BLANK, Study};

pub const UNTIDY: &str = "Line 3 study,,,\nStation,CT (s),Uptime,Buffer,Colour\n\
    Saw,40,95%,,red\nMill,45,92%,3,blue\nWash,abc,99%,2,grey\n";

pub static STOPS: LazyLock<String> = LazyLock::new(|| {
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
    format!(
        "Machine,Start,End,Reason\n{}",
        String::from_iter((6..22).map(row))
    )
});

fn opened(sheet: &str) -> Desk {
    let mut desk = Desk::blank();
    std::fs::write(desk.path("sheet.csv"), sheet).unwrap();
    desk.press(&format!("o{}\n", desk.path("sheet.csv").display()))
        .read_files();
    desk
}

fn line_of(stations: &str) -> crate::line::Line {
    Study::parse(&format!("time_unit = 's'\nstation = [{stations}]"))
        .unwrap()
        .line
}

#[test]
fn a_sheets_questions_are_answered_on_the_screen() {
    let mut desk = opened(UNTIDY);
    desk.shows("`abc` is not a number").snapshots("mapping");
    desk.press("\n44\n").read_files().shows("no repair time");
    desk.press("\nsoon\n")
        .shows("! invalid value")
        .press("\x155min\n")
        .read_files();
    desk.shows("the line has 3 stations").press("\n");
    let wash = &desk.app.shared.study().line.stations[2];
    assert_eq!(
        (
            wash.cycle.mean(),
            wash.breakdowns.as_ref().unwrap().repair.mean()
        ),
        (44.0, 300.0)
    );
    desk.press("N").shows("column `Colour` is left out");
}

#[test]
fn a_columns_meaning_can_be_changed_and_changed_back() {
    let mut desk = opened("Station,CT (s),Buffer\nSaw,40,5\nMill,45,3\nWash,41,1\n");
    desk.shows("nothing says")
        .press("\n")
        .read_files()
        .press("\n");
    assert_eq!(desk.app.shared.study().line.buffers(), [0, 3, 1]);
    desk.press("M")
        .read_files()
        .press("llmbuffer")
        .snapshots("meanings");
    assert_eq!(
        desk.press(" behind\n")
            .read_files()
            .app
            .shared
            .study()
            .line
            .buffers(),
        [0, 5, 3]
    );
    assert_eq!(
        desk.press("u")
            .read_files()
            .app
            .shared
            .study()
            .line
            .buffers(),
        [0, 3, 1]
    );
}

#[test]
fn looking_at_the_columns_keeps_the_edits_and_reading_again_can_be_undone() {
    let mut desk = opened("Station,CT (s),Buffer\nSaw,40,\nMill,45,3\n");
    let edited = desk.press("l+").text().to_owned();
    assert_eq!(desk.press("M").read_files().text(), edited);
    assert_eq!(
        desk.press("llx")
            .read_files()
            .app
            .shared
            .study()
            .line
            .buffers(),
        [0, 0]
    );
    assert_eq!(desk.press("\nu").text(), edited);
}

#[test]
fn a_block_becomes_the_same_stations_with_its_header_or_without() {
    let wanted = line_of(
        "{ name = 'Saw', mean = 42, scv = 0.1 }, { name = 'Lathe 2', mean = 90, scv = 0.3, buffer = 4 }",
    );
    for block in [
        "Saw\t42\t0.1\t\r\nLathe 2\t1.5 min\t0.3\t4\r\n",
        "Buffer before\tStation\tSCV\tCycle time (s)\r\tSaw\t0.1\t42\r4\tLathe 2\t0.3\t90",
        "Station;Taktzeit (s);SCV;Puffer davor\nSaw;42;0,1;\nLathe 2;90;0,3;4",
    ] {
        for mut desk in [Desk::blank(), Desk::example("gearbox")] {
            match block.starts_with("Saw") {
                true => desk.paste(block).shows("a guess").press("\n"),
                false => desk.paste(block).shows("Pasted 2 stations"),
            };
            assert_eq!(desk.app.shared.study().line, wanted, "{block:?}");
            assert_eq!(desk.press("u").text(), BLANK);
        }
    }
}

#[test]
fn new_stations_join_a_line_and_namesakes_raise_a_question() {
    let mut desk = Desk::with("line.toml", LINE);
    assert_eq!(
        desk.paste("Kiln\t30\nCool\t35").names(),
        ["Säge", "Kiln", "Cool", "车床", "Wash"]
    );
    assert!(desk.text().contains("# timed in May"));
    desk.press("u")
        .paste("Station\tCT (s)\nWash\t30\nDry\t35")
        .snapshots("pasted");
    assert_eq!(desk.press("r").names(), ["Wash", "Dry"]);
    assert_eq!(desk.app.shared.study().goal.budget, Some(6));
}

#[test]
fn a_block_on_a_cell_fills_cells_as_one_edit() {
    let mut desk = Desk::with("line.toml", LINE);
    let times = |desk: &Desk| {
        Vec::from_iter(
            desk.app
                .shared
                .study()
                .line
                .stations
                .iter()
                .map(|it| (it.cycle.mean(), it.cycle.scv())),
        )
    };
    assert_eq!(
        times(desk.press("j").paste("50\t0.5\n1,5 min\t0\n")),
        [(40.0, 1.0), (50.0, 0.5), (90.0, 0.0)]
    );
    assert_eq!(
        times(desk.press("uk\n").paste("Mine\n7\n8\n9").shows("heading")),
        [(7.0, 1.0), (8.0, 2.0), (9.0, 1.0)]
    );
    assert_eq!(
        desk.press("u")
            .paste("1\n2\n3\n4")
            .shows("has 4 rows")
            .text(),
        LINE
    );
    assert_eq!(desk.paste("1\n-2").shows("station 2").text(), LINE);
    assert_eq!(
        desk.press("jjh").paste("Rinse\t20\nDry\t25").names(),
        ["Säge", "车床", "Rinse", "Dry"]
    );
}

#[test]
fn a_block_is_in_seconds_unless_it_says_otherwise_and_may_start_with_numbers() {
    let wanted =
        line_of("{ name = 'Saw', mean = 42, scv = 0 }, { name = 'Mill', mean = 45, scv = 0 }");
    for block in [
        "Station\tCycle time\nSaw\t42\nMill\t45",
        "10\tSaw\t42\n20\tMill\t45",
    ] {
        assert_eq!(
            Desk::blank().paste(block).app.shared.study().line,
            wanted,
            "{block:?}"
        );
    }
    let mut desk = Desk::blank();
    let stations = &desk.paste("41,5\n43").app.shared.study().line.stations;
    assert_eq!(
        Vec::from_iter(stations.iter().map(|it| it.cycle.mean())),
        [41.5, 43.0]
    );
}

#[test]
fn headings_and_names_place_a_blocks_cells_and_leave_the_rest() {
    let mut desk = Desk::with("line.toml", LINE);
    let wash = desk
        .paste("Station\tMTBF (h)\tMTTR (min)\tCV\nWash\t2\t5\t0.5\n")
        .app
        .shared
        .study()
        .line
        .stations[2]
        .clone();
    let breakdowns = wash.breakdowns.unwrap();
    assert_eq!(
        [
            wash.cycle.mean(),
            wash.cycle.scv(),
            breakdowns.mtbf,
            breakdowns.repair.mean()
        ],
        [35.0, 0.25, 7200.0, 300.0]
    );
    assert_eq!(
        desk.press("u")
            .paste("Buffer\n0\n7\n8")
            .app
            .shared
            .study()
            .line
            .buffers(),
        [0, 7, 8]
    );
}

#[test]
fn a_log_of_scans_is_fitted_and_not_read_as_a_time_study() {
    // Each part takes 80 s at the lathe, and one comes every 50 s, so there are two lathes.
    let moment = |seconds: u32| {
        format!(
            "2026-03-02 {:02}:{:02}:{:02}",
            6 + seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        )
    };
    let visits = |part: u32| {
        let times = [0, 50, 130].map(|after| moment(50 * part + after));
        format!(
            "P{part},Saw,{},{}\nP{part},Lathe,{},{}\n",
            times[0], times[1], times[1], times[2]
        )
    };
    let desk = opened(&format!(
        "Serial,Station,In,Out\n{}",
        String::from_iter((0..200).map(visits))
    ));
    assert_eq!(desk.app.shared.study().line.stations[1].machines, 2);
}

#[test]
fn a_spoilt_first_time_is_a_question_and_shifts_no_column() {
    let mut desk = Desk::blank();
    assert_eq!(
        desk.paste("Saw\tabout 42\t0.1\nMill\t50\t0.3")
            .shows("`about 42`")
            .shows("--cell")
            .shows("B is read as mean")
            .text(),
        BLANK
    );
}
