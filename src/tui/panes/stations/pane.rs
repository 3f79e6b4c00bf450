//! The line as a table to edit. As in a spreadsheet, Tab goes along the row and Enter goes down.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::block::Block;
use super::pasting;
use crate::files::Fault;
use crate::files::doubts::Doubt;
use crate::line::text::excerpt;
use crate::line::{EXIT, Key, Kind, Named, Section};
use crate::report::layout_inputs;
use crate::tui::fields::{COLUMNS, Cell, Field, with_cells, with_rows};
use crate::tui::screens::grid::{CellEditor, Grid, Onward, Waiting, text_of};
use crate::tui::screens::{Context, Framing, Next, Place, Screen};
use crate::tui::state::{Pane, Shared, Sort, fault_in_words};
use crate::tui::widgets::{
    Content, TextField, fit_name, fit_right, marker, moved, page, run_in_view,
};

const NAME_COLUMN: usize = 0;
const TIME_COLUMN: usize = 1;
const EDITOR_WIDTH: usize = 12;
/// Columns that a name may always take, and that any other value may.
const LEAST_NAME: usize = 8;
const WIDEST_VALUE: usize = 12;
/// Columns that the pane needs for its whole headings.
const ROOM_FOR_HEADINGS: usize = 60;
const FIRST_STEPS: &str = "
 Type     Enter, a name, Tab, its time, Tab, its variability, and so on.
          Enter starts the next station, and Enter on an empty name ends.
          Only the name and the time are needed. A bare time is in seconds.

 Paste    Copy the rows in a spreadsheet, with or without their header.

 Open     o opens a sheet or an example, and L a log of part scans.";

pub struct StationsPane {
    pub column: usize,
    editor: Option<CellEditor>,
    /// While typing: where Tab was first pressed in this row, and so where Enter goes on in the next.
    first_column: Option<usize>,
    /// While typing: the name so far of a station that is not in the line until it has a time too.
    pub new_name: Option<String>,
}

/// The kinds of stop behind an empty MTBF, which would otherwise say that the station never fails.
fn other_stops(shared: &Shared, cell: Cell) -> Option<usize> {
    let (Section::Station(index), Some(Key::Mtbf)) = (cell.section, cell.key()) else {
        return None;
    };
    let station = &shared.study().line.stations[index];
    Some(station.stops.len()).filter(|&count| count > 0 && station.breakdowns.is_none())
}

fn doubt_about(shared: &Shared, cell: Cell) -> Option<&Doubt> {
    let is_of_cell = |doubt: &&Doubt| cell == Cell::new(Section::Station(doubt.station), doubt.key);
    shared.study().doubts.iter().find(is_of_cell)
}

fn heading(column: usize, width: usize) -> &'static str {
    match COLUMNS[column] {
        Field::Key(Key::Scv) if width < ROOM_FOR_HEADINGS => "Variab.",
        field => field.label(),
    }
}

fn add_typed_station(shared: &mut Shared, name: &str, time: &str) -> Result<(), Fault> {
    let own = shared.document();
    let longer = if shared.workspace.is_blank() {
        own.clone()
    } else {
        with_rows(own, &[name])?
    };
    let row = longer.study().line.stations.len();
    let cells = [(NAME_COLUMN, name), (TIME_COLUMN, time)];
    shared.commit(with_cells(
        &longer,
        cells.map(|(column, text)| (Cell::of_table(row, column), text)),
    )?);
    shared.cursor.row = row;
    Ok(())
}

impl StationsPane {
    fn at(column: usize) -> Self {
        Self {
            column,
            editor: None,
            first_column: None,
            new_name: None,
        }
    }

    pub fn new() -> Self {
        Self::at(TIME_COLUMN)
    }

    fn cell_at(&self, shared: &Shared) -> Cell {
        Cell::of_table(shared.cursor.row, self.column)
    }

    fn stop_typing(&mut self) {
        *self = Self::at(self.column);
    }

    pub fn begin_new_station(&mut self, shared: &mut Shared) {
        shared.cursor.sort = None;
        self.type_new_station(NAME_COLUMN, String::new());
    }

    fn type_new_station(&mut self, column: usize, name: String) {
        let text = if column == NAME_COLUMN { &name } else { "" };
        *self = Self {
            column,
            editor: Some(CellEditor::new(Cell::of_table(1, column), text)),
            first_column: Some(NAME_COLUMN),
            new_name: Some(name),
        };
    }

