//! `--set` and `--vary` give what an edited file gives.

use crate::{run, run_in};

const LINE: &str = r#"time_unit = "s"
product = [{ name = "Small", lot = 2 }, { name = "Large" }]
sequence = ["Small", "Large"]
crew = [{ name = "Team", size = 1 }]

[[station]]
name = "Op1.5"
samples = [30, 50]  # timed in May

[[station]]
name = "Mill"
mean = 45
cv = 0.5
buffer = 2
product = { Large = { mean = 50 } }
stop = [{ name = "Jam", mtbf = 900, mttr = 60, crew = "Team" }]
"#;

const PLAIN: &str = "station = [{ name = 'Saw', mean = 1, scv = 1 }, { name = 'Mill', mean = 2, scv = 1, buffer = 1 }]\n";

fn saved(flags: &str, line: &str) -> slackline::Study {
    slackline::Study::from_toml(&run(&format!("import - {flags}"), line).answer()).unwrap()
}

#[test]
fn each_kind_of_name_reaches_its_key() {
    for (flags, old, new) in [
        (
            "--set Mill.machines=2",
            "buffer = 2",
            "buffer = 2\nmachines = 2",
        ),
        ("--set mill.scv=1", "cv = 0.5", "scv = 1"),
        ("--set Mill.buffer=", "buffer = 2", ""),
        ("--set Mill.time=40", "mean = 45", "mean = 40"),
        (
            "--set Op1.5.mean=1min",
            "samples = [30, 50]",
            "mean = 60\nscv = 0.0625",
        ),
        ("--set Mill/Jam.mttr=2min", "mttr = 60", "mttr = 120"),
        ("--set Mill/Jam.every=9", "mtbf = 900", "every = 9"),
        (
            "--set Mill/Jam.uncertainty.mttr=30%",
            "mttr = 60",
            "mttr = 60, uncertainty = { mttr = 0.3 }",
        ),
        (
            "--set Mill/Small.mean=9",
            "product = { Large",
            "product = { Small = { mean = 9 }, Large",
        ),
        ("--set Small.lot=7 --set Small.lot=5", "lot = 2", "lot = 5"),
        ("--set Team.size=3", "size = 1", "size = 3"),
        ("--set time_unit=min", "\"s\"", "'min'"),
        (
            "--set optimize.keep_buffers=true",
            "crew = [",
            "optimize.keep_buffers = true\ncrew = [",
        ),
        (
            "--set money.margin=3 --set money.hours_a_year=9",
            "crew = [",
            "money = { margin = 3, hours_a_year = 9 }\ncrew = [",
        ),
    ] {
        let (got, wanted) = (saved(flags, LINE), saved("", &LINE.replacen(old, new, 1)));
        assert_eq!(
            (got.line(), got.goal()),
            (wanted.line(), wanted.goal()),
            "{flags}"
        );
    }
    assert!(
        run("import - --set Op1.5.mean=9", LINE)
            .answer()
            .contains("# timed in May")
    );
}

#[test]
fn a_fault_names_its_flag_and_the_remedy() {
    for (flag, words) in [
        ("Mil.mean=1", "--set `Mil.mean=1`|did you mean `Mill`"),
        ("Mill.maen=1", "did you mean `mean`"),
        ("Mill/Jma.mttr=1", "did you mean `Mill/Jam`"),
        ("Mill.mean=-1", "--set `Mill.mean=-1`|Mill|key `mean`"),
        ("Mill.machines=+1", "is a difference"),
        ("budget=4", "write optimize.budget"),
        ("machines=4", "station's name first"),
        ("Mill.machines", "NAME.KEY=VALUE"),
    ] {
        run(&format!("evaluate - --set Team.size=2 --set {flag}"), LINE).fails(2, words);
    }
    run("evaluate - --set Saw.mean=3", PLAIN.replace("Mill", "Saw"))
        .fails(2, "two things are called `Saw`");
    run("compare - --vary Mill.machines=2,0", PLAIN).fails(2, "--vary `Mill.machines=0`");
    run("compare - --budget 3 --vary optimize.budget=1,2", PLAIN)
        .fails(2, "another flag sets that key");
}

#[test]
fn every_command_reads_the_changed_line() {
    for command in [
        "evaluate", "optimize", "frontier", "improve", "compare", "risk",
    ] {
        let flagged = run(
            &format!("{command} - --format json --set Mill.mean=1.5"),
            PLAIN,
        )
        .json();
        assert_eq!(
            flagged,
            run(
                &format!("{command} - --format json"),
                PLAIN.replace("mean = 2", "mean = 1.5")
            )
            .json(),
            "{command}"
        );
    }
    let sheet = "station,mean (s),scv\nSaw,1,1\nMill,2,1\n";
    assert_eq!(
        run("evaluate - --format json --set Mill.mean=0.1", sheet).json()["bottleneck"],
        "Saw"
    );

    let folder = tempfile::tempdir().unwrap();
    let log = "part,station,start,end\n1,Saw,2026-03-02 06:00:00,2026-03-02 06:00:30\n2,Saw,2026-03-02 06:00:40,2026-03-02 06:01:20\n3,Saw,2026-03-03 06:01:20,2026-03-03 06:01:55\n";
    std::fs::write(folder.path().join("scans.csv"), log).unwrap();
    let fitted = run_in(
        folder.path(),
        "fit scans.csv --set Saw.scrap=2% --set source=Audit",
        "",
    )
    .answer();
    for wanted in [
        "scrap = \"2%\"",
        "source = \"Audit; fitted to scans.csv (2026-03-02 to 2026-03-03)\"",
        "uncertainty = { mean = ",
    ] {
        assert!(fitted.contains(wanted), "no `{wanted}` in {fitted}");
    }
}

#[test]
fn each_varied_value_is_a_scenario_with_its_own_best_buffers() {
    let all = run(
        "compare - --budget 3 --vary Mill.machines=2,3 --set Saw.mean=0.8 --format json",
        PLAIN,
    )
    .json();
    assert_eq!(all["scenarios"].as_array().unwrap().len(), 3);
    for machines in [2, 3] {
        let alone = run(&format!("optimize - --budget 3 --set Mill.machines={machines} --set Saw.mean=0.8 --format json"), PLAIN).json();
        let varied = &all["scenarios"][machines - 1];
        assert_eq!(
            (&varied["name"], &varied["checked"]),
            (
                &format!("Mill.machines={machines}").into(),
                &alone["checked"]
            )
        );
    }
}
