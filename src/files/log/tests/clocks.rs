//! Dates, times and zones, however a log writes them.

use super::{LINE, SHIFTS, fit, fit_onto, stops};

#[test]
fn a_change_of_the_clocks_does_not_change_a_stop() {
    let always = "--shifts 24/7";
    for (start, end, flags) in [
        ("2026-03-29T01:50+01:00", "2026-03-29T03:10+02:00", ""),
        ("2026-03-29 01:50", "2026-03-29 03:10", ""),
        ("2026-03-08 01:50", "2026-03-08 03:10", ""),
        (
            "2026-03-29 00:50",
            "2026-03-29 02:10",
            "--zone Europe/London",
        ),
        (
            "2026-10-25 02:50",
            "2026-10-25 02:10",
            "--zone Europe/Berlin",
        ),
        ("2026-10-25 02:50 CEST", "2026-10-25 02:10 CET", ""),
        (
            "2026-11-01 01:50",
            "2026-11-01 01:10",
            "--zone America/Chicago",
        ),
    ] {
        stops(
            &format!("Press,{start},{end},Jam\n"),
            &format!("{always} {flags}"),
        )
        .has("Press", 1, 20.0);
    }
    let spring = "Press,2026-03-29 01:50,2026-03-29 03:10,Jam\n";
    stops(spring, always)
        .ran("Press", 23.0)
        .notes("taken to change on 2026-03-29");
    stops(spring, "--shifts 24/7 --zone UTC").has("Press", 1, 80.0);
    // A time in the skipped hour shows that it was not skipped.
    stops(
        &format!("{spring}Washer,2026-03-29 02:20,2026-03-29 02:30,Jam\n"),
        always,
    )
    .has("Press", 1, 80.0);
}

#[test]
fn states_keep_their_order_through_the_hour_that_comes_twice() {
    let rows = [
        "00:30,Running",
        "02:10,Fault",
        "02:15,Running",
        "02:50,Fault",
        "02:05,Running",
        "02:30,Fault",
        "02:31,Running",
        "04:00,Running",
    ];
    let mut rows = rows.map(|row| format!("Press,2026-10-25 {row}\n"));
    for _ in ["oldest first", "newest first"] {
        fit(&format!("Machine,Time,State\n{}", rows.concat()), "")
            .has("Press", 3, 21.0)
            .ran("Press", 4.5);
        rows.reverse();
    }
}

#[test]
fn shifts_are_on_the_plants_clock() {
    // 04:10 UTC is 06:10 in Berlin.
    let unix = "Press,1776139800,1776140400,Jam\nPress,1776160000,1776160300,Jam\n";
    stops(unix, &format!("{SHIFTS} --zone Europe/Berlin")).has("Press", 2, 15.0);
    stops(unix, SHIFTS).has("Press", 1, 5.0).notes("--zone");
    stops(
        "Press,2026-04-14T06:10+09:00,2026-04-14T06:20+09:00,Jam\n",
        SHIFTS,
    )
    .has("Press", 1, 10.0);
}

#[test]
fn every_writing_of_a_moment_gives_the_same_stop() {
    for (header, row) in [
        ("Start,End", "1776150000,1776150450"),
        ("Start,End", "1776150000000,1776150450000"),
        ("Start,End", "46126.2916666667,46126.296875"),
        ("Start,End", "20260414070000,20260414070730"),
        ("Start,End", "4/14/26 7:00 AM,4/14/26 7:07:30 AM"),
        (
            "Stop time,Start time",
            "14-Apr-2026 07:00,14-Apr-2026 07:07:30",
        ),
        ("Date,From,To", "46126,0.2916666667,0.296875"),
        ("Date,From,To", "20260414,70000,70730"),
        ("Date,From,To", "14.04.2026,07.00.00,07.07.30"),
        (
            "End date,End time,Start date,Start time",
            "14/04/2026,07:07:30,14/04/2026,07:00",
        ),
        ("Start,Duration", "2026-04-14 07:00,PT7M30S"),
        ("Start,Duration", "2026-04-14 07:00,0 days 00:07:30"),
        ("Start,Duration (mm:ss)", "2026-04-14 07:00,7:30"),
        ("Start,Downtime hours", "2026-04-14 07:00,0.125"),
        ("End,Duration", "2026-04-14 07:07:30,7.5 min"),
        ("Start,Minutes", "２０２６-０４-１４ ０７：００,７.５"),
        ("Date,Minutes", "2026-04-14,7.5"),
    ] {
        let log = format!("Machine,{header},Reason\nPress,{row},Jam\nWasher,{row},Jam\n");
        let fitted =
            fit_onto(LINE, &[&log], SHIFTS).unwrap_or_else(|question| panic!("{row}: {question}"));
        fitted.has("Press", 1, 7.5).ran("Press", 16.0);
    }
}

#[test]
fn the_log_settles_the_order_of_day_and_month_where_it_can() {
    let from = |dates: [&str; 2], flags: &str| {
        let rows = dates.map(|date| format!("Press,{date} 07:00,{date} 07:10,Jam\n"));
        stops(&rows.concat(), flags).report.logs[0]
            .from
            .clone()
            .unwrap()
    };
    assert_eq!(
        from(["10/04/2026", "13/04/2026"], SHIFTS),
        "2026-04-10 07:00"
    );
    assert_eq!(
        from(["04/10/2026", "04/13/2026"], SHIFTS),
        "2026-04-10 07:00"
    );
    assert_eq!(
        from(["09.04.2026", "10.04.2026"], SHIFTS),
        "2026-04-09 07:00"
    );
    assert_eq!(from(["26/04/09", "26/04/10"], SHIFTS), "2026-04-09 07:00");
    assert_eq!(
        from(
            ["04/09/2026", "04/10/2026"],
            &format!("{SHIFTS} --dates month-first")
        ),
        "2026-04-09 07:00"
    );
    stops("Press,04/09/2026 21:50,04/10/2026 06:10,Jam\n", SHIFTS)
        .has("Press", 1, 20.0)
        .notes("month first");
}

#[test]
fn a_date_with_no_year_is_never_read_with_its_hour_for_one() {
    for (first, second) in [
        ("30.09.", "01.10."),
        ("30.09", "01.10"),
        ("09/30", "10/01"),
        ("30-09", "01-10"),
    ] {
        let rows = format!(
            "Press,{first} 09:00:00,{first} 09:06:00,Jam\nPress,{second} \
             08:00:00,{second} 08:03:00,Jam\n"
        );
        let fitted = stops(&rows, "--hours 16 --year 2026");
        let source = "(2026-09-30 to 2026-10-01)";
        assert!(
            fitted.has("Press", 2, 9.0).document.text().contains(source),
            "{}",
            fitted.document.text()
        );
    }
}
