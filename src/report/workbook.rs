//! The result as an xlsx workbook.

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::fit::{self, FitReport};
use super::numbers::spaced;
use super::table::{Cell, Table};
use super::terms::{self, source_with_noise};
use super::{
    Comparison, Dossier, Measure, inputs, layout, layout_inputs, levers, purchase, scenarios,
    tables,
};
use crate::evaluate::Performance;
use crate::line::Allocation;
use crate::line::text::excerpt;
use crate::optimize::{Improvement, Scenario};

// What the sheet reader knows an export by.
pub const SUMMARY_TAB: &str = "Summary";
pub const STATIONS_TAB: &str = "Stations";
pub const SAMPLES_TAB: &str = "Samples";
pub const STOPS_TAB: &str = "Stops";
const CREWS_TAB: &str = "Crews";
const PALLETS_TAB: &str = "Pallets";
pub const NAME_ROW: &str = "line";
pub const WHAT_IF_COLUMN: &str = "what-if";

const LEVERS_TAB: &str = "Levers";
const SCENARIOS_TAB: &str = "Scenarios";

/// What a tab holds under its header, less a row to say that the rest is cut.
const MOST_ROWS: usize = 1_048_574;
/// What a cell holds.
const MOST_CHARACTERS: usize = 32_767;

fn summary(dossier: &Dossier) -> Table {
    let description = &dossier.description;
    let (answer, own) = (description.answer, description.comparison);
    let Comparison {
        line,
        before,
        after,
    } = dossier.against_today();
    // A what-if's column comes last, so that the others stand where they always do.
    let wide_row = |label: &str, [today, edited]: [Cell; 2], best: Cell| {
        let mut row = vec![("", label.into()), ("today", today), ("recommended", best)];
        row.extend(dossier.what_if.as_ref().map(|_| (WHAT_IF_COLUMN, edited)));
        row
    };
    let row = |label: &str, today: Cell, best: Cell| wide_row(label, [today, Cell::Empty], best);
    let text = |text: String| Cell::from(text.as_str());
    let given = line.today();
    let given = [
        dossier
            .what_if
            .as_ref()
            .map_or(&given, |it| &it.saved.allocation),
        &given,
    ];
    let best = &answer.best.allocation;
    let mut rows = vec![wide_row(
        "buffers",
        given.map(|it| text(spaced(it))),
        text(spaced(best)),
    )];
    let pallets = |of: &Allocation| Cell::from(of.pallets.map(f64::from));
    rows.extend(
        best.pallets
            .map(|_| wide_row("pallets", given.map(pallets), pallets(best))),
    );
    for figures in own.rows() {
        let label = match line.unit.filter(|_| figures.measure == Measure::CycleTime) {
            Some(unit) => format!("{} ({})", figures.label, unit.symbol()),
            None => figures.label.into(),
        };
        let today = dossier.against_today().row(figures.measure).before;
        let earlier = [today, figures.before].map(|it| it.map(|figure| figure.value).into());
        rows.push(wide_row(&label, earlier, figures.after.value.into()));
    }
    let in_words = |label: &str, words: fn(&Performance) -> String| {
        let earlier = [before, own.before].map(|it| it.map(words).as_deref().into());
        wide_row(label, earlier, text(words(after)))
    };
    rows.extend([
        in_words("bottleneck", terms::bottleneck),
        in_words("method", source_with_noise),
        row("goal", Cell::Empty, description.goal.as_str().into()),
        row("finished", Cell::Empty, answer.is_finished().into()),
    ]);
    rows.extend(purchase::verdict(answer).map(|verdict| row("buy", Cell::Empty, text(verdict))));
    for change in dossier.what_if.iter().flat_map(|it| &it.changes) {
        rows.push(wide_row(
            "changed from the saved line",
            [Cell::Empty, change.as_str().into()],
            Cell::Empty,
        ));
    }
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

pub fn bytes(dossier: &Dossier) -> Result<Vec<u8>, XlsxError> {
    let answer = dossier.description.answer;
    let line = answer.line_today();
    let mut tabs = vec![
        (SUMMARY_TAB, summary(dossier)),
        (STATIONS_TAB, inputs::table(line)),
        ("Allocation", tables::exported_allocation(dossier)),
    ];
    tabs.extend(
        answer
            .frontier()
            .map(|frontier| ("Frontier", tables::frontier(frontier))),
    );
    tabs.push(("DP stages", tables::stages(answer)));
    tabs.extend(inputs::samples(line).map(|samples| (SAMPLES_TAB, samples)));
    let lost_time =
        layout::has_reasons(&answer.line).then(|| tables::lost_time(answer.performance()));
    // The tab opens again as today's crews, so their figures are today's too if an option adds to them.
    let of_these_crews = answer.today().filter(|_| answer.line.crews != line.crews);
    let of_these_crews = of_these_crews.unwrap_or(answer.performance());
    let of_some_lines = [
        ("Lost time", lost_time.unwrap_or_default()),
        (STOPS_TAB, layout_inputs::stops(line)),
        (CREWS_TAB, tables::crews(line, of_these_crews)),
        (PALLETS_TAB, layout_inputs::pallets(line)),
        ("Options", purchase::table(answer)),
        (
            LEVERS_TAB,
            dossier
                .levers
                .as_ref()
                .map(|found| levers::table(found, usize::MAX))
                .unwrap_or_default(),
        ),
        (SCENARIOS_TAB, scenarios::table(&dossier.scenarios)),
    ];
    tabs.extend(
        of_some_lines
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
    of_tabs(vec![(LEVERS_TAB, levers::table(found, top))])
}

pub fn of_scenarios(all: &[Scenario]) -> Result<Vec<u8>, XlsxError> {
    of_tabs(vec![(SCENARIOS_TAB, scenarios::table(all))])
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
