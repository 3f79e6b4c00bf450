//! A list of cells to edit: the goal, a station's route and stops, or the crews and pallets.

use ratatui::text::{Line, Span};

use super::grid::{CellEditor, Grid, Onward, Waiting};
use super::{Context, Framing, Next, Place, Screen};
use crate::files::Section;
use crate::line::Key;
use crate::line::text::excerpt;
use crate::tui::fields::layout::{add_crew, add_stop};
use crate::tui::fields::{Cell, Form};
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, TextField, fit, marker, moved, page, position};

/// Columns of the form, which leave the Allocation pane in view.
const WIDTH: u16 = 42;
/// Columns for the cursor's mark and the labels.
const GOAL_LABELS: usize = 21;
const LABELS: usize = 18;
/// The part of those columns that names the table that a cell is in.
const TABLE_LABELS: usize = 8;

pub struct FormScreen {
    form: Form,
    row: usize,
    editor: Option<CellEditor>,
}

fn table_label(section: Section) -> String {
    match section {
        Section::Feed(_) => "Feed".into(),
        Section::Stop { stop, .. } => format!("Stop {}", stop + 1),
        Section::Crew(crew) => format!("Crew {}", crew + 1),
        Section::Pallets => "Pallets".into(),
        Section::Conwip => "CONWIP".into(),
        _ => "Station".into(),
    }
}

impl FormScreen {
    pub fn open(form: Form) -> Next {
        Next::open(Self {
            form,
            row: 0,
            editor: None,
        })
    }

    fn cells(&self, shared: &Shared) -> Vec<Cell> {
        self.form.cells(&shared.study().line)
    }

    /// Adds a stop or a crew, and goes to it.
    pub fn add(&mut self, shared: &mut Shared) {
        let line = shared.study().line.clone();
        let mut added = Section::Top;
        let is_done = shared.change(&mut |draft| {
            added = if let Form::Station(index) = self.form {
                add_stop(&line, index, draft)
            } else {
                let mut names = (1..).map(|number| format!("Crew {number}"));
                let name = names.find(|name| line.crews.iter().all(|crew| crew.name != *name));
                add_crew(&line, &name.unwrap_or_default(), draft)
            }
        });
        if is_done {
            shared.note(match added {
                Section::Crew(_) => {
                    "Added a crew of one. Name it as a station's Crew or Operator to put it to work"
                }
                _ => "Added a stop with made-up times. Type its own, or u takes it away",
            });
            let row = self.cells(shared).iter().position(|it| it.section == added);
            self.row = row.unwrap_or(self.row);
        }
    }

    /// Removes the stop or the crew under the cursor, or empties any other cell.
    pub fn remove(&mut self, shared: &mut Shared) {
        let Some(cell) = self.cell(shared) else {
            return;
        };
        let line = &shared.study().line;
        let what = match cell.section {
            Section::Stop { station, stop } => line.stations[station].stops[stop].name.clone(),
            Section::Crew(index) => {
                let name = &line.crews[index].name;
                let calls = |crew: &Option<String>| crew.as_ref() == Some(name);
                let mut stations = line.stations.iter();
                if let Some(caller) = stations.find(|one| {
                    calls(&one.crew)
                        || calls(&one.operator)
                        || one.stops.iter().any(|stop| calls(&stop.crew))
                }) {
                    let caller = excerpt(&caller.name);
                    return shared.complain(format!(
                        "{caller} calls this crew; empty its Crew and Operator cells first"
                    ));
                }
                name.clone()
            }
            _ => return self.clear(shared),
        };
        if shared.change(&mut |draft| draft.remove_table(cell.section)) {
            shared.note(format!("Removed {}. u brings it back", excerpt(&what)));
        }
    }
}

impl Grid for FormScreen {
    fn cell(&self, shared: &Shared) -> Option<Cell> {
        self.cells(shared).get(self.row).copied()
    }

    fn editor(&mut self) -> &mut Option<CellEditor> {
        &mut self.editor
    }

