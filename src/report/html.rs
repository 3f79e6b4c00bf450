//! An answer as one HTML page that needs nothing beside it.

use maud::{Markup, PreEscaped, Render, html};

use super::numbers::{rate_label, with_pallets};

use super::dossier::{Dossier, WhatIf};
use super::markup::{framed, listed, rendered, table};
use super::terms::{self, Activity};
use super::{Change, Description, Headline, Measure, Rank, charts, diagram, inputs, layout_inputs};
use super::{layout, levers, purchase, scenarios};
use crate::line::text::{grouped, sanitised};
use crate::line::{Key, Line, Named};
use crate::optimize::{Completion, Coverage, Frontier};

/// Columns of inputs that fit across a phone, beside the names.
const MOST_INPUTS: usize = 6;

fn what_if(WhatIf { changes, .. }: &WhatIf) -> Markup {
    html! {
        div.warning {
            "This is a what-if. It differs from the saved line, which stands for today, in these ways. "
            "They are paid for apart from the budget below:"
            ul { @for change in changes { li { (change) } "\n" } }
        } "\n"
    }
}

fn verdict(dossier: &Dossier) -> Markup {
    let description = &dossier.description;
    let Description {
        answer, comparison, ..
    } = description;
    let stopped = match answer.completion {
        Completion::Finished => None,
        Completion::StoppedInSearch => {
            Some("the search was stopped, and this is only the best so far")
        }
        Completion::StoppedInCheck => Some("the check was stopped before it was done"),
    };
    let warnings = stopped
        .into_iter()
        .chain(description.warnings.iter().map(String::as_str));
    // Only figures and a unit are in this text.
    let throughput = PreEscaped(terms::throughput_with(comparison.after, "&plusmn;"));
    html! {
        p.lead {
            @if dossier.what_if.is_some() { "For a what-if, which is not the saved line. " }
            (Headline::of(answer).full.replace("->", "→"))
        } "\n"
        @for warning in warnings { p.warning { "Warning: " (sanitised(warning)) "." } "\n" }
        (diagram::picture(*comparison, dossier.start_line()))
        @if let Some(edits) = &dossier.what_if { (what_if(edits)) }
        p.note { "Goal: " (description.goal) "." } "\n"
        p {
            @if let Some(purchase) = purchase::verdict(answer) { "Buy " b { (purchase) } ". " }
            @if dossier.what_if.is_some() { "With these changes, the" }
            @else if answer.line.bought.is_empty() { "The" }
            @else { "With that, the" }
            " recommended buffers give " b { (throughput) }
            @match dossier.against_today().row(Measure::Throughput).change {
                None => {},
                Some(Change::Noise) => ", which cannot be told from today's",
                Some(Change::Same) => ", the same as today",
                Some(change @ Change::By { .. }) => { ", " b { (change.brief()) } " on today" },
            }
            @if !answer.line.offers_upgrades() && !answer.goal.keeps_buffers && dossier.what_if.is_none() {
                ". They use " (grouped(answer.used())) " of the budget, where today's use "
                (grouped(answer.line.cost_today()))
            }
            ". The bottleneck is then "
            (sanitised(&terms::bottleneck(comparison.after))) "."
        } "\n"
        @for remark in &description.remarks { p.note { "Remark: " (remark) "." } "\n" }
    }
}

/// A what-if has a column of its own, between today and the best.
fn against_today(dossier: &Dossier) -> Markup {
    let comparison = dossier.against_today();
    let own = dossier.description.comparison;
    let is_what_if = dossier.what_if.is_some();
    let row = |label: &str,
               [today, edited]: [Option<String>; 2],
               after: String,
               change: Option<Change>| {
        let change = match change {
            None => String::new(),
            Some(Change::Noise) => "within noise".into(),
            Some(change) => change.brief(),
        };
        let shown = |figure: Option<String>| figure.unwrap_or("not checked".into());
        let mut cells = vec![label.into(), shown(today)];
        cells.extend(is_what_if.then(|| shown(edited)));
        cells.extend([after, change]);
        rendered(cells)
    };
    let figures = comparison.rows().map(|figures| {
        let before = [figures.before, own.row(figures.measure).before];
        let before = before.map(|figure| Some(figure?.text));
        row(figures.label, before, figures.after.text, figures.change)
    });
    let pallets = own.pallets().map(|(given, best)| {
        let saved = dossier
            .what_if
            .as_ref()
            .map(|it| it.saved.allocation.pallets.unwrap_or(0));
        let before = [saved.unwrap_or(given), given].map(|count| Some(count.to_string()));
        row("pallets", before, best.to_string(), None)
    });
    let sources = [comparison.before, own.before].map(|it| it.map(terms::source_with_noise));
    let methods = row(
        "method",
        sources,
        terms::source_with_noise(comparison.after),
        None,
    );
    let mut headings = vec!["", "Today"];
    headings.extend(is_what_if.then_some("What-if, with its own buffers"));
    headings.extend(["Recommended", "Change"]);
    table(&headings, figures.chain(pallets).chain([methods]))
}

