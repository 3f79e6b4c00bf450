//! Products, hours and operators, against the line file that says the same.

use super::read_with;
use crate::files::Study;

#[track_caller]
fn reads_as(sheet: &str, line: &str) {
    let reading = read_with(sheet, &[]).unwrap();
    let wanted = Study::parse(&format!("time_unit = 's'\n{line}")).unwrap();
    assert_eq!(reading.study.line, wanted.line, "{}", reading.text);
    assert_eq!(reading.confidence.doubts, []);
}

#[test]
fn an_operators_times_are_summed_over_a_stations_tasks() {
    reads_as(
        "Operator,Station,Task,Manual (s),Auto (s),Total (s)\nOperator A,Press,Load,5,0,5\n\
         Operator A,Press,Press,2,20,22\nOperator A,Pack,Box,9,0,9\n",
        "crew = [{ name = 'Operator A', size = 1 }]\nstation = [\
         { name = 'Press', mean = 20, scv = 0, load = 7, operator = 'Operator A' },\
         { name = 'Pack', mean = 9, scv = 0, operator = 'Operator A' }]",
    );
}

#[test]
fn hours_are_read_in_other_words_and_an_unknown_one_is_asked() {
    let sheet = |usual, always| {
        format!("Station,CT (s),Plan\nCast,30,{usual}\nKiln,40,{always}\nTrim,20,{usual}\n")
    };
    for (usual, always) in [
        ("Mon-Fri 06:00-14:00", "24x7"),
        ("Mo-Fr 6-14 Uhr", "rund um die Uhr"),
        ("Monday to Friday 6:00 to 14:00", "Continuous"),
    ] {
        reads_as(
            &sheet(usual, always),
            "shifts = 'Mon-Fri 6-14'\nstation = [{ name = 'Cast', mean = 30, scv = 0 },\
             { name = 'Kiln', mean = 40, scv = 0, shifts = '24/7' },\
             { name = 'Trim', mean = 20, scv = 0 }]",
        );
    }
    let question = read_with(&sheet("Mon-Fri 6-14", "nights"), &[])
        .err()
        .unwrap();
    assert!(
        question.contains("cell C3") && question.contains("--cell"),
        "{question}"
    );
}

#[test]
fn breaks_stand_beside_shifts() {
    reads_as(
        "Station,CT (s),Shifts,Break\nSaw,40,06:00-14:00,09:00-09:30\nMill,45,06:00-14:00,10:00-10:30\n",
        "shifts = '6-14'\nstation = [{ name = 'Saw', mean = 40, scv = 0, breaks = ['9-9:30'] },\
         { name = 'Mill', mean = 45, scv = 0, breaks = ['10-10:30'] }]",
    );
}
