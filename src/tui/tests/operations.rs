//! Products, hours and operators under the keyboard.

use super::*;
use crate::files::Study;

pub const PLANT: &str = r#"time_unit = "s"
shifts = "Mon-Fri 06:00-22:00"
sequence = ["Small", "Large"]

[[product]]
name = "Small"
lot = 4

[[product]]
name = "Large"
lot = 2

[[crew]]
name = "Cell"
size = 1
walk = 5

[[station]]
name = "Turn"
mean = 200
scv = 0
operator = "Cell"
load = 40
changeover = "4 min"
product = { Large = { mean = 260 } }

[[station]]
name = "Oven"
mean = 300
scv = 0
buffer = 2
shifts = "24/7"

[[station]]
name = "Check"
mean = 90
scv = 0
buffer = 1
operator = "Cell"
product = { Small = { skip = true } }

[optimize]
budget = 3
"#;

#[test]
fn each_view_of_a_plant_looks_as_it_should() {
    let mut desk = Desk::with("line.toml", PLANT);
    desk.settle().snapshots("plant");
    desk.press("X").snapshots("products").press("\x1b");
    desk.press("H").snapshots("hours").press("\x1b");
    desk.press("w")
        .tick(40)
        .shows("Mon 06:")
        .shows("S Small")
        .shows("@");
}

#[test]
fn two_products_and_a_night_shift_can_be_typed() {
    let mut desk = Desk::blank();
    desk.press("\nCut\t50\t0\nOven\t70\t0\n\n");
    desk.press("Xi\nSmall\n\n40\t20\njjj\n65\nhhh\n5 min\n\x1b");
    desk.press("H\nMon-Fri 6-22\nl\n10:00-10:30\njjh\n24/7\n\x1b");
    let wanted = r#"
        time_unit = "s"
        shifts = "Mon-Fri 6-22"
        breaks = ["10:00-10:30"]
        sequence = ["Small", "B"]
        product = [{ name = "Small", lot = 40 }, { name = "B", lot = 20 }]
        station = [
            { name = "Cut", mean = 50, scv = 0 },
            { name = "Oven", mean = 70, scv = 0, changeover = 300, shifts = "24/7", product = { B = { mean = 65 } } },
        ]"#;
    assert_eq!(
        desk.app.shared.study().line,
        Study::from_toml(wanted).unwrap().line,
        "{}",
        desk.text()
    );
}

#[test]
fn a_product_is_renamed_and_removed_wherever_it_is_named() {
    let mut desk = Desk::with("line.toml", PLANT);
    desk.press("Xi\nTall\nkh\nBig\n");
    assert!(
        !desk.text().contains("Large") && desk.text().matches("Big").count() == 3,
        "{}",
        desk.text()
    );
    desk.press("x");
    assert!(
        !desk.text().contains("Big") && desk.text().contains("Tall"),
        "{}",
        desk.text()
    );
    while desk.app.shared.workspace.undo() {}
    assert_eq!(desk.text(), PLANT);
}

#[test]
fn hours_that_cannot_be_read_change_nothing_and_say_why() {
    let mut desk = Desk::with("line.toml", PLANT);
    desk.press("H\nMon-Fri 6-14, 12-20\n").shows("overlap");
    assert_eq!(desk.text(), PLANT);
}
