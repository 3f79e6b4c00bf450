//! Products, hours, operators and CONWIP through the commands: refusals, targets, levers and files.

use calamine::{Data, Range, Reader};
use serde_json::{Value, json};

use crate::{figure, run, run_in};

/// Stations A, B, C and so on, each with these keys beside an exponential time of 1.
fn line(top: &str, stations: &[&str]) -> String {
    let each = stations
        .iter()
        .zip('A'..)
        .map(|(keys, name)| format!("[[station]]; name = '{name}'; mean = 1; scv = 1; {keys}; "));
    format!("{top}; {}", each.collect::<String>()).replace("; ", "\n")
}

const MIX: &str =
    "[[product]]; name = 'Small'; share = 0.5; [[product]]; name = 'Large'; share = 0.5";
/// With no shares, as a sequence needs them.
const PAIR: &str = "[[product]]; name = 'Small'; [[product]]; name = 'Large'";
const CELL: &str = "[[crew]]; name = 'Cell'; size = 1";
const CARDS: &str = "[conwip]; count = 2";
const SETUP: &str = "[[station.stop]]; name = 'Setup'; on = 'changeover'";
const SECONDS: &str = "time_unit = 's'";
const FEED: &str = "feeds = { station = 'A' }";
/// 450 minutes a shift, two shifts a day and five days a week.
const TWO_SHIFTS: &str =
    "time_unit = 'min'; shifts = 'Mon-Fri 6-14, 14-22'; breaks = ['10-10:30', '18-18:30']";

/// A round of ten parts takes 1,380 s: 1,200 of the operator's work, and two changeovers, of which
/// 60 s each pass while the operator drills.
const WHEEL: &str = r#"time_unit = "s"
shifts = "Mon-Fri 06:00-14:00, 14:00-22:00"
breaks = ["10:00-10:30", "18:00-18:30"]
sequence = ["Small", "Large"]

[[product]]
name = "Small"
lot = 6

[[product]]
name = "Large"
lot = 4

[[crew]]
name = "Cell"
size = 1

[[station]]
name = "Turn"
mean = 60
scv = 0
operator = "Cell"
changeover = 150

[[station]]
name = "Drill"
mean = 60
scv = 0
buffer = 1
operator = "Cell"
"#;
const ROUND: f64 = 1380.0;

#[track_caller]
fn assert_close(got: &Value, wanted: f64) {
    assert!(
        (figure(got) / wanted - 1.0).abs() < 1e-3,
        "{got} is not {wanted}"
    );
}

/// Each case is the top of a file, its stations' keys and the words of its refusal.
#[track_caller]
fn refuses(cases: &[(&str, &[&str], &str)]) {
    for (top, stations, words) in cases {
        run("evaluate -", line(top, stations)).fails(2, words);
    }
}

#[test]
fn a_mix_that_does_not_add_up_is_refused() {
    refuses(&[
        (
            &format!("sequence = ['Small', 'Lrage']; {PAIR}"),
            &[""],
            "`sequence`|no product is called `Lrage`|did you mean `Large`",
        ),
        (
            "sequence = ['Small']",
            &[""],
            "`sequence`|the line has no products|add a [[product]]",
        ),
        (
            &format!("sequence = ['Small', 'Large']; {MIX}"),
            &[""],
            "product 1 (Small)|`share`|remove `share`, or the sequence",
        ),
        (
            &format!("sequence = ['Small']; {PAIR}"),
            &[""],
            "`sequence`|leaves out `Large`|add it to the sequence",
        ),
        (
            &format!("sequence = []; {PAIR}"),
            &[""],
            "`sequence`|leaves out `Small`",
        ),
        (
            PAIR,
            &[""],
            "product 1 (Small)|how much of it is made|give each product a `share`",
        ),
        (
            &format!("{PAIR}; share = 2"),
            &[""],
            "product 2 (Large)|`share`|more than the whole",
        ),
        (
            &format!("{MIX}; [[product]]; name = 'Odd'; share = 0.2"),
            &[""],
            "product 3 (Odd)|`share`|sum to 120%|make them sum to 100%",
        ),
        (
            &format!("{MIX}; [[product]]; name = 'Small'"),
            &[""],
            "product 3 (Small)|an earlier product has this name|rename",
        ),
        (
            "[[product]]; lot = 2",
            &[""],
            "product 1|needs a name|add `name`",
        ),
        (
            &format!("{MIX}; lot = 0"),
            &[""],
            "product 2 (Large)|`lot`|use 1 or more",
        ),
        (
            &format!("{MIX}; lot = 10000001"),
            &[""],
            "product 2 (Large)|`lot`|limit of 10,000,000 parts in a lot",
        ),
    ]);
}

