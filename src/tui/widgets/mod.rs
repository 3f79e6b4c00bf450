//! What screens draw with. Text, figures and a size go in, and styled lines come out.
//!
//! Nothing here knows of the app's state. A user's text is sanitised and measured in columns, so
//! control characters never reach the terminal, and wide characters line up.

pub mod bars;
mod content;
pub mod drawing;
mod list;
pub mod plot;
mod table;
mod text;
mod text_field;
mod theme;

pub use content::{Content, Stamp};
pub use list::{Scroll, list_row, marker, moved, page, position, run_in_view};
pub use table::TableView;
pub use text::{
    OLD, buffer_list, fit, fit_end, fit_name, fit_right, hanging, progress_bar, use_of_time,
    wrapped,
};
pub use text_field::TextField;
pub use theme::Theme;
