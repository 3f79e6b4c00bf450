//! Finding a station by name, and sorting the stations.

use crossterm::event::{KeyCode, KeyEvent};

use crate::files::routes::folded;
use crate::line::Key;
use crate::tui::app::{App, Pane};
use crate::tui::dialog::{Dialog, Find};
use crate::tui::fields::{COLUMNS, Field};
use crate::tui::sorting::Sort;
use crate::tui::text_field::TextField;

impl App {
    pub(super) fn start_finding(&mut self) {
        self.dialog = Some(Dialog::Find(Find {
            field: TextField::new(&self.last_sought),
            from: self.row,
        }));
    }

    fn go_to(&mut self, station: usize) {
        self.row = station + 1;
        if self.focus == Pane::Stages {
            self.show_stage(Some(self.solution.line.buffer_before(station).position()));
        }
    }

    /// A whole name goes before a part of one.
    pub(super) fn find_first(&mut self, Find { field, from }: &Find) {
        let stations = &self.study().line.stations;
        let matches = self.stations_matching(field.text());
        let whole = matches
            .iter()
            .find(|&&station| folded(&stations[station].name) == folded(field.text()));
        match whole
            .or(matches.first())
            .filter(|_| !field.text().is_empty())
        {
            Some(&station) => self.go_to(station),
            None => self.row = *from,
        }
    }

    fn find_next(&mut self, text: &str, is_onward: bool) {
        let mut matches = self.stations_matching(text);
        if !is_onward {
            matches.reverse();
        }
        let after = matches
            .iter()
            .skip_while(|&&station| station != self.station())
            .nth(1);
        if let Some(&station) = after.or(matches.first()) {
            self.go_to(station);
        }
    }

    pub(super) fn press_in_find(&mut self, mut find: Find, key: KeyEvent) {
        match key.code {
            KeyCode::Esc => return self.row = find.from,
            KeyCode::Enter if find.field.is_selected && !find.field.text().is_empty() => {
                return self.find_next(find.field.text(), true);
            }
            KeyCode::Enter => return self.last_sought = find.field.text().into(),
            KeyCode::Tab | KeyCode::Down | KeyCode::BackTab | KeyCode::Up => {
                find.field.is_selected = false;
                self.find_next(
                    find.field.text(),
                    matches!(key.code, KeyCode::Tab | KeyCode::Down),
                );
            }
            _ => {
                find.field.press(key);
                self.find_first(&find);
            }
        }
        self.dialog = Some(Dialog::Find(find));
    }

    pub(super) fn sort_stations(&mut self) {
        let field = COLUMNS[self.column];
        let has_figures = || {
            self.study()
                .line
                .stations
                .iter()
                .any(|station| field.key().and_then(|key| station.number(key)).is_some())
        };
        self.sort = match self.focus {
            Pane::Stations if field == Field::Key(Key::Name) || has_figures() => {
                Sort::next_by_column(self.sort, field)
            }
            Pane::Stations => return self.note("This column has no figures to sort by"),
            Pane::Allocation | Pane::Convergence => Sort::next_by_result(self.sort),
            Pane::Stages => {
                return self
                    .note("The stages stay in order. T sorts the stations, in the other panes");
            }
        };
        self.row = self.rows()[1];
        self.note(match self.sort {
            Some(sort) => format!(
                "Listed {}; the line is unchanged. T again goes on",
                sort.in_words()
            ),
            None => "Listed in the order of the line".into(),
        });
    }
}
