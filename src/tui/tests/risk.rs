//! The risk screen, money in the goal, and the questions that follow a first price.

use super::{Desk, LINE};

#[test]
fn a_quota_and_an_uncertainty_are_typed_on_the_risk_screen() {
    let mut desk = Desk::solved();
    desk.press("D")
        .settle()
        .shows("Type a Quota")
        .shows("taken as exact")
        .shows("Lead time");
    desk.press("l\n")
        .shows("Give a Quota first")
        .press("h\n400/day\n")
        .shows("has no `shifts`");
    desk.press("\x15410/8 h\n").shows("Waiting for the search");
    desk.press("ll\nmean 10%\n").settle().snapshots("risk");
    assert!(
        desk.text().contains("uncertainty = { mean = \"10%\" }")
            && desk.text().ends_with("[demand]\nquota = \"410/8 h\"\n"),
        "{}",
        desk.text()
    );
    assert_eq!(desk.press("\x08hh\x08").text(), LINE);
}

#[test]
fn a_margin_waits_for_the_hours_of_a_year_and_then_gives_a_payback() {
    let mut desk = Desk::solved();
    desk.press(&format!("g{}\n", "j".repeat(12)))
        .shows("Give a Margin first");
    desk.press("kk\n-3\n")
        .shows("at a loss")
        .press("\x1514\n")
        .shows("How many hours");
    assert_eq!(desk.text(), LINE);
    desk.press("3800\n").settle().shows("/yr, back in");
    assert!(
        desk.text()
            .ends_with("[money]\nmargin = 14\nhours_a_year = 3800\n"),
        "{}",
        desk.text()
    );
    assert_eq!(desk.press("kkx").text(), LINE);
}

#[test]
fn a_first_price_asks_what_a_place_costs_and_what_there_is_to_spend() {
    let mut desk = Desk::solved();
    desk.press("I")
        .settle()
        .press("i42k\n")
        .shows("one more buffer place cost");
    desk.press("some\n")
        .shows("is not a price")
        .press("\x152000\n")
        .shows("What is there to spend");
    desk.press("\n")
        .shows("is not a price")
        .press("48,000\n")
        .settle();
    let answer = desk.app.shared.answer().unwrap();
    assert_eq!(
        (answer.budget.units(), answer.goal.keeps_buffers),
        (48_000, true)
    );
    assert!(
        answer.best.allocation.total_places() <= 6 + 48_000 / 2_000,
        "{:?}",
        answer.best.allocation
    );
    desk.shows("alone: +")
        .press("i900\n")
        .shows("a place costs 2,000");
    assert!(!desk.app.is_typing());
}
