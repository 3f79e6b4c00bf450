//! From a page's tags to its tables, one under another.

use html5gum::{DefaultEmitter, Error, Token, Tokenizer};

use super::elements::{Elements, Look, Tag};
use super::table::Table;
use crate::files::tables::cells::grid::{Grid, Row};
use crate::files::tables::cells::rich::Font;
use crate::line::text::first_chars;

/// Characters in which a file shows that it is markup.
const SAMPLED_CHARACTERS: usize = 2_000;
const FIRST_TAGS: [&str; 8] = [
    "<html",
    "<table",
    "<?xml",
    "<!doctype",
    "<body",
    "<div",
    "<meta",
    "<style",
];
/// A table of so few cells, within a cell, only lays out that cell's text.
const MOST_CELLS_OF_A_LAYOUT: usize = 2;
const MOST_NESTED: usize = 16;
const MOST_SHEETS: usize = 20;

pub fn is_markup(text: &str) -> bool {
    let start = first_chars(text.trim_start(), SAMPLED_CHARACTERS).to_lowercase();
    let has_tag = FIRST_TAGS.iter().any(|tag| start.contains(tag));
    (start.starts_with('<') && has_tag) || start.starts_with("mime-version:")
}

/// Whether something that is not shown holds the end of the cell that it started in, and more cells.
fn swallows_cells(unshown: &[u8]) -> bool {
    let find =
        |tag: &[u8]| (unshown.windows(tag.len())).position(|it| it.eq_ignore_ascii_case(tag));
    find(b"</td").is_some_and(|end| Some(end) < find(b"<td"))
}

#[derive(Default)]
struct Page<'a> {
    elements: Elements<'a>,
    table: Table,
    /// The tables that hold the one being read, the outermost first.
    around: Vec<Table>,
    /// Those that stood within another, and go under it when it ends.
    waiting: Vec<Table>,
    /// The name of the caption or heading that is being read as a row.
    heading: Option<String>,
    has_table: bool,
}

