//! Every command of the app, in one table. A context and a key go in, and an action comes out.
//!
//! The keys, the hints in the footer and the help screen all come from `table.rs`. To add a key, add
//! a row there and write its action. Tests then check that the key is free wherever it applies,
//! and that `docs/app.md` names it.
//!
//! Every command has a plain key, since terminals and flow control eat the others.

mod command;
mod keystroke;
mod table;

use crossterm::event::KeyEvent;

pub use command::{Action, Binding, Command, KeyHint, Topic};
pub use keystroke::Keystroke;

use super::app::App;
use super::screens::Context;
use crate::ordering::Order;

pub fn all() -> impl Iterator<Item = &'static Command> {
    let topics = table::OF_PANES.iter().chain(table::OF_DIALOGS);
    topics.flat_map(|topic| topic.commands)
}

/// The command that a key gives in a context, and which of its bindings.
pub fn lookup(context: Context, key: KeyEvent) -> Option<(&'static Command, &'static Binding)> {
    Keystroke::readings(key).find_map(|stroke| {
        let mut here = all().filter(|command| command.applies_in(context));
        here.find_map(|it| Some((it, it.bindings().find(|one| one.keys.contains(&stroke))?)))
    })
}

/// The hints for the screen in front, the most useful first.
pub fn hints(app: &App) -> Vec<KeyHint> {
    let mut hints = Vec::from_iter(all().filter_map(|command| command.hint_for(app)));
    hints.order_by_key(|hint| hint.rank);
    hints
}
