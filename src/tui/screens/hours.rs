//! The week of the line, of each station and of each crew as a strip, with their shifts and breaks.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::grid::{CellEditor, Grid, Onward};
use super::screen::{Context, Framing, Next, Place, Screen};
use crate::line::text::{plain, rounded};
use crate::line::{DAY, DAYS, HOUR, Hours, Key, Section};
use crate::report::operation_inputs::keeper;
use crate::tui::fields::Cell;
use crate::tui::state::Shared;
use crate::tui::widgets::{
    Content, TextField, Theme, fit, fit_name, fit_right, marker, moved, page, position,
};

const KEYS: [Key; 2] = [Key::Shifts, Key::Breaks];
const NAME_WIDTH: usize = 14;
/// Columns for the hours in a week.
const TOTAL_WIDTH: usize = 7;
/// The columns that a day may take. Each is a whole number of hours or half hours.
const DAY_WIDTHS: [usize; 7] = [48, 24, 12, 8, 6, 4, 3];
/// Rows beside the strips: the days above, and a gap and the two cells below.
const OTHER_ROWS: usize = 4;

pub struct HoursScreen {
    row: usize,
    /// Among [`KEYS`].
    key: usize,
    editor: Option<CellEditor>,
}

fn sections(shared: &Shared) -> Vec<Section> {
    shared
        .study()
        .line
        .timetables()
        .map(|(section, _)| section)
        .collect()
}

/// The glyphs for a stretch that is all worked, partly worked and not worked.
fn glyphs(theme: Theme) -> [&'static str; 3] {
    [
        theme.glyph("#", "█"),
        theme.glyph("+", "▒"),
        theme.glyph(".", "·"),
    ]
}

fn strip(hours: &Hours, day_width: usize, theme: Theme) -> String {
    let ([all, part, none], length) = (glyphs(theme), DAY / day_width as f64);
    let cell = |nth: usize| match hours.seconds_in(nth as f64 * length..(nth + 1) as f64 * length) {
        0.0 => none,
        open if open < length => part,
        _ => all,
    };
    String::from_iter((0..DAYS.len()).flat_map(|day| {
        [" "]
            .into_iter()
            .chain((day * day_width..(day + 1) * day_width).map(cell))
    }))
}

impl HoursScreen {
    pub fn open(_: &mut Shared) -> Next {
        Next::open(Self {
            row: 0,
            key: 0,
            editor: None,
        })
    }

    /// What an empty cell stands for.
    fn shown(shared: &Shared, cell: Cell) -> String {
        let document = shared.document();
        match cell.text(document, shared.workspace.options()) {
            text if !text.is_empty() => text,
            _ if cell == Cell::new(Section::Top, Key::Shifts) => "(24/7)".into(),
            _ if cell.section == Section::Top
                || document.value(cell.section, Key::Shifts).is_some() =>
            {
                "(none)".into()
            }
            _ => "(the line's)".into(),
        }
    }
}

impl Grid for HoursScreen {
    fn cell(&self, shared: &Shared) -> Option<Cell> {
        Some(Cell::new(*sections(shared).get(self.row)?, KEYS[self.key]))
    }

    fn editor(&mut self) -> &mut Option<CellEditor> {
        &mut self.editor
    }

    fn accept(&mut self, shared: &mut Shared, onward: Onward) {
        if self.editor.take_if(|it| it.accept(shared)).is_some() && onward != Onward::Down {
            self.key = 1 - self.key;
            self.edit(shared);
        }
    }

    fn abandon(&mut self, _: &mut Shared) {
        self.editor = None;
    }
}

impl Screen for HoursScreen {
    fn context(&self, _: &Shared) -> Context {
        if self.editor.is_some() {
            Context::TypingCell
        } else {
            Context::Hours
        }
    }

    fn framing(&self) -> Framing {
        Place::Body.titled("Hours")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let (line, theme) = (&shared.study().line, shared.theme);
        let room = width.saturating_sub(NAME_WIDTH + TOTAL_WIDTH) / DAYS.len();
        let day_width = DAY_WIDTHS.into_iter().find(|&it| it < room).unwrap_or(1);
        let days = String::from_iter(
            DAYS.iter()
                .map(|day| format!(" {}", fit(&day[..3], day_width))),
        );
        let mut content = Content::default();
        content.lines.push(Line::styled(
            fit("", NAME_WIDTH) + &days + &fit_right("Hours", TOTAL_WIDTH),
            theme.strong(),
        ));
        let (all, rows) = (
            Vec::from_iter(line.timetables()),
            height.saturating_sub(OTHER_ROWS),
        );
        for row in page(self.row, all.len(), rows) {
            let (section, timetable) = all[row];
            let hours = line.hours_of(timetable);
            let name = match section {
                Section::Crew(_) => format!("Crew {}", keeper(line, section)),
                _ => keeper(line, section).into(),
            };
            let style = if section == Section::Top || hours != line.hours {
                theme.good()
            } else {
                Style::new()
            };
            content.lines.push(Line::from(vec![
                marker(row == self.row).into(),
                Span::styled(
                    fit_name(&name, NAME_WIDTH - 1),
                    theme.strong_if(row == self.row),
                ),
                Span::styled(strip(&hours, day_width, theme), style),
                fit_right(&plain(rounded(hours.seconds() / HOUR, 4)), TOTAL_WIDTH).into(),
            ]));
        }
        content.lines.push(Line::default());
        for (nth, key) in KEYS.into_iter().enumerate() {
            let (cell, is_cursor) = (Cell::new(all[self.row].0, key), nth == self.key);
            let mut text = Line::from(format!(" {}", fit(cell.field.label(), NAME_WIDTH - 1)));
            let room = width.saturating_sub(NAME_WIDTH);
            match self.editor.as_ref().filter(|_| is_cursor) {
                Some(editor) => content.put_field(&mut text, &editor.field, room, theme),
                None => {
                    text.push_span(marker(is_cursor));
                    text.push_span(Span::styled(
                        fit(&Self::shown(shared, cell), room.saturating_sub(1))
                            .trim_end()
                            .to_owned(),
                        theme.cursor_if(is_cursor),
                    ));
                }
            }
            content.lines.push(text);
        }
        let [worked, partly, _] = glyphs(theme);
        content.foot = format!(
            "{worked} {} h at work  {partly} a part of them",
            plain(DAY / HOUR / day_width as f64)
        );
        content.corner = position(self.row, all.len(), rows);
        content
    }

    fn status(&self, shared: &Shared) -> Option<String> {
        Some(self.cell(shared)?.hint(shared.document()).into())
    }

    /// An undo may have taken away a station or a crew.
    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.move_down(shared, 0);
        if shared.workspace.is_blank() {
            Next::Close
        } else {
            Next::Stay
        }
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.row = moved(self.row, by, sections(shared).len());
    }

    fn move_right(&mut self, _: &mut Shared, by: isize) {
        self.key = (self.key + by.unsigned_abs()) % KEYS.len();
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.editor.as_ref()?.field)
    }

    fn grid(&mut self) -> Option<&mut dyn Grid> {
        Some(self)
    }
}