    fn accept_of_new_station(
        &mut self,
        shared: &mut Shared,
        name: String,
        text: String,
        onward: Onward,
    ) {
        let error = match (self.column, onward) {
            (NAME_COLUMN, _) if text.is_empty() => return self.stop_typing(),
            (NAME_COLUMN, _) => return self.type_new_station(TIME_COLUMN, text),
            (_, Onward::Back) => return self.type_new_station(NAME_COLUMN, name),
            _ if text.is_empty() => {
                "a station needs a time, such as 45 s; Esc leaves it out".into()
            }
            _ => match add_typed_station(shared, &name, &text) {
                Ok(()) => {
                    if onward == Onward::Down && shared.messages.current.is_none() {
                        let name = excerpt(&name);
                        shared.note(format!(
                            "{name} has a fixed time until it is given a variability"
                        ));
                    }
                    return self.move_on(shared, onward);
                }
                Err(fault) => fault_in_words(fault),
            },
        };
        if let Some(field) = self.field_mut() {
            field.error = Some(error);
        }
    }

    /// A first station's buffer is not passed over, so that every row takes the same keys.
    fn edit_in_row(&mut self, shared: &Shared, column: usize, first_column: usize) {
        self.column = column;
        let cell = self.cell_at(shared);
        if shared.cursor.row > 0 || cell.absence(shared.document()).is_none() {
            self.editor = Some(CellEditor::new(cell, &text_of(shared, cell)));
            self.first_column = Some(first_column);
        }
    }

    fn move_on(&mut self, shared: &mut Shared, onward: Onward) {
        let (first_column, column) = (self.first_column, self.column);
        let first = first_column.unwrap_or(column);
        self.stop_typing();
        match onward {
            Onward::Back => self.edit_in_row(shared, column.saturating_sub(1), first),
            Onward::Next if column + 1 < COLUMNS.len() => {
                self.edit_in_row(shared, column + 1, first)
            }
            _ => {
                let from = shared.cursor.row;
                self.move_down(shared, 1);
                self.column = first;
                match first_column {
                    Some(_) if shared.cursor.row != from => self.edit_in_row(shared, first, first),
                    Some(NAME_COLUMN) => self.begin_new_station(shared),
                    _ => {}
                }
            }
        }
    }

    /// Keeps a refused value in its field, or has it wait while the value that it lacks is typed.
    fn refuse(
        &mut self,
        shared: &Shared,
        mut editor: CellEditor,
        fault: Fault,
        onward: Onward,
    ) -> CellEditor {
        let Some(column) = column_of_partner(shared, &editor, &fault) else {
            editor.refuse(fault);
            return editor;
        };
        if onward == Onward::Next {
            self.first_column.get_or_insert(self.column);
        }
        self.column = column;
        let earlier = editor.waiting.map(|waiting| waiting.text);
        let mut partner = CellEditor::new(self.cell_at(shared), earlier.as_deref().unwrap_or(""));
        partner.field.error = earlier.map(|_| fault.reason);
        partner.waiting = Some(Waiting {
            cell: editor.cell,
            text: editor.field.text().into(),
        });
        partner
    }

    /// One value goes into the cell that is being typed, and a block into the table.
    pub fn paste(&mut self, shared: &mut Shared, text: &str) -> Next {
        let block = Block::of(text);
        if let Some(editor) = &mut self.editor
            && (block.is_one_cell() || editor.cell.key().map(Key::kind) == Some(Kind::Times))
        {
            editor.field.paste(text);
            return Next::Stay;
        }
        let is_on_new_row = self.new_name.is_some();
        self.stop_typing();
        pasting::paste(shared, block, self.column, is_on_new_row)
    }

    /// Sorts by the column under the cursor, or from another pane by the results.
    pub fn sort(&mut self, shared: &mut Shared) {
        let field = COLUMNS[self.column];
        let mut stations = shared.study().line.stations.iter();
        let has_figures = stations.any(|it| field.key().and_then(|key| it.number(key)).is_some());
        shared.cursor.sort = match shared.cursor.focus {
            Pane::Stations if field == Field::Key(Key::Name) || has_figures => {
                Sort::next_by_column(shared.cursor.sort, field)
            }
            Pane::Stations => return shared.note("This column has no figures to sort by"),
            Pane::Allocation | Pane::Convergence => {
                Sort::next_by_result(shared.cursor.sort, &shared.study().line)
            }
            Pane::Stages => {
                return shared
                    .note("The stages stay in order. T sorts the stations, in the other panes");
            }
        };
        shared.cursor.row = shared.rows()[1];
        shared.note(match shared.cursor.sort {
            Some(sort) => format!(
                "Listed {}; the line is unchanged. T again goes on",
                sort.in_words()
            ),
            None => "Listed in the order of the line".into(),
        });
    }

