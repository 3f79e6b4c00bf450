//! What every page is made of. maud escapes every text, so a user's words stay words. The line ends
//! keep a page's source readable.

use maud::{Markup, PreEscaped, Render, html};

use super::layout::Listing;
use crate::line::Line;
use crate::line::text::sanitised;

/// The policy forbids scripts and anything from outside the page.
const HEAD: &str = concat!(
    "<!doctype html>\n",
    r#"<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">"#,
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
                thead { tr { @for heading in headings { th { (heading) } } } } "\n"
                @for row in rows { tr { @for cell in row { td { (cell) } } } "\n" }
            }
        } "\n"
    }
}

pub(super) fn rendered(row: Vec<String>) -> Vec<Markup> {
    row.iter().map(Render::render).collect()
}

pub(super) fn listed(listings: impl IntoIterator<Item = Option<Listing>>) -> Markup {
    html! {
        @for listing in listings.into_iter().flatten() {
            @let rows = listing.rows[1..].iter().cloned().map(rendered);
            h3 { (listing.title) } "\n"
            div class={ "named-" (listing.named_columns) } { (table(&listing.rows[0], rows)) }
        }
    }
}

pub(super) fn framed(subject: &str, line: &Line, body: Markup) -> String {
    let title = match &line.name {
        Some(name) => format!("{subject}: {}", sanitised(name)),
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
