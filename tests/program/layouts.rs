//! Layouts through the commands: refusals, ceilings, results and files.

use serde_json::Value;

use crate::{run, run_in};

/// Stations A, B, C and so on, each with these keys beside its time.
fn line(top: &str, stations: &[&str]) -> String {
    let each = stations.iter().zip('A'..).map(|(keys, name)| {
        let name = if keys.starts_with("name") {
            String::new()
        } else {
            format!("name = '{name}'\n")
        };
        format!(
            "[[station]]\n{name}mean = 1\nscv = 1\n{}\n",
            keys.replace("; ", "\n")
        )
    });
    top.replace("; ", "\n") + "\n" + &each.collect::<String>()
}

const FITTERS: &str = "[[crew]]; name = 'Fitters'; size = 1";

#[test]
fn each_refusal_names_the_station_and_the_remedy() {
    let stop = |keys: &str| format!("[[station.stop]]; name = 'Jam'; {keys}");
    let cases: &[(&str, &[&str], &str)] = &[
        (
            "",
            &["next = 'Pakc'", "name = 'Pack'"],
            "station 1 (A)|`next`|no station is called `Pakc`|did you mean `Pack`",
        ),
        ("", &["next = 'Exit'"], "station 1 (A)|did you mean `exit`"),
        (
            "",
            &["next = 'B'", "", "name = 'B'"],
            "station 1 (A)|stations 2 and 3 are both called `B`|rename",
        ),
        (
            "",
            &["next = 'exit'", "name = 'exit'"],
            "station 1 (A)|name of station 2|rename",
        ),
        (
            "",
            &[
                "name = 'Assemble'; next = 'exit'",
                "feeds = { station = 'Asemble' }",
            ],
            "station 2 (B), feeds|did you mean `Assemble`",
        ),
        (
            "",
            &[
                "next = 'exit'",
                "name = 'A'; next = 'exit'",
                "feeds = { station = 'A' }",
            ],
            "station 3 (C), feeds|both called",
        ),
        (
            "",
            &["next = 'exit'", "feeds = 'A'"],
            "station 2 (B)|feeds = { station",
        ),
        (
            FITTERS,
            &["crew = 'Fiters'"],
            "station 1 (A)|`crew`|did you mean `Fitters`",
        ),
        (
            "",
            &[&stop("mtbf = 9; mttr = 1; crew = 'X'")],
            "station 1 (A), stop 1 (Jam)|add a [[crew]]",
        ),
        (
            &format!("{FITTERS}; {FITTERS}"),
            &["crew = 'Fitters'"],
            "station 1 (A)|two crews|rename",
        ),
        (
            "",
            &["next = { B = 0.6, exit = '30%' }", ""],
            "station 1 (A)|sum to 90%|make them sum to 100%",
        ),
        ("", &["next = []"], "station 1 (A)|names nowhere"),
        ("", &["next = ['B', 'B']", ""], "station 1 (A)|named twice"),
        (
            "",
            &["", "next = 'A'"],
            "station 2 (B)|no exit can be reached|next = \"exit\"",
        ),
        (
            "",
            &["", "next = { A = 1, exit = 0 }"],
            "station 2 (B)|no exit can be reached",
        ),
        (
            "",
            &["next = 'exit'", "next = 'A'; feeds = { station = 'A' }"],
            "station 2 (B)|both `next` and `feeds`|keep only one",
        ),
        // A split by chance that is joined again, and a station that feeds itself.
        (
            "",
            &[
                "next = { B = 0.5, C = 0.5 }",
                "next = 'exit'",
                "feeds = { station = 'B' }",
            ],
            "station 3 (C)|stand still for good|station 1 (A) can be blocked|of its own",
        ),
        (
            "",
            &[
                "next = { exit = 0.5, B = 0.5 }",
                "feeds = { station = 'A' }",
            ],
            "station 2 (B)|stand still for good|of its own",
        ),
        (
            "",
            &[
                "",
                "next = 'exit'",
                "next = { D = 0.5, E = 0.5 }",
                "feeds = { station = 'A' }",
                "feeds = { station = 'B' }",
            ],
            "stand still for good|station 3 (C) can be blocked",
        ),
        (
            "",
            &["", "takes = 2; next = { A = 0.1, exit = 0.9 }"],
            "station 2 (B)|`takes`|inside a loop|use 1",
        ),
        (
            "",
            &["makes = 2; next = { A = 0.1, exit = 0.9 }"],
            "station 1 (A)|`makes`|inside a loop",
        ),
        (
            "[pallets]; count = 1",
            &["", "makes = 2"],
            "station 2 (B)|`makes`|on pallets",
        ),
        (
            "[pallets]; count = 1; [arrivals]; mean = 1; scv = 1",
            &["", ""],
            "station 1 (A)|[arrivals]|remove one",
        ),
        (
            "[pallets]; count = 3",
            &["buffer = 1", ""],
            "`count`|station 1 (A)|hold 3|use fewer than 3",
        ),
        (
            "[pallets]; count = 1",
            &["", "next = 'exit'", "next = 'B'"],
            "station 3 (C)|no pallets|`feeds`",
        ),
        (
            "[pallets]; count = 1",
            &["feeds = { station = 'B' }", ""],
            "station 1 (A)|never give back",
        ),
        (
            "[pallets]; count = 1; min = 3; max = 2",
            &["", ""],
            "`min`|above max",
        ),
        ("", &[&stop("mttr = 1")], "stop 1 (Jam)|`mtbf`|`every`"),
        (
            "",
            &[&stop("mtbf = 9; every = 9; mttr = 1")],
            "stop 1 (Jam)|keep only one",
        ),
        ("", &[&stop("every = 9")], "stop 1 (Jam)|add `mttr`"),
        (
            "",
            &[&stop("every = 9; mttr = 1; repair_samples = [1, 2]")],
            "stop 1 (Jam)|remove `mttr`",
        ),
        (
            "",
            &[&stop("every = 9; mttr = 1; buffer = 2")],
            "stop 1 (Jam)|move it above [[station.stop]]",
        ),
        (
            "",
            &[&(stop("every = 9; mttr = 1") + "; ").repeat(101)],
            "station 1 (A)|limit of 100 kinds of stop",
        ),
        ("", &["takes = 10001"], "station 1 (A)|limit of 10,000"),
        (
            "",
            &["", "takes = 10000", "takes = 10000"],
            "station 1 (A)|limit of 1,000,000 cycles",
        ),
        (
            FITTERS,
            &["crew = 'Fitters'; mtbf = 1e-4; mttr = 1"],
            "station 1 (A)|limit of 1,000 stops",
        ),
        (
            "",
            &[&format!("next = [{}]", "'A', ".repeat(101))],
            "station 1 (A)|limit of 100 ways",
        ),
    ];
    for (top, stations, words) in cases {
        run("evaluate -", line(top, stations)).fails(2, words);
    }
}