#[test]
fn a_product_that_cannot_pass_a_station_is_refused() {
    refuses(&[
        (
            MIX,
            &["product = { Lrage = { mean = 2 } }"],
            "station 1 (A)|`product`|no product is called `Lrage`|did you mean `Large`",
        ),
        (
            "",
            &["product = { Large = { mean = 2 } }"],
            "station 1 (A)|`product`|the line has no products|add a [[product]]",
        ),
        (
            MIX,
            &[
                "next = 'exit'",
                &format!("{FEED}; product = {{ Large = {{ mean = 2 }} }}"),
            ],
            "station 2 (B), product Large|in a feeder|remove this",
        ),
        (
            MIX,
            &["feeds = { station = 'B' }", ""],
            "station 1 (A)|gets its product at the first station|put the main line first",
        ),
        (
            MIX,
            &["next = 'C'", "next = 'C'", ""],
            "station 2 (B)|never starved|no product|`feeds`",
        ),
        (
            MIX,
            &["", "product = { Large = { next = 'A' } }"],
            "station 2 (B), product Large|`next`|can reach no exit|send it on",
        ),
        (
            MIX,
            &["next = 'exit'; product = { Large = { skip = true } }", FEED],
            "station 1 (A), product Large|`skip`|station 2 (B) feeds this station|send the product round",
        ),
        (
            MIX,
            &["product = { Small = { skip = true }, Large = { skip = true } }"],
            "station 1 (A)|every product skips every station|remove a `skip`",
        ),
        (
            MIX,
            &[
                "product = { Small = { skip = true }, Large = { skip = true } }",
                "buffer = 'unlimited'",
            ],
            "station 1 (A)|before an unlimited buffer|give the buffer a size",
        ),
    ]);
}

#[test]
fn a_products_own_keys_are_checked_as_a_stations_are() {
    refuses(&[
        (
            MIX,
            &["product = { Large = { mean = 0 } }"],
            "station 1 (A), product Large|`mean`|use a time above 0",
        ),
        (
            MIX,
            &["product = { Large = { rate = 1e-13 } }"],
            "station 1 (A), product Large|`rate`|outside 1e-9 to 1e12",
        ),
        (
            MIX,
            &["product = { Large = { mean = 2, rate = 2 } }"],
            "station 1 (A), product Large|both `mean` and `rate`|keep only one",
        ),
        (
            MIX,
            &["product = { Large = { scv = -1 } }"],
            "station 1 (A), product Large|`scv`|out of range",
        ),
        (
            MIX,
            &["product = { Large = { scrap = 2 } }"],
            "station 1 (A), product Large|`scrap`|more than the whole",
        ),
        (
            MIX,
            &["product = { Large = { load = -1 } }"],
            "station 1 (A), product Large|`load`|a time from 0",
        ),
        (
            MIX,
            &["product = { Large = { unload = -1 } }"],
            "station 1 (A), product Large|`unload`|a time from 0",
        ),
        (
            MIX,
            &["product = { Large = { next = { exit = 0.5 } } }"],
            "station 1 (A), product Large|`next`|sum to 50%",
        ),
        (
            MIX,
            &["product = { Large = { next = 'Z' } }"],
            "station 1 (A), product Large|`next`|no station is called `Z`",
        ),
        (
            MIX,
            &["product = { Large = { machines = 2 } }"],
            "station 1 (A), product Large|`machines`|give it to the station itself",
        ),
        (
            MIX,
            &["mtbf = 1; mttr = 1; product = { Large = { mean = 1500 } }"],
            "station 1 (A)|limit of 1,000 stops|check the units",
        ),
    ]);
}