fn stations(dossier: &Dossier) -> Markup {
    let comparison = dossier.description.comparison;
    let (places, time) = match dossier.what_if {
        Some(_) => ("Places in the what-if", "Use of time in the what-if"),
        None => ("Places today", "Use of time today"),
    };
    let rows = comparison.stations().map(|row| {
        let mut cells = vec![
            sanitised(&row.after.name).render(),
            row.places(row.places_today).render(),
            html! { b { (row.places(row.after.buffer)) } },
        ];
        cells.extend(row.before.map(charts::use_of_time));
        cells.push(charts::use_of_time(row.after));
        cells
    });
    let mut headings = vec!["Station", places, "Recommended"];
    headings.extend(comparison.before.map(|_| time));
    headings.push("Use of time as recommended");
    let names = [dossier.start(), "Recommended"];
    let sides = layout::Side::both(comparison, names);
    html! {
        h2 { "Where the places go" } "\n"
        (table(&headings, rows))
        p { @for name in Activity::names() { span class={ "key " (name) } { (name) } } }
        p.note {
            "Places stand in front of their station. A blocked machine holds a finished part "
            "that cannot leave; a starved one waits for a part."
        } "\n"
        (listed([
            layout::feeds(comparison, Some(names)),
            layout::stops(comparison.line, &sides),
            layout::crews(comparison.line, &sides),
        ]))
    }
}

fn more_places(dossier: &Dossier, frontier: &Frontier) -> Markup {
    let answer = dossier.description.answer;
    let budget = answer.budget.units();
    let what = if answer.line.offers_upgrades() {
        "budget"
    } else {
        "places"
    };
    let unit = frontier.time_unit;
    let here = frontier
        .points
        .iter()
        .rposition(|point| point.budget <= budget);
    let next = here.and_then(|here| frontier.next_worth(here));
    let next = next.filter(|_| frontier.coverage == Coverage::Budgets);
    html! {
        h2 { "What more " (what) " would buy" } "\n"
        p {
            "The best throughput at each budget, spent on " (dossier.start_line())
            " (" (terms::frontier_source(frontier)) "). Each dot was worked out."
            @if frontier.stretches().iter().any(|it| !it.was_tried) {
                " Dashes cross budgets that were not tried, which may buy anything between their ends."
            }
            @if let Some(end) = terms::untried_end(frontier) { " " (end) }
            @if let Some(worth) = next {
                " The next unit of budget would buy "
                (terms::worth(unit, worth)) " " (rate_label(unit)) "."
            }
        } "\n"
        (charts::frontier(frontier, budget, &dossier.start().to_lowercase())) "\n"
        (listed([purchase::entries(answer.line_today(), frontier)]))
    }
}

fn runners_up(description: &Description) -> Markup {
    let rows = description.ranked.iter().map(|ranked| {
        let buffers = with_pallets(ranked.allocation, description.answer.line.chooses_pallets());
        let (buffers, remark) = match ranked.rank {
            Rank::Best => (html! { b { (buffers) } }, "recommended"),
            Rank::Tied => (buffers.render(), "as good, within noise"),
            Rank::Worse => (buffers.render(), "worse"),
        };
        vec![
            buffers,
            ranked.score.render(),
            ranked.source.render(),
            remark.render(),
        ]
    });
    html! {
        h2 { "Runners-up" } "\n"
        @if !description.answer.line.bought.is_empty() {
            p.note { "Each has the recommended options." } "\n"
        }
        (table(&["Buffers", description.score_heading, "Method", ""], rows))
    }
}

