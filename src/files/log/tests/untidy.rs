//! Logs of stops and states, with each way in which they are untidy.

use super::{HEADER, LINE, SHIFTS, asks, fit, fit_onto, stops};

#[test]
fn the_order_of_the_rows_does_not_matter() {
    let mut rows = vec![
        "Press,2026-04-14 07:00,2026-04-14 07:10,Jam",
        "Press,2026-04-14 07:05,2026-04-14 07:20,Guard open",
        "Washer,2026-04-14 09:00,2026-04-14 09:04,Leak",
        "Press,2026-04-15 11:00,2026-04-15 11:03,Jam",
    ];
    let text = |rows: &[&str]| stops(&rows.join("\n"), SHIFTS).document.text().to_owned();
    let in_order = text(&rows);
    for _ in 0..3 {
        rows.rotate_left(1);
        rows.swap(0, 2);
        assert_eq!(text(&rows), in_order);
    }
    assert!(
        in_order.contains("\"Jam\"") && !in_order.contains("Guard"),
        "{in_order}"
    );
}

#[test]
fn rows_that_overlap_repeat_or_continue_are_one_stop() {
    stops(
        "Press,2026-04-14 07:00,2026-04-14 07:10,Jam\nPress,2026-04-14 07:00,2026-04-14 07:10,Jam\n\
         Press,2026-04-14 07:08,2026-04-14 07:15,Guard open\nWasher,2026-04-14 07:05,2026-04-14 07:09,Leak\n\
         Washer,2026-04-14 21:50,2026-04-14 22:00,Pump\nWasher,2026-04-15 06:00,2026-04-15 06:06,Pump\n",
        SHIFTS,
    )
    .has("Press", 1, 15.0)
    .has("Washer", 2, 20.0)
    .notes("1 row is dropped as a repeat: row 3")
    .notes("2 rows are merged into a stop that they overlap or continue: rows 4, 7");
}

#[test]
fn starts_to_the_minute_do_not_make_stops_overlap() {
    let log = "Machine,Start,Duration (s),Reason\nPress,2026-04-14 07:00,75,Jam\nPress,2026-04-14 07:01,45,Jam\n";
    fit(log, SHIFTS).has("Press", 2, 2.0);
}

#[test]
fn a_stop_with_no_end_is_dropped_and_named() {
    for end in [
        "",
        "NULL",
        "NaT",
        "open",
        "1900-01-01 00:00",
        "9999-12-31 23:59:59",
        "0",
    ] {
        let rows = format!(
            "Press,2026-04-14 07:00,2026-04-14 07:10,Jam\nPress,2026-04-14 08:00,{end},Jam\n\
             Press,2026-04-14 09:00,2026-04-14 09:02,Jam\n"
        );
        stops(&rows, SHIFTS)
            .has("Press", 2, 12.0)
            .notes("1 row is dropped for having no end: row 3");
    }
    let states = "Time,Machine,State\n2026-04-14 06:00,Press,Running\n2026-04-14 06:00,Washer,Running\n\
        2026-04-14 07:00,Press,Fault\n2026-04-14 07:05,Press,Running\n2026-04-14 08:00,Press,Fault\n\
        2026-04-14 09:00,Press,Fault\n2026-04-14 10:00,Washer,Running\n";
    fit(states, "")
        .has("Press", 1, 5.0)
        .ran("Press", 2.0)
        .notes("no end: rows 6, 7");
}

#[test]
fn nights_weekends_and_breaks_are_cut_out_of_stops() {
    stops(
        "Press,2026-04-16 21:50,2026-04-17 06:05,Jam\nPress,2026-04-17 21:40,2026-04-20 06:10,Jam\n\
         Press,2026-04-18 10:00,2026-04-18 11:00,Jam\nWasher,2026-04-20 11:50,2026-04-20 12:40,Leak\n\
         ,2026-04-20 12:00,2026-04-20 12:30,Lunch\n",
        SHIFTS,
    )
    .has("Press", 2, 45.0)
    .has("Washer", 1, 20.0)
    .ran("Press", 47.5)
    .notes("3 rows are cut to the running time: rows 2, 3, 5")
    .notes("1 row is dropped for lying outside the running time: row 4");
}

#[test]
fn a_night_shift_belongs_to_the_day_that_it_starts_on() {
    let rows = "Press,2026-04-17 23:00,2026-04-17 23:10,Jam\nPress,2026-04-18 05:55,2026-04-20 22:05,Jam\n";
    stops(rows, "--shifts 'Mon-Fri 22:00-06:00'")
        .has("Press", 2, 20.0)
        .ran("Press", 16.0);
}

