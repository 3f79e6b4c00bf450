//! Finding a station by name, on the status line so that the station stays in view.

use ratatui::text::Line;

use super::{Context, Framing, Next, Place, Screen};
use crate::files::routes::folded;
use crate::tui::state::{Pane, Shared};
use crate::tui::widgets::{Content, TextField};

const FIELD_COLUMNS: usize = 24;

pub struct FindScreen {
    field: TextField,
    /// The row that the cursor was on.
    from: usize,
}

fn go_to(shared: &mut Shared, station: usize) {
    shared.cursor.row = station + 1;
    if shared.cursor.focus == Pane::Stages {
        let stage = shared.solution().line.buffer_before(station).position();
        shared.cursor.show_stage(Some(stage));
    }
}

impl FindScreen {
    pub fn open(shared: &mut Shared) -> Next {
        let field = TextField::new(&shared.cursor.last_sought);
        let from = shared.cursor.row;
        Next::open(Self { field, from })
    }

    fn matches(&self, shared: &Shared) -> Vec<usize> {
        let stations = &shared.study().line.stations;
        let wanted = folded(self.field.text());
        let mut all = shared.order_of(stations.len());
        all.retain(|&station| folded(&stations[station].name).contains(&wanted));
        all
    }

    /// Enter on the text of the last search goes on to its next match.
    pub fn accept(&mut self, shared: &mut Shared) -> Next {
        if self.field.is_selected && !self.field.text().is_empty() {
            self.move_down(shared, 1);
        }
        shared.cursor.last_sought = self.field.text().into();
        Next::Close
    }

    pub fn cancel(&mut self, shared: &mut Shared) -> Next {
        shared.cursor.row = self.from;
        Next::Close
    }
}

impl Screen for FindScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::Find
    }

    fn framing(&self) -> Framing {
        Place::StatusLine.titled("Find a station")
    }

    fn content(&self, shared: &Shared, _: usize, _: usize) -> Content {
        let mut content = Content::default();
        let mut line = Line::from(format!(" {} ", self.framing().title));
        content.put_field(&mut line, &self.field, FIELD_COLUMNS, shared.theme);
        let matches = self.matches(shared);
        line.push_span(
            match matches.iter().position(|&it| it == shared.station()) {
                _ if self.field.text().is_empty() => String::new(),
                Some(rank) => format!(" {} of {}", rank + 1, matches.len()),
                None => " no station has that in its name".into(),
            },
        );
        content.lines.push(line);
        content
    }

    /// Goes to the first match as the text is typed. A whole name goes before a part of one.
    fn follow(&mut self, shared: &mut Shared) -> Next {
        if self.field.take_touched() {
            let (stations, text) = (&shared.study().line.stations, self.field.text());
            let matches = self.matches(shared);
            let whole = matches
                .iter()
                .find(|&&it| folded(&stations[it].name) == folded(text));
            match whole.or(matches.first()).filter(|_| !text.is_empty()) {
                Some(&station) => go_to(shared, station),
                None => shared.cursor.row = self.from,
            }
        }
        Next::Stay
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.field.is_selected = false;
        let mut matches = self.matches(shared);
        if by < 0 {
            matches.reverse();
        }
        let mut from_here = matches.iter().skip_while(|&&it| it != shared.station());
        if let Some(&station) = from_here.nth(1).or(matches.first()) {
            go_to(shared, station);
        }
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.field)
    }

    fn field_mut(&mut self) -> Option<&mut TextField> {
        Some(&mut self.field)
    }
}
