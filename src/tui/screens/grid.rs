//! Editing cells, which the Stations table, the forms and the options have in common.

use crate::figures::Method;
use crate::files::{Fault, Section};
use crate::line::text::excerpt;
use crate::line::{Key, Kind, Named};
use crate::optimize::Search;
use crate::tui::fields::{Cell, Field, note_on, with_cells};
use crate::tui::state::{Shared, fault_in_words};
use crate::tui::widgets::TextField;

/// Where the cursor goes once a cell is accepted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Onward {
    Down,
    Next,
    Back,
}

impl Onward {
    pub fn step(self) -> isize {
        if self == Self::Back { -1 } else { 1 }
    }
}

/// A screen with a cursor on cells that are edited in place.
pub trait Grid {
    /// The cell under the cursor.
    fn cell(&self, shared: &Shared) -> Option<Cell>;

    /// The value being typed, if one is.
    fn editor(&mut self) -> &mut Option<CellEditor>;

    /// Starts typing in the cell under the cursor.
    fn edit(&mut self, shared: &mut Shared) {
        *self.editor() = self
            .cell(shared)
            .and_then(|it| CellEditor::open(shared, it));
    }

    /// Writes what was typed and moves on, or else says in the field why not.
    fn accept(&mut self, shared: &mut Shared, onward: Onward);

    /// Ends the typing, and writes nothing.
    fn abandon(&mut self, shared: &mut Shared);

    fn nudge(&self, shared: &mut Shared, up: bool) {
        if let Some(cell) = self.cell(shared) {
            nudge(shared, cell, up);
        }
    }

    fn clear(&self, shared: &mut Shared) {
        if let Some(cell) = self.cell(shared) {
            set_or_complain(shared, cell, "");
        }
    }
}

/// A value that is no use without another, as an MTBF is without its MTTR.
pub struct Waiting {
    pub cell: Cell,
    pub text: String,
}

/// A value being typed in place.
pub struct CellEditor {
    pub cell: Cell,
    pub field: TextField,
    /// Another cell's value, to be written together with this one.
    pub waiting: Option<Waiting>,
}

impl CellEditor {
    pub fn new(cell: Cell, text: &str) -> Self {
        Self {
            cell,
            field: TextField::new(text),
            waiting: None,
        }
    }

    /// `None`, with a note, where the cell can have no value.
    fn open(shared: &mut Shared, cell: Cell) -> Option<Self> {
        if let Some(reason) = cell.absence(shared.document()) {
            shared.note(reason);
            return None;
        }
        Some(Self::new(cell, &text_of(shared, cell)))
    }

    /// Whether the user has left empty a value that another one waits for.
    pub fn is_given_up(&self, onward: Onward) -> bool {
        self.waiting.is_some() && self.field.text().is_empty() && onward != Onward::Back
    }

    pub fn write(&self, shared: &mut Shared) -> Result<(), Fault> {
        set(shared, self.cell, self.field.text(), self.waiting.as_ref())
    }

    pub fn refuse(&mut self, fault: Fault) {
        let is_here = fault.section == self.cell.section && !fault.reason.contains("next = ");
        let is_a_setting = self.cell.field == Field::Settings && !fault.name.is_empty();
        self.field.error = Some(match is_here {
            true if is_a_setting => format!("`{}`: {}", excerpt(&fault.name), fault.reason),
            true => fault.reason,
            false => fault_in_words(fault),
        });
    }

    /// Writes the value, or else gives false and says in the field why not.
    pub fn accept(&mut self, shared: &mut Shared) -> bool {
        self.write(shared)
            .map_err(|fault| self.refuse(fault))
            .is_ok()
    }
}

pub fn text_of(shared: &Shared, cell: Cell) -> String {
    cell.text(shared.document(), shared.workspace.options())
}

fn set(shared: &mut Shared, cell: Cell, text: &str, with: Option<&Waiting>) -> Result<(), Fault> {
    let document = shared.document();
    let mut options = shared.workspace.options();
    let default = cell.field.default_text();
    let word = if text.is_empty() { &default } else { text };
    let refused = |reason| Fault::at(0, reason);
    match cell.field {
        _ if with.is_none() && text == text_of(shared, cell) => return Ok(()),
        Field::Method => options.settings.method = Method::from_word(word).map_err(refused)?,
        Field::Search => options.search = Search::from_word(word).map_err(refused)?,
        Field::Key(_) | Field::Settings => {
            let earlier = || with.and_then(|it| note_on(it.cell, &it.text, document));
            let reading = note_on(cell, text, document).or_else(earlier);
            let waiting = with.map(|it| (it.cell, it.text.as_str()));
            let edited = with_cells(document, waiting.into_iter().chain([(cell, text)]));
            let doubts = shared.study().doubts.len();
            shared.commit(edited?);
            if let Some(reading) = reading.filter(|_| shared.study().doubts.len() <= doubts) {
                shared.note(reading);
            }
            return Ok(());
        }
    }
    if shared.workspace.commit(document.clone(), options) {
        shared.solve();
    }
    Ok(())
}

pub fn set_or_complain(shared: &mut Shared, cell: Cell, text: &str) {
    if let Some(reason) = cell.absence(shared.document()) {
        shared.note(reason);
    } else if let Err(fault) = set(shared, cell, text, None) {
        shared.complain(fault_in_words(fault));
    }
}

pub fn nudge(shared: &mut Shared, cell: Cell, up: bool) {
    let mut text = text_of(shared, cell);
    if text.is_empty() && cell.key().map(Key::kind) == Some(Kind::Count) {
        let line = &shared.study().line;
        text = match cell.section {
            Section::Station(index) => line.stations[index].input.places.to_string(),
            Section::Feed(index) => line.stations[index]
                .feed()
                .map_or(0, |feed| feed.input.places)
                .to_string(),
            section
                if line
                    .cards
                    .as_ref()
                    .is_some_and(|it| it.kind.section() == section) =>
            {
                line.today().cards.unwrap_or(1).to_string()
            }
            Section::Pallets | Section::Conwip | Section::Stop { .. } => String::new(),
            _ => shared
                .solution()
                .answer
                .as_ref()
                .map_or(shared.study().goal.usual_budget(line), |answer| {
                    answer.budget.units()
                })
                .to_string(),
        };
    }
    match cell
        .field
        .nudged(&text, up, shared.study().line.cheapest_place())
    {
        Some(text) => set_or_complain(shared, cell, &text),
        None => shared.note(
            cell.absence(shared.document())
                .unwrap_or("Press Enter to type this value"),
        ),
    }
}

pub fn nudge_budget(shared: &mut Shared, up: bool) {
    nudge(shared, Cell::new(Section::Goal, Key::Budget), up);
}
