//! The priced options as a table to edit, with those that the answer buys.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use toml_edit::InlineTable;
use unicode_width::UnicodeWidthStr;

use super::grid::{self, CellEditor, Grid, Onward, Waiting};
use super::{Context, Framing, Next, Place, Screen, spending};
use crate::files::{Document, Fault, Section};
use crate::line::text::{excerpt, grouped};
use crate::line::{self, Key};
use crate::report::purchase;
use crate::tui::fields::{Cell, Field, UPGRADE_COLUMNS};
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, TextField, fit, fit_right, marker, moved, page, position};

const NONE_YET: &str = "An option is a change with a price, such as a second machine. The search chooses \
    options and places together, under one budget. i adds one at the station under the cursor. Tab shows \
    the levers, where i prices any of them.";
/// Columns for the answer's verdict, and the least that a column of text gives way to.
const VERDICT_COLUMNS: usize = 7;
const LEAST_COLUMNS: usize = 6;
/// Columns of the field in which a price is typed, which leaves in view what it is for.
const PRICE_COLUMNS: usize = 11;
/// Rows beside those of the options: the headings, and what the chosen one does.
const FIXED_ROWS: usize = 2;
/// Rows that the table may take however low the screen is. It takes no more than half of a taller one.
const LEAST_ROWS: usize = 9;

pub struct OptionsScreen {
    row: usize,
    column: usize,
    editor: Option<CellEditor>,
    /// A new option has just got its price.
    is_newly_priced: bool,
}

fn shown(shared: &Shared, cell: Cell, row: usize) -> String {
    match cell.key() {
        Some(Key::Cost) => grouped(shared.study().line.upgrades[row].cost),
        _ => cell.shown(shared.document(), shared.workspace.options()),
    }
}

/// Each column as wide as its text, less what the widest must give up.
fn widths(texts: &[Vec<String>], room: usize) -> [usize; UPGRADE_COLUMNS.len()] {
    let mut widths = std::array::from_fn(|column| {
        let cells = texts.iter().map(|row| row[column].width().min(room));
        cells.fold(UPGRADE_COLUMNS[column].label().len(), usize::max)
    });
    while widths.iter().map(|width| width + 2).sum::<usize>() > room
        && let Some(widest) = widths
            .iter_mut()
            .max()
            .filter(|width| **width > LEAST_COLUMNS)
    {
        *widest -= 1;
    }
    widths
}

fn aligned(field: Field, text: &str, width: usize) -> String {
    match field {
        Field::Key(Key::Cost) => fit_right(text, width),
        _ => fit(text, width),
    }
}

fn has_one_price(line: &line::Line) -> bool {
    let cheapest = line.cheapest_place();
    line.bounds()
        .values()
        .all(|bounds| bounds.min == bounds.max || bounds.cost(1) == cheapest)
}

impl OptionsScreen {
    /// The screen with its cursor on an option's price.
    fn at(row: usize) -> Self {
        let is_cost = |&field: &Field| field == Field::Key(Key::Cost);
        let column = UPGRADE_COLUMNS.iter().position(is_cost).unwrap_or(0);
        Self {
            row,
            column,
            editor: None,
            is_newly_priced: false,
        }
    }

    pub fn open(_: &mut Shared) -> Next {
        Next::open(Self::at(0))
    }

    /// Asks for the price of the option that ends a document. Until then the search leaves it out.
    pub fn price_new(shared: &mut Shared, added: Result<Document, Fault>) -> Next {
        let document = match added {
            Ok(document) => document,
            Err(fault) => return Next::refused(shared, fault),
        };
        let row = document.study().line.upgrades.len() - 1;
        shared.commit(document);
        shared.note("Type its price, or Esc to drop it");
        let cell = |key| Cell::new(Section::Upgrade(row), key);
        let mut editor = CellEditor::new(cell(Key::Cost), "");
        editor.waiting = Some(Waiting {
            cell: cell(Key::Buy),
            text: String::new(),
        });
        Next::open(Self {
            editor: Some(editor),
            ..Self::at(row)
        })
    }

    /// Adds one more machine at the station under the cursor, as a start to edit.
    pub fn add(&mut self, shared: &mut Shared) -> Next {
        let station = &shared.study().line.stations[shared.station()];
        let name = format!("{}, one more machine", station.name);
        let set = InlineTable::from_iter([(Key::Machines.name(), i64::from(station.machines) + 1)]);
        let subject = Section::Station(shared.station());
        Self::price_new(shared, shared.document().with_upgrade(&name, subject, set))
    }

    pub fn remove(&mut self, shared: &mut Shared) {
        let Some(option) = shared.study().line.upgrades.get(self.row) else {
            return;
        };
        let name = excerpt(&option.name);
        if shared.change(&mut |draft| draft.remove_table(Section::Upgrade(self.row))) {
            shared.note(format!("Removed {name}. u brings it back"));
        }
    }

    pub fn switch(&mut self, shared: &mut Shared) {
        if let Some(cell) = self.cell(shared) {
            grid::nudge(shared, Cell::new(cell.section, Key::Buy), false);
        }
    }
}

