use serde_json::Value;
use slackline::{Method, Options, Study};

use crate::terminal::SLACKLINE;
use crate::{ROOT, run, run_in};

fn sheet(name: &str) -> Vec<u8> {
    std::fs::read(format!("{ROOT}/tests/data/sheets/{name}")).unwrap()
}

fn imported(input: impl Into<Vec<u8>>) -> String {
    run("import -", input).answer()
}

#[test]
fn each_sheet_is_read_as_expected() {
    for row in String::from_utf8(sheet("expected.jsonl")).unwrap().lines() {
        let row: Value = serde_json::from_str(row).unwrap();
        let path = format!("tests/data/sheets/{}", row["file"].as_str().unwrap());
        if let Some(words) = row["error_mentions"].as_array() {
            words.iter().for_each(|word| {
                run(&format!("evaluate {path}"), "").fails(2, word.as_str().unwrap())
            });
            continue;
        }
        let wanted =
            toml::to_string(&serde_json::json!({"station": row["stations_in_seconds"]})).unwrap();
        let [got, wanted] = [run(&format!("import {path}"), "").answer(), wanted].map(|text| {
            slackline::evaluate(
                Study::from_toml(&text).unwrap().line(),
                &Options::default().with_method(Method::Pair),
            )
            .unwrap()
        });
        assert_eq!(got.stations.len(), wanted.stations.len());
        for (got, wanted) in got.stations.iter().zip(&wanted.stations) {
            assert_eq!(
                (&got.name, got.buffer),
                (&wanted.name, wanted.buffer),
                "{path}"
            );
            assert!(
                (got.mean_time / wanted.mean_time - 1.0).abs() + (got.down - wanted.down).abs()
                    < 1e-4,
                "{path}"
            );
        }
        if let Some(rate) = row["parts_per_hour"].as_f64() {
            let simulated = run(&format!("evaluate {path} --format json"), "").json()["throughput"]
                .as_f64()
                .unwrap();
            assert!(
                (3600.0 * simulated / rate - 1.0).abs() < 0.005,
                "{path}: {simulated}"
            );
        }
    }
}

fn in_other_encodings(text: &str) -> Vec<Vec<u8>> {
    let wide =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        wide(format!("\u{feff}{text}"), u16::to_be_bytes),
        wide(text.into(), u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ]
}

#[test]
fn a_file_saved_another_way_reads_the_same() {
    let table = String::from_utf8(sheet("plain.csv"))
        .unwrap()
        .replace("Saw", "Säge")
        .replace('\r', "");
    let wanted = imported(&*table);
    let (header, rows) = table.split_once('\n').unwrap();
    let respelled = [
        table.replace(',', ";").replace('.', ","),
        table.replace(',', "\t"),
        table.replace(',', ", "),
        format!("{}\n\n{rows}", header.to_uppercase()),
    ];
    for other in in_other_encodings(&table)
        .into_iter()
        .chain(respelled.map(Into::into))
    {
        assert_eq!(imported(other), wanted);
    }
    in_other_encodings(&wanted)
        .into_iter()
        .for_each(|other| assert_eq!(imported(other), wanted));
}

#[test]
fn older_and_open_workbooks_read_the_same_from_a_later_tab() {
    for name in ["later-tab.xls", "later-tab.ods", "later-tab.xlsx"] {
        assert_eq!(
            imported(sheet(name)),
            imported(sheet("plain.csv")),
            "{name}"
        );
        assert!(
            run("import - --sheet 3", sheet(name))
                .answer()
                .contains("Glue")
        );
        run("import - --sheet Lnie", sheet(name)).fails(2, "Line");
    }
}

#[test]
fn the_first_flags_that_a_question_offers_settle_it_when_pasted() {
    for (name, stations) in [
        ("two-lines.csv", 2),
        ("uptime-only.csv", 3),
        ("not-a-study.xlsx", 4),
        ("percent-column.csv", 3),
    ] {
        let mut command = format!("\"$0\" import {ROOT}/tests/data/sheets/field/{name}");
        let imported = (0..4).find_map(|_| {
            let output = std::process::Command::new("sh")
                .args(["-c", &command, SLACKLINE])
                .output()
                .unwrap();
            let errors = String::from_utf8(output.stderr).unwrap();
            let Some((_, offers)) = errors.split_once(" Pass ") else {
                return Some(String::from_utf8(output.stdout).unwrap());
            };
            let ends = [", or ", " with ", " if ", " to ", " for ", "\n"]
                .map(|end| offers.find(end).unwrap_or(offers.len()));
            command += &format!(" {}", &offers[..ends.into_iter().min().unwrap()]);
            None
        });
        assert_eq!(
            imported.unwrap().matches("[[station]]").count(),
            stations,
            "{command}"
        );
    }
}

#[test]
fn csv_has_the_mark_for_excel_only_when_asked() {
    let plain = run("evaluate example:gearbox --method pair --format csv", "").answer();
    let marked = run(
        "evaluate example:gearbox --method pair --format csv --bom",
        "",
    )
    .answer();
    assert!(plain.starts_with("name,") && marked == format!("\u{feff}{plain}"));
}

#[test]
fn a_pasted_line_file_reads_the_same() {
    let plain = "[[station]]\nname = 'Saw'\nmean = \"4 min\"\nscv = 1\n";
    let answer = |text: &str| run("evaluate - --format json", text).answer();
    for pasted in [
        format!("```toml\n{plain}```\n"),
        plain.replace(' ', "\u{a0}"),
        plain.replace("scv = 1", "distribution = \"exponential\""),
    ] {
        assert_eq!(answer(&pasted), answer(plain), "{pasted}");
    }
}

#[test]
fn no_command_writes_over_the_sheet() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("line.csv"), sheet("plain.csv")).unwrap();
    for command in ["import", "optimize"] {
        run_in(
            folder.path(),
            &format!("{command} line.csv --output ./line.csv"),
            "",
        )
        .fails(2, "never overwritten");
    }
    assert_eq!(
        std::fs::read(folder.path().join("line.csv")).unwrap(),
        sheet("plain.csv")
    );
}
