//! What to fix first: every lever of a line, ranked by what it gains.
//!
//! `survey` takes a first look at every [`Lever`](crate::line::Lever), sharpens the gains that are
//! too rough for their rank, and then moves the places to suit the leaders. All its gains come from
//! `gain_estimator`, and nothing here knows one kind of lever from another but the count of cards.

mod gain_estimator;
mod improvement;
mod option_gains;
mod survey;

pub use improvement::{Gain, Improvement, Measured, Rebalanced};
pub use option_gains::{OptionGain, option_gains};
pub use survey::improve;
