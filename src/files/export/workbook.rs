//! The result as an xlsx workbook.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::Export;
use crate::evaluate::Measure;
use crate::files::tables::{self, Cell, Table};
use crate::line::TimeUnit;
use crate::line::text::{excerpt, joined};
use crate::optimize::Frontier;

/// What a tab holds under its header, less a row to say that the rest is cut.
const MOST_ROWS: usize = 1_048_574;
const MOST_CHARACTERS: usize = 32_767;

fn summary(Export { line, found, .. }: &Export) -> Table {
    let row = |label: &str, today: Cell, best: Cell| {
        vec![("", label.into()), ("today", today), ("recommended", best)]
    };
    let today = found.today.as_ref();
    let best = found.performance();
    let figure = |measure: Measure| {
        let of = |performance: &crate::evaluate::Performance| match measure {
            Measure::Throughput => TimeUnit::rate_for_people(line.unit, performance.throughput),
            Measure::Wip => performance.wip,
            Measure::CycleTime => performance.cycle_time,
        };
        let unit = line
            .unit
            .filter(|_| measure == Measure::CycleTime)
            .map(|unit| format!(" ({})", unit.symbol()));
        row(
            &(measure.label(line.unit).to_owned() + &unit.unwrap_or_default()),
            today.map(of).into(),
            of(best).into(),
        )
    };
    let mut rows = vec![row(
        "buffers",
        joined(&line.buffers(), " ").as_str().into(),
        joined(&found.buffers, " ").as_str().into(),
    )];
    rows.extend(Measure::ALL.map(figure));
    rows.push(row(
        "bottleneck",
        today.map(|today| today.bottleneck.as_str()).into(),
        best.bottleneck.as_str().into(),
    ));
    rows.push(row(
        "method",
        today
            .map(|today| today.source_with_noise())
            .as_deref()
            .into(),
        best.source_with_noise().as_str().into(),
    ));
    rows.push(row("goal", Cell::Empty, found.aim().as_str().into()));
    rows.push(row("finished", Cell::Empty, found.finished.into()));
    rows.into_iter().collect()
}

pub fn bytes(export: &Export, frontier: &Frontier) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    let bold = Format::new().set_bold();
    for (name, table) in [
        ("Summary", summary(export)),
        ("Stations", tables::inputs(export.line)),
        ("Allocation", tables::allocation(export.line, export.found)),
        ("Frontier", tables::frontier(frontier)),
        (
            "DP stages",
            tables::stages(export.line, &export.found.stages),
        ),
    ] {
        let tab = book.add_worksheet().set_name(name)?;
        tab.write_row_with_format(0, 0, table.headings, &bold)?
            .set_freeze_panes(1, 0)?;
        for (row, cells) in (1..).zip(table.rows.iter().take(MOST_ROWS)) {
            for (column, cell) in (0..).zip(cells) {
                // A string cell is never run as a formula.
                match cell {
                    Cell::Text(text) if text.len() > MOST_CHARACTERS => {
                        tab.write_string(row, column, excerpt(text))?
                    }
                    Cell::Text(text) => tab.write_string(row, column, text)?,
                    Cell::Number(number) => tab.write_number(row, column, *number)?,
                    Cell::Empty => continue,
                };
            }
        }
        if table.rows.len() > MOST_ROWS {
            tab.write_string(
                MOST_ROWS as u32 + 1,
                0,
                "The tab is full. `optimize --stages --format csv` prints every row.",
            )?;
        }
        tab.autofit();
    }
    book.save_to_buffer()
}