    /// What there is to say beyond the cell's usual hint, such as where a station's parts go.
    fn explanation(&self, shared: &Shared) -> Option<String> {
        if shared.workspace.is_blank() && self.editor.is_none() {
            return Some(format!(
                "s will save it as {}",
                shared.workspace.source.label
            ));
        }
        if self.new_name.is_some() {
            let ask_for_name = "The next station's name, or Enter if there are no more";
            return (self.column == NAME_COLUMN).then(|| ask_for_name.into());
        }
        if let Some(doubt) = doubt_about(shared, self.cell_at(shared)) {
            return Some(doubt.text.clone());
        }
        if self.editor.is_none() && other_stops(shared, self.cell_at(shared)).is_some() {
            return Some(
                "Its stops are listed by reason: m shows them. Enter adds breakdowns".into(),
            );
        }
        let line = &shared.study().line;
        let station = &line.stations[shared
            .cursor
            .row
            .checked_sub(1)
            .filter(|_| self.column == 0 && self.editor.is_none() && !line.is_series())?];
        let onward = || {
            line.stations
                .get(shared.cursor.row)
                .map_or(EXIT, |next| &next.name)
                .into()
        };
        let route = layout_inputs::route(line, station).unwrap_or_else(onward);
        let stops = match station.stops.len() {
            0 => String::new(),
            1 => ". 1 kind of stop".into(),
            count => format!(". {count} kinds of stop"),
        };
        let to = if station.feed().is_some() {
            "It"
        } else {
            "Parts go to"
        };
        Some(format!("{to} {route}{stops}. m shows more"))
    }

    /// `None` stands for the row of a station that is being typed.
    fn listed_rows(&self, shared: &Shared) -> Vec<Option<usize>> {
        let is_blank = shared.workspace.is_blank();

        let own = shared.rows().into_iter().filter(|_| !is_blank).map(Some);
        own.chain((is_blank || self.new_name.is_some()).then_some(None))
            .collect()
    }

    fn shown(&self, shared: &Shared, row: Option<usize>, column: usize) -> String {
        let Some(row) = row else {
            let name = self.new_name.clone();
            return name.filter(|_| column == 0).unwrap_or_default();
        };
        let cell = Cell::of_table(row, column);
        match other_stops(shared, cell) {
            Some(1) => "1 kind".into(),
            Some(count) => format!("{count} kinds"),
            None => {
                cell.shown(shared.document(), shared.workspace.options())
                    + doubt_about(shared, cell).map_or("", |_| "?")
            }
        }
    }
}

/// The column of the MTTR that an MTBF lacks, or the other way round.
fn column_of_partner(shared: &Shared, editor: &CellEditor, fault: &Fault) -> Option<usize> {
    let wanted = fault.key?;
    let column = COLUMNS
        .iter()
        .position(|&field| field == Field::Key(wanted))?;
    let are_partners = matches!(
        (editor.cell.key()?, wanted),
        (Key::Mtbf, Key::Mttr) | (Key::Mttr, Key::Mtbf)
    );
    let is_open = editor.waiting.is_some()
        || text_of(shared, Cell::of_table(shared.cursor.row, column)).is_empty();
    (are_partners && is_open).then_some(column)
}

impl Grid for StationsPane {
    fn cell(&self, shared: &Shared) -> Option<Cell> {
        Some(self.cell_at(shared))
    }

    fn editor(&mut self) -> &mut Option<CellEditor> {
        &mut self.editor
    }

    fn accept(&mut self, shared: &mut Shared, onward: Onward) {
        let Some(editor) = &self.editor else { return };
        if let Some(name) = self.new_name.clone() {
            self.accept_of_new_station(shared, name, editor.field.text().into(), onward);
        } else if editor.is_given_up(onward) {
            self.abandon(shared);
        } else if let Err(fault) = editor.write(shared) {
            let editor = self.editor.take();
            self.editor = editor.map(|it| self.refuse(shared, it, fault, onward));
        } else {
            self.move_on(shared, onward);
        }
    }

    /// Says what else goes, since it cannot stand without the value that was being typed.
    fn abandon(&mut self, shared: &mut Shared) {
        if let Some(editor) = &self.editor
            && let Some(waiting) = &editor.waiting
        {
            let [kept, needed] = [waiting.cell, editor.cell].map(|cell| cell.field.label());
            shared.note(format!(
                "The {kept} was not kept, since it needs an {needed}"
            ));
        } else if let Some(name) = self.new_name.as_ref().filter(|name| !name.is_empty()) {
            let name = excerpt(name);
            shared.note(format!("{name} was not added, since it has no time"));
        }
        self.stop_typing();
    }
}

