//! An answer as one HTML page that needs nothing beside it. maud escapes every text, so a user's
//! words stay words. The line ends keep the page's source readable.

use maud::{Markup, PreEscaped, Render, html};

use super::numbers::{rate_label, with_pallets};

use super::layout::{self, Listing};
use super::terms::{self, Activity};
use super::{Change, Comparison, Description, Measure, Rank, charts, inputs, layout_inputs};
use crate::line::text::{grouped, harmless};
use crate::line::{Key, Line, Named};
use crate::optimize::{Completion, Frontier};

/// The policy forbids scripts and anything from outside the page.
const HEAD: &str = concat!(
    "<!doctype html>\n",
    r#"<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">"#,
    "\n",
    r#"<meta http-equiv="Content-Security-Policy" "#,
    r#"content="default-src 'none'; style-src 'unsafe-inline'">"#,
    "\n",
);

pub(super) fn table(
    headings: &[impl Render],
    rows: impl IntoIterator<Item = Vec<Markup>>,
) -> Markup {
    html! {
        div.scroll {
            table {
                tr { @for heading in headings { th { (heading) } } } "\n"
                @for row in rows { tr { @for cell in row { td { (cell) } } } "\n" }
            }
        } "\n"
    }
}

pub(super) fn listed(listings: impl IntoIterator<Item = Option<Listing>>) -> Markup {
    html! {
        @for listing in listings.into_iter().flatten() {
            @let rows = listing.rows[1..].iter().map(|row| row.iter().map(Render::render).collect());
            h3 { (listing.title) } "\n"
            (table(&listing.rows[0], rows))
        }
    }
}

fn verdict(description: &Description) -> Markup {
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
        p.note { "Goal: " (description.goal) "." } "\n"
        p.lead {
            "The recommended buffers give " b { (throughput) }
            @match comparison.row(Measure::Throughput).change {
                None => {},
                Some(Change::Noise) => ", which cannot be told from today's",
                Some(Change::Same) => ", the same as today",
                Some(change @ Change::By { .. }) => { ", " b { (change.brief()) } " on today" },
            }
            ". They use " (grouped(answer.used())) " of the budget, where today's use "
            (grouped(answer.line.cost_today())) ". The bottleneck is then "
            (harmless(&terms::bottleneck(comparison.after))) "."
        } "\n"
        @for remark in &description.remarks { p.note { "Remark: " (remark) "." } "\n" }
        @for warning in warnings { p.warning { "Warning: " (harmless(warning)) "." } "\n" }
    }
}

fn against_today(comparison: Comparison) -> Markup {
    let row = |label: &str, before: Option<String>, after: String, change: Option<Change>| {
        let change = match change {
            None => String::new(),
            Some(Change::Noise) => "within noise".into(),
            Some(change) => change.brief(),
        };
        let before = before.unwrap_or("not checked".into());
        vec![
            label.render(),
            before.render(),
            after.render(),
            change.render(),
        ]
    };
    let figures = comparison.rows().map(|figures| {
        let before = figures.before.map(|figure| figure.text);
        row(figures.label, before, figures.after.text, figures.change)
    });
    let pallets = comparison
        .pallets()
        .map(|(today, best)| row("pallets", Some(today.to_string()), best.to_string(), None));
    let methods = row(
        "method",
        comparison.before.map(terms::source_with_noise),
        terms::source_with_noise(comparison.after),
        None,
    );
    table(
        &["", "Today", "Recommended", "Change"],
        figures.chain(pallets).chain([methods]),
    )
}

fn stations(comparison: Comparison) -> Markup {
    let rows = comparison.stations().map(|row| {
        let mut cells = vec![
            harmless(&row.after.name).render(),
            row.places(row.places_today).render(),
            html! { b { (row.places(row.after.buffer)) } },
        ];
        cells.extend(row.before.map(charts::use_of_time));
        cells.push(charts::use_of_time(row.after));
        cells
    });
    let mut headings = vec!["Station", "Places today", "Recommended"];
    headings.extend(comparison.before.map(|_| "Use of time today"));
    headings.push("Use of time as recommended");
    html! {
        h2 { "Where the places go" } "\n"
        (table(&headings, rows))
        p { @for name in Activity::names() { span class={ "key " (name) } { (name) } } }
        p.note {
            "Places stand in front of their station. A blocked machine holds a finished part "
            "that cannot leave; a starved one waits for a part."
        } "\n"
        (listed([
            layout::feeds(comparison, true),
            layout::stops(comparison.line, comparison.after),
            layout::crews(comparison.line, comparison.after),
        ]))
    }
}

fn more_places(frontier: &Frontier, budget: u64) -> Markup {
    let unit = frontier.time_unit;
    let here = frontier
        .points
        .iter()
        .rposition(|point| point.budget <= budget);
    html! {
        h2 { "What more places would buy" } "\n"
        p {
            "The best throughput at each budget (" (terms::frontier_source(frontier)) ")."
            @if let Some(worth) = here.and_then(|here| frontier.next_worth(here)) {
                " The next unit of budget would buy "
                (terms::worth(unit, worth)) " " (rate_label(unit)) "."
            }
        } "\n"
        (charts::frontier(frontier, budget)) "\n"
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
        (table(&["Buffers", description.score_heading, "Method", ""], rows))
    }
}

fn given(line: &Line) -> Markup {
    let is_used = |&key: &Key| {
        line.stations
            .iter()
            .any(|station| station.number(key).is_some())
    };
    let keys: Vec<Key> = inputs::further_keys(line).filter(is_used).collect();
    let mut headings = ["station", Key::Mean.name(), Key::Scv.name(), "shape"]
        .map(String::from)
        .to_vec();
    headings.extend(
        keys.iter()
            .map(|&key| inputs::heading(key).replace('_', " ")),
    );
    // Only figures and a unit are in this text.
    let figure = |key, number| PreEscaped(inputs::shown(line, key, number).replace(' ', "&nbsp;"));
    let rows = inputs::rows(line).map(|row| {
        let mut cells = vec![
            harmless(row.name).render(),
            figure(Key::Mean, row.time.mean()),
            figure(Key::Scv, row.time.scv()),
            row.time.shape_name().render(),
        ];
        let cell = |&key: &Key| Some(figure(key, row.station?.number(key)?));
        cells.extend(keys.iter().map(|key| cell(key).unwrap_or_default()));
        cells
    });
    html! {
        h2 { "Inputs" } "\n"
        (table(&headings, rows))
        p.note { "The scv is variance over squared mean: 0 for a fixed time." } "\n"
        (listed(layout_inputs::listings(line)))
    }
}

fn methods(description: &Description) -> Markup {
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
        answer
            .today()
            .map(|today| row("Today's figures", &terms::provenance(today))),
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

pub(super) fn framed(subject: &str, line: &Line, body: Markup) -> String {
    let title = match &line.name {
        Some(name) => format!("{subject}: {}", harmless(name)),
        None => subject.into(),
    };
    let page = html! {
        title { (title) } "\n"
        style { "\n" (PreEscaped(include_str!("page.css"))) } "\n"
        h1 { (title) } "\n"
        (body)
    };
    format!("{HEAD}{}</html>\n", page.into_string())
}

pub fn page(description: &Description) -> String {
    let answer = description.answer;
    let body = html! {
        (verdict(description))
        (against_today(description.comparison))
        (stations(description.comparison))
        @if let Some(frontier) = answer.frontier() {
            (more_places(frontier, answer.budget.units()))
        }
        @if description.ranked.len() > 1 { (runners_up(description)) }
        (given(&answer.line))
        (methods(description))
    };
    framed("Buffer allocation", &answer.line, body)
}
