//! The tabs of an answer's workbook. Their names and headings are promised.

use super::data::{AnswerReport, Compared};
use super::headline::Headline;
use crate::line::text::first_chars;
use crate::line::{Allocation, CardKind, Named};
use crate::line::{Line, Section};
use crate::report::comparison::{Comparison, SideNames};
use crate::report::document::workbook::{MOST_ROWS, Plotted, Tab, Workbook};
use crate::report::document::{Cell, Format, Table};
use crate::report::forms::Report;
use crate::report::frontier::FrontierReport;
use crate::report::levers::LeverReport;
use crate::report::measure::Measure;
use crate::report::numbers::rate_label;
use crate::report::risk::RiskReport;
use crate::report::scenarios::ScenarioReport;
use crate::report::{
    inputs, layout_inputs, losses, money, numbers, operation_inputs, products, purchase, stages,
    terms,
};

// What the sheet reader knows an export by, and looks for in it.
pub const SUMMARY_TAB: &str = "Summary";
pub const STATIONS_TAB: &str = "Stations";
pub const SAMPLES_TAB: &str = "Samples";
pub const STOPS_TAB: &str = "Stops";
pub const LINE_TAB: &str = "Line file";
pub const NAME_ROW: &str = "line";
pub const UNREAD_ROW: &str = "only the line file opens with";
pub const WHAT_IF_COLUMN: &str = "what-if";
/// The reader keeps only the start of a longer cell.
const MOST_IN_A_CELL: usize = 900;

/// A tab that says what a line is, with what `--set` calls the subject of each row.
pub struct InputTab {
    pub name: &'static str,
    pub table: Table,
    pub owners: Vec<String>,
}

/// Those whose cells may be changed, in a workbook that holds its line file.
pub fn input_tabs(line: &Line) -> [InputTab; 10] {
    let stations = || line.stations.iter();
    let tab = |name, table: Table, owners: &mut dyn Iterator<Item = String>| InputTab {
        name,
        owners: owners.take(table.row_count).collect(),
        table,
    };
    let named = |name: &str| std::iter::repeat(name.to_owned());
    let mut options = purchase::options(line, None);
    // That column is of the answer.
    options
        .columns
        .retain(|it| it.key.as_deref() != Some("chosen"));
    let mut sizes = Table::over(&line.crews);
    sizes.data("size", |it| it.size);
    let keepers = operation_inputs::with_hours(line).map(|(section, _)| {
        if section == Section::Top {
            ""
        } else {
            operation_inputs::keeper(line, section)
        }
        .to_owned()
    });
    [
        tab(
            STATIONS_TAB,
            inputs::table(line),
            &mut named("arrivals")
                .take(line.arrivals.iter().count())
                .chain(stations().map(|it| it.name.clone())),
        ),
        tab(
            SAMPLES_TAB,
            inputs::samples(line, MOST_ROWS),
            &mut named(SAMPLES_TAB),
        ),
        tab(
            STOPS_TAB,
            layout_inputs::listed_stops(line),
            &mut stations().flat_map(|it| {
                it.stops
                    .iter()
                    .map(|stop| format!("{}/{}", it.name, stop.name))
            }),
        ),
        tab(
            "Crews",
            sizes.finish(),
            &mut line.crews.iter().map(|it| it.name.clone()),
        ),
        tab(
            "Pallets",
            layout_inputs::cards(line, CardKind::Pallets),
            &mut named("pallets"),
        ),
        tab(
            "Options",
            options,
            &mut line.upgrades.iter().map(|it| it.name.clone()),
        ),
        tab(
            "Products",
            operation_inputs::products(line),
            &mut line.mix.products.iter().map(|it| it.name.clone()),
        ),
        tab(
            "By product",
            operation_inputs::recipes(line),
            &mut stations().flat_map(|it| {
                it.recipes
                    .iter()
                    .map(|own| format!("{}/{}", it.name, line.mix.products[own.product].name))
            }),
        ),
        tab("Hours", operation_inputs::hours(line), &mut { keepers }),
        tab(
            "CONWIP",
            layout_inputs::cards(line, CardKind::Conwip),
            &mut named("conwip"),
        ),
    ]
}