#[test]
fn a_changeover_or_a_gap_that_means_nothing_is_refused() {
    refuses(&[
        (
            "",
            &["changeover = 5"],
            "station 1 (A)|`changeover`|no products to change between|add a [[product]]",
        ),
        (
            "",
            &[&format!("{SETUP}; mttr = 5")],
            "station 1 (A), stop 1 (Setup)|`on`|no products to change between",
        ),
        (
            MIX,
            &["next = 'exit'", &format!("{FEED}; changeover = 5")],
            "station 2 (B)|`changeover`|in a feeder|remove this",
        ),
        (
            MIX,
            &["next = 'exit'", &format!("{FEED}; {SETUP}; mttr = 5")],
            "station 2 (B), stop 1 (Setup)|`on`|in a feeder",
        ),
        (
            MIX,
            &[&format!("{SETUP}; between = {{ Small = {{ Lrage = 5 }} }}")],
            "station 1 (A), stop 1 (Setup)|`between`|`Lrage`|did you mean `Large`",
        ),
        (
            MIX,
            &[&format!("{SETUP}; between = {{ Smal = {{ Large = 5 }} }}")],
            "station 1 (A), stop 1 (Setup)|`between`|`Smal`|did you mean `Small`",
        ),
        (
            MIX,
            &[&format!("{SETUP}; between = {{ Small = {{ Small = 5 }} }}")],
            "station 1 (A), stop 1 (Setup)|`between`|is no change|remove that pair",
        ),
        (
            MIX,
            &[SETUP],
            "station 1 (A), stop 1 (Setup)|needs a length|add `mttr`",
        ),
        (
            MIX,
            &[&format!("{SETUP}; mttr = 5; mtbf = 9")],
            "station 1 (A), stop 1 (Setup)|when the product changes|remove `mtbf`",
        ),
        (
            MIX,
            &[&format!("{SETUP}; mttr = 5; every = 9")],
            "station 1 (A), stop 1 (Setup)|when the product changes|remove `every`",
        ),
        (
            MIX,
            &["[[station.stop]]; on = 'changover'; mttr = 5"],
            "station 1 (A), stop 1|`on`|did you mean `changeover`",
        ),
        (
            MIX,
            &["[[station.stop]]; mtbf = 9; mttr = 1; between = { Small = { Large = 5 } }"],
            "station 1 (A), stop 1|`between`|only a changeover|add on =",
        ),
        (
            "",
            &["[[station.stop]]; every = 9; mttr = 1; mtbf_scv = 3"],
            "station 1 (A), stop 1|no `mtbf` to vary|remove `mtbf_scv`",
        ),
        (
            "",
            &["mtbf_scv = 3"],
            "station 1 (A)|time between failures|add `mtbf`",
        ),
    ]);
}

