//! All that touches the terminal and the signals. Bytes and signals go in, and events come out.
//!
//! `events.rs` puts the keyboard's bytes, signals and the workers' calls on one channel.
//! `escapes.rs` makes keys and pastes of the bytes, with the names from `key_codes.rs`.
//! `display.rs` takes the frames, and gives the terminal back as it was however the app ends.

mod display;
mod escapes;
mod events;
mod key_codes;

pub use display::{Display, last_panic};
pub use escapes::Escapes;
pub use events::{Event, Events};