/// A row for each line of a text. What a cell cannot hold goes on in the next rows, between bars.
fn line_file(text: &str) -> Table {
    let mut rows = Vec::new();
    for mut rest in text.lines().filter(|line| !line.trim().is_empty()) {
        let first = first_chars(rest, MOST_IN_A_CELL).trim_end();
        rows.push(first.to_owned());
        rest = &rest[first.len()..];
        while !rest.is_empty() {
            let piece = first_chars(rest, MOST_IN_A_CELL);
            rows.push(format!("|{piece}|"));
            rest = &rest[piece.len()..];
        }
    }
    let mut table = Table::over(&rows);
    table.data("line file", |it| it);
    table.finish()
}

pub(super) fn of(report: &AnswerReport) -> Workbook {
    let answer = report.answer;
    let line = answer.line_today();
    let allocation = Tab::of_results("Allocation", report.allocation());
    let frontier = (answer.frontier())
        .map(|frontier| Tab::of_results("Frontier", FrontierReport { line, frontier }.table()));
    let plotted = |key, label| Plotted { key, label };
    let today = plotted("buffer_today", report.start());
    let series = [today, plotted("buffer", "Recommended")];
    let places = allocation.bar_chart("Places before each station", "name", &series);
    let title = format!("What each budget buys on {}", report.start_line());
    let up = plotted("throughput", rate_label(line.unit));
    let across = plotted("budget", "budget");
    let curve = (frontier.as_ref()).and_then(|tab| tab.curve(&title, across, up));
    let mut tabs = vec![
        Tab::of_results(SUMMARY_TAB, summary(report)),
        Tab::of_inputs(STATIONS_TAB, inputs::table(line)),
        allocation,
    ];
    tabs.extend(frontier);
    let stages = stages::table(answer, &answer.stages);
    tabs.push(Tab::of_results("DP stages", stages));
    // The tab opens again as today's crews, so their figures are today's too if an option adds to them.
    let of_crews = answer.today().filter(|_| answer.line.crews != line.crews);
    let of_crews = Comparison::new(line, None, of_crews.unwrap_or(answer.performance()));
    let lost_time = losses::stops(Comparison::of(answer), SideNames::NONE);
    let options = purchase::options(line, Some(answer.line.bought));
    let mut optional = vec![
        // One row too many has the tab say that it is full.
        Tab::of_inputs(SAMPLES_TAB, inputs::samples(line, MOST_ROWS + 1)),
        Tab::of_results("Lost time", lost_time),
        Tab::of_inputs(STOPS_TAB, layout_inputs::listed_stops(line)),
        Tab::of_inputs("Crews", losses::crews(of_crews, SideNames::NONE)),
        Tab::of_inputs("Pallets", layout_inputs::cards(line, CardKind::Pallets)),
        Tab::of_inputs("Options", options),
        Tab::of_results(
            "Output by product",
            products::table(Comparison::of(answer), SideNames::NONE),
        ),
        Tab::of_inputs("Products", operation_inputs::products(line)),
        Tab::of_inputs("By product", operation_inputs::recipes(line)),
        Tab::of_inputs("Hours", operation_inputs::hours(line)),
        Tab::of_inputs("CONWIP", layout_inputs::cards(line, CardKind::Conwip)),
    ];
    if let Some(found) = report.levers {
        optional.extend(
            LeverReport {
                found,
                top: None,
                spread: None,
            }
            .workbook()
            .tabs,
        );
    }
    optional.extend(ScenarioReport(report.scenarios).workbook().tabs);
    optional.push(Tab::of_results("Gains alone", purchase::own_gains(answer)));
    if let Some(risk) = report.risk {
        optional.extend(
            RiskReport {
                risk,
                data_file: &report.data_file,
            }
            .workbook()
            .tabs,
        );
    }
    optional.extend(
        report
            .line_file
            .map(|text| Tab::of_inputs(LINE_TAB, line_file(text))),
    );
    tabs.extend(optional.into_iter().filter(|tab| !tab.is_empty()));
    let charts = places.into_iter().chain(curve).collect();
    Workbook { tabs, charts }
}

