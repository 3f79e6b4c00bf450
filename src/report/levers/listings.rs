//! Ranked levers for people: as text, and as a page.

use maud::{Render, html};

use super::words::{
    after_words, change_words, lift_text, place_words, provenance, rebalanced_words,
};
use crate::line::text::harmless;
use crate::optimize::{Improvement, Measured};
use crate::report::html::{framed, table};
use crate::report::terms;
use crate::report::text::{Align, SCREEN_WIDTH, columns, title, words};

const HEADINGS: [&str; 4] = ["Where", "Change", "Gain", "95%"];

fn summary(found: &Improvement) -> Vec<Vec<String>> {
    let today = &found.today;
    let mut rows = vec![
        words(&[
            "Today",
            &format!(
                "{} ({})",
                terms::throughput(today),
                terms::source(today.basis())
            ),
        ]),
        words(&["Bottleneck", &terms::bottleneck(today)]),
    ];
    rows.extend(found.rebalanced.iter().map(|moved| {
        let text = if moved.lift.is_distinct() {
            rebalanced_words(&found.line, moved)
        } else {
            "no gain".into()
        };
        words(&["Moving places", &text])
    }));
    rows
}

fn row(found: &Improvement, measured: &Measured) -> Vec<String> {
    let [gain, noise] = lift_text(measured.lift);
    let line = &found.line;
    words(&[
        place_words(line, measured.lever),
        &change_words(line, measured.lever),
        &gain,
        &noise,
    ])
}

/// A sentence on each leader.
fn leaders(found: &Improvement, top: usize) -> Vec<String> {
    let each = found.levers.iter().take(top).filter_map(|measured| {
        let [place, change, ..] = &row(found, measured)[..] else {
            return None;
        };
        let moved = measured.rebalanced.iter().map(|moved| {
            format!(
                " With the places moved to suit, {}.",
                rebalanced_words(&found.line, moved)
            )
        });
        Some(harmless(&format!(
            "{place}, {change}: {}.{}",
            after_words(found, measured)?,
            String::from_iter(moved)
        )))
    });
    each.collect()
}

fn method(found: &Improvement, top: usize) -> String {
    let shown = found.levers.len().min(top);
    let state = if found.is_finished() {
        ""
    } else {
        " UNFINISHED: the work was stopped."
    };
    format!(
        "The best {shown} of {} levers. Each gain is of throughput with today's buffers, {}, and its \
         interval is in points. \"No gain\" cannot be told from 0.{state}",
        found.count,
        provenance(found)
    )
}

pub fn text(found: &Improvement, top: usize) -> String {
    let rows = found
        .levers
        .iter()
        .take(top)
        .map(|measured| row(found, measured));
    let rows: Vec<Vec<String>> = [words(&HEADINGS)].into_iter().chain(rows).collect();
    let wrapped = |text: &String| format!("\n{}\n", textwrap::fill(text, SCREEN_WIDTH));
    let prose: String = leaders(found, top)
        .iter()
        .chain([&method(found, top)])
        .map(wrapped)
        .collect();
    let summary = columns(&summary(found), Align::Left);
    format!(
        "{}{summary}\n{}{prose}",
        title(&found.line),
        columns(&rows, Align::Figures(2))
    )
}

pub fn page(found: &Improvement, top: usize) -> String {
    let most = found.levers.first().map_or(1.0, |best| best.lift.gain);
    let rendered = |row: Vec<String>| row.iter().map(Render::render).collect::<Vec<_>>();
    let rows = found.levers.iter().take(top).map(|measured| {
        let share = if measured.lift.is_distinct() {
            (measured.lift.gain / most).clamp(0.0, 1.0)
        } else {
            0.0
        };
        let bar = html! { div.bar { i.working style=(format!("width:{:.2}%", 100.0 * share)) {} } };
        [rendered(row(found, measured)), vec![bar]].concat()
    });
    let body = html! {
        div.words { (table(&[""; 0], summary(found).into_iter().map(rendered))) }
        h2 { "Levers" } "\n"
        (table(&[&HEADINGS[..], &[""]].concat(), rows))
        @for leader in leaders(found, top) { p { (leader) } "\n" }
        p.note { (method(found, top)) } "\n"
    };
    framed("What to fix first", &found.line, body)
}
