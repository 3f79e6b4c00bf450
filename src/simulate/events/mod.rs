//! The event-by-event simulator, for any line.
//!
//! A [`Run`](run::Run) is one replication of one allocation, and holds all the rules. It keeps no
//! figures: it tells an [`Observer`](observer::Observer) what happens, and is compiled apart for each
//! kind, so a run pays only for what is observed. A race observes nothing, an evaluation attaches
//! [`Tallies`](tallies::Tallies), and the app's watch view is a [`LiveRun`].
//!
//! A machine takes its parts, works through its cycle, and sends each made part on or holds it
//! until there is room. The room that it then frees passes up the line at the same instant. A cycle
//! that nothing can interrupt is one event, with its repairs folded into its time. Any other is a
//! list of [`Step`](state::Step)s that the machine holds, and it pauses before each one whose
//! resource is taken.
//!
//! Of events at one instant, the machine latest in the flow goes first, then the ends of rides, and
//! then an arrival. Only conveyors and loops take memory for each part.

mod engine;
mod gridlock;
mod live;
mod observer;
mod queue;
mod run;
mod state;
mod stops;
mod tallies;

pub use engine::Events;
pub use live::{LiveRun, MachineCounts};
