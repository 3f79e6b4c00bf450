//! The products side by side: their lots and shares, and each station's time or other key for each.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::grid::{CellEditor, Grid, Onward};
use super::screen::{Context, Framing, Next, Place, Screen};
use crate::line::text::excerpt;
use crate::line::{Key, Section};
use crate::tui::fields::products::{add_product, remove_product};
use crate::tui::fields::{Cell, Field};
use crate::tui::state::Shared;
use crate::tui::widgets::{
    Content, TextField, fit, fit_name, fit_right, marker, moved, page, position, run_in_view,
};

/// What the stations' rows can show. A skip is typed as a time.
const LAYERS: [Key; 10] = [
    Key::Mean,
    Key::Scv,
    Key::Scrap,
    Key::Next,
    Key::Load,
    Key::Unload,
    Key::Distribution,
    Key::Skewness,
    Key::Samples,
    Key::Triangular,
];
/// The rows above the stations'.
const HEAD: &[Key] = &[Key::ProductName, Key::Lot, Key::Share, Key::Sequence];
const HEAD_WITH_MONEY: &[Key] = &[
    Key::ProductName,
    Key::Lot,
    Key::Share,
    Key::Margin,
    Key::Sequence,
];
/// The columns before the products': a station's changeover, and its own value.
const OWN_COLUMNS: usize = 2;
const LABEL_WIDTH: usize = 14;
const LEAST_WIDTH: usize = 8;
const MOST_WIDTH: usize = 18;
const NO_PRODUCTS: &str = "The line makes one kind of part. Press i to give it two products, each with its own lot, times and route.";

pub struct ProductsScreen {
    head: &'static [Key],
    row: usize,
    column: usize,
    layer: usize,
    editor: Option<CellEditor>,
}

impl ProductsScreen {
    pub fn open(shared: &mut Shared) -> Next {
        Next::open(Self {
            head: if shared.study().line.accounts.is_some() {
                HEAD_WITH_MONEY
            } else {
                HEAD
            },
            row: 0,
            column: OWN_COLUMNS,
            layer: 0,
            editor: None,
        })
    }

    /// `None` in the corner above the stations' own columns.
    fn cell_at(&self, row: usize, column: usize) -> Option<Cell> {
        let (product, key) = (column.checked_sub(OWN_COLUMNS), LAYERS[self.layer]);
        Some(match (row.checked_sub(self.head.len()), product) {
            (None, _) if self.head[row] == Key::Sequence => Cell::new(Section::Top, Key::Sequence),
            (None, product) => Cell::new(Section::Product(product?), self.head[row]),
            (Some(station), Some(product)) => Cell::new(Section::Recipe { station, product }, key),
            (Some(station), None) => Cell::new(
                Section::Station(station),
                if column == 0 { Key::Changeover } else { key },
            ),
        })
    }

    pub fn next_layer(&mut self, _: &mut Shared) {
        self.layer = (self.layer + 1) % LAYERS.len();
    }

    pub fn previous_layer(&mut self, _: &mut Shared) {
        self.layer = (self.layer + LAYERS.len() - 1) % LAYERS.len();
    }

    pub fn add(&mut self, shared: &mut Shared) {
        let line = shared.study().line.clone();
        if shared.change(&mut |draft| add_product(&line, draft)) {
            (self.row, self.column) = (0, OWN_COLUMNS + line.mix.products.len());
            shared.note("Enter types a name. A value in brackets is the station's usual one");
        }
    }

    pub fn remove(&mut self, shared: &mut Shared) {
        let line = shared.study().line.clone();
        let Some(product) = self
            .column
            .checked_sub(OWN_COLUMNS)
            .filter(|&it| it < line.mix.products.len())
        else {
            return shared.note("x removes the product whose column the cursor is in");
        };
        if shared.change(&mut |draft| remove_product(&line, product, draft)) {
            shared.note(format!(
                "Removed {}. u brings it back",
                excerpt(&line.mix.products[product].name)
            ));
        }
    }

    fn shown(&self, shared: &Shared, row: usize, column: usize) -> String {
        let Some(cell) = self
            .cell_at(row, column)
            .filter(|it| it.section != Section::Top)
        else {
            return String::new();
        };
        let is_inherited = cell.is_inherited(shared.document());
        let text = match cell.section {
            Section::Recipe { .. } if is_inherited => self.shown(shared, row, OWN_COLUMNS - 1),
            _ => cell.shown(shared.document(), shared.workspace.options()),
        };
        let stations = &shared.study().line.stations;
        match cell.section {
            // A changeover that is a listed stop is edited in the station's form.
            Section::Station(at)
                if column == 0 && stations[at].stops.iter().any(|it| it.changeovers.is_some()) =>
            {
                if text == "-" {
                    "see m".into()
                } else {
                    text + ", see m"
                }
            }
            _ if is_inherited && text != "-" => format!("({text})"),
            _ => text,
        }
    }

    /// The sequence is one cell, as wide as the table.
    fn sequence_row(
        &self,
        shared: &Shared,
        content: &mut Content,
        line: &mut Line<'static>,
        room: usize,
    ) {
        let is_cursor = self.row == self.head.len() - 1;
        if let Some(editor) = self.editor.as_ref().filter(|_| is_cursor) {
            return content.put_field(line, &editor.field, room, shared.theme);
        }
        let names = shared.study().line.mix.sequence_names();
        let text = names.map_or("none: lots are drawn at random, by share".into(), |names| {
            names.join("; ")
        });
        line.push_span(marker(is_cursor));
        line.push_span(Span::styled(
            fit(&text, room.saturating_sub(1)).trim_end().to_owned(),
            shared.theme.cursor_if(is_cursor),
        ));
    }
}

