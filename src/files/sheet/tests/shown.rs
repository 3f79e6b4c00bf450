//! Workbooks whose cells show something other than what they store.

use rust_xlsxwriter::{Format, Workbook};
use serde_json::{Value, json};

use super::workbooks::{data, ods, refusal, texts, xlsx};
use crate::files::Source;
use crate::files::sheet::{Hints, Reading, read_workbook};
use crate::files::tables::cells::of_workbook;
use crate::line::Line;

/// A line under the keys of `expected.jsonl`.
fn facts(line: &Line) -> Value {
    let stations = || line.stations.iter();
    let stops = stations().filter_map(|it| it.breakdowns.as_ref());
    let whole = |seconds: f64| {
        assert!((seconds - seconds.round()).abs() < 1e-6, "{seconds}");
        seconds.round() as u64
    };
    json!({
        "names": Vec::from_iter(stations().map(|it| &it.name)),
        "times": Vec::from_iter(stations().map(|it| whole(it.cycle.mean()))),
        "buffers": line.buffers(),
        "mttr": Vec::from_iter(stops.map(|it| whole(it.repair.mean()))),
        "costs": Vec::from_iter(line.upgrades.iter().map(|it| it.cost)),
    })
}

#[track_caller]
fn read(bytes: &[u8]) -> Reading {
    read_workbook(bytes, &Hints::default()).outcome.unwrap()
}

#[test]
fn each_sheet_with_a_trait_of_its_format_is_read_as_it_is_seen() {
    let expected = String::from_utf8(data("expected.jsonl")).unwrap();
    let rows = expected
        .lines()
        .map(|row| serde_json::from_str::<Value>(row).unwrap());
    let sheets = Vec::from_iter(rows.filter(|row| row["log"].is_null()));
    assert_eq!(sheets.len(), 12);
    for row in sheets {
        let name = row["file"].as_str().unwrap();
        let source = Source::of_bytes(name.as_ref(), data(name), &Hints::default(), &mut None);
        let facts = facts(&source.unwrap().study().unwrap().line);
        for (key, wanted) in row.as_object().unwrap() {
            if !["file", "means", "may_ask"].contains(&key.as_str()) {
                assert_eq!(&facts[key], wanted, "{name}: {key}");
            }
        }
    }
}

#[test]
fn every_kind_of_workbook_is_read_as_it_is_seen_and_says_so() {
    for name in ["seen.xlsx", "seen.xls", "seen.ods"] {
        let reading = read(&data(name));
        let wanted = json!({
            "names": ["Saw", "Lathe", "Test", "Pack"],
            "times": [42, 120, 90, 65],
            "buffers": [0, 6, 2000, 0],
            "mttr": [300, 600, 90],
            "costs": [42_000, 1_250_000, 6_500, 7_000, 8_000],
        });
        assert_eq!(facts(&reading.study.line), wanted, "{name}");
        let notes = reading.notes.join("\n");
        for note in [
            "cell A3 is read as `Lathe`, without the text that is struck through; the same goes for D3",
            "cell C2 is read as `42`, without the small mark",
            "cell D6 is read as empty",
            "column `Cycle time (s)` is left out: it is hidden",
            "`Old drill`, is left out: it is hidden",
            "tab `Options`, cell B4 is read as `6.5`, in the thousands",
        ] {
            assert!(notes.contains(note), "{name} lacks {note}:\n{notes}");
        }
    }
}

