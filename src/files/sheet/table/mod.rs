//! The second step: from a tab's grid of cells to a table of columns and rows of data.
//!
//! `header_search` scores each row that could be the header, and `shape` says whether stations run
//! down or across. `lines` picks one line where the sheet holds several. `sorter` and `summaries`
//! then set aside remarks, hidden rows and totals, which `left_out` tells the user of.

mod column;
mod header;
mod header_search;
mod left_out;
mod length;
mod lines;
mod place;
mod profile;
mod rows;
mod shape;
mod sorter;
mod summaries;

pub use column::Column;
pub use header::named_by;
pub use left_out::LeftOut;
pub use length::check_length;
pub use lines::{choose_block, choose_rows};
pub use place::{Rank, Table, find};
pub use profile::{MEAN_ROUNDING, Profile, SAMPLED_ROWS, is_close};
pub use rows::body;
pub use shape::labels_runs;