/// The first tab: the answer, and today beside the best.
fn summary(report: &AnswerReport) -> Table {
    let (answer, description) = (report.answer, &report.description);
    let none = Cell::default;
    let of_best = |label, text: &str| Compared::new(label, none(), none(), text.into());
    let mut rows = vec![
        of_best("answer", &Headline::of(answer).full),
        report.of_allocations("buffers", &|it: &Allocation| {
            numbers::buffers(&answer.line, it).into()
        }),
    ];
    rows.extend(report.cards());
    for (measure, mut row) in Measure::ALL.iter().zip(report.measures()) {
        if let Format::Time(Some(unit)) = measure.spec(answer.line.unit).format {
            row.label += &format!(" ({})", unit.symbol());
        }
        rows.push(row);
    }
    rows.extend(report.outputs(|_| true));
    rows.extend([
        report.of_figures("bottleneck", &|it| terms::bottleneck(it).into()),
        report.method(),
        of_best("goal", &description.goal),
        of_best("finished", &answer.is_finished().to_string()),
    ]);
    rows.extend(purchase::verdict(answer).map(|verdict| of_best("buy", &verdict)));
    for change in report.what_if.iter().flat_map(|it| &it.changes) {
        let label = "changed from the saved line";
        rows.push(Compared::new(label, none(), change.into(), none()));
    }
    rows.extend(description.remarks.iter().map(|it| of_best("remark", it)));
    rows.extend(description.warnings.iter().map(|it| of_best("warning", it)));
    let name = answer.line.name.as_ref();
    rows.extend(name.map(|name| Compared::new(NAME_ROW, name.into(), none(), none())));

    rows.push(tabs_of_each_line(report));
    rows.extend(
        [report.yearly_output(), report.chance(), report.range()]
            .into_iter()
            .flatten(),
    );
    if let Some(it) = answer.appraisal() {
        let sum = |label| money::heading(&answer.line, label);
        let all = [
            (sum("yearly gain"), Some(it.yearly_gain)),
            (sum("spend"), Some(it.spend as f64)),
            ("payback (years)".into(), it.payback_years),
            (sum("profit"), Some(it.profit)),
        ];
        rows.extend(
            all.map(|(label, figure)| Compared::new(&label, none(), none(), figure.into())),
        );
    }
    rows.push(Compared::new(
        "data",
        report.data_file.in_words(&answer.line).into(),
        none(),
        none(),
    ));
    let mut table = Table::over(&rows);
    table.data("", |it| &it.label);
    table.data("today", |it| it.today.clone());
    table.data("recommended", |it| it.best.clone());
    // A what-if's column comes last, so that the others stand where they always do.
    if report.what_if.is_some() {
        table.data(WHAT_IF_COLUMN, |it| it.what_if.clone());
    }
    table.finish()
}

/// Says which tabs are of the line that was solved, and which of the best.
fn tabs_of_each_line(report: &AnswerReport) -> Compared {
    // The tab of crews has the figures of the crews that it lists.
    let (own_crews, best_crews) = match report.answer.line.crews == report.answer.line_today().crews
    {
        true => ("", ", Crews"),
        false => (", Crews", ""),
    };
    let own = format!(
        "Stations, Stops, Samples, Pallets, Levers{own_crews}, and columns that end in _today"
    );
    let best = format!("Allocation, Lost time, DP stages{best_crews}");
    let today = Cell::from(report.what_if.is_none().then_some(&own));
    Compared::new("tabs of each line", today, own.into(), best.into())
}
