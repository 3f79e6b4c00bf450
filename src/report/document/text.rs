//! A document as plain text for a terminal.

use unicode_width::UnicodeWidthStr;

use super::blocks::{Block, Document, KeyFigures, Point, Prose};
use super::cell::Cell;
use super::table::{Align, Column, Table};

/// What prose is wrapped to.
pub const SCREEN_WIDTH: usize = 80;
/// Columns for the label of a detail.
const LABEL_WIDTH: usize = 12;

/// The text, with spaces on one side to make up the width.
pub fn padded(text: &str, width: usize, align: Align) -> String {
    let padding = " ".repeat(width.saturating_sub(text.width()));
    match align {
        Align::Left => format!("{text}{padding}"),
        Align::Right => format!("{padding}{text}"),
    }
}

/// A line of headings unless they are all empty, and a line for each row. Bars are left out.
pub fn table(table: &Table) -> String {
    let mut columns = table.for_people();
    columns.retain(|column| !column.holds_bars());
    let has_headings = (columns.iter()).any(|column| column.heading.as_deref() != Some(""));
    let mut lines = vec![String::new(); usize::from(has_headings) + table.row_count];
    for column @ Column { heading, cells, .. } in columns {
        let heading = heading.clone().filter(|_| has_headings);
        let texts = Vec::from_iter(heading.into_iter().chain(cells.iter().map(Cell::shown)));
        let width = texts.iter().map(|text| text.width()).max().unwrap_or(0);
        for (line, text) in lines.iter_mut().zip(texts) {
            *line += &(padded(&text, width, column.align) + "  ");
        }
    }
    String::from_iter(lines.iter().flat_map(|line| [line.trim_end(), "\n"]))
}

fn words(prose: &Prose) -> String {
    prose.0.iter().map(|phrase| phrase.text.as_str()).collect()
}

fn wrapped(prose: &Prose) -> String {
    textwrap::fill(&words(prose), SCREEN_WIDTH) + "\n"
}

/// Wrapped text, with a label in the margin of its first line.
fn hanging(label: &str, text: &str) -> String {
    let indent = " ".repeat(label.width());
    let margins = textwrap::Options::new(SCREEN_WIDTH).initial_indent(label);
    textwrap::fill(text, margins.subsequent_indent(&indent)) + "\n"
}

fn listed(items: &[Prose]) -> String {
    items.iter().map(|it| hanging("- ", &words(it))).collect()
}

fn point(Point { text, commands }: &Point) -> String {
    hanging("- ", text) + &String::from_iter(commands.iter().map(|it| format!("    {it}\n")))
}

fn details(figures: &KeyFigures) -> String {
    let each = figures.all().iter();
    String::from_iter(each.map(|it| hanging(&format!("  {:LABEL_WIDTH$}", it.label), &it.text)))
}

/// The line's name and the blocks, with a blank line between each and the next.
pub fn render(document: &Document) -> String {
    let mut all = String::from_iter(document.line_name.iter().map(|name| format!("{name}\n\n")));
    for block in &document.blocks {
        all += &match block {
            Block::Heading(_) | Block::Subheading(_) | Block::Figure(_) | Block::Signatures => {
                continue;
            }
            Block::Lead(prose) | Block::Paragraph(prose) | Block::Note(prose) => wrapped(prose),
            Block::Caption(prose) => words(prose),
            Block::Warning(prose, points) => wrapped(prose) + &listed(points),
            Block::Notice(lead, points) => {
                hanging("", lead) + &String::from_iter(points.iter().map(point))
            }
            Block::List(items) => listed(items),
            Block::KeyFigures(figures) => table(&figures.table()),
            Block::Details(name, figures) => words(name) + "\n" + &details(figures),
            Block::Table(own) => table(own),
        };
        all.push('\n');
    }
    all.pop();
    all
}