#[test]
fn hours_that_cannot_be_worked_are_refused() {
    refuses(&[
        (
            "shifts = 'Mon-Fri 6-14'",
            &[""],
            "`shifts`|need to know the unit|add time_unit",
        ),
        (
            "",
            &["breaks = ['9-10']"],
            "station 1 (A)|`breaks`|add time_unit",
        ),
        (
            &format!("{CELL}; shifts = '24/7'"),
            &["operator = 'Cell'"],
            "crew 1 (Cell)|`shifts`|add time_unit",
        ),
        (
            &format!("{SECONDS}; shifts = 'Mon 6-14'; breaks = ['5-15']"),
            &[""],
            "`breaks`|no time to work in|shorten the breaks",
        ),
        (
            &format!("{SECONDS}; shifts = 'Mon 6-14'"),
            &["breaks = ['6-14']"],
            "station 1 (A)|`breaks`|no time to work in",
        ),
        (
            &format!("{SECONDS}; {CELL}; shifts = 'Mon 6-7'; breaks = ['6-7']"),
            &["operator = 'Cell'"],
            "crew 1 (Cell)|`breaks`|no time to work in",
        ),
        (
            &format!("{SECONDS}; shifts = 'Mon-Fri 6-14, 13-22'"),
            &[""],
            "`shifts`|overlap|Mon 13:00|Mon 06:00|let each end",
        ),
        (
            SECONDS,
            &["shifts = 'Sun 22-7, Mon 6-14'"],
            "station 1 (A)|`shifts`|overlap|Mon 06:00|Sun 22:00",
        ),
        (
            &format!("{SECONDS}; shifts = 'Mon-Fri'"),
            &[""],
            "`shifts`|the hours are missing|write the days and the hours",
        ),
        (
            &format!("{SECONDS}; shifts = ''"),
            &[""],
            "`shifts`|the hours are missing",
        ),
        (
            &format!("{SECONDS}; shifts = 'Mon 6-14 Tue'"),
            &[""],
            "`shifts`|the hours are missing",
        ),
        (
            &format!("{SECONDS}; shifts = 'Mon-Fri early'"),
            &[""],
            "`shifts`|`early` is neither days nor hours",
        ),
        (
            &format!("{SECONDS}; shifts = 'Mon 25-26'"),
            &[""],
            "`shifts`|`25-26` is neither days nor hours",
        ),
        (
            &format!("{SECONDS}; breaks = ['lunch']"),
            &[""],
            "`breaks`|`lunch` is no break|09:30-09:45",
        ),
    ]);
}

#[test]
fn an_unknown_or_impossible_crew_is_refused() {
    refuses(&[
        (
            CELL,
            &["operator = 'Cel'"],
            "station 1 (A)|`operator`|no crew is called `Cel`|did you mean `Cell`",
        ),
        (
            "",
            &["operator = 'Cell'"],
            "station 1 (A)|`operator`|add a [[crew]]",
        ),
        (
            &format!("{MIX}; {CELL}"),
            &[&format!("{SETUP}; mttr = 5; crew = 'Cel'")],
            "station 1 (A), stop 1 (Setup)|`crew`|did you mean `Cell`",
        ),
        (
            "[[crew]]; size = 1",
            &[""],
            "crew 1|needs a name|add `name`",
        ),
        (
            &format!("{CELL}; serves = 'downstrem'"),
            &["operator = 'Cell'"],
            "crew 1 (Cell)|`serves`|did you mean `downstream`",
        ),
        (
            &format!("{CELL}; walk = -1"),
            &["operator = 'Cell'"],
            "crew 1 (Cell)|`walk`|a time from 0",
        ),
        (
            "[[crew]]; name = 'Cell'; size = 0",
            &["operator = 'Cell'"],
            "crew 1 (Cell)|`size`|use 1 or more",
        ),
    ]);
}

#[test]
fn conwip_is_refused_where_a_part_could_not_keep_its_card() {
    refuses(&[
        (
            &format!("{CARDS}; [pallets]; count = 1"),
            &["", ""],
            "[conwip]|pallets already cap|remove one of the two",
        ),
        (
            &format!("{CARDS}; [arrivals]; mean = 2; scv = 1"),
            &["", "next = { A = 0.1, exit = 0.9 }"],
            "station 2 (B)|`next`|[conwip] and [arrivals]|send it to a later station",
        ),
        (
            CARDS,
            &["", "takes = 2"],
            "station 2 (B)|`takes` above 1|[conwip]|use 1",
        ),
        (
            CARDS,
            &["", "makes = 2"],
            "station 2 (B)|`makes` above 1|[conwip]|use 1",
        ),
        (
            CARDS,
            &["next = 'C'", "next = 'C'", ""],
            "station 2 (B)|never starved|no CONWIP card|`feeds`",
        ),
        (
            CARDS,
            &["feeds = { station = 'B' }", ""],
            "station 1 (A)|gets its CONWIP card at the first station|put the main line first",
        ),
        (
            CARDS,
            &[
                "next = ['B', 'C']",
                "next = 'exit'",
                "feeds = { station = 'B' }",
            ],
            "station 3 (C)|never give back|a first station of its own",
        ),
        ("[conwip]; min = 1", &[""], "[conwip]|add `count`"),
        (
            "[conwip]; count = 0",
            &[""],
            "[conwip]|`count`|use 1 or more",
        ),
        (
            &format!("{CARDS}; min = 3; max = 2"),
            &[""],
            "[conwip]|`min`|above max",
        ),
    ]);
}