fn given(line: &Line, whose: &str) -> Markup {
    let keys = [Key::Mean, Key::Scv]
        .into_iter()
        .chain(inputs::further_keys(line).filter(|&key| inputs::is_used(line, key)));
    let column = |key: Key| {
        let cell = |row: inputs::Row| {
            let number = match key {
                Key::Mean => Some(row.time.mean()),
                Key::Scv => Some(row.time.scv()),
                _ => row.number(key),
            };
            // A figure stays beside its unit.
            number
                .map(|number| inputs::shown(line, key, number).replace(' ', "\u{a0}"))
                .unwrap_or_default()
        };
        (
            inputs::plain_heading(key),
            Vec::from_iter(inputs::rows(line).map(cell)),
        )
    };
    let mut columns = Vec::from_iter(keys.map(column));
    columns.insert(
        2,
        (
            "Shape",
            inputs::rows(line)
                .map(|row| row.time.shape_name().into())
                .collect(),
        ),
    );
    let part = |columns: &[(&str, Vec<String>)]| {
        let headings = Vec::from_iter(
            ["Station"]
                .into_iter()
                .chain(columns.iter().map(|column| column.0)),
        );
        let row = |(index, row): (usize, inputs::Row)| {
            rendered(
                [sanitised(row.name)]
                    .into_iter()
                    .chain(columns.iter().map(|column| column.1[index].clone()))
                    .collect(),
            )
        };
        table(&headings, inputs::rows(line).enumerate().map(row))
    };
    let count = columns.len().div_ceil(columns.len().div_ceil(MOST_INPUTS));
    html! {
        h2 { "Inputs, of " (whose) } "\n"
        @for some in columns.chunks(count) { (part(some)) }
        p.note {
            "Variability is the variance over the squared mean (SCV): "
            "0 for a fixed time, and 1 for a random one."
        } "\n"
        (listed(layout_inputs::listings(line)))
    }
}

fn methods(dossier: &Dossier) -> Markup {
    let description = &dossier.description;
    let answer = description.answer;
    let row = |what: &str, how: &str| vec![what.render(), how.render()];
    let unchecked = if answer.check.is_some() {
        ""
    } else {
        "; NOT CHECKED"
    };
    let phases: Vec<String> = description
        .phases
        .iter()
        .map(|phase| format!("{} ({})", phase.name, phase.source))
        .collect();
    let search = format!(
        "{} evaluations: {}",
        grouped(answer.evaluations),
        phases.join(", then ")
    );
    let program = format!(
        "slackline {}, seed {}",
        env!("CARGO_PKG_VERSION"),
        answer.options.settings.seed
    );
    let rows = [
        Some(row(
            "Recommended figures",
            &(terms::provenance(answer.performance()) + unchecked),
        )),
        dossier
            .against_today()
            .before
            .map(|today| row("Today's figures", &terms::provenance(today))),
        dossier
            .what_if
            .as_ref()
            .and(answer.today())
            .map(|own| row("The what-if's figures", &terms::provenance(own))),
        Some(row("Search", &search)),
        answer
            .frontier()
            .map(|frontier| row("Frontier", &terms::frontier_source(frontier))),
        Some(row("Program", &program)),
    ];
    html! {
        h2 { "How the figures were obtained" } "\n"
        div.words { (table(&[""; 0], rows.into_iter().flatten())) }
        p.note {
            "An estimate is an approximation. On throughput it is about 0.5% off on automated lines, 1% on most others, "
            "and 1.5% where parallel machines also break down, and at worst over 10%. A simulated "
            "check uses random numbers that the search did not. Every figure is a long-run "
            "average of the model above, and is only as good as its inputs."
        } "\n"
    }
}

pub fn page(dossier: &Dossier) -> String {
    let description = &dossier.description;
    let answer = description.answer;
    let line = answer.line_today();
    let body = html! {
        (verdict(dossier))
        (against_today(dossier))
        (listed([purchase::options(line, Some(answer.line.bought)), purchase::rivals(answer)]))
        (stations(dossier))
        @if let Some(frontier) = answer.frontier() { (more_places(dossier, frontier)) }
        @if let Some(found) = &dossier.levers { (levers::section(found, dossier.what_if.is_some())) }
        @if !dossier.scenarios.is_empty() {
            h2 { "Scenarios" } "\n"
            (scenarios::section(&dossier.scenarios))
        }
        @if description.ranked.len() > 1 { (runners_up(description)) }
        (given(line, dossier.start_line()))
        (methods(dossier))
    };
    framed("Buffer allocation", line, body)
}
