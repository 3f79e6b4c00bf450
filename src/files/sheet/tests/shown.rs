//! Workbooks whose cells show something other than what they store.

use std::io::{Cursor, Write};
use std::path::Path;

use rust_xlsxwriter::{Format, Workbook};
use serde_json::{Value, json};

use crate::files::Source;
use crate::files::sheet::cells::{Grid, Row, of_workbook};
use crate::files::sheet::{Hints, Reading, read_workbook};
use crate::line::Line;

fn data(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/formats");
    std::fs::read(folder.join(name)).unwrap()
}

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

#[track_caller]
fn refusal(bytes: &[u8]) -> String {
    let source = Source::of_bytes("a.xls".as_ref(), bytes.into(), &Hints::default(), &mut None);
    source.unwrap_err().to_string()
}

/// The cells of each row, with `~` before one that is struck through.
pub fn texts(grid: &Grid) -> String {
    let row = |row: Row| {
        let cells = row
            .cells()
            .map(|it| ["", "~"][usize::from(it.is_struck)].to_owned() + it.text);
        Vec::from_iter(cells).join("|")
    };
    Vec::from_iter(grid.rows().map(row)).join("\n")
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        let options = zip::write::SimpleFileOptions::default();
        archive.start_file(*name, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook of one tab whose parts have odd names. Style 1 is struck, and style 2 is a clock.
fn xlsx(tab: &str) -> Vec<u8> {
    let link =
        |id, kind, target| format!("<Relationship Id='{id}' Type='x/{kind}' Target='{target}'/>");
    let links =
        link("a", "worksheet", "../Tabs/./My%20Tab.xml") + &link("b", "styles", "/looks.xml");
    zipped(&[
        (
            "_rels\\.rels",
            &link("a", "officeDocument", "/Book/main.xml"),
        ),
        ("book/MAIN.xml", "<x:sheet name='Line' r:id='a'/>"),
        ("/book/_rels/main.xml.rels", &links),
        (
            "looks.xml",
            "<fonts><font><strike val='0'/></font><font><strike/></font></fonts>\
             <cellXfs><xf/><xf fontId='1'/><xf numFmtId='21'/></cellXfs>\
             <dxfs><dxf><font><b/></font></dxf><dxf><font><strike/></font></dxf></dxfs>",
        ),
        ("tabs\\my tab.xml", tab),
    ])
}

fn ods(styles: &str, cells: &str) -> Grid {
    let content = format!("{styles}<table name='Line'><table-row>{cells}</table-row></table>");
    of_workbook(&zipped(&[("content.xml", &content)]), false)
        .unwrap()
        .remove(0)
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

#[test]
fn a_workbook_that_cannot_be_read_is_named_for_what_it_is() {
    let compound = |name: &str, bytes: &[u8]| {
        let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
        file.create_stream(name).unwrap().write_all(bytes).unwrap();
        file.into_inner().into_inner()
    };
    let manifest = ("META-INF/manifest.xml", "<manifest:encryption-data/>");
    for (bytes, words) in [
        (data("encrypted.xlsx"), "encrypted with a password"),
        (
            compound("Workbook", b"\x09\x08\x02\0\0\x06\x2f\0\0\0"),
            "encrypted with a password",
        ),
        (
            zipped(&[manifest, ("content.xml", "?")]),
            "encrypted with a password",
        ),
        (compound("\u{9}DRMContent", b"?"), "rights management"),
        (
            b"\x09\0\x04\0\x02\0\x10\0".into(),
            "Excel 2 worksheet, a format too old",
        ),
        (
            b"\x09\x04\x06\0\0\0\x10\0".into(),
            "Excel 4 worksheet, a format too old",
        ),
        (b"\0\0\x02\0\x06\x04".into(), "Lotus 1-2-3"),
        (zipped(&[("word/document.xml", "")]), "a Word document"),
        (
            zipped(&[("line.csv", "")]),
            "a zip archive, and no workbook",
        ),
        (xlsx("<row><c><v>4"), "cut short"),
        (xlsx("<c t='s'><v>4</v></c>"), "cell A1 has lost its text"),
    ] {
        let refusal = refusal(&bytes);
        assert!(refusal.contains(words), "{refusal}");
    }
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
