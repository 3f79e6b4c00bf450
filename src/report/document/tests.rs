//! One small document in each form.

use calamine::{Data, Reader};

use super::csv::Mark;
use super::workbook::{Tab, Workbook};
use super::*;
use crate::line::TimeUnit::{Minute, Second};
use crate::report::terms::Activity;

/// A name that a spreadsheet, a browser and a terminal would each obey.
const HOSTILE: &str = "=<b>\u{1b}";

/// Two lines in two units of time, and a column that is named by the user.
fn table() -> Table {
    let rows = [("车床", Second, 0.25), (HOSTILE, Minute, 1.0 / 3.0)];
    let mut table = Table::over(&rows).names(1).released("name,rate,time");
    table.column("name", "Name", |it| it.0);
    table.column(HOSTILE, HOSTILE, |it| Format::Share.of(it.2));
    table.column("time", "Time", |it| Format::Time(Some(it.1)).of(3.0));
    table.data("rate", |it| Format::Rate(Some(it.1)).of(it.2));
    table.shown("Bar", |&(.., share)| {
        let activity = Activity::Down;
        Value::Shares([Segment { activity, share }].into())
    });
    table.finish()
}

fn document() -> Document {
    let mut document = Document::new("Subject", Some(HOSTILE));
    let mut figures = KeyFigures::default();
    figures.add("WIP", HOSTILE);
    document.push(Block::Lead(Prose::of("Buy ").strong(HOSTILE)));
    document.push(Block::KeyFigures(figures));
    document.heading("Section");
    document.optional_table("Absent", Table::default());
    document.caption("Above");
    document.table(table());
    document
}

#[test]
fn text_aligns_the_columns_for_people_and_leaves_out_headings_and_bars() {
    let wanted = "=<b>?\n\nBuy =<b>?\n\nWIP  =<b>?\n\nAbove\n\
        Name   =<b>?      Time\n\
        车床   25.0%    3.00 s\n\
        =<b>?  33.3%  3.00 min\n";
    assert_eq!(text::render(&document()), wanted);
}

#[test]
fn csv_keeps_released_columns_first_and_guards_keys_and_cells() {
    let wanted = "\u{feff}name,rate,time,'=<b>?\n车床,0.25,3,0.25\n\
        '=<b>?,0.3333333333333333,3,0.3333333333333333\n";
    assert_eq!(csv::render(&table(), Mark::ForExcel), wanted.as_bytes());
}

#[test]
fn a_page_escapes_every_text_and_draws_bars_with_their_key() {
    let page = html::render(&document());
    for wanted in [
        "<h1>Subject: =&lt;b&gt;?</h1>",
        "Buy <b>=&lt;b&gt;?</b>",
        "<h2>Section</h2>",
        "<th>Name</th><th>=&lt;b&gt;?</th><th>Time</th><th>Bar</th>",
        r#"<i class="down" style="width:25.00%" title="down 25.0%">25%</i>"#,
        r#"<span class="key down">"#,
    ] {
        assert!(page.contains(wanted), "no `{wanted}` in {page}");
    }
    assert!(!page.contains("=<b>") && !page.contains("Absent"));
}

#[test]
fn a_workbook_converts_and_rounds_results_and_leaves_inputs_alone() {
    let mut book = Workbook::default();
    book.tabs.push(Tab::of_results("Results", table()));
    book.tabs.push(Tab::of_inputs("Inputs", table()));
    let bytes = std::io::Cursor::new(workbook::render(book).unwrap());
    let mut book = calamine::Xlsx::new(bytes).unwrap();
    let third = 1.0 / 3.0;
    for (tab, headings, numbers) in [
        (
            "Results",
            "rate (parts/h),time (s)",
            [20.0, 180.0, 0.3333333],
        ),
        ("Inputs", "rate,time", [third, 3.0, third]),
    ] {
        let cells = book.worksheet_range(tab).unwrap();
        assert_eq!(cells.headers().unwrap()[1..3].join(","), headings);
        let last = cells.rows().next_back().unwrap();
        assert_eq!(last[0], Data::String("=<b>?".into()));
        assert_eq!(last[1..], numbers.map(Data::Float));
    }
}
