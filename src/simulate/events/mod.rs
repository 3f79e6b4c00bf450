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
//! then an arrival. Only conveyors, loops and products take memory for each part.
//!
//! A line with products, hours, operators or CONWIP runs by the [`Operated`](rules::Operated) rules.
//! Every cycle is then a list of steps, each of which runs on its own [`Clocks`](clocks::Clocks).
//! [`Parts`](parts::Parts) follows each part's product, and a [`Dispatcher`](dispatch::Dispatcher) each
//! member of a crew. At one instant the machine latest in the file goes first, then rides end, shifts
//! open and an arrival comes, and last of all members choose their calls.

mod clocks;
mod dispatch;
mod engine;
mod gridlock;
mod live;
mod observer;
mod rules;
mod run;
mod state;
mod tallies;
mod timed;
mod trail;

pub use engine::EventRun;
pub use live::{LiveRun, MachineCounts, Presence};

pub use timed::TimedRun;
pub use trail::{Path, TracedRun};
