//! The second step: where the table is, which line of it is wanted, and which rows are data.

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
pub use lines::pick_line;
pub use lines::{choose_block, choose_rows};
pub use place::{Rank, Table, find};
pub use profile::{Content, MEAN_ROUNDING, Profile, SAMPLED_ROWS, is_close};
pub use rows::body;
pub use shape::labels_runs;
