use std::fs;
use std::os::unix::fs::PermissionsExt;

use super::*;
use crate::line::{Key, Kind};
use crate::tui::fields::COLUMNS;

#[test]
fn figures_are_marked_old_until_the_edit_is_solved() {
    let mut desk = Desk::solved();
    desk.press("\n1,5 min\n").shows("OLD").settle();
    assert!(!desk.screen_at(80, 24).contains("OLD"));
    assert_eq!(
        desk.app.shared.solution().study.line.stations[0]
            .cycle
            .mean(),
        90.0
    );
}

#[test]
fn a_bad_value_stays_in_its_field_and_changes_nothing() {
    let mut desk = Desk::solved();
    assert_eq!(
        desk.press("\n-4\n").shows("[-4").shows("above 0").text(),
        LINE
    );
    assert!(!desk.app.shared.is_stale());
}

#[test]
fn undo_and_redo_cover_every_kind_of_edit() {
    let mut desk = Desk::solved();
    let mut texts = vec![LINE.to_owned()];
    for keys in [
        "a",
        "+",
        "d",
        "J",
        "i",
        "x",
        "]",
        "llll\n2 h\n5 min\n",
        "gjj+\x1b",
    ] {
        assert_ne!(desk.press(keys).text(), texts.last().unwrap(), "{keys:?}");
        texts.push(desk.text().into());
    }
    texts
        .iter()
        .rev()
        .skip(1)
        .for_each(|text| assert_eq!(desk.press("u").text(), text));
    texts
        .iter()
        .skip(1)
        .for_each(|text| assert_eq!(desk.press("r").text(), text));
}

#[test]
fn a_bare_target_is_by_the_hour_as_on_the_screen_and_says_so() {
    let mut desk = Desk::solved();
    desk.press("gj\n50\n").shows("read as 50 parts per hour");
    assert!(desk.text().contains("target = \"50/h\""));
    assert_eq!(desk.press("\n51/h\n").app.shared.messages.current, None);
    Desk::with("bare.toml", "[[station]]\nmean = 1\nscv = 1\n")
        .press("gj\n0.5\n")
        .shows("read as 0.5 parts per unit of time");
}

#[test]
fn backspace_may_arrive_as_control_h() {
    assert!(
        Desk::solved()
            .press("\n559\x08\n")
            .text()
            .contains("mean = 55 ")
    );
}

