//! The ranked levers, and trying one.

use super::{Desk, LINE};
use crate::tui::theme::Theme;

#[test]
fn a_lever_is_tried_as_one_edit() {
    let mut desk = Desk::solved();
    desk.press("I").shows("Simulating").settle();
    insta::assert_snapshot!("levers_80x24", desk.screen_at(80, 24));
    desk.app.theme = Theme {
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
        desk.app.levers.is_none(),
        "the gains were those of the line before"
    );
    assert_eq!(desk.press("u").text(), LINE);
}
