//! The terminal app: a state, an update for each event, and a view of the state.

mod app;
mod arrangement;
mod dialog;
mod driver;
mod escapes;
mod events;
mod fields;
mod fingerprint;
mod gate;
mod header;
mod import;
mod jobs;
mod key_codes;
mod key_hints;
mod listing;
mod news;
mod overlays;
mod panes;
mod picker;
mod recovery;
mod session;
mod solution;
mod solving;
mod sorting;
mod spare_thread;
mod stage_place;
mod terminal;
mod text_field;
mod theme;
mod update;
mod view;
mod watch;
mod widgets;
mod worker;
mod workspace;

#[cfg(test)]
mod tests;

pub use session::run;