#[test]
fn lines_that_only_look_unsound_run() {
    let cases: [&[&str]; 4] = [
        // Names that no route uses may repeat, or be `exit`.
        &["name = 'exit'", "name = 'exit'"],
        // A list gives a part to whichever side lacks one.
        &[
            "next = ['B', 'C']",
            "next = 'exit'",
            "feeds = { station = 'B' }",
        ],
        // A feeder with a loop of its own is never starved.
        &[
            "next = 'exit'",
            "",
            "next = { B = 0.2, D = 0.8 }",
            "feeds = { station = 'A' }",
        ],
        // One feeder for two lanes.
        &[
            "next = { B = 0.5, C = 0.5 }",
            "next = 'exit'",
            "next = 'exit'",
            "next = ['E', 'F']",
            "feeds = { station = 'B' }",
            "feeds = { station = 'C' }",
        ],
    ];
    for stations in cases {
        let got = run(
            "evaluate - --method short_simulation --format json",
            line("", stations),
        )
        .json();
        assert!(got["throughput"].as_f64() > Some(0.3), "{stations:?}");
    }
}

#[test]
fn no_method_answers_for_what_it_does_not_model() {
    let cases: [(&str, &[&str], &str, bool); 8] = [
        ("", &["next = { exit = 0.5, B = 0.5 }", ""], "a route", true),
        (
            "",
            &["next = 'exit'", "feeds = { station = 'A' }"],
            "a feed",
            true,
        ),
        ("", &["", "takes = 2"], "several parts in a cycle", true),
        ("[pallets]; count = 1", &["", ""], "pallets", true),
        (
            FITTERS,
            &["mtbf = 9; mttr = 1; crew = 'Fitters'"],
            "a crew",
            true,
        ),
        (
            "",
            &["[[station.stop]]; mtbf = 9; mttr = 1"],
            "stops of several kinds",
            true,
        ),
        ("", &["", "travel = 1"], "a conveyor", false),
        (
            "",
            &["[[station.stop]]; every = 9; mttr = 1"],
            "after a number of cycles",
            false,
        ),
    ];
    for (top, stations, feature, has_a_chain) in cases {
        let text = line(top, stations);
        let words = format!("cannot model station|{feature}|use the method simulation");
        for command in [
            "evaluate - --method pair",
            "evaluate - --method cox2",
            "optimize - --budget 2 --method pair",
        ] {
            run(command, text.clone()).fails(2, &words);
        }
        let exact = run("evaluate - --method exact", text);
        if has_a_chain {
            drop(exact.answer())
        } else {
            exact.fails(2, &words)
        }
    }
    let large = line(
        "",
        &[
            "next = 'exit'",
            "",
            "buffer = 900",
            "buffer = 900; feeds = { station = 'A', buffer = 900 }",
        ],
    );
    run("evaluate - --method exact", large).fails(2, "states|use the method simulation");
}

