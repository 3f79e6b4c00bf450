//! Times as spreadsheets, PLCs and databases store them.

use super::workbooks::{ods, texts, xlsx};
use crate::files::tables::cells::of_workbook;

#[test]
fn a_time_with_no_format_of_its_own_is_a_time() {
    let lost = "<c><v>4.8611111111111112E-4</v></c>";
    let clock = "<c s='2'><v>0.25</v></c>";
    for (tab, wanted, is_noted) in [
        (
            format!("<row>{clock}</row><row>{lost}</row>"),
            "6:00:00\n0:00:42",
            true,
        ),
        (
            format!("<col min='1' max='2' style='2'/><row>{lost}<c><v>42</v></c></row>"),
            "0:00:42|42",
            true,
        ),
        (
            format!("<row s='2' customFormat='1'>{lost}</row>"),
            "0:00:42",
            true,
        ),
        (
            format!("<row>{clock}</row><row><c><v>0.5</v></c></row>"),
            "6:00:00\n0.5",
            false,
        ),
        (
            "<c t='d'><v>00:00:42</v></c><c t='d'><v>PT25H</v></c>".into(),
            "0:00:42|25:00:00",
            false,
        ),
        (
            "<c t='d'><v>1899-12-31T00:00:42Z</v></c>".into(),
            "0:00:42",
            false,
        ),
    ] {
        let grid = of_workbook(&xlsx(&tab), false).unwrap().remove(0);
        assert_eq!(texts(&grid), wanted, "{tab}");
        assert_eq!(grid.notes.concat().contains("no format"), is_noted, "{tab}");
    }
    let cells = "<table-cell value-type='time' time-value='PT00H42M00S'><p>00:42</p></table-cell>\
        <table-cell value-type='date' date-value='1899-12-30T00:00:42'/>\
        <table-cell value-type='float' value='42000'><p>42k</p></table-cell>";
    assert_eq!(texts(&ods("", cells)), "0:42|0:00:42|42k");
}

#[test]
fn a_share_of_a_day_under_another_unit_is_a_question() {
    for unit in ["s", "mm:ss", "min", "h"] {
        let text = format!("Station,CT ({unit})\nSaw,0.000486111111\nMill,0.00125\n");
        let question = super::read_with(&text, &[]).err().unwrap();
        assert!(
            question.contains("cell B2") && question.contains("mean (d)="),
            "{question}"
        );
        assert_eq!(
            super::stations(&text, &["mean (d)=B"]),
            "Saw 42 0 1 0, Mill 108 0 1 0"
        );
    }
    let in_hours = "Station,CT (h)\nSaw,0.011666666667\n";
    assert_eq!(super::stations(in_hours, &[]), "Saw 42 0 1 0");
}

#[test]
fn a_programs_times_are_read_in_a_sheet() {
    let table = "Station,Cycle time\nA,T#1m30s\nB,PT1M30S\nC,0 days 00:01:30\nD,0.00:01:30\n";
    assert_eq!(
        super::stations(table, &[]),
        "A 90 0 1 0, B 90 0 1 0, C 90 0 1 0, D 90 0 1 0"
    );
    for (unit, start, end) in [
        ("", "DT#2026-04-13-06:05:36", "DT#2026-04-13-06:06:18"),
        ("", "639116571360000000", "639116571780000000"),
        ("", "1776060336000000", "1776060378000000"),
        (" (ms)", "1776060336", "1776102336"),
    ] {
        let rows = format!("1,Saw,{start},{end}\n2,Saw,{start},{end}\n");
        let study = format!("Part,Station,Start{unit},End{unit}\n{rows}");
        assert_eq!(super::stations(&study, &[]), "Saw 42 0 1 0", "{start}");
    }
}
