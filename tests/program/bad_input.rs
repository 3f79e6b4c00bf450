use std::io::Write;

use crate::run;

fn with_station(keys: &str) -> String {
    format!(
        "[[station]]\nmean = 1\nscv = 1\n[[station]]\nname = 'Mill'\n{}\n",
        keys.replace("; ", "\n")
    )
}

#[test]
fn a_forbidden_value_names_its_line_its_key_and_a_remedy() {
    let keys = [
        ("mean", "scv = 1", true),
        ("rate", "scv = 1", true),
        ("scv", "mean = 1", false),
        ("cv", "mean = 1", false),
        ("sd", "mean = 1", false),
        ("mtbf", "mean = 1; scv = 1; mttr = 1", true),
        ("availability", "mean = 1; scv = 1; mttr = 1", true),
        ("mttr", "mean = 1; scv = 1; mtbf = 9", true),
        ("repair_scv", "mean = 1; scv = 1; mtbf = 9; mttr = 1", false),
        ("machines", "mean = 1; scv = 1", true),
        ("slot_size", "mean = 1; scv = 1", true),
        ("scrap", "mean = 1; scv = 1", false),
        ("buffer", "mean = 1; scv = 1", false),
        ("min_buffer", "mean = 1; scv = 1", false),
        ("max_buffer", "mean = 1; scv = 1", false),
    ];
    for (key, others, forbids_zero) in keys {
        for value in ["nan", "inf", "-1", "'soon'", "true", "1e300"]
            .into_iter()
            .chain(forbids_zero.then_some("0"))
        {
            run(
                "evaluate -",
                with_station(&format!("{key} = {value}; {others}")),
            )
            .fails(2, &format!(":6: |Mill|`{key}`|; "));
        }
    }
}

#[test]
fn missing_doubled_and_misspelt_keys_say_what_to_write() {
    for (keys, words) in [
        ("mean = 1", "variability|add `scv`"),
        ("scv = 1", "add `mean`"),
        ("mean = 1; rate = 1; scv = 1", "both `mean` and `rate`"),
        ("mean = 1; mean = 2", ":7:|keep only one"),
        ("mean = 1; scv = 1; bufer = 2", ":8:|did you mean `buffer`"),
        ("mean = '45 s'; scv = 1", ":2:|no unit|time_unit"),
        ("mean = 1; scv = 1; mtbf = 9", "add `mttr`"),
        (
            "mean = 1; scv = 1; distribution = 'gama'",
            "did you mean `gamma`",
        ),
        (
            "mean = 1; scv = 1; distribution = 'uniform'",
            "cannot reach|1/3",
        ),
        ("samples = [1, 0]", "item 2|remove"),
    ] {
        run("evaluate -", with_station(keys)).fails(2, words);
    }
    run("evaluate -", "version = 2").fails(2, "update slackline");
}

#[test]
fn a_method_that_cannot_model_the_line_names_the_station_and_one_that_can() {
    run(
        "evaluate - --method cox2",
        with_station("mean = 1; scv = 0.1"),
    )
    .fails(2, "Mill|pair");
    run(
        "evaluate - --method exact",
        with_station("mean = 1; scv = 0"),
    )
    .fails(2, "Mill|simulation");
    run(
        "optimize example:machining --search exhaustive --budget 900",
        "",
    )
    .fails(2, "allocations|auto");
}

#[test]
fn each_limit_is_refused_by_name() {
    run(
        "evaluate -",
        "[[station]]\nmean = 1\nscv = 1\n".repeat(1001),
    )
    .fails(2, "1,000 stations");
    run(
        "import -",
        (0..=1001)
            .map(|row| {
                if row == 0 {
                    "Station,CT\n".into()
                } else {
                    format!("S{row},1\n")
                }
            })
            .collect::<String>(),
    )
    .fails(2, "1,000 stations");
    run(
        "evaluate -",
        with_station("mean = 1; scv = 1; machines = 1001"),
    )
    .fails(2, "1,000 machines");
    run(
        "evaluate -",
        with_station("mean = 1; scv = 1; buffer = 100001"),
    )
    .fails(2, "100,000 places");
    run("optimize example:gearbox --budget 1000000001", "").fails(2, "1,000,000,000");
    run("evaluate -", vec![b'#'; 50_000_001]).fails(2, "50 MB");
    run("evaluate -", format!("name = {}", "[".repeat(100_000))).fails(2, "nested too deeply");

    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive
        .start_file(
            "xl/worksheets/sheet1.xml",
            zip::write::SimpleFileOptions::default().compression_level(Some(1)),
        )
        .unwrap();
    (0..201).for_each(|_| archive.write_all(&[b' '; 1_000_000]).unwrap());
    run("import -", archive.finish().unwrap().into_inner()).fails(2, "200 MB");
}