#[test]
fn a_save_keeps_comments_units_and_permissions() {
    let mut desk = Desk::solved();
    fs::set_permissions(desk.path("line.toml"), fs::Permissions::from_mode(0o640)).unwrap();
    desk.press("\n42 s\ns").shows("Saved");
    assert_eq!(desk.read("line.toml"), LINE.replace("40 s", "42 s"));
    assert_eq!(
        fs::metadata(desk.path("line.toml"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
}

#[test]
fn a_file_changed_on_disk_is_not_replaced_unasked() {
    let mut desk = Desk::solved();
    fs::write(desk.path("line.toml"), "theirs").unwrap();
    assert_eq!(
        desk.press("+s")
            .shows("changed on")
            .press("n")
            .read("line.toml"),
        "theirs"
    );
    assert_eq!(desk.press("sy").read("line.toml"), desk.text());
}

#[test]
fn quitting_asks_and_a_failed_save_loses_nothing() {
    let mut desk = Desk::solved();
    assert!(
        !desk
            .press("+q")
            .shows("unsaved")
            .press("n")
            .settle()
            .has_quit
    );
    let nowhere = desk.path("no/such/folder.toml");
    desk.press(&format!("S{}\n", nowhere.display()))
        .shows("cannot write")
        .press("\x1b");
    assert!(desk.app.shared.workspace.is_modified() && desk.press("qs").settle().has_quit);
    assert_eq!(desk.read("line.toml"), desk.text());
}

#[test]
fn a_sheet_is_never_overwritten() {
    let sheet = "Station,Cycle time (s),CV\nSaw,40,1\nMill,45,1\n";
    let mut desk = Desk::with("line.csv", sheet);
    let own = desk.path("line.csv").display().to_string();
    desk.press(&format!("]s{own}\n"))
        .shows("! ")
        .press("\x1b")
        .settle();
    desk.press(&format!("e{own}\n"))
        .shows("! ")
        .press("\x1bs\n")
        .settle();
    assert_eq!(desk.read("line.csv"), sheet);
    assert_eq!(desk.read("line.toml"), desk.text());
}

#[test]
fn a_pinned_line_stays_the_baseline() {
    let mut desk = Desk::solved();
    let before = desk.app.shared.answer().unwrap().today().cloned().unwrap();
    desk.press("b\n30 s\n")
        .settle()
        .shows("pinned -> best")
        .shows("With today's buffers");
    assert_eq!(
        desk.app.shared.solution().compared().baseline,
        Some(&before)
    );
}

#[test]
fn a_dp_row_a_runner_up_and_a_frontier_point_can_each_be_loaded() {
    let mut desk = Desk::solved();
    let path = desk.app.shared.solution().winning_path().unwrap();
    let second = desk.app.shared.answer().unwrap().runners_up[0]
        .scored
        .allocation
        .clone();
    assert_eq!(desk.press("3t").app.shared.study().line.today(), path);
    assert_eq!(
        desk.settle().press("vj\n").app.shared.study().line.today(),
        second
    );
    let study = desk
        .settle()
        .press("f")
        .settle()
        .press("ll\n")
        .app
        .shared
        .study();
    assert_eq!(
        (study.goal.budget, study.line.buffers().iter().sum()),
        (Some(8), 8)
    );
}

#[test]
fn an_export_is_written_and_asks_before_replacing() {
    let mut desk = Desk::solved();
    assert!(
        desk.press("e\n")
            .settle()
            .shows("Exported")
            .read("line.html")
            .contains("<svg")
    );
    desk.press("e\n").shows("Replace");
}

#[test]
fn the_plot_and_the_exports_share_the_answers_frontier_and_levers() {
    let mut desk = Desk::solved();
    assert!(desk.app.shared.answer().unwrap().frontier().is_none());
    desk.press("I").settle().press("\x1b");
    desk.press("f").settle().press("\x1be\n");
    // With the solver stopped, an export can only draw what is already known.
    let stopped = Cancel::default();
    stopped.stop();
    desk.run_jobs(&stopped);
    assert!(desk.shows("Exported").read("line.html").contains("<svg"));
}

#[test]
fn typing_in_any_column_changes_the_line() {
    for (column, field) in COLUMNS.iter().enumerate() {
        let key = field.key().unwrap();
        let text = match key.kind() {
            _ if key == Key::Shifts => "6-14",
            _ if key == Key::Breaks => "9-10",
            Kind::Text => "Drill",
            Kind::Route => "exit",
            Kind::Uncertainty => "mean 5%",
            Kind::Word(words) => words[1],
            Kind::Flag => "true",
            Kind::Count | Kind::Number => "9",
            Kind::Ratio | Kind::Share => "25%",
            Kind::Time => "7 s",
            Kind::Rate => "7/h",
            Kind::Times => "1; 2; 4",
            Kind::Names | Kind::Pairs => unreachable!("a list has a screen of its own"),
        };
        let unreliable = LINE.replace("scv = 2", "scv = 2\nmtbf = 900\nmttr = 60");
        let mut desk = Desk::with("line.toml", &unreliable);
        if key == Key::Changeover {
            desk.press("Xi\x1b");
        }
        let before = desk.app.shared.study().line.clone();
        desk.press(&format!("jh{}\n{text}\n", "l".repeat(column)));
        assert_ne!(desk.app.shared.study().line, before, "{field:?}");
    }
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(60))]

    #[test]
    fn save_then_load_gives_the_same_line(keys in "[hjkl+dixJK\\[\\]-]{1,40}", name in "[a-z\"'\\\\#=é ]{0,8}") {
        let mut desk = Desk::with("line.toml", LINE);
        desk.press(&format!("h\n{name}\n\x1b{keys}s"));
        let loaded = Source::open(&desk.path("line.toml"), &Default::default()).unwrap().study().unwrap();
        proptest::prop_assert_eq!(&loaded, desk.app.shared.study());
    }
}