impl Grid for OptionsScreen {
    fn cell(&self, shared: &Shared) -> Option<Cell> {
        Cell::of_upgrade(&shared.study().line, self.row, self.column)
    }

    fn editor(&mut self) -> &mut Option<CellEditor> {
        &mut self.editor
    }

    fn accept(&mut self, shared: &mut Shared, onward: Onward) {
        if self
            .editor
            .as_ref()
            .is_some_and(|it| it.is_given_up(onward))
        {
            self.abandon(shared);
        } else if let Some(done) = self.editor.take_if(|it| it.accept(shared)) {
            self.is_newly_priced = done.waiting.is_some();
            let from = self.column;
            match onward {
                Onward::Down => self.move_down(shared, 1),
                _ => self.move_right(shared, onward.step()),
            }
            if self.column != from {
                self.edit(shared);
            }
        }
    }

    /// A new option goes too, if it gets no price.
    fn abandon(&mut self, shared: &mut Shared) {
        if self.editor.take().is_some_and(|it| it.waiting.is_some()) {
            shared.undo();
        }
    }
}

impl Screen for OptionsScreen {
    fn context(&self, _: &Shared) -> Context {
        self.editor
            .as_ref()
            .map_or(Context::Options, |_| Context::TypingCell)
    }

    fn framing(&self) -> Framing {
        let width = Place::WIDE_WIDTH;
        Place::OverPanes { width }.titled("Options")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let (cursor, column) = (self.row, self.column);
        let height = (height / 2).saturating_sub(1).max(LEAST_ROWS).min(height);
        let mut content = Content::default();
        let line = &shared.study().line;
        if line.upgrades.is_empty() {
            return Content::saying(NONE_YET, width, Style::new());
        }
        let room = height.saturating_sub(FIXED_ROWS);
        let in_view = page(cursor, line.upgrades.len(), room);
        let of_row = |row| {
            let cells = (0..UPGRADE_COLUMNS.len()).filter_map(|at| Cell::of_upgrade(line, row, at));
            Vec::from_iter(cells.map(|cell| shown(shared, cell, row)))
        };
        let texts: Vec<Vec<String>> = in_view.clone().map(of_row).collect();
        let widths = widths(&texts, width.saturating_sub(VERDICT_COLUMNS));
        let labels = UPGRADE_COLUMNS.iter().zip(widths);
        let labels =
            labels.map(|(&field, width)| format!(" {} ", aligned(field, field.label(), width)));
        content.lines.push(Line::styled(
            String::from_iter(labels) + " Answer",
            shared.theme.strong(),
        ));
        let chosen = shared.answer().map(|answer| answer.line.bought);
        for (row, texts) in in_view.zip(texts) {
            let mut drawn = Line::default();
            for (at, text) in texts.iter().enumerate() {
                let is_cursor = row == cursor && at == column;
                if let Some(editor) = self.editor.as_ref().filter(|_| is_cursor) {
                    let rest = width.saturating_sub(drawn.width());
                    let is_short = UPGRADE_COLUMNS[at] == Field::Key(Key::Cost);
                    let room = if is_short {
                        PRICE_COLUMNS.max(widths[at] + 2)
                    } else {
                        rest
                    };
                    content.put_field(&mut drawn, &editor.field, room.min(rest), shared.theme);
                    continue;
                }
                let style = shared.theme.cursor_if(is_cursor);
                let text = aligned(UPGRADE_COLUMNS[at], text, widths[at]);
                drawn.extend([
                    Span::styled(format!("{}{text}", marker(is_cursor)), style),
                    " ".into(),
                ]);
            }
            drawn.push_span(match chosen {
                Some(chosen) if chosen.has(row) => Span::styled(" buy", shared.theme.good()),
                Some(_) => " -".into(),
                None if shared.is_solving() => " ...".into(),
                None => "".into(),
            });
            content.lines.push(drawn);
        }
        content
            .lines
            .resize(room.min(line.upgrades.len() + 1) + 1, Line::default());
        content
            .lines
            .push(fit(&format!(" {}", purchase::effect(line, cursor)), width).into());
        content.foot = shared
            .answer()
            .and_then(|it| purchase::own_gain(it, cursor))
            .unwrap_or_default();
        content.heading = format!(
            "a place costs {}{}",
            if has_one_price(line) { "" } else { "from " },
            grouped(line.cheapest_place())
        );
        content.corner = position(cursor, line.upgrades.len(), room);
        content
    }

    fn status(&self, shared: &Shared) -> Option<String> {
        Some(self.cell(shared)?.hint(shared.document()).into())
    }

    /// An undo may have taken away the option under the cursor, or the whole line.
    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.move_down(shared, 0);
        match std::mem::take(&mut self.is_newly_priced) {
            _ if shared.workspace.is_blank() => Next::Close,
            true => spending::ask_what_is_missing(shared),
            false => Next::Stay,
        }
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.row = moved(self.row, by, shared.study().line.upgrades.len());
    }

    fn move_right(&mut self, _: &mut Shared, by: isize) {
        self.column = moved(self.column, by, UPGRADE_COLUMNS.len());
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.editor.as_ref()?.field)
    }

    fn grid(&mut self) -> Option<&mut dyn Grid> {
        Some(self)
    }
}