#[test]
fn an_unlimited_or_timed_buffer_must_agree_with_its_bounds() {
    refuses(&[
        (
            "",
            &["", "buffer = 'unlimited'; max_buffer = 4"],
            "station 2 (B)|an unlimited buffer|remove `max_buffer`",
        ),
        ("", &["", "buffer = '90 s'"], "has no unit|set time_unit"),
        (
            SECONDS,
            &["", "buffer = '900 h'"],
            "station 2 (B)|`buffer`|limit of 100,000 places",
        ),
        (
            SECONDS,
            &["", "min_buffer = '9 s'; max_buffer = '3 s'"],
            "station 2 (B)|`min_buffer`|9 is above max_buffer, 3",
        ),
    ]);
}

#[test]
fn products_lots_in_a_sequence_and_breaks_have_limits() {
    let products = Vec::from_iter((0..501).map(|nth| format!("[[product]]; name = 'P{nth}'")));
    let lots = "'Small', ".repeat(100_001);
    let breaks = "'9-10', ".repeat(51);
    refuses(&[
        (
            &products.join("; "),
            &[""],
            "`product`|limit of 500 products|pool those",
        ),
        (
            &format!("sequence = [{lots}]; {PAIR}"),
            &[""],
            "`sequence`|limit of 100,000 lots|`share` instead",
        ),
        (
            &format!("{SECONDS}; breaks = [{breaks}]"),
            &[""],
            "`breaks`|limit of 50 breaks|join the short ones",
        ),
    ]);
}

#[test]
fn a_crew_at_a_station_with_no_stop_gets_a_note_on_operator() {
    let outcome = run(
        "evaluate - --method short_simulation",
        line(CELL, &["crew = 'Cell'"]),
    );
    for words in [
        "station 1 (A): the crew `Cell` does nothing",
        "write `operator`",
    ] {
        assert!(outcome.errors.contains(words), "{}", outcome.errors);
    }
    assert_eq!(outcome.status, Some(0));
}

#[test]
fn no_method_answers_for_what_it_does_not_model() {
    let repaired = "mtbf = 9; mttr = 1; crew = 'Cell'";
    let cases: [(&str, [&str; 2], &str); 10] = [
        (
            MIX,
            ["product = { Large = { mean = 2 } }", ""],
            "1 (A)|several products",
        ),
        (MIX, ["changeover = 5", ""], "1 (A)|a changeover"),
        (
            SECONDS,
            ["", "shifts = 'Mon-Fri 6-14'"],
            "2 (B)|other hours than the line's",
        ),
        (CELL, ["operator = 'Cell'", ""], "1 (A)|an operator"),
        ("", ["", "load = 1"], "2 (B)|a time to load or unload"),
        (
            &format!("{CELL}; walk = 1"),
            [repaired, ""],
            "1 (A)|a crew that walks",
        ),
        (
            &format!("{CELL}; serves = 'downstream'"),
            [repaired, ""],
            "1 (A)|serves downstream first",
        ),
        (CARDS, ["", ""], "1 (A)|a CONWIP count"),
        (
            "",
            ["mtbf = 9; mttr = 1; mtbf_scv = 4", ""],
            "1 (A)|`mtbf_scv`",
        ),
        (
            "",
            ["", "buffer = 'unlimited'"],
            "2 (B)|an unlimited buffer",
        ),
    ];
    for (top, stations, feature) in cases {
        for method in ["exact", "cox2", "pair"] {
            run(
                &format!("evaluate - --method {method}"),
                line(top, &stations),
            )
            .fails(
                2,
                &format!("{method} cannot model station {feature}|use the method simulation"),
            );
        }
    }
}

