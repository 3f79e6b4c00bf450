//! A document as one HTML page that needs nothing beside it. maud escapes every text, so a user's
//! words stay words. The line ends keep a page's source readable.

use maud::{Markup, PreEscaped, Render, html};

use super::blocks::{Block, Document, Prose};
use super::cell::{Cell, Segment, Tone, Value};
use super::table::{Align, Priority, Table};
use crate::line::Named;
use crate::report::numbers::percent;

/// The policy forbids scripts and anything from outside the page.
const HEAD: &str = concat!(
    "<!doctype html>\n",
    r#"<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">"#,
    "\n",
    r#"<meta http-equiv="Content-Security-Policy" "#,
    r#"content="default-src 'none'; style-src 'unsafe-inline'">"#,
    "\n",
);
/// A smaller share of a bar has no room for its figure.
const LEAST_LABELLED: f64 = 0.13;

impl Render for Prose {
    fn render(&self) -> Markup {
        html! { @for it in &self.0 { @if it.is_strong { b { (it.text) } } @else { (it.text) } } }
    }
}

impl Render for Cell {
    fn render(&self) -> Markup {
        let width = |it: &Segment| format!("width:{:.2}%", 100.0 * it.share);
        match &self.value {
            Value::Bar(it) => {
                html! { div.bar { i class=(it.activity.name()) style=(width(it)) {} } }
            }
            Value::Shares(segments) => html! {
                div.bar { @for it in segments {
                    @let name = it.activity.name();
                    i class=(name) style=(width(it)) title={ (name) " " (percent(it.share)) } {
                        @if it.share >= LEAST_LABELLED { (format!("{:.0}%", 100.0 * it.share)) }
                    }
                } }
            },
            _ if self.tone == Tone::Plain => self.shown().render(),
            _ => html! { b { (self.shown()) } },
        }
    }
}

/// A table with bars of shares has the key to their colours under it.
fn table(table: &Table) -> Markup {
    let columns = table.for_people();
    // The style sheet puts the first column to the left, and the others to the right.
    let class = |at: usize| match columns[at] {
        column if column.priority == Priority::Spare => Some("spare"),
        column => (at > 0 && column.align == Align::Left).then_some("left"),
    };
    let key = columns
        .iter()
        .find_map(|it| match &it.cells.first()?.value {
            Value::Shares(segments) => Some(segments),
            _ => None,
        });
    html! {
        div.scroll { table {
            @if columns.iter().any(|it| it.heading.as_deref() != Some("")) {
                thead { tr { @for (at, column) in columns.iter().enumerate() {
                    th class=[class(at)] { (column.heading.as_deref().unwrap_or_default()) }
                } } } "\n"
            }
            @for row in 0..table.row_count {
                tr { @for (at, it) in columns.iter().enumerate() { td class=[class(at)] { (it.cells[row]) } } } "\n"
            }
        } }
        @if let Some(segments) = key {
            p { @for it in segments { span class={ "key " (it.activity.name()) } { (it.activity.name()) } } }
        }
    }
}

fn list(items: &[Prose]) -> Markup {
    html! { @if !items.is_empty() { ul { @for item in items { li { (item) } "\n" } } } }
}

impl Render for Block {
    fn render(&self) -> Markup {
        match self {
            Self::Heading(text) => html! { h2 { (text) } },
            Self::Subheading(text) => html! { h3 { (text) } },
            Self::Lead(text) => html! { p.lead { (text) } },
            Self::Paragraph(text) => html! { p { (text) } },
            Self::Note(text) | Self::Caption(text) => html! { p.note { (text) } },
            Self::Warning(text, points) => html! { div.warning { (text) (list(points)) } },
            Self::Notice(lead, points) => {
                html! { div.warning { b { (lead) } ul { @for it in points {
                    li { (it.text) @for command in &it.commands { br; code { (command) } } } "\n"
                } } } }
            }
            Self::List(items) => list(items),
            Self::KeyFigures(figures) => table(&figures.table()),
            Self::Details(name, figures) => html! { h3 { (name) } "\n" (table(&figures.table())) },
            Self::Table(own) => table(own),
            Self::Figure(markup) => markup.clone(),
            Self::Signatures => {
                html! { div.signatures { span { "Approved by" } span { "Signature" } span { "Date" } } }
            }
        }
    }
}

pub fn render(document: &Document) -> String {
    let title = match &document.line_name {
        Some(name) => format!("{}: {name}", document.subject),
        None => document.subject.into(),
    };
    let end = document
        .blocks
        .iter()
        .position(|it| matches!(it, Block::Signatures));
    let (signed, rest) = document.blocks.split_at(end.map_or(0, |at| at + 1));
    let page = html! {
        title { (title) } "\n"
        style { "\n" (PreEscaped(include_str!("page.css"))) } "\n"
        h1 { (title) } "\n"
        @if !signed.is_empty() { section.proposal { @for block in signed { (block) "\n" } } "\n" }
        @for block in rest { (block) "\n" }
    };
    format!("{HEAD}{}</html>\n", page.into_string())
}