#[test]
fn a_number_reads_as_its_format_shows_it() {
    for (code, number, wanted) in [
        ("General", 1.25, "1.25"),
        ("#,##0.00_);[Red](#,##0.00)", 1234.5, "1234.5"),
        ("#,##0.00_);[Red](#,##0.00)", -5.0, "-5"),
        ("0.00E+00", 120.0, "120"),
        ("0E+00", 120.0, "120"),
        ("# ?/?", 1.5, "1.5"),
        ("#\\ ##0", 1234.0, "1234"),
        ("0.0%", 0.955, "95.5%"),
        ("0\"%\"", 95.0, "95 %"),
        ("0.0 \"min\"", 1.5, "1.5 min"),
        ("0.0\\ \\m\\i\\n", 1.5, "1.5 min"),
        ("0 s", 42.0, "42 s"),
        ("0 [$min-409]", 5.0, "5 min"),
        ("General\" h\"", 2.0, "2 h"),
        ("#,##0,\"k\"", 42_500.0, "42500"),
        ("$0.0,,\"m\"", 1_250_000.0, "1250000"),
        ("0.0,\"k/h\"", 3600.0, "3600 /h"),
        ("0,.0\" s\"", 42_500.0, "42.5 s"),
        ("#,##0,", 42_500.0, "42.5"),
        ("[<60]0\" s\";0\" min\"", 59.0, "59 s"),
        ("[<60]0\" s\";0\" min\"", 60.0, "60 min"),
        ("[>=1]0\" h\";[<0]0;0%", 0.5, "50%"),
        ("[<0.04]mm:ss;[h]:mm", 0.0625, "1:30"),
        ("0\" s\";0\" min\"", -2.0, "-2 min"),
        ("0\" s\";;\"-\";@", 0.0, "0 s"),
        ("0;0;\"n/a\"", 0.0, "n/a"),
        ("[=1]\"Running\";[=0]\"Down\"", 0.0, "Down"),
        (";;;", 7.0, ""),
        ("@", 7.0, "7"),
        ("00\\:00", 42.0, "0:42"),
        ("0\":\"00\":\"00.0", 10_230.5, "1:02:30.5"),
        ("0\" min \"00\" s\"", 130.0, "1 min 30 s"),
        ("0000-00-00", 20_260_414.0, "2026-04-14"),
        ("h:mm", 42.0 / 1440.0, "0:42"),
        ("h:mm", 42.0 / 86400.0, "0:00:42"),
        ("[h]:mm", 50.0, "1200:00"),
        ("[h]:mm", 46_126.25, "2026-04-14 06:00:00"),
        ("mm:ss.0", 62.5 / 86400.0, "0:01:02.5"),
        ("[$-F400]h:mm:ss\\ AM/PM", 0.75, "18:00:00"),
        ("yyyy\\-mm\\-dd;@", 46_126.0, "2026-04-14"),
        ("h:mm", 46_126.25, "2026-04-14 06:00:00"),
    ] {
        let mut book = Workbook::new();
        let format = Format::new().set_num_format(code);
        book.add_worksheet()
            .write_with_format(0, 0, number, &format)
            .unwrap();
        let tabs = of_workbook(&book.save_to_buffer().unwrap(), false).unwrap();
        assert_eq!(texts(&tabs[0]), wanted, "{code}");
    }
}

#[test]
fn runs_of_text_are_read_as_they_are_seen() {
    let run = |font: &str, text: &str| format!("<r><rPr>{font}</rPr><t>{text}</t></r>");
    let struck = |text| run("<strike/>", text);
    let raised = |text| run("<vertAlign val='superscript'/>", text);
    let bare = |text: &str| format!("<r><t>{text}</t></r>");
    for (style, runs, wanted) in [
        (0, struck("4") + &bare(" -&gt; 6"), "6"),
        (0, bare("6 ") + &struck("4"), "6"),
        (1, bare("4") + &run("", "6"), "6"),
        (0, struck("4") + &bare(" ") + &struck("6"), "~4 6"),
        (0, struck("Drill") + &bare(" (sold)"), "~Drill (sold)"),
        (0, raised("a)") + &bare("42"), "42"),
        (0, bare("42 s") + &raised("2"), "42 s"),
        (0, bare("CV") + &raised("2"), "CV²"),
        (0, bare("1") + &raised("st") + &bare(" cut"), "1st cut"),
        (0, raised("42"), "42"),
        (0, bare("旋盤") + "<rPh><t>せんばん</t></rPh>", "旋盤"),
        (0, bare("A_x0020_B_x"), "A B_x"),
    ] {
        let tab = format!("<row><c s='{style}' t='inlineStr'><is>{runs}</is></c></row>");
        let tabs = of_workbook(&xlsx(&tab), false).unwrap();
        assert_eq!(texts(&tabs[0]), wanted, "{runs}");
    }
    assert_eq!(
        super::stations("Station,CT (s),CV²\nSaw,30,0.25\n", &[]),
        "Saw 30 0.25 1 0"
    );
}