#[test]
fn the_ceiling_counts_visits_packs_crews_pallets_and_conveyors() {
    let cases: [(&str, &[&str], f64, &str); 8] = [
        (
            "",
            &[
                "scrap = 0.99; machines = 50",
                "makes = 30",
                "next = { exit = 0.05, C = 0.95 }",
            ],
            0.05,
            "station 3 (C)",
        ),
        (
            "",
            &["", "next = { exit = 0.8, B = 0.2 }"],
            0.8,
            "station 2 (B)",
        ),
        ("", &["", "takes = 4"], 0.25, "station 1 (A)"),
        (
            "",
            &["next = 'exit'", "feeds = { station = 'A', takes = 3 }"],
            1.0 / 3.0,
            "station 2 (B)",
        ),
        (
            "",
            &[
                "machines = 3; next = ['B', 'C']",
                "next = 'exit'",
                "scrap = 0.5",
            ],
            1.5,
            "station 2 (B) and station 3 (C) alike",
        ),
        (
            FITTERS,
            &["machines = 9; mtbf = 1; mttr = 2; crew = 'Fitters'"],
            0.5,
            "the crew Fitters",
        ),
        (
            "[pallets]; count = 2",
            &["travel = 3", "", ""],
            1.0 / 3.0,
            "the number of pallets",
        ),
        (
            "",
            &["", "travel = 3; travel_per_place = 2"],
            0.5,
            "the conveyor to station 2 (B)",
        ),
    ];
    for (top, stations, ceiling, cause) in cases {
        let text = line(top, stations);
        let got = run("frontier - --budget 0 --format json", text.clone()).json();
        assert!(
            (got["ceiling"].as_f64().unwrap() / ceiling - 1.0).abs() < 1e-9,
            "{stations:?}: {got}"
        );
        run(&format!("optimize - --target {}", 1.01 * ceiling), text).fails(1, cause);
    }
}

#[test]
fn the_frontier_starts_at_the_first_budget_that_holds_the_pallets() {
    let text = line(
        "[pallets]; count = 4",
        &["buffer = 3; slot_size = 5", "slot_size = 2"],
    );
    let got = run("frontier - --budget 8 --format json", text.clone()).json();
    assert_eq!(got["points"][0]["budget"], 6);
    assert_eq!(got["points"][0]["buffers"], serde_json::json!([0, 3]));
    run("optimize - --budget 5", text).fails(2, "room for the pallets needs a budget of 6");
}