impl Page<'_> {
    fn start_table(&mut self) -> Result<(), String> {
        self.has_table = true;
        if self.table.text.is_none() {
            self.table.end_row();
        } else if self.around.len() < MOST_NESTED {
            self.around.push(std::mem::take(&mut self.table));
        } else {
            return Err(refusal(
                "a web page (HTML) whose tables are nested too deeply",
            ));
        }
        Ok(())
    }

    fn end_table(&mut self) {
        self.table.end_table();
        let Some(outer) = self.around.pop() else {
            for inner in std::mem::take(&mut self.waiting) {
                self.table.grid.append(&inner.grid, self.table.at.row);
                self.table.at.row += inner.at.row;
            }
            return;
        };
        let inner = std::mem::replace(&mut self.table, outer);
        let cells = || inner.grid.rows().flat_map(Row::cells);
        if cells().nth(MOST_CELLS_OF_A_LAYOUT).is_some() {
            return self.waiting.push(inner);
        }
        for cell in cells().filter(|cell| !inner.grid.hidden_rows.holds(cell.at.row)) {
            let font = Font {
                is_struck: cell.is_struck,
                ..Font::default()
            };
            self.table.add_text(&format!(" {} ", cell.text), font);
        }
        self.table.grid.take_remarks(&inner.grid, self.table.at);
    }

    fn start(&mut self, tag: Tag) -> Result<(), String> {
        let mut look = self.elements.start(&tag);
        let table = &mut self.table;
        match tag.name() {
            "table" => self.start_table()?,
            "col" | "colgroup" => table.describe_columns(&tag, look),
            "tr" => {
                table.start_row(look);
                look.is_hidden = false;
            }
            "td" | "th" => {
                table.start_cell(&tag, look);
                look.is_hidden &= !table.is_row_hidden;
            }
            "caption" | "h1" | "h2" | "h3" | "h4" if table.text.is_none() => {
                table.start_row(Look::default());
                table.start_cell(&tag, look);
                self.heading = Some(tag.name().into());
            }
            "br" | "p" | "div" | "li" => table.add_text(" ", look.font),
            "input" if !look.is_hidden => {
                table.add_text(&tag.get("value").unwrap_or_default(), look.font)
            }
            _ => {}
        }
        self.elements.enter(tag, look);
        Ok(())
    }

    fn end(&mut self, name: &str) {
        self.elements.end(name);
        match name {
            _ if self.heading.take_if(|heading| heading == name).is_some() => self.table.end_row(),
            "td" | "th" => self.table.end_cell(),
            "tr" => self.table.end_row(),
            "table" => self.end_table(),
            "p" | "div" | "h1" | "h2" | "h3" | "h4" => self.table.add_text(" ", Font::default()),
            _ => {}
        }
    }

    fn add_text(&mut self, text: &str) {
        match self.elements.look() {
            look if !look.is_hidden => self.table.add_text(text, look.font),
            _ if text.trim().is_empty() || self.elements.is_in_code() => {}
            _ => self.table.pass_over_text(),
        }
    }

    fn take(&mut self, token: Token) -> Result<(), String> {
        let is_runaway = match &token {
            Token::StartTag(tag) => tag.attributes.values().any(|value| swallows_cells(value)),
            Token::Comment(text) => swallows_cells(text),
            Token::String(text) => self.elements.is_in_raw_text() && swallows_cells(text),
            Token::Error(error) => **error == Error::EofInTag,
            _ => false,
        };
        if is_runaway && self.table.text.is_some() {
            return Err(format!(
                "cell {}: a `<` in it starts a tag that does not end, and hides the cells after it; \
                 write it as &lt; in the page, or export the table as xlsx or CSV",
                self.table.at
            ));
        }
        match token {
            Token::StartTag(tag) => self.start(Tag(tag))?,
            Token::EndTag(tag) => self.end(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) => self.add_text(&String::from_utf8_lossy(&text)),
            _ => {}
        }
        self.table.grid.check_size()
    }
}

fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut emitter = DefaultEmitter::default();
    // So that the text of a script or a style is not taken for tags.
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(text, emitter).flatten()
}

/// The text of each `style` element, wherever it stands, since it holds for the whole page.
fn style_sheets(text: &str) -> Vec<String> {
    let is_style =
        |at: &usize| (text.get(*at..at + 6)).is_some_and(|it| it.eq_ignore_ascii_case("<style"));
    let mut sheets = Vec::new();
    for at in text
        .match_indices('<')
        .map(|(at, _)| at)
        .filter(is_style)
        .take(MOST_SHEETS)
    {
        if let Some(Token::String(sheet)) = tokens(&text[at..]).nth(1) {
            sheets.push(String::from_utf8_lossy(&sheet).into());
        }
    }
    sheets
}

fn refusal(what: &str) -> String {
    format!("this is {what}; open it in a spreadsheet, and save it as xlsx or CSV")
}

pub fn read(text: &str) -> Result<Grid, String> {
    let start = first_chars(text.trim_start(), SAMPLED_CHARACTERS).to_lowercase();
    if start.starts_with("mime-version:") {
        return Err(refusal("a web page archive (MHTML), and no workbook"));
    }
    if start.starts_with("<?xml") && !start.contains("<html") && !start.contains("<table>") {
        return Err(refusal("an XML file, and no workbook"));
    }
    let sheets = style_sheets(text);
    let mut page = Page::default();
    sheets
        .iter()
        .for_each(|sheet| page.elements.rules.add(sheet));
    tokens(text).try_for_each(|token| page.take(token))?;
    if !page.has_table {
        return Err(refusal("a web page (HTML) with no table in it"));
    }
    (0..=page.around.len()).for_each(|_| page.end_table());
    let mut grid = page.table.grid;
    grid.check_size()?;
    (grid.notes).push("this is a web page (HTML), and its tables are read as a sheet".into());
    Ok(grid.finished())
}
