//! The values that can be edited, and how each is read from and written to the document.

mod cell;
pub mod layout;
mod nudging;
mod rows;
mod showing;
mod upgrades;
mod writing;

pub use cell::{COLUMNS, Cell, Field, Form, UPGRADE_COLUMNS};
pub use rows::{with_cells, with_rows};
