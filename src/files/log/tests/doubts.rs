//! Logs whose rows may not all be what they seem.

use super::{Fitted, LINE, asks, fit, fit_onto};

fn doubts(fitted: &Fitted) -> Vec<&str> {
    fitted
        .confidence
        .doubts
        .iter()
        .map(|it| it.about.as_str())
        .collect()
}

/// A jam of four minutes in each of 16 hours, with two values by turns under one more heading.
fn jams(heading: &str, values: [&str; 2]) -> String {
    let row = |hour: usize| {
        format!(
            "Press,2026-04-14 {hour}:10,2026-04-14 {hour}:14,Jam,{}\n",
            values[hour % 2]
        )
    };
    format!(
        "Machine,Start,End,Reason,{heading}\n{}",
        String::from_iter((6..22).map(row))
    )
}

#[test]
fn a_column_that_marks_some_rows_as_no_stops_is_a_doubt_whose_offer_leaves_them_out() {
    for (heading, values) in [
        ("Severity", ["Fault", "Info"]),
        ("Record status", ["Approved", "Deleted"]),
        ("Line stopped", ["Yes", "No"]),
    ] {
        let log = jams(heading, values);
        assert_eq!(
            doubts(fit(&log, "--hours 16").has("Press", 16, 64.0)),
            [heading]
        );
        let flags = format!(
            "--hours 16 --column 'class={heading}' --class {}=running",
            values[1]
        );
        assert!(doubts(fit(&log, &flags).has("Press", 8, 32.0)).is_empty());
    }
    assert!(doubts(&fit(&jams("Crew", ["Early", "Late"]), "--hours 16")).is_empty());
}

#[test]
fn a_reading_of_the_cycle_beside_each_stop_does_not_make_a_station_table() {
    let log = "Machine,Time,Cause,Cycle time,Downtime (min)\nPress,2026-04-14 07:00,Jam,64.5,6\n\
               Press,2026-04-14 09:00,Jam,65.1,3\n";
    fit(log, "--hours 8").has("Press", 2, 9.0);
}

#[test]
fn two_plants_with_the_same_machines_are_two_lines() {
    let log = jams("Plant", ["North", "South"]);
    asks(fit_onto(LINE, &[&log], "--hours 16"), "--line North");
    fit(&log, "--hours 16 --line North").has("Press", 8, 32.0);
}

#[test]
fn rows_that_sum_up_stops_are_a_doubt() {
    let log = "Date,Machine,Reason,Occurrences,Total downtime (min)\n\
               2026-04-13,Press,Jam,15,30\n2026-04-14,Press,Jam,9,20\n";
    assert_eq!(doubts(&fit(log, "--hours 32")), ["Occurrences"]);
}

#[test]
fn hours_beside_a_first_day_are_a_doubt() {
    let rows = jams("Crew", ["Early", "Late"]);
    let log = rows.clone() + &rows.split_once('\n').unwrap().1.replace("-14 ", "-15 ");
    let fitted = fit(&log, "--hours 16 --from 2026-04-15");
    assert_eq!(
        doubts(fitted.has("Press", 16, 64.0).ran("Press", 16.0)),
        ["hours"]
    );
}

#[test]
fn a_cleared_fault_is_the_end_of_a_stop() {
    let log = "Time,Machine,State\n2026-04-14 06:00,Press,Running\n2026-04-14 07:00,Press,Fault\n\
               2026-04-14 07:05,Press,Fault cleared\n2026-04-14 07:08,Press,Running\n\
               2026-04-14 09:00,Press,Idle\n";
    fit(log, "").has("Press", 1, 5.0);
}

#[test]
fn a_column_of_fault_bits_for_each_machine_is_read_once_the_bits_are_classed() {
    let log = "Time,Press fault,Washer fault\n2026-04-14 06:00,0,0\n2026-04-14 07:00,1,0\n\
               2026-04-14 07:05,0,1\n2026-04-14 07:08,0,0\n2026-04-14 09:00,0,0\n";
    asks(
        fit_onto(LINE, &[log], ""),
        "--class \"0=CLASS\"|--class \"1=CLASS\"",
    );
    fit(log, "--class 0=running --class 1=stop")
        .has("Press", 1, 5.0)
        .has("Washer", 1, 3.0);
}

#[test]
fn a_stream_is_read_by_its_execution_state_past_its_assets() {
    let asset = "2026-04-14T06:00:01Z|@ASSET@|T1|CuttingTool|--multiline--AB\n\
                 <CuttingTool toolId=\"1\" name=\"drill, 8 mm\"></CuttingTool>\n\
                 --multiline--AB\n";
    let log = format!(
        "2026-04-14T06:00:00Z|execution|ACTIVE|maker|Press|about|a, Name, Time, Machine\n{}\
         2026-04-14T07:00:00Z|execution|STOPPED\n\
         2026-04-14T07:02:00Z|Xload|55\n\
         2026-04-14T07:04:00Z|execution|ACTIVE\n\
         2026-04-14T09:00:00Z|execution|PROGRAM_COMPLETED\n",
        asset.repeat(8)
    );
    fit(&log, "--machine Press").has("Press", 1, 4.0);
}
