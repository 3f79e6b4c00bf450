//! The workbook's charts, which are drawn from its tabs.

use rust_xlsxwriter::{Chart, ChartLegendPosition, ChartLine, ChartLineDashType, ChartType};

use super::tab::Tab;

type CellRange = (&'static str, u32, u16, u32, u16);

fn cells(tab: &Tab, heading: &str) -> Option<CellRange> {
    let column = tab.column(heading)?;
    (tab.last_row() > 0).then_some((tab.name, 1, column, tab.last_row(), column))
}

/// `start` is what the line with its own buffers is called.
pub fn places(allocation: &Tab, start: &str) -> Option<Chart> {
    let mut chart = Chart::new(ChartType::Column);
    for (heading, name) in [("buffer_today", start), ("buffer", "Recommended")] {
        chart
            .add_series()
            .set_name(name)
            .set_categories(cells(allocation, "name")?)
            .set_values(cells(allocation, heading)?);
    }
    chart.title().set_name("Places before each station");
    chart.legend().set_position(ChartLegendPosition::Bottom);
    Some(chart)
}

/// Only the budgets that were tried have rows, so they are marked, and joined by dashes.
pub fn frontier(frontier: &Tab, rate: &str, whose: &str) -> Option<Chart> {
    let mut chart = Chart::new(ChartType::ScatterStraightWithMarkers);
    chart
        .add_series()
        .set_format(ChartLine::new().set_dash_type(ChartLineDashType::Dash))
        .set_categories(cells(frontier, "budget")?)
        .set_values(cells(frontier, "throughput")?);
    chart
        .title()
        .set_name(&format!("What each budget buys on {whose}"));
    chart.x_axis().set_name("budget");
    chart.y_axis().set_name(rate);
    chart.legend().set_hidden();
    Some(chart)
}
