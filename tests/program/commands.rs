use calamine::{Data, Reader};
use serde_json::Value;

use crate::{run, run_in};

/// M/M/1/3 at a load of one half.
const QUEUE: &str = "time_unit = 'min'\n[arrivals]\nrate = '30/h'\nscv = 1\n[[station]]\n\
    mean = '60 s'\nscv = 1\nbuffer = 2\n";

#[track_caller]
fn assert_keys(object: &Value, keys: &str) {
    keys.split_whitespace()
        .for_each(|key| assert!(object.get(key).is_some(), "no `{key}` in {object}"));
}

#[test]
fn each_method_prints_the_performance_object_in_the_files_unit() {
    for method in ["cox2", "pair", "exact", "simulation"] {
        let got = run(
            &format!("evaluate - --format json --method {method}"),
            QUEUE,
        )
        .json();
        assert_keys(
            &got,
            "half_width eq14_throughput cycle_time blocking bottleneck converged iterations",
        );
        assert_keys(
            &got["stations"][0],
            "name buffer mean_parts mean_time working down blocked starved",
        );
        assert_eq!(
            (got["method"].as_str(), got["time_unit"].as_str()),
            (Some(method), Some("min"))
        );
        for (key, wanted) in [
            ("throughput", 7.0 / 15.0),
            ("wip", 11.0 / 15.0),
            ("loss_probability", 1.0 / 15.0),
        ] {
            assert!(
                (got[key].as_f64().unwrap() - wanted).abs() < 0.005,
                "{method} {key}: {}",
                got[key]
            );
        }
    }
}

#[test]
fn optimize_prints_its_keys_and_flags_override_the_file() {
    let got = run(
        "optimize example:table-7-row-1 --format json --budget 4 --stages --no-check",
        "",
    )
    .json();
    assert_keys(
        &got,
        "buffers objective search evaluations estimate alternatives",
    );
    assert_keys(&got["stages"][1]["rows"][0]["kept"][0], "buffers score");
    assert_eq!(
        (
            got["budget"].as_u64(),
            got["used"].as_u64(),
            &got["checked"]
        ),
        (Some(4), Some(4), &Value::Null)
    );
    // With 4 places the queue passes 0.4921 a minute, and with 3 only 0.4839.
    assert_eq!(
        run("optimize - --format json --target 29.5/h", QUEUE).json()["budget"],
        4
    );
    run("optimize - --target 31/h", QUEUE).fails(1, "30.00 parts/h|arrival rate");
    run(
        "optimize - --target 80/h",
        "Station,CT (s)\nA,50\nB,30\nC,50\n",
    )
    .fails(1, "72.00 parts/h|(A) and station 3 (C)");
}

