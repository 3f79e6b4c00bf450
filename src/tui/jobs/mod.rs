//! Slow work, kept off the keyboard's thread. A closure goes in, and its results come out.
//!
//! Whoever wants a result keeps a [`Pending`] and asks it, which gives a [`Job`]. The driver hands
//! that to the [`Workers`], where it cancels the job before it in the same [`Queue`]. The job posts
//! each message in its `Pending`'s mailbox and wakes the app, which polls the `Pending`.
//!
//! Each asking has a new mailbox, so an answer to an earlier question cannot arrive. A mailbox
//! holds only the newest message, so keys never wait behind progress. A panic becomes a failure.

mod gate;
mod job;
mod pending;
mod spare_thread;
mod workers;

pub use gate::Gate;
pub use job::{FRAME, Job, Link, Queue, surviving};
pub use pending::{Pending, Reporter};
pub use spare_thread::SpareThread;
pub use workers::{Order, Workers};
