//! What a row of the table of commands holds.

use super::keystroke::Keystroke;
use crate::tui::app::App;
use crate::tui::screens::{Context, Next};
use crate::tui::state::Shared;

/// The commands under one heading of the help.
pub struct Topic {
    pub title: &'static str,
    pub commands: &'static [Command],
}

#[derive(Clone, Copy)]
pub enum Action {
    Run(fn(&mut App)),
    /// Opens a screen, or closes it if it is the one in front.
    Toggle {
        shows: Context,
        open: fn(&mut Shared) -> Next,
    },
    /// Hands the key to the text field.
    Type,
}

pub struct Binding {
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "no screen shows a command's name")
    )]
    pub name: &'static str,
    /// The first is the one that hints and help show.
    pub keys: &'static [Keystroke],
    pub action: Action,
}

/// What must hold for a command to be available.
pub struct Need {
    pub holds: fn(&App) -> bool,
    /// What the status line says where it does not.
    pub otherwise: &'static str,
}

/// A command's place in the footer of one context.
pub struct Hint {
    context: Context,
    /// The lowest rank comes first, and the highest is the first to go where there is no room.
    rank: u8,
    text: &'static str,
    is_shown: fn(&App) -> bool,
}

/// A hint as the footer shows it.
pub struct KeyHint {
    pub keys: String,
    pub text: &'static str,
    pub rank: u8,
}

impl KeyHint {
    /// The rank of the hints that end the footer, however narrow it is.
    pub const ALWAYS: u8 = u8::MAX;
}

pub struct Command {
    binding: Binding,
    /// Bindings that share all else with the first, as up does with down.
    counterparts: &'static [Binding],
    /// Neighbours in the table that have the same help share one entry of the help screen.
    pub help: &'static str,
    /// A bit for each context that it applies in.
    contexts: u64,
    need: Option<Need>,
    pub hints: &'static [Hint],
    /// The command changes the line, so it never runs from an Alt key, which may be a slip.
    pub is_an_edit: bool,
}

pub const fn bind(name: &'static str, keys: &'static [Keystroke], run: fn(&mut App)) -> Binding {
    let action = Action::Run(run);
    Binding { name, keys, action }
}

pub const fn hint(context: Context, rank: u8, text: &'static str) -> Hint {
    Hint {
        context,
        rank,
        text,
        is_shown: |_| true,
    }
}

/// A command whose keys go to the text field, until it is given another action.
pub const fn command(
    name: &'static str,
    keys: &'static [Keystroke],
    help: &'static str,
) -> Command {
    let action = Action::Type;
    Command {
        binding: Binding { name, keys, action },
        counterparts: &[],
        help,
        contexts: 0,
        need: None,
        hints: &[],
        is_an_edit: false,
    }
}

impl Hint {
    pub const fn when(self, is_shown: fn(&App) -> bool) -> Self {
        Self { is_shown, ..self }
    }
}

impl Command {
    pub const fn runs(mut self, action: fn(&mut App)) -> Self {
        self.binding.action = Action::Run(action);
        self
    }

    pub const fn toggles(mut self, shows: Context, open: fn(&mut Shared) -> Next) -> Self {
        self.binding.action = Action::Toggle { shows, open };
        self.on(&[shows])
    }

    pub const fn and(self, counterparts: &'static [Binding]) -> Self {
        Self {
            counterparts,
            ..self
        }
    }

    /// Adds to the contexts that it applies in.
    pub const fn on(mut self, mut contexts: &[Context]) -> Self {
        while let [first, rest @ ..] = contexts {
            self.contexts |= 1 << *first as u64;
            contexts = rest;
        }
        self
    }

    pub const fn needs(mut self, need: Need) -> Self {
        self.need = Some(need);
        self
    }

    /// A command applies wherever it has a hint, too.
    pub const fn hints(mut self, mut hints: &'static [Hint]) -> Self {
        self.hints = hints;
        while let [first, rest @ ..] = hints {
            self = self.on(&[first.context]);
            hints = rest;
        }
        self
    }

    pub const fn edits(mut self) -> Self {
        self.is_an_edit = true;
        self
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        [&self.binding].into_iter().chain(self.counterparts)
    }

    pub fn applies_in(&self, context: Context) -> bool {
        self.contexts & (1 << context as u64) != 0
    }

    /// Why it is not available, if it is not.
    pub fn refusal(&self, app: &App) -> Option<&'static str> {
        let unmet = self.need.as_ref().filter(|need| !(need.holds)(app));
        unmet.map(|need| need.otherwise)
    }

    /// The first key of each binding.
    pub fn main_keys(&self, separator: &str) -> String {
        Vec::from_iter(self.bindings().map(|binding| binding.keys[0].name())).join(separator)
    }

    pub fn hint_for(&self, app: &App) -> Option<KeyHint> {
        let is_due = |hint: &&Hint| hint.context == app.context() && (hint.is_shown)(app);
        let &Hint { text, rank, .. } = self.hints.iter().find(is_due)?;
        let keys = self.main_keys("/");
        self.refusal(app)
            .is_none()
            .then_some(KeyHint { keys, text, rank })
    }
}