#[test]
fn hours_that_the_whole_line_shares_change_no_methods_throughput() {
    for method in ["exact", "cox2", "pair"] {
        let [always, in_shifts] = ["time_unit = 'min'", TWO_SHIFTS].map(|top| {
            run(
                &format!("evaluate - --method {method} --format json"),
                line(top, &["", "buffer = 2"]),
            )
            .json()
        });
        assert_eq!(in_shifts["throughput"], always["throughput"], "{method}");
        assert_eq!(always["weekly_output"], Value::Null);
        assert_eq!(in_shifts["weekly_hours"], 75.0);
        assert_close(
            &in_shifts["weekly_output"],
            75.0 * 60.0 * figure(&always["throughput"]),
        );
    }
}

#[test]
fn a_target_for_a_shift_a_day_or_a_week_is_over_the_lines_own_hours() {
    for target in ["355/shift", "710/day", "3550/week"] {
        let found = run(
            &format!("optimize - --method exact --target {target} --format json"),
            line(TWO_SHIFTS, &["", ""]),
        )
        .json();
        assert_close(&found["target"], 355.0 / 450.0);
        // Two exponential machines make (b + 2) / (b + 3) of their rate with b places.
        assert_eq!(found["buffers"], json!([0, 2]), "{target}");
    }
    run("optimize - --target 451/shift", line(TWO_SHIFTS, &["", ""]))
        .fails(1, "no buffers can reach|ceiling");
}

#[test]
fn a_target_for_a_period_with_no_one_length_is_refused() {
    let short_friday = "time_unit = 's'; shifts = 'Mon-Thu 6-14, Fri 6-12'";
    for (top, target, words) in [
        (SECONDS, "400/shift", "a shift has no length|add them"),
        (SECONDS, "400/week", "a week has no length|add them"),
        (
            short_friday,
            "400/shift",
            "from 6 to 8 h|which shift is meant|1900/week|2000/week",
        ),
        (
            short_friday,
            "400/day",
            "from 6 to 8 h|which day is meant|1900/week|2000/week",
        ),
        (TWO_SHIFTS, "0/shift", "must be above 0"),
    ] {
        run(
            &format!("optimize - --target {target}"),
            line(top, &["", ""]),
        )
        .fails(2, &format!("--target|{words}"));
    }
}

/// With fixed times, so that a short run is exact.
fn fixed(stations: &[&str]) -> String {
    line("", stations).replace("scv = 1", "scv = 0")
}

#[test]
fn an_unlimited_buffer_keeps_its_place_in_lists_and_uses_no_budget() {
    let text = fixed(&["", "buffer = 'unlimited'", "buffer = 1"]);
    let given = "evaluate - --parts 2000 --buffers 0,unlimited,2";
    let got = run(&format!("{given} --format json"), text.as_str()).json();
    assert_eq!(got["unlimited"], json!([1]));
    assert_eq!(got["stations"][2]["buffer"], 2);
    assert!(run(given, text.as_str()).answer().contains("unlimited"));
    run("evaluate - --buffers 0,unlimited,unlimited", text.as_str())
        .fails(2, "--buffers|station 3 (C)|not unlimited in the file");
    run("evaluate - --buffers 0,3,2", text.as_str())
        .fails(2, "--buffers|is unlimited|write `unlimited`");

    let found = run("optimize - --budget 2 --parts 2000 --format json", text).json();
    assert_eq!(found["buffers"], json!([0, 0, 2]));
    assert_eq!(found["unlimited"], json!([1]));
}

#[test]
fn a_queue_that_grows_for_good_still_gives_the_throughput() {
    let text = fixed(&["", "buffer = 'unlimited'; load = 1"]);
    let outcome = run("evaluate - --parts 2000 --format json", text);
    assert!(outcome.errors.contains("no bound"), "{}", outcome.errors);
    let got = outcome.json();
    assert_close(&got["throughput"], 0.5);
    assert_eq!(got["growing"], json!([1]));
}

