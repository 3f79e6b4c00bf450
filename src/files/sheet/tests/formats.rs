//! One sheet in each kind of file.

use crate::files::sheet::{Hints, read_text, read_workbook};
use crate::files::{Study, examples};
use crate::optimize::{Options, Request, Search, solve};
use crate::report::document::workbook;
use crate::report::{AnswerReport, Report};

macro_rules! data {
    ($name:literal) => {
        include_bytes!(concat!("../../../../tests/data/sheets/", $name))
    };
}

/// Percentages, h:mm, a unit in a number format, merged cells, a hidden row and a struck one.
const FORMATTED: [&[u8]; 3] = [
    data!("formatted.xlsx"),
    data!("formatted.xls"),
    data!("formatted.ods"),
];
const AS_SHOWN: &str = "Station,Cycle time,CV,MTBF (h),MTTR (min),Scrap\n\
    Saw,1.5 min,50%,2:30,6,0.5%\nMill,0:01:10,120%,2:30,6,2%\nPack,45 s,0%,,,\n";

#[test]
fn every_format_reads_as_its_cells_are_shown() {
    let wanted = read_text(AS_SHOWN, &Hints::default())
        .outcome
        .unwrap()
        .study
        .line;
    assert_eq!(wanted.stations[1].breakdowns.as_ref().unwrap().mtbf, 9000.0);
    for bytes in FORMATTED {
        let reading = read_workbook(bytes, &Hints::default()).outcome.unwrap();
        assert_eq!(reading.study.line, wanted);
        let notes = reading.notes.concat();
        assert!(
            notes.contains("`Spare`, is left out: it is hidden")
                && notes.contains("`Retired`, is left out: it is struck"),
            "{notes}"
        );
        let hints = Hints {
            hidden_rows: true,
            ..Hints::default()
        };
        assert_eq!(
            read_workbook(bytes, &hints)
                .outcome
                .unwrap()
                .study
                .line
                .stations
                .len(),
            5
        );
    }
}

#[test]
fn a_stray_cell_far_away_takes_no_room() {
    let tabs = crate::files::tables::cells::of_workbook(data!("far-cell.xls"), false).unwrap();
    let last = tabs[0].rows().last().unwrap().first().at;
    assert_eq!(last.to_string(), "IV65536");
    assert!(tabs[0].bytes() < 1_000);
    let reading = read_workbook(data!("far-cell.xls"), &Hints::default())
        .outcome
        .unwrap();
    assert_eq!(reading.study.line.stations.len(), 2);
}

#[test]
fn a_web_page_is_read_or_named() {
    let page = "<html><body><table><tr><th>Station<th>Cycle&nbsp;time (s)\
        <tr><td>Cut &amp; bend<td rowspan=2>30<tr><td><b>Mill</b></table>";
    assert_eq!(
        super::stations(page, &[]),
        "Cut & bend 30 0 1 0, Mill 30 0 1 0"
    );
    let refusal = read_text("<html><body>Sign in</body></html>", &Hints::default())
        .outcome
        .err()
        .unwrap();
    assert!(refusal.contains("web page"), "{refusal}");
}

const AWKWARD: &str = r#"
name = "=Line"
arrivals = { mean = "72 s", scv = 0.7 }
station = [
    { name = "Total", mean = "54 s", scv = 2, skewness = 5, buffer = 2, mtbf = "2 h", mttr = "4 min" },
    { name = "=1+1", triangular = ["30 s", "48 s", "84 s"], buffer = 3, min_buffer = 1, max_buffer = 6, slot_size = 2 },
    { name = "007", samples = ["42 s", "54 s", "66 s"], scrap = 0.02 },
    { name = "N/A", mean = "99 s", cv = 0.5, distribution = "weibull", machines = 2, mtbf = "5 h", mttr = "9 min", repair_scv = 0.2 },
    { name = "007", mean = "36 s", scv = 0 },
]
"#;

#[test]
fn an_exported_workbook_opens_as_its_line() {
    let in_minutes = format!("time_unit = 'min'{AWKWARD}");
    let texts = examples::ALL[..6].iter().map(|example| example.text);
    for text in texts.chain([AWKWARD, &in_minutes]) {
        let line = Study::from_toml(text).unwrap().line;
        let goal = crate::Goal::default().with_budget(crate::Goal::default().least_budget(&line));
        let options = Options {
            search: Search::Dp,
            check: false,
            ..Options::default()
        };
        let request = Request {
            line: &line,
            goal: &goal,
            options,
            baseline: None,
            last: None,
        };
        let answer = solve(request, &Default::default(), &mut |_| {}).unwrap();
        let bytes = workbook::render(AnswerReport::of(&answer).workbook()).unwrap();
        let read = read_workbook(&bytes, &Hints::default())
            .outcome
            .unwrap()
            .study
            .line;
        let describe = |line: &crate::Line| {
            let seconds = line.unit.map_or(1.0, |unit| unit.seconds());
            let stations = line.stations.iter().map(|station| {
                let time = station.completion().scaled(seconds);
                let crate::Station {
                    name,
                    machines,
                    input,
                    scrap,
                    cycle,
                    ..
                } = station;
                format!(
                    "{name} {} {:.6e} {:.6e} {:.6e} {machines} {input:?} {scrap:.9}",
                    cycle.shape_name(),
                    time.m1,
                    time.m2,
                    time.m3
                )
            });
            let gap = line
                .arrivals
                .as_ref()
                .map(|gap| format!("{:.6}", gap.mean() * seconds));
            (line.name.clone(), gap, Vec::from_iter(stations))
        };
        assert_eq!(describe(&read), describe(&line));
    }
}
