//! Logs that cannot be read until the user has said more.

use super::{HEADER, LINE, SHIFTS, asks, fit_onto};

const ROW: &str = "Press,2026-04-14 07:00,2026-04-14 07:10,Jam\n";

#[test]
fn each_question_names_its_place_and_its_flag() {
    let ambiguous = "Press,03/04/2026 07:00,03/04/2026 07:10,Jam\nPress,06/04/2026 07:00,06/04/2026 07:10,Jam\n";
    let overnight = format!(
        "{ROW}Press,2026-04-14 13:50,2026-04-15 07:10,Jam\nPress,2026-04-15 09:00,2026-04-15 09:10,Jam\n"
    );
    for (rows, flags, words) in [
        (
            ROW,
            "",
            "2026-04-14 07:00 to 2026-04-14 07:10|--shifts|--hours N",
        ),
        (
            ambiguous,
            SHIFTS,
            "cell B2, `Start`|--dates day-first if this is 3 April 2026|4 March",
        ),
        (
            &format!(
                "{}{}",
                ambiguous.replace("03/04", "13/04"),
                ambiguous.replace("03/04", "04/13")
            ),
            SHIFTS,
            "cell B4|one way",
        ),
        (
            &ROW.replace("Press", "Pres 1"),
            SHIFTS,
            "cell A2|`Pres 1` is no station|--machine \"Pres 1=Press\"",
        ),
        (
            ROW,
            "--hours 8 --machine Press=Oven",
            "`Oven`, which is no station",
        ),
        (
            ROW,
            "--hours 8 --machine Washer",
            "no machine column|ignore=Machine",
        ),
        (
            ROW,
            "--hours 8 --column start=Begin",
            "`Begin`, which is no header",
        ),
        (ROW, "--hours 8 --line 4", "no column names lines"),
        (
            ROW,
            "--hours 0.1",
            "last 10.0 min, in 6.00 min of running time",
        ),
        (
            &ROW.replace("07:10", "06:50"),
            SHIFTS,
            "cell C2, `End`|--cell \"C2=VALUE\"|--skip-row 2",
        ),
        (&overnight, "--hours 8", "row 3 lasts 17.3 h|--shifts"),
        (
            &format!("{ROW}{}", "Press,soon,later,Jam\n".repeat(3)),
            SHIFTS,
            "`soon` is no date",
        ),
        (
            "Press,2026-10-25 02:50,2026-10-25 02:10,Jam\n",
            "--hours 8",
            "--zone \"Europe/Berlin\" if the clocks went back",
        ),
        ("", SHIFTS, "no rows"),
    ] {
        asks(fit_onto(LINE, &[&format!("{HEADER}{rows}")], flags), words);
    }
}

#[test]
fn the_flags_that_a_question_offers_settle_it() {
    let start = "Press,2026-04-14 07:00";
    for (log, offered, minutes) in [
        (
            format!("Machine,Start,Duration\n{start},12\n"),
            "--column \"duration (min)=Duration\"",
            12.0,
        ),
        (
            format!("Machine,Start,Duration\n{start},1:30\n"),
            "--column \"duration (m:ss)=Duration\"",
            1.5,
        ),
        (
            format!("Machine,Start,Seconds\n{start},\"1,200\"\n"),
            "--decimal point",
            20.0,
        ),
        (
            format!("Line,{HEADER}L1,{ROW}L2,{}", ROW.replace(":10", ":04")),
            "--line L2",
            4.0,
        ),
    ] {
        asks(fit_onto(LINE, &[&log], SHIFTS), offered);
        fit_onto(LINE, &[&log], &format!("{SHIFTS} {offered}"))
            .unwrap()
            .has("Press", 1, minutes);
    }
    let backward = format!("{HEADER}{}{ROW}", ROW.replace("07:00", "08:00"));
    fit_onto(LINE, &[&backward], "--hours 8 --skip-row 2")
        .unwrap()
        .has("Press", 1, 10.0);
    fit_onto(LINE, &[&backward], "--hours 8 --cell 'C2=2026-04-14 08:01'")
        .unwrap()
        .has("Press", 2, 11.0);
}

#[test]
fn what_is_no_log_is_named_for_what_it_is() {
    for table in [
        "Station,Cycle time (s),MTBF (h),MTTR (min)\nPress,42,3,6\nWasher,38,5,4\n",
        "Station,Time (s)\nPress,42\nWasher,38\n",
        "Station,Cycle time,Measured on\nPress,0:42,2026-04-14\nWasher,0:38,2026-04-15\n",
        "Station,Reason,MTBF (h),MTTR (min)\nPress,Jam,3,6\nPress,Leak,5,4\n",
    ] {
        asks(
            fit_onto(LINE, &[table], "--hours 8"),
            "station table|slackline import",
        );
        asks(fit_onto("", &[table], ""), "station table");
    }
    asks(fit_onto(LINE, &[LINE], ""), "this is a line file");
    asks(fit_onto(LINE, &[], ""), "no log is named");
    asks(
        fit_onto("", &[&format!("{HEADER}{ROW}")], SHIFTS),
        "gives no cycle times|name the line file first",
    );
    asks(
        fit_onto(
            &LINE.replace("time_unit = \"s\"", ""),
            &[&format!("{HEADER}{ROW}")],
            SHIFTS,
        ),
        "time_unit",
    );
}

#[test]
fn a_station_table_can_be_the_line() {
    let table = "Station,Cycle time (s)\nPress,42\nWasher,38\n";
    fit_onto("", &[table, &format!("{HEADER}{ROW}")], SHIFTS)
        .unwrap()
        .has("Press", 1, 10.0);
}
