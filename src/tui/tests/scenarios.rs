//! Pinning what-ifs, comparing them, and reporting one.

use super::{Desk, LINE};
use crate::tui::screens::saving::offer_recovery;
use crate::tui::state::recovery;

/// With two machines at the second station pinned, and then a faster third.
fn with_two_pinned() -> Desk {
    let mut desk = Desk::solved();
    desk.press("jlll+P\n").settle().press("k\n");
    desk.press("jhhh---PQuick wash\n").settle();
    desk
}

#[test]
fn scenarios_outlive_undo_and_are_saved_without_touching_the_line() {
    let mut desk = with_two_pinned();
    desk.shows("Wash: cycle 35 s -> 32 s")
        .snapshots("scenarios");
    desk.press("s");
    let saved = desk.read("line.toml");
    assert!(
        saved.starts_with(LINE) && desk.app.shared.workspace.is_modified(),
        "{saved}"
    );
    desk.press("x")
        .shows("Removed Quick wash")
        .press("u\x1buuuuu");
    assert!(desk.text() == LINE && !desk.app.shared.workspace.is_modified());

    let mut again = Desk::with("line.toml", &saved);
    assert!(again.text() == LINE && !again.app.shared.workspace.is_modified());
    again
        .settle()
        .press("C")
        .settle()
        .shows("Quick wash")
        .press("j\n");
    assert_eq!(
        again.text(),
        LINE.replace("scv = 2\n", "scv = 2\nmachines = 2\n")
    );
}

#[test]
fn unsaved_scenarios_are_recovered() {
    let desk = with_two_pinned();
    let folders = [desk.path("state")];
    recovery::store(&folders, &desk.app.shared.workspace).unwrap();
    let mut later = Desk::solved();
    later
        .app
        .go(offer_recovery(&later.app.shared, &folders, true));
    assert_eq!(
        later.press("y").app.shared.workspace.text(),
        desk.app.shared.workspace.text()
    );
}

#[test]
fn a_report_of_a_what_if_keeps_today_for_the_saved_line() {
    let mut desk = with_two_pinned();
    let rate = |figures: &crate::Performance| format!("{:.2}", 3600.0 * figures.throughput);
    let edited = rate(desk.app.shared.answer().unwrap().today().unwrap());
    let saved = rate(Desk::solved().app.shared.answer().unwrap().today().unwrap());
    let path = desk.path("report.html");
    desk.press(&format!("e{}\n", path.display())).settle();
    let page = desk.read("report.html");
    for wanted in [
        "<li>Wash: cycle 35 s -&gt; 32 s</li>",
        "<th>Today</th><th>What-if, with its own buffers</th>",
        &format!("<td>parts/h</td><td>{saved}</td><td>{edited}</td>"),
        "<h3>Quick wash</h3>",
    ] {
        assert!(page.contains(wanted), "no `{wanted}` in {page}");
    }
    assert!(!page.contains("Places today"));
}

#[test]
fn help_and_prompts_lead_back_to_the_scenarios() {
    let mut desk = with_two_pinned();
    for aside in ["?", "P", "e"] {
        desk.press(aside).press("\x1b").shows(">Quick wash");
    }
}
