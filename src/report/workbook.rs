//! The result as an xlsx workbook.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::fit::{self, FitReport};
use super::numbers::spaced;
use super::table::{Cell, Table};
use super::terms::{self, source_with_noise};
use super::{Comparison, Description, Measure, inputs, layout, layout_inputs, levers, tables};
use crate::line::text::excerpt;
use crate::optimize::Improvement;

// What the sheet reader knows an export by.
pub const SUMMARY_TAB: &str = "Summary";
pub const STATIONS_TAB: &str = "Stations";
pub const SAMPLES_TAB: &str = "Samples";
pub const STOPS_TAB: &str = "Stops";
const CREWS_TAB: &str = "Crews";
const PALLETS_TAB: &str = "Pallets";
pub const NAME_ROW: &str = "line";

/// What a tab holds under its header, less a row to say that the rest is cut.
const MOST_ROWS: usize = 1_048_574;
/// What a cell holds.
const MOST_CHARACTERS: usize = 32_767;

fn summary(description: &Description) -> Table {
    let Description {
        answer, comparison, ..
    } = *description;
    let Comparison {
        line,
        before,
        after,
    } = comparison;
    let row = |label: &str, today: Cell, best: Cell| {
        vec![("", label.into()), ("today", today), ("recommended", best)]
    };
    let text = |text: String| Cell::from(text.as_str());
    let mut rows = vec![row(
        "buffers",
        text(spaced(&line.today())),
        text(spaced(&answer.best.allocation)),
    )];
    rows.extend(
        comparison
            .pallets()
            .map(|(today, best)| row("pallets", f64::from(today).into(), f64::from(best).into())),
    );
    for figures in comparison.rows() {
        let label = match line.unit.filter(|_| figures.measure == Measure::CycleTime) {
            Some(unit) => format!("{} ({})", figures.label, unit.symbol()),
            None => figures.label.into(),
        };
        let today = figures.before.map(|figure| figure.value);
        rows.push(row(&label, today.into(), figures.after.value.into()));
    }
    let bottleneck = before.map(terms::bottleneck);
    let method = before.map(source_with_noise);
    rows.extend([
        row(
            "bottleneck",
            bottleneck.as_deref().into(),
            text(terms::bottleneck(after)),
        ),
        row(
            "method",
            method.as_deref().into(),
            text(source_with_noise(after)),
        ),
        row("goal", Cell::Empty, description.goal.as_str().into()),
        row("finished", Cell::Empty, answer.is_finished().into()),
    ]);
    for remark in &description.remarks {
        rows.push(row("remark", Cell::Empty, remark.as_str().into()));
    }
    for warning in &description.warnings {
        rows.push(row("warning", Cell::Empty, warning.as_str().into()));
    }
    rows.extend(
        line.name
            .as_deref()
            .map(|name| row(NAME_ROW, name.into(), Cell::Empty)),
    );
    rows.into_iter().collect()
}

pub fn bytes(description: &Description) -> Result<Vec<u8>, XlsxError> {
    let answer = description.answer;
    let mut tabs = vec![
        (SUMMARY_TAB, summary(description)),
        (STATIONS_TAB, inputs::table(&answer.line)),
        ("Allocation", tables::allocation(description)),
    ];
    tabs.extend(
        answer
            .frontier()
            .map(|frontier| ("Frontier", tables::frontier(frontier))),
    );
    tabs.push(("DP stages", tables::stages(answer)));
    tabs.extend(inputs::samples(&answer.line).map(|samples| (SAMPLES_TAB, samples)));
    let line = &answer.line;
    let lost_time = layout::has_reasons(line).then(|| tables::lost_time(answer.performance()));
    let of_layout = [
        ("Lost time", lost_time.unwrap_or_default()),
        (STOPS_TAB, layout_inputs::stops(line)),
        (CREWS_TAB, tables::crews(line, answer.performance())),
        (PALLETS_TAB, layout_inputs::pallets(line)),
    ];
    tabs.extend(
        of_layout
            .into_iter()
            .filter(|(_, table)| !table.rows.is_empty()),
    );
    of_tabs(tabs)
}

pub fn of_fit(report: &FitReport) -> Result<Vec<u8>, XlsxError> {
    let row = |label: &str, text: &str| vec![("", label.into()), ("fit", text.into())];
    let figures = report.figures().into_iter().map(|it| row(&it[0], &it[1]));
    let warnings = report.warnings().into_iter().map(|it| row("Warning", &it));
    let notes = report.notes.iter().map(|note| row("Note", note));
    let summary = figures.chain(warnings).chain(notes).collect();
    of_tabs(vec![("Check", summary), ("Fit", fit::table(report))])
}

pub fn of_levers(found: &Improvement, top: usize) -> Result<Vec<u8>, XlsxError> {
    of_tabs(vec![("Levers", levers::table(found, top))])
}

fn of_tabs(tabs: Vec<(&str, Table)>) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    let bold = Format::new().set_bold();
    for (name, table) in tabs {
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
