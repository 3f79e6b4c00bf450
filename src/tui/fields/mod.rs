//! The values that can be edited. Typed text goes in, and an edited document comes out.
//!
//! A [`Field`] is a key of the line file, and a [`Cell`] is that key in one table, such as a station.
//! A cell gives its value as text, and `writing.rs` writes text back, with `layout.rs` and `products.rs` for
//! edits that
//! reach beyond the cell. Typing a cell's own text again changes nothing.

mod cell;
mod field;
mod form;
pub mod layout;
pub mod products;
mod writing;

pub use cell::Cell;
pub use field::{COLUMNS, Field, UPGRADE_COLUMNS};
pub use form::Form;
pub use writing::{note_on, with_cells, with_rows};