#[test]
fn the_output_is_the_same_on_any_number_of_threads() {
    for command in [
        "optimize example:assembly --budget 3",
        "evaluate example:electronics",
        "frontier example:gearbox",
    ] {
        let on =
            |threads| run(&format!("{command} --format json --threads {threads}"), "").answer();
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn every_example_runs_away_from_the_checkout_and_can_be_written_out() {
    let folder = tempfile::tempdir().unwrap();
    let listing = run("example", "").answer();
    assert_eq!(
        listing.lines().count(),
        std::fs::read_dir(format!("{}/configs", crate::ROOT))
            .unwrap()
            .count()
    );
    for name in listing.lines().map(|line| line.split(' ').next().unwrap()) {
        run_in(
            folder.path(),
            &format!("example {name} --output {name}.toml"),
            "",
        )
        .answer();
        let is_simulated = [
            "pumps",
            "pallet-loop",
            "bottling",
            "mixed-model",
            "furnace",
            "u-cell",
        ]
        .contains(&name);
        let method = if is_simulated {
            "short_simulation"
        } else {
            "pair"
        };
        assert_eq!(
            run_in(
                folder.path(),
                &format!("evaluate {name}.toml --method {method} --format json"),
                ""
            )
            .json()["converged"],
            true
        );
    }
}

#[test]
fn a_users_text_stays_text_in_every_export() {
    let folder = tempfile::tempdir().unwrap();
    let station = |name: &str| format!("[[station]]\nname = \"{name}\"\nmean = 1\nscv = 1\n");
    let line = "name = '</title><script>'\n".to_owned()
        + &["=1+1", "<script>", "\\u001b[2J"].map(station).concat();
    let printed = run_in(
        folder.path(),
        "optimize - --budget 2 -o r.html -o r.xlsx -o r.csv -o r.toml",
        line,
    )
    .answer();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(
        ![printed, read("r.html"), read("r.csv")]
            .concat()
            .contains('\x1b')
    );
    assert!(
        !read("r.html").contains("<script")
            && read("r.html").contains("&lt;script&gt;")
            && !read("r.html").contains("//")
    );
    assert!(read("r.csv").contains("\n'=1+1,"));
    let mut book = calamine::open_workbook_auto(folder.path().join("r.xlsx")).unwrap();
    assert_eq!(
        book.sheet_names(),
        [
            "Summary",
            "Stations",
            "Allocation",
            "Frontier",
            "DP stages",
            "Levers"
        ]
    );
    assert_eq!(
        book.worksheet_range("Allocation").unwrap()[(1, 0)],
        Data::String("=1+1".into())
    );
    assert!(book.worksheet_formula("Allocation").unwrap().is_empty());
    assert_eq!(read("r.toml").matches("buffer = 1").count(), 2);
}

#[test]
fn a_workbook_gives_rates_by_the_hour_with_formats_and_charts_and_a_page_leads_with_the_answer() {
    let folder = tempfile::tempdir().unwrap();
    let line = "station = [{ mean = '60 s', scv = 1 }, { name = 'Mill', mean = '60 s', scv = 1 }]";
    let printed = run_in(
        folder.path(),
        "optimize - --budget 2 -o r.xlsx -o r.html",
        line,
    )
    .answer();
    // Two exponential machines make (b + 2) / (b + 3) of their rate with b places.
    assert!(
        printed.starts_with("Add 2 places at Mill: 40.00 -> 48.00 parts/h (+20.0%)."),
        "{printed}"
    );
    let mut book = calamine::open_workbook_auto(folder.path().join("r.xlsx")).unwrap();
    for (tab, wanted) in [("Allocation", 48.0), ("Frontier", 40.0)] {
        let cells = book.worksheet_range(tab).unwrap();
        let column = cells
            .headers()
            .unwrap()
            .iter()
            .position(|it| it == "throughput (parts/h)");
        assert_eq!(cells[(1, column.unwrap())], Data::Float(wanted));
    }
    let mut parts =
        zip::ZipArchive::new(std::fs::File::open(folder.path().join("r.xlsx")).unwrap()).unwrap();
    let mut part = |name| std::io::read_to_string(parts.by_name(name).unwrap()).unwrap();
    assert!(
        part("xl/charts/chart2.xml").contains("Frontier!")
            && part("xl/styles.xml").contains("0.0%")
    );
    let page = std::fs::read_to_string(folder.path().join("r.html")).unwrap();
    let places =
        ["Add 2 places at Mill", "0 → 2</text>", "<table"].map(|text| page.find(text).unwrap());
    assert!(places.is_sorted());
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(crate::terminal::SLACKLINE);
    let output = command
        .args(["frontier", "example:table-7-row-1"])
        .stdout(writer)
        .output()
        .unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_manual_and_completions_know_every_command() {
    for words in [
        "man",
        "completions bash",
        "completions zsh",
        "completions fish",
        "--help",
    ] {
        let text = run(words, "").answer();
        assert!(
            ["evaluate", "optimize", "frontier", "import"]
                .iter()
                .all(|command| text.contains(command)),
            "{words}"
        );
    }
}

#[test]
fn a_bare_target_is_in_the_files_unit_and_says_so() {
    let got = run("optimize - --format json --target 0.45", QUEUE);
    assert!(
        got.errors
            .contains("read as 0.45 parts per minute (27.00 parts/h)"),
        "{}",
        got.errors
    );
    assert_eq!(got.json()["target"], 0.45);
    // The note comes before the refusal that it explains.
    run("optimize - --target 27", QUEUE).fails(1, "27 parts per minute|write 27/h|no buffers can");
    assert!(
        !run("optimize - --target 27/h", QUEUE)
            .errors
            .contains("no unit")
    );
}

/// The level of so deep a buffer between equals wanders for longer than any warm-up.
const NEVER_SETTLES: &str = "
[[station]]
mean = 1
scv = 1
distribution = 'lognormal'

[[station]]
mean = 1
scv = 1
distribution = 'lognormal'
buffer = 30000
";

#[test]
fn a_check_that_does_not_settle_is_printed_and_ends_with_status_1() {
    let got = run(
        "optimize - --search dp --parts 10000 --format json",
        NEVER_SETTLES.to_owned() + "min_buffer = 30000",
    );
    let printed: Value = serde_json::from_str(&got.out).unwrap();
    assert_eq!(printed["checked"]["converged"], false);
    assert_eq!(printed.get("ranking_unsettled"), None);
    got.fails(1, "the check did not settle|do not trust");
}

#[test]
fn a_buffer_that_is_too_deep_to_settle_settles_at_the_size_that_is_offered() {
    let errors = run("evaluate - --parts 10000", NEVER_SETTLES).errors;
    let (_, offer) = errors.split_once("at most ").expect(&errors);
    let places = offer.split(' ').next().unwrap().replace(',', "");
    run(&format!("evaluate - --buffers 0,{places}"), NEVER_SETTLES).answer();
}

#[test]
fn a_final_choice_that_does_not_settle_says_so() {
    let got = run(
        "optimize - --no-check --format json",
        NEVER_SETTLES.to_owned() + "min_buffer = 30000",
    );
    assert!(
        got.errors.contains("had not settled in the final choice"),
        "{}",
        got.errors
    );
    assert_eq!(got.json()["ranking_unsettled"], true);
}

#[test]
fn a_sound_answer_stands_although_todays_line_does_not_settle() {
    let got = run(
        "optimize - --budget 2 --parts 10000 --format json",
        NEVER_SETTLES,
    );
    assert!(got.errors.contains("today's"), "{}", got.errors);
    let printed = got.json();
    assert_eq!(printed["checked"]["converged"], true);
    assert_eq!(printed["today"]["converged"], false);
}
