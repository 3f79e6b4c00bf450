//! Nothing of the user's, or of a colleague's, goes without a word.

use std::fs;

use super::{Desk, LINE};
use crate::files::Source;
use crate::tui::screens::saving::offer_recovery;
use crate::tui::state::recovery;

const OPTION: &str =
    "\n[[option]]\nname = \"Twin\"\ncost = 4\nstation = \"Wash\"\nset = { machines = 2 }\n";

impl Desk {
    /// Ends the app from outside, starts it again after `meanwhile`, and takes the edits back.
    fn recovered(self, meanwhile: impl FnOnce(&Self, &std::path::Path)) -> Self {
        let folders = [self.path("state")];
        let file = recovery::store(&folders, &self.app.shared.workspace).unwrap();
        meanwhile(&self, &file);
        let source = Source::open(&self.path("line.toml"), &Default::default()).unwrap();
        let mut desk = Self::on(source, self.folder);
        desk.app
            .go(offer_recovery(&desk.app.shared, &folders, false));
        desk.press("y");
        desk
    }
}

fn edited() -> Desk {
    let mut desk = Desk::with("line.toml", LINE);
    desk.press("h\nKiln\n");
    desk
}

#[test]
fn recovered_edits_to_an_unchanged_file_are_saved_at_once() {
    let mut desk = edited().recovered(|_, _| {});
    assert!(desk.press("s").read("line.toml").contains("Kiln"));
}

#[test]
fn recovered_edits_ask_before_they_replace_a_later_change() {
    let theirs = LINE.replace("mean = 35", "mean = 36");
    let mut desk =
        edited().recovered(|desk, _| fs::write(desk.path("line.toml"), &theirs).unwrap());
    desk.shows("the file has changed since");
    // A second dropped connection must not make the change look old.
    let mut desk = desk.recovered(|_, _| {});
    desk.press("s").shows("has changed on disk");
    assert_eq!(desk.press("n").read("line.toml"), theirs);
    assert!(desk.press("sy").read("line.toml").contains("Kiln"));
    assert!(desk.press("h\nOven\ns").read("line.toml").contains("Oven"));
}

#[test]
fn edits_that_an_earlier_release_left_ask_before_any_save() {
    let mut desk = edited().recovered(|_, file| {
        let text = fs::read_to_string(file).unwrap();
        let heading = text.split(" as it was at").next().unwrap();
        fs::write(
            file,
            format!("{heading}\n{}", text.split_once('\n').unwrap().1),
        )
        .unwrap();
    });
    desk.shows("Kiln").press("s").shows("may have changed");
    assert_eq!(desk.read("line.toml"), LINE);
}

#[test]
fn a_paste_says_what_replacing_the_line_drops() {
    let text = format!("{LINE}{OPTION}");
    let mut desk = Desk::with("line.toml", &text);
    desk.paste("Station\tCT (s)\nWash\t30\nDry\t35")
        .shows("also drops 1 option, the arrivals, 2 comments.")
        .press("r")
        .shows("dropped 1 option, the arrivals, 2 comments");
    assert_eq!(desk.press("u").text(), text);
}

#[test]
fn a_paste_says_what_adding_its_stations_leaves_out() {
    let block = format!("[[station]]\nname = \"Dry\"\nmean = 9\nscv = 1\n{OPTION}");
    Desk::with("line.toml", LINE)
        .paste(&block.replace("Wash", "Dry"))
        .press("a")
        .shows("left out 1 option");
}

#[test]
fn a_log_spares_a_stop_that_an_option_changes_and_every_scenario() {
    const FAULTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/faults");
    let line = fs::read_to_string(format!("{FAULTS}/option-on-a-stop.toml")).unwrap();
    let mut desk = Desk::with("line.toml", &line);
    desk.press("Pwith its stop\n\x1b")
        .app
        .shared
        .effects
        .clear();
    desk.press(&format!("L{FAULTS}/stops-without-it.csv\n"))
        .read_files();
    desk.press("\n\n").read_files().shows("is not in the log");
    let saved = desk.press("\ns").read("line.toml");
    assert_eq!(saved.matches("name = \"Jam\"").count(), 1, "{saved}");
    assert_eq!(saved.matches("every = 200").count(), 2, "{saved}");
    assert_eq!(saved.matches("Quick change").count(), 2, "{saved}");
}

#[test]
fn a_vast_list_is_counted_and_outlasts_edits() {
    let list = format!("samples = [{}]", "40.5, ".repeat(100_000));
    let text = LINE.replace(
        "mean = 35\nscv = 1",
        &format!("{list}\n[[station]]\nsamples = [{}]", "7, ".repeat(40)),
    );
    let mut desk = Desk::with("line.toml", &text);
    desk.press(&format!("jj{}", "l".repeat(13)))
        .shows("n=100000")
        .shows("n=40");
    assert_eq!(desk.press("\n\n").text(), text);
    let saved = desk.press("[s").read("line.toml");
    assert!(saved == text.replace("budget = 6", "budget = 5"));
}
