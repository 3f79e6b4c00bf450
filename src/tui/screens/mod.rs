//! The [`Screen`] trait, and the dialogs that stand in front of the panes.
//!
//! A screen is one type, with its own state, its drawing and its actions. It is given what all
//! screens share, and gives back `Content` to draw or the [`Next`] screen to show. It never sees a
//! key: the table in `commands/` names its actions, under the [`Context`] that the screen reports.
//!
//! To add a screen, write its file, give it a `Context`, and add its commands to the table. For slow
//! work it keeps a `Pending`, and polls that in `follow`.
//!
//! Saving, exporting, naming a scenario and asking for a sum are each a `Prompt` or a `Question` with a closure.

pub mod export;
mod find;
mod form;
mod frontier;
pub mod grid;
mod help;
mod hours;
mod import;
mod levers;
mod notes;
mod options;
mod picker;
mod products;
mod prompts;
mod risk;
mod runners_up;
pub mod saving;
mod scenarios;
mod screen;
mod spending;
mod watch;

pub use find::FindScreen;
pub use form::FormScreen;
pub use frontier::FrontierScreen;
pub use help::HelpScreen;
pub use hours::HoursScreen;
pub use import::{Import, request_for};
pub use levers::LeversScreen;
pub use notes::NotesScreen;
pub use options::OptionsScreen;
pub use picker::Picker;
pub use products::ProductsScreen;
pub use prompts::{Prompt, Question, Reply};
pub use runners_up::RunnersUpScreen;
pub use scenarios::ScenariosScreen;
pub use screen::{Context, Framing, Next, Place, Screen};
pub use watch::WatchScreen;

pub use risk::RiskScreen;