impl Screen for StationsPane {
    fn context(&self, shared: &Shared) -> Context {
        match self.editor {
            Some(_) if self.first_column.is_some() => Context::TypingRows,
            Some(_) => Context::TypingCell,
            None if shared.workspace.is_blank() => Context::Blank,
            None => Context::Stations,
        }
    }

    fn framing(&self) -> Framing {
        Place::Pane.titled(Pane::Stations.name())
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let theme = shared.theme;
        let listed = self.listed_rows(shared);
        let current = listed
            .last()
            .filter(|last| last.is_none())
            .map_or(Some(shared.cursor.row), |_| None);
        let cursor = listed.iter().position(|&row| row == current).unwrap_or(0);
        let rows = &listed[page(cursor, listed.len(), height.saturating_sub(1))];
        let texts: Vec<Vec<String>> = rows
            .iter()
            .map(|&row| {
                (0..COLUMNS.len())
                    .map(|at| self.shown(shared, row, at))
                    .collect()
            })
            .collect();
        // Each width takes in a gap to the left, where the cursor's mark goes.
        let mut widths: Vec<usize> = (0..COLUMNS.len())
            .map(|column| {
                let most = if column == 0 {
                    (width / 4).max(LEAST_NAME)
                } else {
                    WIDEST_VALUE
                };
                1 + texts
                    .iter()
                    .map(|row| row[column].width())
                    .fold(heading(column, width).len(), usize::max)
                    .min(most)
            })
            .collect();
        let editor = self.editor.as_ref();
        let room = width.saturating_sub(widths[0]);
        let mut columns = run_in_view(&widths, 1, self.column, room);
        if let Some(editor) = editor {
            widths[self.column] = (editor.field.input.value().width() + 3)
                .max(EDITOR_WIDTH)
                .min(room);
            while columns.start < self.column
                && widths[columns.start..=self.column].iter().sum::<usize>() > room
            {
                columns.start += 1;
            }
            while columns.end > (self.column + 1).max(columns.start)
                && widths[0] + widths[columns.clone()].iter().sum::<usize>() > width
            {
                columns.end -= 1;
            }
        }
        let padded = |text: &str, column: usize| {
            if column == 0 {
                fit_name(text, widths[0].saturating_sub(1))
            } else {
                fit_right(text, widths[column].saturating_sub(1))
            }
        };
        let in_view = || [0].into_iter().chain(columns.clone());

        let mut content = Content::default();
        let labels: String = in_view()
            .map(|column| format!(" {}", padded(heading(column, width), column)))
            .collect();
        content.lines.push(Line::styled(labels, theme.strong()));
        for (&row, texts) in rows.iter().zip(&texts) {
            let mut line = Line::default();
            for column in in_view() {
                let is_cursor = (row, column) == (current, self.column);
                if let Some(editor) = editor.filter(|_| is_cursor) {
                    content.put_field(&mut line, &editor.field, widths[column], theme);
                } else {
                    let is_cursor = is_cursor && shared.cursor.focus == Pane::Stations;
                    line.push_span(marker(is_cursor));
                    let style = if is_cursor {
                        theme.cursor()
                    } else if row.is_some_and(|row| {
                        doubt_about(shared, Cell::of_table(row, column)).is_some()
                    }) {
                        theme.bad()
                    } else {
                        Style::new()
                    };
                    line.push_span(Span::styled(padded(&texts[column], column), style));
                }
            }
            content.lines.push(line);
        }
        if rows.len() < listed.len() {
            content.foot = format!("{cursor}/{}", listed.len() - 1);
        }
        content.heading = shared.cursor.sort.map(Sort::in_words).unwrap_or_default();
        if shared.workspace.is_blank() {
            content.lines.extend(FIRST_STEPS.lines().map(Line::from));
        }
        content.corner = match (columns.start > 1, COLUMNS.get(columns.end)) {
            (more_left, Some(next)) => format!(
                "{}{}, ... ->",
                if more_left { "<- " } else { "" },
                next.label()
            ),
            (true, None) => "<-".into(),
            (false, None) => String::new(),
        };
        content
    }

    fn status(&self, shared: &Shared) -> Option<String> {
        let hint = || self.cell_at(shared).hint(shared.document()).into();
        Some(self.explanation(shared).unwrap_or_else(hint))
    }

    fn follow(&mut self, shared: &mut Shared) -> Next {
        if self.context(shared) == Context::Blank {
            self.column = NAME_COLUMN;
        }
        Next::Stay
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        shared.cursor.move_among(&shared.rows(), by);
    }

    fn move_right(&mut self, _: &mut Shared, by: isize) {
        self.column = moved(self.column, by, COLUMNS.len());
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.editor.as_ref()?.field)
    }

    fn grid(&mut self) -> Option<&mut dyn Grid> {
        Some(self)
    }
}