/// Hourly stops of five minutes on the given days of April 2026, from 06:00 to 22:00.
fn busy_days(days: &[u32]) -> String {
    let row =
        |day, hour| format!("Press,2026-04-{day} {hour:02}:20,2026-04-{day} {hour:02}:25,Jam\n");
    days.iter()
        .flat_map(|day| (6..22).map(move |hour| row(day, hour)))
        .collect()
}

#[test]
fn a_holiday_with_no_rows_is_no_running_time() {
    stops(&busy_days(&[13, 14, 16]), SHIFTS)
        .ran("Press", 48.0)
        .notes("2026-04-15 06:00 to 2026-04-15 22:00");
}

#[test]
fn with_hours_alone_a_night_is_cut_where_the_rows_show_the_shifts() {
    let rows = busy_days(&[13, 14]) + "Washer,2026-04-13 21:50,2026-04-14 06:10,Leak\n";
    stops(&rows, "--hours 32")
        .has("Washer", 1, 20.0)
        .ran("Washer", 32.0)
        .notes("cut as by --shifts");
}

#[test]
fn hours_hold_the_breaks_and_not_the_nights() {
    let rows = busy_days(&[13, 14])
        + "Press,2026-04-13 12:30,2026-04-13 13:00,Break\nPress,2026-04-13 22:00,2026-04-14 06:00,No shift\n";
    stops(&rows, "--hours 31").ran("Press", 30.5);
}

#[test]
fn several_logs_are_read_as_one() {
    let first = format!("{HEADER}Press,2026-04-14 07:00,2026-04-14 07:10,Jam\n");
    let second = "Anlage;Datum;Beginn;Dauer (min);Grund\nPRESS;14.04.2026;07:00;10;Stau im Werkzeug\nPRESS;16.04.2026;09:00;2,5;Bruch\n";
    fit_onto(LINE, &[&first, second], SHIFTS)
        .unwrap()
        .has("Press", 2, 12.5)
        .ran("Press", 48.0)
        .notes("log2.csv: 1 row is dropped as a repeat");
    let unnamed = "Start,End\n2026-04-14 07:00,2026-04-14 07:10\n";
    let both = fit_onto(
        LINE,
        &[unnamed, &unnamed.replace(":10", ":03")],
        "--hours 8 --machine Washer --machine Press",
    );
    both.unwrap().has("Washer", 1, 10.0).has("Press", 1, 3.0);
}

#[test]
fn a_log_of_stops_gives_reasons_to_a_log_of_states() {
    let states = "Time,Machine,State\n2026-04-14 06:00,Press,Running\n2026-04-14 07:00,Press,Down\n\
        2026-04-14 07:10,Press,Blocked\n2026-04-14 07:30,Press,Running\n2026-04-14 08:00,Press,Running\n";
    let reasons = format!("{HEADER}Press,2026-04-14 07:01,2026-04-14 07:10,Jam\n");
    let fitted = fit_onto(LINE, &[states, &reasons], "").unwrap();
    fitted.has("Press", 1, 10.0).ran("Press", 2.0);
    assert!(
        fitted
            .document
            .text()
            .contains("name = \"Jam\"\nmtbf = \"90 min\""),
        "{}",
        fitted.document.text()
    );
}

#[test]
fn parallel_machines_stop_on_their_own() {
    let line = LINE.replace("mean = 38", "mean = 76\nmachines = 2");
    let rows = [
        "W1,2026-04-14 07:00,2026-04-14 07:10,Jam\n",
        "W2,2026-04-14 07:05,2026-04-14 07:15,Jam\n",
    ];
    let named = format!("{HEADER}{}", rows.concat());
    let beside = format!("Station,{HEADER}Washer,{}", rows.join("Washer,"));
    let pooled = named.replace("W1", "Washer").replace("W2", "Washer");
    for (log, flags) in [
        (named, "--machine W1=Washer --machine w2=washer"),
        (beside, ""),
        (pooled, ""),
    ] {
        fit_onto(&line, &[&log], &format!("--hours 8 {flags}"))
            .unwrap()
            .has("Washer", 2, 20.0)
            .ran("Washer", 16.0);
    }
}

#[test]
fn mtbf_is_in_working_time() {
    // The washer could run at twice the press's pace, so it works half the time that both are up.
    let line = LINE
        .replace("mean = 38", "mean = 21")
        .replace("buffer = 4", "buffer = 500");
    let log = format!("{HEADER}{}", busy_days(&[13]).replace("Press", "Washer"));
    let fitted = fit_onto(&line, &[&log], SHIFTS).unwrap();
    let mtbf = fitted.station("Washer").stops[0].mtbf.value;
    assert!((mtbf / 1800.0 - 1.0).abs() < 0.01, "{mtbf}");
}