    fn accept(&mut self, shared: &mut Shared, onward: Onward) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        match editor.write(shared) {
            // Without shifts, a margin is no use until a year has a length.
            Err(fault)
                if fault.key == Some(Key::HoursAYear) && editor.cell.key() == Some(Key::Margin) =>
            {
                let waiting = Some(Waiting {
                    cell: editor.cell,
                    text: editor.field.text().into(),
                });
                let hours = Cell::new(Section::Money, Key::HoursAYear);
                self.editor = Some(CellEditor {
                    waiting,
                    ..CellEditor::new(hours, "")
                });
                self.row = self
                    .cells(shared)
                    .iter()
                    .position(|&it| it == hours)
                    .unwrap_or(self.row);
                shared.note(
                    "The line has no shifts. How many hours does it work in a year, such as 3800?",
                );
            }
            Err(fault) => editor.refuse(fault),
            Ok(()) => {
                self.editor = None;
                let from = self.row;
                self.move_down(shared, onward.step());
                if onward != Onward::Down && self.row != from {
                    self.edit(shared);
                }
            }
        }
    }

    fn abandon(&mut self, _: &mut Shared) {
        self.editor = None;
    }
}

impl Screen for FormScreen {
    fn context(&self, _: &Shared) -> Context {
        match self.form {
            _ if self.editor.is_some() => Context::TypingCell,
            Form::Goal => Context::Goal,
            Form::Station(_) => Context::Route,
            Form::CrewsAndPallets => Context::Crews,
        }
    }

    fn framing(&self) -> Framing {
        Place::OverPanes { width: WIDTH }.titled(match self.form {
            Form::Goal => "Goal",
            Form::Station(_) => "Route, stops and operator",
            Form::CrewsAndPallets => "Crews, pallets and CONWIP",
        })
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let (form, cursor) = (self.form, self.row);
        let mut content = Content::default();
        let stations = &shared.study().line.stations;
        let cells = form.cells(&shared.study().line);
        let labels = if form == Form::Goal {
            GOAL_LABELS
        } else {
            LABELS
        };
        let room = width.saturating_sub(labels);
        let in_view = page(cursor, cells.len(), height);
        for row in in_view.clone() {
            let cell = cells[row];
            let mut line = Line::from(marker(row == cursor));
            if form != Form::Goal {
                let leads = row == in_view.start || cells[row - 1].section != cell.section;
                let label = if leads {
                    table_label(cell.section)
                } else {
                    String::new()
                };
                line.push_span(Span::styled(
                    fit(&label, TABLE_LABELS),
                    shared.theme.strong(),
                ));
            }
            line.push_span(fit(cell.field.label(), labels - line.width()));
            if let Some(editor) = self.editor.as_ref().filter(|_| row == cursor) {
                content.put_field(&mut line, &editor.field, room, shared.theme);
            } else {
                let text = cell.shown(shared.document(), shared.workspace.options());
                let style = shared.theme.cursor_if(row == cursor);
                line.push_span(Span::styled(fit(&format!(" {text}"), room), style));
            }
            content.lines.push(line);
        }
        if let Form::Station(index) = form {
            content.heading = stations
                .get(index)
                .map(|station| excerpt(&station.name))
                .unwrap_or_default();
        }
        content.corner = position(cursor, cells.len(), height);
        content
    }

    fn status(&self, shared: &Shared) -> Option<String> {
        Some(self.cell(shared)?.hint(shared.document()).into())
    }

    /// An undo may have taken away some cells, or all that the form edits.
    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.move_down(shared, 0);
        let is_gone = shared.workspace.is_blank() || self.cell(shared).is_none();
        if is_gone { Next::Close } else { Next::Stay }
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.row = moved(self.row, by, self.cells(shared).len());
    }

    /// Goes through the words of a cell that is a choice.
    fn move_right(&mut self, shared: &mut Shared, by: isize) {
        if self.cell(shared).and_then(|it| it.field.words()).is_some() {
            self.nudge(shared, by > 0);
        }
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.editor.as_ref()?.field)
    }

    fn grid(&mut self) -> Option<&mut dyn Grid> {
        Some(self)
    }
}