#[test]
fn a_buffer_given_as_a_time_is_the_places_that_its_station_empties_in_it() {
    let minutes = "time_unit = 'min'";
    let text = line(minutes, &["", "machines = 2; buffer = '100 s'"]);
    let table = run("evaluate - --method exact", text).answer();
    assert!(table.contains("3 (90.0 s)"), "{table}");
    // Left free, these two buffers get three places each.
    for bounded in [
        ["", "max_buffer = '2 min'", ""],
        ["", "", "min_buffer = '4 min'"],
    ] {
        let found = run(
            "optimize - --method exact --budget 6 --format json",
            line(minutes, &bounded),
        )
        .json();
        assert_eq!(found["buffers"], json!([0, 2, 4]), "{bounded:?}");
    }
}

#[test]
fn improve_has_levers_for_changeovers_lots_breaks_and_operators() {
    let folder = tempfile::tempdir().unwrap();
    let found = run_in(
        folder.path(),
        "improve - --format json -o levers.csv",
        WHEEL,
    )
    .json();
    let levers = found["levers"].as_array().unwrap();
    let table = std::fs::read_to_string(folder.path().join("levers.csv")).unwrap();
    for (name, words, round) in [
        ("crew", "one more operator", 900.0),
        ("changeover", "changeovers half as long", ROUND - 150.0),
        ("lots", "lots twice as large", ROUND - 90.0),
        // The operator still takes them, and the cycles are by hand.
        ("breaks", "works through its breaks", ROUND),
    ] {
        let lever = levers.iter().find(|it| it["lever"] == name).expect(name);
        assert!(
            (figure(&lever["gain"]) - (ROUND / round - 1.0)).abs() < 2e-3,
            "{lever}"
        );
        assert!(table.contains(words), "{table}");
    }
}

#[test]
fn an_option_can_give_a_station_another_shift() {
    let text = "time_unit = 'min'\nshifts = 'Mon-Fri 6-14'\n\
        [[station]]\nname = 'Saw'\nmean = 10\nscv = 0\n\
        [[station]]\nname = 'Oven'\nmean = 20\nscv = 0\nbuffer = 30\nmax_buffer = 30\n\
        [[option]]\nname = 'Late shift'\ncost = 1\nstation = 'Oven'\nset = { shifts = 'Mon-Fri 6-22' }\n";
    let found = run("optimize - --keep-buffers --budget 1 --format json", text).json();
    assert_eq!(found["options"], json!(["Late shift"]));
    assert_close(&found["today"]["weekly_output"], 120.0);
    assert_close(&found["checked"]["weekly_output"], 240.0);
}

#[test]
fn an_option_can_change_a_products_lot() {
    let with = |subject: &str| {
        let line = WHEEL.replace("buffer = 1", "buffer = 1\nmax_buffer = 1");
        format!("{line}[[option]]\nname = 'Long runs'\ncost = 1\n{subject}\nset = {{ lot = 16 }}\n")
    };
    let buy = "optimize - --keep-buffers --budget 1 --format json";
    let found = run(buy, with("product = 'Small'")).json();
    assert_eq!(found["options"], json!(["Long runs"]));
    assert_close(&found["checked"]["throughput"], 20.0 / (ROUND + 1200.0));
    run(buy, with("product = 'Smal'")).fails(2, "option 1 (Long runs)|did you mean `Small`");
    run(buy, with("product = 'Small'\nstation = 'Turn'"))
        .fails(2, "option 1 (Long runs)|changes one thing");
}

#[test]
fn the_frontier_stays_under_the_ceiling_that_the_operator_sets() {
    let found = run("frontier - --budget 1 --format json", WHEEL).json();
    assert_close(&found["ceiling"], 1.0 / 120.0);
    assert_eq!(found["points"][1]["buffers"], json!([0, 1]));
    assert_close(&found["points"][1]["throughput"], 10.0 / ROUND);
}

