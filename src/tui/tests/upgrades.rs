//! Adding, pricing, switching and buying options.

use super::Desk;

pub const PRICED: &str = "time_unit = \"s\"\n\n[[station]]\nname = \"Saw\"\nmean = 40\nscv = 1\n\n\
    [[station]]\nname = \"Lathe\"\nmean = 60\nscv = 1\nbuffer = 1\nslot_size = 500\n\n\
    [[option]]\nname = \"Second lathe\"\ncost = 4200\nstation = \"Lathe\"\nset = { machines = 2 }\n\n\
    [optimize]\nbudget = 5000\nkeep_buffers = true\n";

fn desk() -> Desk {
    let mut desk = Desk::with("line.toml", PRICED);
    desk.settle();
    desk
}

#[test]
fn an_option_is_switched_repriced_and_bought() {
    let mut desk = desk();
    desk.shows("buy Second lathe")
        .press("O")
        .snapshots("options");
    let answer = desk.press(" ").settle().app.shared.answer().unwrap();
    assert!(answer.line.bought.is_empty() && desk.text().contains("buy = \"no\""));
    desk.press("u");
    desk.press("\n5,500\n")
        .settle()
        .shows("5,500")
        .shows("Buy no option");
    desk.press("--\x1b").settle().shows("4,500");
    desk.press("f")
        .settle()
        .shows("Options Second lathe")
        .snapshots("options_frontier");
    desk.press("\x1ba").settle().shows("with Second lathe");
    let wanted = "[[station]]\nname = \"Lathe\"\nmean = 60\nscv = 1\nbuffer = 2\nslot_size = 500\nmachines = 2\n\n\
        [optimize]\nbudget = 0\n";
    assert!(desk.text().contains(wanted), "{}", desk.text());
}

#[test]
fn a_lever_becomes_an_option_once_it_has_a_price() {
    let mut desk = desk();
    desk.press("I")
        .settle()
        .press("ji")
        .shows("Type its price")
        .press("\x1b");
    assert_eq!(desk.text(), PRICED);
    desk.press("\t")
        .shows("cycle 10% shorter")
        .press("jji0.3k\n")
        .settle();
    assert!(
        (desk.text()).contains("cost = 300\nstation = \"Lathe\"\nset = { mean = \"54 s\" }\n\n"),
        "{}",
        desk.text()
    );
    desk.shows("Buy Second lathe + Lathe, cycle 10% shorter");
    desk.press("ll\n\x15machnes = 3\n")
        .shows("did you mean `machines`");
    desk.press("\x15cycle 50; cv 0.5\nh\n\x15saw\n")
        .settle()
        .shows("Saw: cycle 40 s -> 50 s, scv 1 -> 0.25");
}

#[test]
fn an_option_follows_its_stations_name_and_stops_its_deletion() {
    let mut desk = desk();
    desk.press("jh\n\x15Turn\n");
    assert!(
        desk.text().contains("station = \"Turn\""),
        "{}",
        desk.text()
    );
    desk.press("x")
        .shows("The option Second lathe changes Turn");
    desk.press("Ox\x1bx");
    assert_eq!(desk.app.shared.study().line.stations.len(), 1);
}

#[test]
fn a_report_after_buying_says_what_was_paid() {
    let mut desk = desk();
    desk.press("a").settle().shows("edited -> best");
    let page = desk.press("e\n").settle().read("line.html");
    assert!(
        page.contains("<li>Bought: Second lathe, for 4,200</li>"),
        "{page}"
    );
}
