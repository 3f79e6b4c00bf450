//! What every method is asked, and what it answers. No figure is worked out here from scratch.
//!
//! [`Settings`] name a [`Method`], and `scope` says whether that method models the line. A method
//! gives a [`Flow`](flow::Flow): the throughput, and each station's level and waits. From that
//! follow the [`Totals`] that a search compares, and the whole [`Performance`] that a report shows.
//! A [`Delivery`] sets a line against its quota, and an [`Appraisal`] puts a change into money.
//!
//! Every figure carries its [`Termination`], and only a converged one may be trusted. A simulation
//! that did not converge says why with a [`Doubt`]. A line with no figures at all is a [`Failure`].

mod appraisal;
mod delivery;
mod doubt;
mod failure;
pub mod flow;
mod interval;
mod leverage;
mod losses;
mod method;
mod performance;
mod products;
pub mod scope;
mod termination;

pub use appraisal::{Appraisal, Difference};
pub use delivery::{Delivery, LeadTimes, OutputFigures, Outputs};
pub use doubt::{Breach, Creep, DeepBuffer, Doubt, Slowest};
pub use failure::{Cause, Failure, Place, TimeRole};
pub use flow::Totals;
pub use interval::{Interval, gap_between};
pub use leverage::Suspect;
pub use losses::{FeedPerformance, StopPerformance};
pub use method::{Basis, Method, Settings, USUAL_PRECISION};
pub use performance::{Noise, Performance, StationPerformance, Tie};
pub use products::ProductPerformance;
pub use termination::Termination;