#[test]
fn a_gridlock_and_a_station_that_nothing_leads_to_are_noted() {
    let text = line(
        "",
        &[
            "",
            "next = { exit = 0.8, C = 0.2 }",
            "next = 'B'",
            "buffer = 2; next = 'exit'",
        ],
    );
    let outcome = run("evaluate - --format json", text);
    assert!(outcome.errors.contains(
        "nothing leads to station 4 (D), so it is never starved, and its buffer is ignored"
    ));
    assert!(outcome.errors.contains("count as output"));
    assert!(outcome.errors.contains("gridlocks, one in"));
    assert!(outcome.json()["gridlocks"].as_f64() > Some(0.0));
}

#[test]
fn any_number_of_threads_gives_the_same_figures() {
    for example in ["pumps", "pallet-loop", "bottling"] {
        let with = |threads| {
            run(
                &format!(
                    "evaluate example:{example} --parts 50000 --format json --threads {threads}"
                ),
                "",
            )
            .answer()
        };
        assert_eq!(with(1), with(3));
    }
}

/// Every key of a layout, on a line whose search is quick.
const EVERYTHING: &str = r#"time_unit = "min"

[[crew]]
name = "Fitters <1>"
size = 2

[pallets]
count = 3
min = 2
max = 4

[[station]]
name = "Load"
mean = 1
scv = 0
buffer = 1
travel = 0.5
crew = "Fitters <1>"
next = ["Left", "Right"]

[[station.stop]]
name = "=Jam"
mtbf = 50
repair_samples = [1, 2.5]

[[station.stop]]
name = "Tool"
every = 40
mttr = 2

[[station]]
name = "Left"
mean = 2
scv = 0
max_buffer = 0
next = { exit = 0.75, Left = 0.25 }

[[station]]
name = "Right"
mean = 2
scv = 0
travel_per_place = 0.25
max_buffer = 0
next = "exit"

[[station]]
name = "Mould"
mean = 3
scv = 0
makes = 4
feeds = { station = "Load", takes = 2, travel = 1, max_buffer = 2 } # by the door
"#;

#[test]
fn a_recommendation_reaches_every_kind_of_file_and_the_workbook_opens_as_the_same_line() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: &str| run_in(folder.path(), words, EVERYTHING);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let outputs = "-o best.toml -o page.html -o book.xlsx -o table.csv";
    let got = run(&format!(
        "optimize - --budget 2 --search dp --precision 1% --stages --format json {outputs}"
    ))
    .json();
    assert_eq!(got["stages"][4]["from"], "Mould");
    assert_eq!(got["checked"]["feeds"][0]["buffer"], got["buffers"][4]);

    let figures = |file: &str| -> Value {
        run(&format!(
            "evaluate {file} --method short_simulation --format json"
        ))
        .json()
    };
    let saved = read("best.toml");
    assert!(
        saved.contains(&format!("count = {}\n", got["pallets"]))
            && saved.contains("} # by the door")
    );
    assert_eq!(
        figures("best.toml")["feeds"][0]["buffer"],
        got["buffers"][4]
    );
    let per_minute = |file| figures(file)["throughput"].as_f64().unwrap();
    assert!((60.0 * per_minute("book.xlsx") / per_minute("-") - 1.0).abs() < 1e-6);
    let imported = run("import book.xlsx").answer();
    assert!(
        imported.contains("min = 2\nmax = 4") && imported.contains("max_buffer = 2"),
        "{imported}"
    );

    let page = read("page.html");
    for shown in [
        "Lost time by reason",
        "Mould &gt; Load",
        "Fitters &lt;1&gt;",
        "Mean wait",
        "40 cycles",
    ] {
        assert!(page.contains(shown), "{shown}");
    }
    let table = read("table.csv");
    assert!(
        table.contains(",feed_buffer,") && table.contains(",'=Jam: "),
        "{table}"
    );
}

#[test]
fn parts_that_go_round_for_ever_are_no_answer() {
    let text = line(
        "",
        &["next = { B = 0.6, exit = 0.4 }", "", "next = ['B', 'A']"],
    );
    for method in ["exact", "simulation"] {
        run(&format!("evaluate - --method {method}"), text.as_str()).fails(1, "go round for ever");
    }
}