impl Grid for ProductsScreen {
    fn cell(&self, shared: &Shared) -> Option<Cell> {
        self.cell_at(self.row, self.column)
            .filter(|_| !shared.study().line.mix.is_empty())
    }

    fn editor(&mut self) -> &mut Option<CellEditor> {
        &mut self.editor
    }

    fn accept(&mut self, shared: &mut Shared, onward: Onward) {
        if self.editor.take_if(|it| it.accept(shared)).is_none() {
            return;
        }
        if onward == Onward::Down {
            return self.move_down(shared, 1);
        }
        let from = self.cell(shared);
        self.move_right(shared, onward.step());
        if self.cell(shared) != from {
            self.edit(shared);
        }
    }

    fn abandon(&mut self, _: &mut Shared) {
        self.editor = None;
    }
}

impl Screen for ProductsScreen {
    fn context(&self, _: &Shared) -> Context {
        if self.editor.is_some() {
            Context::TypingCell
        } else {
            Context::Products
        }
    }

    fn framing(&self) -> Framing {
        Place::Body.titled("Products")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let (line, theme) = (&shared.study().line, shared.theme);
        let mut content = Content::default();
        if line.mix.is_empty() {
            content.say(NO_PRODUCTS, width, theme.strong());
            return content;
        }
        let label = Field::Key(LAYERS[self.layer]).label();
        let (station, count) = (
            self.row.saturating_sub(self.head.len()),
            line.stations.len(),
        );
        let room_for_stations = height.saturating_sub(self.head.len() + 2);
        let rows = Vec::from_iter(
            (0..self.head.len())
                .chain(page(station, count, room_for_stations).map(|it| it + self.head.len())),
        );
        let heading = |column: usize| match column.checked_sub(OWN_COLUMNS) {
            Some(product) => line.mix.products[product].name.as_str(),
            None => ["Changeover", "Usual"][column],
        };
        // Each width takes in a gap to the left, where the cursor's mark goes.
        let width_of = |column: usize| match self
            .editor
            .as_ref()
            .filter(|it| column == self.column && it.cell.section != Section::Top)
        {
            Some(editor) => {
                (editor.field.input.value().width() + 3).clamp(LEAST_WIDTH + 4, 2 * MOST_WIDTH)
            }
            None => {
                2 + rows
                    .iter()
                    .map(|&row| self.shown(shared, row, column).width())
                    .fold(heading(column).width(), usize::max)
                    .clamp(LEAST_WIDTH, MOST_WIDTH)
            }
        };
        let widths = Vec::from_iter((0..OWN_COLUMNS + line.mix.products.len()).map(width_of));
        let room = width.saturating_sub(LABEL_WIDTH);
        let columns = run_in_view(&widths, 0, self.column, room);
        for &row in &rows {
            let name = row.checked_sub(self.head.len()).map_or_else(
                || Field::Key(self.head[row]).label(),
                |it| &line.stations[it].name,
            );
            let mut text = Line::from(format!(" {}", fit_name(name, LABEL_WIDTH - 1)));
            if self.head.get(row) == Some(&Key::Sequence) {
                self.sequence_row(shared, &mut content, &mut text, room);
                let headings = String::from_iter(
                    columns
                        .clone()
                        .map(|column| fit_right(heading(column), widths[column])),
                );
                content.lines.extend([
                    text,
                    Line::default(),
                    Line::styled(
                        fit(&format!(" {label}"), LABEL_WIDTH) + &headings,
                        theme.strong(),
                    ),
                ]);
                continue;
            }
            for column in columns.clone() {
                let is_cursor = (row, column) == (self.row, self.column);
                if let Some(editor) = self.editor.as_ref().filter(|_| is_cursor) {
                    content.put_field(&mut text, &editor.field, widths[column], theme);
                } else {
                    text.push_span(marker(is_cursor));
                    text.push_span(Span::styled(
                        fit_right(&self.shown(shared, row, column), widths[column] - 1),
                        theme.cursor_if(is_cursor),
                    ));
                }
            }
            content.lines.push(text);
        }
        content.foot = shared
            .solution()
            .headline
            .as_ref()
            .filter(|_| !shared.is_stale())
            .map(|it| it.brief.clone())
            .unwrap_or_default();
        content.heading = position(station, count, room_for_stations);
        content.corner = if columns.end < widths.len() {
            "more ->".into()
        } else {
            String::new()
        };
        content
    }

    fn status(&self, shared: &Shared) -> Option<String> {
        Some(self.cell(shared)?.hint(shared.document()).into())
    }

    /// An undo may have taken away a product or a station.
    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.move_down(shared, 0);
        if shared.workspace.is_blank() {
            Next::Close
        } else {
            Next::Stay
        }
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.row = moved(
            self.row,
            by,
            self.head.len() + shared.study().line.stations.len(),
        );
        self.move_right(shared, 0);
    }

    fn move_right(&mut self, shared: &mut Shared, by: isize) {
        let first = if self.row < self.head.len() {
            OWN_COLUMNS
        } else {
            0
        };
        self.column = moved(
            self.column,
            by,
            OWN_COLUMNS + shared.study().line.mix.products.len().max(1),
        )
        .max(first);
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.editor.as_ref()?.field)
    }

    fn grid(&mut self) -> Option<&mut dyn Grid> {
        Some(self)
    }
}
