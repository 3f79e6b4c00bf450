//! Ranked levers for people: as text, and as a page.

use maud::{Markup, html};

use super::words::{
    after_words, change_words, lift_text, place_words, provenance, rebalanced_words,
};
use crate::line::text::sanitised;
use crate::optimize::{Improvement, Measured};
use crate::report::markup::{framed, rendered, table};
use crate::report::terms;
use crate::report::text::{Align, SCREEN_WIDTH, columns, title, words};

/// Levers that a table for people lists, unless told.
pub const USUALLY_SHOWN: usize = 10;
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
        Some(sanitised(&format!(
            "{place}, {change}: {}.{}",
            after_words(found, measured)?,
            String::from_iter(moved)
        )))
    });
    each.collect()
}

fn method(found: &Improvement, top: usize, whose: &str) -> String {
    let among = match found.stations < found.line.stations.len() {
        true => format!(
            ", at the {} stations likeliest to limit the line",
            found.stations
        ),
        false => String::new(),
    };
    let shown = found.levers.len().min(top);
    let state = if found.is_finished() {
        ""
    } else {
        " UNFINISHED: the work was stopped."
    };
    let which = match shown == found.count {
        true => "All".into(),
        false => format!("The best {shown} of"),
    };
    format!(
        "{which} {} levers{among}. Each gain is of throughput with {whose} buffers, {}, and its \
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
        .chain([&method(found, top, "today's")])
        .map(wrapped)
        .collect();
    let summary = columns(&summary(found), Align::Left);
    format!(
        "{}{summary}\n{}{prose}",
        title(&found.line),
        columns(&rows, Align::Figures(2))
    )
}

fn ranked(found: &Improvement, top: usize, whose: &str) -> Markup {
    let most = found.levers.first().map_or(1.0, |best| best.lift.gain);
    let rows = found.levers.iter().take(top).map(|measured| {
        let share = if measured.lift.is_distinct() {
            (measured.lift.gain / most).clamp(0.0, 1.0)
        } else {
            0.0
        };
        let bar = html! { div.bar { i.working style=(format!("width:{:.2}%", 100.0 * share)) {} } };
        [rendered(row(found, measured)), vec![bar]].concat()
    });
    html! {
        div.named-2 { (table(&[&HEADINGS[..], &[""]].concat(), rows)) }
        @for leader in leaders(found, top) { p { (leader) } "\n" }
        p.note { (method(found, top, whose)) } "\n"
    }
}

/// For the report of an answer.
pub fn section(found: &Improvement, is_what_if: bool) -> Markup {
    html! {
        h2 { "What to fix first" } "\n"
        (ranked(found, USUALLY_SHOWN, if is_what_if { "the what-if's" } else { "today's" }))
    }
}

pub fn page(found: &Improvement, top: usize) -> String {
    let body = html! {
        div.words { (table(&[""; 0], summary(found).into_iter().map(rendered))) }
        h2 { "Levers" } "\n"
        (ranked(found, top, "today's"))
    };
    framed("What to fix first", &found.line, body)
}
