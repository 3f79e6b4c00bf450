//! The answer's sentence, the stages' reasons, finding, sorting and watching.

use super::*;
use crate::report::{Headline, Stance};
use crate::tui::screens::WatchScreen;

#[test]
fn an_estimate_is_marked_and_a_slight_gain_has_no_sign() {
    let mut desk = Desk::solved();
    let solution = desk.solution_mut();
    let answer = solution.answer.take().unwrap();
    solution.work_out_headline();
    let Headline { full, stance, .. } = solution.headline.clone().unwrap();
    assert!(
        stance == Stance::SoFar && full.starts_with("Best so far") && full.contains("(~+"),
        "{full}"
    );
    let mut nearly = answer.estimate.clone();
    nearly.throughput *= 1.01;
    solution.estimates.baseline = Some(nearly.into());
    solution.work_out_headline();
    desk.shows("close to tell")
        .shows("~noise")
        .press("+")
        .shows("OLD, from before the edit");
}

#[test]
fn a_target_gets_its_fewest_places_with_a_budget_or_without() {
    // Two exponential machines make (b + 2) / (b + 3) with b places, so 0.85 takes 4.
    let line =
        "station = [{ mean = 1, scv = 1 }, { mean = 1, scv = 1 }]\n[optimize]\ntarget = 0.85\n";
    for budget in ["", "budget = 9"] {
        let screen = Desk::with("line.toml", &format!("{line}{budget}"))
            .settle()
            .screen_at(200, 24);
        assert!(
            screen.contains("The least that reaches 0.85 parts/time is 4 places."),
            "{screen}"
        );
    }
}

#[test]
fn places_that_buy_next_to_nothing_are_not_urged() {
    let line = "station = [{ mean = 1, scv = 1 }, { mean = 100, scv = 1, buffer = 1 }]\noptimize.budget = 2";
    Desk::with("line.toml", line)
        .settle()
        .shows("Buffers gain next to nothing");
}

#[test]
fn an_edited_lines_levers_do_not_call_it_todays() {
    Desk::solved().press("+I").settle().shows("║ Edited ");
}

#[test]
fn arrivals_are_named_where_they_limit_the_line() {
    Desk::with("line.toml", &LINE.replace("70/h", "5/h"))
        .settle()
        .shows("arrival rate");
}

#[test]
fn the_papers_answer_stands_beside_ours_only_for_its_own_problem() {
    // The exact throughputs of these two allocations are 1.972 and 1.978552.
    let mut desk = Desk::example("table-7-row-1");
    desk.settle()
        .shows("Paper 4 4 1; ours 4 3 2 (+0.33%)")
        .press("3z")
        .shows("2.0857")
        .shows("1.9720");
    assert!(
        desk.press("]")
            .settle()
            .app
            .shared
            .solution()
            .paper
            .is_none()
    );
    Desk::example("table-1")
        .settle()
        .press("3z")
        .shows("the paper prints 2.062");
}

#[test]
fn a_station_is_found_and_the_drawing_follows_it() {
    let station = |index| {
        format!(
            "[[station]]\nname = \"Op {index}\"\nmean = {}\nscv = 1\n",
            1 + index % 7
        )
    };
    let mut desk = Desk::with("line.toml", &String::from_iter((1..=120).map(station)));
    assert_eq!(
        desk.press("/op 11")
            .shows("1 of 11")
            .shows("━>Op 11 ━")
            .app
            .shared
            .cursor
            .row,
        11
    );
    assert_eq!(desk.press("\t\n").app.shared.cursor.row, 110);
    assert_eq!(desk.press("/\n").app.shared.cursor.row, 111);
    assert_eq!(
        desk.press("/zz")
            .shows("no station")
            .press("\x1b")
            .app
            .shared
            .cursor
            .row,
        111
    );
    let text = desk.text().to_owned();
    assert_eq!(
        [
            desk.press("T").app.shared.cursor.row,
            desk.press("j").app.shared.cursor.row,
            desk.press("T").app.shared.cursor.row,
            desk.press("T").app.shared.cursor.row
        ],
        [6, 13, 7, 1]
    );
    assert_eq!(desk.text(), text);
}

#[test]
fn the_watch_runs_at_its_speed_and_is_idle_when_paused() {
    let mut desk = Desk::solved();
    assert!(desk.app.tick_period().is_none());
    let speed = desk.press("w++").front::<WatchScreen>().watch.speed;
    assert_eq!(desk.tick(8).front::<WatchScreen>().watch.clock, speed);
    assert!(desk.press(" ").app.tick_period().is_none());
    assert!(desk.press("n").front::<WatchScreen>().watch.clock > speed);
    assert!(
        desk.press(" ").app.tick_period().is_some() && desk.press("w").app.tick_period().is_none()
    );
}

#[test]
fn what_is_watched_makes_what_the_answer_says() {
    for text in [LINE, super::layouts::LAYOUT] {
        let mut desk = Desk::with("line.toml", text);
        assert_eq!(desk.press("w").front::<WatchScreen>().watch.sides.len(), 1);
        desk.settle().press("++++++++++++").tick(600);
        let answer = desk.app.shared.answer().cloned().unwrap();
        let watch = &desk.front::<WatchScreen>().watch;
        for (side, figures) in watch.sides.iter().zip([answer.today(), answer.checked()]) {
            let error = side.run.made() as f64 / watch.clock / figures.unwrap().throughput - 1.0;
            assert!(error.abs() < 0.01 && watch.sides.len() == 2, "{error}");
        }
    }
}

/// `INSTA_UPDATE=always` renews it, as it does the snapshots.
#[test]
fn the_readme_shows_the_app_as_it_is() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/README.md");
    let readme = std::fs::read_to_string(path).unwrap();
    let shown = readme
        .split("```text\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let screen = Desk::example("pumps").settle().press("j").screen_at(80, 24);
    // The header's time depends on the machine.
    let (header, rest) = screen.split_once('\n').unwrap();
    let capture = format!(
        "{}\n{rest}",
        header.split("solved in").next().unwrap().trim_end()
    );
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return std::fs::write(path, readme.replacen(shown, &capture, 1)).unwrap();
    }
    assert_eq!(shown, capture);
}
