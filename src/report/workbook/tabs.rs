//! Which tabs each workbook has.

use rust_xlsxwriter::{Chart, Workbook, XlsxError};

use super::charts;
use super::summary::summary;
use super::tab::{MOST_ROWS, Tab};
use crate::optimize::{Answer, Improvement, Objective, Scenario};
use crate::report::fit::{self, FitReport};
use crate::report::numbers::rate_label;
use crate::report::table::Table;
use crate::report::{Dossier, inputs, layout, layout_inputs, levers, purchase, scenarios, tables};

// What the sheet reader knows an export by.
pub const SUMMARY_TAB: &str = "Summary";
pub const STATIONS_TAB: &str = "Stations";
pub const SAMPLES_TAB: &str = "Samples";
pub const STOPS_TAB: &str = "Stops";
const CREWS_TAB: &str = "Crews";
const PALLETS_TAB: &str = "Pallets";

/// Rows from the top of one chart to that of the next.
const CHART_ROWS: usize = 16;

fn renamed(mut table: Table, old: &str, new: &'static str) -> Table {
    table
        .headings
        .iter_mut()
        .filter(|heading| **heading == old)
        .for_each(|heading| *heading = new);
    table
}

fn stages_tab(answer: &Answer) -> Tab {
    let score = match answer.goal.objective {
        Objective::Throughput => "throughput",
        Objective::Wip => "wip",
        Objective::CycleTime => "cycle_time",
        Objective::Blocking => "blocking",
        Objective::Weighted => "score",
    };
    Tab::of_results(
        "DP stages",
        renamed(tables::stages(answer), "score", score),
        answer.line.unit,
    )
}

fn levers_tab(found: &Improvement, top: usize) -> Tab {
    Tab::of_results(
        "Levers",
        renamed(levers::table(found, top), "half_width", "gain_half_width"),
        None,
    )
}

fn scenarios_tab(all: &[Scenario]) -> Tab {
    Tab::of_results("Scenarios", scenarios::table(all), None)
}

pub fn bytes(dossier: &Dossier) -> Result<Vec<u8>, XlsxError> {
    let answer = dossier.description.answer;
    let line = answer.line_today();
    let results = |name, table| Tab::of_results(name, table, line.unit);
    let allocation = results("Allocation", tables::exported_allocation(dossier));
    let frontier = answer
        .frontier()
        .map(|frontier| results("Frontier", tables::frontier(frontier)));
    let charts = [
        charts::places(&allocation, dossier.start()),
        frontier
            .as_ref()
            .and_then(|tab| charts::frontier(tab, rate_label(line.unit), dossier.start_line())),
    ];
    let mut tabs = vec![
        results(SUMMARY_TAB, summary(dossier)),
        Tab::as_it_is(STATIONS_TAB, inputs::table(line)),
        allocation,
    ];
    tabs.extend(frontier);
    tabs.push(stages_tab(answer));
    // The tab opens again as today's crews, so their figures are today's too if an option adds to them.
    let of_these_crews = answer.today().filter(|_| answer.line.crews != line.crews);
    let of_these_crews = of_these_crews.unwrap_or(answer.performance());
    let of_some_lines = [
        // One row too many has the tab say that it is full.
        inputs::samples(line, MOST_ROWS + 1).map(|samples| Tab::as_it_is(SAMPLES_TAB, samples)),
        layout::has_reasons(&answer.line).then(|| {
            results(
                "Lost time",
                tables::lost_time(dossier.description.comparison),
            )
        }),
        Some(Tab::as_it_is(STOPS_TAB, layout_inputs::stops(line))),
        Some(Tab::as_it_is(
            CREWS_TAB,
            tables::crews(line, of_these_crews),
        )),
        Some(Tab::as_it_is(PALLETS_TAB, layout_inputs::pallets(line))),
        Some(Tab::as_it_is("Options", purchase::table(answer))),
        dossier
            .levers
            .as_ref()
            .map(|found| levers_tab(found, usize::MAX)),
        Some(scenarios_tab(&dossier.scenarios)),
    ];
    tabs.extend(
        of_some_lines
            .into_iter()
            .flatten()
            .filter(|tab| tab.last_row() > 0),
    );
    of_tabs(&tabs, charts.into_iter().flatten().collect())
}

pub fn of_fit(report: &FitReport) -> Result<Vec<u8>, XlsxError> {
    let row = |label: &str, text: &str| vec![("", label.into()), ("fit", text.into())];
    let figures = report.figures().into_iter().map(|it| row(&it[0], &it[1]));
    let warnings = report.warnings().into_iter().map(|it| row("Warning", &it));
    let notes = report.notes.iter().map(|note| row("Note", note));
    let summary = figures.chain(warnings).chain(notes).collect();
    of_tabs(
        &[
            Tab::as_it_is("Check", summary),
            Tab::of_results("Fit", fit::table(report), None),
        ],
        Vec::new(),
    )
}

pub fn of_levers(found: &Improvement, top: usize) -> Result<Vec<u8>, XlsxError> {
    of_tabs(&[levers_tab(found, top)], Vec::new())
}

pub fn of_scenarios(all: &[Scenario]) -> Result<Vec<u8>, XlsxError> {
    of_tabs(&[scenarios_tab(all)], Vec::new())
}

/// The charts stand beside the first tab's table.
fn of_tabs(tabs: &[Tab], mut charts: Vec<Chart>) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    for tab in tabs {
        let mut sheet = tab.sheet()?;
        for (row, chart) in (1..).step_by(CHART_ROWS).zip(charts.drain(..)) {
            sheet.insert_chart(row, tab.table.headings.len() as u16 + 1, &chart)?;
        }
        book.push_worksheet(sheet);
    }
    book.save_to_buffer()
}
