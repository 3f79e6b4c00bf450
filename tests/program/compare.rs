//! `compare`, against `optimize` on each line alone.

use serde_json::{Value, json};

use crate::{figure, run, run_in};

const TODAY: &str = "time_unit = 's'\n[[station]]\nname = 'Saw'\nmean = 40\ncv = 0.3\ndistribution = 'gamma'\n\
    [[station]]\nname = 'Lathe'\nmean = 45\nscv = 1\nbuffer = 3\n[optimize]\nbudget = 3\n";
/// In other units, and with a scenario of its own.
const FASTER: &str = "time_unit = 'min'\n[[station]]\nname = 'Saw'\nmean = '40 s'\ncv = 0.3\ndistribution = 'gamma'\n\
    [[station]]\nname = 'Lathe'\nmean = 0.7\nscv = 1\nbuffer = 3\n[optimize]\nbudget = 3\n\
    [[scenario]]\nname = '=Lone'\ntime_unit = 's'\n[[scenario.station]]\nname = 'Saw'\nmean = 40\nscv = 0\n";

#[test]
fn each_line_has_its_own_answer_and_a_difference_that_is_surer_than_either() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.toml"), TODAY).unwrap();
    std::fs::write(folder.path().join("b.toml"), FASTER).unwrap();
    let all = run_in(
        folder.path(),
        "compare a.toml b.toml --format json -o c.html -o c.csv -o c.xlsx",
        "",
    )
    .json();
    let [today, faster, lone] = &all["scenarios"].as_array().unwrap()[..] else {
        panic!("{all}");
    };
    for (listed, text) in [(today, TODAY), (faster, FASTER)] {
        assert_eq!(
            listed["checked"],
            run("optimize - --format json", text).json()["checked"]
        );
    }
    assert_eq!(
        (&today["gain"], &faster["changes"]),
        (&Value::Null, &json!(["Lathe: cycle 45 s -> 42 s"]))
    );
    let ratio = figure(&faster["throughput"]) / 60.0 / figure(&today["throughput"]);
    assert!((figure(&faster["gain"]) - (ratio - 1.0)).abs() < 1e-9);
    let own = figure(&today["half_width"]) / figure(&today["throughput"]);
    assert!(
        (1e-6..own).contains(&figure(&faster["gain_half_width"])),
        "{faster}"
    );
    assert_eq!(
        (figure(&lone["throughput"]), &lone["changes"][1]),
        (0.025, &json!("Lathe: removed"))
    );
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("c.csv").contains("\n'=Lone,") && read("c.html").contains("<h3>b.toml</h3>"));
}

#[test]
fn a_line_that_cannot_be_compared_says_why() {
    run("compare example:gearbox example:table-1", "").fails(2, "table-1|no unit of time");
    let outcome = run(
        "compare - example:gearbox --budget none --target 66/h",
        TODAY,
    );
    assert!(
        outcome.out.contains("no answer") && outcome.out.contains("Bottleneck"),
        "{}",
        outcome.out
    );
    outcome.fails(1, "example:gearbox|ceiling");
    run("compare -", FASTER.replace("scv = 0", "scv = -1"))
        .fails(2, "scenario 1 (=Lone), station 1 (Saw)|`scv`");
}
