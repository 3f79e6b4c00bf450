mod doubts;
mod examples;
mod formats;
mod layouts;
mod operations;
mod questions;
mod routes;
mod shown;
mod times;
mod unreadable;
mod upgrades;
mod web_pages;
mod workbooks;

use proptest::prelude::*;

use super::*;
use crate::files::Study;

fn read_with(text: &str, columns: &[&str]) -> Result<Reading, String> {
    let mappings = columns
        .iter()
        .map(|column| ColumnHint::parse(column).unwrap())
        .collect();
    read_text(
        text,
        &Hints {
            columns: mappings,
            ..Hints::default()
        },
    )
    .outcome
}

/// Each station as `name mean scv machines buffer`.
fn stations(text: &str, columns: &[&str]) -> String {
    let line = read_with(text, columns)
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .study
        .line;
    let round = |value: f64| (value * 1e4).round() / 1e4;
    let show = |station: &crate::line::Station| {
        format!(
            "{} {} {} {} {}",
            station.name,
            round(station.cycle.mean()),
            round(station.cycle.scv()),
            station.machines,
            station.input.places
        )
    };
    line.stations
        .iter()
        .map(show)
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn every_layout_of_a_table_reads_alike() {
    for text in [
        "Station,Cycle time (s),CV,Buffer before\nSaw,30,0.1,\nLathe,90,0.5,3\n",
        "sep=|\nName|CT|CV|Buffer\nSaw|0:30|10%|\nLathe|1:30|50 %|3\n",
        "Line 4, all times in minutes\n\nSTEP;TIME;STD DEV;BUFFER\nSaw;0,5;0,05;3\n\n\
         Lathe;1,5;0,75;\n;2;;\n",
        "Station\tTime\tSD\tBuffer after\n\tmin\ts\tpcs\nSaw\t0.5\t3\t3\nLathe\t1.5\t45\t-\n\
         Total\t2\t\t3\n* timed in May\n",
        "Station,Time,SD,Buffer before\n,Min,Min,-\nSaw,0.5,0.05,\nLathe,1.5,0.75,3\n",
        "No,Station,parts/h,SCV,Queue\n2,Lathe,40,0.25,3\n1,Saw,120,0.01,0\n",
        "Station,Time,Unit,Variance,Buffer in\nSaw,30,s,9,0\nLathe,1.5,min,0.5625,3\n",
        "Station,Cycle time (s),,Buffer,\n,Mean,Std dev,Current,Max\nSaw,30,3,0,0\n\
         Lathe,90,45,3,9\n",
        "Station,CT (s),CV,Buffer,Qty\nSaw,30,0.1,0,500\nSaw subtotal,30\nLathe,90,0.5,3,500\n\
         Takt time,95\nMTBF in hours\n",
        "Station,Run,Time (s),Buffer\nSaw,1,27,0\nSaw,2,33,\nSaw,Avg,30,\nLathe,1,45,3\n\
         Lathe,2,135,3\n",
        "Station,Saw,Lathe\nCycle time (s),30,90\nCV %,10,50\nBuffer before,,3\n",
        "Station,Run,Time (s),Buffer before\nSaw,1,27,\nLathe,1,45,3\nSaw,2,33,\nLathe,2,135,3\n",
        "Station,Obs 1,Obs 2,Obs 3,Average,Buffer before\nSaw,27 s,33 s,,30 s,\n\
         Lathe,45 s,135 s,,90 s,3\n",
    ] {
        assert_eq!(
            stations(text, &[]),
            "Saw 30 0.01 1 0, Lathe 90 0.25 1 3",
            "{text}"
        );
    }
}

#[test]
fn every_layout_of_a_time_study_reads_alike() {
    for text in [
        "Glue (s),Press (min)\n27,0.75\n33,2.25\n",
        "Time study,2026-03-02\nObs.,Glue,Press,Operator\n,s,s,\n1,27,45,A\n2,33,135,B\nAverage,30,90,\nMin,27,45,\nRating,100,110,\n",
        "Lauf;Glue_s;Press_s\n1;27;45\n2;33;\n3;;135\n",
        "Timings (minutes),Glue,Press\n,0.45,0.75\n,0.55,2.25\nTotal,1,3\n",
        "Part,Station,Start,End\n1,Glue,45719.25,45719.2503125\n1,Press,45719.26,45719.2605208333\n\
         2,Glue,45719.27,45719.2703819444\n2,Press,45719.28,45719.2815625\n",
        "Time,Glue,Press\n08:00,0:27,0:45\n08:05,0:33,2:15\n",
    ] {
        assert_eq!(
            stations(text, &[]),
            "Glue 30 0.01 1 0, Press 90 0.25 1 0",
            "{text}"
        );
    }
}

#[test]
fn unlike_machines_keep_their_joint_rate_and_say_so() {
    let text = "Station,Machine,Cycle (s)\nDrill,D1,30\n,D2,60\n";
    assert_eq!(stations(text, &[]), "Drill 40 0 2 0");
    assert!(
        read_with(text, &[])
            .unwrap()
            .notes
            .iter()
            .any(|note| note.contains("differ in mean"))
    );
}

#[test]
fn a_stations_machines_stay_together_however_its_name_is_typed() {
    let text = "Machine,Station,Cycle (s)\nA,Säge 1,30\nB,Sa\u{308}ge1,30\nC,SÄGE １.,30\n";
    assert_eq!(stations(text, &[]), "Säge 1 30 0 3 0");
}

#[test]
fn a_station_may_have_total_in_its_name() {
    assert_eq!(
        stations(
            "Station,CT (s)\nTotal runout check,30\nLine total,30\n",
            &[]
        ),
        "Total runout check 30 0 1 0"
    );
}

#[test]
fn headers_in_any_language_can_be_mapped() {
    let text = "Asema;Aika;Puskuri\nSaha;0,5;2\nSorvi;1,5;\n";
    assert!(read_with(text, &[]).err().unwrap().contains("--column"));
    assert_eq!(
        stations(text, &["mean (min)=aika", "buffer_after=Puskuri"]),
        "Saha 30 0 1 0, Sorvi 90 0 1 2"
    );
}

#[test]
fn shares_and_breakdowns_read_in_each_form() {
    for (headers, cells) in [
        ("MTBF (min),MTTR (min),Scrap", "95,5,0.02"),
        ("Uptime,MTTR,Yield %", "95,300s,98"),
        ("MTBF,Availability %,Rejects", "95 min,0.95,2%"),
    ] {
        let line = read_with(&format!("Station,CT (s),{headers}\nSaw,30,{cells}\n"), &[])
            .unwrap()
            .study
            .line;
        let station = &line.stations[0];
        let stops = line.stations[0].breakdowns.as_ref().unwrap();
        assert!(
            (stops.mtbf - 5700.0).abs()
                + (stops.repair.mean() - 300.0).abs()
                + (station.scrap - 0.02).abs()
                < 1e-6,
            "{headers}"
        );
    }
}

#[test]
fn a_mistake_names_its_cell_and_a_remedy() {
    for (text, words) in [
        ("Station,CT (s)\n\nSaw,NaN\n", "cell B3|Saw|write one"),
        (
            "Station,CT (s)\nSaw,TBD\nMill,4\nPack,5\n",
            "cell B2|Saw|TBD",
        ),
        (
            "Station,CT (s),Distribution\nSaw,,fixed\nMill,4,fixed\n",
            "cell B2|Saw|no time",
        ),
        (
            "Machine,Station,CT (s)\nP1,Punch,NaN\nP2,Punch,8\nR1,Rivet,9\n",
            "cell C2|Punch",
        ),
        ("Station,CT (s)\nSaw,-4\n", "cell B2|Saw"),
        ("Station,CT (s)\nSaw,0\n", "cell B2|Saw"),
        ("Station,CT (s),SD (s)\nSaw,4,\n", "cell C2|variability|add"),
        ("Station,CT (s)\nSaw,4\nMill,\n", "cell B3|Mill|no time"),
        ("Station,CT (s)\nSaw,4\nsaw,5\n", "cell A3|at A2 too|rename"),
        (
            "Station,CT (s),Buffer after\nSaw,4,2.5\nMill,4,\n",
            "cell C2|whole number",
        ),
        (
            "Station,CT (s),MTFB (h),MTTR (h)\nSaw,4,2,1\n",
            "cell C1|`mtbf`|--column",
        ),
        ("Station,CT (s),CT (s)\nSaw,4,5\n", "both give mean"),
        (
            "Station,CT (s),Buffer (min)\nSaw,4,5\n",
            "cell C1|no unit of time",
        ),
        ("Station,CT (s/100 kg)\nSaw,4200\n", "cell B2|unit"),
        (
            "Station,CT (s),Scrap (ppm)\nSaw,4,50\n",
            "cell C2|percentages",
        ),
        (
            "Station,CT (s),Scrap (pcs)\nSaw,4,12\n",
            "cell C2|percentages",
        ),
        ("Station,CT (s),Uptime\nSaw,4,95%\n", "cell C2|Uptime|mttr"),
        ("Station,CT (ticks)\nSaw,4\n", "cell B2|unit"),
        ("Station,CT (s)\nSaw,4,5\n", "cell C2|more cells"),
        ("Station;CT (s)\nSaw;1.500\n", "cell B2|two ways"),
        ("Station,CT\nSaw,4 s\nMill,5\n", "cell B1|no unit"),
        (
            "Station,Saw,Mill\nAika,4,5\nSD (s),1,1\n",
            "cell A1|mean (s)=Aika",
        ),
        (
            "Time each (s),Job\n48,Cut\n39,Skive\n31,Box\n",
            "name=Job|mean=Time each",
        ),
        (
            "Cure,Coat,What\n420,420,Watched (min)\n40,45,Cycle time (s)\n",
            "cell A1|--column",
        ),
        ("Glue,Press\n4,5\n4,oops\n", "cell B3|Press|oops"),
        ("Station,Saw,Mill\nCT (s),4,inf\nCV,1,1\n", "cell C2|Mill"),
    ] {
        let error = read_with(text, &[])
            .err()
            .unwrap_or_else(|| panic!("read without complaint:\n{text}"));
        assert!(
            words.split('|').all(|word| error.contains(word)),
            "{error}\n{text}"
        );
    }
}

#[test]
fn a_workbooks_merged_cells_and_clock_formats_are_heeded() {
    use rust_xlsxwriter::{Format, Workbook};
    let read = |heading: &str| {
        let mut book = Workbook::new();
        let tab = book
            .add_worksheet()
            .write_row(0, 0, ["Station", heading, "Scrap"])
            .unwrap()
            .write_column(1, 0, ["Saw", "Mill"])
            .unwrap();
        tab.write_column_with_format(
            1,
            1,
            [42.0 / 1440.0; 2],
            &Format::new().set_num_format("h:mm"),
        )
        .unwrap();
        tab.merge_range(1, 2, 2, 2, "2%", &Format::new()).unwrap();
        read_workbook(&book.save_to_buffer().unwrap(), &Hints::default()).outcome
    };
    let mill = read("Cycle time").unwrap().study.line.stations[1].clone();
    assert_eq!((mill.cycle.mean(), mill.scrap), (2520.0, 0.02));
    let typed_as_minutes = read("Cycle time (mm:ss)").unwrap().study.line;
    assert_eq!(typed_as_minutes.stations[1].cycle.mean(), 42.0);
    assert!(
        read("Cycle time (min)")
            .err()
            .unwrap()
            .contains("hours and minutes")
    );
}

fn any_sheet() -> impl Strategy<Value = String> {
    const CELLS: &str = "Station|Machine|Run|CT (s)|Time|rate/h|SD|CV %|Variance|Buffer|\
        Buffer after|MTBF|MTTR (min)|Uptime|Yield|Min|Mode|Max|Obs 1|Unit|No|Total|Arrivals|Saw|\
        İß|min||||-|0|1|2|4.5|1,5|-3|95%|1:30|1e308|1e-320|2 h|80/h|#N/A|\"|(";
    let cell = prop::sample::select(CELLS.split('|').collect::<Vec<_>>());
    let rows = prop::collection::vec(prop::collection::vec(cell, 1..6), 0..6);
    (
        rows,
        prop::sample::select(vec![",", ";", "\t"]),
        prop::sample::select(vec!["", "Station,CT (s),SD (s),Machine\n", "Glue;Press\n"]),
    )
        .prop_map(|(rows, separator, header)| {
            header.to_owned()
                + &rows
                    .iter()
                    .map(|row| row.join(separator) + "\n")
                    .collect::<String>()
        })
}

proptest! {
    #![proptest_config(crate::testing::seeded(3000))]

    #[test]
    fn no_sheet_panics_and_each_line_file_says_what_was_read(text in prop_oneof![4 => any_sheet(), 1 => "\\PC{0,40}"]) {
        if let Ok(reading) = read_with(&text, &[]) {
            prop_assert_eq!(Study::from_toml(&reading.text).unwrap().line, reading.study.line);
        }
    }

    #[test]
    fn a_damaged_workbook_never_panics(at in 0..4_000_usize, byte: u8) {
        let mut bytes = include_bytes!("../../../../tests/data/sheets/workbook.xlsx").to_vec();
        bytes[at] = byte;
        if let Ok(reading) = read_workbook(&bytes, &Hints::default()).outcome {
            prop_assert_eq!(reading.study.line.buffers(), [0, 3, 5, 2]);
        }
    }
}
