//! Logs as PLCs, databases, web pages and workbooks write them.

use std::path::Path;

use super::*;

#[test]
fn each_log_with_a_trait_of_its_format_gives_the_stops_of_the_plain_one() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/formats");
    let fitted = |name: &str| fit_files(&[folder.join("line.toml"), folder.join(name)], SHIFTS);
    let plain = fitted("log-plain.csv").unwrap();
    let expected = std::fs::read_to_string(folder.join("expected.jsonl")).unwrap();
    let rows = expected
        .lines()
        .map(|row| serde_json::from_str(row).unwrap());
    let logs = Vec::from_iter(rows.filter(|row: &serde_json::Value| row["log"] == true));
    assert_eq!(logs.len(), 9);
    for row in logs {
        let read = fitted(row["file"].as_str().unwrap()).unwrap();
        for name in ["Press", "Washer"] {
            read.has(name, 60, plain.station(name).lost() / 60.0)
                .ran(name, 160.0);
        }
    }
}

/// Its one stop starts ten minutes before the end of Friday's shift, so a wrong day or hour shows.
#[track_caller]
fn is_cut_to_ten_minutes(log: &str) -> Fitted {
    let fitted = fit(log, SHIFTS);
    fitted.has("Press", 1, 10.0);
    fitted
}

#[test]
fn a_count_of_ticks_is_unix_time_only_if_nothing_else_fits() {
    for (start, end, kind) in [
        ("639120594000000000", "639120612000000000", ".NET ticks"),
        (
            "63912059400000",
            "63912061200000",
            "milliseconds since the year 1",
        ),
        (
            "134209362000000000",
            "134209380000000000",
            "Windows file times",
        ),
        ("3859307400", "3859309200", "LabVIEW"),
        ("2461148.409722222", "2461148.430555556", "Julian days"),
    ] {
        is_cut_to_ten_minutes(&format!("{HEADER}Press,{start},{end},Jam\n"))
            .notes(kind)
            .notes("is 2026-04-17 21:50");
    }
    is_cut_to_ten_minutes(&format!(
        "{HEADER}Press,1776462600000000000,1776464400000000000,Jam\n"
    ));
    stops("Press,829777800,829779600,Jam\n", "--hours 8")
        .notes("Unix seconds in UTC, so that 829777800 is 1996");
}

#[test]
fn a_heading_in_milliseconds_rules_out_unix_seconds() {
    let log = "Machine,Start (ms),End (ms),Reason\nPress,1776462600,1777062600,Jam\n";
    fit(log, "--hours 8").has("Press", 1, 10.0);
}

#[test]
fn a_date_and_a_time_may_each_be_written_by_a_program() {
    for (date, start, length) in [
        ("D#2026-04-17", "TOD#21:50:00", "S5T#30M"),
        ("DATE#2026-04-17", "LTOD#21:50:00.000", "LT#1800s"),
        (
            "2026-04-17 00:00:00.000",
            "1900-01-01 21:50:00.000",
            "1900-01-01 00:30:00.000",
        ),
        ("17-APR-26", "21:50:00.0000000", "+00 00:30:00.000000"),
        ("2026-04-17", "21:50", "0 days 00:30"),
        ("2026-04-17", "21:50", "@ 30 mins"),
    ] {
        is_cut_to_ten_minutes(&format!(
            "Machine,Date,Start,Duration\nPress,{date},{start},{length}\n"
        ));
    }
}

#[test]
fn days_before_a_clock_count_in_a_duration() {
    for length in ["1 day 02:03", "1.02:03:00", "+01 02:03:00", "P1DT2H3M"] {
        let log = format!("Machine,Start,Duration\nPress,2026-04-13 06:00,{length}\n");
        fit(&log, "--shifts 24/7").has("Press", 1, 26.0 * 60.0 + 3.0);
    }
}

#[test]
fn a_weekday_beside_a_date_says_whether_the_day_comes_first() {
    // 4 July 2026 is a Saturday, and 7 April a Tuesday.
    for day in ["mar. 07/04/2026", "mar 04/07/2026", "di 07-04-2026"] {
        is_cut_to_ten_minutes(&format!("{HEADER}Press,{day} 21:50,{day} 22:20,Jam\n"));
    }
}

#[test]
fn durations_that_have_lost_their_format_are_a_question() {
    for heading in ["Duration", "Duration (h:mm:ss)"] {
        let log = format!("Machine,Start,{heading}\nPress,2026-04-13 07:00,0.010208333333\n");
        asks(
            fit_onto(LINE, &[&log], SHIFTS),
            "cell C2|shares of a day|duration (d)=",
        );
        fit(&log, &format!("{SHIFTS} --column 'duration (d)=C'")).has("Press", 1, 14.7);
    }
}

#[test]
fn a_struck_cell_of_a_log_is_empty_unless_it_is_asked_for() {
    let log = "<table><tr><th>Machine<th>Start<th>End<th>Reason\
        <tr><td>Press<td>2026-04-13 07:00<td><s>2026-04-13 07:50</s> 2026-04-13 07:05<td>Jam\
        <tr><td>Press<td>2026-04-13 09:00<td><s>2026-04-13 09:30</s><td>Jam</table>";
    fit(log, SHIFTS)
        .has("Press", 1, 5.0)
        .notes("cell C2 is read as `2026-04-13 07:05`")
        .notes("cell C3 is read as empty, since it is struck through");
    fit(log, &format!("{SHIFTS} --hidden-rows")).has("Press", 2, 35.0);
}
