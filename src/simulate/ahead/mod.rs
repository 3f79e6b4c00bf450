//! The engine that runs ahead, for lines with routes, crews or operators.
//!
//! It has no queue of events. A [`Buffer`](buffer::Buffer) holds the time at which each of its parts came
//! and each of its free places fell free. A station takes and makes parts for as long as it knows those
//! times, however far that is ahead of the others, and wakes its neighbours as it goes.
//!
//! Only a decision needs the order of time: which part enters a shared buffer first, which lane has most
//! room, which of several machines ends first while another may yet start, and whom a crew serves. A
//! station or a crew that meets one *posts* its time and waits. When nothing else can move, the earliest
//! posted time is *settled*, which is safe because all that is still to come follows from something posted.
//! Posts at one instant are settled in the event engine's order of ties.
//!
//! Nothing goes past a run's limit. So when a run halts, it is as the event engine would be at that moment,
//! having drawn the same numbers.

mod agenda;
mod buffer;
mod crew;
mod dials;
mod engine;
mod gridlock;
mod mode;
mod passing;
mod run;
mod station;
mod steps;
mod wiring;

pub use engine::AheadRun;
