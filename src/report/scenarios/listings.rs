//! Scenarios for people: as text, and as a page.

use maud::{Markup, html};

use super::rows::{NOTE, Row, headings, rows};
use crate::line::text::sanitised;
use crate::optimize::Scenario;
use crate::report::markup::{framed, rendered, table};
use crate::report::text::{Align, SCREEN_WIDTH, columns, words};

/// Columns for the label of a detail.
const LABELS: usize = 12;

fn cells(row: Row) -> Vec<String> {
    let mut cells = row.cells();
    match row.scenario.outcome {
        Some(Ok(_)) => {}
        Some(Err(_)) => cells.extend(words(&["", "no answer"])),
        None => cells.extend(words(&["", "UNFINISHED"])),
    }
    cells
}

pub fn text(scenarios: &[Scenario]) -> String {
    let all = [words(&headings(scenarios))]
        .into_iter()
        .chain(rows(scenarios).map(cells));
    let mut text = columns(&Vec::from_iter(all), Align::Figures(1));
    let hanging = " ".repeat(2 + LABELS);
    for row in rows(scenarios) {
        text += &format!("\n{}\n", sanitised(&row.scenario.name));
        for [label, detail] in row.details() {
            let first = format!("  {label:LABELS$}");
            let margins = textwrap::Options::new(SCREEN_WIDTH)
                .initial_indent(&first)
                .subsequent_indent(&hanging);
            text += &(textwrap::fill(&detail, margins) + "\n");
        }
    }
    format!("{text}\n{}\n", textwrap::fill(NOTE, SCREEN_WIDTH))
}

pub fn section(scenarios: &[Scenario]) -> Markup {
    html! {
        (table(&headings(scenarios), rows(scenarios).map(cells).map(rendered)))
        p.note { (NOTE) } "\n"
        @for row in rows(scenarios) {
            h3 { (sanitised(&row.scenario.name)) } "\n"
            div.words { (table(&[""; 0], row.details().into_iter().map(|it| rendered(it.into())))) }
        }
    }
}

/// There must be at least one.
pub fn page(scenarios: &[Scenario]) -> String {
    framed("Scenarios", &scenarios[0].line, section(scenarios))
}
