use slackline::{Method, Options, Recommendation, Search};

use crate::assert_near;
use crate::reference::{Row, number, rows, study};

fn solve(row: &Row, search: Search, keep: u32) -> Recommendation {
    let mut line = row.json["line"].clone();
    line["optimize"]["keep"] = keep.into();
    let study = study(&line);
    let options = Options::default()
        .with_method(Method::Cox2)
        .with_search(search)
        .without_check();
    slackline::optimize(study.line(), study.goal(), &options).unwrap()
}

#[test]
fn the_dp_reaches_the_known_throughputs() {
    for row in rows("paper-allocations.jsonl") {
        for keep in [1, 2] {
            let wanted = number(&row.json["cox2"][format!("keep_{keep}")]["cox2_throughput"]);
            assert_near(
                solve(&row, Search::Dp, keep).estimate.throughput,
                wanted,
                0.002,
                &row.name,
            );
        }
    }
}

#[test]
fn enumeration_reaches_the_known_throughputs_and_every_allocation_converges() {
    for row in &rows("paper-allocations.jsonl") {
        let found = solve(row, Search::Exhaustive, 1);
        let wanted = number(&row.json["cox2"]["exhaustive"]["cox2_throughput"]);
        assert_near(found.estimate.throughput, wanted, 0.002, &row.name);
        let count = (1..found.buffers.len() as u64)
            .fold(1, |ways, bars| ways * (found.budget + bars) / bars);
        assert_eq!(
            (found.evaluations, found.unconverged),
            (count, 0),
            "{}",
            row.name
        );
    }
}

#[test]
fn a_dp_that_keeps_everything_is_an_enumeration() {
    let row = &rows("paper-allocations.jsonl")[2];
    assert_eq!(
        solve(row, Search::Dp, 100_000).buffers,
        solve(row, Search::Exhaustive, 1).buffers
    );
}
