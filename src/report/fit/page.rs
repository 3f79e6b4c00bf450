//! A fit as one HTML page.

use maud::{Render, html};

use super::summary::FitReport;
use super::words::hours_text;
use crate::line::text::{grouped, sanitised};
use crate::report::markup::{framed, listed, table};
use crate::report::numbers::percent;

pub fn page(report: &FitReport) -> String {
    let losses = report.losses();
    let most = losses.first().map_or(1.0, |loss| loss.share);
    let bars = losses.iter().map(|loss| {
        let bar = html! {
            div.bar { i.down style=(format!("width:{:.2}%", 100.0 * loss.share / most)) {} }
        };
        let words = [
            format!("{}: {}", sanitised(loss.station), sanitised(loss.reason)),
            grouped(loss.stop.count),
            hours_text(loss.stop.lost),
            percent(loss.share),
        ];
        words.iter().map(Render::render).chain([bar]).collect()
    });
    let figures = report.figures();
    let figures = figures
        .iter()
        .map(|row| row.iter().map(Render::render).collect());
    let body = html! {
        p.lead { "Fitted to " (report.headline()) ", the line gives " b { (report.model()) } "." } "\n"
        @for warning in report.warnings() { p.warning { "Warning: " (sanitised(&warning)) "." } "\n" }
        div.words { (table(&[""; 0], figures)) }
        @if !losses.is_empty() {
            h2 { "Lost time by reason" } "\n"
            (table(&["", "Stops", "Lost", "Of running time", ""], bars))
        }
        h2 { "The fit" } "\n"
        (listed(report.listings(usize::MAX)))
        p.note { (report.method()) } "\n"
        h2 { "How the logs were read" } "\n"
        ul { @for note in &report.notes { li { (sanitised(note)) } "\n" } }
    };
    framed("Fit to the logs", &report.line, body)
}