#[test]
fn a_count_in_thousands_is_not_read_without_them() {
    let text = "Station,CT (s),Buffer before\nSaw,30,0\nMill,30,4\nPack,30,2k\n";
    assert!(
        super::read_with(text, &[])
            .err()
            .unwrap()
            .contains("cell C4")
    );
}

#[test]
fn what_lies_over_an_open_documents_cells_is_no_part_of_them() {
    let cells = "<table-cell><p>Saw</p><frame><text-box><p>7</p></text-box></frame></table-cell>\
        <table-cell><g><rect><p>8</p></rect></g></table-cell>\
        <table-cell><frame><table><table-row><table-cell><p>9</p></table-cell></table-row></table></frame>\
        <p>42</p></table-cell>";
    assert_eq!(texts(&ods("", cells)), "Saw|42");
}

/// A line with options, in which one cell is struck through or one column is hidden.
fn marked(struck: &str, hidden_column: u16) -> Vec<u8> {
    let mut book = Workbook::new();
    for tab in [
        "Station,Cycle time (s),Buffer before,Next,Takt (s)\nSaw,30,0,Pack,50\nPack,40,4,exit,50",
        "No,Option,Cost,Station,Set\n1,Twin,900,Saw,machines = 2\n2,Fast,800,Saw,mean = 20 s",
    ] {
        let sheet = book.add_worksheet();
        sheet.set_column_hidden(hidden_column).unwrap();
        for (row, cells) in (0..).zip(tab.lines()) {
            for (column, text) in (0..).zip(cells.split(',')) {
                let format = match text == struck {
                    true => Format::new().set_font_strikethrough(),
                    false => Format::new(),
                };
                sheet.write_with_format(row, column, text, &format).unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_cell_that_is_struck_through_is_never_read_silently() {
    for (struck, place) in [
        ("exit", "cell D3"),
        ("900", "cell C2"),
        ("mean = 20 s", "cell E3"),
    ] {
        let question = refusal(&marked(struck, 9));
        assert!(
            question.contains(place) && question.contains("struck through"),
            "{question}"
        );
    }
    assert_eq!(
        facts(&read(&marked("Twin", 9)).study.line)["costs"],
        json!([800])
    );
    let reading = read(&marked("Buffer before", 9));
    assert_eq!(reading.study.line.buffers(), [0, 0]);
    assert!(
        reading
            .notes
            .concat()
            .contains("`Buffer before` is left out: it is struck")
    );
}

#[test]
fn a_hidden_column_that_none_replaces_is_read_with_a_note() {
    let reading = read(&marked("", 1));
    assert_eq!(facts(&reading.study.line)["times"], json!([30, 40]));
    assert!(
        reading
            .notes
            .concat()
            .contains("`Cycle time (s)` is hidden")
    );
}

#[test]
fn conditional_formatting_that_strikes_text_gets_a_note() {
    let notes = |style: u8| {
        let tab = format!(
            "<conditionalFormatting sqref='A2:C9'><cfRule dxfId='{style}'/></conditionalFormatting>"
        );
        of_workbook(&xlsx(&tab), false).unwrap()[0].notes.concat()
    };
    assert_eq!(notes(0), "");
    assert!(notes(1).contains("may strike through A2:C9"));
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn no_format_code_panics(code in "[-0#?.,;%@_*\"\\\\\\[\\]<>=$hmsdEk: é]{1,16}", number in -1e7..1e7) {
        let mut book = Workbook::new();
        let format = Format::new().set_num_format(&code);
        book.add_worksheet().write_with_format(0, 0, number, &format).unwrap();
        // A panic would be caught, and come out as a damaged workbook.
        proptest::prop_assert!(of_workbook(&book.save_to_buffer().unwrap(), false).is_ok());
    }
}