#[test]
fn compare_shows_what_a_second_operator_gains() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("one.toml"), WHEEL).unwrap();
    std::fs::write(
        folder.path().join("two.toml"),
        WHEEL.replace("size = 1", "size = 2"),
    )
    .unwrap();
    let all = run_in(
        folder.path(),
        "compare one.toml two.toml --budget 1 --format json",
        "",
    )
    .json();
    let second = &all["scenarios"][1];
    assert_eq!(second["changes"], json!(["Crews: Cell 1 -> 2"]));
    assert_close(&second["gain"], ROUND / 900.0 - 1.0);
}

/// Whether some row has all these words, which are separated by `|`.
fn has_row(text: &str, words: &str) -> bool {
    text.lines()
        .any(|row| words.split('|').all(|word| row.contains(word)))
}

#[track_caller]
fn cell<'a>(tab: &'a Range<Data>, row: usize, heading: &str) -> &'a Data {
    let column = tab.headers().unwrap().iter().position(|it| it == heading);
    &tab[(row, column.expect(heading))]
}

#[test]
fn every_report_has_the_products_as_text_and_the_workbook_opens_as_the_same_line() {
    let folder = tempfile::tempdir().unwrap();
    let text = WHEEL.replace("Small", "=1+1").replace("Large", "<b>L&");
    let run = |words: &str| run_in(folder.path(), words, text.as_str());
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let printed = run("optimize - --budget 1 -o page.html -o book.xlsx -o table.csv").answer();

    let page = read("page.html");
    for (report, large) in [(&printed, "<b>L&"), (&page, "&lt;b&gt;L&amp;")] {
        for words in [
            "=1+1|15.65",
            &format!("{large}|10.43"),
            "Turn|Changeover|21.7%",
            "Cell|87.0%|24.0 s",
            "parts in a shift|196",
            "parts in a week|1,957",
        ] {
            assert!(has_row(report, words), "no `{words}` in {report}");
        }
    }
    assert!(!page.contains("<b>L"));

    let table = read("table.csv");
    assert!(
        has_row(&table, "Turn,|,Changeover: 0.217|,0.00434|,0.00289")
            && has_row(&table, "name,|,throughput_of_=1+1,throughput_of_<b>L&"),
        "{table}"
    );

    let mut book = calamine::open_workbook_auto(folder.path().join("book.xlsx")).unwrap();
    for (name, row, label, heading, wanted) in [
        (
            "Output by product",
            1,
            "=1+1",
            "throughput (parts/h)",
            6.0 * 3600.0 / ROUND,
        ),
        (
            "Output by product",
            2,
            "<b>L&",
            "throughput (parts/h)",
            4.0 * 3600.0 / ROUND,
        ),
        ("Lost time", 1, "Turn", "down", 300.0 / ROUND),
        ("Crews", 1, "Cell", "busy", 1200.0 / ROUND),
    ] {
        let tab = book.worksheet_range(name).unwrap();
        assert_eq!(tab[(row, 0)], Data::String(label.into()));
        let Data::Float(got) = cell(&tab, row, heading) else {
            panic!("`{heading}` is no number in {name}");
        };
        assert_close(&json!(got), wanted);
    }
    for name in book.sheet_names() {
        assert!(book.worksheet_formula(&name).unwrap().is_empty(), "{name}");
    }
    assert_eq!(
        run("evaluate book.xlsx --format csv").answer(),
        run("evaluate - --format csv").answer()
    );
}

#[test]
fn any_number_of_threads_gives_the_same_figures() {
    let everything = line(
        &format!("{TWO_SHIFTS}; {MIX}; {CELL}; walk = 0.1; [conwip]; count = 4"),
        &[
            "operator = 'Cell'; load = 0.2; changeover = 0.5",
            "buffer = 'unlimited'; breaks = ['11-11:30']; mtbf = 50; mttr = 2; mtbf_scv = 4",
            "operator = 'Cell'; buffer = 1; product = { Small = { skip = true } }",
        ],
    );
    for file in ["-", "example:mixed-model", "example:u-cell"] {
        let with = |threads| {
            run(
                &format!("evaluate {file} --parts 50000 --format json --threads {threads}"),
                everything.as_str(),
            )
            .answer()
        };
        assert_eq!(with(1), with(2), "{file}");
    }
}
