//! A line as a drawing: the main line on the top row, and its feeders, branches and loops on rows
//! under it. The app and the report each give the pieces their own looks and widths.
//!
//! `tracks` cuts a line's routes into a [`Diagram`]. `placing` takes each piece's width, and gives it a
//! row and columns in a [`Placing`], where no two pieces overlap. `svg` draws that for a page.

mod placing;
mod svg;
mod tracks;

pub use placing::{Placed, Placing};
pub(super) use svg::picture;
pub use tracks::{Diagram, Piece};