#[test]
fn a_stream_of_signals_is_read_by_its_states() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/logs/field");
    let log = std::fs::read_to_string(folder.join("tag-stream.csv")).unwrap();
    fit(&log, "--machine Press")
        .has("Press", 3, 15.743_15)
        .notes("a signal other than the state");
}

#[test]
fn alarms_that_are_raised_and_cleared_are_stops() {
    let log = "Time,Machine,Alarm,Event\n2026-04-14 07:00,Press,Jam,Raised\n2026-04-14 07:04,Press,Jam,Cleared\n\
        2026-04-14 08:00,Press,Oil,Raised\n2026-04-14 08:02,Press,Oil,Cleared\n2026-04-14 09:00,Press,Jam,Raised\n";
    fit(log, "--hours 8")
        .has("Press", 2, 6.0)
        .notes("no end: row 6");
}

#[test]
fn a_log_longer_than_a_piece_keeps_its_rows_and_their_numbers() {
    let comment = format!("\"{}\r\nfreed, \"\"at last\"\"\"", "é".repeat(150));
    let row = |index: u32| {
        format!(
            "Press,{},{},Jam,{comment}\r\n",
            1_776_150_000 + 600 * index,
            1_776_150_030 + 600 * index
        )
    };
    let log = format!(
        "Machine,Start,End,Reason,Comment\r\n{}{}",
        String::from_iter((0..8_000).map(row)),
        row(7)
    );
    fit(&log, "--hours 1400")
        .has("Press", 8_000, 4_000.0)
        .notes("dropped as a repeat: row 8002");
}

#[test]
fn a_stop_log_that_names_the_job_is_no_log_of_parts() {
    let row = |job: u32| {
        let machine = ["Press", "Washer"][job as usize % 2];
        format!("{machine},J{job},2026-04-14 1{job}:00,2026-04-14 1{job}:05\n")
    };
    let log = format!(
        "Machine,Job,Start,End\n{}",
        String::from_iter((0..6).map(row))
    );
    fit(&log, "--hours 8").has("Press", 3, 15.0);
}

#[test]
fn a_stop_that_holds_days_of_others_is_a_question() {
    let log = format!(
        "{HEADER}Press,2026-04-13 06:05,2026-04-15 06:10,Jam\n{}",
        busy_days(&[13, 14, 15, 16])
    );
    asks(
        fit_onto(LINE, &[&log], SHIFTS),
        "row 2 lasts 48.1 h|--skip-row 2|--keep-row 2",
    );
    fit(&log, &format!("{SHIFTS} --skip-row 2")).has("Press", 64, 320.0);
    fit(&log, &format!("{SHIFTS} --keep-row 2")).has("Press", 33, 32.0 * 60.0 + 165.0);
}

#[test]
fn running_time_that_the_rows_speak_against_is_a_warning() {
    let rows = busy_days(&[13, 14, 15, 16, 17, 20]);
    for (flags, wanted) in [
        (
            "--shifts 'Mon-Fri 06:00-12:00'",
            "60 of 96 stops start outside",
        ),
        ("--shifts 24/7", "no stop ever starts in"),
        ("--hours 960", "spans only 183 h"),
    ] {
        let warnings = stops(&rows, flags).report.warnings();
        assert!(warnings.concat().contains(wanted), "{warnings:?}");
    }
    assert!(stops(&rows, SHIFTS).report.warnings().is_empty());
}

#[test]
fn two_exports_of_one_stop_count_once_however_they_round_it() {
    let exact = format!("{HEADER}Press,2026-04-14 07:00:40,2026-04-14 07:01:11,Jam\n");
    let coarse = "Machine,Start,Minutes,Reason\nPress,2026-04-14 07:00,0.5,Verklemmung\n";
    fit_onto(LINE, &[&exact, coarse], SHIFTS)
        .unwrap()
        .has("Press", 1, 0.5);
}

#[test]
fn hours_are_those_of_all_the_logs() {
    let first = format!(
        "{HEADER}{}Washer,2026-04-13 21:50,2026-04-14 06:10,Leak\n",
        busy_days(&[13, 14])
    );
    let second = format!("{HEADER}{}", busy_days(&[27, 28]));
    fit_onto(LINE, &[&first, &second], "--hours 64")
        .unwrap()
        .has("Washer", 1, 20.0)
        .ran("Press", 64.0);
}
