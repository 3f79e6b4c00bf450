//! The forms that every result takes.

use serde::Serialize;

use super::document::workbook::{Tab, Workbook};
use super::document::{Document, Face, Table, html, text};

/// A result that can be printed and exported. The commands and the exports know results only by this.
pub trait Report {
    /// The result for people.
    fn document(&self, face: Face) -> Document;

    /// The table of its CSV.
    fn table(&self) -> Table;

    fn json(&self) -> serde_json::Result<String>;

    /// The name of its table's tab, in a workbook that has no other.
    fn tab_name(&self) -> &'static str {
        "Results"
    }

    fn workbook(&self) -> Workbook {
        Workbook {
            tabs: vec![Tab::of_results(self.tab_name(), self.table())],
            charts: Vec::new(),
        }
    }

    fn text(&self) -> String {
        text::render(&self.document(Face::Text))
    }

    fn page(&self) -> String {
        html::render(&self.document(Face::Page))
    }
}

/// Indented JSON that is safe to print.
pub(super) fn to_json(value: &impl Serialize) -> serde_json::Result<String> {
    serde_json::to_string_pretty(value).map(without_controls)
}

/// JSON lets some controls stand bare in a string, but a terminal may obey them.
fn without_controls(json: String) -> String {
    let mut safe = String::with_capacity(json.len() + 1);
    for c in json.chars() {
        match c {
            '\u{7f}'..='\u{9f}' => safe += &format!("\\u{:04x}", u32::from(c)),
            _ => safe.push(c),
        }
    }
    safe + "\n"
}
